//! Which of the two solvers takes a series over Z_p.

use crate::error::Error;
use crate::method::route::if_applicable;
use crate::runtime::{Context, Cost, StateFormat};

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
    let Some(own) = if_applicable(own)? else { return Ok(None) };
    let has_begun = match context.monitor.last_format() {
        Some(StateFormat::TwoSided) => return Ok(None),
        Some(StateFormat::OneSided) => true,
        // The state of another method is of no use to either solver.
        Some(StateFormat::Kedlaya | StateFormat::Cartier) | None => false,
    };
    let is_better =
        |other: Cost| own.seconds < other.seconds && own.workspace_bytes <= other.workspace_bytes.max(AMPLE_BYTES);
    match (context.require_memory(own.workspace_bytes), if_applicable(other(context))?) {
        (Ok(_), other) => Ok((has_begun || other.is_none_or(is_better)).then_some(own)),
        (Err(_), Some(_)) => Ok(None),
        // Neither fits, and the error is to name the lower minimum.
        (Err(error), None) => match if_applicable(other(&Context { memory: None, ..*context }))? {
            Some(other) if other.workspace_bytes < own.workspace_bytes => Ok(None),
            _ => Err(error),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Snapshot;

    #[test]
    fn only_the_state_of_a_deformation_overrules_the_estimates() {
        let cost = |seconds| Ok(Cost { seconds, ..Cost::default() });
        for (format, expected) in [
            (StateFormat::TwoSided, [false, false]),
            (StateFormat::OneSided, [true, true]),
            (StateFormat::Kedlaya, [true, false]),
            (StateFormat::Cartier, [true, false]),
        ] {
            let monitor = Snapshot::new(format, 0, 0, [0].into_iter());
            let context = Context { monitor: &monitor, ..Context::default() };
            let is_chosen = |own| cost_if_chosen(cost(own), |_| cost(2.0), &context).unwrap().is_some();
            assert_eq!([1.0, 3.0].map(is_chosen), expected, "{format:?}");
        }
    }
}
