//! The paper's Theorem 2: a first-order matrix equation, solved term by term. Nothing here knows of curves.
//!
//! The types here hold sizes and counters. Their memory is passed to each call, so a caller can keep it anywhere.

pub(crate) mod circuit;
mod evaluation;
mod fork;
mod lane;
#[cfg(feature = "std")]
mod multipoint;
mod network;
mod quotient;
mod series;
mod summation;
mod weights;

pub(crate) use evaluation::{Evaluation, MAX_BATCH};
#[cfg(feature = "std")]
pub(crate) use fork::Job;
pub(crate) use fork::{Fork, Serial, Task, tasks};
#[cfg(feature = "std")]
pub(crate) use multipoint::Multipoint;
pub(crate) use network::{Malformed, Network, NetworkSize};
pub(crate) use quotient::Quotient;
pub(crate) use series::{Dimensions, Layout, Side, Solver};
pub(crate) use summation::{Parts, Summation};
pub(crate) use weights::Weights;
