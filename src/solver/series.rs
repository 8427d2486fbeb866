//! The recurrence for denominator·K' = a·L·K + b·K·R, where circuits apply L to columns and R to rows.
//!
//! The paper's equation is the case L = A⁻¹·Y, R = X·B⁻¹. Arithmetic is fixed point: the division by k + 1 drops the
//! remainder, and the caller multiplies K₀ by a power of p that clears the denominators of K.

use super::circuit::Circuit;
use super::fork::{Fork, Task, tasks};
use super::lane::{Lane, lanes};
use super::network::{Malformed, Network, NetworkSize};
use crate::padic::arena::{max, take};
use crate::padic::{Ring, Shape, Size};

/// The shape of K. An entry is `components` elements: more than one over a ramified ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dimensions {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) components: usize,
}

impl Dimensions {
    pub(crate) const fn square(dimension: usize) -> Self {
        Self { rows: dimension, columns: dimension, components: 1 }
    }

    pub(crate) const fn elements(&self) -> usize {
        self.rows * self.columns * self.components
    }
}

/// The sizes of one side of the equation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub(crate) network: NetworkSize,
    /// The length of its table of coefficients.
    pub(crate) coefficients: usize,
    pub(crate) size: Size,
    /// The integer that multiplies it.
    pub(crate) weight: i64,
}

/// All that decides the memory of a solver.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub(crate) dimensions: Dimensions,
    pub(crate) left: Side,
    pub(crate) right: Side,
    pub(crate) denominator: u64,
    pub(crate) workers: usize,
}

impl Side {
    const fn window_words(&self, shape: &Shape, count: usize) -> usize {
        let (lanes, shape) = lanes(shape, count);
        lanes * self.network.remembered * shape.element_words()
    }

    const fn constant_words(&self, shape: &Shape) -> usize {
        self.network.table_words() + self.coefficients * shape.factor_words(self.size)
    }
}

impl Layout {
    /// The most terms in one of its dot products.
    pub(crate) const fn dot_terms(&self) -> usize {
        max(self.left.network.dot_terms, self.right.network.dot_terms)
    }

    pub(crate) const fn term_words(&self, shape: &Shape) -> usize {
        self.dimensions.elements() * shape.element_words()
    }

    /// The front of the memory, which is all that changes: the current term, then the two windows.
    pub(crate) const fn state_words(&self, shape: &Shape) -> usize {
        let Dimensions { rows, columns, .. } = self.dimensions;
        self.term_words(shape) + self.left.window_words(shape, columns) + self.right.window_words(shape, rows)
    }

    /// The memory that a solver keeps.
    pub(crate) const fn words(&self, shape: &Shape) -> usize {
        self.state_words(shape) + self.left.constant_words(shape) + self.right.constant_words(shape)
    }

    const fn worker_words(&self, shape: &Shape) -> usize {
        let Dimensions { rows, columns, .. } = self.dimensions;
        max(
            self.left.network.scratch_words(&lanes(shape, columns).1, self.left.size),
            self.right.network.scratch_words(&lanes(shape, rows).1, self.right.size),
        )
    }

    /// The scratch space of [`Solver::new`] and [`Solver::step`].
    pub(crate) const fn scratch_words(&self, shape: &Shape) -> usize {
        self.observed_scratch_words(shape, 0)
    }

    /// That of [`Solver::step_observed`], for an observer that needs `observer_words`.
    pub(super) const fn observed_scratch_words(&self, shape: &Shape, observer_words: usize) -> usize {
        2 * self.term_words(shape)
            + shape.divisor_words()
            + self.workers * max(self.worker_words(shape), observer_words)
    }
}

/// Reads a term, given two buffers of its own and scratch space.
type Observer<'a> = &'a (dyn Fn(&[u64], [&mut [u64]; 2], &mut [u64]) + Sync);

/// The solution, one term at a time. Constant-time in the coefficients and in K₀.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solver {
    pub(crate) layout: Layout,
    left: Network,
    right: Network,
    /// The index of the current term.
    pub(crate) index: usize,
}

impl Solver {
    /// Prepares `memory`, given the circuit and the coefficients of each side. K₀ is zero until the caller writes it
    /// to the front of `memory`, row by row.
    pub(crate) fn new(
        ring: &Ring<'_>,
        layout: Layout,
        [left, right]: [(&dyn Circuit, &[u64]); 2],
        mut memory: &mut [u64],
        scratch: &mut [u64],
    ) -> Result<Self, Malformed> {
        let Dimensions { rows, columns, components } = layout.dimensions;
        take(&mut memory, layout.state_words(&ring.shape)).fill(0);
        let mut prepare = |side: &Side, (circuit, coefficients): (&dyn Circuit, &[u64]), ports: usize| {
            let (tables, factors) =
                take(&mut memory, side.constant_words(&ring.shape)).split_at_mut(side.network.table_words());
            ring.write_factors(side.size, factors, coefficients, scratch);
            let network = Network::compile_within(circuit, &side.network, tables)?;
            (circuit.ports() == ports).then_some(network).ok_or(Malformed)
        };
        let left = prepare(&layout.left, left, rows * components)?;
        let right = prepare(&layout.right, right, columns * components)?;
        Ok(Self { layout, left, right, index: 0 })
    }

