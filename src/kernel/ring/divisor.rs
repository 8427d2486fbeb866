//! Division by an integer, as in fixed point: the remainder by its power of p is dropped.
//!
//! A divisor p^v·u is prepared as a shift by v digits and the inverse of the unit u. That takes a long division, so a
//! caller that divides many elements by one integer prepares it once.

use bytemuck::TransparentWrapper;
use crypto_bigint::Choice;

use super::digits::Shift;
use super::element::select_words;
use super::in_doubles::SmallUnit;
use super::radix::ScalarWord;
use super::{Element, Ring, Shape};
use crate::kernel::integer::split_valuation;
use crate::kernel::memory::{Memory, Need};

/// The words of a [`Shift`].
const SHIFT_WORDS: usize = size_of::<Shift>() / 8;

/// A prepared divisor: a [`Shift`], a [`SmallUnit`] in one word, and then a scalar. It serves every ring with the same p and ε.
#[derive(TransparentWrapper)]
#[repr(transparent)]
pub(crate) struct Divisor([u64]);

impl Divisor {
    /// Prepares a public nonzero integer.
    pub(crate) fn set(&mut self, ring: &Ring<'_>, divisor: u64) {
        debug_assert!(divisor > 0);
        let (radix, (shift, rest)) = (&ring.shape.radix, self.0.split_at_mut(SHIFT_WORDS));
        let (unit, inverse) = rest.split_at_mut(1);
        unit[0] = bytemuck::cast(SmallUnit::new(&ring.shape, split_valuation(radix.p, divisor).1));
        let valuation = radix.write_unit_inverse(bytemuck::cast_slice_mut(inverse), divisor);
        bytemuck::cast_slice_mut(shift)[0] = Shift::new(radix, valuation);
    }

    /// Becomes `other` if `choice` is true, without a branch.
    pub(crate) fn select(&mut self, other: &Self, choice: Choice) {
        select_words(&mut self.0, &other.0, choice);
    }

    fn shift(&self) -> &Shift {
        &bytemuck::cast_slice(&self.0[..SHIFT_WORDS])[0]
    }

    fn unit_inverse(&self) -> &[ScalarWord] {
        bytemuck::cast_slice(&self.0[SHIFT_WORDS + 1..])
    }

    fn small_unit(&self) -> SmallUnit {
        bytemuck::cast(self.0[SHIFT_WORDS])
    }
}

impl Shape {
    const fn divisor_words(&self) -> usize {
        SHIFT_WORDS + 1 + self.radix.words * (size_of::<ScalarWord>() / 8)
    }

    /// The memory of a [`Divisor`].
    pub(crate) const fn divisor_need(&self) -> Need {
        Need::words(self.divisor_words())
    }

    /// The scratch space of [`Ring::divide`].
    pub(crate) const fn division_need(&self) -> Need {
        self.divisor_need().and(self.sum_need())
    }
}

impl Memory {
    /// Splits off a divisor, and prepares it for a public nonzero integer.
    pub(crate) fn divisor(&mut self, ring: &Ring<'_>, value: u64) -> (&mut Divisor, &mut Self) {
        let (words, rest) = self.records(ring.shape.divisor_words());
        let divisor = Divisor::wrap_mut(words);
        divisor.set(ring, value);
        (divisor, rest)
    }
}

impl Ring<'_> {
    /// x ← x/divisor, for a public nonzero divisor.
    pub(crate) fn divide(&self, x: &mut Element, divisor: u64, scratch: &mut Memory) {
        if let (valuation, 1) = split_valuation(self.p(), divisor) {
            return self.shift_down(x, valuation);
        }
        let (prepared, scratch) = scratch.divisor(self, divisor);
        self.divide_prepared(x, prepared, scratch);
    }

    /// x ← x/divisor. Leaks the divisor.
    pub(crate) fn divide_prepared(&self, x: &mut Element, divisor: &Divisor, scratch: &mut Memory) {
        self.drop_words(x, divisor.shift());
        if divisor.shift().power.value > 1 {
            self.drop_digits(x, divisor.shift());
        }
        if !self.divide_in_doubles(x, divisor.small_unit(), scratch) {
            self.sum(scratch).add_scaled(x, divisor.unit_inverse()).finish(x);
        }
    }

    /// The same for a divisor that may be secret. It is below 2^32, and so below B: its shift has no whole word.
    pub(crate) fn divide_secretly(&self, x: &mut Element, divisor: &Divisor, scratch: &mut Memory) {
        debug_assert_eq!(divisor.shift().words, 0);
        self.drop_digits(x, divisor.shift());
        self.sum(scratch).add_scaled(x, divisor.unit_inverse()).finish(x);
    }
}
