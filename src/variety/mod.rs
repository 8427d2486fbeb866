//! One folder for each kind of variety: its pencil, its base Frobenius and its bounds.

#[cfg(feature = "std")]
pub(crate) mod artin_schreier;
#[cfg(feature = "std")]
mod boyarsky;
#[cfg(feature = "std")]
pub(crate) mod cab;
#[cfg(feature = "std")]
mod cyclotomic;
#[cfg(feature = "std")]
mod determinant;
pub(crate) mod hyperelliptic;
#[cfg(feature = "std")]
pub(crate) mod hypersurface;
#[cfg(feature = "std")]
pub(crate) mod kloosterman;
#[cfg(feature = "std")]
mod local_ring;
