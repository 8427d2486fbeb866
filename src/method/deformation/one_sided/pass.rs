//! The pass over all terms, with its reports and its saved state.
//!
//! Column c of the left side meets only row c of the right side. So the pass takes a *group* of eight of each at a time,
//! and only eight columns of the left side are ever stored.
//!
//! A state is [`MARK`], and then the words of the sums, of the right side's frames and of its window, as integers. Its
//! number of steps runs through the terms of each group in turn. The left side is computed again, since it is short.

use num_bigint::BigInt;

use super::left::LeftSeries;
use super::lines::{LANES, Word};
use super::loops::LineRing;
use super::products::ProductSums;
use super::right::RightSeries;
use super::{OneSided, Sizes, SplitClearing};
use crate::error::{Error, ErrorKind};
use crate::runtime::{Context, Snapshot};

/// The first word of a state. No word of the two-sided solver's states is so large.
pub(super) const MARK: u64 = u64::from_le_bytes(*b"OneSide1");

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
        match context.monitor.resume(fingerprint) {
            None => start(&mut pass),
            Some(snapshot) => pass
                .restore(&snapshot)
                .ok_or_else(|| Error::new(ErrorKind::Checkpoint, "the saved state does not fit this computation"))?,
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
            let words = [MARK].into_iter().chain(words).collect();
            Some(Snapshot { fingerprint: self.fingerprint, term: done as u64, words })
        };
        context.monitor.advanced(done, self.sizes.groups() * self.sizes.terms(), &snapshot)
    }

    /// `None` if the state has another length, or a word that is too large for the arithmetic.
    fn restore(&mut self, snapshot: &Snapshot) -> Option<()> {
        let (terms, words) = (self.sizes.terms(), snapshot.words.strip_prefix(&[MARK])?);
        let done = usize::try_from(snapshot.term).ok().filter(|&done| done <= self.sizes.groups() * terms)?;
        (self.group, self.right.side.index) = (done / terms, done % terms);
        let parts = [&mut self.sums.sums, &mut self.right.side.memory, &mut self.right.window];
        let fits = words.len() == parts.iter().map(|part| part.len() * LANES).sum()
            && words.iter().all(|&word| (word as i64).unsigned_abs() <= self.ring.shape.radix);
        let places = parts.into_iter().flatten().flat_map(|word: &mut Word| &mut word.0);
        fits.then(|| places.zip(words).for_each(|(place, &word)| *place = (word as i64 as f64).to_bits()))
    }
}
