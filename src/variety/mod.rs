//! One folder for each kind of variety: its pencil, its base Frobenius and its bounds.

#[cfg(feature = "std")]
pub(crate) mod artin_schreier;
#[cfg(feature = "std")]
mod boyarsky;
#[cfg(feature = "std")]
pub(crate) mod cab;
pub(crate) mod hyperelliptic;
#[cfg(feature = "std")]
pub(crate) mod hypersurface;
#[cfg(feature = "std")]
pub(crate) mod kloosterman;
