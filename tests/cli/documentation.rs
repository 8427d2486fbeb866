//! Runs every call of the program in README.md, docs/*.md and the `--help` texts, and wants status 0.
//!
//! - A call is a line of a code block (fenced, unless as `text`; or indented) that has `hyperzeta <word>`,
//!   `hyperzeta --flag` or `cargo run … -- …` as a command. So is a code span that starts so and has `--field`.
//!   A backslash continues a line. Lines that start with `echo`, `printf` or `seq` run too, to make inputs.
//! - The calls of a page run in order through `sh`, in a fresh directory with the files of tests/data/examples.
//! - `<!-- test: 3^500 => 3^5 -->` makes that replacement in the calls from there to the next heading. Long calls
//!   run at a small size this way. A call may take a minute at most.
//! - `<!-- test: needs parallel -->` leaves those calls out where that program is missing, unless `CI` is set.

#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::{PROGRAM, run};

/// The line with the program called by its plain name, if the line calls it.
fn as_call(line: &str) -> Option<String> {
    let line = line.trim().trim_start_matches("$ ").replace("./target/", "target/").replace("target/release/", "");
    let line = match line.split_once("cargo run ").and_then(|(before, rest)| Some((before, rest.split_once("-- ")?))) {
        Some((before, (flags, arguments))) if !flags.contains("--example") => format!("{before}hyperzeta {arguments}"),
        _ => line,
    };
    let words: Vec<&str> = line.split([' ', '\'', '"', '(']).collect();
    let is_argument = |word: &str| word.starts_with("--") || word.starts_with(|c: char| c.is_ascii_lowercase());
    let calls = words.windows(2).any(|pair| pair[0] == "hyperzeta" && is_argument(pair[1]));
    let is_other = ["cargo", "git", "cd", "#", "//"].contains(&words[0]);
    ((calls && !is_other) || ["echo", "printf", "seq"].contains(&words[0])).then_some(line)
}

fn is_installed(program: &str) -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap()).any(|directory| directory.join(program).exists())
}

fn calls(page: &str) -> Vec<String> {
    let page = page.replace("\\\n", " ");
    let (mut calls, mut replacements, mut is_possible, mut fence) = (Vec::new(), Vec::new(), true, None);
    for line in page.lines() {
        let directive = line.trim().strip_prefix("<!-- test: ").and_then(|rest| rest.strip_suffix(" -->"));
        let mut code = Vec::new();
        if let Some(language) = line.trim().strip_prefix("```") {
            fence = fence.xor(Some(language));
        } else if let Some(language) = fence {
            code.extend((language != "text").then_some(line));
        } else if let Some(program) = directive.and_then(|text| text.strip_prefix("needs ")) {
            is_possible &= is_installed(program) || std::env::var_os("CI").is_some();
        } else if let Some(directive) = directive {
            replacements.push(directive.split_once(" => ").expect(directive));
        } else if line.starts_with('#') {
            (replacements, is_possible) = (Vec::new(), true);
        } else if line.starts_with("    ") {
            code.push(line);
        } else {
            code.extend(line.split('`').skip(1).step_by(2).filter(|span| span.contains("--field")));
        }
        let shrink = |call: String| replacements.iter().fold(call, |call, (long, short)| call.replace(long, short));
        calls.extend(code.into_iter().filter(|_| is_possible).filter_map(as_call).map(shrink));
    }
    calls
}

fn run_all(name: &str, calls: &[String]) {
    let directory = tempfile::tempdir().unwrap();
    for example in fs::read_dir("tests/data/examples").unwrap().map(Result::unwrap) {
        fs::copy(example.path(), directory.path().join(example.file_name())).unwrap();
    }
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let log = directory.path().join("messages");
    for call in calls {
        let mut shell = Command::new("sh");
        shell.args(["-c", call]).current_dir(&directory).env("PATH", &path).env("HOME", directory.path());
        let messages = fs::File::create(&log).unwrap();
        let mut child = shell.stdin(Stdio::null()).stdout(Stdio::null()).stderr(messages).spawn().unwrap();
        let start = Instant::now();
        while child.try_wait().unwrap().is_none() && start.elapsed() < Duration::from_secs(60) {
            std::thread::sleep(Duration::from_millis(5));
        }
        child.kill().unwrap();
        let (status, messages) = (child.wait().unwrap(), fs::read_to_string(&log).unwrap());
        // The status of a pipeline is that of its last command, so the messages count too.
        let is_refused = messages.lines().any(|line| line.starts_with("error:") || line.starts_with("hyperzeta: line"));
        assert!(status.success() && !is_refused, "{name}: {call}\n{status} after {:?}\n{messages}", start.elapsed());
    }
}

#[test]
fn every_call_in_the_manual_runs() {
    let pages = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path()).chain(["README.md".into()]);
    let mut count = 0;
    for page in pages.filter(|page| page.exists() && page.extension().is_some_and(|extension| extension == "md")) {
        let calls = calls(&fs::read_to_string(&page).unwrap());
        run_all(&page.display().to_string(), &calls);
        count += calls.len();
    }
    assert!(count >= 10, "only {count} calls were found");
}

#[test]
fn every_example_in_the_help_runs() {
    let overview = run("--help", "").output;
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    for subcommand in listed.filter_map(|line| line.split_whitespace().next()).chain([""]) {
        let help = run(&format!("help {subcommand}"), "").output;
        // A search at full size takes many counts.
        let help = help.replace("3^53", "3^11").replace("2^41", "2^7").replace("3^50", "3^20");
        let examples: Vec<String> =
            help.lines().filter(|line| line.starts_with("  hyperzeta ")).filter_map(as_call).collect();
        assert!(!examples.is_empty() || ["completions", "help"].contains(&subcommand), "{subcommand} has no example");
        run_all(subcommand, &examples);
    }
}

#[test]
fn calls_are_found_and_shrunk() {
    let page = "<!-- test: 3^500 => 3^5 -->\n```sh\ncargo install hyperzeta --locked\n$ cargo run --release -- zeta \\\n3^500\n\
                ```\n```text\nhyperzeta zeta FLAGS\n```\n# Next\nSee `hyperzeta zeta` and `hyperzeta plan --field 3^500`.\n";
    assert_eq!(calls(page), ["hyperzeta zeta  3^5", "hyperzeta plan --field 3^500"]);
}
