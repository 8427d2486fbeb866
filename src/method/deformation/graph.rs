//! A circuit that is built at run time.

use std::collections::HashMap;
use std::hash::Hash;

use crate::kernel::solver::circuit::{Circuit, Edge, Weight};

/// A [`Circuit`] as lists.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub(crate) ports: usize,
    /// One for each node, inputs and outputs included.
    pub(crate) divisors: Vec<u64>,
    pub(crate) edges: Vec<Edge>,
}

impl Graph {
    /// A copy of `circuit` with `extra` unconnected nodes just before its outputs.
    pub(crate) fn widened(circuit: &dyn Circuit, extra: usize) -> Self {
        let (ports, first_output) = (circuit.ports(), circuit.nodes() - circuit.ports());
        let mut divisors: Vec<u64> = (0..circuit.nodes()).map(|node| circuit.divisor(node)).collect();
        divisors.splice(first_output..first_output, vec![1; extra]);
        let mut edges = Vec::new();
        circuit.edges(&mut |edge| {
            edges.push(Edge { to: edge.to + if edge.to < first_output { 0 } else { extra }, ..edge })
        });
        Self { ports, divisors, edges }
    }
}

impl Circuit for Graph {
    fn ports(&self) -> usize {
        self.ports
    }

    fn nodes(&self) -> usize {
        self.divisors.len()
    }

    fn divisor(&self, node: usize) -> u64 {
        self.divisors[node]
    }

    fn edges(&self, visit: &mut dyn FnMut(Edge)) {
        self.edges.iter().copied().for_each(visit);
    }
}

/// Gives each distinct description of a coefficient one place in a circuit's table.
pub(crate) struct Table<K> {
    pub(crate) keys: Vec<K>,
    places: HashMap<K, usize>,
}

impl<K: Clone + Eq + Hash> Table<K> {
    pub(crate) fn new() -> Self {
        Self { keys: Vec::new(), places: HashMap::new() }
    }

    pub(crate) fn weight(&mut self, key: K) -> Weight {
        Weight::Coefficient(*self.places.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            self.keys.len() - 1
        }))
    }
}

impl Graph {
    /// The same map, where each delayed ring product reads a new node just after the inputs. That keeps the products
    /// in one batch on both sides, if those without delay read only inputs.
    pub(crate) fn with_registers(self) -> Self {
        let Self { ports, mut divisors, mut edges } = self;
        let is_late = |edge: &Edge| edge.delay > 0 && matches!(edge.weight, Weight::Coefficient(_));
        let mut sources: Vec<_> = edges.iter().filter(|edge| is_late(edge)).map(|e| (e.from, e.delay)).collect();
        sources.sort_unstable();
        sources.dedup();
        let moved = |node: usize| if node < ports { node } else { node + sources.len() };
        for edge in &mut edges {
            *edge = match sources.binary_search(&(edge.from, edge.delay)) {
                Ok(register) if is_late(edge) => Edge { from: ports + register, to: moved(edge.to), delay: 0, ..*edge },
                _ => Edge { from: moved(edge.from), to: moved(edge.to), ..*edge },
            };
        }
        let load = |(&(from, delay), to)| Edge { from: moved(from), to, delay, weight: Weight::Integer(1) };
        edges.extend(sources.iter().zip(ports..).map(load));
        divisors.splice(ports..ports, vec![1; sources.len()]);
        Self { ports, divisors, edges }
    }
}
