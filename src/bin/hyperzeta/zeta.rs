//! `hyperzeta zeta`: one equation, a file of records, or a range of primes.

use std::path::PathBuf;

use clap::{ArgGroup, Args, value_parser};
use hyperzeta::internal::{Noticed, field_named_in};
use hyperzeta::{ErrorKind, Variety};

use crate::batch::{Batch, InputFile, Task};
use crate::exit::{Failure, Refusal, guarded};
use crate::fields::Fields;
use crate::flags::{CountFlags, NotationFlags};
use crate::primes::Primes;
use crate::records::{Entry, Question, Record, records};
use crate::report::{Report, add_matrix, answer, only_counts, only_solutions, table};

const MATRIX_COLUMNS: &[&str] =
    &["frobenius_lift", "frobenius_basis", "frobenius_scale", "frobenius_precision", "frobenius_matrix"];

const EXAMPLES: &str = "\
Examples:
  hyperzeta zeta --field 3^50 \"y^2 = x^5 + t*x^2 + (t^7 + 1)*x + 2\"
  hyperzeta zeta --field 2^17 --modulus \"a^17 + a^3 + 1\" \"y^2 + xy = x^5 + 0x1b3 x^2 + a\" --verify
  hyperzeta zeta --field 5 \"x^4 + y^4 + z^4 + x*y*z^2\" --counts 4 --format gp
  hyperzeta zeta --primes 3..1000 \"[[1, -1, 0, 0, 0, 1], []]\" --counts-only --format csv
  hyperzeta zeta --input curves.jsonl --json --checkpoint curves.state

