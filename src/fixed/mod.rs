//! The kernel with its sizes fixed at compile time: no heap, no panic on input, constant time.
//!
//! - [`curves!`](crate::curves) turns (p, n, g) and a modulus into a type that computes L-polynomials.
//! - [`Ring`] is Z_q/p^ε for (p, n, ε). It offers the paper's Theorem 2 as a [`Solver`], and the Frobenius norm.
//!
//! # Constant time
//!
//! p, n, g, ε, the modulus, the back end, all lengths and all exponents are public. Coefficients and elements are
//! secret: no branch, address or division depends on them. A fact about them comes back as a
//! [`Choice`](crypto_bigint::Choice) or a [`CtOption`](crypto_bigint::CtOption), and an [`Error`] depends on public
//! values only. This holds with debug assertions and overflow checks off.

mod curves;
mod error;
mod frobenius;
mod norm;
mod ring;
mod solver;
mod workspace;

pub use curves::{Counter, Curves, FiniteField, polynomial_limbs};
pub use error::Error;
pub use frobenius::Frobenius;
pub use norm::LPolynomial;
pub use ring::{Element, Matrix, Ring, limbs};
pub use solver::{Equation, Solver, working_digits};
pub use workspace::Workspace;
