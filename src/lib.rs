//! Point counting on curves and hypersurfaces over F_{p^n}.
//!
//! For large n it uses Hubrechts' deformation algorithm or the Cartier operator: the time is cubic in n, and the memory only
//! quadratic. For small n or large p it turns to Kedlaya's method, baby and giant steps, or Harvey's trace formula.
//!
//! - [`fixed`] is the kernel, sized at compile time. It needs neither `std` nor a heap, and runs in constant time.
//! - With `std`, `zeta` takes any field and equation at run time, as text or as coefficients.
//!
//! ```
//! # #[cfg(feature = "std")] {
//! use hyperzeta::{BigInt, Field, Options, Variety};
//!
//! let field = Field::new(3, 50)?;
//! let curve = Variety::parse(&field, "y^2 = x^5 + t*x^2 + (t^7 + 1)*x + 2")?;
//! let zeta = hyperzeta::zeta(&curve, &Options::new())?;
//! assert_eq!(zeta.l_polynomial()[1], BigInt::from(411_651_220_508_i64));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `std` | The driver: parsing, every kind of variety, families, search, threads |
//! | `cli` (default) | The `hyperzeta` program, with `std` and `serde` |
//! | `serde` | Serialization of results |
//! | `arbitrary` | Inputs for fuzzers |
//! | `limbs` | The arithmetic of a microcontroller in [`fixed`], on any target |
//! | `zeroize` | Wiping of the workspaces in [`fixed`] |

#![cfg_attr(not(any(feature = "std", test)), no_std)]

mod kernel;

#[cfg(feature = "std")]
mod algebra;
#[cfg(feature = "std")]
mod error;
#[cfg(feature = "std")]
mod limits;
#[cfg(feature = "std")]
mod runtime;

mod method;
mod variety;

pub mod fixed;

#[cfg(feature = "std")]
mod text;

#[cfg(feature = "std")]
mod driver;

pub use kernel::Backend;
pub use {crypto_bigint, rand_core};

#[cfg(feature = "std")]
pub use error::{Error, ErrorKind};

#[cfg(feature = "std")]
pub use driver::{
    Basis, Check, Criteria, DivisorClass, Family, Field, FieldElement, Found, FrobeniusMatrix, Jacobian, Kind,
    Kloosterman, Method, Notation, Options, Plan, Progress, RationalVariety, SavedState, Search, Solutions, Variety,
    Zeta, frobenius_matrix, kloosterman, kloosterman_at, plan, point_counts, zeta,
};
#[cfg(feature = "std")]
pub use num_bigint::{BigInt, BigUint};

/// What the command line and the fuzz targets need beyond the API. It may change in any release.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internal {
    pub use crate::algebra::is_prime;
    pub use crate::driver::{Job, PreparedJob, in_words};
    pub use crate::error::{Message, Noticed, Setting, error_of, message_of};
    pub use crate::limits::TEXT_BYTES;
    pub use crate::text::{FieldSize, are_found_unaided, field_named_in, modulus_notice};
}
