//! Vectors of doubles, for the products that a complex transform computes exactly.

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
