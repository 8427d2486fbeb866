//! Records, flags and exit statuses.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::{CURVE, L_POLYNOMIAL, command, finish, numbered_curves, run};

#[test]
fn an_answer_has_the_documented_keys_and_is_valid_input() {
    let record = json!({"id": [1, "a"], "p": "3", "modulus": "x^2+2*x+2", "equation": CURVE.replace('t', "a")});
    let first = run("zeta --input - --json --verify", record.to_string());
    let expected = json!({
        "id": [1, "a"], "p": 3, "n": 2, "modulus": "a^2+2*a+2", "equation": "y^2 = x^5 + (2*a+1)*x^2 + (a+1)*x",
        "kind": "hyperelliptic", "dimension": 1, "genus": 2, "l_polynomial": L_POLYNOMIAL,
        "zeta_numerator": [L_POLYNOMIAL], "zeta_denominator": [["1", "-1"], ["1", "-9"]],
        "jacobian_order": "96", "twist_order": "76", "p_rank": 2, "newton_slopes": ["0", "0", "1", "1"],
        "ordinary": true, "supersingular": false, "lmfdb_label": "2.9.b_e", "point_counts": ["11", "89"],
        "verified": true, "checks": ["group law", "recount by kedlaya", "points over extension 3"],
    });
    assert_eq!((first.status, first.records()), (Some(0), vec![expected]));
    assert_eq!(run("zeta --input - --json --verify", &first.output).output, first.output);
    let zeta: hyperzeta::Zeta = serde_json::from_str(&first.output).unwrap();
    let Value::Object(keys) = json!(zeta) else { panic!("not an object") };
    assert!(keys.len() == 5 && keys.iter().all(|(key, value)| first.records()[0][key] == *value));
}

#[test]
fn a_surface_gets_its_zeta_function_counts_and_picard_bound() {
    // The Fermat cubic has (1 − 4T²)³ over F_2, and all its 27 lines are rational over F_4.
    let answer = |field| run(&format!("zeta --field {field} x^3+y^3+z^3+w^3 --json --verify"), "").records().remove(0);
    let (small, large) = (answer("2"), answer("2^10"));
    let l_polynomial = ["1", "0", "-12", "0", "48", "0", "-64"];
    assert_eq!(small["zeta_denominator"], json!([["1", "-1"], ["1", "-2"], ["1", "-4"], l_polynomial]));
    assert_eq!([&small["zeta_numerator"], &small["point_counts"]], [&json!([]), &json!(["7", "45", "73"])]);
    assert_eq!([&small["picard_bound"], &small["verified"], &small["genus"]], [&json!(7), &json!(true), &Value::Null]);
    assert_eq!(large["point_counts"][0], (1024 * 1024 + 7 * 1024 + 1).to_string());
}

#[test]
fn each_invalid_record_is_refused_by_its_cause() {
    let text = include_str!("../data/invalid.jsonl");
    let run = run("zeta --input - --json", text);
    assert_eq!((run.status, run.records().len()), (Some(1), text.lines().count()));
    for (line, answer) in text.lines().zip(run.records()) {
        let record: Value = serde_json::from_str(line).unwrap();
        assert_eq!(answer["id"], record["id"]);
        assert!(answer["error"].as_str().unwrap().contains(record["words"].as_str().unwrap()), "{answer}");
    }
}

#[test]
fn a_blank_p_leaves_the_field_to_the_other_key() {
    for p in [json!(""), json!(" "), Value::Null] {
        let record = json!({"p": p, "field": "9", "equation": CURVE}).to_string();
        assert_eq!(run("zeta --input - --json --field 5", record).records()[0]["l_polynomial"], json!(L_POLYNOMIAL));
    }
}

#[test]
fn wrong_calls_have_status_two() {
    for arguments in [
        "",
        "zeta",
        "zeta x^3+x",
        "zeta --field 3",
        "zeta --field 3 --bogus",
        "zeta --field 3 x^3+x --input -",
        "zeta --field 3 x^3+x --json --format gp",
        "zeta --field 3 x^3+x --memory lots",
        "zeta --field 3 x^3+x --threads 0",
        "zeta --field 3 x^3+x --counts 99999",
        "zeta --input - --shard 3/2",
        "zeta --input no/such/file",
        "plan --field 3",
    ] {
        let run = run(arguments, "");
        assert!(run.status == Some(2) && run.output.is_empty() && !run.messages.is_empty(), "{arguments}");
    }
    assert_eq!(run("zeta --field 3 '-y^2 + x^3 + x' --json", "").records()[0]["jacobian_order"], "4");
    assert_eq!(run("zeta --field 15 x^3+x", "").status, Some(1));
}

