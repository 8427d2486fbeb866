//! A circuit compiled to tables, and one step of it on one lane.

use super::circuit::{Circuit, Edge, Weight};
use crate::padic::arena::{item, item_mut, lines, max, take, take_zeroed};
use crate::padic::{Batch, Ring, Shape, Size};

/// A circuit breaks the rules of [`Circuit`], or is larger than its stated size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Malformed;

/// The words of a node. Its first element among the remembered ones, or among the temporary ones:
const PLACE: usize = 0;
/// How many past values it keeps; zero for a temporary.
const SLOTS: usize = 1;
const DIVISOR: usize = 2;
/// One more than the index of its latest operand, which links to the one before.
const LAST_OPERAND: usize = 3;
/// Where its integer edges and its ring edges end. Each list starts where the one before ends.
const INTEGER_END: usize = 4;
const RING_END: usize = 5;
const NODE_WORDS: usize = 6;

/// The size of a compiled circuit, or bounds on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NetworkSize {
    pub(crate) nodes: usize,
    pub(crate) edges: usize,
    /// The elements that a lane remembers between steps: the window.
    pub(crate) remembered: usize,
    pub(crate) temporaries: usize,
    /// The distinct values that enter ring products.
    pub(crate) operands: usize,
    /// The nodes from the first to the last that receives ring products.
    pub(crate) results: usize,
    /// The most ring products into one node.
    pub(crate) dot_terms: usize,
}

impl NetworkSize {
    /// For the nodes, the edges, and at most one operand for each edge.
    pub(crate) const fn table_words(&self) -> usize {
        lines(self.nodes * NODE_WORDS) + 2 * lines(2 * self.edges)
    }

    /// The scratch space of [`Network::step`]. The outputs are left in its temporaries.
    pub(crate) const fn scratch_words(&self, shape: &Shape, size: Size) -> usize {
        let products = max(shape.batch_words(size, self.operands, self.results), shape.scratch_words());
        (self.temporaries + 1) * shape.element_words() + shape.divisor_words() + shape.sum_words() + products
    }

    const fn fits(&self, bound: &Self) -> bool {
        self.remembered <= bound.remembered
            && self.temporaries <= bound.temporaries
            && self.operands <= bound.operands
            && self.results <= bound.results
            && self.dot_terms <= bound.dot_terms
    }
}

/// What is known of a compiled circuit besides its tables.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Network {
    pub(crate) size: NetworkSize,
    ports: usize,
    first_result: usize,
}

/// The tables of a network. An integer edge is (source, weight), a ring edge (operand, coefficient), and an operand
/// (source, link). A source is a node and a delay.
struct Tables<'a> {
    nodes: &'a [[u64; NODE_WORDS]],
    edges: &'a [[u64; 2]],
    operands: &'a [[u64; 2]],
}

const fn source(node: usize, delay: usize) -> u64 {
    (delay as u64) << 32 | node as u64
}

impl Network {
    /// Compiles a circuit within a bound on its size.
    pub(crate) fn compile_within(
        circuit: &dyn Circuit,
        bound: &NetworkSize,
        tables: &mut [u64],
    ) -> Result<Self, Malformed> {
        Self::compile(circuit, tables).and_then(|network| network.size.fits(bound).then_some(network).ok_or(Malformed))
    }

    /// The numbers of nodes and edges, which are all that [`NetworkSize::table_words`] needs.
    pub(crate) fn count(circuit: &dyn Circuit) -> NetworkSize {
        let mut size = NetworkSize { nodes: circuit.nodes(), ..NetworkSize::default() };
        circuit.edges(&mut |_| size.edges += 1);
        size
    }

    /// Writes the tables of a circuit.
    pub(crate) fn compile(circuit: &dyn Circuit, mut tables: &mut [u64]) -> Result<Self, Malformed> {
        let mut network = Self { size: Self::count(circuit), ports: circuit.ports(), first_result: 0 };
        if network.size.table_words() > tables.len() || network.size.nodes < 2 * network.ports {
            return Err(Malformed);
        }
        let (nodes, _) = take_zeroed(&mut tables, network.size.nodes * NODE_WORDS).as_chunks_mut();
        let (edges, _) = take(&mut tables, 2 * network.size.edges).as_chunks_mut();
        network.count_edges(circuit, nodes)?;
        network.place_edges(circuit, nodes, edges, tables.as_chunks_mut().0)?;
        for (index, node) in nodes.iter_mut().enumerate() {
            let used = if node[SLOTS] == 0 { &mut network.size.temporaries } else { &mut network.size.remembered };
            node[PLACE] = *used as u64;
            *used += node[SLOTS].max(1) as usize;
            node[DIVISOR] = circuit.divisor(index).max(1);
        }
        Ok(network)
    }

