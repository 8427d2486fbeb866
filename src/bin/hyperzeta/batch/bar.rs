//! The progress bar. It shows only on a terminal, and only once a run has lasted a moment.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(200);
/// The positions of the bar for one input.
const STEPS: u64 = 10_000;

pub struct Bar {
    total: Option<u64>,
    /// When to draw next, if there is a terminal.
    next_draw: Option<Instant>,
    shown: Option<ProgressBar>,
    done: u64,
    /// The position within each input that is started and not written.
    partial: BTreeMap<u64, u64>,
    /// The positions that were gained by work since then. Those that came from a checkpoint do not count.
    since: Instant,
    gained: u64,
}

impl Bar {
    pub fn new(total: Option<u64>) -> Self {
        let since = Instant::now();
        let next_draw = io::stderr().is_terminal().then(|| since + DELAY);
        Self { total, next_draw, shown: None, done: 0, partial: BTreeMap::new(), since, gained: 0 }
    }

    pub fn is_wanted(&self) -> bool {
        self.next_draw.is_some()
    }

    pub fn set_partial(&mut self, input: u64, done: usize, total: usize) {
        let position = (done.min(total) as f64 / total.max(1) as f64 * STEPS as f64) as u64;
        let before = self.partial.insert(input, position);
        // A count that is alone is timed from the start of its current pass.
        if self.total == Some(1) && before.is_none_or(|before| before > position || position == 0) {
            (self.since, self.gained) = (Instant::now(), 0);
        } else {
            let before = before.unwrap_or(if position == STEPS { 0 } else { position });
            self.gained = (self.gained + position).saturating_sub(before);
        }
        self.draw();
    }

    pub fn set_done(&mut self, done: u64) {
        self.done = done;
        self.partial.retain(|&input, _| input >= done);
        self.draw();
    }

    fn position(&self) -> u64 {
        self.done.saturating_mul(STEPS).saturating_add(self.partial.values().sum())
    }

    /// The time until the end if the total is known, and otherwise until the next input is done.
    fn time_left(&self, elapsed: Duration) -> Option<Duration> {
        let (positions, share) = match self.total {
            Some(total) => (total.saturating_mul(STEPS).saturating_sub(self.position()), 1),
            None => (STEPS - self.partial.get(&self.done)?, self.partial.values().filter(|&&at| at < STEPS).count()),
        };
        Duration::try_from_secs_f64(elapsed.as_secs_f64() * positions as f64 * share as f64 / self.gained as f64).ok()
    }

    fn draw(&mut self) {
        let Some(now) = self.next_draw.and_then(|due| Some(Instant::now()).filter(|now| *now >= due)) else { return };
        self.next_draw = Some(now + REDRAW);
        let left = self.time_left(now - self.since).map(|left| format!("{} left", HumanDuration(left)));
        let (template, message) = match (self.total, left) {
            (Some(1), left) => ("{wide_bar} {percent:>3}%  {msg:20}", left.unwrap_or_default()),
            (Some(total), left) => (
                "{wide_bar} {percent:>3}%  {msg:44}",
                format!("{} of {total}  {}", self.done, left.unwrap_or_default()),
            ),
            (None, Some(left)) => ("{spinner} {msg}", format!("{} done, {left} for the next", self.done)),
            (None, None) => ("{spinner} {msg}", format!("{} done", self.done)),
        };
        let (length, position) = (self.total.map(|total| total.saturating_mul(STEPS)), self.position());
        let bar = self.shown.get_or_insert_with(|| {
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::with_draw_target(length, ProgressDrawTarget::stderr())
                .with_style(style)
                .with_position(position)
        });
        bar.set_message(message);
        bar.set_position(position);
    }

    /// Takes the bar off the terminal while something else is written.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.shown {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn clear(&mut self) {
        self.next_draw = None;
        if let Some(bar) = self.shown.take() {
            bar.finish_and_clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_comes_from_the_work_of_this_run() {
        let minutes = |count: u64| Duration::from_secs(60 * count);
        let mut resumed = Bar::new(Some(1));
        resumed.set_partial(0, 50, 100);
        assert_eq!(resumed.time_left(minutes(1)), None);
        resumed.set_partial(0, 60, 100);
        assert_eq!(resumed.time_left(minutes(1)), Some(minutes(4)));

        let mut batch = Bar::new(Some(100));
        batch.set_done(90);
        (90..92).for_each(|input| batch.set_partial(input, 1, 1));
        batch.set_done(92);
        assert_eq!(batch.time_left(minutes(1)), Some(minutes(4)));
    }
}
