//! `family` and `search`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::{command, run};

fn values(count: usize) -> String {
    (0..count).map(|k| format!("t^{} + {k}\n", 3 * k)).collect()
}

fn sorted(output: &str) -> Vec<&str> {
    let mut lines: Vec<_> = output.lines().collect();
    lines.sort_unstable();
    lines
}

#[test]
fn a_record_of_family_is_that_of_zeta_with_its_value() {
    for family in ["--field 3^11 'y^2 = x^5 + x^2 + s*x + 1'", "--field 2^15 'y^2 + (x + t)*y = x^5 + s*x^3 + 1'"] {
        let fibres = run(&format!("family {family} --values - --json --method deformation"), values(40));
        assert_eq!(fibres.status, Some(0), "{}", fibres.messages);
        let mut records = fibres.records();
        let given = records.iter_mut().map(|record| record.as_object_mut().unwrap().remove("value").unwrap());
        assert!(given.eq(values(40).lines()));
        let sample: String = fibres.output.lines().step_by(13).map(|line| format!("{line}\n")).collect();
        assert!(run("zeta --input - --json", sample).records().iter().eq(records.iter().step_by(13)));
    }
}

#[test]
fn a_bad_value_or_a_singular_fibre_costs_only_its_record() {
    let fibres = run("family --field 5^7 'y^2 = x^5 + x^2 + a' --parameter a --values - --json", "t\n0\nt +\nx\n1\n");
    let errors: Vec<_> = fibres.records().iter().map(|record| record["error"].as_str().map(String::from)).collect();
    assert_eq!(errors.iter().map(Option::is_some).collect::<Vec<_>>(), [false, true, true, true, false]);
    assert!(errors[1].as_ref().unwrap().contains("singular"));
    assert_eq!((fibres.status, &fibres.records()[1]["value"]), (Some(1), &"0".into()));
    for (arguments, cause) in [
        ("'y^2 = x^5 + 5*s*x + 1'", "does not depend on the parameter"),
        ("'y^2 = x^5 + t*x + 1' --parameter t", "both the parameter and the generator"),
    ] {
        let refused = run(&format!("family --field 5^7 {arguments} --values -"), "t\n");
        assert!(refused.status == Some(1) && refused.messages.contains(cause), "{}", refused.messages);
    }
}

#[test]
fn a_fibre_is_answered_before_the_next_value_comes() {
    let mut child =
        command("family --field 3^9 'x^5 + s*x + 1' --values - --json").stdin(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for value in ["t", "t^2"] {
        writeln!(input, "{value}").unwrap();
        assert!(output.next().unwrap().unwrap().starts_with(&format!("{{\"value\":\"{value}\"")));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn shards_and_threads_do_not_change_the_records() {
    for call in [
        "family --field 3^11 'y^2 = x^5 + x^2 + s*x + 1' --values - --json",
        "search --field 3^13 --genus 2 --max-cofactor 3 --seed 5 --rounds 9 --json",
    ] {
        let output = |flags: &str| run(&format!("{call} {flags}"), values(70)).output;
        let (whole, shards) = (output("--threads 1"), [output("--shard 1/2"), output("--shard 2/2")]);
        assert!(shards.iter().all(|shard| !shard.is_empty()));
        assert_eq!(sorted(&shards.concat()), sorted(&whole));
        assert_eq!(output("--threads 3"), whole);
    }
}

#[test]
fn a_search_reports_its_curves_or_why_there_are_none() {
    let found = run("search --field 2^21 --genus 2 --count 2 --json", "");
    assert!(found.messages.contains("composite"), "{}", found.messages);
    assert_eq!((found.status, found.records().len()), (Some(0), 2));
    for record in found.records() {
        let number = |key: &str| record[key].as_str().unwrap().parse::<u64>().unwrap();
        assert_eq!((2 * number("prime"), &record["cofactor"]), (number("jacobian_order"), &2.into()));
        assert_eq!((&record["verified"], &record["embedding_degree_above"]), (&true.into(), &1000.into()));
    }
    // Over GF(2) the candidates are y² + xy = x³ + 1 and its twist, with 4 and 2 points: no odd prime divides either.
    for (arguments, cause) in [("2^83 --genus 2 --max-cofactor 1", "even order"), ("2 --genus 1", "only 0 of 1")] {
        let refused = run(&format!("search --field {arguments}"), "");
        assert!(refused.status == Some(1) && refused.messages.contains(cause), "{}", refused.messages);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_killed_run_resumes_with_no_record_lost_or_repeated() {
    let directory = tempfile::tempdir().unwrap();
    let (state, file) = (directory.path().join("state"), directory.path().join("values"));
    std::fs::write(&file, values(200)).unwrap();
    for call in [
        format!("family --field 3^11 'y^2 = x^5 + x^2 + s*x + 1' --values {} --json", file.display()),
        "search --field 3^13 --genus 2 --count 12 --json".into(),
    ] {
        let resumable = format!("{call} --checkpoint {} --checkpoint-interval 0s", state.display());
        let mut child = command(&resumable).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        output.nth(2).unwrap().unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        let resumed = run(&resumable, "");
        assert!(resumed.messages.contains("resuming"), "{}", resumed.messages);
        assert_eq!(resumed.output, run(&call, "").output);
    }
}
