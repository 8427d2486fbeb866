//! The field that a text means, and notices where its writer may have meant something else.

use num_traits::ToPrimitive;

use super::names::Generator;
use super::source::Source;
use super::tree::{Expression, Node};
use super::{Field, Reading, foreign};
use crate::algebra::Fq;
use crate::error::{Message, Setting};

/// The letters of coordinates that people also give to a generator, the likeliest first.
const GENERATOR_LETTERS: [&str; 4] = ["z", "w", "u", "v"];

/// What there is to know about an equation or an element before it is multiplied out.
pub(crate) struct Interpretation {
    /// The field to read it over: the given one, unless its generator is spelled as that of another.
    pub field: Field,
    /// Each says what is assumed, and how to say the other.
    pub notices: Vec<Message>,
}

impl Interpretation {
    /// A text that cannot be read keeps its field and has no notices. Parsing it gives the error.
    pub fn new(field: &Field, text: &str, parameter: Option<&str>) -> Self {
        Self::of_readable(field, text, parameter).unwrap_or_else(|| Self { field: field.clone(), notices: Vec::new() })
    }

    fn of_readable(field: &Field, text: &str, parameter: Option<&str>) -> Option<Self> {
        let Field { arithmetic, generator } = field;
        let parameter = parameter.map(super::name).transpose().ok()?;
        let parameters = Vec::from_iter(parameter.as_deref());
        let reading = Reading::new(Source::new(text, "equation").ok()?, arithmetic, generator, &parameters).ok()?;
        let mut meant = field.clone();
        if let Some(name) = reading.used_generator() {
            let other = foreign::field_of(name, arithmetic, generator).ok()?;
            if other != *arithmetic {
                meant = Field { arithmetic: other, generator: Generator::Named(name.into()) };
            }
        }
        let variables = &reading.names.variables;
        let coordinates = variables[..variables.len() - parameters.len()].iter().map(String::as_str).collect();
        let doubts = Doubts { reading: &reading, field, coordinates };
        let notices = [
            doubts.coordinate_as_generator(),
            doubts.generator_as_variable(),
            doubts.generator_as_projective_coordinate(),
            doubts.modulus().filter(|_| meant == *field),
        ];
        Some(Self { field: meant, notices: notices.into_iter().flatten().collect() })
    }
}

/// The notice for a field that was given no modulus, and whose default is not that of Sage and Magma.
pub fn modulus_notice(field: &Field) -> Option<Message> {
    if !has_default_modulus(field) || field.is_conway() {
        return None;
    }
    let assumed = format!("the modulus of {field} is taken as {}", field.modulus());
    let (rest, setting) = if has_conway_polynomial(field) {
        ("which is not the Conway polynomial: for the generator of Sage and Magma, choose that one", Setting::Conway)
    } else {
        (
            "since no Conway polynomial is tabulated: for the generator of another system, give its modulus",
            Setting::Modulus(None),
        )
    };
    Some(Message { text: format!("{assumed}, {rest}"), setting: Some(setting) })
}

fn has_default_modulus(field: &Field) -> bool {
    matches!(field.generator, Generator::Default | Generator::Sage(_))
}

fn has_conway_polynomial(field: &Field) -> bool {
    matches!(Fq::conway(field.characteristic(), field.degree()), Ok(Some(_)))
}

/// A text as it was read. Each method that gives a notice looks for one other reading.
struct Doubts<'a> {
    reading: &'a Reading<'a>,
    field: &'a Field,
    /// Those that are written, so without the y of a bare f(x).
    coordinates: Vec<&'a str>,
}

