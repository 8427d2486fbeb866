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
use crate::kernel::solver::{Fork, Malformed, Operator, Summation, Value};
use crate::kernel::{Element, Elements, ElementsMut, Engine, MatrixRef, Memory, Ring, Substitution};

/// What a finished count found out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdict {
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

/// A count in progress. With [`Length::Planned`], no branch, address or division depends on the curve.
pub(crate) struct Count<'a> {
    plan: &'a CountPlan,
    ring: Ring<'a>,
    /// σ(t).
    sigma: &'a Element,
    /// The conjugate of Q₁/u with all its digits, if there is a transport.
    conjugates: ElementsMut<'a>,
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
        ring.write_frobenius(sigma, memory);

        // The two sides of the equation and its poles wait at the back, until the recurrence has taken them in.
        let (front, inputs) = memory.split_back(plan.input_need());
        let ([right, left, poles], _) = inputs.parts(plan.input_parts());
        let [mut right, mut left] = [right, left].map(|table| PencilTable::new(pencil, table.as_elements(&ring)));
        let mut poles = poles.as_elements(&ring);
        right.write(&ring, lift, front);
        plan.discriminant.write(&ring, &right, poles.reborrow(), front)?;
        let mut sizes = plan.summation;
        if length != Length::Planned {
            sizes.weights.degree = true_degree_vartime(plan, &ring, poles.view());
        }
        let mut poles = poles.split_at(sizes.weights.degree + 1).0;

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

        let circuit = Sylvester { pencil, output: Output::Connection };
        let pulled_back = PulledBack { circuit: &circuit, p: pencil.p as usize, components: 1 };
        let sides = [
            Operator { circuit: &pulled_back, coefficients: left.entries() },
            Operator { circuit: &circuit, coefficients: right.entries() },
        ];
        let (summation, is_smooth) = Summation::start(&ring, sizes, sides, poles, front)?;
        let (first_term, scratch) = summation.first_term(&ring, front);
        if !base::write(pencil, &ring, plan.norm.scale, first_term, scratch) {
            return Err(Malformed);
        }
        Ok(Self { plan, ring, sigma, conjugates, memory, summation, is_smooth })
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

    /// The recurrence with its ring and its memory, for saving its state or restoring it.
    #[cfg(feature = "std")]
    pub(crate) fn recurrence(&mut self) -> (&mut Summation, &Ring<'a>, &mut Memory) {
        (&mut self.summation, &self.ring, self.memory)
    }

    /// Does the remaining terms and the transport. The value is p^scale times the matrix of the p-th power Frobenius.
    fn frobenius(&mut self, fork: &impl Fork) -> Value<'_> {
        self.advance(usize::MAX, fork);
        let mut value = self.summation.finish(&self.ring, self.memory);
        if let Some(transport) = &self.plan.transport {
            let conjugates = self.conjugates.view();
            value.has_converged &=
                transport.apply(&self.ring, fork, conjugates, value.matrix.reborrow(), value.scratch);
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
        let mut is_bounded = plan.norm.apply(&ring, sigma, matrix.reborrow(), scratch);
        is_bounded &= plan.norm.power_sums(&ring, matrix.view(), sums.reborrow(), scratch);
        // The points at infinity of an even model give the eigenvalue q.
        let (power, scratch) = scratch.element(&ring);
        ring.set_integer(power, plan.pencil.degree.is_multiple_of(2).into());
        for sum in sums.iter_mut() {
            ring.shift_up(power, plan.shape.degree, scratch);
            ring.sub(sum, power);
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
        self.conjugates.iter_mut().for_each(zeroize::Zeroize::zeroize);
    }
}
