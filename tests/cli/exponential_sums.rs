//! `kloosterman`, and Artin–Schreier equations in `zeta`.

use serde_json::json;

use crate::run;

#[test]
fn a_kloosterman_sum_is_the_same_by_each_method() {
    // Over GF(5), x + 1/x takes the values 2, 0, 0, 3, so the sum is 2 + ζ² + ζ³ = (3 − √5)/2.
    for method in ["auto", "deformation", "naive"] {
        let record = &run(&format!("kloosterman --field 5 1 --json --method {method}"), "").records()[0];
        assert_eq!(record["trace_counts"], json!(["2", "0", "1", "1", "0"]));
        assert_eq!(record["sum"], json!(["2", "0", "1", "1"]));
        assert_eq!(record["value"], "3.819660113e-1");
    }
    let output = run("kloosterman --field 5 1", "").output;
    assert!(output.contains("2 + z^2 + z^3") && output.contains("3.819660113e-1"), "{output}");
}

#[test]
fn the_kloosterman_sum_of_zero_is_minus_one() {
    let record = &run("kloosterman --field 3^4 't - t' --json --method deformation", "").records()[0];
    assert_eq!((&record["trace_counts"], &record["value"]), (&json!(["26", "27", "27"]), &json!("-1")));
}

#[test]
fn a_kloosterman_sum_is_refused_with_its_cause() {
    for (arguments, cause) in [
        ("--field 3^40 t --method naive", "too large"),
        ("--field 3^40 't + x'", "x is a coordinate"),
        ("--field 3^40 t --memory 1K", "the minimum is"),
        ("--field 65521^2 t", "p at most 4001"),
    ] {
        let run = run(&format!("kloosterman {arguments}"), "");
        assert!(run.status == Some(1) && run.messages.contains(cause), "{arguments}: {}", run.messages);
    }
    assert_eq!(run("kloosterman t", "").status, Some(2));
}

#[test]
fn artin_schreier_equations_are_the_same_by_each_method() {
    for equation in ["z^3 - z = t*x^2 + y^2 + x + t", "t*y^3 - t*y = x^4 + t*x^2 + x", "x^3 - x = t*y^4 + y^2 + 1"] {
        let [deformed, counted] = ["deformation", "naive"].map(|method| {
            run(&format!("zeta --field 9 '{equation}' --json --method {method}"), "").records().remove(0)
        });
        assert!(deformed["l_polynomial"].is_array() && deformed == counted, "{deformed} and {counted}");
    }
}
