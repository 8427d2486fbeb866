//! The precision of a deformation of a hyperelliptic curve. docs/algorithm.md has the argument for each bound, and says
//! which are proved and which are checked in each run. Logarithms are to base p.

use crate::kernel::integer::{ceil_log, floor_log};

/// What single curves and families share.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub(super) p: u32,
    /// The size of the Frobenius matrix F, d.
    pub(super) dimension: usize,
    /// Digits that are added to each bound, after a check has failed.
    pub(super) margin: usize,
}

impl Bounds {
    /// The digits that clear the denominators of F and of all products of its conjugates, s.
    pub(super) const fn scale(self) -> usize {
        // Reducing a pole at infinity divides by integers up to about d. For p = 2 the basis is that of Y² = h² + 4f,
        // which differs from an integral one by divisions by 4.
        floor_log(self.p, self.dimension) + if self.p == 2 { 2 } else { 0 } + self.margin
    }

    /// The digits that clear the denominators of the inverse of the Sylvester system.
    pub(super) const fn sylvester_scale(self) -> usize {
        // For odd p the system is invertible modulo p. For p = 2 it is not, since Q is a square modulo 4. The 6 is not
        // proved: if it is too small the poles are wrong, and the tail of the series does not vanish.
        if self.p == 2 { 6 + self.margin } else { 0 }
    }

    /// The order of the poles of F over p, M/p, for `digits` digits of F.
    pub(super) const fn order(self, digits: usize) -> usize {
        // Term j of Kedlaya's series has a pole of order p·j and a factor p^(j+1), of which its reduction takes back up
        // to 1 + log(2j + 1) digits.
        digits + floor_log(self.p, 2 * digits) + self.margin
    }

    /// The order of the pole of F at Γ = ∞, in blocks of p terms, if the periods grow at most like Γ^growth.
    pub(super) const fn blocks_at_infinity(self, growth: usize) -> usize {
        // The right side of the equation adds that growth, and the left side, which is in Γ^p, p times as much.
        let p = self.p as usize;
        ((p + 1) * (growth + self.margin)).div_ceil(p)
    }

    /// The digits that a series of `terms` terms loses to rounding.
    pub(super) const fn lost(self, terms: usize) -> usize {
        // A rounding error spreads by the solutions of the two one-sided equations. Each has denominators of about
        // log ℓ digits, in a basis that is off by log d. The constant is not proved: it is room to spare, with more for
        // p = 2, where each step also divides by the denominator of the base system.
        let each_side = ceil_log(self.p, terms) + floor_log(self.p, self.dimension);
        2 * each_side + if self.p == 2 { 7 } else { 2 } + self.margin
    }
}
