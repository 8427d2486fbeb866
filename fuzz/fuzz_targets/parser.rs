//! Any bytes, read as a file of records, cause no panic. What is understood prints as text that is read back the same.

#![no_main]

// The program's own reader. What it offers for the flags has no use here.
#[allow(dead_code, unused_imports)]
#[path = "../../src/bin/hyperzeta/records/mod.rs"]
mod records;

use std::sync::LazyLock;
use std::time::Duration;

use hyperzeta::{Field, Notation, RationalVariety, Variety};
use hyperzeta_fuzz::keep_if_quick;

use crate::records::{FieldText, Record, records};

/// The fields of the records that name none.
static FIELDS: LazyLock<[Field; 3]> = LazyLock::new(|| {
    [("2^8", None), ("3", Some("x^2 + 1")), ("7", None)].map(|(size, modulus)| Field::parse(size, modulus).unwrap())
});

fn check_equation(field: &Field, equation: &str, notation: &Notation) {
    let Ok(variety) = Variety::parse_with(field, equation, notation) else { return };
    let (field, printed) = (variety.field(), variety.to_string());
    let again = Variety::parse_with(field, &printed, &variety.notation());
    assert_eq!(again.as_ref(), Ok(&variety), "{equation:?} prints as {printed:?}");

    // An output record is valid input.
    let line = serde_json::json!({
        "p": field.characteristic(), "n": field.degree(), "modulus": field.modulus(), "equation": printed,
        "variables": variety.variables(), "normalized": variety.is_normalized(),
    });
    let again = Record::parse(&line.to_string()).content.and_then(|question| {
        Variety::parse_with(&question.field.build("")?, &question.equation, &question.notation(&Notation::new()))
    });
    assert_eq!(again, Ok(variety), "{equation:?} prints as {line}");
}

fn check_record(record: Record) {
    assert!(record.id.is_none_or(|id| !id.contains(['\r', '\n'])), "an id must fit on the line of its output");
    let Ok(question) = record.content else { return };
    let (equation, notation) = (&question.equation, &question.notation(&Notation::new()));
    if let Ok(field) = question.field.build(equation) {
        check_equation(&field, equation, notation);
    } else if question.field == FieldText::default() {
        FIELDS.iter().for_each(|field| check_equation(field, equation, notation));
        RationalVariety::parse(equation, notation).iter().for_each(|variety| drop(variety.reduce(3)));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> libfuzzer_sys::Corpus {
    keep_if_quick(Duration::from_millis(100), || {
        let mut line = 1;
        for entry in records(bytes).into_iter().flatten() {
            assert!((line..=bytes.len() as u64 + 1).contains(&entry.line), "the line numbers are out of order");
            line = entry.line;
            entry.text.iter().map(|text| Record::parse(text)).for_each(check_record);
        }
    })
});
