//! The command line. Each subcommand has a file; `flags`, `batch` and `report` hold what they share.
//!
//! The Python package compiles this folder too, for its command and for the keys of its results.

pub(crate) mod batch;
pub(crate) mod exit;
pub(crate) mod family;
pub(crate) mod fields;
pub(crate) mod flags;
pub(crate) mod kloosterman;
pub(crate) mod plan;
pub(crate) mod pool;
pub(crate) mod primes;
pub(crate) mod records;
pub(crate) mod report;
pub(crate) mod search;
pub(crate) mod zeta;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::exit::Failure;

const EXAMPLES: &str = "\
Examples:
  hyperzeta zeta --field 3^50 \"y^2 = x^5 + t*x^2 + (t^7 + 1)*x + 2\"
  hyperzeta zeta --input curves.jsonl --json
  hyperzeta zeta --primes 3..1000 \"y^2 = x^5 - x + 1\" --format csv
  hyperzeta plan --field 3^500 --genus 2

The exit status is 0 if every input was answered, 1 if not, and 2 for a wrong call.";

/// Counts points on curves and hypersurfaces over finite fields
#[derive(Parser)]
#[command(name = "hyperzeta", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Zeta(zeta::Arguments),
    Plan(plan::Arguments),
    Family(family::Arguments),
    Kloosterman(kloosterman::Arguments),
    Search(search::Arguments),
    /// Print a completion script for a shell
    Completions {
        shell: clap_complete::Shell,
    },
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "hyperzeta", &mut script);
    std::io::stdout().write_all(&script).map_err(Failure::output)
}

fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Returns the exit status. The first argument is the name of the program.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let matches = Cli::command().get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let threads = matches.subcommand().and_then(|(_, flags)| flags.try_get_one::<u16>("threads").ok()?);
    pool::start(threads.copied().map(usize::from));
    let result = match cli.command {
        Command::Zeta(arguments) => zeta::run(&arguments),
        Command::Plan(arguments) => plan::run(&arguments),
        Command::Family(arguments) => family::run(&arguments),
        Command::Kloosterman(arguments) => kloosterman::run(&arguments),
        Command::Search(arguments) => search::run(&arguments),
        Command::Completions { shell } => completions(shell),
    };
    result.map_or_else(|failure| failure.report(), |()| 0)
}
