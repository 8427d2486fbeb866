//! Which equations are those of hyperelliptic curves: the plane curves of degree at most 2 in one of the variables.

use super::HyperellipticCurve;
use crate::algebra::{Fq, Poly};
use crate::error::{Error, ErrorKind};
use crate::variety::model::{Candidate, Recognized};

/// Either variable may play y. If both give a faulty curve, the fault with the second variable as y is reported.
pub(crate) fn recognize(candidate: Candidate<'_>) -> Result<Option<Recognized>, Error> {
    let Candidate { field, polynomial, .. } = candidate;
    if !candidate.is_plane_curve() {
        return Ok(None);
    }
    let mut fault = None;
    for y in [1, 0].into_iter().filter(|&y| polynomial.degree_in(y).is_some_and(|degree| degree <= 2)) {
        let coefficients = polynomial.coefficients_in(y, field);
        match (birational_curve(&coefficients, field), coefficients.as_slice()) {
            (Ok(curve), _) => return Ok(Some(Recognized { model: Box::new(curve), subject: Some(y) })),
            // Only with a constant before y² is the model the given curve itself. Otherwise the fault may be the
            // model's, and another kind may still take the equation.
            (Err(error), [_, _, leading]) if leading.degree() == Some(0) => fault = fault.or(Some(error)),
            (Err(_), _) => {}
        }
    }
    fault.map_or(Ok(None), Err)
}

/// A curve that is birational to c + b·y + a·y² = 0, given as [c, b, a] or [c, b].
fn birational_curve(coefficients: &[Poly], field: &Fq) -> Result<HyperellipticCurve, Error> {
    match coefficients {
        // Y = a·y satisfies Y² + b·Y = −a·c. That model is singular if a, b and c have a common factor.
        [c, b, a] => match a.degree().filter(|&degree| degree == 0).and(a.leading()).and_then(|a| field.inv(a)) {
            Some(scale) => HyperellipticCurve::new(field, b.scale(&scale, field), c.scale(&field.neg(&scale), field)),
            None => HyperellipticCurve::new(field, b.clone(), a.mul(c, field).neg(field)),
        },
        // The graph of a rational function is a line, and so is y² + y = x.
        [c, b] if b.gcd(c, field).degree() == Some(0) => {
            HyperellipticCurve::new(field, Poly::constant(field.one()), Poly::monomial(field.one(), 1, field))
        }
        _ => Err(Error::new(ErrorKind::Unsupported, "the curve is reducible")),
    }
}
