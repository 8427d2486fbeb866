//! The inner loops of sums, for elements in [limbs](super::Packing::Limbs). Constant-time.
//!
//! A *column* is a signed 64-bit integer in the place of a word. All arithmetic here is made of products of 32 bits by
//! 32, which a small processor has as one instruction, and of sums that need no comparison.

use super::radix::{Radix, ScalarWord};
use super::{Element, Shape};
use crate::kernel::integer::mul_wide;

/// A column, with the carry into it, has an absolute value below two to this power.
pub(super) const COLUMN_BITS: u32 = 62;

/// Division of columns by a modulus of at most 31 bits.
#[derive(Clone, Copy)]
pub(super) struct ColumnDivisor {
    modulus: u32,
    /// ⌊2^64/modulus⌋, or one less.
    ratio: u64,
    /// 31, hidden from the optimiser so that it cannot turn a mask back into a branch.
    sign_shift: u32,
}

impl ColumnDivisor {
    /// By the radix B, and by the modulus of the last word.
    #[inline]
    pub(super) fn both(radix: &Radix) -> [Self; 2] {
        let sign_shift = core::hint::black_box(31) & 31;
        let divisor = |modulus: u64, ratio: u64| Self { modulus: modulus as u32, ratio, sign_shift };
        [divisor(radix.base, radix.carry_ratio), divisor(radix.top.value, radix.top_ratio)]
    }

    /// Quotient and remainder of a number below twice the modulus.
    #[inline(always)]
    fn split_short(self, value: u32) -> (u32, u32) {
        let difference = value.wrapping_sub(self.modulus);
        let is_below = (difference as i32 >> self.sign_shift) as u32;
        (is_below.wrapping_add(1), difference.wrapping_add(self.modulus & is_below))
    }

    /// The quotient, rounded down, and the remainder.
    #[inline(always)]
    pub(super) fn split(self, column: i64) -> (i64, u32) {
        // The bias makes the column positive. Its quotient is estimated at most 1 short, since it stays near 2^63.
        let bias = (self.ratio >> (64 - COLUMN_BITS)) + 2;
        let positive = (column as u64).wrapping_add(bias.wrapping_mul(self.modulus.into()));
        let estimate = mul_wide(positive, self.ratio)[1];
        let (more, rest) =
            self.split_short((positive as u32).wrapping_sub((estimate as u32).wrapping_mul(self.modulus)));
        (estimate.wrapping_sub(bias).wrapping_add(more.into()) as i64, rest)
    }
}

/// Carries through the last `words` columns of one coefficient, which are `pitch` apart, and leaves its words in their
/// place.
#[inline]
pub(super) fn carry([lower, top]: [ColumnDivisor; 2], columns: &mut [i64], pitch: usize, words: usize) {
    let mut carry = 0;
    for word in 0..words {
        let (column, divisor) = (&mut columns[word * pitch], if word + 1 == words { top } else { lower });
        let (quotient, rest) = divisor.split(column.wrapping_add(carry));
        (carry, *column) = (quotient, rest.into());
    }
}

/// Carries through all columns of an element.
pub(super) fn settle(shape: &Shape, columns: &mut [i64]) {
    let divisors = ColumnDivisor::both(&shape.radix);
    (0..shape.stride).for_each(|slot| carry(divisors, &mut columns[slot..], shape.stride, shape.radix.words));
}

/// Writes columns that are settled.
pub(super) fn write(out: &mut Element, columns: &[i64]) {
    let (limbs, padding) = out.limbs_mut().split_at_mut(columns.len());
    limbs.iter_mut().zip(columns).for_each(|(limb, &column)| *limb = column as u32);
    padding.fill(0);
}

/// columns ← columns + weight·x.
pub(super) fn add_multiple(columns: &mut [i64], x: &Element, weight: i32) {
    for (column, &limb) in columns.iter_mut().zip(x.limbs()) {
        *column = column.wrapping_add(i64::from(limb).wrapping_mul(weight.into()));
    }
}

/// columns ← columns + scalar·x·B^skipped, without the words past the precision.
///
/// A product of two words is split at once: an estimate of its quotient by B goes to the next plane, and what that
/// leaves, which is below 4B, stays.
pub(super) fn add_scaled(shape: &Shape, columns: &mut [i64], x: &Element, scalar: &[ScalarWord], skipped: usize) {
    let base = u64::from(shape.radix.base as u32);
    for (index, by) in scalar.iter().enumerate() {
        // The ratio of a scalar has 52 bits, of which 32 are enough here.
        let (word, ratio) = (u64::from(by.word as u32), u64::from((by.ratio >> 20) as u32));
        let columns = &mut columns[(skipped + index) * shape.stride..];
        for (at, &limb) in x.limbs()[..columns.len()].iter().enumerate() {
            let estimate = u64::from(limb).wrapping_mul(ratio) >> 32;
            let rest = u64::from(limb).wrapping_mul(word).wrapping_sub(estimate.wrapping_mul(base));
            columns[at] = columns[at].wrapping_add(rest as i64);
            if let Some(above) = columns.get_mut(at + shape.stride) {
                *above = above.wrapping_add(estimate as i64);
            }
        }
    }
}

/// x ← x ± y, with no scratch space.
pub(super) fn add_or_subtract(shape: &Shape, x: &mut Element, y: &Element, subtracts: bool) {
    let ([lower, top], words, x, y) = (ColumnDivisor::both(&shape.radix), shape.radix.words, x.limbs_mut(), y.limbs());
    for slot in 0..shape.stride {
        // −y is the complement of each word, plus 1.
        let mut carry = u32::from(subtracts);
        for word in 0..words {
            let (at, divisor) = (word * shape.stride + slot, if word + 1 == words { top } else { lower });
            let addend = if subtracts { (divisor.modulus - 1).wrapping_sub(y[at]) } else { y[at] };
            (carry, x[at]) = divisor.split_short(x[at].wrapping_add(addend).wrapping_add(carry));
        }
    }
}
