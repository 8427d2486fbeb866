//! The matrix of (a, b) ↦ S⁻¹(a·δ + b·δ'), where S is the Sylvester map of σ(Q), and δ = σ(Q) − Q̃. Constant-time.
//!
//! Polynomials in x are runs of N elements here, from the constant term up. Q is monic, and its leading 1 is left out.
//! To solve a·Q + b·P = w, take b = w/P modulo Q, and a as minus the quotient of b·P by Q. That is done for δ and for δ'.
//! The other rows of the matrix solve for those times powers of x, and each follows from the row before it.

use super::Pencil;
use crate::kernel::{Dimensions, Element, Elements, ElementsMut, MatrixMut, Memory, Need, Ring, Shape, matrix};

/// The polynomials that [`write()`] keeps: Q, P, δ, δ', and the quotients.
const POLYNOMIALS: usize = 5;

pub(super) const fn scratch_need(pencil: Pencil, shape: &Shape) -> Need {
    let degree = pencil.degree;
    let kept = shape.elements(degree).times(POLYNOMIALS).and(shape.matrix(Dimensions::square(degree)));
    kept.and(matrix::inverse_need(shape, degree))
}

/// Writes the matrix, given the conjugates of the coefficients of Q₁/u, of which Q̃ keeps `kept_digits` digits.
pub(super) fn write(
    pencil: Pencil,
    ring: &Ring<'_>,
    conjugates: Elements<'_>,
    kept_digits: usize,
    system: MatrixMut<'_>,
    scratch: &mut Memory,
) {
    let (degree, unit) = (pencil.degree, pencil.denominator().unit as i64);
    let scratch = scratch.within(|| scratch_need(pencil, &ring.shape));
    let (polynomials, scratch) = scratch.parts([ring.shape.elements(degree); POLYNOMIALS]);
    let [mut curve, mut derivative, mut delta, mut delta_derivative, mut quotients] = polynomials.map(|memory| {
        memory.clear();
        memory.as_elements(ring)
    });
    ring.set_integer(&mut curve[pencil.base_exponent()], 1);
    for (exponent, conjugate) in conjugates.iter().enumerate() {
        ring.add_multiple(&mut curve[exponent], conjugate, unit, scratch);
        let delta = &mut delta[exponent];
        delta.copy_from(conjugate);
        ring.truncate(delta, kept_digits);
        ring.sum(scratch).add(conjugate, unit).add(delta, -unit).finish(delta);
    }
    write_derivative(ring, derivative.reborrow(), curve.view(), 1, scratch);
    write_derivative(ring, delta_derivative.reborrow(), delta.view(), 0, scratch);
    let (curve, derivative) = (curve.view(), derivative.view());

    // Row i is xⁱ·P modulo Q. The quotient of that division has the first i of `quotients`, from its top down.
    let (mut inverse, scratch) = scratch.matrix(ring, Dimensions::square(degree));
    inverse.row(0).copy_from(derivative);
    for index in 1..degree {
        let (previous, row) = inverse.previous_and_row(index);
        quotients[index - 1].copy_from(&previous[degree - 1]);
        shift_and_add(ring, row, previous, -1, &previous[degree - 1], curve, scratch);
    }
    // It is invertible if the curve is smooth, which the weights have tested.
    let _ = matrix::invert(ring, inverse.reborrow(), scratch);

    let (rows_of_a, rows_of_b) = system.split_rows(degree - 1);
    for (mut rows, target) in [(rows_of_a, delta.view()), (rows_of_b, delta_derivative.view())] {
        rows.elements().clear();
        let (mut a, mut b) = rows.row(0).split_at(degree - 1);
        for (index, coefficient) in target.iter().enumerate() {
            for (b, entry) in b.iter_mut().zip(inverse.view().row(index).iter()) {
                ring.add_product(b, 1, coefficient, entry, scratch);
            }
        }
        for (exponent, a) in a.iter_mut().enumerate() {
            for (b, quotient) in b.view().iter().skip(exponent + 1).zip(quotients.view().iter()) {
                ring.add_product(a, -1, b, quotient, scratch);
            }
        }
        // For x times the target, take (x·a + c·P, x·b − c·Q), where c is the top coefficient of b.
        for index in 1..rows.dimensions().rows {
            let (previous, row) = rows.previous_and_row(index);
            let ((a, b), top) = (row.split_at(degree - 1), &previous[pencil.unknowns() - 1]);
            shift_and_add(ring, a, previous, 1, top, derivative, scratch);
            shift_and_add(ring, b, previous.range(degree - 1..pencil.unknowns()), -1, top, curve, scratch);
        }
    }
}

/// out ← x·shifted + sign·factor·other, cut to the length of `out`.
fn shift_and_add(
    ring: &Ring<'_>,
    mut out: ElementsMut<'_>,
    shifted: Elements<'_>,
    sign: i64,
    factor: &Element,
    other: Elements<'_>,
    scratch: &mut Memory,
) {
    for (exponent, out) in out.iter_mut().enumerate() {
        match exponent.checked_sub(1) {
            Some(below) => out.copy_from(&shifted[below]),
            None => out.clear(),
        }
        ring.add_product(out, sign, factor, &other[exponent], scratch);
    }
}

/// Writes the derivative of polynomial + leading·x^N.
fn write_derivative(
    ring: &Ring<'_>,
    mut out: ElementsMut<'_>,
    polynomial: Elements<'_>,
    leading: i64,
    scratch: &mut Memory,
) {
    let degree = polynomial.len();
    for exponent in 1..degree {
        ring.sum(scratch).add(&polynomial[exponent], exponent as i64).finish(&mut out[exponent - 1]);
    }
    ring.set_integer(&mut out[degree - 1], leading * degree as i64);
}
