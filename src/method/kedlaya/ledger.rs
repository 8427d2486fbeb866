//! What a count has finished so far. It is the measure of progress, and the state that a checkpoint saves.
//!
//! A state is its mark, then the image of each finished block, then the reduced rows of the next. Its number of steps is
//! one for each row and one for each descent. Work inside a row or a descent is not saved.

use super::forms::Forms;
use super::lift::Lift;
use crate::error::Error;
use crate::runtime::{Context, Snapshot, StateFormat, fingerprint};

pub(super) struct Ledger<'a> {
    lift: &'a Lift<'a>,
    context: &'a Context<'a>,
    fingerprint: u64,
    /// The images of the first `blocks` blocks, and then rows.
    forms: Vec<Forms>,
    blocks: usize,
}

impl<'a> Ledger<'a> {
    /// Empty, unless the monitor has a state of this count.
    pub(super) fn open(lift: &'a Lift<'a>, context: &'a Context<'a>) -> Result<Self, Error> {
        let (cover, precision) = (&lift.cover, &lift.precision);
        let sizes = [cover.exponent, cover.field.degree(), precision.rows, precision.working_scale, lift.zq.digits()];
        let residues = cover.f.coefficients().iter().flat_map(|c| c.coefficients()).chain(cover.field.modulus());
        let words = StateFormat::Kedlaya.mark().into_iter().chain([lift.p()]).chain(sizes.map(|size| size as u64));
        let fingerprint = fingerprint(words.chain(residues.map(|&residue| residue.into())));
        let mut ledger = Self { lift, context, fingerprint, forms: Vec::new(), blocks: 0 };
        context.restore(StateFormat::Kedlaya, fingerprint, |done, words| ledger.restore(done, words))?;
        Ok(ledger)
    }

    fn restore(&mut self, done: usize, words: &[u64]) -> Option<()> {
        let (shape, stages) = (self.lift.zq.shape(), self.lift.precision.rows + 1);
        let size = Forms::words(shape, self.lift.width());
        let is_reduced = |number: &[u64]| {
            number.iter().all(|&word| word < shape.radix.base) && number.last() < Some(&shape.radix.top.value)
        };
        let fits = done <= stages * (self.lift.cover.exponent - 1)
            && words.len() == (done / stages + done % stages) * size
            && words.chunks_exact(shape.radix.words).all(is_reduced);
        (self.blocks, self.forms) =
            (done / stages, words.chunks_exact(size).map(|words| Forms(words.into())).collect());
        fits.then_some(())
    }

    fn snapshot(&self) -> Snapshot {
        let done = self.blocks * (self.lift.precision.rows + 1) + self.rows().len();
        let words = self.forms.iter().flat_map(|forms| forms.0.iter().copied());
        Snapshot::new(StateFormat::Kedlaya, self.fingerprint, done, words)
    }

    /// Tells the monitor how far the count is, and lets it save the state or cancel. Work on the next stage that
    /// `has_begun` counts as a little progress.
    pub(super) fn report(&self, has_begun: bool) -> Result<(), Error> {
        // Row j takes about 2j + 2 units of time, and the descent counts as one more row.
        let units = |rows: usize| rows * (rows + 1);
        let block = units(self.lift.precision.rows + 1);
        let (done, total) = (self.blocks * block + units(self.rows().len()), (self.lift.cover.exponent - 1) * block);
        self.context.monitor.advanced(total.min(done + usize::from(has_begun)), total, &|| Some(self.snapshot()))
    }

    pub(super) fn images(&self) -> &[Forms] {
        &self.forms[..self.blocks]
    }

    pub(super) fn rows(&self) -> &[Forms] {
        &self.forms[self.blocks..]
    }

    pub(super) fn add_row(&mut self, row: Forms) {
        self.forms.push(row);
    }

    /// Replaces the rows by their sum.
    pub(super) fn close_block(&mut self, image: Forms) {
        self.forms.truncate(self.blocks);
        self.forms.push(image);
        self.blocks += 1;
    }
}
