//! `hyperzeta search`: curves whose Jacobian has a large subgroup of prime order.

use clap::{Args, value_parser};
use hyperzeta::internal::modulus_notice;
use hyperzeta::{Check, Criteria, Field, Found, Options, Search};

use crate::batch::{Batch, Outcome};
use crate::exit::{Failure, Refusal, notice};
use crate::fields::Fields;
use crate::flags::CountFlags;
use crate::report::{Report, Value, add_zeta, announce, table};

const EXAMPLES: &str = "\
Examples:
  hyperzeta search --field 3^53 --genus 2 --max-cofactor 1 --seed 7
  hyperzeta search --field 2^41 --genus 2 --max-cofactor 4 --rounds 20 --shard 1/2 --json";

/// Without `--rounds`, a search gives up after this many times the rounds that it expects.
pub const PATIENCE: f64 = 200.0;

/// Find hyperelliptic curves whose Jacobian order is a prime times a small cofactor
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The genus of the curves
    #[arg(long, value_name = "G", requires = "field")]
    genus: usize,
    /// The largest cofactor [default: 1, or in characteristic 2 the least that is possible]
    #[arg(long, value_name = "C", value_parser = value_parser!(u32).range(1..))]
    max_cofactor: Option<u32>,
    /// Ask the same of the quadratic twist
    #[arg(long)]
    twist: bool,
    /// Chooses the candidates; the same seed gives the same curves
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop after K curves, in each shard [default: 1, or all that --rounds gives]
    #[arg(long, value_name = "K", value_parser = value_parser!(u64).range(1..))]
    count: Option<u64>,
    /// Try the first R rounds of 16 candidates, in all shards together
    #[arg(long, value_name = "R", value_parser = value_parser!(u64).range(1..))]
    rounds: Option<u64>,
    #[command(flatten)]
    flags: CountFlags,
}

fn capped(options: Options, share: Option<usize>) -> Options {
    share.into_iter().fold(options, Options::memory)
}

/// The default of `--max-cofactor`.
pub fn least_cofactor(field: &Field, twist: bool) -> u32 {
    if field.characteristic() == 2 { 2 << u32::from(twist) } else { 1 }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { genus, twist, seed, rounds, flags, .. } = arguments;
    let own = &["prime", "cofactor", "twist_cofactor", "embedding_degree", "embedding_degree_above", "seed", "round"];
    let (format, resources) =
        (flags.common.format.get(&[table::VARIETY, table::ZETA, own, table::LAST]), &flags.common.resources);
    let refuse = |error| Report::refuse_run(error, format);
    let field = Fields::new(&flags.common.field).default_field().map_err(refuse)?;
    let cofactor = arguments.max_cofactor.unwrap_or(least_cofactor(&field, *twist));
    let mut criteria = Criteria::new(*genus, cofactor);
    (criteria.twist, criteria.seed) = (*twist, *seed);
    let start = |share: Option<usize>| {
        Search::new(&field, criteria.clone(), &capped(resources.options(1), share)).map(|search| (search, share))
    };
    // Under a cap, each round gets an equal share if that is enough, and otherwise they take turns.
    let equal = resources.memory.map(|cap| cap / resources.threads());
    let (search, share) = start(equal).or_else(|_| start(resources.memory)).map_err(refuse)?;
    let notices = Vec::from_iter(modulus_notice(&field));
    announce(&notices, format);
    search.warnings().iter().for_each(|warning| notice(format_args!("warning: {warning}")));
    notice(format_args!("searching; expect a curve about every {:.0} rounds", search.expected_rounds()));

    let wanted = arguments.count.or(rounds.is_none().then_some(1));
    let patience = PATIENCE * search.expected_rounds() * wanted.unwrap_or(1) as f64;
    let last = rounds.unwrap_or((patience as u64).saturating_mul(flags.batch.shard.unwrap_or_default().count()));
    let [count, limit] = [wanted, *rounds].map(Option::unwrap_or_default);
    let job = format!(
        "search {flags} genus={genus} cofactor={cofactor} twist={twist} seed={seed} count={count} rounds={limit}"
    );
    let batch = Batch { job, format, flags: &flags.batch, resources, total: *rounds, may_block: false, wanted };
    batch.run(0..last, |round, task| {
        let (options, _workspace) = (capped(task.options(), share), share.map(|bytes| task.reserve(bytes)));
        let found = search.round(round, &options).map_err(Refusal::from);
        match found.and_then(|found| found.map(|found| report(&found, (*seed, round), flags.answer.counts)).transpose())
        {
            Ok(None) => Outcome::default(),
            Ok(Some(mut report)) => {
                report.add_notices(&notices, &[]);
                report.answered(None, format)
            }
            Err(refusal) => Report::default().refused(None, refusal.at(format_args!("round {round}")), format),
        }
    })
}

pub fn report(found: &Found, (seed, round): (u64, u64), counts: Option<u16>) -> Result<Report, Refusal> {
    let mut report = Report::default();
    add_zeta(&mut report, &found.zeta, counts, None)?;
    report.add("prime", "prime", Value::exact(&found.prime));
    report.add("cofactor", "cofactor", Value::number(found.cofactor));
    if let Some(cofactor) = found.twist_cofactor {
        report.add("twist_cofactor", "twist cofactor", Value::number(cofactor));
    }
    match found.embedding_degree {
        Some(degree) => {
            report.for_programs("embedding_degree", Value::number(degree));
            report.for_people("embedding degree", Value::Text(format!("{degree}: a pairing may weaken this curve")));
        }
        None => report.add("embedding_degree_above", "embedding degree above", Value::number(Found::EMBEDDING_BOUND)),
    }
    report.add("verified", "verified", Value::Flag(true));
    report.for_programs("checks", Value::List(vec![Value::Text(Check::GroupLaw.to_string())]));
    report.add("seed", "seed", Value::exact(seed));
    report.add("round", "round", Value::number(round));
    Ok(report)
}
