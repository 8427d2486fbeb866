//! The recurrence for d·K' = a·L·K + b·K·R, where one circuit applies L to columns and another applies R to rows.
//!
//! The coefficient of Γ^k in the equation gives the next term:
//!
//! ```text
//! K_(k+1) = (a·(L·K)_k + b·(K·R)_k) / (d·(k + 1))
//! ```
//!
//! A network that has been fed one column of K₀, K₁, …, K_k in turn gives that column of (L·K)_k, and likewise for the
//! rows of (K·R)_k. So a step has two rounds, and the tasks of each round can run at the same time.
//!
//! 1. Each [lane](super::lane) of columns runs the left network. They only read K_k, and so does an observer that the
//!    caller may add.
//! 2. Each lane of rows runs the right network, adds its part of L·K, divides, and overwrites its part of K_k.
//!
//! Arithmetic is fixed point: the division drops its remainder, and the caller multiplies K₀ by a power of p that clears
//! the denominators of K. The paper's equation is the case L = A⁻¹·Y, R = X·B⁻¹. [`Layout`] draws the memory.

use super::circuit::Circuit;
use super::lane::LaneSet;
use super::layout::{Layout, Side};
use super::network::{Compiled, Malformed, Network, Window};
use crate::kernel::fork::Fork;
use crate::kernel::matrix::{Dimensions, MatrixMut, MatrixRef};
use crate::kernel::memory::Memory;
use crate::kernel::ring::{Element, Elements, ElementsMut, Factors, Ring};

/// L or R: a circuit, and the table that its ring edges refer to.
#[derive(Clone, Copy)]
pub(crate) struct Operator<'a> {
    pub(crate) circuit: &'a dyn Circuit,
    pub(crate) coefficients: Elements<'a>,
}

/// Reads the current term, given scratch space. It is one more task, so that it need not wait for the lanes.
pub(super) type Observer<'a> = &'a mut (dyn FnMut(MatrixRef<'_>, &mut Memory) + Send);

/// The solution, one term at a time. Constant-time in the coefficients and in K₀.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solver {
    pub(crate) layout: Layout,
    left: Compiled,
    right: Compiled,
    /// The index of the current term, k.
    pub(crate) index: usize,
}

/// One side of the equation, ready to be applied to its lanes.
struct Machine<'a> {
    network: Network<'a>,
    coefficients: Factors<'a>,
    lanes: LaneSet<'a>,
}

/// A task of the first round.
enum Task<'a> {
    /// A lane, named by its first column. `out` has its columns of L·K one after another, if those are stored.
    Columns {
        first: usize,
        window: Window<'a>,
        out: ElementsMut<'a>,
    },
    Observe(Observer<'a>),
}

impl Side {
    /// Writes the constants of this side, for a circuit that must have `ports` ports.
    fn prepare(
        &self,
        ring: &Ring<'_>,
        operator: Operator<'_>,
        ports: usize,
        constants: &mut Memory,
        scratch: &mut Memory,
    ) -> Result<Compiled, Malformed> {
        if operator.circuit.ports() != ports || operator.coefficients.len() != self.coefficients {
            return Err(Malformed);
        }
        let ([tables, factors], _) = constants.parts(self.constant_parts(&ring.shape));
        factors.factors(ring, self.size, self.coefficients).0.set_all(ring, operator.coefficients, scratch);
        Compiled::within(operator.circuit, &self.network, tables)
    }

    /// Reads what [`prepare`](Self::prepare) wrote. The side is applied to `lines` columns or rows.
    fn machine<'a>(
        &self,
        ring: &'a Ring<'a>,
        compiled: &'a Compiled,
        lines: usize,
        constants: &'a Memory,
    ) -> Machine<'a> {
        let (tables, factors) = constants.split_ref(self.network.table_need());
        Machine {
            network: compiled.attach(tables),
            coefficients: factors.factors_ref(ring, self.size, self.coefficients),
            lanes: LaneSet::new(ring, lines),
        }
    }
}

impl Machine<'_> {
    /// Deals the windows among the lanes. Either each has one line, or there is only one.
    fn windows<'t>(&self, step: usize, memory: &'t mut Memory) -> impl Iterator<Item = Window<'t>> + use<'t> {
        memory.as_elements(&self.lanes.ring).deal(self.lanes.count).map(move |slots| Window { slots, step })
    }
}

/// The element of a matrix that is at `place` in row `line` of its transpose. Transposing moves whole entries, and keeps
/// the order of the components in each.
#[inline]
fn transposed<'a>(matrix: MatrixRef<'a>, components: usize, line: usize, place: usize) -> &'a Element {
    matrix.get(place / components, line * components + place % components)
}

