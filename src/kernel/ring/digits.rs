//! Operations on the p-adic digits of an element: shifts, truncation, tests, and setting it to a small value.
//!
//! Numbers of digits are public, and elements secret.

use bytemuck::{Pod, Zeroable};
use crypto_bigint::Choice;

use super::radix::{Radix, Reciprocal};
use super::{Element, Elements, Ring};
use crate::kernel::backend::{Lanes, Portable, Routine};
use crate::kernel::memory::Memory;

/// A power of p, as whole words and a remaining power below B.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Shift {
    pub(super) words: u64,
    pub(super) power: Reciprocal,
    /// B over that power: what a remainder is worth in the word below.
    complement: u64,
}

impl Shift {
    pub(super) fn new(radix: &Radix, digits: usize) -> Self {
        let power = radix.power(digits % radix.digits_per_word);
        let words = (digits / radix.digits_per_word).min(radix.words) as u64;
        Self { words, power: Reciprocal::new(power), complement: radix.base / power }
    }

    /// Word number `word` of a number modulo this power of p, given that word of the number.
    #[inline]
    fn keep_below(&self, lanes: Portable, word: usize, value: u64) -> u64 {
        match (word as u64).cmp(&self.words) {
            core::cmp::Ordering::Less => value,
            core::cmp::Ordering::Equal => self.power.divide(lanes, value)[1],
            core::cmp::Ordering::Greater => 0,
        }
    }
}

impl Ring<'_> {
    /// Divides by the whole words of `shift`.
    pub(super) fn drop_words(&self, x: &mut Element, shift: &Shift) {
        self.shape.check(x);
        let (dropped, length) = (shift.words as usize * self.shape.stride, x.0.len());
        if dropped > 0 {
            x.0.copy_within(dropped.., 0);
            x.0[length - dropped..].fill(0);
        }
    }

    /// Divides by the remaining power of `shift`, which may be secret.
    pub(super) fn drop_digits(&self, x: &mut Element, shift: &Shift) {
        self.shape.check(x);
        self.engine.run(DropDigits { stride: self.shape.stride, x: &mut x.0, shift });
    }

    /// x ← ⌊x/p^digits⌋. The top digits of the result are zero, and mean nothing.
    pub(crate) fn shift_down(&self, x: &mut Element, digits: usize) {
        let shift = Shift::new(&self.shape.radix, digits);
        self.drop_words(x, &shift);
        if shift.power.value > 1 {
            self.drop_digits(x, &shift);
        }
    }

    /// x ← x·p^digits.
    pub(crate) fn shift_up(&self, x: &mut Element, digits: usize, scratch: &mut Memory) {
        let shift = Shift::new(&self.shape.radix, digits);
        let (moved, length) = (shift.words as usize * self.shape.stride, x.0.len());
        x.0.copy_within(..length - moved, moved);
        x.0[..moved].fill(0);
        // This also reduces the word that has moved into the last plane.
        self.scale(x, shift.power.value as i64, scratch);
    }

    /// x ← x·p^digits, dropping the remainder if `digits` is negative.
    pub(crate) fn shift(&self, x: &mut Element, digits: isize, scratch: &mut Memory) {
        match usize::try_from(digits) {
            Ok(digits) => self.shift_up(x, digits, scratch),
            Err(_) => self.shift_down(x, digits.unsigned_abs()),
        }
    }

    /// x ← x modulo p^digits.
    pub(crate) fn truncate(&self, x: &mut Element, digits: usize) {
        self.shape.check(x);
        let (shift, lanes) = (Shift::new(&self.shape.radix, digits), Portable::new());
        for (word, plane) in x.0.chunks_exact_mut(self.shape.stride).enumerate() {
            plane.iter_mut().for_each(|value| *value = shift.keep_below(lanes, word, *value));
        }
    }

    /// Whether `x` is a multiple of p^digits.
    pub(crate) fn is_divisible(&self, x: &Element, digits: usize) -> Choice {
        self.are_divisible(x.into(), digits)
    }

    /// Whether each of the elements is a multiple of p^digits.
    pub(crate) fn are_divisible(&self, elements: Elements<'_>, digits: usize) -> Choice {
        let (shift, lanes, mut bits) = (Shift::new(&self.shape.radix, digits), Portable::new(), 0);
        for x in elements.iter() {
            self.shape.check(x);
            for (word, plane) in x.0.chunks_exact(self.shape.stride).enumerate() {
                bits = plane.iter().fold(bits, |bits, &value| bits | shift.keep_below(lanes, word, value));
            }
        }
        Choice::from_u64_nz(bits).not()
    }

    /// Sets `x` to a public integer.
    pub(crate) fn set_integer(&self, x: &mut Element, value: i64) {
        let radix = &self.shape.radix;
        x.clear();
        x.set_coefficient(&self.shape, 0, radix.integer_words(value));
        x.0[(radix.words - 1) * self.shape.stride] %= radix.top.value;
    }

    /// Sets `x` to the generator t, in a ring of degree above 1.
    pub(crate) fn set_generator(&self, x: &mut Element) {
        debug_assert!(self.shape.degree > 1);
        self.set_residue(x, &[0, 1]);
    }

    /// Sets `x` to the lift, with coefficients below p, of the element of F_q that has these coefficients. Missing
    /// ones are zero.
    pub(crate) fn set_residue(&self, x: &mut Element, coefficients: &[u32]) {
        self.shape.check(x);
        let (p, lanes) = (Reciprocal::new(self.p().into()), Portable::new());
        x.clear();
        for (word, &value) in x.0[..self.shape.degree].iter_mut().zip(coefficients) {
            *word = p.divide(lanes, value.into())[1];
        }
    }

    /// Sets `x` to an element of a ring with the same p and n but another precision, cut short or padded with zeros.
    #[cfg(feature = "std")]
    pub(crate) fn set_converted(&self, x: &mut Element, other: &Element) {
        debug_assert!(other.0.len().is_multiple_of(self.shape.stride), "an element of another degree");
        x.clear();
        x.0.iter_mut().zip(&other.0).for_each(|(to, from)| *to = *from);
        self.truncate(x, self.shape.radix.digits);
    }
}

/// Division by a power of p below B, from the top word down.
struct DropDigits<'a> {
    stride: usize,
    x: &'a mut [u64],
    shift: &'a Shift,
}

impl Routine for DropDigits<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Shift { power, complement, .. } = *self.shift;
        for slot in (0..self.stride).step_by(L::WIDTH) {
            let mut above = lanes.splat(0);
            for plane in self.x.rchunks_exact_mut(self.stride) {
                let [quotient, rest] = power.divide(lanes, lanes.load(&plane[slot..]));
                lanes.store(&mut plane[slot..], lanes.add(quotient, lanes.mul_low(above, lanes.splat(complement))));
                above = rest;
            }
        }
    }
}
