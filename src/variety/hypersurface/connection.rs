//! The Gauss–Manin connection of a pencil, as a circuit.
//!
//! Differentiating a form multiplies its numerator by R. From the highest pole order down, the numerator is then
//! written as z·(S₀ + Γ·S₁) in terms of relations and basis elements, and the trailing parts of the relations go to
//! the next order. S₀ is factored once; the product with S₁ uses the z of the step before.

use std::collections::HashMap;

use num_bigint::BigInt;

use super::level::Level;
use super::netlist::{FRACTION_BITS, Netlist};
use super::pencil::{Basis, HypersurfacePencil, PencilCoefficient};
use super::space::{Monomial, product};
use crate::algebra::FqElement;
use crate::algebra::echelon::Echelon;
use crate::algebra::local_ring::Residues;
use crate::error::Error;
use crate::kernel::solver::circuit::Weight;
use crate::method::deformation::{Graph, Table};

/// The map u ↦ u·G.
pub(super) struct BlockConnection {
    /// The basis elements in each diagonal block of G, and its circuit.
    pub(super) blocks: Vec<(Vec<usize>, Graph)>,
    /// Each ring coefficient is an integer times the lift of a coefficient of R.
    pub(super) coefficients: Vec<(i64, FqElement)>,
}

/// One pole order of the reduction.
struct ReductionStage {
    level: Level,
    echelon: Echelon<BigInt>,
    /// The first of the nodes that hold the multiplier of each pivot's relation, one step late.
    delayed: usize,
    /// The first of the nodes that hold the coefficient of each monomial.
    numerator: usize,
}

struct Builder<'a> {
    pencil: &'a HypersurfacePencil,
    ring: Residues,
    netlist: Netlist,
    table: Table<(i64, &'a FqElement)>,
}

impl<'a> Builder<'a> {
    /// Adds `factor`·`coefficient`·`from` to `to`.
    fn multiply(&mut self, from: usize, to: usize, factor: i64, coefficient: &'a PencilCoefficient) {
        let weight = match coefficient {
            PencilCoefficient::Integer(value) => Weight::Integer(factor * value),
            PencilCoefficient::Lifted(value) => self.table.weight((factor, value)),
        };
        self.netlist.connect(from, to, 0, weight);
    }

    /// Solves z·S₀ = numerator. Returns the node of each pivot's multiplier, and of each free column's coefficient.
    fn solve(&mut self, stage: &ReductionStage) -> (Vec<usize>, HashMap<usize, usize>) {
        let pivots = &stage.echelon.pivots;
        let first = |column| vec![(stage.numerator + column, BigInt::from(1))];
        let mut rest: Vec<_> = (0..stage.level.monomials.len()).map(first).collect();
        let mut multiples = Vec::new();
        for (index, pivot) in pivots.iter().enumerate() {
            let digits = if index + 1 == pivots.len() { stage.echelon.torsion_digits } else { 0 };
            let node = self.netlist.combine(&self.ring, &rest[pivot.column], self.ring.p.pow(digits as u32).into());
            pivot.upper.iter().for_each(|(column, c)| rest[*column].push((node, -c)));
            multiples.push(vec![(node, BigInt::from(1))]);
        }
        let mut multipliers = vec![0; pivots.len()];
        for (index, pivot) in pivots.iter().enumerate().rev() {
            let terms: Vec<_> = multiples[index].iter().map(|(node, c)| (*node, c * &pivot.scale)).collect();
            multipliers[index] = self.netlist.combine(&self.ring, &terms, 1);
            pivot.lower.iter().for_each(|(earlier, c)| multiples[*earlier].push((multipliers[index], -c)));
        }
        let free =
            stage.echelon.free_columns().map(|column| (column, self.netlist.combine(&self.ring, &rest[column], 1)));
        (multipliers, free.collect())
    }
}

/// The pole order above the basis. Only multiples of a common factor of the basis occur there, which makes it smaller.
fn top_level(pencil: &HypersurfacePencil, basis: &Basis) -> Level {
    let (space, p) = (pencil.space, pencil.field.p());
    let order = *space.orders().end();
    let highest: Vec<&Monomial> = basis.start.iter().chain(&basis.end).filter(|u| space.order_of(u) == order).collect();
    let mut degree = space.numerator_degree(order + 1);
    let mut factor = vec![0; space.variables];
    for i in (0..space.variables).cycle().take(space.variables * space.degree as usize) {
        if degree > space.saturation_degree(p) && highest.iter().all(|u| u[i] > factor[i]) {
            factor[i] += 1;
            degree -= 1;
        }
    }
    Level::saturated(space, p, &factor, degree)
}

