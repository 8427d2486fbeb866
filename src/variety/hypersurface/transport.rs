//! Carries the Frobenius matrix along one pencil. docs/hypersurfaces.md says how each bound is checked.

use super::apparent::away_from_one;
use super::connection::connection;
use super::pencil::{Basis, Pencil};
use super::poles::{Singular, apparent, convert};
use super::shape::{Shape, valuation};
use crate::algebra::{Element, Field};
use crate::error::Error;
use crate::heap::{self, Context, Cost, Equation, Number, Poles, Series, Zq};
use crate::padic::integer::{ceil_log, floor_log};

/// The precision of one attempt.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// The digits of F that must be right, m.
    pub(super) digits: usize,
    /// F is stored times p to this power, s.
    pub(super) scale: usize,
    /// 0 at first, and more after each failed check.
    pub(super) margin: usize,
}

/// A matrix over Z_q, row by row, times the scale.
pub(super) struct Matrix {
    pub(super) zq: Zq,
    pub(super) entries: Vec<Number>,
}

/// The lattice of the basis and the crystalline lattice contain p to this power times each other, δ.
pub(super) fn lattice_digits(shape: Shape, p: u32) -> usize {
    let each = |i: usize| 2 * valuation(i as u64, p) + floor_log(p, i);
    (1..=shape.dimension()).map(each).sum::<usize>() + shape.torsion_digits(p)
}

/// The sizes of one run of the solver.
pub(super) struct Bounds {
    precision: Precision,
    poles: Poles,
    pub(super) working_digits: usize,
}

impl Bounds {
    /// For a pencil with `degree` singular fibres.
    pub(super) fn new(pencil: &Pencil, degree: usize, precision: Precision) -> Self {
        let (shape, p, Precision { digits, scale, margin }) = (pencil.shape, pencil.field.p(), precision);
        let weight = shape.dimension();
        let order = (digits + floor_log(p, 2 * digits)) * p as usize * (4 + margin * margin) / 4;
        let excess = (p as usize + 1) * (weight + 1 + margin) * (1 + margin);
        let poles = Poles { degree, order, excess };
        let lost = (weight + 1) * ceil_log(p, poles.terms()) + 2 * shape.torsion_digits(p);
        Self { precision, poles, working_digits: digits + scale + lost + margin * (1 + lost / 4) }
    }

    /// The precision that F(0) must have.
    pub(super) fn initial(&self) -> Precision {
        Precision { digits: self.working_digits - self.precision.scale, ..self.precision }
    }

    fn accurate_digits(&self) -> usize {
        self.precision.digits + self.precision.scale
    }

    pub(super) fn ring(&self, field: &Field, context: &Context) -> Result<Zq, Error> {
        Zq::new(field.p(), field.modulus(), self.working_digits, context.backend)
    }

    /// What a run on this pencil takes, without the few terms for the apparent poles.
    pub(super) fn cost(&self, pencil: &Pencil, basis: &Basis, context: &Context) -> Result<Cost, Error> {
        let connection = connection(pencil, basis, self.working_digits)?;
        let (field, terms) = (&pencil.field, self.poles.terms());
        let reduction = crate::padic::Reduction::of(field.modulus());
        let shape = crate::padic::Shape::new(field.p(), field.degree(), self.working_digits, reduction);
        // Only the sizes matter, so the coefficients are placeholders in the smallest ring.
        let small = Zq::new(field.p(), &[0, 1], 1, context.backend)?;
        let equation =
            frobenius_equation(&small, &connection.circuit, &vec![small.zero(); connection.coefficients.len()]);
        let layout = equation.layout(&shape, context.threads)?;
        let shape = shape.with_bounds(layout.dot_terms(), 1);
        shape.require_supported()?;
        let workspace_bytes = self.poles.workspace_bytes(&shape, &equation, context)?;
        let seconds = layout.seconds(&shape, terms, context.backend);
        Ok(Cost { terms, working_digits: self.working_digits, workspace_bytes, seconds })
    }
}

