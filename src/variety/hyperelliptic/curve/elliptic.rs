//! The routes for genus 1: to a fibre of one family over F_p, in the field that its parameter generates, or for p = 2 to
//! the canonical lift of that fibre.

use super::HyperellipticCurve;
use crate::algebra::{Fq, FqElement, weil};
use crate::error::{Error, ErrorKind};
use crate::method::route::{RoutePlan, if_applicable};
use crate::runtime::Context;
use crate::variety::hyperelliptic::family::Elliptic;
use crate::variety::hyperelliptic::ordinary::CanonicalLift;
use crate::variety::model::twist_if;

/// Over a field of lower degree, one deformation is cheaper than the two that the family takes.
const MIN_DEGREE: usize = 8;

/// Σ weight·Π factors.
fn polynomial(field: &Fq, terms: &[(i64, &[&FqElement])]) -> FqElement {
    terms.iter().fold(field.zero(), |sum, (weight, factors)| {
        field.add(&sum, &factors.iter().fold(field.integer(*weight), |product, factor| field.mul(&product, factor)))
    })
}

/// a₁, a₂, a₃, a₄ and a₆ of the Jacobian of y² + h·y = f, where deg h ≤ 2 and deg f ≤ 4, in every characteristic.
fn jacobian(HyperellipticCurve { field, h, f, .. }: &HyperellipticCurve) -> [FqElement; 5] {
    let ([u, v, w], [a, b, c, d, e]) =
        (&[2, 1, 0].map(|i| h.coefficient(i, field)), &[4, 3, 2, 1, 0].map(|i| f.coefficient(i, field)));
    let terms: [&[(i64, &[&FqElement])]; 5] = [
        &[(1, &[v])],
        &[(1, &[c]), (-1, &[u, w])],
        &[(1, &[u, d]), (1, &[w, b])],
        &[(1, &[b, d]), (-4, &[a, e]), (-1, &[u, u, e]), (-1, &[u, w, c]), (-1, &[w, w, a])],
        &[
            (1, &[a, d, d]),
            (1, &[b, b, e]),
            (-4, &[a, c, e]),
            (-1, &[u, u, c, e]),
            (-1, &[v, v, a, e]),
            (-1, &[w, w, a, c]),
            (-1, &[u, w, b, d]),
            (1, &[u, v, b, e]),
            (1, &[v, w, a, d]),
        ],
    ];
    terms.map(|terms| polynomial(field, terms))
}

/// The parameter of the fibre, and whether the curve is its twist. `None` if j is 0 or 1728.
fn normal_form(curve: &HyperellipticCurve) -> Option<(FqElement, bool)> {
    let (field, [a1, a2, a3, a4, a6]) = (&curve.field, jacobian(curve));
    // This translation of x removes a₃ if p = 2, a₄ if p = 3, and a₂ otherwise.
    let shift = match field.p() {
        2 => field.div(&a3, &a1)?,
        3 => field.div(&a4, &a2)?,
        _ => field.div(&a2, &field.integer(-3))?,
    };
    let cubic = crate::algebra::Poly::new(vec![a6, a4, a2, field.one()]).translate(&shift, field);
    let [a6, a4, a2] = [0, 1, 2].map(|i| cubic.coefficient(i, field));
    let quotient = |a: &FqElement, i: u64, b: &FqElement, j: u64| field.div(&field.pow_u64(a, i), &field.pow_u64(b, j));
    Some(match field.p() {
        2 => (
            field.add(&quotient(&a6, 1, &a1, 6)?, &quotient(&a4, 2, &a1, 8)?),
            field.trace(&quotient(&a2, 1, &a1, 2)?) == 1,
        ),
        3 => (quotient(&a6, 1, &a2, 3)?, !field.is_square(&a2)),
        _ => (quotient(&a4, 3, &a6, 2).filter(|s| !s.is_zero())?, !field.is_square(&field.mul(&a4, &a6))),
    })
}

/// The plan to count the curve as a fibre of [`Elliptic`], or as the quadratic twist of one. `None` if it is neither, or
/// the family does not fit in the memory cap.
pub(super) fn plan<'a>(curve: &'a HyperellipticCurve, context: &Context) -> Result<Option<RoutePlan<'a>>, Error> {
    let field = &curve.field;
    let form = (curve.genus == 1 && field.degree() >= MIN_DEGREE).then(|| normal_form(curve));
    let Some((parameter, twisted)) = form.flatten() else { return Ok(None) };
    let family = Elliptic::new(field.p())?;
    let cost = if_applicable(family.cost(field.degree(), context))?;
    let Some(cost) = cost.filter(|cost| context.allows(cost.workspace_bytes)) else { return Ok(None) };
    Ok(Some(RoutePlan::new(cost, move |context| {
        let subfield = field.generated_by(&field.sub(&parameter, &field.integer(family.origin().into())));
        // A supersingular j lies in the field of p² elements, so it never reaches the family's unit root.
        let l_polynomial = if subfield.degree() >= MIN_DEGREE {
            family.l_polynomial(&subfield, context)?
        } else {
            let [h, f] = family.fibre(&subfield);
            HyperellipticCurve::new(&subfield, h, f)?.plan_deformation(context)?.run(context)?
        };
        Ok(twist_if(twisted, weil::base_change(&l_polynomial, field.degree() / subfield.degree())))
    })))
}

/// The plan to count an ordinary binary curve through its canonical lift.
pub(super) fn plan_canonical<'a>(curve: &'a HyperellipticCurve, context: &Context) -> Result<RoutePlan<'a>, Error> {
    let field = &curve.field;
    let form =
        (field.p() == 2 && curve.genus == 1 && field.degree() >= CanonicalLift::MIN_DEGREE).then(|| normal_form(curve));
    let Some((parameter, twisted)) = form.flatten() else {
        let message = "the canonical lift needs an ordinary curve of genus 1 over a field of 2^n elements, with n > 2";
        return Err(Error::new(ErrorKind::Unsupported, message));
    };
    let lift = CanonicalLift::new(field);
    Ok(RoutePlan::new(lift.cost(context)?, move |context| {
        Ok(twist_if(twisted, lift.l_polynomial(&parameter, context)?))
    }))
}
