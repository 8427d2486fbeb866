//! A whole count in one workspace, from the coefficients to the L-polynomial, a bounded number of terms at a time.

use crypto_bigint::{Choice, Limb};

use super::connection::{Sylvester, write_poles};
use super::pencil::Coefficients;
use super::{Plan, base};
use crate::padic::arena::{aligned, item, take};
use crate::padic::integer::ceil_log;
use crate::padic::{Engine, Ring, Substitution};
use crate::solver::circuit::PulledBack;
use crate::solver::{Fork, Malformed, Parts, Solver, Summation};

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

/// A count in progress. No branch, address or division depends on the curve, unless it was started with `trim_vartime`.
pub(crate) struct Count<'a> {
    plan: Plan,
    ring: Ring<'a>,
    sigma: &'a [u64],
    /// For the transport.
    conjugates: &'a mut [u64],
    /// The memory of the evaluation, the solver and the weights, and then scratch space.
    memory: &'a mut [u64],
    solver: Solver,
    summation: Summation,
    is_smooth: Choice,
}

impl<'a> Count<'a> {
    /// Starts on the monic model y² + h·y = f, in [`Plan::words`] of `workspace`. For odd p, `h` is not read.
    /// `trim_vartime` saves terms where the discriminant has a lower degree than its bound.
    pub(crate) fn start(
        plan: &Plan,
        (engine, modulus): (Engine, &[u32]),
        curve: [Coefficients<'_>; 2],
        trim_vartime: bool,
        workspace: &'a mut [u64],
    ) -> Result<Self, Malformed> {
        let (pencil, shape) = (plan.pencil, &plan.shape);
        let mut memory = aligned(workspace.get_mut(..plan.words()).ok_or(Malformed)?);
        let ring = Ring::build(*shape, engine, modulus, &mut memory);
        let (sigma, whole) = (take(&mut memory, ring.words()), take(&mut memory, plan.conjugate_words()));
        ring.write_frobenius(sigma, memory);

        let (free, mut inputs) = memory.split_at_mut(memory.len() - plan.input_words());
        let table_words = pencil.coefficients() * ring.words();
        let (table, conjugates, poles) = (take(&mut inputs, table_words), take(&mut inputs, table_words), inputs);
        pencil.write_table(&ring, curve, table, free);
        write_poles(pencil, (&ring, plan.pole_scale), table, poles, free)?;
        let Summation { mut weights, evaluation, .. } = plan.summation;
        if trim_vartime {
            let known = shape.radix.digits.saturating_sub(2 * plan.pole_scale + 2 * ceil_log(pencil.p, weights.degree));
            while weights.degree > 1
                && ring.is_divisible(item(poles, ring.words(), weights.degree), known.max(1)).to_bool()
            {
                weights.degree -= 1;
            }
        }
        #[cfg(test)]
        (weights.degree = crate::ceiling::Bound::PoleDegree.capped(weights.degree));
        conjugates.copy_from_slice(table);
        let mut scratch = &mut *free;
        let substitution = Substitution::new(&ring, sigma, &mut scratch);
        substitution.apply(conjugates, scratch);
        // Modulo p, r^p is σ(r) in Γ^p. So the weights are those of σ(r), each for a block of p terms.
        substitution.apply(poles, scratch);
        whole.copy_from_slice(&conjugates[..whole.len()]);
        // This is another lift of the conjugate curve. Without a transport, its Frobenius agrees to the digits wanted.
        ring.truncate(conjugates, plan.conjugate_digits);
        pencil.write_derivatives(&ring, conjugates, free);

        let [totals, series, weight_memory, free] = Self::parts(plan, free);
        evaluation.start(&ring, totals);
        let is_smooth = weights.start(&ring, poles, weight_memory, free);
        let circuit = Sylvester { pencil, as_connection: true };
        let pulled_back = PulledBack { circuit: &circuit, p: pencil.p as usize, components: 1 };
        let solver = Solver::new(&ring, plan.layout, [(&pulled_back, conjugates), (&circuit, table)], series, free)?;
        if !base::write(pencil, (&ring, plan.norm.scale), series, free) {
            return Err(Malformed);
        }
        let summation = Summation::new(weights, evaluation);
        Ok(Self { plan: *plan, ring, sigma, conjugates: whole, memory, solver, summation, is_smooth })
    }

    pub(crate) fn is_smooth(&self) -> Choice {
        self.is_smooth
    }

    /// The number of terms in all.
    pub(crate) fn terms(&self) -> usize {
        self.summation.terms()
    }

    /// The number of terms that are done.
    pub(crate) fn done(&self) -> usize {
        self.solver.index
    }

    fn parts<'m>(plan: &Plan, mut memory: &'m mut [u64]) -> Parts<'m> {
        let [evaluation, series, weights] = plan.running_words().map(|words| take(&mut memory, words));
        [evaluation, series, weights, memory]
    }

    /// Does at most `terms` more terms.
    pub(crate) fn advance(&mut self, terms: usize, fork: &dyn Fork) {
        let (end, parts) = (self.terms().min(self.done().saturating_add(terms)), Self::parts(&self.plan, self.memory));
        self.summation.advance((&self.ring, fork), (&mut self.solver, end), parts, &|_| ());
    }

    /// Does the remaining terms and the norm, and writes the L-polynomial as [`Weil::recover`] does.
    ///
    /// [`Weil::recover`]: crate::frobenius::Weil::recover
    pub(crate) fn finish(mut self, fork: &dyn Fork, out: &mut [Limb], limbs: &mut [Limb]) -> Verdict {
        self.advance(usize::MAX, fork);
        self.summation.flush(&self.ring, Self::parts(&self.plan, self.memory));
        let (plan, ring, evaluation, mut memory) =
            (&self.plan, &self.ring, &self.summation.evaluation, &mut *self.memory);
        let mut tail_vanishes = evaluation.tail_vanishes(ring, memory);
        let frobenius = take(&mut memory, plan.layout.term_words(&plan.shape));
        if let Some(transport) = &plan.transport {
            tail_vanishes &= transport.apply((ring, fork), evaluation.digits, self.conjugates, frobenius, memory);
        }
        let (sums, power) = (take(&mut memory, plan.weil.genus * ring.words()), take(&mut memory, ring.words()));
        let mut is_bounded = plan.norm.apply(ring, self.sigma, frobenius, memory);
        is_bounded &= plan.norm.power_sums(ring, frobenius, sums, memory);
        // The points at infinity of an even model give the eigenvalue q.
        ring.set_integer(power, plan.pencil.degree.is_multiple_of(2).into());
        for sum in sums.chunks_exact_mut(ring.words()) {
            ring.shift_up(power, plan.shape.degree, memory);
            ring.sum(memory).add(sum, 1).add(power, -1).finish(sum);
        }
        is_bounded &= plan.weil.recover(ring, sums, out, limbs);
        Verdict { is_smooth: self.is_smooth, tail_vanishes, is_bounded }
    }
}

#[cfg(feature = "zeroize")]
impl Drop for Count<'_> {
    /// The rest of the workspace holds only the ring's tables, which are public.
    fn drop(&mut self) {
        zeroize::Zeroize::zeroize(self.memory);
        zeroize::Zeroize::zeroize(self.conjugates);
    }
}

#[cfg(feature = "std")]
impl crate::heap::Resumable for Count<'_> {
    fn position(&self) -> (usize, usize) {
        (self.done(), self.terms())
    }

    fn advance(&mut self, terms: usize, fork: &dyn Fork) {
        Count::advance(self, terms, fork);
    }

    fn state(&mut self) -> [&mut [u64]; 2] {
        self.summation.flush(&self.ring, Self::parts(&self.plan, self.memory));
        let (shape, [evaluation, series, ..]) = (&self.plan.shape, Self::parts(&self.plan, self.memory));
        [
            &mut evaluation[..self.summation.evaluation.state_words(shape)],
            &mut series[..self.plan.layout.state_words(shape)],
        ]
    }

    fn skip_to(&mut self, term: usize) {
        self.summation.skip(&self.ring, (&mut self.solver, term), Self::parts(&self.plan, self.memory), &|_| ());
    }
}
