//! The paper's Theorem 2: a first-order matrix equation, solved term by term. Nothing here knows of curves.
//!
//! The equation is d·K' = a·L·K + b·K·R, for a power series K(Γ) of matrices, rational matrix functions L and R, and
//! integers d, a and b. Only a window of past terms is kept, which is why the memory is quadratic.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`circuit`] | How a caller describes L or R: as a linear circuit with delays |
//! | [`network`] | A circuit compiled to tables, and one step of it |
//! | [`lane`] | Which rows or columns of K one run of a network works on |
//! | [`series`] | The recurrence from one term of K to the next |
//! | [`weights`], [`evaluation`], [`summation`] | The value K(1), where the series does not converge |
//! | `multipoint` | The values of a polynomial K at many points |
//! | [`quotient`] | The circuit of the paper's own form of the equation |
//!
//! The types here hold sizes and counters. Their [`Memory`](super::Memory) is passed to each call, so a caller can keep
//! it anywhere, and each call carves the same views off it again.

pub(crate) mod circuit;
mod evaluation;
mod lane;
mod layout;
#[cfg(feature = "std")]
mod multipoint;
mod network;
mod quotient;
mod series;
mod summation;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod weights;

pub(crate) use evaluation::{Evaluation, MAX_BATCH};
pub(crate) use layout::{Layout, MAX_TERMS, Side};
#[cfg(feature = "std")]
pub(crate) use multipoint::{Multipoint, TermBlock};
pub(crate) use network::{Compiled, Malformed, NetworkSize, Window};
pub(crate) use quotient::Quotient;
pub(crate) use series::{Operator, Solver};
pub(crate) use summation::{Summation, SummationPlan, Value};
pub(crate) use weights::Weights;
