//! From y² + h·y = f to Y² = Q, where Q is monic and has small coefficients. Constant-time in h and f.
//!
//! For odd p, Q is f. For p = 2, Q is h² + 4f, and the series of Y at infinity is integral only if h is monic of degree
//! g + 1. So a model that is ramified at infinity is first moved, which may give the quadratic twist.

use crypto_bigint::Choice;

use crate::kernel::cartier::Taps;
use crate::kernel::{Element, Elements, ElementsMut, Memory, Need, Ring, Shape};
use crate::variety::hyperelliptic::CurveCoefficients;
use crate::variety::hyperelliptic::translation::{lower_terms_need, translate, write_lower_terms};

/// What is public about a monic model.
///
/// For odd p, f is monic. For p = 2, either f is monic of degree 2g + 1 and deg h ≤ g, or the degree is even: h is monic
/// of degree g + 1, and deg f ≤ 2g + 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Model {
    pub(crate) p: u32,
    /// 2g + 1 or 2g + 2.
    pub(crate) degree: usize,
    /// For odd p, f has no terms between x^moving and its leading one, once it is centred.
    pub(crate) moving: usize,
}

impl Model {
    pub(crate) const fn genus(self) -> usize {
        (self.degree - 1) / 2
    }

    const fn is_moved(self) -> bool {
        self.p == 2 && self.degree % 2 == 1
    }

    /// Whether the field is sure to have an element that is not a root of h, to move to infinity.
    pub(crate) const fn fits_field(self, n: usize) -> bool {
        !self.is_moved() || n > self.genus().ilog2() as usize
    }

    /// The coefficients of Q that may be nonzero.
    pub(super) const fn taps(self) -> Taps {
        if self.p == 2 {
            Taps { first: 1, last: 2 * self.genus() + 2 }
        } else {
            Taps { first: self.degree - self.moving, last: self.degree }
        }
    }

    /// The digits of the coefficients of Q. Modulo 8, h² + 4f is that of some lift of f.
    pub(super) const fn digits(self) -> usize {
        if self.p == 2 { 3 } else { 1 }
    }

    /// The scratch space of [`write`](Self::write).
    pub(super) const fn scratch_need(self, shape: &Shape) -> Need {
        if self.p == 2 {
            shape.elements(3 * self.genus() + 9).and(shape.power_need())
        } else {
            shape.elements(self.moving + 1).and(lower_terms_need(shape, self.degree))
        }
    }

    /// Writes the taps of Q, in a ring with [`digits`](Self::digits). Tells whether Q is the twist of the curve.
    pub(super) fn write(
        self,
        ring: &Ring<'_>,
        curve: CurveCoefficients<'_>,
        mut q: ElementsMut<'_>,
        scratch: &mut Memory,
    ) -> Choice {
        if self.p != 2 {
            let (mut f, scratch) = scratch.elements(ring, q.len());
            write_lower_terms(ring, curve, self.degree, f.reborrow(), scratch);
            q.iter_mut().rev().zip(f.view().iter()).for_each(|(out, coefficient)| out.copy_from(coefficient));
            return Choice::FALSE;
        }
        let (genus, scratch) = (self.genus(), scratch.within(|| self.scratch_need(&ring.shape)));
        // Both end up with their leading coefficients first.
        let (mut h, scratch) = scratch.elements(ring, genus + 2);
        let (mut f, scratch) = scratch.elements(ring, 2 * genus + 3);
        for (polynomial, coefficient) in [(&mut h, curve.h), (&mut f, curve.f)] {
            let top = polynomial.len() - 1;
            for (at, out) in polynomial.iter_mut().enumerate() {
                ring.set_residue(out, coefficient(if self.is_moved() { at } else { top - at }));
            }
        }
        if self.is_moved() {
            ring.set_integer(&mut f[2 * genus + 1], 1);
            move_to_infinity(ring, h.reborrow(), f.reborrow(), scratch);
        } else {
            ring.set_integer(&mut h[0], 1);
        }
        // Subtracting c·h² from f, where c leads f, makes Q monic. It is an isomorphism if c has trace 0.
        let ([square], scratch) = scratch.temporaries(ring);
        for (tap, out) in (1usize..).zip(q.iter_mut()) {
            square.clear();
            for at in tap.saturating_sub(genus + 1)..=tap.min(genus + 1) {
                ring.add_product(square, 1, &h[at], &h[tap - at], scratch);
            }
            ring.sum(scratch).add(square, 1).add(&f[tap], 4).finish(out);
            ring.add_product(out, -4, &f[0], square, scratch);
        }
        if self.is_moved() { has_odd_trace(ring, &mut f[0], scratch) } else { Choice::FALSE }
    }
}

/// Substitutes x ↦ c + 1/x, for a c with h(c) ≠ 0, and scales y to make h monic. That reverses the coefficients.
fn move_to_infinity(ring: &Ring<'_>, mut h: ElementsMut<'_>, mut f: ElementsMut<'_>, scratch: &mut Memory) {
    let ([chosen, candidate, value], scratch) = scratch.temporaries(ring);
    chosen.clear();
    // There are g + 1 candidates, and h has at most g roots. The bits of a number are the coefficients of each.
    for number in 0..h.len() as u32 - 1 {
        ring.set_residue(candidate, &core::array::from_fn::<_, 32, _>(|bit| number >> bit & 1));
        evaluate(ring, h.view(), candidate, value, scratch);
        chosen.select(candidate, !ring.is_divisible(value, 1));
    }
    translate(ring, h.reborrow(), chosen, scratch);
    translate(ring, f.reborrow(), chosen, scratch);
    value.copy_from(&h[0]);
    // It is a unit unless h is zero, and then the curve is singular.
    let _ = ring.invert(value, scratch);
    h.iter_mut().for_each(|coefficient| ring.mul(coefficient, value, scratch));
    ring.square(value, scratch);
    f.iter_mut().for_each(|coefficient| ring.mul(coefficient, value, scratch));
}

/// The value of a polynomial whose constant term comes first.
fn evaluate(ring: &Ring<'_>, polynomial: Elements<'_>, x: &Element, value: &mut Element, scratch: &mut Memory) {
    value.clear();
    for coefficient in polynomial.iter().rev() {
        ring.mul(value, x, scratch);
        ring.add(value, coefficient);
    }
}

/// Whether the residue of `x`, which is destroyed, has the trace 1 over F_2.
fn has_odd_trace(ring: &Ring<'_>, x: &mut Element, scratch: &mut Memory) -> Choice {
    let (trace, scratch) = scratch.element(ring);
    trace.clear();
    for _ in 0..ring.shape.degree {
        ring.add(trace, x);
        ring.square(x, scratch);
    }
    !ring.is_divisible(trace, 1)
}
