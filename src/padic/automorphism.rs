//! The Frobenius automorphism σ and its powers, applied by modular composition (Brent and Kung).

use super::arena::{item, item_mut, max, take};
use super::ring::Ring;
use super::shape::{Shape, Size};

/// The most cached powers. A bound keeps the memory linear in the size of an element.
const MAX_POWERS: usize = 32;

/// The map that sends t to a given element.
pub(crate) struct Substitution<'a> {
    ring: &'a Ring<'a>,
    /// The first powers of the image of t.
    powers: &'a [u64],
    /// The next power, as a factor.
    giant: &'a [u64],
}

impl Shape {
    const fn cached_powers(&self) -> usize {
        let powers = 3 * self.degree.isqrt();
        let powers = if powers < self.degree { powers } else { self.degree };
        if powers < MAX_POWERS { powers } else { MAX_POWERS }
    }

    /// The memory of a [`Substitution`].
    pub(crate) const fn substitution_words(&self) -> usize {
        self.cached_powers() * self.element_words() + self.factor_words(Size::Full)
    }

    /// The scratch space to make or apply a [`Substitution`].
    pub(crate) const fn substitution_scratch_words(&self) -> usize {
        self.element_words() + self.scratch_words()
    }

    /// The scratch space of [`Ring::write_frobenius`].
    pub(crate) const fn frobenius_words(&self) -> usize {
        4 * self.element_words()
            + self.substitution_words()
            + max(self.power_words(), self.substitution_scratch_words())
    }
}

impl<'a> Substitution<'a> {
    /// Takes [`Shape::substitution_words`] from `memory`, and uses the rest as scratch space.
    pub(crate) fn new<'m: 'a>(ring: &'a Ring<'a>, image: &[u64], memory: &mut &'m mut [u64]) -> Self {
        let (words, count) = (ring.words(), ring.shape.cached_powers());
        let (powers, giant) = (take(memory, count * words), take(memory, ring.shape.factor_words(Size::Full)));
        let (power, scratch) = memory.split_at_mut(words);
        ring.write_factor(Size::Full, giant, image, scratch);
        ring.set_integer(power, 1);
        for index in 0..count {
            item_mut(powers, words, index).copy_from_slice(power);
            ring.mul_factor(Size::Full, power, giant, scratch);
        }
        ring.write_factor(Size::Full, giant, power, scratch);
        Self { ring, powers, giant }
    }

    /// Maps each element of `elements` in place.
    pub(crate) fn apply(&self, elements: &mut [u64], mut scratch: &mut [u64]) {
        let (ring, words) = (self.ring, self.ring.words());
        let (count, degree) = (ring.shape.cached_powers(), ring.shape.degree);
        let value = take(&mut scratch, words);
        for x in elements.chunks_exact_mut(words) {
            for first in (0..degree).step_by(count).rev() {
                let is_top = first + count >= degree;
                if !is_top {
                    ring.mul_factor(Size::Full, value, self.giant, scratch);
                }
                let mut sum = ring.sum(scratch);
                sum.add(value, (!is_top).into());
                for slot in first..degree.min(first + count) {
                    sum.add_times_slot(item(self.powers, words, slot - first), x, slot);
                }
                sum.finish(value);
            }
            x.copy_from_slice(value);
        }
    }
}

impl Ring<'_> {
    /// Writes σ(t): the root of the modulus that is congruent to t^p.
    pub(crate) fn write_frobenius(&self, root: &mut [u64], mut scratch: &mut [u64]) {
        let (words, degree) = (self.words(), self.shape.degree);
        if degree == 1 {
            return self.sum(scratch).add(self.modulus(), -1).finish(root);
        }
        let (derivative, inverse) = (take(&mut scratch, words), take(&mut scratch, words));
        let (value, slope) = (take(&mut scratch, words), take(&mut scratch, words));
        self.write_derivative(derivative, [value, slope], scratch);
        root.fill(0);
        root[1] = 1;
        self.pow(root, self.p().into(), scratch);
        for step in 0..self.newton_steps() {
            let mut memory = &mut *scratch;
            let substitution = Substitution::new(self, root, &mut memory);
            value.copy_from_slice(root);
            self.pow(value, degree as u64, memory);
            slope.copy_from_slice(self.modulus());
            substitution.apply(slope, memory);
            self.sum(memory).add(value, 1).add(slope, 1).finish(value);
            slope.copy_from_slice(derivative);
            substitution.apply(slope, memory);
            if step == 0 {
                inverse.copy_from_slice(slope);
                // An irreducible polynomial over a finite field has no repeated root.
                let _ = self.invert(inverse, memory);
            }
            self.refine_inverse(inverse, slope, memory);
            self.mul(value, inverse, memory);
            self.sum(memory).add(root, 1).add(value, -1).finish(root);
        }
    }

    /// The derivative of the modulus.
    fn write_derivative(&self, out: &mut [u64], [term, multiple]: [&mut [u64]; 2], scratch: &mut [u64]) {
        let degree = self.shape.degree;
        out.fill(0);
        for exponent in 1..=degree {
            self.set_integer(term, 1);
            if exponent < degree {
                self.copy_slot(term, 0, self, self.modulus(), exponent);
            }
            self.sum(scratch).add(term, exponent as i64).finish(multiple);
            self.copy_slot(out, exponent - 1, self, multiple, 0);
        }
    }
}
