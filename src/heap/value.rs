//! The value of a solution at a point on the edge of its disc of convergence.

use super::filter::Filter;
use super::{Context, Equation, Number, Resumable, Series, Words, Zq, fingerprint, run};
use crate::ceiling::{Bound, Trial};
use crate::error::{Error, ErrorKind};
use crate::padic::Shape;
use crate::padic::arena::max;
use crate::solver::{Evaluation, Fork, Layout, MAX_BATCH, Multipoint, Summation, Weights};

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
    layout: Layout,
    summation: Summation,
}

impl Sizes {
    /// The fastest choice within the cap on memory.
    fn new(shape: &Shape, equation: &Equation, poles: Poles, context: &Context<'_>) -> Result<Self, Error> {
        let weights = poles.weights();
        let widest = equation.layout(shape, context.threads)?;
        let dimensions = widest.dimensions;
        let dot_terms =
            max(max(widest.dot_terms(), weights.degree), MAX_BATCH * dimensions.columns * dimensions.components);
        let shape = shape.with_bounds(dot_terms, weights.small_bound(shape.radix.p));
        let sizes = |workers: usize, batch: usize| Self {
            shape,
            layout: Layout { workers, ..widest },
            summation: Summation::new(
                weights,
                Evaluation { dimensions, block: 1, batch, workers, digits: shape.radix.digits, tail: weights.tail },
            ),
        };
        context.fit(widest.workers, sizes, Self::bytes)
    }

    fn scratch_words(&self) -> usize {
        self.summation.scratch_words(&self.layout, &self.shape)
    }

    fn bytes(&self) -> usize {
        let (shape, Summation { weights, evaluation, .. }) = (&self.shape, &self.summation);
        let kept = self.layout.words(shape) + evaluation.words(shape) + weights.words(shape);
        8 * (shape.table_words() + kept + self.scratch_words())
    }
}

impl Poles {
    /// A sparse equation of degree d can give a series in Γ^d, so the tail is longer than the degrees in reach.
    fn weights(&self) -> Weights {
        Weights { degree: self.degree.max(1), order: self.order, excess: self.excess, tail: 16 }
    }

    /// The number of terms that [`value_at_one`] takes.
    pub(crate) fn terms(&self) -> usize {
        self.weights().terms()
    }

    /// The workspace of [`value_at_one`], or an error that names the minimum if the cap is too low.
    pub(crate) fn workspace_bytes(
        &self,
        shape: &Shape,
        equation: &Equation,
        context: &Context<'_>,
    ) -> Result<usize, Error> {
        Sizes::new(shape, equation, *self, context).map(|sizes| sizes.bytes())
    }
}

struct AtOne {
    series: Series,
    sizes: Sizes,
    weights: Words,
    evaluation: Words,
    filter: Option<Filter>,
    terms: usize,
}

impl Resumable for AtOne {
    fn position(&self) -> (usize, usize) {
        (self.series.solver.index, self.terms)
    }

    fn advance(&mut self, terms: usize, fork: &dyn Fork) {
        let Series { zq, solver, memory, scratch, .. } = &mut self.series;
        let (end, parts) =
            (self.terms.min(solver.index + terms), [&mut self.evaluation[..], memory, &mut self.weights, scratch]);
        let filter = &|weight: &mut [u64]| self.filter.iter().for_each(|filter| filter.apply(zq, weight));
        self.sizes.summation.advance((&zq.ring(), fork), (solver, end), parts, filter);
    }

    fn state(&mut self) -> [&mut [u64]; 2] {
        let (Sizes { shape, layout, summation }, Series { zq, memory, scratch, .. }) =
            (&mut self.sizes, &mut self.series);
        summation.flush(&zq.ring(), [&mut self.evaluation, memory, &mut self.weights, scratch]);
        [&mut self.evaluation[..summation.evaluation.state_words(shape)], &mut memory[..layout.state_words(shape)]]
    }

    fn skip_to(&mut self, term: usize) {
        let Series { zq, solver, memory, scratch, .. } = &mut self.series;
        let parts = [&mut self.evaluation[..], memory, &mut self.weights, scratch];
        let filter = &|weight: &mut [u64]| self.filter.iter().for_each(|filter| filter.apply(zq, weight));
        self.sizes.summation.skip(&zq.ring(), (solver, term), parts, filter);
    }
}

/// The outcome of the tail check, on which the bounds of every series rest.
pub(crate) fn require_tail(vanishes: bool) -> Result<(), Error> {
    if vanishes || !Trial::current().heeds_tail {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Check, "the tail of the series does not vanish"))
}

/// F(1) for the solution with F(0) = `initial`. `rho` matters only modulo p, and ρ(0) is a unit.
///
/// Fails with [`ErrorKind::Singular`] if ρ(1) is not a unit, and with [`ErrorKind::Check`] if the tail of ρ^M·F is not a
/// multiple of p^digits (with the scale of `initial`).
pub(crate) fn value_at_one(
    zq: &Zq,
    problem: (&Equation, &[Number]),
    poles: (&[Number], Poles),
    digits: usize,
    context: &Context<'_>,
) -> Result<Vec<Number>, Error> {
    value_at_one_with(zq, problem, poles, &[], digits, context)
}

