//! The table that joins each shape of polynomial to its module under `variety`.

use num_bigint::BigInt;

use super::model::{self, Shape};
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, Poll};
use crate::runtime::{Context, Cost};
use crate::variety::{artin_schreier, cab, hypersurface};

/// What a kind of variety gives the driver. The last two get a field with a sparse modulus.
pub(super) struct Engine {
    /// Refuses a singular variety, or one whose L-polynomial has another degree than its shape implies.
    /// A direct count and a plan rely on this; the deformation makes its own check.
    pub(super) check: fn(&Fq, &MultiPoly, Poll) -> Result<(), Error>,
    pub(super) cost: fn(&Fq, &MultiPoly, &Context) -> Result<Cost, Error>,
    pub(super) l_polynomial: fn(&Fq, &MultiPoly, &Context) -> Result<Vec<BigInt>, Error>,
}

pub(super) fn engine(shape: Shape) -> Engine {
    match shape {
        Shape::Cab { .. } => Engine {
            check: |field, curve, _| cab::check(field, curve),
            cost: |field, curve, context| match cover(field, curve) {
                Some(f) => artin_schreier::cost(field, &f, context),
                None => cab::cost(field, curve, context),
            },
            l_polynomial: |field, curve, context| match cover(field, curve) {
                Some(f) => artin_schreier::l_polynomial(field, &f, context),
                None => cab::l_polynomial(field, curve, context),
            },
        },
        Shape::Projective | Shape::Closure => {
            Engine { check: hypersurface::check, cost: hypersurface::cost, l_polynomial: hypersurface::l_polynomial }
        }
        Shape::ArtinSchreier => Engine {
            check: |field, f, _| artin_schreier::check(field, f),
            cost: artin_schreier::cost,
            l_polynomial: artin_schreier::l_polynomial,
        },
    }
}

/// The f of a C_{a,b} curve y^p − y = f(x). Its exponential sums give the same L-polynomial for far less.
fn cover(field: &Fq, curve: &MultiPoly) -> Option<MultiPoly> {
    (0..2).find_map(|y| model::artin_schreier(curve, y, field))
}
