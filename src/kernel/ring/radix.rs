//! Z/p^ε in the radix B = p^j, the largest power of p that fits in a word of its [`Packing`].
//!
//! In this radix reduction modulo p^ε is truncation and division by p is a shift, for p = 2 as for odd p.
//! A digit in radix B is called a *word*; "digit" always means a digit in radix p.

use bytemuck::{Pod, Zeroable};

use super::Packing;
use crate::kernel::backend::Lanes;
use crate::kernel::integer::{inverse_mod, mul_mod, mul_wide, split_valuation};

/// A word is below two to this power. That leaves 15 bits of a signed 64-bit lane for sums, and is within the 52 bits
/// that the multipliers of doubles and of AVX-512 take.
pub(crate) const WORD_BITS: u32 = 48;
/// The largest radix in limbs. A word is then a positive `i32`, and still is when it is rounded to a multiple of 2^16.
const LIMB_RADIX: u64 = (1 << 31) - (1 << 16);

/// One word of a *scalar*, a number of Z_p that is ready to multiply by. A scalar is a slice of them, lowest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ScalarWord {
    pub(super) word: u64,
    /// ⌊word·2^52/B⌋, or one less. The high half of a product by it estimates how much of a product by `word` carries.
    pub(super) ratio: u64,
}

/// Division by a number up to 2^48, through its reciprocal.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Reciprocal {
    pub(crate) value: u64,
    /// ⌊2^52/value⌋, kept below 2^52 for [`Lanes::mul_high`].
    ratio: u64,
}

impl Reciprocal {
    pub(crate) const fn new(value: u64) -> Self {
        debug_assert!(value > 0 && value <= 1 << WORD_BITS);
        // For a value of 1 the ratio is one short, which the correction of the quotient makes up for.
        Self { value, ratio: (1 << 52) / value - (value == 1) as u64 }
    }

    /// Quotient and remainder of `x`, which is below 2^51.
    #[inline(always)]
    pub(crate) fn divide<L: Lanes>(self, lanes: L, x: L::Vector) -> [L::Vector; 2] {
        from_estimate(lanes, x, lanes.mul_high(x, lanes.splat(self.ratio)), self.value)
    }
}

/// Quotient and remainder, from a quotient that may be one too small.
#[inline(always)]
fn from_estimate<L: Lanes>(lanes: L, x: L::Vector, estimate: L::Vector, divisor: u64) -> [L::Vector; 2] {
    correct(lanes, [estimate, lanes.sub(x, lanes.mul_low(estimate, lanes.splat(divisor)))], divisor)
}

/// The same, given what that quotient leaves.
#[inline(always)]
fn correct<L: Lanes>(lanes: L, [estimate, rest]: [L::Vector; 2], divisor: u64) -> [L::Vector; 2] {
    let overflow = lanes.shift_right(lanes.sub(lanes.splat(divisor.wrapping_sub(1)), rest), 63);
    [lanes.add(estimate, overflow), lanes.reduce_once(rest, lanes.splat(divisor))]
}

/// The absolute values of the weights in a short combination add up to less than this.
pub(super) const SHORT_CAPACITY: u64 = 1 << 13;

/// Carries out of a column of a short combination, in which each word is below `modulus`.
#[derive(Clone, Copy, Debug)]
pub(super) struct ShortCarry {
    modulus: u64,
    /// With its bias a column is below 2^16·modulus. Without this many bits it is below 2^31.
    shift: u32,
    /// ⌊2^(32 + shift)/modulus⌋, which has at most 32 bits, so that one short product estimates the carry.
    ratio: u64,
}

impl ShortCarry {
    const fn new(modulus: u64) -> Self {
        let shift = modulus.ilog2().saturating_sub(14);
        Self { modulus, shift, ratio: ((1u128 << (32 + shift)) / modulus as u128) as u64 }
    }

    /// The carry and the word, given the column with the carry into it.
    #[inline(always)]
    pub(super) fn split<L: Lanes>(self, lanes: L, column: L::Vector) -> [L::Vector; 2] {
        let positive = lanes.add(column, lanes.splat(2 * SHORT_CAPACITY * self.modulus));
        let estimate =
            lanes.shift_right(lanes.mul_32(lanes.shift_right(positive, self.shift), lanes.splat(self.ratio)), 32);
        let [quotient, word] =
            correct(lanes, [estimate, lanes.sub(positive, lanes.mul_short(estimate, self.modulus))], self.modulus);
        [lanes.sub(quotient, lanes.splat(2 * SHORT_CAPACITY)), word]
    }
}

