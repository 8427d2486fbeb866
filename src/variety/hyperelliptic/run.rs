//! A count whose size is chosen at run time.

use super::{Count, CountPlan, CurveCoefficients, Goal, Length, Lift, Pencil, Strategy};
use crate::algebra::zq::Buffer;
use crate::algebra::{Fq, Poly, sparse_model};
use crate::error::{Error, ErrorKind};
use crate::kernel::{Engine, Packing, Reduction};
use crate::method::ceiling::Trial;
use crate::method::deformation::{require_reachable, require_tail};
use crate::method::pipeline::{with_integers, with_margins};
use crate::method::route::{Answer, RoutePlan};
use crate::runtime::{Context, Cost, Recurrence, Threads, fingerprint, with_workers};

/// The pencil that ends at y² + h·y = f, or at a monic multiple of it.
pub(super) fn pencil(field: &Fq, h: &Poly, f: &Poly) -> Pencil {
    let degree = f.degree().unwrap_or(0).max(2 * h.degree().unwrap_or(0));
    let moving = f.coefficients().iter().take(degree).rposition(|coefficient| !coefficient.is_zero());
    Pencil::new(field.p(), degree, moving.unwrap_or(0))
}

/// The fastest plan within the cap on memory. `conjugate_digits` is as in a [`Strategy`].
pub(super) fn plan(
    goal: Goal,
    field: &Fq,
    pencil: Pencil,
    margin: usize,
    conjugate_digits: Option<usize>,
    context: &Context<'_>,
) -> Result<CountPlan, Error> {
    let reduction = Reduction::of(field.modulus());
    let make = |workers: usize, batch: usize| {
        CountPlan::new(
            goal,
            Trial::current().ceiling,
            pencil,
            field.degree(),
            reduction,
            Strategy { workers, batch, conjugate_digits, packing: Packing::Lanes },
            margin,
        )
    };
    let plan = context.fit(context.threads.min(pencil.dimension()), make, CountPlan::need)?;
    plan.shape.require_supported()?;
    require_reachable(&plan.summation.layout, plan.summation.terms())?;
    Ok(plan)
}

/// The plan to count y² + h·y = f. For odd p, h is zero and f is monic. For p = 2, either f is monic of degree 2g + 1
/// and deg h ≤ g, or h is monic of degree g + 1 and deg f ≤ 2g + 1. The genus is positive.
pub(super) fn route_plan<'a>(
    field: &'a Fq,
    h: &'a Poly,
    f: &'a Poly,
    context: &Context<'_>,
) -> Result<RoutePlan<'a>, Error> {
    // The count runs over an isomorphic field with a sparse modulus. The plan depends on which coefficients vanish, not
    // on their values, so the search for the isomorphism can wait for the run.
    let first = plan(Goal::Polynomial, &field.sparse_field(), pencil(field, h, f), 0, None, context)?;
    let (terms, working_digits) = (first.summation.terms(), first.shape.radix.digits);
    let seconds = first.summation.layout.seconds_in_blocks(&first.shape, terms, field.p() as usize, context.backend)
        + first.norm.seconds(&first.shape, context.backend);
    let cost = Cost { terms, working_digits, workspace_bytes: first.need().bytes(), seconds };
    Ok(RoutePlan::new(cost, move |context| {
        let (field, map) = sparse_model(field);
        let [h, f] = [h, f].map(|a| a.map(|c| map.apply(c)));
        l_polynomial(&field, &h, &f, &first, context)
    }))
}

/// Counts by the plan `first`, and by plans with more digits if a check fails.
fn l_polynomial(field: &Fq, h: &Poly, f: &Poly, first: &CountPlan, context: &Context<'_>) -> Answer {
    let (pencil, engine) = (first.pencil, Engine::require(context.backend)?);
    let [h_at, f_at] =
        [h, f].map(|poly| move |at: usize| poly.coefficients().get(at).map_or(&[][..], |c| c.coefficients()));
    let curve = (0..pencil.degree).flat_map(|at| [h_at(at), &[u32::MAX], f_at(at), &[u32::MAX]]).flatten();
    let job = fingerprint([field.p()].iter().chain(field.modulus()).chain(curve).map(|&word| word.into()));
    with_margins(|margin| {
        let mut plan = if margin == 0 { *first } else { plan(first.goal, field, pencil, margin, None, context)? };
        let (mut workspace, model) = (Buffer::new(plan.need())?, CurveCoefficients { h: &h_at, f: &f_at });
        // The trimming trusts digits that a failed check has put in doubt, so a further try does without it.
        let length = if margin == 0 { Length::TrimmedVartime } else { Length::Planned };
        let mut count = Count::start(&plan, engine, field.modulus(), Lift::Cheapest(model), length, &mut workspace)?;
        let (terms, radix) = (count.terms(), plan.shape.radix);
        let pass = |digits: usize| fingerprint([job, terms as u64, digits as u64, radix.digits as u64]);
        // A state that another version or target saved may have kept another number of digits of σ(Q).
        let is_saved = |&digits: &usize| context.monitor.resume(pass(digits)).is_some();
        let saved = (1..radix.digits_per_word).chain([plan.conjugate_digits]).rfind(is_saved);
        if saved.is_some_and(|digits| digits != plan.conjugate_digits) {
            drop(count);
            drop(workspace);
            plan = self::plan(first.goal, field, pencil, margin, saved, context)?;
            workspace = Buffer::new(plan.need())?;
            count = Count::start(&plan, engine, field.modulus(), Lift::Cheapest(model), length, &mut workspace)?;
        }
        let fingerprint = pass(plan.conjugate_digits);
        let (summation, ring, memory) = count.recurrence();
        Recurrence { summation, ring, memory, filter: &mut |_| (), terms, fingerprint }.run(context)?;
        let (l_polynomial, verdict) = with_workers(plan.summation.layout.workers, || {
            with_integers(&plan.weil, |out, spare| count.finish(&Threads, out, spare))
        });
        if !verdict.is_smooth.to_bool() {
            return Err(Error::new(ErrorKind::Singular, "the curve is singular"));
        }
        require_tail(verdict.tail_vanishes.to_bool())?;
        if verdict.is_bounded.to_bool() {
            Ok(l_polynomial)
        } else {
            Err(Error::new(ErrorKind::Check, "a denominator or a power sum is out of bounds"))
        }
    })
}
