//! L-polynomials from direct counts over small fields.

mod characters;
mod points;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

pub(crate) use self::points::{Points, trace_counts};
use super::route::{Admit, Answer, Method, Route, RoutePlan};
use crate::algebra::{Fq, weil};
use crate::error::{Error, ErrorKind, Poll};
use crate::runtime::{Context, Cost};

/// Some closed points of one degree: orbits of Frobenius with so many points each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ClosedPoints {
    pub(crate) degree: usize,
    /// It is negative for points that are to be taken away.
    pub(crate) count: i64,
}

impl ClosedPoints {
    /// The number of points over the extension of degree k.
    pub(crate) fn rational(all: &[Self], k: usize) -> i64 {
        all.iter()
            .filter(|points| k.is_multiple_of(points.degree))
            .map(|points| points.count * points.degree as i64)
            .sum()
    }
}

/// A smooth variety to count directly, with what is known of its zeta function beforehand.
#[derive(Clone, Copy)]
pub(crate) struct DirectCount<'a> {
    pub(crate) field: &'a Fq,
    pub(crate) points: Points<'a>,
    /// The points of the variety that `points` leaves out, less those that it has too many.
    pub(crate) correction: &'a [ClosedPoints],
    /// The dimension w; the eigenvalues have absolute value q^(w/2).
    pub(crate) dimension: u32,
    /// Whether the main term of the number of points is q^w. Otherwise it is 1 + q + … + q^w.
    pub(crate) is_affine: bool,
    /// The degree of the L-polynomial.
    pub(crate) rank: usize,
    /// Whether the sign of the functional equation is known to be +.
    pub(crate) has_plus_sign: bool,
}

impl<'a> DirectCount<'a> {
    /// A smooth complete curve.
    pub(crate) fn curve(field: &'a Fq, points: Points<'a>, genus: usize) -> Self {
        Self { field, points, correction: &[], dimension: 1, is_affine: false, rank: 2 * genus, has_plus_sign: true }
    }

    /// The count as a route. It uses the functional equation, so it would give a wrong answer for a singular variety,
    /// or for one with another rank. `check` must refuse those.
    pub(crate) fn route(self, check: impl Fn(&Context<'_>) -> Result<(), Error> + Copy + 'a) -> Route<'a> {
        Route::new(Method::Naive, move |context| {
            let plan =
                RoutePlan::open_ended(self.cost(context)?, move |context, admit| self.l_polynomial(context, admit));
            Ok(plan.checking(check))
        })
    }

    /// The number of extensions to count over, unless the sign of the functional equation is hard to see.
    pub(crate) fn extensions(&self) -> usize {
        self.rank.div_ceil(2)
    }

    /// The cost, or the reason why a direct count is out of reach.
    pub(crate) fn cost(&self, context: &Context) -> Result<Cost, Error> {
        self.cost_up_to(self.extensions(), context)
    }

    /// The cost of the counts over the first few extensions.
    pub(crate) fn cost_up_to(&self, extensions: usize, context: &Context) -> Result<Cost, Error> {
        self.points.cost_up_to(self.field, extensions, context)
    }

    /// The number of points over the extension of degree k.
    pub(crate) fn points_over(&self, k: usize, poll: Poll) -> Result<BigInt, Error> {
        Ok(BigInt::from(self.points.count(self.field, k, poll)?) + ClosedPoints::rational(self.correction, k))
    }

    /// The k-th power sum of the eigenvalues, by the trace formula.
    pub(crate) fn power_sum(&self, k: usize, poll: Poll) -> Result<BigInt, Error> {
        let order = BigInt::from(self.field.order()).pow(k as u32);
        let lowest = if self.is_affine { self.dimension } else { 0 };
        let main_term: BigInt = (lowest..=self.dimension).map(|i| order.pow(i)).sum();
        let excess = self.points_over(k, poll)? - main_term;
        Ok(if self.dimension.is_multiple_of(2) { excess } else { -excess })
    }

    /// The L-polynomial, from as few counts as its functional equation allows.
    ///
    /// The sign can take more counts than [`Self::cost`] foresees. `admit` may refuse the cost of each further one.
    pub(crate) fn l_polynomial(&self, context: &Context, admit: Admit<'_>) -> Answer {
        let inconsistent = || Error::new(ErrorKind::Check, "the direct counts fit no L-polynomial of a smooth variety");
        // a_i = ±q^(w·(i − rank/2))·a_(rank − i), with one sign for all i.
        let weight = BigInt::from(self.field.order()).pow(self.dimension);
        let mirror = |known: &[BigInt], i: usize| weight.pow((2 * i - self.rank) as u32).sqrt() * &known[self.rank - i];
        let mut sums = Vec::new();
        loop {
            let (k, mut known) = (sums.len(), weil::from_power_sums(&sums).ok_or_else(inconsistent)?);
            if 2 * k >= self.rank {
                let expected = mirror(&known, k);
                if expected.abs() != known[k].abs() {
                    return Err(inconsistent());
                }
                if self.has_plus_sign || !expected.is_zero() {
                    let sign = if expected == known[k] { 1 } else { -1 };
                    (k + 1..=self.rank).for_each(|i| known.push(sign * mirror(&known, i)));
                    return Ok(known);
                }
            }
            if k >= self.extensions() {
                admit(&self.cost_up_to(k + 1, context)?)?;
            }
            let poll = || context.monitor.advanced(k, self.extensions().max(k + 1), &|| None);
            poll()?;
            sums.push(self.power_sum(k + 1, &poll)?);
        }
    }
}
