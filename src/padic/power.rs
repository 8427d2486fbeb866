//! Powers, inverses and Teichmüller lifts. Exponents are public.

use crypto_bigint::Choice;

use super::arena::{max, take, take_zeroed};
use super::integer::{ceil_log, is_prime};
use super::ring::Ring;
use super::shape::Shape;

impl Shape {
    /// The scratch space of the methods in this file.
    pub(crate) const fn power_words(&self) -> usize {
        4 * self.element_words() + max(self.scratch_words(), self.residue_inverse_words())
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
        let inverse = take(&mut scratch, self.words());
        if self.shape.degree == 1 {
            inverse.copy_from_slice(x);
            self.pow(inverse, u64::from(self.p()) - 2, scratch);
        } else {
            self.invert_residue(inverse, x, scratch);
        }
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

    /// Whether the modulus is irreducible modulo p (Rabin's test).
    pub(crate) fn is_unramified_field(&self, mut scratch: &mut [u64]) -> bool {
        let (degree, words) = (self.shape.degree, self.words());
        let (generator, power) = (take_zeroed(&mut scratch, words), take(&mut scratch, words));
        generator[1] = u64::from(degree > 1);
        // t^(p^k) − t must be a unit for each maximal divisor k of n, and zero for k = n.
        let is_checked = |k: usize| degree.is_multiple_of(k) && (k == degree || is_prime((degree / k) as u32));
        (1..=degree).filter(|&k| is_checked(k)).all(|k| {
            power.copy_from_slice(generator);
            (0..k).for_each(|_| self.pow(power, self.p().into(), scratch));
            self.sum(scratch).add(power, 1).add(generator, -1).finish(power);
            if k < degree {
                // In a product of subfields of F_q, the units are the elements whose (q − 1)-th power is 1.
                self.pow(power, (self.p() - 1).into(), scratch);
                let (norm, scratch) = scratch.split_at_mut(words);
                self.set_integer(norm, 1);
                for _ in 0..degree {
                    self.pow(norm, self.p().into(), scratch);
                    self.mul(norm, power, scratch);
                }
                self.set_integer(power, 1);
                self.sum(scratch).add(power, 1).add(norm, -1).finish(power);
            }
            self.is_divisible(power, 1).to_bool()
        })
    }

    /// x ← the root of X^q = X that is congruent to x.
    pub(crate) fn teichmuller(&self, x: &mut [u64], scratch: &mut [u64]) {
        // Each p-th power gains a digit, and a whole number of q-th powers keeps the residue.
        for _ in 0..(self.shape.radix.digits - 1).next_multiple_of(self.shape.degree) {
            self.pow(x, self.p().into(), scratch);
        }
    }
}
