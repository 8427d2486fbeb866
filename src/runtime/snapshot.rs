//! The saved state of a solver, and the marks that tell which solver saved it. docs/long-runs.md has the stored form.

use super::Context;
use crate::error::{Error, ErrorKind};

/// Which solver the words of a state belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StateFormat {
    /// The two-sided solver of a deformation.
    TwoSided,
    /// The solver of a deformation over Z_p that takes one side at a time.
    OneSided,
    Kedlaya,
    Cartier,
}

impl StateFormat {
    /// The first word of its states. Marks are stored, and go into fingerprints, so they must not change.
    ///
    /// The two-sided solver has none. Its words have at most 48 bits, so none of them can be taken for a mark.
    pub(crate) fn mark(self) -> Option<u64> {
        let name = match self {
            Self::TwoSided => return None,
            Self::OneSided => b"OneSide1",
            Self::Kedlaya => b"Kedlaya1",
            Self::Cartier => b"Cartier1",
        };
        Some(u64::from_le_bytes(*name))
    }
}

/// The state of a solver between two terms. It does not depend on back end, threads or memory cap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Snapshot {
    /// A hash of the differential equation and its precision. A job may solve several in turn.
    pub(crate) fingerprint: u64,
    /// The number of terms that are done.
    pub(crate) term: u64,
    /// The mark of its format, if that has one, and then the solver's own words.
    pub(crate) words: Vec<u64>,
}

impl Snapshot {
    /// `words` are the solver's own, without the mark.
    pub(crate) fn new(format: StateFormat, fingerprint: u64, term: usize, words: impl Iterator<Item = u64>) -> Self {
        Self { fingerprint, term: term as u64, words: format.mark().into_iter().chain(words).collect() }
    }

    pub(crate) fn format(&self) -> StateFormat {
        let marked = [StateFormat::OneSided, StateFormat::Kedlaya, StateFormat::Cartier];
        marked.into_iter().find(|format| format.mark() == self.words.first().copied()).unwrap_or(StateFormat::TwoSided)
    }
}

impl Context<'_> {
    /// Hands a solver the state that was saved under this fingerprint. Returns whether there was one.
    ///
    /// `restore` gets the number of terms that are done and the words after the mark. They come from outside, so it must
    /// check them, and give `None` if they do not fit. That is an error, as is a state of another format.
    pub(crate) fn restore(
        &self,
        format: StateFormat,
        fingerprint: u64,
        restore: impl FnOnce(usize, &[u64]) -> Option<()>,
    ) -> Result<bool, Error> {
        let Some(snapshot) = self.monitor.resume(fingerprint) else { return Ok(false) };
        let term = usize::try_from(snapshot.term).ok().filter(|_| snapshot.format() == format);
        match term.and_then(|term| restore(term, &snapshot.words[usize::from(format.mark().is_some())..])) {
            Some(()) => Ok(true),
            None => Err(Error::new(ErrorKind::Checkpoint, "the saved state does not fit this computation")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::StateFormat::{Cartier, Kedlaya, OneSided, TwoSided};
    use super::*;
    use crate::runtime::Monitor;

    /// The monitor that has just this state.
    impl Monitor for Snapshot {
        fn resume(&self, fingerprint: u64) -> Option<Snapshot> {
            (self.fingerprint == fingerprint).then(|| self.clone())
        }

        fn last_format(&self) -> Option<StateFormat> {
            Some(self.format())
        }
    }

    #[test]
    fn a_state_is_handed_only_to_the_solver_that_saved_it() {
        let marks = [(TwoSided, ""), (OneSided, "OneSide1"), (Kedlaya, "Kedlaya1"), (Cartier, "Cartier1")];
        for (format, mark) in marks {
            let snapshot = Snapshot::new(format, 7, 3, [5].into_iter());
            let bytes: Vec<u8> = snapshot.words.iter().flat_map(|word| word.to_le_bytes()).collect();
            assert_eq!(bytes, [mark.as_bytes(), &5u64.to_le_bytes()].concat());

            let context = Context { monitor: &snapshot, ..Context::default() };
            let restore = |format, fingerprint| {
                let outcome =
                    context.restore(format, fingerprint, |term, words| (term == 3 && words == [5]).then_some(()));
                outcome.map_err(|error| error.kind())
            };
            assert_eq!(restore(format, 8), Ok(false));
            for (solver, _) in marks {
                assert_eq!(restore(solver, 7), if solver == format { Ok(true) } else { Err(ErrorKind::Checkpoint) });
            }
        }
    }
}
