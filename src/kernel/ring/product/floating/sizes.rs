//! When products can be done in floating point, and the sizes of their transform.

use crate::kernel::backend::HALF_BITS;
use crate::kernel::integer::max;
use crate::kernel::memory::{LINE, Need};
use crate::kernel::ring::product::batch::TermOffsets;
use crate::kernel::ring::{Radix, Shape};

/// The most factors that the first stage splits into.
const MAX_BRANCHES: usize = 7;
/// The shortest block: one leaf of the widest back end.
pub(super) const MIN_BLOCK: usize = 16;

/// The transform of a ring: the values of a real polynomial at the roots of t^N − i, where N ≥ n. Modulo that, the
/// coefficients of a product from N on are the imaginary parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floating {
    /// The first stage splits t^N − i into this many factors.
    pub(super) branches: usize,
    /// Their degree, a power of two from 16 on.
    pub(super) block: usize,
    /// The most terms in a dot product.
    pub(super) terms: usize,
    /// Whether the last word of a number is small enough not to be split.
    pub(super) has_short_top: bool,
}

impl Floating {
    /// For dot products of `terms` terms, in which the bounds on the coefficients of the factors add up to `mass`.
    /// None if a result might not be exact. A coefficient of a folded product has at most `spread` terms.
    pub(crate) const fn new(radix: &Radix, degree: usize, spread: u64, terms: usize, mass: u64) -> Option<Self> {
        let block = degree.div_ceil(MAX_BRANCHES).next_multiple_of(MIN_BLOCK).next_power_of_two();
        // The error of a coefficient, in units of 2^−53 times the bound on an operand, must stay below 1/2.
        // docs/algorithm.md derives it: 110 for the first and last stages, 36 for each level, and 3 for each term.
        let error = degree as u128 * (110 + 36 * block.ilog2() as u128 + 3 * terms as u128);
        // After the fold, a coefficient must stay below 2^51.
        let growth = 2 * spread as u128;
        let room = (1 << 52) / (if error > growth { error } else { growth }).saturating_mul(mass as u128 + 1);
        if room <= 1 << HALF_BITS {
            return None;
        }
        let has_short_top = room > radix.top.value as u128;
        Some(Self { branches: degree.div_ceil(block), block, terms, has_short_top })
    }

    /// N.
    pub(crate) const fn points(&self) -> usize {
        self.branches * self.block
    }

    /// The real polynomials in an element.
    pub(crate) const fn planes(&self, radix: &Radix) -> usize {
        2 * radix.words - self.has_short_top as usize
    }

    /// The distance between the transforms of two operands, or the coefficients of two results.
    pub(crate) const fn pitch(&self) -> usize {
        4 * self.points() + 3 * LINE
    }

    /// How many results are folded together. One alone would wait for its own stores.
    pub(super) const fn group(&self, results: usize) -> usize {
        let group = if self.points() <= 256 { 256 / self.points() } else { 1 };
        if results < group { results } else { group }
    }

    /// The scratch space of a batch: the terms of all results, the values of the results, and the transforms of the
    /// operands. The coefficients of a group of results take the place of the last.
    pub(super) const fn batch_parts(&self, shape: &Shape, operands: usize, results: usize) -> [Need; 3] {
        let transform = Need::words(self.pitch());
        [
            Need::records::<TermOffsets>(results.saturating_mul(self.terms + 1)),
            transform.times(results),
            shape.indexable(transform.times(max(operands, max(self.group(results), 1)))),
        ]
    }

    pub(crate) const fn batch_need(&self, shape: &Shape, operands: usize, results: usize) -> Need {
        Need::all(&self.batch_parts(shape, operands, results))
    }
}
