//! Factors: elements that are prepared once, to multiply by many times.
//!
//! What the words of a factor hold is the business of its way of multiplying: the element's transforms, its
//! pieces, or a scalar. Its [`FactorSize`] is part of the view, so a factor cannot be read as one of another size.

use super::{Way, modular, scalar, schoolbook};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Element, Elements, FactorSize, Ring, ScalarWord, Shape};

/// Factors of one size, one after another.
#[derive(Clone, Copy)]
pub(crate) struct Factors<'a> {
    pub(super) words: &'a [u64],
    /// The words in each.
    pub(super) width: usize,
    pub(super) size: FactorSize,
}

/// One of some [`Factors`].
#[derive(Clone, Copy)]
pub(crate) struct Factor<'a>(pub(super) Factors<'a>);

/// [`Factors`], for writing.
pub(crate) struct FactorsMut<'a> {
    words: &'a mut [u64],
    width: usize,
    size: FactorSize,
}

impl<'a> Factors<'a> {
    pub(crate) fn size(self) -> FactorSize {
        self.size
    }

    pub(crate) fn len(self) -> usize {
        self.words.len() / self.width
    }

    pub(crate) fn get(self, index: usize) -> Factor<'a> {
        Factor(Self { words: &self.words[index * self.width..][..self.width], ..self })
    }
}

impl<'a> FactorsMut<'a> {
    /// The same factors, for multiplying by.
    pub(crate) fn view(&self) -> Factors<'_> {
        Factors { words: self.words, width: self.width, size: self.size }
    }

    /// [`view`](Self::view), for as long as the memory is borrowed.
    pub(crate) fn into_view(self) -> Factors<'a> {
        Factors { words: self.words, width: self.width, size: self.size }
    }

    /// Groups of `count` factors.
    pub(crate) fn groups(&mut self, count: usize) -> impl Iterator<Item = FactorsMut<'_>> {
        let (width, size) = (self.width, self.size);
        self.words.chunks_exact_mut(count * width).map(move |words| FactorsMut { words, width, size })
    }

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

impl Memory {
    /// Splits off `count` factors.
    #[inline]
    pub(crate) fn factors(&mut self, ring: &Ring<'_>, size: FactorSize, count: usize) -> (FactorsMut<'_>, &mut Self) {
        let width = ring.shape.factor_words(size);
        let (words, rest) = self.records(count * width);
        (FactorsMut { words, width, size }, rest)
    }

    /// The first `count` factors, which were written through [`factors`](Self::factors).
    #[inline]
    pub(crate) fn factors_ref(&self, ring: &Ring<'_>, size: FactorSize, count: usize) -> Factors<'_> {
        let width = ring.shape.factor_words(size);
        Factors { words: self.records_ref(count * width).0, width, size }
    }
}
