//! What happens when a check fails, and when a route does not apply.

use crate::ceiling::Trial;
use crate::error::{Error, ErrorKind};
use crate::runtime::Cost;

/// The extra digits of each try. The first one is expected to pass.
const MARGINS: [usize; 3] = [0, 2, 8];

/// Runs `attempt` with growing margins, until no self-check fails.
pub(crate) fn with_margins<T>(mut attempt: impl FnMut(usize) -> Result<T, Error>) -> Result<T, Error> {
    let mut cause = String::new();
    for margin in MARGINS.into_iter().skip(Trial::current().failures) {
        match attempt(margin) {
            Err(error) if error.kind() == ErrorKind::Check && Trial::current().retries => cause = error.to_string(),
            result => return result,
        }
    }
    Err(Error::new(ErrorKind::Check, format!("the count failed its self-check, also at a higher precision: {cause}")))
}

/// `None` for a route that does not apply to the input, or not within the limits, so that another may be taken.
/// Any other error, such as a failed check or a cancellation, is passed on.
pub(crate) fn if_applicable<T>(route: Result<T, Error>) -> Result<Option<T>, Error> {
    match route {
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Unsupported) => Ok(None),
        route => route.map(Some),
    }
}

/// The faster of two routes, of which the second may not exist. If neither is possible, the first one says why.
pub(crate) fn faster<R>(
    first: R,
    second: Option<R>,
    cost: impl Fn(&R) -> Result<Cost, Error>,
) -> Result<(R, Cost), Error> {
    let priced = |route: R| cost(&route).map(|cost| (route, cost));
    let first = priced(first);
    let Some(second) = if_applicable(second.map(priced).transpose())?.flatten() else { return first };
    Ok(if_applicable(first)?.filter(|first| first.1.seconds < second.1.seconds).unwrap_or(second))
}
