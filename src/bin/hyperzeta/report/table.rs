//! Reports as the rows of a CSV table that a spreadsheet shows as they are.
//!
//! A spreadsheet computes a cell that starts like a formula, turns one that looks like a number or a date into that, and
//! keeps only 15 digits. An apostrophe before such a cell keeps it text. Reading a table removes it again.

use super::{Value, is_control, unquoted};

/// The digits that a double keeps for certain.
const SAFE_DIGITS: usize = 15;
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The columns of a variety, and of the other parts of a report.
pub const VARIETY: &[&str] =
    &["p", "n", "modulus", "equation", "variables", "kind", "normalized", "dimension", "genus"];
#[rustfmt::skip]
pub const ZETA: &[&str] = &[
    "l_polynomial", "zeta_numerator", "zeta_denominator", "jacobian_order", "twist_order", "p_rank", "newton_slopes",
    "ordinary", "supersingular", "lmfdb_label", "picard_bound", "point_counts", "verified", "checks",
];
pub const LAST: &[&str] = &["notices", "error", "line"];

/// One line. A column for which there is no value stays empty.
pub fn row(columns: &[&str], values: &[(&str, &Value)]) -> String {
    debug_assert!(values.iter().all(|(key, _)| columns.contains(key)), "a value has no column");
    let value =
        |column: &&str| values.iter().find(|(key, _)| key == column).map_or(String::new(), |(_, value)| cell(value));
    line(columns.iter().map(value))
}

fn line(cells: impl IntoIterator<Item = String>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let bytes = writer.write_record(cells).ok().and_then(|()| writer.into_inner().ok()).unwrap_or_default();
    String::from_utf8_lossy(&bytes).into()
}

fn cell(value: &Value) -> String {
    let text = plain(value);
    let is_short_number =
        |text: &str| text.parse::<i64>().is_ok_and(|value| value.to_string() == text) && text.len() <= SAFE_DIGITS;
    let is_safe = match value {
        Value::Number(_) | Value::Flag(_) => true,
        Value::Exact(number) | Value::Verbatim(number) if is_short_number(number) => true,
        _ => !would_be_converted(&text),
    };
    if is_safe { text } else { format!("'{text}") }
}

/// A list is in brackets, so it is text in any case.
fn plain(value: &Value) -> String {
    let list = |members: Vec<String>| format!("[{}]", members.join(", "));
    let on_one_line = |text: &str| text.replace(is_control, " ");
    match value {
        Value::Text(text) | Value::Number(text) | Value::Exact(text) => on_one_line(text),
        Value::Verbatim(json) => on_one_line(&unquoted(json)),
        Value::Flag(flag) => flag.to_string(),
        Value::Polynomial(coefficients) => list(coefficients.iter().map(ToString::to_string).collect()),
        Value::List(values) => list(values.iter().map(plain).collect()),
    }
}

/// Whether a spreadsheet could take this text for a formula, a number, a date, a time or a truth value.
fn would_be_converted(text: &str) -> bool {
    let text = text.trim().to_lowercase();
    let is_part_of_a_value =
        |word: &str| ["", "e", "t", "am", "pm"].contains(&word) || MONTHS.iter().any(|month| word.starts_with(month));
    let has_no_power = !text.contains(['^', '*', '[']) && !text.starts_with('t');
    let looks_numeric = has_no_power
        && text.contains(|c: char| c.is_ascii_digit())
        && text.split(|c: char| !c.is_alphabetic()).all(is_part_of_a_value);
    looks_numeric
        || text.starts_with(['=', '+', '-', '@', '\'', '#', '＝', '＋', '－', '＠'])
        || ["true", "false"].contains(&text.as_str())
}
