//! Conversion between coefficients and binary limbs. Constant-time in the value.

use crypto_bigint::{Limb, Uint, Word};

use super::arena::take_zeroed;
use super::ring::Ring;

/// limbs ← limbs·factor + addend, wrapping.
pub(crate) fn mul_add_limbs(limbs: &mut [Limb], factor: u64, addend: u64) {
    let mut carry = u128::from(addend);
    for limb in limbs {
        carry = carry.wrapping_add(u128::from(limb.0).wrapping_mul(factor.into()));
        *limb = Limb(carry as Word);
        carry >>= Limb::BITS;
    }
}

impl Ring<'_> {
    /// Writes the coefficient in `slot` of `x`, which must fit.
    pub(crate) fn read_limbs(&self, x: &[u64], slot: usize, out: &mut [Limb]) {
        out.fill(Limb::ZERO);
        for plane in x.rchunks_exact(self.shape.stride) {
            mul_add_limbs(out, self.shape.radix.base, plane[slot]);
        }
    }

    /// Sets `x` to the element with these coefficients, modulo p^ε.
    pub(crate) fn write_limbs<const LIMBS: usize>(
        &self,
        x: &mut [u64],
        coefficients: &[Uint<LIMBS>],
        mut scratch: &mut [u64],
    ) {
        // Horner's rule on pieces of 32 bits, which are below B, for all coefficients at once.
        let (piece, per_limb) = (take_zeroed(&mut scratch, self.words()), Limb::BITS as usize / 32);
        x.fill(0);
        for index in (0..LIMBS * per_limb).rev() {
            for (slot, coefficient) in piece[..self.shape.degree].iter_mut().zip(coefficients) {
                *slot = u64::from((coefficient.as_words()[index / per_limb] >> (32 * (index % per_limb))) as u32);
            }
            self.sum(scratch).add(x, 1 << 32).add(piece, 1).finish(x);
        }
    }
}
