//! The owned values of a [`Zq`]: one element, several in a row, and factors.

use std::ops::{Deref, DerefMut};

use super::{Buffer, Zq};
use crate::kernel::ring::Factors;
use crate::kernel::{Dimensions, Element, Elements, ElementsMut, FactorSize, MatrixMut, Shape};

/// An element of a [`Zq`], which knows its precision. A ring asserts that a number has its own, so a number goes from one
/// precision to another only through [`Zq::convert`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Number {
    words: Vec<u64>,
    digits: usize,
}

impl Number {
    pub(crate) fn is_zero(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The number as an integer, if it is one from 0 up to 2^32.
    pub(crate) fn to_small_integer(&self) -> Option<i64> {
        let (&first, others) = self.words.split_first()?;
        (first >> 32 == 0 && others.iter().all(|&word| word == 0)).then_some(first as i64)
    }
}

impl Deref for Number {
    type Target = Element;

    fn deref(&self) -> &Element {
        Element::from_words(&self.words)
    }
}

impl DerefMut for Number {
    fn deref_mut(&mut self) -> &mut Element {
        Element::from_words_mut(&mut self.words)
    }
}

/// Elements in one piece of memory, as the kernel takes a table or a matrix.
#[derive(Clone)]
pub(crate) struct Numbers {
    shape: Shape,
    words: Vec<u64>,
}

impl Numbers {
    pub(crate) fn zeros(shape: Shape, count: usize) -> Self {
        Self { shape, words: vec![0; count * shape.element_words()] }
    }

    pub(crate) fn view(&self) -> Elements<'_> {
        Elements::from_words(&self.shape, &self.words)
    }

    pub(crate) fn view_mut(&mut self) -> ElementsMut<'_> {
        ElementsMut::from_words(&self.shape, &mut self.words)
    }

    pub(crate) fn as_matrix(&mut self, dimensions: Dimensions) -> MatrixMut<'_> {
        MatrixMut::new(self.view_mut(), dimensions)
    }

    /// Drops the last elements, or adds zeros, until there are `count`.
    pub(crate) fn resize(&mut self, count: usize) {
        self.words.resize(count * self.shape.element_words(), 0);
    }

    /// Makes room for `count` more.
    pub(crate) fn reserve(&mut self, count: usize) {
        self.words.reserve_exact(count * self.shape.element_words());
    }

    /// Adds a zero at the end, and returns it.
    pub(crate) fn push_zero(&mut self) -> &mut Element {
        let count = self.view().len();
        self.resize(count + 1);
        self.view_mut().into_element(count)
    }
}

/// Elements that are prepared for many products.
pub(crate) struct Multipliers {
    memory: Buffer,
    count: usize,
}

impl Zq {
    /// Asserts, in a debug build, that `x` has the precision of this ring.
    #[track_caller]
    pub(super) fn own<'x>(&self, x: &'x Number) -> &'x Element {
        debug_assert_eq!(x.digits, self.digits(), "a number of another precision");
        x
    }

    pub(crate) fn zero(&self) -> Number {
        Number { words: vec![0; self.shape.element_words()], digits: self.digits() }
    }

    /// A copy of one of the ring's elements.
    pub(crate) fn number(&self, x: &Element) -> Number {
        let mut number = self.zero();
        number.copy_from(x);
        number
    }

    /// A copy of each of the elements.
    pub(crate) fn split(&self, elements: Elements<'_>) -> Vec<Number> {
        elements.iter().map(|x| self.number(x)).collect()
    }

    pub(crate) fn zeros(&self, count: usize) -> Numbers {
        Numbers::zeros(self.shape, count)
    }

    /// The numbers in one piece.
    pub(crate) fn join(&self, numbers: &[Number]) -> Numbers {
        let mut joined = self.zeros(numbers.len());
        joined.view_mut().iter_mut().zip(numbers).for_each(|(out, x)| out.copy_from(self.own(x)));
        joined
    }

    /// Prepares the numbers for products.
    pub(crate) fn prepare(&self, numbers: &[Number]) -> Multipliers {
        let (count, mut memory) = (numbers.len(), Buffer::small(self.shape.factors(FactorSize::Full, numbers.len())));
        self.with_scratch(|ring, scratch| {
            let (mut factors, _) = memory.factors(ring, FactorSize::Full, count);
            numbers.iter().enumerate().for_each(|(index, x)| factors.set(ring, index, self.own(x), scratch));
        });
        Multipliers { memory, count }
    }

    /// The view of what [`prepare`](Self::prepare) gave.
    pub(crate) fn factors<'m>(&self, multipliers: &'m Multipliers) -> Factors<'m> {
        multipliers.memory.factors_ref(&self.ring(), FactorSize::Full, multipliers.count)
    }
}
