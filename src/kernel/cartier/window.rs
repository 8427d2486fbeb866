//! The last terms of a series that is divided by a polynomial, and the two sums from which its next term follows.
//!
//! Let q = 1 + q₁·u + … + q_d·u^d, and let X = P/q(u^spacing). With i running from 1 to d, term k of X is P_k − S₁, and
//! the derivative of q brings in S₂:
//!
//! ```text
//! S₁ = Σ qᵢ·X_(k − i·spacing)        S₂ = Σ i·qᵢ·X_(k − i·spacing)
//! ```

use crate::kernel::ring::{Factors, FactorsMut, History};
use crate::kernel::{Batch, Elements, ElementsMut, FactorSize, Memory, Need, Ring, Shape};

/// Which of the qᵢ may be nonzero: those from `first` to `last`, which is d.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Taps {
    pub(crate) first: usize,
    pub(crate) last: usize,
}

impl Taps {
    pub(crate) const fn count(self) -> usize {
        self.last + 1 - self.first
    }

    /// Prepares each qᵢ as a factor, and after them each i·qᵢ. It takes one element more than the basic need.
    pub(super) fn write_factors(
        self,
        ring: &Ring<'_>,
        mut factors: FactorsMut<'_>,
        q: Elements<'_>,
        scratch: &mut Memory,
    ) {
        debug_assert_eq!(q.len(), self.count());
        let (multiple, scratch) = scratch.element(ring);
        for (index, coefficient) in q.iter().enumerate() {
            factors.set(ring, index, coefficient, scratch);
            ring.sum(scratch).add(coefficient, (self.first + index) as i64).finish(multiple);
            factors.set(ring, self.count() + index, multiple, scratch);
        }
    }
}

/// The sizes of a window. Its terms lie in a circle of slots, in which the newest takes the place of the oldest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub(super) taps: Taps,
    pub(super) spacing: usize,
    /// How many series run side by side. A slot has one term of each.
    pub(super) width: usize,
    pub(super) size: FactorSize,
}

/// The memory of a window: its slots, which start as zeros, and their transforms.
pub(super) struct WindowMemory<'a> {
    pub(super) terms: ElementsMut<'a>,
    pub(super) transforms: &'a mut Memory,
}

impl Window {
    const fn slots(&self) -> usize {
        self.taps.last.saturating_mul(self.spacing)
    }

    pub(super) const fn terms_need(&self, shape: &Shape) -> Need {
        shape.elements(self.slots()).times(self.width)
    }

    pub(super) const fn transforms_need(&self, shape: &Shape) -> Need {
        shape.history_need(self.size, self.slots().saturating_mul(self.width))
    }

    pub(super) const fn scratch_need(&self, shape: &Shape) -> Need {
        shape.batch_need(self.size, 0, 2 * self.width)
    }

    /// Writes S₁ and S₂ of each series in turn, for term `index`. The indices come in order. If `is_first`, the
    /// transforms are all made anew.
    pub(super) fn write_sums(
        &self,
        ring: &Ring<'_>,
        (index, is_first): (usize, bool),
        factors: Factors<'_>,
        memory: &mut WindowMemory<'_>,
        mut sums: ElementsMut<'_>,
        scratch: &mut Memory,
    ) {
        let (Self { taps, spacing, width, .. }, slots, terms) = (*self, self.slots(), memory.terms.view());
        let next = index % slots;
        let start_of = |age: usize| width * if next >= age { next - age } else { next + slots - age };
        let changed = if is_first { 0..slots * width } else { start_of(1)..start_of(1) + width };
        let batch = Batch {
            operands: slots * width,
            operand: &|at| terms.get(at),
            factors,
            results: 2 * width,
            terms: &|result, list| {
                for tap in 0..taps.count() {
                    list.push(start_of((taps.first + tap) * spacing) + result / 2, result % 2 * taps.count() + tap);
                }
            },
        };
        let mut products =
            ring.multiply_after(Some(History { transforms: memory.transforms, changed }), &batch, scratch);
        sums.iter_mut().enumerate().for_each(|(result, out)| products.write(result, out));
    }

    /// The place of term `index` of each series.
    pub(super) fn slot<'a>(&self, index: usize, memory: &'a mut WindowMemory<'_>) -> ElementsMut<'a> {
        memory.terms.reborrow().split_at(index % self.slots() * self.width).1.split_at(self.width).0
    }
}
