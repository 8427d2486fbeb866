//! Parallel transport between two lifts of the conjugate curve, for odd p.
//!
//! The recurrence keeps only the first digits of σ(Q), so that its left side has small factors too. It then finds
//! Frobenius on the basis of that other lift, Q̃. Along the line from σ(Q) to Q̃ the solution of D' = −D·G, D(0) = 1,
//! gains those digits at every term, and D(1) takes the one basis to the other.
//!
//! The series is short, and the Sylvester system at its start is dense. So [`system`] inverts that system as a matrix,
//! and each term is one product of matrices. It needs nothing from the recurrence, and can run beside it.
//!
//! ```text
//! memory   the system │ D(1) so far │ the state │ scratch space
//! ```

mod system;

use crypto_bigint::Choice;

use super::basis::Series;
use super::pencil::Pencil;
use crate::kernel::integer::floor_log;
use crate::kernel::{Batch, Dimensions, Elements, FactorSize, Fork, MatrixMut, Memory, Need, Ring, Shape, matrix};
use crate::method::ceiling::{Bound, Ceiling};

/// The sizes of a transport. Constant-time in the curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transport {
    pencil: Pencil,
    /// The power of Y in the basis.
    power: i64,
    /// The digits of σ(Q) that Q̃ keeps.
    kept_digits: usize,
    /// The digits to which the last term must vanish.
    digits: usize,
    /// The digits that the denominators of a term may cost.
    loss: usize,
    /// The terms of D after the first.
    terms: usize,
    workers: usize,
}

impl Transport {
    /// With enough terms for the value of `series`.
    pub(super) const fn new(pencil: Pencil, series: Series, kept_digits: usize, workers: usize) -> Self {
        let Series { power, scale, stored_digits: digits, .. } = series;
        // Reducing term k loses log(2k + 1) digits and one scale. The series is an inverse, which is allowed another.
        let mut terms = 1;
        while terms * kept_digits < digits + 2 * scale + floor_log(pencil.p, 2 * terms + 1) {
            terms += 1;
        }
        let loss = 2 * scale + floor_log(pencil.p, 2 * terms + 1);
        Self { pencil, power, kept_digits, digits, loss, terms, workers }
    }

    pub(super) const fn under(self, ceiling: Ceiling) -> Self {
        Self { terms: ceiling.on(Bound::TransportTerms, self.terms), ..self }
    }

    /// The digits that the state is known to be a multiple of, after this many terms.
    const fn gained(&self, terms: usize) -> usize {
        (terms * self.kept_digits).saturating_sub(self.loss)
    }

    /// The state of the series. Column i is for row u of the current term of D: it holds the (a − u, b) that goes into
    /// the next term, without the [`gained`](Self::gained) digits. So later terms take shorter products.
    const fn state(&self) -> Dimensions {
        Dimensions { rows: self.pencil.unknowns(), columns: self.pencil.dimension(), components: 1 }
    }

    const fn system_need(&self, shape: &Shape) -> Need {
        shape.matrix(Dimensions::square(self.pencil.unknowns()))
    }

    /// The memory after D(1): the state, the same as factors, and the workers' shares.
    const fn series_parts(&self, shape: &Shape) -> [Need; 3] {
        let batch = shape.batch_need(FactorSize::Full, self.pencil.unknowns(), self.pencil.dimension());
        let worker = batch.or(Need::all(&[shape.elements(1), shape.divisor_need(), shape.basic_need()]));
        [
            shape.matrix(self.state()),
            shape.factors(FactorSize::Full, self.state().elements()),
            worker.times(self.workers),
        ]
    }

    /// The memory of any method.
    pub(super) const fn need(&self, shape: &Shape) -> Need {
        let value = Dimensions::square(self.pencil.dimension());
        let series =
            shape.matrix(value).and(Need::all(&self.series_parts(shape)).or(matrix::product_need(shape, value)));
        self.system_need(shape).and(system::scratch_need(self.pencil, shape).or(series))
    }

    /// One step writes the system, and each other one a term.
    pub(super) const fn steps(&self) -> usize {
        1 + self.terms
    }

