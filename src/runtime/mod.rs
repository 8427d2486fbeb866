//! What a count runs on, whatever it counts: threads, progress, saved state, and the cost model.

mod context;
mod crew;
mod pulse;
mod resume;
mod snapshot;
mod threads;
mod time;

pub(crate) use context::{Context, Cost, Monitor};
pub(crate) use crew::{map_on_threads, pool_size, with_work_ahead, with_workers};
pub(crate) use pulse::Pulse;
pub(crate) use resume::{Recurrence, fingerprint};
pub(crate) use snapshot::{Snapshot, StateFormat};
pub(crate) use threads::Threads;
pub(crate) use time::{product_operations, seconds_per_operation};
