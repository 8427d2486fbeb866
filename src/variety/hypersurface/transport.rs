//! Carries the Frobenius matrix along one pencil, block by block.

use std::collections::BTreeSet;

use num_bigint::BigInt;

use super::apparent::away_from_one;
use super::bounds::{HypersurfacePrecision, SeriesBounds};
use super::connection::{BlockConnection, connection};
use super::matrix::{BlockMatrix, convert};
use super::pencil::{Basis, HypersurfacePencil};
use super::poles::{SingularFibres, apparent};
use crate::algebra::zq::{Number, Zq};
use crate::algebra::{Fq, FqElement, Poly};
use crate::error::{Error, ErrorKind};
use crate::kernel::Shape;
use crate::method::ceiling::{Bound, Trial};
use crate::method::deformation::{self, ClearingPolynomial, Deformation, DifferentialEquation, Graph, Poles, Series};
use crate::runtime::{Context, Cost};

/// What the two-sided series along a pencil take if their value is wanted in `target`, without the few terms for the
/// apparent poles.
pub(super) fn series_cost(
    pencil: &HypersurfacePencil,
    connection: &BlockConnection,
    target: &Fq,
    bounds: &SeriesBounds,
    context: &Context,
) -> Result<Cost, Error> {
    let (poles, working_digits) = (bounds.first_try(), bounds.working_digits);
    let accurate_digits = bounds.precision.stored_digits();
    let mut total = Cost { working_digits, ..Cost::default() };
    if pencil.direction.is_empty() {
        return Ok(total);
    }
    let values = Shape::above(target, working_digits);
    for (ports, circuit) in &connection.blocks {
        let coefficients = connection.coefficients.len();
        let deformation = Deformation {
            circuit,
            coefficients,
            denominator: 1,
            components: 1,
            poles,
            accurate_digits,
            working_digits,
        };
        total = total.then(deformation.cost(&pencil.field, context)?);
        if *target != pencil.field {
            total.seconds +=
                values.seconds(0, poles.terms().saturating_mul(ports.len().saturating_pow(2)), context.backend);
        }
    }
    Ok(Cost { terms: poles.terms(), ..total })
}

/// The connection is block diagonal, so each block of F(0) that is not zero has an equation of its own.
/// `solve` gives the value in `target` of one such block, from the circuits of its rows and of its columns.
pub(super) fn by_blocks(
    connection: &BlockConnection,
    initial: &BlockMatrix,
    target: &Zq,
    bounds: &SeriesBounds,
    solve: impl Fn([&Graph; 2], &[Number], Poles) -> Result<Vec<Number>, Error>,
) -> Result<BlockMatrix, Error> {
    let mut block_of = vec![0; initial.size()];
    for (block, (ports, _)) in connection.blocks.iter().enumerate() {
        ports.iter().for_each(|&port| block_of[port] = block);
    }
    let mut value = BlockMatrix::zero(target, initial.size());
    for (left, right) in initial.support().map(|(i, j)| (block_of[i], block_of[j])).collect::<BTreeSet<_>>() {
        let ((rows, left), (columns, right)) = (&connection.blocks[left], &connection.blocks[right]);
        let start = initial.part(rows, columns);
        let block = match bounds.likely.map(|poles| solve([left, right], &start, poles)) {
            Some(Err(error)) if error.kind() != ErrorKind::Check || !Trial::current().retries => return Err(error),
            Some(Ok(block)) => block,
            _ => solve([left, right], &start, bounds.worst)?,
        };
        value.fill(rows, columns, block);
    }
    Ok(value)
}

/// A pencil with all that does not depend on the precision.
pub(super) struct Leg<'a> {
    pub(super) pencil: &'a HypersurfacePencil,
    pub(super) basis: Basis,
    singular: SingularFibres,
}

impl<'a> Leg<'a> {
    pub(super) fn new(pencil: &'a HypersurfacePencil, basis: Basis, context: &Context) -> Result<Self, Error> {
        Ok(Self { pencil, basis, singular: SingularFibres::new(pencil, &|| context.poll())? })
    }

    pub(super) fn bounds(&self, precision: HypersurfacePrecision) -> SeriesBounds {
        SeriesBounds::new(self.pencil.space, self.pencil.field.p(), self.singular.degrees, precision)
    }

    /// ρ.
    pub(super) fn rho(&self) -> &Poly {
        &self.singular.polynomial
    }

