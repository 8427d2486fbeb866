//! Operations on the p-adic digits of an element: shifts, division by integers, tests and selection.

use crypto_bigint::Choice;

use super::arena::{lines, take};
use super::backend::{Kernel, Lanes, Portable};
use super::integer::split_valuation;
use super::radix::Reciprocal;
use super::ring::Ring;
use super::shape::Shape;

/// The words of a prepared divisor before the inverse of its unit part: whole words to drop, then the remaining
/// power of p, its ratio, and B over it.
const SHIFT_WORDS: usize = 4;

impl Shape {
    /// The size of a divisor from [`Ring::write_divisor`].
    pub(crate) const fn divisor_words(&self) -> usize {
        lines(SHIFT_WORDS + self.radix.scalar_words())
    }
}

impl Ring<'_> {
    fn shift_words(&self, digits: usize) -> [u64; SHIFT_WORDS] {
        let radix = &self.shape.radix;
        let power = radix.power(digits % radix.digits_per_word);
        // For a power of 1 the ratio is one short, which the correction of the quotient makes up for.
        let ratio = Reciprocal::new(power).ratio.min((1 << 52) - 1);
        [(digits / radix.digits_per_word) as u64, power, ratio, radix.base / power]
    }

    fn drop_words(&self, x: &mut [u64], count: usize) {
        let (dropped, length) = (count.min(self.shape.radix.words) * self.shape.stride, x.len());
        if dropped > 0 {
            x.copy_within(dropped.., 0);
            x[length - dropped..].fill(0);
        }
    }

    /// x ← ⌊x/p^digits⌋. The top digits of the result are zero, and mean nothing.
    pub(crate) fn shift_down(&self, x: &mut [u64], digits: usize) {
        let shift = self.shift_words(digits);
        self.drop_words(x, shift[0] as usize);
        if shift[1] > 1 {
            self.engine.run(Shift { stride: self.shape.stride, x, shift: &shift });
        }
    }

    /// x ← x·p^digits.
    pub(crate) fn shift_up(&self, x: &mut [u64], digits: usize, scratch: &mut [u64]) {
        let [words, power, ..] = self.shift_words(digits);
        let (moved, length) = ((words as usize).min(self.shape.radix.words) * self.shape.stride, x.len());
        x.copy_within(..length - moved, moved);
        x[..moved].fill(0);
        self.sum(scratch).add(x, power as i64).finish(x);
    }

    /// x ← x·p^digits, dropping the remainder if `digits` is negative.
    pub(crate) fn shift(&self, x: &mut [u64], digits: isize, scratch: &mut [u64]) {
        match usize::try_from(digits) {
            Ok(digits) => self.shift_up(x, digits, scratch),
            Err(_) => self.shift_down(x, digits.unsigned_abs()),
        }
    }

    /// Prepares a public nonzero divisor.
    pub(crate) fn write_divisor(&self, out: &mut [u64], divisor: u64) {
        let valuation = self.shape.radix.write_unit_inverse(&mut out[SHIFT_WORDS..], divisor);
        out[..SHIFT_WORDS].copy_from_slice(&self.shift_words(valuation));
    }

    /// x ← x/divisor, dropping the remainder by its power of p. Leaks whether the divisor is a multiple of p.
    pub(crate) fn divide_prepared(&self, x: &mut [u64], divisor: &[u64], scratch: &mut [u64]) {
        self.drop_words(x, divisor[0] as usize);
        if divisor[1] > 1 {
            self.divide_secretly(x, divisor, scratch);
        } else {
            self.sum(scratch).add_scaled(x, &divisor[SHIFT_WORDS..]).finish(x);
        }
    }

    /// The same for a divisor below 2^32 that may be secret.
    pub(crate) fn divide_secretly(&self, x: &mut [u64], divisor: &[u64], scratch: &mut [u64]) {
        self.engine.run(Shift { stride: self.shape.stride, x, shift: divisor });
        self.sum(scratch).add_scaled(x, &divisor[SHIFT_WORDS..]).finish(x);
    }

    /// x ← x/divisor for a public nonzero divisor, dropping the remainder by its power of p.
    pub(crate) fn divide(&self, x: &mut [u64], divisor: u64, mut scratch: &mut [u64]) {
        if let (valuation, 1) = split_valuation(self.p(), divisor) {
            return self.shift_down(x, valuation);
        }
        let prepared = take(&mut scratch, self.shape.divisor_words());
        self.write_divisor(prepared, divisor);
        self.divide_prepared(x, prepared, scratch);
    }

    /// The words of `x` modulo p^digits.
    fn low_digits(&self, digits: usize) -> impl Fn(usize, u64) -> u64 + use<> {
        let ([words, value, ratio, _], lanes) = (self.shift_words(digits), Portable::new());
        move |word, x| match (word as u64).cmp(&words) {
            core::cmp::Ordering::Less => x,
            core::cmp::Ordering::Equal => Reciprocal { value, ratio }.divide(lanes, x)[1],
            core::cmp::Ordering::Greater => 0,
        }
    }

    /// Reduces each element of `elements` modulo p^digits.
    pub(crate) fn truncate(&self, elements: &mut [u64], digits: usize) {
        let reduce = self.low_digits(digits);
        for (index, plane) in elements.chunks_exact_mut(self.shape.stride).enumerate() {
            let word = index % self.shape.radix.words;
            plane.iter_mut().for_each(|x| *x = reduce(word, *x));
        }
    }

    /// Whether each element of `elements` is a multiple of p^digits.
    pub(crate) fn is_divisible(&self, elements: &[u64], digits: usize) -> Choice {
        let (reduce, mut bits) = (self.low_digits(digits), 0);
        for (index, plane) in elements.chunks_exact(self.shape.stride).enumerate() {
            let word = index % self.shape.radix.words;
            bits = plane.iter().fold(bits, |bits, &x| bits | reduce(word, x));
        }
        Choice::from_u64_nz(bits).not()
    }

    /// Sets `x` to a public integer.
    pub(crate) fn set_integer(&self, x: &mut [u64], value: i64) {
        x.fill(0);
        let radix = &self.shape.radix;
        for (word, value) in radix.integer_words(value).enumerate() {
            x[word * self.shape.stride] = if word + 1 == radix.words { value % radix.top.value } else { value };
        }
    }

    /// Sets `x` to the lift, with coefficients below p, of the element of F_q that has these coefficients.
    pub(crate) fn set_residue(&self, x: &mut [u64], coefficients: &[u32]) {
        x.fill(0);
        x[..self.shape.degree].iter_mut().zip(coefficients).for_each(|(word, &value)| *word = value.into());
        self.truncate(&mut x[..self.shape.stride], 1);
    }

    /// Copies the coefficient in one slot of `from`, an element of `source`, to a slot of `to`.
    pub(crate) fn copy_slot(&self, to: &mut [u64], slot: usize, source: &Ring<'_>, from: &[u64], from_slot: usize) {
        for word in 0..self.shape.radix.words {
            to[word * self.shape.stride + slot] = from[word * source.shape.stride + from_slot];
        }
    }
}

/// to ← from, if `choice` is true.
pub(crate) fn select(to: &mut [u64], from: &[u64], choice: Choice) {
    let mask = core::hint::black_box(choice.to_u64_mask());
    to.iter_mut().zip(from).for_each(|(to, from)| *to ^= mask & (*to ^ from));
}

/// Division by a power of p below B.
struct Shift<'a> {
    stride: usize,
    x: &'a mut [u64],
    shift: &'a [u64],
}

impl Kernel for Shift<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (power, complement) = (Reciprocal { value: self.shift[1], ratio: self.shift[2] }, self.shift[3]);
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
