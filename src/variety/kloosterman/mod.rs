//! Kloosterman sums, from the Frobenius structure of the Bessel equation. docs/exponential-sums.md has the method.

mod bessel;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::bessel::Bessel;
use crate::algebra::cyclotomic::CyclotomicEmbedding;
use crate::algebra::zq::Zq;
use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::Error;
use crate::kernel::norm::Norm;
use crate::method::direct::{self, Points};
use crate::method::pipeline::{norm_cost, ramified_power_sums, with_margins};
use crate::method::route::{Method, Route, RoutePlan};
use crate::runtime::{Context, Cost};

/// The routes to the numbers of nonzero x with Tr(x + a/x) = c, for c = 0 … p − 1. `a` is not zero.
pub(crate) fn routes<'a>(field: &'a Fq, a: &'a FqElement) -> Vec<Route<'a>> {
    vec![
        Route::new(Method::Naive, move |context| {
            Ok(RoutePlan::new(direct_cost(field, context)?, move |context| direct_counts(field, a, context)))
        }),
        Route::new(Method::Deformation, move |context| {
            let bessel = Bessel::new(field, 0)?;
            let series = bessel.cost(field, context)?;
            let cost = series.then(norm_cost(field, series.working_digits, (2, bessel.components), 1, context)?);
            Ok(RoutePlan::new(cost, move |context| with_margins(|margin| attempt(field, a, margin, context))))
        }),
    ]
}

fn attempt(field: &Fq, a: &FqElement, margin: usize, context: &Context<'_>) -> Result<Vec<BigInt>, Error> {
    let (p, bessel) = (field.p(), Bessel::new(field, margin)?);
    let (zq, matrix) = bessel.frobenius(field, a, context)?;
    let norm = Norm { dimension: 2, components: bessel.components, scale: bessel.scale };
    let zp = Zq::new(p, &[0, 1], zq.shape().radix.digits, context.backend)?;
    // The sum is minus the trace of Frobenius, in which the odd powers of π do not occur.
    let mut sum = vec![zp.zero(); p as usize - 1];
    for (component, trace) in sum.iter_mut().step_by(2).zip(ramified_power_sums(&zq, &matrix, norm, 1)?) {
        *component = zp.element(&[-trace]);
    }
    let traces = CyclotomicEmbedding::new(&zp).recover(&sum, bessel.sum_bits, margin)?.traces;
    let units = BigInt::from(field.order()) - 1u32;
    Ok(traces.into_iter().map(|trace| (trace + &units) / p).collect())
}

/// x + a/x on the nonzero elements, as a polynomial that vanishes at 0. Too large a field gets a shorter one, which
/// no direct count accepts.
fn as_polynomial(field: &Fq, a: &FqElement) -> MultiPoly {
    let exponent = u32::try_from(field.order() * 2u32 - 3u32).unwrap_or(u32::MAX);
    MultiPoly::from_terms(1, [(vec![1], field.one()), (vec![exponent], a.clone())], field)
}

/// The cost of [`direct_counts`].
fn direct_cost(field: &Fq, context: &Context<'_>) -> Result<Cost, Error> {
    let effort = Points::ArtinSchreier(&as_polynomial(field, &field.generator())).effort(field, 1)?;
    let workspace_bytes = context.require_memory(effort.bytes)?;
    Ok(Cost { terms: 0, working_digits: 0, workspace_bytes, seconds: effort.seconds })
}

/// The counts, by a visit to each x.
fn direct_counts(field: &Fq, a: &FqElement, context: &Context<'_>) -> Result<Vec<BigInt>, Error> {
    let mut counts = direct::trace_counts(&as_polynomial(field, a), field, 1, &|| context.poll())?;
    counts[0] -= 1;
    Ok(counts.into_iter().map(BigInt::from).collect())
}
