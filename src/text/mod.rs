//! Text to polynomials and back: characters → tokens → tree → names → size → polynomial.

mod expand;
mod field;
mod field_size;
mod foreign;
mod hexadecimal;
mod interpretation;
mod letters;
mod lexer;
mod names;
mod print;
mod size;
mod source;
mod tree;

use self::expand::Expansion;
pub use self::field::Field;
pub use self::field_size::FieldSize;
pub(crate) use self::field_size::name;
pub(crate) use self::interpretation::Interpretation;
#[cfg(feature = "cli")]
pub use self::interpretation::modulus_notice;
pub(crate) use self::names::Generator;
use self::names::Names;
pub(crate) use self::print::residues;
use self::source::Source;
use self::tree::Tree;
use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::limits;

/// The equation `polynomial = 0`, with the names that its text used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub(crate) polynomial: MultiPoly,
    /// The coordinates in the order x, y, z, w, u, v, and then the parameters.
    pub(crate) variables: Vec<String>,
    pub(crate) generator: String,
}

/// A tree whose names have a meaning.
struct Reading<'a> {
    source: Source<'a>,
    tree: Tree,
    names: Names,
}

impl<'a> Reading<'a> {
    fn new(source: Source<'a>, field: &Fq, generator: &Generator, parameters: &[&str]) -> Result<Self, Error> {
        let mut known = parameters.to_vec();
        known.extend((*generator != Generator::Free).then(|| generator.name()));
        let tree = Tree::parse(&source, &known, field.p() == 2)?;
        let names = Names::resolve(&tree, &source, generator, field.degree(), parameters)?;
        Ok(Self { source, tree, names })
    }

    /// The name of the generator, if the text uses it.
    fn used_generator(&self) -> Option<&str> {
        self.tree.names.iter().map(|(name, _)| name.as_str()).find(|name| *name == self.names.generator)
    }

    fn expand(&self, field: &Fq, generator: &Generator) -> Result<MultiPoly, Error> {
        self.used_generator().map_or(Ok(()), |name| foreign::check(name, field, generator))?;
        let (roles, variables) = (self.names.roles(&self.tree), self.names.variables.len());
        Expansion { source: &self.source, field, roles: &roles, variables }.expand(&self.tree.root, limits::DEGREE)
    }
}

impl Equation {
    /// Reads an equation in two or more coordinates, each of which it really involves.
    ///
    /// The `parameters`, spelled as [`name`] returns them, become the last variables whether they occur or not.
    pub(crate) fn parse(text: &str, field: &Fq, generator: &Generator, parameters: &[&str]) -> Result<Self, Error> {
        let mut reading = Reading::new(Source::new(text, "equation")?, field, generator, parameters)?;
        let is_bare = !reading.tree.is_equation && reading.names.variables.len() == parameters.len() + 1;
        let ordinate = is_bare.then(|| reading.names.add_ordinate());
        let mut polynomial = reading.expand(field, generator)?;
        let Names { generator, variables } = reading.names;
        if let Some(y) = ordinate {
            polynomial = MultiPoly::variable(variables.len(), y, field).pow(2, field).sub(&polynomial, field);
        }
        let coordinates = &variables[..variables.len() - parameters.len()];
        let cause = if coordinates.len() < 2 {
            format!("an equation needs two or more coordinates such as x and y, besides the generator {generator}")
        } else if let Some(name) = lost_coordinate(&polynomial, coordinates) {
            format!("nothing is left of {name} modulo {}", field.p())
        } else if polynomial.degree() == Some(1) && coordinates.iter().any(|name| names::has_attached_index(name)) {
            "digits after a letter are ambiguous here: write x^2 for a power, or x_2 for a coordinate".into()
        } else {
            return Ok(Self { polynomial, variables, generator });
        };
        Err(Error::new(ErrorKind::Syntax, cause))
    }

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

    /// Text that [`Self::parse`] reads back as this equation. Only terms with the `subject` variable stay on the left.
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
pub(crate) fn element(text: &str, field: &Fq, generator: &Generator) -> Result<(FqElement, String), Error> {
    let reading = Reading::new(Source::new(text, "element")?, field, generator, &[])?;
    if let Some((name, at)) = reading.tree.names.iter().find(|(name, _)| *name != reading.names.generator) {
        let cause = format!("{name} is a coordinate, and the generator is {}", reading.names.generator);
        return Err(reading.source.syntax(*at, cause));
    }
    if reading.tree.is_equation {
        return Err(reading.source.syntax(reading.tree.root.at, "expected an element of the field, not an equation"));
    }
    let value = reading.expand(field, generator)?.coefficient(&[]).cloned().unwrap_or_else(|| field.zero());
    Ok((value, reading.names.generator))
}
