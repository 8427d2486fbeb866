//! Counts by the [Cartier operator](crate::kernel::cartier), in every characteristic. docs/cartier.md has the method.

mod count;
mod model;
mod plan;
#[cfg(feature = "std")]
pub(crate) mod run;
mod smooth;

pub(crate) use count::Count;
pub(crate) use model::Model;
pub(crate) use plan::Plan;
pub(crate) use smooth::{is_smooth, smoothness_need};
