//! From the values of a polynomial P of degree k at 0, 1, …, k to those at a, a + 1, and so on.
//!
//! By Lagrange's formula, with δᵢ = (−1)^(k−i)/(i!·(k − i)!) and Δⱼ = (a + j)·(a + j − 1)·…·(a + j − k),
//!
//! ```text
//! P(a + j) = Δⱼ · Σᵢ δᵢ·P(i)/(a + j − i)
//! ```
//!
//! The sums for all j are the middle coefficients of one product of polynomials. The kernel computes that in the ring
//! Z_p\[t\]/(t^L + 1), where L is just large enough that the part which wraps around misses them.

use super::samples::Samples;
use crate::algebra::zq::{Buffer, Multipliers, Number, Numbers, Zq};
use crate::error::{Error, ErrorKind, Poll};
use crate::kernel::{Batch, FactorSize, Shape};

/// The constants of several shifts of one size.
pub(super) struct Shifts {
    /// k + 1.
    inputs: usize,
    outputs: usize,
    /// The ring of the product.
    polynomials: Zq,
    /// δ, as a series.
    before: Numbers,
    /// For each shift, the polynomial whose coefficients are 1/(a − k), 1/(a − k + 1), and so on.
    reciprocals: Multipliers,
    /// For each shift, Δ as a series.
    after: Numbers,
}

/// The products of the first 0, 1, …, `count` of the units first, first + 1, and so on, and their inverses.
fn running_products(zp: &Zq, first: &Number, count: usize) -> Result<[Vec<Number>; 2], Error> {
    let one = zp.integer(1);
    let factors: Vec<_> = std::iter::successors(Some(first.clone()), |x| Some(zp.add(x, &one))).take(count).collect();
    let mut products = vec![one];
    factors.iter().enumerate().for_each(|(index, factor)| products.push(zp.mul(&products[index], factor)));
    let not_a_unit = || Error::new(ErrorKind::Check, "a shift of a polynomial divides by a multiple of p");
    let mut inverses = vec![zp.invert(&products[count]).ok_or_else(not_a_unit)?];
    factors.iter().rev().enumerate().for_each(|(index, factor)| inverses.push(zp.mul(&inverses[index], factor)));
    inverses.reverse();
    Ok([products, inverses])
}

impl Shifts {
    /// For each a = numerator/denominator. All of a − k, …, a + outputs − 1 are units.
    pub(super) fn new(
        zq: &Zq,
        inputs: usize,
        outputs: usize,
        numerators: &[i64],
        denominator: u64,
        poll: Poll,
    ) -> Result<Self, Error> {
        let (k, length) = (inputs - 1, inputs - 1 + outputs);
        let mut modulus = vec![0; length + 1];
        (modulus[0], modulus[length]) = (1, 1);
        let (zp, polynomials) = (zq.with_other_modulus(&[0, 1])?, zq.with_other_modulus(&modulus)?);
        let fill = |series: &mut Numbers, shape: &Shape, count: usize, value: &dyn Fn(usize) -> Number| {
            let x = series.push_zero();
            (0..count).for_each(|slot| x.set_coefficient(shape, slot, value(slot).coefficient(zp.shape(), 0)));
        };
        let shapes = [zq.shape().scalars(inputs), *polynomials.shape(), zq.shape().scalars(outputs)];
        let [mut before, mut reciprocals, mut after] = shapes.map(|shape| Numbers::zeros(shape, 0));

        let [_, over_factorials] = running_products(&zp, &zp.integer(1), k)?;
        fill(&mut before, &shapes[0], inputs, &|i| {
            let sign = if (k - i) % 2 == 0 { 1 } else { -1 };
            zp.combine([(sign, &zp.mul(&over_factorials[i], &over_factorials[k - i]))])
        });
        for &numerator in numerators {
            poll()?;
            let lowest = zp.divide(&zp.integer(numerator - k as i64 * denominator as i64), denominator);
            let [products, inverses] = running_products(&zp, &lowest, length)?;
            fill(&mut reciprocals, &shapes[1], length, &|i| zp.mul(&products[i], &inverses[i + 1]));
            fill(&mut after, &shapes[2], outputs, &|j| zp.mul(&products[j + inputs], &inverses[j]));
        }
        let reciprocals = polynomials.prepare(&polynomials.split(reciprocals.view()));
        Ok(Self { inputs, outputs, polynomials, before, reciprocals, after })
    }

    /// The first `count` shifts of every series.
    pub(super) fn apply<'a>(&self, known: &Samples<'a>, count: usize, poll: Poll) -> Result<Vec<Samples<'a>>, Error> {
        debug_assert_eq!(known.len(), self.inputs);
        let mut results: Vec<_> = (0..count).map(|_| known.blank(self.outputs)).collect();
        let (inputs, ring, outputs) = (known.ring(), self.polynomials.ring(), results[0].ring());
        let need = ring.shape.batch_need(FactorSize::Full, 1, count);
        let (mut scratch, mut sums) = (Buffer::new(need)?, ring.shape.sum_buffer());
        let (mut weighted, mut operand) = (Numbers::zeros(inputs.shape, 1), self.polynomials.zero());
        let mut product = self.polynomials.zero();
        for (index, series) in known.series.view().iter().enumerate() {
            poll()?;
            inputs.sum(&mut sums).add_slotwise(series, self.before.view().get(0)).finish(&mut weighted.view_mut()[0]);
            operand.copy_slots(&ring.shape, 0, weighted.view().get(0), &inputs.shape, 0..self.inputs);
            let batch = Batch {
                operands: 1,
                operand: &|_| &operand,
                factors: self.polynomials.factors(&self.reciprocals),
                results: count,
                terms: &|result, terms| terms.push(0, result),
            };
            let mut products = ring.multiply(&batch, &mut scratch);
            for (number, result) in results.iter_mut().enumerate() {
                products.write(number, &mut product);
                let out = result.series.view_mut().into_element(index);
                out.copy_slots(&outputs.shape, 0, &product, &ring.shape, self.inputs - 1..ring.shape.degree);
                outputs.sum(&mut sums).add_slotwise(out, self.after.view().get(number)).finish(out);
            }
        }
        Ok(results)
    }
}
