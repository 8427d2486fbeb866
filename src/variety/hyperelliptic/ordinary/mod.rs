//! The unit root of an ordinary elliptic curve: the eigenvalue of the q-th power Frobenius that is a p-adic unit.
//!
//! It is the norm of one number of Z_q, which solves an equation in that number and its conjugate under σ. The equation
//! comes from the matrix of a [family](super::family), or for p = 2 from the canonical lift of the curve.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`contraction`] | Linear equations in x and σ⁻¹(x) |
//! | [`graeffe`] | For p = 2, the modulus whose roots are Teichmüller lifts |
//! | [`tower`] | Z_q with such a modulus, at precisions that double |
//! | [`eigenvalue`](mod@eigenvalue), [`canonical`] | The two equations |
//! | [`logarithm`] | The norm of their solution |

mod canonical;
mod contraction;
mod eigenvalue;
mod graeffe;
mod logarithm;
mod tower;

pub(super) use canonical::CanonicalLift;
pub(super) use eigenvalue::eigenvalue;
pub(super) use logarithm::Logarithm;
pub(super) use tower::{Floor, Tower, tower_need, tower_shape};
