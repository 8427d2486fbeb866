//! Files of records, as people save them: bytes → text → entries → records.
//!
//! The fuzz target `parser` compiles this folder too, so it uses nothing else of the program.

mod cell;
mod decode;
mod record;
mod split;
mod table;

use std::io::{self, Read};

use hyperzeta::internal::error_of;
use hyperzeta::{Error, ErrorKind};

pub use self::record::{FieldText, Question, Record, basis};
pub use self::split::Entry;
use self::split::Lines;
use self::table::Layout;

/// The entries of a file, one at a time.
pub type Entries<'a> = Box<dyn Iterator<Item = Entry> + Send + 'a>;

/// Starts to read a file of records, which may be a table.
pub fn records<'a>(input: impl Read + Send + 'a) -> io::Result<Entries<'a>> {
    Ok(match table::detect(decode::utf8(input)?)? {
        Layout::Table(table) => table,
        Layout::Lines(input) => Box::new(Lines::new(input)),
    })
}

/// Starts to read a file of values.
pub fn values<'a>(input: impl Read + Send + 'a) -> io::Result<Entries<'a>> {
    Ok(Box::new(Lines::new(decode::utf8(input)?)))
}

fn syntax(cause: impl Into<String>) -> Error {
    error_of(ErrorKind::Syntax, cause, None)
}
