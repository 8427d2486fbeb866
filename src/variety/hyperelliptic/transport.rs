//! Parallel transport between two lifts of the conjugate curve, for odd p.
//!
//! The recurrence keeps only the first digits of σ(Q), so that its left side has small factors too. It then finds
//! Frobenius on the basis of that other lift, Q̃. Along the line from σ(Q) to Q̃ the solution of D' = −D·G, D(0) = 1,
//! gains those digits at every term, and D(1) takes the one basis to the other.

use crypto_bigint::Choice;

use super::pencil::Pencil;
use crate::ceiling::{Bound, Ceiling};
use crate::matrix;
use crate::padic::arena::{item, item_mut, max, take, take_zeroed};
use crate::padic::integer::floor_log;
use crate::padic::{Batch, Ramified, Ring, Shape, Size};
use crate::solver::{Fork, Task, tasks};

/// The sizes of a transport. Constant-time in the curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transport {
    pencil: Pencil,
    /// The digits of σ(Q) that Q̃ keeps.
    kept_digits: usize,
    /// The terms of D after the first. The last one must vanish.
    terms: usize,
    workers: usize,
}

/// out ← out + sign·x·y.
fn add_product(ring: &Ring<'_>, out: &mut [u64], sign: i64, [x, y]: [&[u64]; 2], mut scratch: &mut [u64]) {
    let product = take(&mut scratch, ring.words());
    product.copy_from_slice(x);
    ring.mul(product, y, scratch);
    ring.sum(scratch).add(out, 1).add(product, sign).finish(out);
}

/// to ← x·from + sign·factor·other, for polynomials in x that are cut to the length of `to`.
fn shift(ring: &Ring<'_>, to: &mut [u64], sign: i64, [from, factor, other]: [&[u64]; 3], scratch: &mut [u64]) {
    let words = ring.words();
    let (first, others) = to.split_at_mut(words);
    first.fill(0);
    others.copy_from_slice(&from[..others.len()]);
    for (to, other) in to.chunks_exact_mut(words).zip(other.chunks_exact(words)) {
        add_product(ring, to, sign, [factor, other], scratch);
    }
}

/// Writes the derivative of the polynomial that has the coefficients `from`, and then `top` as that of the next power.
fn write_derivative(ring: &Ring<'_>, out: &mut [u64], from: &[u64], top: i64, scratch: &mut [u64]) {
    for (exponent, out) in (1..).zip(out.chunks_exact_mut(ring.words())) {
        match from.chunks_exact(ring.words()).nth(exponent) {
            Some(coefficient) => ring.sum(scratch).add(coefficient, exponent as i64).finish(out),
            None => ring.set_integer(out, top * exponent as i64),
        }
    }
}

impl Transport {
    /// With enough terms for `digits` digits, besides the denominators of the basis. Term k loses log(2k + 1) digits.
    pub(super) const fn new(pencil: Pencil, kept_digits: usize, digits: usize, workers: usize) -> Self {
        let mut terms = 1;
        while terms * kept_digits < digits + floor_log(pencil.p, 2 * terms + 1) {
            terms += 1;
        }
        Self { pencil, kept_digits, terms, workers }
    }

    pub(super) const fn under(self, ceiling: Ceiling) -> Self {
        Self { terms: ceiling.on(Bound::TransportTerms, self.terms), ..self }
    }

    /// The coefficients of a and then those of b, in a·Q + b·P.
    const fn unknowns(&self) -> usize {
        2 * self.pencil.degree - 1
    }

    pub(super) const fn scratch_words(&self, shape: &Shape) -> usize {
        let (degree, dimension, unknowns) = (self.pencil.degree, self.pencil.dimension(), self.unknowns());
        let (words, state) = (shape.element_words(), self.pencil.dimension() * self.unknowns());
        let solve =
            (degree + 5) * degree * words + max(matrix::invert_words(shape, degree), words + shape.scratch_words());
        let batch = max(
            shape.batch_words(Size::Full, unknowns, dimension),
            words + shape.divisor_words() + shape.scratch_words(),
        );
        let series = state * (words + shape.factor_words(Size::Full)) + self.workers * batch;
        let run = dimension * dimension * words + max(series, matrix::multiply_words(shape, dimension, 1));
        unknowns * unknowns * words + max(solve, run)
    }

