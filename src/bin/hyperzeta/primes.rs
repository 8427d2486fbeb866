//! `hyperzeta zeta --primes`: an equation over the rationals, at each prime of a range.

use std::fmt;

use hyperzeta::internal::{Noticed, is_prime};
use hyperzeta::{ErrorKind, Notation, RationalVariety, Variety};

use crate::batch::{Batch, Task};
use crate::exit::{Failure, Refusal, guarded};
use crate::report::{Report, Value, announce};

/// The primes of a longer range are not counted in advance for the progress bar.
const COUNTED_RANGE: u32 = 1 << 22;

/// The primes from `first` to `last`, both included.
#[derive(Clone, Copy)]
pub struct Primes {
    first: u32,
    last: u32,
}

impl Primes {
    /// Reads `3..1000` or `2..2^16`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let number = |text: &str| {
            let (base, exponent) = text.split_once('^').or(text.split_once("**")).unwrap_or((text, "1"));
            base.trim().parse::<u64>().ok()?.checked_pow(exponent.trim().parse().ok()?)
        };
        let ends = text
            .split_once("..")
            .and_then(|(first, last)| Some((number(first)?, number(last.trim_start_matches('='))?)));
        match ends.ok_or("expected a range such as 3..1000")? {
            (first, last) if first > last => Err("the range ends before it starts".into()),
            (_, last) if last > 1 << 32 => Err("the range is past the limit p < 2^32".into()),
            (first, last) => {
                Ok(Self { first: first.min(u32::MAX.into()) as u32, last: last.min(u32::MAX.into()) as u32 })
            }
        }
    }

    pub fn iter(self) -> impl Iterator<Item = u64> + Send {
        (self.first..=self.last).filter(|&p| is_prime(p)).map(u64::from)
    }

    /// Writes a record for each. `count` fills in the report of a reduction.
    pub fn run(
        self,
        batch: Batch<'_>,
        equation: &str,
        notation: &Notation,
        count: impl Fn(&mut Report, &Variety, &Task) -> Result<(), Refusal> + Sync,
    ) -> Result<(), Failure> {
        let format = batch.format;
        let variety = RationalVariety::parse(equation, notation).map_err(|error| Report::refuse_run(error, format))?;
        announce(variety.messages(), format);
        let total = (self.last - self.first < COUNTED_RANGE).then(|| self.iter().count() as u64);
        Batch { total, ..batch }.run(self.iter(), |p, task| {
            let count = |report: &mut Report, reduction: &Variety| {
                count(report, reduction, task)?;
                report.add_notices(variety.messages(), &[]);
                Ok(())
            };
            match guarded(|| report_at(&variety, p, count)) {
                Ok(report) => report.answered(None, format),
                Err(refusal) => of_prime(p).refused(None, refusal.at(format_args!("p = {p}")), format),
            }
        })
    }
}

/// The report that `count` fills in for the reduction at p, or the mark of a bad prime.
pub fn report_at(
    variety: &RationalVariety,
    p: u64,
    count: impl FnOnce(&mut Report, &Variety) -> Result<(), Refusal>,
) -> Result<Report, Refusal> {
    let mut report = Report::default();
    match variety.reduce(p as u32)?.map(|reduction| count(&mut report, &reduction)) {
        // Some singular reductions show only when they are counted.
        None | Some(Err(Refusal { kind: ErrorKind::Singular, .. })) => {
            let mut report = of_prime(p);
            report.add("bad_reduction", "bad reduction", Value::Flag(true));
            Ok(report)
        }
        Some(counted) => counted.map(|()| report),
    }
}

fn of_prime(p: u64) -> Report {
    let mut report = Report::default();
    report.add("p", "p", Value::number(p));
    report
}

impl fmt::Display for Primes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.first, self.last)
    }
}
