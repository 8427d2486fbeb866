//! Eight lanes, with AVX-512 IFMA.

use core::arch::x86_64::*;

use super::Routine;
use super::doubles::{Doubles, Fused};
use super::lanes::Lanes;

cpufeatures::new!(features, "avx512f", "avx512dq", "avx512ifma");

/// Proof that the processor has AVX-512 F, DQ and IFMA.
#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    #[inline]
    pub(super) fn run(self, routine: impl Routine) {
        #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
        fn enabled(lanes: Avx512, routine: impl Routine) {
            routine.run(lanes);
        }
        // SAFETY: `self` proves the features.
        unsafe { enabled(self, routine) }
    }

    #[inline(always)]
    fn pick(self, a: __m512i, b: __m512i, indices: [u64; 8]) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_permutex2var_epi64(a, self.load(&indices), b) }
    }
}

/// Defines a method that applies a floating-point instruction to the bits of integer vectors.
macro_rules! on_doubles {
    ($name:ident, $instruction:ident, $($argument:ident),+) => {
        #[inline(always)]
        fn $name(self, $($argument: __m512i),+) -> __m512i {
            // SAFETY: `self` proves the features.
            unsafe { _mm512_castpd_si512($instruction($(_mm512_castsi512_pd($argument)),+)) }
        }
    };
}

impl Fused for Avx512 {
    #[inline(always)]
    fn exchange(self, a: __m512i, b: __m512i, distance: usize) -> [__m512i; 2] {
        match distance {
            1 => [self.pick(a, b, [0, 8, 2, 10, 4, 12, 6, 14]), self.pick(a, b, [1, 9, 3, 11, 5, 13, 7, 15])],
            2 => [self.pick(a, b, [0, 1, 8, 9, 4, 5, 12, 13]), self.pick(a, b, [2, 3, 10, 11, 6, 7, 14, 15])],
            _ => [self.pick(a, b, [0, 1, 2, 3, 8, 9, 10, 11]), self.pick(a, b, [4, 5, 6, 7, 12, 13, 14, 15])],
        }
    }

    on_doubles!(plus, _mm512_add_pd, a, b);
    on_doubles!(minus, _mm512_sub_pd, a, b);
    on_doubles!(times, _mm512_mul_pd, a, b);
    on_doubles!(times_plus, _mm512_fmadd_pd, a, b, c);
    on_doubles!(minus_times, _mm512_fnmadd_pd, a, b, c);
}

impl Lanes for Avx512 {
    type Vector = __m512i;
    type Floats = Doubles<Self>;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn floats(self) -> Doubles<Self> {
        Doubles(self)
    }

    #[inline(always)]
    fn splat(self, value: u64) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_set1_epi64(value as i64) }
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> __m512i {
        // SAFETY: `self` proves the features, and the slice has the eight words that are read.
        unsafe { words[..8].as_ptr().cast::<__m512i>().read_unaligned() }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], value: __m512i) {
        // SAFETY: `self` proves the features, and the slice has the eight words that are written.
        unsafe { words[..8].as_mut_ptr().cast::<__m512i>().write_unaligned(value) }
    }

    #[inline(always)]
    fn tile(self, words: &[u64], count: usize) -> __m512i {
        // SAFETY: `self` proves the features, and each slice has the words that are read.
        unsafe {
            match count {
                2 => _mm512_broadcast_i64x2(words[..2].as_ptr().cast::<__m128i>().read_unaligned()),
                4 => _mm512_broadcast_i64x4(words[..4].as_ptr().cast::<__m256i>().read_unaligned()),
                _ => self.load(words),
            }
        }
    }

    #[inline(always)]
    fn zip(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        [self.pick(a, b, [0, 8, 1, 9, 2, 10, 3, 11]), self.pick(a, b, [4, 12, 5, 13, 6, 14, 7, 15])]
    }

    #[inline(always)]
    fn unzip(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        [self.pick(a, b, [0, 2, 4, 6, 8, 10, 12, 14]), self.pick(a, b, [1, 3, 5, 7, 9, 11, 13, 15])]
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn shift_right(self, a: __m512i, bits: u32) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_srlv_epi64(a, self.splat(bits.into())) }
    }

    #[inline(always)]
    fn mul_low(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_mullo_epi64(a, b) }
    }

    #[inline(always)]
    fn mul_32(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_mul_epu32(a, b) }
    }

    #[inline(always)]
    fn mul_high(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_madd52hi_epu64(self.splat(0), a, b) }
    }

    #[inline(always)]
    fn reduce_once(self, x: __m512i, bound: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_min_epu64(x, self.sub(x, bound)) }
    }

    #[inline(always)]
    fn mul_add_52(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_madd52lo_epu64(sum, a, b) }
    }

    #[inline(always)]
    fn dot_add(self, [low, high]: [__m512i; 2], a: __m512i, b: __m512i) -> [__m512i; 2] {
        // SAFETY: `self` proves the features.
        [self.mul_add_52(low, a, b), unsafe { _mm512_madd52hi_epu64(high, a, b) }]
    }
}
