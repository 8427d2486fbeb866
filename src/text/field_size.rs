//! The size and the modulus of a field, from text.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::expand::{Expansion, bits};
use super::lexer::{Token, tokens};
use super::names::{Generator, Role};
use super::source::{Source, plain};
use super::tree::{Expression, Node, Tree};
use crate::algebra::{Fq, is_prime};
use crate::error::{Error, ErrorKind};

/// A field as `9`, `3^2` or `GF(3^2, 'a')` gives it.
pub struct FieldSize {
    /// The characteristic.
    pub p: u32,
    /// `None` for a bare prime, which leaves the degree to a modulus.
    pub degree: Option<usize>,
    pub(super) generator: Option<String>,
}

/// What may stand before the order of a field, longest first.
const PREFIXES: [&str; 9] =
    ["FiniteField", "GaloisField", "\\mathbb{F}_", "\\mathbf{F}_", "\\mathrm{GF}", "GF", "𝔽_", "F_", "F"];

impl FieldSize {
    /// The field of this size, as [`super::Field::parse`] builds it.
    pub fn field(self, modulus: Option<&str>) -> Result<super::Field, Error> {
        super::Field::from_size(self, modulus)
    }

    /// Reads a size. Its characteristic is prime, but its degree may be past the limit.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let text: String = text.chars().map(plain).collect();
        let text = text.trim_matches([' ', ';', '$']);
        let (order, arguments) = match PREFIXES.iter().find_map(|prefix| text.strip_prefix(prefix)).map(str::trim) {
            Some(call) if call.contains(',') => {
                let inner = call.strip_prefix('(').and_then(|call| call.strip_suffix(')'));
                inner.and_then(|inner| inner.split_once(',')).map_or((call, None), |(a, b)| (a, Some(b.trim())))
            }
            rest => (rest.unwrap_or(text), None),
        };
        let source = Source::new(order, "field")?;
        let tree = Tree::parse(&source, &[], false)?;
        let unreadable = || Error::new(ErrorKind::Syntax, "write the field as in 9, 3^2, GF(3^2) or GF(9,'a')");
        if tree.is_equation || !tree.names.is_empty() {
            return Err(unreadable());
        }
        let mut size = Self::of_order(&tree.root, &source)?;
        match arguments.map(|text| (text, text.trim_start_matches("name=").strip_prefix(['\'', '"']))) {
            None => {}
            Some((_, Some(quoted))) => size.generator = Some(name(quoted.trim_end_matches(['\'', '"']))?),
            Some((degree, None)) => {
                size.degree = Some(size.degree.unwrap_or(1).saturating_mul(degree.parse().map_err(|_| unreadable())?));
            }
        }
        Ok(size)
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
        Ok(Self { p, degree, generator: None })
    }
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
    match tokens(&Source::new(text, "name")?, &[text], false).as_deref() {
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
    let ring = Expansion { source: &source, field: prime, roles: &[Role::Variable(0)], variables: 1 };
    let polynomial = ring.expand(&tree.root, Fq::MAX_DEGREE)?;
    let mut coefficients = vec![0; polynomial.degree().map_or(0, |degree| degree as usize + 1)];
    for (exponents, c) in polynomial.terms() {
        coefficients[exponents[0] as usize] = c.coefficients()[0];
    }
    Ok((coefficients, generator))
}
