//! A count by the deformation whose size is chosen at run time: its plan, its cost, and its saved states.

use super::basis::{Basis, CLASSICAL_POWER};
use super::given::{GivenCurve, curve_words};
use super::{Count, CountPlan, CurveCoefficients, Goal, Length, Lift, Pencil, Strategy};
use crate::algebra::Fq;
use crate::algebra::zq::Buffer;
use crate::error::{Error, ErrorKind};
use crate::kernel::solver::{SummationPlan, Weights};
use crate::kernel::{Engine, Packing, Reduction};
use crate::method::ceiling::Trial;
use crate::method::deformation::{require_reachable, require_tail};
use crate::method::pipeline::{with_integers, with_margins};
use crate::method::route::{Answer, RoutePlan};
use crate::runtime::{Context, Cost, Recurrence, Threads, fingerprint, with_work_ahead, with_workers};

/// What the plans for one attempt have in common.
#[derive(Clone, Copy)]
pub(super) struct Planner {
    goal: Goal,
    pencil: Pencil,
    /// The degree of the field, and its modulus.
    degree: usize,
    reduction: Reduction,
    margin: usize,
}

impl Planner {
    /// For the pencil that ends at `curve`, or at a monic multiple of it, over `field`.
    pub(super) fn new(goal: Goal, field: &Fq, curve: GivenCurve<'_>, margin: usize) -> Self {
        let pencil = Pencil::new(field.p(), curve.degree(), curve.moving());
        Self { goal, pencil, degree: field.degree(), reduction: Reduction::of(field.modulus()), margin }
    }

    fn plan(self, basis: Basis, conjugate_digits: Option<usize>, workers: usize, batch: usize) -> CountPlan {
        let Self { goal, pencil, degree, reduction, margin } = self;
        let strategy = Strategy { basis, workers, batch, conjugate_digits, packing: Packing::Lanes };
        CountPlan::new(goal, Trial::current().ceiling, pencil, degree, reduction, strategy, margin)
    }

    /// The bases that it can take, the fastest first.
    fn bases(self) -> &'static [Basis] {
        let can_raise = self.pencil.p != 2 && self.goal == Goal::Polynomial && Trial::current().raises_basis;
        if can_raise { &[Basis::Raised, Basis::Classical] } else { &[Basis::Classical] }
    }

    /// The fastest plan within the cap on memory. If there is none, the error names the least that any basis needs.
    pub(super) fn fastest(self, context: &Context<'_>) -> Result<CountPlan, Error> {
        let excess = |&basis: &Basis| {
            let bytes = self.plan(basis, None, 1, 1).need().bytes();
            if context.allows(bytes) { 0 } else { bytes }
        };
        self.fit(self.bases().iter().copied().min_by_key(excess).unwrap_or(Basis::Classical), None, context)
    }

    /// The same in one basis. `conjugate_digits` is as in a [`Strategy`].
    fn fit(self, basis: Basis, conjugate_digits: Option<usize>, context: &Context<'_>) -> Result<CountPlan, Error> {
        let make = |workers: usize, batch: usize| self.plan(basis, conjugate_digits, workers, batch);
        let plan = context.fit(context.threads.min(self.pencil.dimension()), make, CountPlan::need)?;
        plan.shape.require_supported()?;
        require_reachable(&plan.summation.layout, plan.summation.terms())?;
        Ok(plan)
    }

    /// The basis and the digits of σ(Q) of a saved state, if there is one. Another version, target or cap on memory may
    /// have chosen others than this run would.
    fn saved_choices(self, job: u64, context: &Context<'_>) -> Option<(Basis, usize)> {
        self.bases().iter().find_map(|&basis| {
            let plan = self.plan(basis, None, 1, 1);
            let weights = plan.summation.weights;
            // The discriminant may have had any degree up to its bound.
            let terms = |degree| SummationPlan { weights: Weights { degree, ..weights }, ..plan.summation }.terms();
            let is_saved = |&digits: &usize| {
                let pass = |degree| pass_fingerprint(job, &plan, terms(degree), digits);
                (0..=weights.degree).any(|degree| context.monitor.resume(pass(degree)).is_some())
            };
            let digits = (1..plan.shape.radix.digits_per_word).chain([plan.conjugate_digits]).rfind(is_saved)?;
            Some((basis, digits))
        })
    }
}