/// The sizes and reciprocals of Z/p^ε.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Radix {
    pub(crate) p: u32,
    /// The precision, ε.
    pub(crate) digits: usize,
    pub(crate) packing: Packing,
    /// B. In lanes, one more factor p would take it past 2^48, so it is above 2^24, and above 2^32 unless p is above
    /// 2^24. In limbs it is above 2^15.
    pub(crate) base: u64,
    pub(crate) digits_per_word: usize,
    /// The words in a number.
    pub(crate) words: usize,
    /// The modulus of the last word.
    pub(crate) top: Reciprocal,
    /// For the other words, and for the last.
    pub(super) short_carries: [ShortCarry; 2],
    /// ⌊2^64/B⌋, for [`carry`](Self::carry).
    pub(super) carry_ratio: u64,
    /// The same for the modulus of the last word, or one less.
    pub(super) top_ratio: u64,
    /// 1/B to 63 significant bits, and the shift that takes a product by it to a [`ScalarWord::ratio`].
    fine_ratio: u64,
    fine_shift: u32,
}

impl Radix {
    /// `p` is a prime, and `digits` is positive. In limbs, p is below 2^16.
    pub(crate) const fn new(packing: Packing, p: u32, digits: usize) -> Self {
        debug_assert!(p >= 2 && digits > 0);
        let digits_per_word = (if packing.is_limbs() { LIMB_RADIX } else { 1 << WORD_BITS }).ilog(p as u64) as usize;
        let base = (p as u64).pow(digits_per_word as u32);
        let words = digits.div_ceil(digits_per_word);
        let top = Reciprocal::new((p as u64).pow((digits - (words - 1) * digits_per_word) as u32));
        let carry_ratio = ((1u128 << 64) / base as u128) as u64;
        let fine_ratio = ((1u128 << (63 + base.ilog2())) / base as u128) as u64;
        let short_carries = [ShortCarry::new(base), ShortCarry::new(top.value)];
        Self {
            p,
            digits,
            packing,
            base,
            digits_per_word,
            words,
            top,
            short_carries,
            carry_ratio,
            top_ratio: u64::MAX / top.value,
            fine_ratio,
            fine_shift: 11 + base.ilog2(),
        }
    }

    /// p^exponent, for an exponent up to `digits_per_word`.
    pub(crate) const fn power(&self, exponent: usize) -> u64 {
        (self.p as u64).pow(exponent as u32)
    }

    /// Quotient and remainder by B of `x`, which is below 2^63.
    #[inline(always)]
    pub(crate) fn carry<L: Lanes>(&self, lanes: L, x: L::Vector) -> [L::Vector; 2] {
        from_estimate(lanes, x, lanes.mul_high(lanes.shift_right(x, 12), lanes.splat(self.carry_ratio)), self.base)
    }

    /// Prepares a word for products. Constant-time.
    #[inline(always)]
    pub(crate) fn scalar_word(&self, word: u64) -> ScalarWord {
        // The shift is from 26 to 59 bits.
        let [low, high] = mul_wide(word, self.fine_ratio);
        ScalarWord { word, ratio: low >> self.fine_shift | high << (64 - self.fine_shift) }
    }

    /// The words of a public integer.
    pub(crate) fn integer_words(&self, value: i64) -> impl Iterator<Item = u64> + use<> {
        let (base, mut rest) = (self.base as i64, value);
        (0..self.words).map(move |_| {
            let word = rest.rem_euclid(base);
            rest = rest.div_euclid(base);
            word as u64
        })
    }

    /// Hensel's division by a unit: the function takes the words of a public dividend in turn, and gives those of the
    /// quotient.
    pub(crate) fn divide_words(&self, unit: u64) -> impl FnMut(u64) -> u64 + use<> {
        debug_assert!(!unit.is_multiple_of(self.p.into()));
        let (base, inverse, mut borrow) = (self.base, inverse_mod(unit, self.base), 0u64);
        move |word| {
            let quotient = mul_mod(word + base - borrow % base, inverse, base);
            let owed = u128::from(quotient) * u128::from(unit) + u128::from(borrow) - u128::from(word);
            borrow = (owed / u128::from(base)) as u64;
            quotient
        }
    }

    /// Prepares a number for products, given its words. Constant-time.
    pub(crate) fn write_scalar(&self, scalar: &mut [ScalarWord], words: impl Iterator<Item = u64>) {
        debug_assert_eq!(scalar.len(), self.words, "a scalar of another ring");
        scalar.iter_mut().zip(words).for_each(|(out, word)| *out = self.scalar_word(word));
    }

    /// Writes the inverse of the part of `divisor` that is prime to p, and returns the valuation of `divisor`.
    pub(crate) fn write_unit_inverse(&self, scalar: &mut [ScalarWord], divisor: u64) -> usize {
        let (valuation, unit) = split_valuation(self.p, divisor);
        self.write_scalar(scalar, self.integer_words(1).map(self.divide_words(unit)));
        valuation
    }
}
