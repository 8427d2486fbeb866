//! Monic hyperelliptic curves Y² = Q(x), in every characteristic: the paper's Theorems 5 and 6.
//!
//! The cohomology has the [`basis`] xⁱ·Y^k dx for i < N − 1, where N = deg Q and k is odd. For odd p, Q = f. For p = 2, Q = h² + 4f and
//! Y = 2y + h. For even N the two points at infinity are rational, and add the eigenvalue q.

mod base;
mod basis;
mod bounds;
pub(crate) mod cartier;
mod connection;
mod count;
#[cfg(feature = "std")]
pub(crate) mod curve;
mod factors;
#[cfg(feature = "std")]
pub(crate) mod family;
#[cfg(feature = "std")]
mod given;
#[cfg(feature = "std")]
pub(crate) mod matrix;
#[cfg(feature = "std")]
mod ordinary;
mod pencil;
mod plan;
mod poles;
#[cfg(feature = "std")]
mod run;
mod translation;
mod transport;

pub(crate) use count::{Count, Length};
#[cfg(feature = "std")]
pub(super) use curve::recognize;
pub(crate) use pencil::{CurveCoefficients, Lift, Pencil};
#[cfg(feature = "std")]
use plan::Strategy;
pub(crate) use plan::{CountPlan, Goal};
pub(crate) use translation::centred_top;
