//! The series K = r^M·F of a family: its precision, its first term, and its terms one by one.

use super::HyperellipticFamily;
use super::connection::{Bivariate, Rational};
use crate::algebra::Poly;
use crate::algebra::zq::{Buffer, Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::{Dimensions, Element, Reduction, Shape};
use crate::method::ceiling::Bound;
use crate::method::deformation::{ClearingPolynomial, DifferentialEquation, Poles, Series, require_tail, value_at_one};
use crate::runtime::{Context, Cost};
use crate::variety::hyperelliptic::base;
use crate::variety::hyperelliptic::basis::CLASSICAL_POWER;
use crate::variety::hyperelliptic::bounds::Bounds;

/// The most coefficients in H. Beyond it, counting each fibre is cheaper anyway.
const MAX_COEFFICIENTS: usize = 1 << 16;
/// The terms between two calls of the monitor.
const REPORT_TERMS: usize = 32;

/// The bounds of one deformation.
#[derive(Clone, Copy)]
struct StageBounds {
    /// The degree of Q in Γ.
    order: usize,
    /// Its degree is a bound until r is known.
    poles: Poles,
    /// The digits of p^scale·F that must be right, and those that are worked with.
    accurate_digits: usize,
    working_digits: usize,
}

/// The bounds of the deformation from the base curve to the fibre at 0, and of that along the family.
#[derive(Clone, Copy)]
pub(super) struct FamilyPrecision {
    /// p^scale clears the denominators of F and of all products of its conjugates.
    pub(super) scale: usize,
    approach: StageBounds,
    series: StageBounds,
}

impl FamilyPrecision {
    /// For power sums that are right to `digits`. `margin` adds to every bound.
    pub(super) fn new(family: &HyperellipticFamily, digits: usize, margin: usize) -> Self {
        let (p, degree, order) = (family.field.p(), family.degree, family.order());
        let bounds = Bounds { p, dimension: degree - 1, margin };
        let scale = Bound::Scale.capped(bounds.scale());
        let stage = |accurate_digits: usize, order: usize, pole_degree: usize, is_monic: bool, guard: Bound| {
            // Where the leading coefficient vanishes, a root goes to infinity and takes the basis with it.
            let digits = bounds.order(accurate_digits - scale) + if is_monic { 0 } else { degree / 2 };
            // The periods are allowed to grow like Γ^(order·N) at infinity. The right side of the equation adds that
            // growth, and the left side, which is in Γ^p, p times as much. This is not proved: the tail checks it.
            let excess = (p as usize + 1).saturating_mul(order * degree + margin);
            let poles = Poles { degree: pole_degree, order: digits.saturating_mul(p as usize), excess };
            let working_digits = accurate_digits + guard.capped(bounds.lost(poles.terms()));
            StageBounds { order, poles, accurate_digits, working_digits }
        };
        let leading = [family.f.last(), family.h.last().filter(|_| degree % 2 == 0)].into_iter().flatten();
        let is_monic = leading.clone().all(|c| c.degree() <= Some(0));
        let starts_monic = leading
            .filter(|c| c.coefficients().first().is_some_and(|c| !c.is_zero()))
            .eq([&Poly::constant(family.field.one())]);
        // The discriminant has degree N − 1 in the coefficients, and weight N − 1 more for each power of x that moves.
        let moves = |a: &[Poly]| a.iter().rposition(|c| c.degree() > Some(0));
        let moving = moves(&family.f).max(moves(&family.h).map(|_| degree - 1)).unwrap_or(0);
        // An error in F reaches a trace through a product of conjugates, which costs one scale. F is stored with another.
        let series =
            stage(digits + 2 * scale, order, (degree - 1 + moving) * order, is_monic, Bound::FamilyGuardDigits);
        // An error in F(0) spreads as a rounding error does, so the approach must get all the working digits right. Its
        // pencil may move the leading coefficient, which that of a single count does not, and that adds a pole.
        let pencil = family.pencil();
        let approach =
            stage(series.working_digits, pencil.order(), pencil.pole_degree() + 1, starts_monic, Bound::GuardDigits);
        Self { scale, approach, series }
    }

    /// The digits of p^scale·K that are right.
    pub(super) fn accurate_digits(&self) -> usize {
        self.series.accurate_digits
    }

    /// Estimates for the way to the fibre at 0, and for one pass over the series.
    pub(super) fn costs(&self, family: &HyperellipticFamily, context: &Context<'_>) -> Result<[Cost; 2], Error> {
        let (p, modulus, dimension) = (family.field.p(), family.series_modulus(), family.degree - 1);
        let cost = |stage: &StageBounds| {
            let terms = stage.poles.terms();
            if (dimension * dimension).saturating_mul(stage.poles.degree) > MAX_COEFFICIENTS
                || terms >= crate::kernel::solver::MAX_TERMS
            {
                return Err(Error::new(ErrorKind::Limit, "the series of the family is too long"));
            }
            // Only the layout of this equation is wanted, so any small precision will do.
            let scalars = Zq::new(p, &[0, 1], 4, context.backend)?;
            let equation = Rational::dense(&scalars, dimension, stage.poles.degree).equation(&scalars, 0);
            let shape = Shape::new(p, modulus.len() - 1, stage.working_digits, Reduction::of(modulus));
            let layout = equation.layout(&shape, context.threads)?;
            let shape = shape.with_bounds(layout.dot_terms(), 1);
            shape.require_supported()?;
            let unlimited = Context { memory: None, ..*context };
            // Finding the connection holds three series of Sylvester matrices, with 2N·order terms each.
            let tables = shape.matrix(Dimensions::square(2 * family.degree)).times(3 * 2 * family.degree * stage.order);
            let workspace_bytes =
                stage.poles.workspace_bytes(&shape, layout, &unlimited)?.saturating_add(tables.bytes());
            let seconds = layout.seconds(&shape, terms, context.backend);
            Ok(Cost { terms, working_digits: stage.working_digits, workspace_bytes, seconds })
        };
        Ok([cost(&self.approach)?, cost(&self.series)?])
    }
}

impl HyperellipticFamily {
    /// h and f, with coefficients from 0 to p − 1.
    fn lift(&self, zq: &Zq) -> [Bivariate; 2] {
        let degree = zq.shape().degree;
        let lift = |c: &Poly| c.coefficients().iter().map(|c| zq.lift(&c.coefficients()[..degree])).collect();
        [&self.h, &self.f].map(|a| a.iter().map(lift).collect())
    }

    /// The pencil from the base curve, at Γ = 0, to the lifted first fibre, at Γ = 1.
    fn lift_approach(&self, zq: &Zq) -> [Bivariate; 2] {
        let (degree, low) = (self.degree, self.pencil().base_exponent());
        let base: [&[usize]; 2] = match (self.field.p(), low) {
            (2, 0) => [&[0], &[degree]],
            (2, _) => [&[degree / 2], &[1]],
            _ => [&[], &[low, degree]],
        };
        let mut lift = self.lift(zq);
        for (polynomial, exponents) in lift.iter_mut().zip(base) {
            for (exponent, c) in polynomial.iter_mut().enumerate() {
                let start = zq.integer(exponents.contains(&exponent).into());
                let slope = zq.combine(c.first().map(|end| (1, end)).into_iter().chain([(-1, &start)]));
                *c = vec![start, slope];
            }
        }
        lift
    }
}

/// All that is needed to run the series.
pub(super) struct Solution {
    pub(super) zq: Zq,
    equation: DifferentialEquation,
    initial: Vec<Number>,
    accurate_digits: usize,
    /// The coefficients of r.
    pub(super) poles: Vec<Number>,
    /// The power of r, M.
    pub(super) order: usize,
    /// K has at most this many terms.
    pub(super) terms: usize,
    /// The terms after them that are checked to vanish: as many as the recurrence remembers.
    tail: usize,
}

impl Solution {
    /// Finds the connection, and p^scale·F(0) by a deformation of its own.
    pub(super) fn new(
        family: &HyperellipticFamily,
        precision: &FamilyPrecision,
        context: &Context<'_>,
    ) -> Result<Self, Error> {
        let (p, dimension) = (family.field.p(), family.degree - 1);
        let ring = |digits: usize| Zq::new(p, family.series_modulus(), digits, context.backend);
        let connection = |stage: &StageBounds, lift: &dyn Fn(&Zq) -> [Bivariate; 2]| {
            let zq = ring(stage.working_digits)?;
            let connection = Rational::new(&zq, &ring, family.degree, stage.order, lift)?;
            Ok::<_, Error>((Poles { degree: connection.poles.len() - 1, ..stage.poles }, connection, zq))
        };

        let (poles, approach, zq) = connection(&precision.approach, &|zq| family.lift_approach(zq))?;
        let mut base = zq.zeros(dimension * dimension);
        let mut scratch = Buffer::new(base::scratch_need(family.pencil(), zq.shape()))?;
        if !base::write(
            family.pencil(),
            CLASSICAL_POWER,
            &zq.ring(),
            precision.scale,
            base.as_matrix(Dimensions::square(dimension)),
            &mut scratch,
        ) {
            return Err(Error::new(ErrorKind::Check, "the denominators of the base curve are larger than their bound"));
        }
        let (equation, initial) = (approach.equation(&zq, 0), zq.split(base.view()));
        let clearing = ClearingPolynomial { rho: &approach.poles, poles, exact: &[] };
        let first = value_at_one(&zq, &equation, &initial, clearing, precision.approach.accurate_digits, context)?;

        let (poles, connection, zq) = connection(&precision.series, &|zq| family.lift(zq))?;
        let poles = Poles { order: Bound::FamilyOrder.capped(poles.order), ..poles };
        Ok(Self {
            equation: connection.equation(&zq, poles.order),
            initial: first.iter().map(|entry| zq.convert(entry)).collect(),
            accurate_digits: precision.accurate_digits(),
            order: poles.order,
            terms: Bound::FamilyTerms
                .capped(poles.degree.saturating_mul(poles.order).saturating_add(poles.excess).saturating_add(1)),
            tail: (p as usize).saturating_mul(connection.numerators[0].len()).saturating_add(1),
            poles: connection.poles,
            zq,
        })
    }

    /// Hands each entry of each term of p^scale·K to `visit`, in order, and then checks that the tail vanishes.
    pub(super) fn stream(&self, context: &Context<'_>, mut visit: impl FnMut(&Element) + Send) -> Result<(), Error> {
        let (series, ring) = (Series::new(&self.zq, &self.equation, &self.initial, context)?, self.zq.ring());
        let total = self.terms.saturating_add(self.tail);
        series.on_threads(|series| {
            for index in 0..total {
                if index < self.terms {
                    series.term().iter().for_each(&mut visit);
                } else {
                    require_tail(ring.are_divisible(series.term(), self.accurate_digits).to_bool())?;
                }
                series.step();
                if index % REPORT_TERMS == 0 {
                    context.monitor.advanced(index, total, &|| None)?;
                }
            }
            Ok(())
        })
    }
}
