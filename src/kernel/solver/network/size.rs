//! The size of a network, which decides its memory.

use super::{IntegerEdge, Node, Operand, RingEdge};
use crate::kernel::memory::Need;
use crate::kernel::ring::{FactorSize, Shape};
use crate::kernel::solver::circuit::{Circuit, Weight};

/// The size of a compiled circuit, or bounds on it.
///
/// A plan that is made at compile time cannot run the compiler, so it states bounds, and
/// [`Compiled::within`](super::Compiled::within) checks them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NetworkSize {
    pub(crate) nodes: usize,
    pub(crate) integer_edges: usize,
    pub(crate) ring_edges: usize,
    /// The elements in the window of one lane: the slots of all remembered nodes.
    pub(crate) remembered: usize,
    /// The nodes that are not remembered.
    pub(crate) temporaries: usize,
    /// The distinct sources of ring edges.
    pub(crate) operands: usize,
    /// The nodes from the first to the last that a ring edge enters.
    pub(crate) results: usize,
    /// The most ring edges into one node.
    pub(crate) dot_terms: usize,
    /// Whether each output is a sum of remembered values, with weights of 32 bits. It can then be read from the window.
    pub(crate) has_lagging_outputs: bool,
}

impl NetworkSize {
    /// Only the numbers of nodes and edges, which are all that [`table_need`](Self::table_need) reads.
    pub(crate) fn count(circuit: &dyn Circuit) -> Self {
        let mut size = Self { nodes: circuit.nodes(), ..Self::default() };
        circuit.edges(&mut |edge| match edge.weight {
            Weight::Integer(_) => size.integer_edges += 1,
            Weight::Coefficient(_) => size.ring_edges += 1,
        });
        size
    }

    /// The four lists. The operands are not known before compiling, so there is room for one for each ring edge.
    pub(super) const fn table_parts(&self) -> [Need; 4] {
        [
            Need::records::<Node>(self.nodes),
            Need::records::<IntegerEdge>(self.integer_edges),
            Need::records::<RingEdge>(self.ring_edges),
            Need::records::<Operand>(self.ring_edges),
        ]
    }

    /// The memory of the tables.
    pub(crate) const fn table_need(&self) -> Need {
        Need::all(&self.table_parts())
    }

    /// What a step needs beside its batch: the temporaries, one result of the batch, and room to add and divide.
    pub(super) const fn node_parts(&self, shape: &Shape) -> [Need; 3] {
        [shape.elements(self.temporaries), shape.elements(1), shape.division_need()]
    }

    /// The scratch space of [`Network::step`](super::Network::step), for coefficients of this size. It is at least
    /// [`Shape::basic_need`], so that it also serves to prepare them.
    pub(crate) const fn scratch_need(&self, shape: &Shape, size: FactorSize) -> Need {
        let batch = shape.batch_need(size, self.operands, self.results);
        Need::all(&self.node_parts(shape)).and(batch).or(shape.basic_need())
    }

    /// The same for a caller that then works on the outputs, in `after` of the memory that the step hands back.
    pub(crate) const fn scratch_need_with(&self, shape: &Shape, size: FactorSize, after: Need) -> Need {
        self.scratch_need(shape, size).or(shape.elements(self.temporaries).and(after))
    }

    /// Whether memory and a ring that were sized for `bound` serve a network of this size.
    pub(super) const fn fits(&self, bound: &Self) -> bool {
        self.remembered <= bound.remembered
            && self.temporaries <= bound.temporaries
            && self.operands <= bound.operands
            && self.results <= bound.results
            && self.dot_terms <= bound.dot_terms
            && self.has_lagging_outputs >= bound.has_lagging_outputs
    }
}