A record of the input is an equation, a row of a CSV table with these headings, or a JSON object such as
  {\"id\": \"a\", \"p\": 3, \"modulus\": \"t^2+2*t+2\", \"equation\": \"y^2 = x^5 + t*x + 1\"}";

/// Compute the L-polynomial, the zeta function and the point counts
#[derive(Args)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("source").required(true).args(["equation", "input"])))]
pub struct Arguments {
    /// A curve in x and y, a homogeneous equation in three or more coordinates, or z^p - z = f(x, y, ...)
    #[arg(allow_hyphen_values = true, value_parser = crate::flags::equation)]
    equation: Option<String>,
    /// A file of JSON records or of equations, one a line, or a CSV or TSV table; - is standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Reduce an equation over the rationals at each prime from A to B
    #[arg(long, value_name = "A..B", value_parser = Primes::parse, conflicts_with_all = ["input", "field", "basis"])]
    primes: Option<Primes>,
    /// Give only the numbers of points, by the cheapest way; a singular equation gets those of its solutions
    #[arg(long, conflicts_with_all = ["frobenius", "verify"], help_heading = "Output")]
    counts_only: bool,
    /// Add the matrix of Frobenius of a hyperelliptic curve, modulo p^DIGITS
    #[arg(long, value_name = "DIGITS", value_parser = value_parser!(u32).range(1..), help_heading = "Output")]
    frobenius: Option<u32>,
    #[command(flatten)]
    notation: NotationFlags,
    #[command(flatten)]
    flags: CountFlags,
}

impl Arguments {
    /// What clap cannot tell, because it depends on the text of the equation or on several flags.
    fn check(&self) -> Result<(), Failure> {
        let Some(equation) = self.equation.as_ref().filter(|_| self.primes.is_none()) else { return Ok(()) };
        if self.flags.batch.shard.is_some() {
            Err(Failure::Usage("--shard needs many inputs, from --input or --primes".into()))
        } else if self.flags.common.field.field.is_none() && matches!(field_named_in(equation), Ok(None)) {
            Err(Failure::Usage(
                "the equation names no finite field: give --field, or --primes for one over the rationals".into(),
            ))
        } else {
            Ok(())
        }
    }

    /// A job without the later flags has the name that stored checkpoints have.
    fn job(&self) -> String {
        let matrix = self.frobenius.map_or(String::new(), |digits| format!(" frobenius={digits}"));
        let primes = self.primes.map_or(String::new(), |primes| format!(" primes={primes}"));
        let (counts, equation) =
            (if self.counts_only { " counts-only" } else { "" }, self.equation.as_deref().unwrap_or_default());
        format!("zeta{matrix}{primes}{counts}{} {} equation={equation}", self.notation, self.flags)
    }

    /// Adds all but the notices to the report.
    fn count(&self, report: &mut Report, variety: &Variety, task: &Task) -> Result<(), Refusal> {
        if self.counts_only {
            let _whole_cap = task.reserve_all();
            return only_counts(report, variety, self.flags.answer.counts, &task.options());
        }
        // The matrix comes first, so that a variety that has none is refused before it is counted.
        let matrix = self.frobenius.map(|digits| {
            let _whole_cap = task.reserve_all();
            hyperzeta::frobenius_matrix(variety, digits as usize, &task.options())
        });
        let matrix = matrix.transpose()?;
        answer(report, &task.count(variety)?, &self.flags.answer, task)?;
        matrix.inspect(|matrix| add_matrix(report, matrix));
        Ok(())
    }

    fn solve(&self, report: &mut Report, question: Question, fields: &Fields, task: &Task) -> Result<(), Refusal> {
        let (notation, equation) = (question.notation(&self.notation.get()), &question.equation);
        let field = fields.get(question.field, equation)?;
        let count = |variety: Variety| {
            self.count(report, &variety, task)?;
            report.add_notices(&[], variety.messages());
            Ok(())
        };
        match Variety::parse_with(&field, equation, &notation).map_err(Refusal::from).and_then(count) {
            Err(Refusal { kind: ErrorKind::Singular | ErrorKind::Unsupported, cause }) if self.counts_only => {
                let _whole_cap = task.reserve_all();
                only_solutions(report, &field, equation, &notation, &cause, self.flags.answer.counts, &task.options())
            }
            result => result,
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    arguments.check()?;
    let flags = &arguments.flags;
    let only_if = |wanted: bool, columns: &'static [&'static str]| if wanted { columns } else { &[] };
    let format = flags.common.format.get(&[
        only_if(arguments.input.is_some(), &["id"]),
        table::VARIETY,
        only_if(arguments.primes.is_some(), &["bad_reduction"]),
        if arguments.counts_only { &["point_counts"] } else { table::ZETA },
        only_if(arguments.frobenius.is_some(), MATRIX_COLUMNS),
        table::LAST,
    ]);
    let (fields, resources, job) = (Fields::new(&flags.common.field), &flags.common.resources, arguments.job());
    let batch = Batch { job, format, flags: &flags.batch, resources, total: Some(1), may_block: false, wanted: None };
    let equation = arguments.equation.as_deref().unwrap_or_default();
    if let Some(primes) = arguments.primes {
        let count = |report: &mut Report, variety: &Variety, task: &Task| arguments.count(report, variety, task);
        return primes.run(batch, equation, &arguments.notation.get(), count);
    }
    let solve = |report: &mut Report, question: Question, task: &Task| {
        guarded(|| arguments.solve(report, question, &fields, task))
    };
    let Some(path) = &arguments.input else {
        return batch.run(0..1, |_: u64, task| {
            let mut report = Report::default();
            match solve(&mut report, Question::of(equation), task) {
                Ok(()) => report.outcome(None, format),
                Err(refusal) => Report::default().refused(None, refusal, format),
            }
        });
    };
    let InputFile { entries, total, may_block } = InputFile::open(path, records)?;
    Batch { total, may_block, ..batch }.run(entries, |Entry { line, text }, task| {
        let record = text.map_or_else(|error| Record { id: None, content: Err(error) }, |text| Record::parse(&text));
        let mut report = Report::new(record.id.as_deref());
        match record.content.map_err(Refusal::from).and_then(|question| solve(&mut report, question, task)) {
            Ok(()) => report.answered(Some(line), format),
            Err(refusal) => Report::new(record.id.as_deref()).refused(Some(line), refusal, format),
        }
    })
}
