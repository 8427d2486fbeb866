//! Checkpoints, signals and limits on threads.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::{PROGRAM, Run, command, finish, numbered_curves, run};

const CURVE: &str =
    "zeta --json --field 3^20 'y^2 = x^5 + t*x^2 + (t^7 + 1)*x + 2' --backend portable --method deformation";
/// The start of its L-polynomial, by PARI.
const ANSWER: &str = r#""l_polynomial":["1","206839","17529873436","#;
const LONG: &str = "zeta --field 3^150 'x^5 + t*x^2 + (t^7 + 1)*x + 2' --threads 1 --backend portable";
const SAVING: &str = "--checkpoint state --checkpoint-interval";

fn command_in(directory: &Path, arguments: &str) -> Command {
    let mut command = command(arguments);
    command.current_dir(directory);
    command
}

/// The shell line `start`, the program, `arguments`.
fn through_shell(directory: &Path, start: &str, arguments: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{start} \"$0\" {arguments}"), PROGRAM]).current_dir(directory);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run_in(directory: &Path, arguments: &str) -> Run {
    finish(&mut command_in(directory, arguments), b"")
}

/// Returns also if the run ends first.
fn wait_until(child: &mut Child, mut is_reached: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_reached() && child.try_wait().unwrap().is_none() {
        assert!(start.elapsed() < Duration::from_secs(60), "the run is stuck");
        std::thread::sleep(Duration::from_micros(200));
    }
}

fn send(signal: &str, child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
}

/// A word of the first solver state of a checkpoint, read by the layout in docs/long-runs.md.
fn saved_word(directory: &Path, index: usize) -> Option<u64> {
    let bytes = fs::read(directory.join("state")).ok()?;
    let word = |at: usize| Some(u64::from_le_bytes(bytes.get(at..at + 8)?.try_into().ok()?));
    word(32 + word(24)? as usize + 8 * 8 + index * 8)
}

fn saved_steps(directory: &Path) -> Option<u64> {
    saved_word(directory, 3)
}

fn names_in(directory: &Path) -> Vec<String> {
    fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_count_that_is_killed_again_and_again_gets_the_uninterrupted_answer() {
    let directory = tempfile::tempdir().unwrap();
    let (directory, mut steps, mut kills) = (directory.path(), 0, 0);
    // On a busy machine a run may end before it is killed, and then the test starts over.
    for round in 0..100 {
        let call = format!("{CURVE} {SAVING} 0 --threads {}", 1 + round % 2);
        let mut child = command_in(directory, &call).spawn().unwrap();
        wait_until(&mut child, || {
            let saved = saved_steps(directory);
            assert!(saved.is_none_or(|saved| saved >= steps), "the count started again");
            saved > Some(steps + 30)
        });
        child.kill().unwrap();
        assert!(matches!(child.wait().unwrap().code(), None | Some(0)));
        (steps, kills) = saved_steps(directory).map_or((0, 0), |steps| (steps, kills + 1));
        if kills == 4 {
            break;
        }
    }
    assert_eq!(kills, 4);
    let resumed = run_in(directory, &format!("{CURVE} --checkpoint state"));
    assert!(resumed.output.contains(ANSWER) && resumed.messages.contains("resuming"), "{}", resumed.messages);
    assert_eq!((resumed.output, names_in(directory)), (run(CURVE, "").output, vec![]));
}

#[test]
fn flags_that_refuse_a_saved_count_leave_its_state() {
    let directory = tempfile::tempdir().unwrap();
    let directory = directory.path();
    let mut child = command_in(directory, &format!("{LONG} {SAVING} 0")).spawn().unwrap();
    wait_until(&mut child, || saved_steps(directory).is_some());
    child.kill().unwrap();
    child.wait().unwrap();
    let steps = saved_steps(directory).expect("the count is too long to have ended");
    for (flags, cause) in
        [("--memory 1K", "the minimum is"), ("--method canonical", "canonical"), ("--cost-limit 1ms", "limit")]
    {
        let refused = run_in(directory, &format!("{LONG} --checkpoint state {flags}"));
        assert!(refused.messages.contains("is kept") && refused.messages.contains(cause), "{}", refused.messages);
        assert_eq!((refused.status, saved_steps(directory)), (Some(1), Some(steps)), "{flags}");
    }
}

#[test]
fn a_signal_saves_the_state() {
    // The tests may themselves run with signals ignored. Not every `env` can undo that.
    let can_reset = Command::new("env").args(["--default-signal", "true"]).output().unwrap().status.success();
    let start = if can_reset { "exec env --default-signal" } else { "exec" };
    for (signal, number) in [("TERM", 15), ("INT", 2), ("HUP", 1)] {
        // A signal that comes before the count has started finds no state to save, so the next one comes later.
        let saves = |delay: u64| {
            let directory = tempfile::tempdir().unwrap();
            let mut child = through_shell(directory.path(), start, &format!("{LONG} {SAVING} 1h")).spawn().unwrap();
            wait_until(&mut child, || directory.path().join("state").exists());
            std::thread::sleep(Duration::from_millis(delay));
            assert_eq!(saved_steps(directory.path()), None);
            send(signal, &child);
            assert_eq!(child.wait().unwrap().signal(), Some(number));
            saved_steps(directory.path()).is_some()
        };
        assert!([20, 100, 500, 2500].into_iter().any(saves));
    }
}

#[test]
fn a_signal_ends_a_run_that_waits_for_input() {
    let directory = tempfile::tempdir().unwrap();
    let mut command = command_in(directory.path(), "zeta --field 3 --input - --checkpoint state");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"x^3+x\n").unwrap();
    wait_until(&mut child, || fs::metadata(directory.path().join("state.journal")).is_ok_and(|file| file.len() > 0));
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().signal(), Some(15));
}

