//! The kernel with its sizes fixed at compile time: no heap, no panic on input, constant time.
//!
//! - [`curves!`](crate::curves) turns (p, n, g) and a modulus into a type that computes L-polynomials, by the
//!   deformation or by the faster and smaller method of [`cartier`].
//! - [`padic_ring!`](crate::padic_ring) turns (p, n, ε) and a modulus into a type that names Z_q/p^ε. Its elements are
//!   [`Padic`]s, and a [`PadicRing`] multiplies them. It offers the paper's Theorem 2 as a [`PadicSolver`], and the
//!   Frobenius norm.
//! - [`Ring`] and [`Solver`] do the same on plain arrays of limbs, for a modulus that is given at run time.
//!
//! # Constant time
//!
//! p, n, g, ε, the modulus, the back end, all lengths and all exponents are public. Coefficients and elements are
//! secret: no branch, address or division depends on them. A fact about them comes back as a
//! [`Choice`](crypto_bigint::Choice) or a [`CtOption`](crypto_bigint::CtOption), and an [`Error`] depends on public
//! values only. This holds with debug assertions and overflow checks off.
//!
//! # Back ends
//!
//! On a 32-bit target without an operating system, and anywhere with the feature `limbs`, numbers are packed in 32-bit
//! limbs and multiplied by the schoolbook method, with no tables and no floating point. Every [`Backend`](crate::Backend)
//! that is available then runs that same code. Elsewhere products go through transforms, in vector instructions.
//! The results are the same, but the sizes of elements and workspaces differ.
//!
//! # Floating point
//!
//! A floating-point rounding mode other than to nearest is not supported: counts then fail their self-checks, and ring
//! products can be wrong.

mod arrays;
pub mod cartier;
mod curves;
mod error;
mod form;
mod frobenius;
mod norm;
mod padic;
mod polynomial;
mod ring;
mod solver;
mod workspace;

pub use arrays::{Element, Equation, Matrix, Ring, Solver, limbs};
pub use curves::{Counter, Curves, FiniteField, polynomial_limbs};
pub use error::Error;
pub use frobenius::Frobenius;
pub use padic::{Padic, PadicEquation, PadicMatrix, PadicParams, PadicRing, PadicSolver, padic_words};
pub use polynomial::LPolynomial;
pub use solver::working_digits;
pub use workspace::Workspace;
