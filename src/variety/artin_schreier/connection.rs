//! The connection on Dwork's cohomology along the pencil f₀ + Γ·R, as a circuit over Z_q\[π\].
//!
//! The derivative of x^u is π·R·x^u, and ∂ᵢh + π·h·∂ᵢ(f₀ + Γ·R) vanishes for every h. That rewrites a monomial with
//! uᵢ ≥ d − 1 by ones of lower degree. Each x^u stands for x^u·π^level·Π aᵢ^⌊(uᵢ + 1)/d⌋: then the relations need no
//! division but by d, and only the terms with Γ need ring products.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::form::{DiagonalForm, Monomial};
use crate::algebra::zq::{Number, Zq, uniformiser_power};
use crate::error::{Error, ErrorKind};
use crate::kernel::solver::circuit::{Edge, Weight};
use crate::method::deformation::{Graph, Table};

/// The most edges in a circuit.
const MAX_EDGES: usize = 4_000_000;

/// A node for each component of one of these. The order is that of evaluation.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Input(usize),
    /// The coefficient of a monomial outside the basis, divided by d.
    Inner(Reverse<usize>, Monomial),
    Output(usize),
}

/// A term of R, divided by the aᵢ whose bits are set.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ScaledTerm {
    term: usize,
    carries: u64,
}

/// An edge over Z_q\[π\] that multiplies by factor·π^power, and by a coefficient if there is one.
struct RamifiedEdge {
    from: Place,
    to: Place,
    factor: i64,
    power: usize,
    coefficient: Option<ScaledTerm>,
}

pub(super) struct DworkConnection {
    pub(super) circuit: Graph,
    /// Each entry of the circuit's table, with an integer factor.
    table: Vec<(ScaledTerm, i64)>,
}

impl DiagonalForm {
    fn place(&self, monomial: Monomial) -> Place {
        self.index(&monomial).map_or_else(|| Place::Inner(Reverse(self.weight(&monomial)), monomial), Place::Output)
    }

    /// The links for x^u·π·R, or for −x^u·xᵢ·∂ᵢR/(aᵢ·xᵢ^d) with `reduced` = i.
    fn products(&self, from: &Place, u: &[u32], reduced: Option<usize>) -> impl Iterator<Item = RamifiedEdge> {
        let d = self.degree;
        self.rest.iter().enumerate().filter_map(move |(term, (w, _))| {
            let factor = Some(reduced.map_or(1, |i| -i64::from(w[i]))).filter(|&factor| factor != 0)?;
            let carries = (0..u.len()).map(|i| u64::from(((u[i] + 1) % d + w[i]) / d) << i).sum();
            let v: Monomial = (0..u.len()).map(|i| u[i] + w[i] - if reduced == Some(i) { d } else { 0 }).collect();
            let power = self.level(u) + usize::from(reduced.is_none()) - self.level(&v);
            let coefficient = Some(ScaledTerm { term, carries });
            Some(RamifiedEdge { from: from.clone(), to: self.place(v), factor, power, coefficient })
        })
    }

    /// All links, and the inner places that they reach. `None` if there are more than `limit`.
    fn links(&self, limit: usize) -> Option<(Vec<RamifiedEdge>, BTreeSet<Place>)> {
        let (mut links, mut inner, mut next) = (Vec::new(), BTreeSet::new(), 0);
        for (index, u) in self.basis().enumerate() {
            links.extend(self.products(&Place::Input(index), &u, None).take(limit + 1 - links.len()));
        }
        while let Some(from) = links.get(next).map(|link: &RamifiedEdge| link.to.clone()) {
            next += 1;
            if links.len() > limit {
                return None;
            }
            let Place::Inner(_, u) = &from else { continue };
            if inner.insert(from.clone()) {
                let i = u.iter().position(|&e| e >= self.degree - 1)?;
                links.extend(self.products(&from, u, Some(i)));
                if u[i] >= self.degree {
                    let mut lower = u.clone();
                    lower[i] -= self.degree;
                    let factor = -i64::from(lower[i] + 1);
                    links.push(RamifiedEdge { from, to: self.place(lower), factor, power: 0, coefficient: None });
                }
            }
        }
        Some((links, inner))
    }
}

impl DworkConnection {
    pub(super) fn new(p: u32, form: &DiagonalForm) -> Result<Self, Error> {
        let (components, rank) = (p as usize - 1, form.rank());
        let message = || format!("the connection of this Artin-Schreier hypersurface has more than {MAX_EDGES} terms");
        let (links, inner) =
            form.links(MAX_EDGES / components).ok_or_else(|| Error::new(ErrorKind::Limit, message()))?;
        let ports = rank * components;
        let divisors = [vec![1; ports], vec![form.degree.into(); inner.len() * components], vec![1; ports]].concat();
        let places = (0..rank).map(Place::Input).chain(inner).chain((0..rank).map(Place::Output));
        let first: BTreeMap<Place, usize> = places.zip((0..).step_by(components)).collect();
        let (mut edges, mut table) = (Vec::new(), Table::new());
        for RamifiedEdge { from, to, factor, power, coefficient } in &links {
            let delay = usize::from(coefficient.is_some() && !matches!(from, Place::Input(_)));
            edges.extend((0..components).map(|component| {
                let (image, wraps) = uniformiser_power(component + power, components);
                let factor = factor * (-i64::from(p)).pow(wraps);
                let weight = coefficient.map_or(Weight::Integer(factor), |c| table.weight((c, factor)));
                Edge { from: first[from] + component, to: first[to] + image, delay, weight }
            }));
        }
        let circuit = Graph { ports, divisors, edges }.with_registers();
        Ok(Self { circuit, table: table.keys })
    }

    pub(super) fn table_length(&self) -> usize {
        self.table.len()
    }

    /// The table of the circuit, given the inverses of the lifted aᵢ.
    pub(super) fn coefficients(&self, form: &DiagonalForm, zq: &Zq, inverses: &[Number]) -> Vec<Number> {
        let entry = |&(ScaledTerm { term, carries }, factor): &(ScaledTerm, i64)| {
            let multiple = zq.combine([(factor, &zq.lift(form.rest[term].1.coefficients()))]);
            let carried = inverses.iter().enumerate().filter(|(i, _)| carries >> i & 1 == 1);
            carried.fold(multiple, |product, (_, inverse)| zq.mul(&product, inverse))
        };
        self.table.iter().map(entry).collect()
    }
}
