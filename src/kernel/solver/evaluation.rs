//! The value at 1 of a series that does not converge there, from an annihilator y of its tail.
//!
//! With K = ρ^M·F, the value K(1)/ρ(1)^M is Σ (1 − y₀ − … − yᵢ)·Fᵢ. So K itself is never formed. The first few
//! coefficients of K beyond its degree bound add up to a multiple of Σ (yᵢ + yᵢ₋₁ + …)·Fᵢ, and the sum of that over each
//! row must vanish. It does not if the order of a pole, the number of terms or the precision is too small.
//!
//! If ρ is a polynomial in Γ^e, the same holds for the series whose terms are the sums of e terms of F: its *blocks*.

use crypto_bigint::Choice;

use crate::kernel::fork::Fork;
use crate::kernel::integer::max;
use crate::kernel::matrix::{Dimensions, MatrixMut, MatrixRef};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Batch, Element, ElementsMut, FactorSize, FactorsMut, Ring, Shape};

/// The most blocks that are weighted at once. Each further one saves less of a reduction, and costs a stored matrix.
pub(crate) const MAX_BATCH: usize = 4;

/// Accumulates the value and the tail. Constant-time in the terms and the weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evaluation {
    pub(crate) dimensions: Dimensions,
    /// The terms in a block.
    pub(crate) block: usize,
    /// How many blocks share one reduction: at most [`MAX_BATCH`]. All but one of them must be stored. With 0
    /// not even the current block is, and each term is weighed by itself.
    pub(crate) batch: usize,
    pub(crate) workers: usize,
    /// The digits of the value that are wanted. The weights are cut to them, and are short factors of the ring.
    pub(crate) digits: usize,
    /// As in [`Weights`](super::Weights).
    pub(crate) tail: usize,
}

/// The memory of an [`Evaluation`], in order. The fields up to `current` are its *state*, which is saved as it is, so
/// their layout is a stored format. The others hold only a batch that has not been weighed yet.
struct Parts<'a> {
    /// The weighted sum of the blocks so far.
    value: MatrixMut<'a>,
    /// For each row, the sum that must vanish in the end.
    tails: ElementsMut<'a>,
    /// 1 − y₀ − … − yᵢ, the weight of block i in the value.
    partial_sum: &'a mut Element,
    /// The last `tail − 1` of the yᵢ, by their indices modulo that.
    recent: ElementsMut<'a>,
    /// The block that terms are being added to. It is also the last one of a full batch.
    current: MatrixMut<'a>,
    /// The other blocks of the batch, one above the other.
    stored: MatrixMut<'a>,
    /// For each block of the batch, its weight in the value and its weight in the tails.
    factors: FactorsMut<'a>,
}

impl Evaluation {
    /// The most terms in one of its dot products.
    pub(crate) const fn dot_terms(&self) -> usize {
        self.positions() * self.dimensions.width()
    }

    /// The weights that are kept at a time.
    const fn positions(&self) -> usize {
        max(self.batch, 1)
    }

    const fn state_parts(&self, shape: &Shape) -> [Need; 5] {
        let (matrix, rows) = (shape.matrix(self.dimensions), self.dimensions.rows);
        [
            matrix,
            shape.elements(rows),
            shape.elements(1),
            shape.elements(self.tail - 1),
            matrix.times((self.batch > 0) as usize),
        ]
    }

    const fn batch_parts(&self, shape: &Shape) -> [Need; 2] {
        [
            shape.matrix(self.dimensions).times(self.positions() - 1),
            shape.factors(FactorSize::Short, 2 * self.positions()),
        ]
    }

    fn parts<'m>(&self, ring: &Ring<'_>, memory: &'m mut Memory) -> Parts<'m> {
        debug_assert!(self.batch <= MAX_BATCH && self.tail >= 2);
        let ([value, tails, partial_sum, recent, current], memory) = memory.parts(self.state_parts(&ring.shape));
        let ([stored, factors], _) = memory.parts(self.batch_parts(&ring.shape));
        let stacked = |blocks: usize| Dimensions { rows: blocks * self.dimensions.rows, ..self.dimensions };
        Parts {
            value: value.matrix(ring, self.dimensions).0,
            tails: tails.as_elements(ring),
            partial_sum: partial_sum.element(ring).0,
            recent: recent.as_elements(ring),
            current: current.matrix(ring, stacked(self.batch.min(1))).0,
            stored: stored.matrix(ring, stacked(self.positions() - 1)).0,
            factors: factors.factors(ring, FactorSize::Short, 2 * self.positions()).0,
        }
    }

    /// The front of its memory, which is its state.
    pub(super) const fn state_need(&self, shape: &Shape) -> Need {
        Need::all(&self.state_parts(shape))
    }

    /// The memory that it keeps.
    pub(super) const fn need(&self, shape: &Shape) -> Need {
        self.state_need(shape).and(Need::all(&self.batch_parts(shape)))
    }

    /// The scratch space of [`absorb`](Self::absorb).
    pub(super) const fn absorb_need(&self, shape: &Shape) -> Need {
        shape.elements(1).and(shape.basic_need())
    }

