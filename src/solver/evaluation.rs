//! The value at 1 of a series that does not converge there, from an annihilator y of its tail.
//!
//! With K = ρ^M·F, the value K(1)/ρ(1)^M is Σ (1 − y₀ − … − yᵢ)·Fᵢ. So K itself is never formed. The first few
//! coefficients of K beyond its degree bound add up to a multiple of Σ (yᵢ + yᵢ₋₁ + …)·Fᵢ, and the sum of that over each
//! row must vanish. It does not if the order of a pole, the number of terms or the precision is too small.
//!
//! If ρ is a polynomial in Γ^e, the same holds for the series whose terms are the sums of e terms of F: its *blocks*.

use crypto_bigint::Choice;

use super::fork::{Fork, Task, tasks};
use super::series::Dimensions;
use crate::padic::arena::{item, item_mut, max, take};
use crate::padic::{Batch, Ring, Shape, Size};

/// The most blocks that are weighted at once.
pub(crate) const MAX_BATCH: usize = 4;

/// Accumulates the value and the tail. Constant-time in the terms and the weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evaluation {
    pub(crate) dimensions: Dimensions,
    /// The terms in a block.
    pub(crate) block: usize,
    /// How many blocks share one reduction: at most [`MAX_BATCH`]. All but one of them must be stored.
    pub(crate) batch: usize,
    pub(crate) workers: usize,
    /// The digits of the value that are wanted. The weights are cut to them, and are short factors of the ring.
    pub(crate) digits: usize,
    /// As in [`Weights`](super::Weights).
    pub(crate) tail: usize,
}

impl Evaluation {
    const fn width(&self) -> usize {
        self.dimensions.columns * self.dimensions.components
    }

    /// The most terms in one of its dot products.
    pub(crate) const fn dot_terms(&self) -> usize {
        self.batch * self.width()
    }

    /// The front of the memory: the value so far, the tail of each row, the current partial sum, the last yᵢ, and the
    /// current block.
    pub(crate) const fn state_words(&self, shape: &Shape) -> usize {
        (2 * self.dimensions.elements() + self.dimensions.rows + self.tail) * shape.element_words()
    }

    /// The value and the tails, the partial sum and the last yᵢ, the current block, the stored ones, and their factors.
    fn parts<'m>(&self, ring: &Ring<'_>, mut memory: &'m mut [u64]) -> [&'m mut [u64]; 5] {
        let (elements, words) = (self.dimensions.elements(), ring.words());
        let counts = [elements + self.dimensions.rows, self.tail, elements, (self.batch - 1) * elements];
        let [totals, weights, gathered, stored] = counts.map(|count| take(&mut memory, count * words));
        [totals, weights, gathered, stored, memory]
    }

    /// The memory that it keeps.
    pub(crate) const fn words(&self, shape: &Shape) -> usize {
        let stored = (self.batch - 1) * self.dimensions.elements() * shape.element_words();
        self.state_words(shape) + stored + 2 * self.batch * shape.factor_words(Size::Short)
    }

    const fn worker_words(&self, shape: &Shape) -> usize {
        shape.element_words()
            + max(shape.batch_words(Size::Short, self.dot_terms(), self.width() + 1), shape.scratch_words())
    }

    pub(crate) const fn scratch_words(&self, shape: &Shape) -> usize {
        self.workers * self.worker_words(shape)
    }

    pub(crate) fn start(&self, ring: &Ring<'_>, memory: &mut [u64]) {
        memory[..self.state_words(&ring.shape)].fill(0);
        ring.set_integer(item_mut(memory, ring.words(), self.dimensions.elements() + self.dimensions.rows), 1);
    }

    /// Adds term number `index` to its block.
    pub(super) fn gather(
        &self,
        ring: &Ring<'_>,
        (index, term): (usize, &[u64]),
        memory: &mut [u64],
        scratch: &mut [u64],
    ) {
        let ([_, _, gathered, ..], (before, scratch)) = (self.parts(ring, memory), scratch.split_at_mut(ring.words()));
        if index.is_multiple_of(self.block) {
            return gathered.copy_from_slice(term);
        }
        for (total, entry) in gathered.chunks_exact_mut(ring.words()).zip(term.chunks_exact(ring.words())) {
            before.copy_from_slice(total);
            ring.combine(total, 2, |index| ([before, entry][index], 1), scratch);
        }
    }

    /// Takes the current block, number `index`, into a position of the batch. After the last one it must be weighed.
    pub(super) fn absorb(
        &self,
        ring: &Ring<'_>,
        (index, position): (usize, usize),
        annihilator: &[u64],
        memory: &mut [u64],
        scratch: &mut [u64],
    ) {
        let [_, weights, gathered, stored, factors] = self.parts(ring, memory);
        let (words, factor_words) = (ring.words(), ring.shape.factor_words(Size::Short));
        let ((weight, last), (check, rest)) = (weights.split_at_mut(words), scratch.split_at_mut(words));
        ring.sum(rest).add(weight, 1).add(annihilator, -1).finish(weight);
        last.chunks_exact(words).fold(ring.sum(rest).add(annihilator, 1), |sum, y| sum.add(y, 1)).finish(check);
        item_mut(last, words, index % (self.tail - 1)).copy_from_slice(annihilator);
        for (at, value) in [weight, check].into_iter().enumerate() {
            ring.truncate(value, self.digits);
            ring.write_factor(Size::Short, item_mut(factors, factor_words, 2 * position + at), value, rest);
        }
        if position + 1 < self.batch {
            item_mut(stored, gathered.len(), position).copy_from_slice(gathered);
        }
    }

    /// Adds the first `count` blocks of the batch to the value and the tails.
    pub(super) fn weigh(
        &self,
        (ring, fork): (&Ring<'_>, &dyn Fork),
        count: usize,
        memory: &mut [u64],
        scratch: &mut [u64],
    ) {
        let [totals, _, current, stored, factors] = self.parts(ring, memory);
        let (words, width, block_words) = (ring.words(), self.width(), current.len());
        let (value, tails) = totals.split_at_mut(block_words);
        let job = |(row, [value, tail]): Task<'_>, mut scratch: &mut [u64]| {
            let batch = Batch {
                size: Size::Short,
                operands: count * width,
                operand: &|at| {
                    let matrix = stored.chunks_exact(block_words).nth(at / width).unwrap_or(current);
                    item(matrix, words, row * width + at % width)
                },
                factors,
                results: width + 1,
                terms: &|result, terms| {
                    for age in 0..count {
                        if result < width {
                            terms.push(age * width + result, 2 * age);
                        } else {
                            (0..width).for_each(|column| terms.push(age * width + column, 2 * age + 1));
                        }
                    }
                },
            };
            let spare = take(&mut scratch, words);
            let mut products = ring.multiply(&batch, scratch);
            for (result, total) in value.chunks_exact_mut(words).chain([tail]).enumerate() {
                products.add_to(result, total, spare);
            }
        };
        let scratch = &mut scratch[..self.scratch_words(&ring.shape)];
        fork.for_each(&mut tasks(0..self.dimensions.rows, [value, tails]), (scratch, self.workers), &job);
    }

    /// Once all blocks are weighed, the value is at the front of `memory`.
    /// Tells whether the tail is zero to the digits wanted.
    pub(crate) fn tail_vanishes(&self, ring: &Ring<'_>, memory: &[u64]) -> Choice {
        let tails = &memory[self.dimensions.elements() * ring.words()..][..self.dimensions.rows * ring.words()];
        ring.is_divisible(tails, self.digits)
    }
}
