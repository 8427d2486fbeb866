//! Every independent check of a result that is cheap enough: the group law, another method, a direct count.

use std::fmt;

use rand_core::Rng;

use super::route::Job;
use super::zeta::Origin;
use super::{Method, Options, Zeta};
use crate::algebra::weil;
use crate::error::{Error, ErrorKind};
use crate::method::route::if_applicable;
use crate::runtime::{Context, Monitor, Snapshot};

/// Another method may take this many times as long as the count did, by their estimates.
const RECOUNT_RATIO: f64 = 4.0;
/// The seconds that a check may take however quick the count was.
const ALLOWANCE: f64 = 0.25;
/// The same for a direct count beside other checks, and for one that is the only check.
const DIRECT_ALLOWANCES: [f64; 2] = [0.005, 2.0];

/// A check that a result has passed. See [`Zeta::cross_check`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// That of [`Zeta::verify`].
    GroupLaw,
    /// Another method gives the same L-polynomial.
    Recount(Method),
    /// A direct count gives the number of points that follows from the L-polynomial, over the extension of this degree.
    PointCount(usize),
}

/// Short words that a program can match: `group law`, `recount by kedlaya`, `points over extension 2`.
impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::GroupLaw => f.write_str("group law"),
            Self::Recount(method) => write!(f, "recount by {}", format!("{method:?}").to_lowercase()),
            Self::PointCount(degree) => write!(f, "points over extension {degree}"),
        }
    }
}

/// Passes on progress and cancellation, but no state: one saved by a check would displace that of the count.
struct Unsaved<'a>(&'a dyn Monitor);

impl Monitor for Unsaved<'_> {
    fn advanced(&self, done: usize, total: usize, _: &dyn Fn() -> Option<Snapshot>) -> Result<(), Error> {
        self.0.advanced(done, total, &|| None)
    }
}

fn failure(cause: String) -> Error {
    Error::new(ErrorKind::Check, format!("verification failed: {cause}"))
}

impl Zeta {
    /// Makes each independent check that applies and is cheap beside the count, and lists them. There may be none.
    ///
    /// The options give the threads, the memory and the hook. Their method does not matter.
    ///
    /// ```
    /// use hyperzeta::{Check, Field, Method, Options, Variety};
    /// use rand_core::SeedableRng;
    ///
    /// let (curve, options) = (Variety::parse(&Field::new(5, 1)?, "y^3 = x^4 + x + 1")?, Options::new());
    /// let zeta = hyperzeta::zeta(&curve, &options.clone().method(Method::Deformation))?;
    /// let checks = zeta.cross_check(&options, &mut rand_chacha::ChaCha8Rng::seed_from_u64(1))?;
    /// assert!(matches!(checks[0], Check::Recount(method) if method != Method::Deformation));
    /// # Ok::<(), hyperzeta::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Check`] if a check fails, and [`ErrorKind::Cancelled`] if a hook stops it.
    pub fn cross_check<R: Rng + ?Sized>(&self, options: &Options, mut rng: &mut R) -> Result<Vec<Check>, Error> {
        self.run_checks(options, &mut rng)
    }

    fn run_checks(&self, options: &Options, rng: &mut dyn Rng) -> Result<Vec<Check>, Error> {
        let watched = options.context();
        let context = Context { monitor: &Unsaved(watched.monitor), ..watched };
        let mut checks = Vec::from_iter(if_applicable(self.verify(rng))?.map(|()| Check::GroupLaw));

        let seconds = ALLOWANCE.max(RECOUNT_RATIO * self.origin.seconds);
        let job = Job::new(self.variety(), &Options::new());
        if let Some((method, l_polynomial)) = if_applicable(job.recount(self.origin.method, seconds, &context))? {
            checks.push(Check::Recount(method));
            if l_polynomial != self.l_polynomial() {
                return Err(failure(format!("a {} gives another L-polynomial", Check::Recount(method))));
            }
        }
        if !checks.contains(&Check::Recount(Method::Naive)) {
            let seconds = DIRECT_ALLOWANCES[usize::from(checks.is_empty())].max(self.origin.seconds);
            checks.extend(self.count_directly(seconds, &context)?);
        }
        Ok(checks)
    }

