//! Which field an input means, and the notices where another reading is likely. Every expected value is PARI's.

use serde_json::{Value, json};

use crate::run;

/// The first record of a run, which must be an answer.
fn answer(arguments: &str, input: &str) -> Value {
    let run = run(&format!("{arguments} --json"), input);
    assert_eq!(run.status, Some(0), "{arguments}: {}{}", run.output, run.messages);
    run.records().remove(0)
}

/// Asserts the coefficient a₁, that there is no notice, and that the output line is input for the same curve.
fn assert_plain(record: &Value, a1: &str) {
    assert!(record["l_polynomial"][1] == a1 && record.get("notices").is_none(), "{record}");
    let again = answer("zeta --input -", &record.to_string());
    for key in ["modulus", "equation", "l_polynomial", "notices"] {
        assert_eq!(again.get(key), record.get(key), "{record}");
    }
}

fn only_notice(record: &Value) -> &str {
    assert_eq!(record["notices"].as_array().map(Vec::len), Some(1), "{record}");
    record["notices"][0].as_str().unwrap()
}

#[test]
fn the_spellings_of_sage_and_magma_mean_their_field() {
    for (field, name) in [
        ("\"GF(257^2,'a')\"", "a"),
        ("'GF(257^2)'", "z2"),
        ("257^2", "z2"),
        ("'GF(257,2)'", "F.1"),
        ("257^2", "$.1"),
        ("257^2 --modulus conway", "t"),
        ("257^2 --modulus Conway", "a"),
    ] {
        assert_plain(&answer(&format!("zeta --field {field} 'x^3 + {name}*x + 1'"), ""), "-425");
        let family = format!("family --field {field} --values -");
        assert_plain(&answer(&format!("{family} 'x^3 + {name}*x + s'"), "1"), "-425");
        assert_plain(&answer(&format!("{family} 'x^3 + s*x + 1'"), name), "-425");
        let plan = answer(&format!("plan --field {field} 'x^3 + {name}*x + 1'"), "");
        assert_eq!(plan["modulus"], format!("{name}^2+251*{name}+3"));
        let sum = answer(&format!("kloosterman --field {field} '{name}'"), "");
        assert_eq!(sum["trace_counts"].as_array().unwrap()[..3], ["256", "228", "286"], "{field}");
    }
    assert_plain(&answer("zeta --field \"GF(257^2,'a')\" 'y^2=x^5+a*x^2+(a+1)*x+1'", ""), "33");
    for record in [
        json!({"p": 257, "n": 2, "equation": "x^3 + z2*x + 1"}),
        json!({"p": 257, "n": 2, "modulus": "conway", "equation": "x^3 + t*x + 1"}),
    ] {
        assert_plain(&answer("zeta --input -", &record.to_string()), "-425");
    }
    assert_plain(&answer("zeta --field 7 'x^3 + F.1*x + 1'", ""), "-3");
    assert_eq!(answer("search --field \"GF(257^3,'a')\" --genus 1", "")["modulus"], "a^3+6*a+254");
}

#[test]
fn a_generator_that_cannot_be_known_is_refused_where_it_is_used() {
    for (arguments, input) in [
        ("zeta --field \"GF(65521^5,'a')\" 'x^3 + a*x + 1'", ""),
        ("plan --field 65521^5 'x^3 + z5*x + 1'", ""),
        ("kloosterman --field 65521^5 F.1", ""),
        ("family --field 65521^5 'x^3 + s*x + 1' --values -", "z5"),
        ("family --field \"GF(65521^5,'a')\" 'x^3 + s*x + 1' --values -", "a"),
    ] {
        let run = run(arguments, input);
        assert!(run.status == Some(1) && run.messages.contains("F.modulus()"), "{arguments}: {}", run.messages);
    }
    assert!(answer("zeta --field \"GF(65521^5,'a')\" 'x^3 + x + 1'", "").get("notices").is_none());
    let remedied = answer("plan --field \"GF(65521^5,'a')\" --modulus 'x^5 + 2' 'x^3 + a*x + 1'", "");
    assert_eq!(remedied["modulus"], "a^5+2");
    // One curve cannot have the generators of two fields.
    assert_eq!(run("family --field 257^2 'x^3 + t*x + s' --values -", "z2").status, Some(1));
    assert_eq!(run("family --field 257^2 'x^3 + z2*x + s' --values -", "t").status, Some(1));
}

#[test]
fn a_guess_gets_a_notice_whose_remedy_works() {
    for (guess, words, remedy, a1) in [
        ("257^2 'x^3 + t*x + 1'", "--modulus conway", "257^2 --modulus conway 'x^3 + t*x + 1'", "-425"),
        ("'GF(23**3)' 'x^3 + z*x + 4'", "as GF(23^3,'z')", "\"GF(23^3,'z')\" 'x^3 + z*x + 4'", "-15"),
        ("\"GF(23^3,'a')\" 'x^3 + w*x + 4'", "write a for w", "\"GF(23^3,'a')\" 'x^3 + a*x + 4'", "-15"),
        (
            "'GF(3**3)' 't^5 + z*t + z**3'",
            "write x for t, and then give the field as GF(3^3,'z')",
            "\"GF(3^3,'z')\" 'x^5 + z*x + z**3'",
            "-3",
        ),
        ("\"GF(7,'a')\" 'x^3 + a*x + 1'", "--modulus 'a-1'", "\"GF(7,'a')\" --modulus 'a-1' 'x^3 + a*x + 1'", "-3"),
    ] {
        let record = answer(&format!("zeta --field {guess}"), "");
        assert!(only_notice(&record).contains(words), "{record}");
        assert_plain(&answer(&format!("zeta --field {remedy}"), ""), a1);
    }
    assert_eq!(answer("zeta --field 257^2 'x^3 + t*x + 1'", "")["l_polynomial"][1], "3");
    assert_eq!(answer("zeta --field \"GF(7,'a')\" 'x^3 + a*x + 1'", "")["l_polynomial"][1], "4");
}

#[test]
fn every_subcommand_gives_its_notices_in_every_format() {
    for (arguments, input) in [
        ("zeta --field 257^2 'x^3 + t*x + 1'", ""),
        ("zeta --field 257^2 --input -", "x^3 + t*x + 1"),
        ("plan --field 257^2 'x^3 + t*x + 1'", ""),
        ("plan --field 257^2 --genus 1", ""),
        ("family --field 257^2 'x^3 + t*x + s' --values -", "1\nt"),
        ("family --field 257^2 'x^3 + s*x + 1' --values -", "t"),
        ("search --field 257^3 --genus 1", ""),
        ("kloosterman --field 257^2 t", ""),
    ] {
        assert!(only_notice(&answer(arguments, input)).contains("--modulus conway"), "{arguments}");
        for (format, key) in [("text", None), ("sage", Some("\"notices\": [\"the modulus"))] {
            let run = run(&format!("{arguments} --format {format}"), input);
            assert_eq!(run.messages.matches("--modulus conway").count(), 1, "{arguments}: {}", run.messages);
            assert!(key.map_or(!run.output.contains("conway"), |key| run.output.contains(key)), "{}", run.output);
        }
    }
}
