//! The pencil to a curve over F_p, solved one side at a time where that is better.

use super::path::{CabPrecision, Path, Scaled};
use crate::algebra::Fq;
use crate::algebra::zq::Zq;
use crate::error::Error;
use crate::kernel::solver::circuit::Weight;
use crate::method::deformation::Graph;
use crate::method::deformation::one_sided::{self, Extent, OneSided, Request, SplitClearing, small_lift};
use crate::method::route::if_applicable;
use crate::runtime::{Context, Cost};

impl Path {
    /// The circuit of the connection with the smallest integers as its weights. That is the pencil to another lift of
    /// the curve than the two-sided solver takes. `None` over a larger field, or if the connection has a denominator.
    fn integer_circuit(&self, field: &Fq) -> Option<Graph> {
        (field.degree() == 1 && self.lost == 0).then(|| {
            let (mut circuit, coefficients) = (self.circuit.clone(), small_lift(&self.pencil.coefficients, field.p()));
            for edge in &mut circuit.edges {
                if let Weight::Coefficient(index) = edge.weight {
                    let (term, factor) = self.table[index];
                    edge.weight = Weight::Integer(factor * coefficients[term]);
                }
            }
            circuit
        })
    }

    /// The Hodge slopes of a curve are 0 and 1.
    fn request(&self, precision: CabPrecision) -> Request {
        let digits = self.deformation(precision).accurate_digits;
        Request { width: 1, scale: precision.scale, digits, margin: precision.margin }
    }

    /// What the series takes one side at a time, if that is how it is to be solved.
    pub(super) fn cost_by_sides(
        &self,
        field: &Fq,
        precision: CabPrecision,
        context: &Context,
    ) -> Result<Option<Cost>, Error> {
        let Some(circuit) = self.integer_circuit(field) else { return Ok(None) };
        let deformation = self.deformation(precision);
        let solver =
            OneSided::new([&circuit; 2], Extent::new(field.p(), deformation.poles, &[], 1), self.request(precision));
        let own = solver.map(|solver| solver.cost(context.backend));
        one_sided::cost_if_chosen(own, |context| deformation.cost(field, context), context)
    }

    /// p^scale·F for some lift of the curve. `None` if it is left to the two-sided solver.
    pub(super) fn by_sides(
        &self,
        field: &Fq,
        precision: CabPrecision,
        context: &Context,
    ) -> Result<Option<Scaled>, Error> {
        let Some((_, circuit)) = self.cost_by_sides(field, precision, context)?.zip(self.integer_circuit(field)) else {
            return Ok(None);
        };
        let rho = small_lift(self.pencil.poles(field, &|| context.poll())?.coefficients(), field.p());
        let mut poles = self.deformation(precision).poles;
        poles.degree = poles.degree.max(rho.len() - 1);
        let (extent, request) = (Extent::new(field.p(), poles, &rho, 1), self.request(precision));
        let zq = Zq::above(field, request.working_digits(&extent), context.backend)?;
        let (initial, clearing) =
            (self.pencil.base.frobenius(&zq, precision.scale)?, SplitClearing { rho: &rho, exact: &[1.into()] });
        let value = OneSided::new([&circuit; 2], extent, request)
            .and_then(|solver| solver.value_at_one(&zq, &initial, clearing, context));
        // The true ρ can lengthen the series past a limit that the other solver stays within.
        Ok(if_applicable(value)?.map(|matrix| (zq, matrix)))
    }
}
