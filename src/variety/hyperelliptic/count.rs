//! A whole count in one workspace, from the coefficients to the L-polynomial, a bounded number of terms at a time.
//!
//! [`CountPlan`] draws the workspace, and docs/algorithm.md lists the steps.

use crypto_bigint::Choice;

use super::connection::{Output, Sylvester};
use super::pencil::{Lift, PencilTable};
use super::{CountPlan, Goal, base};
use crate::kernel::integer::ceil_log;
use crate::kernel::norm::Integers;
use crate::kernel::solver::circuit::PulledBack;
use crate::kernel::solver::{Malformed, Operator, Summation, Value};
use crate::kernel::{Element, Elements, ElementsMut, Engine, Fork, MatrixRef, Memory, Ring, Substitution};

/// What a finished count found out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdict {
    /// In the [raised basis](super::basis::Basis::Raised) this is not tested, and is true.
    pub(crate) is_smooth: Choice,
    /// Whether the tails of the series and of the transport vanished.
    pub(crate) tail_vanishes: Choice,
    /// Whether the denominators stayed bounded, and the polynomial is a Weil polynomial.
    pub(crate) is_bounded: Choice,
}

impl Verdict {
    /// Whether every check passed.
    pub(crate) fn is_checked(&self) -> Choice {
        self.tail_vanishes & self.is_bounded
    }
}

/// How many terms a count takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Length {
    /// As many as the plan says, whatever the curve.
    Planned,
    /// Fewer where the discriminant has a lower degree than its bound. That leaks its degree.
    #[cfg(feature = "std")]
    TrimmedVartime,
}

/// How far the transport has come, if there is one.
struct TransportProgress<'a> {
    /// The conjugate of Q₁/u with all its digits.
    conjugates: ElementsMut<'a>,
    /// [`CountPlan::own_transport_need`]. If that is nothing, the transport waits for the memory of the recurrence.
    memory: &'a mut Memory,
    steps_done: usize,
    is_converging: Choice,
}

/// A count in progress. With [`Length::Planned`], no branch, address or division depends on the curve.
pub(crate) struct Count<'a> {
    plan: &'a CountPlan,
    ring: Ring<'a>,
    /// σ(t).
    sigma: &'a Element,
    transport: TransportProgress<'a>,
    /// The part of the workspace that the phases take turns in.
    memory: &'a mut Memory,
    summation: Summation,
    is_smooth: Choice,
}

impl<'a> Count<'a> {
    /// Starts on a monic model, in [`CountPlan::need`] of `workspace`.
    pub(crate) fn start(
        plan: &'a CountPlan,
        engine: Engine,
        modulus: &[u32],
        lift: Lift<'_>,
        length: Length,
        workspace: &'a mut Memory,
    ) -> Result<Self, Malformed> {
        let (pencil, shape) = (plan.pencil, &plan.shape);
        debug_assert_eq!(matches!(lift, Lift::Given { .. }), plan.goal != Goal::Polynomial);
        let (ring, memory) = Ring::build(*shape, engine, modulus, workspace.split(plan.need()).0);
        let (sigma, memory) = memory.element(&ring);
        let (mut conjugates, memory) = memory.elements(&ring, plan.kept_conjugates());
        let (own, memory) = memory.split(plan.own_transport_need());
        ring.write_frobenius(sigma, memory);

        // The two sides of the equation and its poles wait at the back, until the recurrence has taken them in.
        let (front, inputs) = memory.split_back(plan.input_need());
        let ([right, left, poles], _) = inputs.parts(plan.input_parts());
        let [mut right, mut left] = [right, left].map(|table| PencilTable::new(pencil, table.as_elements(&ring)));
        let mut poles = poles.as_elements(&ring);
        right.write(&ring, lift, front);
        let (mut sizes, mut pole_terms) = (plan.summation, 0);
        if sizes.weights.clear_poles() {
            plan.discriminant.write(&ring, &right, poles.reborrow(), front)?;
            if length != Length::Planned {
                sizes.weights.degree = true_degree_vartime(plan, &ring, poles.view());
            }
            pole_terms = sizes.weights.degree + 1;
        }
        let mut poles = poles.split_at(pole_terms).0;

        let (conjugate, scratch) = Substitution::new(&ring, sigma, front);
        left.entries_mut().copy_from(right.entries());
        conjugate.apply(left.entries_mut(), scratch);
        // Modulo p, r^p is σ(r) in Γ^p. So the weights are those of σ(r), each for a block of p terms.
        conjugate.apply(poles.reborrow(), scratch);
        if plan.transport.is_some() {
            conjugates.copy_from(left.linear_part());
        }
        // This is another lift of the conjugate curve. Without a transport, its Frobenius agrees to the digits wanted.
        left.entries_mut().iter_mut().for_each(|entry| ring.truncate(entry, plan.conjugate_digits));
        left.write_derivatives(&ring, front);

        let circuit = Sylvester { pencil, output: Output::Connection { power: plan.power } };
        let pulled_back = PulledBack { circuit: &circuit, p: pencil.p as usize, components: 1 };
        let sides = [
            Operator { circuit: &pulled_back, coefficients: left.entries() },
            Operator { circuit: &circuit, coefficients: right.entries() },
        ];
        let (summation, is_smooth) = Summation::start(&ring, sizes, sides, poles, front)?;
        let (first_term, scratch) = summation.first_term(&ring, front);
        if !base::write(pencil, plan.power, &ring, plan.norm.scale, first_term, scratch) {
            return Err(Malformed);
        }
        let transport = TransportProgress { conjugates, memory: own, steps_done: 0, is_converging: Choice::TRUE };
        Ok(Self { plan, ring, sigma, transport, memory, summation, is_smooth })
    }

