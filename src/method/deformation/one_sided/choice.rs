//! Which of the two solvers takes a series over Z_p.

use super::pass::MARK;
use crate::error::Error;
use crate::method::kedlaya;
use crate::method::route::if_applicable;
use crate::runtime::{Context, Cost};

/// The stored left side grows with the number of poles, and the two-sided solver's window does not. So for a large degree
/// and a small p it can be far larger. Speed is bought with at most this many bytes.
const AMPLE_BYTES: u64 = 256 << 20;

/// The cost `own` of solving one side at a time, if that is to be done. `None` if the two-sided solver, whose cost `other`
/// gives, is faster, or needs less memory where that is short, or has saved a state to go on from.
pub(crate) fn cost_if_chosen(
    own: Result<Cost, Error>,
    other: impl Fn(&Context<'_>) -> Result<Cost, Error>,
    context: &Context<'_>,
) -> Result<Option<Cost>, Error> {
    let saved = context.monitor.last_saved().filter(|state| !kedlaya::is_own_state(state));
    let has_begun = saved.map(|state| state.words.first() == Some(&MARK));
    let Some(own) = if_applicable(own)?.filter(|_| has_begun != Some(false)) else { return Ok(None) };
    let is_better =
        |other: Cost| own.seconds < other.seconds && own.workspace_bytes <= other.workspace_bytes.max(AMPLE_BYTES);
    match (context.require_memory(own.workspace_bytes), if_applicable(other(context))?) {
        (Ok(_), other) => Ok((has_begun.is_some() || other.is_none_or(is_better)).then_some(own)),
        (Err(_), Some(_)) => Ok(None),
        // Neither fits, and the error is to name the lower minimum.
        (Err(error), None) => match if_applicable(other(&Context { memory: None, ..*context }))? {
            Some(other) if other.workspace_bytes < own.workspace_bytes => Ok(None),
            _ => Err(error),
        },
    }
}