fn frobenius_equation(zq: &Zq, circuit: &heap::Graph, coefficients: &[Number]) -> Equation {
    Equation::frobenius(zq, heap::Connection { circuit, coefficients, denominator: 1, components: 1 })
}

/// A pencil with all that does not depend on the precision.
pub(super) struct Leg<'a> {
    pub(super) pencil: &'a Pencil,
    pub(super) basis: Basis,
    singular: Singular,
}

impl<'a> Leg<'a> {
    pub(super) fn new(pencil: &'a Pencil, basis: Basis) -> Result<Self, Error> {
        Ok(Self { pencil, basis, singular: Singular::new(pencil)? })
    }

    pub(super) fn bounds(&self, precision: Precision) -> Bounds {
        let Singular { formal_degree, likely_degree, .. } = self.singular;
        Bounds::new(self.pencil, if precision.margin == 0 { likely_degree } else { formal_degree }, precision)
    }

    /// The differential equation of F, and ρ.
    fn equation(&self, zq: &Zq) -> Result<(Equation, Vec<Number>), Error> {
        let connection = connection(self.pencil, &self.basis, zq.shape().radix.digits)?;
        let lift = |c: &Element| zq.lift(c.coefficients());
        let table: Vec<_> =
            connection.coefficients.iter().map(|(factor, c)| zq.combine([(*factor, &lift(c))])).collect();
        let rho = self.singular.polynomial.coefficients().iter().map(lift).collect();
        Ok((frobenius_equation(zq, &connection.circuit, &table), rho))
    }

    /// F(1), from F(0) in the ring of the bounds.
    pub(super) fn to_one(&self, initial: Matrix, bounds: &Bounds, context: &Context) -> Result<Matrix, Error> {
        if self.pencil.direction.is_empty() {
            return Ok(initial);
        }
        let (zq, digits) = (initial.zq, bounds.accurate_digits());
        let (ring, exact) = apparent(self.pencil, &self.basis, digits, context.backend)?;
        let exact = convert(&away_from_one(&ring, exact), &ring, &zq);
        let (equation, rho) = self.equation(&zq)?;
        let entries =
            heap::value_at_one_with(&zq, (&equation, &initial.entries), (&rho, bounds.poles), &exact, digits, context)?;
        Ok(Matrix { zq, entries })
    }

    /// For a pencil over F_p: F at the Teichmüller lift of a point of `field`, which is no pole.
    pub(super) fn to_point(
        &self,
        initial: Matrix,
        (field, point): (&Field, &Element),
        bounds: &Bounds,
        context: &Context,
    ) -> Result<Option<Matrix>, Error> {
        let (zq, target, digits) = (initial.zq, bounds.ring(field, context)?, bounds.accurate_digits());
        let (ring, exact) = apparent(self.pencil, &self.basis, digits, context.backend)?;
        let (exact, (equation, rho)) = (convert(&exact, &ring, &zq), self.equation(&zq)?);
        let point = target.teichmuller(&target.lift(point.coefficients()));
        let value = |polynomial: &[Number]| {
            let coefficients = convert(polynomial, &zq, &target);
            coefficients.iter().rfold(target.zero(), |sum, c| target.add(&target.mul(&sum, &point), c))
        };
        let order = bounds.poles.order;
        let denominator = target.mul(&target.pow(&value(&rho), order as u64), &value(&exact));
        let Some(inverse) = target.invert(&denominator) else { return Ok(None) };
        let equation = equation.times_power(&zq, &rho, order as i64).times_power(&zq, &exact, 1);
        let series = Series::new(&zq, &equation, &initial.entries, context)?;
        let lengths = (bounds.poles.terms() + exact.len(), bounds.poles.degree + 2 * self.pencil.shape.degree as usize);
        let values = heap::value_at(series, lengths, (&target, &point), digits, context)?;
        Ok(Some(Matrix { entries: values.iter().map(|x| target.mul(x, &inverse)).collect(), zq: target }))
    }
}
