//! The unit eigenvalue of Frobenius on an ordinary elliptic curve, from its matrix at the generator of a [`Tower`].

use super::tower::Tower;
use crate::algebra::zq::{Number, Zq};
use crate::error::Error;

/// The eigenvalue μ of slope 0 of the map v ↦ σ(v)·F, whose first row is a multiple of p.
///
/// The line of slope 1 is spanned by (1, y), where F₁₂ + σ(y)·F₂₂ = y·λ and λ = F₁₁ + σ(y)·F₂₁. On the quotient by that
/// line the map is μ = F₂₂ − y·F₂₁. Newton's step δ solves σ(δ)·μ = λ·δ − error.
pub(crate) fn eigenvalue(
    tower: &mut Tower<'_>,
    matrix: &[Number; 4],
    pause: &dyn Fn() -> Result<(), Error>,
) -> Result<Number, Error> {
    let quotient = |zq: &Zq, y: &Number| zq.sub(&zq.convert(&matrix[3]), &zq.mul(y, &zq.convert(&matrix[2])));
    // On the ground floor, y ← σ⁻¹((F₁₁·y − F₁₂)/μ) gains a digit each time.
    let ground = tower.floors[0].zq.clone();
    let ([a, b], mut y) = ([0, 1].map(|index| ground.convert(&matrix[index])), ground.zero());
    for _ in 1..ground.digits() {
        let conjugate = ground.mul(&ground.sub(&ground.mul(&a, &y), &b), &tower.invert(0, &quotient(&ground, &y))?);
        y = tower.root(0, &conjugate);
    }
    for level in 0..tower.floors.len() - 1 {
        pause()?;
        let [narrow, wide] = [level, level + 1].map(|level| tower.floors[level].zq.clone());
        let [known, digits] = [level, level + 1].map(|level| tower.floors[level].digits());
        let inverse = tower.invert(level, &quotient(&narrow, &y))?;
        y = wide.convert(&y);
        let ([a, b, c, d], conjugate) =
            (matrix.each_ref().map(|x| wide.convert(x)), tower.floors[level + 1].frobenius(&y));
        let lambda = wide.add(&a, &wide.mul(&conjugate, &c));
        let error = wide.combine([(1, &wide.mul(&y, &lambda)), (-1, &b), (-1, &wide.mul(&conjugate, &d))]);
        let [slope, offset] =
            [lambda, wide.shift(&error, -(known as isize))].map(|x| narrow.mul(&narrow.convert(&x), &inverse));
        let step = tower.solve(level, digits - known, &slope, &offset);
        y = wide.add(&y, &wide.shift(&wide.convert(&step), known as isize));
    }
    Ok(quotient(&tower.top().zq, &y))
}