/// [`value_at_one`] for an F with further poles that the polynomial `exact` clears: `poles` describes `exact`·F, but
/// for the degree of `exact`, which takes that many more terms. `exact`(1) is a unit.
pub(crate) fn value_at_one_with(
    zq: &Zq,
    (equation, initial): (&Equation, &[Number]),
    (rho, poles): (&[Number], Poles),
    exact: &[Number],
    digits: usize,
    context: &Context<'_>,
) -> Result<Vec<Number>, Error> {
    let poles = Poles {
        degree: Bound::PoleDegree.capped(poles.degree),
        order: Bound::PoleOrder.capped(poles.order),
        excess: Bound::Excess.capped(poles.excess),
    };
    let mut sizes = Sizes::new(zq.shape(), equation, poles, context)?;
    sizes.summation.evaluation.digits = digits;
    let bound = sizes.summation.weights.small_bound(sizes.shape.radix.p);
    let zq = zq.with_bounds(sizes.shape.dot_terms, bound)?;
    let (ring, shape) = (zq.ring(), sizes.shape);
    let mut series = Series::start(zq.clone(), equation, sizes.layout, initial, sizes.scratch_words())?;
    let (mut weights, mut evaluation) =
        (Words::new(sizes.summation.weights.words(&shape))?, Words::new(sizes.summation.evaluation.words(&shape))?);
    let mut rho = Zq::join(rho);
    rho.resize((sizes.summation.weights.degree + 1) * ring.words(), 0);
    let counts = [equation.fingerprint(&shape, initial), poles.terms() as u64, poles.order as u64];
    let fingerprint = fingerprint(counts.into_iter().chain(rho.iter().copied()).chain(Zq::join(exact)));
    let pole = || Error::new(ErrorKind::Singular, "the connection has a pole at the end of the pencil");
    if !sizes.summation.weights.start(&ring, &mut rho, &mut weights, &mut series.scratch).to_bool() {
        return Err(pole());
    }
    let filter = (exact.len() > 1).then(|| Filter::new(&zq, exact).ok_or_else(pole)).transpose()?;
    sizes.summation.evaluation.start(&ring, &mut evaluation);
    let workers = sizes.layout.workers;
    let mut job =
        AtOne { series, sizes, weights, evaluation, filter, terms: poles.terms() + exact.len().saturating_sub(1) };
    run(&mut job, fingerprint, workers, context)?;
    let evaluation = job.sizes.summation.evaluation;
    require_tail(evaluation.tail_vanishes(&ring, job.state()[0]).to_bool())?;
    Ok(zq.split(&job.evaluation[..job.sizes.layout.term_words(&shape)]))
}

/// The value at `point`, in `target`, of a series over Z_p that is a polynomial of `terms` terms modulo p^digits, such
/// as one from [`Equation::times_power`]. Both rings have the same precision. The next `tail` terms must vanish.
pub(crate) fn value_at(
    series: Series,
    (terms, tail): (usize, usize),
    (target, point): (&Zq, &Number),
    digits: usize,
    context: &Context<'_>,
) -> Result<Vec<Number>, Error> {
    let (source, terms) = (series.zq.clone(), Bound::FamilyTerms.capped(terms));
    let (ring, shape, words) = (target.ring(), target.shape(), source.ring().words());
    let block = terms.isqrt().clamp(1, 64);
    let pass = Multipoint { rows: series.term().len() / words, columns: 1, points: 1, block, scalars: true };
    let (mut memory, mut scratch) = (Words::new(pass.words(shape))?, Words::new(pass.scratch_words(shape))?);
    pass.start(&ring, &point.0, &mut memory, &mut scratch);
    let term_words = pass.entries() * pass.entry_words(shape);
    let mut scalars = vec![0; block * term_words];
    series.on_threads(|series| {
        for first in (0..terms).step_by(block) {
            let count = block.min(terms - first);
            for term in scalars.chunks_exact_mut(term_words).take(count) {
                for (scalar, entry) in
                    term.chunks_exact_mut(pass.entry_words(shape)).zip(series.term().chunks_exact(words))
                {
                    shape.radix.write_scalar(scalar, entry.iter().step_by(source.shape().stride).copied());
                }
                series.step();
            }
            pass.absorb(&ring, &scalars[..count * term_words], &mut memory, &mut scratch);
            context.monitor.advanced(first + count, terms, &|| None)?;
        }
        for _ in 0..tail {
            require_tail(source.ring().is_divisible(series.term(), digits).to_bool())?;
            series.step();
        }
        Ok(target.split(&memory[..pass.value_words(shape)]))
    })
}
