//! What a back end provides: integer lanes, and residues modulo a transform prime.

use super::floats::Floats;

/// Every transform prime is within 2^38 below 2^50.
pub(crate) const PRIME_BITS: u32 = 50;

pub(super) const LOW_52: u64 = (1 << 52) - 1;

/// A transform prime m in every lane, with the two values that its back end reduces by.
#[derive(Clone, Copy)]
pub(crate) struct Prime<V> {
    pub(super) value: V,
    pub(super) twice: V,
    pub(super) inverse: V,
}

/// A vector of 64-bit lanes. No method branches on a lane or uses one as an address.
///
/// A residue is *narrow* or *wide*. In the provided methods, which use integers, that means below 2m or below 4m.
/// A back end may override them all with another encoding, in which zero bits still mean zero.
pub(crate) trait Lanes: Copy {
    type Vector: Copy;
    type Floats: Floats;
    const WIDTH: usize;
    /// [`dot_finish`](Self::dot_finish) divides by two to this power.
    const DOT_SHIFT: u32 = 52;
    /// A dot product needs [`dot_relax`](Self::dot_relax) after this many terms.
    const DOT_RUN: Option<usize> = None;

    fn floats(self) -> Self::Floats;
    fn splat(self, value: u64) -> Self::Vector;
    /// The first `WIDTH` words.
    fn load(self, words: &[u64]) -> Self::Vector;
    fn store(self, words: &mut [u64], value: Self::Vector);
    /// The first `count` words, repeated. `count` is a power of two from 2 to `WIDTH`.
    fn tile(self, words: &[u64], count: usize) -> Self::Vector;
    /// Interleaves the lanes: a₀ b₀ a₁ b₁ …
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// a·b modulo 2^64.
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The product of the low 32 bits of a and of b.
    fn mul_32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// ⌊a·b / 2^52⌋, for a and b below 2^52.
    fn mul_high(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// x − bound if that is not negative, else x. Both are below 2^63.
    fn reduce_once(self, x: Self::Vector, bound: Self::Vector) -> Self::Vector;
    /// Adds the product of a wide and a [`canonical`](Self::canonical) residue to a sum that starts as zero bits.
    fn dot_add(self, sum: [Self::Vector; 2], a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// a·b modulo 2^64, for a below 2^32.
    #[inline(always)]
    fn mul_short(self, a: Self::Vector, b: u64) -> Self::Vector {
        self.mul_low(a, self.splat(b))
    }

    /// sum + a·b, correct in the low 52 bits.
    #[inline(always)]
    fn mul_add_52(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add(sum, self.mul_low(a, b))
    }

    /// A sum as low + 2^52·high, with `low` below 2^52.
    #[inline(always)]
    fn dot_split(self, [low, high]: [Self::Vector; 2]) -> [Self::Vector; 2] {
        [self.and(low, self.splat(LOW_52)), self.add(high, self.shift_right(low, 52))]
    }

    /// The two table words from which [`prime`](Self::prime) loads m.
    fn prime_words(m: u64) -> [u64; 2] {
        let inverse = (0..6).fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(m.wrapping_mul(x))));
        [m, inverse & LOW_52]
    }

    /// The two table words for multiplying by a public `value` below m. The first alone is a canonical residue.
    // On a 32-bit processor each inlined copy of the long division costs kilobytes of flash.
    #[inline(never)]
    fn constant_words(value: u64, m: u64) -> [u64; 2] {
        [value, ((u128::from(value) << 52) / u128::from(m)) as u64]
    }

    #[inline(always)]
    fn prime(self, words: [u64; 2]) -> Prime<Self::Vector> {
        Prime { value: self.splat(words[0]), twice: self.splat(2 * words[0]), inverse: self.splat(words[1]) }
    }

    /// An integer below 2^48 as a narrow residue.
    #[inline(always)]
    fn encode(self, integer: Self::Vector) -> Self::Vector {
        integer
    }

    /// A narrow residue as an integer below m.
    #[inline(always)]
    fn decode(self, x: Self::Vector, m: Prime<Self::Vector>) -> Self::Vector {
        self.reduce_once(x, m.value)
    }

    /// The smallest form of a wide residue.
    #[inline(always)]
    fn canonical(self, x: Self::Vector, m: Prime<Self::Vector>) -> Self::Vector {
        self.reduce_once(self.narrow(x, m), m.value)
    }

    /// Narrow + narrow, which is wide.
    #[inline(always)]
    fn sum(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add(a, b)
    }

    /// Narrow − narrow, which is wide.
    #[inline(always)]
    fn difference(self, a: Self::Vector, b: Self::Vector, m: Prime<Self::Vector>) -> Self::Vector {
        self.sub(self.add(a, m.twice), b)
    }

    #[inline(always)]
    fn narrow(self, wide: Self::Vector, m: Prime<Self::Vector>) -> Self::Vector {
        self.reduce_once(wide, m.twice)
    }

    /// Wide × constant, which is narrow (Shoup's method).
    #[inline(always)]
    fn scale(self, x: Self::Vector, [value, ratio]: [Self::Vector; 2], m: Prime<Self::Vector>) -> Self::Vector {
        let zero = self.splat(0);
        let quotient = self.mul_high(x, ratio);
        let product = self.mul_add_52(zero, x, value);
        self.and(self.mul_add_52(product, quotient, self.sub(zero, m.value)), self.splat(LOW_52))
    }

    #[inline(always)]
    fn dot_relax(self, sum: [Self::Vector; 2], _m: Prime<Self::Vector>) -> [Self::Vector; 2] {
        sum
    }

    /// A sum of fewer than 2^12 products as a narrow residue (Montgomery's method, then a fold at bit 50).
    #[inline(always)]
    fn dot_finish(self, sum: [Self::Vector; 2], m: Prime<Self::Vector>) -> Self::Vector {
        let [low, high] = self.dot_split(sum);
        let quotient = self.and(self.mul_add_52(self.splat(0), low, m.inverse), self.splat(LOW_52));
        let x = self.sub(self.add(high, m.value), self.mul_high(quotient, m.value));
        let gap = self.sub(self.splat(1 << PRIME_BITS), m.value);
        self.mul_add_52(self.and(x, self.splat((1 << PRIME_BITS) - 1)), self.shift_right(x, PRIME_BITS), gap)
    }
}
