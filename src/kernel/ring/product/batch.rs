//! How a caller describes a batch of dot products.

use bytemuck::{Pod, Zeroable};

use super::factor::{Factor, Factors};
use crate::kernel::memory::Need;
use crate::kernel::ring::{Element, Shape};

/// Several dot products of the same operands with the same factors. Which terms there are is public.
pub(crate) struct Batch<'a> {
    /// The number of operands.
    pub(crate) operands: usize,
    pub(crate) operand: &'a dyn Fn(usize) -> &'a Element,
    pub(crate) factors: Factors<'a>,
    /// The number of dot products.
    pub(crate) results: usize,
    /// Lists the terms of a result: at most [`Shape::dot_terms`]. It may be called more than once for each.
    pub(crate) terms: &'a dyn Fn(usize, &mut TermList<'_>),
}

/// Receives the terms of one dot product.
pub(crate) enum TermList<'a> {
    /// Notes them, for the inner loop of a back end.
    Offsets { terms: &'a mut [TermOffsets], count: usize, operand_pitch: usize, factor_pitch: usize },
    /// Hands each to a function.
    Visit(&'a mut dyn FnMut(usize, usize)),
}

/// Where the transforms of the operand and of the factor of a term start, in words.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct TermOffsets {
    pub(super) operand: u32,
    pub(super) factor: u32,
}

impl Shape {
    /// The need of a buffer of transforms, which is impossible if [`TermOffsets`] could not reach its end.
    pub(super) const fn indexable(&self, transforms: Need) -> Need {
        if self.degree == 1 || transforms.bytes() / 8 <= u32::MAX as u64 { transforms } else { Need::IMPOSSIBLE }
    }
}

impl TermList<'_> {
    /// Adds the product of the operand and the factor with these indices.
    #[inline]
    pub(crate) fn push(&mut self, operand: usize, factor: usize) {
        match self {
            Self::Offsets { terms, count, operand_pitch, factor_pitch } => {
                let (operand, factor) = (operand * *operand_pitch, factor * *factor_pitch);
                debug_assert!(u32::try_from(operand | factor).is_ok(), "the buffers are past `Shape::indexable`");
                terms[*count] = TermOffsets { operand: operand as u32, factor: factor as u32 };
                *count += 1;
            }
            Self::Visit(visit) => visit(operand, factor),
        }
    }
}

impl<'a> Batch<'a> {
    /// One product.
    pub(super) fn single(operand: &'a dyn Fn(usize) -> &'a Element, factor: Factor<'a>) -> Self {
        Self { operands: 1, operand, factors: factor.0, results: 1, terms: &|_, terms| terms.push(0, 0) }
    }

    /// Writes the terms of a result to the front of `terms`, and returns their number. The transforms of the operands
    /// are `operand_pitch` words apart.
    pub(super) fn list(&self, result: usize, operand_pitch: usize, terms: &mut [TermOffsets]) -> usize {
        let mut list = TermList::Offsets { terms, count: 0, operand_pitch, factor_pitch: self.factors.width };
        (self.terms)(result, &mut list);
        if let TermList::Offsets { count, .. } = list { count } else { 0 }
    }

    /// Whether each term names an operand and a factor of the batch, and no result has more terms than the ring allows.
    pub(super) fn is_sound(&self, shape: &Shape) -> bool {
        let factors = self.factors.len();
        (0..self.results).all(|result| {
            let (mut count, mut is_in_range) = (0, true);
            let mut visit = |operand: usize, factor: usize| {
                count += 1;
                is_in_range &= operand < self.operands && factor < factors;
            };
            (self.terms)(result, &mut TermList::Visit(&mut visit));
            is_in_range && (shape.degree == 1 || count <= shape.dot_terms)
        })
    }
}
