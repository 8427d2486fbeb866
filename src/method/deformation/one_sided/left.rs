//! The left side, ρ(T)^j·A(T), which has one term for each block and is stored whole.

use num_bigint::BigInt;

use super::Sizes;
use super::lines::{Combination, Word};
use super::loops::{Circle, LineRing};
use super::side::{Schedule, Side};
use crate::error::{Error, Poll};

/// Eight columns of it.
pub(super) struct LeftSeries<'a> {
    ring: LineRing,
    sizes: Sizes,
    side: Side<'a>,
    /// Multiplies by ρ − 1.
    filter: Combination,
    /// deg ρ terms that are zero, and then the terms of the series.
    terms: Vec<Word>,
}

impl<'a> LeftSeries<'a> {
    /// `rho` has the constant term 1, and `sizes.degree` more.
    pub(super) fn new(schedule: &'a Schedule, ring: LineRing, sizes: Sizes, rho: &[i64]) -> Result<Self, Error> {
        let (side, filter) = (Side::new(schedule, ring)?, Combination::filter(&rho[1..], sizes.rows));
        Ok(Self { ring, sizes, side, filter, terms: ring.shape.zeros(sizes.left_lines())? })
    }

    fn span(&self, block: usize) -> std::ops::Range<usize> {
        let (words, place) = (self.sizes.rows * self.ring.shape.words, self.sizes.degree + block);
        place * words..(place + 1) * words
    }

    /// Term number `block`, with a line for each row.
    pub(super) fn term(&self, block: usize) -> &[Word] {
        &self.terms[self.span(block)]
    }

    /// Computes the columns from `first` on, times `unit`.
    pub(super) fn solve(&mut self, first: usize, unit: &BigInt, poll: Poll) -> Result<(), Error> {
        let Sizes { rows, blocks, degree, order, .. } = self.sizes;
        let entry = |lane, row| if row == first + lane { unit.clone() } else { BigInt::ZERO };
        self.side.start(self.sizes.lanes_from(first), entry);
        for block in 0..blocks {
            if block > 0 {
                self.side.step()?;
            }
            let span = self.span(block);
            self.terms[span].copy_from_slice(self.side.term());
            if block.is_multiple_of(self.sizes.steps_per_report) {
                poll()?;
            }
        }
        for _ in 0..order {
            // From the last term down, so that each reads only terms that have not changed yet.
            for block in (0..blocks).rev() {
                let (circle, span) =
                    (Circle { origin: block * rows, length: self.sizes.left_lines() }, self.span(block));
                self.ring.combine(&self.filter, &mut self.terms, circle, (degree + block) * rows, 1);
                self.ring.reduce(&mut self.terms[span]);
                if block.is_multiple_of(self.sizes.steps_per_report) {
                    poll()?;
                }
            }
        }
        Ok(())
    }
}
