//! What a computation may use, what it will cost, and who watches it.

use crate::error::{Error, ErrorKind};
use crate::padic::Backend;
use crate::solver::MAX_BATCH;

/// The resources of one computation.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) backend: Backend,
    /// How many threads of the current rayon pool one solver may occupy.
    pub(crate) threads: usize,
    /// A cap on the workspace, in bytes.
    pub(crate) memory: Option<usize>,
    pub(crate) monitor: &'a dyn Monitor,
}

impl Default for Context<'_> {
    fn default() -> Self {
        Self { backend: Backend::Auto, threads: 1, memory: None, monitor: &() }
    }
}

impl Context<'_> {
    /// Lets the monitor stop work that prepares a pass.
    pub(crate) fn poll(&self) -> Result<(), Error> {
        self.monitor.advanced(0, 1, &|| None)
    }

    /// The fastest strategy within the cap on memory, as `make(workers, batch)` lays it out.
    pub(crate) fn fit<T>(
        &self,
        workers: usize,
        make: impl Fn(usize, usize) -> T,
        bytes: impl Fn(&T) -> usize,
    ) -> Result<T, Error> {
        let cap = self.memory.unwrap_or(usize::MAX);
        let strategies =
            (1..=workers.max(1)).rev().flat_map(|workers| [MAX_BATCH, 2, 1].map(|batch| make(workers, batch)));
        strategies.into_iter().find(|strategy| bytes(strategy) <= cap).ok_or_else(|| {
            let least = bytes(&make(1, 1));
            let message = format!(
                "the memory cap of {cap} bytes is too low: the minimum is {least} bytes ({}K)",
                least.div_ceil(1024)
            );
            Error::new(ErrorKind::Limit, message)
        })
    }
}

/// The size of a computation, known before it starts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Cost {
    /// The number of terms of the series, ℓ.
    pub(crate) terms: usize,
    /// The p-adic working precision, ε.
    pub(crate) working_digits: usize,
    pub(crate) workspace_bytes: usize,
    /// An estimate of the wall time.
    pub(crate) seconds: f64,
}

/// The state of a solver between two terms. It does not depend on back end, threads or memory cap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Snapshot {
    /// A hash of the differential equation and its precision. A job may solve several in turn.
    pub(crate) fingerprint: u64,
    /// The number of terms that are done.
    pub(crate) term: u64,
    pub(crate) words: Vec<u64>,
}

/// Watches a solver. The unit type is the monitor that does nothing.
pub(crate) trait Monitor: Sync {
    /// The saved state of the equation with this fingerprint, if there is one.
    fn resume(&self, _fingerprint: u64) -> Option<Snapshot> {
        None
    }

    /// Called every few terms. `snapshot` copies the state, if it can be saved. An error stops the run.
    fn advanced(&self, _done: usize, _total: usize, _snapshot: &dyn Fn() -> Option<Snapshot>) -> Result<(), Error> {
        Ok(())
    }
}

impl Monitor for () {}
