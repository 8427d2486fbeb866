//! Nearly p steps of a linear recurrence in about √p operations, after Bostan, Gaudry and Schost, and Harvey.
//!
//! Step s multiplies by a matrix M(s) and divides by an integer, and both are linear in s. A *stretch* is a run of fewer
//! than p steps whose divisors are units. Stretch number w starts at s = −w·p.
//!
//! The product of K steps in a row is a polynomial of degree K in the place where they start. It is known by its values
//! at K + 1 places, and [`shift`] finds its values at others. That doubles K until it is near √p. A stretch is then about
//! p/K values of that polynomial, and a few single steps.
//!
//! Modulo p^M a whole stretch is a polynomial in w of degree below M, so M stretches give all the others.

mod samples;
mod shift;

use self::samples::{LinearStep, Samples};
use self::shift::Shifts;
use super::lift::lagrange_weights;
use crate::algebra::zq::{Number, Numbers, Zq};
use crate::error::{Error, Poll};

/// One step, or the product of several.
pub(super) struct Step {
    /// Row by row. The state is multiplied by it from the right.
    pub(super) matrix: Vec<Number>,
    pub(super) divisor: i64,
}

/// K, the steps in a giant step: a seed that is multiplied out directly, doubled several times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stride {
    pub(super) seed: usize,
    pub(super) doublings: u32,
}

impl Stride {
    pub(super) fn steps(self) -> usize {
        self.seed << self.doublings
    }

    /// Those that can serve for p. The shifts divide by integers up to K·(K + 2), which must be units. One that is
    /// below a quarter of √p is never the fastest.
    pub(super) fn candidates(p: u64) -> impl Iterator<Item = Self> {
        let all = (0..16).flat_map(|doublings| (4..8).map(move |seed| Self { seed, doublings }));
        all.filter(move |stride| (p / 16..p).contains(&(stride.steps() as u64 * (stride.steps() as u64 + 2))))
    }
}

/// What all recurrences of one count share: the constants of their shifts.
pub(super) struct GiantSteps {
    stride: Stride,
    /// For each doubling from k steps: the shifts by k + 1, by k/K, and by their sum.
    doublings: Vec<Shifts>,
    /// The shift to the start of each stretch that is computed in full.
    starts: Shifts,
}

impl GiantSteps {
    /// For the stretches whose numbers are below the precision of `zq`.
    pub(super) fn new(zq: &Zq, stride: Stride, poll: Poll) -> Result<Self, Error> {
        let (p, steps) = (i64::from(zq.shape().radix.p), stride.steps() as i64);
        let doubling = |level: u32| {
            let k = stride.seed << level;
            let (next, half) = ((k as i64 + 1) * steps, k as i64);
            Shifts::new(zq, k + 1, k + 1, &[next, half, next + half], steps as u64, poll)
        };
        let doublings = (0..stride.doublings).map(doubling).collect::<Result<_, _>>()?;
        let starts: Vec<_> = (0..zq.digits() as i64).map(|w| -Self::origin(stride) - w * p).collect();
        let starts = Shifts::new(zq, stride.steps() + 1, ((p - 1) / steps) as usize, &starts, steps as u64, poll)?;
        Ok(Self { stride, doublings, starts })
    }

    /// The K + 1 giant steps of a recurrence from the origin on.
    fn first_giant_steps<'a>(&self, step: &LinearStep<'a>, poll: Poll) -> Result<Samples<'a>, Error> {
        let (seed, origin, distance) = (self.stride.seed, Self::origin(self.stride), self.stride.steps() as i64);
        let mut known = step.at(origin, distance, seed + 1);
        for offset in 1..seed as i64 {
            known = known.times(&step.at(origin + offset, distance, seed + 1), poll)?;
        }
        for shifts in &self.doublings {
            let (shifted, count) = (shifts.apply(&known, 3, poll)?, known.len());
            let [earlier, later] =
                [(&known, &shifted[0]), (&shifted[1], &shifted[2])].map(|(a, b)| a.joined(count, b, count - 1));
            known = earlier.times(&later, poll)?;
        }
        Ok(known)
    }

    /// The step at which the first known giant step starts. They all lie before step 0, since a shift cannot land on a
    /// place that is congruent to a known one.
    fn origin(stride: Stride) -> i64 {
        -(stride.steps() as i64 + 1) * stride.steps() as i64
    }
}

/// The stretches of one recurrence.
pub(super) struct Stretches<'a> {
    zq: &'a Zq,
    /// The first steps of stretch 0, where the recurrence ends.
    short: Numbers,
    /// The first whole stretches, of p − 1 steps each.
    whole: Vec<Numbers>,
}

impl<'a> Stretches<'a> {
    /// For `count` stretches, given the steps s = 0 and s = 1. Of stretch 0, only `short_length` steps are taken.
    pub(super) fn new(
        giant: &GiantSteps,
        zq: &'a Zq,
        first: [Step; 2],
        count: usize,
        short_length: u64,
        poll: Poll,
    ) -> Result<Self, Error> {
        let (step, p, steps) = (LinearStep::new(zq, first), u64::from(zq.ring().p()), giant.stride.steps() as u64);
        // The product of the first steps of a stretch, divided by their divisors.
        let product = |giant_steps: &Samples<'_>, stretch: usize, length: u64| {
            let (whole, rest) = ((length / steps) as usize, (length % steps) as usize);
            let single_steps = step.at((length - length % steps) as i64 - stretch as i64 * p as i64, 1, rest);
            giant_steps.joined(whole, &single_steps, rest).product(poll)
        };
        let starts = giant.starts.apply(&giant.first_giant_steps(&step, poll)?, count.min(zq.digits()), poll)?;
        let short = product(&starts[0], 0, short_length)?;
        // The whole of stretch 0 serves only to find the later ones.
        let whole = starts.into_iter().enumerate().map(|(stretch, giant_steps)| match stretch {
            0 if count <= zq.digits() => Ok(zq.zeros(0)),
            _ => product(&giant_steps, stretch, p - 1),
        });
        Ok(Self { zq, short, whole: whole.collect::<Result<_, _>>()? })
    }

    /// Takes the steps of a stretch.
    pub(super) fn apply(&self, state: &mut Numbers, stretch: usize) -> Result<(), Error> {
        let zq = self.zq;
        if let Some(known) = if stretch == 0 { Some(&self.short) } else { self.whole.get(stretch) } {
            return zq.multiply_rows(state, known);
        }
        let (weights, mut matrix) = (lagrange_weights(zq, stretch as i64, 1, zq.digits()), self.short.clone());
        zq.with_scratch(|ring, scratch| {
            let mut sum = ring.sum(scratch);
            for (index, entry) in matrix.view_mut().iter_mut().enumerate() {
                for (known, weight) in self.whole.iter().zip(&weights) {
                    sum.add_times_slot(known.view().get(index), weight, 0);
                }
                sum.finish(entry);
            }
        });
        zq.multiply_rows(state, &matrix)
    }
}
