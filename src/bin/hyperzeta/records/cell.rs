//! What a cell of a table says, without what a spreadsheet has added to it.

use hyperzeta::Error;

use super::syntax;

/// The marks between groups of three digits, in the usual locales.
const GROUP_MARKS: [char; 6] = [',', '.', ' ', '\u{a0}', '\u{202f}', '\''];

/// The value of a key, from a cell that is not empty.
pub(super) fn value(key: &str, cell: &str) -> Result<String, Error> {
    // Both of these keep a cell text.
    let formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let cell = formula.or(cell.strip_prefix('\'')).unwrap_or(cell);
    if !["p", "n", "field"].contains(&key) {
        return Ok(cell.into());
    }
    let refuse = |cause: &str| syntax(format!("the cell `{cell}` for {key} {cause}"));
    if !cell.contains(|c: char| c.is_ascii_digit()) {
        return Err(refuse("is not a number"));
    }
    if let Some((whole, fraction, exponent)) = decimal(cell) {
        return match fraction.split_at_checked(exponent) {
            None => Err(refuse("may have lost digits: save that column as text")),
            Some((moved, rest)) if rest.bytes().all(|digit| digit == b'0') => Ok(format!("{whole}{moved}")),
            Some(_) => Err(refuse("is not an integer")),
        };
    }
    Ok((key == "p").then(|| ungrouped(cell)).flatten().unwrap_or_else(|| cell.into()))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|digit| digit.is_ascii_digit())
}

/// The digits before and after the point, and the power of ten, of `3.0` or `1,009E+03`.
fn decimal(cell: &str) -> Option<(&str, &str, usize)> {
    let (mantissa, exponent) = cell.split_once(['E', 'e']).map_or((cell, None), |(left, right)| (left, Some(right)));
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    // Without an exponent, three digits could be thousands, and other digits than 0 a degree, as in `2,17`.
    let is_clear = exponent.is_some() || (fraction.len() != 3 && fraction.bytes().all(|digit| digit == b'0'));
    let exponent = exponent.map_or(Some(0), |text| text.parse().ok())?;
    (is_clear && is_digits(whole) && (fraction.is_empty() || is_digits(fraction)))
        .then_some((whole, fraction, exponent))
}

/// The digits of `1,009` or `1 000 003`. A last group of zeros could be decimals.
fn ungrouped(cell: &str) -> Option<String> {
    let groups: Vec<_> = cell.split(GROUP_MARKS).collect();
    let are_thousands = groups[0].len() <= 3 && groups[1..].iter().all(|group| group.len() == 3);
    (are_thousands && groups.iter().all(|group| is_digits(group)) && !cell.ends_with("000")).then(|| groups.concat())
}
