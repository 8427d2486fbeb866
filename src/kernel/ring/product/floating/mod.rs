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
