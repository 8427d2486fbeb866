//! The threads of a count, which do nothing but that count.
//!
//! A rayon thread that waits for a job runs any other job of its pool meanwhile. In the caller's pool that can be
//! another count, which then waits in its turn, so that stack and memory grow with the length of the queue. Hence a
//! count never waits in the caller's pool. It runs on a *crew*, a small pool of its own, while the calling thread sleeps.
//!
//! The caller's pool still decides how many threads work. The crew's first thread takes the place of the caller. Each
//! other one needs a *seat*: a job in the caller's pool that does nothing but sleep. So an idle pool lends all its
//! threads, and a pool that has other work lends few.

use std::cell::Cell;
use std::error::Error as _;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// How long a seat is held before its thread goes back to the caller's pool, where other jobs may be waiting.
const LEASE: Duration = Duration::from_millis(50);

/// How long a thread of the crew looks for work before it may sleep.
///
/// A recurrence forks several times in each term, microseconds apart. Rayon's threads sleep after a shorter pause than
/// the work between two forks, and waking one can take longer than the job that it is woken for.
const PATIENCE: Duration = Duration::from_millis(2);

/// How long a thread without a seat sleeps before it looks again.
const NAP: Duration = Duration::from_micros(200);

thread_local! {
    /// The pool of the last crew that this thread called for, so that a short count need not start one.
    static SPARE_POOL: Cell<Option<ThreadPool>> = const { Cell::new(None) };
    /// The crew whose work this thread leads.
    static LED: Cell<Option<Arc<Crew>>> = const { Cell::new(None) };
}

/// The number of threads in the caller's pool, or 1 if they cannot be started. Asking starts rayon's global pool.
pub(crate) fn pool_size() -> usize {
    static GLOBAL: OnceLock<usize> = OnceLock::new();
    if rayon::current_thread_index().is_some() {
        return rayon::current_num_threads();
    }
    // Rayon tries to start its global pool once, and if that fails, every use of it panics. An error with a source is
    // such a failure. One without says only that somebody tried before, and nothing but the panic tells how that went.
    *GLOBAL.get_or_init(|| match ThreadPoolBuilder::new().build_global() {
        Err(error) if error.source().is_some() => 1,
        _ => catch_unwind(rayon::current_num_threads).unwrap_or(1),
    })
}

/// What the caller, the seats and the threads of a crew share.
struct Crew {
    caller: Thread,
    /// The seats that are waiting in the caller's pool or are held, and those that are held.
    asked: AtomicUsize,
    held: AtomicUsize,
    /// The threads that are looking for work.
    standing_by: AtomicUsize,
    is_over: AtomicBool,
    /// Seats sleep on this until the work is over.
    bell: (Mutex<()>, Condvar),
}

impl Crew {
    fn new() -> Self {
        let [asked, held, standing_by] = [0; 3].map(AtomicUsize::new);
        Self { caller: thread::current(), asked, held, standing_by, is_over: false.into(), bell: Default::default() }
    }

    /// Keeps asking the caller's pool for `wanted` seats, until the work is over.
    fn ask_for_seats(self: &Arc<Self>, wanted: usize) {
        while !self.is_over.load(Relaxed) {
            for _ in self.asked.swap(wanted, Relaxed)..wanted {
                let crew = Arc::clone(self);
                rayon::spawn(move || crew.hold_seat());
            }
            thread::park();
        }
    }

    fn hold_seat(&self) {
        self.held.fetch_add(1, Relaxed);
        let guard = self.bell.0.lock().unwrap_or_else(PoisonError::into_inner);
        drop(self.bell.1.wait_timeout_while(guard, LEASE, |()| !self.is_over.load(Relaxed)));
        self.held.fetch_sub(1, Relaxed);
        self.asked.fetch_sub(1, Relaxed);
        self.caller.unpark();
    }

    fn stand_by(&self) {
        let mut last_job = Instant::now();
        while !self.is_over.load(Relaxed) && last_job.elapsed() < PATIENCE {
            if rayon::yield_now() == Some(rayon::Yield::Executed) {
                last_job = Instant::now();
            } else {
                thread::yield_now();
            }
        }
        self.standing_by.fetch_sub(1, Relaxed);
    }

    /// The crew that this thread leads.
    fn led() -> Option<Arc<Self>> {
        let crew = LED.take();
        LED.set(crew.clone());
        crew
    }
}

/// Makes this thread the leader of a crew. Dropping it ends the crew's work, also in a panic.
struct Leadership<'a>(&'a Crew);

impl<'a> Leadership<'a> {
    fn take(crew: &'a Arc<Crew>) -> Self {
        LED.set(Some(Arc::clone(crew)));
        Self(crew)
    }
}

impl Drop for Leadership<'_> {
    fn drop(&mut self) {
        LED.set(None);
        self.0.is_over.store(true, Relaxed);
        // A seat that saw the old value holds the lock until it sleeps, so it cannot miss the bell.
        drop(self.0.bell.0.lock());
        self.0.bell.1.notify_all();
        self.0.caller.unpark();
    }
}

/// Runs `work` so that its forks can use up to `workers` threads. If threads cannot be started, it runs on this one.
pub(crate) fn with_workers<T: Send>(workers: usize, work: impl FnOnce() -> T + Send) -> T {
    let (mut work, mut result) = (Some(work), None);
    let mut run_once = || result = work.take().map(|work| work());
    if workers < 2 || Crew::led().is_some() || run_on_crew(workers, &mut run_once).is_none() {
        run_once();
    }
    result.expect("the work runs exactly once")
}

