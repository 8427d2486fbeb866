//! The values that describe a zeta function.

use std::hash::{BuildHasher, RandomState};

use hyperzeta::{BigInt, Check, Options, Zeta};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use super::counts::{add_counts, number_of_counts};
use super::{Report, Value, readable};
use crate::batch::Task;
use crate::exit::Refusal;
use crate::flags::AnswerFlags;

/// Verifies a zeta function if the flags ask for it, and adds all that is known of it to the report.
pub fn answer(report: &mut Report, zeta: &Zeta, flags: &AnswerFlags, task: &Task) -> Result<(), Refusal> {
    // Another method may need as much memory as the count did.
    let (_whole_cap, options) = flags.verify.then(|| (task.reserve_all(), task.options())).unzip();
    add_zeta(report, zeta, flags.counts, options.as_ref())
}

/// The same outside a batch. It is verified if there are options for that.
pub fn add_zeta(
    report: &mut Report,
    zeta: &Zeta,
    counts: Option<u16>,
    verify: Option<&Options>,
) -> Result<(), Refusal> {
    let (variety, field) = (zeta.variety(), zeta.variety().field());
    let counts = number_of_counts(variety, counts)?;
    let check = |options| zeta.cross_check(options, &mut ChaCha8Rng::seed_from_u64(RandomState::new().hash_one(0)));
    let checks = verify.map(check).transpose()?;
    report.add_variety(variety);
    report.add("l_polynomial", "L-polynomial", Value::Polynomial(zeta.l_polynomial().to_vec()));
    add_function(report, zeta);
    add_invariants(report, zeta);
    add_counts(report, field, "points", &zeta.point_counts(counts));
    if let Some(checks) = checks {
        let names: Vec<String> = checks.iter().map(Check::to_string).collect();
        report.for_programs("verified", Value::Flag(!checks.is_empty()));
        report.for_programs("checks", Value::List(names.iter().map(Value::text).collect()));
        let summary = match checks.is_empty() {
            true => "no: no independent check is cheap enough".into(),
            false => format!("yes: {}", names.join(", ")),
        };
        report.for_people("verified", Value::Text(summary));
    }
    Ok(())
}

/// The zeta function itself. That of a curve is always L/((1 − T)(1 − qT)).
fn add_function(report: &mut Report, zeta: &Zeta) {
    let (numerator, denominator) = (zeta.numerator(), zeta.denominator());
    let product = |factors: &[Vec<BigInt>]| {
        let factor = |factor: &Vec<BigInt>| match factor == zeta.l_polynomial() {
            true => "L(T)".into(),
            false => format!("({})", readable::polynomial(factor, "T")),
        };
        factors.iter().map(factor).reduce(|a, b| a + "*" + &b).unwrap_or("1".into())
    };
    let below = if denominator.len() > 1 { format!("({})", product(&denominator)) } else { product(&denominator) };
    report.for_people("zeta function", Value::Text(format!("{} / {below}", product(&numerator))));
    report.for_programs("zeta_numerator", Value::List(numerator.into_iter().map(Value::Polynomial).collect()));
    report.for_programs("zeta_denominator", Value::List(denominator.into_iter().map(Value::Polynomial).collect()));
}

fn add_invariants(report: &mut Report, zeta: &Zeta) {
    let slope = |(a, b): (usize, usize)| Value::Exact(if b == 1 { a.to_string() } else { format!("{a}/{b}") });
    let values = [
        ("jacobian_order", "Jacobian order", zeta.jacobian_order().map(Value::exact)),
        ("twist_order", "twist order", zeta.twist_order().map(Value::exact)),
        ("p_rank", "p-rank", zeta.p_rank().map(Value::number)),
        ("newton_slopes", "Newton slopes", Some(Value::List(zeta.newton_slopes().into_iter().map(slope).collect()))),
        ("ordinary", "ordinary", zeta.is_ordinary().map(Value::Flag)),
        ("supersingular", "supersingular", zeta.is_supersingular().map(Value::Flag)),
        ("lmfdb_label", "LMFDB isogeny class", zeta.lmfdb_label().map(Value::Text)),
        ("picard_bound", "Picard number at most", zeta.picard_bound().map(Value::number)),
    ];
    for (key, label, value) in values {
        if let Some(value) = value {
            report.add(key, label, value);
        }
    }
}
