//! Powers, inverses and Teichmüller lifts. Exponents are public.

use crypto_bigint::Choice;

use super::{Element, Ring, Shape};
use crate::kernel::integer::{ceil_log, is_prime};
use crate::kernel::memory::{Memory, Need};

impl Shape {
    /// The scratch space of any method in this file. The test for a field holds the most: three elements, and the base
    /// of a power.
    pub(crate) const fn power_need(&self) -> Need {
        self.elements(4).and(self.basic_need().or(self.residue_inverse_need()))
    }

    /// How often the number of correct digits must double, from one.
    pub(super) const fn newton_steps(&self) -> usize {
        ceil_log(2, self.radix.digits)
    }
}

impl Ring<'_> {
    /// x ← x^exponent.
    pub(crate) fn pow(&self, x: &mut Element, exponent: u64, scratch: &mut Memory) {
        let Some(top) = exponent.checked_ilog2() else { return self.set_integer(x, 1) };
        let (base, scratch) = scratch.element(self);
        base.copy_from(x);
        for bit in (0..top).rev() {
            self.square(x, scratch);
            if exponent >> bit & 1 == 1 {
                self.mul(x, base, scratch);
            }
        }
    }

    /// x ← 1/x, and whether x was a unit. It is inverted modulo p, and Newton's iteration does the rest.
    pub(crate) fn invert(&self, x: &mut Element, scratch: &mut Memory) -> Choice {
        let is_unit = self.is_divisible(x, 1).not();
        let (inverse, scratch) = scratch.within(|| self.shape.power_need()).element(self);
        if self.shape.degree == 1 {
            inverse.copy_from(x);
            self.pow(inverse, u64::from(self.p()) - 2, scratch);
        } else {
            self.invert_residue(inverse, x, scratch);
        }
        for _ in 0..self.shape.newton_steps() {
            self.refine_inverse(inverse, x, scratch);
        }
        x.copy_from(inverse);
        is_unit
    }

    /// Doubles the number of correct digits of the inverse of `x`: inverse ← 2·inverse − x·inverse².
    pub(crate) fn refine_inverse(&self, inverse: &mut Element, x: &Element, scratch: &mut Memory) {
        let (correction, scratch) = scratch.element(self);
        correction.copy_from(inverse);
        self.square(correction, scratch);
        self.mul(correction, x, scratch);
        self.sum(scratch).add(inverse, 2).add(correction, -1).finish(inverse);
    }

    /// Whether the modulus is irreducible modulo p (Rabin's test). All is public.
    pub(crate) fn is_unramified_field(&self, scratch: &mut Memory) -> bool {
        let degree = self.shape.degree;
        if degree == 1 {
            return true;
        }
        let ([power, difference, other], scratch) = scratch.within(|| self.shape.power_need()).temporaries(self);
        self.set_generator(power);
        // t^(p^k) − t must be a unit for each maximal divisor k of n, and zero for k = n.
        (1..=degree).all(|k| {
            self.pow(power, self.p().into(), scratch);
            if k < degree && !(degree.is_multiple_of(k) && is_prime((degree / k) as u32)) {
                return true;
            }
            self.set_generator(difference);
            self.sub(difference, power);
            if k < degree {
                self.invert_residue(other, difference, scratch);
                self.mul(difference, other, scratch);
                self.set_integer(other, 1);
                self.sub(difference, other);
            }
            self.is_divisible(difference, 1).to_bool()
        })
    }

    /// x ← the root of X^q = X that is congruent to x.
    pub(crate) fn teichmuller(&self, x: &mut Element, scratch: &mut Memory) {
        // Each p-th power gains a digit, and a whole number of q-th powers keeps the residue.
        for _ in 0..(self.shape.radix.digits - 1).next_multiple_of(self.shape.degree) {
            self.pow(x, self.p().into(), scratch);
        }
    }
}
