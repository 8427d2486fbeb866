//! Point counting on curves and hypersurfaces over F_{p^n} by Hubrechts' deformation algorithm.

#![cfg_attr(not(any(feature = "std", test)), no_std)]

mod padic;
mod solver;

#[cfg(feature = "std")]
mod algebra;
#[cfg(feature = "std")]
mod error;
#[cfg(feature = "std")]
mod heap;

mod variety;

#[cfg(feature = "std")]
mod driver;

pub use padic::Backend;

#[cfg(feature = "std")]
pub use error::{Error, ErrorKind};
