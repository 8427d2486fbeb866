//! The table that joins each shape of polynomial to its module under `variety`.

use num_bigint::BigInt;

use super::model::Shape;
use crate::algebra::{Field, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::heap::{Context, Cost};
use crate::variety::cab;
use crate::variety::hypersurface;

/// What a kind of variety gives the driver. The last two get a field with a sparse modulus.
pub(super) struct Engine {
    /// Refuses a singular variety, or one whose L-polynomial has another degree than its shape implies.
    /// A direct count relies on this; the deformation does not call it.
    pub(super) check: fn(&Field, &MultiPoly) -> Result<(), Error>,
    pub(super) cost: fn(&Field, &MultiPoly, &Context) -> Result<Cost, Error>,
    pub(super) l_polynomial: fn(&Field, &MultiPoly, &Context) -> Result<Vec<BigInt>, Error>,
}

pub(super) fn engine(shape: Shape) -> Result<Engine, Error> {
    let missing = |kind: &str| Err(Error::new(ErrorKind::Unsupported, format!("{kind} are not built in")));
    match shape {
        Shape::Cab { .. } => Ok(Engine { check: cab::check, cost: cab::cost, l_polynomial: cab::l_polynomial }),

        Shape::Projective | Shape::Closure => Ok(Engine {
            check: hypersurface::check,
            cost: hypersurface::cost,
            l_polynomial: hypersurface::l_polynomial,
        }),

        Shape::ArtinSchreier => missing("Artin-Schreier hypersurfaces"),
    }
}