    /// Compares the first numbers of points that the count has not used, as far as they take these seconds.
    fn count_directly(&self, mut seconds: f64, context: &Context<'_>) -> Result<Vec<Check>, Error> {
        let Some(direct) = self.variety().model().to_count_directly() else { return Ok(Vec::new()) };
        let used = match self.origin {
            // The sign of the functional equation can take counts up to the degree of L.
            Origin { method: Some(Method::Naive), .. } if !direct.has_plus_sign => direct.rank,
            Origin { method: Some(Method::Naive), .. } => direct.extensions(),
            Origin { method: Some(Method::Bsgs), .. } => direct.extensions() - 1,
            _ => 0,
        };
        let mut checks = Vec::new();
        for degree in used + 1..=direct.extensions().max(used + 1) {
            let effort = if_applicable(direct.points.effort(direct.field, degree))?;
            let Some(effort) = effort.filter(|effort| effort.seconds <= seconds && context.allows(effort.bytes)) else {
                break;
            };
            seconds -= effort.seconds;
            if direct.power_sum(degree, &|| context.poll())?
                != weil::power_sums(self.l_polynomial(), degree)[degree - 1]
            {
                return Err(failure(format!("a direct count over the extension of degree {degree} disagrees")));
            }
            checks.push(Check::PointCount(degree));
        }
        Ok(checks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::seeded_rng;
    use crate::driver::{Variety, zeta};

    #[test]
    fn each_kind_passes_with_its_polynomial_and_fails_with_that_of_its_twist() {
        let options = Options::new().threads(1);
        for (field, equation, method) in [
            ("1009", "y^2 = x^6 + x + 3", Method::Bsgs),
            ("7", "y^3 = x^4 + x^2 + 2*x + 1", Method::Naive),
            ("7", "y^3 + x*y = x^4 + 1", Method::Deformation),
            ("7", "x^3 + y^3 + z^3 + 2*w^3", Method::Deformation),
            ("3", "z^3 - z = x^2 + y^2 + x", Method::Naive),
        ] {
            let variety = Variety::parse(&field.parse().unwrap(), equation).unwrap();
            let right = zeta(&variety, &options.clone().method(method)).unwrap();
            let checks = right.cross_check(&options, &mut seeded_rng()).unwrap();
            assert!(!checks.is_empty() && !checks.contains(&Check::Recount(method)), "{equation}: {checks:?}");

            let wrong = Zeta::new(variety, weil::twist(right.l_polynomial())).found_by(right.origin);
            assert_eq!(wrong.cross_check(&options, &mut seeded_rng()).unwrap_err().kind(), ErrorKind::Check);
        }
    }

    #[test]
    fn a_direct_count_checks_only_what_the_method_has_not_used() {
        let variety = Variety::parse(&"101".parse().unwrap(), "y^2 = x^5 + x + 3").unwrap();
        let checked = |method, twisted: bool| {
            let mut found = zeta(&variety, &Options::new().method(method)).unwrap();
            if twisted {
                found = Zeta::new(variety.clone(), weil::twist(found.l_polynomial())).found_by(found.origin);
            }
            found.count_directly(1e-3, &Context::default()).map_err(|error| error.kind())
        };
        assert_eq!(checked(Method::Deformation, false), Ok(vec![Check::PointCount(1), Check::PointCount(2)]));
        assert_eq!(checked(Method::Deformation, true), Err(ErrorKind::Check));
        assert_eq!(checked(Method::Bsgs, false), Ok(vec![Check::PointCount(2)]));
        assert_eq!(checked(Method::Naive, false), Ok(vec![]));
    }
}
