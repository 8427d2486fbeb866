//! The pass over all terms, with its reports and its saved state.
//!
//! Column c of the left side meets only row c of the right side. So the pass takes a *group* of eight of each at a time,
//! and only eight columns of the left side are ever stored.
//!
//! A state is its mark, and then the words of the sums, of the right side's frames and of its window, as integers. Its
//! number of steps runs through the terms of each group in turn. The left side is computed again, since it is short.

use num_bigint::BigInt;

use super::left::LeftSeries;
use super::lines::{LANES, Word};
use super::loops::LineRing;
use super::products::ProductSums;
use super::right::RightSeries;
use super::{OneSided, Sizes, SplitClearing};
use crate::error::Error;
use crate::runtime::{Context, Snapshot, StateFormat};

pub(super) struct Pass<'a> {
    ring: LineRing,
    sizes: Sizes,
    fingerprint: u64,
    /// The group that the right side belongs to.
    group: usize,
    right: RightSeries<'a>,
    sums: ProductSums,
}

impl<'a> Pass<'a> {
    /// The entries of the partial sums of K that must agree, times the square of `unit`. The longest sum comes first.
    pub(super) fn run(
        solver: &'a OneSided,
        ring: LineRing,
        clearing: SplitClearing<'_>,
        (initial, unit): (&[BigInt], &BigInt),
        fingerprint: u64,
        context: &Context<'_>,
    ) -> Result<Vec<BigInt>, Error> {
        let sizes = solver.sizes;
        let mut left = LeftSeries::new(&solver.left, ring, sizes, clearing.rho)?;
        let right = RightSeries::new(&solver.right, ring, sizes, clearing.exact)?;
        let mut pass = Self { ring, sizes, fingerprint, group: 0, right, sums: ProductSums::new(ring, &sizes)? };
        let start = |pass: &mut Self| {
            let first = pass.group * LANES;
            let entry = |lane, column| &initial[(first + lane) * sizes.columns + column] * unit;
            pass.right.start(sizes.lanes_from(first), entry);
        };
        if !context.restore(StateFormat::OneSided, fingerprint, |done, words| pass.restore(done, words))? {
            start(&mut pass);
        }
        while pass.group < sizes.groups() {
            left.solve(pass.group * LANES, unit, &|| pass.report(context))?;
            pass.finish_group(&left, context)?;
            pass.group += 1;
            start(&mut pass);
        }
        pass.report(context)?;
        Ok(pass.sums.entries())
    }

    /// Takes the right side to its end. With Sᵢ its partial sum after block i, that of K after block n is Σ A_(n−i)·Sᵢ.
    fn finish_group(&mut self, left: &LeftSeries<'_>, context: &Context<'_>) -> Result<(), Error> {
        let Sizes { p, blocks, ends, gap, steps_per_report, .. } = self.sizes;
        for done in self.right.side.index + 1..=self.sizes.terms() {
            self.right.step()?;
            if done.is_multiple_of(p) {
                self.sums.set_row(self.right.partial_sum());
                for matrix in 0..ends {
                    let end = blocks - matrix * gap;
                    end.checked_sub(done / p).inspect(|&block| self.sums.add(matrix, left.term(block)));
                }
            }
            // The state after the last term is saved as the start of the next group.
            if done.is_multiple_of(steps_per_report) && done < self.sizes.terms() {
                self.report(context)?;
            }
        }
        Ok(())
    }

    fn report(&self, context: &Context<'_>) -> Result<(), Error> {
        let done = self.group * self.sizes.terms() + self.right.side.index;
        let snapshot = || {
            let parts = [&self.sums.sums, &self.right.side.memory, &self.right.window];
            let words =
                parts.into_iter().flatten().flat_map(|word| word.0).map(|bits| f64::from_bits(bits) as i64 as u64);
            Some(Snapshot::new(StateFormat::OneSided, self.fingerprint, done, words))
        };
        context.monitor.advanced(done, self.sizes.groups() * self.sizes.terms(), &snapshot)
    }

    /// `None` if the state is past the end, has another length, or has a word that is too large for the arithmetic.
    fn restore(&mut self, done: usize, words: &[u64]) -> Option<()> {
        let terms = self.sizes.terms();
        if done > self.sizes.groups() * terms {
            return None;
        }
        (self.group, self.right.side.index) = (done / terms, done % terms);
        let parts = [&mut self.sums.sums, &mut self.right.side.memory, &mut self.right.window];
        let fits = words.len() == parts.iter().map(|part| part.len() * LANES).sum()
            && words.iter().all(|&word| (word as i64).unsigned_abs() <= self.ring.shape.radix);
        let places = parts.into_iter().flatten().flat_map(|word: &mut Word| &mut word.0);
        fits.then(|| places.zip(words).for_each(|(place, &word)| *place = (word as i64 as f64).to_bits()))
    }
}
