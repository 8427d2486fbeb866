//! The progress bar. It shows only on a terminal, and only once a run has lasted a moment.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(400);
/// The positions of the bar for one input.
const STEPS: u64 = 10_000;

pub struct Bar {
    total: Option<u64>,
    /// When the run started, if there is a terminal.
    start: Option<Instant>,
    shown: Option<ProgressBar>,
    done: u64,
    /// The position within each input that is started and not written.
    partial: BTreeMap<u64, u64>,
}

impl Bar {
    pub fn new(total: Option<u64>) -> Self {
        Self {
            total,
            start: io::stderr().is_terminal().then(Instant::now),
            shown: None,
            done: 0,
            partial: BTreeMap::new(),
        }
    }

    pub fn is_wanted(&self) -> bool {
        self.start.is_some()
    }

    pub fn set_partial(&mut self, input: u64, done: usize, total: usize) {
        self.partial.insert(input, (done.min(total) as f64 / total.max(1) as f64 * STEPS as f64) as u64);
        self.draw();
    }

    pub fn set_done(&mut self, done: u64) {
        self.done = done;
        self.partial.retain(|&input, _| input >= done);
        self.draw();
    }

    fn draw(&mut self) {
        let Some(start) = self.start.filter(|start| start.elapsed() >= DELAY) else { return };
        let position = self.done.saturating_mul(STEPS).saturating_add(self.partial.values().sum());
        let bar = self.shown.get_or_insert_with(|| {
            let template = match self.total {
                Some(_) => "{wide_bar} {percent:>3}%  {msg}{eta} left",
                None => "{spinner} {msg}{elapsed} so far",
            };
            let length = self.total.map(|total| total.saturating_mul(STEPS));
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::stderr_with_hz(5)).with_style(style);
            let bar = bar.with_position(position).with_elapsed(start.elapsed());
            bar.reset_eta();
            bar
        });
        let current =
            self.partial.values().next().map_or(String::new(), |step| format!("next at {}%, ", step * 100 / STEPS));
        bar.set_position(position);
        bar.set_message(match self.total {
            Some(1) => String::new(),
            Some(total) => format!("{} of {total} done, ", self.done),
            None => format!("{} done, {current}", self.done),
        });
    }

    /// Takes the bar off the terminal while something else is written.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.shown {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn clear(&mut self) {
        self.start = None;
        if let Some(bar) = self.shown.take() {
            bar.finish_and_clear();
        }
    }
}
