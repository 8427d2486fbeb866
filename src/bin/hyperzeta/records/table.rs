//! A table with a header, as a spreadsheet saves it, to JSON records.

use std::io::{self, BufRead, Cursor, Read};

use csv::{ByteRecord, Reader, ReaderBuilder};
use encoding_rs::WINDOWS_1252;
use hyperzeta::Error;
use hyperzeta::internal::TEXT_BYTES;
use serde_json::{Map, Value};

use super::split::too_long;
use super::{Entry, cell, syntax};

/// The lines that may stand above the header, such as a title.
const TITLE_LINES: usize = 20;
/// A longer line is no header.
const HEADER_BYTES: u64 = 1 << 14;
const SEPARATORS: &[u8] = b",;\t|";

/// Each key, and the headings that mean it. Where a table has several of them, the earliest in this list counts.
#[rustfmt::skip]
const HEADINGS: [(&str, &[&str]); 11] = [
    ("equation", &["equation", "equations", "eqn", "ainvs"]),
    ("f", &["f", "f(x)"]),
    ("h", &["h", "h(x)"]),
    ("id", &["id", "label", "name"]),
    ("p", &["p", "prime", "characteristic", "char"]),
    ("n", &["n", "extension degree", "field degree"]),
    ("field", &["field", "q", "field size", "base field", "finite field"]),
    ("modulus", &["modulus", "modulus polynomial", "field modulus", "defining polynomial", "field polynomial"]),
    ("variables", &["variables"]),
    ("basis", &["basis"]),
    ("normalize", &["normalize", "normalized"]),
];
/// These headings mean the equation only if no other does.
const VAGUE_HEADINGS: [&str; 2] = ["polynomial", "curve"];

type Input<'a> = Box<dyn BufRead + Send + 'a>;

/// What [`detect`] has found.
pub(super) enum Layout<'a> {
    Table(Box<Table<'a>>),
    /// The whole input again.
    Lines(Input<'a>),
}

/// The rows below the header.
pub(super) struct Table<'a> {
    reader: Reader<LineFeeds<'a>>,
    header: Vec<String>,
    /// Each key with its column.
    columns: Vec<(&'static str, usize)>,
    /// The lines down to the header.
    lines_above: u64,
    has_failed: bool,
}

/// Ends every line with one line feed, since the reader counts those.
struct LineFeeds<'a> {
    input: Input<'a>,
    after_return: bool,
}

impl Read for LineFeeds<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (length, mut kept) = (self.input.read(buffer)?, 0);
            for index in 0..length {
                let byte = buffer[index];
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(!(self.after_return && byte == b'\n'));
                self.after_return = byte == b'\r';
            }
            if kept > 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}

fn reader<R: Read>(input: R, separator: u8) -> Reader<R> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(input)
}

/// A cell that is not UTF-8 was most likely saved by Excel in Western Europe or America.
fn text(cell: &[u8]) -> String {
    let text = String::from_utf8(cell.into()).unwrap_or_else(|_| WINDOWS_1252.decode(cell).0.into());
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')).into()
}

fn heading(cell: &str) -> String {
    cell.trim_matches(['"', '\'', ':', '*']).to_lowercase().replace(['_', '-', '\u{a0}'], " ")
}

/// The column of each key that these headings have, if one is that of the equation.
fn columns(header: &[String]) -> Option<Vec<(&'static str, usize)>> {
    let place = |names: &[&str]| names.iter().find_map(|name| header.iter().position(|heading| heading == name));
    let mut columns: Vec<_> = HEADINGS.iter().filter_map(|(key, names)| Some((*key, place(names)?))).collect();
    if !matches!(columns.first(), Some(("equation" | "f", _))) {
        columns.insert(0, ("equation", place(&VAGUE_HEADINGS)?));
    }
    Some(columns)
}

/// The next line with its end, or as much of it as a header could be.
fn next_line(input: &mut Input<'_>) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    for byte in input.by_ref().take(HEADER_BYTES).bytes() {
        line.push(byte?);
        if matches!(line.last(), Some(b'\n' | b'\r')) {
            break;
        }
    }
    Ok(line)
}

/// Whether a line can only be a record. After one, nothing more is read, since a pipe may hold no more.
fn is_record(line: &str) -> bool {
    let words = line.split(|c: char| !c.is_alphabetic()).filter(|word| word.chars().count() > 2).count();
    let has_operator = line.contains(['^', '=', '*', '+', '(', '[']);
    // The name of a function is one word, and a title has more.
    let is_formula = line.contains('\\') || (line.contains('*') && line.contains('^'));
    is_formula
        || line.starts_with(['{', '['])
        || line.contains("defined by")
        || (has_operator && words <= 1 && !line.starts_with("sep="))
}

