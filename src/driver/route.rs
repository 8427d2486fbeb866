//! The choice between a direct count and the deformation, over the field or a subfield.

use num_bigint::BigInt;

use super::direct::Direct;
use super::engines::engine;
use super::model::{Model, Shape};
use super::{Method, Options, Variety, Zeta};
use crate::algebra::count::Points;
use crate::algebra::weil;
use crate::algebra::{Fq, MultiPoly, Subfield, sparse_model};
use crate::error::{Error, ErrorKind};
use crate::method::deformation::if_applicable;
use crate::runtime::{Context, Cost};

/// A direct count that takes fewer seconds than this is chosen without planning a deformation.
const NEGLIGIBLE: f64 = 1e-3;

/// What a count would take. See [`plan`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Plan {
    /// [`Method::Deformation`] or [`Method::Naive`].
    pub method: Method,
    /// The number of terms of the series, the paper's ℓ; 0 for a direct count.
    pub terms: usize,
    /// The p-adic working precision, the paper's ε; 0 for a direct count.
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
/// use hyperzeta::{Fq, Options, Variety};
///
/// let curve = Variety::parse(&Fq::new(3, 2)?, "y^2 = x^5 + (2*t+1)*x^2 + (t+1)*x")?;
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
    let context = options.context();
    let (job, lift) = Job::new(variety, options.method);
    // The sign of the functional equation can take more direct counts than were planned.
    let admit_more = |direct: &Cost| {
        let may_switch = options.method == Method::Auto && direct.seconds >= NEGLIGIBLE;
        let is_cheaper = |route: Route| route.cost.seconds < direct.seconds;
        if may_switch && if_applicable(job.deformation(&context))?.is_some_and(is_cheaper) {
            return Err(Error::new(ErrorKind::Limit, "the deformation is cheaper than a further direct count"));
        }
        options.admit(direct)
    };
    let run = |method| {
        let route = job.route(method, &context)?;
        options.admit(&route.cost)?;
        Ok::<_, Error>((route.method, route.run(&context, &admit_more)))
    };
    let result = run(options.method).and_then(|outcome| match outcome {
        (Method::Naive, Err(error)) if options.method == Method::Auto && error.kind() == ErrorKind::Limit => {
            run(Method::Deformation)?.1
        }
        (_, result) => result,
    });
    Ok(Zeta::new(variety.clone(), lift(&result.map_err(|error| job.explain(error))?)))
}

/// Says what [`zeta`] would take, without counting. The cost limit does not apply.
///
/// ```
/// use hyperzeta::{Fq, Method, Options, Variety};
///
/// let curve = Variety::parse(&Fq::new(3, 1)?, "y^2 = x^5 + 2*x + 1")?;
/// assert_eq!(hyperzeta::plan(&curve, &Options::new())?.method, Method::Naive);
/// # Ok::<(), hyperzeta::Error>(())
/// ```
///
/// # Errors
///
/// If the variety is singular, the method cannot handle it or not within the memory cap, or a hook cancels it.
pub fn plan(variety: &Variety, options: &Options) -> Result<Plan, Error> {
    let (job, _) = Job::new(variety, options.method);
    let context = options.context();
    let route = job.route(options.method, &context).and_then(|route| route.check(&context).map(|()| route));
    let Route { method, cost, .. } = route.map_err(|error| job.explain(error))?;
    let Cost { terms, working_digits, workspace_bytes, seconds } = cost;
    let workspace_bytes = usize::try_from(workspace_bytes).map_err(|_| {
        let size = workspace_bytes.div_ceil(1 << 30);
        Error::new(ErrorKind::Limit, format!("the workspace of {size} GiB is more than this target can address"))
    })?;
    Ok(Plan { method, terms, working_digits, workspace_bytes, estimated_seconds: seconds })
}

/// A model over a field.
#[derive(Clone)]
struct Job {
    field: Fq,
    model: Model,
}

/// Takes the L-polynomial of a job to that of the variety.
type Lift = Box<dyn Fn(&[BigInt]) -> Vec<BigInt>>;

struct Route {
    job: Job,
    method: Method,
    cost: Cost,
}

impl Job {
    /// The job for a variety: over the smallest field of definition, if the method allows shortcuts.
    fn new(variety: &Variety, method: Method) -> (Self, Lift) {
        let job = Self { field: variety.field().arithmetic.clone(), model: variety.model().clone() };
        (method == Method::Auto).then(|| job.descend()).flatten().unwrap_or((job, Box::new(<[_]>::to_vec)))
    }

