//! What a computation may use, what it will cost, and who watches it.

use super::{Snapshot, StateFormat};
use crate::error::{Error, ErrorKind};
use crate::kernel::solver::MAX_BATCH;
use crate::kernel::{Backend, Need};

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

    /// Whether a workspace of this size is within the cap on memory.
    pub(crate) fn allows(&self, bytes: u64) -> bool {
        bytes < Need::IMPOSSIBLE.bytes() && self.memory.is_none_or(|cap| bytes <= cap as u64)
    }

    /// `bytes` itself, or an error that names it as the minimum if the cap on memory is lower.
    pub(crate) fn require_memory(&self, bytes: u64) -> Result<u64, Error> {
        let message = match self.memory {
            _ if self.allows(bytes) => return Ok(bytes),
            Some(cap) if bytes < Need::IMPOSSIBLE.bytes() => format!(
                "the memory cap of {cap} bytes is too low: the minimum is {bytes} bytes ({}K)",
                bytes.div_ceil(1024)
            ),
            _ => "one table of the workspace is past the kernel's limit of 32 GiB".into(),
        };
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// The fastest strategy within the cap on memory, as `make(workers, batch)` lays it out.
    pub(crate) fn fit<T>(
        &self,
        workers: usize,
        make: impl Fn(usize, usize) -> T,
        need: impl Fn(&T) -> Need,
    ) -> Result<T, Error> {
        let mut strategies =
            (1..=workers.max(1)).rev().flat_map(|workers| [MAX_BATCH, 2, 1].map(|batch| make(workers, batch)));
        let strategy = strategies.find(|strategy| self.allows(need(strategy).bytes())).unwrap_or_else(|| make(1, 1));
        self.require_memory(need(&strategy).bytes()).map(|_| strategy)
    }
}

/// The size of a computation, known before it starts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Cost {
    /// The number of terms of the series, ℓ.
    pub(crate) terms: usize,
    /// The p-adic working precision, ε.
    pub(crate) working_digits: usize,
    /// The true size, also where the target cannot address so much.
    pub(crate) workspace_bytes: u64,
    /// An estimate of the wall time.
    pub(crate) seconds: f64,
}

impl Cost {
    /// The cost of this and then `next`, in memory that the first has freed.
    pub(crate) fn then(self, next: Self) -> Self {
        Self {
            terms: self.terms.saturating_add(next.terms),
            working_digits: self.working_digits.max(next.working_digits),
            workspace_bytes: self.workspace_bytes.max(next.workspace_bytes),
            seconds: self.seconds + next.seconds,
        }
    }
}

/// Watches a solver. The unit type is the monitor that does nothing.
pub(crate) trait Monitor: Sync {
    /// The saved state of the equation with this fingerprint, if there is one.
    fn resume(&self, _fingerprint: u64) -> Option<Snapshot> {
        None
    }

    /// The format of the latest saved state. It tells which solver began the count, where there is a choice.
    fn last_format(&self) -> Option<StateFormat> {
        None
    }

    /// Called every few terms. `snapshot` copies the state, if it can be saved. An error stops the run.
    fn advanced(&self, _done: usize, _total: usize, _snapshot: &dyn Fn() -> Option<Snapshot>) -> Result<(), Error> {
        Ok(())
    }
}

impl Monitor for () {}
