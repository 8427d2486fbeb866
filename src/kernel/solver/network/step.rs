//! One step of a network on one lane. Constant-time in the values and the coefficients.

use super::{Network, Node, Source};
use crate::kernel::memory::Memory;
use crate::kernel::ring::{Batch, Element, Elements, ElementsMut, Factors, Ring};

/// What one lane remembers between steps, and the step that it is at.
pub(crate) struct Window<'a> {
    /// At least [`NetworkSize::remembered`](super::NetworkSize::remembered) elements, which are zero before step 0.
    pub(crate) slots: ElementsMut<'a>,
    /// The number of the step to run. The steps of a lane must come in order.
    pub(crate) step: usize,
}

/// Where a value is kept.
#[derive(Clone, Copy)]
enum Location {
    Slot(usize),
    Temporary(usize),
}

impl Node {
    /// Where the value is that this node had `delay` steps before `step`.
    #[inline(always)]
    fn locate(&self, step: usize, delay: u32) -> Location {
        debug_assert!(delay <= self.slots, "the value is no longer remembered");
        match (self.place as usize, self.slots as usize) {
            (place, 0) => Location::Temporary(place),
            (place, 1) => Location::Slot(place),
            (place, slots) => Location::Slot(place + (step + slots - delay as usize) % slots),
        }
    }
}

/// The values of a lane's nodes, for reading.
#[derive(Clone, Copy)]
struct Known<'a> {
    nodes: &'a [Node],
    step: usize,
    slots: Elements<'a>,
    temporaries: Elements<'a>,
}

impl<'a> Known<'a> {
    #[inline(always)]
    fn get(&self, source: Source) -> &'a Element {
        match self.nodes[source.node as usize].locate(self.step, source.delay) {
            Location::Slot(index) => self.slots.get(index),
            Location::Temporary(index) => self.temporaries.get(index),
        }
    }
}

/// The values of a lane's nodes during a step.
struct Values<'a, 's> {
    nodes: &'a [Node],
    window: Window<'a>,
    temporaries: ElementsMut<'s>,
}

impl Values<'_, '_> {
    #[inline]
    fn known(&self) -> Known<'_> {
        let Window { slots, step } = &self.window;
        Known { nodes: self.nodes, step: *step, slots: slots.view(), temporaries: self.temporaries.view() }
    }

    /// The value of a node in this step.
    #[inline]
    fn current(&mut self, node: &Node) -> &mut Element {
        match node.locate(self.window.step, 0) {
            Location::Slot(index) => &mut self.window.slots[index],
            Location::Temporary(index) => &mut self.temporaries[index],
        }
    }

    /// The value of a temporary node, and all that it can read: temporaries are read only by later nodes.
    #[inline]
    fn temporary(&mut self, node: &Node) -> (&mut Element, Known<'_>) {
        let (Window { slots, step }, place) = (&self.window, node.place as usize);
        let (temporaries, value) = self.temporaries.before_and_at(place);
        (value, Known { nodes: self.nodes, step: *step, slots: slots.view(), temporaries })
    }
}

