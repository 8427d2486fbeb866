//! Products of elements in [limbs](crate::kernel::ring::Packing::Limbs), by the schoolbook method. Constant-time.
//!
//! A word of a factor is cut into two signed *pieces* of 16 bits, and a small factor usually has one piece in all. A
//! piece times a limb has 46 bits, so thousands of such products add up in a 64-bit column, with one instruction each.
//! The columns of a whole dot product are carried and reduced by the modulus once, at the end.
//!
//! ```text
//! factor    piece 0 of each coefficient │ piece 1 │ …      each padded with zeros to a multiple of GROUP
//! columns   word 0 of 2n − 1 coefficients │ word 1 │ … │ one more plane, for the products by upper pieces
//! ```

use super::batch::{Batch, TermList};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::limb_sums::{COLUMN_BITS, ColumnDivisor, carry};
use crate::kernel::ring::{Element, ElementsMut, FactorSize, Reduction, Ring, Shape};

/// The bits in a piece.
const PIECE_BITS: u32 = 16;
/// The limbs that one pass over a plane of pieces multiplies by. With their operands they fill the registers of a Cortex-M.
const GROUP: usize = 4;
/// The most products in a column between two carries. They take a quarter of its range, and the reduction by the
/// modulus takes half. It is also the largest degree, since one pass must fit.
pub(crate) const CAPACITY: usize = 1 << (COLUMN_BITS - 2 - 31 - (PIECE_BITS - 1));

impl Shape {
    /// The pieces in each coefficient of a factor.
    pub(crate) const fn pieces(&self, size: FactorSize) -> usize {
        let (words, top) = match self.is_one_word(size) {
            true => (1, self.small_bound + 1),
            false => (self.radix.words, self.radix.top.value),
        };
        2 * words - (top <= 1 << (PIECE_BITS - 1)) as usize
    }

    /// The length of a plane of pieces.
    const fn piece_pitch(&self) -> usize {
        self.degree.next_multiple_of(GROUP)
    }

    /// The length of a plane of columns.
    const fn column_pitch(&self) -> usize {
        2 * self.piece_pitch()
    }

    pub(super) const fn pieces_of_factor_need(&self, size: FactorSize) -> Need {
        Need::records::<i16>(self.piece_pitch().saturating_mul(self.pieces(size)))
    }

    /// The scratch space of [`multiply`].
    pub(super) const fn columns_need(&self) -> Need {
        Need::words(self.column_pitch().saturating_mul(self.radix.words + 1))
    }
}

pub(super) fn write_factor(shape: &Shape, size: FactorSize, out: &mut [u64], x: &Element) {
    let (out, pitch): (&mut [i16], _) = (bytemuck::cast_slice_mut(out), shape.piece_pitch());
    // The first word decides a small number: above B/2 it stands for a negative one.
    let offset = if shape.is_one_word(size) { (shape.radix.base as i64 - 1) / 2 } else { 0 };
    let [radix, _] = ColumnDivisor::both(&shape.radix);
    out.fill(0);
    for piece in 0..shape.pieces(size) {
        let limbs = &x.limbs()[piece / 2 * shape.stride..][..shape.degree];
        for (out, &limb) in out[piece * pitch..].iter_mut().zip(limbs) {
            let word = (radix.split(i64::from(limb).wrapping_add(offset)).1 as i32).wrapping_sub(offset as i32);
            let lower = word as i16;
            *out = if piece % 2 == 0 { lower } else { (word.wrapping_sub(lower.into()) >> PIECE_BITS) as i16 };
        }
    }
}

pub(super) fn multiply(ring: &Ring<'_>, batch: &Batch<'_>, mut results: ElementsMut<'_>, scratch: &mut Memory) {
    let (shape, factors) = (&ring.shape, batch.factors);
    let (pitch, pieces, degree) = (shape.column_pitch(), shape.pieces(factors.size), shape.degree);
    let (columns, upper) =
        scratch.records::<i64>(pitch * (shape.radix.words + 1)).0.split_at_mut(pitch * shape.radix.words);
    upper.fill(0);
    for (result, out) in results.iter_mut().enumerate() {
        columns.fill(0);
        for word in 0..shape.radix.words {
            let (columns, mut load) = (&mut columns[word * pitch..], 0);
            let mut add = |operand: usize, factor: usize| {
                let (operand, factor): (_, &[i16]) =
                    ((batch.operand)(operand).limbs(), bytemuck::cast_slice(factors.get(factor).0.words));
                for piece in 0..pieces.min(2 * word + 2) {
                    if load + degree > CAPACITY {
                        relieve(shape, columns, upper);
                        load = 0;
                    }
                    let limbs = &operand[(word - piece / 2) * degree..][..degree];
                    let plane = &factor[piece * shape.piece_pitch()..][..shape.piece_pitch()];
                    convolve(if piece % 2 == 0 { &mut *columns } else { &mut *upper }, limbs, plane);
                    load += degree;
                }
            };
            (batch.terms)(result, &mut TermList::Visit(&mut add));
            if pieces > 1 {
                merge_upper(shape, columns, upper);
            }
        }
        reduce(ring, columns, out);
    }
}

