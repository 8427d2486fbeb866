//! A polynomial over Z_q that multiplies or divides many others.

use super::{Buffer, Multipliers, Number, Numbers, Zq};
use crate::kernel::{Batch, FactorSize};

/// The coefficients of a product that one batch computes. A longer batch transforms fewer operands twice.
const BATCH: usize = 64;

/// Its coefficients are kept as factors. The dot products of the ring have at least as many terms.
pub(crate) struct ZqPolynomial<'a> {
    zq: &'a Zq,
    length: usize,
    factors: Multipliers,
}

impl<'a> ZqPolynomial<'a> {
    /// From the constant term up.
    pub(crate) fn new(zq: &'a Zq, coefficients: &[Number]) -> Self {
        debug_assert!((1..=zq.shape().dot_terms).contains(&coefficients.len()));
        Self { zq, length: coefficients.len(), factors: zq.prepare(coefficients) }
    }

    /// The product by a polynomial that has at least one coefficient.
    pub(crate) fn times(&self, other: &Numbers) -> Numbers {
        let (ring, other) = (self.zq.ring(), other.view());
        let mut product = self.zq.zeros(other.len() + self.length - 1);
        let (mut out, most) = (product.view_mut(), other.len().min(BATCH + self.length));
        let mut scratch = Buffer::small(ring.shape.batch_need(FactorSize::Full, most, BATCH.min(out.len())));
        for first in (0..out.len()).step_by(BATCH) {
            let results = BATCH.min(out.len() - first);
            // The coefficients of `other` that reach the one of this degree.
            let reach = |degree: usize| (degree + 1).saturating_sub(self.length)..other.len().min(degree + 1);
            let (lowest, end) = (reach(first).start, reach(first + results - 1).end);
            let batch = Batch {
                operands: end - lowest,
                operand: &|index| other.get(lowest + index),
                factors: self.zq.factors(&self.factors),
                results,
                terms: &|result, terms| reach(first + result).for_each(|i| terms.push(i - lowest, first + result - i)),
            };
            let mut products = ring.multiply(&batch, &mut scratch);
            (0..results).for_each(|result| products.write(result, &mut out[first + result]));
        }
        product
    }

    /// The quotient and the remainder of a polynomial of at least its degree by this one, which is monic.
    pub(crate) fn divide(&self, dividend: &Numbers) -> [Vec<Number>; 2] {
        let (ring, degree, mut rest) = (self.zq.ring(), self.length - 1, self.zq.split(dividend.view()));
        for top in (degree..rest.len()).rev() {
            let multiple = self.times(&self.zq.join(&rest[top..=top]));
            rest[top - degree..top].iter_mut().zip(multiple.view().iter()).for_each(|(x, y)| ring.sub(x, y));
        }
        [rest.split_off(degree), rest]
    }
}
