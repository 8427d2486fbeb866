//! Carries the Frobenius matrix along a pencil over F_p, one side at a time, and decides when to do so.

use num_bigint::BigInt;
use num_integer::Integer;

use super::base::{Base, balanced};
use super::bounds::{SeriesBounds, side_precision};
use super::connection::{BlockConnection, connection};
use super::matrix::BlockMatrix;
use super::pencil::HypersurfacePencil;
use super::space::FormSpace;
use super::transport::{self, Leg};
use crate::algebra::zq::Zq;
use crate::error::Error;
use crate::method::deformation::Graph;
use crate::method::deformation::one_sided::{self, Extent, OneSided, SplitClearing};
use crate::method::kedlaya;
use crate::method::route::if_applicable;
use crate::runtime::{Context, Cost};

/// The most coefficients that the polynomial of the apparent poles can have: one more than the size of its determinant.
fn longest_exact(space: FormSpace) -> usize {
    let monomials = |order| usize::try_from(space.monomial_count(space.numerator_degree(order))).unwrap_or(0);
    1 + space.orders().map(monomials).sum::<usize>()
}

fn solver(
    pencil: &HypersurfacePencil,
    circuits: [&Graph; 2],
    extent: Extent,
    bounds: &SeriesBounds,
) -> Result<OneSided, Error> {
    OneSided::new(circuits, extent, side_precision(pencil.space, &extent, bounds.precision))
}

/// What the first try takes, before ρ and the apparent poles are known.
fn cost(
    pencil: &HypersurfacePencil,
    connection: &BlockConnection,
    bounds: &SeriesBounds,
    context: &Context,
) -> Result<Cost, Error> {
    let longest = longest_exact(pencil.space);
    let mut total = Cost::default();
    for (_, circuit) in &connection.blocks {
        let cost = |exact_length| {
            let extent = Extent { p: pencil.field.p(), poles: bounds.first_try(), exact_length, gap: 1 };
            solver(pencil, [circuit; 2], extent, bounds).map(|solver| solver.cost(context.backend))
        };
        // Symmetries split the determinant too, and its equal factors count once. The memory allows for the worst.
        let (likely, worst) = (cost(longest.div_ceil(connection.blocks.len()))?, cost(longest)?);
        total = Cost { terms: likely.terms, ..total.then(Cost { workspace_bytes: worst.workspace_bytes, ..likely }) };
    }
    Ok(total)
}

/// What the series take one side at a time, if that is how they are to be solved. Otherwise the two-sided solver is faster,
/// or needs less memory where that is short, or has saved a state to go on from.
pub(super) fn cost_if_chosen(
    pencil: &HypersurfacePencil,
    connection: &BlockConnection,
    bounds: &SeriesBounds,
    context: &Context,
) -> Result<Option<Cost>, Error> {
    let saved = context.monitor.last_saved().filter(|state| !kedlaya::is_own_state(state));
    if pencil.direction.is_empty() || saved.is_some_and(|state| !one_sided::is_own_state(state)) {
        return Ok(None);
    }
    let Some(own) = if_applicable(cost(pencil, connection, bounds, context))? else { return Ok(None) };
    let other = |context| if_applicable(transport::series_cost(pencil, connection, &pencil.field, bounds, context));
    match (context.require_memory(own.workspace_bytes), other(context)?) {
        (Ok(_), other) => Ok((saved.is_some() || other.is_none_or(|other| own.seconds < other.seconds)).then_some(own)),
        (Err(_), Some(_)) => Ok(None),
        // Neither fits, and the error names the lower minimum.
        (Err(error), None) => match other(&Context { memory: None, ..*context })? {
            Some(other) if other.workspace_bytes < own.workspace_bytes => Ok(None),
            _ => Err(error),
        },
    }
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
        let rho: Vec<i64> = self.rho().coefficients().iter().map(|c| balanced(c.coefficients()[0], p)).collect();
        let gap = (1..rho.len()).filter(|&power| rho[power] != 0).fold(0, |gap, power| power.gcd(&gap)).max(1);
        let longest = Extent { p, poles: bounds.worst, exact_length: longest_exact(pencil.space), gap };
        let digits = side_precision(pencil.space, &longest, bounds.precision).working_digits();
        let connection = connection(pencil, &self.basis, digits)?;
        if cost_if_chosen(pencil, &connection, bounds, context)?.is_none() {
            return Ok(None);
        }

        let zq = Zq::above(&pencil.field, digits, context.backend)?;
        let (initial, exact) =
            (base.frobenius(&zq, &self.basis.start, bounds.precision.scale)?, self.exact(bounds, context)?);
        let value = transport::by_blocks(&connection, &initial, &zq, bounds, |circuits, start, poles| {
            let extent = Extent { p, poles: poles.capped(), exact_length: exact.len(), gap };
            let start: Vec<BigInt> = start.iter().flat_map(|x| zq.coefficients(x)).collect();
            let clearing = SplitClearing { rho: &rho, exact: &exact };
            let value = solver(pencil, circuits, extent, bounds)?.value_at_one(&start, clearing, context)?;
            Ok(value.into_iter().map(|x| zq.element(&[x])).collect())
        });
        // The estimate does not cover a second try, which can pass a limit that the other solver stays within.
        if_applicable(value)
    }
}
