//! The caller's memory, carved from the front like a stack.
//!
//! ```text
//! let (x, scratch) = scratch.element(ring);       // x is taken off the front,
//! ring.square(x, scratch);                        // and the callee gets only what is left
//! ```
//!
//! Nothing is given back: when the borrow of `x` ends, the outer `scratch` is whole again. What is carved off has
//! arbitrary contents until it is written.
//!
//! A workspace must be sized at compile time, so each routine that takes scratch space has a `const fn` that gives its
//! [`Need`]. Two devices keep such a function in step with the code.
//!
//! - Memory that is kept between calls is described once, as a list of parts. The need is their sum, and
//!   [`Memory::parts`] splits by the same list.
//! - A routine opens with [`Memory::within`], which in a debug build hides all that it did not ask for. So a need that is
//!   too small fails the first test that runs the routine, and not only the rare one in which it is the largest.

mod need;

use bytemuck::{Pod, TransparentWrapper};

pub(crate) use need::Need;

use super::Packing;

/// The words in a cache line, and in the widest vector.
pub(crate) const LINE: usize = 8;

/// One line of words. A loop over slices of them has fewer bounds to check.
pub(crate) type Line = [u64; LINE];

/// Every buffer is a whole number of these words: lines, unless the build has no vectors to align.
pub(crate) const GRAIN: usize = if Packing::HAS_LANES { LINE } else { 1 };

/// `words`, rounded up to whole cache lines.
pub(crate) const fn lines(words: usize) -> usize {
    words.next_multiple_of(LINE)
}

/// Words that have no meaning yet, or whose meaning only their owner knows.
#[derive(TransparentWrapper)]
#[repr(transparent)]
pub(crate) struct Memory([u64]);

impl Memory {
    /// `words` from its first whole [`GRAIN`] on, which loses less than [`Need::ALIGNMENT`]. Alignment is only for speed.
    pub(crate) fn aligned(words: &mut [u64]) -> &mut Self {
        let skipped = (words.as_ptr().align_offset(GRAIN * 8) % GRAIN).min(words.len());
        Self::wrap_mut(&mut words[skipped..])
    }

    /// The length in words.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Sets all of it to zero.
    pub(crate) fn clear(&mut self) {
        self.0.fill(0);
    }

    /// Splits `need` off the front.
    #[inline]
    pub(crate) fn split(&mut self, need: Need) -> (&mut Self, &mut Self) {
        let (front, rest) = self.0.split_at_mut(need.to_words());
        (Self::wrap_mut(front), Self::wrap_mut(rest))
    }

    /// [`split`](Self::split), for reading.
    #[inline]
    pub(crate) fn split_ref(&self, need: Need) -> (&Self, &Self) {
        let (front, rest) = self.0.split_at(need.to_words());
        (Self::wrap_ref(front), Self::wrap_ref(rest))
    }

    /// Splits `need` off the back, for what must survive while the front is put to several uses.
    pub(crate) fn split_back(&mut self, need: Need) -> (&mut Self, &mut Self) {
        let (rest, back) = self.0.split_at_mut(self.0.len() - need.to_words());
        (Self::wrap_mut(rest), Self::wrap_mut(back))
    }

    /// Splits one part off the front for each need.
    #[inline]
    pub(crate) fn parts<const COUNT: usize>(&mut self, needs: [Need; COUNT]) -> ([&mut Self; COUNT], &mut Self) {
        let mut rest = &mut self.0;
        let parts = needs.map(|need| {
            let part;
            (part, rest) = core::mem::take(&mut rest).split_at_mut(need.to_words());
            Self::wrap_mut(part)
        });
        (parts, Self::wrap_mut(rest))
    }

    /// [`parts`](Self::parts), for reading.
    #[inline]
    pub(crate) fn parts_ref<const COUNT: usize>(&self, needs: [Need; COUNT]) -> [&Self; COUNT] {
        let mut rest = self;
        needs.map(|need| {
            let part;
            (part, rest) = rest.split_ref(need);
            part
        })
    }

    /// Splits it into `count` equal shares of whole lines.
    #[cfg(feature = "std")]
    pub(crate) fn shares(&mut self, count: usize) -> impl Iterator<Item = &mut Self> {
        let (length, mut rest) = (self.0.len() / LINE / count * LINE, &mut self.0);
        (0..count).map(move |_| Self::wrap_mut(rest.split_off_mut(..length).unwrap_or_default()))
    }

    /// The same memory. In a debug build it is cut to `need`, which is not even computed in a release build.
    #[inline]
    pub(crate) fn within(&mut self, need: impl FnOnce() -> Need) -> &mut Self {
        if cfg!(debug_assertions) { self.split(need()).0 } else { self }
    }

    /// Splits off `count` values of a plain type, which take [`Need::records`].
    #[inline]
    pub(crate) fn records<T: Pod>(&mut self, count: usize) -> (&mut [T], &mut Self) {
        let (front, rest) = self.0.split_at_mut(record_words::<T>(count).next_multiple_of(GRAIN));
        (bytemuck::cast_slice_mut(&mut front[..record_words::<T>(count)]), Self::wrap_mut(rest))
    }

    /// [`records`](Self::records), for reading.
    #[inline]
    pub(crate) fn records_ref<T: Pod>(&self, count: usize) -> (&[T], &Self) {
        let (front, rest) = self.0.split_at(record_words::<T>(count).next_multiple_of(GRAIN));
        (bytemuck::cast_slice(&front[..record_words::<T>(count)]), Self::wrap_ref(rest))
    }
}

/// The words in `count` records. A record is a whole number of words, so that a cast between the two cannot fail.
#[inline]
const fn record_words<T>(count: usize) -> usize {
    const { assert!(size_of::<T>().is_multiple_of(8) && align_of::<T>() <= align_of::<u64>()) };
    count * (size_of::<T>() / 8)
}

#[cfg(feature = "zeroize")]
impl zeroize::Zeroize for Memory {
    fn zeroize(&mut self) {
        self.0.zeroize();
    }
}
