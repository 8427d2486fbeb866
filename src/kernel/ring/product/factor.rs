//! Factors: elements that are prepared once, to multiply by many times.
//!
//! What the words of a factor hold is the business of its way of multiplying: the element's transforms, its
//! pieces, or a scalar. Its [`FactorSize`] is part of the view, so a factor cannot be read as one of another size.

use crate::kernel::memory::Memory;
use crate::kernel::ring::{FactorSize, Ring};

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
    pub(super) words: &'a mut [u64],
    pub(super) width: usize,
    pub(super) size: FactorSize,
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
