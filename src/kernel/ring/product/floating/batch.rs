//! A batch of dot products, one word at a time from the lowest.

use core::ops::Range;

use bytemuck::TransparentWrapper;

use super::fold::Fold;
use super::fourier::{Fourier, Leaf};
use super::row_mut;
use super::sizes::Floating;
use crate::kernel::backend::{Floats, Lanes, Portable, Routine};
use crate::kernel::memory::{LINE, Memory};
use crate::kernel::ring::product::batch::{Batch, TermOffsets};
use crate::kernel::ring::product::history::{History, Transforms};
use crate::kernel::ring::{Element, ElementsMut, Ring};

impl Floating {
    #[inline(always)]
    fn fourier<'a, F: Floats, const H: usize>(&self, floats: F, ring: &Ring<'a>) -> Fourier<'a, F, H> {
        Fourier { floats, sizes: *self, constants: self.constants(&ring.shape, ring.tables.floating) }
    }

    /// Transforms a small factor into 2N words.
    pub(crate) fn write_factor(&self, ring: &Ring<'_>, out: &mut [u64], x: &Element, scratch: &mut Memory) {
        let (plane, lanes, base) = (scratch.records(ring.shape.stride).0, Portable::new(), ring.shape.radix.base);
        // The first word decides a small number: above B/2 it stands for a negative one.
        let offset = (base - 1) / 2;
        for (signed, &word) in plane.iter_mut().zip(x.plane(&ring.shape, 0)) {
            *signed = lanes.reduce_once(word.wrapping_add(offset), base).wrapping_sub(offset);
        }
        ring.engine.run(TransformFactor { sizes: self, ring, plane, out });
    }

    /// Writes the results, as elements, in [`batch_need`](Self::batch_need) of scratch space.
    pub(crate) fn multiply(
        &self,
        ring: &Ring<'_>,
        history: Option<History<'_>>,
        batch: &Batch<'_>,
        results: ElementsMut<'_>,
        scratch: &mut Memory,
    ) {
        let unkept = if history.is_some() { 0 } else { batch.operands };
        let ([lists, values, operands], _) = scratch.parts(self.batch_parts(&ring.shape, unkept, batch.results));
        let (lists, _) = lists.records(batch.results * (self.terms + 1));
        let (results, values, operands) = (results.into_words(), Memory::peel_mut(values), Memory::peel_mut(operands));
        let mut used = 0;
        for result in 0..batch.results {
            let count = batch.list(result, self.pitch(), &mut lists[used + 1..]);
            debug_assert!(count <= self.terms, "a dot product is too long for the bound on its rounding errors");
            (lists[used], used) = (TermOffsets { operand: count as u32, factor: 0 }, used + 1 + count);
        }
        let mut kept = history.map(|history| history.in_passes(ring.shape.radix.words));
        for word in 0..ring.shape.radix.words {
            let (operands, spare, changed) = match &mut kept {
                Some(Transforms { words, pass_pitch, changed }) => {
                    (&mut words[word * *pass_pitch..], Some(&mut *operands), changed.clone())
                }
                None => (&mut *operands, None, 0..batch.operands),
            };
            let pass = Pass { sizes: self, ring, batch, word, lists, results, values, operands, changed, spare };
            if self.has_short_top && word + 1 == ring.shape.radix.words {
                ring.engine.run(Halves::<1>(pass));
            } else {
                ring.engine.run(Halves::<2>(pass));
            }
        }
    }
}

/// Transforms the signed integers of `plane`, and divides by N for the sake of the inverse transform.
struct TransformFactor<'a> {
    sizes: &'a Floating,
    ring: &'a Ring<'a>,
    plane: &'a [u64],
    out: &'a mut [u64],
}

impl Routine for TransformFactor<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (floats, width) = (lanes.floats(), L::Floats::WIDTH);
        let fourier = self.sizes.fourier::<_, 1>(floats, self.ring);
        fourier.descend(self.plane, self.out);
        for (index, leaf) in self.out[..fourier.words()].chunks_exact_mut(4 * width).enumerate() {
            fourier.split_leaves::<1>(&fourier.leaf_twiddles::<true>(index), leaf, 0);
        }
        let scale = floats.splat(1.0 / self.sizes.points() as f64);
        for value in self.out[..fourier.words()].chunks_exact_mut(width) {
            floats.store(value, floats.mul(floats.load(value), scale));
        }
    }
}

