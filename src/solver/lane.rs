//! A lane: the row or column that one run of a circuit works on, or over Z_p all of them.

use crate::padic::arena::{item, item_mut};
use crate::padic::{Ring, Shape};

/// How `count` rows or columns are run: the number of lanes, and the shape of a lane's values.
/// Over Z_p they share one lane, side by side in its vectors.
pub(super) const fn lanes(shape: &Shape, count: usize) -> (usize, Shape) {
    if shape.degree == 1 { (1, shape.scalars(count)) } else { (count, *shape) }
}

/// Moves entries between a matrix and the values of a lane.
pub(super) struct Lane<'a> {
    entries: &'a Ring<'a>,
    pub(super) ring: Ring<'a>,
    /// The number of lanes.
    pub(super) count: usize,
    /// The rows or columns in each.
    group: usize,
}

impl<'a> Lane<'a> {
    pub(super) fn new(entries: &'a Ring<'a>, lines: usize) -> Self {
        let count = lanes(&entries.shape, lines).0;
        Self {
            entries,
            ring: if count == lines { *entries } else { entries.scalars(lines) },
            count,
            group: lines / count,
        }
    }

    pub(super) fn gather(&self, value: &mut [u64], matrix: &[u64], index: impl Fn(usize) -> usize) {
        let entry = |at: usize| item(matrix, self.entries.words(), index(at));
        if self.group == 1 {
            value.copy_from_slice(entry(0));
        } else {
            value.fill(0);
            (0..self.group).for_each(|at| self.ring.copy_slot(value, at, self.entries, entry(at), 0));
        }
    }

    /// Like [`gather`](Self::gather), but without a copy where the lane is one row or column.
    pub(super) fn read<'v>(
        &self,
        spare: &'v mut [u64],
        matrix: &'v [u64],
        index: impl Fn(usize) -> usize,
    ) -> &'v [u64] {
        if self.group == 1 {
            return item(matrix, self.entries.words(), index(0));
        }
        self.gather(spare, matrix, index);
        spare
    }

    pub(super) fn scatter(&self, value: &[u64], matrix: &mut [u64], index: impl Fn(usize) -> usize) {
        for at in 0..self.group {
            let entry = item_mut(matrix, self.entries.words(), index(at));
            if self.group == 1 {
                entry.copy_from_slice(value);
            } else {
                self.entries.copy_slot(entry, 0, &self.ring, value, at);
            }
        }
    }
}
