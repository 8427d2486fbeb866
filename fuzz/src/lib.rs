//! What the fuzz targets share: a big-integer model of Z_q/p^ε, and ways to draw its values from bytes.

mod bench;
mod draw;
mod model;
mod monic;
mod operation;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

pub use bench::Bench;
pub use draw::{element, modulus};
use hyperzeta::{Backend, Field};
use libfuzzer_sys::Corpus;
pub use model::{Model, Square, Value, from_limbs, to_limbs};
pub use monic::{direct_count, signed};
pub use operation::Operation;

/// The back ends that this processor has.
pub fn backends() -> impl Iterator<Item = Backend> {
    [Backend::Portable, Backend::Avx2, Backend::Avx512].into_iter().filter(|backend| backend.is_available())
}

/// The driver's field, if the modulus is irreducible. Its test shares no code with the kernel's.
pub fn field(p: u32, modulus: &[u32]) -> Option<Field> {
    Field::from_modulus(p, modulus).ok()
}

/// Runs a check in full, but keeps a slow input out of the corpus, where its mutants would use up the run.
pub fn keep_if_quick(limit: Duration, check: impl FnOnce()) -> Corpus {
    let start = Instant::now();
    check();
    if start.elapsed() < limit { Corpus::Keep } else { Corpus::Reject }
}

/// Decides which inputs get a slow check. It is a hash of the whole input, so a finding can be replayed, but the fuzzer
/// cannot steer towards the slow checks. If `HYPERZETA_THOROUGH` is set, every input gets them.
#[derive(Clone, Copy)]
pub struct Luck(u64);

impl Luck {
    pub fn of(bytes: &[u8]) -> Self {
        static IS_THOROUGH: LazyLock<bool> = LazyLock::new(|| std::env::var_os("HYPERZETA_THOROUGH").is_some());
        Self(if *IS_THOROUGH { 0 } else { BuildHasherDefault::<DefaultHasher>::new().hash_one(bytes) })
    }

    /// Different odds are independent, so that the slow checks do not all fall on the same inputs.
    pub fn one_in(self, inputs: usize) -> bool {
        (self.0.wrapping_mul(2 * inputs as u64 + 1) >> 32).is_multiple_of(inputs as u64)
    }

    /// A place among the [`backends`]. The narrow ones are slow, so most inputs get the widest instead of their choice.
    pub fn backend(self, chosen: usize) -> usize {
        if self.one_in(7) { chosen } else { backends().count() - 1 }
    }
}
