//! Baby and giant steps: one unknown coefficient of an L-polynomial, from the orders of elements of a group.
//!
//! The unknown starts as any integer within its Weil bound. The order of the Jacobian, and that of its twist, is a
//! linear function of it, and kills every element. So each element leaves only some candidates, and those form an
//! arithmetic progression. The whole range is searched every time, and the true value is never lost. Hence a candidate
//! that is the only one left is proved.

mod table;

use self::table::BabySteps;
use crate::error::{Error, ErrorKind};
use crate::runtime::{Context, Cost};

/// The elements that are tried before another method must take over. Nearly always the first decides.
const PROBES: usize = 48;
/// The most additions that share one inversion in the field.
const BATCH: usize = 128;
/// The steps from one report of progress to the next.
const REPORTED_STEPS: u64 = 1 << 16;

/// An addition has met a rare case for which the formulas do not hold. The search then takes another element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Exceptional;

/// A finite abelian group in which each element has one representation.
pub(crate) trait Group {
    type Element: Copy + Eq;
    const ZERO: Self::Element;

    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// Adds `addend` to each of `elements`.
    fn add_to_all(&self, elements: &mut [Self::Element], addend: &Self::Element) -> Result<(), Exceptional>;

    /// Words that an element shares with its negative, and with few others.
    fn key<'a>(&self, a: &'a Self::Element) -> &'a [u32];

    fn multiple(&self, a: &Self::Element, factor: i128) -> Result<Self::Element, Exceptional> {
        let (mut power, mut total) = (if factor < 0 { self.neg(a) } else { *a }, Self::ZERO);
        let mut bits = factor.unsigned_abs();
        while bits > 0 {
            // The doubling and the addition share their inversion.
            let mut pair = [power, total];
            self.add_to_all(&mut pair[..1 + (bits & 1) as usize], &power)?;
            ([power, total], bits) = (pair, bits >> 1);
        }
        Ok(total)
    }
}

/// The integers first, first + step, and so on, `count` in all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Candidates {
    pub(crate) first: i128,
    pub(crate) step: i128,
    pub(crate) count: u64,
}

impl Candidates {
    /// All integers from `least` to `most`.
    pub(crate) fn between(least: i128, most: i128) -> Self {
        Self { first: least, step: 1, count: u64::try_from((most - least + 1).max(0)).unwrap_or(u64::MAX) }
    }

    /// Those whose places continue the progression that starts with `places`. It has the first two, if there are two.
    fn restricted(self, places: &[u64]) -> Self {
        let first = self.first + self.step * i128::from(places.first().copied().unwrap_or(0));
        match *places {
            [start, next, ..] => {
                let gap = next - start;
                Self { first, step: self.step * i128::from(gap), count: (self.count - start).div_ceil(gap) }
            }
            _ => Self { first, count: places.len() as u64, ..self },
        }
    }

    /// The baby steps that make the fewest steps in all. A giant step passes twice as many candidates, since an element
    /// and its negative are found together.
    fn baby_steps(self) -> u64 {
        (self.count / 2).isqrt()
    }

    /// What the search takes, if an addition takes this long.
    pub(crate) fn cost(self, seconds_per_step: f64, context: &Context<'_>) -> Result<Cost, Error> {
        let steps = self.baby_steps();
        let workspace_bytes = context.require_memory(BabySteps::bytes(steps))?;
        let seconds = 2.0 * steps as f64 * (seconds_per_step + BabySteps::seconds_per_access(steps));
        Ok(Cost { workspace_bytes, seconds, ..Cost::default() })
    }
}

/// An element of a group whose order is `constant` + `slope`·x, for the true value x of the unknown.
pub(crate) struct Probe<G: Group> {
    pub(crate) group: G,
    pub(crate) element: G::Element,
    pub(crate) constant: i128,
    pub(crate) slope: i128,
}

/// Why a search with one element has ended early.
enum Stop {
    Exceptional,
    Failed(Error),
}

impl From<Exceptional> for Stop {
    fn from(_: Exceptional) -> Self {
        Self::Exceptional
    }
}

