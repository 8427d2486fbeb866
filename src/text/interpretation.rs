//! The field that a text means, and notices where its writer may have meant something else.

use super::names::Generator;
use super::reading::{Coordinates, Reading};
use super::source::Source;
use super::statement::Statement;
use super::tree::Node;
use super::{Field, foreign};
use crate::algebra::Fq;
use crate::error::{Error, Message, Setting};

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
    /// For an element. One that cannot be read keeps its field and has no notices, and parsing it gives the error.
    pub fn of_element(field: &Field, text: &str) -> Self {
        let interpret = |source: Source<'_>| {
            Self::of(&Reading::new(&source, Statement::plain(&source), field, Coordinates::Standard, &[])?)
        };
        Source::new(text, "element")
            .and_then(interpret)
            .unwrap_or_else(|_| Self { field: field.clone(), notices: Vec::new() })
    }

    pub(super) fn of(reading: &Reading<'_>) -> Result<Self, Error> {
        let (field, mut meant) = (&reading.field, reading.field.clone());
        if let Some(name) = reading.used_generator() {
            let other = foreign::field_of(name, &field.arithmetic, &field.generator)?;
            if other != field.arithmetic {
                meant = Field::with(other, Generator::Named(name.into())).with_basis(field.basis())?;
            }
        }
        let doubts = Doubts { reading, field, coordinates: reading.coordinates().iter().map(String::as_str).collect() };
        let on_names = [
            doubts.coordinate_as_generator(),
            doubts.generator_as_variable(),
            doubts.generator_as_projective_coordinate(),
        ];
        // A printout says which names are coordinates, and so does a list of variables.
        let is_open = reading.has_standard_names && !reading.statement.is_printout;
        let others = [
            reading.statement.form.notice.map(|text| Message { text: text.into(), setting: None }),
            reading.notice_on_names.clone(),
            doubts.printed_modulus(&meant).or_else(|| doubts.modulus().filter(|_| meant == *field)),
        ];
        Ok(Self { notices: on_names.into_iter().filter(|_| is_open).chain(others).flatten().collect(), field: meant })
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
            ["x", "y", _] => !self.reading.tree.is_homogeneous_in(&self.coordinates) && !self.is_subject(letter),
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
        let has_genus = |name| self.reading.tree.degrees_in(&[name]).1 >= 3;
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
        self.reading.tree.is_homogeneous_in(&[&self.coordinates[..], &[generator]].concat()).then(|| {
            let text = format!(
                "{generator} is taken as the generator of the field, though the equation is homogeneous with it: \
                 if it is a coordinate, write {letter} for {generator}"
            );
            Message { text, setting: None }
        })
    }

    /// Sage and Magma print a field without its modulus.
    fn printed_modulus(&self, meant: &Field) -> Option<Message> {
        let is_guessed = self.reading.statement.is_printout && has_default_modulus(self.field) && meant.degree() > 1;
        let name = self.reading.used_generator().filter(|_| is_guessed && meant.is_conway())?;
        let text = format!(
            "{name} is taken as a root of the Conway polynomial {}, as it is by default: if the field was made with \
             another modulus, give that",
            meant.with_generator(name).modulus(),
        );
        Some(Message { text, setting: Some(Setting::Modulus(None)) })
    }

    /// The value of the text depends on a modulus that was not given, and another one is in common use.
    fn modulus(&self) -> Option<Message> {
        let (field, p) = (self.field, self.field.characteristic());
        if !has_default_modulus(field) {
            return None;
        }
        let is_element = |node: &Node| matches!(node, Node::Hexadecimal(value) if value.bits() > 1);
        if p == 2 && self.reading.tree.root.find(&|part| is_element(&part.node)).is_some() {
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

    fn is_subject(&self, letter: &str) -> bool {
        let others: Vec<&str> = self.coordinates.iter().copied().filter(|name| *name != letter).collect();
        self.reading.tree.is_subject(letter, &others)
    }
}
