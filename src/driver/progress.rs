//! Watching a count, stopping it, and taking it up again.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::error::{Error, ErrorKind};
use crate::runtime::{Monitor, Snapshot, StateFormat};

/// How far one pass of a count has come. Most counts make one long pass; some make a few.
///
/// Long work before a pass, such as the search for the poles of a hypersurface, reports 0 steps of 1.
pub struct Progress<'a> {
    done: usize,
    total: usize,
    snapshot: &'a dyn Fn() -> Option<Snapshot>,
}

impl Progress<'_> {
    /// The steps of this pass that are done.
    pub fn done(&self) -> usize {
        self.done
    }

    /// The number of steps in this pass.
    pub fn total(&self) -> usize {
        self.total
    }

    /// Copies the state of this pass for [`Options::resume`](crate::Options::resume), if it has one.
    pub fn save(&self) -> Option<SavedState> {
        (self.snapshot)().map(|snapshot| SavedState(Arc::new(snapshot)))
    }
}

impl fmt::Debug for Progress<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Progress").field("done", &self.done).field("total", &self.total).finish_non_exhaustive()
    }
}

/// The state of the solver between two steps. It does not depend on back end, threads or memory cap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SavedState(Arc<Snapshot>);

impl SavedState {
    /// Identifies the pass. A later state of the same pass supersedes this one.
    pub fn pass(&self) -> u64 {
        self.0.fingerprint
    }

    /// The state as little-endian 64-bit words: the pass, the steps done, and the solver's window.
    pub fn to_bytes(&self) -> Vec<u8> {
        [self.0.fingerprint, self.0.term].iter().chain(&self.0.words).flat_map(|word| word.to_le_bytes()).collect()
    }

    /// Reads what [`Self::to_bytes`] wrote. The bytes carry no checksum, so whoever stores them must add one.
    ///
    /// # Errors
    ///
    /// If no state has that length.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let ([fingerprint, term, words @ ..], []) = bytes.as_chunks() else {
            return Err(Error::new(ErrorKind::Checkpoint, "a saved state is cut short"));
        };
        Ok(Self(Arc::new(Snapshot {
            fingerprint: u64::from_le_bytes(*fingerprint),
            term: u64::from_le_bytes(*term),
            words: words.iter().copied().map(u64::from_le_bytes).collect(),
        })))
    }
}

type Hook = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// The caller's hook and saved states, as the solver sees them.
#[derive(Clone, Default)]
pub(super) struct Watcher {
    pub(super) hook: Option<Arc<Hook>>,
    pub(super) states: Vec<SavedState>,
}

impl Monitor for Watcher {
    fn resume(&self, fingerprint: u64) -> Option<Snapshot> {
        let own = self.states.iter().filter(|state| state.pass() == fingerprint);
        own.max_by_key(|state| state.0.term).map(|state| (*state.0).clone())
    }

    fn last_format(&self) -> Option<StateFormat> {
        self.states.last().map(|state| state.0.format())
    }

    fn advanced(&self, done: usize, total: usize, snapshot: &dyn Fn() -> Option<Snapshot>) -> Result<(), Error> {
        match &self.hook {
            Some(hook) if hook(&Progress { done, total, snapshot }).is_break() => {
                Err(Error::new(ErrorKind::Cancelled, "the count was cancelled"))
            }
            _ => Ok(()),
        }
    }
}
