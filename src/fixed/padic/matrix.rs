//! Square matrices of elements, and all that needs no tables.

use core::fmt;

use crypto_bigint::{Choice, CtEq, CtSelect};

use super::{Padic, PadicParams};
use crate::fixed::form::MatrixForm;

/// A D × D matrix over the ring that R names, as its rows.
///
/// It has the operators and traits of [`Padic`]. A [`PadicRing`](super::PadicRing) multiplies and inverts it.
pub struct PadicMatrix<R: PadicParams, const D: usize>(pub [[Padic<R>; D]; D]);

impl<R: PadicParams, const D: usize> PadicMatrix<R, D> {
    /// The zero matrix.
    pub const ZERO: Self = Self([[Padic::ZERO; D]; D]);

    /// The identity matrix.
    pub const IDENTITY: Self = {
        let (mut matrix, mut index) = (Self::ZERO, 0);
        while index < D {
            matrix.0[index][index] = Padic::ONE;
            index += 1;
        }
        matrix
    };

    /// The sum of the diagonal.
    pub fn trace(&self) -> Padic<R> {
        let mut sum = Padic::ZERO;
        (0..D).for_each(|index| sum += &self.0[index][index]);
        sum
    }

    /// Applies `operation` to each entry, row by row. So `matrix.map(|x| ring.frobenius(x))` is σ of a matrix.
    #[must_use]
    pub fn map(&self, mut operation: impl FnMut(&Padic<R>) -> Padic<R>) -> Self {
        let mut result = *self;
        result.entries_mut().iter_mut().for_each(|entry| *entry = operation(entry));
        result
    }

    /// self ← self ± other.
    pub(super) fn add_or_subtract<const SUBTRACTS: bool>(&mut self, other: &Self) {
        self.entries_mut().iter_mut().zip(other.entries()).for_each(|(x, y)| x.add_or_subtract::<SUBTRACTS>(y));
    }
}

impl<R: PadicParams, const D: usize> MatrixForm for PadicMatrix<R, D> {
    type Entry = Padic<R>;
    const DIMENSION: usize = D;

    fn entries(&self) -> &[Padic<R>] {
        self.0.as_flattened()
    }

    fn entries_mut(&mut self) -> &mut [Padic<R>] {
        self.0.as_flattened_mut()
    }
}

impl<R: PadicParams, const D: usize> Clone for PadicMatrix<R, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: PadicParams, const D: usize> Copy for PadicMatrix<R, D> {}

impl<R: PadicParams, const D: usize> Default for PadicMatrix<R, D> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<R: PadicParams, const D: usize> CtEq for PadicMatrix<R, D> {
    fn ct_eq(&self, other: &Self) -> Choice {
        self.entries().iter().zip(other.entries()).fold(Choice::TRUE, |is_equal, (x, y)| is_equal & x.ct_eq(y))
    }
}

impl<R: PadicParams, const D: usize> PartialEq for PadicMatrix<R, D> {
    fn eq(&self, other: &Self) -> bool {
        self.ct_eq(other).to_bool()
    }
}

impl<R: PadicParams, const D: usize> Eq for PadicMatrix<R, D> {}

impl<R: PadicParams, const D: usize> CtSelect for PadicMatrix<R, D> {
    fn ct_select(&self, other: &Self, choice: Choice) -> Self {
        let mut result = *self;
        result.entries_mut().iter_mut().zip(other.entries()).for_each(|(x, y)| x.select(y, choice));
        result
    }
}

#[cfg(feature = "zeroize")]
impl<R: PadicParams, const D: usize> zeroize::Zeroize for PadicMatrix<R, D> {
    fn zeroize(&mut self) {
        self.0.zeroize();
    }
}

impl<R: PadicParams, const D: usize> fmt::Debug for PadicMatrix<R, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PadicMatrix").field(&self.0).finish()
    }
}