    pub(crate) fn is_smooth(&self) -> Choice {
        self.is_smooth
    }

    /// The number of terms in all.
    pub(crate) fn terms(&self) -> usize {
        self.summation.plan().terms()
    }

    /// The number of terms that are done.
    pub(crate) fn done(&self) -> usize {
        self.summation.done()
    }

    /// Does at most `terms` more terms.
    pub(crate) fn advance(&mut self, terms: usize, fork: &impl Fork) {
        let end = self.terms().min(self.done().saturating_add(terms));
        self.summation.advance(&self.ring, fork, end, &mut |_| (), self.memory);
    }

    /// The recurrence with its ring and its memory, for saving its state or restoring it. With them comes work that another
    /// thread may do meanwhile: each call does a step of the transport, or tells that there is none to do.
    #[cfg(feature = "std")]
    pub(crate) fn recurrence(&mut self) -> (&mut Summation, &Ring<'a>, &mut Memory, impl FnMut() -> bool + Send) {
        let Self { plan, ring, transport: progress, memory, summation, .. } = self;
        let (ring, transport) = (&*ring, plan.transport.filter(|_| plan.sets_transport_aside()));
        let step = move || {
            let TransportProgress { conjugates, memory, steps_done, is_converging } = progress;
            let Some(transport) = transport.filter(|transport| *steps_done < transport.steps()) else { return false };
            *is_converging &= transport.step(ring, &crate::kernel::Serial, *steps_done, conjugates.view(), memory);
            *steps_done += 1;
            true
        };
        (summation, ring, memory, step)
    }

    /// Does the remaining terms and the transport. The value is p^scale times the matrix of the p-th power Frobenius.
    fn frobenius(&mut self, fork: &impl Fork) -> Value<'_> {
        self.advance(usize::MAX, fork);
        let (mut value, progress) = (self.summation.finish(&self.ring, self.memory), &mut self.transport);
        if let Some(transport) = &self.plan.transport {
            let memory = if self.plan.sets_transport_aside() { &mut *progress.memory } else { &mut *value.scratch };
            for index in progress.steps_done..transport.steps() {
                progress.is_converging &= transport.step(&self.ring, fork, index, progress.conjugates.view(), memory);
            }
            transport.apply(&self.ring, value.matrix.reborrow(), memory);
            value.has_converged &= progress.is_converging;
        }
        value
    }

    /// Ends a count whose goal is [`Goal::Matrix`]. `read` gets p^scale times that matrix, whose row i is the image of
    /// xⁱ dx/Y, cut to the digits that were asked for. There is no norm, so nothing is out of bounds.
    pub(crate) fn finish_matrix(mut self, fork: &impl Fork, read: impl FnOnce(&Ring<'_>, MatrixRef<'_>)) -> Verdict {
        let (plan, ring, is_smooth) = (self.plan, self.ring, self.is_smooth);
        let Value { mut matrix, has_converged, .. } = self.frobenius(fork);
        if let Goal::Matrix { digits } = plan.goal {
            matrix.elements().iter_mut().for_each(|entry| ring.truncate(entry, digits + plan.norm.scale));
        }
        read(&ring, matrix.view());
        Verdict { is_smooth, tail_vanishes: has_converged, is_bounded: Choice::TRUE }
    }

    /// Does the remaining terms and the norm, and writes the L-polynomial as
    /// [`Weil::recover`](crate::kernel::norm::Weil::recover) does.
    pub(crate) fn finish(mut self, fork: &impl Fork, out: Integers<'_>, spare: Integers<'_>) -> Verdict {
        let (plan, ring, sigma, is_smooth) = (self.plan, self.ring, self.sigma, self.is_smooth);
        let Value { mut matrix, has_converged, scratch } = self.frobenius(fork);
        let (mut sums, scratch) = scratch.elements(&ring, plan.weil.genus);
        let (workers, steps) = (plan.summation.layout.workers, 0..plan.norm.steps(&plan.shape));
        let mut is_bounded = plan.norm.advance(&ring, (fork, workers), steps, sigma, matrix.reborrow(), scratch);
        is_bounded &= plan.norm.power_sums(&ring, matrix.view(), sums.reborrow(), scratch);
        if plan.pencil.degree.is_multiple_of(2) {
            plan.weil.remove_eigenvalue_q(&ring, sums.reborrow(), scratch);
        }
        is_bounded &= plan.weil.recover(&ring, sums, out, spare);
        Verdict { is_smooth, tail_vanishes: has_converged, is_bounded }
    }
}

/// The degree of the discriminant, as far as the digits that were not lost in computing it can tell. It is at least 1.
fn true_degree_vartime(plan: &CountPlan, ring: &Ring<'_>, poles: Elements<'_>) -> usize {
    let bound = plan.summation.weights.degree;
    let lost = 2 * (plan.discriminant.scale + ceil_log(plan.pencil.p, bound));
    let known = plan.shape.radix.digits.saturating_sub(lost).max(1);
    let degree = (2..=bound).rfind(|&degree| !ring.is_divisible(&poles[degree], known).to_bool()).unwrap_or(1);
    #[cfg(test)]
    let degree = crate::method::ceiling::Bound::PoleDegree.capped(degree);
    degree
}

#[cfg(feature = "zeroize")]
impl Drop for Count<'_> {
    /// The rest of the workspace holds only the ring's tables and σ(t), which are public.
    fn drop(&mut self) {
        zeroize::Zeroize::zeroize(self.memory);
        zeroize::Zeroize::zeroize(self.transport.memory);
        self.transport.conjugates.iter_mut().for_each(zeroize::Zeroize::zeroize);
    }
}
