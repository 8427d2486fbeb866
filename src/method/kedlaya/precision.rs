//! How many rows and digits a count takes. Each bound is proved in docs/kedlaya.md, which uses the letters given here.

use super::Cover;
use crate::kernel::integer::floor_log;
use crate::kernel::norm::Weil;

/// The first power sum is computed to this many bits more than its Weil bound has, so that a wrong one breaks that bound.
const CHECK_BITS: f64 = 12.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Precision {
    /// Its digits determine the power sums.
    pub(super) weil: Weil,
    /// p to this power clears the denominators of every power of Frobenius: s.
    pub(super) scale: usize,
    /// The terms of Kedlaya's series that are kept, and so the number of rows: N.
    pub(super) rows: usize,
    /// p to this power clears every denominator on the way: S.
    pub(super) working_scale: usize,
    /// The digits of each number: M.
    pub(super) working_digits: usize,
}

impl Precision {
    pub(super) fn new(cover: &Cover<'_>, margin: usize) -> Self {
        let (p, degree, genus, m) = (cover.field.p(), cover.field.degree(), cover.genus(), cover.exponent);
        // The r-th power sum lies in an interval of length 4g·q^(r/2). The last constant covers rounding.
        let digits_for = |r: usize, spare_bits: f64| {
            let factor = ((4.0 * genus as f64).log2() + spare_bits) / f64::from(p).log2();
            (factor + (r * degree) as f64 / 2.0 + 1e-6).ceil() as usize
        };
        let weil = Weil { p, degree, genus, digits: digits_for(genus, 0.0).max(digits_for(1, CHECK_BITS)) + margin };

        // Term κ of the series has a valuation of at least κ − loss(κ). That never falls as κ grows, and it starts at −s.
        let loss = |term: usize| floor_log(p, m * (term + 2) - 2);
        let scale = loss(0);
        let digits = weil.digits + scale;
        let rows =
            (digits..2 * digits + 64).find(|&term| term >= digits + loss(term)).expect("a logarithm grows slowly");

        // The highest pole order is p times this.
        let top = m * (rows + 1) - 1;
        let working_scale = floor_log(p, top.saturating_mul(cover.degree())).max(scale);
        let guard_digits = 1 + floor_log(p, top - 1);
        Self { weil, scale, rows, working_scale, working_digits: digits + guard_digits + working_scale }
    }
}
