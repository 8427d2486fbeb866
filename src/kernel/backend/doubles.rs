//! The doubles of the vector back ends.

use super::floats::{Floats, ROUNDER};
use super::lanes::Lanes;

/// Floating-point instructions, applied to the bits of integer vectors.
pub(crate) trait Fused: Lanes {
    /// See [`Floats::exchange`].
    fn exchange(self, a: Self::Vector, b: Self::Vector, distance: usize) -> [Self::Vector; 2];
    fn plus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn minus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn times(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a·b + c, rounded once.
    fn times_plus(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// c − a·b.
    fn minus_times(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
}

/// The vectors of a back end, read as doubles.
#[derive(Clone, Copy)]
pub(crate) struct Doubles<L>(pub(super) L);

impl<L: Fused> Floats for Doubles<L> {
    type Vector = L::Vector;
    const WIDTH: usize = L::WIDTH;

    #[inline(always)]
    fn splat(self, value: f64) -> L::Vector {
        self.0.splat(value.to_bits())
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> L::Vector {
        self.0.load(words)
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], value: L::Vector) {
        self.0.store(words, value);
    }

    #[inline(always)]
    fn exchange(self, a: L::Vector, b: L::Vector, distance: usize) -> [L::Vector; 2] {
        self.0.exchange(a, b, distance)
    }

    #[inline(always)]
    fn load_integers(self, words: &[u64]) -> L::Vector {
        self.sub(self.0.add(self.0.load(words), self.splat(ROUNDER)), self.splat(ROUNDER))
    }

    #[inline(always)]
    fn store_integers(self, words: &mut [u64], value: L::Vector) {
        self.0.store(words, self.0.sub(self.add(value, self.splat(ROUNDER)), self.splat(ROUNDER)));
    }

    #[inline(always)]
    fn is_negative(self, x: L::Vector) -> L::Vector {
        let lanes = self.0;
        lanes.and(lanes.sub(lanes.splat(0), lanes.shift_right(x, 63)), self.splat(1.0))
    }

    #[inline(always)]
    fn add(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.0.plus(a, b)
    }

    #[inline(always)]
    fn sub(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.0.minus(a, b)
    }

    #[inline(always)]
    fn mul(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.0.times(a, b)
    }

    #[inline(always)]
    fn add_mul(self, sum: L::Vector, a: L::Vector, b: L::Vector) -> L::Vector {
        self.0.times_plus(a, b, sum)
    }

    #[inline(always)]
    fn sub_mul(self, sum: L::Vector, a: L::Vector, b: L::Vector) -> L::Vector {
        self.0.minus_times(a, b, sum)
    }
}
