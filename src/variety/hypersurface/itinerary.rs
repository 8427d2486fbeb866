//! The path from a base fibre to the equation: one pencil over F_q, or two over F_p.

use super::base::Base;
use super::bounds::{HypersurfacePrecision, SeriesBounds};
use super::connection::connection;
use super::pencil::{Basis, HypersurfacePencil, PencilCoefficient, integer_terms};
use super::poles::PoleCounts;
use super::space::{FormSpace, Monomial};
use super::transport::{self, Leg};
use super::{is_smooth, setup, sides};
use crate::algebra::echelon::blocks;
use crate::algebra::local_ring::Residues;
use crate::algebra::weil::HodgeRecovery;
use crate::algebra::zq::Zq;
use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::{Error, ErrorKind, UNWATCHED};
use crate::method::ceiling::Bound;
use crate::method::pipeline::{self, ScaledFrobenius};
use crate::method::route::Answer;
use crate::runtime::{Context, Cost};

/// An estimate solves no dense system with more unknowns than this.
const ESTIMATE_BLOCK: usize = 600;
/// A family starts at a dense fibre only if Macaulay's matrix has at most this many columns.
const DENSE_FIBRE_COLUMNS: usize = 300;
/// How many fibres over F_p are tried as the start of a family.
const SHIFTS: u32 = 8;

/// A pencil over F_p that passes through the equation at a point of F_q.
struct HypersurfaceFamily {
    pencil: HypersurfacePencil,
    point: FqElement,
}

/// A way to the Frobenius matrix of an equation of degree at least 3.
pub(super) struct Itinerary {
    field: Fq,
    base: Base,
    /// From the base to the equation, or to the start of the family.
    first: HypersurfacePencil,
    family: Option<HypersurfaceFamily>,
    recovery: HodgeRecovery,
}

impl Itinerary {
    /// One pencil, over the field of the equation.
    pub(super) fn straight(space: FormSpace, field: &Fq, equation: &MultiPoly) -> Self {
        let base = Base::nearest(space, field.p(), equation);
        let first = HypersurfacePencil::towards(space, field, base.form.clone(), equation);
        Self {
            field: field.clone(),
            base,
            first,
            family: None,
            recovery: HodgeRecovery::new(space.hodge_slopes(), space.dimension(), field.p(), field.degree()),
        }
    }

    /// The way over F_p, if all coefficients but at most one lie there and the others make a smooth fibre.
    pub(super) fn over_prime_field(space: FormSpace, field: &Fq, equation: &MultiPoly) -> Option<Self> {
        let (p, prime_field) = (field.p(), Fq::prime(field.p()).ok()?);
        let mut outside = equation.terms().filter(|(_, c)| c.in_prime_field().is_none());
        let (varying, None) = (outside.next(), outside.next()) else { return None };
        let fixed = equation.map(|c| prime_field.integer(c.in_prime_field().map_or(0, i64::from)));
        let through = |fibre: &MultiPoly, family| Self {
            field: field.clone(),
            family,
            recovery: HodgeRecovery::new(space.hodge_slopes(), space.dimension(), p, field.degree()),
            ..Self::straight(space, &prime_field, fibre)
        };
        let Some((monomial, coefficient)) = varying else { return Some(through(&fixed, None)) };
        let is_small = space.monomial_count(space.saturation_degree(p)) <= DENSE_FIBRE_COLUMNS.into();
        (0..p.min(SHIFTS)).find_map(|shift| {
            let mut fibre = fixed.clone();
            fibre.add_term(monomial.to_vec(), prime_field.integer(shift.into()), &prime_field);
            let direction = vec![(monomial.to_vec(), PencilCoefficient::Integer(1))];
            let pencil =
                HypersurfacePencil { space, field: prime_field.clone(), start: integer_terms(&fibre, p), direction };
            let point = field.sub(coefficient, &field.integer(shift.into()));
            let is_sparse = fibre.terms().len() <= space.variables + 1;
            ((is_small || is_sparse) && is_smooth(space, &prime_field, &fibre, UNWATCHED) == Ok(true))
                .then(|| through(&fibre, Some(HypersurfaceFamily { pencil, point })))
        })
    }

    fn precision(&self, margin: usize) -> HypersurfacePrecision {
        HypersurfacePrecision::new(self.first.space, self.field.p(), self.recovery.digits, margin)
    }

    /// A monomial basis of the fibre that a pencil starts from.
    fn start_basis(pencil: &HypersurfacePencil) -> Result<Vec<Monomial>, Error> {
        let ring = Residues::new(pencil.field.p(), pencil.space.torsion_digits(pencil.field.p()) + 1);
        pencil.monomial_basis(&ring, &pencil.start_in(&ring), &[], UNWATCHED)
    }

