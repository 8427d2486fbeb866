//! The two layouts of an element, and which of them a build has.
//!
//! Both store the same words in the same planes, so only the inner loops of sums and products know the difference.

/// How the words of an element lie in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    /// For vector instructions: a word has 48 bits in a 64-bit lane, and a plane is a whole number of vectors.
    Lanes,
    /// For small processors: a word has 31 bits in a 32-bit limb, and a plane has no spare slots. Products need no
    /// tables and no floating point.
    Limbs,
}

/// Whether the fixed front takes limbs: on a microcontroller, or anywhere with the feature `limbs`.
const FIXED_TAKES_LIMBS: bool =
    cfg!(all(target_endian = "little", any(feature = "limbs", all(target_os = "none", target_pointer_width = "32"))));

impl Packing {
    /// That of the fixed front. The driver always takes lanes, because its saved states hold elements as they are.
    pub(crate) const FIXED: Self = if FIXED_TAKES_LIMBS { Self::Limbs } else { Self::Lanes };

    /// Whether this build has lanes at all. The unit tests have both layouts.
    pub(crate) const HAS_LANES: bool = !FIXED_TAKES_LIMBS || cfg!(any(test, feature = "std"));

    /// In a build with only one layout this is a constant, and no code of the other is linked.
    #[inline(always)]
    pub(crate) const fn is_limbs(self) -> bool {
        let has_both = cfg!(test) || FIXED_TAKES_LIMBS && Self::HAS_LANES;
        if has_both { matches!(self, Self::Limbs) } else { FIXED_TAKES_LIMBS }
    }
}
