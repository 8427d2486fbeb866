//! The routes to the L-polynomial of a plane curve whose singular points are resolved.

use super::irreducible::require_irreducible;
use super::oriented;
use super::resolution::resolve;
use super::singular::singular_fibres;
use crate::algebra::{Fq, MultiPoly};
use crate::error::Error;
use crate::method::direct::{ClosedPoints, DirectCount, Points};
use crate::method::route::{Method, Route, RoutePlan};
use crate::method::trace::TraceCount;
use crate::runtime::Context;
use crate::variety::model::{Descent, FieldPolynomial, Model};

/// The smooth projective model of an affine plane curve. It was checked when it was made.
pub(in crate::variety) struct PlaneCurve {
    equation: FieldPolynomial,
    genus: usize,
    /// What the model has that the affine curve has not.
    correction: Vec<ClosedPoints>,
}

impl PlaneCurve {
    /// Refuses an equation that is not one curve over the algebraic closure. It involves both of its variables.
    pub(in crate::variety) fn new(polynomial: &MultiPoly, field: &Fq) -> Result<Self, Error> {
        let polynomial = oriented(polynomial, field);
        let fibres = singular_fibres(&polynomial, field)?;
        require_irreducible(&polynomial, field)?;
        let resolution = resolve(&polynomial, &fibres, field)?;
        Ok(Self {
            equation: FieldPolynomial::new(field, polynomial),
            genus: resolution.genus,
            correction: resolution.correction,
        })
    }

    fn direct_count(&self) -> DirectCount<'_> {
        let FieldPolynomial { field, polynomial } = &self.equation;
        DirectCount {
            correction: &self.correction,
            ..DirectCount::curve(field, Points::Affine(polynomial), self.genus)
        }
    }
}

impl Model for PlaneCurve {
    fn dimension(&self) -> usize {
        1
    }

    fn genus(&self) -> Option<usize> {
        Some(self.genus)
    }

    fn routes(&self) -> Vec<Route<'_>> {
        let FieldPolynomial { field, polynomial } = &self.equation;
        let by_traces = move |context: &Context<'_>| match self.genus {
            0 => Ok(RoutePlan::closed_form(|| vec![1.into()])),
            genus => TraceCount::new(field, polynomial, genus, self.correction.clone()).plan(context),
        };
        vec![self.direct_count().route(|_| Ok(())), Route::new(Method::Trace, by_traces)]
    }

    fn to_count_directly(&self) -> Option<DirectCount<'_>> {
        Some(self.direct_count())
    }

    fn descend(&self) -> Option<Descent> {
        let (equation, degree) = self.equation.over_its_subfield()?;
        let model = Self::new(&equation.polynomial, &equation.field).ok()?;
        Some(Descent { model: Box::new(model), degree, twisted: false })
    }
}
