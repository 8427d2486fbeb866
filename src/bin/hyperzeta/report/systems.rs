//! Reports for programs: JSON, and one statement of gp, Sage or Magma that sets `result`.

use super::{Format, LINE_SEPARATORS, Value, is_control, unquoted};

/// The words that Magma reserves, and so does not take as the name of a field.
const MAGMA_WORDS: &str = "adj and assert assert2 assert3 assigned break by case cat catch clear cmpeq cmpne continue \
    declare default delete diff div do elif else end eq error eval exists exit false for forall forward fprintf freeze \
    function ge gt if iload import in intrinsic is join le load local lt meet mod ne not notadj notin notsubset or \
    print printf procedure quit random read readi repeat require requirege requirerange restore return save sdiff \
    select subset then time to true try until vprint vprintf vtime when where while xor";

fn joined(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}

/// One line that holds all the values.
pub fn statement(values: &[(&str, &Value)], format: Format) -> String {
    let pairs = |quote: &str, between: &str, separator: &str| {
        let pair = |(key, value): &(&str, &Value)| {
            format!("{quote}{}{quote}{between}{}", name(key, format), literal(value, format))
        };
        joined(values.iter().map(pair), separator)
    };
    match format {
        Format::Gp => format!("result = Map(Mat([{}]));\n", pairs("\"", ", ", "; ")),
        Format::Sage => format!("result = {{{}}}\n", pairs("\"", ": ", ", ")),
        Format::Magma => {
            let keys = joined(values.iter().map(|(key, _)| name(key, format)), ", ");
            format!("result := rec<recformat<{keys}> | {}>;\n", pairs("", " := ", ", "))
        }
        _ => format!("{{{}}}\n", pairs("\"", ":", ",")),
    }
}

/// A key, with an underscore after it if the system reserves it.
fn name(key: &str, format: Format) -> String {
    let is_reserved = format == Format::Magma && MAGMA_WORDS.split(' ').any(|word| word == key);
    if is_reserved { format!("{key}_") } else { key.into() }
}

fn literal(value: &Value, format: Format) -> String {
    let list = |members: Vec<String>| format!("[{}]", members.join(if format == Format::Json { "," } else { ", " }));
    match (value, format) {
        (Value::Verbatim(json), Format::Json) => escaped(json),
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
                _ => coefficients,
            }
        }
    }
}

/// A string literal on one line. JSON's escapes are also Python's; gp and Magma have none for most control characters.
fn string(text: &str, format: Format) -> String {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    match format {
        // In gp these two can be spelled by their bytes.
        Format::Gp if text.contains(LINE_SEPARATORS) => {
            let piece = |piece: &str| match piece.char_indices().next_back() {
                Some((at, last)) if LINE_SEPARATORS.contains(&last) => {
                    format!("{}, Strchr({:?})", string(&piece[..at], format), &piece.as_bytes()[at..])
                }
                _ => string(piece, format),
            };
            format!("Str({})", joined(text.split_inclusive(LINE_SEPARATORS).map(piece), ", "))
        }
        Format::Gp | Format::Magma => quoted(&text.replace(|c| is_control(c) && !"\n\t".contains(c), "\u{fffd}")),
        _ => escaped(&quoted(text)),
    }
}

/// The same JSON, with an escape for each control character that JSON lets stand in a string.
fn escaped(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        // Those below the space stand only between values.
        if c > ' ' && is_control(c) {
            escaped += &format!("\\u{:04x}", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
