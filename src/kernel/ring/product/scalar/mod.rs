//! Products in Z/p^ε, by the schoolbook method. A factor is a scalar, and an operand may hold many numbers side by side.

use super::batch::{Batch, TermList};
use crate::kernel::memory::Memory;
use crate::kernel::ring::{Element, ElementsMut, Ring, ScalarWord, Shape};

pub(super) fn write_factor(shape: &Shape, out: &mut [u64], x: &Element) {
    let scalar = &mut bytemuck::cast_slice_mut(out)[..shape.radix.words];
    shape.radix.write_scalar(scalar, x.coefficient(shape, 0));
}

pub(super) fn multiply(ring: &Ring<'_>, batch: &Batch<'_>, mut results: ElementsMut<'_>, scratch: &mut Memory) {
    let (mut sum, factors) = (ring.sum(scratch), batch.factors);
    // A small factor is not negative here, so it has one word.
    let used = if ring.shape.is_one_word(factors.size) { 1 } else { ring.shape.radix.words };
    for (result, out) in results.iter_mut().enumerate() {
        let mut add = |operand: usize, factor: usize| {
            let scalar: &[ScalarWord] = bytemuck::cast_slice(&factors.words[factor * factors.width..][..2 * used]);
            sum.add_scaled((batch.operand)(operand), scalar);
        };
        (batch.terms)(result, &mut TermList::Visit(&mut add));
        sum.finish(out);
    }
}
