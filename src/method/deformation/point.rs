//! The value at a Teichmüller point of a series that is a polynomial, to the precision wanted.

use super::{Series, require_tail};
use crate::algebra::zq::{Buffer, Number, Numbers, Zq};
use crate::error::Error;
use crate::kernel::ring::ScalarWord;
use crate::kernel::solver::{Multipoint, TermBlock};
use crate::kernel::{Element, Ring};
use crate::method::ceiling::Bound;
use crate::runtime::Context;

/// The most terms in a block for a single point. More would save few products, and leave the cache.
const MAX_BLOCK: usize = 64;

/// The entries of some terms, one after another, in the form that a [`Multipoint`] pass takes.
pub(crate) enum TermStore {
    Scalars(Vec<ScalarWord>),
    Elements(Box<Numbers>),
}

impl TermStore {
    /// An empty store with room for `terms` terms of a pass in `zq`.
    pub(crate) fn new(zq: &Zq, pass: &Multipoint, terms: usize) -> Self {
        if pass.scalars {
            return Self::Scalars(Vec::with_capacity(terms * pass.entries() * zq.shape().radix.words));
        }
        let mut elements = zq.zeros(0);
        elements.reserve(terms * pass.entries());
        Self::Elements(elements.into())
    }

    /// Appends the first `digits` digits of an entry, which may have another precision than the pass's `ring`. If the
    /// store has scalars, the entry is an element of Z_p.
    pub(crate) fn push(&mut self, ring: &Ring<'_>, entry: &Element, digits: usize) {
        match self {
            Self::Scalars(words) => {
                let scalars = ring.scalars(1);
                let (shape, mut memory) = (&scalars.shape, Buffer::small(scalars.shape.elements(1)));
                let (value, _) = memory.element(&scalars);
                scalars.set_converted(value, entry);
                scalars.truncate(value, digits);
                words.extend(value.coefficient(shape, 0).map(|word| shape.radix.scalar_word(word)));
            }
            Self::Elements(elements) => {
                let value = elements.push_zero();
                ring.set_converted(value, entry);
                ring.truncate(value, digits);
            }
        }
    }

    /// Keeps only the first `entries` entries.
    pub(crate) fn truncate(&mut self, ring: &Ring<'_>, entries: usize) {
        match self {
            Self::Scalars(words) => words.truncate(entries * ring.shape.radix.words),
            Self::Elements(elements) => elements.resize(entries),
        }
    }

    /// The number of entries.
    pub(crate) fn len(&self, ring: &Ring<'_>) -> usize {
        match self {
            Self::Scalars(words) => words.len() / ring.shape.radix.words,
            Self::Elements(elements) => elements.view().len(),
        }
    }

    /// The terms in blocks for this pass.
    pub(crate) fn blocks(&self, ring: &Ring<'_>, pass: &Multipoint) -> impl Iterator<Item = TermBlock<'_>> + use<'_> {
        let (entries, length, words) = (self.len(ring), pass.block * pass.entries(), ring.shape.radix.words);
        (0..entries).step_by(length).map(move |first| {
            let end = entries.min(first + length);
            match self {
                Self::Scalars(scalars) => TermBlock::Scalars(&scalars[first * words..end * words]),
                Self::Elements(elements) => TermBlock::Elements(elements.view().range(first..end)),
            }
        })
    }
}

/// The pass of [`value_at`], for `terms` terms of `entries` entries each.
pub(super) fn single_pass(entries: usize, terms: usize) -> Multipoint {
    Multipoint { rows: entries, columns: 1, points: 1, block: terms.isqrt().clamp(1, MAX_BLOCK), scalars: true }
}

/// The value at `point`, in `target`, of a series over Z_p that is a polynomial of `terms` terms modulo p^digits, such
/// as one from [`DifferentialEquation::times_power`](super::DifferentialEquation::times_power). Both rings have the same precision. The next
/// `tail` terms must vanish.
pub(crate) fn value_at(
    series: Series,
    terms: usize,
    tail: usize,
    target: &Zq,
    point: &Number,
    digits: usize,
    context: &Context<'_>,
) -> Result<Vec<Number>, Error> {
    let (source, terms) = (series.zq.clone(), Bound::FamilyTerms.capped(terms));
    let (ring, pass) = (target.ring(), single_pass(series.term().len(), terms));
    let (mut memory, mut scratch) =
        (Buffer::new(pass.need(&ring.shape))?, Buffer::new(pass.scratch_need(&ring.shape))?);
    pass.start(&ring, (&**point).into(), &mut memory, &mut scratch);
    let mut store = TermStore::new(target, &pass, pass.block);
    series.on_threads(|series| {
        for first in (0..terms).step_by(pass.block) {
            let end = terms.min(first + pass.block);
            store.truncate(&ring, 0);
            for _ in first..end {
                series.term().iter().for_each(|entry| store.push(&ring, entry, target.digits()));
                series.step();
            }
            store.blocks(&ring, &pass).for_each(|block| pass.absorb(&ring, block, &mut memory, &mut scratch));
            context.monitor.advanced(end, terms, &|| None)?;
        }
        for _ in 0..tail {
            require_tail(source.ring().are_divisible(series.term(), digits).to_bool())?;
            series.step();
        }
        Ok(pass.values(&ring, &mut memory).flat_map(|value| target.split(value.view().elements())).collect())
    })
}
