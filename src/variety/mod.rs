//! One folder for each kind of variety, with all its mathematics: its models, pencil, base Frobenius and bounds.
//!
//! A kind implements `Model`, and has a row in the table of `kinds`. Nothing else needs to know of it. `sphere` is the
//! smallest example.

#[cfg(feature = "std")]
mod artin_schreier;
#[cfg(feature = "std")]
mod boyarsky;
#[cfg(feature = "std")]
mod cab;
#[cfg(feature = "std")]
mod cyclic;
#[cfg(feature = "std")]
mod double_cover;
#[cfg(feature = "std")]
mod gamma;
pub(crate) mod hyperelliptic;
#[cfg(feature = "std")]
mod hypersurface;
#[cfg(feature = "std")]
pub(crate) mod kinds;
#[cfg(feature = "std")]
pub(crate) mod kloosterman;
#[cfg(feature = "std")]
pub(crate) mod model;
#[cfg(feature = "std")]
mod plane;
#[cfg(feature = "std")]
pub(crate) mod recognition;
#[cfg(all(test, feature = "std"))]
mod sphere;
