//! How the solver shares rows and columns among workers, without knowing of threads.

/// Runs two jobs, perhaps at the same time.
pub(crate) trait Fork: Sync {
    fn join(&self, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send));
}

/// One job after the other.
pub(crate) struct Serial;

impl Fork for Serial {
    fn join(&self, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
        first();
        second();
    }
}

/// Work on one lane: its index, its part of each buffer, and scratch space.
type Job<'a> = &'a (dyn Fn(usize, [&mut [u64]; 2], &mut [u64]) + Sync);

/// Calls `job` for each lane. Each buffer is split evenly among the lanes, and `scratch` among the workers.
pub(super) fn for_each_lane(
    fork: &dyn Fork,
    lanes: core::ops::Range<usize>,
    [first, second]: [&mut [u64]; 2],
    (scratch, workers): (&mut [u64], usize),
    job: Job<'_>,
) {
    let count = lanes.len();
    let Some(first_words) = first.len().checked_div(count) else { return };
    let second_words = second.len() / count;
    if workers < 2 || count < 2 {
        for (index, lane) in lanes.enumerate() {
            let first = &mut first[index * first_words..][..first_words];
            job(lane, [first, &mut second[index * second_words..][..second_words]], scratch);
        }
        return;
    }
    let (low_workers, low) = (workers / 2, (count * (workers / 2) / workers).max(1));
    let (first_low, first_high) = first.split_at_mut(low * first_words);
    let (second_low, second_high) = second.split_at_mut(low * second_words);
    let (scratch_low, scratch_high) = scratch.split_at_mut(scratch.len() / workers * low_workers);
    let (middle, high_workers) = (lanes.start + low, workers - low_workers);
    fork.join(
        &mut || for_each_lane(fork, lanes.start..middle, [first_low, second_low], (scratch_low, low_workers), job),
        &mut || for_each_lane(fork, middle..lanes.end, [first_high, second_high], (scratch_high, high_workers), job),
    );
}
