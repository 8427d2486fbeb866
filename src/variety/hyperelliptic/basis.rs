//! The basis xⁱ·Y^k dx in which a count finds Frobenius, and the series that this gives. docs/algorithm.md has the argument
//! for each bound. Logarithms are to base p.

use super::Pencil;
use super::bounds::Bounds;
use crate::kernel::cartier::polynomial_order;
use crate::kernel::integer::saturated;
use crate::kernel::solver::Weights;
use crate::method::ceiling::{Bound, Ceiling};

/// The power of Y in the forms xⁱ dx/Y.
pub(super) const CLASSICAL_POWER: i64 = -1;

/// The blocks past the degree bound that must vanish. One could do so by the parity of a series in Γ².
const TAIL_BLOCKS: usize = 2;

/// The odd power of Y in the basis. It changes the matrix of Frobenius, but not the L-polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// xⁱ dx/Y. Frobenius has poles where the curve is singular, and weights must clear them.
    Classical,
    /// A power so high that Frobenius is a polynomial in Γ, to the digits wanted. In genus 2 that has about a third of the
    /// terms, for some more digits. It is for odd p, and does not tell whether the curve is smooth.
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "the fixed front saves memory rather than time"))]
    Raised,
}

/// How many digits must be right in the end.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wanted {
    /// In the traces of the powers of the norm. Those lose one scale of the digits of F(1).
    Traces(usize),
    /// In F(1).
    Matrix(usize),
}

/// The series of Frobenius in one basis. Its terms are added up in blocks of p, so degrees are counted in Γ^p.
#[derive(Clone, Copy, Debug)]
pub(super) struct Series {
    /// The power of Y, k.
    pub(super) power: i64,
    /// The digits that clear the denominators of F and of all products of its conjugates, s.
    pub(super) scale: usize,
    /// The digits of p^s·F(1) that must be right.
    pub(super) stored_digits: usize,
    /// The digits that are carried beyond those.
    pub(super) guard_digits: usize,
    pub(super) weights: Weights,
}

impl Wanted {
    /// The digits of F(1), m.
    const fn of_value(self, scale: usize) -> usize {
        match self {
            Self::Traces(digits) => digits + scale,
            Self::Matrix(digits) => digits,
        }
    }
}

impl Series {
    pub(super) const fn new(basis: Basis, pencil: Pencil, bounds: Bounds, wanted: Wanted, ceiling: Ceiling) -> Self {
        let (power, scale, weights) = match basis {
            Basis::Classical => with_poles(pencil, bounds, wanted, ceiling),
            Basis::Raised => without_poles(pencil, bounds, wanted, ceiling),
        };
        let lost = bounds.lost((pencil.p as usize).saturating_mul(weights.terms()));
        let guard_digits = ceiling.on(Bound::GuardDigits, lost);
        Self { power, scale, stored_digits: wanted.of_value(scale) + scale, guard_digits, weights }
    }
}

/// The power, the scale and the weights in the classical basis.
const fn with_poles(pencil: Pencil, bounds: Bounds, wanted: Wanted, ceiling: Ceiling) -> (i64, usize, Weights) {
    let scale = ceiling.on(Bound::Scale, bounds.scale());
    let weights = Weights {
        degree: pencil.pole_degree(),
        order: ceiling.on(Bound::PoleOrder, bounds.order(wanted.of_value(scale))),
        excess: ceiling.on(Bound::Excess, bounds.blocks_at_infinity(pencil.genus() * pencil.order())),
        tail: TAIL_BLOCKS,
    };
    (CLASSICAL_POWER, scale, weights)
}

/// The same in the raised basis. Sizes that are too large saturate.
const fn without_poles(pencil: Pencil, bounds: Bounds, wanted: Wanted, ceiling: Ceiling) -> (i64, usize, Weights) {
    debug_assert!(pencil.p != 2, "the reduction would divide by the leading coefficient 4");
    let (p, degree, mut scale) = (pencil.p as u64, pencil.degree as u64, 0);
    // The scale is the logarithm of the largest divisor in a reduction, which grows with the scale. A few rounds settle it.
    let power = loop {
        // What Frobenius has beside a polynomial is a multiple of p to this power, until its reduction takes a scale.
        let exact_digits = ceiling.on(Bound::PoleOrder, wanted.of_value(scale) + scale + bounds.margin);
        let power = polynomial_order(pencil.p, exact_digits);
        let largest_divisor = power.saturating_add(2).saturating_mul(degree);
        let needed = ceiling.on(Bound::Scale, largest_divisor.ilog(p) as usize + bounds.margin);
        if needed <= scale {
            break power;
        }
        scale = needed;
    };
    // The image of a basis element is Y^k dx times a polynomial with at most this degree in x. Each step of its reduction
    // that brings a factor Γ lowers that degree by the gap between the leading term of Q and those that move.
    let in_x = power.saturating_mul(degree).saturating_mul(p / 2).saturating_add(p * (degree - 1) - 1);
    let blocks = saturated(in_x / (degree - pencil.moving as u64) / p + 1);
    (power as i64, scale, Weights::of_polynomial(ceiling.on(Bound::Excess, blocks), TAIL_BLOCKS))
}
