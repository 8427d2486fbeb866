//! Conversion between coefficients and binary limbs. Constant-time in the value.

use crypto_bigint::{Limb, Uint, Word};

use super::{Element, Ring, Shape};
use crate::kernel::memory::{Memory, Need};

/// The bits in a piece of a binary number. It fits in the place of a word, and a sum has room for it even above B.
pub(crate) const PIECE_BITS: usize = 32;

/// limbs ← limbs·factor + addend, wrapping.
pub(crate) fn mul_add_limbs(limbs: &mut [Limb], factor: u64, addend: u64) {
    // Pieces of 32 bits keep every sum within 64 bits: see `mul_wide` for what a longer one would cost.
    let ([low, high], mut carry) = ([factor as u32, (factor >> PIECE_BITS) as u32].map(u64::from), addend);
    for limb in limbs {
        let mut result: Word = 0;
        for shift in (0..Limb::BITS).step_by(PIECE_BITS) {
            let piece = u64::from((limb.0 >> shift) as u32);
            let sum = piece.wrapping_mul(low).wrapping_add((carry as u32).into());
            carry = piece.wrapping_mul(high).wrapping_add(carry >> PIECE_BITS).wrapping_add(sum >> PIECE_BITS);
            result |= Word::from(sum as u32) << shift;
        }
        *limb = Limb(result);
    }
}

impl Shape {
    /// The scratch space of [`Ring::write_pieces`] and [`Ring::write_limbs`].
    pub(crate) const fn pieces_need(&self) -> Need {
        self.elements(1).and(self.sum_need())
    }
}

impl Ring<'_> {
    /// Writes the coefficient in `slot` of `x`, which must fit.
    pub(crate) fn read_limbs(&self, x: &Element, slot: usize, out: &mut [Limb]) {
        out.fill(Limb::ZERO);
        x.coefficient(&self.shape, slot).rev().for_each(|word| mul_add_limbs(out, self.shape.radix.base, word));
    }

    /// Sets `x` to the element whose coefficients have `count` binary pieces each, modulo p^ε. `piece(index, slot)` is
    /// called from the highest index down, and for each index from the first slot up.
    pub(crate) fn write_pieces(
        &self,
        x: &mut Element,
        count: usize,
        mut piece: impl FnMut(usize, usize) -> u32,
        scratch: &mut Memory,
    ) {
        // Horner's rule, for all coefficients at once.
        let (pieces, scratch) = scratch.within(|| self.shape.pieces_need()).element(self);
        pieces.clear();
        x.clear();
        for index in (0..count).rev() {
            (0..self.shape.degree).for_each(|slot| pieces.set_word(&self.shape, 0, slot, piece(index, slot).into()));
            self.sum(scratch).add(x, 1 << PIECE_BITS).add(pieces, 1).finish(x);
        }
    }

    /// Sets `x` to the element with these n coefficients, modulo p^ε.
    pub(crate) fn write_limbs<const LIMBS: usize>(
        &self,
        x: &mut Element,
        coefficients: &[Uint<LIMBS>],
        scratch: &mut Memory,
    ) {
        debug_assert_eq!(coefficients.len(), self.shape.degree);
        let per_limb = Limb::BITS as usize / PIECE_BITS;
        let piece = |index: usize, slot: usize| {
            (coefficients[slot].as_words()[index / per_limb] >> (PIECE_BITS * (index % per_limb))) as u32
        };
        self.write_pieces(x, LIMBS * per_limb, piece, scratch);
    }
}
