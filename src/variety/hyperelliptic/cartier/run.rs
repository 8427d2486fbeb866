//! A count whose size is chosen at run time: its cost, its progress, and its saved states.

use std::cell::RefCell;

use super::{Count, Model, Plan};
use crate::algebra::zq::Buffer;
use crate::algebra::{Fq, Poly, sparse_model};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::P_LIMIT;
use crate::kernel::{Backend, Engine, FactorSize, Packing, Reduction};
use crate::method::pipeline::with_integers;
use crate::method::route::{Answer, RoutePlan};
use crate::runtime::{Context, Cost, Snapshot, StateFormat, fingerprint, product_operations, seconds_per_operation};
use crate::variety::hyperelliptic::CurveCoefficients;

/// The terms between two calls of the monitor.
const REPORT_TERMS: usize = 16;
/// The seconds to prepare the division of a term by its index: once, and for each word of a number.
const DIVISION: [f64; 2] = [4e-7, 4e-8];

/// Refuses a characteristic for which the windows would be too long. It is asked before the search for a model.
pub(crate) fn require_small_characteristic(field: &Fq) -> Result<(), Error> {
    match field.p() {
        ..P_LIMIT => Ok(()),
        p => {
            Err(Error::new(ErrorKind::Limit, format!("p = {p} is past the limit p < {P_LIMIT} of the Cartier method")))
        }
    }
}

/// The plan to count y² + h·y = f, which is a [monic model](Model) of positive genus.
pub(crate) fn route_plan<'a>(
    field: &'a Fq,
    h: &'a Poly,
    f: &'a Poly,
    context: &Context<'_>,
) -> Result<RoutePlan<'a>, Error> {
    let (p, degree) = (field.p(), f.degree().unwrap_or(0).max(2 * h.degree().unwrap_or(0)));
    let moving = f.coefficients().iter().take(degree).rposition(|coefficient| !coefficient.is_zero()).unwrap_or(0);
    let model = Model { p, degree, moving };
    if !model.fits_field(field.degree()) {
        let message = "in characteristic 2 the Cartier method needs a field with more elements than the genus";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    // The count runs over an isomorphic field with a sparse modulus. The search for the isomorphism waits for the run.
    let plan = Plan::new(Packing::Lanes, model, field.degree(), Reduction::of(field.sparse_field().modulus()));
    plan.shape.require_supported()?;
    if !plan.is_supported() {
        return Err(Error::new(ErrorKind::Limit, "the recurrence would take more than 2^30 terms"));
    }
    let cost = Cost {
        terms: plan.cartier.terms(),
        working_digits: plan.shape.radix.digits,
        workspace_bytes: context.require_memory(plan.need().bytes())?,
        seconds: seconds(&plan, context.backend),
    };
    Ok(RoutePlan::new(cost, move |context| {
        let (field, map) = sparse_model(field);
        let [h, f] = [h, f].map(|a| a.map(|c| map.apply(c)));
        l_polynomial(&plan, &field, [&h, &f], context)
    }))
}

/// An estimate of the time. Each series takes three transforms and two dot products for a term.
fn seconds(plan: &Plan, backend: Backend) -> f64 {
    let (shape, cartier) = (&plan.shape, &plan.cartier);
    let linear = 4.0 * (150.0 + shape.element_words() as f64 * (1.0 + shape.radix.words as f64 / 8.0));
    let products = 2 * cartier.taps.count();
    let series = |size| product_operations(shape, size, 3, products) + 20.0 * products as f64 + linear;
    let forms = cartier.dimension() as f64 / f64::from(cartier.p);
    let operations = series(FactorSize::Full) + (1.0 + forms) * series(FactorSize::Small);
    let term = operations * seconds_per_operation(backend) + DIVISION[0] + DIVISION[1] * shape.radix.words as f64;
    cartier.terms() as f64 * term + plan.norm.seconds(shape, backend)
}

fn l_polynomial(plan: &Plan, field: &Fq, [h, f]: [&Poly; 2], context: &Context<'_>) -> Answer {
    let [h, f] = [h, f].map(|poly| move |at: usize| poly.coefficients().get(at).map_or(&[][..], |c| c.coefficients()));
    let curve = (0..=plan.model.degree).flat_map(|at| [h(at), &[u32::MAX], f(at), &[u32::MAX]]).flatten();
    let job = [field.p()].into_iter().chain(field.modulus().iter().chain(curve).copied()).map(u64::from);
    let job = job.chain(StateFormat::Cartier.mark());
    let fingerprint = fingerprint(job.chain([plan.cartier.terms() as u64, plan.shape.radix.digits as u64]));

    let (engine, mut workspace) = (Engine::require(context.backend)?, Buffer::new(plan.need())?);
    let mut count = Count::start(plan, engine, field.modulus(), CurveCoefficients { h: &h, f: &f }, &mut workspace);
    count.advance(count.preparation());
    context.restore(StateFormat::Cartier, fingerprint, |term, words| restore(&mut count, term, words))?;
    let terms = plan.cartier.terms();
    while count.term() < terms {
        count.advance(REPORT_TERMS.min(terms - count.term()));
        let (term, count) = (count.term(), RefCell::new(&mut count));
        context.monitor.advanced(term, terms, &|| {
            Some(Snapshot::new(StateFormat::Cartier, fingerprint, term, count.borrow_mut().state()?.iter().copied()))
        })?;
    }
    match with_integers(&plan.weil, |out, spare| count.finish(out, spare).to_bool()) {
        (l_polynomial, true) => Ok(l_polynomial),
        // Every bound is proved, so more digits would not help.
        (_, false) => Err(Error::new(ErrorKind::Check, "the count by the Cartier operator failed its self-check")),
    }
}

/// Takes a saved state, unless it has another length or words that are too large for the arithmetic.
fn restore(count: &mut Count<'_>, term: usize, words: &[u64]) -> Option<()> {
    let base = count.plan.shape.radix.base;
    count.skip_to(Some(term).filter(|&term| term <= count.plan.cartier.terms())?);
    let state = count.state()?;
    (state.len() == words.len() && words.iter().all(|&word| word < base)).then(|| state.copy_from_slice(words))
}
