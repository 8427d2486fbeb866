//! Powers, inverses and Teichmüller lifts. Exponents are public.

use crypto_bigint::Choice;

use super::arena::take;
use super::integer::ceil_log;
use super::ring::Ring;
use super::shape::Shape;

impl Shape {
    /// The scratch space of [`Ring::pow`], [`Ring::invert`] and [`Ring::teichmuller`].
    pub(crate) const fn power_words(&self) -> usize {
        4 * self.element_words() + self.scratch_words()
    }
}

impl Ring<'_> {
    /// x ← x^exponent.
    pub(crate) fn pow(&self, x: &mut [u64], exponent: u64, mut scratch: &mut [u64]) {
        let Some(top) = exponent.checked_ilog2() else { return self.set_integer(x, 1) };
        let base = take(&mut scratch, self.words());
        base.copy_from_slice(x);
        for bit in (0..top).rev() {
            self.square(x, scratch);
            if exponent >> bit & 1 == 1 {
                self.mul(x, base, scratch);
            }
        }
    }

    /// x ← 1/x, and whether x was a unit.
    pub(crate) fn invert(&self, x: &mut [u64], mut scratch: &mut [u64]) -> Choice {
        let is_unit = self.is_divisible(x, 1).not();
        let (inverse, step) = (take(&mut scratch, self.words()), take(&mut scratch, self.words()));
        // Modulo p the inverse is x^(q − 2). In radix p that exponent is p − 1, …, p − 1, p − 2.
        let p = u64::from(self.p());
        step.copy_from_slice(x);
        self.pow(step, p - 1, scratch);
        self.set_integer(inverse, 1);
        for _ in 1..self.shape.degree {
            self.mul(inverse, step, scratch);
            self.pow(inverse, p, scratch);
        }
        step.copy_from_slice(x);
        self.pow(step, p - 2, scratch);
        self.mul(inverse, step, scratch);
        for _ in 0..self.newton_steps() {
            self.refine_inverse(inverse, x, scratch);
        }
        x.copy_from_slice(inverse);
        is_unit
    }

    /// How often the number of correct digits must double, from one.
    pub(crate) fn newton_steps(&self) -> usize {
        ceil_log(2, self.shape.radix.digits)
    }

    /// Doubles the number of correct digits of the inverse of `x`.
    pub(crate) fn refine_inverse(&self, inverse: &mut [u64], x: &[u64], mut scratch: &mut [u64]) {
        let correction = take(&mut scratch, self.words());
        correction.copy_from_slice(inverse);
        self.square(correction, scratch);
        self.mul(correction, x, scratch);
        self.sum(scratch).add(inverse, 2).add(correction, -1).finish(inverse);
    }

    /// x ← the root of X^q = X that is congruent to x.
    pub(crate) fn teichmuller(&self, x: &mut [u64], scratch: &mut [u64]) {
        // Each p-th power gains a digit, and a whole number of q-th powers keeps the residue.
        for _ in 0..(self.shape.radix.digits - 1).next_multiple_of(self.shape.degree) {
            self.pow(x, self.p().into(), scratch);
        }
    }
}
