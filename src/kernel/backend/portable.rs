//! One lane, in plain integer code.

use super::Routine;
use super::lanes::{LOW_52, Lanes};
use super::pairs::Pairs;
use crate::kernel::integer::mul_wide;

/// The back end for any processor.
#[derive(Clone, Copy)]
pub(crate) struct Portable {
    /// All ones, hidden from the optimiser so that it cannot turn a mask back into a branch.
    ones: u64,
}

impl Portable {
    pub(crate) fn new() -> Self {
        Self { ones: core::hint::black_box(u64::MAX) }
    }

    #[inline(never)]
    pub(super) fn run(self, routine: impl Routine) {
        routine.run(self);
    }
}

impl Lanes for Portable {
    type Vector = u64;
    type Floats = Pairs;
    const WIDTH: usize = 1;

    #[inline(always)]
    fn floats(self) -> Pairs {
        Pairs
    }

    #[inline(always)]
    fn splat(self, value: u64) -> u64 {
        value
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> u64 {
        words[0]
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], value: u64) {
        words[0] = value;
    }

    #[inline(always)]
    fn tile(self, words: &[u64], _count: usize) -> u64 {
        words[0]
    }

    #[inline(always)]
    fn zip(self, a: u64, b: u64) -> [u64; 2] {
        [a, b]
    }

    #[inline(always)]
    fn unzip(self, a: u64, b: u64) -> [u64; 2] {
        [a, b]
    }

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
    }

    #[inline(always)]
    fn and(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn shift_right(self, a: u64, bits: u32) -> u64 {
        a >> bits
    }

    #[inline(always)]
    fn mul_low(self, a: u64, b: u64) -> u64 {
        a.wrapping_mul(b)
    }

    #[inline(always)]
    fn mul_32(self, a: u64, b: u64) -> u64 {
        u64::from(a as u32).wrapping_mul(u64::from(b as u32))
    }

    #[inline(always)]
    fn mul_high(self, a: u64, b: u64) -> u64 {
        mul_wide(a, b << 12)[1]
    }

    #[inline(always)]
    fn reduce_once(self, x: u64, bound: u64) -> u64 {
        let difference = x.wrapping_sub(bound);
        // The sign is read through `ones`: a plain sign mask would be compiled to a select, and then to a branch.
        let negative = ((difference as i64) >> (self.ones & 63)) as u64;
        difference.wrapping_add(bound & negative)
    }

    #[inline(always)]
    fn dot_add(self, [low, high]: [u64; 2], a: u64, b: u64) -> [u64; 2] {
        let sum = (u128::from(high) << 64 | u128::from(low)).wrapping_add(u128::from(a).wrapping_mul(u128::from(b)));
        [sum as u64, (sum >> 64) as u64]
    }

    #[inline(always)]
    fn dot_split(self, [low, high]: [u64; 2]) -> [u64; 2] {
        [low & LOW_52, high << 12 | low >> 52]
    }
}
