//! The interface between a variety, which knows the ways to count it, and the driver, which chooses one.
//!
//! A [`Route`] is one such way. Making it costs nothing, so a variety can list all that it has. The work comes in three
//! steps, and each is done only if somebody asks for it:
//!
//! 1. *Planning* finds the [`Cost`], and whatever had to be built to know it. It is done once, and gives a [`RoutePlan`].
//! 2. The *check* refuses input that planning let through because the test is slow, such as a singular hypersurface.
//! 3. The *run* counts.
//!
//! Planning fails with [`ErrorKind::Limit`] or [`ErrorKind::Unsupported`] if the route does not apply. Then another
//! route may be taken. Any other error is about the variety or the caller, and ends the count.

use std::cell::{Cell, OnceCell};

use num_bigint::BigInt;

use crate::error::{Error, ErrorKind};
use crate::runtime::{Context, Cost, StateFormat};

/// How to count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
pub enum Method {
    /// The cheapest way, with shortcuts over tiny fields and for equations over a subfield.
    #[default]
    Auto,
    /// The p-adic deformation algorithm. It never counts points directly.
    Deformation,
    /// Enumerate the points over enough extensions. Only for tiny fields.
    Naive,
    /// Baby and giant steps in the Jacobian, for genus 1 and 2 over a field of odd characteristic and degree up to 3.
    Bsgs,
    /// Kedlaya's p-adic method, for y^m = f(x) with m prime to p. For a large p its time grows like √p.
    Kedlaya,
    /// Harvey's trace formula, for a plane curve of the kind [`Plane`](crate::Kind::Plane). Its time grows like p².
    Trace,
    /// The canonical lift, for an ordinary curve of genus 1 in characteristic 2.
    Canonical,
    /// The p-adic Cartier operator, for a hyperelliptic curve with p < 2^16. For large n it is the fastest.
    Cartier,
}

impl Method {
    /// The method that saves states of this format.
    pub(crate) fn saving(format: StateFormat) -> Self {
        match format {
            StateFormat::TwoSided | StateFormat::OneSided => Self::Deformation,
            StateFormat::Kedlaya => Self::Kedlaya,
            StateFormat::Cartier => Self::Cartier,
        }
    }
}

/// What a run gives: an L-polynomial from the constant term up, or the counts of a Kloosterman sum.
pub(crate) type Answer = Result<Vec<BigInt>, Error>;

/// Is asked before a run does work that its plan did not foresee. An error refuses that work, and ends the run.
pub(crate) type Admit<'a> = &'a dyn Fn(&Cost) -> Result<(), Error>;

type Planner<'a> = Box<dyn Fn(&Context<'_>) -> Result<RoutePlan<'a>, Error> + 'a>;
type Checker<'a> = Box<dyn Fn(&Context<'_>) -> Result<(), Error> + 'a>;
type Runner<'a> = Box<dyn Fn(&Context<'_>, Admit<'_>) -> Answer + 'a>;

/// One way to count one variety.
///
/// The plan depends on the threads and the memory of the context, so every call on a route must pass the same one.
pub(crate) struct Route<'a> {
    method: Method,
    planner: Planner<'a>,
    plan: OnceCell<Result<RoutePlan<'a>, Error>>,
}

