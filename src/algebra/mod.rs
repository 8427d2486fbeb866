//! The mathematics that belongs to no kind of variety: F_q, Z_q, polynomials, linear algebra and Weil polynomials.
//!
//! A ring does the arithmetic on its elements, which do not know it: [`Fq`] on [`FqElement`], and [`zq::Zq`] on
//! [`zq::Number`]. Nothing here runs in constant time.

pub(crate) mod bivariate;
pub(crate) mod cyclotomic;
pub(crate) mod determinant;
pub(crate) mod echelon;
mod embedding;
mod euclid;
mod extension;
mod factor;
mod fq;
pub(crate) mod inline_field;
pub(crate) mod linear;
pub(crate) mod local_ring;
pub(crate) mod logarithms;
mod moduli;
mod multi;
mod newton;
mod packed;
mod poly;
mod prime;
mod quotient;
pub(crate) mod ramified;
mod roots;
mod span;
mod square;
mod subfield;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod weil;
pub(crate) mod word_residues;
pub(crate) mod zq;

use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

pub(crate) use embedding::{Embedding, light_model, sparse_model};
pub(crate) use extension::Adjunction;
pub(crate) use fq::{Fq, FqElement, residues};
pub(crate) use multi::MultiPoly;
pub(crate) use poly::Poly;
pub use prime::is_prime;
pub(crate) use prime::{Fp, balanced};
pub(crate) use span::VectorSpan;
pub(crate) use subfield::Subfield;

/// The generator for Las Vegas algorithms. Its seed is fixed, so that every run does the same work.
pub(crate) fn seeded_rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(0)
}
