//! The monic models that the deformation and the Cartier method take.

use super::HyperellipticCurve;
use crate::algebra::{FqElement, Poly};
use crate::error::Error;
use crate::method::route::RoutePlan;
use crate::variety::hyperelliptic::given::GivenCurve;
use crate::variety::model::twist_if;

/// The search for a Weierstrass point takes about n·d² products for a polynomial of degree d, far less than the
/// count. It is left out above this value of n·d, where it would only delay an estimate or a refusal.
const MAX_SEARCH: usize = 1 << 13;

/// A model of a curve of positive genus, or of its quadratic twist.
///
/// For odd p, f is monic. For p = 2, either f is monic of degree 2g + 1 and deg h ≤ g, or h is monic of degree g + 1
/// and deg f ≤ 2g + 1.
#[derive(Clone, Debug)]
pub(super) struct Monic {
    pub curve: HyperellipticCurve,
    pub twisted: bool,
}

impl Monic {
    /// The model with the same points at infinity. Its coefficients lie in the field of those of `curve`.
    pub fn new(curve: &HyperellipticCurve) -> Self {
        let HyperellipticCurve { field, h, f, genus, .. } = curve;
        let (h, f, twisted) = if field.p() > 2 {
            let (monic, degree) = (f.monic(field), f.coefficients().len() - 1);
            // Unless p divides the degree, a translation removes the second term, which shortens the series.
            let shift = field.div(&monic.coefficients()[degree - 1], &field.integer(-(degree as i64)));
            let monic = shift.map_or_else(|| monic.clone(), |shift| monic.translate(&shift, field));
            (Poly::zero(), monic, !field.is_square(&f.coefficients()[degree]))
        } else if curve.has_odd_degree() {
            // With c the leading coefficient: x ↦ x/c and y ↦ y/c^g.
            let c = &f.coefficients()[2 * genus + 1];
            let rescale = |a: &Poly, weight: usize| -> Poly {
                let term = |(i, a): (usize, &FqElement)| match weight.checked_sub(i) {
                    Some(exponent) => field.mul(a, &field.pow_u64(c, exponent as u64)),
                    None => field.one(),
                };
                a.coefficients().iter().enumerate().map(term).collect()
            };
            (rescale(h, *genus), rescale(f, 2 * genus), false)
        } else {
            // Scale y; then adding c·h² to f is an isomorphism if c has trace 0, and the twist if not.
            let scale = field.inv(&h.coefficients()[genus + 1]).expect("a leading coefficient is nonzero");
            let (h, f) = (h.scale(&scale, field), f.scale(&field.mul(&scale, &scale), field));
            let c = f.coefficient(2 * genus + 2, field);
            let f = f.add(&h.mul(&h, field).scale(&c, field), field);
            (h, f, field.trace(&c) == 1)
        };
        Self { curve: HyperellipticCurve::minimal(field, h, f), twisted }
    }

    /// A model of odd degree if there is a rational Weierstrass point, and of even degree otherwise.
    pub fn cheapest(curve: &HyperellipticCurve) -> Self {
        let HyperellipticCurve { field, h, f, genus, .. } = curve;
        let branch = if field.p() == 2 { h } else { f };
        let search = !curve.has_odd_degree() && field.degree() * branch.coefficients().len() <= MAX_SEARCH;
        let Some(root) = search.then(|| branch.roots(field).into_iter().next()).flatten() else {
            return Self::new(curve);
        };
        // x ↦ root + 1/x and y ↦ y/x^(g+1).
        let invert = |a: &Poly, degree: usize| a.translate(&root, field).reverse(degree, field);
        Self::new(&HyperellipticCurve::minimal(field, invert(h, genus + 1), invert(f, 2 * genus + 2)))
    }

    /// The plan of a method on this model, made to end in the L-polynomial of the original curve.
    pub(super) fn plan<'a>(
        &'a self,
        method: impl FnOnce(GivenCurve<'a>) -> Result<RoutePlan<'a>, Error>,
    ) -> Result<RoutePlan<'a>, Error> {
        let HyperellipticCurve { field, h, f, .. } = &self.curve;
        Ok(method(GivenCurve { field, h, f })?.map(|l_polynomial| twist_if(self.twisted, l_polynomial)))
    }
}
