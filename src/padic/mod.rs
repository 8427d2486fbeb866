//! Arithmetic in Z/p^ε and its unramified extensions, in caller-supplied memory.

/// The instruction set that computes products.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// The fastest one that this processor has.
    #[default]
    Auto,
    /// Plain integer code, for any processor.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 with IFMA.
    Avx512,
}
