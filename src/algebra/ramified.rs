//! Z_q\[π\] with π^e = −p, as a ring for Newton's identities.

use std::cell::RefCell;

use super::newton::{self, NewtonRing};
use super::zq::{Buffer, Number, Zq};
use crate::error::Error;
use crate::kernel::{Dimensions, matrix};

/// An element is e numbers, the coefficients of 1, π, …, π^(e−1).
pub(super) struct RamifiedRing {
    /// It has room for dot products of e terms.
    zq: Zq,
    /// The kernel takes an element as a matrix of one entry.
    single: Dimensions,
    scratch: RefCell<Buffer>,
}

impl RamifiedRing {
    pub(super) fn new(zq: &Zq, components: usize) -> Result<Self, Error> {
        let (zq, single) = (zq.with_bounds(components, 1)?, Dimensions { rows: 1, columns: 1, components });
        let scratch = RefCell::new(Buffer::new(matrix::product_need(zq.shape(), single))?);
        Ok(Self { zq, single, scratch })
    }

    pub(super) fn mul(&self, a: &[Number], b: &[Number]) -> Vec<Number> {
        let (zq, single, mut scratch) = (&self.zq, self.single, self.scratch.borrow_mut());
        let mut product = zq.join(a);
        matrix::multiply(&zq.ring(), product.as_matrix(single), zq.join(b).as_matrix(single).view(), &mut scratch);
        zq.split(product.view())
    }
}

impl NewtonRing for RamifiedRing {
    type Value = Vec<Number>;

    fn natural(&self, k: usize) -> Vec<Number> {
        (0..self.single.components).map(|power| self.zq.integer(if power == 0 { k as i64 } else { 0 })).collect()
    }

    fn negated_dot<'a>(&self, pairs: impl Iterator<Item = (&'a Vec<Number>, &'a Vec<Number>)>) -> Vec<Number> {
        pairs.fold(self.natural(0), |total, (a, b)| {
            total.iter().zip(self.mul(a, b)).map(|(total, term)| self.zq.sub(total, &term)).collect()
        })
    }
}

/// The coefficients of Π(1 − α·T) from the power sums of the α, which come one after another, with e = `components`
/// numbers each. Coefficient k loses v_p(k!) digits.
pub(crate) fn from_power_sums(zq: &Zq, sums: &[Number], components: usize) -> Result<Vec<Vec<Number>>, Error> {
    let (ring, sums) = (RamifiedRing::new(zq, components)?, Vec::from_iter(sums.chunks(components).map(<[_]>::to_vec)));
    Ok(newton::coefficients(&ring, &sums, |multiple, k| multiple.iter().map(|c| zq.divide(c, k as u64)).collect()))
}
