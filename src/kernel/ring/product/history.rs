//! Operands that keep their transforms from one batch to the next.
//!
//! A recurrence multiplies each of its terms again at each of the next few steps. With a history a term is transformed
//! only once. The ways of multiplying that transform nothing have an empty one.

use core::ops::Range;

use super::Way;
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{FactorSize, Shape};

/// The transforms of all operands of a batch. Every batch that is given it has as many operands, and factors of one size.
pub(crate) struct History<'a> {
    /// [`Shape::history_need`], as the batch before left it.
    pub(crate) transforms: &'a mut Memory,
    /// The operands that have changed since then. In the first batch, all that its terms name.
    pub(crate) changed: Range<usize>,
}

/// Where a way of multiplying puts the transforms of the operands. It may make several *passes*, one for each prime.
pub(super) struct Transforms<'a> {
    pub(super) words: &'a mut [u64],
    /// The distance between the transforms of two passes. It is 0 if none are kept, and all take the same memory.
    pub(super) pass_pitch: usize,
    /// The operands to transform.
    pub(super) changed: Range<usize>,
}

impl<'a> History<'a> {
    pub(super) fn in_passes(self, passes: usize) -> Transforms<'a> {
        let words: &mut [u64] = bytemuck::TransparentWrapper::peel_mut(self.transforms);
        Transforms { pass_pitch: words.len() / passes, words, changed: self.changed }
    }
}

impl Shape {
    /// The memory of a [`History`].
    pub(crate) const fn history_need(&self, size: FactorSize, operands: usize) -> Need {
        let (pitch, passes) = match self.way(size) {
            Way::Scalar | Way::Schoolbook => (0, 0),
            Way::Floating(floating) => (floating.kept_pitch(), 1),
            Way::Modular => (self.pitch(), self.primes(size)),
        };
        self.indexable(Need::words(pitch).times(operands)).times(passes)
    }
}
