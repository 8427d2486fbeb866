//! The inverse of a matrix over the unramified ring, by Gauss–Jordan elimination with no secret choice of pivot.

use crypto_bigint::Choice;

use super::{Dimensions, MatrixMut};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Ring, Shape};

/// The matrix with the identity on its right.
const fn augmented(dimension: usize) -> Dimensions {
    Dimensions { rows: dimension, columns: dimension.saturating_mul(2), components: 1 }
}

/// The scratch space of [`invert`].
pub(crate) const fn inverse_need(shape: &Shape, dimension: usize) -> Need {
    Need::all(&[shape.matrix(augmented(dimension)), shape.elements(2), shape.power_need()])
}

/// matrix ← matrix⁻¹, and whether its determinant was a unit.
pub(crate) fn invert(ring: &Ring<'_>, mut matrix: MatrixMut<'_>, scratch: &mut Memory) -> Choice {
    let dimension = matrix.dimensions.rows;
    debug_assert_eq!(matrix.dimensions, Dimensions::square(dimension));
    let scratch = scratch.within(|| inverse_need(&ring.shape, dimension));
    let (mut work, scratch) = scratch.matrix(ring, augmented(dimension));
    let ([factor, candidate], scratch) = scratch.temporaries(ring);
    for (index, row) in work.rows().enumerate() {
        let (mut left, mut right) = row.split_at(dimension);
        left.copy_from(matrix.view().row(index));
        right.clear();
        ring.set_integer(&mut right[index], 1);
    }
    let mut is_invertible = Choice::TRUE;
    for column in 0..dimension {
        let (mut above, rest) = work.reborrow().split_rows(column);
        let (mut pivot, mut below) = rest.split_rows(1);
        let mut pivot = pivot.row(0);
        // Rows are not swapped. Each row below is added for as long as the pivot is no unit, under a mask.
        for other in below.rows() {
            let is_needed = ring.is_divisible(&pivot[column], 1);
            for (to, from) in pivot.iter_mut().zip(other.view().iter()) {
                candidate.copy_from(to);
                ring.add(candidate, from);
                to.select(candidate, is_needed);
            }
        }
        factor.copy_from(&pivot[column]);
        is_invertible &= ring.invert(factor, scratch);
        pivot.iter_mut().for_each(|entry| ring.mul(entry, factor, scratch));
        for mut other in above.rows().chain(below.rows()) {
            factor.copy_from(&other[column]);
            for (to, from) in other.iter_mut().zip(pivot.view().iter()) {
                ring.add_product(to, -1, from, factor, scratch);
            }
        }
    }
    for (index, mut row) in matrix.rows().enumerate() {
        row.copy_from(work.view().row(index).range(dimension..2 * dimension));
    }
    is_invertible
}
