//! Amounts of memory, which add up without overflow on every target.

use super::GRAIN;

/// An amount of memory, in whole [grains](GRAIN).
///
/// It is counted in 64 bits and saturates, so a plan that is too large for the machine is seen to be, also where `usize`
/// has 32 bits. Buffers that live at the same time are joined with [`and`](Self::and), and phases that take turns in the
/// same memory with [`or`](Self::or).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[must_use]
pub(crate) struct Need {
    words: u64,
}

impl Need {
    pub(crate) const NOTHING: Self = Self { words: 0 };
    /// More than any machine has. It stands for a buffer that the kernel could not address, and absorbs all others.
    pub(crate) const IMPOSSIBLE: Self = Self { words: u64::MAX };
    /// What [`Memory::aligned`](super::Memory::aligned) may skip.
    pub(crate) const ALIGNMENT: Self = Self::words(GRAIN);

    /// A buffer of 64-bit words.
    pub(crate) const fn words(count: usize) -> Self {
        Self::records::<u64>(count)
    }

    /// A buffer of values of a plain type.
    pub(crate) const fn records<T>(count: usize) -> Self {
        let bytes = (count as u64).saturating_mul(size_of::<T>() as u64);
        if bytes == u64::MAX {
            Self::IMPOSSIBLE
        } else {
            Self { words: bytes.div_ceil(8 * GRAIN as u64) * GRAIN as u64 }
        }
    }

    /// Both at the same time.
    pub(crate) const fn and(self, other: Self) -> Self {
        Self { words: self.words.saturating_add(other.words) }
    }

    /// One after the other.
    pub(crate) const fn or(self, other: Self) -> Self {
        if self.words > other.words { self } else { other }
    }

    /// `count` copies at the same time.
    pub(crate) const fn times(self, count: usize) -> Self {
        Self { words: self.words.saturating_mul(count as u64) }
    }

    /// All the parts at the same time.
    #[inline]
    pub(crate) const fn all(mut parts: &[Self]) -> Self {
        let mut total = Self::NOTHING;
        while let [first, others @ ..] = parts {
            (total, parts) = (total.and(*first), others);
        }
        total
    }

    /// The length of a slice of words that is enough. It is `usize::MAX`, which no slice has, if there is none.
    pub(crate) const fn to_words(self) -> usize {
        if self.is_addressable() { self.words as usize } else { usize::MAX }
    }

    /// The true size, whatever the target.
    pub(crate) const fn bytes(self) -> u64 {
        self.words.saturating_mul(8)
    }

    /// Whether one allocation on this target can be so large.
    pub(crate) const fn is_addressable(self) -> bool {
        self.bytes() <= isize::MAX as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_true_past_the_address_space_of_32_bits_and_saturate_past_that_of_64() {
        assert_eq!(Need::words(9).and(Need::records::<[u64; 3]>(3)).bytes(), 256);
        assert_eq!(Need::words(1 << 20).times(1 << 16).bytes(), 512 << 30);
        let huge = Need::words(1 << 28).times(1 << 28).times(1 << 28);
        assert_eq!([huge, huge.and(huge), huge.or(Need::NOTHING)], [Need::IMPOSSIBLE; 3]);
        assert_eq!(huge.to_words(), usize::MAX);
    }
}
