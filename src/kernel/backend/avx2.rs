//! Four lanes, with AVX2 and FMA.
//!
//! A residue is a double that holds a signed integer: narrow up to m in absolute value, wide up to 2m. A fused
//! multiply-add recovers the part of a product that rounding drops, so the arithmetic is exact. No value is ever
//! subnormal, which is the one case in which these instructions vary in time.

use core::arch::x86_64::*;

use super::Routine;
use super::doubles::{Doubles, Fused};
use super::floats::ROUNDER;
use super::lanes::{Lanes, Prime};

cpufeatures::new!(features, "avx2", "fma");

/// Between this and its double, the doubles are the integers.
const TWO_52: f64 = (1u64 << 52) as f64;

/// Proof that the processor has AVX2 and FMA.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

/// Defines a method that applies a floating-point instruction to the bits of integer vectors.
macro_rules! on_doubles {
    ($name:ident, $instruction:ident, $($argument:ident),+) => {
        #[inline(always)]
        fn $name(self, $($argument: __m256i),+) -> __m256i {
            // SAFETY: `self` proves the features.
            unsafe { _mm256_castpd_si256($instruction($(_mm256_castsi256_pd($argument)),+)) }
        }
    };
}

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    #[inline]
    pub(super) fn run(self, routine: impl Routine) {
        #[target_feature(enable = "avx2,fma")]
        fn enabled(lanes: Avx2, routine: impl Routine) {
            routine.run(lanes);
        }
        // SAFETY: `self` proves the features.
        unsafe { enabled(self, routine) }
    }

    on_doubles!(times_minus, _mm256_fmsub_pd, a, b, c);
    on_doubles!(by_sign, _mm256_blendv_pd, if_clear, if_set, sign);

    #[inline(always)]
    fn double(self, value: f64) -> __m256i {
        self.splat(value.to_bits())
    }

    /// The integer nearest to a·b.
    #[inline(always)]
    fn rounded(self, a: __m256i, b: __m256i) -> __m256i {
        self.minus(self.times_plus(a, b, self.double(ROUNDER)), self.double(ROUNDER))
    }

    /// a·b − quotient·m, exactly, given the rounded product.
    #[inline(always)]
    fn remainder(self, [a, b, product]: [__m256i; 3], quotient: __m256i, m: __m256i) -> __m256i {
        self.plus(self.minus_times(quotient, m, product), self.times_minus(a, b, product))
    }

    /// 1 in the lanes whose double is below zero, else 0.
    #[inline(always)]
    fn is_negative(self, x: __m256i) -> __m256i {
        // An exact zero from an addition is positive, so the sign bit decides.
        self.shift_right(x, 63)
    }
}

impl Fused for Avx2 {
    #[inline(always)]
    fn exchange(self, a: __m256i, b: __m256i, distance: usize) -> [__m256i; 2] {
        // SAFETY: `self` proves the features.
        unsafe {
            match distance {
                1 => [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)],
                _ => [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)],
            }
        }
    }

    on_doubles!(plus, _mm256_add_pd, a, b);
    on_doubles!(minus, _mm256_sub_pd, a, b);
    on_doubles!(times, _mm256_mul_pd, a, b);
    on_doubles!(times_plus, _mm256_fmadd_pd, a, b, c);
    on_doubles!(minus_times, _mm256_fnmadd_pd, a, b, c);
}

impl Lanes for Avx2 {
    type Vector = __m256i;
    type Floats = Doubles<Self>;
    const WIDTH: usize = 4;
    const DOT_SHIFT: u32 = 0;
    // A wide residue from a transform is below 1.3m and a canonical one about m/2, so six products stay below 2^102.
    const DOT_RUN: Option<usize> = Some(6);

    #[inline(always)]
    fn floats(self) -> Doubles<Self> {
        Doubles(self)
    }

