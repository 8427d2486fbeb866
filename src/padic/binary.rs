//! Conversion between a coefficient and binary limbs. Constant-time in the value.

use crypto_bigint::{Limb, Word};

use super::backend::Portable;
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

    /// Sets the coefficient in `slot` of `x` to a number modulo p^ε.
    pub(crate) fn write_limbs(&self, x: &mut [u64], slot: usize, limbs: &[Limb]) {
        let (radix, stride, lanes) = (&self.shape.radix, self.shape.stride, Portable::new());
        x[slot..].iter_mut().step_by(stride).for_each(|word| *word = 0);
        for byte in limbs.iter().rev().flat_map(|limb| limb.0.to_be_bytes()) {
            let mut carry = u64::from(byte);
            for word in x[slot..].iter_mut().step_by(stride) {
                [carry, *word] = radix.carry(lanes, (*word << 8).wrapping_add(carry));
            }
        }
        let top = &mut x[(radix.words - 1) * stride + slot];
        *top = radix.top.divide(lanes, *top)[1];
    }
}
