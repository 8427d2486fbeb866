//! Products in floating point.
//!
//! A number is cut into *pieces* of a few digits, which leaves a double enough room for a dot product and for the
//! rounding errors of a complex transform. That takes a third of the operations of a transform modulo a prime.
//! docs/algorithm.md proves that the rounded results are exact.
//!
//! ```text
//! words ──pieces──▶ real polynomials ──fourier──▶ values ──dot──▶ values ──fourier──▶ integers ──fold, pieces──▶ words
//! ```
//!
//! A small factor is a single piece. Any other is cut like the operands, and the pieces multiply as digits do.

mod batch;
mod branches;
mod constants;
mod dot;
mod fold;
mod fourier;
mod pieces;
mod sizes;

pub(crate) use sizes::Floating;

/// Row `index` of a buffer whose rows have `words` words each.
#[inline(always)]
fn row(buffer: &[u64], words: usize, index: usize) -> &[u64] {
    &buffer[index * words..][..words]
}

#[inline(always)]
fn row_mut(buffer: &mut [u64], words: usize, index: usize) -> &mut [u64] {
    &mut buffer[index * words..][..words]
}
