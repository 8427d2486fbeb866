//! A count whose size is chosen at run time.

use crypto_bigint::Limb;
use num_bigint::BigInt;

use super::{Count, Pencil, Plan, Strategy};
use crate::algebra::{Field, Poly};
use crate::ceiling::Trial;
use crate::error::{Error, ErrorKind};
use crate::heap::{
    Context, Cost, Threads, Words, fingerprint, require_tail, run, signed_integers, with_margins, with_workers,
};
use crate::padic::{Engine, Reduction};

fn pencil(field: &Field, h: &Poly, f: &Poly) -> Pencil {
    let degree = f.degree().unwrap_or(0).max(2 * h.degree().unwrap_or(0));
    let moving = f.coefficients().iter().take(degree).rposition(|coefficient| !coefficient.is_zero());
    Pencil::new(field.p(), degree, moving.unwrap_or(0))
}

fn plan(field: &Field, pencil: Pencil, margin: usize, context: &Context<'_>) -> Result<Plan, Error> {
    let reduction = Reduction::of(field.modulus());
    let make = |workers: usize, batch: usize| {
        Plan::under(Trial::current().ceiling, pencil, field.degree(), reduction, Strategy { workers, batch }, margin)
    };
    let plan = context.fit(context.threads.min(pencil.dimension()), make, |plan| 8 * plan.words())?;
    plan.shape.require_supported()?;
    plan.is_supported()
        .then_some(plan)
        .ok_or_else(|| Error::new(ErrorKind::Limit, "the series has more than 2^31 terms"))
}

/// The cost of [`l_polynomial`].
pub(crate) fn cost(field: &Field, h: &Poly, f: &Poly, context: &Context<'_>) -> Result<Cost, Error> {
    let plan = plan(field, pencil(field, h, f), 0, context)?;
    let (terms, working_digits) = (plan.summation.terms(), plan.shape.radix.digits);
    let seconds = plan.layout.seconds_in_blocks(&plan.shape, (terms, field.p() as usize), context.backend)
        + plan.norm.seconds(&plan.shape, context.backend);
    Ok(Cost { terms, working_digits, workspace_bytes: 8 * plan.words(), seconds })
}

/// The L-polynomial of y² + h·y = f. For odd p, h is zero and f is monic. For p = 2, either f is monic of degree 2g + 1
/// and deg h ≤ g, or h is monic of degree g + 1 and deg f ≤ 2g + 1. The genus is positive.
pub(crate) fn l_polynomial(field: &Field, h: &Poly, f: &Poly, context: &Context<'_>) -> Result<Vec<BigInt>, Error> {
    let (pencil, engine) = (pencil(field, h, f), Engine::require(context.backend)?);
    let [h_at, f_at] =
        [h, f].map(|poly| move |at: usize| poly.coefficients().get(at).map_or(&[][..], |c| c.coefficients()));
    let curve = (0..pencil.degree).flat_map(|at| [h_at(at), &[u32::MAX], f_at(at), &[u32::MAX]]).flatten();
    let job = fingerprint([field.p()].iter().chain(field.modulus()).chain(curve).map(|&word| word.into()));
    with_margins(|margin| {
        let plan = plan(field, pencil, margin, context)?;
        let mut workspace = Words::new(plan.words())?;
        let mut count = Count::start(&plan, (engine, field.modulus()), [&h_at, &f_at], margin == 0, &mut workspace)?;
        let sizes = [job, count.terms() as u64, plan.conjugate_digits as u64, plan.shape.radix.digits as u64];
        run(&mut count, fingerprint(sizes), plan.layout.workers, context)?;
        let width = plan.weil.bits().div_ceil(Limb::BITS as usize);
        let mut limbs = vec![Limb::ZERO; (2 * pencil.genus() + 1) * width];
        let verdict = with_workers(plan.layout.workers, || {
            count.finish(&Threads, &mut limbs, &mut vec![Limb::ZERO; plan.weil.scratch_numbers() * width])
        });
        if !verdict.is_smooth.to_bool() {
            return Err(Error::new(ErrorKind::Singular, "the curve is singular"));
        }
        require_tail(verdict.tail_vanishes.to_bool())?;
        if verdict.is_bounded.to_bool() {
            Ok(signed_integers(&limbs, width))
        } else {
            Err(Error::new(ErrorKind::Check, "a denominator or a power sum is out of bounds"))
        }
    })
}
