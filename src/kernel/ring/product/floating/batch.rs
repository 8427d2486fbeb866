//! A batch of dot products, two pieces at a time from the lowest.

use core::ops::Range;

use bytemuck::TransparentWrapper;

use super::dot::{Inputs, take_terms};
use super::fold::Fold;
use super::fourier::Fourier;
use super::pieces::{Cutter, Joiner};
use super::row_mut;
use super::sizes::Floating;
use crate::kernel::backend::{Floats, Lanes, Portable, Routine};
use crate::kernel::memory::{LINE, Memory};
use crate::kernel::ring::product::batch::{Batch, TermOffsets};
use crate::kernel::ring::product::history::History;
use crate::kernel::ring::{Element, ElementsMut, Ring};

impl Floating {
    #[inline(always)]
    fn fourier<'a, F: Floats, const H: usize>(&self, floats: F, ring: &Ring<'a>) -> Fourier<'a, F, H> {
        Fourier { floats, sizes: *self, constants: self.constants(&ring.shape, ring.tables.floating) }
    }

    /// Transforms a factor into [`factor_words`](Self::factor_words) words.
    pub(crate) fn write_factor(&self, ring: &Ring<'_>, out: &mut [u64], x: &Element, scratch: &mut Memory) {
        let (planes, _) = scratch.records(if self.convolves() { 2 } else { 1 } * self.points());
        planes.fill(0);
        if !self.cuts_factors {
            // The first word decides a small number: above B/2 it stands for a negative one.
            let (lanes, base) = (Portable::new(), ring.shape.radix.base);
            let offset = (base - 1) / 2;
            for (signed, &word) in planes.iter_mut().zip(x.plane(&ring.shape, 0)) {
                *signed = lanes.reduce_once(word.wrapping_add(offset), base).wrapping_sub(offset);
            }
        }
        if self.convolves() {
            ring.engine.run(TransformFactor::<2> { sizes: self, ring, x, planes, out });
        } else {
            ring.engine.run(TransformFactor::<1> { sizes: self, ring, x, planes, out });
        }
    }

    /// Writes the results, in [`batch_need`](Self::batch_need) of scratch space. Each gives one element for each of
    /// `windows`: the n coefficients from that one on. A sparse modulus is folded in, and then the only window is 0.
    pub(crate) fn multiply(
        &self,
        ring: &Ring<'_>,
        history: Option<History<'_>>,
        batch: &Batch<'_>,
        windows: &[usize],
        results: ElementsMut<'_>,
        scratch: &mut Memory,
    ) {
        if batch.results == 0 {
            return;
        }
        let unkept = if history.is_some() { 0 } else { batch.operands };
        let ([lists, values, work], _) = scratch.parts(self.batch_parts(&ring.shape, unkept, batch.results));
        let (lists, _) = lists.records(batch.results * (self.terms + 1));
        let (results, values, work) = (results.into_words(), Memory::peel_mut(values), Memory::peel_mut(work));
        let (operands, mut spare, changed) = match history {
            Some(History { transforms, changed }) => (Memory::peel_mut(transforms), Some(work), changed),
            None if self.convolves() => {
                let (operands, spare) = work.split_at_mut(batch.operands * self.kept_pitch());
                (operands, Some(spare), 0..batch.operands)
            }
            None => (work, None, 0..batch.operands),
        };
        let operand_pitch = if spare.is_some() { self.kept_pitch() } else { self.pitch() };
        let mut used = 0;
        for result in 0..batch.results {
            let count = batch.list(result, operand_pitch, &mut lists[used + 1..]);
            debug_assert!(count <= self.terms, "a dot product is too long for the bound on its rounding errors");
            (lists[used], used) = (TermOffsets { operand: count as u32, factor: 0 }, used + 1 + count);
        }
        for pair in 0..self.pieces.div_ceil(2) {
            let (spare, changed) = (spare.as_deref_mut(), changed.clone());
            let mut pass = Pass {
                sizes: self,
                ring,
                batch,
                pair,
                lists,
                windows,
                results,
                values,
                operands,
                operand_pitch,
                changed,
                spare,
            };
            if 2 * pair + 1 == self.pieces { pass.run::<1>() } else { pass.run::<2>() }
        }
    }
}

