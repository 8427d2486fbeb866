//! Hyperelliptic curves y² + h·y = f, in every model and every characteristic.

mod bsgs;
mod elliptic;
pub(crate) mod jacobian;
mod monic;
mod recognize;
#[cfg(test)]
mod tests;
mod verify;

use std::sync::OnceLock;

use num_bigint::BigInt;
use rand_core::Rng;

use self::monic::Monic;
pub(crate) use self::recognize::recognize;
use super::matrix::MatrixProblem;
use super::{cartier, run};
use crate::algebra::{Fq, Poly, Subfield};
use crate::error::{Error, ErrorKind};
use crate::method::deformation::require_small_characteristic;
use crate::method::direct::{DirectCount, Points};
use crate::method::kedlaya::Cover;
use crate::method::route::{Method, Route, RoutePlan};
use crate::runtime::Context;
use crate::variety::model::{Descent, Model};

/// The smooth projective curve of an equation y² + h·y = f.
///
/// It keeps a model with deg h ≤ g + 1 and deg f ≤ 2g + 2, which is smooth at infinity too. For odd p, h is zero.
#[derive(Clone, Debug)]
pub(crate) struct HyperellipticCurve {
    field: Fq,
    h: Poly,
    f: Poly,
    genus: usize,
    /// The model that is cheapest to deform, once it has been asked for.
    cheapest: OnceLock<Box<Monic>>,
}

impl HyperellipticCurve {
    /// Checks that the affine curve is smooth and geometrically irreducible.
    pub fn new(field: &Fq, h: Poly, f: Poly) -> Result<Self, Error> {
        let p = field.p();
        let refuse = |kind, message: &str| Err(Error::new(kind, message));
        if h.degree() <= Some(0) && f.degree() <= Some(0) {
            return refuse(ErrorKind::Unsupported, &format!("nothing is left of x modulo {p}, so this is not a curve"));
        }
        if p == 2 && h.is_zero() {
            let message = "in characteristic 2, y^2 = f is not a hyperelliptic curve: it needs a term h*y";
            return refuse(ErrorKind::Unsupported, message);
        }
        let square = |a: &Poly| a.mul(a, field);
        let curve = if p == 2 {
            // A singular point has h = 0 and h'·y = f', and there y² = f.
            let obstruction = square(&h.derivative(field)).mul(&f, field).add(&square(&f.derivative(field)), field);
            if h.gcd(&obstruction, field).degree() != Some(0) {
                return refuse(ErrorKind::Singular, "the curve is singular: h and h'^2*f + f'^2 have a common root");
            }
            Self::minimal(field, h, f)
        } else {
            let completed = f.add(&square(&h.scale(&field.integer((p / 2 + 1).into()), field)), field);
            if !completed.is_squarefree(field) {
                let name = if h.is_zero() { "f in y^2 = f" } else { "h^2 + 4*f in y^2 + h*y = f" };
                return refuse(ErrorKind::Singular, &format!("the curve is singular: {name} has a repeated root"));
            }
            Self::minimal(field, Poly::zero(), completed)
        };
        if curve.h.degree() <= Some(0) && curve.f.degree() <= Some(0) {
            let message = "the curve is reducible: it has two components over the algebraic closure";
            return refuse(ErrorKind::Unsupported, message);
        }
        Ok(curve)
    }

    /// Makes a smooth affine model smooth at infinity too, and finds its genus. For odd p, h is zero.
    fn minimal(field: &Fq, h: Poly, mut f: Poly) -> Self {
        let h_degree = h.degree().unwrap_or(0);
        // For p = 2, y ↦ y + c·x^k removes a leading term c²·x^(2k) of f if k > deg h.
        while let Some(degree) = f.degree().filter(|&degree| field.p() == 2 && degree % 2 == 0 && degree > 2 * h_degree)
        {
            let root = field.sqrt(&f.coefficients()[degree]).expect("all elements are squares in characteristic 2");
            let shift = Poly::monomial(root, degree / 2, field);
            f = f.add(&shift.mul(&shift.add(&h, field), field), field);
        }
        let genus = h_degree.max(f.degree().unwrap_or(0).div_ceil(2)).saturating_sub(1);
        Self { field: field.clone(), h, f, genus, cheapest: OnceLock::new() }
    }

