//! A circuit as plain lists, and what it computes by definition.

use super::circuit::{Circuit, Edge, Weight};
use super::{Compiled, NetworkSize, Side};
use crate::kernel::FactorSize;
use crate::kernel::testing::{Exact, Model, with_memory};

#[derive(Clone)]
pub(super) struct Listed {
    pub(super) ports: usize,
    pub(super) nodes: usize,
    pub(super) edges: Vec<Edge>,
}

impl Circuit for Listed {
    fn ports(&self) -> usize {
        self.ports
    }

    fn nodes(&self) -> usize {
        self.nodes
    }

    fn edges(&self, visit: &mut dyn FnMut(Edge)) {
        self.edges.iter().copied().for_each(visit);
    }
}

/// The outputs at each step, given the inputs at each step. Every past value of every node is kept.
pub(super) fn simulate(
    model: &Model,
    circuit: &dyn Circuit,
    table: &[Exact],
    inputs: &[Vec<Exact>],
) -> Vec<Vec<Exact>> {
    let mut history: Vec<Vec<Exact>> = Vec::new();
    for (step, input) in inputs.iter().enumerate() {
        history.push(input.clone());
        for node in circuit.ports()..circuit.nodes() {
            let mut sum = model.integer(0);
            circuit.edges(&mut |edge| {
                if edge.to == node && edge.delay <= step {
                    let value = &history[step - edge.delay][edge.from];
                    sum = match edge.weight {
                        Weight::Integer(weight) => model.add(&sum, weight, value),
                        Weight::Coefficient(index) => model.add(&sum, 1, &model.mul(value, &table[index])),
                    };
                }
            });
            history[step].push(sum);
        }
    }
    history.iter().map(|values| values[circuit.nodes() - circuit.ports()..].to_vec()).collect()
}

/// The side of an equation with this circuit and full factors.
pub(super) fn side(circuit: &dyn Circuit, coefficients: usize, weight: i64) -> Side {
    let compiled = with_memory(NetworkSize::count(circuit).table_need(), |tables| Compiled::new(circuit, tables));
    Side { network: compiled.unwrap().size, coefficients, size: FactorSize::Full, weight }
}
