//! The substitution x ↦ x + c, which changes no count. Constant-time.

use super::CurveCoefficients;
use crate::kernel::{Element, ElementsMut, Memory, Need, Ring, Shape};

/// a(x) ← a(x + c), by repeated division by x − c. The constant term comes first.
pub(super) fn translate(ring: &Ring<'_>, mut a: ElementsMut<'_>, c: &Element, scratch: &mut Memory) {
    for done in 1..a.len() {
        for at in (done..a.len()).rev() {
            let (mut lower, upper) = a.reborrow().split_at(at);
            ring.add_product(&mut lower[at - 1], 1, c, &upper[0], scratch);
        }
    }
}

/// The highest term below the leading one that a monic polynomial keeps, for odd p, once it is *centred*: moved so that
/// its roots add up to zero. That cannot be done if p divides the degree.
pub(crate) const fn centred_top(p: u32, degree: usize) -> usize {
    if p == 2 || degree.is_multiple_of(p as usize) { degree - 1 } else { degree - 2 }
}

/// The scratch space of [`write_lower_terms`].
pub(super) const fn lower_terms_need(shape: &Shape, degree: usize) -> Need {
    shape.elements(degree + 3).and(shape.basic_need())
}

/// Writes the first coefficients of the monic f, with one digit each. If `out` has room for all but the second highest,
/// and centring removes that one, f is centred first.
pub(super) fn write_lower_terms(
    ring: &Ring<'_>,
    curve: CurveCoefficients<'_>,
    degree: usize,
    mut out: ElementsMut<'_>,
    scratch: &mut Memory,
) {
    let (mut f, scratch) = scratch.within(|| lower_terms_need(&ring.shape, degree)).elements(ring, degree + 1);
    f.iter_mut().take(degree).enumerate().for_each(|(at, out)| ring.set_residue(out, (curve.f)(at)));
    ring.set_integer(&mut f[degree], 1);
    if out.len() == degree - 1 && centred_top(ring.p(), degree) == degree - 2 {
        let (centre, scratch) = scratch.element(ring);
        ring.sum(scratch).add(&f[degree - 1], -1).finish(centre);
        ring.divide(centre, degree as u64, scratch);
        translate(ring, f.reborrow(), centre, scratch);
    }
    out.copy_from(f.view().range(0..out.len()));
    out.iter_mut().for_each(|coefficient| ring.truncate(coefficient, 1));
}