    /// Does one step, given the conjugates of the coefficients of Q₁/u in the pencil's table. The steps come in order.
    /// Tells whether its term has gained its digits, and whether the last term vanishes.
    pub(super) fn step(
        &self,
        ring: &Ring<'_>,
        fork: &impl Fork,
        index: usize,
        conjugates: Elements<'_>,
        memory: &mut Memory,
    ) -> Choice {
        let (dimension, unknowns) = (self.pencil.dimension(), self.pencil.unknowns());
        let (system, memory) = memory.within(|| self.need(&ring.shape)).matrix(ring, Dimensions::square(unknowns));
        if index == 0 {
            system::write(self.pencil, ring, conjugates, self.kept_digits, system, memory);
            let (mut value, memory) = memory.matrix(ring, Dimensions::square(dimension));
            value.set_diagonal(ring, 1);
            memory.matrix(ring, self.state()).0.set_diagonal(ring, -1);
            return Choice::TRUE;
        }
        let (mut value, memory) = memory.matrix(ring, Dimensions::square(dimension));
        let ([state, factors, scratch], _) = memory.parts(self.series_parts(&ring.shape));
        let (mut state, _) = state.matrix(ring, self.state());
        let (mut factors, _) = factors.factors(ring, FactorSize::Full, self.state().elements());

        // state ← systemᵀ·state, one row for each task.
        let rows = factors.groups(dimension).zip(state.rows());
        fork.for_each(self.workers, rows, scratch, |(mut out, row), scratch| out.set_all(ring, row.view(), scratch));
        let (system, factors, gained) = (system.view(), factors.view(), self.gained(index - 1));
        // The errors of a product may grow by the loss, both in this series and in its inverse.
        let wanted = (self.digits + 2 * self.loss).saturating_sub(gained);
        fork.for_each(self.workers, state.rows().enumerate(), scratch, |(unknown, mut out), scratch| {
            let batch = Batch {
                operands: unknowns,
                operand: &|inner| system.get(inner, unknown),
                factors,
                results: dimension,
                terms: &|column, terms| (0..unknowns).for_each(|inner| terms.push(inner, inner * dimension + column)),
            };
            let mut products = ring.multiply_modulo(wanted, &batch, scratch);
            out.iter_mut().enumerate().for_each(|(column, out)| products.write(column, out));
        });

        // The row of the new term is (2b' − power·a)/(2·index).
        let (entry, scratch) = scratch.element(ring);
        let (divisor, scratch) = scratch.divisor(ring, 2 * index as u64);
        let ((mut a, b), mut vanishes) = (state.reborrow().split_rows(dimension), Choice::TRUE);
        for (row, exponent) in (0..dimension).flat_map(|row| (0..dimension).map(move |exponent| (row, exponent))) {
            let terms = [(&a[(exponent, row)], -self.power), (&b[(exponent + 1, row)], 2 * (exponent as i64 + 1))];
            ring.combine(entry, terms.into_iter(), scratch);
            ring.divide_prepared(entry, divisor, scratch);
            ring.sub(&mut a[(exponent, row)], entry);
            ring.shift_up(entry, gained, scratch);
            ring.add(&mut value[(row, exponent)], entry);
            if index == self.terms {
                vanishes &= ring.is_divisible(entry, self.digits);
            }
        }
        if index < self.terms {
            let step = self.gained(index) - gained;
            vanishes &= ring.are_divisible(state.elements().view(), step);
            state.elements().iter_mut().for_each(|x| ring.shift_down(x, step));
        }
        vanishes
    }

    /// Multiplies `frobenius` by D(1) on the left, once all steps are done.
    pub(super) fn apply(&self, ring: &Ring<'_>, mut frobenius: MatrixMut<'_>, memory: &mut Memory) {
        let (_, memory) = memory.split(self.system_need(&ring.shape));
        let (mut value, scratch) = memory.matrix(ring, frobenius.dimensions());
        matrix::multiply(ring, value.reborrow(), frobenius.view(), scratch);
        frobenius.copy_from(value.view());
    }
}
