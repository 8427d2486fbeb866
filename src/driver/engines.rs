//! The table that joins each shape of polynomial to its module under `variety`.

use num_bigint::BigInt;

use super::model::Shape;
use crate::algebra::{Field, MultiPoly};
use crate::error::Error;
use crate::heap::{Context, Cost};
use crate::variety::{artin_schreier, cab, hypersurface};

/// What a kind of variety gives the driver. The last two get a field with a sparse modulus.
pub(super) struct Engine {
    /// Refuses a singular variety, or one whose L-polynomial has another degree than its shape implies.
    /// A direct count relies on this; the deformation does not call it.
    pub(super) check: fn(&Field, &MultiPoly) -> Result<(), Error>,
    pub(super) cost: fn(&Field, &MultiPoly, &Context) -> Result<Cost, Error>,
    pub(super) l_polynomial: fn(&Field, &MultiPoly, &Context) -> Result<Vec<BigInt>, Error>,
}

pub(super) fn engine(shape: Shape) -> Engine {
    match shape {
        Shape::Cab { .. } => Engine { check: cab::check, cost: cab::cost, l_polynomial: cab::l_polynomial },
        Shape::Projective | Shape::Closure => {
            Engine { check: hypersurface::check, cost: hypersurface::cost, l_polynomial: hypersurface::l_polynomial }
        }
        Shape::ArtinSchreier => Engine {
            check: artin_schreier::check,
            cost: artin_schreier::cost,
            l_polynomial: artin_schreier::l_polynomial,
        },
    }
}
