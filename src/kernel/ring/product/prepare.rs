//! How each way of multiplying prepares a factor, and how much memory that takes.

use super::{FactorsMut, Way, modular, scalar, schoolbook};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Element, Elements, FactorSize, Ring, ScalarWord, Shape};

impl FactorsMut<'_> {
    /// Prepares `x` as factor number `index`. Its coefficients are within the bound of the size.
    pub(crate) fn set(&mut self, ring: &Ring<'_>, index: usize, x: &Element, scratch: &mut Memory) {
        let (shape, out) = (&ring.shape, &mut self.words[index * self.width..][..self.width]);
        shape.check(x);
        debug_assert_eq!(self.width, shape.factor_words(self.size), "a factor of another ring");
        debug_assert!(!shape.is_one_word(self.size) || is_small_vartime(shape, x), "a small factor is too large");
        match shape.way(self.size) {
            Way::Scalar => scalar::write_factor(shape, out, x),
            Way::Schoolbook => schoolbook::write_factor(shape, self.size, out, x),
            Way::Floating(floating) => floating.write_factor(ring, out, x, scratch),
            Way::Modular => modular::write_factor(ring, self.size, out, x, scratch),
        }
    }

    /// Prepares each of the elements. There are as many as factors.
    pub(crate) fn set_all(&mut self, ring: &Ring<'_>, elements: Elements<'_>, scratch: &mut Memory) {
        debug_assert_eq!(self.view().len(), elements.len());
        elements.iter().enumerate().for_each(|(index, x)| self.set(ring, index, x, scratch));
    }
}

/// Whether the lowest word of each coefficient, which is all that a small factor keeps, is within the bound.
fn is_small_vartime(shape: &Shape, x: &Element) -> bool {
    (0..shape.stride)
        .map(|slot| x.word(shape, 0, slot))
        .all(|word| word.min(shape.radix.base - word) <= shape.small_bound)
}

impl Shape {
    const fn factor_need(&self, size: FactorSize) -> Need {
        match self.way(size) {
            Way::Scalar => Need::records::<ScalarWord>(self.radix.words),
            Way::Schoolbook => self.pieces_of_factor_need(size),
            Way::Floating(floating) => Need::words(floating.factor_words()),
            Way::Modular => Need::words(self.points).times(self.primes(size)),
        }
    }

    #[inline]
    pub(super) const fn factor_words(&self, size: FactorSize) -> usize {
        self.factor_need(size).to_words()
    }

    /// The memory of `count` factors.
    pub(crate) const fn factors(&self, size: FactorSize, count: usize) -> Need {
        self.indexable(self.factor_need(size).times(count))
    }
}
