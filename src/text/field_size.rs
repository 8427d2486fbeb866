//! The size and the modulus of a field, from text.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::expand::{Expansion, bits};
use super::lexer::{Token, tokens};
use super::names::{Generator, Role};
use super::source::Source;
use super::span::Span;
use super::tree::{Expression, Node, Tree};
use crate::algebra::{Fq, is_prime};
use crate::error::{Error, ErrorKind};

/// A field as `9`, `3^2` or `GF(3^2, 'a')` gives it.
#[derive(Clone)]
pub struct FieldSize {
    /// The characteristic.
    pub p: u32,
    /// `None` for a bare prime, which leaves the degree to a modulus.
    pub degree: Option<usize>,
    pub(super) generator: Option<String>,
    /// That of Sage's `GF(9, 'a', modulus=x^2 + 1)`.
    pub(super) modulus: Option<String>,
    /// The names in square brackets after it, as in `GF(2^7)[u]`.
    pub(super) adjoined: usize,
    /// The polynomials by which those are divided, as in `GF(2^7)[u]/(u^2 + u + 1)`.
    pub(super) quotients: Vec<String>,
}

/// What may stand before the order of a field, in any letter case. Each comes before those that it starts with.
#[rustfmt::skip]
const PREFIXES: [&str; 18] = [
    "Finite Field of size", "Finite Field", "Galois Field", "\\mathbb {F} _", "\\mathbb F _", "\\mathbf {F} _", "\\Bbb {F} _",
    "\\Bbb F _", "\\Bold {F} _", "{\\mathbb F} _", "\\mathrm{GF}", "\\operatorname{GF}", "\\FF_", "\\F_", "GF", "𝔽_", "F_", "F",
];
/// The same for the integers modulo a number, which must then be prime.
const RESIDUE_PREFIXES: [&str; 6] =
    ["Ring of integers modulo", "Residue class ring of integers modulo", "IntegerModRing", "Integers", "Zmod", "Z/"];

impl FieldSize {
    /// The field of this size, as [`super::Field::parse`] builds it.
    pub fn field(self, modulus: Option<&str>) -> Result<super::Field, Error> {
        super::Field::from_size(self, modulus)
    }

    /// Reads a size. Its characteristic is prime, but its degree may be past the limit.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let source = Source::new(text, "field")?;
        let (label, mut text) = without_label(Span::whole(&source).trim(";$"));
        let (mut adjoined, mut quotients) = (0, Vec::new());
        if let Some((base, mut rest)) = text.up_to('[').filter(|(base, _)| !base.is_empty()) {
            while let Some((_, after)) = rest.bracket('[', ']') {
                let quotient = after.after("/").and_then(|after| after.bracket('(', ')').or(after.bracket('<', '>')));
                quotients.extend(quotient.map(|(polynomial, _)| polynomial.text()));
                (adjoined, rest) = (adjoined + 1, quotient.map_or(after, |(_, rest)| rest));
            }
            text = if rest.is_empty() { base } else { return Err(unreadable()) };
        }
        let size = Self::without_extensions(text)?;
        let generator = label.map(|label| name(&label.text())).transpose()?.or(size.generator.clone());
        Ok(Self { generator, adjoined, quotients, ..size })
    }

    fn without_extensions(text: Span<'_>) -> Result<Self, Error> {
        if let Some((generator, order)) = text.after("Finite Field in ").and_then(|rest| rest.around("of size")) {
            return Ok(Self { generator: Some(name(&generator.text())?), ..Self::of_text(order)? });
        }
        if let Some(modulus) = RESIDUE_PREFIXES.iter().find_map(|prefix| text.after(prefix)) {
            let size = Self::of_text(modulus.trim("Z"))?;
            let no_field =
                || Error::new(ErrorKind::Field, "the integers modulo a power of a prime are no field: write GF(q)");
            return if size.degree > Some(1) { Err(no_field()) } else { Ok(size) };
        }
        let Some(rest) = PREFIXES.iter().find_map(|prefix| text.after(prefix)) else { return Self::of_text(text) };
        let arguments = rest.inside('(', ')').map_or(vec![rest], |inner| inner.split(","));
        let mut size = Self::of_text(*arguments.first().ok_or_else(unreadable)?)?;
        for &argument in &arguments[1..] {
            let (keyword, value) = argument.keyword().unwrap_or((String::new(), argument));
            let is_quoted =
                value.trim("([").chars().starts_with(&['\'']) || value.trim("([").chars().starts_with(&['"']);
            match keyword.as_str() {
                "" | "name" | "names" if is_quoted => size.generator = Some(name(&value.trim("'\"()[],").text())?),
                "modulus" => size.modulus = Some(value.trim("'\"").text()),
                "" => {
                    let degree = value.text().parse().map_err(|_| unreadable())?;
                    size.degree = Some(size.degree.unwrap_or(1).saturating_mul(degree));
                }
                _ => return Err(unreadable()),
            }
        }
        Ok(size)
    }

    fn of_text(order: Span<'_>) -> Result<Self, Error> {
        let order = order.text();
        let source = Source::new(&order, "field")?;
        let tree = Tree::parse(&source, &[], false)?;
        if tree.is_equation || !tree.names.is_empty() { Err(unreadable()) } else { Self::of_order(&tree.root, &source) }
    }

    fn of_order(order: &Expression, source: &Source) -> Result<Self, Error> {
        let (base, exponent) = match &order.node {
            Node::Power(base, exponent) => {
                let exponent = exponent.to_biguint().unwrap_or_default();
                (&**base, Some(exponent.to_usize().unwrap_or(usize::MAX)))
            }
            _ => (order, None),
        };
        let base = base.integer(source)?;
        let not_prime = || Error::new(ErrorKind::Field, format!("{} is not prime, nor a prime power", brief(&base)));
        let mut rest = base.to_biguint().filter(|base| base.bits() > 1).ok_or_else(not_prime)?;
        let p = characteristic(&rest).ok_or_else(|| too_large(&base))?;
        let mut multiplicity = 0usize;
        while &rest % p == BigUint::ZERO {
            (rest, multiplicity) = (rest / p, multiplicity + 1);
        }
        if !rest.is_one() {
            return Err(not_prime());
        }
        let degree =
            (exponent.is_some() || multiplicity > 1).then(|| multiplicity.saturating_mul(exponent.unwrap_or(1)));
        Ok(Self { p, degree, generator: None, modulus: None, adjoined: 0, quotients: Vec::new() })
    }
}

