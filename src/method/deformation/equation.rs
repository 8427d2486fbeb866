//! The differential equation of a connection, with circuits that are built at run time.

use super::Graph;
use crate::algebra::zq::{Buffer, Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::solver::circuit::{Circuit, Edge, PulledBack, Weight};
use crate::kernel::solver::{Compiled, Layout, Malformed, NetworkSize, Operator, Side};
use crate::kernel::{Dimensions, FactorSize, Shape};
use crate::runtime::fingerprint;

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
pub(crate) struct DifferentialEquation {
    pub(crate) circuits: [Graph; 2],
    pub(crate) coefficients: [Vec<Number>; 2],
    pub(crate) weights: [i64; 2],
    pub(crate) denominator: u64,
    pub(crate) components: usize,
}

impl DifferentialEquation {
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
            let weight = match value.to_small_integer() {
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

    /// The sizes of its solver, on at most `threads` threads.
    pub(crate) fn layout(&self, shape: &Shape, threads: usize) -> Result<Layout, Error> {
        let Self { circuits: [left, right], weights, denominator, components, .. } = self;
        let coefficients = self.coefficients.each_ref().map(Vec::len);
        Outline {
            circuits: [left, right],
            coefficients,
            weights: *weights,
            denominator: *denominator,
            components: *components,
        }
        .layout(shape, threads)
    }

    /// Lends its two sides as the kernel takes them.
    pub(super) fn with_operators<T>(&self, zq: &Zq, work: impl FnOnce([Operator<'_>; 2]) -> T) -> T {
        let tables = self.coefficients.each_ref().map(|table| zq.join(table));
        work([0, 1].map(|index| Operator { circuit: &self.circuits[index], coefficients: tables[index].view() }))
    }

    /// A hash of the equation, its precision and its first term. Stored states are found by it, so it must not change.
    ///
    /// It leaves out the divisors, the weights and the components, which each kind derives from what is hashed. Anything
    /// new that can vary on its own must be hashed too, but only where it differs from what stored states had.
    pub(super) fn fingerprint(&self, shape: &Shape, initial: &[Number]) -> u64 {
        let edge_words = |edge: &Edge| {
            let (kind, value) = match edge.weight {
                Weight::Integer(value) => (0, value as u64),
                Weight::Coefficient(index) => (1, index as u64),
            };
            [edge.from as u64, edge.to as u64, edge.delay as u64, kind, value]
        };
        let circuits = self.circuits.iter().flat_map(|graph| graph.edges.iter().flat_map(edge_words));
        let numbers =
            self.coefficients.iter().flatten().chain(initial).flat_map(|number| number.as_words().iter().copied());
        fingerprint(
            [shape.radix.p.into(), shape.radix.digits as u64, self.denominator]
                .into_iter()
                .chain(circuits)
                .chain(numbers),
        )
    }
}

/// All of a [`DifferentialEquation`] that decides its sizes: the same, with only the lengths of its tables.
pub(super) struct Outline<'a> {
    pub(super) circuits: [&'a dyn Circuit; 2],
    pub(super) coefficients: [usize; 2],
    pub(super) weights: [i64; 2],
    pub(super) denominator: u64,
    pub(super) components: usize,
}

impl Outline<'_> {
    /// The sizes of its solver, on at most `threads` threads.
    pub(super) fn layout(&self, shape: &Shape, threads: usize) -> Result<Layout, Error> {
        let side = |index: usize| -> Result<Side, Error> {
            let circuit = self.circuits[index];
            let compiled = Compiled::new(circuit, &mut Buffer::new(NetworkSize::count(circuit).table_need())?);
            let (coefficients, weight) = (self.coefficients[index], self.weights[index]);
            Ok(Side { network: compiled?.size, coefficients, size: FactorSize::Full, weight })
        };
        let [rows, columns] = self.circuits.map(|circuit| circuit.ports() / self.components);
        let dimensions = Dimensions { rows, columns, components: self.components };
        let workers = if shape.degree == 1 { 1 } else { threads.clamp(1, rows.max(columns)) };
        Ok(Layout { dimensions, left: side(0)?, right: side(1)?, denominator: self.denominator, workers })
    }
}
