//! Files of records, as people save them: bytes → text → entries → records.

mod decode;
mod record;
mod split;

pub use record::{FieldText, Record};
pub use split::{Entries, Entry};