fn unreadable() -> Error {
    Error::new(ErrorKind::Syntax, "write the field as in 9, 3^2, GF(3^2) or GF(9,'a')")
}

/// The generator that a label such as `F.<a> =` or `F<a> :=` names, and what follows the label.
fn without_label(text: Span<'_>) -> (Option<Span<'_>>, Span<'_>) {
    let labelled = || {
        let (_, rest) = text.name()?;
        let rest = rest.after(".").unwrap_or(rest);
        let (generator, rest) = rest.bracket('<', '>').map_or((None, rest), |(name, rest)| (Some(name), rest));
        Some((generator, rest.after(":=").or(rest.after("="))?))
    };
    labelled().unwrap_or((None, text))
}

/// The polynomials of a modulus. A tower has several, with commas or semicolons between them.
pub(super) fn moduli(text: &str) -> Result<Vec<String>, Error> {
    let source = Source::new(text, "modulus")?;
    let whole = Span::whole(&source).trim(",;");
    let steps = whole.inside('[', ']').unwrap_or(whole).split(",;");
    Ok(if steps.len() == 1 { vec![text.trim().into()] } else { steps.into_iter().map(Span::text).collect() })
}

/// A prime factor of `order`. It is found if it is below 2^16, or if it is below 2^32 and `order` is a power of it.
fn characteristic(order: &BigUint) -> Option<u32> {
    let divides = |&p: &u32| order % p == BigUint::ZERO;
    let root = || {
        // The leading 64 bits give each root that is below 2^32 to the nearest integer.
        let dropped = order.bits().saturating_sub(64);
        let logarithm = (order >> dropped).to_f64()?.log2() + dropped as f64;
        let roots = (order.bits().div_ceil(32)..=order.bits() / 16).map(|k| (logarithm / k as f64).exp2());
        roots.map(|root| root.round() as u32).filter(|&root| is_prime(root)).find(divides)
    };
    order.to_u32().filter(|&p| is_prime(p)).or_else(|| (2..1 << 16).find(divides)).or_else(root)
}

fn brief(number: &impl ToString) -> String {
    let digits = number.to_string();
    if digits.len() > 60 { format!("{}... ({} digits)", &digits[..20], digits.len()) } else { digits }
}

/// The refusal of a characteristic past the limit.
fn too_large(p: &impl ToString) -> Error {
    let message = format!(
        "p = {} is too large for a p-adic method, which is the wrong tool past the limit p < 2^32: \
         in genus 1 use PARI's ellcard, which is Schoof's method; in higher genus Sage's frobenius_polynomial goes on \
         for as long as the memory lasts",
        brief(p)
    );
    Error::new(ErrorKind::Limit, message)
}

/// The canonical spelling of a name that the user chose.
pub(crate) fn name(text: &str) -> Result<String, Error> {
    let source = Source::new(text, "name")?;
    match tokens(&source, 0..source.chars().len(), &[text], false).as_deref() {
        Ok([(_, Token::Name(name))]) => Ok(name.clone()),
        _ => Err(Error::new(ErrorKind::Syntax, format!("{text:?} is not a name: use letters, then digits if any"))),
    }
}

/// The coefficients of a modulus over the prime field, from the constant term up, and what it calls the generator.
pub(super) fn modulus(text: &str, prime: &Fq) -> Result<(Vec<u32>, Generator), Error> {
    let source = Source::new(text, "modulus")?;
    let tree = Tree::parse(&source, &[], prime.p() == 2)?;
    let generator = match (&tree.root.node, tree.names.as_slice()) {
        (Node::Hexadecimal(value), _) if prime.p() == 2 => return Ok((bits(value), Generator::Free)),
        (_, []) => return Err(source.syntax(0, "the modulus must be a polynomial, such as t^2+1")),
        (_, [(name, _)]) if ["x", "y", "X", "Y"].contains(&name.as_str()) => Generator::Free,
        (_, [(name, _)]) => Generator::Named(name.clone()),
        (_, [(first, _), (second, at), ..]) => {
            return Err(source.syntax(*at, format!("the modulus has two variables, {first} and {second}")));
        }
    };
    let ring = Expansion::of_modulus(&source, prime, &[Role::Variable(0)]);
    let polynomial = ring.expand(&tree.root, Fq::MAX_DEGREE)?.to_univariate(prime);
    Ok((polynomial.coefficients().iter().map(|c| c.coefficients()[0]).collect(), generator))
}