#[test]
fn a_killed_batch_loses_and_repeats_nothing() {
    let directory = tempfile::tempdir().unwrap();
    let (directory, input) = (directory.path(), numbered_curves(200, 3) + "y^2 = oops\n");
    let path = directory.join("output");
    // With the long interval, the output is ahead of the state when the run is killed.
    for (format, appends, interval) in [("json", true, "2ms"), ("json", false, "2ms"), ("text", true, "1h")] {
        let whole = run(&format!("zeta --input - --format {format}"), &input).output;
        let call = format!("zeta --input - --format {format} {SAVING} {interval}");
        let earlier = if appends { "an earlier job\n" } else { "" };
        fs::write(&path, earlier).unwrap();
        let output = || File::options().write(true).append(appends).truncate(!appends).open(&path).unwrap();
        for tenths in [1, 3, 6] {
            // The input stays open, so the run cannot end by itself.
            let mut child = command_in(directory, &call).stdin(Stdio::piped()).stdout(output()).spawn().unwrap();
            child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
            wait_until(&mut child, || fs::metadata(&path).unwrap().len() as usize > whole.len() * tenths / 10);
            child.kill().unwrap();
            child.wait().unwrap();
        }
        // As a full disk would leave it.
        File::options().write(true).open(&path).unwrap().set_len(fs::metadata(&path).unwrap().len() - 7).unwrap();
        let last = finish(command_in(directory, &call).stdout(output()), input.as_bytes());
        assert!(last.status == Some(1) && last.messages.contains("resuming"), "{}", last.messages);
        assert!(fs::read_to_string(&path).unwrap() == format!("{earlier}{whole}"), "{format}, appending: {appends}");
    }
}

/// A directory with the stored checkpoint: two records are done, one of them refused, and the third is under way.
fn stored() -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    for name in ["state", "state.journal", "curves.jsonl"] {
        fs::copy(Path::new("tests/data/checkpoint-1").join(name), directory.path().join(name)).unwrap();
    }
    directory
}

const STORED_JOB: &str = "zeta --input curves.jsonl --json --checkpoint state";

#[test]
fn a_stored_checkpoint_of_format_one_resumes() {
    let directory = stored();
    assert!(saved_steps(directory.path()) > Some(0));
    let run = run_in(directory.path(), STORED_JOB);
    assert!(run.messages.contains("2 done, 1 of them unanswered"), "{}", run.messages);
    let rest = run.output.strip_prefix(include_str!("../data/checkpoint-1/state.journal")).unwrap();
    assert!(run.status == Some(1) && rest.lines().count() == 1 && rest.contains(ANSWER), "{rest}");
}

/// A state that the count does not recognise as its own would be computed again, with the same answer.
#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn a_count_goes_on_from_the_stored_solver_state_with_its_fingerprint_and_size() {
    let state_in =
        |directory: &Path| Some((saved_steps(directory)?, [saved_word(directory, 1)?, saved_word(directory, 2)?]));
    let (stored_steps, stored_identity) = state_in(stored().path()).unwrap();
    // On a busy machine a run may end before its state is read.
    let later = (0..100).find_map(|_| {
        let (directory, mut seen) = (stored(), None);
        let call = format!("{STORED_JOB} --checkpoint-interval 0 --backend portable");
        let mut child = command_in(directory.path(), &call).spawn().unwrap();
        wait_until(&mut child, || {
            seen = seen.or(state_in(directory.path()).filter(|&(steps, _)| steps != stored_steps));
            seen.is_some()
        });
        child.kill().unwrap();
        child.wait().unwrap();
        seen
    });
    let (steps, identity) = later.unwrap();
    assert!(steps > stored_steps, "the count started again");
    assert_eq!(identity, stored_identity);
}

