//! How the kernel shares tasks among workers, without knowing of threads.

use crate::kernel::memory::Memory;

/// Does tasks that do not depend on each other, perhaps at the same time.
pub(crate) trait Fork: Sync {
    /// Calls `job` once for each task. A task carries the memory that it writes, and the job gets a worker's equal share
    /// of `scratch`, or more.
    fn for_each<T: Send>(
        &self,
        workers: usize,
        tasks: impl Iterator<Item = T>,
        scratch: &mut Memory,
        job: impl Fn(T, &mut Memory) + Sync,
    );
}

/// One task after the other.
pub(crate) struct Serial;

impl Fork for Serial {
    fn for_each<T: Send>(
        &self,
        _workers: usize,
        tasks: impl Iterator<Item = T>,
        scratch: &mut Memory,
        job: impl Fn(T, &mut Memory) + Sync,
    ) {
        tasks.for_each(|task| job(task, scratch));
    }
}
