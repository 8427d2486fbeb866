//! The solver, for circuits that are built at run time.

use super::{Context, Graph, Number, Threads, Words, Zq, fingerprint};
use crate::error::{Error, ErrorKind};
use crate::padic::arena::{item, item_mut};
use crate::padic::{Shape, Size};
use crate::solver::circuit::{Circuit, Edge, PulledBack, Weight};
use crate::solver::{Dimensions, Layout, Malformed, Network, Side, Solver};

impl From<Malformed> for Error {
    fn from(_: Malformed) -> Self {
        Error::new(ErrorKind::Check, "internal error: a connection does not fit its plan")
    }
}

/// A connection: its circuit applies denominator·G to rows.
#[derive(Clone, Copy)]
pub(crate) struct Connection<'a> {
    pub(crate) circuit: &'a dyn Circuit,
    pub(crate) coefficients: &'a [Number],
    pub(crate) denominator: u64,
    /// The elements in an entry. Port `components·j + c` is the coefficient of π^c in entry j.
    pub(crate) components: usize,
}

/// denominator·K' = weights\[0\]·L·K + weights\[1\]·K·R, where `circuits` apply L to columns and R to rows.
#[derive(Clone)]
pub(crate) struct Equation {
    pub(crate) circuits: [Graph; 2],
    pub(crate) coefficients: [Vec<Number>; 2],
    pub(crate) weights: [i64; 2],
    pub(crate) denominator: u64,
    pub(crate) components: usize,
}

impl Equation {
    /// F' + F·G = p·Γ^(p−1)·G^σ(Γ^p)·F.
    pub(crate) fn frobenius(zq: &Zq, connection: Connection<'_>) -> Self {
        let (Connection { circuit, coefficients, denominator, components }, p) = (connection, zq.shape().radix.p);
        let pulled_back = PulledBack { circuit, p: p as usize, components };
        Self {
            circuits: [Graph::widened(&pulled_back, 0), Graph::widened(circuit, 0)],
            coefficients: [zq.frobenius(coefficients), coefficients.to_vec()],
            weights: [p.into(), -1],
            denominator,
            components,
        }
    }

    /// The equation of ρ^order·K, for a polynomial ρ with ρ(0) = 1. The right weight must be ±1.
    pub(crate) fn times_power(mut self, zq: &Zq, rho: &[Number], order: i64) -> Self {
        let ports = self.circuits[1].ports;
        let (graph, table) = (Graph::widened(&self.circuits[1], 2 * ports), &mut self.coefficients[1]);
        let Graph { divisors, mut edges, .. } = graph;
        let first = divisors.len() - 3 * ports;
        let multiple = self.weights[1] * order * self.denominator as i64;
        // With U = u/ρ, the extra output is ρ'·U = ρ₁·u + (ρ' − ρ₁·ρ)·U, in which U has no term without delay.
        let coefficient = |index: usize| rho.get(index).cloned().unwrap_or_else(|| zq.zero());
        let mut connect = |value: Number, sign: i64, from: usize, to: usize, delay: usize| {
            let weight = match zq.small_integer(&value) {
                Some(0) => return,
                Some(integer) => Weight::Integer(sign * integer),
                None => {
                    table.push(zq.combine([(sign, &value)]));
                    Weight::Coefficient(table.len() - 1)
                }
            };
            edges.extend((0..ports).map(|port| Edge { from: from + port, to: to + port, delay, weight }));
        };
        let (quotient, extra) = (first, first + ports);
        connect(zq.integer(1), 1, 0, quotient, 0);
        connect(coefficient(1), 1, 0, extra, 0);
        for delay in 1..rho.len() {
            connect(coefficient(delay), -1, quotient, quotient, delay);
            let product = zq.mul(&coefficient(1), &coefficient(delay));
            connect(
                zq.combine([(delay as i64 + 1, &coefficient(delay + 1)), (-1, &product)]),
                1,
                quotient,
                extra,
                delay,
            );
        }
        let weight = Weight::Integer(multiple);
        edges.extend((0..ports).map(|port| Edge { from: extra + port, to: extra + ports + port, delay: 0, weight }));
        self.circuits[1] = Graph { ports, divisors, edges };
        self
    }

    /// The sizes of its solver. Only the lengths of the tables of coefficients matter here.
    pub(crate) fn layout(&self, shape: &Shape, threads: usize) -> Result<Layout, Error> {
        let side = |index: usize| -> Result<Side, Error> {
            let mut tables = vec![0; Network::count(&self.circuits[index]).table_words()];
            let network = Network::compile(&self.circuits[index], &mut tables)?.size;
            Ok(Side {
                network,
                coefficients: self.coefficients[index].len(),
                size: Size::Full,
                weight: self.weights[index],
            })
        };
        let [rows, columns] = [0, 1].map(|index| self.circuits[index].ports / self.components);
        let dimensions = Dimensions { rows, columns, components: self.components };
        let workers = if shape.degree == 1 { 1 } else { threads.clamp(1, rows.max(columns)) };
        Ok(Layout { dimensions, left: side(0)?, right: side(1)?, denominator: self.denominator, workers })
    }