    /// The current term.
    #[cfg(feature = "std")]
    pub(crate) fn term<'a>(&self, ring: &Ring<'_>, memory: &'a [u64]) -> &'a [u64] {
        &memory[..self.layout.term_words(&ring.shape)]
    }

    /// Replaces the current term by the next one.
    pub(crate) fn step(&mut self, ring: &Ring<'_>, fork: &dyn Fork, memory: &mut [u64], scratch: &mut [u64]) {
        self.step_observed((ring, fork), memory, (&|_, _, _| (), [&mut [], &mut []]), scratch);
    }

    /// The same, with an observer of the current term as one more task beside the rows and the columns.
    pub(super) fn step_observed(
        &mut self,
        (ring, fork): (&Ring<'_>, &dyn Fork),
        mut memory: &mut [u64],
        (observer, buffers): (Observer<'_>, [&mut [u64]; 2]),
        mut scratch: &mut [u64],
    ) {
        let (layout, shape, index) = (&self.layout, &ring.shape, self.index);
        let Dimensions { rows, columns, components } = layout.dimensions;
        let term = take(&mut memory, layout.term_words(shape));
        let left_windows = take(&mut memory, layout.left.window_words(shape, columns));
        let right_windows = take(&mut memory, layout.right.window_words(shape, rows));
        let (left, right) = memory.split_at(layout.left.constant_words(shape));
        let (from_left, from_right) = (take(&mut scratch, term.len()), take(&mut scratch, term.len()));
        let divisor = take(&mut scratch, shape.divisor_words());
        ring.write_divisor(divisor, layout.denominator * (index as u64 + 1));

        // L·K column by column, and K·R row by row.
        let (by_columns, by_rows, width) = (Lane::new(ring, columns), Lane::new(ring, rows), columns * components);
        let job = |(task, [window, out]): Task<'_>, scratch: &mut [u64]| {
            if task == by_columns.count {
                return observer(term, [window, out], scratch);
            }
            let row = task.checked_sub(by_columns.count + 1);
            let (lane, network, side, constants) = match row {
                None => (&by_columns, &self.left, &layout.left, left),
                Some(_) => (&by_rows, &self.right, &layout.right, right),
            };
            let input = |port: usize, to: &mut [u64]| match row {
                None => {
                    lane.gather(to, term, |at| port / components * width + (task + at) * components + port % components)
                }
                Some(row) => lane.gather(to, term, |at| (row + at) * width + port),
            };
            let (tables, factors) = constants.split_at(side.network.table_words());
            let outputs = network.step((&lane.ring, tables), (factors, side.size), (window, index), &input, scratch).0;
            let ports = outputs.len() / lane.ring.words();
            for (port, value) in outputs.chunks_exact(lane.ring.words()).enumerate() {
                lane.scatter(value, out, |at| at * ports + port);
            }
        };
        let (middle, [first, second]) = (by_columns.count, buffers);
        let mut all = tasks(0..middle, [left_windows, from_left])
            .chain([(middle, [&mut *first, &mut *second])])
            .chain(tasks(middle + 1..middle + 1 + by_rows.count, [right_windows, from_right]));
        fork.for_each(&mut all, (scratch, layout.workers), &job);
        drop(all);

        // The next term, row by row.
        let job = |(first, [row, _]): Task<'_>, mut scratch: &mut [u64]| {
            let lane = &by_rows;
            let [own, other, value] = [(); 3].map(|()| take(&mut scratch, lane.ring.words()));
            for port in 0..width {
                let across = |at: usize| (port / components * rows + first + at) * components + port % components;
                let terms = [
                    (lane.read(own, from_right, |at| (first + at) * width + port), layout.right.weight),
                    (lane.read(other, from_left, across), layout.left.weight),
                ];
                lane.ring.combine(value, 2, |index| terms[index], scratch);
                lane.ring.divide_prepared(value, divisor, scratch);
                lane.scatter(value, row, |at| at * width + port);
            }
        };
        fork.for_each(&mut tasks(0..by_rows.count, [term, &mut []]), (scratch, layout.workers), &job);
        self.index += 1;
    }
}
