//! `hyperzeta kloosterman`: one Kloosterman sum.

use clap::Args;
use hyperzeta::internal::Noticed;
use hyperzeta::{BigInt, Error, Field, Kloosterman};

use crate::exit::Failure;
use crate::fields::Fields;
use crate::flags::CommonFlags;
use crate::report::{Report, Value, polynomial, table};

const EXAMPLES: &str = "\
Examples:
  hyperzeta kloosterman --field 5^20 \"t + 1\"
  hyperzeta kloosterman --field 2^127 \"t^5 + t\" --json";

/// Compute the sum of z^Tr(x + a/x) over the nonzero x of a field, where z = exp(2 pi i/p)
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The element a, as a polynomial in the generator
    #[arg(value_name = "A", requires = "field", allow_hyphen_values = true, value_parser = crate::flags::equation)]
    element: String,
    #[command(flatten)]
    flags: CommonFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let own = &["p", "n", "modulus", "a", "trace_counts", "sum", "value", "normalized_value"];
    Report::print(report(arguments), arguments.flags.format.get(&[own, table::LAST]))
}

fn report(arguments: &Arguments) -> Result<Report, Error> {
    let field = Fields::new(&arguments.flags.field).default_field()?;
    let options = arguments.flags.resources.all_threads();
    Ok(of_sum(&hyperzeta::kloosterman(&field, &arguments.element, &options)?, &arguments.element))
}

/// `element` is a as the user wrote it.
pub fn of_sum(sum: &Kloosterman, element: &str) -> Report {
    let field = sum.element().field();
    let integers = |list: &[BigInt]| Value::List(list.iter().map(Value::exact).collect());
    let mut report = Report::default();
    report.add_field(field);
    report.add("a", "a", Value::text(element));
    report.add("trace_counts", "trace counts", integers(sum.trace_counts()));
    report.for_programs("sum", integers(&sum.coefficients()));
    report.for_people(
        format!("sum, z^{} = 1", field.characteristic()),
        Value::Text(polynomial(&sum.coefficients(), "z")),
    );
    report.add("value", "real value", Value::Exact(real_value(sum, field)));
    report.add("normalized_value", "divided by sqrt(q)", Value::number(format!("{:.10}", sum.normalized_value())));
    report.add_notices(&[], sum.messages());
    report
}

/// The exact value if it is an integer, and otherwise ten digits.
fn real_value(sum: &Kloosterman, field: &Field) -> String {
    let coefficients = sum.coefficients();
    if coefficients[1..].iter().all(|c| *c == BigInt::ZERO) {
        return coefficients[0].to_string();
    }
    // √q = root·10^shift, where root is its first 20 digits.
    let digits = (field.order() * BigInt::from(10).pow(40).magnitude()).sqrt().to_string();
    let (root, shift) = (digits[..20].parse().unwrap_or(f64::NAN), digits.len() as i64 - 40);
    let scaled = format!("{:.9e}", sum.normalized_value() * root);
    let (mantissa, exponent) = scaled.split_once('e').unwrap_or((&scaled, "0"));
    format!("{mantissa}e{}", exponent.parse().unwrap_or(0) + shift)
}
