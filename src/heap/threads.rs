//! The forks of the solver, on the threads of a crew. Outside [`with_workers`](super::with_workers) they are serial.

use std::ops::Range;
use std::sync::{Mutex, TryLockError};

use super::crew::wake;
use crate::padic::arena::LINE;
use crate::solver::{Fork, Job, Serial, Task};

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
        let workers = wake(workers);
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