    /// h and f.
    pub(crate) fn coefficients(&self) -> [Poly; 2] {
        [self.h.clone(), self.f.clone()]
    }

    /// The request for the matrix of Frobenius on this model, unless the genus is 0.
    pub(crate) fn matrix_problem(&self, digits: usize) -> Option<MatrixProblem<'_>> {
        (self.genus > 0).then_some(MatrixProblem { field: &self.field, h: &self.h, f: &self.f, digits })
    }

    /// Whether the model has a single, Weierstrass, point at infinity.
    fn has_odd_degree(&self) -> bool {
        self.h.degree() <= Some(self.genus) && self.f.degree() == Some(2 * self.genus + 1)
    }

    fn cheapest(&self) -> &Monic {
        self.cheapest.get_or_init(|| Box::new(Monic::cheapest(self)))
    }

    /// The plan of the deformation. In genus 1 the family of [`elliptic`] is faster wherever it applies.
    pub(crate) fn plan_deformation(&self, context: &Context) -> Result<RoutePlan<'_>, Error> {
        if self.genus == 0 {
            return Ok(RoutePlan::closed_form(|| vec![1.into()]));
        }
        require_small_characteristic(&self.field)?;
        elliptic::plan(self, context)?.map_or_else(|| self.cheapest().plan(|curve| run::route_plan(curve, context)), Ok)
    }

    fn plan_cartier(&self, context: &Context) -> Result<RoutePlan<'_>, Error> {
        if self.genus == 0 {
            return Ok(RoutePlan::closed_form(|| vec![1.into()]));
        }
        cartier::run::require_small_characteristic(&self.field)?;
        self.cheapest().plan(|curve| cartier::run::route_plan(curve, context))
    }

    fn plan_kedlaya(&self, context: &Context) -> Result<RoutePlan<'_>, Error> {
        if self.field.p() == 2 {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "Kedlaya's method needs an odd p for a hyperelliptic curve",
            ));
        }
        Cover { field: &self.field, exponent: 2, f: &self.f }.plan(context)
    }

    fn direct_count(&self) -> DirectCount<'_> {
        DirectCount::curve(&self.field, Points::Hyperelliptic { h: &self.h, f: &self.f, genus: self.genus }, self.genus)
    }

    /// The quadratic twist.
    fn twist(&self) -> Self {
        let (field, c) = (&self.field, self.field.quadratic_nonresidue());
        let f = match field.p() {
            2 => self.f.add(&self.h.mul(&self.h, field).scale(&c, field), field),
            _ => self.f.scale(&c, field),
        };
        Self::minimal(field, self.h.clone(), f)
    }
}

impl Model for HyperellipticCurve {
    fn dimension(&self) -> usize {
        1
    }

    fn genus(&self) -> Option<usize> {
        Some(self.genus)
    }

    /// The curve was checked when it was made, so the routes have nothing left to check.
    fn routes(&self) -> Vec<Route<'_>> {
        vec![
            Route::new(Method::Bsgs, |context| self.plan_bsgs(context)),
            self.direct_count().route(|_| Ok(())),
            Route::new(Method::Canonical, |context| elliptic::plan_canonical(self, context)),
            Route::new(Method::Kedlaya, |context| self.plan_kedlaya(context)),
            Route::new(Method::Cartier, |context| self.plan_cartier(context)),
            Route::new(Method::Deformation, |context| self.plan_deformation(context)),
        ]
    }

    fn to_count_directly(&self) -> Option<DirectCount<'_>> {
        Some(self.direct_count())
    }

    /// To the smallest field that holds the coefficients of a monic model.
    fn descend(&self) -> Option<Descent> {
        let Monic { curve, twisted } = (self.genus > 0).then(|| Monic::new(self))?;
        let coefficients = curve.f.coefficients().iter().chain(curve.h.coefficients());
        let (subfield, degree) = Subfield::proper(coefficients, &self.field)?;
        let (h, f) = (subfield.restrict_polynomial(&curve.h)?, subfield.restrict_polynomial(&curve.f)?);
        Some(Descent { model: Box::new(Self::minimal(subfield.field(), h, f)), degree, twisted })
    }

    fn verify(&self, l_polynomial: &[BigInt], rng: &mut dyn Rng) -> Result<(), Error> {
        self.verify_by_group_law(l_polynomial, rng)
    }
}
