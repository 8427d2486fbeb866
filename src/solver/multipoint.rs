//! The values of a matrix polynomial at many points, from one pass over its terms: the paper's Corollary 4.
//!
//! The terms come in blocks, lowest first. A block is combined with the first powers of each point, and the result is
//! multiplied by one large power. So a term costs one term of a dot product for each point, and its transform is shared.

use crate::padic::arena::{item, item_mut, max, take};
use crate::padic::{Batch, Ring, Shape, Size};

/// Accumulates the values. Constant-time in the terms and the points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Multipoint {
    /// The rows and the columns of a term.
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) points: usize,
    /// The terms in a block. Unless they are scalars, the ring's dot products have this many terms.
    pub(crate) block: usize,
    /// Whether the entries of the terms are in Z_p, and given as scalars, or else as elements of the ring.
    pub(crate) scalars: bool,
}

impl Multipoint {
    pub(crate) const fn entries(&self) -> usize {
        self.rows * self.columns
    }

    /// The size of an entry of a term.
    pub(crate) const fn entry_words(&self, shape: &Shape) -> usize {
        if self.scalars { shape.radix.scalar_words() } else { shape.element_words() }
    }

    const fn power_words(&self, shape: &Shape) -> usize {
        if self.scalars { shape.element_words() } else { shape.factor_words(Size::Full) }
    }

    /// The front of the memory: the matrix of each point.
    pub(crate) const fn value_words(&self, shape: &Shape) -> usize {
        self.points * self.entries() * shape.element_words()
    }

    /// The memory that it keeps.
    pub(crate) const fn words(&self, shape: &Shape) -> usize {
        let powers = shape.element_words() + 2 * shape.factor_words(Size::Full) + self.block * self.power_words(shape);
        self.value_words(shape) + self.points * powers
    }

    pub(crate) const fn scratch_words(&self, shape: &Shape) -> usize {
        let batch = shape.batch_words(Size::Full, self.block * self.columns, self.points * self.columns);
        shape.element_words() + shape.scratch_words() + if self.scalars { 0 } else { max(batch, shape.sum_words()) }
    }

    /// The values; for each point the power at which the next block starts, that power as a factor, the factor from one
    /// block to the next, and the powers within a block.
    fn parts<'m>(&self, shape: &Shape, mut memory: &'m mut [u64]) -> [&'m mut [u64]; 5] {
        let factors = self.points * shape.factor_words(Size::Full);
        let powers = self.points * self.block * self.power_words(shape);
        [self.value_words(shape), self.points * shape.element_words(), factors, factors, powers]
            .map(|words| take(&mut memory, words))
    }

    /// Prepares `memory` for the `points`.
    pub(crate) fn start(&self, ring: &Ring<'_>, points: &[u64], memory: &mut [u64], scratch: &mut [u64]) {
        let (words, shape) = (ring.words(), &ring.shape);
        let [values, offsets, _, strides, powers] = self.parts(shape, memory);
        values.fill(0);
        let (power, scratch) = scratch.split_at_mut(words);
        let mut powers = powers.chunks_exact_mut(self.power_words(shape));
        for (index, point) in points.chunks_exact(words).enumerate() {
            let stride = item_mut(strides, shape.factor_words(Size::Full), index);
            ring.write_factor(Size::Full, stride, point, scratch);
            ring.set_integer(power, 1);
            for out in powers.by_ref().take(self.block) {
                if self.scalars {
                    out.copy_from_slice(power)
                } else {
                    ring.write_factor(Size::Full, out, power, scratch)
                }
                ring.mul_factor(Size::Full, power, stride, scratch);
            }
            ring.write_factor(Size::Full, stride, power, scratch);
            ring.set_integer(item_mut(offsets, words, index), 1);
        }
    }

    /// Takes the next block of terms, each row by row. Only the last block may be short.
    pub(crate) fn absorb(&self, ring: &Ring<'_>, terms: &[u64], memory: &mut [u64], mut scratch: &mut [u64]) {
        let (words, shape, columns) = (ring.words(), &ring.shape, self.columns);
        let (entries, entry_words) = (self.entries(), self.entry_words(shape));
        let (count, factor_words) = (terms.len() / (entries * entry_words), shape.factor_words(Size::Full));
        let [values, offsets, factors, strides, powers] = self.parts(shape, memory);
        let (part, spare) = (take(&mut scratch, words), take(&mut scratch, shape.scratch_words()));
        ring.write_factors(Size::Full, factors, offsets, spare);
        let mut add = |point: usize, entry: usize, part: &mut [u64], spare: &mut [u64]| {
            let value = item_mut(values, words, point * entries + entry);
            ring.mul_factor(Size::Full, part, item(factors, factor_words, point), spare);
            ring.sum(spare).add(value, 1).add(part, 1).finish(value);
        };
        let coefficient = |term: usize, entry: usize| item(terms, entry_words, term * entries + entry);
        if self.scalars {
            for (point, entry) in (0..self.points).flat_map(|point| (0..entries).map(move |entry| (point, entry))) {
                let mut sum = ring.sum(spare);
                for term in 0..count {
                    sum.add_scaled(item(powers, words, point * self.block + term), coefficient(term, entry));
                }
                sum.finish(part);
                add(point, entry, part, spare);
            }
        } else {
            for first in (0..entries).step_by(columns) {
                let batch = Batch {
                    size: Size::Full,
                    operands: count * columns,
                    operand: &|at| coefficient(at % count, first + at / count),
                    factors: powers,
                    results: self.points * columns,
                    terms: &|result, terms| {
                        let (operands, factors) = (result % columns * count, result / columns * self.block);
                        (0..count).for_each(|term| terms.push(operands + term, factors + term));
                    },
                };
                let mut products = ring.multiply(&batch, scratch);
                for result in 0..batch.results {
                    products.write(result, part);
                    add(result / columns, first + result % columns, part, spare);
                }
            }
        }
        for (offset, stride) in offsets.chunks_exact_mut(words).zip(strides.chunks_exact(factor_words)) {
            ring.mul_factor(Size::Full, offset, stride, spare);
        }
    }
}
