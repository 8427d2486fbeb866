//! Z_q\[π\] with π^e = −p in set-up code. An element is a slice of e numbers, the coefficients of 1, π, …, π^(e−1).

use super::{Number, Words, Zq};
use crate::error::Error;
use crate::matrix;
use crate::padic::Ramified;

/// π^power = (−p)^k·π^component, as (component, k).
pub(crate) fn uniformiser_power(power: usize, components: usize) -> (usize, u32) {
    (power % components, (power / components) as u32)
}

impl Zq {
    /// The products of b with each element of Z_q\[π\] in `elements`.
    pub(crate) fn mul_ramified(&self, elements: &[Number], b: &[Number]) -> Result<Vec<Number>, Error> {
        let (zq, mut products) = (self.with_bounds(b.len(), 1)?, Self::join(elements));
        let mut scratch = Words::new(matrix::multiply_words(zq.shape(), 1, b.len()))?;
        let ring = Ramified { base: &zq.ring(), components: b.len() };
        matrix::multiply(ring, 1, &mut products, &Self::join(b), &mut scratch);
        Ok(self.split(&products))
    }
}
