//! Batches of dot products: each operand is transformed once, and each result reduced once.
//!
//! A batch runs one prime at a time, so that its transforms stay in the cache and only residues are kept.

use super::arena::{item, lines, max, take};
use super::batch::{Batch, Terms};
use super::residues::{Combine, Dot, Evaluate, Interpolate};
use super::ring::Ring;
use super::shape::{Reduction, Shape, Size};

/// The results of a batch, not yet reduced.
pub(crate) struct Products<'a> {
    ring: &'a Ring<'a>,
    size: Size,
    residues: &'a [u64],
    scratch: &'a mut [u64],
}

impl Shape {
    /// Whether a batch leaves its results as elements, or else as residues.
    const fn gives_elements(&self, size: Size) -> bool {
        self.degree == 1 || self.floating_for(size).is_some()
    }

    const fn result_words(&self, size: Size) -> usize {
        if self.gives_elements(size) { self.element_words() } else { self.primes(size) * self.span() }
    }

    const fn transform_words(&self, operands: usize, results: usize) -> usize {
        let group = if results < self.group() { results } else { self.group() };
        lines(self.dot_terms) + operands * self.pitch() + group * (self.pitch() + 2 * self.stride)
    }

    /// The scratch space of [`Ring::multiply`].
    pub(crate) const fn batch_words(&self, size: Size, operands: usize, results: usize) -> usize {
        let barrett = match self.reduction {
            Reduction::Dense => self.element_words() + self.result_words(Size::Full) + self.transform_words(1, 1),
            Reduction::Fold { .. } => 0,
        };
        let reduce = max(barrett, self.element_words() + self.sum_words());
        let transform = match self.floating_for(size) {
            Some(floating) => floating.batch_words(operands, results),
            None => self.transform_words(operands, results),
        };
        results * self.result_words(size) + max(transform, reduce)
    }
}