    /// Sets the end of each node's lists to where they start.
    fn count_edges(&mut self, circuit: &dyn Circuit, nodes: &mut [[u64; NODE_WORDS]]) -> Result<(), Malformed> {
        let (ports, count, mut sound) = (self.ports, nodes.len(), true);
        circuit.edges(&mut |Edge { from, to, delay, weight }| {
            if from < count - ports && (ports..count).contains(&to) && (delay > 0 || from < to) && delay >> 31 == 0 {
                nodes[to][if matches!(weight, Weight::Integer(_)) { INTEGER_END } else { RING_END }] += 1;
            } else {
                sound = false;
            }
        });
        self.first_result = nodes.iter().position(|node| node[RING_END] > 0).unwrap_or(count - ports);
        self.size.results =
            nodes.iter().rposition(|node| node[RING_END] > 0).map_or(0, |last| last + 1 - self.first_result);
        self.size.dot_terms = nodes.iter().map(|node| node[RING_END] as usize).max().unwrap_or(0);
        let mut start = 0;
        for end in nodes.iter_mut().flat_map(|node| &mut node[INTEGER_END..]) {
            (*end, start) = (start, start + *end);
        }
        sound.then_some(()).ok_or(Malformed)
    }

    fn place_edges(
        &mut self,
        circuit: &dyn Circuit,
        nodes: &mut [[u64; NODE_WORDS]],
        edges: &mut [[u64; 2]],
        operands: &mut [[u64; 2]],
    ) -> Result<(), Malformed> {
        let mut sound = true;
        circuit.edges(&mut |Edge { from, to, delay, weight }| {
            let (end, read_at, words) = match weight {
                Weight::Integer(value) => (INTEGER_END, to, [source(from, delay), value as u64]),
                Weight::Coefficient(index) => {
                    let mut link = nodes[from][LAST_OPERAND];
                    while link > 0 && operands[link as usize - 1][0] != source(from, delay) {
                        link = operands[link as usize - 1][1];
                    }
                    if link == 0 {
                        operands[self.size.operands] = [source(from, delay), nodes[from][LAST_OPERAND]];
                        self.size.operands += 1;
                        link = self.size.operands as u64;
                        nodes[from][LAST_OPERAND] = link;
                    }
                    (RING_END, self.first_result, [link - 1, index as u64])
                }
            };
            sound &= delay > 0 || from < read_at;
            if delay > 0 {
                // A value that is read before its node is next written needs no slot beyond the delay.
                nodes[from][SLOTS] = nodes[from][SLOTS].max((delay + usize::from(read_at > from)) as u64);
            }
            edges[nodes[to][end] as usize] = words;
            nodes[to][end] += 1;
        });
        sound.then_some(()).ok_or(Malformed)
    }

