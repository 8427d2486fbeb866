//! The ways in which a run ends badly, and messages on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use hyperzeta::internal::{Message, Setting, message_of};
use hyperzeta::{Error, ErrorKind};

/// How each line on standard error starts.
pub const PREFIX: &str = "hyperzeta: ";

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

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Stopped(cause(error))
    }
}

/// Why one input has no answer, in the program's words.
pub struct Refusal {
    pub kind: ErrorKind,
    pub cause: String,
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self { kind: error.kind(), cause: cause(error) }
    }
}

impl Refusal {
    /// The same refusal, of one input among many that have no lines, such as `p = 7` or `round 3`.
    pub fn at(self, place: impl Display) -> Self {
        Self { cause: format!("{place}: {}", self.cause), ..self }
    }
}

/// Does the work on one input, so that even a fault in the program costs only that input.
pub fn guarded<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    let fault = || Refusal { kind: ErrorKind::Check, cause: "internal error: please report this input".into() };
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(fault()))
}

/// A message of the library, with the flag for its remedy. A record with a field of its own ignores `--modulus`.
pub fn with_flag(Message { text, setting }: &Message) -> String {
    let flag = match setting {
        None => return text.clone(),
        Some(Setting::NoCostLimit) => "--cost-limit none",
        Some(Setting::Memory) => "--memory",
        Some(Setting::DefaultField) => "--field",
        Some(Setting::Variables) => "--variables, or a record's \"variables\"",
        Some(Setting::Normalize) => "--normalize",
        Some(Setting::Conway) => "--modulus conway, or a record's \"modulus\"",
        Some(Setting::Modulus(None)) => "--modulus, or a record's \"modulus\"",
        Some(Setting::Modulus(Some(modulus))) => &format!("--modulus '{modulus}', or a record's \"modulus\""),
    };
    format!("{text} ({flag})")
}

/// An error in the program's words. Its own `Display` would name the functions of the library.
fn cause(error: Error) -> String {
    with_flag(message_of(&error))
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn notice(message: impl Display) {
    let _ = io::stderr().write_all(format!("{PREFIX}{message}\n").as_bytes());
}
