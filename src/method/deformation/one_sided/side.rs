//! One side of the equation: the series u with u′ = ±u·G, for eight vectors u at once.
//!
//! The circuit of G is compiled into a few *stages*. The nodes of a stage do not read each other within a step, so a stage
//! is one sparse matrix and one pass of divisions. A *frame* has a line for each node, and the frames of the last few steps
//! lie in a circle.
//!
//! ```text
//! frame   inputs: the term u_k │ stage 1 │ stage 2 │ … │ totals: u_0 + … + u_k │ outputs: (k + 1)·u_(k+1)
//! ```

use num_bigint::BigInt;

use super::lines::{Combination, Divisor, LineShape, Word};
use super::loops::{Circle, LineRing};
use crate::error::{Error, ErrorKind};
use crate::kernel::solver::circuit::{Circuit, Weight};

/// The vector operations that a term of a sum takes besides its products, and those that a word of a division takes.
pub(super) const TERM_OPERATIONS: f64 = 1.5;
pub(super) const DIVISION_OPERATIONS: f64 = 9.0;
/// The same for entering the two loops of a stage, and for preparing the division by the index of a term.
const STAGE_OPERATIONS: f64 = 60.0;
const INDEX_OPERATIONS: f64 = 200.0;

struct Stage {
    /// The place of its first node in a frame.
    first: usize,
    sums: Combination,
    divisors: Vec<u64>,
}

/// A circuit with integer weights, in the order in which it runs.
pub(super) struct Schedule {
    pub(super) ports: usize,
    /// The lines in a frame.
    frame: usize,
    frames: usize,
    /// The last one has the totals and the outputs.
    stages: Vec<Stage>,
}

impl Schedule {
    /// For u′ = `sign`·u·G. `None` if a weight is not an integer.
    pub(super) fn new(circuit: &dyn Circuit, sign: i64) -> Option<Self> {
        let (ports, first_output) = (circuit.ports(), circuit.nodes() - circuit.ports());
        let (mut edges, mut incoming) = (Vec::new(), vec![Vec::new(); circuit.nodes()]);
        circuit.edges(&mut |edge| edges.push(edge));
        for edge in &edges {
            let Weight::Integer(weight) = edge.weight else { return None };
            incoming[edge.to].push((
                edge.from,
                edge.delay,
                if edge.to < first_output { weight } else { sign * weight },
            ));
        }

        // Each node runs as early as it can.
        let mut depths = vec![0; first_output];
        for node in ports..first_output {
            let read = incoming[node].iter().filter(|(_, delay, _)| *delay == 0).map(|&(from, ..)| depths[from]);
            depths[node] = 1 + read.max().unwrap_or(0);
        }
        let mut order: Vec<usize> = (0..first_output).collect();
        order.sort_by_key(|&node| depths[node]);
        let mut places = vec![0; first_output];
        order.iter().enumerate().for_each(|(place, &node)| places[node] = place);

        let (frame, longest) = (circuit.nodes() + ports, edges.iter().map(|edge| edge.delay).fold(1, usize::max));
        let source = |place: usize, delay: usize| (longest - delay) * frame + place;
        let row =
            |node: usize| incoming[node].iter().map(|&(from, delay, weight)| (source(places[from], delay), weight));
        let mut stages = Vec::new();
        for nodes in order[ports..].chunk_by(|&a, &b| depths[a] == depths[b]) {
            let mut sums = Combination::default();
            nodes.iter().for_each(|&node| sums.push_row(row(node)));
            let divisors = nodes.iter().map(|&node| circuit.divisor(node)).collect();
            stages.push(Stage { first: places[nodes[0]], sums, divisors });
        }
        let mut sums = Combination::default();
        (0..ports).for_each(|port| sums.push_row([(source(port, 0), 1), (source(first_output + port, 1), 1)]));
        (first_output..circuit.nodes()).for_each(|node| sums.push_row(row(node)));
        // The outputs are reduced by the division that makes the next term of them.
        stages.push(Stage { first: first_output, sums, divisors: vec![1; ports] });
        Some(Self { ports, frame, frames: longest + 1, stages })
    }

    /// The largest mass of a sum or a division, but for that by the index of a term.
    pub(super) fn mass(&self) -> u64 {
        let mass = |stage: &Stage| stage.divisors.iter().copied().map(Divisor::mass).fold(stage.sums.mass, u64::max);
        self.stages.iter().map(mass).fold(0, u64::max)
    }

