//! Reduction by a dense modulus f, with two products (Barrett's method).
//!
//! A product is low + t^n·high. Its quotient by f is the part from t^(n−2) on of high·⌊t^(2n−2)/f⌋, and its remainder is
//! low plus the first n coefficients of quotient·(t^n − f).

use bytemuck::TransparentWrapper;

use super::{multiply, write_coefficients};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Batch, Element, FactorSize, Reduction, Ring, Shape};

/// The indices of ⌊t^(2n−2)/f⌋ and of t^n − f among the factors that the ring keeps.
const RECIPROCAL: usize = 0;
const NEGATED: usize = 1;

impl Shape {
    /// The memory of the two factors.
    pub(crate) const fn barrett_factors_need(&self) -> Need {
        self.factors(FactorSize::Full, if matches!(self.reduction, Reduction::Dense) { 2 } else { 0 })
    }

    /// The scratch space of [`add_high_half`].
    pub(crate) const fn reduction_need(&self) -> Need {
        match self.reduction {
            Reduction::Dense => {
                Need::all(&[self.elements(1), self.residues_need(FactorSize::Full), self.transforms_need(1, 1)])
            }
            Reduction::Fold { .. } => Need::NOTHING,
        }
    }
}

/// Writes the two factors, if the modulus is dense. The ring has the tables of its primes.
pub(crate) fn write_barrett_factors(ring: &Ring<'_>, memory: &mut Memory, scratch: &mut Memory) {
    if ring.shape.reduction != Reduction::Dense {
        return;
    }
    let ([reciprocal, negated], scratch) = scratch.temporaries(ring);
    negated.clear();
    ring.sub(negated, ring.modulus);
    write_reciprocal(ring, reciprocal, negated, scratch);
    let (mut factors, _) = memory.factors(ring, FactorSize::Full, 2);
    factors.set(ring, RECIPROCAL, reciprocal, scratch);
    factors.set(ring, NEGATED, negated, scratch);
}

/// ⌊t^(2n−2)/f⌋, by long division: each digit of the quotient is the top coefficient of a power of t modulo f.
fn write_reciprocal(ring: &Ring<'_>, out: &mut Element, negated: &Element, scratch: &mut Memory) {
    let (shape, top) = (&ring.shape, ring.shape.degree - 1);
    let (power, scratch) = scratch.element(ring);
    out.clear();
    power.clear();
    power.set_coefficient(shape, top, [1]);
    let mut sum = ring.sum(scratch);
    for slot in (0..top).rev() {
        out.set_coefficient(shape, slot, power.coefficient(shape, top));
        // power ← t·power. The top coefficient comes back as a multiple of t^n − f.
        sum.add_times_slot(negated, power, top);
        for plane in power.0.chunks_exact_mut(shape.stride) {
            plane.copy_within(..top, 1);
            plane[0] = 0;
        }
        sum.add(power, 1).finish(power);
    }
}

/// Adds the high half of a result, reduced by the modulus, to its low half in `out`.
pub(super) fn add_high_half(
    ring: &Ring<'_>,
    size: FactorSize,
    residues: &[u64],
    out: &mut Element,
    scratch: &mut Memory,
) {
    let (degree, factors) = (ring.shape.degree, ring.tables.barrett.factors_ref(ring, FactorSize::Full, 2));
    let (part, scratch) = scratch.element(ring);
    let (product, scratch) = scratch.split(ring.shape.residues_need(FactorSize::Full));
    let product = Memory::peel_mut(product);
    write_coefficients(ring, size, residues, degree, part);
    // The high half becomes the quotient, and that becomes the multiple of the modulus to add.
    for (factor, first) in [(RECIPROCAL, degree - 2), (NEGATED, 0)] {
        multiply(ring, None, &Batch::single(&|_| part, factors.get(factor)), product, scratch);
        write_coefficients(ring, FactorSize::Full, product, first, part);
    }
    ring.add(out, part);
}
