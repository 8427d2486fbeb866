//! The L-polynomials of many fibres from one solution.

use num_bigint::BigInt;

use super::HyperellipticFamily;
use super::solution::{FamilyPrecision, Solution};
use crate::algebra::zq::{Buffer, Number, Zq};
use crate::algebra::{FqElement, Poly};
use crate::error::{Error, ErrorKind};
use crate::kernel::norm::{Norm, Weil};
use crate::kernel::solver::Multipoint;
use crate::kernel::{self, MatrixMut, Memory, Shape};
use crate::method::deformation::TermStore;
use crate::method::pipeline::{recover, with_margins, write_power_sums};
use crate::runtime::{Context, Cost, map_on_threads};

/// The memory that a family may take if there is no cap.
const DEFAULT_BYTES: u64 = 2 << 30;
/// The terms in a block, and the points in a pass, for a series over Z_q. More would leave the cache.
const BLOCK: usize = 64;
const POINTS: usize = 32;
/// The terms in a block if memory is short.
const LEAN_BLOCK: usize = 8;
/// The seconds that a fibre takes besides its products.
const OVERHEAD: f64 = 2e-4;
/// Digits beyond those of a single count, so that the Weil bounds reject a wrong fibre: nothing else checks its value.
const SPARE_BITS: usize = 8;

/// What a family takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Times {
    /// The solution, once.
    pub(crate) setup: Cost,
    pub(crate) seconds_per_fibre: f64,
}

/// How the fibres are evaluated, within the memory.
#[derive(Clone, Copy)]
struct FibresPlan {
    precision: FamilyPrecision,
    weil: Weil,
    norm: Norm,
    shape: Shape,
    /// The largest pass.
    pass: Multipoint,
    /// Whether the terms are kept, or the series is run again for each pass.
    keeps_terms: bool,
    times: Times,
}

impl FibresPlan {
    fn new(family: &HyperellipticFamily, margin: usize, context: &Context<'_>) -> Result<Self, Error> {
        let (field, dimension) = (&family.field, family.degree - 1);
        let weil = weil(field.p(), field.degree(), dimension / 2, margin);
        let precision = FamilyPrecision::new(family, weil.digits, margin);
        let [approach, series] = precision.costs(family, context)?;
        let norm = Norm { dimension, components: 1, scale: precision.scale };
        let digits = precision.accurate_digits() + norm.scale;
        let shape = Shape::above(field, digits);
        let shape = shape.with_bounds(BLOCK.max(dimension), 1);
        shape.require_supported()?;

        let (scalars, coefficients) =
            (family.is_over_prime_field(), series.terms.saturating_mul(dimension * dimension));
        // Baby and giant steps balance at the square root. Scalars are small, so the cache holds a longer block of them.
        let block = if scalars { coefficients.isqrt().min(4 * BLOCK) } else { BLOCK };
        let widest = Multipoint { rows: dimension, columns: dimension, points: POINTS, block, scalars };
        let bytes = |&(keeps_terms, pass): &(bool, Multipoint)| {
            let held = if keeps_terms { coefficients } else { pass.block * dimension * dimension };
            let held = pass.entries_need(&shape, held).bytes();
            let work = pass.need(&shape).and(pass.scratch_need(&shape)).and(norm.scratch_need(&shape)).bytes();
            let (shared, own) = if keeps_terms { (held, 0) } else { (0, held.saturating_add(series.workspace_bytes)) };
            let running = own.saturating_add(work).saturating_mul(context.threads as u64).saturating_add(shared);
            approach.workspace_bytes.max(running.saturating_add(series.workspace_bytes))
        };
        // Scalars need no transform, so a kept series over Z_p gains nothing from more points in a pass.
        let kept = [if scalars { 1 } else { POINTS }, 1].map(|points| (true, Multipoint { points, ..widest }));
        let streamed = [block, LEAN_BLOCK].map(|block| (false, Multipoint { block, ..widest }));
        let cap = context.memory.map_or(DEFAULT_BYTES, |cap| cap as u64);
        let choice = kept.into_iter().chain(streamed).find(|choice| bytes(choice) <= cap);
        let choice = choice.ok_or_else(|| Error::new(ErrorKind::Limit, "the family does not fit in the memory cap"))?;
        let (keeps_terms, pass) = choice;

        let again = if keeps_terms { 0.0 } else { series.seconds / POINTS as f64 };
        let per_fibre = pass.seconds(&shape, series.terms, context.backend) + norm.seconds(&shape, context.backend);
        let times = Times {
            setup: Cost { workspace_bytes: bytes(&choice), seconds: approach.seconds + series.seconds, ..series },
            seconds_per_fibre: again + per_fibre + OVERHEAD,
        };
        Ok(Self { precision, weil, norm, shape, pass, keeps_terms, times })
    }
}