/// The work on one word of all operands and results.
struct Pass<'a, 'b> {
    sizes: &'a Floating,
    ring: &'a Ring<'a>,
    batch: &'a Batch<'b>,
    word: usize,
    /// For each result an entry whose `operand` is the number of its terms, and then those terms.
    lists: &'a [TermOffsets],
    /// Until a word of a result is written, its place holds the carry into it.
    results: &'a mut [u64],
    /// A pitch for the values of each result, and one for the transform of each operand.
    values: &'a mut [u64],
    operands: &'a mut [u64],
    /// The operands whose transforms are not there yet.
    changed: Range<usize>,
    /// Room for the coefficients of the results, if the transforms must be kept.
    spare: Option<&'a mut [u64]>,
}

/// A pass that splits its word into H parts.
struct Halves<'a, 'b, const H: usize>(Pass<'a, 'b>);

impl<const H: usize> Routine for Halves<'_, '_, H> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Pass { sizes, ring, batch, word, lists, results, values, operands, changed, spare } = self.0;
        let (shape, pitch, fourier) = (&ring.shape, sizes.pitch(), sizes.fourier::<_, H>(lanes.floats(), ring));
        for index in changed.clone() {
            fourier.descend((batch.operand)(index).plane(shape, word), row_mut(operands, pitch, index));
        }
        // Each leaf goes through the end of the transforms, the dot products and the start of the inverses at once.
        let leaf_words = 2 * Fourier::<L::Floats, H>::CELL;
        // Two leaves fit in the registers of AVX-512, and in those of the others if the word is not split.
        let in_pairs = L::Floats::WIDTH == 8 || H == 1;
        for leaf in 0..fourier.words() / leaf_words {
            let (twiddles, operands) = (fourier.leaf_twiddles::<true>(leaf), &mut operands[leaf * leaf_words..]);
            for index in changed.clone().step_by(1 + usize::from(in_pairs)) {
                if in_pairs && index + 1 < changed.end {
                    fourier.split_leaves::<2>(&twiddles, &mut operands[index * pitch..], pitch);
                } else {
                    fourier.split_leaves::<1>(&twiddles, &mut operands[index * pitch..], pitch);
                }
            }
            let (twiddles, mut terms) = (fourier.leaf_twiddles::<false>(leaf), lists);
            let inputs = [operands, batch.factors.words.get(leaf * leaf_words / H..).unwrap_or_default()];
            for result in (0..batch.results).step_by(1 + usize::from(in_pairs)) {
                let (first, out) =
                    (dot(fourier, &mut terms, inputs), &mut values[result * pitch + leaf * leaf_words..]);
                if in_pairs && result + 1 < batch.results {
                    fourier.merge_leaves(&twiddles, [first, dot(fourier, &mut terms, inputs)], out, pitch);
                } else {
                    fourier.merge_leaves(&twiddles, [first], out, pitch);
                }
            }
        }
        // The coefficients take the place of the operands, unless those are kept.
        // A line of zeros after each half lets the fold read past it.
        let products = spare.unwrap_or(operands);
        let (group, span) = (sizes.group(batch.results).max(1), 2 * sizes.points() + LINE);
        let fold = Fold::<_, H> { floats: fourier.floats, shape, constants: fourier.constants, span, pitch };
        for member in 0..group * H {
            products[member / H * pitch + member % H * span + span - LINE..][..LINE].fill(0);
        }
        let mut first = 0;
        while first < batch.results {
            let count = group.min(batch.results - first);
            for member in 0..count {
                fourier.ascend(row_mut(values, pitch, first + member), span, row_mut(products, pitch, member));
            }
            fold.write_quotients(products, count);
            fold.finish(word, products, count, &mut results[first * shape.element_words()..]);
            first += count;
        }
    }
}

/// The values in one leaf of the dot product at the front of `lists`, which it takes off.
#[inline(always)]
fn dot<F: Floats, const H: usize>(
    fourier: Fourier<'_, F, H>,
    lists: &mut &[TermOffsets],
    [operands, factors]: [&[u64]; 2],
) -> Leaf<F, H> {
    let (f, cell_words, mut sums) = (fourier.floats, Fourier::<F, H>::CELL, [fourier.zero(); 2]);
    let terms;
    (terms, *lists) = lists[1..].split_at(lists[0].operand as usize);
    for &term in terms {
        let (a, b) = (term.operand as usize, term.factor as usize);
        let (a, b) = (&operands[a..a + 2 * cell_words], &factors[b..b + 4 * F::WIDTH]);
        for (index, sum) in sums.iter_mut().enumerate() {
            let factor = [f.load(&b[2 * index * F::WIDTH..]), f.load(&b[(2 * index + 1) * F::WIDTH..])];
            for (sum, x) in sum.iter_mut().zip(fourier.load(&a[index * cell_words..])) {
                *sum = fourier.add_mul(*sum, x, factor);
            }
        }
    }
    sums
}
