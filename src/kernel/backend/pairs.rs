//! Two doubles, in whatever the target has without asking the processor: SSE2, NEON, or plain numbers.

use wide::{f64x2, u64x2};

use super::floats::{Floats, ROUNDER};

/// The doubles of the portable back end.
#[derive(Clone, Copy)]
pub(crate) struct Pairs;

#[inline(always)]
fn load(words: &[u64]) -> u64x2 {
    let words = &words[..2];
    u64x2::from([words[0], words[1]])
}

#[inline(always)]
fn from_integers(words: u64x2) -> f64x2 {
    f64x2::from_bits(words + u64x2::splat(ROUNDER.to_bits())) - f64x2::splat(ROUNDER)
}

impl Floats for Pairs {
    type Vector = f64x2;
    const WIDTH: usize = 2;

    #[inline(always)]
    fn splat(self, value: f64) -> f64x2 {
        f64x2::splat(value)
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> f64x2 {
        f64x2::from_bits(load(words))
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], value: f64x2) {
        words[..2].copy_from_slice(&value.to_bits().to_array());
    }

    #[inline(always)]
    fn exchange(self, a: f64x2, b: f64x2, _distance: usize) -> [f64x2; 2] {
        f64x2::transpose([a, b])
    }

    #[inline(always)]
    fn load_integers(self, words: &[u64]) -> f64x2 {
        from_integers(load(words))
    }

    #[inline(always)]
    fn store_integers(self, words: &mut [u64], value: f64x2) {
        let integers = (value + f64x2::splat(ROUNDER)).to_bits() - u64x2::splat(ROUNDER.to_bits());
        words[..2].copy_from_slice(&integers.to_array());
    }

    #[inline(always)]
    fn is_negative(self, x: f64x2) -> f64x2 {
        f64x2::from_bits((u64x2::splat(0) - (x.to_bits() >> 63)) & u64x2::splat(1f64.to_bits()))
    }

    #[inline(always)]
    fn add(self, a: f64x2, b: f64x2) -> f64x2 {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: f64x2, b: f64x2) -> f64x2 {
        a - b
    }

    #[inline(always)]
    fn mul(self, a: f64x2, b: f64x2) -> f64x2 {
        a * b
    }

    #[inline(always)]
    fn add_mul(self, sum: f64x2, a: f64x2, b: f64x2) -> f64x2 {
        sum + a * b
    }

    #[inline(always)]
    fn sub_mul(self, sum: f64x2, a: f64x2, b: f64x2) -> f64x2 {
        sum - a * b
    }
}
