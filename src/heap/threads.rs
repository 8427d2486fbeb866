//! Forks onto the current rayon pool, without letting its threads fall asleep.
//!
//! A recurrence forks several times in each term, microseconds apart. Rayon's threads sleep after a shorter pause than
//! the work between two forks, and waking one can take longer than the job that it is woken for.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, TryLockError};
use std::time::{Duration, Instant};

use crate::padic::arena::LINE;
use crate::solver::{Fork, Job, Serial, Task};

/// How long a thread looks for work before it goes back to the pool. So it can never hold up the one that it serves.
const PATIENCE: Duration = Duration::from_millis(2);

/// Each worker has its own range of the tasks, which stays in its cache from term to term. When it is done, it takes
/// what is left of the others' from the back, since cores can differ in speed.
pub(crate) struct Threads;

impl Fork for Threads {
    fn for_each(
        &self,
        tasks: &mut dyn Iterator<Item = Task<'_>>,
        (scratch, workers): (&mut [u64], usize),
        job: Job<'_>,
    ) {
        if workers < 2 {
            return Serial.for_each(tasks, (scratch, workers), job);
        }
        let slots: Vec<Slot<'_>> = tasks.map(|task| Slot(Mutex::new(Some(task)))).collect();
        spread(0..workers, scratch, &|worker, scratch| {
            let [start, end] = [worker, worker + 1].map(|worker| (slots.len() * worker).div_ceil(workers));
            let others = slots[..start].iter().rev().chain(slots[end..].iter().rev());
            slots[start..end].iter().chain(others).filter_map(Slot::take).for_each(|task| job(task, scratch));
        });
    }
}

/// A task that no worker has taken yet, in a cache line of its own.
#[repr(align(64))]
struct Slot<'a>(Mutex<Option<Task<'a>>>);

impl<'a> Slot<'a> {
    /// Whoever holds the lock takes the task.
    fn take(&self) -> Option<Task<'a>> {
        self.0.try_lock().ok()?.take()
    }
}

/// Calls `work` for each worker, with its share of the scratch space.
fn spread(workers: Range<usize>, scratch: &mut [u64], work: &(dyn Fn(usize, &mut [u64]) + Sync)) {
    if workers.len() < 2 {
        return work(workers.start, scratch);
    }
    let (middle, running) = (workers.start + workers.len() / 2, Mutex::new(()));
    let (low, high) = scratch.split_at_mut(scratch.len() / LINE / workers.len() * (workers.len() / 2) * LINE);
    rayon::join(
        || {
            spread(workers.start..middle, low, work);
            while matches!(running.try_lock(), Err(TryLockError::WouldBlock)) {
                std::thread::yield_now();
            }
        },
        || {
            let _guard = running.lock();
            spread(middle..workers.end, high, work);
        },
    );
}

/// Runs `work` inside the pool. Each call of its argument makes sure that `workers` threads are awake for a while.
pub(crate) fn with_workers<T: Send>(workers: usize, work: impl FnOnce(&dyn Fn()) -> T + Send) -> T {
    if workers < 2 {
        return work(&|| ());
    }
    let (awake, is_over) = (AtomicUsize::new(1), AtomicBool::new(false));
    let stand_by = || {
        let mut last_job = Instant::now();
        while !is_over.load(Ordering::Relaxed) && last_job.elapsed() < PATIENCE {
            if rayon::yield_now() == Some(rayon::Yield::Executed) {
                last_job = Instant::now();
            } else {
                std::thread::yield_now();
            }
        }
        awake.fetch_sub(1, Ordering::Relaxed);
    };
    rayon::scope(|scope| {
        let result = work(&|| {
            for _ in awake.swap(workers, Ordering::Relaxed)..workers {
                scope.spawn(|_| stand_by());
            }
        });
        is_over.store(true, Ordering::Relaxed);
        result
    })
}
