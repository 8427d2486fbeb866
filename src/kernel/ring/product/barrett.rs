//! Reduction by a dense modulus f, with two products (Barrett's method).
//!
//! A product is low + t^n·high. Its quotient by f is the part from t^(n−2) on of high·⌊t^(2n−2)/f⌋, and its remainder is
//! low plus the first n coefficients of quotient·(t^n − f).

use crate::kernel::integer::ceil_log;
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Element, FactorSize, Reduction, Ring, Shape};

/// The indices of ⌊t^(2n−2)/f⌋ and of t^n − f among the factors that the ring keeps.
const RECIPROCAL: usize = 0;
const NEGATED: usize = 1;

impl Shape {
    /// Whether its products are reduced by Barrett's method. In limbs, the schoolbook way reduces its own.
    pub(super) const fn is_dense(&self) -> bool {
        self.degree > 1 && !self.has_limbs() && matches!(self.reduction, Reduction::Dense)
    }

    /// The memory of the two factors.
    pub(super) const fn barrett_factors_need(&self) -> Need {
        self.factors(FactorSize::Full, if self.is_dense() { 2 } else { 0 })
    }

    /// The high half of a product, and the scratch space of [`reduce_high_half`].
    pub(super) const fn reduction_need(&self) -> Need {
        if self.is_dense() { self.elements(1).and(self.window_need()) } else { Need::NOTHING }
    }
}

/// Writes the two factors, if the modulus is dense. The ring has all its other tables.
pub(super) fn write_factors(ring: &Ring<'_>, memory: &mut Memory, scratch: &mut Memory) {
    let shape = &ring.shape;
    if !shape.is_dense() {
        return;
    }
    let ([reciprocal, error], scratch) = scratch.temporaries(ring);
    let (mut factors, _) = memory.factors(ring, FactorSize::Full, 2);
    error.clear();
    ring.sub(error, ring.modulus);
    factors.set(ring, NEGATED, error, scratch);
    // The reciprocal R has n − 1 coefficients, and its top one is 1. Newton's iteration doubles those that are right.
    let (top, set_top) = (shape.degree - 2, |x: &mut Element| {
        x.clear();
        x.set_coefficient(shape, shape.degree - 2, [1]);
    });
    set_top(reciprocal);
    factors.set(ring, RECIPROCAL, reciprocal, scratch);
    for _ in 0..ceil_log(2, shape.degree - 1) {
        // The high half of t^(2n−2) − f·R, and then its quotient by f.
        error.copy_from(reciprocal);
        ring.mul_window(error, factors.view().get(NEGATED), shape.degree, scratch);
        ring.sub(error, reciprocal);
        let (power, _) = scratch.element(ring);
        set_top(power);
        ring.add(error, power);
        ring.mul_window(error, factors.view().get(RECIPROCAL), top, scratch);
        ring.add(reciprocal, error);
        factors.set(ring, RECIPROCAL, reciprocal, scratch);
    }
}

/// high ← t^n·high modulo f.
pub(super) fn reduce_high_half(ring: &Ring<'_>, high: &mut Element, scratch: &mut Memory) {
    let factors = ring.tables.barrett.factors_ref(ring, FactorSize::Full, 2);
    // The high half becomes the quotient, and that becomes the multiple of the modulus to add.
    ring.mul_window(high, factors.get(RECIPROCAL), ring.shape.degree - 2, scratch);
    ring.mul_window(high, factors.get(NEGATED), 0, scratch);
}
