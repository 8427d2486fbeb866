//! Any bytes, read as a file of records, cause no panic. What is understood prints as text that is read back the same.

#![no_main]

// The program's own reader. What it offers for the flags has no use here.
#[allow(dead_code, unused_imports)]
#[path = "../../src/bin/hyperzeta/records/mod.rs"]
mod records;

use std::sync::LazyLock;
use std::time::Duration;

use hyperzeta::{Field, Variety};
use hyperzeta_fuzz::keep_if_quick;

use crate::records::{Entries, FieldText, Record};

/// The fields of the records that name none.
static FIELDS: LazyLock<[Field; 3]> = LazyLock::new(|| {
    [("2^8", None), ("3", Some("x^2 + 1")), ("7", None)].map(|(size, modulus)| Field::parse(size, modulus).unwrap())
});

fn check_equation(field: &Field, equation: &str) {
    let Ok(variety) = Variety::parse(field, equation) else { return };
    let (field, printed) = (variety.field(), variety.to_string());
    assert_eq!(Variety::parse(field, &printed).as_ref(), Ok(&variety), "{equation:?} prints as {printed:?}");

    // An output record is valid input.
    let (p, n) = (field.characteristic(), field.degree());
    let line = serde_json::json!({ "p": p, "n": n, "modulus": field.modulus(), "equation": printed }).to_string();
    let again = Record::parse(&line).content.and_then(|(field, equation)| Variety::parse(&field.build()?, &equation));
    assert_eq!(again, Ok(variety), "{equation:?} prints as {line}");
}

fn check_record(record: Record) {
    assert!(record.id.is_none_or(|id| !id.contains(['\r', '\n'])), "an id must fit on the line of its output");
    let Ok((field, equation)) = record.content else { return };
    if field == FieldText::default() {
        FIELDS.iter().for_each(|field| check_equation(field, &equation));
    } else if let Ok(field) = field.build() {
        check_equation(&field, &equation);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> libfuzzer_sys::Corpus {
    keep_if_quick(Duration::from_millis(100), || {
        let mut line = 1;
        for entry in Entries::new(bytes).into_iter().flatten() {
            assert!((line..=bytes.len() as u64 + 1).contains(&entry.line), "the line numbers are out of order");
            line = entry.line;
            entry.text.iter().map(|text| Record::parse(text)).for_each(check_record);
        }
    })
});
