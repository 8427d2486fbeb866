//! Hexadecimal numbers as the standards print them: in groups, with or without `0x`, or as OpenSSL's bytes.

/// A number without the prefix is taken as hexadecimal only from this many digits on.
const UNPREFIXED_DIGITS: usize = 8;

/// The digits of the hexadecimal number that starts at `start`, and the index after it.
///
/// With `unprefixed`, a number may lack `0x` if it has no other reading.
pub(super) fn scan(chars: &[char], start: usize, unprefixed: bool) -> Option<(String, usize)> {
    if start > 0 && chars[start - 1].is_ascii_alphanumeric() {
        return None;
    }
    if let Some(end) = bytes_end(chars, start) {
        return Some((chars[start..end].iter().filter(|c| c.is_ascii_hexdigit()).collect(), end));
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

/// The end of two or more bytes with colons between them. A line may break after a colon.
fn bytes_end(chars: &[char], start: usize) -> Option<usize> {
    let byte_end = |at: usize| Some(at + 2).filter(|&end| group_end(chars, at) == end);
    let next_byte_end = |&end: &usize| {
        chars.get(end).filter(|&&c| c == ':')?;
        byte_end(end + 1 + chars[end + 1..].iter().take_while(|&&c| c == ' ').count())
    };
    // A longer run of digits is no byte, and must not be measured again from each of its places.
    chars.get(start + 2).filter(|&&c| c == ':')?;
    std::iter::successors(byte_end(start), next_byte_end).skip(1).last()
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
