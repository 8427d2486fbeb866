//! The value of a solution at 1: runs a solver, and hands each term with its weight to an evaluation.
//!
//! ```text
//! memory   the evaluation's │ the solver's │ the weights' │ scratch space
//! ```
//!
//! The value is at the front of the evaluation's part. So when the series ends, all the rest is free for what follows.

use crypto_bigint::Choice;

use super::{Evaluation, Layout, Malformed, Operator, Solver, Weights};
use crate::kernel::fork::{Fork, Serial};
use crate::kernel::matrix::{MatrixMut, MatrixRef};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Element, ElementsMut, Ring, Shape};

/// Changes each yᵢ in turn, for poles that the weights do not clear.
type Filter<'a> = &'a mut (dyn FnMut(&mut Element) + Send);

/// The sizes of a [`Summation`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct SummationPlan {
    pub(crate) layout: Layout,
    pub(crate) weights: Weights,
    pub(crate) evaluation: Evaluation,
}

impl SummationPlan {
    /// The terms that the weights ask for, ℓ. It saturates.
    pub(crate) const fn terms(&self) -> usize {
        self.weights.terms().saturating_mul(self.evaluation.block)
    }

    /// The memory of the evaluation, of the solver and of the weights.
    const fn parts(&self, shape: &Shape) -> [Need; 3] {
        [self.evaluation.need(shape), self.layout.need(shape), self.weights.need(shape)]
    }

    /// The memory that it keeps between terms.
    pub(crate) const fn kept_need(&self, shape: &Shape) -> Need {
        Need::all(&self.parts(shape))
    }

    /// The memory of [`Summation::start`], which is less than the other methods take. The scratch space of the weights
    /// includes [`Shape::basic_need`], and so serves the solver's start too.
    pub(crate) const fn start_need(&self, shape: &Shape) -> Need {
        self.kept_need(shape).and(self.weights.scratch_need(shape))
    }

    /// The memory of any method, with its scratch space.
    pub(crate) const fn need(&self, shape: &Shape) -> Need {
        let observer = shape.elements(1).and(self.weights.scratch_need(shape).or(self.evaluation.absorb_need(shape)));
        let weigh = self.evaluation.weigh_need(shape);
        let observer = if self.evaluation.batch == 0 { observer.or(weigh) } else { observer };
        let scratch = self.layout.observed_scratch_need(shape, observer).or(weigh);
        self.kept_need(shape).and(scratch)
    }
}

/// The value of a series at 1, a bounded number of terms at a time. Constant-time in the equation and its poles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summation {
    plan: SummationPlan,
    solver: Solver,
    /// The blocks that wait for the rest of their batch.
    pending: usize,
}

/// What a finished [`Summation`] leaves.
pub(crate) struct Value<'m> {
    pub(crate) matrix: MatrixMut<'m>,
    /// Whether the tail of the series vanished. If not, some bound was too low, and the matrix means nothing.
    pub(crate) has_converged: Choice,
    /// The rest of the memory.
    pub(crate) scratch: &'m mut Memory,
}

impl Summation {
    /// Prepares `memory`, given the two sides of the equation and the polynomial ρ of its poles, which is destroyed.
    /// The caller then writes the [`first_term`](Self::first_term).
    ///
    /// Also tells whether ρ(1) is a unit. If not, the equation has a pole at 1, and the value means nothing.
    pub(crate) fn start(
        ring: &Ring<'_>,
        plan: SummationPlan,
        sides: [Operator<'_>; 2],
        poles: ElementsMut<'_>,
        memory: &mut Memory,
    ) -> Result<(Self, Choice), Malformed> {
        debug_assert_eq!(plan.layout.dimensions, plan.evaluation.dimensions);
        debug_assert_eq!(plan.weights.tail, plan.evaluation.tail);
        debug_assert!(plan.weights.clear_poles() || plan.evaluation.batch == 0, "a polynomial keeps no blocks");
        let memory = memory.within(|| plan.start_need(&ring.shape));
        let ([evaluation, series, weights], scratch) = memory.parts(plan.parts(&ring.shape));
        plan.evaluation.start(ring, evaluation);
        let is_regular =
            if plan.weights.clear_poles() { plan.weights.start(ring, poles, weights, scratch) } else { Choice::TRUE };
        let solver = Solver::new(ring, plan.layout, sides, series, scratch)?;
        Ok((Self { plan, solver, pending: 0 }, is_regular))
    }

    /// The place of K₀, which starts as zero, and the memory past [`SummationPlan::kept_need`].
    pub(crate) fn first_term<'m>(&self, ring: &Ring<'_>, memory: &'m mut Memory) -> (MatrixMut<'m>, &'m mut Memory) {
        debug_assert_eq!(self.done(), 0);
        let ([_, series, _], scratch) = memory.parts(self.plan.parts(&ring.shape));
        (self.solver.term_mut(ring, series), scratch)
    }

    pub(crate) fn plan(&self) -> &SummationPlan {
        &self.plan
    }

    /// The number of terms that are done.
    pub(crate) fn done(&self) -> usize {
        self.solver.index
    }

