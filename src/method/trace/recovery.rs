//! From the traces of the matrices to the numbers of points, and from those to the L-polynomial.
//!
//! The k-th power sum of the eigenvalues is known modulo p^λ. Newton's identities fix it modulo k too, given the earlier
//! ones, and it is at most 2g·q^(k/2). One integer meets all three.

use num_bigint::BigInt;
use num_integer::{Integer, binomial};
use num_traits::Signed;

use super::TraceCount;
use crate::algebra::{Fq, weil};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::split_valuation;
use crate::method::direct::ClosedPoints;
use crate::method::pipeline::{Demand, PowerSums, Recovery};
use crate::method::route::Answer;
use crate::runtime::Context;

/// λ: the least for which the least common multiple of k and p^λ is above 4g·q^(k/2), for each k ≤ g.
pub(super) fn digits(field: &Fq, genus: usize) -> usize {
    let needed = |k: usize| {
        let (_, prime_to_p) = split_valuation(field.p(), k as u64);
        let factor = (4.0 * genus as f64 / prime_to_p as f64).log(field.p().into());
        // The last constant covers rounding.
        (factor + (k * field.degree()) as f64 / 2.0 + 1e-6).ceil() as usize
    };
    (1..=genus).map(needed).max().unwrap_or(1)
}

pub(super) struct TraceRecovery<'a>(pub(super) &'a TraceCount);

impl TraceRecovery<'_> {
    /// α_s = (−1)^s · Σ_(t<τ) binom(−λ, t)·binom(λ, s − t).
    fn weight(&self, s: usize) -> BigInt {
        let TraceCount { digits, surplus, .. } = *self.0;
        let choose = |n: usize, k: usize| binomial(BigInt::from(n), BigInt::from(k));
        let term =
            |t: usize| choose(digits + t - 1, t) * choose(digits, s - t) * if (s + t).is_even() { 1 } else { -1 };
        (0..surplus.min(s + 1)).map(term).sum()
    }

    /// The points of the smooth model less the zeros of F that have no coordinate 0.
    fn outside_the_torus(&self) -> Vec<ClosedPoints> {
        let TraceCount { field, polynomial, correction, .. } = self.0;
        let on_an_axis =
            |variable| polynomial.coefficients_in(variable, field)[0].radical(field).parts_by_degree(field);
        let on_the_axes = [0, 1].into_iter().flat_map(on_an_axis);
        let on_the_axes = on_the_axes
            .map(|(degree, part)| ClosedPoints { degree, count: (part.degree().unwrap_or(0) / degree) as i64 });
        let origin_twice = polynomial.coefficient(&[0, 0]).is_none().then_some(ClosedPoints { degree: 1, count: -1 });
        on_the_axes.chain(origin_twice).chain(correction.iter().copied()).collect()
    }
}

impl Recovery for TraceRecovery<'_> {
    fn demand(&self, _: usize) -> Demand {
        Demand { count: self.0.genus, digits: Some(self.0.digits) }
    }

    fn answer(&self, blocks: &[PowerSums], _: &Context<'_>) -> Answer {
        let TraceCount { field, genus, digits, .. } = self.0;
        let (q, modulus, outside) =
            (BigInt::from(field.order()), BigInt::from(field.p()).pow(*digits as u32), self.outside_the_torus());
        let inconsistent = || Error::new(ErrorKind::Check, "the traces fit no L-polynomial within the Weil bounds");
        let mut sums: Vec<BigInt> = Vec::new();
        for k in 1..=*genus {
            let (order, traces) = (q.pow(k as u32), blocks.iter().map(|block| &block.values[k - 1]));
            let total = self.weight(0) + traces.zip(1..).map(|(trace, s)| self.weight(s) * trace).sum::<BigInt>();
            let points = (&order - 1u32).pow(2) * total + ClosedPoints::rational(&outside, k);
            let bound = (4 * genus * genus * &order).sqrt();
            let least = (&order + 1u32 - points + &bound).mod_floor(&modulus) - &bound;
            let mut candidates =
                std::iter::successors(Some(least), |sum| Some(sum + &modulus)).take_while(|sum| sum.abs() <= bound);
            let fits = |sum: &BigInt| weil::from_power_sums(&[&sums[..], std::slice::from_ref(sum)].concat()).is_some();
            sums.push(candidates.find(fits).ok_or_else(inconsistent)?);
        }
        let mut l_polynomial = weil::from_power_sums(&sums).ok_or_else(inconsistent)?;
        (1..=*genus).for_each(|k| l_polynomial.push(q.pow(k as u32) * &l_polynomial[genus - k]));
        Ok(l_polynomial)
    }
}
