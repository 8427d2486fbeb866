//! Sums of products of a column by a row, where both have the full precision.
//!
//! Two words are too large to multiply. So the words of the column are cut into small pieces, the row is multiplied by the
//! value of each piece's place, and what is left is a sum with small weights.

use num_bigint::BigInt;

use super::Sizes;
use super::lines::{Combination, LineShape, Word};
use super::loops::{Circle, LineRing};
use crate::error::Error;

/// The mass of a product that is added to a line, if a number is cut into `pieces` pieces in the radix `piece`.
pub(super) fn product_mass(pieces: usize, piece: u64) -> u64 {
    (pieces as u64).saturating_mul(piece + 1).saturating_add(1)
}

/// The radix of the pieces, and how many of them a word has.
pub(super) fn pieces(shape: &LineShape) -> (u64, usize) {
    let count = |digits: usize| shape.digits_per_word.div_ceil(digits);
    let (piece, digits) = shape.largest_piece(|piece, digits| product_mass(shape.words * count(digits), piece));
    (piece, count(digits))
}

/// A few matrices that are sums of such products. Each lane has a sum of its own, and the lanes are added in the end.
pub(super) struct ProductSums {
    ring: LineRing,
    piece: u64,
    count: usize,
    /// A matrix without terms and with a row for each column, by which [`LineRing::combine`] only scales.
    scaling: Combination,
    row: Vec<Word>,
    multiples: Vec<Word>,
    pieces: Vec<Word>,
    /// The words of one matrix.
    length: usize,
    /// All matrices, row by row.
    pub(super) sums: Vec<Word>,
}

impl ProductSums {
    pub(super) fn lines(sizes: &Sizes, shape: &LineShape) -> usize {
        (sizes.rows + sizes.columns) * pieces(shape).1 + sizes.columns + sizes.ends * sizes.rows * sizes.columns
    }

    pub(super) fn new(ring: LineRing, &Sizes { rows, columns, ends, .. }: &Sizes) -> Result<Self, Error> {
        let ((piece, count), shape) = (pieces(&ring.shape), ring.shape);
        Ok(Self {
            ring,
            piece,
            count,
            scaling: Combination::filter(&[], columns),
            row: shape.zeros(columns)?,
            multiples: shape.zeros(columns * count)?,
            pieces: shape.zeros(rows * count)?,
            length: rows * columns * shape.words,
            sums: shape.zeros(ends * rows * columns)?,
        })
    }

    /// Sets the row for the products that follow.
    pub(super) fn set_row(&mut self, row: &[Word]) {
        let words = self.ring.shape.words;
        self.row.copy_from_slice(row);
        for place in 0..self.count {
            if place > 0 {
                self.ring.combine(&self.scaling, &mut self.row, Circle { origin: 0, length: 0 }, 0, self.piece);
                self.ring.reduce(&mut self.row);
            }
            let reversed = self.row.chunks_exact(words).flat_map(|line| line.iter().rev());
            self.multiples.chunks_exact_mut(self.count).zip(reversed).for_each(|(out, word)| out[place] = *word);
        }
    }

    /// Adds the product of a column by the row to one of the matrices.
    pub(super) fn add(&mut self, matrix: usize, column: &[Word]) {
        let sums = &mut self.sums[matrix * self.length..][..self.length];
        self.ring.cut(column, self.piece, self.count, &mut self.pieces);
        self.ring.add_products(&self.pieces, &self.multiples, self.count, sums);
        self.ring.reduce(sums);
    }

    /// The entries of all matrices, row by row.
    pub(super) fn entries(&self) -> Vec<BigInt> {
        let shape = self.ring.shape;
        self.sums.chunks_exact(shape.words).map(|line| shape.sum_of_lanes(line)).collect()
    }
}
