//! What the caller allows a count to use.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::progress::{Progress, SavedState, Watcher};
use crate::error::{Error, ErrorKind, Setting};
use crate::kernel::Backend;
use crate::limits;
use crate::method::route::Method;
use crate::runtime::{Context, Cost, pool_size};

/// Settings for [`zeta`](crate::zeta) and [`plan`](crate::plan).
///
/// ```
/// use hyperzeta::{Method, Options};
///
/// let options = Options::new().method(Method::Deformation).threads(1).memory(2 << 20);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    backend: Backend,
    threads: usize,
    memory: Option<usize>,
    cost_limit: Option<Duration>,
    pub(super) watcher: Watcher,
}

impl Options {
    /// The cheapest method on all cores, for counts of up to a day.
    pub fn new() -> Self {
        Self {
            method: Method::Auto,
            backend: Backend::Auto,
            threads: 0,
            memory: None,
            cost_limit: Some(limits::COST),
            watcher: Watcher::default(),
        }
    }

    /// Chooses the algorithm.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses the instruction set for products.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Uses at most this many threads of the current rayon pool. The default, 0, is all of them; 1 starts no thread.
    ///
    /// A count never runs other jobs of that pool: the threads that it takes sleep, and as many of its own do the work
    /// and call the hook. If threads cannot be started, it uses fewer.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Caps the workspace: a count takes a leaner strategy, or is refused with the least cap that works.
    ///
    /// Without a cap, a workspace above 16 GiB is refused.
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Refuses a count whose estimated time is longer. `None` lifts the limit.
    pub fn cost_limit(self, cost_limit: Option<Duration>) -> Self {
        Self { cost_limit, ..self }
    }

    /// Calls `hook` every few steps of a count. If it breaks, the count ends with [`ErrorKind::Cancelled`].
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use std::time::{Duration, Instant};
    ///
    /// let deadline = Instant::now() + Duration::from_secs(60);
    /// let options = hyperzeta::Options::new().on_progress(move |progress| {
    ///     eprintln!("{} of {}", progress.done(), progress.total());
    ///     if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    /// });
    /// ```
    pub fn on_progress(mut self, hook: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        self.watcher.hook = Some(Arc::new(hook));
        self
    }

    /// Offers a state from [`Progress::save`] to continue from. A count ignores states that are not its own.
    pub fn resume(mut self, state: SavedState) -> Self {
        self.watcher.states.push(state);
        self
    }

    pub(crate) fn context(&self) -> Context<'_> {
        // Asking rayon for its size starts its threads.
        let threads = match self.threads {
            0 => pool_size(),
            1 => 1,
            most => most.min(pool_size()),
        };
        Context { backend: self.backend, threads, memory: self.memory, monitor: &self.watcher }
    }

    /// Refuses a cost that is past a limit.
    pub(crate) fn admit(&self, cost: &Cost) -> Result<(), Error> {
        if let Some(limit) = self.cost_limit.filter(|limit| cost.seconds > limit.as_secs_f64()) {
            let cause = format!(
                "the estimated time of {} is past the cost limit of {}: take a smaller field or degree, \
                 or lift the limit",
                in_words(cost.seconds),
                in_words(limit.as_secs_f64()),
            );
            return Err(Error::new(ErrorKind::Limit, cause).with_setting(Setting::NoCostLimit));
        }
        if self.memory.is_none() && cost.workspace_bytes > limits::WORKSPACE_BYTES {
            let cause = format!(
                "the workspace of {} GiB is past the limit of {} GiB: give a cap that this machine can meet",
                cost.workspace_bytes.div_ceil(1 << 30),
                limits::WORKSPACE_BYTES >> 30,
            );
            return Err(Error::new(ErrorKind::Limit, cause).with_setting(Setting::Memory));
        }
        Ok(())
    }
}

/// A time to about two digits, in the unit that suits it.
pub fn in_words(seconds: f64) -> String {
    let units = [(31_557_600.0, "years"), (86_400.0, "days"), (3600.0, "hours"), (60.0, "minutes"), (0.5, "s")];
    match units.into_iter().find(|(length, _)| seconds >= 2.0 * length) {
        Some((length, unit)) if seconds / length >= 1e6 => format!("{:.0e} {unit}", (seconds / length).min(f64::MAX)),
        Some((length, unit)) => format!("{:.1} {unit}", seconds / length.max(1.0)),
        None => format!("{:.1} ms", seconds * 1e3),
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("backend", &self.backend)
            .field("threads", &self.threads)
            .field("memory", &self.memory)
            .field("cost_limit", &self.cost_limit)
            .finish_non_exhaustive()
    }
}
