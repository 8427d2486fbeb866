//! Rayon's global pool, whose size is the number of cores that the run uses.

use std::num::NonZeroUsize;
use std::sync::mpsc::{Sender, channel};
use std::{io, thread};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

/// The most threads that a run has for each core: one in the pool, one that works through the inputs, and one of a count.
const THREADS_PER_CORE: usize = 3;

/// The address space that a thread takes: 2 MiB of stack, and the 64 MiB that glibc reserves for its allocations.
const THREAD_BYTES: usize = 66 << 20;

/// How many of `wanted` threads fit under a limit on the address space. The space is reserved, not filled.
///
/// Starting threads until one fails would leave no memory to count in.
fn room_for(wanted: usize) -> usize {
    let reserve = |_| {
        let mut block = Vec::<u8>::new();
        block.try_reserve_exact(THREAD_BYTES).ok().map(|()| block)
    };
    std::hint::black_box((0..wanted).map_while(reserve).collect::<Vec<_>>()).len()
}

/// Starts a thread that waits for a place in the pool, and ends if it gets none.
fn start_thread() -> Option<Sender<ThreadBuilder>> {
    let (sender, receiver) = channel();
    thread::Builder::new().spawn(move || receiver.recv().map(ThreadBuilder::run)).ok().map(|_| sender)
}

/// Starts the pool with `wanted` threads, or one for each core, or as many as the system allows.
pub fn start(wanted: Option<usize>) {
    let wanted = wanted.unwrap_or_else(|| thread::available_parallelism().map_or(1, NonZeroUsize::get));
    // Other systems may charge for memory that is only reserved.
    let is_cheap_to_ask = cfg!(target_os = "linux") && wanted > 1;
    let affordable = if is_cheap_to_ask { room_for(wanted * THREADS_PER_CORE) / THREADS_PER_CORE } else { wanted };
    // Rayon gives up for good if a thread fails to start, so the threads come first, and the pool is cut to fit them.
    let mut threads: Vec<_> = (0..affordable).filter(|_| affordable > 1).map_while(|_| start_thread()).collect();
    if threads.len() < affordable {
        threads.truncate(threads.len() / THREADS_PER_CORE);
    }
    let builder = ThreadPoolBuilder::new().num_threads(threads.len().max(1));
    let builder = if threads.is_empty() { builder.use_current_thread() } else { builder };
    let place = |thread: ThreadBuilder| threads[thread.index()].send(thread).map_err(|_| io::ErrorKind::Other.into());
    builder.spawn_handler(place).build_global().expect("the threads are waiting, and nothing has used rayon yet");
}
