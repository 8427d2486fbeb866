//! The path from a base fibre to the equation: one pencil over F_q, or two over F_p.

use num_bigint::BigInt;

use super::base::Base;
use super::echelon::blocks;
use super::is_smooth;
use super::pencil::{Basis, Coefficient, Pencil, integer_terms};
use super::poles::{convert, generic_degree};
use super::ring::{LocalRing, Residues};
use super::shape::{Monomial, Shape};
use super::transport::{Bounds, Leg, Matrix, Precision, lattice_digits};
use super::weil::Weil;
use crate::algebra::{Element, Field, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::heap::{self, Context, Cost, Zq};

/// The margins of the attempts.
const MARGINS: [usize; 3] = [0, 1, 3];
/// An estimate solves no dense system with more unknowns than this.
const ESTIMATE_BLOCK: usize = 300;
/// How many fibres over F_p are tried as the start of a family.
const SHIFTS: u32 = 8;

/// A pencil over F_p that passes through the equation at a point of F_q.
struct Family {
    pencil: Pencil,
    point: Element,
}

/// A way to the Frobenius matrix of an equation of degree at least 3.
pub(super) struct Route {
    field: Field,
    base: Base,
    /// From the base to the equation, or to the start of the family.
    first: Pencil,
    family: Option<Family>,
    weil: Weil,
}

impl Route {
    /// One pencil, over the field of the equation.
    pub(super) fn straight(shape: Shape, field: &Field, equation: &MultiPoly) -> Self {
        let base = Base::nearest(shape, field.p(), equation);
        let first = Pencil::towards(shape, field, base.form.clone(), equation);
        Self { field: field.clone(), base, first, family: None, weil: Weil::new(shape, field.p(), field.degree()) }
    }

    /// The route over F_p, if all coefficients but at most one lie there and the others make a smooth fibre.
    pub(super) fn over_prime_field(shape: Shape, field: &Field, equation: &MultiPoly) -> Option<Self> {
        let (p, prime_field) = (field.p(), Field::prime(field.p()).ok()?);
        let mut outside = equation.terms().filter(|(_, c)| c.in_prime_field().is_none());
        let (varying, None) = (outside.next(), outside.next()) else { return None };
        let fixed = equation.map(|c| prime_field.integer(c.in_prime_field().map_or(0, i64::from)));
        let through = |fibre: &MultiPoly, family| Self {
            field: field.clone(),
            family,
            weil: Weil::new(shape, p, field.degree()),
            ..Self::straight(shape, &prime_field, fibre)
        };
        let Some((monomial, coefficient)) = varying else { return Some(through(&fixed, None)) };
        let is_small = shape.monomial_count(shape.saturation_degree(p)) <= ESTIMATE_BLOCK.into();
        (0..p.min(SHIFTS)).find_map(|shift| {
            let mut fibre = fixed.clone();
            fibre.add_term(monomial.to_vec(), prime_field.integer(shift.into()), &prime_field);
            let direction = vec![(monomial.to_vec(), Coefficient::Integer(1))];
            let pencil = Pencil { shape, field: prime_field.clone(), start: integer_terms(&fibre, p), direction };
            let point = field.sub(coefficient, &field.integer(shift.into()));
            let is_sparse = fibre.terms().len() <= shape.variables + 1;
            ((is_small || is_sparse) && is_smooth(shape, &prime_field, &fibre))
                .then(|| through(&fibre, Some(Family { pencil, point })))
        })
    }

    fn precision(&self, margin: usize) -> Precision {
        let (shape, p) = (self.first.shape, self.field.p());
        let lattice = lattice_digits(shape, p) + margin;
        Precision { digits: self.weil.digits() + lattice, scale: lattice + shape.torsion_digits(p), margin }
    }

    /// A monomial basis of the fibre that a pencil starts from.
    fn start_basis(pencil: &Pencil) -> Result<Vec<Monomial>, Error> {
        let ring = Residues::new(pencil.field.p(), pencil.shape.torsion_digits(pencil.field.p()) + 1);
        pencil.monomial_basis(&ring, &pencil.start_in(&ring), &[])
    }

    /// An estimate that needs no linear algebra over F_q.
    pub(super) fn cost(&self, context: &Context) -> Result<Cost, Error> {
        let mut precision = self.precision(0);
        let mut total = Cost { terms: 0, working_digits: 0, workspace_bytes: 0, seconds: 0.0 };
        for pencil in self.family.iter().map(|family| &family.pencil).chain([&self.first]) {
            let degree = generic_degree(pencil, ESTIMATE_BLOCK).unwrap_or(pencil.shape.discriminant_degree());
            let bounds = Bounds::new(pencil, degree, precision);
            let start = Self::start_basis(pencil)?;
            let cost = bounds.cost(pencil, &Basis { end: start.clone(), start }, context)?;
            if total.terms == 0 || !pencil.direction.is_empty() {
                total.terms += cost.terms;
                total.working_digits = cost.working_digits;
                total.workspace_bytes = total.workspace_bytes.max(cost.workspace_bytes);
                total.seconds += cost.seconds;
            }
            precision = bounds.initial();
        }
        Ok(total)
    }

    /// The L-polynomial of a smooth equation. `None` if the basis of the family degenerates at its point.
    pub(super) fn l_polynomial(&self, context: &Context) -> Result<Option<Vec<BigInt>>, Error> {
        let (pencil, p) = (&self.first, self.field.p());
        let start = Self::start_basis(pencil)?;
        let ring = Zq::new(p, pencil.field.modulus(), pencil.shape.torsion_digits(p) + 1, context.backend)?;
        let fibre = pencil.end_in(&ring, pencil.direction_in(&ring, |c| ring.lift(c.coefficients())));
        let end = pencil.monomial_basis(&ring, &fibre, &start)?;
        let constant = || Basis { start: end.clone(), end: end.clone() };
        let second = self.family.as_ref().map(|family| Leg::new(&family.pencil, constant())).transpose()?;
        let first = Leg::new(pencil, Basis { start, end })?;

        let attempt = |margin| {
            let precision = self.precision(margin);
            let from_base = |precision: Precision| {
                let bounds = first.bounds(precision);
                let zq = bounds.ring(&pencil.field, context)?;
                let entries = self.base.frobenius(&zq, &first.basis.start, precision.scale)?;
                first.to_one(Matrix { zq, entries }, &bounds, context)
            };
            let matrix = match self.family.as_ref().zip(second.as_ref()) {
                None => Some(from_base(precision)?),
                Some((family, leg)) => {
                    let bounds = leg.bounds(precision);
                    let (known, zq) = (from_base(bounds.initial())?, bounds.ring(&pencil.field, context)?);
                    let initial = Matrix { entries: convert(&known.entries, &known.zq, &zq), zq };
                    leg.to_point(initial, (&self.field, &family.point), &bounds, context)?
                }
            };
            matrix.map(|matrix| self.finish(&matrix, precision, context)).transpose()
        };
        let is_final =
            |result: &Result<_, Error>| !result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Check);
        MARGINS[1..]
            .iter()
            .fold(attempt(MARGINS[0]), |result, &margin| if is_final(&result) { result } else { attempt(margin) })
    }

    /// The norm is taken block by block, since the symmetries of a sparse equation split the matrix.
    fn finish(&self, matrix: &Matrix, precision: Precision, context: &Context) -> Result<Vec<BigInt>, Error> {
        let (digits, scale) = (self.weil.digits(), precision.scale);
        let working_digits = self.weil.power_sum_digits(digits) + 2 * scale;
        let zq = Zq::new(self.field.p(), self.field.modulus(), working_digits, context.backend)?;
        let size = matrix.entries.len().isqrt();
        let entry = |i: usize, j: usize| matrix.zq.truncate(&matrix.entries[i * size + j], precision.digits + scale);
        let links = (0..size).map(|i| (0..size).filter(move |&j| i == j || !matrix.zq.is_zero(&entry(i, j))));
        let mut sums = vec![BigInt::ZERO; self.weil.power_sums()];
        for block in blocks(size, links) {
            let entries: Vec<_> = block.iter().flat_map(|&i| block.iter().map(move |&j| entry(i, j))).collect();
            let part = heap::power_sums(&zq, &convert(&entries, &matrix.zq, &zq), scale, sums.len())?;
            sums.iter_mut().zip(part).for_each(|(sum, part)| *sum += part);
        }
        self.weil.recover(&sums, digits)
    }
}
