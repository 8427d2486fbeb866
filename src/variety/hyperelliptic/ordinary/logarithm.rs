//! The norm of one unit, as the exponential of the trace of its logarithm. It needs no modular composition, which would
//! cost more than all the rest of a count.

use super::tower::{Floor, Tower};
use crate::algebra::zq::{Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::Backend;
use crate::kernel::integer::{ceil_log, floor_log, split_valuation};
use crate::kernel::norm::Weil;
use crate::method::pipeline::recover;
use crate::method::route::Answer;

/// The sizes of a norm to some number of digits.
#[derive(Clone, Copy)]
pub(crate) struct Logarithm {
    /// The p-th powers that are taken first, to shorten the series of the logarithm.
    powers: usize,
    /// The terms of that series.
    terms: usize,
    /// Clears their denominators.
    guard: usize,
    /// The precision of the top floor.
    pub(crate) working_digits: usize,
}

/// The unit root u of a curve, in Z_p.
pub(crate) struct UnitRoot {
    scalars: Zq,
    value: Number,
}

impl UnitRoot {
    /// The trace of Frobenius is u + q/u.
    pub(crate) fn l_polynomial(&self, weil: &Weil) -> Answer {
        let Self { scalars, value } = self;
        let inverse = scalars.invert(value).ok_or_else(|| Error::new(ErrorKind::Check, "the unit root is no unit"))?;
        let mut trace = scalars.add(value, &scalars.shift(&inverse, weil.degree as isize));
        recover(weil, &scalars.ring(), (&mut *trace).into())
    }
}

impl Logarithm {
    pub(crate) fn new(p: u32, digits: usize) -> Self {
        // Each p-th power takes about log₂ p products, and the series about √(digits/powers). They balance at the cube root.
        let powers = (digits as f64).cbrt() as usize / p.ilog2() as usize;
        // Each power of a number that is 1 modulo p gains a digit, and the first square gains two.
        let valuation = powers + 1 + usize::from(p == 2);
        // Term i is a multiple of p^(i·valuation − log i), which grows with i.
        let mut terms = 1;
        while (terms + 1) * valuation - floor_log(p, terms + 1) < digits + powers {
            terms += 1;
        }
        let guard = floor_log(p, terms);
        Self { powers, terms, guard, working_digits: digits + powers + guard }
    }

    /// About how many products a logarithm takes for p = 2.
    pub(super) fn products(&self) -> usize {
        self.powers + 2 * self.terms.isqrt() + 2
    }

    /// p^guard·log(1 + y), by baby and giant steps.
    fn series(&self, floor: &Floor, y: &Number) -> Number {
        let (zq, steps, factor) = (&floor.zq, self.terms.isqrt(), floor.factor(y));
        let mut babies = vec![y.clone()];
        (1..steps).for_each(|index| babies.push(floor.times(babies[index - 1].clone(), &factor)));
        let giant = floor.factor(&babies[steps - 1]);
        (0..self.terms).step_by(steps).rfold(zq.zero(), |high, first| {
            let high = if high.is_zero() { high } else { floor.times(high, &giant) };
            babies.iter().zip(first + 1..=self.terms).fold(high, |sum, (power, index)| {
                let (valuation, unit) = split_valuation(zq.shape().radix.p, index as u64);
                let term = zq.divide(&zq.shift(power, (self.guard - valuation) as isize), unit);
                if index % 2 == 1 { zq.add(&sum, &term) } else { zq.sub(&sum, &term) }
            })
        })
    }

    /// The norm of `x` to the power −1/root, times the Teichmüller lift of `residue`. x is 1 modulo p, and `root` is
    /// prime to p. For p = 2 it is the one of ±norm that is 1 modulo 4.
    pub(super) fn inverse_norm(
        &self,
        floor: &Floor,
        x: Number,
        root: u64,
        residue: u32,
        backend: Backend,
    ) -> Result<UnitRoot, Error> {
        let (zq, p) = (&floor.zq, floor.zq.shape().radix.p);
        let power = (0..self.powers).fold(x, |x, _| zq.pow(&x, p.into()));
        let logarithm = self.series(floor, &zq.sub(&power, &zq.integer(1)));
        // By Euler's formula the trace of x is the top coefficient of x·φ'(t).
        let traces = zq.shift(&zq.mul(&logarithm, &floor.derivative()), -((self.guard + self.powers) as isize));
        // Term i of the exponential has a valuation of at least i/2, and of at least i for p = 2, where the exponent is
        // a multiple of 4. Dividing by its index loses digits that the next products bring back.
        let terms = if p == 2 { 1 } else { 2 } * self.working_digits;
        let scalars = Zq::new(p, &[0, 1], self.working_digits + 2 * ceil_log(p, 2 * terms), backend)?;
        let mut trace = scalars.zero();
        trace.set_coefficient(scalars.shape(), 0, traces.coefficient(zq.shape(), zq.shape().degree - 1));
        let exponent = scalars.divide(&scalars.sub(&scalars.zero(), &trace), root);
        let mut term = if residue == 1 { scalars.integer(1) } else { scalars.teichmuller(&scalars.lift(&[residue])) };
        let value = (1..=terms as u64).fold(term.clone(), |sum, index| {
            term = scalars.divide(&scalars.mul(&term, &exponent), index);
            scalars.add(&sum, &term)
        });
        Ok(UnitRoot { scalars, value })
    }

    /// The norm of any unit. For p = 2 it is the one of ±norm that is 1 modulo 4.
    pub(crate) fn norm(&self, tower: &Tower<'_>, unit: &Number, backend: Backend) -> Result<UnitRoot, Error> {
        let (floor, field, p) = (tower.top(), tower.field, u64::from(tower.field.p()));
        let zq = &floor.zq;
        // σ(u)/u^p is 1 modulo p, and its norm is that of u to the power 1 − p.
        let ratio = zq.mul(&floor.frobenius(unit), &zq.pow(&tower.invert(tower.floors.len() - 1, unit)?, p));
        self.inverse_norm(floor, ratio, p - 1, field.norm(&field.element(&zq.residue(unit))), backend)
    }
}
