//! The p-adic kernel: no `std`, no allocation, and no branch or address that depends on a secret.
//!
//! Each part uses only those above it.
//!
//! | Part | Job |
//! | --- | --- |
//! | [`integer`] | Arithmetic on public machine integers |
//! | [`memory`] | The caller's memory, and how much of it a routine needs |
//! | [`fork`] | Sharing tasks among workers |
//! | [`backend`] | The instruction sets |
//! | [`ring`] | Z_q/p^ε: its elements, sums and products, and the automorphism σ |
//! | [`matrix`] | Matrices over that ring and over its ramified extensions |
//! | [`solver`] | A linear differential equation, solved term by term, and the value of its solution |
//! | [`cartier`] | The matrix of the Cartier operator on a hyperelliptic curve, by three short recurrences |
//! | [`norm`] | From a matrix of Frobenius to an integer polynomial |
//!
//! # Conventions
//!
//! The kernel owns no memory. Elements, matrices and tables are *views*: types that borrow words and know their shape.
//! A view is made by carving it off a [`Memory`], and costs nothing at run time. Each routine states its preconditions
//! as debug assertions. They guard against mistakes in this crate, not against input: a front checks its arguments and
//! the length of its workspace once, and then no call can fail.
//!
//! Sizes, indices, exponents and integer weights are public. Elements are secret, unless a comment says that all is
//! public or a name ends in `_vartime`.

pub(crate) mod backend;
pub(crate) mod cartier;
pub(crate) mod fork;
pub(crate) mod integer;
pub(crate) mod matrix;
pub(crate) mod memory;
pub(crate) mod norm;
pub(crate) mod ring;
pub(crate) mod solver;
#[cfg(test)]
pub(crate) mod testing;

pub use backend::Backend;
pub(crate) use backend::Engine;
pub(crate) use fork::{Fork, Serial};
pub(crate) use matrix::{Dimensions, MatrixMut, MatrixRef};
pub(crate) use memory::{Memory, Need};
pub(crate) use ring::{
    Batch, Element, Elements, ElementsMut, FactorSize, Packing, Reduction, Ring, Shape, Substitution,
};
