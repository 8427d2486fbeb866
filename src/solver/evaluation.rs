//! The value at 1 of a series that does not converge there, from an annihilator y of its tail.
//!
//! With K = ρ^M·F, the value K(1)/ρ(1)^M is Σ (1 − y₀ − … − yᵢ)·Fᵢ. So K itself is never formed. The first few
//! coefficients of K beyond its degree bound add up to a multiple of Σ (yᵢ + yᵢ₋₁ + …)·Fᵢ, and the sum of that over each
//! row must vanish. It does not if the order of a pole, the number of terms or the precision is too small.

use crypto_bigint::Choice;

use super::fork::{Fork, for_each_lane};
use super::series::Dimensions;
use crate::padic::arena::{item, item_mut, max, take};
use crate::padic::{Batch, Ring, Shape, Size};

/// The most terms that are weighted at once. The state is complete after each multiple of this.
pub(crate) const MAX_BATCH: usize = 4;

/// Accumulates the value and the tail. Constant-time in the terms and the weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evaluation {
    pub(crate) dimensions: Dimensions,
    /// How many terms share one reduction: a divisor of [`MAX_BATCH`]. All but one of them must be stored.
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

    /// The front of the memory: the value so far, the tail of each row, the current partial sum, and the last yᵢ.
    pub(crate) const fn state_words(&self, shape: &Shape) -> usize {
        (self.dimensions.elements() + self.dimensions.rows + self.tail) * shape.element_words()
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

    /// Takes term number `index` of `terms`, with its yᵢ.
    pub(crate) fn absorb(
        &self,
        (ring, fork): (&Ring<'_>, &dyn Fork),
        (index, terms): (usize, usize),
        [term, annihilator]: [&[u64]; 2],
        mut memory: &mut [u64],
        scratch: &mut [u64],
    ) {
        let (words, width, position) = (ring.words(), self.width(), index % self.batch);
        let (value, tails) = (take(&mut memory, term.len()), take(&mut memory, self.dimensions.rows * words));
        let (weight, last) = (take(&mut memory, words), take(&mut memory, (self.tail - 1) * words));
        let (stored, factors) = memory.split_at_mut((self.batch - 1) * term.len());
        let factor_words = ring.shape.factor_words(Size::Short);
        let (check, rest) = scratch.split_at_mut(words);
        ring.sum(rest).add(weight, 1).add(annihilator, -1).finish(weight);
        last.chunks_exact(words).fold(ring.sum(rest).add(annihilator, 1), |sum, y| sum.add(y, 1)).finish(check);
        item_mut(last, words, index % (self.tail - 1)).copy_from_slice(annihilator);
        for (at, value) in [weight, check].into_iter().enumerate() {
            ring.truncate(value, self.digits);
            ring.write_factor(Size::Short, item_mut(factors, factor_words, 2 * position + at), value, rest);
        }
        if position + 1 < self.batch && index + 1 < terms {
            return item_mut(stored, term.len(), position).copy_from_slice(term);
        }
        let count = position + 1;
        let job = |row: usize, [value, tail]: [&mut [u64]; 2], mut scratch: &mut [u64]| {
            let batch = Batch {
                size: Size::Short,
                operands: count * width,
                operand: &|at| {
                    let matrix = if at / width == position { term } else { item(stored, term.len(), at / width) };
                    item(matrix, words, row * width + at % width)
                },
                factors,
                results: width + 1,
                terms: &|result, product| {
                    for age in 0..count {
                        if result < width {
                            product(age * width + result, 2 * age);
                        } else {
                            (0..width).for_each(|column| product(age * width + column, 2 * age + 1));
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
        for_each_lane(fork, 0..self.dimensions.rows, [value, tails], (scratch, self.workers), &job);
    }

    /// Once all terms are in, the value is at the front of `memory`. Tells whether the tail is zero to the digits wanted.
    pub(crate) fn tail_vanishes(&self, ring: &Ring<'_>, memory: &[u64]) -> Choice {
        let tails = &memory[self.dimensions.elements() * ring.words()..][..self.dimensions.rows * ring.words()];
        ring.is_divisible(tails, self.digits)
    }
}
