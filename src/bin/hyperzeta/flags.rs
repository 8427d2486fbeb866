//! Flags that several subcommands share.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, value_parser};
use hyperzeta::{Backend, Basis, Method, Notation, Options};

use crate::records;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Csv,
    Gp,
    Sage,
    Magma,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    /// With these columns.
    Csv(&'static [&'static str]),
    Gp,
    Sage,
    Magma,
}

impl Format {
    /// What the output starts with. A key needs no quotes.
    pub fn header(self) -> String {
        if let Self::Csv(columns) = self { columns.join(",") + "\n" } else { String::new() }
    }
}

// The flags of every subcommand that works in a field. A doc comment here would become help text.
#[derive(Args)]
pub struct CommonFlags {
    #[command(flatten)]
    pub field: FieldFlags,
    #[command(flatten)]
    pub format: FormatFlags,
    #[command(flatten)]
    pub resources: ResourceFlags,
}

// The flags of the subcommands that write zeta functions.
#[derive(Args)]
pub struct CountFlags {
    #[command(flatten)]
    pub common: CommonFlags,
    #[command(flatten)]
    pub answer: AnswerFlags,
    #[command(flatten)]
    pub batch: BatchFlags,
}

/// As a checkpoint names its job.
impl fmt::Display for CountFlags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (CommonFlags { field, format, .. }, AnswerFlags { counts, verify }) = (&self.common, &self.answer);
        let format = format.name().to_possible_value().ok_or(fmt::Error)?;
        let counts = counts.map_or(String::new(), |counts| counts.to_string());
        // A job that does not use the later flags has the name that stored checkpoints have.
        let basis = if field.basis == Some(Basis::Normal) { " basis=normal" } else { "" };
        let [field, modulus] = [&field.field, &field.modulus].map(|text| text.as_deref().unwrap_or_default());
        write!(f, "format={} counts={counts} verify={verify} field={field} modulus={modulus}{basis}", format.get_name())
    }
}

#[derive(Args)]
pub struct FieldFlags {
    /// The finite field: 9, 3^2 or GF(3^2); with --modulus, p is enough
    #[arg(long, value_name = "P^N")]
    pub field: Option<String>,
    /// The polynomial that defines the field, several for a tower, or conway; its variable names the generator [default: in t, and Conway's
    /// for p < 256 if it is known]
    #[arg(long, value_name = "POLY", requires = "field", allow_hyphen_values = true)]
    pub modulus: Option<String>,
    /// What the bits of a hexadecimal element stand for: polynomial, or normal as in X9.62 [default: polynomial]
    #[arg(long, value_parser = records::basis)]
    pub basis: Option<Basis>,
}

// The flags of the subcommands that read an equation.
#[derive(Args)]
pub struct NotationFlags {
    /// The names of the coordinates [default: x, y, z, w, u, v, or others that leave no doubt]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    variables: Option<Vec<String>>,
    /// Let a singular plane curve mean its smooth projective model
    #[arg(long)]
    normalize: bool,
}

impl NotationFlags {
    pub fn get(&self) -> Notation {
        self.variables.iter().fold(Notation::new().normalize(self.normalize), Notation::variables)
    }
}

/// As a checkpoint names its job. That is nothing if none is set.
impl fmt::Display for NotationFlags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.variables.iter().try_for_each(|names| write!(f, " variables={}", names.join(",")))?;
        f.write_str(if self.normalize { " normalize" } else { "" })
    }
}

#[derive(Args)]
#[command(next_help_heading = "Resources")]
pub struct ResourceFlags {
    /// auto takes the cheapest; naive counts the points one by one
    #[arg(long, default_value = "auto", value_parser = choice(METHODS))]
    method: Method,
    /// The instruction set for products
    #[arg(long, default_value = "auto", value_parser = choice(BACKENDS))]
    backend: Backend,
    /// How many cores to use [default: all]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// A cap on all workspaces together, such as 512K, 2M or 4G
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub memory: Option<usize>,
    /// Refuse a count estimated to take longer, such as 90s, 30m, 12h or 7d; none lifts the limit
    #[arg(long, value_name = "TIME", default_value = "24h", value_parser = duration)]
    cost_limit: Duration,
}

pub const METHODS: &[(&str, Method)] = &[
    ("auto", Method::Auto),
    ("deformation", Method::Deformation),
    ("naive", Method::Naive),
    ("bsgs", Method::Bsgs),
    ("kedlaya", Method::Kedlaya),
    ("trace", Method::Trace),
    ("canonical", Method::Canonical),
    ("cartier", Method::Cartier),
];
pub const BACKENDS: &[(&str, Backend)] =
    &[("auto", Backend::Auto), ("portable", Backend::Portable), ("avx2", Backend::Avx2), ("avx512", Backend::Avx512)];

fn choice<T: Copy + Default + Send + Sync>(table: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|(name, _)| *name))
        .map(|given| table.iter().find(|(name, _)| *name == given).map_or_else(T::default, |(_, value)| *value))
}

