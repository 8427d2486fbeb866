//! Maps x ↦ Σ c_j·x_j, where x = Σ t^j·x_j(t^p), and the fixed points of those whose c_j are multiples of p.
//!
//! The x_j are the *parts* of x. If σ(t) = t^p, then x ↦ σ⁻¹(a·x) is such a map, with c_j = σ⁻¹(a·t^j).

use crate::algebra::zq::{Multipliers, Number, Zq};
use crate::kernel::{Batch, FactorSize, Memory, Need, Shape};

/// A map on the parts. There are as many as the ring's dot products have terms.
pub(super) struct PartMap {
    zq: Zq,
    coefficients: Multipliers,
}

/// The element with the coefficients of `x` in the slots of `moves`, which are pairs (to, from).
pub(super) fn gather(zq: &Zq, x: &Number, moves: impl Iterator<Item = (usize, usize)>) -> Number {
    let (mut out, shape) = (zq.zero(), zq.shape());
    moves.for_each(|(to, from)| out.set_coefficient(shape, to, x.coefficient(shape, from)));
    out
}

/// The part x_j.
pub(super) fn part(zq: &Zq, x: &Number, j: usize) -> Number {
    gather(zq, x, (j..zq.shape().degree).step_by(zq.shape().radix.p as usize).enumerate())
}

/// The precisions from `digits` down, each half of the one before, and then in the opposite order. The lowest is the
/// first at which a product costs as little as one of single digits.
pub(super) fn precisions(digits: usize, shape: impl Fn(usize) -> Shape) -> Vec<usize> {
    let halve = |&digits: &usize| (!costs_the_same(&shape(digits), &shape(1))).then(|| digits.div_ceil(2));
    let mut precisions: Vec<_> = std::iter::successors(Some(digits), halve).collect();
    precisions.reverse();
    precisions
}

fn costs_the_same(a: &Shape, b: &Shape) -> bool {
    a.product_cost(FactorSize::Full) == b.product_cost(FactorSize::Full)
}

impl PartMap {
    /// The coefficients may have any precision.
    pub(super) fn new(zq: &Zq, coefficients: &[Number]) -> Self {
        debug_assert_eq!(coefficients.len(), zq.shape().dot_terms);
        let coefficients: Vec<_> = coefficients.iter().map(|c| zq.convert(c)).collect();
        Self { zq: zq.clone(), coefficients: zq.prepare(&coefficients) }
    }

    /// The scratch space of [`apply`](Self::apply).
    pub(super) fn scratch_need(shape: &Shape) -> Need {
        shape.batch_need(FactorSize::Full, shape.dot_terms, 1)
    }

    pub(super) fn apply(&self, x: &Number, scratch: &mut Memory) -> Number {
        let parts: Vec<_> = (0..self.zq.shape().dot_terms).map(|j| part(&self.zq, x, j)).collect();
        let batch = Batch {
            operands: parts.len(),
            operand: &|index| &parts[index],
            factors: self.zq.factors(&self.coefficients),
            results: 1,
            terms: &|_, terms| (0..parts.len()).for_each(|index| terms.push(index, index)),
        };
        let mut image = self.zq.zero();
        self.zq.ring().multiply(&batch, scratch).write(0, &mut image);
        image
    }
}

/// The x with x = Σ c_j·x_j + offset modulo p^digits, in the last of `rings`. Each has at most twice the digits of the
/// one before, and the c_j are multiples of p.
pub(super) fn fixed_point<'a>(
    rings: impl Iterator<Item = &'a Zq>,
    coefficients: &[Number],
    offset: &Number,
    digits: usize,
    scratch: &mut Memory,
) -> Number {
    // Halving the precision pays only as long as it makes the products cheaper.
    let rings: Vec<_> = rings.collect();
    let cheapest = rings.iter().rposition(|zq| costs_the_same(zq.shape(), rings[0].shape())).unwrap_or(0);
    let maps: Vec<_> = rings[cheapest..].iter().rev().map(|zq| PartMap::new(zq, coefficients)).collect();
    solve_by_halves(&maps, offset, digits, scratch)
}

/// Finds the low digits in the next ring, and then the high ones from what those leave over. In the last ring, each
/// use of the map gains a digit.
fn solve_by_halves(maps: &[PartMap], offset: &Number, digits: usize, scratch: &mut Memory) -> Number {
    let (map, lower) = (&maps[0], &maps[1..]);
    let (zq, offset) = (&map.zq, map.zq.convert(offset));
    let Some(known) = lower.first().map(|map| map.zq.digits()) else {
        return (1..digits).fold(offset.clone(), |x, _| zq.add(&map.apply(&x, scratch), &offset));
    };
    let low = zq.convert(&solve_by_halves(lower, &offset, digits.min(known), scratch));
    if digits <= known {
        return low;
    }
    let rest = zq.sub(&zq.add(&map.apply(&low, scratch), &offset), &low);
    let high = solve_by_halves(lower, &zq.shift(&rest, -(known as isize)), digits - known, scratch);
    zq.add(&low, &zq.shift(&zq.convert(&high), known as isize))
}
