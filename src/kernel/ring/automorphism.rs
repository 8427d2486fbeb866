//! The Frobenius automorphism σ and its powers, applied by modular composition (Brent and Kung).
//!
//! To send x = Σ xᵢ·tⁱ to Σ xᵢ·yⁱ, the first k powers of y are cached. Each run of k coefficients is then a sum of those
//! powers with weights in Z_p, and Horner's rule in y^k joins the runs. So it takes n/k products, and not n.

use super::{Element, Elements, ElementsMut, Factor, FactorSize, Ring, Shape};
use crate::kernel::integer::min;
use crate::kernel::memory::{Memory, Need};

/// The most cached powers. A bound keeps the memory linear in the size of an element.
const MAX_POWERS: usize = 32;

/// The map that sends t to a given element. Constant-time in that element, and in those that are mapped.
pub(crate) struct Substitution<'a> {
    ring: &'a Ring<'a>,
    /// The first powers of the image of t.
    powers: Elements<'a>,
    /// The next power.
    giant: Factor<'a>,
}

impl Shape {
    /// √n would be best for mapping one element. A substitution usually maps a matrix, so it pays to cache more.
    const fn cached_powers(&self) -> usize {
        min(min(3 * self.degree.isqrt(), self.degree), MAX_POWERS)
    }

    /// The memory of a [`Substitution`], with the scratch space to make and to apply it.
    pub(crate) const fn substitution_need(&self) -> Need {
        Need::all(&[self.elements(self.cached_powers() + 1), self.factors(FactorSize::Full, 1), self.basic_need()])
    }

    /// The scratch space of [`Ring::write_frobenius`].
    pub(crate) const fn frobenius_need(&self) -> Need {
        let kept = self.elements(4 + self.cached_powers()).and(self.factors(FactorSize::Full, 1));
        kept.and(self.power_need())
    }
}

impl<'a> Substitution<'a> {
    /// Keeps the front of `memory`, and returns the rest, which is scratch space for [`apply`](Self::apply).
    pub(crate) fn new<'m: 'a>(ring: &'a Ring<'a>, image: &Element, memory: &'m mut Memory) -> (Self, &'m mut Memory) {
        let (mut powers, memory) = memory.elements(ring, ring.shape.cached_powers());
        let (mut factor, rest) = memory.factors(ring, FactorSize::Full, 1);
        let (power, scratch) = rest.element(ring);
        factor.set(ring, 0, image, scratch);
        ring.set_integer(power, 1);
        for cached in powers.iter_mut() {
            cached.copy_from(power);
            ring.mul_factor(power, factor.view().get(0), scratch);
        }
        factor.set(ring, 0, power, scratch);
        (Self { ring, powers: powers.into_view(), giant: factor.into_view().get(0) }, rest)
    }

    /// Maps each of the elements in place.
    pub(crate) fn apply(&self, mut elements: ElementsMut<'_>, scratch: &mut Memory) {
        let (ring, count, degree) = (self.ring, self.powers.len(), self.ring.shape.degree);
        let (value, scratch) = scratch.element(ring);
        for x in elements.iter_mut() {
            for first in (0..degree).step_by(count).rev() {
                let is_top = first + count >= degree;
                if !is_top {
                    ring.mul_factor(value, self.giant, scratch);
                }
                let mut sum = ring.sum(scratch);
                sum.add(value, (!is_top).into());
                for slot in first..degree.min(first + count) {
                    sum.add_times_slot(&self.powers[slot - first], x, slot);
                }
                sum.finish(value);
            }
            x.copy_from(value);
        }
    }
}

impl Ring<'_> {
    /// Writes σ(t): the root of the modulus f that is congruent to t^p, by Newton's iteration. All is public.
    pub(crate) fn write_frobenius(&self, root: &mut Element, scratch: &mut Memory) {
        let scratch = scratch.within(|| self.shape.frobenius_need());
        if self.shape.degree == 1 {
            return self.sum(scratch).add(self.modulus, -1).finish(root);
        }
        // `value` and `slope` are f and f' at the root so far, and `inverse` follows 1/slope as it gains digits.
        let ([derivative, inverse, value, slope], scratch) = scratch.temporaries(self);
        self.write_derivative(derivative, scratch);
        self.set_generator(root);
        self.pow(root, self.p().into(), scratch);
        for step in 0..self.newton_steps() {
            let (at_root, scratch) = Substitution::new(self, root, scratch);
            value.copy_from(root);
            self.pow(value, self.shape.degree as u64, scratch);
            slope.copy_from(self.modulus);
            at_root.apply(slope.into(), scratch);
            self.add(value, slope);
            slope.copy_from(derivative);
            at_root.apply(slope.into(), scratch);
            if step == 0 {
                inverse.copy_from(slope);
                // An irreducible polynomial over a finite field has no repeated root.
                let _ = self.invert(inverse, scratch);
            }
            self.refine_inverse(inverse, slope, scratch);
            self.mul(value, inverse, scratch);
            self.sub(root, value);
        }
    }

    /// The derivative of the modulus.
    fn write_derivative(&self, out: &mut Element, scratch: &mut Memory) {
        let (shape, (term, scratch)) = (&self.shape, scratch.element(self));
        out.clear();
        for exponent in 1..=shape.degree {
            self.set_integer(term, 1);
            if exponent < shape.degree {
                term.set_coefficient(shape, 0, self.modulus.coefficient(shape, exponent));
            }
            self.scale(term, exponent as i64, scratch);
            out.set_coefficient(shape, exponent - 1, term.coefficient(shape, 0));
        }
    }
}
