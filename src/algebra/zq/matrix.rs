//! The kernel's matrices in set-up code, and Z_q\[π\] with π^e = −p. An element of that is a slice of e numbers, the
//! coefficients of 1, π, …, π^(e−1).

use super::{Buffer, Number, Numbers, Zq};
use crate::error::Error;
use crate::kernel::{Dimensions, MatrixRef, matrix};

/// π^power = (−p)^k·π^component, as (component, k).
pub(crate) fn uniformiser_power(power: usize, components: usize) -> (usize, u32) {
    (power % components, (power / components) as u32)
}

impl Zq {
    /// a ← a·b, for matrices that are given row by row. b is square, with at most as many rows as a dot product has terms.
    pub(crate) fn multiply_rows(&self, a: &mut Numbers, b: &Numbers) -> Result<(), Error> {
        let square = Dimensions::square(b.view().len().isqrt());
        let left = Dimensions { rows: a.view().len() / square.rows, ..square };
        let mut scratch = Buffer::new(matrix::product_need(self.shape(), square))?;
        matrix::multiply(&self.ring(), a.as_matrix(left), MatrixRef::new(b.view(), square), &mut scratch);
        Ok(())
    }

    /// a⁻¹·b for square matrices that are given row by row, if the determinant of a is a unit.
    pub(crate) fn divide_matrices(&self, a: &[Number], b: &[Number]) -> Result<Option<Vec<Number>>, Error> {
        let dimensions = Dimensions::square(a.len().isqrt());
        let zq = self.with_bounds(dimensions.rows, 1)?;
        let (ring, shape, mut quotient) = (zq.ring(), zq.shape(), zq.join(a));
        let mut scratch =
            Buffer::new(matrix::inverse_need(shape, dimensions.rows).or(matrix::product_need(shape, dimensions)))?;
        let is_invertible = matrix::invert(&ring, quotient.as_matrix(dimensions), &mut scratch).to_bool();
        matrix::multiply(&ring, quotient.as_matrix(dimensions), zq.join(b).as_matrix(dimensions).view(), &mut scratch);
        Ok(is_invertible.then(|| zq.split(quotient.view())))
    }
}
