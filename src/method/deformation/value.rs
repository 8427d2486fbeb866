//! The value of a solution at 1, on the edge of its disc of convergence.

use super::DifferentialEquation;
use super::filter::WeightFilter;
use crate::algebra::zq::{Buffer, Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::solver::{Evaluation, Layout, MAX_BATCH, Summation, SummationPlan, Weights};
use crate::kernel::{Element, Need, Shape};
use crate::method::ceiling::{Bound, Trial};
use crate::runtime::{Context, Recurrence, fingerprint};

/// The coefficients past the degree bound that must vanish. A sparse equation of degree d can give a series in Γ^d, so
/// the tail is longer than the degrees in reach.
pub(super) const TAIL: usize = 16;

/// Where a solution F has poles: to the precision wanted, ρ^order·F is a polynomial of degree below
/// order·degree + excess. `degree` is that of ρ's lift: roots near infinity count.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Poles {
    pub(crate) degree: usize,
    pub(crate) order: usize,
    pub(crate) excess: usize,
}

/// The sizes of [`value_at_one`].
struct Sizes {
    shape: Shape,
    summation: SummationPlan,
}

impl Sizes {
    /// The fastest choice within the cap on memory, given the layout with the most workers.
    fn new(shape: &Shape, widest: Layout, poles: Poles, context: &Context<'_>) -> Result<Self, Error> {
        let (weights, dimensions) = (poles.weights(), widest.dimensions);
        let dot_terms = widest.dot_terms().max(weights.degree).max(MAX_BATCH * dimensions.width());
        let shape = shape.with_bounds(dot_terms, weights.small_bound(shape.radix.p));
        shape.require_supported()?;
        let sizes = |workers: usize, batch: usize| {
            let evaluation =
                Evaluation { dimensions, block: 1, batch, workers, digits: shape.radix.digits, tail: TAIL };
            Self { shape, summation: SummationPlan { layout: Layout { workers, ..widest }, weights, evaluation } }
        };
        context.fit(widest.workers, sizes, Self::need)
    }

    fn need(&self) -> Need {
        self.shape.ring_need().and(self.summation.need(&self.shape))
    }
}

impl Poles {
    /// The same, under any ceiling that a test has put on one of them.
    pub(crate) fn capped(self) -> Self {
        Self {
            degree: Bound::PoleDegree.capped(self.degree),
            order: Bound::PoleOrder.capped(self.order),
            excess: Bound::Excess.capped(self.excess),
        }
    }

    fn weights(&self) -> Weights {
        Weights { degree: self.degree.max(1), order: self.order, excess: self.excess, tail: TAIL }
    }

    /// The number of terms that [`value_at_one`] takes. It saturates.
    pub(crate) fn terms(&self) -> usize {
        self.weights().terms()
    }

    /// The workspace of [`value_at_one`], or an error that names the minimum if the cap is too low.
    pub(crate) fn workspace_bytes(&self, shape: &Shape, layout: Layout, context: &Context<'_>) -> Result<u64, Error> {
        Sizes::new(shape, layout, *self, context).map(|sizes| sizes.need().bytes())
    }
}

/// Refuses a series that is longer than the solver can count.
pub(crate) fn require_reachable(layout: &Layout, terms: usize) -> Result<(), Error> {
    let too_long =
        || Error::new(ErrorKind::Limit, "the series has more than 2^31 terms, or more than it can divide by");
    layout.can_reach(terms).then_some(()).ok_or_else(too_long)
}

/// The outcome of the tail check, on which the bounds of every series rest.
pub(crate) fn require_tail(vanishes: bool) -> Result<(), Error> {
    if vanishes || !Trial::current().heeds_tail {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Check, "the tail of the series does not vanish"))
}

/// The polynomial exact·ρ^M that clears the finite poles of a solution F.
#[derive(Clone, Copy)]
pub(crate) struct ClearingPolynomial<'a> {
    /// ρ, which matters only modulo p. ρ(0) is a unit.
    pub(crate) rho: &'a [Number],
    /// M, and the length of the series. They describe exact·F, but for the degree of `exact`, which adds as many terms.
    pub(crate) poles: Poles,
    /// Clears some further poles to every precision. Its value at 1 is a unit. It is empty if there are none.
    pub(crate) exact: &'a [Number],
}

/// F(1) for the solution with F(0) = `initial`.
///
/// Fails with [`ErrorKind::Singular`] if ρ(1) is not a unit, and with [`ErrorKind::Check`] if the tail of the cleared
/// series is not a multiple of p^digits (with the scale of `initial`).
pub(crate) fn value_at_one(
    zq: &Zq,
    equation: &DifferentialEquation,
    initial: &[Number],
    clearing: ClearingPolynomial<'_>,
    digits: usize,
    context: &Context<'_>,
) -> Result<Vec<Number>, Error> {
    let ClearingPolynomial { rho, poles, exact } = clearing;
    let poles = poles.capped();
    let Sizes { shape, summation: mut plan } =
        Sizes::new(zq.shape(), equation.layout(zq.shape(), context.threads)?, poles, context)?;
    plan.evaluation.digits = digits;
    let terms = poles.terms().saturating_add(exact.len().saturating_sub(1));
    require_reachable(&plan.layout, terms)?;
    let zq = zq.with_bounds(shape.dot_terms, shape.small_bound)?;
    let (ring, mut rho, mut memory) = (zq.ring(), zq.join(rho), Buffer::new(plan.need(&shape))?);
    rho.resize(plan.weights.degree + 1);
    let counts = [equation.fingerprint(&shape, initial), poles.terms() as u64, poles.order as u64];
    let fingerprint = fingerprint([&counts[..], rho.view().as_words(), zq.join(exact).view().as_words()].concat());

    let (mut summation, is_regular) =
        equation.with_operators(&zq, |sides| Summation::start(&ring, plan, sides, rho.view_mut(), &mut memory))?;
    let pole = || Error::new(ErrorKind::Singular, "the connection has a pole at the end of the pencil");
    if !is_regular.to_bool() {
        return Err(pole());
    }
    summation.first_term(&ring, &mut memory).0.elements().copy_from(zq.join(initial).view());
    let mut filter = (exact.len() > 1).then(|| WeightFilter::new(&zq, exact).ok_or_else(pole)).transpose()?;
    let filter = &mut |weight: &mut Element| filter.iter_mut().for_each(|filter| filter.apply(&zq, weight));
    Recurrence { summation: &mut summation, ring: &ring, memory: &mut memory, filter, terms, fingerprint }
        .run(context)?;

    let value = summation.finish(&ring, &mut memory);
    require_tail(value.has_converged.to_bool())?;
    Ok(zq.split(value.matrix.view().elements()))
}
