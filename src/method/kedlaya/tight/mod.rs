//! Both phases of the reduction in floating point, for a small p and a small degree n of the field.
//!
//! A step is a few hundred products of words, and the kernel's ring would spend more on calling them than on computing
//! them. So here Z_q is simply n copies of Z_p, a product by a constant is an n × n matrix of integers, and a whole step is
//! one product of matrices of doubles. Every number in it is an integer below 2^53, so it is exact.
//!
//! A number of Z_p is a few *words* of a radix b = p^j, each between −b and b. A *line* holds one such number for every
//! form, with the forms side by side in the lanes of vectors:
//!
//! ```text
//! word 0 of form 0, 1, …, d − 2, padding │ word 1 of form 0, 1, …, d − 2, padding │ …
//! ```

mod across_rows;
mod along_rows;
mod layout;
mod lines;

pub(super) use across_rows::TightAcrossRows;
pub(super) use along_rows::TightAlongRows;
pub(super) use layout::{Layout, lanes_per_vector};

/// The most steps whose divisors are prepared together.
const MAX_RUN: usize = 512;
