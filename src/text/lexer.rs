//! Characters to tokens.

use std::ops::Range;

use num_bigint::BigUint;

use super::source::{Source, subscript, superscript};
use super::{hexadecimal, letters};
use crate::error::{Error, ErrorKind};
use crate::limits;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Integer(BigUint),
    Hexadecimal(BigUint),
    Name(String),
    /// One of `+ - * / ^ = ,` or a bracket.
    Symbol(char),
    /// LaTeX's `\frac`.
    Fraction,
    /// PARI's `Mod`.
    Residue,
}

/// Splits a stretch of a text into tokens, each with the index of its first character.
///
/// `known` lists names that must stay whole when letters run together. In a `binary` field, hexadecimal numbers
/// need no prefix.
pub(super) fn tokens(
    source: &Source,
    Range { start, end }: Range<usize>,
    known: &[&str],
    binary: bool,
) -> Result<Vec<(usize, Token)>, Error> {
    let is_padding = |c: &char| matches!(c, ' ' | ';' | '.' | ',' | '$');
    let end = source.chars()[start..end].iter().rposition(|c| !is_padding(c)).map_or(start, |last| start + last + 1);
    let mut lexer = Lexer { source, chars: &source.chars()[..end], known, binary, at: start, tokens: Vec::new() };
    while lexer.at < end {
        lexer.step()?;
    }
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    source: &'a Source<'a>,
    chars: &'a [char],
    known: &'a [&'a str],
    binary: bool,
    at: usize,
    tokens: Vec<(usize, Token)>,
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || ('α'..='ω').contains(&c)
}

