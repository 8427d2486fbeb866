//! When products can be done in floating point, and the sizes of their pieces and of their transform.

use crate::kernel::integer::{max, min};
use crate::kernel::memory::{LINE, Need};
use crate::kernel::ring::product::batch::TermOffsets;
use crate::kernel::ring::{Radix, Shape};

/// The most factors that the first stage splits into.
const MAX_BRANCHES: usize = 7;
/// The shortest block: one leaf of the widest back end.
pub(super) const MIN_BLOCK: usize = 16;
/// The most pieces that start in one word. With [`FOLDED_BITS`] it keeps what they add up to there below 2^50.
const MAX_PIECES_PER_WORD: usize = 4;
/// A coefficient of a product of pieces stays within two to this power when it is folded by the modulus.
const FOLDED_BITS: u32 = 49;

/// The transform of a ring: the values of a real polynomial at the roots of t^N − i, where N ≥ n. Modulo that, the
/// coefficients of a product from N on are the imaginary parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floating {
    /// The first stage splits t^N − i into this many factors.
    pub(super) branches: usize,
    /// Their degree, a power of two from 16 on.
    pub(super) block: usize,
    /// The most terms in a dot product.
    pub(super) terms: usize,
    /// The digits in a piece, but for the last one. They are at most those of a word.
    pub(super) piece_digits: usize,
    /// The pieces of an operand.
    pub(crate) pieces: usize,
    /// Whether the factors are cut into pieces too.
    pub(super) cuts_factors: bool,
}

/// A bound on the absolute value of a piece. [`pieces`](super::pieces) derives it.
const fn piece_bound(radix: &Radix, digits: usize) -> u64 {
    // The most digits, a, that a piece has in one word if it goes on in the next. The cuts repeat after a word of pieces.
    let (width, mut piece, mut straddling) = (radix.digits_per_word, 1, 0);
    while piece < width && piece * digits < radix.digits {
        let room = width - piece * digits % width;
        if room < digits {
            straddling = max(straddling, room);
        }
        piece += 1;
    }
    radix.power(digits) / 2 + 2 + if radix.p == 2 { 0 } else { radix.power(straddling) / 2 }
}

impl Floating {
    /// For dot products of `terms` terms with the widest pieces that are exact, if any are. If the factors are small,
    /// `mass` is what the bounds on their coefficients add up to in one dot product.
    pub(crate) const fn new(shape: &Shape, terms: usize, mass: Option<u64>) -> Option<Self> {
        let (radix, degree) = (&shape.radix, shape.degree);
        let block = degree.div_ceil(MAX_BRANCHES).next_multiple_of(MIN_BLOCK).next_power_of_two();
        let widest = min(radix.digits_per_word, radix.digits);
        let mut piece_digits = widest;
        while piece_digits * MAX_PIECES_PER_WORD >= widest {
            let (pieces, piece) = (radix.digits.div_ceil(piece_digits), piece_bound(radix, piece_digits) as u128);
            let products = terms as u128 * if mass.is_some() { 1 } else { pieces as u128 };
            let mass_of_pieces = if let Some(mass) = mass { mass as u128 + 1 } else { products.saturating_mul(piece) };
            // The error of a coefficient, in units of 2^−53 times that of the product, must stay below 1/2.
            // docs/algorithm.md derives it: 110 for the first and last stages, 36 for each level, and 3 for each term.
            let error = degree as u128 * (110 + 36 * block.ilog2() as u128 + 3 * products);
            let size = mass_of_pieces.saturating_mul(piece);
            if size.saturating_mul(error) < 1 << 52
                && size.saturating_mul(shape.reduction.terms(degree) as u128) <= 1 << FOLDED_BITS
            {
                let cuts_factors = mass.is_none();
                return Some(Self {
                    branches: degree.div_ceil(block),
                    block,
                    terms,
                    piece_digits,
                    pieces,
                    cuts_factors,
                });
            }
            piece_digits -= 1;
        }
        None
    }

    /// The same, without the pieces that make no difference modulo p^digits. It takes the same factors.
    pub(crate) const fn modulo(self, digits: usize) -> Self {
        // With a single piece the factors would have another layout.
        Self { pieces: min(self.pieces, max(digits.div_ceil(self.piece_digits), 2)), ..self }
    }

    /// N.
    pub(crate) const fn points(&self) -> usize {
        self.branches * self.block
    }

    /// Whether a piece of a result has products of several pieces of a factor.
    pub(super) const fn convolves(&self) -> bool {
        self.cuts_factors && self.pieces > 1
    }

    /// The products of two pieces in one term of a dot product.
    #[cfg(feature = "std")]
    pub(crate) const fn piece_products(&self) -> usize {
        if self.cuts_factors { self.pieces * (self.pieces + 1) / 2 } else { self.pieces }
    }

    /// The words in the transforms of a pair of pieces, which lie side by side.
    pub(super) const fn pair_words(&self) -> usize {
        4 * self.points()
    }

    /// The words in a factor: the transform of its only piece, or those of each pair.
    pub(crate) const fn factor_words(&self) -> usize {
        if self.convolves() { self.pieces.div_ceil(2) * self.pair_words() } else { 2 * self.points() }
    }

    /// The distance between the values of two results, or between their coefficients.
    pub(super) const fn pitch(&self) -> usize {
        self.pair_words() + 3 * LINE
    }

    /// The distance between the transforms of two operands, if those of all their pairs are kept.
    pub(crate) const fn kept_pitch(&self) -> usize {
        self.pieces.div_ceil(2) * self.pair_words() + 3 * LINE
    }

    /// The same without a history. Earlier pairs are then kept only if a later one needs them.
    pub(super) const fn operand_pitch(&self) -> usize {
        if self.convolves() { self.kept_pitch() } else { self.pitch() }
    }

    /// How many results are folded together. One alone would wait for its own stores.
    pub(super) const fn group(&self, results: usize) -> usize {
        max(min(256 / self.points(), results), 1)
    }

    /// The scratch space of a batch: the terms of all results, the values of the results, and the transforms of the
    /// operands. The coefficients of a group of results follow those, or take their place if they are not kept.
    pub(super) const fn batch_parts(&self, shape: &Shape, operands: usize, results: usize) -> [Need; 3] {
        let transforms = Need::words(self.operand_pitch()).times(operands);
        let coefficients = Need::words(self.pitch()).times(self.group(results));
        [
            Need::records::<TermOffsets>(results.saturating_mul(self.terms + 1)),
            Need::words(self.pitch()).times(results),
            shape.indexable(if self.convolves() { transforms.and(coefficients) } else { transforms.or(coefficients) }),
        ]
    }

    pub(crate) const fn batch_need(&self, shape: &Shape, operands: usize, results: usize) -> Need {
        Need::all(&self.batch_parts(shape, operands, results))
    }
}
