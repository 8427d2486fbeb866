//! Files as people save them.

use serde_json::json;

use crate::{CURVE, L_POLYNOMIAL, run};

const CALL: &str = "zeta --field 9 --input - --json";

fn record() -> String {
    json!({"id": "é", "p": 3, "n": 2, "equation": CURVE, "notes": [{"a": "}"}]}).to_string()
}

fn assert_two_answers(form: &str, bytes: impl AsRef<[u8]>) {
    let run = run(CALL, bytes);
    let answers: Vec<_> = run.records().iter().map(|record| record["l_polynomial"].clone()).collect();
    assert_eq!((run.status, answers), (Some(0), vec![json!(L_POLYNOMIAL); 2]), "{form}: {}", run.output);
}

#[test]
fn every_layout_gives_the_same_answers() {
    let record = record();
    let value: serde_json::Value = serde_json::from_str(&record).unwrap();
    for (form, text) in [
        ("no final newline", format!("{record}\n{record}")),
        ("CRLF", format!("{record}\r\n{CURVE}\r\n")),
        ("CR", format!("{CURVE}\r{CURVE}\r")),
        ("blank lines", format!("\n \t\n{record}\n\u{a0}\n\n  {CURVE}  \n\n\x1a")),
        ("byte-order marks", format!("\u{feff}{record}\n\u{feff}{record}\n")),
        ("comments", format!("# a\n// b\n\\\\ c\n% d\n/* e\n * f */\n{record} # g\n{CURVE}; // h\n")),
        ("comments after equations", format!("{CURVE} # a\n{CURVE} \\\\ b\n")),
        ("Markdown fence", format!("```json\n{record}\n{record}\n```\n")),
        ("array on one line", format!("[{record}, {record}]")),
        ("indented array", format!("{:#}\n", json!([value, value]))),
        ("indented objects", format!("{value:#}\n{value:#}\n")),
        ("trailing commas", format!("[\n{record},\n{record},\n]\n")),
        ("array of equations", json!([CURVE, CURVE]).to_string()),
        ("equations that start with a bracket", format!("{{y}}^2{0}\n[y]^2{0}\n", &CURVE[3..])),
    ] {
        assert_two_answers(form, text);
    }
}

#[test]
fn utf16_is_read_with_and_without_its_mark() {
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}{}\r\ny² = x⁵ + (1 − t)x² + (t + 1)x\r\n", record());
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
            assert_two_answers("UTF-16", &bytes);
            assert_eq!(run(CALL, bytes).records()[0]["id"], "é");
        }
    }
}

#[test]
fn a_bad_line_costs_only_that_line() {
    let long = format!("{{\"equation\": \"{}\"}}", "x+".repeat(3 << 20));
    let faults: [(&[u8], &str); 9] = [
        (b"{\"id\": 1, \"p\": 3,", "not valid JSON"),
        (b"{\"id\": 1, \"equation\": \"y^2 = ", "not valid JSON"),
        (b"{'p': 3}", "not valid JSON"),
        (b"{\"p\": 3, \"p\": 5, \"equation\": \"x^3+x\"}", "duplicate"),
        (b"{\"p\": 3}", "no \"equation\""),
        (b"{\"p\": 3, \"modulus\": [1, 0, 1], \"equation\": \"x^3+x\"}", "\"modulus\" must be"),
        (b"y\xb2 = x^3 + x", "not UTF-8"),
        (b"Table 1", "ambiguous"),
        (long.as_bytes(), "4 MiB"),
    ];
    for (bad, words) in faults {
        for good in [record().as_bytes(), CURVE.as_bytes()] {
            let run = run(CALL, [good, bad, good].join(&b'\n'));
            let [before, error, after] = &run.records()[..] else { panic!("{words}: {}", run.output) };
            assert!(error["error"].as_str().unwrap().contains(words), "{error}");
            assert_eq!((run.status, &error["line"]), (Some(1), &json!(2)));
            assert_eq!([&before["l_polynomial"], &after["l_polynomial"]], [&json!(L_POLYNOMIAL); 2]);
        }
    }
}

#[test]
fn a_file_that_is_cut_short_or_not_text_is_an_error() {
    let cut = run(CALL, format!("[{},", record()));
    assert_eq!((cut.status, &cut.records()[1]["error"]), (Some(1), &json!("the JSON array is not closed")));
    let compressed = run(CALL, [0x1f, 0x8b, 8, 0, 0]);
    assert!(compressed.status == Some(2) && compressed.messages.contains("compressed"));
    let empty = run(CALL, "");
    assert!(empty.status == Some(0) && empty.output.is_empty() && empty.messages.contains("no records"));
}
