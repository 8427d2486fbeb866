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
    pub(super) const fn cached_powers(&self) -> usize {
        min(min(3 * self.degree.isqrt(), self.degree), MAX_POWERS)
    }

    /// The memory of a [`Substitution`], with the scratch space to make and to apply it.
    pub(crate) const fn substitution_need(&self) -> Need {
        let kept = self.elements(self.cached_powers()).and(self.factors(FactorSize::Full, 1));
        kept.and(self.substitution_scratch_need())
    }

    /// That scratch space alone.
    pub(crate) const fn substitution_scratch_need(&self) -> Need {
        self.elements(1).and(self.basic_need())
    }
}

impl<'a> Substitution<'a> {
    /// Keeps the front of `memory`, and returns the rest, which is scratch space for [`apply`](Self::apply).
    pub(crate) fn new<'m: 'a>(ring: &'a Ring<'a>, image: &Element, memory: &'m mut Memory) -> (Self, &'m mut Memory) {
        let (mut powers, rest) = memory.elements(ring, ring.shape.cached_powers());
        let (mut factor, rest) = rest.factors(ring, FactorSize::Full, 1);
        let (power, scratch) = rest.element(ring);
        factor.set(ring, 0, image, scratch);
        ring.set_integer(power, 1);
        for cached in powers.iter_mut() {
            cached.copy_from(power);
            ring.mul_factor(power, factor.view().get(0), scratch);
        }
        factor.set(ring, 0, power, scratch);
        Self::attach(ring, memory)
    }

    /// The map that [`new`](Self::new) has left in `memory`, and the same scratch space.
    pub(crate) fn attach<'m: 'a>(ring: &'a Ring<'a>, memory: &'m mut Memory) -> (Self, &'m mut Memory) {
        let (powers, rest) = memory.elements(ring, ring.shape.cached_powers());
        let (factor, rest) = rest.factors(ring, FactorSize::Full, 1);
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