impl<'a> Route<'a> {
    /// `planner` is called at most once.
    pub(crate) fn new(method: Method, planner: impl Fn(&Context<'_>) -> Result<RoutePlan<'a>, Error> + 'a) -> Self {
        debug_assert_ne!(method, Method::Auto, "a route has a definite method");
        Self { method, planner: Box::new(planner), plan: OnceCell::new() }
    }

    pub(crate) fn method(&self) -> Method {
        self.method
    }

    /// Whether a caller who asks for this method may be given this route.
    pub(crate) fn serves(&self, wanted: Method) -> bool {
        wanted == Method::Auto || wanted == self.method
    }

    /// The plan, or the reason why there is none.
    pub(crate) fn plan(&self, context: &Context<'_>) -> Result<&RoutePlan<'a>, Error> {
        self.plan.get_or_init(|| (self.planner)(context)).as_ref().map_err(Error::clone)
    }
}

/// What planning a route has found: its cost, what is left to check, and how to run it.
pub(crate) struct RoutePlan<'a> {
    pub(crate) cost: Cost,
    /// `None` if there is nothing to check, or once the check has passed.
    checker: Cell<Option<Checker<'a>>>,
    runner: Runner<'a>,
}

impl<'a> RoutePlan<'a> {
    /// `run` owns whatever planning has built, so that nothing is built again.
    pub(crate) fn new(cost: Cost, run: impl Fn(&Context<'_>) -> Answer + 'a) -> Self {
        Self::open_ended(cost, move |context, _| run(context))
    }

    /// For a run that may find that it needs more than `cost`.
    pub(crate) fn open_ended(cost: Cost, run: impl Fn(&Context<'_>, Admit<'_>) -> Answer + 'a) -> Self {
        Self { cost, checker: Cell::new(None), runner: Box::new(run) }
    }

    /// For an answer that a formula gives at no cost.
    pub(crate) fn closed_form(formula: impl Fn() -> Vec<BigInt> + 'a) -> Self {
        Self::new(Cost::default(), move |_| Ok(formula()))
    }

    /// Sets the test that the input must pass before the run. A plan has at most one.
    pub(crate) fn checking(self, check: impl Fn(&Context<'_>) -> Result<(), Error> + 'a) -> Self {
        let earlier = self.checker.replace(Some(Box::new(check)));
        debug_assert!(earlier.is_none(), "the earlier check would be lost");
        self
    }

    /// The same plan with a last step, such as a twist, that takes its answer to that of another variety.
    pub(crate) fn map(self, step: impl Fn(Vec<BigInt>) -> Vec<BigInt> + 'a) -> Self {
        let Self { cost, checker, runner } = self;
        Self { cost, checker, runner: Box::new(move |context, admit| runner(context, admit).map(&step)) }
    }

    /// Refuses what [`Self::run`] would refuse before it counts. A check that has passed is not made again.
    pub(crate) fn check(&self, context: &Context<'_>) -> Result<(), Error> {
        let Some(checker) = self.checker.take() else { return Ok(()) };
        checker(context).inspect_err(|_| self.checker.set(Some(checker)))
    }

    /// Checks and counts, however much more than its cost that takes.
    pub(crate) fn run(&self, context: &Context<'_>) -> Answer {
        self.run_within(context, &|_| Ok(()))
    }

    /// Checks and counts.
    pub(crate) fn run_within(&self, context: &Context<'_>, admit: Admit<'_>) -> Answer {
        self.check(context)?;
        (self.runner)(context, admit)
    }
}

/// `None` for a route that does not apply to the input, or not within the limits, so that another may be taken.
/// Any other error, such as a failed check or a cancellation, is passed on.
pub(crate) fn if_applicable<T>(route: Result<T, Error>) -> Result<Option<T>, Error> {
    match route {
        Err(error) if does_not_apply(&error) => Ok(None),
        route => route.map(Some),
    }
}

fn does_not_apply(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Limit | ErrorKind::Unsupported)
}

/// The fastest of the candidates that apply, and the earliest of them if several are equally fast.
///
/// If none applies, the last one says why. So a list ends with its most general candidate.
pub(crate) fn fastest<T>(
    candidates: impl IntoIterator<Item = Result<T, Error>>,
    cost: impl Fn(&T) -> Cost,
) -> Result<T, Error> {
    let mut best = Err(Error::new(ErrorKind::Unsupported, "this method does not count this kind of variety"));
    for candidate in candidates {
        best = match (best, candidate) {
            (_, Err(error)) if !does_not_apply(&error) => return Err(error),
            (Ok(best), Ok(candidate)) if cost(&candidate).seconds < cost(&best).seconds => Ok(candidate),
            (Ok(best), _) => Ok(best),
            (Err(_), candidate) => candidate,
        };
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_route_is_planned_once_and_checked_until_the_check_passes() {
        let (plans, checks, context) = (Cell::new(0), Cell::new(0), Context::default());
        let route = Route::new(Method::Naive, |_| {
            plans.set(plans.get() + 1);
            Ok(RoutePlan::closed_form(|| vec![7.into()]).checking(|_| match checks.replace(checks.get() + 1) {
                0 => Err(Error::new(ErrorKind::Cancelled, "")),
                _ => Ok(()),
            }))
        });
        assert_eq!(plans.get(), 0);
        assert_eq!(route.plan(&context).unwrap().run(&context).unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(route.plan(&context).unwrap().check(&context), Ok(()));
        assert_eq!(route.plan(&context).unwrap().run(&context), Ok(vec![7.into()]));
        assert_eq!((plans.get(), checks.get()), (1, 2));
    }

    fn choose(candidates: &[Result<f64, ErrorKind>]) -> Result<usize, ErrorKind> {
        let numbered = candidates.iter().enumerate().map(|(place, candidate)| match *candidate {
            Ok(seconds) => Ok((place, Cost { seconds, ..Cost::default() })),
            Err(kind) => Err(Error::new(kind, "")),
        });
        fastest(numbered, |&(_, cost)| cost).map(|(place, _)| place).map_err(|error| error.kind())
    }

    #[test]
    fn only_a_route_that_does_not_apply_gives_way_to_another() {
        use ErrorKind::{Cancelled, Check, Limit, Singular, Unsupported};

        assert_eq!(choose(&[Ok(2.0), Ok(1.0), Ok(1.0), Ok(3.0)]), Ok(1));
        assert_eq!(choose(&[Err(Limit), Ok(1.0), Err(Unsupported)]), Ok(1));
        assert_eq!(choose(&[Err(Unsupported), Err(Limit)]), Err(Limit));
        assert_eq!(choose(&[]), Err(Unsupported));
        for kind in [Check, Cancelled, Singular] {
            assert_eq!([choose(&[Ok(1.0), Err(kind)]), choose(&[Err(kind), Ok(1.0)])], [Err(kind); 2]);
        }
    }
}
