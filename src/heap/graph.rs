//! A circuit that is built at run time.

use crate::solver::circuit::{Circuit, Edge};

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
