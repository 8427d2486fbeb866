//! The sizes of a [`Solver`](super::Solver), and the layout of its memory.
//!
//! ```text
//! kept      the current term │ left windows │ right windows │ left constants │ right constants
//!           └──────────── the state: all that changes ─────┘
//! scratch   L·K, unless it is read from the windows │ the divisor of the step │ a share for each worker
//! ```
//!
//! The left side has a window for each lane of columns, and the right side one for each lane of rows. The constants of a
//! side are the tables of its network, and its coefficients as factors. The state is saved as it is, so its layout is a
//! stored format.

use super::lane::lane_sizes;
use super::network::NetworkSize;
use crate::kernel::integer::max;
use crate::kernel::matrix::Dimensions;
use crate::kernel::memory::Need;
use crate::kernel::ring::{FactorSize, Shape};

/// A series has fewer terms than this. Then an index fits in the `usize` of any target, and is below the radix.
pub(crate) const MAX_TERMS: usize = 1 << 31;

/// The sizes of one side of the equation: of a·L, or of b·R.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub(crate) network: NetworkSize,
    /// The length of its table of coefficients.
    pub(crate) coefficients: usize,
    /// How large they are.
    pub(crate) size: FactorSize,
    /// The integer that multiplies it, a or b.
    pub(crate) weight: i64,
}

/// The public part of the equation d·K' = a·L·K + b·K·R, and all that decides the memory of its solver.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    /// Those of K.
    pub(crate) dimensions: Dimensions,
    pub(crate) left: Side,
    pub(crate) right: Side,
    /// d.
    pub(crate) denominator: u64,
    /// How many lanes may run at the same time. It changes only the scratch space.
    pub(crate) workers: usize,
}

impl Side {
    /// The windows of all its lanes, if it is applied to `lines` rows or columns.
    const fn windows_need(&self, shape: &Shape, lines: usize) -> Need {
        let (lanes, shape) = lane_sizes(shape, lines);
        shape.elements(self.network.remembered).times(lanes)
    }

    /// The tables of its network, and its factors.
    pub(super) const fn constant_parts(&self, shape: &Shape) -> [Need; 2] {
        [self.network.table_need(), shape.factors(self.size, self.coefficients)]
    }
}

impl Layout {
    /// The most terms in one of its dot products.
    pub(crate) const fn dot_terms(&self) -> usize {
        max(self.left.network.dot_terms, self.right.network.dot_terms)
    }

    /// Whether the solver can count to term number `terms` and step on from it, which divides by d·(terms + 1).
    pub(crate) const fn can_reach(&self, terms: usize) -> bool {
        terms < MAX_TERMS && self.denominator.checked_mul(terms as u64 + 1).is_some()
    }

    /// Whether L·K is read from the left windows, and so needs no matrix of its own. Over Z_p the columns share a lane, and
    /// would have to be taken apart first.
    pub(super) const fn reads_left_windows(&self, shape: &Shape) -> bool {
        self.left.network.has_lagging_outputs && shape.degree > 1 && self.left.weight.unsigned_abs() < 1 << 31
    }

    /// The memory for L·K.
    pub(super) const fn left_product_need(&self, shape: &Shape) -> Need {
        if self.reads_left_windows(shape) { Need::NOTHING } else { shape.matrix(self.dimensions) }
    }

    /// The state: the current term, the left windows and the right windows.
    pub(super) const fn state_parts(&self, shape: &Shape) -> [Need; 3] {
        [
            shape.matrix(self.dimensions),
            self.left.windows_need(shape, self.dimensions.columns),
            self.right.windows_need(shape, self.dimensions.rows),
        ]
    }

    /// What is kept: the state, the left constants and the right constants.
    pub(super) const fn parts(&self, shape: &Shape) -> [Need; 3] {
        [
            Need::all(&self.state_parts(shape)),
            Need::all(&self.left.constant_parts(shape)),
            Need::all(&self.right.constant_parts(shape)),
        ]
    }

    /// The memory that a solver keeps.
    pub(crate) const fn need(&self, shape: &Shape) -> Need {
        Need::all(&self.parts(shape))
    }

    /// The scratch space of [`Solver::step`](super::Solver::step). It includes [`Shape::basic_need`], which is all that
    /// [`Solver::new`](super::Solver::new) takes.
    pub(crate) const fn scratch_need(&self, shape: &Shape) -> Need {
        self.observed_scratch_need(shape, Need::NOTHING)
    }

    /// That of a step with an observer, which needs `observer` of it.
    pub(super) const fn observed_scratch_need(&self, shape: &Shape, observer: Need) -> Need {
        let Dimensions { rows, columns, .. } = self.dimensions;
        let (column_shape, row_shape) = (&lane_sizes(shape, columns).1, &lane_sizes(shape, rows).1);
        let column = self.left.network.scratch_need(column_shape, self.left.size);
        // Writing the next term takes two values of a lane of rows, and a sum.
        let next_term = row_shape.elements(2).and(row_shape.sum_need());
        let row = self.right.network.scratch_need_with(row_shape, self.right.size, next_term);
        let worker = column.or(row).or(observer);
        Need::all(&[self.left_product_need(shape), shape.divisor_need(), worker.times(self.workers)])
    }
}