/// Adds the product of two polynomials to the columns. Nearly all the time of a count is spent here.
///
/// The limbs stay in registers and the pieces pass by, because the compiler then keeps each product to 32 bits by 32. It
/// forgets that a signed number is short once it is outside the loop, but not that a masked one is.
#[inline(never)]
fn convolve(columns: &mut [i64], limbs: &[u32], pieces: &[i16]) {
    for (index, group) in limbs.chunks(GROUP).enumerate() {
        let [a, b, c, d] = [0, 1, 2, 3].map(|at| i64::from(group.get(at).map_or(0, |limb| limb & u32::MAX >> 1)));
        let (body, tail) = columns[index * GROUP..].split_at_mut(pieces.len());
        // Each piece is loaded once, and then moves down through three more variables.
        let [mut second, mut third, mut fourth] = [0; GROUP - 1];
        let mut step = |column: &mut i64, first: i32| {
            let add = |sum: i64, limb: i64, piece: i32| sum.wrapping_add(limb.wrapping_mul(piece.into()));
            *column = add(add(add(add(*column, a, first), b, second), c, third), d, fourth);
            (second, third, fourth) = (first, second, third);
        };
        for (columns, pieces) in body.as_chunks_mut::<GROUP>().0.iter_mut().zip(pieces.as_chunks::<GROUP>().0) {
            columns.iter_mut().zip(pieces).for_each(|(column, &piece)| step(column, piece.into()));
        }
        tail[..GROUP - 1].iter_mut().for_each(|column| step(column, 0));
    }
}

/// Moves the products by upper pieces into the first plane of `columns`, and their carries into the next, if any.
fn merge_upper(shape: &Shape, columns: &mut [i64], upper: &mut [i64]) {
    let [radix, _] = ColumnDivisor::both(&shape.radix);
    for (at, column) in upper.iter_mut().enumerate() {
        let (quotient, rest) = radix.split(core::mem::take(column));
        columns[at] = columns[at].wrapping_add(i64::from(rest) << PIECE_BITS);
        if let Some(above) = columns.get_mut(at + shape.column_pitch()) {
            *above = above.wrapping_add(quotient << PIECE_BITS);
        }
    }
}

/// Makes room in the first plane of `columns` and in `upper`, in the middle of a long dot product.
#[cold]
fn relieve(shape: &Shape, columns: &mut [i64], upper: &mut [i64]) {
    merge_upper(shape, columns, upper);
    let divisors = ColumnDivisor::both(&shape.radix);
    let (pitch, planes) = (shape.column_pitch(), columns.len() / shape.column_pitch());
    (0..pitch).for_each(|at| carry(divisors, &mut columns[at..], pitch, planes));
}

/// Divides by the modulus from the top down, and carries through each coefficient when its turn comes.
fn reduce(ring: &Ring<'_>, columns: &mut [i64], out: &mut Element) {
    let (shape, divisors) = (&ring.shape, ColumnDivisor::both(&ring.shape.radix));
    let (pitch, degree, words) = (shape.column_pitch(), shape.degree, shape.radix.words);
    let terms = if let Reduction::Fold { top_exponent, .. } = shape.reduction { top_exponent + 1 } else { degree };
    // The coefficients of the modulus are public, and below p.
    let modulus = &ring.modulus.limbs()[..terms];
    for top in (degree..2 * degree - 1).rev() {
        carry(divisors, &mut columns[top..], pitch, words);
        for (exponent, &coefficient) in modulus.iter().enumerate().filter(|&(_, &coefficient)| coefficient != 0) {
            for plane in columns.chunks_exact_mut(pitch) {
                let product = i64::from(plane[top] as i32).wrapping_mul((coefficient as i32).into());
                plane[top - degree + exponent] = plane[top - degree + exponent].wrapping_sub(product);
            }
        }
    }
    (0..degree).for_each(|slot| carry(divisors, &mut columns[slot..], pitch, words));
    let (limbs, padding) = out.limbs_mut().split_at_mut(words * degree);
    for (limbs, plane) in limbs.chunks_exact_mut(degree).zip(columns.chunks_exact(pitch)) {
        limbs.iter_mut().zip(plane).for_each(|(limb, &column)| *limb = column as u32);
    }
    padding.fill(0);
}
