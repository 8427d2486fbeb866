//! The characters of an input, and errors that point into it.

use std::fmt::Display;
use std::ops::Range;

use crate::error::{Error, ErrorKind};
use crate::limits;

/// How many characters of the input an error quotes.
const QUOTED: usize = 24;

/// A text, with each typographic character replaced by the plain one that means the same.
pub(super) struct Source<'a> {
    text: &'a str,
    /// What the text is, for messages: "equation", "modulus".
    role: &'static str,
    chars: Vec<char>,
}

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a str, role: &'static str) -> Result<Self, Error> {
        if text.len() > limits::TEXT_BYTES {
            let limit = limits::TEXT_BYTES >> 20;
            return Err(Error::new(ErrorKind::Limit, format!("the {role} is longer than the limit of {limit} MiB")));
        }
        Ok(Self { text, role, chars: text.chars().map(plain).collect() })
    }

    pub(super) fn role(&self) -> &'static str {
        self.role
    }

    pub(super) fn chars(&self) -> &[char] {
        &self.chars
    }

    pub(super) fn slice(&self, range: Range<usize>) -> String {
        self.chars[range].iter().collect()
    }

    /// An error about the character with index `at`.
    pub(super) fn error(&self, kind: ErrorKind, at: usize, cause: impl Display) -> Error {
        let role = self.role;
        if at >= self.chars.len() {
            return Error::new(kind, format!("{cause} (at the end of the {role})"));
        }
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let quote: String = self.text.chars().skip(at).take(QUOTED).map(printable).collect();
        let more = if at + QUOTED < self.chars.len() { "..." } else { "" };
        Error::new(kind, format!("{cause} (column {} of the {role}, at `{quote}{more}`)", at + 1))
    }

    pub(super) fn syntax(&self, at: usize, cause: impl Display) -> Error {
        self.error(ErrorKind::Syntax, at, cause)
    }
}

/// The plain character for one that word processors and PDF readers produce.
fn plain(c: char) -> char {
    let shifted = |first: char, to: char| char::from_u32(c as u32 - first as u32 + to as u32).unwrap_or(c);
    match c {
        '−' | '–' | '‐' | '‑' | '‒' => '-',
        '·' | '⋅' | '∙' | '•' | '×' | '∗' => '*',
        '⁄' | '∕' | '÷' => '/',
        'ˆ' => '^',
        'ℎ' => 'h',
        '𝛼' => 'α',
        '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}' | '\u{feff}' => ' ',
        '！'..='～' => shifted('！', '!'),
        '𝐴'..='𝑍' => shifted('𝐴', 'A'),
        '𝑎'..='𝑧' => shifted('𝑎', 'a'),
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// The character that a superscript digit or sign raises.
pub(super) fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find_map(|(raised, plain)| (raised == c).then_some(plain))
}

/// The digit that a subscript digit lowers.
pub(super) fn subscript(c: char) -> Option<char> {
    ('₀'..='₉').zip('0'..='9').find_map(|(lowered, plain)| (lowered == c).then_some(plain))
}