/// The connection on the basis (1 − Γ)·start + Γ·end, right modulo p^`digits`.
pub(super) fn connection(pencil: &HypersurfacePencil, basis: &Basis, digits: usize) -> Result<BlockConnection, Error> {
    let (space, p, ports) = (pencil.space, pencil.field.p(), basis.start.len());
    let torsion = space.torsion_digits(p);
    let digits = (digits + 2 * torsion).max(3 * FRACTION_BITS as usize / p.ilog2() as usize);
    let (ring, netlist) = (Residues::new(p, digits), Netlist::new(ports));
    let mut builder = Builder { pencil, ring, netlist, table: Table::new() };

    // Everything that a ring product reads comes first: the input, its delayed part, and the delayed multipliers.
    let moved: Vec<usize> = (0..ports).filter(|&j| basis.start[j] != basis.end[j]).collect();
    let late_input = builder.netlist.add_nodes(ports);
    moved.iter().for_each(|&j| builder.netlist.connect(j, late_input + j, 1, Weight::Integer(1)));
    let lower = space.orders().rev().map(|order| Level::of_order(space, p, order, &basis.start));
    let mut stages = Vec::new();
    for level in std::iter::once(top_level(pencil, basis)).chain(lower) {
        let echelon = pencil.eliminate_start(&Residues::new(p, digits + torsion), &level)?;
        stages.push(ReductionStage {
            delayed: builder.netlist.add_nodes(echelon.pivots.len()),
            numerator: 0,
            level,
            echelon,
        });
    }

    let mut outputs = vec![0; ports];
    let mut trailing: Vec<(usize, Monomial, i64)> = Vec::new();
    for (stage, order) in stages.iter_mut().zip((0..=space.orders().end() + 1).rev()) {
        stage.numerator = builder.netlist.add_nodes(stage.level.monomials.len());
        let node = |monomial: &[u32]| stage.numerator + stage.level.column(monomial);
        let of_order = |order| (0..ports).filter(move |&j| space.order_of(&basis.start[j]) == order);
        for (from, monomial, weight) in trailing.drain(..) {
            builder.netlist.connect(from, node(&monomial), 0, Weight::Integer(-weight));
        }
        for (monomial, c) in &builder.pencil.direction {
            for j in of_order(order - 1) {
                builder.multiply(j, node(&product(&basis.start[j], monomial)), 1, c);
                if moved.contains(&j) {
                    builder.multiply(late_input + j, node(&product(&basis.start[j], monomial)), -1, c);
                    builder.multiply(late_input + j, node(&product(&basis.end[j], monomial)), 1, c);
                }
            }
            for (index, pivot) in stage.echelon.pivots.iter().enumerate() {
                if let Some((image, weight)) = stage.level.relations[pivot.source].leading(monomial) {
                    builder.multiply(stage.delayed + index, node(&image), -weight, c);
                }
            }
        }

        let (multipliers, free) = builder.solve(stage);
        for ((pivot, multiplier), index) in stage.echelon.pivots.iter().zip(multipliers).zip(0..) {
            builder.netlist.connect(multiplier, stage.delayed + index, 1, Weight::Integer(1));
            let part = stage.level.relations[pivot.source].trailing(space);
            trailing.extend(part.map(|(monomial, weight)| (multiplier, monomial, weight)));
        }
        for j in of_order(order) {
            outputs[j] = *free.get(&stage.level.column(&basis.start[j])).ok_or_else(HypersurfacePencil::degenerate)?;
            // A moving basis element has the derivative end − start, which is also its row of S₁.
            for (monomial, sign) in
                [(&basis.end[j], 1), (&basis.start[j], -1)].into_iter().filter(|_| moved.contains(&j))
            {
                builder.netlist.connect(j, node(monomial), 0, Weight::Integer(sign));
                builder.netlist.connect(outputs[j], node(monomial), 1, Weight::Integer(-sign));
            }
        }
    }
    let first = builder.netlist.add_nodes(ports);
    outputs.into_iter().zip(first..).for_each(|(from, to)| builder.netlist.connect(from, to, 0, Weight::Integer(1)));
    let coefficients = builder.table.keys.into_iter().map(|(factor, c)| (factor, c.clone())).collect();
    Ok(BlockConnection { blocks: builder.netlist.finish(), coefficients })
}
