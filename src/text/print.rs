//! Polynomials to text that the parser, PARI, Sage and Magma all read.

use std::cmp::Reverse;

use crate::algebra::{Fq, FqElement, MultiPoly};

fn power(name: &str, exponent: usize) -> Option<String> {
    match exponent {
        0 => None,
        1 => Some(name.into()),
        _ => Some(format!("{name}^{exponent}")),
    }
}

fn term(coefficient: String, powers: impl IntoIterator<Item = String>) -> String {
    let mut factors: Vec<String> = powers.into_iter().collect();
    if factors.is_empty() || coefficient != "1" {
        factors.insert(0, coefficient);
    }
    factors.join("*")
}

fn sum(terms: impl Iterator<Item = String>, plus: &str) -> String {
    let terms: Vec<String> = terms.collect();
    if terms.is_empty() { "0".into() } else { terms.join(plus) }
}

/// A polynomial over F_p, given from the constant term up: a modulus or an element.
pub(crate) fn residues(coefficients: &[u32], name: &str) -> String {
    let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| **c != 0);
    sum(terms.map(|(exponent, c)| term(c.to_string(), power(name, exponent))), "+")
}

/// The equation `polynomial = 0`. The terms without the variable `subject`, if one is given, move to the right.
pub(super) fn equation(
    polynomial: &MultiPoly,
    subject: Option<usize>,
    variables: &[String],
    generator: &str,
    field: &Fq,
) -> String {
    let monomial = |exponents: &[u32], c: &FqElement| {
        let text = residues(c.coefficients(), generator);
        let powers = variables.iter().zip(exponents).filter_map(|(name, &exponent)| power(name, exponent as usize));
        term(if text.contains('+') { format!("({text})") } else { text }, powers)
    };
    let height = |exponents: &[u32]| subject.map_or(1, |variable| exponents[variable]);
    let (mut left, right): (Vec<_>, Vec<_>) =
        polynomial.terms().rev().partition(|(exponents, _)| height(exponents) > 0);
    left.sort_by_key(|(exponents, _)| Reverse(height(exponents)));
    let left = sum(left.into_iter().map(|(exponents, c)| monomial(exponents, c)), " + ");
    let right = sum(right.into_iter().map(|(exponents, c)| monomial(exponents, &field.neg(c))), " + ");
    format!("{left} = {right}")
}
