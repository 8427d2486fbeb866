//! What can be wrong with the public arguments of a call.

use core::fmt;

use crate::kernel::solver::Malformed;

/// Why a call could not start. It never depends on a secret.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The workspace is too short.
    Workspace {
        /// The length that it needs, in 64-bit words.
        needed: usize,
    },
    /// The modulus is not monic of degree n with coefficients below p, or it is reducible modulo p.
    Modulus,
    /// This processor cannot run the back end.
    Backend,
    /// A polynomial has the wrong number of coefficients.
    Length,
    /// The precision is too low for the result.
    Precision,
    /// The problem is larger than the kernel's counters or products can hold.
    TooLarge,
    /// p is not a prime below 2^16.
    Characteristic,
    /// The genus is 0, or p = 2 and the field has no more elements than the genus.
    Genus,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Workspace { needed } => write!(f, "the workspace is too short: it needs {needed} words"),
            Self::Modulus => f.write_str("the modulus is not a monic irreducible polynomial of degree n over F_p"),
            Self::Backend => f.write_str("this processor cannot run the back end"),
            Self::Length => f.write_str("a polynomial has the wrong number of coefficients"),
            Self::Precision => f.write_str("the ring has too few digits to fix the integer polynomial"),
            Self::TooLarge => f.write_str("the problem is too large for the kernel"),
            Self::Characteristic => f.write_str("p is not a prime below 65536"),
            Self::Genus => f.write_str("the genus must be positive, and for p = 2 below the size of the field"),
        }
    }
}

impl core::error::Error for Error {}

impl From<Malformed> for Error {
    fn from(_: Malformed) -> Self {
        Self::TooLarge
    }
}
