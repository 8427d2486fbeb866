//! Whether a curve of odd degree is smooth, by a greatest common divisor whose steps do not depend on it.
//!
//! The recurrences give a character sum for any curve, so a caller that must not branch on the curve asks here.

use crypto_bigint::Choice;

use crate::kernel::{ElementsMut, Memory, Need, Ring, Shape};
use crate::variety::hyperelliptic::CurveCoefficients;

/// The degree of the monic one of the two polynomials that must be coprime.
const fn degree(p: u32, genus: usize) -> usize {
    if p == 2 { 4 * genus } else { 2 * genus + 1 }
}

/// The scratch space of [`is_smooth`].
pub(crate) const fn smoothness_need(shape: &Shape, genus: usize) -> Need {
    shape.elements(2 * (degree(shape.radix.p, genus) + 1) + 3).and(shape.basic_need())
}

/// For y² + h·y = f with f monic of degree 2g + 1 and deg h ≤ g, in a ring of one digit. For odd p, h is zero.
pub(crate) fn is_smooth(ring: &Ring<'_>, genus: usize, curve: CurveCoefficients<'_>, scratch: &mut Memory) -> Choice {
    let (top, scratch) = (degree(ring.p(), genus), scratch.within(|| smoothness_need(&ring.shape, genus)));
    let (mut both, scratch) = scratch.elements(ring, 2 * (top + 1));
    both.clear();
    // The leading coefficients come first.
    let (mut a, mut b) = both.split_at(top + 1);
    let f = |at: usize| if at == 2 * genus + 1 { &[1] } else { (curve.f)(at) };
    if ring.p() != 2 {
        // f and f'.
        for at in 0..=top {
            ring.set_residue(&mut a[top - at], f(at));
            ring.sum(scratch).add(&a[top - at], at as i64).finish(&mut b[top - at]);
        }
        return are_coprime(ring, a, b, top - 1, scratch);
    }
    // A singular point has h = 0 and h'·y = f', and there y² = f. So the two are h'²·f + f'², and h.
    let ([square, factor], rest) = scratch.temporaries(ring);
    for odd in (1..=2 * genus + 1).step_by(2) {
        ring.set_residue(factor, f(odd));
        ring.add_product(&mut a[top + 2 - 2 * odd], 1, factor, factor, rest);
    }
    for odd in (1..=genus).step_by(2) {
        ring.set_residue(square, (curve.h)(odd));
        ring.square(square, rest);
        for at in 0..=2 * genus + 1 {
            ring.set_residue(factor, f(at));
            ring.add_product(&mut a[top + 2 - 2 * odd - at], 1, square, factor, rest);
        }
    }
    (0..=genus).for_each(|at| ring.set_residue(&mut b[genus - at], (curve.h)(at)));
    are_coprime(ring, a, b, genus, scratch)
}

/// Whether the monic `a` is prime to `b`, whose degree is at most `bound` (Bernstein and Yang).
///
/// Each step cancels the leading coefficient of one, which may be zero, and so lowers the bound on its degree by 1.
fn are_coprime(
    ring: &Ring<'_>,
    mut a: ElementsMut<'_>,
    mut b: ElementsMut<'_>,
    bound: usize,
    scratch: &mut Memory,
) -> Choice {
    let (top, ([lead, next], scratch)) = (a.len() - 1, scratch.temporaries(ring));
    // The degree of a, minus the bound on that of b.
    let mut gap = (top - bound) as u32;
    for _ in 0..=top + bound {
        let swaps = Choice::from_u32_lsb(gap.wrapping_neg() >> 31) & !ring.is_divisible(&b[0], 1);
        gap = swaps.select_u32(gap, gap.wrapping_neg()).wrapping_add(1);
        for (a, b) in a.iter_mut().zip(b.iter_mut()) {
            next.copy_from(a);
            a.select(b, swaps);
            b.select(next, swaps);
        }
        lead.copy_from(&b[0]);
        for at in 1..=top {
            next.copy_from(&b[at]);
            ring.mul(next, &a[0], scratch);
            ring.add_product(next, -1, lead, &a[at], scratch);
            b[at - 1].copy_from(next);
        }
        b[top].clear();
    }
    // Now b is zero, and a is the divisor. The two bounds add up to −1, so a is constant if the gap is 1.
    Choice::from_u32_eq(gap, 1)
}
