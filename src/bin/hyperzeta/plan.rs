//! `hyperzeta plan`: what a count would take.

use clap::{ArgGroup, Args};
use hyperzeta::internal::{Noticed, in_words, modulus_notice};
use hyperzeta::{Error, Field, Options, Plan, Variety};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use crate::exit::Failure;
use crate::fields::Fields;
use crate::flags::{CommonFlags, NotationFlags, ResourceFlags};
use crate::report::{Report, Value, table};

const EXAMPLES: &str = "\
Examples:
  hyperzeta plan --field 3^500 --genus 2
  hyperzeta plan --field 3^50 \"y^2 = x^5 + t*x^2 + 1\" --memory 2M --json";

/// Give the size, the memory and an estimate of the time of a count, without running it
#[derive(Args)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("subject").required(true).args(["equation", "genus"])))]
pub struct Arguments {
    /// The equation, as for zeta
    #[arg(requires = "field", allow_hyphen_values = true, value_parser = crate::flags::equation)]
    equation: Option<String>,
    /// Plan for a dense hyperelliptic curve of this genus
    #[arg(long, value_name = "G", requires = "field")]
    genus: Option<usize>,
    #[command(flatten)]
    notation: NotationFlags,
    #[command(flatten)]
    flags: CommonFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let own = &["method", "terms", "working_digits", "workspace_bytes", "estimated_seconds"];
    Report::print(report(arguments), arguments.flags.format.get(&[table::VARIETY, own, table::LAST]))
}

fn report(arguments: &Arguments) -> Result<Report, Error> {
    let (field, options) =
        (Fields::new(&arguments.flags.field).default_field()?, arguments.flags.resources.all_threads());
    match &arguments.equation {
        Some(equation) => of_variety(&Variety::parse_with(&field, equation, &arguments.notation.get())?, &options),
        None => of_genus(&field, arguments.genus.unwrap_or_default(), &options),
    }
}

pub fn of_variety(variety: &Variety, options: &Options) -> Result<Report, Error> {
    let mut report = Report::default();
    report.add_variety(variety);
    add_plan(&mut report, &hyperzeta::plan(variety, options)?);
    report.add_notices(&[], variety.messages());
    Ok(report)
}

pub fn of_genus(field: &Field, genus: usize, options: &Options) -> Result<Report, Error> {
    let (mut report, curve) =
        (Report::default(), Variety::random_curve(field, genus, &mut ChaCha8Rng::seed_from_u64(0))?);
    report.add_field(field);
    report.add("genus", "genus", Value::number(genus));
    add_plan(&mut report, &hyperzeta::plan(&curve, options)?);
    report.add_notices(&[], modulus_notice(field).as_slice());
    Ok(report)
}

fn add_plan(report: &mut Report, plan: &Plan) {
    report.add("method", "method", Value::text(ResourceFlags::method_name(plan.method)));
    report.add("terms", "terms", Value::number(plan.terms));
    report.add("working_digits", "working digits", Value::number(plan.working_digits));
    report.for_programs("workspace_bytes", Value::number(plan.workspace_bytes));
    report.for_people("workspace", Value::Text(in_binary_units(plan.workspace_bytes)));
    report.for_programs("estimated_seconds", Value::number(format!("{:.3e}", plan.estimated_seconds.min(1e300))));
    report.for_people("estimated time", Value::Text(in_words(plan.estimated_seconds)));
}

fn in_binary_units(bytes: usize) -> String {
    let power = (bytes.max(1).ilog(1024) as usize).clamp(1, 4);
    format!("{:.1} {}iB", bytes as f64 / 1024f64.powi(power as i32), ["K", "M", "G", "T"][power - 1])
}