    fn descend(&self) -> Option<(Self, Lift)> {
        match &self.model {
            Model::Hyperelliptic(curve) => {
                let descent = curve.descend()?;
                let job =
                    Self { field: descent.curve.field().clone(), model: Model::Hyperelliptic(descent.curve.clone()) };
                Some((job, Box::new(move |l_polynomial| descent.lift(l_polynomial))))
            }
            Model::Polynomial(shape, polynomial) => {
                let subfield = Subfield::generated_by(polynomial.terms().map(|(_, c)| c), &self.field);
                let field = subfield.field().clone();
                let degree = Some(self.field.degree() / field.degree()).filter(|&degree| degree > 1)?;
                let terms = polynomial.terms().map(|(exponents, c)| Some((exponents.to_vec(), subfield.restrict(c)?)));
                let terms = terms.collect::<Option<Vec<_>>>()?;
                let model = Model::Polynomial(*shape, MultiPoly::from_terms(polynomial.variables(), terms, &field));
                Some((Self { field, model }, Box::new(move |l_polynomial| weil::base_change(l_polynomial, degree))))
            }
        }
    }

    fn direct(&self) -> Direct<'_> {
        match &self.model {
            Model::Hyperelliptic(curve) => curve.direct(),
            Model::Polynomial(Shape::Cab { genus }, f) => Direct::curve(&self.field, Points::Affine(f), 1, *genus),
            Model::Polynomial(Shape::Projective | Shape::Closure, form) => Direct::hypersurface(&self.field, form),
            Model::Polynomial(Shape::ArtinSchreier, f) => Direct::artin_schreier(&self.field, f),
        }
    }

    fn deformation(&self, context: &Context) -> Result<Route, Error> {
        let (job, cost) = match &self.model {
            Model::Hyperelliptic(curve) => (self.clone(), curve.cost(context)?),
            Model::Polynomial(shape, polynomial) => {
                let cost = engine(*shape).cost;
                let (field, map) = sparse_model(&self.field);
                let polynomial = polynomial.map(|c| map.apply(c));
                let cost = cost(&field, &polynomial, context)?;
                (Self { field, model: Model::Polynomial(*shape, polynomial) }, cost)
            }
        };
        Ok(Route { job, method: Method::Deformation, cost })
    }

    fn route(&self, method: Method, context: &Context) -> Result<Route, Error> {
        let direct =
            || self.direct().cost(context).map(|cost| Route { job: self.clone(), method: Method::Naive, cost });
        match method {
            Method::Deformation => self.deformation(context),
            Method::Naive => direct(),
            Method::Auto => match if_applicable(direct())? {
                Some(direct) if direct.cost.seconds < NEGLIGIBLE => Ok(direct),
                Some(direct) => match if_applicable(self.deformation(context))? {
                    Some(deformation) if deformation.cost.seconds < direct.cost.seconds => Ok(deformation),
                    _ => Ok(direct),
                },
                None => self.deformation(context),
            },
        }
    }

    /// Says why an affine equation was taken as a projective one, if that is what failed.
    fn explain(&self, error: Error) -> Error {
        if error.kind() != ErrorKind::Singular || !matches!(self.model, Model::Polynomial(Shape::Closure, _)) {
            return error;
        }
        let message = "the curve is neither hyperelliptic nor C_{a,b}, and its projective closure is singular";
        Error::new(ErrorKind::Singular, message)
    }
}

impl Route {
    /// Refuses what [`Self::run`] would refuse before it counts, although the cost is known.
    fn check(&self, context: &Context) -> Result<(), Error> {
        let Job { field, model } = &self.job;
        match (self.method, model) {
            (Method::Naive, Model::Polynomial(shape, polynomial))
            | (_, Model::Polynomial(shape @ (Shape::Projective | Shape::Closure), polynomial)) => {
                (engine(*shape).check)(field, polynomial, &|| context.poll())
            }
            // A hyperelliptic curve is checked when it is read, and the other kinds when their deformation is priced.
            _ => Ok(()),
        }
    }

    fn run(&self, context: &Context, admit_more: &dyn Fn(&Cost) -> Result<(), Error>) -> Result<Vec<BigInt>, Error> {
        let Job { field, model } = &self.job;
        match (self.method, model) {
            (Method::Naive, _) => {
                self.check(context)?;
                self.job.direct().l_polynomial(context, admit_more)
            }
            (_, Model::Hyperelliptic(curve)) => curve.l_polynomial(context),
            (_, Model::Polynomial(shape, polynomial)) => (engine(*shape).l_polynomial)(field, polynomial, context),
        }
    }
}

#[cfg(test)]
mod tests;
