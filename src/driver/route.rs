//! The choice among the routes that a variety offers, over its field or a subfield.

use num_bigint::BigInt;

use super::zeta::Origin;
use super::{Method, Options, Variety, Zeta};
use crate::error::{Error, ErrorKind};
use crate::limits;
use crate::method::route::{Admit, Route, fastest, if_applicable};
use crate::runtime::{Context, Cost};
use crate::variety::model::{Descent, Model};

/// A route that takes fewer seconds than this is chosen without planning a deformation, which could take longer.
pub(super) const NEGLIGIBLE: f64 = 1e-3;

/// What a count would take. See [`plan`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Plan {
    /// The method that would run. It is never [`Method::Auto`].
    pub method: Method,
    /// The number of terms of the series, the paper's ℓ; 0 for a method that is not p-adic.
    pub terms: usize,
    /// The p-adic working precision, the paper's ε; 0 for a method that is not p-adic.
    pub working_digits: usize,
    /// The memory that the count allocates for its work.
    pub workspace_bytes: usize,
    /// A rough estimate of the wall time.
    pub estimated_seconds: f64,
}

impl Plan {
    pub(super) fn cost(&self) -> Cost {
        let Self { terms, working_digits, workspace_bytes, estimated_seconds: seconds, .. } = *self;
        Cost { terms, working_digits, workspace_bytes: workspace_bytes as u64, seconds }
    }
}

/// Computes the zeta function of a variety.
///
/// ```
/// use hyperzeta::{Field, Options, Variety};
///
/// let curve = Variety::parse(&Field::new(3, 2)?, "y^2 = x^5 + (2*t+1)*x^2 + (t+1)*x")?;
/// let zeta = hyperzeta::zeta(&curve, &Options::new())?;
/// assert_eq!(zeta.l_polynomial(), [1, 1, 4, 9, 81].map(Into::into));
/// # Ok::<(), hyperzeta::Error>(())
/// ```
///
/// # Errors
///
/// If the variety is singular or of a kind that no method handles, the count is past a limit, a hook cancels it, or
/// one of its checks fails.
pub fn zeta(variety: &Variety, options: &Options) -> Result<Zeta, Error> {
    Job::new(variety, options).prepare(options)?.run()
}

/// Says what [`zeta`] would take, without counting. The cost limit does not apply.
///
/// ```
/// use hyperzeta::{Field, Method, Options, Variety};
///
/// let curve = Variety::parse(&Field::new(3, 1)?, "y^2 = x^5 + 2*x + 1")?;
/// assert_eq!(hyperzeta::plan(&curve, &Options::new())?.method, Method::Naive);
/// # Ok::<(), hyperzeta::Error>(())
/// ```
///
/// # Errors
///
/// If the variety is singular, the method cannot handle it or not within the memory cap, or a hook cancels it.
pub fn plan(variety: &Variety, options: &Options) -> Result<Plan, Error> {
    Job::new(variety, options).prepare(options)?.plan()
}

/// A variety to count, over its smallest field of definition if the method allows that shortcut.
pub struct Job<'a> {
    variety: &'a Variety,
    descent: Option<Descent>,
}

impl<'a> Job<'a> {
    /// Of the options, only the method matters here.
    pub fn new(variety: &'a Variety, options: &Options) -> Self {
        Self { variety, descent: (options.method == Method::Auto).then(|| variety.model().descend()).flatten() }
    }

    fn model(&self) -> &dyn Model {
        self.descent.as_ref().map_or(self.variety.model(), |descent| &*descent.model)
    }

    /// Plans the routes that the options allow, and chooses one.
    ///
    /// # Errors
    ///
    /// If no route applies, or planning finds the variety singular or is cancelled.
    pub fn prepare(&'a self, options: &'a Options) -> Result<PreparedJob<'a>, Error> {
        let (context, mut routes) = (options.context(), self.model().routes());
        routes.retain(|route| route.serves(options.method));
        // A count that was saved half done goes on by its method, even if another would be faster from the start.
        if let Some(method) =
            context.monitor.last_format().map(Method::saving).filter(|_| options.method == Method::Auto)
        {
            let place = routes.iter().position(|route| route.method() == method && route.plan(&context).is_ok());
            if let Some(place) = place {
                return Ok(PreparedJob { job: self, options, context, routes: vec![routes.remove(place)] });
            }
        }
        let (chosen, _) = choose(&routes, &context).map_err(|error| self.model().explain(error))?;
        routes.drain(..chosen);
        Ok(PreparedJob { job: self, options, context, routes })
    }

    /// The L-polynomial of the variety, from that of [`Self::model`].
    fn lift(&self, l_polynomial: Vec<BigInt>) -> Vec<BigInt> {
        self.descent.as_ref().map(|descent| descent.lift(&l_polynomial)).unwrap_or(l_polynomial)
    }

    /// Counts by the fastest method but the one that was `used`, unless that takes more than these seconds.
    pub(super) fn recount(
        &self,
        used: Option<Method>,
        seconds: f64,
        context: &Context<'_>,
    ) -> Result<(Method, Vec<BigInt>), Error> {
        let mut routes = self.model().routes();
        routes.retain(|route| Some(route.method()) != used);
        let admit = |cost: &Cost| match cost.seconds <= seconds && cost.workspace_bytes <= limits::WORKSPACE_BYTES {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Limit, "no other method is cheap enough")),
        };
        let (chosen, _) = choose(&routes, context)?;
        let (origin, l_polynomial) = run_first(&routes[chosen..], &admit, context)?;
        Ok((origin.method.unwrap_or_default(), self.lift(l_polynomial)))
    }
}

