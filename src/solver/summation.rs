//! Runs a solver, and hands each term with its weight to an evaluation.

use super::{Evaluation, Fork, Serial, Solver, Weights};
use crate::padic::arena::{max, take};
use crate::padic::{Ring, Shape};

/// The memory of the evaluation, the solver and the weights, and scratch space.
pub(crate) type Parts<'a> = [&'a mut [u64]; 4];

/// Changes each yᵢ in turn, for poles that the weights do not clear.
type Filter<'a> = &'a mut dyn FnMut(&mut [u64]);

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

    /// Its scratch space, if that of the solver is no larger.
    pub(crate) const fn scratch_words(&self, shape: &Shape) -> usize {
        shape.element_words() + max(self.evaluation.scratch_words(shape), self.weights.scratch_words(shape))
    }

    fn weight<'a>(
        &self,
        ring: &Ring<'_>,
        block: usize,
        weights: &mut [u64],
        scratch: &mut &'a mut [u64],
    ) -> &'a mut [u64] {
        let weight = take(scratch, ring.words());
        weight.copy_from_slice(self.weights.next(ring, block, weights, scratch));
        weight
    }

    /// Does the terms before number `end`.
    pub(crate) fn advance(
        &mut self,
        (ring, fork): (&Ring<'_>, &dyn Fork),
        (solver, end): (&mut Solver, usize),
        [evaluation, series, weights, scratch]: Parts<'_>,
        filter: Filter<'_>,
    ) {
        let length = self.evaluation.block;
        for index in solver.index..end {
            let term = solver.term(ring, series);
            self.evaluation.gather((ring, fork), (index, term), evaluation, scratch);
            if (index + 1).is_multiple_of(length) {
                let mut rest = &mut *scratch;
                let weight = self.weight(ring, index / length, weights, &mut rest);
                filter(weight);
                self.evaluation.absorb((ring, fork), (index / length, self.pending), [term, weight], evaluation, rest);
                self.pending = (self.pending + 1) % self.evaluation.batch;
            }
            solver.step(ring, fork, series, scratch);
        }
    }

    /// Makes the state of the evaluation complete, whatever its batch.
    pub(crate) fn flush(&mut self, ring: &Ring<'_>, [evaluation, _, _, scratch]: Parts<'_>) {
        self.evaluation.flush((ring, &Serial), core::mem::take(&mut self.pending), evaluation, scratch);
    }

    /// Moves from the start to `term`, but for the states of the solver and the evaluation.
    #[cfg(feature = "std")]
    pub(crate) fn skip(
        &self,
        ring: &Ring<'_>,
        (solver, term): (&mut Solver, usize),
        [_, _, weights, scratch]: Parts<'_>,
        filter: Filter<'_>,
    ) {
        (0..term / self.evaluation.block)
            .for_each(|block| filter(self.weight(ring, block, weights, &mut &mut *scratch)));
        solver.index = term;
    }
}