/// The plan to count a monic model.
pub(super) fn route_plan<'a>(curve: GivenCurve<'a>, context: &Context<'_>) -> Result<RoutePlan<'a>, Error> {
    let planner = Planner::new(Goal::Polynomial, &curve.field.sparse_field(), curve, 0);
    let first = planner.fastest(context)?;
    let (terms, working_digits) = (first.summation.terms(), first.shape.radix.digits);
    // A polynomial is weighed as if it were one block.
    let block = if first.summation.weights.clear_poles() { first.summation.evaluation.block } else { terms };
    let seconds = first.summation.layout.seconds_in_blocks(&first.shape, terms, block, context.backend)
        + first.norm.seconds(&first.shape, context.backend);
    let cost = Cost { terms, working_digits, workspace_bytes: first.need().bytes(), seconds };
    Ok(RoutePlan::new(cost, move |context| {
        with_workers(first.summation.layout.workers, || {
            curve.over_sparse_field(|field, curve| {
                with_margins(|margin| attempt(Planner { margin, ..planner }, field, curve, context))
            })
        })
    }))
}

/// Identifies one run of the recurrence, given a hash of the curve. Stored states are found by it, so it must not change.
fn pass_fingerprint(job: u64, plan: &CountPlan, terms: usize, conjugate_digits: usize) -> u64 {
    let sizes = [job, terms as u64, conjugate_digits as u64, plan.shape.radix.digits as u64];
    fingerprint(sizes.into_iter().chain((plan.power != CLASSICAL_POWER).then_some(plan.power as u64)))
}

/// One count, which goes on from a saved state if there is one.
fn attempt(planner: Planner, field: &Fq, curve: CurveCoefficients<'_>, context: &Context<'_>) -> Answer {
    // Reading the curve waits for the isomorphism, so that is put off where it can be.
    let job = || fingerprint(curve_words(field, curve, planner.pencil.degree));
    let plan = match context.monitor.last_format().and_then(|_| planner.saved_choices(job(), context)) {
        Some((basis, digits)) => planner.fit(basis, Some(digits), context)?,
        None => planner.fastest(context)?,
    };
    let (engine, mut workspace) = (Engine::require(context.backend)?, Buffer::new(plan.need())?);
    // The trimming trusts digits that a failed check has put in doubt, so a further try does without it.
    let length = if planner.margin == 0 { Length::TrimmedVartime } else { Length::Planned };
    let mut count = Count::start(&plan, engine, field.modulus(), Lift::Cheapest(curve), length, &mut workspace)?;
    let terms = count.terms();
    let fingerprint = pass_fingerprint(job(), &plan, terms, plan.conjugate_digits);
    let (summation, ring, memory, transport) = count.recurrence();
    let recurrence = Recurrence { summation, ring, memory, filter: &mut |_| (), terms, fingerprint };
    with_work_ahead(transport, || recurrence.run(context))?;
    let (l_polynomial, verdict) = with_integers(&plan.weil, |out, spare| count.finish(&Threads, out, spare));
    if !verdict.is_smooth.to_bool() {
        return Err(Error::new(ErrorKind::Singular, "the curve is singular"));
    }
    require_tail(verdict.tail_vanishes.to_bool())?;
    if verdict.is_bounded.to_bool() {
        Ok(l_polynomial)
    } else {
        Err(Error::new(ErrorKind::Check, "a denominator or a power sum is out of bounds"))
    }
}