/// The L-polynomial of one fibre, or the check that it failed. `None` if the fibre is singular or of lower degree.
type FibreOutcome = Option<Result<Vec<BigInt>, Error>>;

/// A family that is solved.
pub(crate) struct Fibres {
    family: HyperellipticFamily,
    plan: FibresPlan,
    solution: Solution,
    /// The ring of the values.
    zq: Zq,
    /// r, over that ring and modulo p.
    poles: Vec<Number>,
    pole_residues: Poly,
    /// The terms as [`Multipoint`] takes them, if they are kept.
    terms: Option<TermStore>,
}

impl HyperellipticFamily {
    /// An estimate for [`Self::solve`] and [`Fibres::l_polynomials`].
    pub(crate) fn times(&self, context: &Context<'_>) -> Result<Times, Error> {
        FibresPlan::new(self, 0, context).map(|plan| plan.times)
    }

    pub(crate) fn solve(&self, context: &Context<'_>) -> Result<Fibres, Error> {
        with_margins(|margin| Fibres::new(self, FibresPlan::new(self, margin, context)?, context))
    }
}

impl Fibres {
    fn new(family: &HyperellipticFamily, plan: FibresPlan, context: &Context<'_>) -> Result<Self, Error> {
        let (field, solution) = (&family.field, Solution::new(family, &plan.precision, context)?);
        let zq = Zq::for_dot_products(field, plan.shape.radix.digits, plan.shape.dot_terms, context.backend)?;
        let source = Zq::new(field.p(), family.series_modulus(), plan.shape.radix.digits, context.backend)?;
        let poles: Vec<_> =
            solution.poles.iter().map(|c| zq.element(&source.coefficients(&source.convert(c)))).collect();
        let pole_residues = poles.iter().map(|c| field.element(&zq.residue(c))).collect();
        let mut fibres = Self { family: family.clone(), plan, solution, zq, poles, pole_residues, terms: None };
        if plan.keeps_terms {
            let (ring, mut terms) = (fibres.zq.ring(), TermStore::new(&fibres.zq, &plan.pass, fibres.solution.terms));
            // The degree bound is not sharp, so the series ends in zeros, which need not be evaluated.
            let (digits, source, mut used) = (plan.precision.accurate_digits(), fibres.solution.zq.ring(), 0);
            fibres.solution.stream(context, |entry| {
                terms.push(&ring, entry, digits);
                if !source.is_divisible(entry, digits).to_bool() {
                    used = terms.len(&ring);
                }
            })?;
            terms.truncate(&ring, used.next_multiple_of(plan.pass.entries()));
            fibres.terms = Some(terms);
        }
        Ok(fibres)
    }

