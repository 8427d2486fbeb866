//! Square matrices over a ring, stored row by row. Constant-time in the entries.

use crypto_bigint::Choice;

use crate::padic::arena::{item, item_mut, max, take};
use crate::padic::{Batch, Ring, Shape, Size, select};

/// The scratch space of [`multiply`]. The ring's dot products must have `dimension` terms.
pub(crate) const fn multiply_words(shape: &Shape, dimension: usize) -> usize {
    let batch = max(shape.batch_words(Size::Full, dimension, dimension), shape.scratch_words());
    dimension * dimension * shape.factor_words(Size::Full) + batch
}

/// a ← a·b.
pub(crate) fn multiply(ring: &Ring<'_>, dimension: usize, a: &mut [u64], b: &[u64], mut scratch: &mut [u64]) {
    let words = ring.words();
    let factors = take(&mut scratch, dimension * dimension * ring.shape.factor_words(Size::Full));
    ring.write_factors(Size::Full, factors, b, scratch);
    for row in a.chunks_exact_mut(dimension * words) {
        let batch = Batch {
            size: Size::Full,
            operands: dimension,
            operand: &|inner| item(row, words, inner),
            factors,
            results: dimension,
            terms: &|column, term| (0..dimension).for_each(|inner| term(inner, inner * dimension + column)),
        };
        let mut products = ring.multiply(&batch, scratch);
        row.chunks_exact_mut(words).enumerate().for_each(|(column, entry)| products.write(column, entry));
    }
}

pub(crate) fn trace(ring: &Ring<'_>, dimension: usize, matrix: &[u64], out: &mut [u64], scratch: &mut [u64]) {
    let mut sum = ring.sum(scratch);
    for entry in matrix.chunks_exact(ring.words()).step_by(dimension + 1) {
        sum.add(entry, 1);
    }
    sum.finish(out);
}

/// The scratch space of [`invert`].
pub(crate) const fn invert_words(shape: &Shape, dimension: usize) -> usize {
    (2 * dimension * dimension + 2) * shape.element_words() + shape.power_words()
}

/// matrix ← matrix⁻¹, and whether its determinant was a unit. Pivots are found by masked row additions.
pub(crate) fn invert(ring: &Ring<'_>, dimension: usize, matrix: &mut [u64], mut scratch: &mut [u64]) -> Choice {
    let (words, row_words) = (ring.words(), 2 * dimension * ring.words());
    let rows = take(&mut scratch, dimension * row_words);
    let (factor, entry) = (take(&mut scratch, words), take(&mut scratch, words));
    for (index, (row, source)) in rows.chunks_exact_mut(row_words).zip(matrix.chunks_exact(row_words / 2)).enumerate() {
        row.fill(0);
        row[..source.len()].copy_from_slice(source);
        ring.set_integer(item_mut(row, words, dimension + index), 1);
    }
    let mut is_invertible = Choice::TRUE;
    for column in 0..dimension {
        let (above, rest) = rows.split_at_mut(column * row_words);
        let (pivot, below) = rest.split_at_mut(row_words);
        for other in below.chunks_exact(row_words) {
            let is_needed = ring.is_divisible(item(pivot, words, column), 1);
            for (to, from) in pivot.chunks_exact_mut(words).zip(other.chunks_exact(words)) {
                ring.sum(scratch).add(to, 1).add(from, 1).finish(entry);
                select(to, entry, is_needed);
            }
        }
        factor.copy_from_slice(item(pivot, words, column));
        is_invertible &= ring.invert(factor, scratch);
        pivot.chunks_exact_mut(words).for_each(|to| ring.mul(to, factor, scratch));
        for other in above.chunks_exact_mut(row_words).chain(below.chunks_exact_mut(row_words)) {
            factor.copy_from_slice(item(other, words, column));
            for (to, from) in other.chunks_exact_mut(words).zip(pivot.chunks_exact(words)) {
                entry.copy_from_slice(from);
                ring.mul(entry, factor, scratch);
                ring.sum(scratch).add(to, 1).add(entry, -1).finish(to);
            }
        }
    }
    for (target, row) in matrix.chunks_exact_mut(row_words / 2).zip(rows.chunks_exact(row_words)) {
        target.copy_from_slice(&row[row_words / 2..]);
    }
    is_invertible
}
