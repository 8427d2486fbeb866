//! The command line, run as a user runs it.

#![cfg(feature = "cli")]

mod curves;
mod documentation;
mod exponential_sums;
mod families;
mod files;
mod formats;
mod frobenius;
#[cfg(target_os = "linux")]
mod long_runs;
mod notation;
mod readings;
mod records;
mod tables;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

const PROGRAM: &str = env!("CARGO_BIN_EXE_hyperzeta");

/// A curve over GF(9), and its L-polynomial by PARI.
const CURVE: &str = "y^2 = x^5+(2*t+1)*x^2+(t+1)*x";
const L_POLYNOMIAL: [&str; 5] = ["1", "1", "4", "9", "81"];

struct Run {
    status: Option<i32>,
    output: String,
    messages: String,
}

impl Run {
    fn records(&self) -> Vec<Value> {
        self.output.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}

/// The program with the arguments of a shell line.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(shlex::split(arguments).unwrap()).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let result = std::thread::scope(|scope| {
        // The program may end before it has read everything.
        scope.spawn(move || pipe.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let [output, messages] = [result.stdout, result.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: result.status.code(), output, messages }
}

fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    finish(&mut command(arguments), input.as_ref())
}

/// Records with the ids 0, 1, …, of curves y² = x⁵ + x² + t^id·x + 1 over GF(3^n).
fn numbered_curves(count: usize, n: usize) -> String {
    (0..count).map(|id| format!("{{\"id\":{id},\"p\":3,\"n\":{n},\"equation\":\"x^5+x^2+t^{id}*x+1\"}}\n")).collect()
}