impl Doubts<'_> {
    /// `x^3 + z*x + 4` is a curve in x and z, and `y^2 + y = x^3 + z*x` a surface, unless z is the generator.
    fn coordinate_as_generator(&self) -> Option<Message> {
        if self.field.degree() == 1 || self.reading.used_generator().is_some() {
            return None;
        }
        let letter = GENERATOR_LETTERS.into_iter().find(|letter| self.coordinates.contains(letter))?;
        let is_likely = match self.coordinates[..] {
            ["u", "v"] | ["z", "w"] => false,
            // With one coordinate fewer, only a bare f(x) is still a curve.
            [_, _] => !self.reading.tree.is_equation,
            ["x", "y", _] => !self.is_homogeneous_in(&self.coordinates) && !self.is_subject(letter),
            _ => false,
        };
        is_likely.then(|| {
            let remedy = self.how_to_make_generator(letter);
            let text = format!("{letter} is taken as a coordinate: if it is the generator of the field, {remedy}");
            Message { text, setting: None }
        })
    }

    /// `t^5 + z*t + z^3` is a cubic in z, unless t is the variable and z the generator.
    fn generator_as_variable(&self) -> Option<Message> {
        let generator = self.unannounced_generator().filter(|_| self.field.degree() > 1)?;
        let ([letter] | ["y", letter] | [letter, "y"]) = self.coordinates[..] else { return None };
        // Below degree 3 the curve has genus 0, which few people want to count.
        let has_genus = |name| self.degrees_in(&[name], &self.reading.tree.root).1 >= 3;
        let is_likely = match letter {
            "z" | "w" => true,
            "u" | "v" => !has_genus(letter),
            "x" => !has_genus(letter) && self.field.generator == Generator::Free,
            _ => false,
        };
        (is_likely && has_genus(generator)).then(|| {
            let (variable, remedy) = (if letter == "x" { "u" } else { "x" }, self.how_to_make_generator(letter));
            let text = format!(
                "{generator} is taken as the generator of the field and {letter} as a coordinate: \
                 if it is the other way round, write {variable} for {generator}, and then {remedy}"
            );
            Message { text, setting: None }
        })
    }

    /// `x^4 + y^4 + t^4` is an affine curve, unless t is its third coordinate.
    fn generator_as_projective_coordinate(&self) -> Option<Message> {
        let generator = self.unannounced_generator().filter(|_| self.coordinates.len() >= 2)?;
        let is_free =
            |letter: &&str| !self.reading.names.variables.iter().any(|name| name.eq_ignore_ascii_case(letter));
        let letter = GENERATOR_LETTERS.into_iter().find(is_free)?;
        self.is_homogeneous_in(&[&self.coordinates[..], &[generator]].concat()).then(|| {
            let text = format!(
                "{generator} is taken as the generator of the field, though the equation is homogeneous with it: \
                 if it is a coordinate, write {letter} for {generator}"
            );
            Message { text, setting: None }
        })
    }

    /// The value of the text depends on a modulus that was not given, and another one is in common use.
    fn modulus(&self) -> Option<Message> {
        let (field, p) = (self.field, self.field.characteristic());
        if !has_default_modulus(field) {
            return None;
        }
        if p == 2 && has_hexadecimal_element(&self.reading.tree.root) {
            let text = format!(
                "hexadecimal elements are taken modulo {}: if they come from a standard, give its modulus",
                field.modulus()
            );
            return Some(Message { text, setting: Some(Setting::Modulus(None)) });
        }
        let name = self.reading.used_generator()?;
        let Some(value) = field.arithmetic.generator().in_prime_field() else { return modulus_notice(field) };
        (value != 1).then(|| Message {
            text: format!(
                "{name} is taken as {value}, the least primitive root modulo {p}: \
                 for the generator that Sage and Magma give {field}, which is 1, give a modulus"
            ),
            setting: Some(Setting::Modulus(Some(format!("{name}-1")))),
        })
    }

    /// The name of the generator, if the text uses it and neither the size nor the modulus named it.
    fn unannounced_generator(&self) -> Option<&str> {
        self.reading.used_generator().filter(|_| matches!(self.field.generator, Generator::Default | Generator::Free))
    }

    fn how_to_make_generator(&self, letter: &str) -> String {
        let (p, n) = (self.field.characteristic(), self.field.degree());
        if self.field.generator == Generator::Default && has_conway_polynomial(self.field) {
            format!("give the field as GF({p}^{n},'{letter}')")
        } else {
            format!("write {} for {letter}", self.field.generator.name())
        }
    }

    /// Whether the text starts with this coordinate or gives it a side of its own, as z^p − z = f does.
    fn is_subject(&self, letter: &str) -> bool {
        let tree = &self.reading.tree;
        let others: Vec<&str> = self.coordinates.iter().copied().filter(|name| *name != letter).collect();
        let has_alone = |side| self.degrees_in(&others, side).1 == 0 && self.degrees_in(&[letter], side).1 > 0;
        tree.names[0].0 == letter
            || matches!(&tree.root.node, Node::Sum(sides) if tree.is_equation && sides.iter().any(has_alone))
    }

    fn is_homogeneous_in(&self, names: &[&str]) -> bool {
        let (least, greatest) = self.degrees_in(names, &self.reading.tree.root);
        least == greatest
    }

    /// The least and the greatest degree of a term in these names, as it is written.
    fn degrees_in(&self, names: &[&str], expression: &Expression) -> (u32, u32) {
        let of = |part| self.degrees_in(names, part);
        match &expression.node {
            // Zero has no terms, so `= 0` leaves a form homogeneous.
            Node::Integer(value) if value.bits() == 0 => (u32::MAX, 0),
            Node::Integer(_) | Node::Hexadecimal(_) => (0, 0),
            Node::Name(name) if names.contains(&self.reading.tree.names[*name].0.as_str()) => (1, 1),
            Node::Name(_) => (0, 0),
            Node::Negation(inner) => of(inner),
            Node::Residue(parts) => of(&parts[0]),
            Node::Sum(terms) => terms.iter().map(of).fold((u32::MAX, 0), |a, b| (a.0.min(b.0), a.1.max(b.1))),
            Node::Product(factors) => {
                factors.iter().map(of).fold((0, 0), |a, b| (a.0.saturating_add(b.0), a.1.saturating_add(b.1)))
            }
            Node::Power(base, exponent) => {
                // Only a constant can have a negative or an enormous exponent.
                let ((least, greatest), exponent) = (of(base), exponent.to_u32().unwrap_or(0));
                (least.saturating_mul(exponent), greatest.saturating_mul(exponent))
            }
        }
    }
}

/// Whether a hexadecimal number other than 0 and 1 stands for an element.
fn has_hexadecimal_element(expression: &Expression) -> bool {
    match &expression.node {
        Node::Hexadecimal(value) => value.bits() > 1,
        Node::Integer(_) | Node::Name(_) => false,
        Node::Negation(inner) | Node::Power(inner, _) => has_hexadecimal_element(inner),
        Node::Residue(parts) => has_hexadecimal_element(&parts[0]),
        Node::Sum(parts) | Node::Product(parts) => parts.iter().any(has_hexadecimal_element),
    }
}
