//! The order of the poles and the precision. docs/cartier.md proves each bound. Logarithms are to base p.

use crate::kernel::integer::max;

/// All that follows from p, the degree d of Q, and the digits that the traces must have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// The odd number 2s. The forms are xⁱ dx/Y^(2s).
    pub(super) order: u64,
    /// The degree of the polynomial Z, (p − 1)·s·d.
    pub(super) degree: u64,
    /// Z is a polynomial modulo p to this power, N.
    pub(super) exact_digits: usize,
    /// The digits that clear the denominators of a reduction, and so of the matrix and all its products, ℓ.
    pub(crate) scale: usize,
    /// ε.
    pub(crate) working_digits: usize,
}

/// The least odd 2s for which Z = Q(x^p)^s/R(x)^s is a polynomial modulo p^digits. It saturates.
pub(crate) const fn polynomial_order(p: u32, digits: usize) -> u64 {
    // Each digit after the first costs a factor Q^p, of which Z has (p − 1)·s/p. For p = 2 it costs Q².
    let (p, costly) = (p as u64, digits as u64 - 1);
    1 | if p == 2 { 4 * costly } else { (2 * p).saturating_mul(costly).div_ceil(p - 1) }
}

impl Bounds {
    /// For p = 2, d is even. Sizes that are too large saturate.
    pub(crate) const fn new(p: u32, d: usize, digits: usize) -> Self {
        let (p, d, mut scale) = (p as u64, d as u64, 0);
        // The scale is the logarithm of the largest divisor, which grows with the scale. A few rounds settle it.
        loop {
            let exact_digits = digits + 2 * scale;
            let order = polynomial_order(p as u32, exact_digits);
            let largest_divisor = order.saturating_mul(d);
            if largest_divisor.ilog(p) as usize <= scale {
                let degree = largest_divisor.saturating_mul(p - 1) / 2;
                // Term k of Z is divided by 2k, and d terms past its end are checked.
                let lost = degree.saturating_add(d).saturating_mul(2).ilog(p) as usize;
                return Self { order, degree, exact_digits, scale, working_digits: exact_digits + max(lost, scale) };
            }
            scale = largest_divisor.ilog(p) as usize;
        }
    }
}
