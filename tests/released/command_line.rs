//! FROZEN: never edit. The released subcommands, flags, exit statuses and JSON keys. A record may gain keys.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// A curve over F_9. Its L-polynomial is by PARI.
const CURVE: &str = "y^2 = x^5 + (2*t+1)*x^2 + (t+1)*x";
const RESOURCES: &str = "--method deformation --backend portable --threads 2 --memory 64M --cost-limit 1h";
const BATCH: &str = "--counts 2 --verify --shard 1/1 --checkpoint state --checkpoint-interval 30s";

pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hyperzeta"));
    command.args(shlex::split(arguments).unwrap()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The output of a call that ends with `status`.
fn output(arguments: &str, input: &str, status: i32) -> String {
    let directory = tempfile::tempdir().unwrap();
    let mut child = command(arguments).current_dir(&directory).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let result = child.wait_with_output().unwrap();
    assert_eq!(result.status.code(), Some(status), "{arguments}: {}", String::from_utf8_lossy(&result.stderr));
    String::from_utf8(result.stdout).unwrap()
}

fn records<const COUNT: usize>(arguments: &str, input: &str, status: i32) -> [Value; COUNT] {
    let lines = output(arguments, input, status);
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<_>>().try_into().unwrap()
}

/// The record has each of the expected keys, with its value.
pub fn assert_has(record: &Value, expected: &Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(record.get(key), Some(value), "{key} in {record}");
    }
}

fn answer() -> Value {
    json!({
        "p": 3, "n": 2, "modulus": "t^2+2*t+2", "equation": CURVE, "kind": "hyperelliptic", "dimension": 1, "genus": 2,
        "l_polynomial": ["1", "1", "4", "9", "81"], "zeta_numerator": [["1", "1", "4", "9", "81"]],
        "zeta_denominator": [["1", "-1"], ["1", "-9"]], "jacobian_order": "96", "twist_order": "76", "p_rank": 2,
        "newton_slopes": ["0", "0", "1", "1"], "ordinary": true, "supersingular": false, "lmfdb_label": "2.9.b_e",
        "point_counts": ["11", "89"], "verified": true,
    })
}

#[test]
fn zeta() {
    let [record] =
        records(&format!("zeta --input - --field 3 --modulus t^2+2*t+2 --json {RESOURCES} {BATCH}"), CURVE, 0);
    assert_has(&record, &answer());
    let [surface] = records("zeta x*y=z*w --field 3 --format json --verify", "", 0);
    let expected = json!({"kind": "hypersurface", "picard_bound": 2, "point_counts": ["16", "100", "784"]});
    assert_has(&surface, &expected);
}

#[test]
fn input_records() {
    let by_size = json!({"id": [1, "a"], "p": "3", "n": "2", "equation": CURVE});
    let by_field = json!({"field": "GF(3^2)", "equation": CURVE});
    let input = format!("{by_size}\n{by_field}\n{}\ny^2 = x^5 + 1\n", answer());
    let [first, second, third, refused] = records("zeta --input - --field 5 --json --verify", &input, 1);
    [&first, &second, &third].into_iter().for_each(|record| assert_has(record, &answer()));
    assert!(first["id"] == by_size["id"] && refused["error"].is_string() && refused["line"] == 4);
}

#[test]
fn plan() {
    for subject in ["--genus 2".into(), format!("'{CURVE}'")] {
        let [record] = records(&format!("plan {subject} --field 9 --modulus t^2+2*t+2 --json {RESOURCES}"), "", 0);
        assert_has(&record, &json!({"p": 3, "n": 2, "modulus": "t^2+2*t+2", "genus": 2, "method": "deformation"}));
        assert!(["terms", "working_digits", "workspace_bytes"].iter().all(|key| record[key].as_u64() > Some(0)));
        assert!(record["estimated_seconds"].as_f64() > Some(0.0));
    }
}

#[test]
fn family() {
    for (name, flag) in [("s", ""), ("c", "--parameter c")] {
        let call = format!("family 'y^2 = x^5 + (2*t+1)*x^2 + ({name}+1)*x' {flag} --values - --field 9 --json");
        let [fibre, refused] = records(&format!("{call} --modulus t^2+2*t+2 {RESOURCES} {BATCH}"), "t\n-1\n", 1);
        assert_has(&fibre, &answer());
        assert!(
            fibre["value"] == "t" && refused["value"] == "-1" && refused["error"].is_string() && refused["line"] == 2
        );
    }
}

#[test]
fn kloosterman() {
    let [record] = records(&format!("kloosterman 1 --field 5 --modulus t+3 --json {RESOURCES}"), "", 0);
    let expected = json!({
        "p": 5, "n": 1, "modulus": "t+3", "a": "1", "trace_counts": ["2", "0", "1", "1", "0"],
        "sum": ["2", "0", "1", "1"], "value": "3.819660113e-1", "normalized_value": 0.1708203932,
    });
    assert_has(&record, &expected);
}

/// The same seed gives the same curves.
#[test]
fn search() {
    let call =
        "search --field 3^5 --modulus t^5+2*t+1 --genus 2 --max-cofactor 4 --twist --seed 1 --count 1 --rounds 1";
    let [record] = records(&format!("{call} --json {RESOURCES} {BATCH}"), "", 0);
    let expected = json!({
        "jacobian_order": "65396", "prime": "16349", "cofactor": 4, "twist_cofactor": 4, "embedding_degree_above": 1000,
        "verified": true, "seed": "1", "round": 0,
    });
    assert_has(&record, &expected);
    let [record] = records("search --field 7 --genus 1 --seed 1 --json", "", 0);
    assert_has(&record, &json!({"equation": "y^2 = x^3 + 5*x^2 + 6*x + 5", "prime": "3", "embedding_degree": 1}));
}

#[test]
fn the_values_of_flags() {
    for (format, polynomial) in [
        ("text", "1 + T + 4*T^2 + 9*T^3 + 81*T^4"),
        ("gp", r#""l_polynomial", Polrev([1, 1, 4, 9, 81], 'T)"#),
        ("sage", r#""l_polynomial": ZZ['T']([1, 1, 4, 9, 81])"#),
        ("magma", "l_polynomial := Polynomial([1, 1, 4, 9, 81])"),
    ] {
        assert!(output(&format!("zeta '{CURVE}' --field 9 --format {format}"), "", 0).contains(polynomial));
        for call in ["plan --genus 1", "kloosterman 1", "search --genus 1", "family x^3+x+s --values -"] {
            output(&format!("{call} --field 7 --format {format}"), "", 0);
        }
    }
    let mut flags = vec!["--method auto", "--method naive", "--backend auto", "--threads 1", "--shard 0/1"];
    flags.extend(["--memory 512K", "--memory 4GiB", "--memory 1000000", "--counts 0"]);
    flags.extend(["--cost-limit none", "--cost-limit 90s", "--cost-limit 30m", "--cost-limit 7d"]);
    flags.extend(hyperzeta::Backend::Avx2.is_available().then_some("--backend avx2"));
    flags.extend(hyperzeta::Backend::Avx512.is_available().then_some("--backend avx512"));
    for flag in flags {
        let [record] = records(&format!("zeta --input - --field 9 --json {flag}"), CURVE, 0);
        assert_eq!(record["jacobian_order"], "96");
    }
}

#[test]
fn other_calls() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(output(&format!("completions {shell}"), "", 0).contains("kloosterman"));
    }
    for call in ["-h", "--help", "help", "-V", "--version", "zeta -h"] {
        assert!(output(call, "", 0).contains("hyperzeta"));
    }
    assert_eq!(output("zeta --field 3 --no-such-flag", "", 2), "");
}
