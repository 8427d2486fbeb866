//! A rational matrix function of Γ, described as a linear circuit with delays.
//!
//! The solver never sees a connection as a matrix of fractions. It sees a circuit that takes the
//! coefficients u₀, u₁, … of a row vector u(Γ), one at each step, and gives those of u(Γ)·G(Γ).
//! A sparse linear system that defines G is then as cheap to apply as it is to write down.

/// What an edge multiplies by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    /// A public integer. Cheapest when its absolute value is at most 2^12.
    Integer(i64),
    /// The ring element at this index of the table that comes with the circuit. It may be secret.
    Coefficient(usize),
}

/// Adds `weight` times the value that `from` had `delay` steps ago to `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) delay: usize,
    pub(crate) weight: Weight,
}

/// A linear circuit over the ring.
///
/// Nodes are evaluated in order. Each is the sum of its incoming edges, divided by its divisor.
/// The first [`ports`](Self::ports) nodes receive the input and the last ones are the output.
///
/// - An edge without delay goes from a lower node to a higher one.
/// - No edge enters an input or leaves an output.
/// - All ring products of a step are done in one batch, just before the first node that a [`Weight::Coefficient`] edge
///   enters. So such an edge without delay leaves a node below that one.
/// - [`PulledBack`] reverses the order of the nodes. If it is to be applied, the last rule holds for delayed edges too.
/// - Inputs and outputs have the divisor 1.
///
/// A new property of nodes or edges must also be passed on by the circuits that are made from others: [`PulledBack`],
/// and the `Graph` of `method::deformation`.
pub(crate) trait Circuit {
    /// The length of the input vector, and of the output vector.
    fn ports(&self) -> usize;

    /// The number of nodes, inputs and outputs included.
    fn nodes(&self) -> usize;

    /// What a node is divided by. A factor p drops the remainder, as in fixed point.
    fn divisor(&self, _node: usize) -> u64 {
        1
    }

    /// Visits every edge, in the same order on each call.
    fn edges(&self, visit: &mut dyn FnMut(Edge));
}

/// Applies Γ^(p−1)·G(Γ^p) to columns, given a circuit that applies G(Γ) to rows: every edge is reversed.
///
/// With σ applied to the coefficients, p times this is the pull-back of the connection by Frobenius.
pub(crate) struct PulledBack<'a> {
    pub(crate) circuit: &'a dyn Circuit,
    pub(crate) p: usize,
    /// The ports come in groups of this many, the powers of a uniformiser. Multiplying by one of them is symmetric up
    /// to reversing each group, so the groups are reversed too.
    pub(crate) components: usize,
}

impl PulledBack<'_> {
    /// Where a node goes. The map is its own inverse.
    fn mirror(&self, node: usize) -> usize {
        let (ports, first_output) = (self.ports(), self.nodes() - self.ports());
        let reversed = |port: usize| port + self.components - 1 - 2 * (port % self.components);
        if node < ports {
            first_output + reversed(node)
        } else if node >= first_output {
            reversed(node - first_output)
        } else {
            self.nodes() - 1 - node
        }
    }
}

impl Circuit for PulledBack<'_> {
    fn ports(&self) -> usize {
        self.circuit.ports()
    }

    fn nodes(&self) -> usize {
        self.circuit.nodes()
    }

    fn divisor(&self, node: usize) -> u64 {
        self.circuit.divisor(self.mirror(node))
    }

    fn edges(&self, visit: &mut dyn FnMut(Edge)) {
        self.circuit.edges(&mut |Edge { from, to, delay, weight }| {
            // Γ becomes Γ^p, and each path through the circuit takes the factor Γ^(p−1) on its first edge.
            let delay = delay.saturating_mul(self.p).saturating_add(if from < self.ports() { self.p - 1 } else { 0 });
            visit(Edge { from: self.mirror(to), to: self.mirror(from), delay, weight });
        });
    }
}
