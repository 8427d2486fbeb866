//! From the traces on all (m − 1)(d − 1) forms to the L-polynomial.
//!
//! The forms span the cohomology of the curve and a little more. On the rest, Frobenius acts as it permutes the points at
//! infinity, less one eigenvalue 1. So each trace is too large by one less than the number of rational points there.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Cover;
use super::precision::Precision;
use crate::algebra::zq::Zq;
use crate::kernel::norm::Weil;
use crate::method::pipeline::{Demand, PowerSums, Recovery, recover};
use crate::method::route::Answer;
use crate::runtime::Context;

pub(super) struct CoverRecovery<'a> {
    cover: Cover<'a>,
    weil: Weil,
    scale: usize,
}

impl<'a> CoverRecovery<'a> {
    pub(super) fn new(cover: Cover<'a>, precision: &Precision) -> Self {
        Self { cover, weil: precision.weil, scale: precision.scale }
    }

    /// The points at infinity over an extension. They are the roots of z^δ = c, with δ = gcd(m, d) and c the leading
    /// coefficient of f.
    fn points_at_infinity(&self, extension: usize) -> usize {
        let field = self.cover.field;
        let (Some(leading), 2..) = (self.cover.f.leading(), self.cover.ends()) else { return 1 };
        let units = field.order().pow(extension as u32) - 1u32;
        let roots_of_unity = units.gcd(&BigUint::from(self.cover.ends()));
        let is_power = field.pow(leading, &(units / &roots_of_unity % (field.order() - 1u32))).is_one();
        roots_of_unity.to_usize().filter(|_| is_power).unwrap_or(0)
    }
}

impl Recovery for CoverRecovery<'_> {
    fn demand(&self, _: usize) -> Demand {
        // Each product of the norm rounds its last `scale` digits, and the later products can move that error as far again.
        Demand { count: self.weil.genus, digits: Some(self.weil.digits + self.scale) }
    }

    fn answer(&self, blocks: &[PowerSums], context: &Context<'_>) -> Answer {
        let zp = Zq::new(self.weil.p, &[0, 1], self.weil.digits, context.backend)?;
        let sum = |index: usize| {
            let trace: BigInt = blocks.iter().map(|block| &block.values[index]).sum();
            zp.element(&[trace + 1 - self.points_at_infinity(index + 1)])
        };
        let sums: Vec<_> = (0..self.weil.genus).map(sum).collect();
        recover(&self.weil, &zp.ring(), zp.join(&sums).view_mut())
    }
}
