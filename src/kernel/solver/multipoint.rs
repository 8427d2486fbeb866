//! The values of a matrix polynomial at many points, from one pass over its terms: the paper's Corollary 4.
//!
//! The terms come in blocks, lowest first. A block is combined with the first powers of each point, and the result is
//! multiplied by one large power. So a term costs one term of a dot product for each point, and its transform is shared.

use crate::kernel::matrix::{Dimensions, MatrixMut};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{
    Batch, Element, Elements, ElementsMut, FactorSize, Factors, FactorsMut, Ring, ScalarWord, Shape,
};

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

/// A block of terms, one after another and each row by row.
#[derive(Clone, Copy)]
pub(crate) enum TermBlock<'a> {
    /// Each entry is a scalar of [`Radix::words`](crate::kernel::ring::Radix::words) words.
    Scalars(&'a [ScalarWord]),
    Elements(Elements<'a>),
}

/// The memory of a [`Multipoint`]. Each field has an equal part for each point γ.
struct Parts<'a> {
    /// The sums so far.
    values: ElementsMut<'a>,
    /// γ^k, where term k is the first of the next block.
    offsets: ElementsMut<'a>,
    /// The same as factors, while a block is absorbed.
    offset_factors: FactorsMut<'a>,
    /// γ^block.
    strides: FactorsMut<'a>,
    /// γ^i for i below `block`: as elements if the terms are scalars, and else as factors.
    powers: &'a mut Memory,
}

impl Multipoint {
    /// The entries of a term.
    pub(crate) const fn entries(&self) -> usize {
        self.rows * self.columns
    }

    /// The memory of `count` entries of terms, which the caller holds.
    pub(crate) const fn entries_need(&self, shape: &Shape, count: usize) -> Need {
        if self.scalars {
            Need::records::<ScalarWord>(count.saturating_mul(shape.radix.words))
        } else {
            shape.elements(count)
        }
    }

    /// The fields of [`Parts`].
    const fn part_needs(&self, shape: &Shape) -> [Need; 5] {
        let (factors, powers) = (shape.factors(FactorSize::Full, self.points), self.points * self.block);
        let powers = if self.scalars { shape.elements(powers) } else { shape.factors(FactorSize::Full, powers) };
        [shape.elements(self.entries()).times(self.points), shape.elements(self.points), factors, factors, powers]
    }

    fn parts<'m>(&self, ring: &Ring<'_>, memory: &'m mut Memory) -> Parts<'m> {
        let ([values, offsets, offset_factors, strides, powers], _) = memory.parts(self.part_needs(&ring.shape));
        Parts {
            values: values.as_elements(ring),
            offsets: offsets.as_elements(ring),
            offset_factors: offset_factors.factors(ring, FactorSize::Full, self.points).0,
            strides: strides.factors(ring, FactorSize::Full, self.points).0,
            powers,
        }
    }

    /// The memory that it keeps.
    pub(crate) const fn need(&self, shape: &Shape) -> Need {
        Need::all(&self.part_needs(shape))
    }

    pub(crate) const fn scratch_need(&self, shape: &Shape) -> Need {
        let batch = shape.batch_need(FactorSize::Full, self.block * self.columns, self.points * self.columns);
        Need::all(&[shape.elements(1), shape.basic_need(), if self.scalars { Need::NOTHING } else { batch }])
    }

    /// Prepares `memory` for the `points`.
    pub(crate) fn start(&self, ring: &Ring<'_>, points: Elements<'_>, memory: &mut Memory, scratch: &mut Memory) {
        debug_assert_eq!(points.len(), self.points);
        let Parts { mut values, mut offsets, mut strides, powers, .. } = self.parts(ring, memory);
        let (power, scratch) = scratch.element(ring);
        values.clear();
        for (index, point) in points.iter().enumerate() {
            strides.set(ring, index, point, scratch);
            ring.set_integer(power, 1);
            for place in index * self.block..(index + 1) * self.block {
                if self.scalars {
                    powers.as_elements(ring)[place].copy_from(power);
                } else {
                    powers.factors(ring, FactorSize::Full, self.points * self.block).0.set(ring, place, power, scratch);
                }
                ring.mul_factor(power, strides.view().get(index), scratch);
            }
            strides.set(ring, index, power, scratch);
            ring.set_integer(&mut offsets[index], 1);
        }
    }

