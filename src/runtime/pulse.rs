//! Calls to a monitor from an inner loop, which would be too many if each were passed on.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::error::Error;

/// Short enough that a cancellation seems immediate.
const PERIOD: Duration = Duration::from_millis(20);

/// Lets a call through when none has been for a while.
pub(crate) struct Pulse(Cell<Instant>);

impl Pulse {
    pub(crate) fn start() -> Self {
        Self(Cell::new(Instant::now()))
    }

    pub(crate) fn when_due(&self, report: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        if self.0.get().elapsed() < PERIOD { Ok(()) } else { self.now(report) }
    }

    pub(crate) fn now(&self, report: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        let result = report();
        self.0.set(Instant::now());
        result
    }
}
