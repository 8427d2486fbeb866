//! Files of records, as people save them: bytes → text → entries → records.
//!
//! The fuzz target `parser` compiles this folder too, so it uses nothing else of the program.

mod decode;
mod record;
mod split;

use hyperzeta::internal::error_of;
use hyperzeta::{Error, ErrorKind};

pub use self::record::{FieldText, Record};
pub use self::split::{Entries, Entry};

fn syntax(cause: impl Into<String>) -> Error {
    error_of(ErrorKind::Syntax, cause, None)
}
