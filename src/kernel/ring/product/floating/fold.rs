//! The fold of the coefficients of products by a sparse modulus. All of it is exact.

use super::constants::Constants;
use super::pieces::Joiner;
use super::{row, row_mut};
use crate::kernel::backend::Floats;
use crate::kernel::memory::{LINE, Line};
use crate::kernel::ring::Shape;

/// Works on a group of products, `pitch` words apart. Each has `H` polynomials, `span` words apart.
pub(super) struct Fold<'a, F, const H: usize> {
    pub(super) floats: F,
    pub(super) shape: &'a Shape,
    pub(super) constants: Constants<'a>,
    pub(super) span: usize,
    pub(super) pitch: usize,
}

/// `count` lines of words, from any word on.
#[inline(always)]
fn lines_from(words: &[u64], first: usize, count: usize) -> &[Line] {
    &words[first..].as_chunks().0[..count]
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

    /// For each of `count` products, folds the quotient of each polynomial onto its coefficients from `window` on, and
    /// adds those to an element of `outs`, where they are `distance` words apart. A term that the modulus lacks adds zeros.
    #[inline(always)]
    pub(super) fn finish(
        &self,
        products: &[u64],
        count: usize,
        window: usize,
        joiner: &Joiner<F, H>,
        outs: &mut [u64],
        distance: usize,
    ) {
        let (f, shape, lines) = (self.floats, self.shape, self.shape.stride / LINE);
        let quotient = |term: usize| shape.degree - self.constants.exponents.get(term).map_or(0, |&at| at as usize);
        let firsts = [window, quotient(0), quotient(1)];
        // Slices of one length share their checks.
        let mut diagonals = [&[][..]; 3];
        for (index, diagonal) in diagonals.iter_mut().enumerate() {
            *diagonal = lines_from(self.constants.diagonals, index * shape.stride, lines);
        }
        for member in 0..count {
            let (product, mut rows) = (row(products, self.pitch, member), [[&[][..]; 3]; H]);
            for (piece, rows) in rows.iter_mut().enumerate() {
                for index in 0..3 {
                    rows[index] = lines_from(product, piece * self.span + firsts[index], lines);
                }
            }
            let out = outs[member * distance..][..shape.element_words()].as_chunks_mut().0;
            let mut reach = joiner.reach(lines, out);
            for line in 0..lines {
                for vector in 0..LINE / F::WIDTH {
                    let (slot, mut sums) = (vector * F::WIDTH, [f.splat(0.0); H]);
                    for index in 0..3 {
                        let diagonal = f.load(&diagonals[index][line][slot..]);
                        for piece in 0..H {
                            let x = f.load(&rows[piece][index][line][slot..]);
                            sums[piece] =
                                if index == 0 { f.mul(diagonal, x) } else { f.add_mul(sums[piece], diagonal, x) };
                        }
                    }
                    joiner.add(sums, line, slot, &mut reach);
                }
            }
            joiner.close(shape, out);
        }
    }
}
