//! The precision of a deformation of a hyperelliptic curve. docs/algorithm.md has the argument for each bound.

use crate::padic::integer::{ceil_log, floor_log};

/// What single curves and families share. `margin` adds digits to each bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub(super) p: u32,
    pub(super) dimension: usize,
    pub(super) margin: usize,
}

impl Bounds {
    /// s.
    pub(super) const fn scale(self) -> usize {
        floor_log(self.p, self.dimension) + if self.p == 2 { 2 } else { 0 } + self.margin
    }

    /// The order of the poles of F over p, M/p, for `digits` digits of F.
    pub(super) const fn order(self, digits: usize) -> usize {
        digits + floor_log(self.p, 2 * digits) + self.margin
    }

    /// The digits that a series of `terms` terms loses.
    pub(super) const fn lost(self, terms: usize) -> usize {
        2 * (ceil_log(self.p, terms) + floor_log(self.p, self.dimension))
            + if self.p == 2 { 7 } else { 2 }
            + self.margin
    }
}