    /// Takes the next block of terms. Only the last block may be short.
    pub(crate) fn absorb(&self, ring: &Ring<'_>, terms: TermBlock<'_>, memory: &mut Memory, scratch: &mut Memory) {
        debug_assert_eq!(self.scalars, matches!(terms, TermBlock::Scalars(_)));
        let Parts { mut values, mut offsets, mut offset_factors, strides, powers } = self.parts(ring, memory);
        let (part, scratch) = scratch.within(|| self.scratch_need(&ring.shape)).element(ring);
        let (spare, scratch) = scratch.split(ring.shape.basic_need());
        offset_factors.set_all(ring, offsets.view(), spare);
        // Takes one entry of the block's own value at one point.
        let mut add = |point: usize, entry: usize, part: &mut Element, spare: &mut Memory| {
            ring.mul_factor(part, offset_factors.view().get(point), spare);
            ring.add(&mut values[point * self.entries() + entry], part);
        };
        match terms {
            TermBlock::Scalars(terms) => {
                let (words, powers) = (ring.shape.radix.words, powers.as_elements(ring));
                debug_assert!(terms.len() <= self.block * self.entries() * words);
                for (point, entry) in (0..self.points).flat_map(|point| (0..self.entries()).map(move |at| (point, at)))
                {
                    let mut sum = ring.sum(spare);
                    for (index, term) in terms.chunks_exact(self.entries() * words).enumerate() {
                        sum.add_scaled(&powers[point * self.block + index], &term[entry * words..][..words]);
                    }
                    sum.finish(part);
                    add(point, entry, part, spare);
                }
            }
            TermBlock::Elements(terms) => {
                let powers = powers.factors_ref(ring, FactorSize::Full, self.points * self.block);
                for row in 0..self.rows {
                    self.evaluate_row(ring, terms, row, powers, scratch, |point, column, write| {
                        write(part);
                        add(point, row * self.columns + column, part, spare);
                    });
                }
            }
        }
        for (index, offset) in offsets.iter_mut().enumerate() {
            ring.mul_factor(offset, strides.view().get(index), spare);
        }
    }

    /// Evaluates one row of a block at all points, in one batch. `take` gets each point and column, and a function that
    /// writes that entry.
    fn evaluate_row(
        &self,
        ring: &Ring<'_>,
        terms: Elements<'_>,
        row: usize,
        powers: Factors<'_>,
        scratch: &mut Memory,
        mut take: impl FnMut(usize, usize, &mut dyn FnMut(&mut Element)),
    ) {
        let (count, columns) = (terms.len() / self.entries(), self.columns);
        debug_assert!(count <= self.block);
        let batch = Batch {
            operands: columns * count,
            operand: &|index| terms.get(index % count * self.entries() + row * columns + index / count),
            factors: powers,
            results: self.points * columns,
            terms: &|result, list| {
                let (point, column) = (result / columns, result % columns);
                (0..count).for_each(|term| list.push(column * count + term, point * self.block + term));
            },
        };
        let mut products = ring.multiply(&batch, scratch);
        for result in 0..self.points * columns {
            take(result / columns, result % columns, &mut |out| products.write(result, out));
        }
    }

    /// The value at each point, once all terms are absorbed.
    pub(crate) fn values<'m>(
        &self,
        ring: &Ring<'_>,
        memory: &'m mut Memory,
    ) -> impl Iterator<Item = MatrixMut<'m>> + use<'m> {
        let dimensions = Dimensions { rows: self.rows, columns: self.columns, components: 1 };
        self.parts(ring, memory).values.deal(self.points).map(move |value| MatrixMut::new(value, dimensions))
    }
}
