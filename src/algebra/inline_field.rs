//! F_q of a small degree that is known at compile time, for loops that cannot afford an allocation for each element.

use super::{Fp, Fq, FqElement};
use crate::kernel::integer::inverse_mod;

/// An element of an [`InlineField`]: its coefficients on 1, t, …, t^(N−1), each below p.
pub(crate) type InlineElement<const N: usize> = [u32; N];

/// A field of degree N over F_p, whose elements are arrays.
#[derive(Clone, Copy)]
pub(crate) struct InlineField<'a, const N: usize> {
    field: &'a Fq,
    prime: Fp,
    /// t^N.
    overflow: InlineElement<N>,
}

impl<'a, const N: usize> InlineField<'a, N> {
    pub(crate) const ZERO: InlineElement<N> = [0; N];
    pub(crate) const ONE: InlineElement<N> = {
        let mut one = [0; N];
        one[0] = 1;
        one
    };

    pub(crate) fn new(field: &'a Fq) -> Self {
        debug_assert_eq!(field.degree(), N);
        let prime = Fp::new(field.p());
        Self { field, prime, overflow: std::array::from_fn(|i| prime.sub(0, field.modulus()[i])) }
    }

    pub(crate) fn element(&self, a: &FqElement) -> InlineElement<N> {
        std::array::from_fn(|i| a.coefficients()[i])
    }

    #[inline]
    pub(crate) fn add(&self, mut a: InlineElement<N>, b: InlineElement<N>) -> InlineElement<N> {
        (0..N).for_each(|i| a[i] = self.prime.add(a[i], b[i]));
        a
    }

    #[inline]
    pub(crate) fn sub(&self, mut a: InlineElement<N>, b: InlineElement<N>) -> InlineElement<N> {
        (0..N).for_each(|i| a[i] = self.prime.sub(a[i], b[i]));
        a
    }

    #[inline]
    pub(crate) fn neg(&self, a: InlineElement<N>) -> InlineElement<N> {
        self.sub(Self::ZERO, a)
    }

    #[inline]
    pub(crate) fn double(&self, a: InlineElement<N>) -> InlineElement<N> {
        self.add(a, a)
    }

    #[inline]
    pub(crate) fn mul(&self, a: InlineElement<N>, b: InlineElement<N>) -> InlineElement<N> {
        // A residue and the product of two more fit in 64 bits.
        let add_product = |sum: u32, x: u32, y: u32| self.prime.reduce(u64::from(sum) + u64::from(x) * u64::from(y));
        // Horner's rule in t, over the coefficients of b.
        let mut product = a.map(|a| add_product(0, a, b[N - 1]));
        for &b in b[..N - 1].iter().rev() {
            let top = product[N - 1];
            for i in (0..N).rev() {
                let shifted = add_product(if i == 0 { 0 } else { product[i - 1] }, top, self.overflow[i]);
                product[i] = add_product(shifted, a[i], b);
            }
        }
        product
    }

    /// The inverse of an element that is not zero.
    fn inv(&self, a: InlineElement<N>) -> InlineElement<N> {
        debug_assert_ne!(a, Self::ZERO);
        if N == 1 {
            return a.map(|a| inverse_mod(a.into(), self.prime.p.into()) as u32);
        }
        self.field.inv(&self.field.element(&a)).map_or(Self::ZERO, |inverse| self.element(&inverse))
    }

    /// The inverses of elements that are not zero, at the price of one inversion and three products for each.
    pub(crate) fn inverses(&self, elements: &[InlineElement<N>]) -> Vec<InlineElement<N>> {
        let mut running = Self::ONE;
        let products_before = elements.iter().map(|&a| {
            let next = self.mul(running, a);
            std::mem::replace(&mut running, next)
        });
        let mut inverses: Vec<_> = products_before.collect();
        running = self.inv(running);
        for (inverse, &a) in inverses.iter_mut().zip(elements).rev() {
            (*inverse, running) = (self.mul(*inverse, running), self.mul(running, a));
        }
        inverses
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::seeded_rng;

    fn agrees_with_fq<const N: usize>(p: u32, modulus: &[u32]) {
        let (fq, mut rng) = (Fq::new(p, modulus).unwrap(), seeded_rng());
        let field = InlineField::<N>::new(&fq);
        for _ in 0..50 {
            let (a, b) = (fq.random(&mut rng), fq.random(&mut rng));
            let (x, y) = (field.element(&a), field.element(&b));
            let expected = [fq.add(&a, &b), fq.sub(&a, &b), fq.mul(&a, &b)].map(|c| field.element(&c));
            assert_eq!([field.add(x, y), field.sub(x, y), field.mul(x, y)], expected);
            if let (Some(a), Some(b)) = (fq.inv(&a), fq.inv(&b)) {
                assert_eq!(field.inverses(&[x, y]), [field.element(&a), field.element(&b)]);
            }
        }
    }

    #[test]
    fn the_arithmetic_is_that_of_fq() {
        agrees_with_fq::<1>(65521, &[0, 1]);
        agrees_with_fq::<2>(3001, &[538, 1338, 1]);
        agrees_with_fq::<3>(3, &[1, 2, 0, 1]);
    }
}
