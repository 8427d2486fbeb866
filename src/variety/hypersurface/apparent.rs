//! The apparent singularities: smooth fibres on which the basis degenerates.
//!
//! The determinant of a square system of relations and basis elements, taken over all pole orders, clears the
//! denominators with which any form is written in the basis. So it clears these poles of Frobenius exactly, with no
//! power that grows with the precision.

use super::level::Level;
use super::pencil::{Basis, HypersurfacePencil};
use super::space::Form;
use crate::algebra::determinant::pencil_determinant;
use crate::algebra::echelon::{Row, blocks};
use crate::algebra::local_ring::{LocalRing, polynomial_product};
use crate::error::{Error, Poll};

/// The digits that [`determinant`] loses.
pub(super) fn lost_digits(pencil: &HypersurfacePencil) -> usize {
    let (space, middle) = (pencil.space, pencil.space.variables.div_ceil(2) as u32);
    let size = usize::try_from(space.monomial_count(space.numerator_degree(middle))).unwrap_or(usize::MAX);
    space.torsion_digits(pencil.field.p()).saturating_mul(size.saturating_add(1))
}

/// A polynomial in Γ with constant term 1 that clears the apparent poles. It may have extraneous factors.
pub(super) fn determinant<R: LocalRing>(
    ring: &R,
    pencil: &HypersurfacePencil,
    direction: &Form<R::Element>,
    basis: &Basis,
    poll: Poll,
) -> Result<Vec<R::Element>, Error> {
    let (space, p) = (pencil.space, pencil.field.p());
    let mut total = vec![ring.integer(1)];
    for order in space.orders() {
        let level = Level::of_order(space, p, order, &basis.start);
        let echelon = pencil.eliminate_start(ring, &level)?;
        // The system is I + Γ·A, and `matrix` is A times the order of the torsion.
        let torsion = ring.integer(i64::from(p).pow(echelon.torsion_digits as u32));
        let scaled = |row: Row<R::Element>| {
            echelon.coordinates(ring, &row.into_iter().map(|(column, c)| (column, ring.mul(&c, &torsion))).collect())
        };
        let mut matrix = vec![Vec::new(); level.monomials.len()];
        echelon.pivots.iter().for_each(|pivot| matrix[pivot.column] = scaled(level.row(ring, pivot.source, direction)));
        for (start, end) in basis.start.iter().zip(&basis.end).filter(|(u, v)| u != v && space.order_of(u) == order) {
            let (start, end) = (level.column(start), level.column(end));
            matrix[start] = scaled(vec![(end, ring.integer(1)), (start, ring.integer(-1))]);
        }

        // The inverse of a block-diagonal matrix needs each distinct determinant only once.
        let links = matrix.iter().enumerate().map(|(i, row)| row.iter().map(|entry| entry.0).chain([i]));
        let mut factors = Vec::new();
        for block in blocks(matrix.len(), links) {
            let dense = |&i: &usize| {
                let mut row = vec![ring.integer(0); block.len()];
                matrix[i].iter().for_each(|(j, c)| row[block.partition_point(|k| k < j)] = c.clone());
                row
            };
            let mut factor = pencil_determinant(ring, block.iter().map(dense).collect(), poll)?;
            factor.iter_mut().enumerate().for_each(|(i, c)| *c = ring.shift_down(c, i * echelon.torsion_digits));
            if !factors.contains(&factor) {
                total = polynomial_product(ring, &total, &factor);
                factors.push(factor);
            }
        }
    }
    Ok(total)
}

/// p(Γ + shift).
fn translate<R: LocalRing>(ring: &R, mut polynomial: Vec<R::Element>, shift: i64) -> Vec<R::Element> {
    let weight = ring.integer(-shift);
    for done in 1..polynomial.len() {
        for i in (done..polynomial.len()).rev() {
            let (low, high) = polynomial.split_at_mut(i);
            ring.subtract_product(&mut low[i - 1], &weight, &high[0]);
        }
    }
    polynomial
}

/// The factor of a polynomial with a unit constant term that has no root congruent to 1 (Weierstrass preparation).
pub(super) fn away_from_one<R: LocalRing>(ring: &R, polynomial: Vec<R::Element>) -> Vec<R::Element> {
    let shifted = translate(ring, polynomial.clone(), 1);
    let roots = shifted.iter().take_while(|c| ring.is_zero(c) || ring.valuation(c) > 0).count();
    if roots == 0 {
        return polynomial;
    }
    // The other factor is monic, with these lower coefficients. Each round gains at least one digit.
    let mut near = vec![ring.integer(0); roots];
    loop {
        let mut rest = shifted.clone();
        for top in (roots..rest.len()).rev() {
            let (low, high) = rest.split_at_mut(top);
            low[top - roots..].iter_mut().zip(&near).for_each(|(x, c)| ring.subtract_product(x, &high[0], c));
        }
        let far = rest.split_off(roots);
        if rest.iter().all(|c| ring.is_zero(c)) {
            return translate(ring, far, -1);
        }
        let inverse = ring.invert(&far[0]);
        for i in 0..roots {
            let correction = ring.mul(&rest[i], &inverse);
            rest[i..].iter_mut().zip(&far).for_each(|(x, c)| ring.subtract_product(x, &correction, c));
            ring.subtract_product(&mut near[i], &correction, &ring.integer(-1));
        }
    }
}
