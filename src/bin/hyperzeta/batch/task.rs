//! What the work on one input may use: its share of threads and memory, and its hooks.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use hyperzeta::internal::Job;
use hyperzeta::{Error, ErrorKind, Options, Progress, Variety, Zeta};

use super::ledger::Ledger;
use super::{Shared, lock};
use crate::exit::Refusal;
use crate::flags::ResourceFlags;

/// How long an input waits to learn whether others will run beside it.
const COMPANY: Duration = Duration::from_millis(3);

pub struct Task<'a> {
    shared: &'a Arc<Shared>,
    resources: &'a ResourceFlags,
    workers: usize,
    input: u64,
    hooks: Arc<HookRecord>,
}

/// What the hooks of one input have seen.
#[derive(Default)]
struct HookRecord {
    has_advanced: AtomicBool,
    has_cancelled: AtomicBool,
}

/// A part of the memory cap, held until this is dropped.
pub struct Reservation<'a>(&'a Shared, usize);

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        lock(&self.0.ledger).reserved -= self.1;
        self.0.changed.notify_all();
    }
}

impl<'a> Task<'a> {
    pub(super) fn new(shared: &'a Arc<Shared>, resources: &'a ResourceFlags, workers: usize, input: u64) -> Self {
        Self { shared, resources, workers, input, hooks: Arc::default() }
    }

    /// Whether a hook stopped the work, whose outcome is then void.
    pub(super) fn was_cancelled(&self) -> bool {
        self.hooks.has_cancelled.load(Ordering::Relaxed)
    }

    /// Whether this run's flags have refused a count that an earlier run saved half done. That run had no such refusal,
    /// and to record it as the outcome would drop the state.
    pub(super) fn cannot_resume(&self, refusal: &Refusal, ledger: &Ledger) -> bool {
        matches!(refusal.kind, ErrorKind::Limit | ErrorKind::Unsupported)
            && ledger.states_of(self.input).next().is_some()
            && !self.hooks.has_advanced.load(Ordering::Relaxed)
    }

    /// How many inputs run at once. A file of few curves thus gives each several threads.
    fn company(&self) -> usize {
        let may_grow = |ledger: &mut Ledger| ledger.running < self.workers && !ledger.is_exhausted;
        let waited = self.shared.changed.wait_timeout_while(lock(&self.shared.ledger), COMPANY, may_grow);
        waited.unwrap_or_else(PoisonError::into_inner).0.running.max(1)
    }

    /// The options for this input: its share of the threads, its saved states, and the hook for bar and checkpoint.
    pub fn options(&self) -> Options {
        let options = self.resources.options((rayon::current_num_threads() / self.company()).max(1));
        let ledger = lock(&self.shared.ledger);
        let options = ledger.states_of(self.input).fold(options, Options::resume);
        let (shared, hooks, input) = (Arc::clone(self.shared), Arc::clone(&self.hooks), self.input);
        let last_save = Mutex::new(Instant::now());
        options.on_progress(move |progress| {
            let flow = watch(&shared, input, progress, &mut lock(&last_save));
            hooks.has_advanced.fetch_or(progress.done() > 0, Ordering::Relaxed);
            hooks.has_cancelled.fetch_or(flow.is_break(), Ordering::Relaxed);
            flow
        })
    }

    /// Waits until a workspace fits under the memory cap beside the others. One that is alone never waits.
    pub fn reserve(&self, bytes: usize) -> Reservation<'_> {
        let cap = self.resources.memory.unwrap_or(usize::MAX);
        let mut ledger = self.shared.wait_while(|ledger| ledger.reserved > cap.saturating_sub(bytes));
        ledger.reserved += bytes;
        Reservation(self.shared, bytes)
    }

    /// Waits until no other workspace is in use, if there is a memory cap.
    pub fn reserve_all(&self) -> Option<Reservation<'_>> {
        self.resources.memory.map(|cap| self.reserve(cap))
    }

    /// Counts one variety. Under a memory cap it takes an equal share if that is enough, and otherwise waits for more.
    pub fn count(&self, variety: &Variety) -> Result<Zeta, Error> {
        let options = self.options();
        let Some(cap) = self.resources.memory.filter(|_| self.workers > 1) else {
            return hyperzeta::zeta(variety, &options);
        };
        let (job, share) = (Job::new(variety, &options), options.clone().memory(cap / self.company()));
        let planned = |options| job.prepare(options).and_then(|prepared| Ok((prepared.plan()?, prepared)));
        let (plan, prepared) = planned(&share).or_else(|_| planned(&options))?;
        let _workspace = self.reserve(plan.workspace_bytes);
        prepared.run()
    }
}

fn watch(shared: &Shared, input: u64, progress: &Progress, last_save: &mut Instant) -> ControlFlow<()> {
    let is_interrupted = shared.signals.received().is_some();
    let mut ledger = lock(&shared.ledger);
    if ledger.bar.is_wanted() {
        ledger.bar.set_partial(input, progress.done(), progress.total());
    }
    if ledger.interval().is_some_and(|interval| is_interrupted || last_save.elapsed() >= interval)
        && let Some(state) = progress.save()
    {
        ledger.keep(input, state);
        *last_save = Instant::now();
    }
    if is_interrupted || ledger.is_satisfied() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
