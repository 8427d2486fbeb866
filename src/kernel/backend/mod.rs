//! The instruction sets, and the run-time choice between them.
//!
//! Each loop is written once, as a [`Routine`] that is generic over [`Lanes`].
//!
//! The vector back ends exist where the target may use vector registers at all, which on x86-64 means SSE2. A target for
//! an operating system's kernel, such as `x86_64-unknown-none`, may not.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod avx512;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod doubles;
mod floats;
mod lanes;
mod pairs;
mod portable;

pub(crate) use floats::Floats;
pub(crate) use lanes::{Lanes, PRIME_BITS, Prime};
pub(crate) use portable::Portable;

/// Whether the target computes with doubles in hardware, where the time does not depend on their values unless these
/// are subnormal. Elsewhere the compiler calls helpers that branch, so no secret may become a double.
pub(crate) const HAS_DOUBLES: bool = cfg!(all(
    any(all(target_arch = "x86_64", target_feature = "sse2"), all(target_arch = "aarch64", target_feature = "neon")),
    not(target_abi = "softfloat"),
));

/// The instruction set that computes products. All of them give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// The fastest one that this processor has.
    #[default]
    Auto,
    /// Plain Rust, for any processor.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 with IFMA.
    Avx512,
}

impl Backend {
    /// Whether this processor can run it.
    pub fn is_available(self) -> bool {
        Engine::new(self).is_some()
    }

    /// The back end that runs when this one is asked for: never [`Backend::Auto`], and `None` if it is not available.
    pub fn resolve(self) -> Option<Self> {
        Engine::new(self).map(Engine::backend)
    }
}

/// A loop for any instruction set. `run` and all that it calls must be `#[inline(always)]`.
pub(crate) trait Routine {
    fn run<L: Lanes>(self, lanes: L);
}

/// A back end that this processor is known to have.
#[derive(Clone, Copy)]
pub(crate) enum Engine {
    Portable(Portable),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(avx2::Avx2),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512(avx512::Avx512),
}

impl Engine {
    pub(crate) fn new(backend: Backend) -> Option<Self> {
        match backend {
            Backend::Auto => [Backend::Avx512, Backend::Avx2, Backend::Portable].into_iter().find_map(Self::new),
            Backend::Portable => Some(Self::Portable(Portable::new())),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2 => avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512 => avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
            Backend::Avx2 | Backend::Avx512 => None,
        }
    }

    pub(crate) fn backend(self) -> Backend {
        match self {
            Self::Portable(_) => Backend::Portable,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx512(_) => Backend::Avx512,
        }
    }

    #[inline]
    pub(crate) fn run(self, routine: impl Routine) {
        match self {
            Self::Portable(lanes) => lanes.run(routine),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2(lanes) => lanes.run(routine),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx512(lanes) => lanes.run(routine),
        }
    }
}
