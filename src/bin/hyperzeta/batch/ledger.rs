//! The books of a run: what is running, what waits to be written, and what is saved.

use std::collections::BTreeMap;
use std::time::Duration;

use hyperzeta::SavedState;

use super::bar::Bar;
use super::checkpoint::Checkpoint;
use super::delivery::{Delivery, output_length};
use super::format::Saved;
use super::{Outcome, Tally, signals};
use crate::exit::{Failure, notice};

pub struct Ledger {
    /// The number of inputs that are being worked on.
    pub running: usize,
    /// Whether the last input has been read.
    pub is_exhausted: bool,
    /// The workspace of the running inputs, in bytes, if there is a cap.
    pub reserved: usize,
    pub bar: Bar,
    /// Outcomes that wait for an earlier one.
    waiting: BTreeMap<u64, Outcome>,
    wanted: Option<u64>,
    saved: Saved,
    checkpoint: Option<Checkpoint>,
    delivery: Delivery,
}

impl Ledger {
    /// Opens the books, writes the header of the output, and writes again what a checkpoint holds.
    pub fn new(
        checkpoint: Option<(Checkpoint, Saved)>,
        mut bar: Bar,
        wanted: Option<u64>,
        header: &str,
    ) -> Result<Self, Failure> {
        let (mut checkpoint, saved) = checkpoint.unzip();
        let (mut saved, mut delivery) = (saved.unwrap_or_default(), Delivery::default());
        if let Some(checkpoint) = &mut checkpoint {
            let length = output_length();
            saved.output_start = if checkpoint.is_resumed { saved.output_start.min(length) } else { length };
            delivery = Delivery::after(saved.output_start);
            checkpoint.save(&saved)?;
            delivery.write(header.as_bytes())?;
            checkpoint.replay(|line| delivery.write(line))?;
            if checkpoint.is_resumed {
                let (path, done, failed) = (checkpoint.path().display(), saved.done, saved.failed);
                let so_far =
                    if done > 0 { format!(": {done} done, {failed} of them unanswered") } else { String::new() };
                notice(format_args!("resuming from {path}{so_far}"));
            }
        } else {
            delivery.write(header.as_bytes())?;
        }
        bar.set_done(saved.done);
        let waiting = BTreeMap::new();
        Ok(Self { running: 0, is_exhausted: false, reserved: 0, bar, waiting, wanted, saved, checkpoint, delivery })
    }

    pub fn done(&self) -> u64 {
        self.saved.done
    }

    pub fn is_satisfied(&self) -> bool {
        self.wanted.is_some_and(|wanted| self.saved.productive >= wanted)
    }

    pub fn note_read(&mut self, read: Tally, is_exhausted: bool) {
        (self.saved.read, self.is_exhausted) = (read, is_exhausted);
    }

    /// The time between two saves, if there is a checkpoint.
    pub fn interval(&self) -> Option<Duration> {
        self.checkpoint.as_ref().map(|checkpoint| checkpoint.interval)
    }

    pub fn states_of(&self, input: u64) -> impl Iterator<Item = SavedState> {
        self.saved.states.range((input, 0)..=(input, u64::MAX)).map(|(_, state)| state.clone())
    }

    pub fn keep(&mut self, input: u64, state: SavedState) {
        self.saved.states.insert((input, state.pass()), state);
        if let Err(failure) = self.save() {
            self.abort(&failure);
        }
    }

    /// Takes an outcome, and writes all that are now in order.
    pub fn finish(&mut self, input: u64, outcome: Outcome) {
        self.waiting.insert(input, outcome);
        self.bar.set_partial(input, 1, 1);
        if let Err(failure) = self.write_waiting() {
            self.abort(&failure);
        }
    }

    fn write_waiting(&mut self) -> Result<(), Failure> {
        while let Some(outcome) = self.waiting.remove(&self.saved.done).filter(|_| !self.is_satisfied()) {
            let saved = &mut self.saved;
            if let Some(checkpoint) = &mut self.checkpoint {
                checkpoint.append(&outcome.output, saved)?;
            }
            saved.done += 1;
            saved.failed += u64::from(outcome.refusal.is_some());
            saved.productive += u64::from(!outcome.output.is_empty());
            saved.states.retain(|(input, _), _| *input >= saved.done);
            if outcome.notice.is_some() || !outcome.output.is_empty() {
                self.bar.suspend(|| {
                    outcome.notice.iter().for_each(notice);
                    self.delivery.write(outcome.output.as_bytes())
                })?;
            }
        }
        self.bar.set_done(self.saved.done);
        if self.checkpoint.as_ref().is_some_and(Checkpoint::is_due) { self.save() } else { Ok(()) }
    }

    fn save(&mut self) -> Result<(), Failure> {
        self.checkpoint.as_mut().map_or(Ok(()), |checkpoint| checkpoint.save(&self.saved))
    }

    /// Ends the process without waiting for other threads, one of which may be blocked on input.
    pub fn abort(&mut self, failure: &Failure) -> ! {
        self.bar.clear();
        // If this fails too, the last save still holds, and the first failure is the one to tell.
        let _ = self.save();
        std::process::exit(failure.report().into())
    }

    pub fn interrupt(&mut self, signal: i32) -> ! {
        self.bar.clear();
        match self.save() {
            Ok(()) => notice("the state is saved; the same command resumes from it"),
            Err(failure) => drop(failure.report()),
        }
        signals::die_of(signal)
    }

    /// Ends a run that is complete.
    pub fn close(&mut self) -> Result<(), Failure> {
        self.bar.clear();
        self.checkpoint.take().map_or(Ok(()), |checkpoint| checkpoint.remove(&self.saved))?;
        if let Some(wanted) = self.wanted.filter(|_| !self.is_satisfied()) {
            let Saved { productive, done, .. } = self.saved;
            return Err(Failure::Stopped(format!("only {productive} of {wanted} were found in {done} rounds")));
        }
        if self.saved.failed == 0 { Ok(()) } else { Err(Failure::Unanswered) }
    }
}
