//! Output for people and for other systems. `.ci/gp` has gp itself read it back.

use serde_json::json;

use crate::{CURVE, run};

#[test]
fn the_default_output_is_readable() {
    let run = run(&format!("zeta --field 9 '{CURVE}' --counts 1"), "");
    let rows: Vec<String> =
        run.output.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for row in [
        "field GF(3^2)",
        "modulus t^2+2*t+2",
        "L-polynomial 1 + T + 4*T^2 + 9*T^3 + 81*T^4",
        "zeta function L(T) / ((1 - T)*(1 - 9*T))",
        "Jacobian order 96",
        "points over GF(3^2) 11",
    ] {
        assert!(rows.iter().any(|line| line == row), "{row} is not in\n{}", run.output);
    }
    assert_eq!(run.messages, "");
}

#[test]
fn an_id_stays_text_in_every_format() {
    let input = json!({"id": "a\"); quit(); \\\n\u{1b}", "p": 3, "n": 2, "equation": CURVE}).to_string();
    for (format, id, polynomial) in [
        ("gp", r#"["id", "a\"); quit(); \\\n�";"#, r#""l_polynomial", Polrev([1, 1, 4, 9, 81], 'T);"#),
        ("sage", r#"{"id": "a\"); quit(); \\\n\u001b","#, r#""l_polynomial": ZZ['T']([1, 1, 4, 9, 81]),"#),
        ("magma", r#"id := "a\"); quit(); \\\n�","#, "l_polynomial := Polynomial([1, 1, 4, 9, 81]),"),
        ("text", r#"a"); quit(); \\n\u{1b}"#, "81*T^4"),
    ] {
        let output = run(&format!("zeta --input - --format {format}"), &input).output;
        assert!(output.contains(id) && output.contains(polynomial), "{output}");
        assert!(format == "text" || output.lines().count() == 1);
    }
}

#[test]
fn no_id_can_end_a_line() {
    // These are the boundaries of Python's `splitlines`, with which Sage reads a file.
    let ends = "\n\r\u{b}\u{c}\u{1c}\u{1d}\u{1e}\u{85}\u{2028}\u{2029}";
    let input = json!({"id": ends, "p": 3, "n": 2, "equation": CURVE}).to_string();
    let output = |format: &str| run(&format!("zeta --input - --format {format}"), &input).output;
    for format in ["json", "gp", "sage", "magma", "text"] {
        let lines = if format == "text" { output(format).lines().count() } else { 1 };
        assert_eq!(output(format).matches(|c| ends.contains(c)).count(), lines, "{format}");
    }
    assert!(output("sage").contains(r#""id": "\n\r\u000b\f\u001c\u001d\u001e\u0085\u2028\u2029","#));
    assert_eq!(run("zeta --input - --json", &input).records()[0]["id"], ends);
}

#[test]
fn magma_gets_no_reserved_word_as_a_field() {
    let output = run("zeta --field 5 --input - --format magma", "x^5 + 1").output;
    assert!(output.starts_with("result := rec<recformat<error_, line> | error_ := \""), "{output}");
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    for subcommand in ["", "zeta", "plan"] {
        assert!(run(&format!("{subcommand} --help"), "").output.contains("Examples:\n  hyperzeta "));
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(run(&format!("completions {shell}"), "").output.contains("checkpoint-interval"), "{shell}");
    }
}
