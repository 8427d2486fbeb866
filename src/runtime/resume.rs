//! Running a recurrence to its end: on threads, under a monitor, from a saved state.

use std::cell::RefCell;

use super::{Context, Snapshot, StateFormat, Threads, with_workers};
use crate::error::Error;
use crate::kernel::solver::Summation;
use crate::kernel::{Element, Memory, Ring};

/// The terms between two calls of the monitor.
const REPORT_TERMS: usize = 8;

/// A hash that is the same in every release and on every machine (FNV-1a).
pub(crate) fn fingerprint(words: impl IntoIterator<Item = u64>) -> u64 {
    let bytes = words.into_iter().flat_map(u64::to_le_bytes);
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// A summation that has been started, with all that it needs to go on.
pub(crate) struct Recurrence<'a> {
    pub(crate) summation: &'a mut Summation,
    pub(crate) ring: &'a Ring<'a>,
    pub(crate) memory: &'a mut Memory,
    /// Changes each weight in turn, for poles that the summation does not know of.
    pub(crate) filter: &'a mut (dyn FnMut(&mut Element) + Send),
    /// The number of terms in all.
    pub(crate) terms: usize,
    /// Identifies the equation and its precision. Stored states are found by it, so what goes into it must not change.
    pub(crate) fingerprint: u64,
}

impl Recurrence<'_> {
    /// Does all terms, or those after the saved state that the monitor has for it.
    pub(crate) fn run(mut self, context: &Context<'_>) -> Result<(), Error> {
        context.restore(StateFormat::TwoSided, self.fingerprint, |term, words| self.restore(term, words))?;
        with_workers(self.summation.plan().layout.workers, || {
            let total = self.terms;
            while self.summation.done() < total {
                let end = total.min(self.summation.done() + REPORT_TERMS);
                self.summation.advance(self.ring, &Threads, end, self.filter, self.memory);
                let this = RefCell::new(&mut self);
                context.monitor.advanced(end, total, &|| Some(this.borrow_mut().snapshot()))?;
            }
            Ok(())
        })
    }

    fn snapshot(&mut self) -> Snapshot {
        let done = self.summation.done();
        let state = self.summation.state(self.ring, self.memory);
        Snapshot::new(StateFormat::TwoSided, self.fingerprint, done, state.words())
    }

    fn restore(&mut self, term: usize, words: &[u64]) -> Option<()> {
        if term > self.terms {
            return None;
        }
        self.summation.state(self.ring, self.memory).restore(words).ok()?;
        self.summation.skip_to(self.ring, term, self.filter, self.memory);
        Some(())
    }
}