#[test]
fn a_checkpoint_that_is_damaged_or_foreign_is_refused_and_left_alone() {
    type Change = fn(&mut Vec<u8>);
    let newer: Change = |bytes| {
        bytes[16] = 2;
        bytes.truncate(bytes.len() - 4);
        bytes.extend(crc32fast::hash(bytes).to_le_bytes());
    };
    let cases: [(&str, Change, &str, &str); 9] = [
        ("state", |bytes| bytes[300] ^= 1, "", "checksum"),
        ("state", |bytes| bytes.truncate(200), "", "damaged"),
        ("state", Vec::clear, "", "damaged"),
        ("state", |bytes| *bytes = b"my thesis".into(), "", "not a checkpoint"),
        ("state", newer, "", "format version 2"),
        ("state.journal", |bytes| bytes[50] ^= 1, "", "journal"),
        ("curves.jsonl", |bytes| bytes.truncate(bytes.len() - 5), "", "another job"),
        ("state", |_| {}, "--counts 9", "another job"),
        ("state", |_| {}, "--shard 1/2", "another job"),
    ];
    for (name, change, flags, words) in cases {
        let directory = stored();
        let mut bytes = fs::read(directory.path().join(name)).unwrap();
        change(&mut bytes);
        fs::write(directory.path().join(name), bytes).unwrap();
        let contents = || ["state", "state.journal"].map(|name| fs::read(directory.path().join(name)).unwrap());
        let before = contents();
        let run = run_in(directory.path(), &format!("{STORED_JOB} {flags}"));
        assert!(run.status == Some(1) && run.output.is_empty() && run.messages.contains(words), "{}", run.messages);
        assert!(contents() == before && names_in(directory.path()).len() == 3, "{words}");
    }
}

#[test]
fn a_checkpoint_that_is_in_use_or_cannot_be_written_is_an_error() {
    let directory = stored();
    let journal = File::open(directory.path().join("state.journal")).unwrap();
    journal.lock().unwrap();
    assert!(run_in(directory.path(), STORED_JOB).messages.contains("in use"));
    let run = run_in(directory.path(), "zeta --field 3 x^3+x --checkpoint no/such/directory");
    assert!(run.status == Some(1) && run.messages.contains("cannot use the checkpoint"), "{}", run.messages);
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let directory = tempfile::tempdir().unwrap();
    let call = "zeta --field 3 --input - --json --checkpoint state";
    let mut child =
        through_shell(directory.path(), "trap '' INT HUP TERM; exec", call).stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"x^3+x\n").unwrap();
    wait_until(&mut child, || fs::metadata(directory.path().join("state.journal")).is_ok_and(|file| file.len() > 0));
    ["INT", "HUP", "TERM", "INT"].into_iter().for_each(|signal| send(signal, &child));
    input.write_all(b"x^3+2*x\n").unwrap();
    drop(input);
    let result = child.wait_with_output().unwrap();
    assert_eq!((result.status.code(), String::from_utf8(result.stdout).unwrap().lines().count()), (Some(0), 2));
}

const SHORT_JOB: &str = "zeta --field 3 x^3+x --checkpoint state";

#[test]
fn other_files_with_the_names_of_a_checkpoint_are_refused_and_left_alone() {
    type Make = fn(&Path);
    let makers: [Make; 4] = [
        |path| fs::write(path, "my thesis").unwrap(),
        |path| fs::create_dir(path).unwrap(),
        |path| std::os::unix::fs::symlink("elsewhere", path).unwrap(),
        |path| {
            fs::copy("tests/data/checkpoint-1/state", path).unwrap();
            fs::copy("tests/data/checkpoint-1/state.journal", format!("{}.journal", path.display())).unwrap();
        },
    ];
    for name in ["state.journal", "state.partial"] {
        for make in makers {
            let directory = tempfile::tempdir().unwrap();
            let (directory, path) = (directory.path(), directory.path().join(name));
            make(&path);
            let before = (names_in(directory), fs::read(&path).ok());
            let run = run_in(directory, SHORT_JOB);
            assert!(run.status == Some(1) && run.output.is_empty() && run.messages.contains(name), "{}", run.messages);
            assert!(before == (names_in(directory), fs::read(&path).ok()));
        }
        // The shell has just made this file, so it is empty.
        let directory = tempfile::tempdir().unwrap();
        let run = finish(&mut through_shell(directory.path(), "exec", &format!("{SHORT_JOB} > {name}")), b"");
        assert!(run.status == Some(1) && names_in(directory.path()) == [name], "{}", run.messages);
    }
    let directory = stored();
    fs::write(directory.path().join("state.partial"), "my thesis").unwrap();
    assert!(run_in(directory.path(), STORED_JOB).messages.contains("state.partial"));
    assert_eq!(fs::read(directory.path().join("state.partial")).unwrap(), b"my thesis");
}