    /// Does the terms before number `end`.
    pub(crate) fn advance(
        &mut self,
        ring: &Ring<'_>,
        fork: &impl Fork,
        end: usize,
        filter: Filter<'_>,
        memory: &mut Memory,
    ) {
        let SummationPlan { weights, evaluation, .. } = self.plan;
        let memory = memory.within(|| self.plan.need(&ring.shape));
        let ([sums, series, weight_memory], scratch) = memory.parts(self.plan.parts(&ring.shape));
        for index in self.solver.index..end {
            let (block, ends_block) = (index / evaluation.block, (index + 1).is_multiple_of(evaluation.block));
            // A block that is kept gets its weight when it is complete, and any other before its first term.
            let keeps_blocks = evaluation.batch > 0;
            let takes_weight = if keeps_blocks { ends_block } else { index.is_multiple_of(evaluation.block) };
            let mut observer = |term: MatrixRef<'_>, scratch: &mut Memory| {
                if !weights.clear_poles() {
                    return evaluation.add_unweighted(ring, term, block >= weights.excess, sums);
                }
                if keeps_blocks {
                    evaluation.gather(ring, index, term, sums);
                }
                if takes_weight {
                    let (weight, scratch) = scratch.element(ring);
                    weight.copy_from(weights.next(ring, block, weight_memory, scratch));
                    filter(weight);
                    evaluation.absorb(ring, block, self.pending, weight, sums, scratch);
                }
                if !keeps_blocks {
                    evaluation.weigh(ring, &Serial, 1, Some(term), sums, scratch);
                }
            };
            self.solver.step_observed(ring, fork, &mut observer, series, scratch);
            self.pending += usize::from(keeps_blocks && ends_block);
            if keeps_blocks && self.pending == evaluation.batch {
                evaluation.weigh(ring, fork, core::mem::take(&mut self.pending), None, sums, scratch);
            }
        }
    }

    /// Weighs the blocks that wait, so that the state of the evaluation is complete whatever its batch.
    fn flush(&mut self, ring: &Ring<'_>, memory: &mut Memory) {
        let ([sums, ..], scratch) = memory.parts(self.plan.parts(&ring.shape));
        if self.pending > 0 {
            self.plan.evaluation.weigh(ring, &Serial, core::mem::take(&mut self.pending), None, sums, scratch);
        }
        self.plan.evaluation.trim(ring, sums);
    }

    /// The value, once all terms are done.
    pub(crate) fn finish<'m>(&mut self, ring: &Ring<'_>, memory: &'m mut Memory) -> Value<'m> {
        debug_assert!(self.done() >= self.plan.terms(), "the series has not ended");
        self.flush(ring, memory);
        let has_converged = self.plan.evaluation.tail_vanishes(ring, memory);
        let (matrix, scratch) = memory.matrix(ring, self.plan.layout.dimensions);
        Value { matrix, has_converged, scratch }
    }
}

/// All of a [`Summation`] that must be saved besides its number of terms: the state of the evaluation, and then that of
/// the solver. It does not depend on the back end, the workers or the batch.
#[cfg(feature = "std")]
pub(crate) struct State<'m>([&'m mut [u64]; 2]);

#[cfg(feature = "std")]
impl State<'_> {
    /// The words to store.
    pub(crate) fn words(&self) -> impl Iterator<Item = u64> {
        self.0.iter().flat_map(|part| part.iter().copied())
    }

    /// Takes words that were stored, unless they have another length or are too large for the arithmetic.
    pub(crate) fn restore(self, words: &[u64]) -> Result<(), Malformed> {
        let [evaluation, solver] = self.0;
        if words.len() != evaluation.len() + solver.len()
            || words.iter().any(|word| word >> crate::kernel::ring::WORD_BITS != 0)
        {
            return Err(Malformed);
        }
        let (front, back) = words.split_at(evaluation.len());
        evaluation.copy_from_slice(front);
        solver.copy_from_slice(back);
        Ok(())
    }
}

#[cfg(feature = "std")]
impl Summation {
    /// The state, for saving or restoring it.
    pub(crate) fn state<'m>(&mut self, ring: &Ring<'_>, memory: &'m mut Memory) -> State<'m> {
        self.flush(ring, memory);
        let ([sums, series, _], _) = memory.parts(self.plan.parts(&ring.shape));
        let [solver_state, ..] = self.plan.layout.parts(&ring.shape);
        let parts = [sums.split(self.plan.evaluation.state_need(&ring.shape)).0, series.split(solver_state).0];
        State(parts.map(bytemuck::TransparentWrapper::peel_mut))
    }

    /// Moves from the start to `term`, but for the [`state`](Self::state). The weights are cheap to compute again.
    pub(crate) fn skip_to(&mut self, ring: &Ring<'_>, term: usize, filter: Filter<'_>, memory: &mut Memory) {
        debug_assert_eq!(self.done(), 0);
        let ([_, _, weight_memory], scratch) = memory.parts(self.plan.parts(&ring.shape));
        let (weight, scratch) = scratch.element(ring);
        let blocks = if self.plan.weights.clear_poles() { term / self.plan.evaluation.block } else { 0 };
        for block in 0..blocks {
            weight.copy_from(self.plan.weights.next(ring, block, weight_memory, scratch));
            filter(weight);
        }
        self.solver.index = term;
    }
}
