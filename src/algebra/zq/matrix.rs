//! The kernel's matrices in set-up code, and Z_q\[π\] with π^e = −p. An element of that is a slice of e numbers, the
//! coefficients of 1, π, …, π^(e−1).

use super::{Buffer, Number, Zq};
use crate::error::Error;
use crate::kernel::{Dimensions, matrix};

/// π^power = (−p)^k·π^component, as (component, k).
pub(crate) fn uniformiser_power(power: usize, components: usize) -> (usize, u32) {
    (power % components, (power / components) as u32)
}

impl Zq {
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