/// Looks for a header among the first lines.
pub(super) fn detect(mut input: Input<'_>) -> io::Result<Layout<'_>> {
    let (mut seen, mut lines, mut titles) = (Vec::new(), 0, 0);
    while titles <= TITLE_LINES && seen.len() < TEXT_BYTES {
        let line = next_line(&mut input)?;
        lines += u64::from(!(line == b"\n" && seen.last() == Some(&b'\r')));
        seen.extend_from_slice(&line);
        let plain = text(&line);
        let is_comment = ["#", "%", "//", "\\\\"].iter().any(|mark| plain.starts_with(mark));
        let split = |&separator: &u8| {
            let cells = reader(plain.as_bytes(), separator).into_byte_records().next()?.ok()?;
            let header: Vec<_> = cells.iter().map(|cell| heading(&text(cell))).collect();
            Some((columns(&header)?, header, separator))
        };
        // A single column has no separator, and then a tab is least likely to be part of a cell.
        let found = SEPARATORS
            .iter()
            .filter_map(split)
            .max_by_key(|(columns, header, separator)| (columns.len(), header.len(), *separator == b'\t'));
        if let Some((columns, header, separator)) = found.filter(|_| !is_comment) {
            if let Some((_, column)) =
                columns.iter().find(|(_, column)| header[column + 1..].contains(&header[*column]))
            {
                let cause = format!("the table has two columns with the heading {}", header[*column]);
                return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
            }
            let input = LineFeeds { input, after_return: line.ends_with(b"\r") };
            let table =
                Table { reader: reader(input, separator), header, columns, lines_above: lines, has_failed: false };
            return Ok(Layout::Table(Box::new(table)));
        } else if line.is_empty() || plain.starts_with("/*") || (!is_comment && is_record(&plain)) {
            break;
        }
        titles += usize::from(!plain.is_empty());
    }
    Ok(Layout::Lines(Box::new(Cursor::new(seen).chain(input))))
}

impl Table<'_> {
    /// The JSON record of a row that is not empty.
    fn record(&self, cells: &[String]) -> Result<String, Error> {
        if cells.iter().skip(self.header.len()).any(|cell| !cell.is_empty()) {
            return Err(syntax(
                "the row has more cells than the header: put quotes around a cell that has the separator in it",
            ));
        }
        let mut record = Map::new();
        for &(key, column) in &self.columns {
            if let Some(text) = cells.get(column).filter(|text| !text.is_empty()) {
                record.insert(key.into(), cell::value(key, text)?.into());
            }
        }
        let [f, h] = ["f", "h"].map(|key| record.remove(key).and_then(|value| value.as_str().map(String::from)));
        if let Some(f) = f.filter(|_| self.columns[0].0 == "f") {
            let is_list = f.starts_with('[');
            let h = h.or(is_list.then(|| "[]".into()));
            record.insert("equation".into(), h.map_or_else(|| f.clone(), |h| format!("[{f}, {h}]")).into());
        }
        Ok(Value::Object(record).to_string())
    }
}

impl Iterator for Table<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        let mut row = ByteRecord::new();
        while !self.has_failed {
            let read = self.reader.read_byte_record(&mut row);
            // The reader has passed the end of the row, and blank lines before it are not part of it.
            let inner_lines = row.as_slice().iter().filter(|&&byte| byte == b'\n').count() as u64;
            let start = row.position().map_or(1, |position| position.line());
            let line = self.lines_above + start.max(self.reader.position().line().saturating_sub(1 + inner_lines));
            let cells: Vec<_> = row.iter().map(text).collect();
            let is_header = || cells.iter().map(|cell| heading(cell)).eq(self.header.iter().cloned());
            let text = match read {
                Ok(false) => return None,
                Ok(true) if row.as_slice().len() > TEXT_BYTES => Err(too_long()),
                Ok(true) if cells.iter().all(String::is_empty) || is_header() => continue,
                Ok(true) => self.record(&cells),
                Err(error) => {
                    self.has_failed = true;
                    Err(syntax(format!("the rest cannot be read: {error}")))
                }
            };
            return Some(Entry { line, text });
        }
        None
    }
}
