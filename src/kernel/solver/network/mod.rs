//! A [`Circuit`](super::circuit::Circuit) compiled to tables, so that a step does not ask for its edges again.
//!
//! # One step
//!
//! Ring products are far cheaper in one batch than one by one. So a step has four phases, in the order of the nodes:
//!
//! ```text
//! nodes   0 … ports − 1 │ … first_result − 1 │ first_result … │ … the last `ports` are the outputs
//!         1. inputs       2. integer edges     3. one batch     4. each node adds its integer edges
//!                                              of all ring      to its result of the batch
//!                                              edges
//! ```
//!
//! `first_result` is the first node that a ring edge enters. The batch reads its operands before that node is written,
//! whichever node their edges enter.
//!
//! # Where values are kept
//!
//! A node that some edge reads with a delay is *remembered*. It has *slots* in the lane's [`Window`], which it uses in
//! turn: the value of step k is in slot k modulo their number. An edge with delay d needs d slots, or d + 1 if the node
//! is written earlier in the step than the edge is read, and the node has as many as its edges need at most. Any other
//! node is a *temporary*, with one element of scratch space.
//!
//! Both kinds are laid out in the order of their nodes, so the outputs are the last temporaries.
//!
//! A window is part of a saved state. So the number of slots of each node, and their order, are a stored format.
//!
//! # The tables
//!
//! They are four lists of the records below, and all of them are public. Each node has its incoming edges as one
//! [`Span`] of each list of edges.
//!
//! ```text
//! Node … │ IntegerEdge … │ RingEdge … │ Operand …
//! ```
//!
//! [`size`] says how much memory all that takes, [`compile`] writes the tables, and [`step`] runs them.

mod compile;
mod size;
mod step;
#[cfg(test)]
mod tests;

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

pub(crate) use size::NetworkSize;
pub(crate) use step::Window;

use crate::kernel::memory::Memory;

/// A circuit breaks the rules of [`Circuit`](super::circuit::Circuit), or is larger than its stated size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Malformed;

/// A range of one of the lists of edges.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Span {
    start: u32,
    length: u32,
}

impl Span {
    fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Node {
    /// What the sum of its edges is divided by. It is at least 1.
    divisor: u64,
    /// The number of its slots in the window, or 0 for a temporary.
    slots: u32,
    /// The index of its first slot in the window, or of its element among the temporaries.
    place: u32,
    integer_edges: Span,
    ring_edges: Span,
    /// The latest operand that reads this node. Only the compiler uses it.
    latest_operand: OperandLink,
}

/// The value that a node had `delay` steps ago.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
struct Source {
    node: u32,
    delay: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct IntegerEdge {
    source: Source,
    weight: i64,
}

/// One term of a dot product of the batch.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct RingEdge {
    /// An index in the list of operands.
    operand: u32,
    /// An index in the circuit's table of coefficients, which are the factors of the batch.
    coefficient: u32,
}

/// A value that enters ring products. Ring edges with the same source share one, so that it is transformed only once.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Operand {
    source: Source,
    /// The operand before it that reads the same node. The compiler follows these links to find a source again.
    previous: OperandLink,
}

/// The index of an operand, or none. Zero bits mean none.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
struct OperandLink(u64);

impl OperandLink {
    fn to(index: usize) -> Self {
        Self(index as u64 + 1)
    }

    fn index(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}

/// What is known of a compiled circuit besides its tables.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Compiled {
    /// Its exact size.
    pub(crate) size: NetworkSize,
    ports: usize,
    /// The first node that a ring edge enters, or else the first output.
    first_result: usize,
}

/// A compiled circuit with its tables, ready to [`step`](Self::step).
#[derive(Clone, Copy)]
pub(crate) struct Network<'a> {
    compiled: &'a Compiled,
    nodes: &'a [Node],
    integer_edges: &'a [IntegerEdge],
    ring_edges: &'a [RingEdge],
    operands: &'a [Operand],
}

impl Compiled {
    /// The network, given the memory that it was compiled into.
    pub(crate) fn attach<'a>(&'a self, tables: &'a Memory) -> Network<'a> {
        let (nodes, tables) = tables.records_ref(self.size.nodes);
        let (integer_edges, tables) = tables.records_ref(self.size.integer_edges);
        let (ring_edges, tables) = tables.records_ref(self.size.ring_edges);
        let (operands, _) = tables.records_ref(self.size.operands);
        Network { compiled: self, nodes, integer_edges, ring_edges, operands }
    }
}
