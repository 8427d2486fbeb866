//! Views of several elements in a row, and how elements are cut from memory.

use core::ops::{Index, IndexMut, Range};

use bytemuck::TransparentWrapper;

use super::{Element, Ring, Shape};
use crate::kernel::memory::Memory;

/// Elements of one ring, one after another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Elements<'a> {
    words: &'a [u64],
    /// The words in each.
    width: usize,
}

/// [`Elements`], for writing. Like `&mut`, it is moved by a call, unless the caller passes a [`reborrow`](Self::reborrow).
#[derive(Debug)]
pub(crate) struct ElementsMut<'a> {
    words: &'a mut [u64],
    width: usize,
}

impl<'a> Elements<'a> {
    /// For types that own elements: those with these words.
    #[inline]
    pub(crate) fn from_words(shape: &Shape, words: &'a [u64]) -> Self {
        debug_assert!(words.len().is_multiple_of(shape.element_words()), "not a whole number of elements");
        Self { words, width: shape.element_words() }
    }

    /// For storing or hashing them.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn as_words(self) -> &'a [u64] {
        self.words
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.words.len() / self.width
    }

    /// Like indexing, but the element outlives the view.
    #[inline]
    pub(crate) fn get(self, index: usize) -> &'a Element {
        Element::from_words(&self.words[index * self.width..][..self.width])
    }

    #[inline]
    pub(crate) fn range(self, range: Range<usize>) -> Self {
        Self { words: &self.words[range.start * self.width..range.end * self.width], ..self }
    }

    #[inline]
    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = &'a Element> + ExactSizeIterator + Clone {
        self.words.chunks_exact(self.width).map(Element::from_words)
    }
}

impl<'a> ElementsMut<'a> {
    /// For types that own elements: those with these words.
    #[inline]
    pub(crate) fn from_words(shape: &Shape, words: &'a mut [u64]) -> Self {
        debug_assert!(words.len().is_multiple_of(shape.element_words()), "not a whole number of elements");
        Self { words, width: shape.element_words() }
    }

    /// The same elements, for reading.
    #[inline]
    pub(crate) fn view(&self) -> Elements<'_> {
        Elements { words: self.words, width: self.width }
    }

    /// [`view`](Self::view), for as long as the memory is borrowed.
    #[inline]
    pub(crate) fn into_view(self) -> Elements<'a> {
        Elements { words: self.words, width: self.width }
    }

    /// The same elements, for a shorter time.
    #[inline]
    pub(crate) fn reborrow(&mut self) -> ElementsMut<'_> {
        ElementsMut { words: self.words, width: self.width }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.view().len()
    }

    /// Like indexing, but the element outlives the view.
    #[inline]
    pub(crate) fn into_element(self, index: usize) -> &'a mut Element {
        Element::from_words_mut(&mut self.words[index * self.width..][..self.width])
    }

    /// The first `count` elements, and the others.
    #[inline]
    pub(crate) fn split_at(self, count: usize) -> (Self, Self) {
        let (front, rest) = self.words.split_at_mut(count * self.width);
        (Self { words: front, width: self.width }, Self { words: rest, width: self.width })
    }

    /// The elements before number `index`, and that one. A recurrence reads the first to write the second.
    #[inline]
    pub(crate) fn before_and_at(&mut self, index: usize) -> (Elements<'_>, &mut Element) {
        let (before, rest) = self.reborrow().split_at(index);
        (before.into_view(), rest.into_element(0))
    }

    /// Splits them into `count` groups of equal length, which may be empty.
    #[inline]
    pub(crate) fn deal(self, count: usize) -> impl ExactSizeIterator<Item = Self> {
        debug_assert!(self.len().is_multiple_of(count), "the elements do not divide evenly");
        let Self { mut words, width } = self;
        let length = words.len() / count.max(1);
        (0..count).map(move |_| Self { words: words.split_off_mut(..length).unwrap_or_default(), width })
    }

    #[inline]
    pub(crate) fn iter_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Element> + ExactSizeIterator {
        self.words.chunks_exact_mut(self.width).map(Element::from_words_mut)
    }

    /// Sets each to zero.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Copies as many elements as there are here.
    #[inline]
    pub(crate) fn copy_from(&mut self, other: Elements<'_>) {
        debug_assert_eq!(self.width, other.width, "elements of different rings");
        self.words.copy_from_slice(other.words);
    }

    /// For the product back ends, which write whole groups of elements.
    #[inline]
    pub(super) fn into_words(self) -> &'a mut [u64] {
        self.words
    }
}

impl<'a> From<&'a Element> for Elements<'a> {
    #[inline]
    fn from(element: &'a Element) -> Self {
        Self { words: &element.0, width: element.0.len() }
    }
}

impl<'a> From<&'a mut Element> for ElementsMut<'a> {
    #[inline]
    fn from(element: &'a mut Element) -> Self {
        Self { width: element.0.len(), words: &mut element.0 }
    }
}

impl Index<usize> for Elements<'_> {
    type Output = Element;

    #[inline]
    fn index(&self, index: usize) -> &Element {
        self.get(index)
    }
}

impl Index<usize> for ElementsMut<'_> {
    type Output = Element;

    #[inline]
    fn index(&self, index: usize) -> &Element {
        self.view().get(index)
    }
}

impl IndexMut<usize> for ElementsMut<'_> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut Element {
        self.reborrow().into_element(index)
    }
}

impl Memory {
    /// Splits off an element.
    #[inline]
    pub(crate) fn element(&mut self, ring: &Ring<'_>) -> (&mut Element, &mut Self) {
        let (words, rest) = self.records(ring.shape.element_words());
        (Element::from_words_mut(words), rest)
    }

    /// Splits off a few elements that each get a name.
    #[inline]
    pub(crate) fn temporaries<const COUNT: usize>(&mut self, ring: &Ring<'_>) -> ([&mut Element; COUNT], &mut Self) {
        let (parts, rest) = self.parts([ring.shape.elements(1); COUNT]);
        (parts.map(|part| Element::from_words_mut(Self::peel_mut(part))), rest)
    }

    /// Splits off `count` elements.
    #[inline]
    pub(crate) fn elements(&mut self, ring: &Ring<'_>, count: usize) -> (ElementsMut<'_>, &mut Self) {
        let (words, rest) = self.records(count * ring.shape.element_words());
        (ElementsMut::from_words(&ring.shape, words), rest)
    }

    /// All of this memory, as elements.
    #[inline]
    pub(crate) fn as_elements(&mut self, ring: &Ring<'_>) -> ElementsMut<'_> {
        ElementsMut::from_words(&ring.shape, Self::peel_mut(self))
    }

    /// The first `count` elements, for reading.
    #[inline]
    pub(crate) fn elements_ref(&self, ring: &Ring<'_>, count: usize) -> Elements<'_> {
        Elements::from_words(&ring.shape, self.records_ref(count * ring.shape.element_words()).0)
    }
}
