//! Reports for people.

use hyperzeta::BigInt;
use num_traits::{One, Signed, Zero};

use super::{Value, is_control, unquoted};

/// One line for each value, with the values in a column.
pub fn table(rows: &[(&str, &Value)]) -> String {
    let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0) + 2;
    rows.iter().map(|(label, value)| format!("{label:width$}{}\n", plain(value))).collect()
}

/// The text with its control characters escaped, so that it cannot steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if is_control(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

fn plain(value: &Value) -> String {
    match value {
        Value::Text(text) | Value::Number(text) | Value::Exact(text) => printable(text),
        Value::Verbatim(json) => printable(&unquoted(json)),
        Value::Flag(flag) => if *flag { "yes" } else { "no" }.into(),
        Value::Polynomial(coefficients) => polynomial(coefficients, "T"),
        Value::List(values) => values.iter().map(plain).collect::<Vec<_>>().join(", "),
    }
}

/// A nonzero polynomial, from the constant term up.
pub fn polynomial(coefficients: &[BigInt], variable: &str) -> String {
    let mut text = String::new();
    for (exponent, c) in coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        text += [[" + ", " - "], ["", "-"]][usize::from(text.is_empty())][usize::from(c.is_negative())];
        let power = if exponent == 1 { variable.into() } else { format!("{variable}^{exponent}") };
        text += &match c.magnitude() {
            size if exponent == 0 => size.to_string(),
            size if size.is_one() => power,
            size => format!("{size}*{power}"),
        };
    }
    text
}
