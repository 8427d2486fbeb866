//! Vectors of doubles, for the products that a complex transform computes exactly.

#[cfg(target_arch = "x86_64")]
use super::lanes::Lanes;

/// Adding this rounds a number below 2^51 in absolute value to an integer, and leaves that integer in the low bits.
pub(crate) const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
/// Where [`Floats::halves`] splits a word.
pub(crate) const HALF_BITS: u32 = 24;

/// A vector of doubles, stored as their bits. No method branches on a lane or uses one as an address.
/// A product may or may not be rounded before it is added.
pub(crate) trait Floats: Copy {
    type Vector: Copy;
    const WIDTH: usize;

    fn splat(self, value: f64) -> Self::Vector;
    fn load(self, words: &[u64]) -> Self::Vector;
    fn store(self, words: &mut [u64], value: Self::Vector);
    /// Swaps the lanes of `a` whose index has the bit `distance` with the lanes of `b` that are that much lower.
    fn exchange(self, a: Self::Vector, b: Self::Vector, distance: usize) -> [Self::Vector; 2];

    /// Signed integers below 2^51 in absolute value.
    fn load_integers(self, words: &[u64]) -> Self::Vector;
    fn store_integers(self, words: &mut [u64], value: Self::Vector);
    /// The low [`HALF_BITS`] bits of integers below 2^51, and the others.
    fn halves(self, words: &[u64]) -> [Self::Vector; 2];

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// sum + a·b.
    fn add_mul(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// sum − a·b.
    fn sub_mul(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The nearest integer to a number below 2^51 in absolute value.
    #[inline(always)]
    fn round(self, x: Self::Vector) -> Self::Vector {
        self.sub(self.add(x, self.splat(ROUNDER)), self.splat(ROUNDER))
    }
}

/// Floating-point instructions, applied to the bits of integer vectors.
#[cfg(target_arch = "x86_64")]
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
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub(crate) struct Doubles<L>(pub(super) L);

#[cfg(target_arch = "x86_64")]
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
    fn halves(self, words: &[u64]) -> [L::Vector; 2] {
        let (lanes, words, rounder) = (self.0, self.0.load(words), self.splat(ROUNDER));
        let (low, high) = (lanes.and(words, lanes.splat((1 << HALF_BITS) - 1)), lanes.shift_right(words, HALF_BITS));
        [self.sub(lanes.add(low, rounder), rounder), self.sub(lanes.add(high, rounder), rounder)]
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
