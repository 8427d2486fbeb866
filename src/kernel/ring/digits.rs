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

    /// One word of the quotient by the remaining power. `above` is the remainder of the words above, and then its own.
    #[inline(always)]
    fn divide_word<L: Lanes>(&self, lanes: L, word: L::Vector, above: &mut L::Vector) -> L::Vector {
        let [quotient, rest] = self.power.divide(lanes, word);
        lanes.add(quotient, lanes.mul_low(core::mem::replace(above, rest), lanes.splat(self.complement)))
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
        x.move_planes(&self.shape, -(shift.words as isize));
    }

    /// Divides by the remaining power of `shift`, which may be secret.
    pub(super) fn drop_digits(&self, x: &mut Element, shift: &Shift) {
        self.shape.check(x);
        let shape = &self.shape;
        if !shape.has_limbs() {
            return self.engine.run(DropDigits { stride: shape.stride, x: &mut x.0, shift });
        }
        let lanes = Portable::new();
        for slot in 0..shape.stride {
            let mut above = 0;
            for word in (0..shape.radix.words).rev() {
                let quotient = shift.divide_word(lanes, x.word(shape, word, slot), &mut above);
                x.set_word(shape, word, slot, quotient);
            }
        }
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
        x.move_planes(&self.shape, shift.words as isize);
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
        let (shape, shift, lanes) = (&self.shape, Shift::new(&self.shape.radix, digits), Portable::new());
        for word in shift.words as usize..shape.radix.words {
            for slot in 0..shape.stride {
                x.set_word(shape, word, slot, shift.keep_below(lanes, word, x.word(shape, word, slot)));
            }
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
            for word in 0..self.shape.radix.words.min(shift.words as usize + 1) {
                let kept = |slot: usize| shift.keep_below(lanes, word, x.word(&self.shape, word, slot));
                bits = (0..self.shape.stride).fold(bits, |bits, slot| bits | kept(slot));
            }
        }
        Choice::from_u64_nz(bits).not()
    }

    /// Sets `x` to a public integer.
    pub(crate) fn set_integer(&self, x: &mut Element, value: i64) {
        let radix = &self.shape.radix;
        x.clear();
        x.set_coefficient(&self.shape, 0, radix.integer_words(value));
        x.set_word(&self.shape, radix.words - 1, 0, x.word(&self.shape, radix.words - 1, 0) % radix.top.value);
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
        for (slot, &value) in coefficients.iter().take(self.shape.degree).enumerate() {
            x.set_word(&self.shape, 0, slot, p.divide(lanes, value.into())[1]);
        }
    }

    /// Sets `x` to an element of a ring with the same p and n but another precision, cut short or padded with zeros.
    pub(crate) fn set_converted(&self, x: &mut Element, other: &Element) {
        let shape = &self.shape;
        debug_assert!(shape.has_limbs() || other.0.len().is_multiple_of(shape.stride), "an element of another degree");
        x.clear();
        if shape.has_limbs() {
            x.limbs_mut()[..shape.columns()].iter_mut().zip(other.limbs()).for_each(|(to, from)| *to = *from);
        } else {
            x.0.iter_mut().zip(&other.0).for_each(|(to, from)| *to = *from);
        }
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
        let shift = *self.shift;
        for slot in (0..self.stride).step_by(L::WIDTH) {
            let mut above = lanes.splat(0);
            for plane in self.x.rchunks_exact_mut(self.stride) {
                let quotient = shift.divide_word(lanes, lanes.load(&plane[slot..]), &mut above);
                lanes.store(&mut plane[slot..], quotient);
            }
        }
    }
}
