//! How small the factors of a count are, which decides how its products are done.
//!
//! The ring needs two numbers: a bound on one coefficient of a factor, and the *mass* of a dot product, which is the sum
//! of those bounds over its terms.

use super::pencil::Pencil;
use crate::kernel::integer::{ceil_log, max};
use crate::kernel::solver::{Layout, MAX_BATCH, Weights};
use crate::kernel::{FactorSize, Shape};

/// The three users of small factors in a count: the two sides of the recurrence, and the weights.
#[derive(Clone, Copy)]
pub(super) struct SmallFactors {
    pub(super) pencil: Pencil,
    pub(super) layout: Layout,
    pub(super) weights: Weights,
}

/// 1 + 2 + … + count.
const fn triangle(count: usize) -> u64 {
    count as u64 * (count as u64 + 1) / 2
}

const fn larger(a: u64, b: u64) -> u64 {
    if a > b { a } else { b }
}

impl SmallFactors {
    /// The ring for all of them, if the left side keeps `digits` digits.
    pub(super) const fn ring(&self, shape: Shape, digits: usize) -> Shape {
        let (pencil, weights) = (self.pencil, self.weights);
        let (p, terms) = (pencil.p as u64, max(self.layout.dot_terms(), weights.degree));
        let (bound, mass) = match pencil.table_bound(&shape) {
            None => (0, 0),
            // The left side is not small then.
            Some(bound) if p == 2 => (bound, bound.saturating_mul(terms as u64)),
            // An entry of Q is below p on the right side, and below p^digits on the left. The entry of P that goes with
            // x^k in Q is k times that, for k up to `moving`.
            Some(_) => {
                let (entry, moving) = (p.pow(digits as u32) - 1, pencil.moving);
                let (all_of_q, all_of_p) = (moving as u64 + 1, triangle(moving));
                // A dot product on the right takes all of both. One on the left takes only one of the two.
                let (right, left) = ((p - 1) * (all_of_q + all_of_p), entry.saturating_mul(larger(all_of_q, all_of_p)));
                (entry.saturating_mul(moving as u64), larger(left, right))
            }
        };
        // The bound on dot products is that of the largest batch, so that every strategy has the same primes.
        shape
            .with_bounds(max(terms, MAX_BATCH * pencil.dimension()), larger(bound, weights.small_bound(pencil.p)))
            .with_small_sums(terms, larger(mass, (p - 1) * triangle(weights.degree)))
    }

    /// The digits that the left side should keep, for odd p and a value of `value_digits` digits. More of them shorten the
    /// transport, and make the products of the recurrence dearer.
    pub(super) const fn best_digits(&self, shape: Shape, value_digits: usize) -> usize {
        let (radix, cheapest) = (shape.radix, self.ring(shape, 1));
        let (mut digits, mut best, mut least) = (1, 1, u64::MAX);
        loop {
            let ring = self.ring(shape, digits);
            let cost = ring.product_cost(FactorSize::Small);
            // Another prime would take more memory.
            if ring.floating().is_none() && cost != cheapest.product_cost(FactorSize::Small) {
                return best;
            }
            let time = self
                .recurrence_time(cost)
                .saturating_add(self.transport_time(&cheapest, value_digits.div_ceil(digits)));
            if time <= least {
                (best, least) = (digits, time);
            }
            digits += 1;
            // A coefficient of P must fit in half a word, and must not wrap around p^ε.
            if digits >= radix.digits_per_word
                || radix.power(digits) > radix.base / 2 / self.pencil.moving as u64
                || digits + ceil_log(self.pencil.p, self.pencil.degree) >= radix.digits
            {
                return best;
            }
        }
    }

    /// Each side transforms about two vectors of unknowns for each row and term. The unit is that of `cost`.
    const fn recurrence_time(&self, cost: usize) -> u64 {
        let terms = (self.weights.terms() as u64).saturating_mul(self.pencil.p as u64);
        terms.saturating_mul(4 * cost as u64).saturating_mul(self.pencil.dimension() as u64)
    }

    /// In the same unit. Each term transforms a square matrix of unknowns, and two vectors of them for each row. The
    /// terms lose pieces as they go, which leaves about half of that work.
    const fn transport_time(&self, shape: &Shape, terms: usize) -> u64 {
        let vectors = (self.pencil.unknowns() + 2 * self.pencil.dimension()) as u64;
        (terms as u64).saturating_mul(vectors).saturating_mul(shape.product_cost(FactorSize::Full) as u64) / 2
    }
}
