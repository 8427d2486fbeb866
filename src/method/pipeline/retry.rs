//! What happens when a check fails.

use crate::error::{Error, ErrorKind};
use crate::method::ceiling::Trial;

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