    /// The L-polynomial at each value of the parameter.
    pub(crate) fn l_polynomials(
        &self,
        values: &[FqElement],
        context: &Context<'_>,
    ) -> Result<Vec<FibreOutcome>, Error> {
        let share = |values: &[FqElement]| -> Result<Vec<_>, Error> {
            let alone = Context { threads: 1, ..*context };
            let passes = values.chunks(self.plan.pass.points).map(|values| self.pass(values, &alone));
            Ok(passes.collect::<Result<Vec<_>, _>>()?.concat())
        };
        if context.threads == 1 || values.len() < 2 {
            return share(values);
        }
        let shares: Vec<_> = values.chunks(values.len().div_ceil(context.threads)).collect();
        Ok(map_on_threads(&shares, |values| share(values)).into_iter().collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn pass(&self, values: &[FqElement], context: &Context<'_>) -> Result<Vec<FibreOutcome>, Error> {
        let (field, ring, shape) = (&self.family.field, self.zq.ring(), &self.plan.shape);
        let gammas: Vec<_> = values.iter().map(|value| field.sub(value, &self.family.origin)).collect();
        let points: Vec<_> = gammas.iter().map(|gamma| self.teichmuller(gamma)).collect();
        let pass = Multipoint { points: points.len(), ..self.plan.pass };
        let mut memory = Buffer::new(pass.need(shape))?;
        let mut scratch = Buffer::new(pass.scratch_need(shape).or(self.plan.norm.scratch_need(shape)))?;
        pass.start(&ring, self.zq.join(&points).view(), &mut memory, &mut scratch);
        if let Some(terms) = &self.terms {
            for block in terms.blocks(&ring, &pass) {
                pass.absorb(&ring, block, &mut memory, &mut scratch);
                context.poll()?;
            }
        } else {
            let mut terms = TermStore::new(&self.zq, &pass, pass.block);
            let mut absorb = |terms: &mut TermStore| {
                terms.blocks(&ring, &pass).for_each(|block| pass.absorb(&ring, block, &mut memory, &mut scratch));
                terms.truncate(&ring, 0);
            };
            self.solution.stream(context, |entry: &kernel::Element| {
                if terms.len(&ring) == pass.block * pass.entries() {
                    absorb(&mut terms);
                }
                terms.push(&ring, entry, self.plan.precision.accurate_digits());
            })?;
            absorb(&mut terms);
        }
        let matrices = pass.values(&ring, &mut memory);
        let fibres = matrices.zip(gammas.iter().zip(&points));
        Ok(fibres.map(|(matrix, (gamma, point))| self.finish(matrix, gamma, point, &mut scratch)).collect())
    }

    /// Each p-th power gains a digit, so this starts from the conjugate that they take to `gamma`.
    fn teichmuller(&self, gamma: &FqElement) -> Number {
        let (field, powers) = (&self.family.field, self.plan.shape.radix.digits - 1);
        let start = (powers..powers.next_multiple_of(field.degree())).fold(gamma.clone(), |x, _| field.frobenius(&x));
        (0..powers).fold(self.zq.lift(start.coefficients()), |x, _| self.zq.pow(&x, field.p().into()))
    }

    /// From p^scale·K at the point to the L-polynomial.
    fn finish(
        &self,
        mut matrix: MatrixMut<'_>,
        gamma: &FqElement,
        point: &Number,
        scratch: &mut Memory,
    ) -> FibreOutcome {
        let (FibresPlan { weil, norm, .. }, field, zq, ring) =
            (&self.plan, &self.family.field, &self.zq, self.zq.ring());
        let residue = field.inv(&self.pole_residues.evaluate(gamma, field))?;
        let poles = zq.evaluate(&self.poles, point);
        let factor = zq.pow(&zq.refine_inverse(zq.lift(residue.coefficients()), 1, &poles), self.solution.order as u64);
        matrix.elements().iter_mut().for_each(|entry| ring.mul(entry, &factor, scratch));

        let mut sums = zq.zeros(weil.genus);
        if !write_power_sums(zq, norm, matrix, sums.view_mut(), scratch) {
            return Some(Err(Error::new(
                ErrorKind::Check,
                "the denominators of the fibre are larger than their bound",
            )));
        }
        let at_infinity = zq.shift(&zq.integer(self.family.sign_at_infinity(gamma)), field.degree() as isize);
        for (power, sum) in (1..).zip(sums.view_mut().iter_mut()) {
            ring.sub(sum, &zq.pow(&at_infinity, power));
        }
        Some(recover(weil, &ring, sums.view_mut()))
    }
}

/// The digits that the power sums must have.
pub(super) fn weil(p: u32, degree: usize, genus: usize, margin: usize) -> Weil {
    let weil = Weil::new(p, degree, genus);
    Weil { digits: weil.digits + margin + SPARE_BITS / p.ilog2() as usize, ..weil }
}
