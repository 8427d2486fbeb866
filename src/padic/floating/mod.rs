//! Products by small factors, in floating point.
//!
//! A word is split in two halves of 24 bits, which leaves a double enough room for a dot product with small factors and
//! for the rounding errors of a complex transform. That takes a third of the operations of the transforms modulo
//! primes, and no conversion. docs/algorithm.md proves that the rounded results are exact.

mod batch;
mod branches;
mod constants;
mod fold;
mod fourier;
mod sizes;

pub(super) use sizes::{Floating, HAS_DOUBLES};
