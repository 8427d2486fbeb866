//! Bytes to UTF-8.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// Turns UTF-16, with or without a byte-order mark, into UTF-8. Other text passes unchanged.
pub(super) fn utf8<'a>(input: impl Read + Send + 'a) -> io::Result<Box<dyn BufRead + Send + 'a>> {
    let mut input = BufReader::new(input);
    let mut start = Vec::new();
    // A whole line of plain text settles it, and a pipe may hold no more.
    let is_line = |start: &[u8]| matches!(start, [1..=127, b'\n'] | [1..=127, 1..=127, b'\n']);
    while start.len() < 4 && !is_line(&start) && input.by_ref().take(1).read_to_end(&mut start)? > 0 {}
    let unreadable =
        |what| Err(io::Error::new(io::ErrorKind::InvalidData, format!("it is {what}, not UTF-8 or UTF-16")));
    let encoding = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, ..] | [_, 0, 0, 0] => return unreadable("UTF-32 or binary data"),
        [0x1f, 0x8b, ..] => return unreadable("a compressed file"),
        [b'P', b'K', 3, 4] | [0xd0, 0xcf, 0x11, 0xe0] => {
            return unreadable("a compressed file or a workbook (save a sheet as CSV)");
        }
        [0xff, 0xfe, ..] | [_, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, ..] => Some(UTF_16BE),
        _ => None,
    };
    let whole = io::Cursor::new(start).chain(input);
    Ok(match encoding {
        Some(_) => Box::new(BufReader::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(whole))),
        None => Box::new(whole),
    })
}
