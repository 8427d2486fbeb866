//! Exact arithmetic over finite fields. Nothing here runs in constant time.

pub(crate) mod count;
mod embedding;
mod field;
pub(crate) mod linear;
mod logarithms;
mod moduli;
mod multi;
mod packed;
mod poly;
mod prime;
mod quotient;
mod roots;
mod square;
mod subfield;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod zq;

use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

pub(crate) use embedding::{Embedding, sparse_model};
pub(crate) use field::{Element, Field, residues};
pub(crate) use multi::MultiPoly;
pub(crate) use poly::Poly;
pub(crate) use subfield::Subfield;

/// The generator for Las Vegas algorithms. Its seed is fixed, so that every run does the same work.
pub(crate) fn seeded_rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(0)
}
