//! Running a recurrence to its end: on threads, under a monitor, from a saved state.

use super::{Context, Snapshot, Threads, with_workers};
use crate::error::{Error, ErrorKind};
use crate::solver::Fork;

/// The terms between two calls of the monitor.
const REPORT_TERMS: usize = 8;

/// A recurrence that can stop after any term.
pub(crate) trait Resumable: Send {
    /// The terms that are done, and the terms in all.
    fn position(&self) -> (usize, usize);
    fn advance(&mut self, terms: usize, fork: &dyn Fork);
    /// All that must be saved.
    fn state(&mut self) -> [&mut [u64]; 2];
    /// Moves from the start to `term`, but for the state.
    fn skip_to(&mut self, term: usize);
}

/// A hash that is the same in every release and on every machine (FNV-1a).
pub(crate) fn fingerprint(words: impl IntoIterator<Item = u64>) -> u64 {
    let bytes = words.into_iter().flat_map(u64::to_le_bytes);
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// Does the remaining terms. `workers` is how many the recurrence was laid out for.
pub(crate) fn run(
    job: &mut dyn Resumable,
    fingerprint: u64,
    workers: usize,
    context: &Context<'_>,
) -> Result<(), Error> {
    if let Some(snapshot) = context.monitor.resume(fingerprint) {
        restore(job, &snapshot)?;
    }
    with_workers(workers, || {
        while let (done, total) = job.position()
            && done < total
        {
            job.advance(REPORT_TERMS, &Threads);
            let (done, job) = (job.position().0, std::cell::RefCell::new(&mut *job));
            let snapshot = || {
                let words = job.borrow_mut().state().iter().flat_map(|part| part.iter().copied()).collect();
                Some(Snapshot { fingerprint, term: done as u64, words })
            };
            context.monitor.advanced(done, total, &snapshot)?;
        }
        Ok(())
    })
}

fn restore(job: &mut dyn Resumable, snapshot: &Snapshot) -> Result<(), Error> {
    let (term, total) = (usize::try_from(snapshot.term).unwrap_or(usize::MAX), job.position().1);
    let [first, second] = job.state();
    if first.len() + second.len() != snapshot.words.len()
        || term > total
        || snapshot.words.iter().any(|word| word >> 48 != 0)
    {
        return Err(Error::new(ErrorKind::Checkpoint, "the saved state does not fit this computation"));
    }
    let (low, high) = snapshot.words.split_at(first.len());
    first.copy_from_slice(low);
    second.copy_from_slice(high);
    job.skip_to(term);
    Ok(())
}
