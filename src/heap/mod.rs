//! The kernel on the heap: sizes chosen at run time, threads, progress and saved state.

mod context;

pub(crate) use context::{Context, Cost, Monitor, Snapshot};
