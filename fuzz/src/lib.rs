//! What the fuzz targets share: a big-integer model of Z_q/p^ε, and ways to draw its values from bytes.

mod draw;
mod model;

use std::time::{Duration, Instant};

pub use draw::{element, modulus};
use hyperzeta::{Backend, Field};
use libfuzzer_sys::Corpus;
pub use model::{Model, Square, Value, from_limbs, to_limbs};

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