#[test]
fn threads_shards_and_memory_caps_do_not_change_the_output() {
    let input = numbered_curves(300, 3);
    let whole = run("zeta --input - --json --threads 1", &input);
    assert!(whole.records().iter().map(|record| record["id"].as_u64().unwrap()).eq(0..300));
    for flags in ["--threads 5", "--threads 5 --memory 20K"] {
        assert_eq!(run(&format!("zeta --input - --json {flags}"), &input).output, whole.output, "{flags}");
    }
    for (shard, first) in [(1, 0), (2, 1), (3, 2), (0, 2)] {
        let part = run(&format!("zeta --input - --json --shard {shard}/3"), &input);
        assert!(part.output.lines().eq(whole.output.lines().skip(first).step_by(3)), "shard {shard}");
    }
}

#[test]
fn an_answer_comes_before_the_input_ends() {
    for threads in [1, 3] {
        let mut command = command(&format!("zeta --field 9 --input - --json --threads {threads}"));
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for _ in 0..2 {
            writeln!(child.stdin.as_mut().unwrap(), "{CURVE}").unwrap();
            assert!(answers.next().unwrap().unwrap().contains("\"jacobian_order\":\"96\""));
        }
        #[cfg(target_os = "linux")]
        assert_eq!(std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() == 1, threads == 1);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in ["zeta --field 9 --input -", "plan --field 9 --genus 2", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = finish(command(arguments).stdout(writer), "x^3+x\n".repeat(5000).as_bytes());
        assert_eq!((run.status, run.messages.as_str()), (Some(0), ""), "{arguments}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for arguments in ["zeta --field 9 x^3+x", "plan --field 9 --genus 2", "completions zsh"] {
        let run = finish(command(arguments).stdout(std::fs::File::create("/dev/full").unwrap()), b"");
        assert!(run.status == Some(1) && run.messages.contains("cannot write the output"), "{arguments}");
    }
}

#[test]
fn a_plan_gives_the_sizes() {
    let plan = |flags: &str| run(&format!("plan --genus 2 --json {flags}"), "").records().remove(0);
    let (small, large) = (plan("--field 3^50"), plan("--field 3^500"));
    for key in ["terms", "working_digits", "workspace_bytes", "estimated_seconds"] {
        assert!(0.0 < small[key].as_f64().unwrap() && small[key].as_f64() < large[key].as_f64(), "{key}");
    }
    assert_eq!([&plan("--field 3")["method"], &small["method"]], ["naive", "cartier"]);
    assert!(plan("--field 3^50 --memory 1K")["error"].as_str().unwrap().contains("memory"));
}

#[test]
fn every_subcommand_names_the_flag_of_a_remedy() {
    for (arguments, input, flag) in [
        ("family --field 3^20 'x^5 + s*x^2 + 1' --values - --cost-limit 0", "t", "(--cost-limit none)"),
        ("kloosterman --field 3^20 t --cost-limit 0", "", "(--cost-limit none)"),
        ("search --field 3^23 --genus 2 --cost-limit 0", "", "(--cost-limit none)"),
        ("plan --field 2^571 --modulus conway --genus 2", "", "(--modulus, "),
        ("zeta --input -", "x^3 + x", "(--field)"),
    ] {
        let run = run(arguments, input);
        assert!(run.messages.contains(flag) && !run.messages.contains("::"), "{arguments}: {}", run.messages);
    }
}

#[test]
fn the_cost_limit_refuses_and_can_be_lifted() {
    let call = "zeta --field 3^20 'x^5 + t*x^2 + 1' --cost-limit";
    let refused = run(&format!("{call} 0.000001s"), "");
    assert!(refused.status == Some(1) && refused.messages.contains("--cost-limit none"), "{}", refused.messages);
    assert_eq!(run(&format!("{call} none"), "").status, Some(0));
    assert!(run("zeta --field 251^200 'x^41 + t*x^40 + x + 1'", "").messages.contains("limit"));
}
