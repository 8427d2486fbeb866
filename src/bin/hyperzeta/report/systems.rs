//! Reports for programs: JSON, and one statement of gp, Sage or Magma that sets `result`.

use super::{Format, Value, unquoted};

fn joined(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}

/// One line that holds all the values.
pub fn statement(values: &[(&str, &Value)], format: Format) -> String {
    let pairs = |quote: &str, between: &str, separator: &str| {
        let pair = |(key, value): &(&str, &Value)| format!("{quote}{key}{quote}{between}{}", literal(value, format));
        joined(values.iter().map(pair), separator)
    };
    match format {
        Format::Gp => format!("result = Map(Mat([{}]));\n", pairs("\"", ", ", "; ")),
        Format::Sage => format!("result = {{{}}}\n", pairs("\"", ": ", ", ")),
        Format::Magma => {
            let keys = joined(values.iter().map(|(key, _)| key.to_string()), ", ");
            format!("result := rec<recformat<{keys}> | {}>;\n", pairs("", " := ", ", "))
        }
        Format::Json | Format::Text => format!("{{{}}}\n", pairs("\"", ":", ",")),
    }
}

fn literal(value: &Value, format: Format) -> String {
    let list = |members: Vec<String>| format!("[{}]", members.join(if format == Format::Json { "," } else { ", " }));
    match (value, format) {
        (Value::Verbatim(json), Format::Json) => json.clone(),
        (Value::Verbatim(json), _) => string(&unquoted(json), format),
        (Value::Text(text), _) | (Value::Exact(text), Format::Json) => string(text, format),
        (Value::Number(number) | Value::Exact(number), _) => number.clone(),
        (Value::Flag(flag), Format::Gp) => u8::from(*flag).to_string(),
        (Value::Flag(flag), Format::Sage) => if *flag { "True" } else { "False" }.into(),
        (Value::Flag(flag), _) => flag.to_string(),
        (Value::List(values), _) => list(values.iter().map(|value| literal(value, format)).collect()),
        (Value::Polynomial(coefficients), _) => {
            let coefficients = list(coefficients.iter().map(|c| literal(&Value::exact(c), format)).collect());
            match format {
                Format::Gp => format!("Polrev({coefficients}, 'T)"),
                Format::Sage => format!("ZZ['T']({coefficients})"),
                Format::Magma => format!("Polynomial({coefficients})"),
                Format::Json | Format::Text => coefficients,
            }
        }
    }
}

/// A string literal. JSON's escapes are also Python's; gp and Magma have none for most control characters.
fn string(text: &str, format: Format) -> String {
    let unwritable = |c: char| matches!(format, Format::Gp | Format::Magma) && c.is_control() && !"\n\t".contains(c);
    serde_json::Value::from(text.replace(unwritable, "\u{fffd}")).to_string()
}
