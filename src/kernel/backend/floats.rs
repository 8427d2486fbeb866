//! Vectors of doubles, for the products that a complex transform computes exactly.

/// Adding this rounds a number below 2^51 in absolute value to an integer, and leaves that integer in the low bits.
pub(crate) const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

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

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// sum + a·b.
    fn add_mul(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// sum − a·b.
    fn sub_mul(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 1 where x is below zero, and 0 elsewhere. An exact zero from a sum counts as positive.
    fn is_negative(self, x: Self::Vector) -> Self::Vector;

    /// The nearest integer to a number below 2^51 in absolute value.
    #[inline(always)]
    fn round(self, x: Self::Vector) -> Self::Vector {
        self.sub(self.add(x, self.splat(ROUNDER)), self.splat(ROUNDER))
    }

    /// The same for a·b.
    #[inline(always)]
    fn round_product(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.sub(self.add_mul(self.splat(ROUNDER), a, b), self.splat(ROUNDER))
    }

    /// The quotient, rounded down, and the remainder of an integer up to 2^50 in absolute value by one from 1 to 2^48,
    /// given the double nearest to the inverse of that.
    #[inline(always)]
    fn divide(self, x: Self::Vector, divisor: Self::Vector, inverse: Self::Vector) -> [Self::Vector; 2] {
        // (x + 1/2)/divisor − 1/2 is at least 1/(2·divisor) from a tie, and the roundings move it by 13/16 of that at most.
        let bias = self.add_mul(self.splat(-0.5), inverse, self.splat(0.5));
        let quotient = self.round(self.add_mul(bias, x, inverse));
        [quotient, self.sub_mul(x, quotient, divisor)]
    }
}
