//! C_{a,b} curves, in every characteristic.

mod curve;
mod pencil;
mod poles;
mod system;

pub(crate) use curve::Curve;
