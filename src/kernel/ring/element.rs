//! The view of one element, and its layout.
//!
//! An element has n coefficients, and each coefficient is a few *words*: digits in the radix B of
//! [`Radix`](super::Radix). It is stored as *planes*. Plane i holds word i of every coefficient, so that one vector
//! instruction works on several coefficients, and a carry goes from one plane to the next.
//!
//! ```text
//!             slot 0   slot 1   …   slot n − 1   slot n … stride − 1
//! plane 0     word 0 of each coefficient         zeros
//! plane 1     word 1 of each coefficient         zeros
//! …
//! ```
//!
//! An element is always *reduced*: each word is below B, each word of the last plane is below
//! [`Radix::top`](super::Radix::top), and the slots from n on are zero. So equal elements have equal words. A value that
//! is not reduced has another type: [`Sum`](super::sum::Sum) or [`Products`](super::product::Products).
//!
//! In [lanes](super::Packing::Lanes) a word takes 64 bits. Saved states hold elements as they are, so that layout is a
//! stored format. In [limbs](super::Packing::Limbs) a word takes 32 bits, the stride is n, and zeros after the last
//! plane fill it up to a [`GRAIN`].

use bytemuck::TransparentWrapper;
use crypto_bigint::Choice;

use super::Shape;
use crate::kernel::memory::{GRAIN, Need};

/// A reduced element of some ring. Each operation asserts that it has the length of that ring's elements.
#[derive(Debug, TransparentWrapper)]
#[repr(transparent)]
pub(crate) struct Element(pub(super) [u64]);

impl Element {
    /// For types that own an element: the element with these words, which are those of an element, or zeros.
    #[inline]
    pub(crate) fn from_words(words: &[u64]) -> &Self {
        Self::wrap_ref(words)
    }

    /// [`from_words`](Self::from_words), for writing.
    #[inline]
    pub(crate) fn from_words_mut(words: &mut [u64]) -> &mut Self {
        Self::wrap_mut(words)
    }

