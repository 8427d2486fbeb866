//! Hyperelliptic curves in many models, against answers from PARI and from direct counts.

use serde_json::{Value, json};

use super::run;

const VECTORS: &str = include_str!("../data/hyperelliptic.jsonl");

fn assert_stored_answers(flags: &str) {
    let stride = if std::env::var_os("HYPERZETA_THOROUGH").is_some() { 1 } else { 7 };
    let expected: Vec<Value> =
        VECTORS.lines().step_by(stride).map(|line| serde_json::from_str(line).unwrap()).collect();
    let question = |record: &Value| {
        let mut record = record.clone();
        record.as_object_mut().unwrap().retain(|key, _| ["p", "n", "modulus", "equation"].contains(&key.as_str()));
        format!("{record}\n")
    };
    let run = run(&format!("zeta --input - --json {flags}"), expected.iter().map(question).collect::<String>());
    assert_eq!((run.status, run.records().len()), (Some(0), expected.len()), "{}", run.messages);
    for (answer, expected) in run.records().iter().zip(&expected) {
        assert_eq!(answer["l_polynomial"], expected["l_polynomial"], "{}", expected["id"]);
        assert_eq!(answer["verified"] == json!(true), flags.contains("--verify"));
    }
}

#[test]
fn deformation_gives_the_stored_answers() {
    assert_stored_answers("--method deformation");
}

#[test]
fn shortcuts_give_the_stored_answers_and_pass_verification() {
    assert_stored_answers("--verify");
}
