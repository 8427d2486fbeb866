//! A circuit under construction, and the passes that make it smaller.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::algebra::echelon::blocks;
use crate::algebra::local_ring::Residues;
use crate::kernel::solver::circuit::{Edge, Weight};
use crate::method::deformation::Graph;

/// Integer weights below 2 to this power are the cheap ones, so merging two edges must not pass it.
const CHEAP_BITS: u32 = 12;
/// The bound on the numerators and denominators that [`small_fractions`] looks for.
pub(super) const FRACTION_BITS: u64 = 40;

#[derive(Clone, Copy)]
struct NetlistTerm {
    from: usize,
    delay: usize,
    weight: Weight,
}

#[derive(Clone)]
struct NetlistNode {
    terms: Vec<NetlistTerm>,
    divisor: u64,
}

/// Nodes in the order of evaluation. The first `ports` are the inputs and the last `ports` the outputs.
pub(super) struct Netlist {
    ports: usize,
    nodes: Vec<NetlistNode>,
}

impl Netlist {
    pub(super) fn new(ports: usize) -> Self {
        let mut netlist = Self { ports, nodes: Vec::new() };
        netlist.add_nodes(ports);
        netlist
    }

    /// Appends nodes, and returns the first.
    pub(super) fn add_nodes(&mut self, count: usize) -> usize {
        let first = self.nodes.len();
        self.nodes.resize(first + count, NetlistNode { terms: Vec::new(), divisor: 1 });
        first
    }

    pub(super) fn connect(&mut self, from: usize, to: usize, delay: usize, weight: Weight) {
        self.nodes[to].terms.push(NetlistTerm { from, delay, weight });
    }

    /// Appends Σ weight·node/`divisor` for weights in Z_p. They become small fractions if they can, and otherwise
    /// 32-bit pieces that are joined by Horner's rule.
    pub(super) fn combine(&mut self, ring: &Residues, terms: &[(usize, BigInt)], divisor: u64) -> usize {
        let denominator = small_fractions(ring, terms.iter().map(|term| &term.1));
        let cut = |(_, weight): &(usize, BigInt)| -> Vec<i64> {
            match denominator.and_then(|denominator| ring.balanced(&(weight * denominator)).to_i64()) {
                Some(numerator) => vec![numerator],
                None => (weight * denominator.unwrap_or(1))
                    .mod_floor(&ring.modulus)
                    .iter_u32_digits()
                    .map(i64::from)
                    .collect(),
            }
        };
        let weights: Vec<Vec<i64>> = terms.iter().map(cut).collect();
        let pieces = weights.iter().map(Vec::len).fold(1, usize::max);
        for piece in (0..pieces).rev() {
            let node = self.add_nodes(1);
            if piece + 1 < pieces {
                self.connect(node - 1, node, 0, Weight::Integer(1 << u32::BITS));
            }
            for ((from, _), weight) in terms.iter().zip(&weights) {
                if let Some(&value) = weight.get(piece).filter(|&&value| value != 0) {
                    self.connect(*from, node, 0, Weight::Integer(value));
                }
            }
        }
        let last = self.nodes.len() - 1;
        self.nodes[last].divisor = denominator.unwrap_or(1) * divisor;
        last
    }

    fn is_inner(&self, node: usize) -> bool {
        (self.ports..self.nodes.len() - self.ports).contains(&node)
    }

    /// For each node, the nodes that read it, once for each edge.
    fn readers(&self) -> Vec<Vec<usize>> {
        let mut readers = vec![Vec::new(); self.nodes.len()];
        for (to, node) in self.nodes.iter().enumerate() {
            node.terms.iter().for_each(|term| readers[term.from].push(to));
        }
        readers
    }

    /// Removes the nodes that are on no path from an input to an output.
    fn prune(&mut self) {
        let size = self.nodes.len();
        let reached = |mut stack: Vec<usize>, next: &[Vec<usize>]| {
            let mut seen = vec![false; size];
            while let Some(node) = stack.pop() {
                if !std::mem::replace(&mut seen[node], true) {
                    stack.extend(&next[node]);
                }
            }
            seen
        };
        let read: Vec<Vec<usize>> = self.nodes.iter().map(|node| node.terms.iter().map(|t| t.from).collect()).collect();
        let fed = reached((0..self.ports).collect(), &self.readers());
        let needed = reached((size - self.ports..size).collect(), &read);
        let kept: Vec<usize> = (0..size).filter(|&node| !self.is_inner(node) || fed[node] && needed[node]).collect();
        self.nodes = self.restricted(&kept);
    }

