//! Square matrices over a ring, stored row by row. Constant-time in the entries.

use crypto_bigint::Choice;

use crate::padic::arena::{item, item_mut, take};
use crate::padic::{Ramified, Ring, Shape, Size, select};

/// The scratch space of [`multiply`]. The dot products of the base must have `dimension`·`components` terms.
pub(crate) const fn multiply_words(shape: &Shape, dimension: usize, components: usize) -> usize {
    dimension * dimension * components * shape.factor_words(Size::Full) + shape.row_product_words(dimension, components)
}

/// a ← a·b. `a` may have any number of rows.
pub(crate) fn multiply(ring: Ramified<'_>, dimension: usize, a: &mut [u64], b: &[u64], mut scratch: &mut [u64]) {
    let factors =
        take(&mut scratch, dimension * dimension * ring.components * ring.base.shape.factor_words(Size::Full));
    ring.base.write_factors(Size::Full, factors, b, scratch);
    a.chunks_exact_mut(dimension * ring.words()).for_each(|row| ring.mul_row(row, factors, scratch));
}

pub(crate) fn trace(ring: Ramified<'_>, dimension: usize, matrix: &[u64], out: &mut [u64], scratch: &mut [u64]) {
    let words = ring.base.words();
    for (component, out) in out.chunks_exact_mut(words).enumerate() {
        let mut sum = ring.base.sum(scratch);
        for entry in matrix.chunks_exact(ring.words()).step_by(dimension + 1) {
            sum.add(item(entry, words, component), 1);
        }
        sum.finish(out);
    }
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
