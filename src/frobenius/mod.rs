//! From the matrix of the p-th power Frobenius to the integer polynomial of the q-th power one.

mod norm;
mod weil;

pub(crate) use norm::Norm;
pub(crate) use weil::Weil;