/// The only candidate that every probe leaves. `draw` makes a random probe, or fails to now and then.
///
/// If several stay, because the groups have a small exponent, the error is [`ErrorKind::Limit`]: another route must count.
pub(crate) fn single_out<G: Group>(
    mut candidates: Candidates,
    mut draw: impl FnMut() -> Option<Probe<G>>,
    context: &Context<'_>,
) -> Result<i128, Error> {
    for probe in (0..PROBES).filter_map(|_| draw()) {
        match probe.survivors(candidates, context) {
            Ok(places) => candidates = candidates.restricted(&places),
            Err(Stop::Exceptional) => continue,
            Err(Stop::Failed(error)) => return Err(error),
        }
        match candidates.count {
            0 => return Err(Error::new(ErrorKind::Check, "no order within the Weil bounds kills the Jacobian")),
            1 => return Ok(candidates.first),
            _ => {}
        }
    }
    let message = format!(
        "baby and giant steps leave {} candidates for this curve, whose group has a small exponent: use another method",
        candidates.count
    );
    Err(Error::new(ErrorKind::Limit, message))
}

impl<G: Group> Probe<G> {
    /// The places of the candidates whose order kills the element, in increasing order: all, or at least the first two.
    fn survivors(&self, candidates: Candidates, context: &Context<'_>) -> Result<Vec<u64>, Stop> {
        let Self { group, element, constant, slope } = self;
        // The candidate in place k survives if its `order` times the element, start + k·baby, is zero.
        let order = |place: u64| constant + slope * (candidates.first + candidates.step * i128::from(place));
        let baby = group.multiple(element, slope * candidates.step)?;
        let (mut reach, mut done) = (candidates.baby_steps(), 0);
        let total = 2 * reach + 2;
        let mut report = || {
            done += 1;
            if done % REPORTED_STEPS != 0 {
                return Ok(());
            }
            context.monitor.advanced(done.min(total) as usize, total as usize, &|| None).map_err(Stop::Failed)
        };

        let mut table = BabySteps::new(reach).map_err(Stop::Failed)?;
        self.walk(G::ZERO, baby, reach + 1, |number, multiple| {
            table.insert(group.key(multiple), number);
            // Past the order of the baby step the table would only fill with repeats.
            let has_cycled = number > 0 && *multiple == G::ZERO;
            if has_cycled {
                reach = number;
            }
            report().map(|()| !has_cycled)
        })?;

        // Giant step i stands at the centre of the places from i·width to (i + 1)·width − 1.
        let (width, mut places) = (2 * reach + 1, Vec::new());
        let (start, giant) = (group.multiple(element, order(reach))?, group.multiple(&baby, width.into())?);
        self.walk(start, giant, candidates.count.div_ceil(width), |number, centre| {
            for offset in table.matches(group.key(centre)) {
                let (multiple, middle) = (group.multiple(&baby, offset.into())?, number * width + reach);
                places.extend((*centre == multiple).then_some(middle - offset));
                places.extend((*centre == group.neg(&multiple)).then_some(middle + offset));
                places.retain(|&place| place < candidates.count);
                places.sort_unstable();
                places.dedup();
            }
            report().map(|()| places.len() < 2)
        })?;
        Ok(places)
    }

    /// Visits start + i·stride, with its i, for i from 0 up to `count` or until `visit` returns false.
    fn walk(
        &self,
        start: G::Element,
        stride: G::Element,
        count: u64,
        mut visit: impl FnMut(u64, &G::Element) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        // The batch holds consecutive elements, and `leap` is the stride times their number.
        let (mut batch, mut leap) = (vec![start], stride);
        while batch.len() < BATCH && (batch.len() as u64) < count {
            let length = batch.len();
            batch.extend_from_within(..);
            batch.push(leap);
            self.group.add_to_all(&mut batch[length..], &leap)?;
            leap = batch.remove(2 * length);
        }
        let mut number = 0;
        while number < count {
            batch.truncate((count - number).min(BATCH as u64) as usize);
            if number > 0 {
                self.group.add_to_all(&mut batch, &leap)?;
            }
            for element in &batch {
                if !visit(number, element)? {
                    return Ok(());
                }
                number += 1;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
