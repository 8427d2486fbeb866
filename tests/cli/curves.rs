//! Curves in many models, against answers from PARI, from Sage and from direct counts.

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

#[test]
fn cyclic_covers_large_primes_and_double_planes_give_the_stored_answers() {
    let vectors = include_str!("../data/covers.jsonl");
    let answers = run("zeta --input - --json --counts 4", vectors).records();
    assert_eq!(answers.len(), vectors.lines().count());
    for (answer, line) in answers.iter().zip(vectors.lines()) {
        let expected: Value = serde_json::from_str(line).unwrap();
        let key = if expected.get("l_polynomial").is_some() { "l_polynomial" } else { "point_counts" };
        assert_eq!(answer[key], expected[key], "{answer}");
    }
}

/// The family gets its fibres one by one there, and the search checks what it finds by the group law.
#[test]
fn families_and_searches_reach_past_the_deformation() {
    let fibre =
        run("family --json --field 1048583 'y^2 = x^7 + s*x + 1' --values - --verify", "2\n").records().remove(0);
    assert_eq!(fibre["checks"][0], "group law", "{fibre}");
    let found = run("search --json --field 1048583 --genus 2 --max-cofactor 4", "").records().remove(0);
    assert_eq!(found["verified"], true, "{found}");
}
