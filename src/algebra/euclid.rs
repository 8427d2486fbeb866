//! Euclid's algorithm for long polynomials over a large field, with the products of the kernel.
//!
//! Each step adds two multiples of one polynomial to the other. That is a batch with two factors, in which a coefficient
//! is transformed once each way.

use super::zq::{Buffer, Numbers, Zq};
use super::{Fq, FqElement, Poly};
use crate::kernel::{Backend, Batch, FactorSize, Shape};

/// From this degree on, of both the field and the polynomials, the kernel is faster than the products of [`Fq`].
const MIN_DEGREE: usize = 16;
/// The results of one batch. Their transforms stay in the first cache.
const RUN: usize = 8;

/// The monic gcd, as [`Poly::gcd`] gives it.
pub(super) fn gcd(a: &Poly, b: &Poly, field: &Fq) -> Poly {
    // Over F_2 a word holds 64 coefficients, which no transform can match.
    let is_large = field.p() > 2 && field.degree() >= MIN_DEGREE && a.degree().max(b.degree()) >= Some(MIN_DEGREE);
    match is_large.then(|| Euclid::new(field)).flatten() {
        Some(mut euclid) => euclid.gcd(a, b),
        None => a.gcd(b, field),
    }
}

/// The field as a ring of the kernel with one digit. A polynomial is its coefficients, of which the last is not zero.
struct Euclid<'a> {
    field: &'a Fq,
    zq: Zq,
    scratch: Buffer,
}

impl<'a> Euclid<'a> {
    fn new(field: &'a Fq) -> Option<Self> {
        let shape = Shape::above(field, 1).with_bounds(2, 1).with_floating_products(2);
        let zq = Zq::with_shape(shape, Backend::Auto, field.modulus()).ok()?;
        let scratch = Buffer::new(shape.elements(1).and(shape.batch_need(FactorSize::Full, RUN + 1, RUN))).ok()?;
        Some(Self { field, zq, scratch })
    }

    /// The coefficient that is `below` places under the leading one.
    fn coefficient(&self, polynomial: &Numbers, below: usize) -> FqElement {
        let Some(x) = polynomial.view().iter().nth_back(below) else { return self.field.zero() };
        let shape = self.zq.shape();
        FqElement((0..shape.degree).flat_map(|slot| x.coefficient(shape, slot)).map(|word| word as u32).collect())
    }

    fn gcd(&mut self, a: &Poly, b: &Poly) -> Poly {
        let [mut a, mut b] = [a, b].map(|polynomial| self.zq.join(&self.zq.lift_polynomial(polynomial)));
        while let Some(inverse) = self.field.inv(&self.coefficient(&b, 0)) {
            let minus_inverse = self.field.neg(&inverse);
            while a.view().len() >= b.view().len() {
                self.cancel_top(&mut a, &b, &minus_inverse);
            }
            std::mem::swap(&mut a, &mut b);
        }
        (0..a.view().len()).rev().map(|below| self.coefficient(&a, below)).collect::<Poly>().monic(self.field)
    }

    /// Adds the multiple of `b` that cancels the top two terms of `a`, or the top one if the degrees are equal.
    fn cancel_top(&mut self, a: &mut Numbers, b: &Numbers, minus_inverse: &FqElement) {
        let (field, gap) = (self.field, a.view().len() - b.view().len());
        let mut quotient = vec![field.mul(&self.coefficient(a, 0), minus_inverse)];
        if gap > 0 {
            let second = field.add(&self.coefficient(a, 1), &field.mul(&quotient[0], &self.coefficient(b, 1)));
            quotient.insert(0, field.mul(&second, minus_inverse));
        }
        let factors = self.zq.prepare(&quotient.iter().map(|c| self.zq.lift(c.coefficients())).collect::<Vec<_>>());
        let (ring, shift, degree) = (self.zq.ring(), gap + 1 - quotient.len(), b.view().len() - 1);
        a.resize(shift + degree);
        for first in (0..degree).step_by(RUN) {
            let (lowest, end) = (first.saturating_sub(1), degree.min(first + RUN));
            let batch = Batch {
                operands: end - lowest,
                operand: &|index| b.view().get(lowest + index),
                factors: self.zq.factors(&factors),
                results: end - first,
                terms: &|result, terms| {
                    let exponent = first + result;
                    (0..quotient.len().min(exponent + 1)).for_each(|j| terms.push(exponent - j - lowest, j));
                },
            };
            let (addend, scratch) = self.scratch.element(&ring);
            let mut products = ring.multiply(&batch, scratch);
            for result in 0..batch.results {
                products.write(result, addend);
                ring.add(&mut a.view_mut()[shift + first + result], addend);
            }
        }
        let top = a.view().iter().rposition(|x| !ring.is_divisible(x, 1).to_bool());
        a.resize(top.map_or(0, |top| top + 1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::seeded_rng;
    use crate::algebra::tests::{dense_field, random_poly};

    /// Random polynomials over so large a field have no common factor but the one that is put in.
    #[test]
    fn it_finds_the_common_factor() {
        let mut rng = seeded_rng();
        for field in [Fq::with_degree(3, 17).unwrap(), dense_field(5, 16, &mut rng), dense_field(65537, 16, &mut rng)] {
            for lengths in [[1, 18, 17], [4, 3, 30], [17, 2, 2], [9, 20, 0], [2, 25, 1]] {
                let [common, a, b] = lengths.map(|length| random_poly(length, &field, &mut rng));
                let expected = if b.is_zero() { common.mul(&a, &field) } else { common.clone() };
                let found = gcd(&a.mul(&common, &field), &b.mul(&common, &field), &field);
                assert_eq!(found, expected.monic(&field), "{lengths:?}");
            }
        }
    }
}
