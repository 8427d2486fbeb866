//! Equations from the terms of a polynomial, with the limits and the refusals that their text would meet.

use super::FieldElement;
use crate::algebra::{MultiPoly, Poly};
use crate::error::{Error, ErrorKind};
use crate::limits;
use crate::text::{Equation, Field};

/// The equation Σ c·x₀^e₀·x₁^e₁·… = 0. If it `has_parameter`, that is the last variable.
pub(super) fn equation(
    field: &Field,
    terms: &[(FieldElement, impl AsRef<[u32]>)],
    has_parameter: bool,
) -> Result<Equation, Error> {
    let refuse = |kind, cause: String| Err(Error::new(kind, cause));
    let Some(variables) = terms.first().map(|(_, exponents)| exponents.as_ref().len()) else {
        return refuse(ErrorKind::Argument, "the polynomial has no terms".into());
    };
    let coordinates = variables.saturating_sub(has_parameter.into());
    if coordinates < 2 {
        let besides = if has_parameter { ", and then one for the parameter" } else { "" };
        return refuse(ErrorKind::Syntax, format!("a term needs exponents for two or more coordinates{besides}"));
    }
    if coordinates > limits::COORDINATES {
        return refuse(
            ErrorKind::Limit,
            format!("there are more coordinates than the limit of {}", limits::COORDINATES),
        );
    }
    let most_terms = limits::terms(field.degree());
    let mut polynomial = MultiPoly::zero(variables);
    for (index, (coefficient, exponents)) in terms.iter().enumerate() {
        let exponents = exponents.as_ref();
        if exponents.len() != variables {
            let cause = format!("term {index} has {} exponents, but term 0 has {variables}", exponents.len());
            return refuse(ErrorKind::Argument, cause);
        }
        if exponents.iter().copied().map(u64::from).sum::<u64>() > limits::DEGREE as u64 {
            return refuse(ErrorKind::Limit, format!("the degree is past the limit of {}", limits::DEGREE));
        }
        polynomial.add_term(exponents.to_vec(), field.admit(coefficient)?.clone(), &field.arithmetic);
        if polynomial.terms().len() > most_terms {
            return refuse(ErrorKind::Limit, format!("there are more terms than the limit of {most_terms}"));
        }
    }
    Equation::with_standard_names(polynomial, field, has_parameter)
}

/// The equation y² + h·y = f.
pub(super) fn hyperelliptic(field: &Field, h: &[FieldElement], f: &[FieldElement]) -> Result<Equation, Error> {
    let mut terms = vec![(field.one(), [0, 2])];
    for (power_of_y, part) in [(1, polynomial(field, h)?), (0, polynomial(field, f)?.neg(&field.arithmetic))] {
        terms.extend(coefficients(field, &part).into_iter().zip(0..).map(|(c, i)| (c, [i, power_of_y])));
    }
    equation(field, &terms, false)
}

/// The polynomial with these coefficients, from the constant term up.
pub(super) fn polynomial(field: &Field, coefficients: &[FieldElement]) -> Result<Poly, Error> {
    coefficients.iter().map(|c| field.admit(c).cloned()).collect()
}

/// The coefficients of a polynomial, from the constant term up to the leading one.
pub(super) fn coefficients(field: &Field, polynomial: &Poly) -> Vec<FieldElement> {
    polynomial.coefficients().iter().map(|c| field.wrap(c.clone())).collect()
}
