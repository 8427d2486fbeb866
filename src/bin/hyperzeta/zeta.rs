//! `hyperzeta zeta`: one equation, or a file of records.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use clap::{ArgGroup, Args, value_parser};
use hyperzeta::Variety;
use hyperzeta::internal::Noticed;

use crate::batch::{Batch, InputFile, Task};
use crate::exit::{Failure, cause};
use crate::fields::Fields;
use crate::flags::CountFlags;
use crate::records::{Entry, FieldText, Record};
use crate::report::{Report, add_matrix, answer};

const EXAMPLES: &str = "\
Examples:
  hyperzeta zeta --field 3^50 \"y^2 = x^5 + t*x^2 + (t^7 + 1)*x + 2\"
  hyperzeta zeta --field 2^17 --modulus \"a^17 + a^3 + 1\" \"y^2 + xy = x^5 + 0x1b3 x^2 + a\" --verify
  hyperzeta zeta --field 5 \"x^4 + y^4 + z^4 + x*y*z^2\" --counts 4 --format gp
  hyperzeta zeta --input curves.jsonl --json --checkpoint curves.state

A record of the input is an equation, or a JSON object such as
  {\"id\": \"a\", \"p\": 3, \"modulus\": \"t^2+2*t+2\", \"equation\": \"y^2 = x^5 + t*x + 1\"}";

/// Compute the L-polynomial, the zeta function and the point counts
#[derive(Args)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("source").required(true).args(["equation", "input"])))]
pub struct Arguments {
    /// A curve in x and y, a homogeneous equation in three or more coordinates, or z^p - z = f(x, y, ...)
    #[arg(requires = "field", conflicts_with = "shard", allow_hyphen_values = true, value_parser = crate::flags::equation)]
    equation: Option<String>,
    /// A file of JSON records or of equations, one a line; - is standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Add the matrix of Frobenius of a hyperelliptic curve, modulo p^DIGITS
    #[arg(long, value_name = "DIGITS", value_parser = value_parser!(u32).range(1..), help_heading = "Output")]
    frobenius: Option<u32>,
    #[command(flatten)]
    flags: CountFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { flags, .. } = arguments;
    let (format, resources) = (flags.common.format.get(), &flags.common.resources);
    let fields = Fields::new(&flags.common.field);
    let equation = arguments.equation.as_deref().unwrap_or_default();
    // A job without the flag has the name that stored checkpoints have.
    let matrix = arguments.frobenius.map_or(String::new(), |digits| format!(" frobenius={digits}"));
    let job = format!("zeta{matrix} {flags} equation={equation}");
    let batch = Batch { job, flags: &flags.batch, resources, total: Some(1), may_block: false, wanted: None };
    let Some(path) = &arguments.input else {
        return batch.run(0..1, |_: u64, task| {
            let mut report = Report::default();
            match solve(&mut report, FieldText::default(), equation, &fields, task, arguments) {
                Ok(()) => report.outcome(None, format),
                Err(cause) => Report::default().refused(None, cause, format),
            }
        });
    };
    let InputFile { entries, total, may_block } = InputFile::open(path)?;
    Batch { total, may_block, ..batch }.run(entries, |Entry { line, text }, task| {
        let record = text.map_or_else(|error| Record { id: None, content: Err(error) }, |text| Record::parse(&text));
        let mut report = Report::new(record.id.as_deref());
        let content = record.content.map_err(cause);
        match content.and_then(|(field, equation)| solve(&mut report, field, &equation, &fields, task, arguments)) {
            Ok(()) => report.answered(Some(line), format),
            Err(cause) => Report::new(record.id.as_deref()).refused(Some(line), cause, format),
        }
    })
}

fn solve(
    report: &mut Report,
    field: FieldText,
    equation: &str,
    fields: &Fields,
    task: &Task,
    arguments: &Arguments,
) -> Result<(), String> {
    let attempt = || {
        let variety = fields.get(field).and_then(|field| Variety::parse(&field, equation)).map_err(cause)?;
        // The matrix comes first, so that a variety that has none is refused before it is counted.
        let matrix = arguments.frobenius.map(|digits| {
            let _whole_cap = task.reserve_all();
            hyperzeta::frobenius_matrix(&variety, digits as usize, &task.options())
        });
        let matrix = matrix.transpose().map_err(cause)?;
        answer(report, &task.count(&variety).map_err(cause)?, &arguments.flags.answer, task)?;
        matrix.inspect(|matrix| add_matrix(report, matrix));
        report.add_notices(&[], variety.messages());
        Ok(())
    };
    // Even a fault in the program costs only its own record.
    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|_| Err("internal error: please report this input".into()))
}
