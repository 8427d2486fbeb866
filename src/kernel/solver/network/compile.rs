//! From a circuit to its tables, with no memory but the tables themselves. All is public.
//!
//! A circuit gives its edges in any order, so they are sorted by the node that they enter, as in a counting sort. One
//! pass counts them, and a second one puts each in its place.

use bytemuck::Zeroable;

use super::{Compiled, IntegerEdge, Malformed, NetworkSize, Node, Operand, OperandLink, RingEdge, Source, Span};
use crate::kernel::memory::Memory;
use crate::kernel::solver::circuit::{Circuit, Edge, Weight};

/// Every count, index and delay of a network is below this. Then each fits a field of the tables, and so does the sum
/// of two of them, also in the `usize` of a 32-bit target.
const LIMIT: usize = 1 << 31;

impl Compiled {
    /// Compiles a circuit into `tables`.
    pub(crate) fn new(circuit: &dyn Circuit, tables: &mut Memory) -> Result<Self, Malformed> {
        let (size, ports) = (NetworkSize::count(circuit), circuit.ports());
        let is_indexable = size.nodes.max(size.integer_edges).max(size.ring_edges) < LIMIT;
        require(is_indexable && size.nodes / 2 >= ports && size.table_need().to_words() <= tables.len())?;
        let ([nodes, integer_edges, ring_edges, operands], _) = tables.parts(size.table_parts());
        let mut compiler = Compiler {
            compiled: Self { size, ports, first_result: 0 },
            nodes: nodes.records(size.nodes).0,
            integer_edges: integer_edges.records(size.integer_edges).0,
            ring_edges: ring_edges.records(size.ring_edges).0,
            operands: operands.records(size.ring_edges).0,
        };
        for (index, node) in compiler.nodes.iter_mut().enumerate() {
            *node = Node { divisor: circuit.divisor(index).max(1), ..Node::zeroed() };
            require(node.divisor == 1 || (ports..size.nodes - ports).contains(&index))?;
        }
        each_edge(circuit, |edge| compiler.count_edge(edge))?;
        compiler.find_results();
        compiler.open_spans();
        each_edge(circuit, |edge| compiler.place_edge(edge))?;
        compiler.place_values()?;
        compiler.compiled.size.has_lagging_outputs = compiler.has_lagging_outputs();
        Ok(compiler.compiled)
    }

    /// Compiles a circuit into memory that was sized for `bound`, and checks that bound.
    pub(crate) fn within(circuit: &dyn Circuit, bound: &NetworkSize, tables: &mut Memory) -> Result<Self, Malformed> {
        let compiled = Self::new(circuit, tables)?;
        require(compiled.size.fits(bound)).map(|()| compiled)
    }
}

fn require(condition: bool) -> Result<(), Malformed> {
    if condition { Ok(()) } else { Err(Malformed) }
}

/// Visits the edges until one is refused.
fn each_edge(circuit: &dyn Circuit, mut visit: impl FnMut(Edge) -> Result<(), Malformed>) -> Result<(), Malformed> {
    let mut result = Ok(());
    circuit.edges(&mut |edge| result = result.and_then(|()| visit(edge)));
    result
}

impl Span {
    /// Lengthens the span by one, and returns the index of the new entry.
    fn push(&mut self) -> usize {
        self.length += 1;
        self.range().end - 1
    }
}

/// The tables while they are written. Its methods are the passes, in order.
struct Compiler<'a> {
    compiled: Compiled,
    nodes: &'a mut [Node],
    integer_edges: &'a mut [IntegerEdge],
    ring_edges: &'a mut [RingEdge],
    operands: &'a mut [Operand],
}

