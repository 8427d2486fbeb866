//! Numbers of points without the whole zeta function: of a variety, or of any equation.

use std::fmt;

use num_bigint::BigInt;

use super::route::Job;
use super::{Field, Method, Notation, Options, Variety};
use crate::error::{Error, ErrorKind, Message, Noticed};
use crate::method::direct::Points;
use crate::method::route::if_applicable;
use crate::text::{Equation, Input};

/// The numbers of points of a variety over the extensions of degree 1 to `count`, by the cheapest way to that many.
///
/// They are those of [`Zeta::point_counts`](crate::Zeta::point_counts). A few counts can be far cheaper than the zeta function.
///
/// ```
/// use hyperzeta::{Field, Options, Variety};
///
/// let curve = Variety::parse(&Field::new(49999, 1)?, "y^2 = x^7 + 1")?;
/// assert_eq!(hyperzeta::point_counts(&curve, 1, &Options::new())?, [50000.into()]);
/// # Ok::<(), hyperzeta::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`zeta`](crate::zeta), unless a direct count is within the limits.
pub fn point_counts(variety: &Variety, count: usize, options: &Options) -> Result<Vec<BigInt>, Error> {
    let (model, context, job) = (variety.model(), options.context(), Job::new(variety, options));
    let direct = model.to_count_directly().filter(|_| matches!(options.method, Method::Auto | Method::Naive));
    let direct = direct.map(|direct| direct.cost_up_to(count, &context).map(|cost| (direct, cost)));
    let Some((direct, cost)) = if_applicable(direct.transpose())?.flatten() else {
        return Ok(job.prepare(options)?.run()?.point_counts(count));
    };
    // Planning another route is only worth its time if the direct count is slow.
    let whole =
        (cost.seconds > super::route::NEGLIGIBLE).then(|| if_applicable(job.prepare(options))).transpose()?.flatten();
    if let Some(whole) = whole
        && whole.plan()?.estimated_seconds < cost.seconds
    {
        return Ok(whole.run()?.point_counts(count));
    }
    options.admit(&cost)?;
    model.require_smooth(&context).map_err(|error| model.explain(error))?;
    (1..=count).map(|k| direct.points_over(k, &|| context.poll())).collect()
}

/// The solutions of any equation, whether or not it is singular or of a [`Kind`](crate::Kind).
///
/// They are the points of projective space if it is homogeneous in three or more coordinates, and otherwise the points of
/// affine space. It prints as its equation.
///
/// ```
/// use hyperzeta::{Field, Notation, Options, Solutions};
///
/// let node = Solutions::parse(&Field::new(7, 1)?, "y^2 = x^3 + x^2", &Notation::new())?;
/// assert_eq!(node.counts(2, &Options::new())?, [6.into(), 48.into()]);
/// # Ok::<(), hyperzeta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solutions {
    field: Field,
    equation: Equation,
    notices: Vec<Message>,
}

impl Solutions {
    /// Reads an equation as [`Variety::parse_with`] does.
    ///
    /// # Errors
    ///
    /// If the text cannot be read, is ambiguous or is past a limit, or if a coordinate divides.
    pub fn parse(field: &Field, equation: &str, notation: &Notation) -> Result<Self, Error> {
        let Input { field, equation, notices, normalize } =
            Input::parse(equation, field, &notation.clone().normalize(false), &[])?;
        if normalize {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "only the solutions of a polynomial are counted: clear the denominators",
            ));
        }
        Ok(Self { field: field.with_generator(&equation.generator), equation, notices })
    }

    /// The field, with the name that the equation gave its generator.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The names of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.equation.variables
    }

    /// As [`Variety::notices`] has them.
    pub fn notices(&self) -> Vec<String> {
        self.notices.iter().map(Message::to_string).collect()
    }

    /// Whether the solutions are points of projective space.
    pub fn is_projective(&self) -> bool {
        self.equation.variables.len() > 2 && self.equation.polynomial.is_homogeneous()
    }

    fn points(&self) -> Points<'_> {
        let polynomial = &self.equation.polynomial;
        if self.is_projective() { Points::Projective(polynomial) } else { Points::Affine(polynomial) }
    }

    /// A rough estimate of the time of [`Self::counts`], if they are within reach.
    pub fn estimated_seconds(&self, count: usize) -> Option<f64> {
        self.points().cost_up_to(&self.field.arithmetic, count, &Default::default()).ok().map(|cost| cost.seconds)
    }

    /// Their numbers over the extensions of degree 1 to `count`, by a direct count.
    ///
    /// # Errors
    ///
    /// If that is past a limit, or a hook cancels it.
    pub fn counts(&self, count: usize, options: &Options) -> Result<Vec<BigInt>, Error> {
        let (field, context) = (&self.field.arithmetic, options.context());
        options.admit(&self.points().cost_up_to(field, count, &context)?)?;
        (1..=count).map(|k| self.points().count(field, k, &|| context.poll()).map(BigInt::from)).collect()
    }
}

impl Noticed for Solutions {
    fn messages(&self) -> &[Message] {
        &self.notices
    }
}

impl fmt::Display for Solutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.equation.print(None, &self.field.arithmetic))
    }
}
