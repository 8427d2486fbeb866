//! Running a count without the interpreter's lock, so that it can be watched and interrupted.
//!
//! Python handles signals only on its main thread, and only when asked. So a long count runs on threads of its own, while
//! the caller asks. Those threads end with the call, and rayon's global pool is never started. Hence nothing is left that a
//! `fork` could break.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use hyperzeta::{ErrorKind, Options};
use pyo3::prelude::*;

use crate::batch::lock;
use crate::exit::{Refusal, guarded};
use crate::flags::{BACKENDS, METHODS, bytes, duration};
use crate::values::{exception, wrong_argument};

/// Work that takes less than this runs on the caller's thread, since starting another would be much of its time.
const QUICK: Duration = Duration::from_millis(10);
/// The time between two looks for a signal.
const PERIOD: Duration = Duration::from_millis(50);

/// What a count may use.
#[pyclass(frozen)]
pub struct Resources {
    options: Options,
    /// 0 is all cores.
    threads: usize,
    cost_limit: Duration,
    progress: Option<Py<PyAny>>,
}

fn choice<T: Copy>(what: &str, name: &str, table: &[(&str, T)]) -> Result<T, String> {
    let names = || table.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
    let found = table.iter().find(|(known, _)| *known == name).map(|&(_, value)| value);
    found.ok_or_else(|| format!("the {what} is one of {}, not {name}", names()))
}

/// Runs work that cannot be watched, such as reading an equation.
pub fn unwatched<T: Send, E: Into<Refusal>>(py: Python<'_>, work: impl FnOnce() -> Result<T, E> + Send) -> PyResult<T> {
    py.detach(|| guarded(|| work().map_err(Into::into))).map_err(|refusal| exception(py, refusal))
}

#[pymethods]
impl Resources {
    /// The memory and the limit are spelled as their flags are.
    #[new]
    fn new(
        py: Python<'_>,
        method: &str,
        backend: &str,
        threads: usize,
        memory: Option<&str>,
        cost_limit: &str,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let read = || -> Result<_, String> {
            let options = Options::new()
                .method(choice("method", method, METHODS)?)
                .backend(choice("backend", backend, BACKENDS)?);
            let options = memory.map(bytes).transpose()?.into_iter().fold(options, Options::memory);
            Ok((options, duration(cost_limit)?))
        };
        let (options, cost_limit) = read().map_err(|cause| exception(py, wrong_argument(cause)))?;
        Ok(Self {
            options: options.cost_limit(Some(cost_limit).filter(|&limit| limit < Duration::MAX)),
            threads,
            cost_limit,
            progress,
        })
    }
}

impl Resources {
    /// Tries the work here for a moment, and then starts it again under [`Self::watched`].
    pub fn run<T: Send>(&self, py: Python<'_>, work: impl Fn(&Options) -> Result<T, Refusal> + Sync) -> PyResult<T> {
        let deadline = Instant::now() + 2 * QUICK;
        let hook = move |_: &hyperzeta::Progress| {
            if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let briefly = self.options.clone().threads(1).cost_limit(Some(self.cost_limit.min(QUICK))).on_progress(hook);
        match py.detach(|| guarded(|| work(&briefly))) {
            Err(Refusal { kind: ErrorKind::Limit | ErrorKind::Cancelled, .. }) => self.watched(py, &work),
            result => result.map_err(|refusal| exception(py, refusal)),
        }
    }

    /// Runs the work on other threads. An exception from a signal or from the caller's function cancels it.
    pub fn watched<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Options) -> Result<T, Refusal> + Send,
    ) -> PyResult<T> {
        let shared = Arc::new((AtomicBool::new(false), Mutex::new((0, 1))));
        let ((is_cancelled, position), seen_by_the_hook) = (&*shared, Arc::clone(&shared));
        let options = self.options.clone().on_progress(move |progress| {
            let (is_cancelled, position) = &*seen_by_the_hook;
            *lock(position) = (progress.done(), progress.total());
            if is_cancelled.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let (threads, caller, is_done) = (self.threads, thread::current(), AtomicBool::new(false));
        let count = || {
            let result = match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
                Ok(pool) => pool.install(|| guarded(|| work(&options))),
                Err(_) => guarded(|| work(&options.clone().threads(1))),
            };
            is_done.store(true, Ordering::Release);
            caller.unpark();
            result
        };
        thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, count)?;
            let mut watching = Ok(());
            while watching.is_ok() && !is_done.load(Ordering::Acquire) {
                py.detach(|| thread::park_timeout(PERIOD));
                let position = *lock(position);
                let show = |progress: &Py<PyAny>| progress.call1(py, position).map(drop);
                watching = py.check_signals().and_then(|()| self.progress.iter().try_for_each(show));
            }
            is_cancelled.store(true, Ordering::Relaxed);
            let result = py.detach(|| worker.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            watching.and_then(|()| result.map_err(|refusal| exception(py, refusal)))
        })
    }
}