impl Solver {
    /// Prepares `memory`, which has [`Layout::need`]. K₀ is zero until the caller writes it to
    /// [`term_mut`](Self::term_mut).
    pub(crate) fn new(
        ring: &Ring<'_>,
        layout: Layout,
        [left, right]: [Operator<'_>; 2],
        memory: &mut Memory,
        scratch: &mut Memory,
    ) -> Result<Self, Malformed> {
        let ([state, left_constants, right_constants], _) = memory.parts(layout.parts(&ring.shape));
        state.clear();
        let left = layout.left.prepare(ring, left, layout.dimensions.height(), left_constants, scratch)?;
        let right = layout.right.prepare(ring, right, layout.dimensions.width(), right_constants, scratch)?;
        Ok(Self { layout, left, right, index: 0 })
    }

    /// The current term, which [`Layout`] puts at the front of the memory.
    pub(crate) fn term<'m>(&self, ring: &Ring<'_>, memory: &'m Memory) -> MatrixRef<'m> {
        memory.matrix_ref(ring, self.layout.dimensions)
    }

    /// The current term, for writing K₀.
    pub(crate) fn term_mut<'m>(&self, ring: &Ring<'_>, memory: &'m mut Memory) -> MatrixMut<'m> {
        memory.matrix(ring, self.layout.dimensions).0
    }

    /// Replaces the current term by the next one.
    pub(crate) fn step(&mut self, ring: &Ring<'_>, fork: &impl Fork, memory: &mut Memory, scratch: &mut Memory) {
        let scratch = scratch.within(|| self.layout.scratch_need(&ring.shape));
        self.step_observed(ring, fork, &mut |_, _| (), memory, scratch);
    }

    /// The same, with an observer of the current term.
    pub(super) fn step_observed(
        &mut self,
        ring: &Ring<'_>,
        fork: &impl Fork,
        observer: Observer<'_>,
        memory: &mut Memory,
        scratch: &mut Memory,
    ) {
        let (layout, step) = (&self.layout, self.index);
        debug_assert!(layout.can_reach(step), "the series is past its last term");
        let Dimensions { rows, columns, components } = layout.dimensions;
        let ([state, left_constants, right_constants], _) = memory.parts(layout.parts(&ring.shape));
        let ([term, left_windows, right_windows], _) = state.parts(layout.state_parts(&ring.shape));
        let (mut term, _) = term.matrix(ring, layout.dimensions);
        let left = layout.left.machine(ring, &self.left, columns, left_constants);
        let right = layout.right.machine(ring, &self.right, rows, right_constants);
        // L·K is kept transposed, so that what each lane writes is in one piece.
        let (from_left, scratch) = scratch.split(layout.left_product_need(&ring.shape));
        let (divisor, scratch) = scratch.divisor(ring, layout.denominator * (step as u64 + 1));
        let reads_windows = layout.reads_left_windows(&ring.shape);

        // The first round.
        let lanes = left.windows(step, left_windows).zip(from_left.as_elements(ring).deal(left.lanes.count));
        let tasks = lanes.enumerate().map(|(first, (window, out))| Task::Columns { first, window, out });
        let current = term.view();
        fork.for_each(layout.workers, tasks.chain([Task::Observe(observer)]), scratch, |task, scratch| match task {
            Task::Columns { first, window, mut out } => {
                let Machine { network, coefficients, lanes } = &left;
                let input = |port: usize, value: &mut Element| {
                    lanes.gather(value, |column| transposed(current, components, first + column, port))
                };
                if reads_windows {
                    return network.advance(&lanes.ring, *coefficients, window, &input, scratch);
                }
                let (outputs, _) = network.step(&lanes.ring, *coefficients, window, &input, scratch);
                outputs.iter().enumerate().for_each(|(port, value)| lanes.scatter(value, &mut out, port));
            }
            Task::Observe(observer) => observer(current, scratch),
        });

        // The second round. Each column has its share of `left_values`: the slots of its window, or its part of L·K.
        let left_values = if reads_windows { left_windows } else { from_left }.as_elements(ring).into_view();
        let (share, width) = (left_values.len() / columns, layout.dimensions.width());
        let (Machine { network, coefficients, lanes }, [a, b]) = (&right, [layout.left.weight, layout.right.weight]);
        let tasks = right.windows(step, right_windows).zip(term.elements().deal(lanes.count)).enumerate();
        fork.for_each(layout.workers, tasks, scratch, |(first, (window, mut out)), scratch| {
            let own = out.view();
            let input = |port: usize, value: &mut Element| lanes.gather(value, |row| own.get(row * width + port));
            let (from_right, scratch) = network.step(&lanes.ring, *coefficients, window, &input, scratch);
            let ([spare, value], scratch) = scratch.temporaries(&lanes.ring);
            for (place, right) in from_right.iter().enumerate() {
                let start = place / components * share;
                let (column, port) = (left_values.range(start..start + share), first * components + place % components);
                if reads_windows {
                    let mut terms = left.network.output(column, step, port).map(|(x, weight)| (x, weight * a));
                    let terms = (0..terms.len() + 1).map(|_| terms.next().unwrap_or((right, b)));
                    lanes.ring.combine(value, terms, scratch);
                } else {
                    let left = lanes.read(spare, |row| column.get(port + row * components));
                    lanes.ring.combine(value, [(left, a), (right, b)].into_iter(), scratch);
                }
                lanes.ring.divide_prepared(value, divisor, scratch);
                lanes.scatter(value, &mut out, place);
            }
        });
        self.index += 1;
    }
}
