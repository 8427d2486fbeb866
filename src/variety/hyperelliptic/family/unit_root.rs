//! The unit eigenvalue of Frobenius on an ordinary elliptic curve, from its matrix at the generator of a [`Tower`].

use super::tower::{Floor, Tower};
use crate::algebra::zq::{Number, Zq};
use crate::error::Error;
use crate::kernel::integer::{ceil_log, split_valuation};

/// The eigenvalue μ of slope 0 of the map v ↦ σ(v)·F, whose first row is a multiple of p.
///
/// The line of slope 1 is spanned by (1, y), where F₁₂ + σ(y)·F₂₂ = y·λ and λ = F₁₁ + σ(y)·F₂₁. On the quotient by that
/// line the map is μ = F₂₂ − y·F₂₁. Newton's step δ solves σ(δ)·μ = λ·δ − error.
pub(super) fn eigenvalue(
    tower: &mut Tower<'_>,
    matrix: &[Number; 4],
    pause: &dyn Fn() -> Result<(), Error>,
) -> Result<Number, Error> {
    let quotient = |zq: &Zq, y: &Number| zq.sub(&zq.convert(&matrix[3]), &zq.mul(y, &zq.convert(&matrix[2])));
    let mut y = tower.floors[0].zq.zero();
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

/// How the norm of a unit is found to some number of digits: as exp(Tr log), after `powers` p-th powers that shorten
/// the series of the logarithm. It needs no modular composition, which would cost more than all the rest.
#[derive(Clone, Copy)]
pub(super) struct Logarithm {
    powers: usize,
    /// Clears the denominators of the series.
    guard: usize,
    /// The precision of the top floor.
    pub(super) working_digits: usize,
}

impl Logarithm {
    pub(super) fn new(p: u32, digits: usize) -> Self {
        // Each p-th power takes about log₂ p products, and the series about √(digits/powers). They balance at the cube root.
        let powers = (digits as f64).cbrt() as usize / p.ilog2() as usize;
        // The series of the logarithm and of the exponential divide by indices up to twice the working digits. The
        // powers and this guard are few, so the working digits stay below 2·digits + 32.
        let guard = ceil_log(p, 4 * digits + 64);
        Self { powers, guard, working_digits: digits + powers + guard }
    }

    /// p^guard·log(1 + y) for a multiple y of p^(powers + 1), by baby and giant steps.
    fn series(&self, floor: &Floor, y: &Number) -> Number {
        let (zq, terms) = (&floor.zq, self.working_digits / (self.powers + 1) + 1);
        let (steps, factor) = (terms.isqrt(), floor.factor(y));
        let babies: Vec<_> =
            std::iter::successors(Some(y.clone()), |x| Some(floor.times(x.clone(), &factor))).take(steps).collect();
        let giant = floor.factor(&babies[steps - 1]);
        (0..terms).step_by(steps).rfold(zq.zero(), |high, first| {
            babies.iter().zip(first + 1..=terms).fold(floor.times(high, &giant), |sum, (power, index)| {
                let (valuation, unit) = split_valuation(zq.shape().radix.p, index as u64);
                let term = zq.divide(&zq.shift(power, self.guard as isize - valuation as isize), unit);
                zq.combine([(1, &sum), (if index % 2 == 1 { 1 } else { -1 }, &term)])
            })
        })
    }

    /// The norm of a unit, in `scalars`, which has [`Self::scalar_digits`].
    /// For p = 2 it is the one of ±norm that is 1 modulo 4.
    pub(super) fn norm(&self, tower: &Tower<'_>, unit: &Number, scalars: &Zq) -> Result<Number, Error> {
        let (floor, field, p) = (tower.top(), tower.field, u64::from(tower.field.p()));
        let zq = &floor.zq;
        // σ(u)/u^p is 1 modulo p, and its norm is that of u to the power 1 − p.
        let ratio = zq.mul(&floor.frobenius(unit), &zq.pow(&tower.invert(tower.floors.len() - 1, unit)?, p));
        let ratio = (0..self.powers).fold(ratio, |x, _| zq.pow(&x, p));
        let logarithm = self.series(floor, &zq.sub(&ratio, &zq.integer(1)));
        // By Euler's formula the trace of x is the top coefficient of x·φ'(t).
        let trace = zq
            .coefficients(&zq.shift(&zq.mul(&logarithm, &floor.derivative()), -((self.guard + self.powers) as isize)));
        let exponent = scalars.divide(&scalars.element(&[-&trace[field.degree() - 1]]), p - 1);
        // Term i has a valuation of at least i/2.
        let mut term = scalars.teichmuller(&scalars.lift(&[field.norm(&field.element(&zq.residue(unit)))]));
        Ok((1..=2 * self.working_digits as u64).fold(term.clone(), |sum, index| {
            term = scalars.divide(&scalars.mul(&term, &exponent), index);
            scalars.add(&sum, &term)
        }))
    }

    /// The precision of the scalars of [`Self::norm`].
    pub(super) fn scalar_digits(&self) -> usize {
        self.working_digits + 2 * self.guard
    }
}