impl Compiler<'_> {
    /// Checks that the edge joins two nodes that it may, and counts it in the length of its span.
    fn count_edge(&mut self, Edge { from, to, delay, weight }: Edge) -> Result<(), Malformed> {
        let (ports, nodes) = (self.compiled.ports, self.nodes.len());
        require(from < nodes - ports && (ports..nodes).contains(&to) && delay < LIMIT)?;
        match weight {
            Weight::Integer(_) => self.nodes[to].integer_edges.length += 1,
            Weight::Coefficient(_) => self.nodes[to].ring_edges.length += 1,
        }
        Ok(())
    }

    /// Finds the nodes that the batch has a result for.
    fn find_results(&mut self) {
        let (compiled, has_products) = (&mut self.compiled, |node: &Node| node.ring_edges.length > 0);
        let first = self.nodes.iter().position(has_products).unwrap_or(self.nodes.len() - compiled.ports);
        compiled.first_result = first;
        compiled.size.results = self.nodes.iter().rposition(has_products).map_or(0, |last| last + 1 - first);
        compiled.size.dot_terms = self.nodes.iter().map(|node| node.ring_edges.length as usize).max().unwrap_or(0);
    }

    /// Starts each span where the one before will end, and empties it for the second pass.
    fn open_spans(&mut self) {
        let (mut integer_edges, mut ring_edges) = (0, 0);
        for node in self.nodes.iter_mut() {
            for (span, used) in [(&mut node.integer_edges, &mut integer_edges), (&mut node.ring_edges, &mut ring_edges)]
            {
                (*span, *used) = (Span { start: *used, length: 0 }, *used + span.length);
            }
        }
    }

    /// Writes the edge into its span, and gives its source enough slots.
    fn place_edge(&mut self, Edge { from, to, delay, weight }: Edge) -> Result<(), Malformed> {
        let source = Source { node: from as u32, delay: delay as u32 };
        // The step reads the source just before it writes this node.
        let read_before = match weight {
            Weight::Integer(weight) => {
                self.integer_edges[self.nodes[to].integer_edges.push()] = IntegerEdge { source, weight };
                to
            }
            Weight::Coefficient(index) => {
                require(index < LIMIT)?;
                let edge = RingEdge { operand: self.operand(source) as u32, coefficient: index as u32 };
                self.ring_edges[self.nodes[to].ring_edges.push()] = edge;
                self.compiled.first_result
            }
        };
        let is_written_first = from < read_before;
        if delay > 0 {
            // If the source node has been written in this step by then, its new value takes a slot beside the old ones.
            // If not, the new value can take the slot of the oldest one after that has been read.
            let slots = &mut self.nodes[from].slots;
            *slots = (*slots).max(source.delay + u32::from(is_written_first));
        }
        require(delay > 0 || is_written_first)
    }

    /// The index of the operand with this source, which is added if it is new.
    fn operand(&mut self, source: Source) -> usize {
        let latest = &mut self.nodes[source.node as usize].latest_operand;
        let mut same_node = core::iter::successors(latest.index(), |&index| self.operands[index].previous.index());
        if let Some(index) = same_node.find(|&index| self.operands[index].source == source) {
            return index;
        }
        let index = self.compiled.size.operands;
        self.operands[index] = Operand { source, previous: *latest };
        *latest = OperandLink::to(index);
        self.compiled.size.operands += 1;
        index
    }

    /// Lays out the window and the temporaries, now that each node's slots are known.
    fn place_values(&mut self) -> Result<(), Malformed> {
        let size = &mut self.compiled.size;
        for node in self.nodes.iter_mut() {
            let used = if node.slots == 0 { &mut size.temporaries } else { &mut size.remembered };
            node.place = *used as u32;
            *used += node.slots.max(1) as usize;
            require(*used < LIMIT)?;
        }
        Ok(())
    }

    fn has_lagging_outputs(&self) -> bool {
        let lags =
            |edge: &IntegerEdge| self.nodes[edge.source.node as usize].slots > 0 && i32::try_from(edge.weight).is_ok();
        let mut outputs = self.nodes.iter().rev().take(self.compiled.ports);
        outputs
            .all(|node| node.ring_edges.length == 0 && self.integer_edges[node.integer_edges.range()].iter().all(lags))
    }
}
