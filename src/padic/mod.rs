//! Arithmetic in Z/p^ε and its unramified extensions, in caller-supplied memory.

pub(crate) mod arena;
mod automorphism;
mod backend;
mod batch;
mod binary;
mod combination;
mod digits;
mod floating;
mod gamma;
pub(crate) mod integer;
mod power;
mod product;
mod radix;
mod ramified;
mod residue_inverse;
mod residues;
mod ring;
mod shape;
mod sum;
mod tables;
mod transform;

pub(crate) use automorphism::Substitution;
pub use backend::Backend;
pub(crate) use backend::Engine;
pub(crate) use batch::Batch;
pub(crate) use binary::mul_add_limbs;
pub(crate) use digits::select;
pub(crate) use gamma::digit_below;
pub(crate) use ramified::Ramified;
pub(crate) use ring::Ring;
pub(crate) use shape::{Reduction, Shape, Size};
