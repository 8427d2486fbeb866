//! The terms of a solution, one at a time.

use super::DifferentialEquation;
use crate::algebra::zq::{Buffer, Number, Zq};
use crate::error::Error;
use crate::kernel::Elements;
use crate::kernel::solver::Solver;
use crate::runtime::{Context, Threads, with_workers};

/// Adds weight·K\[from\]/Γ to the derivative of K\[to\], where the elements of K are numbered row by row.
#[derive(Clone, Copy)]
pub(crate) struct Coupling {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) weight: i64,
}

/// The terms of a solution, one at a time.
pub(crate) struct Series {
    pub(super) zq: Zq,
    solver: Solver,
    memory: Buffer,
    scratch: Buffer,
    residue: Vec<Coupling>,
}

impl Series {
    /// Starts from K₀, row by row.
    pub(crate) fn new(
        zq: &Zq,
        equation: &DifferentialEquation,
        initial: &[Number],
        context: &Context<'_>,
    ) -> Result<Self, Error> {
        let layout = equation.layout(zq.shape(), context.threads)?;
        let zq = zq.with_bounds(layout.dot_terms(), 1)?;
        let (ring, shape) = (zq.ring(), zq.shape());
        let (mut memory, mut scratch) = (Buffer::new(layout.need(shape))?, Buffer::new(layout.scratch_need(shape))?);
        let solver =
            equation.with_operators(&zq, |sides| Solver::new(&ring, layout, sides, &mut memory, &mut scratch))?;
        solver.term_mut(&ring, &mut memory).elements().copy_from(zq.join(initial).view());
        Ok(Self { zq, solver, memory, scratch, residue: Vec::new() })
    }

    /// Gives the equation a simple pole at 0, whose residue is nilpotent and kills K₀: no coupling changes an element
    /// that an earlier one has read. Each is divided by the index of the term on its own, so K₀ needs a scale for that.
    pub(crate) fn with_residue(self, couplings: impl Iterator<Item = Coupling>) -> Self {
        Self { residue: couplings.collect(), ..self }
    }

    /// The current term, row by row. [`Zq::split`] makes numbers of it.
    pub(crate) fn term(&self) -> Elements<'_> {
        self.solver.term(&self.zq.ring(), &self.memory).elements()
    }

    /// Runs `work` so that the steps that it takes use the threads that the series was laid out for.
    pub(crate) fn on_threads<T: Send>(mut self, work: impl FnOnce(&mut Self) -> T + Send) -> T {
        with_workers(self.solver.layout.workers, || work(&mut self))
    }

    pub(crate) fn step(&mut self) {
        let (zq, ring) = (&self.zq, self.zq.ring());
        self.solver.step(&ring, &Threads, &mut self.memory, &mut self.scratch);
        let mut term = self.solver.term_mut(&ring, &mut self.memory);
        let mut elements = term.elements();
        for &Coupling { from, to, weight } in &self.residue {
            let part = zq.divide(&zq.number(&elements[from]), self.solver.index as u64);
            ring.add_multiple(&mut elements[to], &part, weight, &mut self.scratch);
        }
    }
}