/// The place and the cost of the fastest route, among those that are worth planning.
fn choose(routes: &[Route<'_>], context: &Context<'_>) -> Result<(usize, Cost), Error> {
    let mut planned = Vec::new();
    let priced = routes.iter().enumerate().filter_map(|(place, route)| {
        if planned.iter().any(|&(earlier, seconds)| rules_out(earlier, seconds, route.method())) {
            return None;
        }
        let cost = route.plan(context).map(|plan| plan.cost);
        planned.extend(cost.iter().map(|cost| (route.method(), cost.seconds)));
        Some(cost.map(|cost| (place, cost)))
    });
    fastest(priced, |&(_, cost)| cost)
}

/// Whether a route that takes these seconds is so good that planning a `later` one would cost more than it could save.
fn rules_out(earlier: Method, seconds: f64, later: Method) -> bool {
    match (earlier, later) {
        // Wherever it applies, the canonical lift is far ahead of the routes that are listed after it.
        (Method::Canonical, _) => true,
        (_, Method::Deformation) => seconds < NEGLIGIBLE,
        _ => seconds < NEGLIGIBLE / 8.0,
    }
}

/// A job whose route is chosen. It can tell its plan and then run, without planning again.
pub struct PreparedJob<'a> {
    job: &'a Job<'a>,
    options: &'a Options,
    context: Context<'a>,
    /// The chosen route, and then those that the variety lists after it.
    routes: Vec<Route<'a>>,
}

impl PreparedJob<'_> {
    /// What the count will take.
    ///
    /// # Errors
    ///
    /// Those of [`plan`].
    pub fn plan(&self) -> Result<Plan, Error> {
        let (route, context) = (&self.routes[0], &self.context);
        let plan = route.plan(context)?;
        plan.check(context).map_err(|error| self.job.model().explain(error))?;
        let Cost { terms, working_digits, workspace_bytes, seconds } = plan.cost;
        let workspace_bytes = usize::try_from(workspace_bytes).map_err(|_| {
            let size = workspace_bytes.div_ceil(1 << 30);
            Error::new(ErrorKind::Limit, format!("the workspace of {size} GiB is more than this target can address"))
        })?;
        Ok(Plan { method: route.method(), terms, working_digits, workspace_bytes, estimated_seconds: seconds })
    }

    /// Counts.
    ///
    /// # Errors
    ///
    /// Those of [`zeta`].
    pub fn run(&self) -> Result<Zeta, Error> {
        let counted = run_first(&self.routes, &|cost| self.options.admit(cost), &self.context);
        let (origin, l_polynomial) = counted.map_err(|error| self.job.model().explain(error))?;
        Ok(Zeta::new(self.job.variety.clone(), self.job.lift(l_polynomial)).found_by(origin))
    }
}

/// Runs the first of these routes. If it meets a limit on its way, the fastest of the others takes over.
fn run_first(routes: &[Route<'_>], admit: Admit<'_>, context: &Context<'_>) -> Result<(Origin, Vec<BigInt>), Error> {
    let (plan, later) = (routes[0].plan(context)?, &routes[1..]);
    admit(&plan.cost)?;
    // A direct count, for one, can need more extensions than were planned to see the sign of its functional equation.
    let admit_more = |more: &Cost| {
        let is_faster = |(_, cost): (usize, Cost)| cost.seconds < more.seconds;
        if more.seconds >= NEGLIGIBLE && if_applicable(choose(later, context))?.is_some_and(is_faster) {
            return Err(Error::new(ErrorKind::Limit, "another route is faster than going on with this one"));
        }
        admit(more)
    };
    match plan.run_within(context, &admit_more) {
        Err(error) if error.kind() == ErrorKind::Limit && !later.is_empty() => {
            let (next, _) = choose(later, context)?;
            run_first(&later[next..], admit, context)
        }
        answer => Ok((Origin { method: Some(routes[0].method()), seconds: plan.cost.seconds }, answer?)),
    }
}

#[cfg(test)]
mod tests;
