//! One leaf of a dot product of transforms.

use super::fourier::{Complex, Fourier, Leaf};
use crate::kernel::backend::Floats;
use crate::kernel::ring::product::batch::TermOffsets;

/// The transforms of the operands and of the factors, each from the place of one leaf on.
#[derive(Clone, Copy)]
pub(super) struct Inputs<'a> {
    /// The current pieces of the operands.
    pub(super) operands: &'a [u64],
    pub(super) factors: &'a [u64],
}

/// Takes the terms of one dot product off the front of `lists`.
#[inline(always)]
pub(super) fn take_terms<'a>(lists: &mut &'a [TermOffsets]) -> &'a [TermOffsets] {
    let terms;
    (terms, *lists) = lists[1..].split_at(lists[0].operand as usize);
    terms
}

impl<F: Floats, const H: usize> Fourier<'_, F, H> {
    /// The complex number with this index in a run of them.
    #[inline(always)]
    fn complex(self, words: &[u64], index: usize) -> Complex<F> {
        [self.floats.load(&words[2 * index * F::WIDTH..]), self.floats.load(&words[(2 * index + 1) * F::WIDTH..])]
    }

    /// For factors of a single piece.
    #[inline(always)]
    pub(super) fn dot(self, terms: &[TermOffsets], inputs: Inputs<'_>) -> Leaf<F, H> {
        let mut sums = [self.zero(); 2];
        for &term in terms {
            let (a, b) = (term.operand as usize, term.factor as usize);
            let (a, b) = (&inputs.operands[a..a + 2 * Self::CELL], &inputs.factors[b..b + 4 * F::WIDTH]);
            for (cell, sums) in sums.iter_mut().enumerate() {
                let factor = self.complex(b, cell);
                for (piece, sum) in sums.iter_mut().enumerate() {
                    *sum = self.add_mul(*sum, self.complex(a, H * cell + piece), factor);
                }
            }
        }
        sums
    }

    /// For factors in pairs of pieces. `earlier` has the leaf in the first pair of each operand, and `pairs` pairs come
    /// before the current pieces.
    #[inline(always)]
    pub(super) fn convolution(
        self,
        terms: &[TermOffsets],
        inputs: Inputs<'_>,
        earlier: &[u64],
        pairs: usize,
    ) -> Leaf<F, H> {
        let (mut sums, leaf, pair_words) = ([self.zero(); 2], 8 * F::WIDTH, self.sizes.pair_words());
        for &term in terms {
            let (mut a, mut b) = (term.operand as usize, term.factor as usize);
            let (current, mut lower) = (&inputs.operands[a..a + 2 * Self::CELL], &inputs.factors[b..b + leaf]);
            for (cell, sums) in sums.iter_mut().enumerate() {
                for (piece, sum) in sums.iter_mut().enumerate() {
                    for own in 0..piece + 1 {
                        let factor = self.complex(lower, 2 * cell + piece - own);
                        *sum = self.add_mul(*sum, self.complex(current, H * cell + own), factor);
                    }
                }
            }
            // Going down the pairs of the operand goes up those of the factor.
            a += pairs * pair_words;
            for _ in 0..pairs {
                (a, b) = (a - pair_words, b + pair_words);
                let (pair, upper) = (&earlier[a..a + leaf], &inputs.factors[b..b + leaf]);
                for (cell, sums) in sums.iter_mut().enumerate() {
                    let [even, odd] = [self.complex(pair, 2 * cell), self.complex(pair, 2 * cell + 1)];
                    let mut below = self.complex(lower, 2 * cell + 1);
                    for (piece, sum) in sums.iter_mut().enumerate() {
                        let factor = self.complex(upper, 2 * cell + piece);
                        (*sum, below) = (self.add_mul(self.add_mul(*sum, even, factor), odd, below), factor);
                    }
                }
                lower = upper;
            }
        }
        sums
    }
}
