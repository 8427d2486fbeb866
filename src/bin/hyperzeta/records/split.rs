//! Text to entries: lines, JSON objects, and the members of JSON arrays.

use std::io::{self, BufRead};

use hyperzeta::internal::{TEXT_BYTES, error_of};
use hyperzeta::{Error, ErrorKind};

use super::syntax;

/// The text of one record or value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Where it starts, counted from 1.
    pub line: u64,
    /// A JSON object, or a plain text without its quotes and its comment.
    pub text: Result<String, Error>,
}

/// The entries of a file. It reads no further than it must, and holds one entry at a time.
pub(super) struct Lines<'a> {
    input: Box<dyn BufRead + Send + 'a>,
    line: u64,
    /// The blanks before the first character of the current line.
    indent: usize,
    in_indent: bool,
    after_return: bool,
    in_array: bool,
    /// The current entry, cut off one byte past the limit.
    text: Vec<u8>,
    failure: Option<io::Error>,
}

pub(super) fn too_long() -> Error {
    error_of(ErrorKind::Limit, format!("the record is longer than the limit of {} MiB", TEXT_BYTES >> 20), None)
}

fn is_newline(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Blanks, and the end-of-file mark of DOS.
fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x1a
}

impl<'a> Lines<'a> {
    pub(super) fn new(input: Box<dyn BufRead + Send + 'a>) -> Self {
        Self {
            input,
            line: 1,
            indent: 0,
            in_indent: true,
            after_return: false,
            in_array: false,
            text: Vec::new(),
            failure: None,
        }
    }

    /// The next byte. A read error is kept for later and looks like the end.
    fn peek(&mut self) -> Option<u8> {
        while self.failure.is_none() {
            match self.input.fill_buf() {
                Ok(bytes) => return bytes.first().copied(),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.failure = Some(error),
            }
        }
        None
    }

    /// Moves the next byte to the entry, if it is wanted.
    fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.peek().filter(|&byte| wanted(byte))?;
        self.input.consume(1);
        if self.text.len() <= TEXT_BYTES {
            self.text.push(byte);
        }
        if is_newline(byte) {
            self.line += u64::from(byte == b'\r' || !self.after_return);
            (self.indent, self.in_indent) = (0, true);
        } else {
            self.in_indent &= is_space(byte);
            self.indent += usize::from(self.in_indent);
        }
        self.after_return = byte == b'\r';
        Some(byte)
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) {
        while self.take_if(&wanted).is_some() {}
    }

    fn take_all(&mut self, bytes: &[u8]) -> bool {
        bytes.iter().all(|&expected| self.take_if(|byte| byte == expected).is_some())
    }

    /// Whether the bracket just taken starts JSON, and not an equation.
    fn opens_json(&mut self, followers: &[u8]) -> bool {
        self.take_while(|byte| matches!(byte, b' ' | b'\t'));
        self.peek().is_none_or(|byte| is_newline(byte) || followers.contains(&byte))
    }

    /// Takes the rest of a JSON string. Returns whether it ends on this line.
    fn string(&mut self) -> bool {
        loop {
            match self.take_if(|byte| !is_newline(byte)) {
                Some(b'\\') => drop(self.take_if(|byte| !is_newline(byte))),
                Some(b'"') => return true,
                Some(_) => {}
                None => return false,
            }
        }
    }

    /// Takes the rest of a JSON object. One that is cut short ends before the line that starts the next entry.
    fn object(&mut self) {
        let (indent, mut depth) = (self.indent, 1usize);
        while depth > 0 {
            match self.take_if(|_| true) {
                Some(b'{') => depth += 1,
                Some(b'}') => depth -= 1,
                Some(b'"') if !self.string() => return,
                Some(byte) if is_newline(byte) => {
                    self.take_while(is_space);
                    if self.indent <= indent && !matches!(self.peek(), Some(b'"' | b'}' | b',')) {
                        return;
                    }
                }
                Some(_) => {}
                None => return,
            }
        }
    }

    /// Takes the rest of a comment that opened with `/*`. Returns whether it is closed.
    fn block_comment(&mut self) -> bool {
        loop {
            self.take_while(|byte| byte != b'*');
            if self.take_if(|_| true).is_none() {
                return false;
            }
            if self.take_all(b"/") {
                return true;
            }
        }
    }

    fn taken(&mut self) -> Result<String, Error> {
        if self.text.len() > TEXT_BYTES {
            return Err(too_long());
        }
        String::from_utf8(std::mem::take(&mut self.text)).map_err(|_| syntax("the text is not UTF-8: save it as that"))
    }

    /// The entry that starts with the byte just taken, or `None` if that starts a comment or is punctuation.
    fn entry(&mut self, first: u8) -> Option<Result<String, Error>> {
        match first {
            b',' => return None,
            0xef if self.take_all(&[0xbb, 0xbf]) => return None,
            b'[' if !self.in_array && self.opens_json(b"{\"]") => self.in_array = true,
            b']' if self.in_array => self.in_array = false,
            b'{' if self.opens_json(b"\"'}") => {
                self.object();
                return Some(self.taken());
            }
            b'"' => {
                self.string();
                let unquote = |text: String| serde_json::from_str(&text).map_err(|_| syntax("a string is not JSON"));
                return Some(self.taken().and_then(unquote));
            }
            b'/' if self.take_all(b"*") => {
                return (!self.block_comment()).then(|| Err(syntax("a comment is not closed")));
            }
            b'#' | b'%' => self.take_while(|byte| !is_newline(byte)),
            b'/' | b'\\' | b'`' if self.take_all(&[first]) => self.take_while(|byte| !is_newline(byte)),
            _ => {
                let in_array = self.in_array;
                self.take_while(|byte| !(is_newline(byte) || in_array && matches!(byte, b',' | b']')));
                // Sage and Magma may print the equation of a curve on the next line.
                if [&b"defined by"[..], b"defined by:"].iter().any(|end| self.text.trim_ascii_end().ends_with(end)) {
                    self.take_while(is_space);
                    self.take_while(|byte| !is_newline(byte));
                }
                return self.plain_text();
            }
        }
        None
    }

    /// The line that was taken, without its comment. `None` if that leaves nothing.
    fn plain_text(&mut self) -> Option<Result<String, Error>> {
        let marks: [&[u8]; 3] = [b"#", b" // ", b" \\\\"];
        let comment = (0..self.text.len()).find(|&at| marks.iter().any(|mark| self.text[at..].starts_with(mark)));
        self.text.truncate(comment.unwrap_or(usize::MAX));
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{1a}' | '\u{200b}' | '\u{feff}');
        let text = self.taken().map(|text| text.trim_matches(is_blank).to_owned());
        (!text.as_ref().is_ok_and(String::is_empty)).then_some(text)
    }
}

impl Iterator for Lines<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        loop {
            self.take_while(is_space);
            self.text.clear();
            let line = self.line;
            let text = match self.take_if(|_| true) {
                Some(first) => self.entry(first),
                None if std::mem::take(&mut self.in_array) => Some(Err(syntax("the JSON array is not closed"))),
                None if self.failure.is_none() => return None,
                None => None,
            };
            // An entry that a read error cut short must not pass for a whole one.
            if let Some(error) = self.failure.take() {
                (self.input, self.in_array) = (Box::new(io::empty()), false);
                return Some(Entry { line, text: Err(syntax(format!("the rest cannot be read: {error}"))) });
            }
            if let Some(text) = text {
                return Some(Entry { line, text });
            }
        }
    }
}
