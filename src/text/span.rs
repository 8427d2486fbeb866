//! A stretch of a text, and the ways to cut it at brackets, commas and words. Nothing here recurses.

use std::ops::Range;

use super::source::Source;

/// Some characters of a [`Source`], without blanks at either end.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    all: &'a [char],
    start: usize,
    end: usize,
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Span<'a> {
    pub(super) fn whole(source: &'a Source<'_>) -> Self {
        Self { all: source.chars(), start: 0, end: 0 }.at(0..source.chars().len())
    }

    /// Another stretch of the same text.
    fn at(self, Range { mut start, mut end }: Range<usize>) -> Self {
        start += self.all[start..end].iter().take_while(|&&c| c == ' ').count();
        end -= self.all[start..end].iter().rev().take_while(|&&c| c == ' ').count();
        Self { start, end, ..self }
    }

    pub(super) fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub(super) fn start(self) -> usize {
        self.start
    }

    pub(super) fn chars(self) -> &'a [char] {
        &self.all[self.range()]
    }

    pub(super) fn text(self) -> String {
        self.chars().iter().collect()
    }

    pub(super) fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Without any of these characters at its ends.
    pub(super) fn trim(self, padding: &str) -> Self {
        let is_padding = |c: &&char| **c == ' ' || padding.contains(**c);
        let start = self.start + self.chars().iter().take_while(is_padding).count();
        self.at(start..self.end - self.all[start..self.end].iter().rev().take_while(is_padding).count())
    }

    /// What follows these words, in any letter case. A blank in `words` stands for any number of them.
    pub(super) fn after(self, words: &str) -> Option<Self> {
        let mut at = self.start;
        for expected in words.chars() {
            let rest = &self.all[at..self.end];
            at += match expected {
                ' ' => rest.iter().take_while(|&&c| c == ' ').count(),
                _ => rest.first().filter(|c| c.eq_ignore_ascii_case(&expected)).map(|_| 1)?,
            };
        }
        Some(self.at(at..self.end))
    }

    /// What stands before and after the first place where these words stand between blanks.
    pub(super) fn around(self, words: &str) -> Option<(Self, Self)> {
        let mut starts =
            self.range().filter(|&at| self.all[at] != ' ' && (at == self.start || self.all[at - 1] == ' '));
        starts.find_map(|at| {
            let rest = Self { start: at, ..self }.after(words)?;
            let ends_a_word = !self.all[rest.start - 1..self.end].iter().take(2).all(|&c| is_name_character(c));
            ends_a_word.then(|| (self.at(self.start..at), rest))
        })
    }

    /// The name with which it starts, and the rest.
    pub(super) fn name(self) -> Option<(Self, Self)> {
        let end = self.start + self.chars().iter().take_while(|&&c| is_name_character(c)).count();
        self.chars().first()?.is_alphabetic().then(|| (self.at(self.start..end), self.at(end..self.end)))
    }

    /// Whether a name occurs in it as a whole word.
    pub(super) fn has_word(self, name: Self) -> bool {
        self.chars().split(|&c| !is_name_character(c)).any(|word| word == name.chars())
    }

    /// What stands before a stretch with which it ends.
    pub(super) fn before(self, end: Self) -> Self {
        self.at(self.start..end.start)
    }

    pub(super) fn is_name(self) -> bool {
        self.name().is_some_and(|(_, rest)| rest.is_empty())
    }

    /// Each place with the number of brackets around it. A bracket is not inside itself.
    fn depths(self) -> impl Iterator<Item = (usize, usize)> {
        self.range().scan(0usize, move |depth, at| {
            *depth = depth.saturating_sub(usize::from(")]}".contains(self.all[at])));
            let here = *depth;
            *depth += usize::from("([{".contains(self.all[at]));
            Some((at, here))
        })
    }

    /// What is inside the bracket with which it starts, and what follows that.
    pub(super) fn bracket(self, open: char, close: char) -> Option<(Self, Self)> {
        self.chars().first().filter(|&&c| c == open)?;
        let (end, _) = self.depths().skip(1).find(|&(at, depth)| depth == 0 && self.all[at] == close)?;
        // The bracket must not have been closed by one of another kind.
        let inner = self.at(self.start + 1..end);
        let is_balanced = open == '<' || self.depths().skip(1).take(end - self.start - 1).all(|(_, depth)| depth > 0);
        is_balanced.then(|| (inner, self.at(end + 1..self.end)))
    }

    /// What stands before the first such bracket that is inside no other, and the rest.
    pub(super) fn up_to(self, open: char) -> Option<(Self, Self)> {
        let (at, _) = self.depths().find(|&(at, depth)| depth == 0 && self.all[at] == open)?;
        Some((self.at(self.start..at), self.at(at..self.end)))
    }

    /// What is inside, if it is one bracket.
    pub(super) fn inside(self, open: char, close: char) -> Option<Self> {
        self.bracket(open, close).filter(|(_, rest)| rest.is_empty()).map(|(inner, _)| inner)
    }

    /// The name and the arguments, if it is a call.
    pub(super) fn call(self) -> Option<(String, Vec<Self>)> {
        let (name, rest) = self.name()?;
        Some((name.text(), rest.inside('(', ')')?.split(",")))
    }

    /// The parts between any of these separators outside brackets. An empty last part is left out.
    pub(super) fn split(self, separators: &str) -> Vec<Self> {
        let cuts = self.depths().filter(|&(at, depth)| depth == 0 && separators.contains(self.all[at]));
        let mut start = self.start;
        let mut parts: Vec<_> = cuts
            .map(|(at, _)| at)
            .chain([self.end])
            .map(|end| self.at(std::mem::replace(&mut start, end + 1)..end))
            .collect();
        parts.pop_if(|last| last.is_empty());
        parts
    }

    /// The name and the value, if it is an argument such as `name='a'`.
    pub(super) fn keyword(self) -> Option<(String, Self)> {
        let (name, rest) = self.name()?;
        Some((name.text(), rest.after(":=").or(rest.after("="))?)).filter(|(_, value)| value.after("=").is_none())
    }
}
