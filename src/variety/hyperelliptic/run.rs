//! A count whose size is chosen at run time.

use num_bigint::BigInt;

use super::{Count, CountPlan, Length, Model, Pencil, Strategy};
use crate::algebra::zq::Buffer;
use crate::algebra::{Fq, Poly};
use crate::ceiling::Trial;
use crate::error::{Error, ErrorKind};
use crate::kernel::{Engine, Reduction};
use crate::method::deformation::{require_reachable, require_tail, with_integers, with_margins};
use crate::runtime::{Context, Cost, Recurrence, Threads, fingerprint, with_workers};

fn pencil(field: &Fq, h: &Poly, f: &Poly) -> Pencil {
    let degree = f.degree().unwrap_or(0).max(2 * h.degree().unwrap_or(0));
    let moving = f.coefficients().iter().take(degree).rposition(|coefficient| !coefficient.is_zero());
    Pencil::new(field.p(), degree, moving.unwrap_or(0))
}

fn plan(field: &Fq, pencil: Pencil, margin: usize, context: &Context<'_>) -> Result<CountPlan, Error> {
    let reduction = Reduction::of(field.modulus());
    let make = |workers: usize, batch: usize| {
        CountPlan::under(
            Trial::current().ceiling,
            pencil,
            field.degree(),
            reduction,
            Strategy { workers, batch },
            margin,
        )
    };
    let plan = context.fit(context.threads.min(pencil.dimension()), make, CountPlan::need)?;
    plan.shape.require_supported()?;
    require_reachable(&plan.summation.layout, plan.summation.terms())?;
    Ok(plan)
}

/// The cost of [`l_polynomial`].
pub(crate) fn cost(field: &Fq, h: &Poly, f: &Poly, context: &Context<'_>) -> Result<Cost, Error> {
    let plan = plan(field, pencil(field, h, f), 0, context)?;
    let (terms, working_digits) = (plan.summation.terms(), plan.shape.radix.digits);
    let seconds = plan.summation.layout.seconds_in_blocks(&plan.shape, terms, field.p() as usize, context.backend)
        + plan.norm.seconds(&plan.shape, context.backend);
    Ok(Cost { terms, working_digits, workspace_bytes: plan.need().bytes(), seconds })
}

/// The L-polynomial of y² + h·y = f. For odd p, h is zero and f is monic. For p = 2, either f is monic of degree 2g + 1
/// and deg h ≤ g, or h is monic of degree g + 1 and deg f ≤ 2g + 1. The genus is positive.
pub(crate) fn l_polynomial(field: &Fq, h: &Poly, f: &Poly, context: &Context<'_>) -> Result<Vec<BigInt>, Error> {
    let (pencil, engine) = (pencil(field, h, f), Engine::require(context.backend)?);
    let [h_at, f_at] =
        [h, f].map(|poly| move |at: usize| poly.coefficients().get(at).map_or(&[][..], |c| c.coefficients()));
    let curve = (0..pencil.degree).flat_map(|at| [h_at(at), &[u32::MAX], f_at(at), &[u32::MAX]]).flatten();
    let job = fingerprint([field.p()].iter().chain(field.modulus()).chain(curve).map(|&word| word.into()));
    with_margins(|margin| {
        let plan = plan(field, pencil, margin, context)?;
        let (mut workspace, model) = (Buffer::new(plan.need())?, Model { h: &h_at, f: &f_at });
        // The trimming trusts digits that a failed check has put in doubt, so a further try does without it.
        let length = if margin == 0 { Length::TrimmedVartime } else { Length::Planned };
        let mut count = Count::start(&plan, engine, field.modulus(), model, length, &mut workspace)?;
        let terms = count.terms();
        let fingerprint =
            fingerprint([job, terms as u64, plan.conjugate_digits as u64, plan.shape.radix.digits as u64]);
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
