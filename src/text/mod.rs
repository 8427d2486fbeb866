//! Text to polynomials and back: characters → statement → tokens → tree → names → size → polynomial.

mod any_names;
mod degrees;
mod expand;
mod field;
mod field_size;
mod foreign;
mod form;
mod fraction;
mod hexadecimal;
mod interpretation;
mod letters;
mod lexer;
mod names;
mod notation;
mod print;
mod reading;
mod size;
mod source;
mod span;
mod statement;
mod tower;
mod tree;

pub use self::field::Field;
pub use self::field_size::FieldSize;
pub(crate) use self::field_size::name;
pub(crate) use self::interpretation::Interpretation;
#[cfg(feature = "cli")]
pub use self::interpretation::modulus_notice;
pub(crate) use self::names::Generator;
pub use self::names::are_found_unaided;
pub use self::notation::{Basis, Notation};
pub(crate) use self::print::residues;
use self::reading::{Coordinates, Reading};
use self::source::Source;
use self::statement::Statement;
use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::{Error, ErrorKind, Message};
use crate::limits;

/// The equation `polynomial = 0`, with the names that its text used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub(crate) polynomial: MultiPoly,
    /// The coordinates, and then the parameters. Standard ones are in the order x, y, z, w, u, v.
    pub(crate) variables: Vec<String>,
    pub(crate) generator: String,
}

/// All that the text of an equation says.
pub(crate) struct Input {
    /// The given one, unless the text names a field or spells the generator as another system does.
    pub(crate) field: Field,
    pub(crate) equation: Equation,
    pub(crate) notices: Vec<Message>,
    /// Whether it means the smooth model of a plane curve, even if that curve is singular.
    pub(crate) normalize: bool,
}

impl Input {
    /// Reads an equation in two or more coordinates, each of which it really involves.
    ///
    /// The `parameters`, spelled as [`name`] returns them, become the last variables whether they occur or not.
    pub(crate) fn parse(text: &str, field: &Field, notation: &Notation, parameters: &[&str]) -> Result<Self, Error> {
        let source = Source::new(text, "equation")?;
        let listed =
            notation.variables.iter().flatten().map(|text| name(text.trim())).collect::<Result<Vec<_>, _>>()?;
        let listed: Vec<&str> = listed.iter().map(String::as_str).collect();
        let read = |statement: Statement, coordinates: Coordinates<'_>| {
            let reading = Reading::new(&source, statement, field, coordinates, parameters)?;
            let Interpretation { field, notices } = Interpretation::of(&reading)?;
            let (equation, had_denominators) = reading.equation(&field)?;
            Ok(Self { field, equation, notices, normalize: notation.normalize || had_denominators })
        };
        let named = |otherwise| if listed.is_empty() { otherwise } else { Coordinates::Listed(&listed) };
        let Some(statement) = Statement::parse(&source).transpose() else {
            return read(Statement::plain(&source), named(Coordinates::Any));
        };
        // What is an equation as it stands stays one. That can only be if its label is the generator or a variable.
        let Ok(mut input) = read(Statement::plain(&source), named(Coordinates::Standard)) else {
            return read(statement?, named(Coordinates::Any));
        };
        if statement.is_ok() && listed.is_empty() && parameters.is_empty() {
            let generator = &input.equation.generator;
            let text =
                format!("{generator} is taken as the generator of the field: if it is only a label, write := after it");
            input.notices.push(Message { text, setting: None });
        }
        Ok(input)
    }
}

/// The finite field that the text of an equation names, as Sage's and Magma's printouts do.
pub fn field_named_in(text: &str) -> Result<Option<FieldSize>, Error> {
    Ok(Statement::parse(&Source::new(text, "equation")?)?.and_then(|statement| statement.field))
}

impl Equation {
    /// Names the variables of a polynomial, which must involve each coordinate. A parameter is the last variable.
    pub(crate) fn with_standard_names(
        polynomial: MultiPoly,
        field: &Field,
        has_parameter: bool,
    ) -> Result<Self, Error> {
        let (coordinates, generator) = (polynomial.variables() - usize::from(has_parameter), field.generator.name());
        let variables = names::standard_variables(coordinates, has_parameter, generator);
        if let Some(name) = lost_coordinate(&polynomial, &variables[..coordinates]) {
            let cause =
                format!("of the coordinates {}, no nonzero term has {name}", variables[..coordinates].join(", "));
            return Err(Error::new(ErrorKind::Syntax, cause));
        }
        Ok(Self { polynomial, variables, generator: generator.into() })
    }

    /// Text that [`Input::parse`] reads back as this equation. Only terms with the `subject` variable stay on the left.
    pub(crate) fn print(&self, subject: Option<usize>, field: &Fq) -> String {
        print::equation(&self.polynomial, subject, &self.variables, &self.generator, field)
    }
}

/// The first of the coordinates that no term has. Without it the equation would mean a variety of another dimension.
pub(crate) fn lost_coordinate<'a>(polynomial: &MultiPoly, coordinates: &'a [String]) -> Option<&'a String> {
    coordinates
        .iter()
        .enumerate()
        .find(|(index, _)| polynomial.degree_in(*index).unwrap_or(0) == 0)
        .map(|(_, name)| name)
}

/// Reads an element of the field, and what it calls the generator.
pub(crate) fn element(text: &str, field: &Field) -> Result<(FqElement, String), Error> {
    let source = Source::new(text, "element")?;
    let reading = Reading::new(&source, Statement::plain(&source), field, Coordinates::Standard, &[])?;
    if let Some(name) = reading.coordinates().iter().min_by_key(|name| reading.tree.place_of(name)) {
        let cause = format!("{name} is a coordinate, and the generator is {}", reading.names.generator);
        return Err(source.syntax(reading.tree.place_of(name), cause));
    }
    if reading.tree.is_equation {
        return Err(source.syntax(reading.tree.root.at, "expected an element of the field, not an equation"));
    }
    reading.used_generator().map_or(Ok(()), |name| foreign::check(name, &field.arithmetic, &field.generator))?;
    let value =
        reading.expand(field, &reading.names, |expansion| expansion.expand(&reading.tree.root, limits::DEGREE))?;
    Ok((value.coefficient(&[]).cloned().unwrap_or_else(|| field.arithmetic.zero()), reading.names.generator))
}
