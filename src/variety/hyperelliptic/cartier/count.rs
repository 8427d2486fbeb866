//! A whole count in one workspace, from the coefficients to the L-polynomial, in steps of bounded length.
//!
//! [`Plan`] draws the workspace. The target of the Cartier operator is the given curve, whose coefficients are small,
//! and its source is the conjugate of that curve by τ = σ⁻¹. So the norm of its matrix is taken with τ in place of σ.

use core::ops::Range;

use crypto_bigint::Choice;

use super::plan::{Phase, Plan};
use crate::kernel::norm::Integers;
use crate::kernel::{Element, ElementsMut, Engine, Fork, Memory, Ring, Substitution};
use crate::variety::hyperelliptic::CurveCoefficients;

/// A count in progress. No branch, address or division depends on the curve.
pub(crate) struct Count<'a> {
    pub(crate) plan: Plan,
    ring: Ring<'a>,
    /// τ(t).
    root: &'a mut Element,
    /// The taps of the target, and those of the source.
    target: ElementsMut<'a>,
    source: ElementsMut<'a>,
    /// The part of the workspace that the phases take turns in.
    memory: &'a mut Memory,
    done: usize,
    /// The term of the recurrences with which this run began.
    first_term: usize,
    /// Whether the target is the quadratic twist of the curve.
    is_twisted: Choice,
    /// Whether every check so far has passed.
    is_checked: Choice,
}

impl<'a> Count<'a> {
    /// Starts in [`Plan::need`] of `workspace`. For p = 2 that takes some n products of three digits.
    pub(crate) fn start(
        plan: &Plan,
        engine: Engine,
        modulus: &[u32],
        curve: CurveCoefficients<'_>,
        workspace: &'a mut Memory,
    ) -> Self {
        debug_assert!(plan.is_supported() && plan.model.fits_field(plan.shape.degree));
        let (ring, memory) = Ring::build(plan.shape, engine, modulus, workspace.split(plan.need()).0);
        let ([root, target, source], memory) = memory.parts(plan.lasting_parts());
        let (root, mut target, source) = (root.element(&ring).0, target.as_elements(&ring), source.as_elements(&ring));

        let (coarse, scratch) = Ring::build(plan.coarse_shape(plan.model.digits()), engine, modulus, memory);
        let (mut taps, rest) = scratch.elements(&coarse, target.len());
        let is_twisted = plan.model.write(&coarse, curve, taps.reborrow(), rest);
        target.iter_mut().zip(taps.view().iter()).for_each(|(out, tap)| ring.set_converted(out, tap));
        ring.set_residue(root, &[0, 1]);
        Self {
            plan: *plan,
            ring,
            root,
            target,
            source,
            memory,
            done: 0,
            first_term: 0,
            is_twisted,
            is_checked: Choice::TRUE,
        }
    }

    /// The steps that are left.
    pub(crate) fn remaining(&self) -> usize {
        self.plan.steps() - self.done
    }

    /// Does at most `steps` more steps.
    pub(crate) fn advance(&mut self, steps: usize, fork: &impl Fork) {
        let (end, mut start) = (self.done + steps.min(self.remaining()), 0);
        for (phase, length) in self.plan.phases() {
            let own = self.done.saturating_sub(start)..end.saturating_sub(start).min(length);
            if !own.is_empty() {
                self.run(phase, own, fork);
            }
            start += length;
        }
        self.done = end;
    }

    /// Does these steps of one phase. Each place that advances a count would otherwise get a copy, of several KB.
    #[inline(never)]
    fn run(&mut self, phase: Phase, steps: Range<usize>, fork: &impl Fork) {
        let (Plan { cartier, norm, weil, .. }, ring) = (&self.plan, &self.ring);
        match phase {
            Phase::Residue => steps.for_each(|_| ring.pow(self.root, ring.p().into(), self.memory)),
            Phase::Root => steps.for_each(|step| ring.refine_root(self.root, step, self.memory)),
            Phase::Load => {
                let (conjugate, scratch) = Substitution::new(ring, self.root, self.memory);
                self.source.copy_from(self.target.view());
                conjugate.apply(self.source.reborrow(), scratch);
                cartier.start(ring, [self.source.view(), self.target.view()], self.memory);
            }
            Phase::Terms => self.is_checked &= cartier.advance(ring, fork, steps, self.first_term, self.memory),
            Phase::Norm | Phase::Sums => {
                let (matrix, memory) = self.memory.matrix(ring, norm.dimensions());
                let (mut sums, memory) = memory.elements(ring, weil.genus);
                if phase == Phase::Norm {
                    self.is_checked &= norm.advance(ring, (fork, cartier.workers), steps, self.root, matrix, memory);
                    return;
                }
                for step in steps {
                    self.is_checked &= norm.power_sum(ring, step, matrix.view(), (&mut sums[step]).into(), memory);
                }
            }
        }
    }

    /// Does the remaining steps, and writes the L-polynomial as [`Weil::recover`](crate::kernel::norm::Weil::recover)
    /// does. Tells whether every check passed.
    pub(crate) fn finish(mut self, fork: &impl Fork, out: Integers<'_>, spare: Integers<'_>) -> Choice {
        self.advance(usize::MAX, fork);
        let (Plan { cartier, norm, weil, .. }, ring) = (&self.plan, &self.ring);
        let (mut sums, scratch) = self.memory.matrix(ring, norm.dimensions()).1.elements(ring, weil.genus);
        if cartier.taps.last.is_multiple_of(2) {
            weil.remove_eigenvalue_q(ring, sums.reborrow(), scratch);
        }
        // A twist changes the sign of every root, and so of the sums of their odd powers.
        let (negative, scratch) = scratch.element(ring);
        for sum in sums.iter_mut().step_by(2) {
            ring.sum(scratch).add(sum, -1).finish(negative);
            sum.select(negative, self.is_twisted);
        }
        self.is_checked & weil.recover(ring, sums, out, spare)
    }
}

#[cfg(feature = "std")]
impl Count<'_> {
    /// The steps before the first term.
    pub(super) fn preparation(&self) -> usize {
        self.plan.phases().iter().take_while(|(phase, _)| *phase != Phase::Terms).map(|(_, steps)| steps).sum()
    }

    /// The terms that are done, once the count is prepared and until the norm has begun.
    pub(super) fn term(&self) -> usize {
        self.done - self.preparation()
    }

    /// All that must be saved besides the [`term`](Self::term). None if a check has failed, since it would not say so.
    pub(super) fn state(&mut self) -> Option<&mut [u64]> {
        let (state, _) = self.memory.split(self.plan.cartier.state_need(&self.plan.shape));
        self.is_checked.to_bool().then(|| bytemuck::TransparentWrapper::peel_mut(state))
    }

    /// Goes from the first term to another, but for the [`state`](Self::state).
    pub(super) fn skip_to(&mut self, term: usize) {
        debug_assert!(self.term() == 0 && term <= self.plan.cartier.terms());
        (self.done, self.first_term) = (self.done + term, term);
    }
}

#[cfg(feature = "zeroize")]
impl Drop for Count<'_> {
    /// The rest of the workspace holds only the ring's tables and τ(t), which are public.
    fn drop(&mut self) {
        zeroize::Zeroize::zeroize(self.memory);
        self.target.iter_mut().chain(self.source.iter_mut()).for_each(zeroize::Zeroize::zeroize);
    }
}
