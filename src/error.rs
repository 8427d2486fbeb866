//! The error type of the driver, and the messages that errors and notices carry.

use std::fmt;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Text that cannot be read, or that could mean two things.
    Syntax,
    /// A field that does not exist: a composite p, a reducible modulus, degrees that disagree. Also an element of
    /// another field than the one in use.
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
    /// Values that do not fit together, such as terms with different numbers of exponents.
    Argument,
}

/// A setting with which the caller can act on a [`Message`]. The library and the program each have their name for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    /// No limit on the estimated time.
    NoCostLimit,
    /// A cap on the workspace.
    Memory,
    /// The field of the records that name none. Only the program has it.
    #[cfg(feature = "cli")]
    DefaultField,
    /// The list of the coordinates.
    Variables,
    /// Counting the smooth model of a singular curve.
    Normalize,
    /// The Conway polynomial as the modulus.
    Conway,
    /// This modulus, or one that only the caller knows.
    Modulus(Option<String>),
}

/// The words of an error or a notice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// It names no function and no flag.
    pub text: String,
    /// The setting for the remedy with which the text ends.
    pub setting: Option<Setting>,
}

/// The text, and the library's name for the setting.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        match &self.setting {
            None => Ok(()),
            Some(Setting::NoCostLimit) => f.write_str(" (Options::cost_limit(None))"),
            Some(Setting::Memory) => f.write_str(" (Options::memory)"),
            #[cfg(feature = "cli")]
            Some(Setting::DefaultField) => Ok(()),
            Some(Setting::Variables) => f.write_str(" (Notation::variables)"),
            Some(Setting::Normalize) => f.write_str(" (Notation::normalize)"),
            Some(Setting::Conway) => f.write_str(" (Field::conway)"),
            Some(Setting::Modulus(None)) => f.write_str(" (Field::parse)"),
            Some(Setting::Modulus(Some(modulus))) => write!(f, " (Field::parse with \"{modulus}\")"),
        }
    }
}

/// What was read from a text, and may have notices about it. A program gives them with its own names for the settings.
pub trait Noticed {
    /// The notices.
    fn messages(&self) -> &[Message];
}

/// The message of an error, for a program that has its own names for the settings.
#[cfg(feature = "cli")]
pub fn message_of(error: &Error) -> &Message {
    &error.message
}

/// An error in what a program reads by itself, such as a file of records.
#[cfg(feature = "cli")]
pub fn error_of(kind: ErrorKind, text: impl Into<String>, setting: Option<Setting>) -> Error {
    Error { kind, message: Message { text: text.into(), setting } }
}

/// Why there is no answer. The message names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Message,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: Message { text: message.into(), setting: None } }
    }

    /// Adds the setting for the remedy with which the message ends.
    pub(crate) fn with_setting(mut self, setting: Setting) -> Self {
        self.message.setting = Some(setting);
        self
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
        self.message.fmt(f)
    }
}

impl std::error::Error for Error {}
