//! The singular points of a plane curve, each over the field that it generates.

use super::{admit, bidegree, oriented};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::{Adjunction, Fq, MultiPoly, Poly};
use crate::error::{Error, ErrorKind};

/// The singular points above one x.
pub(super) struct Fibre {
    /// The field of that x, and its value there.
    pub(super) x: Adjunction,
    /// Its roots are the y of the points.
    pub(super) ordinates: Poly,
}

pub(in crate::variety) fn not_reduced() -> Error {
    Error::new(ErrorKind::Unsupported, "the curve is not reduced: its equation has a repeated factor")
}

pub(in crate::variety) fn reducible() -> Error {
    Error::new(
        ErrorKind::Unsupported,
        "the curve is reducible: its equation has a factor over the field, so count each factor",
    )
}

/// The fibres with a singular point, up to conjugacy. It refuses an equation with a repeated factor or a factor in x.
pub(super) fn singular_fibres(polynomial: &MultiPoly, field: &Fq) -> Result<Vec<Fibre>, Error> {
    let [a, b] = bidegree(polynomial);
    // Eliminating y takes b² products and divisions of polynomials of degree up to 2ab.
    admit(f64::from(a * b * b).powi(2) * (40.0 + 4.0 * field.degree() as f64), [a, b])?;
    let curve = Bivariate::of(polynomial, field);
    let derivatives = [1, 0].map(|variable| Bivariate::of(&polynomial.derivative(variable, field), field));
    let content = curve.content(field);
    let [by_y, by_x] = derivatives.each_ref().map(|derivative| curve.last_subresultant(derivative, field));
    let below = match (by_y.rows(), by_x.rows()) {
        _ if !content.is_squarefree(field) => return Err(not_reduced()),
        ([first], [second]) => first.gcd(second, field),
        ([only], _) | (_, [only]) => only.clone(),
        // A factor of the equation that divides both derivatives is repeated. Otherwise it has two different factors.
        (first, second) => {
            let (larger, smaller) = if first.len() >= second.len() { (&by_y, &by_x) } else { (&by_x, &by_y) };
            return Err(if larger.last_subresultant(smaller, field).rows().len() > 1 {
                not_reduced()
            } else {
                reducible()
            });
        }
    };
    if content.degree() > Some(0) {
        return Err(reducible());
    }
    let mut fibres = Vec::new();
    for factor in below.radical(field).irreducible_factors(field) {
        let x = field.adjoin(&factor)?;
        let common = |common: Poly, other: &Bivariate| common.gcd(&other.at(&x.root, &x.map), x.map.target());
        let ordinates = derivatives.iter().fold(curve.at(&x.root, &x.map), common);
        if ordinates.degree() > Some(0) {
            fibres.push(Fibre { ordinates: ordinates.radical(x.map.target()), x });
        }
    }
    Ok(fibres)
}

/// Whether the affine curve has no singular point. An error if that is not known, or if it is not one curve.
pub(in crate::variety) fn is_smooth_in_the_plane(polynomial: &MultiPoly, field: &Fq) -> Result<bool, Error> {
    singular_fibres(&oriented(polynomial, field), field).map(|fibres| fibres.is_empty())
}

/// Whether the closure in the projective plane has a singular point outside the affine plane.
pub(in crate::variety) fn is_singular_at_infinity(polynomial: &MultiPoly, field: &Fq) -> bool {
    let degree = polynomial.degree().unwrap_or(0);
    // Such a point is a repeated root of the terms of highest degree, and a root of those of the next.
    let [top, next] = [0, 1].map(|less| -> Poly {
        let coefficient =
            |j: u32| polynomial.coefficient(&[degree - less - j, j]).cloned().unwrap_or_else(|| field.zero());
        (0..(degree + 1).saturating_sub(less)).map(coefficient).collect()
    });
    let on_the_y_axis = top.coefficients().len() < degree as usize && next.coefficients().len() < degree as usize;
    on_the_y_axis || top.gcd(&top.derivative(field), field).gcd(&next, field).degree() > Some(0)
}
