//! `hyperzeta family`: one equation with a parameter, and a file of its values.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, RwLock};
use std::time::Duration;

use clap::Args;
use hyperzeta::internal::Noticed;
use hyperzeta::{Error, ErrorKind, Family, Zeta};

use crate::batch::{Batch, Input, InputFile, Task, lock};
use crate::exit::{Failure, Refusal};
use crate::fields::Fields;
use crate::flags::{BatchFlags, CountFlags, NotationFlags};
use crate::records::{self, Entries, Entry};
use crate::report::{Report, Value, announce, answer, table};

const EXAMPLES: &str = "\
Examples:
  hyperzeta family --field 3^50 \"y^2 = x^5 + x^2 + s*x + 1\" --parameter s --values values.txt
  echo \"t^3 + 1\" | hyperzeta family --field 2^31 \"y^2 + x*y = x^5 + x^3 + s\" --values - --json";

/// The values that each thread evaluates together.
const GROUP: usize = 32;
/// The most lines in a group, those of other shards included.
const MAX_LINES: usize = 1 << 14;
/// How long a group waits for one more value from a pipe.
const PATIENCE: Duration = Duration::from_millis(2);

/// Count many fibres of one family, from a single solution of its differential equation
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// An equation as for zeta, whose coefficients are polynomials in the parameter
    #[arg(requires = "field", allow_hyphen_values = true, value_parser = crate::flags::equation)]
    equation: String,
    /// The name of the parameter
    #[arg(long, value_name = "NAME", default_value = "s")]
    parameter: String,
    /// A file with one element of the field a line; - is standard input
    #[arg(long, value_name = "FILE")]
    values: PathBuf,
    #[command(flatten)]
    notation: NotationFlags,
    #[command(flatten)]
    flags: CountFlags,
}

/// Values that are evaluated together, by the first worker that needs one of them.
struct Group {
    values: Vec<String>,
    /// How many values the run is expected to have.
    expected: u64,
    /// Once it is known, this is empty if the family is not solved.
    zetas: Mutex<Option<Vec<Result<Zeta, Error>>>>,
}

/// A line of the file, and its place in a group.
struct Member {
    entry: Entry,
    group: Arc<Group>,
    index: usize,
}

impl Input for Member {
    fn identify(&self, checksum: &mut crc32fast::Hasher) {
        self.entry.identify(checksum);
    }
}

/// The family, and the number of values for which it was last found not worth solving.
struct Shared {
    family: RwLock<Family>,
    declined: Mutex<u64>,
}

impl Shared {
    /// Solves the family if that pays by now, and then evaluates the group on all threads.
    fn evaluate(&self, group: &Group, task: &Task, threads: usize) -> Result<Vec<Result<Zeta, Error>>, Error> {
        let mut declined = lock(&self.declined);
        if group.expected < 2 * *declined {
            return Ok(Vec::new());
        }
        let (options, mut family) = (task.options().threads(threads), self.current());
        if !family.prepare(group.expected, &options)? {
            *declined = group.expected;
            return Ok(Vec::new());
        }
        self.family.write().iter_mut().for_each(|shared| **shared = family.clone());
        let zetas = family.zetas(&group.values, &options);
        let cancelled = zetas.iter().find_map(|zeta| zeta.as_ref().err().filter(|e| e.kind() == ErrorKind::Cancelled));
        cancelled.cloned().map_or(Ok(zetas), Err)
    }

    fn current(&self) -> Family {
        self.family.read().unwrap_or_else(std::sync::PoisonError::into_inner).clone()
    }

    fn zeta(&self, Member { entry, group, index }: &Member, task: &Task, threads: usize) -> Result<Zeta, Error> {
        let value = entry.text.as_ref().map_err(Error::clone)?;
        let known = match &mut *lock(&group.zetas) {
            Some(zetas) => zetas.get(*index).cloned(),
            unknown => unknown.insert(self.evaluate(group, task, threads)?).get(*index).cloned(),
        };
        known.unwrap_or_else(|| task.count(&self.current().fibre(value)?))
    }
}

/// Reads on another thread, so that a group can start without waiting for a pipe to fill it.
fn read_ahead(entries: Entries<'static>, capacity: usize) -> Result<Receiver<Entry>, Failure> {
    let (sender, receiver) = mpsc::sync_channel(capacity);
    let reader =
        std::thread::Builder::new().spawn(move || entries.into_iter().try_for_each(|entry| sender.send(entry)));
    reader.map(|_| receiver).map_err(|error| Failure::Stopped(format!("cannot start a thread: {error}")))
}

/// The entries, with those of this shard in groups of up to `size`.
fn grouped(entries: Receiver<Entry>, may_block: bool, flags: &BatchFlags, size: usize) -> impl Iterator<Item = Member> {
    let (shard, mut read, mut seen) = (flags.shard.unwrap_or_default(), 0, 0);
    let next_group = move || {
        let (mut members, mut values) = (Vec::new(), Vec::new());
        while values.len() < size && members.len() < MAX_LINES {
            let is_urgent = may_block && !values.is_empty();
            let Some(entry) = (if is_urgent { entries.recv_timeout(PATIENCE).ok() } else { entries.recv().ok() })
            else {
                break;
            };
            let index = values.len();
            read += 1;
            values.extend(entry.text.iter().filter(|_| shard.has(read)).cloned());
            members.push((entry, index));
            if may_block && values.is_empty() {
                break;
            }
        }
        seen += values.len() as u64;
        // A full group is likely to be followed by more.
        let expected = if values.len() == size { 4 * seen } else { seen };
        let group = Arc::new(Group { values, expected, zetas: Mutex::default() });
        let member = move |(entry, index)| Member { entry, group: Arc::clone(&group), index };
        (!members.is_empty()).then(|| members.into_iter().map(member))
    };
    std::iter::from_fn(next_group).flatten()
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { equation, parameter, flags, .. } = arguments;
    let (format, resources) =
        (flags.common.format.get(&[&["value"], table::VARIETY, table::ZETA, table::LAST]), &flags.common.resources);
    let InputFile { entries, total, may_block } = InputFile::open(&arguments.values, records::values)?;
    let refuse = |error| Report::refuse_run(error, format);
    let field = Fields::new(&flags.common.field).default_field().map_err(refuse)?;
    let family = Family::parse_with(&field, equation, parameter, &arguments.notation.get()).map_err(refuse)?;
    let notices = family.messages().to_vec();
    announce(&notices, format);
    let (shared, threads) = (Shared { family: RwLock::new(family), declined: Mutex::new(0) }, resources.threads());
    let members = grouped(read_ahead(entries, GROUP * threads)?, may_block, &flags.batch, GROUP * threads);
    let job = format!("family{} {flags} parameter={parameter} equation={equation}", arguments.notation);
    Batch { job, format, flags: &flags.batch, resources, total, may_block, wanted: None }.run(
        members,
        |member, task| {
            let start = || {
                let mut report = Report::default();
                member.entry.text.iter().for_each(|value| report.add("value", parameter, Value::text(value.trim())));
                report
            };
            let mut report = start();
            let answered = |zeta: Zeta| answer(&mut report, &zeta, &flags.answer, task).map(|()| zeta);
            match shared.zeta(&member, task, threads).map_err(Refusal::from).and_then(answered) {
                Ok(zeta) => {
                    report.add_notices(&notices, zeta.variety().messages());
                    report.answered(Some(member.entry.line), format)
                }
                Err(refusal) => start().refused(Some(member.entry.line), refusal, format),
            }
        },
    )
}
