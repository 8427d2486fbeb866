//! A quick search for singular points on the lines that join two coordinate points.
//!
//! Most singular equations that people write have one there: for a plane curve, the line at infinity is such a line.
//! The search takes no linear algebra, so it also serves an equation that is past the limits of the full test.

use crate::algebra::{Fq, MultiPoly, Poly};
use crate::error::{Error, Poll};

/// The search is left out above this value of n·d², to which the time for one line is proportional.
const MAX_EFFORT: usize = 1 << 20;

/// Whether a singular point over the algebraic closure was found that has at most two nonzero coordinates.
pub(super) fn finds_singular_point(field: &Fq, equation: &MultiPoly, poll: Poll) -> Result<bool, Error> {
    let (variables, degree) = (equation.variables(), equation.degree().unwrap_or(0) as usize);
    if degree.saturating_pow(2).saturating_mul(field.degree()) > MAX_EFFORT {
        return Ok(false);
    }
    let mut forms: Vec<_> = (0..variables).map(|variable| equation.derivative(variable, field)).collect();
    forms.push(equation.clone());
    for free in 0..variables {
        poll()?;
        for unit in (0..variables).filter(|&unit| unit != free) {
            // The form where the coordinate `unit` is 1, and all others but `free` are 0.
            let restrict = |form: &MultiPoly| {
                let mut coefficients = vec![field.zero(); degree + 1];
                for (exponents, c) in form.terms().filter(|(e, _)| e[free] + e[unit] == e.iter().sum::<u32>()) {
                    coefficients[exponents[free] as usize] = c.clone();
                }
                Poly::new(coefficients)
            };
            let restricted = forms.iter().map(restrict).filter(|form| !form.is_zero());
            if restricted.reduce(|common, form| form.gcd(&common, field)).is_none_or(|gcd| gcd.degree() != Some(0)) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