    /// The scratch space of [`weigh`](Self::weigh).
    pub(super) const fn weigh_need(&self, shape: &Shape) -> Need {
        let batch = shape.batch_need(FactorSize::Short, self.dot_terms(), self.dimensions.width() + 1);
        shape.elements(1).and(batch).times(self.workers)
    }

    pub(super) fn start(&self, ring: &Ring<'_>, memory: &mut Memory) {
        memory.split(self.state_need(&ring.shape)).0.clear();
        ring.set_integer(self.parts(ring, memory).partial_sum, 1);
    }

    /// Adds term number `index` to its block.
    pub(super) fn gather(&self, ring: &Ring<'_>, index: usize, term: MatrixRef<'_>, memory: &mut Memory) {
        let mut current = self.parts(ring, memory).current;
        if index.is_multiple_of(self.block) {
            return current.copy_from(term);
        }
        current.elements().iter_mut().zip(term.elements().iter()).for_each(|(total, entry)| ring.add(total, entry));
    }

    /// Adds a term of a polynomial to the value, or to the tails if it is past the degree bound. No batch is needed then.
    pub(super) fn add_unweighted(&self, ring: &Ring<'_>, term: MatrixRef<'_>, is_in_tail: bool, memory: &mut Memory) {
        let Parts { mut value, mut tails, .. } = self.parts(ring, memory);
        for (index, (total, entry)) in value.elements().iter_mut().zip(term.elements().iter()).enumerate() {
            ring.add(if is_in_tail { &mut tails[index / self.dimensions.width()] } else { total }, entry);
        }
    }

    /// Takes the current block, number `index`, into a `position` of the batch, given its yᵢ. After the last position
    /// the batch must be weighed.
    pub(super) fn absorb(
        &self,
        ring: &Ring<'_>,
        index: usize,
        position: usize,
        annihilator: &Element,
        memory: &mut Memory,
        scratch: &mut Memory,
    ) {
        let Parts { partial_sum, mut recent, current, stored, mut factors, .. } = self.parts(ring, memory);
        let (tail_weight, scratch) = scratch.within(|| self.absorb_need(&ring.shape)).element(ring);
        ring.sub(partial_sum, annihilator);
        tail_weight.copy_from(annihilator);
        recent.view().iter().for_each(|earlier| ring.add(tail_weight, earlier));
        recent[index % (self.tail - 1)].copy_from(annihilator);
        for (offset, weight) in [partial_sum, tail_weight].into_iter().enumerate() {
            ring.truncate(weight, self.digits);
            factors.set(ring, 2 * position + offset, weight, scratch);
        }
        if position + 1 < self.batch {
            let rows = self.dimensions.rows;
            stored.split_rows(position * rows).1.split_rows(rows).0.copy_from(current.view());
        }
    }

    /// Adds the first `count` blocks of the batch to the value and the tails. Each row is a task. If no block is kept,
    /// `term` stands for the current one.
    pub(super) fn weigh(
        &self,
        ring: &Ring<'_>,
        fork: &impl Fork,
        count: usize,
        term: Option<MatrixRef<'_>>,
        memory: &mut Memory,
        scratch: &mut Memory,
    ) {
        let Parts { mut value, mut tails, current, stored, factors, .. } = self.parts(ring, memory);
        let (rows, width) = (self.dimensions.rows, self.dimensions.width());
        let (current, stored, factors) = (term.unwrap_or(current.view()), stored.view(), factors.view());
        let tasks = value.rows().zip(tails.iter_mut()).enumerate();
        let (scratch, _) = scratch.split(self.weigh_need(&ring.shape));
        fork.for_each(self.workers, tasks, scratch, |(row, (mut value, tail)), scratch| {
            // The operands are this row of each block. The results are that row of the value, and then its tail.
            let batch = Batch {
                operands: count * width,
                operand: &|index| match index / width {
                    position if position + 1 < self.batch => stored.get(position * rows + row, index % width),
                    _ => current.get(row, index % width),
                },
                factors,
                results: width + 1,
                terms: &|result, terms| {
                    for position in 0..count {
                        if result < width {
                            terms.push(position * width + result, 2 * position);
                        } else {
                            (0..width).for_each(|place| terms.push(position * width + place, 2 * position + 1));
                        }
                    }
                },
            };
            let (addend, scratch) = scratch.element(ring);
            let mut products = ring.multiply_modulo(self.digits, &batch, scratch);
            for (result, total) in value.iter_mut().chain([tail]).enumerate() {
                products.write(result, addend);
                ring.add(total, addend);
            }
        });
    }

    /// Clears the digits of the value and of the tails that are not wanted, and that depend on the way of multiplying.
    pub(super) fn trim(&self, ring: &Ring<'_>, memory: &mut Memory) {
        let Parts { mut value, mut tails, .. } = self.parts(ring, memory);
        value.elements().iter_mut().chain(tails.iter_mut()).for_each(|x| ring.truncate(x, self.digits));
    }

    /// Whether the tail is zero to the digits wanted, once all blocks are weighed.
    pub(super) fn tail_vanishes(&self, ring: &Ring<'_>, memory: &mut Memory) -> Choice {
        ring.are_divisible(self.parts(ring, memory).tails.view(), self.digits)
    }
}
