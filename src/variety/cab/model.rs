//! Which equations are those of C_{a,b} curves, and the routes to their L-polynomials.

use super::{CabCurve, smooth_curve};
use crate::error::Error;
use crate::method::deformation::require_small_characteristic;
use crate::method::direct::{ClosedPoints, DirectCount, Points};
use crate::method::route::{Method, Route};
use crate::runtime::Context;
use crate::variety::artin_schreier;
use crate::variety::cyclic::CyclicCover;
use crate::variety::model::{Candidate, Descent, FieldPolynomial, Model, Recognized, with_remedy_for_a_curve};

/// An affine C_{a,b} curve with its one point at infinity. Whether it is smooth is found when it is counted.
struct CabModel {
    equation: FieldPolynomial,
    genus: usize,
    /// The same curve, if it is y^m = f.
    cover: Option<CyclicCover>,
}

pub(crate) fn recognize(Candidate { field, polynomial, .. }: Candidate<'_>) -> Result<Option<Recognized>, Error> {
    Ok(CabCurve::recognize(field, polynomial).map(|curve| {
        let model = CabModel::new(FieldPolynomial::new(field, polynomial.clone()), curve.genus());
        Recognized { model: Box::new(model), subject: Some(1) }
    }))
}

impl CabModel {
    fn new(equation: FieldPolynomial, genus: usize) -> Self {
        Self { cover: CyclicCover::of(&equation.field, &equation.polynomial), equation, genus }
    }

    /// The smooth model has one point at infinity.
    fn direct_count(&self) -> DirectCount<'_> {
        let FieldPolynomial { field, polynomial } = &self.equation;
        DirectCount {
            correction: &[ClosedPoints { degree: 1, count: 1 }],
            ..DirectCount::curve(field, Points::Affine(polynomial), self.genus)
        }
    }
}

impl Model for CabModel {
    fn dimension(&self) -> usize {
        1
    }

    fn genus(&self) -> Option<usize> {
        Some(self.genus)
    }

    fn routes(&self) -> Vec<Route<'_>> {
        let field = &self.equation.field;
        let mut routes = match &self.cover {
            Some(cover) => cover.routes(),
            None => vec![self.direct_count().route(|context| self.require_smooth(context))],
        };
        routes.push(Route::new(Method::Deformation, |context| {
            require_small_characteristic(field)?;
            let FieldPolynomial { field, polynomial } = self.equation.with_sparse_modulus();
            // For a curve y^p − y = f(x), its exponential sums give the same L-polynomial for far less.
            match (0..2).find_map(|y| artin_schreier::right_side(&polynomial, y, &field)) {
                Some(f) => artin_schreier::plan(&field, &f, context),
                None => super::plan(&field, &polynomial, context),
            }
        }));
        routes
    }

    fn to_count_directly(&self) -> Option<DirectCount<'_>> {
        self.cover.as_ref().map_or(Some(self.direct_count()), Model::to_count_directly)
    }

    fn require_smooth(&self, _: &Context<'_>) -> Result<(), Error> {
        if self.cover.is_some() {
            Ok(())
        } else {
            smooth_curve(&self.equation.field, &self.equation.polynomial).map(drop)
        }
    }

    fn explain(&self, error: Error) -> Error {
        with_remedy_for_a_curve(error)
    }

    fn descend(&self) -> Option<Descent> {
        self.equation.descend(|equation| Self::new(equation, self.genus))
    }
}