    /// All that decides what a step does, for a hash.
    pub(super) fn words(&self) -> impl Iterator<Item = u64> {
        self.stages.iter().flat_map(|Stage { sums, divisors, .. }| {
            let terms = sums.sources.iter().zip(&sums.weights).flat_map(|(&source, c)| [source.into(), c.to_bits()]);
            terms.chain(sums.ends.iter().map(|&end| end as u64)).chain(divisors.iter().copied())
        })
    }

    fn terms(&self) -> usize {
        self.stages.iter().map(|stage| stage.sums.sources.len()).sum()
    }

    /// The vector operations of a step.
    pub(super) fn operations(&self, shape: &LineShape) -> f64 {
        let words = shape.words as f64;
        self.terms() as f64 * (TERM_OPERATIONS + words)
            + self.frame as f64 * words * DIVISION_OPERATIONS
            + self.stages.len() as f64 * STAGE_OPERATIONS
            + INDEX_OPERATIONS
    }

    /// The memory of this and of a [`Side`] that runs it.
    pub(super) fn bytes(&self, shape: &LineShape) -> u64 {
        let tables = Combination::bytes(self.terms()) + (self.frame * size_of::<(Divisor, [usize; 2])>()) as u64;
        shape.bytes(self.frames * self.frame).saturating_add(tables)
    }
}

/// The series of a [`Schedule`], term by term.
pub(super) struct Side<'a> {
    schedule: &'a Schedule,
    ring: LineRing,
    /// Those of each stage.
    divisors: Vec<Vec<Divisor>>,
    /// The frames. With the index, they are the whole state.
    pub(super) memory: Vec<Word>,
    /// The number of the current term.
    pub(super) index: usize,
}

impl<'a> Side<'a> {
    pub(super) fn new(schedule: &'a Schedule, ring: LineRing) -> Result<Self, Error> {
        let divisors = |stage: &Stage| stage.divisors.iter().map(|&value| ring.shape.divisor(value)).collect();
        let memory = ring.shape.zeros(schedule.frames * schedule.frame)?;
        Ok(Self { schedule, ring, divisors: schedule.stages.iter().map(divisors).collect(), memory, index: 0 })
    }

    /// Starts again, with this entry of the first term for each of the first `lanes` lanes and each port.
    pub(super) fn start(&mut self, lanes: usize, entry: impl Fn(usize, usize) -> BigInt) {
        self.memory.fill(Word::default());
        self.index = 0;
        for (port, line) in self.memory.chunks_exact_mut(self.ring.shape.words).take(self.schedule.ports).enumerate() {
            (0..lanes).for_each(|lane| self.ring.shape.write(line, lane, &entry(lane, port)));
        }
    }

    /// The first line of the frame of a step.
    fn frame(&self, step: usize) -> usize {
        step % self.schedule.frames * self.schedule.frame
    }

    /// The words of `count` lines from this one on.
    fn span(&self, first: usize, count: usize) -> std::ops::Range<usize> {
        first * self.ring.shape.words..(first + count) * self.ring.shape.words
    }

    /// The current term, with a line for each port.
    pub(super) fn term(&self) -> &[Word] {
        &self.memory[self.span(self.frame(self.index), self.schedule.ports)]
    }

    /// The sum of the terms before the current one, which is not the first.
    pub(super) fn total(&self) -> &[Word] {
        let Schedule { ports, frame, .. } = *self.schedule;
        &self.memory[self.span(self.frame(self.index - 1) + frame - 2 * ports, ports)]
    }

    /// Goes to the next term. It fails if that has a denominator which the scale of the first does not clear.
    pub(super) fn step(&mut self) -> Result<(), Error> {
        let (&Schedule { ports, frame, frames, .. }, ring) = (self.schedule, self.ring);
        let (current, next) = (self.frame(self.index), self.frame(self.index + 1));
        // The frame of the next step is the oldest.
        let (circle, mut is_exact) = (Circle { origin: next, length: frames * frame }, true);
        for (stage, divisors) in self.schedule.stages.iter().zip(&self.divisors) {
            let nodes = self.span(current + stage.first, divisors.len());
            ring.combine(&stage.sums, &mut self.memory, circle, current + stage.first, 0);
            is_exact &= ring.divide(&mut self.memory[nodes], divisors);
        }
        self.index += 1;
        let (outputs, term) = (self.span(current + frame - ports, ports), self.span(next, ports));
        self.memory.copy_within(outputs.clone(), term.start);
        // Only reduced lines stay in the state.
        self.memory[outputs].fill(Word::default());
        is_exact &= ring.divide(&mut self.memory[term], &[ring.shape.divisor(self.index as u64)]);
        is_exact.then_some(()).ok_or_else(denominators_too_large)
    }
}

pub(super) fn denominators_too_large() -> Error {
    Error::new(ErrorKind::Check, "the denominators of the series are larger than their bound")
}