    pub(super) fn fingerprint(&self, shape: &Shape, initial: &[Number]) -> u64 {
        let edge_words = |edge: &Edge| {
            let (kind, value) = match edge.weight {
                Weight::Integer(value) => (0, value as u64),
                Weight::Coefficient(index) => (1, index as u64),
            };
            [edge.from as u64, edge.to as u64, edge.delay as u64, kind, value]
        };
        let circuits = self.circuits.iter().flat_map(|graph| graph.edges.iter().flat_map(edge_words));
        let numbers = self.coefficients.iter().flatten().chain(initial).flat_map(|number| number.0.iter().copied());
        fingerprint(
            [shape.radix.p.into(), shape.radix.digits as u64, self.denominator]
                .into_iter()
                .chain(circuits)
                .chain(numbers),
        )
    }
}

/// Adds weight·K\[from\]/Γ to the derivative of K\[to\], where the elements of K are numbered row by row.
#[derive(Clone, Copy)]
pub(crate) struct Coupling {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) weight: i64,
}

/// The terms of a solution, one at a time.
pub(crate) struct Series {
    pub(super) zq: Zq,
    pub(super) solver: Solver,
    pub(super) memory: Words,
    pub(super) scratch: Words,
    residue: Vec<Coupling>,
}

impl Series {
    /// Starts from K₀, row by row.
    pub(crate) fn new(zq: &Zq, equation: &Equation, initial: &[Number], context: &Context<'_>) -> Result<Self, Error> {
        let layout = equation.layout(zq.shape(), context.threads)?;
        let zq = zq.with_bounds(layout.dot_terms(), 1)?;
        Self::start(zq, equation, layout, initial, 0)
    }

    /// `zq` has the bounds for `layout`. The scratch space has at least `scratch_words`.
    pub(super) fn start(
        zq: Zq,
        equation: &Equation,
        layout: Layout,
        initial: &[Number],
        scratch_words: usize,
    ) -> Result<Self, Error> {
        let shape = zq.shape();
        let mut memory = Words::new(layout.words(shape))?;
        let mut scratch = Words::new(layout.scratch_words(shape).max(scratch_words))?;
        let tables = equation.coefficients.each_ref().map(|table| Zq::join(table));
        let sides = [0, 1].map(|index| (&equation.circuits[index] as &dyn Circuit, &tables[index][..]));
        let solver = Solver::new(&zq.ring(), layout, sides, &mut memory, &mut scratch)?;
        memory[..layout.term_words(shape)].copy_from_slice(&Zq::join(initial));
        Ok(Self { zq, solver, memory, scratch, residue: Vec::new() })
    }

    /// Gives the equation a simple pole at 0, whose residue is nilpotent and kills K₀: no coupling changes an element
    /// that an earlier one has read. Each is divided by the index of the term on its own, so K₀ needs a scale for that.
    pub(crate) fn with_residue(self, couplings: impl Iterator<Item = Coupling>) -> Self {
        Self { residue: couplings.collect(), ..self }
    }

    /// The current term, row by row. [`Zq::split`] makes numbers of it.
    pub(crate) fn term(&self) -> &[u64] {
        self.solver.term(&self.zq.ring(), &self.memory)
    }

    /// Runs `work` so that the steps that it takes use the threads that the series was laid out for.
    pub(crate) fn on_threads<T: Send>(mut self, work: impl FnOnce(&mut Self) -> T + Send) -> T {
        super::with_workers(self.solver.layout.workers, || work(&mut self))
    }

    pub(crate) fn step(&mut self) {
        self.solver.step(&self.zq.ring(), &Threads, &mut self.memory, &mut self.scratch);
        let (zq, words) = (&self.zq, self.zq.shape().element_words());
        for &Coupling { from, to, weight } in &self.residue {
            let part = zq.divide(&Number(item(&self.memory, words, from).to_vec()), self.solver.index as u64);
            let element = item_mut(&mut self.memory, words, to);
            zq.ring().sum(&mut self.scratch).add(element, 1).add(&part.0, weight).finish(element);
        }
    }
}

impl Zq {
    /// The number as an integer, if it is one from 0 up to 2^32.
    fn small_integer(&self, x: &Number) -> Option<i64> {
        (x.0[0] >> 32 == 0 && x.0[1..].iter().all(|&word| word == 0)).then_some(x.0[0] as i64)
    }
}