impl Ring<'_> {
    /// Prepares `x` for many products. `out` has [`Shape::factor_words`] words.
    pub(crate) fn write_factor(&self, size: Size, out: &mut [u64], x: &[u64], scratch: &mut [u64]) {
        let shape = &self.shape;
        if shape.degree == 1 {
            // An element of Z_p takes one line for each word, however many numbers the operands hold.
            return shape.radix.write_scalar(out, x.iter().step_by(x.len() / shape.radix.words).copied());
        }
        if let Some(floating) = shape.floating_for(size) {
            return floating.write_factor(self, out, x, scratch);
        }
        for (prime, out) in out.chunks_exact_mut(shape.points).enumerate().take(shape.primes(size)) {
            let (tables, values) = (self.transforms(), &mut scratch[..shape.pitch()]);
            self.engine.run(Evaluate { tables, prime, element: &|_| x, out: values, as_factor: Some(size) });
            out.copy_from_slice(&scratch[..shape.points]);
        }
    }

    /// Prepares each element of `elements`.
    pub(crate) fn write_factors(&self, size: Size, out: &mut [u64], elements: &[u64], scratch: &mut [u64]) {
        for (out, x) in out.chunks_exact_mut(self.shape.factor_words(size)).zip(elements.chunks_exact(self.words())) {
            self.write_factor(size, out, x, scratch);
        }
    }

    /// Runs a batch, in [`Shape::batch_words`] of scratch space.
    pub(crate) fn multiply<'a>(&'a self, batch: &Batch<'_>, mut scratch: &'a mut [u64]) -> Products<'a> {
        let residues = take(&mut scratch, batch.results * self.shape.result_words(batch.size));
        if let Some(floating) = self.shape.floating_for(batch.size) {
            floating.multiply(self, batch, residues, scratch);
        } else if self.shape.degree == 1 {
            self.multiply_scalars(batch, residues, scratch);
        } else {
            self.multiply_residues(batch, residues, scratch);
        }
        Products { ring: self, size: batch.size, residues, scratch }
    }

    fn multiply_scalars(&self, batch: &Batch<'_>, results: &mut [u64], scratch: &mut [u64]) {
        let (mut sum, factor_words) = (self.sum(scratch), self.shape.factor_words(batch.size));
        let used = if batch.size == Size::Small { 2 } else { factor_words };
        for (result, out) in results.chunks_exact_mut(self.words()).enumerate() {
            (batch.terms)(
                result,
                &mut Terms::Visit(&mut |operand, factor| {
                    sum.add_scaled((batch.operand)(operand), &item(batch.factors, factor_words, factor)[..used]);
                }),
            );
            sum.finish(out);
        }
    }

    fn multiply_residues(&self, batch: &Batch<'_>, residues: &mut [u64], mut scratch: &mut [u64]) {
        let (shape, tables, size) = (&self.shape, self.transforms(), batch.size);
        let terms = take(&mut scratch, shape.dot_terms);
        let (pitch, factor_words, result_words) = (shape.pitch(), shape.factor_words(size), shape.result_words(size));
        let (operands, members) = (take(&mut scratch, batch.operands * pitch), shape.group().min(batch.results).max(1));
        let (group, work) = (take(&mut scratch, members * pitch), take(&mut scratch, members * 2 * shape.stride));
        for prime in 0..shape.primes(size) {
            for (chunk, out) in operands.chunks_mut(shape.group() * pitch).enumerate() {
                let element = &|member: usize| (batch.operand)(chunk * shape.group() + member);
                self.engine.run(Evaluate { tables, prime, element, out, as_factor: None });
            }
            let factors = batch.factors.get(prime * shape.points..).unwrap_or_default();
            for (chunk, out) in residues.chunks_mut(members * result_words).enumerate() {
                let group = &mut group[..members.min(batch.results - chunk * members) * pitch];
                for (member, out) in group.chunks_exact_mut(pitch).enumerate() {
                    let count = batch.list(chunk * members + member, [pitch, factor_words], terms);
                    if count == 0 {
                        out.fill(0);
                    } else {
                        self.engine.run(Dot { tables, prime, terms: &terms[..count], operands, factors, out });
                    }
                }
                self.engine.run(Interpolate { tables, prime, size, group, work, out });
            }
        }
    }

    /// x ← x·factor.
    pub(crate) fn mul_factor(&self, size: Size, x: &mut [u64], factor: &[u64], scratch: &mut [u64]) {
        self.multiply(&Batch::single(size, &|_| x, factor), scratch).write(0, x);
    }

    /// x ← x·y.
    pub(crate) fn mul(&self, x: &mut [u64], y: &[u64], mut scratch: &mut [u64]) {
        let factor = take(&mut scratch, self.shape.factor_words(Size::Full));
        self.write_factor(Size::Full, factor, y, scratch);
        self.mul_factor(Size::Full, x, factor, scratch);
    }

    /// x ← x².
    pub(crate) fn square(&self, x: &mut [u64], mut scratch: &mut [u64]) {
        let factor = take(&mut scratch, self.shape.factor_words(Size::Full));
        self.write_factor(Size::Full, factor, x, scratch);
        self.mul_factor(Size::Full, x, factor, scratch);
    }
}

impl Products<'_> {
    /// Reduces one result into `out`.
    pub(crate) fn write(&mut self, result: usize, out: &mut [u64]) {
        let (ring, shape) = (self.ring, &self.ring.shape);
        let residues = item(self.residues, shape.result_words(self.size), result);
        if shape.gives_elements(self.size) {
            return out.copy_from_slice(residues);
        }
        let tables = ring.transforms();
        ring.engine.run(Combine { tables, size: self.size, residues, first: 0, out });
        if shape.reduction == Reduction::Dense {
            let mut scratch = &mut *self.scratch;
            let part = take(&mut scratch, ring.words());
            ring.engine.run(Combine { tables, size: self.size, residues, first: shape.degree, out: part });
            // The high half becomes the quotient, and that becomes the multiple of the modulus to add.
            for (factor, first) in ring.barrett_factors().into_iter().zip([shape.degree - 2, 0]) {
                let (residues, scratch) = scratch.split_at_mut(shape.result_words(Size::Full));
                ring.multiply_residues(&Batch::single(Size::Full, &|_| part, factor), residues, scratch);
                ring.engine.run(Combine { tables, size: Size::Full, residues, first, out: part });
            }
            ring.sum(scratch).add(out, 1).add(part, 1).finish(out);
        }
    }

    /// Adds one result to `total`.
    pub(crate) fn add_to(&mut self, result: usize, total: &mut [u64], spare: &mut [u64]) {
        self.write(result, spare);
        self.ring.sum(self.scratch).add(total, 1).add(spare, 1).finish(total);
    }
}
