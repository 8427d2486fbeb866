//! How small the factors of a count are, which decides how its products are done.

use super::pencil::Pencil;
use crate::padic::Shape;
use crate::padic::arena::max;
use crate::padic::integer::ceil_log;
use crate::solver::{Layout, MAX_BATCH, Weights};

/// The ring for the small factors of the right side, of the weights, and of a left side that keeps `digits` digits.
pub(super) const fn with_small_factors(
    shape: Shape,
    pencil: Pencil,
    (layout, weights): (&Layout, &Weights),
    digits: usize,
) -> Shape {
    const fn triangle(count: usize) -> u64 {
        (count * (count + 1) / 2) as u64
    }
    let (p, terms) = (pencil.p as u64, max(layout.dot_terms(), weights.degree));
    // Each coefficient of P is that of Q times its exponent, and a product on the left takes only one of the two.
    let (bound, mass) = match pencil.table_bound(&shape) {
        None => (0, 0),
        Some(bound) if p == 2 => (bound, bound.saturating_mul(terms as u64)),
        Some(_) => {
            let (power, moving) = (p.pow(digits as u32), pencil.moving);
            let left = power.saturating_mul(larger(triangle(moving), moving as u64 + 1));
            (power.saturating_mul(moving as u64), larger(left, p * triangle(moving + 1)))
        }
    };
    // The bound on dot products is that of the largest batch, so that every strategy has the same primes.
    shape
        .with_bounds(max(terms, MAX_BATCH * pencil.dimension()), larger(bound, weights.small_bound(pencil.p)))
        .with_small_sums(terms, larger(mass, p * triangle(weights.degree)))
}

const fn larger(a: u64, b: u64) -> u64 {
    if a > b { a } else { b }
}

/// The most digits that the left side can keep, for odd p, with products as cheap as those of the right side.
pub(super) const fn free_digits(shape: Shape, pencil: Pencil, sizes: (&Layout, &Weights)) -> usize {
    let (radix, cost, mut digits) = (shape.radix, with_small_factors(shape, pencil, sizes, 1).small_cost(), 1);
    while digits + 1 < radix.digits_per_word
        && radix.power(digits + 1) <= radix.base / 2 / pencil.moving as u64
        && digits + 1 + ceil_log(pencil.p, pencil.degree) < radix.digits
        && with_small_factors(shape, pencil, sizes, digits + 1).small_cost() == cost
    {
        digits += 1;
    }
    digits
}
