//! The forks of the kernel, on the threads of a crew. Outside [`with_workers`](super::with_workers) they are serial.

use std::sync::{Mutex, TryLockError};

use super::crew::wake;
use crate::kernel::{Fork, Memory, Serial};

/// Each worker has its own range of the tasks, which stays in its cache from term to term. When it is done, it takes
/// what is left of the others' from the back, since cores can differ in speed.
pub(crate) struct Threads;

impl Fork for Threads {
    fn for_each<T: Send>(
        &self,
        workers: usize,
        tasks: impl Iterator<Item = T>,
        scratch: &mut Memory,
        job: impl Fn(T, &mut Memory) + Sync,
    ) {
        let workers = wake(workers);
        if workers < 2 {
            return Serial.for_each(workers, tasks, scratch, job);
        }
        let slots: Vec<Slot<T>> = tasks.map(|task| Slot(Mutex::new(Some(task)))).collect();
        spread(0, &mut scratch.shares(workers).collect::<Vec<_>>(), &|worker, scratch| {
            let [start, end] = [worker, worker + 1].map(|worker| (slots.len() * worker).div_ceil(workers));
            let others = slots[..start].iter().rev().chain(slots[end..].iter().rev());
            slots[start..end].iter().chain(others).filter_map(Slot::take).for_each(|task| job(task, scratch));
        });
    }
}

/// A task that no worker has taken yet, in a cache line of its own.
#[repr(align(64))]
struct Slot<T>(Mutex<Option<T>>);

impl<T> Slot<T> {
    /// Whoever holds the lock takes the task.
    fn take(&self) -> Option<T> {
        self.0.try_lock().ok()?.take()
    }
}

/// Calls `work` for each worker from `first` on, with its share of the scratch space.
fn spread(first: usize, shares: &mut [&mut Memory], work: &(dyn Fn(usize, &mut Memory) + Sync)) {
    if let [share] = shares {
        return work(first, share);
    }
    let (low, high) = shares.split_at_mut(shares.len() / 2);
    let (middle, running) = (first + low.len(), Mutex::new(()));
    rayon::join(
        || {
            spread(first, low, work);
            while matches!(running.try_lock(), Err(TryLockError::WouldBlock)) {
                std::thread::yield_now();
            }
        },
        || {
            let _guard = running.lock();
            spread(middle, high, work);
        },
    );
}
