//! From a matrix of Frobenius to the answer, whichever method found that matrix.

mod norm;
mod retry;

pub(crate) use norm::{curve_polynomial, norm_cost, power_sums, ramified_power_sums, recover, with_integers};
pub(crate) use retry::with_margins;
