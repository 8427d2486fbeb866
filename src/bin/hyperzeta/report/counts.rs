//! The numbers of points, with a zeta function or alone.

use hyperzeta::internal::{Message, Noticed};
use hyperzeta::{BigInt, ErrorKind, Field, Method, Notation, Options, Solutions, Variety};

use super::{Report, Value};
use crate::exit::Refusal;

/// The most bits in all the point counts of one answer.
const COUNT_BITS: u64 = 1 << 26;
/// The counts of anything but a curve, unless `--counts` says otherwise.
const DEFAULT_COUNTS: usize = 3;
/// The default leaves out the counts of solutions that would take longer than this many seconds.
const PATIENCE: f64 = 1.0;

/// How many counts to give.
pub(super) fn number_of_counts(variety: &Variety, asked: Option<u16>) -> Result<usize, Refusal> {
    let (field, default) = (variety.field(), variety.genus().map_or(DEFAULT_COUNTS, |genus| genus.max(1)));
    let most = (2 * COUNT_BITS / (field.order().bits() * variety.dimension() as u64)).isqrt() as usize;
    match asked.map(usize::from) {
        Some(counts) if counts > most => {
            let cause =
                format!("{counts} point counts over {field} are past the limit on output: ask for at most {most}");
            Err(Refusal { kind: ErrorKind::Limit, cause })
        }
        counts => Ok(counts.unwrap_or(default.min(most))),
    }
}

pub(super) fn add_counts(report: &mut Report, field: &Field, label: &str, counts: &[BigInt]) {
    report.for_programs("point_counts", Value::List(counts.iter().map(Value::exact).collect()));
    for (k, count) in (1..).zip(counts) {
        let power = Some(k * field.degree()).filter(|&n| n > 1).map_or(String::new(), |n| format!("^{n}"));
        report.for_people(format!("{label} over GF({}{power})", field.characteristic()), Value::exact(count));
    }
}

/// Counts the points of a variety, and adds them to the report with the variety.
pub fn only_counts(
    report: &mut Report,
    variety: &Variety,
    asked: Option<u16>,
    options: &Options,
) -> Result<(), Refusal> {
    let count = number_of_counts(variety, asked)?;
    let counts = match hyperzeta::point_counts(variety, count, options) {
        // A method that does not apply must not make the variety pass for none, whose solutions are other numbers.
        Err(error) if error.kind() == ErrorKind::Unsupported => {
            hyperzeta::point_counts(variety, count, &options.clone().method(Method::Auto))?
        }
        counts => counts?,
    };
    report.add_variety(variety);
    add_counts(report, variety.field(), "points", &counts);
    Ok(())
}

/// The same for an equation that is no smooth variety of any kind. `reason` says why it is not.
pub fn only_solutions(
    report: &mut Report,
    field: &Field,
    equation: &str,
    notation: &Notation,
    reason: &str,
    asked: Option<u16>,
    options: &Options,
) -> Result<(), Refusal> {
    // This fails only for an equation with denominators, whose writer asked for the variety.
    let solutions = Solutions::parse(field, equation, notation)
        .map_err(|error| Refusal { kind: error.kind(), cause: reason.into() })?;
    let is_quick = |&count: &usize| solutions.estimated_seconds(count).is_some_and(|seconds| seconds < PATIENCE);
    let count = asked.map_or_else(|| (2..=DEFAULT_COUNTS).rev().find(is_quick).unwrap_or(1), usize::from);
    let counts = solutions.counts(count, options).map_err(Refusal::from);
    let counts = counts.map_err(|Refusal { kind, cause }| Refusal { kind, cause: format!("{cause}, and {reason}") })?;
    let kind = if solutions.is_projective() { "projective" } else { "affine" };
    report.add_equation(solutions.field(), &solutions, solutions.variables());
    report.add("kind", "kind", Value::text(kind));
    add_counts(report, solutions.field(), &format!("{kind} points"), &counts);
    let text = format!("these are the {kind} solutions of the equation as it stands, because {reason}");
    report.add_notices(&[], &[solutions.messages(), &[Message { text, setting: None }]].concat());
    Ok(())
}