    fn tables<'a>(&self, words: &'a [u64]) -> Tables<'a> {
        let (nodes, rest) = words.split_at(lines(self.size.nodes * NODE_WORDS));
        let (edges, operands) = rest.split_at(lines(2 * self.size.edges));
        Tables { nodes: nodes.as_chunks().0, edges: edges.as_chunks().0, operands: operands.as_chunks().0 }
    }

    /// Runs step number `step` of a lane whose remembered elements are `window`. `input` fills a port.
    /// Returns the outputs, and the rest of the scratch space.
    pub(crate) fn step<'s>(
        &self,
        (ring, tables): (&Ring<'_>, &[u64]),
        (factors, size): (&[u64], Size),
        (window, step): (&mut [u64], usize),
        input: &dyn Fn(usize, &mut [u64]),
        mut scratch: &'s mut [u64],
    ) -> (&'s mut [u64], &'s mut [u64]) {
        let (tables, words) = (self.tables(tables), ring.words());
        let temporaries = take(&mut scratch, self.size.temporaries * words);
        let mut values = Values { nodes: tables.nodes, words, step, window, temporaries };
        (0..self.ports).for_each(|port| input(port, values.current(port)));
        let (spare, batch_scratch) = scratch.split_at_mut(words + ring.shape.divisor_words() + ring.shape.sum_words());
        for node in self.ports..self.first_result {
            tables.evaluate(ring, &mut values, node, false, spare);
        }
        let ring_edges = |node: usize| tables.nodes[node][INTEGER_END] as usize..tables.nodes[node][RING_END] as usize;
        let batch = Batch {
            size,
            operands: self.size.operands,
            operand: &|index| values.past(tables.operands[index][0]),
            factors,
            results: self.size.results,
            terms: &|result, terms| {
                let edges = &tables.edges[ring_edges(self.first_result + result)];
                edges.iter().for_each(|&[operand, factor]| terms.push(operand as usize, factor as usize));
            },
        };
        let mut products = ring.multiply(&batch, batch_scratch);
        for node in self.first_result..self.size.nodes {
            let has_product = !ring_edges(node).is_empty();
            if has_product {
                let out =
                    if tables.integer_edges(node).is_empty() { values.current(node) } else { &mut spare[..words] };
                products.write(node - self.first_result, out);
            }
            tables.evaluate(ring, &mut values, node, has_product, spare);
        }
        (&mut values.temporaries[(self.size.temporaries - self.ports) * words..], scratch)
    }
}

impl Tables<'_> {
    fn integer_edges(&self, node: usize) -> &[[u64; 2]] {
        &self.edges[self.nodes[node - 1][RING_END] as usize..self.nodes[node][INTEGER_END] as usize]
    }

    /// Completes a node. Its ring products, if any, are in the first element of `scratch`, or in place if that is all.
    fn evaluate(
        &self,
        ring: &Ring<'_>,
        values: &mut Values<'_, '_>,
        node: usize,
        has_product: bool,
        scratch: &mut [u64],
    ) {
        let (product, scratch) = scratch.split_at_mut(values.words);
        let edges = self.integer_edges(node);
        if !has_product && self.nodes[node][SLOTS] == 0 {
            // Temporaries are in the order of their nodes, and are read only by later ones.
            let (earlier, rest) = values.temporaries.split_at_mut(self.nodes[node][PLACE] as usize * values.words);
            let known = Values { window: &mut *values.window, temporaries: earlier, ..*values };
            let term = |index: usize| (known.past(edges[index][0]), edges[index][1] as i64);
            ring.combine(&mut rest[..known.words], edges.len(), term, scratch);
        } else if !(has_product && edges.is_empty()) {
            let mut sum = ring.sum(scratch);
            sum.add(product, has_product.into());
            for &[source, weight] in edges {
                sum.add(values.past(source), weight as i64);
            }
            sum.finish(values.current(node));
        }
        if self.nodes[node][DIVISOR] > 1 {
            ring.divide(values.current(node), self.nodes[node][DIVISOR], scratch);
        }
    }
}

/// The values of a lane's nodes at one step.
struct Values<'a, 's> {
    nodes: &'a [[u64; NODE_WORDS]],
    words: usize,
    step: usize,
    window: &'a mut [u64],
    temporaries: &'s mut [u64],
}

impl Values<'_, '_> {
    /// Whether the value is in the window, and its index there or among the temporaries.
    fn locate(&self, node: usize, delay: usize) -> (bool, usize) {
        let (place, slots) = (self.nodes[node][PLACE] as usize, self.nodes[node][SLOTS] as usize);
        (slots > 0, place + if slots > 1 { (self.step + slots - delay) % slots } else { 0 })
    }

    fn past(&self, source: u64) -> &[u64] {
        let (remembered, index) = self.locate(source as u32 as usize, (source >> 32) as usize);
        item(if remembered { self.window } else { self.temporaries }, self.words, index)
    }

    fn current(&mut self, node: usize) -> &mut [u64] {
        let (remembered, index) = self.locate(node, 0);
        item_mut(if remembered { self.window } else { self.temporaries }, self.words, index)
    }
}
