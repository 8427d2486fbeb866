//! The two phases of the reduction, and the forms that pass between them.

use crate::algebra::zq::{Numbers, Zq};
use crate::error::{Error, ErrorKind, Poll};
use crate::kernel::Shape;

/// The numerators of d − 1 forms of one pole order, each with d − 1 coefficients in Z_q.
///
/// A count keeps one of these for each row, so they are packed without the padding of the kernel's elements. The words
/// are those of the kernel's radix, ordered by form, power of x, power of t and word. Saved states hold them as they are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Forms(pub(super) Vec<u64>);

impl Forms {
    /// The words in each, if a numerator has `width` coefficients.
    pub(super) fn words(shape: &Shape, width: usize) -> usize {
        width * width * shape.degree * shape.radix.words
    }

    pub(super) fn pack(zq: &Zq, numbers: &Numbers) -> Self {
        let shape = zq.shape();
        let words = numbers.view().iter().flat_map(|x| (0..shape.degree).flat_map(|slot| x.coefficient(shape, slot)));
        Self(words.collect())
    }

    /// A matrix with a row for each form.
    pub(super) fn unpack(&self, zq: &Zq) -> Numbers {
        let (shape, words) = (zq.shape(), zq.shape().radix.words);
        let mut numbers = zq.zeros(self.0.len() / (shape.degree * words));
        for (x, packed) in numbers.view_mut().iter_mut().zip(self.0.chunks_exact(shape.degree * words)) {
            for (slot, coefficient) in packed.chunks_exact(words).enumerate() {
                x.set_coefficient(shape, slot, coefficient.iter().copied());
            }
        }
        numbers
    }
}

/// The pole orders that one block passes in the second phase.
#[derive(Clone, Copy, Debug)]
pub(super) struct Descent {
    /// That of the first row. Each further row is p steps higher.
    pub(super) first_row: u64,
    /// That of the basis, where the descent ends.
    pub(super) basis: u64,
}

/// The first phase.
pub(super) trait AlongRows {
    /// For each i < d − 1, reduces x^(p(i+1) − 1)·A(x^p)·dx/y^a to a degree below d − 1. `numerator` is A.
    fn lower_degree(&self, pole_order: u64, numerator: &Numbers, poll: Poll) -> Result<Forms, Error>;
}

/// The second phase.
pub(super) trait AcrossRows {
    /// The sum of the rows, reduced to the pole order of the basis.
    fn lower_poles(&self, descent: &Descent, rows: &[Forms], poll: Poll) -> Result<Forms, Error>;
}

/// The working scale makes every division exact, and each one is checked.
pub(super) fn inexact_division() -> Error {
    Error::new(ErrorKind::Check, "a division in Kedlaya's reduction left a remainder")
}
