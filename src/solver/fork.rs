//! How the solver shares rows and columns among workers, without knowing of threads.

/// A row or a column: its index, and its part of two buffers.
pub(crate) type Task<'a> = (usize, [&'a mut [u64]; 2]);

/// Does a task, in some scratch space.
pub(crate) type Job<'a> = &'a (dyn Fn(Task<'_>, &mut [u64]) + Sync);

/// Does tasks that do not depend on each other, perhaps at the same time.
pub(crate) trait Fork: Sync {
    /// `scratch` is split evenly among the workers.
    fn for_each(&self, tasks: &mut dyn Iterator<Item = Task<'_>>, scratch: (&mut [u64], usize), job: Job<'_>);
}

/// One task after the other.
pub(crate) struct Serial;

impl Fork for Serial {
    fn for_each(&self, tasks: &mut dyn Iterator<Item = Task<'_>>, (scratch, _): (&mut [u64], usize), job: Job<'_>) {
        tasks.for_each(|task| job(task, scratch));
    }
}

/// A task for each of `indices`, among which each buffer is split evenly.
pub(crate) fn tasks(indices: core::ops::Range<usize>, mut buffers: [&mut [u64]; 2]) -> impl Iterator<Item = Task<'_>> {
    let words = buffers.each_ref().map(|buffer| buffer.len() / indices.len().max(1));
    indices.map(move |index| (index, [0, 1].map(|at| buffers[at].split_off_mut(..words[at]).unwrap_or_default())))
}
