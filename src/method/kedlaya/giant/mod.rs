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

    /// Those that can serve for p. The shifts divide by integers up to K·(K + 2), which must be units.
    pub(super) fn candidates(p: u64) -> impl Iterator<Item = Self> {
        let all = (0..16).flat_map(|doublings| (4..8).map(move |seed| Self { seed, doublings }));
        all.filter(move |stride| stride.steps() as u64 * (stride.steps() as u64 + 2) < p)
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
    /// For the stretches from 0 up to the precision of `zq`.
    pub(super) fn new(zq: &Zq, stride: Stride, poll: Poll) -> Result<Self, Error> {
        let (p, steps) = (i64::from(zq.shape().radix.p), stride.steps() as i64);
        let doubling = |level: u32| {
            let k = stride.seed << level;
            let (next, half) = ((k as i64 + 1) * steps, k as i64);
            Shifts::new(zq, k + 1, k + 1, &[next, half, next + half], steps as u64, poll)
        };
        let doublings = (0..stride.doublings).map(doubling).collect::<Result<_, _>>()?;
        let starts: Vec<_> = (0..=zq.digits() as i64).map(|w| -Self::origin(stride) - w * p).collect();
        let starts = Shifts::new(zq, stride.steps() + 1, ((p - 1) / steps) as usize, &starts, steps as u64, poll)?;
        Ok(Self { stride, doublings, starts })
    }

    /// The step at which the first known giant step starts. They all lie before step 0, since a shift cannot land on a
    /// place that is congruent to a known one.
    fn origin(stride: Stride) -> i64 {
        -(stride.steps() as i64 + 1) * stride.steps() as i64
    }
}

/// The stretches of one recurrence.
pub(super) struct Stretches<'a> {
    giant: &'a GiantSteps,
    zq: &'a Zq,
    step: LinearStep<'a>,
    /// The K + 1 giant steps from the origin on.
    known: Samples<'a>,
    /// Whole stretches from number 1 on, as far as they have been needed.
    whole: Vec<Numbers>,
}

impl<'a> Stretches<'a> {
    /// Given the steps s = 0 and s = 1.
    pub(super) fn new(giant: &'a GiantSteps, zq: &'a Zq, first: [Step; 2], poll: Poll) -> Result<Self, Error> {
        let (step, Stride { seed, .. }) = (LinearStep::new(zq, first), giant.stride);
        let (origin, distance) = (GiantSteps::origin(giant.stride), giant.stride.steps() as i64);
        let mut known = step.at(origin, distance, seed + 1);
        for offset in 1..seed as i64 {
            known = known.times(&step.at(origin + offset, distance, seed + 1), poll)?;
        }
        for shifts in &giant.doublings {
            let count = 2 * known.len() - 1;
            let [next, half, next_half] = shifts.apply(&known, [0, 1, 2], poll)?;
            let (earlier, later) = (known.followed_by(next, count), half.followed_by(next_half, count));
            known = earlier.times(&later, poll)?;
        }
        Ok(Self { giant, zq, step, known, whole: Vec::new() })
    }

    /// Takes the first `length` steps of a stretch. Only stretch 0 may be shorter than p − 1 steps.
    pub(super) fn apply(&mut self, state: &mut Numbers, stretch: usize, length: u64, poll: Poll) -> Result<(), Error> {
        let (zq, nodes) = (self.zq, self.zq.digits());
        if stretch == 0 {
            return zq.multiply_rows(state, &self.product(0, length, poll)?);
        }
        debug_assert_eq!(length + 1, u64::from(zq.shape().radix.p));
        while self.whole.len() < stretch.min(nodes) {
            self.whole.push(self.product(self.whole.len() + 1, length, poll)?);
        }
        if stretch <= nodes {
            return zq.multiply_rows(state, &self.whole[stretch - 1]);
        }
        let (weights, mut matrix) = (lagrange_weights(zq, stretch as i64 - 1, 1, nodes), self.whole[0].clone());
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

    /// The product of the first steps of a stretch, divided by their divisors.
    fn product(&self, stretch: usize, length: u64, poll: Poll) -> Result<Numbers, Error> {
        let (steps, start) = (self.giant.stride.steps() as u64, -(stretch as i64) * i64::from(self.zq.ring().p()));
        let (giant_steps, single_steps) = ((length / steps) as usize, (length % steps) as usize);
        let [giants] = self.giant.starts.apply(&self.known, [stretch], poll)?;
        let singles = self.step.at(start + (length - length % steps) as i64, 1, single_steps);
        giants.first(giant_steps).followed_by(singles, giant_steps + single_steps).product(poll)
    }
}
