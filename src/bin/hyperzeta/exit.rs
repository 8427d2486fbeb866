//! The ways in which a run ends badly, and messages on standard error.

use std::fmt::Display;
use std::io::{self, Write};

/// Why a run did not answer every input.
#[derive(Debug)]
pub enum Failure {
    /// Some inputs had no answer, and each was reported.
    Unanswered,
    /// The run could not go on.
    Stopped(String),
    /// The call is wrong.
    Usage(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl Failure {
    /// A failure to write to standard output.
    pub fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Stopped(format!("cannot write the output: {error}")),
        }
    }

    /// Tells the user, and returns the exit status.
    pub fn report(&self) -> u8 {
        if let Self::Stopped(message) | Self::Usage(message) = self {
            notice(message);
        }
        match self {
            Self::ClosedPipe => 0,
            Self::Unanswered | Self::Stopped(_) => 1,
            Self::Usage(_) => 2,
        }
    }
}

impl From<hyperzeta::Error> for Failure {
    fn from(error: hyperzeta::Error) -> Self {
        Self::Stopped(error.to_string())
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn notice(message: impl Display) {
    let _ = io::stderr().write_all(format!("hyperzeta: {message}\n").as_bytes());
}