/// Returns `None`, without calling `work`, if a thread cannot be started.
fn run_on_crew(workers: usize, work: &mut (dyn FnMut() + Send)) -> Option<()> {
    let spare = SPARE_POOL.take().filter(|pool| pool.current_num_threads() == workers);
    let pool = spare.or_else(|| ThreadPoolBuilder::new().num_threads(workers).build().ok())?;
    let crew = Arc::new(Crew::new());
    let lead = || {
        let _leadership = Leadership::take(&crew);
        work();
    };
    thread::scope(|scope| {
        // A rayon thread would run the jobs of its own pool while `install` waits, so a plain thread calls it.
        let go_between = thread::Builder::new().spawn_scoped(scope, || pool.install(lead)).ok()?;
        crew.ask_for_seats(workers.min(pool_size()) - 1);
        go_between.join().unwrap_or_else(|panic| resume_unwind(panic));
        Some(())
    })?;
    SPARE_POOL.set(Some(pool));
    Some(())
}

/// How many of `wanted` threads may work at this moment, this one included. It keeps them awake for a while.
///
/// This is above 1 only within [`with_workers`], so rayon may be called if it is.
pub(super) fn wake(wanted: usize) -> usize {
    let Some(crew) = Crew::led() else { return 1 };
    let workers = wanted.min(1 + crew.held.load(Relaxed));
    for _ in 1 + crew.standing_by.load(Relaxed)..workers {
        crew.standing_by.fetch_add(1, Relaxed);
        let crew = Arc::clone(&crew);
        rayon::spawn(move || crew.stand_by());
    }
    workers
}

/// Runs `work`, while another thread of the crew calls `step` whenever it has a seat, until that returns false. The steps
/// are work that is done ahead of its time: they end when `work` does, and the caller does the rest.
pub(crate) fn with_work_ahead<T>(mut step: impl FnMut() -> bool + Send, work: impl FnOnce() -> T) -> T {
    let Some(crew) = Crew::led() else { return work() };
    let is_done = AtomicBool::new(false);
    let outcome = rayon::in_place_scope(|scope| {
        scope.spawn(|_| {
            // The leader would hold up the work that this is to run beside.
            while !is_done.load(Relaxed) && Crew::led().is_none() {
                if crew.held.load(Relaxed) == 0 {
                    thread::sleep(NAP);
                } else if !step() {
                    break;
                }
            }
        });
        // The scope waits for the steps, so they must end in a panic too.
        let outcome = catch_unwind(AssertUnwindSafe(work));
        is_done.store(true, Relaxed);
        outcome
    });
    outcome.unwrap_or_else(|panic| resume_unwind(panic))
}

/// Maps long tasks, each on a thread of its own as far as there are seats. The results are in order.
pub(crate) fn map_on_threads<T: Sync, R: Send + Sync>(tasks: &[T], map: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let (next, results) = (AtomicUsize::new(0), tasks.iter().map(|_| OnceLock::new()).collect::<Vec<_>>());
    let work_while_seated = |has_seat: &dyn Fn() -> bool| {
        while next.load(Relaxed) < tasks.len() {
            if !has_seat() {
                thread::sleep(NAP);
                continue;
            }
            let index = next.fetch_add(1, Relaxed);
            if let Some(task) = tasks.get(index) {
                results[index].get_or_init(|| map(task));
            }
        }
    };
    with_workers(tasks.len(), || match Crew::led() {
        None => work_while_seated(&|| true),
        Some(crew) => rayon::in_place_scope(|scope| {
            let (held, work_while_seated) = (&crew.held, &work_while_seated);
            for rank in 1..tasks.len() {
                scope.spawn(move |_| work_while_seated(&|| rank <= held.load(Relaxed)));
            }
            work_while_seated(&|| true);
        }),
    });
    results.into_iter().map(|result| result.into_inner().expect("every task is taken")).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn an_idle_pool_lends_its_threads() {
        ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(|| {
            assert_eq!(wake(2), 1);
            // The second thread has to come, and a third never can.
            let workers = with_workers(3, || std::iter::repeat_with(|| wake(3)).find(|&workers| workers > 1));
            assert_eq!(workers, Some(2));
            let meeting = Barrier::new(2);
            assert_eq!(map_on_threads(&[1, 2], |task| (meeting.wait(), 10 * task).1), [10, 20]);
        });
    }

    #[test]
    fn work_ahead_needs_a_seat_and_ends_with_the_work() {
        let steps = AtomicUsize::new(0);
        let endless = || steps.fetch_add(1, Relaxed) < usize::MAX;
        let [alone, idle] = [1, 2].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
        alone.install(|| with_workers(2, || with_work_ahead(endless, || thread::sleep(PATIENCE))));
        assert_eq!(steps.load(Relaxed), 0);
        let wait_for_steps =
            || std::iter::repeat_with(|| (thread::yield_now(), steps.load(Relaxed)).1).any(|done| done > 3);
        assert!(idle.install(|| with_workers(2, || with_work_ahead(endless, wait_for_steps))));
    }

    #[test]
    fn a_busy_pool_lends_none() {
        let (pool, meeting) = (ThreadPoolBuilder::new().num_threads(2).build().unwrap(), Barrier::new(2));
        let workers = pool.broadcast(|_| {
            meeting.wait();
            let workers = with_workers(2, || (0..20).map(|_| (thread::sleep(PATIENCE), wake(2)).1).max());
            meeting.wait();
            workers
        });
        assert_eq!(workers, [Some(1); 2]);
    }
}
