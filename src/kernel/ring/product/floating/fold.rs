//! The fold of the coefficients of products by a sparse modulus. All of it is exact.

use super::constants::Constants;
use super::pieces::Joiner;
use super::row_mut;
use crate::kernel::backend::Floats;
use crate::kernel::ring::Shape;

/// Works on a group of products, `pitch` words apart. Each has `H` polynomials, `span` words apart.
pub(super) struct Fold<'a, F, const H: usize> {
    pub(super) floats: F,
    pub(super) shape: &'a Shape,
    pub(super) constants: Constants<'a>,
    pub(super) span: usize,
    pub(super) pitch: usize,
}

impl<F: Floats, const H: usize> Fold<'_, F, H> {
    #[inline(always)]
    fn diagonal(&self, index: usize) -> &[u64] {
        &self.constants.diagonals[index * self.shape.stride..][..self.shape.stride]
    }

    /// In each polynomial, adds `factor` times one vector to another.
    #[inline(always)]
    fn add_vector(&self, products: &mut [u64], count: usize, factor: F::Vector, from: usize, to: usize) {
        let f = self.floats;
        for member in 0..count {
            let product = row_mut(products, self.pitch, member);
            for piece in 0..H {
                let (from, to) = (piece * self.span + from, piece * self.span + to);
                let sum =
                    f.add_mul(f.load(&product[to..to + F::WIDTH]), factor, f.load(&product[from..from + F::WIDTH]));
                f.store(&mut product[to..to + F::WIDTH], sum);
            }
        }
    }

    /// Turns the high coefficients into the quotient by the modulus, by adding the part of their own fold that lands there.
    #[inline(always)]
    fn write_quotients(&self, products: &mut [u64], count: usize) {
        let degree = self.shape.degree;
        for (term, &exponent) in self.constants.exponents.iter().enumerate() {
            let (coefficient, mut at) = (self.floats.splat(f64::from_bits(self.diagonal(term + 1)[degree - 1])), 0);
            while at + 1 < exponent as usize {
                self.add_vector(products, count, coefficient, 2 * degree + at - exponent as usize, degree + at);
                at += F::WIDTH;
            }
        }
    }

    /// Does all of the fold that [`finish`](Self::finish) does not. That takes two terms, which is all that a trinomial has.
    #[inline(always)]
    pub(super) fn prepare(&self, products: &mut [u64], count: usize) {
        self.write_quotients(products, count);
        let degree = self.shape.degree;
        for (term, &exponent) in self.constants.exponents.iter().enumerate().skip(2) {
            for slot in (exponent as usize / F::WIDTH..degree.div_ceil(F::WIDTH)).map(|vector| vector * F::WIDTH) {
                let diagonal = self.floats.load(&self.diagonal(term + 1)[slot..]);
                self.add_vector(products, count, diagonal, degree + slot - exponent as usize, slot);
            }
        }
    }

    /// Folds the quotient of each polynomial of one product onto its coefficients from `window` on, and adds those to the
    /// element `out`. A term that the modulus does not have adds zeros.
    #[inline(always)]
    pub(super) fn finish(&self, product: &[u64], window: usize, joiner: &Joiner<F, H>, out: &mut [u64]) {
        let (f, stride) = (self.floats, self.shape.stride);
        let quotient =
            |term: usize| self.shape.degree - self.constants.exponents.get(term).map_or(0, |&at| at as usize);
        // Slices of one length share their checks.
        let mut rows = [[&product[..stride]; 3]; H];
        for (piece, rows) in rows.iter_mut().enumerate() {
            for (row, first) in rows.iter_mut().zip([window, quotient(0), quotient(1)]) {
                *row = &product[piece * self.span + first..][..stride];
            }
        }
        let (diagonals, mut slot) = ([self.diagonal(0), self.diagonal(1), self.diagonal(2)], 0);
        while let Some(ones) = diagonals[0].get(slot..slot + F::WIDTH) {
            let (range, mut sums) = (slot..slot + F::WIDTH, [f.splat(0.0); H]);
            for (sum, rows) in sums.iter_mut().zip(&rows) {
                *sum = f.mul(f.load(ones), f.load(&rows[0][range.clone()]));
                for index in 1..3 {
                    *sum =
                        f.add_mul(*sum, f.load(&diagonals[index][range.clone()]), f.load(&rows[index][range.clone()]));
                }
            }
            joiner.add(sums, slot, out);
            slot += F::WIDTH;
        }
    }
}
