//! Point counting on curves and hypersurfaces over F_{p^n} by Hubrechts' deformation algorithm.

#![cfg_attr(not(any(feature = "std", test)), no_std)]

mod frobenius;
mod matrix;
mod padic;
mod solver;

#[cfg(feature = "std")]
mod algebra;
#[cfg(feature = "std")]
mod error;
#[cfg(feature = "std")]
mod heap;

mod variety;

pub mod fixed;

#[cfg(feature = "std")]
mod driver;

pub use padic::Backend;
pub use {crypto_bigint, rand_core};

#[cfg(feature = "std")]
pub use error::{Error, ErrorKind};

#[cfg(feature = "std")]
pub use driver::{
    Family, Field, Kind, Kloosterman, Method, Options, Plan, Progress, SavedState, Variety, Zeta, kloosterman, plan,
    zeta,
};
#[cfg(feature = "std")]
pub use num_bigint::{BigInt, BigUint};

/// What the command line and the fuzz targets need beyond the API. It may change in any release.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internal {
    pub use crate::driver::in_words;
    pub use crate::driver::records::{Entries, Entry, FieldText, Record};
}