#[test]
fn what_a_killed_run_leaves_behind_is_cleared_away() {
    let state = include_bytes!("../data/checkpoint-1/state");
    for length in [0, 5, 100, state.len()] {
        let (fresh, resumed) = (tempfile::tempdir().unwrap(), stored());
        fs::write(fresh.path().join("state.journal"), "").unwrap();
        for directory in [&fresh, &resumed] {
            fs::write(directory.path().join("state.partial"), &state[..length]).unwrap();
        }
        assert_eq!((run_in(fresh.path(), SHORT_JOB).status, names_in(fresh.path())), (Some(0), vec![]));
        assert!(run_in(resumed.path(), STORED_JOB).output.contains(ANSWER));
        assert_eq!(names_in(resumed.path()), ["curves.jsonl"]);
    }
}

/// Whether strace can watch the program. In CI it must.
fn can_trace() -> bool {
    let works = Command::new("strace").arg("true").output().is_ok_and(|result| result.status.success());
    works || std::env::var_os("CI").is_some()
}

#[test]
fn the_output_and_the_folders_are_synced_before_the_checkpoint_is_removed() {
    if !can_trace() {
        return;
    }
    let directory = tempfile::tempdir().unwrap();
    let start = "mkdir results saves; exec strace -f -y -e trace=fsync,%file";
    let call = "zeta --field 3 x^3+x --threads 1 --checkpoint saves/state > results/output";
    let trace = finish(&mut through_shell(directory.path(), start, call), b"").messages;
    let has =
        |calls: &str, name: &str, file: &str| calls.lines().any(|line| line.contains(name) && line.contains(file));
    let removal = trace.lines().find(|line| has(line, "unlink", "saves/state") && line.ends_with("= 0")).expect(&trace);
    let before = &trace[..trace.find(removal).unwrap()];
    assert!(has(before, "fsync", "/results/output>") && has(before, "fsync", "/results>"), "{trace}");
    assert!(before.split("rename").skip(1).all(|after| has(after, "fsync", "/saves>")), "{trace}");
}

#[test]
fn a_run_that_is_killed_while_it_removes_its_checkpoint_can_be_repeated() {
    if !can_trace() {
        return;
    }
    let (call, whole) = (format!("{SHORT_JOB} >> output"), run("zeta --field 3 x^3+x", "").output);
    for name in ["state", "state.journal"] {
        let directory = tempfile::tempdir().unwrap();
        let start = format!("exec strace -P {name} -e inject=/^unlink:error=EIO:signal=KILL");
        finish(&mut through_shell(directory.path(), &start, &call), b"");
        assert!(directory.path().join(name).exists());
        assert_eq!(finish(&mut through_shell(directory.path(), "exec", &call), b"").status, Some(0));
        assert_eq!(names_in(directory.path()), ["output"]);
        assert_eq!(fs::read_to_string(directory.path().join("output")).unwrap(), whole);
    }
}

#[test]
fn a_run_uses_fewer_threads_if_it_cannot_start_them_all() {
    let records = numbered_curves(40, 3);
    let jobs = [(CURVE, ""), ("zeta --input - --json", &records), ("kloosterman t --field 3^30", "")];
    for (job, input) in jobs {
        let whole = run(job, input);
        // No machine has a stack of the last size, so no thread starts.
        for limit in ["ulimit -v 200000", "ulimit -v 900000", "export RUST_MIN_STACK=1000000000000000000"] {
            let mut command = through_shell(Path::new("."), &format!("{limit}; exec"), &format!("{job} --threads 256"));
            let run = finish(&mut command, input.as_bytes());
            assert!(
                run.status == whole.status && run.output == whole.output && !run.messages.contains("panic"),
                "{limit}: {}",
                run.messages
            );
        }
    }
}
