//! Kloosterman sums, from the Frobenius structure of the Bessel equation. docs/exponential-sums.md has the method.

mod bessel;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::bessel::Bessel;
use crate::algebra::cyclotomic::CyclotomicEmbedding;
use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::Error;
use crate::method::direct::{self, Points};
use crate::method::pipeline::{self, Demand, PowerSums, Recovery, ScaledFrobenius, norm_cost};
use crate::method::route::{Answer, Method, Route, RoutePlan};
use crate::runtime::Context;

/// The order of the Bessel equation.
const RANK: usize = 2;

/// The routes to the numbers of nonzero x with Tr(x + a/x) = c, for c = 0 … p − 1. `a` is not zero.
pub(crate) fn routes<'a>(field: &'a Fq, a: &'a FqElement) -> Vec<Route<'a>> {
    vec![
        Route::new(Method::Naive, move |context| {
            let cost = Points::ArtinSchreier(&as_polynomial(field, a)).cost_up_to(field, 1, context)?;
            Ok(RoutePlan::new(cost, move |context| direct_counts(field, a, context)))
        }),
        Route::new(Method::Deformation, move |context| {
            let bessel = Bessel::new(field, 0)?;
            let series = bessel.cost(field, context)?;
            let cost = series.then(norm_cost(field, series.working_digits, RANK, bessel.components, 1, context)?);
            Ok(RoutePlan::new(cost, move |context| deformed_counts(field, a, context)))
        }),
    ]
}

/// The counts, from the trace of Frobenius.
fn deformed_counts(field: &Fq, a: &FqElement, context: &Context<'_>) -> Answer {
    pipeline::count(field, context, |margin| {
        let bessel = Bessel::new(field, margin)?;
        let (zq, matrix) = bessel.frobenius(field, a, context)?;
        let Bessel { components, scale, sum_bits, .. } = bessel;
        Ok((ScaledFrobenius { zq, blocks: vec![matrix], components, scale }, SumRecovery { field, sum_bits, margin }))
    })
}

/// The sum is an element of Z\[ζ\] whose conjugates have at most 2^`sum_bits` in absolute value.
struct SumRecovery<'a> {
    field: &'a Fq,
    sum_bits: f64,
    margin: usize,
}

impl Recovery for SumRecovery<'_> {
    fn demand(&self, _dimension: usize) -> Demand {
        Demand { count: 1, digits: None }
    }

    fn answer(&self, blocks: &[PowerSums], context: &Context<'_>) -> Answer {
        let (p, (zp, trace)) = (self.field.p(), blocks[0].in_ring(context.backend)?);
        // The sum is minus the trace of Frobenius, in which the odd powers of π do not occur.
        let mut sum = vec![zp.zero(); p as usize - 1];
        for (component, part) in sum.iter_mut().step_by(2).zip(&trace) {
            *component = zp.sub(&zp.zero(), part);
        }
        // The trace of ζ^(−c) times the sum is p times count c, less the number of all nonzero x.
        let traces = CyclotomicEmbedding::new(&zp).recover(&sum, self.sum_bits, self.margin)?.traces;
        let units = BigInt::from(self.field.order()) - 1u32;
        Ok(traces.into_iter().map(|trace| (trace + &units) / p).collect())
    }
}

/// x + a/x on the nonzero elements, as a polynomial that vanishes at 0. Too large a field gets a shorter one, which
/// no direct count accepts.
fn as_polynomial(field: &Fq, a: &FqElement) -> MultiPoly {
    let exponent = u32::try_from(field.order() * 2u32 - 3u32).unwrap_or(u32::MAX);
    MultiPoly::from_terms(1, [(vec![1], field.one()), (vec![exponent], a.clone())], field)
}

/// The counts, by a visit to each x.
fn direct_counts(field: &Fq, a: &FqElement, context: &Context<'_>) -> Result<Vec<BigInt>, Error> {
    let mut counts = direct::trace_counts(&as_polynomial(field, a), field, 1, &|| context.poll())?;
    counts[0] -= 1;
    Ok(counts.into_iter().map(BigInt::from).collect())
}
