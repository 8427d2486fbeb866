//! The right side, a(Γ)·F(0)·B(Γ), of which only the partial sum at the end of each block is wanted.
//!
//! The sum of the first k terms of a·u is Σ aᵢ·(the sum of the first k − i terms of u). So the product by a is taken once
//! for each block, from a window of the last deg a + 1 partial sums of u. Its length does not depend on p.

use num_bigint::BigInt;

use super::Sizes;
use super::lines::{Combination, Word, balanced_pieces};
use super::loops::{Circle, LineRing};
use super::side::{Schedule, Side};
use crate::error::Error;

/// The mass of a step of Horner's rule, for a polynomial with `length` coefficients that are cut in this radix.
pub(super) fn horner_mass(length: usize, piece: u64) -> u64 {
    (length as u64).saturating_mul(piece / 2).saturating_add(piece)
}

/// Eight rows of it.
pub(super) struct RightSeries<'a> {
    ring: LineRing,
    sizes: Sizes,
    pub(super) side: Side<'a>,
    /// The radix in which the coefficients of a are cut, since they are too large for weights.
    piece: u64,
    /// For each piece from the highest down, the product by the polynomial of those pieces.
    filters: Vec<Combination>,
    /// The circle of the last partial sums of u, and after it the partial sum of a·u.
    pub(super) window: Vec<Word>,
}

impl<'a> RightSeries<'a> {
    /// `exact` is a, which matters only modulo p^`sizes.digits`.
    pub(super) fn new(schedule: &'a Schedule, ring: LineRing, sizes: Sizes, exact: &[BigInt]) -> Result<Self, Error> {
        let (piece, count) = sizes.exact_pieces(&ring.shape);
        let mut pieces: Vec<_> = exact.iter().map(|c| balanced_pieces(c, piece)).collect();
        let mut filter = || {
            let coefficients: Vec<i64> = pieces.iter_mut().filter_map(Iterator::next).collect();
            Combination::filter(&coefficients, sizes.columns)
        };
        let mut filters: Vec<_> = (0..count).map(|_| filter()).collect();
        filters.reverse();
        let window = ring.shape.zeros(sizes.window_lines())?;
        Ok(Self { ring, sizes, side: Side::new(schedule, ring)?, piece, filters, window })
    }

    /// Starts again, with this entry of the first term for each of the first `lanes` lanes and each column.
    pub(super) fn start(&mut self, lanes: usize, entry: impl Fn(usize, usize) -> BigInt) {
        self.side.start(lanes, entry);
        self.window.fill(Word::default());
    }

    /// Takes one more term.
    pub(super) fn step(&mut self) -> Result<(), Error> {
        self.side.step()?;
        let total = self.side.total();
        self.window[self.side.index % self.sizes.exact_length * total.len()..][..total.len()].copy_from_slice(total);
        Ok(())
    }

    /// The sum of the terms so far, with a line for each column.
    pub(super) fn partial_sum(&mut self) -> &[Word] {
        let Sizes { columns, exact_length, .. } = self.sizes;
        let circle = Circle { origin: (self.side.index + 1) % exact_length * columns, length: exact_length * columns };
        let start = circle.length * self.ring.shape.words;
        self.window[start..].fill(Word::default());
        for filter in &self.filters {
            self.ring.combine(filter, &mut self.window, circle, circle.length, self.piece);
            self.ring.reduce(&mut self.window[start..]);
        }
        &self.window[start..]
    }
}
