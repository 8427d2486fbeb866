//! From an equation to its kind and its model, through the smooth model of a plane curve where that is meant.

use super::kinds::{Kind, first_kind_of};
use super::model::{Candidate, Recognized, with_remedy_for_a_curve};
use super::plane::{self, PlaneCurve};
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::limits;

pub(crate) struct Recognition {
    pub(crate) kind: Kind,
    pub(crate) recognized: Recognized,
    /// Whether the equation as it stands is singular, if only at infinity, so that the model is another curve.
    pub(crate) is_normalized: bool,
}

/// `None` if no kind takes the equation. With `normalize`, a singular plane curve means its smooth model.
pub(crate) fn recognize(candidate: Candidate<'_>, normalize: bool) -> Result<Option<Recognition>, Error> {
    let Candidate { field, polynomial, .. } = candidate;
    // Recognising a plane curve takes gcds, whose time grows with the square of the degree.
    let most = (limits::CURVE_SIZE / field.degree()).isqrt();
    if candidate.is_plane_curve() && polynomial.degree() > Some(most as u32) {
        let message = format!("the degree is past the limit of {most} for a curve over a field of this size");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let as_it_stands = first_kind_of(candidate).map_err(with_remedy_for_a_curve);
    let kind = as_it_stands.as_ref().ok().and_then(|found| Some(found.as_ref()?.0));
    let normalized = match kind {
        // These were found smooth.
        Some(Kind::Hyperelliptic | Kind::Cyclic) => None,
        None if as_it_stands.is_ok() && polynomial.variables() == 3 => return weighted(candidate, normalize),
        _ if normalize => normalized(candidate, kind)?,
        // What is wrong with any other curve is said by its kind, when it is counted.
        Some(Kind::Hypersurface) if candidate.is_plane_curve() && plane::is_singular_at_infinity(polynomial, field) => {
            let is_smooth = plane::is_smooth_in_the_plane(polynomial, field) == Ok(true);
            is_smooth.then(|| normalized(candidate, kind).ok()).flatten().flatten()
        }
        _ => None,
    };
    Ok(match normalized {
        Some((kind, recognized)) => Some(Recognition { kind, recognized, is_normalized: true }),
        None => as_it_stands?.map(|(kind, recognized)| Recognition { kind, recognized, is_normalized: false }),
    })
}

/// y² + h(x, z)·y = f(x, z), where h and f are forms of degrees g + 1 and 2g + 2, as the curve in the chart z = 1.
fn weighted(candidate: Candidate<'_>, normalize: bool) -> Result<Option<Recognition>, Error> {
    let Candidate { field, polynomial, variables } = candidate;
    let weight = polynomial.degree().unwrap_or(0) / 2;
    let is_ordinate = |&y: &usize| {
        let has_the_degree = |e: &[u32]| e.iter().sum::<u32>() + (weight - 1) * e[y] == 2 * weight;
        weight > 1 && polynomial.degree_in(y) == Some(2) && polynomial.terms().all(|(e, _)| has_the_degree(e))
    };
    let Some(y) = (0..3).find(is_ordinate) else { return Ok(None) };
    let chart = polynomial.at_one(if y == 2 { 1 } else { 2 }, field);
    let Some(found) = recognize(Candidate { field, polynomial: &chart, variables: &variables[..2] }, normalize)? else {
        return Ok(None);
    };
    let is_normalized = found.is_normalized || found.recognized.model.genus() != Some(weight as usize - 1);
    if is_normalized && !normalize {
        return Err(with_remedy_for_a_curve(Error::new(ErrorKind::Singular, "the curve is singular at infinity")));
    }
    Ok(Some(Recognition { recognized: Recognized { subject: Some(y), ..found.recognized }, is_normalized, ..found }))
}

/// The equation of a plane curve without its factor x, if it has that once.
///
/// Tables of curves on ruled surfaces often keep that factor, which does not change the function field over F_q(x).
pub(crate) fn without_the_axis(polynomial: &MultiPoly, field: &Fq) -> Option<MultiPoly> {
    let has_factor = polynomial.variables() == 2 && polynomial.terms().map(|(e, _)| e[0]).min() == Some(1);
    (has_factor && polynomial.degree_in(0) > Some(1)).then(|| polynomial.map_exponents(|e| vec![e[0] - 1, e[1]], field))
}

/// The smooth model of a plane curve. `None` if the equation is no plane curve, or is smooth as `kind` reads it.
fn normalized(candidate: Candidate<'_>, kind: Option<Kind>) -> Result<Option<(Kind, Recognized)>, Error> {
    let (field, charts) = (candidate.field, plane::charts(candidate.polynomial, candidate.field));
    let Some(chart) = charts.first() else { return Ok(None) };
    require_no_line_at_infinity(candidate.polynomial)?;
    let is_smooth_at_infinity =
        kind == Some(Kind::Cab) || (kind == Some(Kind::Hypersurface) && !plane::is_singular_at_infinity(chart, field));
    // If a curve is too large to tell, its kind will refuse it or count it.
    let may_be_smooth = |smooth: Result<bool, Error>| smooth.unwrap_or_else(|error| error.kind() == ErrorKind::Limit);
    if is_smooth_at_infinity && may_be_smooth(plane::is_smooth_in_the_plane(chart, field)) {
        return Ok(None);
    }
    let subject = candidate.is_plane_curve().then_some(1);
    for polynomial in charts.iter().filter_map(|chart| plane::simplified(chart, field)) {
        let variables = &candidate.variables[..2];
        if let Ok(Some((kind, Recognized { model, .. }))) =
            first_kind_of(Candidate { field, polynomial: &polynomial, variables })
        {
            return Ok(Some((kind, Recognized { model, subject })));
        }
    }
    Ok(Some((Kind::Plane, Recognized { model: Box::new(PlaneCurve::new(chart, field)?), subject })))
}

/// A chart would lose a component on which a coordinate of a form vanishes.
fn require_no_line_at_infinity(polynomial: &MultiPoly) -> Result<(), Error> {
    let exponent = |variable: usize| polynomial.terms().map(|(exponents, _)| exponents[variable]).min();
    match (0..polynomial.variables()).filter_map(exponent).max() {
        Some(1) => Err(plane::reducible()),
        Some(2..) => Err(plane::not_reduced()),
        _ => Ok(()),
    }
}
