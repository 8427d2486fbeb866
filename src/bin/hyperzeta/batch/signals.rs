//! Ctrl-C, SIGTERM and SIGHUP, put off until the state is saved.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::exit::Failure;

/// The signals that the process ignores, with bit k − 1 for signal k. Only Linux tells this without unsafe code.
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    u128::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
}

/// One that the caller had us ignore stays ignored, as SIGHUP under `nohup` and SIGINT in a background job.
fn signals_to_catch() -> Vec<i32> {
    let (mut signals, ignored) = (vec![SIGINT, SIGTERM], ignored_signals());
    // Where we cannot tell, catching SIGHUP would end a run under `nohup`.
    #[cfg(unix)]
    signals.extend(ignored.map(|_| signal_hook::consts::SIGHUP));
    signals.retain(|signal| ignored.is_none_or(|ignored| ignored >> (signal - 1) & 1 == 0));
    signals
}

/// By default no signal is caught.
#[derive(Default)]
pub struct Signals {
    received: Arc<AtomicUsize>,
    /// Set while nothing runs that would notice a signal. Present only if reading an input can block.
    idle: Option<Arc<AtomicBool>>,
}

impl Signals {
    /// A second Ctrl-C ends the process at once. A second SIGTERM does not, since `timeout` sends two.
    pub fn catch(may_block: bool) -> Result<Self, Failure> {
        let (received, idle, again) = (Arc::default(), Arc::default(), Arc::default());
        let register = || {
            signals_to_catch().into_iter().try_for_each(|signal| {
                if signal == SIGINT {
                    flag::register_conditional_default(SIGINT, Arc::clone(&again))?;
                    flag::register(SIGINT, Arc::clone(&again))?;
                }
                flag::register_conditional_default(signal, Arc::clone(&idle))?;
                flag::register_usize(signal, Arc::clone(&received), signal as usize).map(drop)
            })
        };
        register().map_err(|error| Failure::Stopped(format!("cannot catch signals: {error}")))?;
        Ok(Self { received, idle: may_block.then_some(idle) })
    }

    pub fn received(&self) -> Option<i32> {
        Some(self.received.load(SeqCst) as i32).filter(|&signal| signal != 0)
    }

    pub fn set_idle(&self, idle: bool) {
        if let Some(flag) = &self.idle {
            flag.store(idle && self.received().is_none(), SeqCst);
        }
    }
}

/// Ends the process as the signal would have, so that the caller sees why.
pub fn die_of(signal: i32) -> ! {
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}
