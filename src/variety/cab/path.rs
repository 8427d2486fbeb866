//! The deformation along a pencil from the trinomial curve, and its precision. docs/cab.md has the bounds.

use super::CabCurve;
use super::pencil::{CabPencil, Trinomial};
use super::system::System;
use crate::algebra::Fq;
use crate::algebra::zq::{Number, Zq};
use crate::error::Error;
use crate::kernel::integer::{ceil_log, floor_log};
use crate::kernel::solver::circuit::{Edge, Weight};
use crate::method::ceiling::Bound;
use crate::method::deformation::{Deformation, Graph, Poles, Table};
use crate::runtime::Context;

/// A ring, and p^scale·F in it, row by row.
pub(super) type Scaled = (Zq, Vec<Number>);

/// What is asked of a Frobenius matrix F.
#[derive(Clone, Copy, Debug)]
pub(super) struct CabPrecision {
    pub(super) p: u32,
    /// F is stored times p^scale, which clears its denominators and those of all products of its conjugates.
    pub(super) scale: usize,
    /// The digits of F, m.
    pub(super) digits: usize,
    /// Added to every bound, after a failed check.
    pub(super) margin: usize,
}

impl CabPrecision {
    /// The deformation with this circuit, whose table has `coefficients` entries. It has `pole_count` poles, and applies
    /// p^`lost` times the connection. `guard` names its guard digits for the tests.
    ///
    /// The bounds are not proved. If one is too low, the tail of the series does not vanish.
    pub(super) fn deformation<'a>(
        &self,
        base: &Trinomial,
        circuit: &'a Graph,
        coefficients: usize,
        pole_count: usize,
        lost: u32,
        guard: Bound,
    ) -> Deformation<'a> {
        let Self { p, scale, digits, margin } = *self;
        // Term k of Frobenius is a multiple of p^k with a pole of order pk. Reducing it loses log_p k + scale digits, and
        // the terms that matter have k below twice the digits.
        let steps = digits + scale + floor_log(p, 2 * digits) + margin;
        // The periods are allowed to grow like Γ^rank at infinity. The right side of the equation adds that growth, and
        // the left side, which is in Γ^p, p times as much.
        let excess = (p as usize + 1) * (base.rank() + margin);
        let poles = Poles { degree: pole_count, order: steps.saturating_mul(p as usize), excess };
        let accurate_digits = digits + scale;
        // A rounding error spreads by the solutions of the two one-sided equations. Each has denominators of about
        // log_p ℓ digits for ℓ terms, besides those of the basis and of the connection. The third logarithm is spare.
        let guard_digits = 3 * ceil_log(p, poles.terms()) + 2 * (lost as usize + scale) + margin;
        let working_digits = accurate_digits + guard.capped(guard_digits);
        let denominator = u64::from(p).pow(lost);
        Deformation { circuit, coefficients, denominator, components: 1, poles, accurate_digits, working_digits }
    }
}

/// A pencil with its circuit.
pub(super) struct Path {
    pub(super) pencil: CabPencil,
    pub(super) circuit: Graph,
    /// Each coefficient of the circuit, as a term of R and an integer factor.
    pub(super) table: Vec<(usize, i64)>,
    /// The connection has the denominator p^lost.
    pub(super) lost: u32,
    pole_count: usize,
}

impl Path {
    /// The cheapest of the pencils to these models of one curve.
    pub(super) fn cheapest(field: &Fq, models: &[CabCurve]) -> Result<Self, Error> {
        let pencils = models.iter().flat_map(|curve| CabPencil::all(field, curve));
        let paths = pencils.map(|pencil| Self::new(field.p(), pencil));
        let cheapest = paths.min_by_key(|path| path.as_ref().map_or(usize::MAX, Self::effort));
        cheapest.expect("p does not divide both b and b − 1")
    }

    fn new(p: u32, pencil: CabPencil) -> Result<Self, Error> {
        let mut system = System::connection(&pencil.base, &pencil.support);
        let lost = system.clear_denominators(p)?;
        let (ports, mut table) = (pencil.base.rank(), Table::new());
        let place = system.places(ports);
        let edges = system.links.iter().map(|link| {
            let (from, to) = (place(link.from), place(link.to));
            let factor = link.factor * system.divisors.get(&link.to).map_or(1, |divisor| divisor.signum());
            let weight = link.term.map_or(Weight::Integer(factor), |term| table.weight((term, factor)));
            Edge { from, to, delay: usize::from(link.term.is_some() && from >= ports), weight }
        });
        let inner = system.divisors.values().map(|divisor| divisor.unsigned_abs());
        let divisors = [vec![1; ports], inner.collect(), vec![1; ports]].concat();
        let circuit = Graph { ports, divisors, edges: edges.collect() }.with_registers();
        Ok(Self { pole_count: pencil.general_pole_count()?, pencil, circuit, table: table.keys, lost })
    }

    /// Proportional to its time, roughly: the terms grow with the poles, and a node costs about as much as ten edges.
    fn effort(&self) -> usize {
        self.pole_count.saturating_mul(self.circuit.edges.len() + 10 * self.circuit.divisors.len())
    }

    pub(super) fn deformation(&self, precision: CabPrecision) -> Deformation<'_> {
        let Self { pencil, circuit, table, lost, pole_count } = self;
        precision.deformation(&pencil.base, circuit, table.len(), *pole_count, *lost, Bound::GuardDigits)
    }

    /// p^scale·F for the curve at the end of the pencil, lifted with coefficients below p.
    pub(super) fn frobenius(&self, field: &Fq, precision: CabPrecision, context: &Context) -> Result<Scaled, Error> {
        let (mut deformation, rho) = (self.deformation(precision), self.pencil.poles(field, &|| context.poll())?);
        deformation.poles.degree = deformation.poles.degree.max(rho.degree().unwrap_or(0));
        let zq = deformation.ring(field, context)?;
        let initial = self.pencil.base.frobenius(&zq, precision.scale)?;
        let lift = |term: usize| zq.lift(self.pencil.coefficients[term].coefficients());
        let table: Vec<_> = self.table.iter().map(|&(term, factor)| zq.combine([(factor, &lift(term))])).collect();
        let matrix = deformation.solve(&zq, &table, &initial, &zq.lift_polynomial(&rho), context)?;
        Ok((zq, matrix))
    }
}
