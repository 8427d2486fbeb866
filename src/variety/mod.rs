//! One folder for each kind of variety: its pencil, its base Frobenius and its bounds.

#[cfg(feature = "std")]
pub(crate) mod cab;
pub(crate) mod hyperelliptic;
#[cfg(feature = "std")]
pub(crate) mod hypersurface;