/// Transforms the pieces of a factor, H at a time, and divides by N for the sake of the inverse transform.
struct TransformFactor<'a, const H: usize> {
    sizes: &'a Floating,
    ring: &'a Ring<'a>,
    x: &'a Element,
    /// N words for each piece. For a small factor they hold it already, as signed integers.
    planes: &'a mut [u64],
    out: &'a mut [u64],
}

impl<const H: usize> Routine for TransformFactor<'_, H> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (Self { sizes, ring, x, planes, out }, f) = (self, lanes.floats());
        let (fourier, scale) = (sizes.fourier::<_, H>(f, ring), f.splat(1.0 / sizes.points() as f64));
        for (pair, out) in out.chunks_exact_mut(fourier.words()).enumerate() {
            for (piece, plane) in (H * pair..).zip(planes.chunks_exact_mut(sizes.points())) {
                if piece == sizes.pieces {
                    plane.fill(0);
                } else if sizes.cuts_factors {
                    Cutter::new(f, sizes, &ring.shape, piece).cut(&ring.shape, x, plane);
                }
            }
            for slots in planes.chunks_exact_mut(L::Floats::WIDTH) {
                f.store(slots, f.mul(if sizes.cuts_factors { f.load(slots) } else { f.load_integers(slots) }, scale));
            }
            fourier.descend(planes, out);
            for (index, leaf) in out.chunks_exact_mut(2 * Fourier::<L::Floats, H>::CELL).enumerate() {
                fourier.split_leaves::<1>(&fourier.leaf_twiddles::<true>(index), leaf, 0);
            }
        }
    }
}

/// The work on one pair of pieces of all operands and results, or on a last piece that is alone.
struct Pass<'a, 'b> {
    sizes: &'a Floating,
    ring: &'a Ring<'a>,
    batch: &'a Batch<'b>,
    pair: usize,
    /// For each result an entry whose `operand` is the number of its terms, and then those terms.
    lists: &'a [TermOffsets],
    windows: &'a [usize],
    /// The words that are not complete yet hold the columns of a [`Joiner`].
    results: &'a mut [u64],
    /// A pitch for the values of each result, and an operand's pitch for the transforms of each operand.
    values: &'a mut [u64],
    operands: &'a mut [u64],
    operand_pitch: usize,
    /// The operands whose transforms are not there yet.
    changed: Range<usize>,
    /// Room for the coefficients of the results, if the transforms of all pairs are kept. Otherwise they take their place.
    spare: Option<&'a mut [u64]>,
}

/// The three stages of a pass on H pieces. Each is compiled on its own, so that it has all the registers.
struct Descend<'p, 'a, 'b, const H: usize>(&'p mut Pass<'a, 'b>);
struct Leaves<'p, 'a, 'b, const H: usize, const CONVOLVES: bool>(&'p mut Pass<'a, 'b>);
struct Ascend<'p, 'a, 'b, const H: usize>(&'p mut Pass<'a, 'b>);

impl Pass<'_, '_> {
    fn run<const H: usize>(&mut self) {
        let engine = self.ring.engine;
        engine.run(Descend::<H>(self));
        if self.sizes.convolves() {
            engine.run(Leaves::<H, true>(self));
        } else {
            engine.run(Leaves::<H, false>(self));
        }
        engine.run(Ascend::<H>(self));
    }

    /// Where the current transforms are in the pitch of an operand.
    #[inline(always)]
    fn place(&self) -> usize {
        if self.spare.is_some() { self.pair * self.sizes.pair_words() } else { 0 }
    }
}

impl<const H: usize> Routine for Descend<'_, '_, '_, H> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (place, f, &mut Pass { sizes, ring, batch, pair, .. }) = (self.0.place(), lanes.floats(), &mut *self.0);
        let (shape, fourier) = (&ring.shape, sizes.fourier::<_, H>(f, ring));
        let mut cutters = [Cutter::new(f, sizes, shape, 2 * pair); H];
        if H == 2 {
            cutters[H - 1] = Cutter::new(f, sizes, shape, 2 * pair + 1);
        }
        // The values are not in use yet, so the pieces go there.
        let planes = &mut self.0.values[..H * sizes.points()];
        planes.fill(0);
        for index in self.0.changed.clone() {
            let operand = (batch.operand)(index);
            for (piece, cutter) in cutters.iter().enumerate() {
                cutter.cut(shape, operand, &mut planes[piece * sizes.points()..]);
            }
            fourier.descend(planes, &mut self.0.operands[index * self.0.operand_pitch + place..]);
        }
    }
}

