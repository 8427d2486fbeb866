//! Products through number-theoretic transforms modulo several 50-bit primes. They serve any factor and any modulus.
//!
//! The coefficients are taken as integers, and the dot product is computed exactly modulo enough primes. A batch runs
//! one prime at a time, so that its transforms stay in the cache and only residues are kept.
//!
//! ```text
//! words ──Evaluate──▶ values ──Dot──▶ values ──Interpolate──▶ residues ──Combine──▶ words
//! ```
//!
//! A sparse modulus is folded in while the residues are interpolated. A dense one is left to
//! [`barrett`](super::barrett).

mod primes;
mod residues;
mod tables;
mod transform;

pub(crate) use primes::{MAX_LENGTH, MAX_PRIMES};
pub(super) use tables::write_tables;

use super::batch::{Batch, TermOffsets};
use super::history::{History, Transforms};
use crate::kernel::integer::{max, min};
use crate::kernel::memory::{LINE, Memory, Need};
use crate::kernel::ring::{Element, FactorSize, Reduction, Ring, Shape};
use residues::{Combine, Dot, Evaluate, Interpolate};
use tables::Tables;

/// The most terms in one dot product: the lazy sums of the back ends hold fewer than 2^12.
///
/// The residue of a coefficient is such a sum too, with a term for each word. [`MAX_PRIMES`] keeps that short: a product
/// has at most 50 bits for each prime, a factor half as many, and a word at least 24.
pub(crate) const MAX_DOT_TERMS: usize = 4000;
const _: () = assert!(MAX_PRIMES * 50 / 2 / 24 < MAX_DOT_TERMS);

impl Shape {
    /// The distance between transforms in memory. The extra line keeps them in different sets of the cache.
    pub(super) const fn pitch(&self) -> usize {
        self.length + LINE
    }

    /// How many transforms are done side by side. Together they take about 4 KiB, well within the first-level cache.
    const fn group(&self) -> usize {
        if self.length <= 64 { 8 } else { max(1, 512 / self.length) }
    }

    /// The residues of one product modulo one prime: n of them if it is folded, and else all 2n, and a line that the
    /// last vector may read.
    const fn span(&self) -> usize {
        match self.reduction {
            Reduction::Fold { .. } => self.stride,
            Reduction::Dense => self.points + LINE,
        }
    }

    /// The memory of one result of [`multiply`].
    pub(super) const fn residues_need(&self, size: FactorSize) -> Need {
        Need::words(self.span()).times(self.primes(size))
    }

    /// The scratch space of [`multiply`]: the terms of one result, the transforms of the operands, those of a group of
    /// results, and the work space of that group's fold.
    const fn transform_parts(&self, operands: usize, results: usize) -> [Need; 4] {
        let (transform, members) = (Need::words(self.pitch()), max(min(results, self.group()), 1));
        [
            Need::records::<TermOffsets>(self.dot_terms),
            self.indexable(transform.times(operands)),
            transform.times(members),
            Need::words(2 * self.stride).times(members),
        ]
    }

    pub(super) const fn transforms_need(&self, operands: usize, results: usize) -> Need {
        Need::all(&self.transform_parts(operands, results))
    }
}

/// Writes the transforms of `x`, one prime after another.
pub(super) fn write_factor(ring: &Ring<'_>, size: FactorSize, out: &mut [u64], x: &Element, scratch: &mut Memory) {
    let shape = &ring.shape;
    let (values, _) = scratch.records(shape.pitch());
    for (prime, out) in out.chunks_exact_mut(shape.points).enumerate() {
        let block = &Tables::of(ring).block(prime);
        ring.engine.run(Evaluate { block, element: &|_| x, out: values, as_factor: Some(size) });
        out.copy_from_slice(&values[..shape.points]);
    }
}

/// Writes the residues of each result: a span for each prime.
pub(super) fn multiply(
    ring: &Ring<'_>,
    history: Option<History<'_>>,
    batch: &Batch<'_>,
    residues: &mut [u64],
    scratch: &mut Memory,
) {
    let (shape, tables, size) = (&ring.shape, Tables::of(ring), batch.factors.size);
    let unkept = if history.is_some() { 0 } else { batch.operands };
    let ([terms, operands, group, work], _) = scratch.parts(shape.transform_parts(unkept, batch.results));
    let (terms, _) = terms.records(shape.dot_terms);
    let [operands, group, work] = [operands, group, work].map(bytemuck::TransparentWrapper::peel_mut);
    let (pitch, result_words) = (shape.pitch(), shape.residues_need(size).to_words());
    let members = group.len() / pitch;
    let Transforms { words, pass_pitch, changed } = match history {
        Some(history) => history.in_passes(shape.primes(size)),
        None => Transforms { words: operands, pass_pitch: 0, changed: 0..batch.operands },
    };
    for prime in 0..shape.primes(size) {
        let (block, operands) = (&tables.block(prime), &mut words[prime * pass_pitch..]);
        let chunks = operands[changed.start * pitch..changed.end * pitch].chunks_mut(shape.group() * pitch);
        for (chunk, out) in chunks.enumerate() {
            let element = &|member: usize| (batch.operand)(changed.start + chunk * shape.group() + member);
            ring.engine.run(Evaluate { block, element, out, as_factor: None });
        }
        let factors = batch.factors.words.get(prime * shape.points..).unwrap_or_default();
        for (chunk, out) in residues.chunks_mut(members * result_words).enumerate() {
            let group = &mut group[..members.min(batch.results - chunk * members) * pitch];
            for (member, out) in group.chunks_exact_mut(pitch).enumerate() {
                match batch.list(chunk * members + member, pitch, terms) {
                    0 => out.fill(0),
                    count => ring.engine.run(Dot { block, terms: &terms[..count], operands, factors, out }),
                }
            }
            ring.engine.run(Interpolate { block, prime, size, group, work, out });
        }
    }
}

/// Writes the n coefficients of a result from number `first` on.
pub(super) fn write_coefficients(ring: &Ring<'_>, size: FactorSize, residues: &[u64], first: usize, out: &mut Element) {
    ring.engine.run(Combine { tables: Tables::of(ring), size, residues, first, out: &mut out.0 });
}