    /// Writes the matrix of (a, b) ↦ S⁻¹(a·δ + b·δ'), where S is the Sylvester map of σ(Q), and δ = σ(Q) − Q̃.
    fn write_system(&self, ring: &Ring<'_>, conjugates: &[u64], system: &mut [u64], mut scratch: &mut [u64]) {
        let (pencil, words) = (self.pencil, ring.words());
        let (degree, length) = (pencil.degree, pencil.degree * words);
        let [q, derivative, delta, slope, tops] = [(); 5].map(|()| take_zeroed(&mut scratch, length));
        let unit = pencil.split_denominator().0 as i64;
        ring.set_integer(item_mut(q, words, pencil.low()), 1);
        for (exponent, conjugate) in conjugates.chunks_exact(words).enumerate() {
            let (q, delta) = (item_mut(q, words, exponent), item_mut(delta, words, exponent));
            ring.sum(scratch).add(q, 1).add(conjugate, unit).finish(q);
            delta.copy_from_slice(conjugate);
            ring.truncate(delta, self.kept_digits);
            ring.sum(scratch).add(conjugate, unit).add(delta, -unit).finish(delta);
        }
        write_derivative(ring, derivative, q, 1, scratch);
        write_derivative(ring, slope, delta, 0, scratch);

        // Row i is xⁱ·P modulo Q. Its quotient has the top coefficients of the rows before it.
        let inverse = take(&mut scratch, degree * length);
        inverse[..length].copy_from_slice(derivative);
        for row in 1..degree {
            let (above, rest) = inverse.split_at_mut(row * length);
            let (from, top) = (item(above, length, row - 1), item(above, words, row * degree - 1));
            item_mut(tops, words, row - 1).copy_from_slice(top);
            shift(ring, &mut rest[..length], -1, [from, top, q], scratch);
        }
        // It is invertible if the curve is smooth, which the weights have tested.
        let _ = matrix::invert(ring, degree, inverse, scratch);

        let (row_words, a_words) = (self.unknowns() * words, length - words);
        let (first_rows, last_rows) = system.split_at_mut((degree - 1) * row_words);
        for (rows, target) in [(first_rows, &*delta), (last_rows, &*slope)] {
            rows.fill(0);
            let (a, b) = rows[..row_words].split_at_mut(a_words);
            for (coefficient, row) in target.chunks_exact(words).zip(inverse.chunks_exact(length)) {
                for (b, entry) in b.chunks_exact_mut(words).zip(row.chunks_exact(words)) {
                    add_product(ring, b, 1, [coefficient, entry], scratch);
                }
            }
            for (exponent, a) in a.chunks_exact_mut(words).enumerate() {
                for (b, top) in b.chunks_exact(words).skip(exponent + 1).zip(tops.chunks_exact(words)) {
                    add_product(ring, a, -1, [b, top], scratch);
                }
            }
            // The next row solves for x times the target.
            for row in 1..rows.len() / row_words {
                let (above, rest) = rows.split_at_mut(row * row_words);
                let (from, (a, b)) = (item(above, row_words, row - 1), rest[..row_words].split_at_mut(a_words));
                let top = &from[row_words - words..];
                shift(ring, a, 1, [from, top, derivative], scratch);
                shift(ring, b, -1, [&from[a_words..], top, q], scratch);
            }
        }
    }

    /// Writes D(1), and tells whether its last term is a multiple of p^digits.
    fn write_value(
        &self,
        (ring, fork): (&Ring<'_>, &dyn Fork),
        digits: usize,
        system: &[u64],
        value: &mut [u64],
        mut scratch: &mut [u64],
    ) -> Choice {
        let (dimension, unknowns, words) = (self.pencil.dimension(), self.unknowns(), ring.words());
        // For each row u of the current term of D, the (a − u, b) that goes into the next one, column by column.
        let state = take_zeroed(&mut scratch, dimension * unknowns * words);
        let factors = take(&mut scratch, dimension * unknowns * ring.shape.factor_words(Size::Full));
        value.fill(0);
        for row in 0..dimension {
            ring.set_integer(item_mut(value, words, row * dimension + row), 1);
            ring.set_integer(item_mut(state, words, row * dimension + row), -1);
        }
        let mut vanishes = Choice::TRUE;
        for index in 1..=self.terms {
            let job = |(column, [out, _]): Task<'_>, scratch: &mut [u64]| {
                ring.write_factors(Size::Full, out, item(state, dimension * words, column), scratch);
            };
            fork.for_each(&mut tasks(0..unknowns, [factors, &mut []]), (scratch, self.workers), &job);
            let job = |(column, [out, _]): Task<'_>, scratch: &mut [u64]| {
                let batch = Batch {
                    size: Size::Full,
                    operands: unknowns,
                    operand: &|at| item(system, words, at * unknowns + column),
                    factors,
                    results: dimension,
                    terms: &|row, terms| (0..unknowns).for_each(|at| terms.push(at, at * dimension + row)),
                };
                let mut products = ring.multiply(&batch, scratch);
                out.chunks_exact_mut(words).enumerate().for_each(|(row, out)| products.write(row, out));
            };
            fork.for_each(&mut tasks(0..unknowns, [state, &mut []]), (scratch, self.workers), &job);

            let mut rest = &mut *scratch;
            let (entry, divisor) = (take(&mut rest, words), take(&mut rest, ring.shape.divisor_words()));
            ring.write_divisor(divisor, 2 * index as u64);
            let (a, b) = state.split_at_mut(value.len());
            for (at, a) in a.chunks_exact_mut(words).enumerate() {
                let (column, row) = (at / dimension, at % dimension);
                let total = item_mut(value, words, row * dimension + column);
                ring.sum(rest).add(a, 1).add(item(b, words, at + dimension), 2 * (column as i64 + 1)).finish(entry);
                ring.divide_prepared(entry, divisor, rest);
                ring.sum(rest).add(total, 1).add(entry, 1).finish(total);
                ring.sum(rest).add(a, 1).add(entry, -1).finish(a);
                if index == self.terms {
                    vanishes &= ring.is_divisible(entry, digits);
                }
            }
        }
        vanishes
    }

    /// Multiplies `frobenius` by D(1) on the left, given the conjugates of the part of the table that holds Q.
    /// Tells whether the series had converged to `digits`.
    pub(super) fn apply(
        &self,
        (ring, fork): (&Ring<'_>, &dyn Fork),
        digits: usize,
        conjugates: &[u64],
        frobenius: &mut [u64],
        mut scratch: &mut [u64],
    ) -> Choice {
        let system = take(&mut scratch, self.unknowns() * self.unknowns() * ring.words());
        self.write_system(ring, conjugates, system, scratch);
        let value = take(&mut scratch, frobenius.len());
        let has_converged = self.write_value((ring, fork), digits, system, value, scratch);
        matrix::multiply(Ramified { base: ring, components: 1 }, self.pencil.dimension(), value, frobenius, scratch);
        frobenius.copy_from_slice(value);
        has_converged
    }
}
