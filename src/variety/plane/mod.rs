//! The smooth projective model of any plane curve that is irreducible over the algebraic closure.
//!
//! docs/plane-curves.md has the method. The model is never built. It has the same points as the affine curve, except above
//! its singular points and at infinity, and blowing those up gives the difference and the genus.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`singular`] | The singular points of the affine curve |
//! | [`simplify`] | A smooth equation of a kind with faster methods, where one is at hand |
//! | [`irreducible`] | The refusal of an equation that is not one curve |
//! | [`resolution`] | The places above the singular points and at infinity |
//! | [`model`] | The routes to the L-polynomial |

mod irreducible;
mod model;
mod resolution;
mod simplify;
mod singular;
#[cfg(test)]
mod tests;

pub(super) use self::model::PlaneCurve;
pub(super) use self::singular::{is_singular_at_infinity, is_smooth_in_the_plane, not_reduced, reducible};
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind};

/// The most work of finding the singular points and the components, in rough nanoseconds. It cannot be cancelled.
const WORK: f64 = 3e10;

/// The equation of a curve in two affine coordinates, or its three charts if it is a form in three.
pub(super) fn charts(polynomial: &MultiPoly, field: &Fq) -> Vec<MultiPoly> {
    match polynomial.variables() {
        2 => vec![polynomial.clone()],
        3 if polynomial.is_homogeneous() => [2, 1, 0].map(|variable| polynomial.at_one(variable, field)).into(),
        _ => Vec::new(),
    }
}

/// An equation y^m = f or y² + h·y = f with a smooth affine curve that is birational to this one, if that is easy to see.
pub(super) fn simplified(polynomial: &MultiPoly, field: &Fq) -> Option<MultiPoly> {
    [1, 0].into_iter().find_map(|y| simplify::smooth_equation(&polynomial.coefficients_in(y, field), field))
}

/// The degrees in x and in y.
fn bidegree(polynomial: &MultiPoly) -> [u32; 2] {
    [0, 1].map(|variable| polynomial.degree_in(variable).unwrap_or(0))
}

/// The same curve with y as the coordinate of lower degree.
fn oriented(polynomial: &MultiPoly, field: &Fq) -> MultiPoly {
    let [a, b] = bidegree(polynomial);
    if b <= a { polynomial.clone() } else { polynomial.transposed(field) }
}

/// Refuses work past [`WORK`], on a curve of these degrees.
fn admit(work: f64, [a, b]: [u32; 2]) -> Result<(), Error> {
    let message = || {
        format!(
            "a plane curve of the degrees {a} and {b} over this field is past the limit for finding its smooth model"
        )
    };
    if work <= WORK { Ok(()) } else { Err(Error::new(ErrorKind::Limit, message())) }
}
