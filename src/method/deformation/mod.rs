//! Hubrechts' deformation, for a connection whose circuit is built at run time.
//!
//! A variety gives three things: the circuit of its connection, the Frobenius matrix F(0) of a base variety, and bounds.
//! The rest is here, in the order in which it is used.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`graph`] | Building a circuit and its table |
//! | [`equation`] | The differential equation of Frobenius |
//! | [`series`] | Its solution, term by term |
//! | [`value`], [`filter`], [`point`] | The value of that solution at 1, or at a Teichmüller point |
//! | [`one_sided`] | The value at 1 over Z_p, without the two-sided equation |
//!
//! The [`pipeline`](super::pipeline) takes that value to the answer.

mod equation;
mod filter;
mod graph;
pub(crate) mod one_sided;
mod point;
mod series;
mod value;

pub(crate) use equation::{Connection, DifferentialEquation};
pub(crate) use graph::{Graph, Table};
pub(crate) use point::{TermStore, value_at};
pub(crate) use series::{Coupling, Series};
pub(crate) use value::{ClearingPolynomial, Poles, require_reachable, require_tail, value_at_one};

use crate::algebra::Fq;
use crate::algebra::zq::{Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::P_LIMIT;
use crate::kernel::solver::circuit::PulledBack;
use crate::kernel::{Need, Shape};
use crate::runtime::{Context, Cost};
use equation::Outline;

/// The seconds to divide a term by its index: once, and for each word of a number. This is much of a tiny circuit's time.
const DIVISION: [f64; 2] = [5e-7, 1e-7];

/// Refuses a characteristic that is past the limit of the solver. Every deformation asks this before it plans.
pub(crate) fn require_small_characteristic(field: &Fq) -> Result<(), Error> {
    if field.p() < P_LIMIT {
        return Ok(());
    }
    let message = format!(
        "p = {} is past the limit p < {P_LIMIT} of the deformation: beyond it only curves y^m = f(x) have a fast \
         method here, and for smooth hypersurfaces there is Edgar Costa's controlledreduction",
        field.p()
    );
    Err(Error::new(ErrorKind::Limit, message))
}

/// All about a deformation that is known before any p-adic number is.
pub(crate) struct Deformation<'a> {
    /// The circuit of a [`Connection`], and the length of its table.
    pub(crate) circuit: &'a Graph,
    pub(crate) coefficients: usize,
    pub(crate) denominator: u64,
    pub(crate) components: usize,
    pub(crate) poles: Poles,
    /// The digits of F(1) that must be right, with the scale of F(0).
    pub(crate) accurate_digits: usize,
    pub(crate) working_digits: usize,
}

impl Deformation<'_> {
    pub(crate) fn cost(&self, field: &Fq, context: &Context<'_>) -> Result<Cost, Error> {
        let (terms, working_digits) = (self.poles.terms(), self.working_digits);
        let shape = Shape::above(field, working_digits);
        let pulled_back = PulledBack { circuit: self.circuit, p: field.p() as usize, components: self.components };
        let outline = Outline {
            circuits: [&pulled_back, self.circuit],
            coefficients: [self.coefficients; 2],
            weights: [1; 2],
            denominator: self.denominator,
            components: self.components,
        };
        let layout = outline.layout(&shape, context.threads)?;
        require_reachable(&layout, terms)?;
        let shape = shape.with_bounds(layout.dot_terms(), 1);
        shape.require_supported()?;
        let workspace_bytes = self.poles.workspace_bytes(&shape, layout, context)?;
        let divisions = terms as f64 * (DIVISION[0] + DIVISION[1] * shape.radix.words as f64);
        Ok(Cost {
            terms,
            working_digits,
            workspace_bytes,
            seconds: layout.seconds(&shape, terms, context.backend) + divisions,
        })
    }

    /// The cost of the series over Z_p, and of its value at a Teichmüller point of Z_q by [`value_at`].
    pub(crate) fn cost_at_point(&self, field: &Fq, context: &Context<'_>) -> Result<Cost, Error> {
        let series = self.cost(&Fq::prime(field.p())?, context)?;
        let shape = Shape::above(field, self.working_digits);
        let pass = point::single_pass(self.circuit.ports.pow(2) / self.components, series.terms);
        let (entries, scalings) = (pass.entries(), pass.entries().saturating_mul(series.terms));
        let kept = shape.elements(2 * entries + pass.block).and(pass.entries_need(&shape, entries * pass.block));
        let own = Need::all(&[shape.ring_need(), shape.power_need(), kept]);
        let workspace_bytes = context.require_memory(series.workspace_bytes.saturating_add(own.bytes()))?;
        // The Teichmüller lift takes some products for each bit of precision.
        let products = scalings / pass.block + 3 * self.working_digits * field.p().ilog2() as usize;
        let seconds = series.seconds + shape.seconds(products, scalings, context.backend);
        Ok(Cost { workspace_bytes, seconds, ..series })
    }

    /// The ring to work in.
    pub(crate) fn ring(&self, field: &Fq, context: &Context<'_>) -> Result<Zq, Error> {
        Zq::above(field, self.working_digits, context.backend)
    }

    /// The equation of Frobenius.
    pub(crate) fn equation(&self, zq: &Zq, coefficients: &[Number]) -> DifferentialEquation {
        let Self { circuit, denominator, components, .. } = *self;
        DifferentialEquation::frobenius(zq, Connection { circuit, coefficients, denominator, components })
    }

    /// F(1), from the table of the circuit, F(0) and the pole polynomial modulo p.
    pub(crate) fn solve(
        &self,
        zq: &Zq,
        coefficients: &[Number],
        initial: &[Number],
        rho: &[Number],
        context: &Context<'_>,
    ) -> Result<Vec<Number>, Error> {
        let clearing = ClearingPolynomial { rho, poles: self.poles, exact: &[] };
        value_at_one(zq, &self.equation(zq, coefficients), initial, clearing, self.accurate_digits, context)
    }
}
