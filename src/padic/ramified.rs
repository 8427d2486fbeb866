//! Totally ramified extensions Z_q\[π\] with π^e = −p.
//!
//! Dwork's π has e = p − 1, and its square has half of that. With e = 1 this is Z_q itself. σ fixes π, and sums,
//! integer multiples and powers of p act on each component, so only products are defined here.

use super::arena::{item, max, take};
use super::{Batch, Ring, Shape, Size};

/// Z_q\[π\]/p^ε. An element is `components` elements of the base, the coefficients of 1, π, …, π^(e−1).
/// Constant-time in the elements.
#[derive(Clone, Copy)]
pub(crate) struct Ramified<'a> {
    pub(crate) base: &'a Ring<'a>,
    /// The ramification index, e.
    pub(crate) components: usize,
}

impl Shape {
    /// The scratch space of [`Ramified::mul_row`].
    pub(crate) const fn row_product_words(&self, length: usize, components: usize) -> usize {
        let folding = if components > 1 { self.element_words() + self.sum_words() } else { 0 };
        let batch = self.batch_words(Size::Full, length * components, length * (2 * components - 1));
        folding + max(batch, self.scratch_words())
    }
}

impl Ramified<'_> {
    /// The size of an element.
    pub(crate) fn words(&self) -> usize {
        self.components * self.base.words()
    }

    /// row ← row·B for a square matrix B, whose components are `factors` of full size, row by row. A row of one
    /// entry gives the product of the ring. The dot products of the base have as many terms as the row has components.
    pub(crate) fn mul_row(&self, row: &mut [u64], factors: &[u64], mut scratch: &mut [u64]) {
        let (base, e, words) = (self.base, self.components, self.base.words());
        let (length, span) = (row.len() / self.words(), 2 * e - 1);
        let folding = take(&mut scratch, if e > 1 { words + base.shape.sum_words() } else { 0 });
        let batch = Batch {
            size: Size::Full,
            operands: length * e,
            operand: &|index| item(row, words, index),
            factors,
            results: length * span,
            terms: &|result, terms| {
                let (column, power) = (result / span, result % span);
                for inner in 0..length {
                    for left in power.saturating_sub(e - 1)..=power.min(e - 1) {
                        terms.push(inner * e + left, (inner * length + column) * e + power - left);
                    }
                }
            },
        };
        let mut products = base.multiply(&batch, scratch);
        for (index, out) in row.chunks_exact_mut(words).enumerate() {
            let result = index / e * span + index % e;
            products.write(result, out);
            if index % e + 1 < e {
                let (high, scratch) = folding.split_at_mut(words);
                products.write(result + e, high);
                base.sum(scratch).add(out, 1).add(high, -i64::from(base.p())).finish(out);
            }
        }
    }
}
