//! The error type of the driver.

use std::fmt;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Text that cannot be read, or that could mean two things.
    Syntax,
    /// A field that does not exist: a composite p, a reducible modulus, degrees that disagree.
    Field,
    /// A variety that is not smooth.
    Singular,
    /// A valid input of a kind that no method here handles.
    Unsupported,
    /// An input or a cost beyond a limit.
    Limit,
    /// A self-check failed, so there is no answer.
    Check,
    /// The caller's hook asked to stop.
    Cancelled,
    /// A checkpoint that cannot be read or written, or that belongs to another job.
    Checkpoint,
}

/// Why there is no answer. The message names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// Called now and then by a long loop, which ends if this gives an error.
pub(crate) type Poll<'a> = &'a dyn Fn() -> Result<(), Error>;

/// The [`Poll`] of work that is short, or that nobody watches.
pub(crate) const UNWATCHED: Poll = &|| Ok(());

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
