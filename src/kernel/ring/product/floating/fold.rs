//! From the coefficients of products to words: the fold by the modulus, and the carries. All of it is exact.

use super::constants::Constants;
use super::row_mut;
use crate::kernel::backend::{Floats, HALF_BITS};
use crate::kernel::ring::Shape;

const HALF: f64 = (1u64 << HALF_BITS) as f64;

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
            for half in 0..H {
                let (from, to) = (half * self.span + from, half * self.span + to);
                let sum =
                    f.add_mul(f.load(&product[to..to + F::WIDTH]), factor, f.load(&product[from..from + F::WIDTH]));
                f.store(&mut product[to..to + F::WIDTH], sum);
            }
        }
    }

    /// Turns the high coefficients into the quotient by the modulus, by adding the part of their own fold that lands there.
    #[inline(always)]
    pub(super) fn write_quotients(&self, products: &mut [u64], count: usize) {
        let degree = self.shape.degree;
        for (term, &exponent) in self.constants.exponents.iter().enumerate() {
            let (coefficient, mut at) = (self.floats.splat(f64::from_bits(self.diagonal(term + 1)[degree - 1])), 0);
            while at + 1 < exponent as usize {
                self.add_vector(products, count, coefficient, 2 * degree + at - exponent as usize, degree + at);
                at += F::WIDTH;
            }
        }
    }

    /// Folds the quotients onto the low coefficients, and writes one word of each of `outs` and the carry out of it.
    #[inline(always)]
    pub(super) fn finish(&self, word: usize, products: &mut [u64], count: usize, outs: &mut [u64]) {
        let (f, shape, exponents) = (self.floats, self.shape, self.constants.exponents);
        let (degree, stride, is_last) = (shape.degree, shape.stride, word + 1 == shape.radix.words);
        // The last pass takes two terms, which is all that a trinomial has. A missing one adds zeros.
        for (term, &exponent) in exponents.iter().enumerate().skip(2) {
            for slot in (exponent as usize / F::WIDTH..degree.div_ceil(F::WIDTH)).map(|vector| vector * F::WIDTH) {
                let diagonal = f.load(&self.diagonal(term + 1)[slot..]);
                self.add_vector(products, count, diagonal, degree + slot - exponent as usize, slot);
            }
        }
        let (ones, diagonals) = (self.diagonal(0), [self.diagonal(1), self.diagonal(2)]);
        let offsets = [0, 1].map(|term| degree - exponents.get(term).map_or(0, |&exponent| exponent as usize));

        let base = if is_last { shape.radix.top.value } else { shape.radix.base };
        let (low_base, high_base) = (f.splat((base % (1 << HALF_BITS)) as f64), f.splat((base >> HALF_BITS) as f64));
        let (whole_base, inverse) = (f.splat(base as f64), 1.0 / base as f64);
        for member in 0..count {
            let (out, carries) = row_mut(outs, shape.element_words(), member)[word * stride..].split_at_mut(stride);
            // Slices of one length share their checks.
            let mut rows = [[&[][..]; 3]; H];
            for (half, rows) in rows.iter_mut().enumerate() {
                let product = &products[member * self.pitch + half * self.span..];
                *rows = [&product[..stride], &product[offsets[0]..][..stride], &product[offsets[1]..][..stride]];
            }
            let mut slot = 0;
            while let Some(out) = out.get_mut(slot..slot + F::WIDTH) {
                let (range, mut sums) = (slot..slot + F::WIDTH, [f.splat(0.0); 2]);
                if word > 0 {
                    sums[0] = f.load(out);
                }
                for (index, factors) in [ones, diagonals[0], diagonals[1]].into_iter().enumerate() {
                    let factor = f.load(&factors[range.clone()]);
                    for (sum, rows) in sums.iter_mut().zip(&rows) {
                        *sum = f.add_mul(*sum, factor, f.load(&rows[index][range.clone()]));
                    }
                }
                let [low, high] = sums;
                let (quotient, rest);
                if H == 2 {
                    quotient = f.round(f.add_mul(f.mul(low, f.splat(inverse)), high, f.splat(HALF * inverse)));
                    let high = f.sub_mul(high, quotient, high_base);
                    rest = f.add_mul(f.sub_mul(low, quotient, low_base), high, f.splat(HALF));
                } else {
                    quotient = f.round(f.mul(low, f.splat(inverse)));
                    rest = f.sub_mul(low, quotient, whole_base);
                }
                // −1 if the rest is negative, else 0.
                let borrow = f.round(f.add_mul(f.splat(0.5 * inverse - 0.5), rest, f.splat(inverse)));
                f.store_integers(out, f.sub_mul(rest, borrow, whole_base));
                if let Some(carry) = carries.get_mut(range) {
                    f.store(carry, f.add(quotient, borrow));
                }
                slot += F::WIDTH;
            }
        }
    }
}