impl Network<'_> {
    /// Runs one step, with the circuit's `coefficients` as factors. `input` is called to fill each port.
    ///
    /// Returns the outputs, which are in the scratch space, and the part of that space which is free again.
    pub(crate) fn step<'s>(
        &self,
        ring: &Ring<'_>,
        coefficients: Factors<'_>,
        window: Window<'_>,
        input: &dyn Fn(usize, &mut Element),
        scratch: &'s mut Memory,
    ) -> (Elements<'s>, &'s mut Memory) {
        self.run(ring, coefficients, window, input, self.nodes.len(), scratch);
        let count = self.compiled.size.temporaries;
        let (temporaries, rest) = scratch.elements(ring, count);
        (temporaries.split_at(count - self.compiled.ports).1.into_view(), rest)
    }

    /// A step of a network whose outputs lag, without them. [`output`](Self::output) gives each until the next step.
    pub(crate) fn advance(
        &self,
        ring: &Ring<'_>,
        coefficients: Factors<'_>,
        window: Window<'_>,
        input: &dyn Fn(usize, &mut Element),
        scratch: &mut Memory,
    ) {
        debug_assert!(self.compiled.size.has_lagging_outputs);
        self.run(ring, coefficients, window, input, self.nodes.len() - self.compiled.ports, scratch);
    }

    /// The values and weights whose sum is an output of this step, given the slots of the window after it.
    #[inline]
    pub(crate) fn output<'e>(
        &'e self,
        slots: Elements<'e>,
        step: usize,
        port: usize,
    ) -> impl ExactSizeIterator<Item = (&'e Element, i64)> {
        let known = Known { nodes: self.nodes, step, slots, temporaries: slots.range(0..0) };
        let node = &self.nodes[self.nodes.len() - self.compiled.ports + port];
        self.integer_edges[node.integer_edges.range()].iter().map(move |edge| (known.get(edge.source), edge.weight))
    }

    /// Writes the nodes before number `end`. The temporaries are at the front of the scratch space.
    fn run(
        &self,
        ring: &Ring<'_>,
        coefficients: Factors<'_>,
        window: Window<'_>,
        input: &dyn Fn(usize, &mut Element),
        end: usize,
        scratch: &mut Memory,
    ) {
        let (size, ports, first_result) = (&self.compiled.size, self.compiled.ports, self.compiled.first_result);
        debug_assert!(window.slots.len() >= size.remembered, "the window is too short");
        let scratch = scratch.within(|| size.scratch_need(&ring.shape, coefficients.size()));
        let ([temporaries, product, node_scratch], batch_scratch) = scratch.parts(size.node_parts(&ring.shape));
        let (product, _) = product.element(ring);
        let mut values = Values { nodes: self.nodes, window, temporaries: temporaries.as_elements(ring) };

        for (port, node) in self.nodes[..ports].iter().enumerate() {
            input(port, values.current(node));
        }
        for node in &self.nodes[ports..first_result] {
            self.add_integer_edges(ring, &mut values, node, None, node_scratch);
            divide(ring, &mut values, node, node_scratch);
        }

        let (known, later_nodes) = (values.known(), &self.nodes[first_result..end]);
        let batch = Batch {
            operands: size.operands,
            operand: &|index| known.get(self.operands[index].source),
            factors: coefficients,
            results: size.results,
            terms: &|result, terms| {
                for edge in &self.ring_edges[later_nodes[result].ring_edges.range()] {
                    terms.push(edge.operand as usize, edge.coefficient as usize);
                }
            },
        };
        let mut products = ring.multiply(&batch, batch_scratch);

        for (result, node) in later_nodes.iter().enumerate() {
            if node.ring_edges.length == 0 {
                self.add_integer_edges(ring, &mut values, node, None, node_scratch);
            } else if node.integer_edges.length == 0 {
                products.write(result, values.current(node));
            } else {
                products.write(result, product);
                self.add_integer_edges(ring, &mut values, node, Some(product), node_scratch);
            }
            divide(ring, &mut values, node, node_scratch);
        }
    }

    /// Sets a node to the sum of its integer edges and of its result of the batch, if it has one.
    fn add_integer_edges(
        &self,
        ring: &Ring<'_>,
        values: &mut Values<'_, '_>,
        node: &Node,
        product: Option<&Element>,
        scratch: &mut Memory,
    ) {
        let edges = self.integer_edges[node.integer_edges.range()].iter();
        if node.slots == 0 && product.is_none() {
            let (value, known) = values.temporary(node);
            return ring.combine(value, edges.map(|edge| (known.get(edge.source), edge.weight)), scratch);
        }
        // A remembered node may read the very slot that it is about to overwrite, so its sum is formed elsewhere.
        let mut sum = ring.sum(scratch);
        if let Some(product) = product {
            sum.add(product, 1);
        }
        for edge in edges {
            sum.add(values.known().get(edge.source), edge.weight);
        }
        sum.finish(values.current(node));
    }
}

fn divide(ring: &Ring<'_>, values: &mut Values<'_, '_>, node: &Node, scratch: &mut Memory) {
    if node.divisor > 1 {
        ring.divide(values.current(node), node.divisor, scratch);
    }
}