    /// An estimate that needs no linear algebra over F_q.
    pub(super) fn cost(&self, context: &Context) -> Result<Cost, Error> {
        let plan = |pencil: &HypersurfacePencil, target: &Fq, precision: HypersurfacePrecision| {
            let bounds =
                SeriesBounds::new(pencil.space, target.p(), PoleCounts::estimate(pencil, ESTIMATE_BLOCK)?, precision);
            let start = Self::start_basis(pencil)?;
            let connection = connection(pencil, &Basis { end: start.clone(), start }, bounds.working_digits)?;
            let by_sides =
                (self.field.degree() == 1).then(|| sides::cost_if_chosen(pencil, &connection, &bounds, context));
            let mut cost = match by_sides.transpose()?.flatten() {
                Some(cost) => cost,
                None => transport::series_cost(pencil, &connection, target, &bounds, context)?,
            };
            cost.seconds += setup::seconds(pencil, connection.blocks.len(), precision.stored_digits(), context);
            let links = connection.blocks.into_iter().map(|(ports, _)| ports).collect();
            Ok::<(_, _, Vec<_>), Error>((cost, bounds, links))
        };
        let last =
            self.family.as_ref().map_or((&self.first, &self.first.field), |family| (&family.pencil, &self.field));
        let (mut total, bounds, mut links) = plan(last.0, last.1, self.precision(0))?;
        if self.family.is_some() && !self.first.direction.is_empty() {
            let (cost, _, more) = plan(&self.first, &self.first.field, bounds.initial())?;
            total = total.then(cost);
            links.extend(more);
        }
        // Frobenius permutes the blocks of the connection, and the norm takes each cycle of them whole.
        let images = self.base.images(&Self::start_basis(&self.first)?)?;
        links.extend(images.iter().enumerate().map(|(row, &column)| vec![row, column]));
        for block in blocks(images.len(), links.into_iter()) {
            let (count, digits) = self.recovery.power_sums(block.len());
            let norm =
                pipeline::norm_cost(&self.field, digits + 2 * bounds.precision.scale, block.len(), 1, count, context)?;
            total = total.then(Cost { working_digits: 0, ..norm });
        }
        Ok(total)
    }

    /// The basis along the first pencil.
    pub(super) fn basis(&self, context: &Context) -> Result<Basis, Error> {
        let (pencil, start) = (&self.first, Self::start_basis(&self.first)?);
        let (digits, poll) = (pencil.space.torsion_digits(self.field.p()) + 1, &|| context.poll());
        let end = if let Some((words, direction)) = pencil.direction_in_words(digits) {
            pencil.monomial_basis(&words, &pencil.end_in(&words, direction), &start, poll)?
        } else {
            let zq = Zq::above(&pencil.field, digits, context.backend)?;
            let direction = pencil.direction_in(&zq, |c| zq.lift(c.coefficients()));
            pencil.monomial_basis(&zq, &pencil.end_in(&zq, direction), &start, poll)?
        };
        Ok(Basis { start, end })
    }

    /// The L-polynomial of a smooth equation. It fails with [`ErrorKind::Unsupported`] if the basis of the family may
    /// degenerate at its point.
    pub(super) fn l_polynomial(&self, context: &Context) -> Answer {
        let first = Leg::new(&self.first, self.basis(context)?, context)?;
        let constant = || Basis { start: first.basis.end.clone(), end: first.basis.end.clone() };
        let second = self.family.as_ref().map(|family| Leg::new(&family.pencil, constant(), context)).transpose()?;
        let from_base = |precision: HypersurfacePrecision| {
            let bounds = first.bounds(precision).capped(Bound::GuardDigits);
            if self.field.degree() == 1
                && let Some(matrix) = first.by_sides(&self.base, &bounds, context)?
            {
                return Ok(matrix);
            }
            let zq = Zq::above(&self.first.field, bounds.working_digits, context.backend)?;
            first.to_one(self.base.frobenius(&zq, &first.basis.start, precision.scale)?, &bounds, context)
        };
        pipeline::count(&self.field, context, |margin| {
            let precision = self.precision(margin);
            let matrix = match self.family.as_ref().zip(second.as_ref()) {
                None => from_base(precision)?,
                Some((family, leg)) => {
                    let bounds = leg.bounds(precision).capped(Bound::FamilyGuardDigits);
                    let zq = Zq::above(&family.pencil.field, bounds.working_digits, context.backend)?;
                    let initial = from_base(bounds.initial())?.reduced(&zq);
                    leg.to_point(&initial, &self.field, &family.point, &bounds, context)?.ok_or_else(|| {
                        Error::new(ErrorKind::Unsupported, "the basis of the family degenerates at the equation")
                    })?
                }
            };
            let matrix = matrix.reduced(&Zq::above(&self.field, precision.stored_digits(), context.backend)?);
            let blocks = matrix.blocks().iter().map(|block| matrix.part(block, block)).collect();
            Ok((ScaledFrobenius { zq: matrix.zq, blocks, components: 1, scale: precision.scale }, &self.recovery))
        })
    }
}