    #[inline(always)]
    fn splat(self, value: u64) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_set1_epi64x(value as i64) }
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> __m256i {
        // SAFETY: `self` proves the features, and the slice has the four words that are read.
        unsafe { words[..4].as_ptr().cast::<__m256i>().read_unaligned() }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], value: __m256i) {
        // SAFETY: `self` proves the features, and the slice has the four words that are written.
        unsafe { words[..4].as_mut_ptr().cast::<__m256i>().write_unaligned(value) }
    }

    #[inline(always)]
    fn tile(self, words: &[u64], count: usize) -> __m256i {
        if count == 2 {
            // SAFETY: `self` proves the features, and the slice has the two words that are read.
            unsafe { _mm256_broadcastsi128_si256(words[..2].as_ptr().cast::<__m128i>().read_unaligned()) }
        } else {
            self.load(words)
        }
    }

    #[inline(always)]
    fn zip(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        let [even, odd] = self.exchange(a, b, 1);
        self.exchange(even, odd, 2)
    }

    #[inline(always)]
    fn unzip(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        let [even, odd] = self.exchange(a, b, 2);
        self.exchange(even, odd, 1)
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_add_epi64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn shift_right(self, a: __m256i, bits: u32) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_srlv_epi64(a, self.splat(bits.into())) }
    }

    #[inline(always)]
    fn mul_low(self, a: __m256i, b: __m256i) -> __m256i {
        let (a_high, b_high) = (self.shift_right(a, 32), self.shift_right(b, 32));
        // SAFETY: `self` proves the features.
        unsafe {
            let cross = self.add(_mm256_mul_epu32(a_high, b), _mm256_mul_epu32(a, b_high));
            self.add(_mm256_mul_epu32(a, b), _mm256_slli_epi64::<32>(cross))
        }
    }

    #[inline(always)]
    fn mul_32(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_mul_epu32(a, b) }
    }

    #[inline(always)]
    fn mul_short(self, a: __m256i, b: u64) -> __m256i {
        // SAFETY: `self` proves the features.
        let high = unsafe { _mm256_slli_epi64::<32>(self.mul_32(a, self.splat(b >> 32))) };
        self.add(self.mul_32(a, self.splat(b)), high)
    }

    #[inline(always)]
    fn mul_high(self, a: __m256i, b: __m256i) -> __m256i {
        // With the exponent of 1.0, the bits of b are the double 1 + b/2^52.
        let (a, b) = (self.encode(a), self.minus(self.add(b, self.double(1.0)), self.double(1.0)));
        let nearest = self.times_plus(a, b, self.double(TWO_52));
        let excess = self.times_minus(a, b, self.minus(nearest, self.double(TWO_52)));
        self.sub(self.sub(nearest, self.double(TWO_52)), self.is_negative(excess))
    }

    #[inline(always)]
    fn reduce_once(self, x: __m256i, bound: __m256i) -> __m256i {
        let difference = self.sub(x, bound);
        self.by_sign(difference, x, difference)
    }

    fn prime_words(m: u64) -> [u64; 2] {
        [(m as f64).to_bits(), (1.0 / m as f64).to_bits()]
    }

    fn constant_words(value: u64, m: u64) -> [u64; 2] {
        let centred = if value > m / 2 { value as f64 - m as f64 } else { value as f64 };
        [centred.to_bits(), (centred / m as f64).to_bits()]
    }

    #[inline(always)]
    fn prime(self, words: [u64; 2]) -> Prime<__m256i> {
        let value = self.splat(words[0]);
        Prime { value, twice: self.plus(value, value), inverse: self.splat(words[1]) }
    }

    #[inline(always)]
    fn encode(self, integer: __m256i) -> __m256i {
        self.minus(self.add(integer, self.double(TWO_52)), self.double(TWO_52))
    }

    #[inline(always)]
    fn decode(self, x: __m256i, m: Prime<__m256i>) -> __m256i {
        let shifted = self.plus(m.value, self.double(TWO_52));
        let positive = self.sub(self.plus(x, shifted), self.double(TWO_52));
        self.reduce_once(positive, self.sub(shifted, self.double(TWO_52)))
    }

    #[inline(always)]
    fn canonical(self, x: __m256i, m: Prime<__m256i>) -> __m256i {
        self.narrow(x, m)
    }

    #[inline(always)]
    fn sum(self, a: __m256i, b: __m256i) -> __m256i {
        self.plus(a, b)
    }

    #[inline(always)]
    fn difference(self, a: __m256i, b: __m256i, _m: Prime<__m256i>) -> __m256i {
        self.minus(a, b)
    }

    #[inline(always)]
    fn narrow(self, wide: __m256i, m: Prime<__m256i>) -> __m256i {
        self.minus_times(self.rounded(wide, m.inverse), m.value, wide)
    }

    #[inline(always)]
    fn scale(self, x: __m256i, [value, ratio]: [__m256i; 2], m: Prime<__m256i>) -> __m256i {
        self.remainder([x, value, self.times(x, value)], self.rounded(x, ratio), m.value)
    }

    /// The second half of the sum holds the exact low parts of the products, each at most 2^49.
    #[inline(always)]
    fn dot_add(self, [high, low]: [__m256i; 2], a: __m256i, b: __m256i) -> [__m256i; 2] {
        // Rounds the product to a multiple of 2^50, which a run of them adds up without loss.
        let splitter = self.double(ROUNDER * (1u64 << 50) as f64);
        let upper = self.minus(self.times_plus(a, b, splitter), splitter);
        [self.plus(high, upper), self.plus(low, self.times_minus(a, b, upper))]
    }

    #[inline(always)]
    fn dot_relax(self, sum: [__m256i; 2], m: Prime<__m256i>) -> [__m256i; 2] {
        [self.splat(0), self.dot_finish(sum, m)]
    }

    #[inline(always)]
    fn dot_finish(self, [high, low]: [__m256i; 2], m: Prime<__m256i>) -> __m256i {
        // The quotient is taken even, which lets it reach 2^52 and leaves a remainder below 3m.
        let rounder = self.double(2.0 * ROUNDER);
        let quotient = self.minus(self.times_plus(high, m.inverse, rounder), rounder);
        self.narrow(self.plus(self.minus_times(quotient, m.value, high), low), m)
    }
}
