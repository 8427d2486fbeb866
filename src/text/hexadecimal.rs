//! Hexadecimal numbers as the standards print them: in groups, with or without `0x`.

/// A number without the prefix is taken as hexadecimal only from this many digits on.
const UNPREFIXED_DIGITS: usize = 8;

/// The digits of the hexadecimal number that starts at `start`, and the index after it.
///
/// With `unprefixed`, a number may lack `0x` if it has no other reading.
pub(super) fn scan(chars: &[char], start: usize, unprefixed: bool) -> Option<(String, usize)> {
    if start > 0 && chars[start - 1].is_ascii_alphanumeric() {
        return None;
    }
    let prefixed = matches!(chars[start..], ['0', 'x' | 'X', ..]);
    if !prefixed && !unprefixed {
        return None;
    }
    let first = if prefixed { start + 2 } else { start };
    let mut end = group_end(chars, first);
    if end == start {
        return None;
    }
    let mut groups = usize::from(end > first);
    while let Some(next) = further_group(chars, end) {
        (end, groups) = (next, groups + 1);
    }
    let digits: String = chars[first..end].iter().filter(|c| c.is_ascii_hexdigit()).collect();
    let has_inner_letter = digits.bytes().rev().skip(1).any(|digit| digit.is_ascii_alphabetic());
    let unmistakable = digits.len() >= UNPREFIXED_DIGITS && (groups > 1 || has_inner_letter);
    (groups > 0 && (prefixed || unmistakable)).then_some((digits, end))
}

fn group_end(chars: &[char], start: usize) -> usize {
    start + chars[start..].iter().take_while(|c| c.is_ascii_hexdigit()).count()
}

/// The end of a group that continues a number at `at`. A single letter is a factor instead, as in `0x1f a`.
fn further_group(chars: &[char], at: usize) -> Option<usize> {
    let start = at + chars[at..].iter().take_while(|c| matches!(c, ' ' | '_')).count();
    let end = group_end(chars, start);
    (start > at && end >= start + 2).then_some(end)
}