impl Lexer<'_> {
    fn step(&mut self) -> Result<(), Error> {
        let c = self.chars[self.at];
        let in_exponent = matches!(self.tokens.last(), Some((_, Token::Symbol('^'))));
        if let Some((digits, end)) = hexadecimal::scan(self.chars, self.at, self.binary && !in_exponent) {
            let value = self.number(&digits, 16)?;
            self.emit(Token::Hexadecimal(value), end - self.at);
            return Ok(());
        }
        if let Some(length) = self.magma_generator() {
            self.emit(Token::Name(self.source.slice(self.at..self.at + length)), length);
            return Ok(());
        }
        match c {
            ' ' | '$' | '&' => self.at += 1,
            '*' if self.looks_at(self.at, "**") => self.emit(Token::Symbol('^'), 2),
            '=' if self.looks_at(self.at, "==") => self.emit(Token::Symbol('='), 2),
            '+' | '-' | '*' | '/' | '^' | '=' | ',' | '(' | ')' | '[' | ']' | '{' | '}' => {
                self.emit(Token::Symbol(c), 1)
            }
            '0'..='9' => self.decimal()?,
            '\\' => self.command()?,
            'M' if self.looks_at(self.at, "Mod(") => self.emit(Token::Residue, 3),
            _ if is_letter(c) => self.name(),
            _ if superscript(c).is_some() => self.raised()?,
            _ => return Err(self.source.syntax(self.at, unexpected(c))),
        }
        Ok(())
    }

    fn emit(&mut self, token: Token, length: usize) {
        self.tokens.push((self.at, token));
        self.at += length;
    }

    fn looks_at(&self, at: usize, text: &str) -> bool {
        text.chars().enumerate().all(|(i, c)| self.chars.get(at + i) == Some(&c))
    }

    /// The characters from `at` on, translated by `read`, for as long as it accepts them.
    fn run(&self, at: usize, read: impl Fn(char) -> Option<char>) -> String {
        self.chars.iter().skip(at).map_while(|&c| read(c)).collect()
    }

    fn digits(&self, at: usize) -> String {
        self.run(at, |c| c.is_ascii_digit().then_some(c))
    }

    fn number(&self, digits: &str, radix: u32) -> Result<BigUint, Error> {
        if digits.len() > limits::DIGITS {
            let cause = format!("a number has more digits than the limit of {}", limits::DIGITS);
            return Err(self.source.error(ErrorKind::Limit, self.at, cause));
        }
        BigUint::parse_bytes(digits.as_bytes(), radix).ok_or_else(|| self.source.syntax(self.at, "expected a number"))
    }

    fn decimal(&mut self) -> Result<(), Error> {
        let digits = self.digits(self.at);
        let value = self.number(&digits, 10)?;
        if self.binary && value.bits() > 1 && (digits.starts_with('0') || self.is_long_coefficient(&digits)) {
            let cause = "this number could be decimal or hexadecimal: put 0x before it, or reduce it modulo 2";
            return Err(self.source.syntax(self.at, cause));
        }
        self.emit(Token::Integer(value), digits.len());
        Ok(())
    }

    /// Whether a number runs into a hexadecimal letter other than a known name, as `1F` does.
    fn is_long_coefficient(&self, digits: &str) -> bool {
        let next = self.at + digits.len();
        self.chars.get(next).is_some_and(|c| ('A'..='F').contains(c)) && self.whole_name(next).is_none()
    }

    fn raised(&mut self) -> Result<(), Error> {
        let text = self.run(self.at, superscript);
        let digits = text.strip_prefix('-').unwrap_or(&text);
        let value = self.number(digits, 10)?;
        self.emit(Token::Symbol('^'), 0);
        if digits.len() < text.len() {
            self.emit(Token::Symbol('-'), 1);
        }
        self.emit(Token::Integer(value), digits.len());
        Ok(())
    }

    fn command(&mut self) -> Result<(), Error> {
        let word = self.run(self.at + 1, |c| c.is_ascii_alphabetic().then_some(c));
        let length = 1 + word.len();
        match word.as_str() {
            "" if self.chars.get(self.at + 1).is_some_and(|c| " ,;:!()[]\\".contains(*c)) => self.at += 2,
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "quad" => self.at += length,
            "cdot" | "times" => self.emit(Token::Symbol('*'), length),
            "frac" | "tfrac" | "dfrac" => self.emit(Token::Fraction, length),
            _ if letters::GREEK.iter().any(|(name, _)| *name == word) => self.emit(Token::Name(word), length),
            _ => return Err(self.source.syntax(self.at, "this LaTeX command is not understood")),
        }
        Ok(())
    }

    /// The length of Magma's name for a generator or a variable, such as `$.1` or `F.1`, if that stands here.
    fn magma_generator(&self) -> Option<usize> {
        let first = self.chars[self.at];
        let is_field = first == '$' || (first.is_ascii_alphabetic() && !letters::is_coordinate_letter(first));
        (is_field && self.looks_at(self.at + 1, ".") && self.digits(self.at + 2).len() == 1).then_some(3)
    }

    /// The length of the longest known or Greek name that starts at `at`.
    fn whole_name(&self, at: usize) -> Option<usize> {
        let candidates = self.known.iter().copied().chain(letters::GREEK.iter().map(|(name, _)| *name));
        let letters = candidates.map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_'));
        letters.filter(|name| !name.is_empty() && self.looks_at(at, name)).map(|name| name.chars().count()).max()
    }

    /// Reads one name from a run of letters, so that `txy` is t, x and y.
    fn name(&mut self) {
        let stands_alone = |c: char| !c.is_ascii() || letters::is_coordinate_letter(c);
        let continues =
            |&at: &usize| is_letter(self.chars[at]) && !stands_alone(self.chars[at]) && !self.known_starts_at(at);
        let length = match self.whole_name(self.at) {
            Some(length) => length,
            None if stands_alone(self.chars[self.at]) => 1,
            None => 1 + (self.at + 1..self.chars.len()).take_while(continues).count(),
        };
        let greek = letters::GREEK.iter().find(|(_, letter)| *letter == self.chars[self.at]);
        let letters = greek.map_or_else(|| self.source.slice(self.at..self.at + length), |(name, _)| name.to_string());
        let (index, index_length) = self.index(self.at + length);
        self.emit(Token::Name(letters + &index), length + index_length);
    }

    fn known_starts_at(&self, at: usize) -> bool {
        self.known.iter().any(|name| !name.is_empty() && self.looks_at(at, name))
    }

    /// The index that follows a name and its length in the text: `1` stays so; `_1`, `_{1}` and `₁` become `_1`.
    fn index(&self, at: usize) -> (String, usize) {
        let (attached, lowered) = (self.digits(at), self.run(at, subscript));
        let (bare, braced) = (self.digits(at + 1), self.digits(at + 2));
        if !lowered.is_empty() {
            (format!("_{lowered}"), lowered.len())
        } else if self.looks_at(at, "_") && !bare.is_empty() {
            (format!("_{bare}"), 1 + bare.len())
        } else if self.looks_at(at, "_{") && !braced.is_empty() && self.looks_at(at + 2 + braced.len(), "}") {
            (format!("_{braced}"), 3 + braced.len())
        } else {
            let length = attached.len();
            (attached, length)
        }
    }
}

fn unexpected(c: char) -> String {
    match c {
        '.' => "a decimal point has no meaning in a finite field: write a fraction, or * for a product".into(),
        '#' => "this is a spreadsheet's mark of an error: format the cell as text, and enter it again".into(),
        ':' => "a colon only follows a label, or separates the bytes of a hexadecimal number".into(),
        ';' => "there is more text after the semicolon: give one equation at a time".into(),
        '\u{fffd}' => "the text is not valid Unicode: save the file as UTF-8".into(),
        _ => format!("the character {c:?} has no meaning here"),
    }
}