    /// For storing or hashing it.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn as_words(&self) -> &[u64] {
        &self.0
    }

    /// Sets it to zero.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.0.copy_from_slice(&other.0);
    }

    /// Becomes `other` if `choice` is true, without a branch.
    pub(crate) fn select(&mut self, other: &Self, choice: Choice) {
        select_words(&mut self.0, &other.0, choice);
    }

    /// Whether the two are equal, without a branch.
    pub(crate) fn ct_eq(&self, other: &Self) -> Choice {
        debug_assert_eq!(self.0.len(), other.0.len(), "elements of different rings");
        Choice::from_u64_nz(self.0.iter().zip(&other.0).fold(0, |bits, (a, b)| bits | (a ^ b))).not()
    }

    /// The words of the coefficient in `slot`, lowest first.
    #[inline]
    pub(crate) fn coefficient<'a>(
        &'a self,
        shape: &Shape,
        slot: usize,
    ) -> impl DoubleEndedIterator<Item = u64> + use<'a> {
        shape.check(self);
        debug_assert!(slot < shape.stride);
        let (stride, has_limbs) = (shape.stride, shape.has_limbs());
        (0..shape.radix.words).map(move |word| self.word_in(has_limbs, word * stride + slot))
    }

    /// Writes the words of the coefficient in `slot`, lowest first. Words that are missing stay as they are, and surplus
    /// ones are dropped. If they come from a ring with more digits, [`Ring::truncate`](super::Ring::truncate) must follow.
    #[inline]
    pub(crate) fn set_coefficient(&mut self, shape: &Shape, slot: usize, words: impl IntoIterator<Item = u64>) {
        shape.check(self);
        debug_assert!(slot < shape.stride);
        (0..shape.radix.words).zip(words).for_each(|(word, value)| self.set_word(shape, word, slot, value));
    }

    /// One word of the coefficient in `slot`.
    #[inline(always)]
    pub(super) fn word(&self, shape: &Shape, word: usize, slot: usize) -> u64 {
        self.word_in(shape.has_limbs(), word * shape.stride + slot)
    }

    #[inline(always)]
    fn word_in(&self, has_limbs: bool, at: usize) -> u64 {
        if has_limbs { self.limbs()[at].into() } else { self.0[at] }
    }

    #[inline(always)]
    pub(super) fn set_word(&mut self, shape: &Shape, word: usize, slot: usize, value: u64) {
        let at = word * shape.stride + slot;
        if shape.has_limbs() {
            self.limbs_mut()[at] = value as u32;
        } else {
            self.0[at] = value;
        }
    }

    /// Moves each plane up by `words` places, or down if that is negative. Zeros fill the places that are left.
    pub(super) fn move_planes(&mut self, shape: &Shape, words: isize) {
        fn shift<T: Copy + Default>(all: &mut [T], distance: usize, is_up: bool) {
            let kept = all.len() - distance;
            let (from, to, freed) = if is_up { (0, distance, 0) } else { (distance, 0, kept) };
            all.copy_within(from..from + kept, to);
            all[freed..][..distance].fill(T::default());
        }
        shape.check(self);
        let distance = words.unsigned_abs() * shape.stride;
        match words {
            0 => {}
            _ if shape.has_limbs() => shift(&mut self.limbs_mut()[..shape.columns()], distance, words > 0),
            _ => shift(&mut self.0, distance, words > 0),
        }
    }

    /// Its words, if it is in limbs, and then the padding.
    #[inline(always)]
    pub(super) fn limbs(&self) -> &[u32] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub(super) fn limbs_mut(&mut self) -> &mut [u32] {
        bytemuck::cast_slice_mut(&mut self.0)
    }

    /// Fills the slots from `start` on with these slots of an element that has the same radix.
    #[cfg(feature = "std")]
    pub(crate) fn copy_slots(
        &mut self,
        shape: &Shape,
        start: usize,
        source: &Self,
        source_shape: &Shape,
        slots: impl Iterator<Item = usize> + Clone,
    ) {
        shape.check(self);
        source_shape.check(source);
        for (to, from) in self.0.chunks_exact_mut(shape.stride).zip(source.0.chunks_exact(source_shape.stride)) {
            to[start..].iter_mut().zip(slots.clone()).for_each(|(to, slot)| *to = from[slot]);
        }
    }

    /// Word number `word` of every slot, if it is in lanes.
    #[inline(always)]
    pub(super) fn plane(&self, shape: &Shape, word: usize) -> &[u64] {
        debug_assert!(!shape.has_limbs());
        &self.0[word * shape.stride..][..shape.stride]
    }
}

/// to ← from, if `choice` is true.
pub(super) fn select_words(to: &mut [u64], from: &[u64], choice: Choice) {
    debug_assert_eq!(to.len(), from.len(), "values of different rings");
    // The optimiser must not learn that the mask has only two values.
    let mask = core::hint::black_box(choice.to_u64_mask());
    to.iter_mut().zip(from).for_each(|(to, from)| *to ^= mask & (*to ^ from));
}

impl Shape {
    /// The words in all planes of an element.
    #[inline]
    pub(super) const fn columns(&self) -> usize {
        self.radix.words * self.stride
    }

    /// The length of an element, in units of 64 bits.
    #[inline]
    pub(crate) const fn element_words(&self) -> usize {
        if self.has_limbs() { self.columns().div_ceil(2).next_multiple_of(GRAIN) } else { self.columns() }
    }

    /// The memory of `count` elements.
    pub(crate) const fn elements(&self, count: usize) -> Need {
        if self.has_limbs() {
            return Need::records::<u32>(self.stride.saturating_mul(self.radix.words)).times(count);
        }
        Need::words(self.stride).times(self.radix.words).times(count)
    }

    /// Asserts, in a debug build, that `x` has the length of this ring's elements.
    #[inline]
    #[track_caller]
    pub(super) fn check(&self, x: &Element) {
        debug_assert_eq!(x.0.len(), self.element_words(), "an element of another ring");
    }
}

#[cfg(feature = "zeroize")]
impl zeroize::Zeroize for Element {
    fn zeroize(&mut self) {
        self.0.zeroize();
    }
}
