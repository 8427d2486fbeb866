//! The product by a square matrix. Its entries are transformed once, and each row of the product is one batch.

use super::{Dimensions, MatrixMut, MatrixRef};
use crate::kernel::fork::{Fork, Serial};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Batch, ElementsMut, FactorSize, Factors, Ring, ScalarWord, Shape};

/// The scratch space of [`multiply`], for a right side of these dimensions.
pub(crate) const fn product_need(shape: &Shape, dimensions: Dimensions) -> Need {
    shared_product_need(shape, dimensions, 1)
}

/// That of [`multiply_shared`].
pub(crate) const fn shared_product_need(shape: &Shape, dimensions: Dimensions, workers: usize) -> Need {
    if takes_lanes(shape, dimensions) {
        let rows = shape.scalars(dimensions.columns);
        return Need::all(&[
            rows.elements(dimensions.rows + 1),
            Need::records::<ScalarWord>(shape.radix.words),
            rows.sum_need(),
        ]);
    }
    let results = dimensions.columns.saturating_mul(powers(dimensions));
    let batch = shape.batch_need(FactorSize::Full, dimensions.width(), results);
    let worker = folding_need(shape, dimensions).and(batch.or(shape.basic_need()));
    shape.factors(FactorSize::Full, dimensions.elements()).and(worker.times(workers))
}

/// Whether a row of the matrix shares the lanes of vectors. Over Z_p an entry alone would fill only one.
const fn takes_lanes(shape: &Shape, dimensions: Dimensions) -> bool {
    shape.degree == 1 && dimensions.components == 1 && dimensions.columns > 4
}

/// The powers of π in the product of two entries, before π^e is replaced by −p.
const fn powers(dimensions: Dimensions) -> usize {
    2 * dimensions.components - 1
}

const fn folding_need(shape: &Shape, dimensions: Dimensions) -> Need {
    if dimensions.components > 1 { shape.elements(1).and(shape.sum_need()) } else { Need::NOTHING }
}

/// a ← a·b, where b is square. The ring's dot products have as many terms as a row has elements.
///
/// With one column and a b of one entry, this is the product of the ramified ring.
pub(crate) fn multiply(ring: &Ring<'_>, a: MatrixMut<'_>, b: MatrixRef<'_>, scratch: &mut Memory) {
    multiply_shared(ring, &Serial, 1, a, b, scratch);
}

/// The same, with the rows shared among workers.
pub(crate) fn multiply_shared(
    ring: &Ring<'_>,
    fork: &impl Fork,
    workers: usize,
    mut a: MatrixMut<'_>,
    b: MatrixRef<'_>,
    scratch: &mut Memory,
) {
    let dimensions = b.dimensions;
    debug_assert_eq!(dimensions, Dimensions { rows: a.dimensions.columns, ..a.dimensions }, "the shapes do not match");
    let scratch = scratch.within(|| shared_product_need(&ring.shape, dimensions, workers));
    if takes_lanes(&ring.shape, dimensions) {
        return multiply_in_lanes(ring, a, b, scratch);
    }
    let (mut factors, scratch) = scratch.factors(ring, FactorSize::Full, dimensions.elements());
    let rows = factors.groups(dimensions.width()).enumerate();
    fork.for_each(workers, rows, scratch, |(row, mut out), scratch| out.set_all(ring, b.row(row), scratch));
    let factors = factors.view();
    fork.for_each(workers, a.rows(), scratch, |row, scratch| multiply_row(ring, row, factors, dimensions, scratch));
}

/// Each row of the product is a sum of the rows of b, with the entries of a row of a as scalars.
fn multiply_in_lanes(ring: &Ring<'_>, mut a: MatrixMut<'_>, b: MatrixRef<'_>, scratch: &mut Memory) {
    let (shape, size, rows) = (&ring.shape, b.dimensions.rows, ring.scalars(b.dimensions.columns));
    let (mut packed, scratch) = scratch.elements(&rows, size + 1);
    let (scalar, scratch) = scratch.records(shape.radix.words);
    packed.clear();
    for (index, entry) in b.elements.iter().enumerate() {
        packed[index / size].set_coefficient(&rows.shape, index % size, entry.coefficient(shape, 0));
    }
    let ((packed, product), mut sum) = (packed.before_and_at(size), rows.sum(scratch));
    for mut row in a.rows() {
        for (entry, other) in row.view().iter().zip(packed.iter()) {
            shape.radix.write_scalar(scalar, entry.coefficient(shape, 0));
            sum.add_scaled(other, scalar);
        }
        sum.finish(product);
        for (column, entry) in row.iter_mut().enumerate() {
            entry.set_coefficient(shape, 0, product.coefficient(&rows.shape, column));
        }
    }
}

/// row ← row·b, given the elements of b as factors.
fn multiply_row(
    ring: &Ring<'_>,
    mut row: ElementsMut<'_>,
    factors: Factors<'_>,
    dimensions: Dimensions,
    scratch: &mut Memory,
) {
    let (e, powers, operands) = (dimensions.components, powers(dimensions), row.view());
    let (folding, scratch) = scratch.split(folding_need(&ring.shape, dimensions));
    let batch = Batch {
        operands: dimensions.width(),
        operand: &|index| operands.get(index),
        factors,
        results: dimensions.columns * powers,
        terms: &|result, terms| {
            let (column, power) = (result / powers, result % powers);
            for inner in 0..dimensions.rows {
                for left in power.saturating_sub(e - 1)..=power.min(e - 1) {
                    terms.push(inner * e + left, dimensions.position(inner, column * e + power - left));
                }
            }
        },
    };
    let mut products = ring.multiply(&batch, scratch);
    for (place, out) in row.iter_mut().enumerate() {
        let (column, power) = (place / e, place % e);
        products.write(column * powers + power, out);
        if power + e < powers {
            let (high, scratch) = folding.element(ring);
            products.write(column * powers + power + e, high);
            ring.add_multiple(out, high, -i64::from(ring.p()), scratch);
        }
    }
}
