//! Runs a solver, and hands each term with its weight to an evaluation.

use super::{Evaluation, Fork, Layout, Serial, Solver, Weights};
use crate::padic::arena::{max, take};
use crate::padic::{Ring, Shape};

/// The memory of the evaluation, the solver and the weights, and scratch space.
pub(crate) type Parts<'a> = [&'a mut [u64]; 4];

/// Changes each yᵢ in turn, for poles that the weights do not clear.
type Filter<'a> = &'a (dyn Fn(&mut [u64]) + Sync);

/// The value of a series at 1, a bounded number of terms at a time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summation {
    pub(crate) weights: Weights,
    pub(crate) evaluation: Evaluation,
    /// The blocks that wait for the rest of their batch.
    pending: usize,
}

impl Summation {
    pub(crate) const fn new(weights: Weights, evaluation: Evaluation) -> Self {
        Self { weights, evaluation, pending: 0 }
    }

    /// The terms that the weights ask for, ℓ.
    pub(crate) const fn terms(&self) -> usize {
        self.weights.terms() * self.evaluation.block
    }

    /// Its scratch space, with that of the solver.
    pub(crate) const fn scratch_words(&self, layout: &Layout, shape: &Shape) -> usize {
        let observer = shape.element_words() + self.weights.scratch_words(shape);
        max(self.evaluation.scratch_words(shape), layout.observed_scratch_words(shape, observer))
    }

    /// Does the terms before number `end`.
    pub(crate) fn advance(
        &mut self,
        (ring, fork): (&Ring<'_>, &dyn Fork),
        (solver, end): (&mut Solver, usize),
        [evaluation, series, weights, scratch]: Parts<'_>,
        filter: Filter<'_>,
    ) {
        for index in solver.index..end {
            let (block, ends_block) =
                (index / self.evaluation.block, (index + 1).is_multiple_of(self.evaluation.block));
            let observer = |term: &[u64], [evaluation, weights]: [&mut [u64]; 2], mut scratch: &mut [u64]| {
                self.evaluation.gather(ring, (index, term), evaluation, scratch);
                if ends_block {
                    let weight = take(&mut scratch, ring.words());
                    weight.copy_from_slice(self.weights.next(ring, block, weights, scratch));
                    filter(weight);
                    self.evaluation.absorb(ring, (block, self.pending), weight, evaluation, scratch);
                }
            };
            solver.step_observed((ring, fork), series, (&observer, [evaluation, weights]), scratch);
            self.pending += usize::from(ends_block);
            if self.pending == self.evaluation.batch {
                self.evaluation.weigh((ring, fork), core::mem::take(&mut self.pending), evaluation, scratch);
            }
        }
    }

    /// Makes the state of the evaluation complete, whatever its batch.
    pub(crate) fn flush(&mut self, ring: &Ring<'_>, [evaluation, _, _, scratch]: Parts<'_>) {
        if self.pending > 0 {
            self.evaluation.weigh((ring, &Serial), core::mem::take(&mut self.pending), evaluation, scratch);
        }
    }

    /// Moves from the start to `term`, but for the states of the solver and the evaluation.
    #[cfg(feature = "std")]
    pub(crate) fn skip(
        &self,
        ring: &Ring<'_>,
        (solver, term): (&mut Solver, usize),
        [_, _, weights, mut scratch]: Parts<'_>,
        filter: Filter<'_>,
    ) {
        let weight = take(&mut scratch, ring.words());
        for block in 0..term / self.evaluation.block {
            weight.copy_from_slice(self.weights.next(ring, block, weights, scratch));
            filter(weight);
        }
        solver.index = term;
    }
}
