//! How a caller describes a batch of dot products.

use super::shape::Size;

/// Receives the terms of one dot product.
pub(crate) enum Terms<'a> {
    /// Notes where each operand starts in the low half of a word, and where its factor starts in the high half.
    List {
        words: &'a mut [u64],
        count: usize,
        pitches: [usize; 2],
    },
    Visit(&'a mut dyn FnMut(usize, usize)),
}

impl Terms<'_> {
    /// Takes the index of an operand and that of a factor.
    #[inline]
    pub(crate) fn push(&mut self, operand: usize, factor: usize) {
        match self {
            Self::List { words, count, pitches } => {
                words[*count] = ((factor * pitches[1]) as u64) << 32 | (operand * pitches[0]) as u64;
                *count += 1;
            }
            Self::Visit(visit) => visit(operand, factor),
        }
    }
}

/// Several dot products of the same operands with cached factors.
pub(crate) struct Batch<'a> {
    pub(crate) size: Size,
    pub(crate) operands: usize,
    pub(crate) operand: &'a dyn Fn(usize) -> &'a [u64],
    /// Factors from [`Ring::write_factor`](super::Ring::write_factor), one after another.
    pub(crate) factors: &'a [u64],
    pub(crate) results: usize,
    /// Lists the terms of a result: at most [`Shape::dot_terms`](super::Shape::dot_terms).
    pub(crate) terms: &'a dyn Fn(usize, &mut Terms<'_>),
}

impl<'a> Batch<'a> {
    pub(super) fn single(size: Size, operand: &'a dyn Fn(usize) -> &'a [u64], factor: &'a [u64]) -> Self {
        Self { size, operands: 1, operand, factors: factor, results: 1, terms: &|_, terms| terms.push(0, 0) }
    }

    /// Writes the terms of a result as [`Terms::List`] does, and returns their number.
    pub(super) fn list(&self, result: usize, pitches: [usize; 2], words: &mut [u64]) -> usize {
        let mut terms = Terms::List { words, count: 0, pitches };
        (self.terms)(result, &mut terms);
        if let Terms::List { count, .. } = terms { count } else { 0 }
    }
}
