//! Runs a stream of inputs on all cores and writes their outcomes in order.
//!
//! Every subcommand that counts goes through [`Batch::run`], which gives it shards, checkpoints, signals, a progress
//! bar and a shared memory cap. One equation is a batch of one.

mod bar;
mod checkpoint;
mod delivery;
mod disk;
mod format;
mod input;
mod ledger;
mod signals;
mod task;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use self::bar::Bar;
use self::checkpoint::Checkpoint;
pub use self::input::{Input, InputFile};
use self::input::{Numbered, Tally};
use self::ledger::Ledger;
use self::signals::Signals;
pub use self::task::Task;
use crate::exit::{Failure, Refusal, notice};
use crate::flags::{BatchFlags, Format, ResourceFlags};

/// How many inputs each thread may run ahead of the first one that is not written.
const LEAD: u64 = 128;

/// What one input gives. It must be the same in every run, since a resumed run relies on that.
#[derive(Default)]
pub struct Outcome {
    /// Whole lines for standard output.
    pub output: String,
    /// A line for standard error.
    pub notice: Option<String>,
    /// Why there is no answer, if there is none.
    pub refusal: Option<Refusal>,
}

pub struct Batch<'a> {
    /// The subcommand and every argument that shapes the output. A checkpoint of another job is refused.
    pub job: String,
    pub format: Format,
    pub flags: &'a BatchFlags,
    pub resources: &'a ResourceFlags,
    /// The number of inputs in all shards together, if it is known.
    pub total: Option<u64>,
    /// Whether the next input may keep us waiting, as from a pipe.
    pub may_block: bool,
    /// Ends the run once this many inputs have given output.
    pub wanted: Option<u64>,
}

/// What the workers and their progress hooks share.
struct Shared {
    ledger: Mutex<Ledger>,
    changed: Condvar,
    signals: Signals,
}

/// Locks a mutex. A worker that panics ends the process, so poison means nothing.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    fn wait_while(&self, blocked: impl Fn(&Ledger) -> bool) -> MutexGuard<'_, Ledger> {
        self.changed.wait_while(lock(&self.ledger), |ledger| blocked(ledger)).unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether to go on. After a signal, the last worker to stop saves the state and ends the process.
    fn goes_on(&self, ledger: &mut Ledger) -> bool {
        self.signals.set_idle(ledger.running == 0);
        self.changed.notify_all();
        match self.signals.received() {
            Some(signal) if ledger.running == 0 => ledger.interrupt(signal),
            signal => signal.is_none() && !ledger.is_satisfied(),
        }
    }
}

impl Batch<'_> {
    pub fn run<T: Input>(
        self,
        inputs: impl Iterator<Item = T> + Send,
        work: impl Fn(T, &Task) -> Outcome + Sync,
    ) -> Result<(), Failure> {
        let shard = self.flags.shard.unwrap_or_default();
        let has_inputs = AtomicBool::new(false);
        let inputs = inputs.inspect(|_| has_inputs.store(true, Ordering::Relaxed));
        let mut inputs = Numbered::new((1..).zip(inputs).filter(|(k, _)| shard.has(*k)).map(|(_, input)| input));
        let total = self.total.map(|total| shard.share_of(total));
        let job = format!("{} shard={shard}", self.job);
        let open = |path| Checkpoint::open(path, job, self.flags.checkpoint_interval, |saved| inputs.skip_done(saved));
        let checkpoint = self.flags.checkpoint.as_deref().map(open).transpose()?;
        let signals = if checkpoint.is_some() { Signals::catch(self.may_block)? } else { Signals::default() };
        let ledger = Ledger::new(checkpoint, Bar::new(total), self.wanted, &self.format.header())?;
        let shared = Arc::new(Shared { ledger: Mutex::new(ledger), changed: Condvar::new(), signals });
        let workers = (rayon::current_num_threads() as u64).min(total.unwrap_or(u64::MAX)).max(1);
        let inputs = Mutex::new(inputs);
        let worker = || {
            while let Some((number, input)) = next(&shared, &inputs, workers) {
                let task = Task::new(&shared, self.resources, workers as usize, number);
                let outcome = catch_unwind(AssertUnwindSafe(|| work(input, &task)));
                let mut ledger = lock(&shared.ledger);
                ledger.running -= 1;
                match outcome {
                    Err(_) => ledger.abort(&Failure::Stopped("stopped by an internal error".into())),
                    Ok(Outcome { refusal: Some(refusal), .. }) if task.cannot_resume(&refusal, &ledger) => {
                        let cause = refusal.cause;
                        ledger.abort(&Failure::Stopped(format!("the saved count cannot go on, and is kept: {cause}")))
                    }
                    Ok(outcome) if !task.was_cancelled() => ledger.finish(number, outcome),
                    Ok(_) => {}
                }
                if !shared.goes_on(&mut ledger) {
                    break;
                }
            }
        };
        std::thread::scope(|scope| {
            // If a thread cannot start, the others do its share.
            (1..workers).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, worker)));
            worker();
        });
        // A shard may well be empty, but the whole input is so only by mistake.
        if !has_inputs.load(Ordering::Relaxed) {
            notice("the input has no records");
        }
        lock(&shared.ledger).close()
    }
}

/// Takes the next input, once the output is near enough.
fn next<T: Input>(
    shared: &Shared,
    inputs: &Mutex<Numbered<T, impl Iterator<Item = T>>>,
    workers: u64,
) -> Option<(u64, T)> {
    let mut inputs = lock(inputs);
    let is_far_ahead = |ledger: &Ledger| ledger.running > 0 && inputs.issued() >= ledger.done() + LEAD * workers;
    if !shared.goes_on(&mut shared.wait_while(is_far_ahead)) {
        return None;
    }
    let input = inputs.next();
    let mut ledger = lock(&shared.ledger);
    ledger.note_read(inputs.tally(), input.is_none());
    ledger.running += usize::from(input.is_some());
    shared.signals.set_idle(ledger.running == 0);
    shared.changed.notify_all();
    input
}
