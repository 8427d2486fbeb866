//! Carries the Frobenius matrix along a pencil over F_p, one side at a time where that is better.

use super::base::Base;
use super::bounds::{HypersurfacePrecision, SeriesBounds};
use super::connection::{BlockConnection, connection};
use super::matrix::BlockMatrix;
use super::pencil::HypersurfacePencil;
use super::space::FormSpace;
use super::transport::{self, Leg};
use crate::algebra::zq::Zq;
use crate::error::Error;
use crate::method::deformation::one_sided::{self, Extent, OneSided, Request, SplitClearing, small_lift};
use crate::method::route::if_applicable;
use crate::runtime::{Context, Cost};

/// The most coefficients that the polynomial of the apparent poles can have: one more than the size of its determinant.
fn longest_exact(space: FormSpace) -> usize {
    let monomials = |order| usize::try_from(space.monomial_count(space.numerator_degree(order))).unwrap_or(0);
    1 + space.orders().map(monomials).sum::<usize>()
}

fn request(space: FormSpace, precision: HypersurfacePrecision) -> Request {
    // There is a Hodge slope for each pole order.
    let width = (space.orders().end() - space.orders().start()) as usize;
    Request { width, scale: precision.scale, digits: precision.stored_digits(), margin: precision.margin }
}

/// What the first try takes, before ρ and the apparent poles are known.
fn cost(
    pencil: &HypersurfacePencil,
    connection: &BlockConnection,
    bounds: &SeriesBounds,
    context: &Context,
) -> Result<Cost, Error> {
    let (longest, request) = (longest_exact(pencil.space), request(pencil.space, bounds.precision));
    let mut total = Cost::default();
    for (_, circuit) in &connection.blocks {
        let cost = |exact_length| {
            let extent = Extent::new(pencil.field.p(), bounds.first_try(), &[], exact_length);
            OneSided::new([circuit; 2], extent, request).map(|solver| solver.cost(context.backend))
        };
        // Symmetries split the determinant too, and its equal factors count once. The memory allows for the worst.
        let (likely, worst) = (cost(longest.div_ceil(connection.blocks.len()))?, cost(longest)?);
        total = Cost { terms: likely.terms, ..total.then(Cost { workspace_bytes: worst.workspace_bytes, ..likely }) };
    }
    Ok(total)
}

/// What the series take one side at a time, if that is how they are to be solved.
pub(super) fn cost_if_chosen(
    pencil: &HypersurfacePencil,
    connection: &BlockConnection,
    bounds: &SeriesBounds,
    context: &Context,
) -> Result<Option<Cost>, Error> {
    if pencil.direction.is_empty() {
        return Ok(None);
    }
    let other = |context: &Context| transport::series_cost(pencil, connection, &pencil.field, bounds, context);
    one_sided::cost_if_chosen(cost(pencil, connection, bounds, context), other, context)
}

impl Leg<'_> {
    /// F(1) for a pencil over F_p that starts at this base. `None` if it is left to the two-sided solver.
    pub(super) fn by_sides(
        &self,
        base: &Base,
        bounds: &SeriesBounds,
        context: &Context,
    ) -> Result<Option<BlockMatrix>, Error> {
        let (pencil, p) = (self.pencil, self.pencil.field.p());
        let (rho, request) = (small_lift(self.rho().coefficients(), p), request(pencil.space, bounds.precision));
        let digits = request.working_digits(&Extent::new(p, bounds.worst, &rho, longest_exact(pencil.space)));
        let connection = connection(pencil, &self.basis, digits)?;
        if cost_if_chosen(pencil, &connection, bounds, context)?.is_none() {
            return Ok(None);
        }

        let zq = Zq::above(&pencil.field, digits, context.backend)?;
        let (initial, exact) =
            (base.frobenius(&zq, &self.basis.start, bounds.precision.scale)?, self.exact(bounds, context)?);
        let value = transport::by_blocks(&connection, &initial, &zq, bounds, |circuits, start, poles| {
            let solver = OneSided::new(circuits, Extent::new(p, poles, &rho, exact.len()), request)?;
            solver.value_at_one(&zq, start, SplitClearing { rho: &rho, exact: &exact }, context)
        });
        // The estimate does not cover a second try, which can pass a limit that the other solver stays within.
        if_applicable(value)
    }
}
