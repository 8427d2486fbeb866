//! The table of baby steps: from the key of an element to the numbers of the steps that may have reached it.
//!
//! It is an open-addressed table that is at most half full. A slot holds 32 bits of the hash of a key and the number of a
//! step, and no element. So a match can be false, and the search confirms each in the group. No match is ever missed.

use crate::error::{Error, ErrorKind};

#[derive(Clone, Copy, Default)]
struct Slot {
    tag: u32,
    /// One more than the number of the step, and 0 in an empty slot.
    step: u32,
}

pub(super) struct BabySteps(Vec<Slot>);

/// Mixes each word in by a product with 2^64 divided by the golden ratio.
fn hash(key: &[u32]) -> u64 {
    key.iter().fold(1, |hash: u64, &word| (hash.rotate_left(32) ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl BabySteps {
    fn slots(last_step: u64) -> u64 {
        2 * (last_step + 1)
    }

    pub(super) fn bytes(last_step: u64) -> u64 {
        Self::slots(last_step) * size_of::<Slot>() as u64
    }

    /// A table that has left the cache costs a miss for each step.
    pub(super) fn seconds_per_access(last_step: u64) -> f64 {
        if Self::bytes(last_step) < 8 << 20 { 10e-9 } else { 50e-9 }
    }

    /// An empty table for the steps from 0 to `last_step`.
    pub(super) fn new(last_step: u64) -> Result<Self, Error> {
        let mut slots = Vec::new();
        match u32::try_from(Self::slots(last_step)) {
            Ok(count) if slots.try_reserve_exact(count as usize).is_ok() => slots.resize(count as _, Slot::default()),
            _ => return Err(Error::new(ErrorKind::Limit, "there is not enough memory for the table of baby steps")),
        }
        Ok(Self(slots))
    }

    /// The first slot that a key may be in, and its tag.
    fn home(&self, key: &[u32]) -> (usize, u32) {
        let hash = hash(key);
        ((((hash >> 32) * self.0.len() as u64) >> 32) as usize, hash as u32)
    }

    fn after(&self, index: usize) -> usize {
        if index + 1 == self.0.len() { 0 } else { index + 1 }
    }

    pub(super) fn insert(&mut self, key: &[u32], step: u64) {
        let (mut index, tag) = self.home(key);
        while self.0[index].step != 0 {
            index = self.after(index);
        }
        self.0[index] = Slot { tag, step: step as u32 + 1 };
    }

    /// Every step that was inserted with this key, and rarely another.
    pub(super) fn matches(&self, key: &[u32]) -> impl Iterator<Item = u64> + use<'_> {
        let (home, tag) = self.home(key);
        let slots = std::iter::successors(Some(home), |&index| Some(self.after(index))).map(|index| self.0[index]);
        slots.take_while(|slot| slot.step != 0).filter(move |slot| slot.tag == tag).map(|slot| (slot.step - 1).into())
    }
}
