//! A *lane* is what one run of a network works on: one row or column of a matrix, or over Z_p all of them.
//!
//! Call a row or a column a *line*. An element of Z_p fills only one slot of a vector, so over Z_p the lines share a
//! single lane, and line i has slot i of each of its values. In an extension each line has a lane of its own.

use crate::kernel::ring::{Element, ElementsMut, Ring, Shape};

/// The number of lanes for some lines, and the shape of a lane's values.
pub(super) const fn lane_sizes(shape: &Shape, lines: usize) -> (usize, Shape) {
    if shape.degree == 1 { (1, shape.scalars(lines)) } else { (lines, *shape) }
}

/// The lanes of the rows or of the columns of a matrix. It moves entries between the matrix and a lane's values.
///
/// A lane is named by its first line, and the methods count lines from there.
pub(super) struct LaneSet<'a> {
    /// The ring of the entries.
    entries: &'a Ring<'a>,
    /// The ring of a lane's values.
    pub(super) ring: Ring<'a>,
    /// The number of lanes.
    pub(super) count: usize,
    /// The lines in each.
    lines: usize,
}

impl<'a> LaneSet<'a> {
    pub(super) fn new(entries: &'a Ring<'a>, lines: usize) -> Self {
        let count = lane_sizes(&entries.shape, lines).0;
        let ring = if count == lines { *entries } else { entries.scalars(lines) };
        Self { entries, ring, count, lines: lines / count }
    }

    /// Makes a value of the lane from one entry of each of its lines.
    pub(super) fn gather<'e>(&self, value: &mut Element, entry: impl Fn(usize) -> &'e Element) {
        if self.lines == 1 {
            return value.copy_from(entry(0));
        }
        value.clear();
        for line in 0..self.lines {
            value.set_coefficient(&self.ring.shape, line, entry(line).coefficient(&self.entries.shape, 0));
        }
    }

    /// Like [`gather`](Self::gather) into `spare`, but without a copy where the lane is one line.
    pub(super) fn read<'v, 'e: 'v>(&self, spare: &'v mut Element, entry: impl Fn(usize) -> &'e Element) -> &'v Element {
        if self.lines == 1 {
            return entry(0);
        }
        self.gather(spare, entry);
        spare
    }

    /// The inverse of [`gather`](Self::gather). `lines` has the lane's lines one after another, and `port` is the place
    /// in each that is written.
    pub(super) fn scatter(&self, value: &Element, lines: &mut ElementsMut<'_>, port: usize) {
        if self.lines == 1 {
            return lines[port].copy_from(value);
        }
        let ports = lines.len() / self.lines;
        for line in 0..self.lines {
            let entry = &mut lines[line * ports + port];
            entry.set_coefficient(&self.entries.shape, 0, value.coefficient(&self.ring.shape, line));
        }
    }
}