    /// Some of the nodes, given in order, and the edges among them.
    fn restricted(&self, kept: &[usize]) -> Vec<NetlistNode> {
        let renumber = |term: &NetlistTerm| Some(NetlistTerm { from: kept.binary_search(&term.from).ok()?, ..*term });
        let copy =
            |node: &NetlistNode| NetlistNode { terms: node.terms.iter().filter_map(renumber).collect(), ..*node };
        kept.iter().map(|&node| copy(&self.nodes[node])).collect()
    }

    /// Replaces each node that has one term or one reader by its terms, where the weights allow it.
    fn inline(&mut self) {
        let mut readers = self.readers();
        for node in self.ports..self.nodes.len() - self.ports {
            let NetlistNode { terms, divisor } = self.nodes[node].clone();
            let mut users = readers[node].clone();
            if divisor != 1 || users.contains(&node) || terms.len() > 1 && users.len() > 1 {
                continue;
            }
            users.sort_unstable();
            users.dedup();
            let expand = |outer: &NetlistTerm| match outer.from == node {
                true => terms.iter().map(|inner| compose(inner, outer)).collect(),
                false => vec![Some(*outer)],
            };
            let rewrite = |&user: &usize| self.nodes[user].terms.iter().flat_map(expand).collect::<Option<Vec<_>>>();
            let Some(rewritten) = users.iter().map(rewrite).collect::<Option<Vec<_>>>() else { continue };
            users.iter().zip(rewritten).for_each(|(&user, terms)| self.nodes[user].terms = terms);
            let inherited = std::mem::take(&mut readers[node]);
            for term in std::mem::take(&mut self.nodes[node].terms) {
                readers[term.from].retain(|&reader| reader != node);
                readers[term.from].extend(&inherited);
            }
        }
    }

    /// The diagonal blocks of the map: the ports of each, and a circuit without idle nodes.
    pub(super) fn finish(mut self) -> Vec<(Vec<usize>, Graph)> {
        self.prune();
        self.inline();
        self.prune();
        let size = self.nodes.len();
        let edges = self.nodes.iter().enumerate().flat_map(|(to, node)| node.terms.iter().map(move |t| [t.from, to]));
        let ports = (0..self.ports).map(|port| [port, size - self.ports + port]);
        let graph = |kept: Vec<usize>| {
            let (nodes, ports) = (self.restricted(&kept), kept.partition_point(|&node| node < self.ports));
            let edges = nodes.iter().enumerate().flat_map(|(to, node)| {
                node.terms.iter().map(move |&NetlistTerm { from, delay, weight }| Edge { from, to, delay, weight })
            });
            let divisors = nodes.iter().map(|node| node.divisor).collect();
            (kept[..ports].to_vec(), Graph { ports, divisors, edges: edges.collect() })
        };
        blocks(size, edges.chain(ports)).into_iter().map(graph).collect()
    }
}

/// One edge for two in a row, if it costs no more and keeps the ring products in one batch.
fn compose(inner: &NetlistTerm, outer: &NetlistTerm) -> Option<NetlistTerm> {
    let weight = match (inner.weight, outer.weight) {
        (weight, Weight::Integer(1)) if outer.delay == 0 => weight,
        (Weight::Integer(a), Weight::Integer(b)) => {
            let limit = a.abs().max(b.abs()).max(1 << CHEAP_BITS);
            Weight::Integer(a.checked_mul(b).filter(|product| product.abs() <= limit)?)
        }
        _ => return None,
    };
    Some(NetlistTerm { from: inner.from, delay: inner.delay + outer.delay, weight })
}

/// A small common denominator, prime to p, that gives all these residues small numerators.
fn small_fractions<'a>(ring: &Residues, values: impl Iterator<Item = &'a BigInt>) -> Option<u64> {
    let mut denominator = 1u64;
    for value in values {
        let mut previous = (ring.modulus.clone(), BigInt::zero());
        let mut current = (ring.balanced(&(value * denominator)).abs(), BigInt::one());
        while current.0.bits() > FRACTION_BITS && current.1.bits() <= FRACTION_BITS {
            let (quotient, remainder) = previous.0.div_rem(&current.0);
            let next = (remainder, &previous.1 - quotient * &current.1);
            previous = std::mem::replace(&mut current, next);
        }
        denominator = denominator.checked_mul(current.1.abs().to_u64()?)?;
        if denominator >> FRACTION_BITS != 0 || denominator.is_multiple_of(ring.p.into()) {
            return None;
        }
    }
    Some(denominator)
}