impl ResourceFlags {
    pub fn threads(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get));
        self.threads.map_or_else(cores, usize::from)
    }

    pub fn method_name(method: Method) -> &'static str {
        METHODS.iter().find(|(_, known)| *known == method).map_or("auto", |(name, _)| name)
    }

    /// The options for a count that has the run to itself.
    pub fn all_threads(&self) -> Options {
        self.options(self.threads())
    }

    /// The options for one count on `threads` of the run's threads.
    pub fn options(&self, threads: usize) -> Options {
        let limit = (self.cost_limit != Duration::MAX).then_some(self.cost_limit);
        let options = Options::new().method(self.method).backend(self.backend).threads(threads).cost_limit(limit);
        match self.memory {
            Some(bytes) => options.memory(bytes),
            None => options,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct FormatFlags {
    /// One JSON object a line; short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// gp, sage and magma give a statement that pastes into that system
    #[arg(long, value_enum, default_value_t = FormatName::Text)]
    format: FormatName,
}

impl FormatFlags {
    fn name(&self) -> FormatName {
        if self.json { FormatName::Json } else { self.format }
    }

    /// A table has these groups of columns. It is called once in a run.
    pub fn get(&self, columns: &[&[&'static str]]) -> Format {
        match self.name() {
            FormatName::Text => Format::Text,
            FormatName::Json => Format::Json,
            FormatName::Csv => Format::Csv(columns.concat().leak()),
            FormatName::Gp => Format::Gp,
            FormatName::Sage => Format::Sage,
            FormatName::Magma => Format::Magma,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct AnswerFlags {
    /// Give the number of points over the first K extensions [default: the genus, or 3]
    #[arg(long, value_name = "K", value_parser = value_parser!(u16).range(..=1000))]
    pub counts: Option<u16>,
    /// Check the answer with Jacobian arithmetic, another method or a direct count
    #[arg(long)]
    pub verify: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Long runs")]
pub struct BatchFlags {
    /// Take every Nth input, from the Ith; number the shards 1 to N, or 0 to N-1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<Shard>,
    /// Save the state to FILE at intervals and on Ctrl-C, SIGTERM or SIGHUP, and resume from it
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// The time between two saves
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = duration, requires = "checkpoint")]
    pub checkpoint_interval: Duration,
}

/// The inputs whose number, counted from 1, is `residue` modulo `modulus`.
#[derive(Clone, Copy)]
pub struct Shard {
    residue: u64,
    modulus: u64,
}

impl Shard {
    /// The number of shards.
    pub fn count(self) -> u64 {
        self.modulus
    }

    pub fn has(self, number: u64) -> bool {
        number % self.modulus == self.residue
    }

    /// How many of the first `total` inputs this shard has.
    pub fn share_of(self, total: u64) -> u64 {
        total / self.modulus + u64::from((1..=total % self.modulus).contains(&self.residue))
    }
}

/// All the inputs.
impl Default for Shard {
    fn default() -> Self {
        Self { residue: 0, modulus: 1 }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.residue, self.modulus)
    }
}

fn shard(text: &str) -> Result<Shard, String> {
    match text.split_once('/').map(|(index, count)| (index.parse::<u64>(), count.parse())) {
        Some((Ok(index), Ok(modulus @ 1..))) if index <= modulus => Ok(Shard { residue: index % modulus, modulus }),
        _ => Err("expected I/N with I at most N, such as 2/8".into()),
    }
}

/// A number and the unit after it, in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse().ok().filter(|value: &f64| *value >= 0.0)?;
    Some((value, text[number.len()..].to_lowercase()))
}

pub fn bytes(text: &str) -> Result<usize, String> {
    let size = quantity(text).and_then(|(value, unit)| {
        let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
        let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix)?;
        Some((value * 1024f64.powi(power as i32)) as usize)
    });
    size.ok_or_else(|| "expected a size such as 512K, 2M or 4G".into())
}

/// `none` is [`Duration::MAX`].
pub fn duration(text: &str) -> Result<Duration, String> {
    let units = [("ms", 1e-3), ("", 1.0), ("s", 1.0), ("m", 60.0), ("min", 60.0), ("h", 3600.0), ("d", 86400.0)];
    let time = quantity(text).and_then(|(value, unit)| {
        let (_, seconds) = units.into_iter().find(|(known, _)| *known == unit)?;
        Some(Duration::try_from_secs_f64(value * seconds).unwrap_or(Duration::MAX))
    });
    time.or((text == "none").then_some(Duration::MAX)).ok_or_else(|| "expected a time such as 90s, 12h or none".into())
}

/// An equation may start with a minus sign, so a mistyped flag would otherwise pass for one.
pub fn equation(text: &str) -> Result<String, String> {
    if text.starts_with("--") { Err("there is no such flag".into()) } else { Ok(text.into()) }
}