    /// The polynomial that clears the apparent poles of a pencil over F_p, without its roots near 1.
    pub(super) fn exact(&self, bounds: &SeriesBounds, context: &Context) -> Result<Vec<BigInt>, Error> {
        let (zq, exact) = apparent(self.pencil, &self.basis, bounds.precision.stored_digits(), context)?;
        Ok(away_from_one(&zq, exact).iter().flat_map(|c| zq.coefficients(c)).collect())
    }

    /// [`by_blocks`], where `solve` takes the two-sided equation of a block.
    fn by_equations(
        &self,
        initial: &BlockMatrix,
        target: &Zq,
        bounds: &SeriesBounds,
        solve: impl Fn(&DifferentialEquation, &[Number], Poles) -> Result<Vec<Number>, Error>,
    ) -> Result<BlockMatrix, Error> {
        let (zq, connection) = (&initial.zq, connection(self.pencil, &self.basis, bounds.working_digits)?);
        let coefficient = |(factor, c): &(i64, FqElement)| zq.combine([(*factor, &zq.lift(c.coefficients()))]);
        let table: Vec<_> = connection.coefficients.iter().map(coefficient).collect();
        by_blocks(&connection, initial, target, bounds, |[left, right], start, poles| {
            let left = deformation::Connection { circuit: left, coefficients: &table, denominator: 1, components: 1 };
            let mut equation = DifferentialEquation::frobenius(zq, left);
            equation.circuits[1] = right.clone();
            solve(&equation, start, poles)
        })
    }

    /// F(1), from F(0) in the ring of the bounds.
    pub(super) fn to_one(
        &self,
        initial: BlockMatrix,
        bounds: &SeriesBounds,
        context: &Context,
    ) -> Result<BlockMatrix, Error> {
        if self.pencil.direction.is_empty() {
            return Ok(initial);
        }
        let (zq, digits) = (&initial.zq, bounds.precision.stored_digits());
        let (short, exact) = apparent(self.pencil, &self.basis, digits, context)?;
        let (exact, rho) =
            (convert(&away_from_one(&short, exact), &short, zq), zq.lift_polynomial(&self.singular.polynomial));
        self.by_equations(&initial, zq, bounds, |equation, start, poles| {
            deformation::value_at_one(
                zq,
                equation,
                start,
                ClearingPolynomial { rho: &rho, poles, exact: &exact },
                digits,
                context,
            )
        })
    }

    /// For a pencil over F_p: F at the Teichmüller lift of a point of `field`. `None` if that may be an apparent pole.
    pub(super) fn to_point(
        &self,
        initial: &BlockMatrix,
        field: &Fq,
        point: &FqElement,
        bounds: &SeriesBounds,
        context: &Context,
    ) -> Result<Option<BlockMatrix>, Error> {
        let (zq, digits) = (&initial.zq, bounds.precision.stored_digits());
        let (short, exact) = apparent(self.pencil, &self.basis, digits, context)?;
        let (exact, rho) = (convert(&exact, &short, zq), zq.lift_polynomial(&self.singular.polynomial));
        let target = Zq::above(field, bounds.working_digits, context.backend)?;
        let point = target.teichmuller(&target.lift(point.coefficients()));
        let [Some(rho_inverse), Some(exact_inverse)] =
            [&rho, &exact].map(|polynomial| target.invert(&target.evaluate(&convert(polynomial, zq, &target), &point)))
        else {
            return Ok(None);
        };
        let value = self.by_equations(initial, &target, bounds, |equation, start, poles| {
            let poles = Poles { order: Bound::FamilyOrder.capped(poles.order), ..poles };
            let equation = equation.clone().times_power(zq, &rho, poles.order as i64).times_power(zq, &exact, 1);
            let terms = poles.terms().saturating_add(exact.len());
            // A sparse equation can give a series in Γ^d, so the tail that is checked spans two such gaps besides deg ρ.
            let tail = poles.degree + 2 * self.pencil.space.degree as usize;
            let series = Series::new(zq, &equation, start, context)?;
            let values = deformation::value_at(series, terms, tail, &target, &point, digits, context)?;
            let factor = target.mul(&target.pow(&rho_inverse, poles.order as u64), &exact_inverse);
            Ok(values.iter().map(|x| target.mul(x, &factor)).collect())
        });
        value.map(Some)
    }
}