/// Each leaf goes through the end of the transforms, the dot products and the start of the inverses at once.
impl<const H: usize, const CONVOLVES: bool> Routine for Leaves<'_, '_, '_, H, CONVOLVES> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (place, &mut Pass { sizes, ring, batch, pair, lists, operand_pitch, .. }) = (self.0.place(), &mut *self.0);
        let (values, operands, changed) = (&mut *self.0.values, &mut *self.0.operands, self.0.changed.clone());
        let (fourier, pitch) = (sizes.fourier::<_, H>(lanes.floats(), ring), sizes.pitch());
        let (leaf_words, single_leaf) = (2 * Fourier::<L::Floats, H>::CELL, 2 * Fourier::<L::Floats, 1>::CELL);
        // Two leaves fit in the registers of AVX-512, and in those of the others if there is only one piece.
        let in_pairs = !CONVOLVES && (L::Floats::WIDTH == 8 || H == 1);
        for leaf in 0..fourier.words() / leaf_words {
            let (twiddles, start) = (fourier.leaf_twiddles::<true>(leaf), place + leaf * leaf_words);
            for index in changed.clone().step_by(1 + usize::from(in_pairs)) {
                let operands = &mut operands[start + index * operand_pitch..];
                if in_pairs && index + 1 < changed.end {
                    fourier.split_leaves::<2>(&twiddles, operands, operand_pitch);
                } else {
                    fourier.split_leaves::<1>(&twiddles, operands, operand_pitch);
                }
            }
            let (twiddles, mut lists) = (fourier.leaf_twiddles::<false>(leaf), lists);
            let factor_start = leaf * single_leaf * if CONVOLVES { 2 } else { 1 };
            let factors = batch.factors.words.get(factor_start..).unwrap_or_default();
            let inputs = Inputs { operands: operands.get(start..).unwrap_or_default(), factors };
            for result in (0..batch.results).step_by(1 + usize::from(in_pairs)) {
                let (terms, out) = (take_terms(&mut lists), &mut values[result * pitch + leaf * leaf_words..]);
                let first = if CONVOLVES {
                    fourier.convolution(terms, inputs, &operands[factor_start..], pair)
                } else {
                    fourier.dot(terms, inputs)
                };
                if in_pairs && result + 1 < batch.results {
                    fourier.merge_leaves(&twiddles, [first, fourier.dot(take_terms(&mut lists), inputs)], out, pitch);
                } else {
                    fourier.merge_leaves(&twiddles, [first], out, pitch);
                }
            }
        }
    }
}

impl<const H: usize> Routine for Ascend<'_, '_, '_, H> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (f, &mut Pass { sizes, ring, batch, pair, windows, .. }) = (lanes.floats(), &mut *self.0);
        let (shape, fourier, pitch) = (&ring.shape, sizes.fourier::<_, H>(f, ring), sizes.pitch());
        let joiner = Joiner::new(f, sizes, shape, 2 * pair);
        let (products, group) = (self.0.spare.as_deref_mut().unwrap_or(self.0.operands), sizes.group(batch.results));
        // A line of zeros after the coefficients of each piece lets the fold read past them.
        let span = 2 * sizes.points() + LINE;
        let fold = Fold::<_, H> { floats: f, shape, constants: fourier.constants, span, pitch };
        for member in 0..group {
            for piece in 0..H {
                products[member * pitch + piece * span + span - LINE..][..LINE].fill(0);
            }
        }
        let mut first = 0;
        while first < batch.results {
            let count = group.min(batch.results - first);
            for member in 0..count {
                fourier.ascend(row_mut(self.0.values, pitch, first + member), span, row_mut(products, pitch, member));
            }
            fold.prepare(products, count);
            for (index, &window) in windows.iter().enumerate() {
                let outs = &mut self.0.results[(first * windows.len() + index) * shape.element_words()..];
                fold.finish(products, count, window, &joiner, outs, windows.len() * shape.element_words());
            }
            first += count;
        }
    }
}
