//! A count whose size is chosen at run time: its cost, its progress, and its saved states.

use std::cell::RefCell;

use super::{Count, Model, Plan};
use crate::algebra::Fq;
use crate::algebra::zq::Buffer;
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::P_LIMIT;
use crate::kernel::{Backend, Engine, FactorSize, Packing, Reduction};
use crate::method::pipeline::with_integers;
use crate::method::route::{Answer, RoutePlan};
use crate::runtime::{
    Context, Cost, Snapshot, StateFormat, Threads, fingerprint, product_operations, seconds_per_operation, with_workers,
};
use crate::variety::hyperelliptic::CurveCoefficients;
use crate::variety::hyperelliptic::given::{GivenCurve, curve_words};

/// The terms between two calls of the monitor.
const REPORT_TERMS: usize = 16;
/// The seconds to prepare the division of a term by its index: once, and for each word of a number.
const DIVISION: [f64; 2] = [4e-7, 4e-8];
/// The most threads of a count. The window of the source is half of the work, so a third would gain nothing.
const WORKERS: usize = 2;
/// The seconds that a term must take before it pays to share it.
const SHARED_TERM: f64 = 2.5e-5;

/// Refuses a characteristic for which the windows would be too long. It is asked before the search for a model.
pub(crate) fn require_small_characteristic(field: &Fq) -> Result<(), Error> {
    match field.p() {
        ..P_LIMIT => Ok(()),
        p => {
            Err(Error::new(ErrorKind::Limit, format!("p = {p} is past the limit p < {P_LIMIT} of the Cartier method")))
        }
    }
}

/// The plan to count a monic model.
pub(in super::super) fn route_plan<'a>(curve: GivenCurve<'a>, context: &Context<'_>) -> Result<RoutePlan<'a>, Error> {
    let (field, model) = (curve.field, Model { p: curve.field.p(), degree: curve.degree(), moving: curve.moving() });
    if !model.fits_field(field.degree()) {
        let message = "in characteristic 2 the Cartier method needs a field with more elements than the genus";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let plan = Plan::new(Packing::Lanes, model, field.degree(), Reduction::of(field.sparse_field().modulus()));
    plan.shape.require_supported()?;
    if !plan.is_supported() {
        return Err(Error::new(ErrorKind::Limit, "the recurrence would take more than 2^30 terms"));
    }
    let seconds = seconds(&plan, context.backend);
    let shared = plan.with_workers(context.threads.min(WORKERS));
    let shares = seconds > SHARED_TERM * plan.cartier.terms() as f64 && context.allows(shared.need().bytes());
    let plan = if shares { shared } else { plan };
    let cost = Cost {
        terms: plan.cartier.terms(),
        working_digits: plan.shape.radix.digits,
        workspace_bytes: context.require_memory(plan.need().bytes())?,
        seconds,
    };
    Ok(RoutePlan::new(cost, move |context| {
        let count = |field: &Fq, curve: CurveCoefficients<'_>| l_polynomial(&plan, field, curve, context);
        with_workers(plan.cartier.workers, || curve.over_sparse_field(count))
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

fn l_polynomial(plan: &Plan, field: &Fq, curve: CurveCoefficients<'_>, context: &Context<'_>) -> Answer {
    let job = curve_words(field, curve, plan.model.degree + 1).into_iter().chain(StateFormat::Cartier.mark());
    let fingerprint = fingerprint(job.chain([plan.cartier.terms() as u64, plan.shape.radix.digits as u64]));

    let (engine, mut workspace) = (Engine::require(context.backend)?, Buffer::new(plan.need())?);
    let mut count = Count::start(plan, engine, field.modulus(), curve, &mut workspace);
    count.advance(count.preparation(), &Threads);
    context.restore(StateFormat::Cartier, fingerprint, |term, words| restore(&mut count, term, words))?;
    let terms = plan.cartier.terms();
    while count.term() < terms {
        count.advance(REPORT_TERMS.min(terms - count.term()), &Threads);
        let (term, count) = (count.term(), RefCell::new(&mut count));
        context.monitor.advanced(term, terms, &|| {
            Some(Snapshot::new(StateFormat::Cartier, fingerprint, term, count.borrow_mut().state()?.iter().copied()))
        })?;
    }
    match with_integers(&plan.weil, |out, spare| count.finish(&Threads, out, spare).to_bool()) {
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
