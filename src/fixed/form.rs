//! The forms in which a caller holds elements and matrices, and how they get into the kernel's memory and out again.
//!
//! There are two: the binary limbs of [`arrays`](super::arrays), and the kernel's own words in a
//! [`Padic`](super::Padic). The ring, the solver and the norm are written once, for any form.

use crate::kernel::{self, MatrixMut, MatrixRef, Memory};

/// An element as the caller holds it. Both directions are constant-time.
pub(super) trait ElementForm: Copy {
    const ZERO: Self;

    /// Writes it to `out`, reduced.
    fn write_to(&self, ring: &kernel::Ring<'_>, out: &mut kernel::Element, scratch: &mut Memory);

    /// Becomes `x`.
    fn read_from(&mut self, ring: &kernel::Ring<'_>, x: &kernel::Element);
}

/// A square matrix as the caller holds it.
pub(super) trait MatrixForm {
    type Entry: ElementForm;
    const DIMENSION: usize;

    /// Row by row.
    fn entries(&self) -> &[Self::Entry];

    /// Row by row.
    fn entries_mut(&mut self) -> &mut [Self::Entry];

    /// Writes it, or its transpose, to `out`.
    fn write_to(&self, ring: &kernel::Ring<'_>, mut out: MatrixMut<'_>, transposed: bool, scratch: &mut Memory) {
        for (index, entry) in self.entries().iter().enumerate() {
            let (row, column) = (index / Self::DIMENSION, index % Self::DIMENSION);
            entry.write_to(ring, &mut out[if transposed { (column, row) } else { (row, column) }], scratch);
        }
    }

    /// Becomes `matrix`.
    fn read_from(&mut self, ring: &kernel::Ring<'_>, matrix: MatrixRef<'_>) {
        debug_assert_eq!(self.entries().len(), matrix.elements().len());
        self.entries_mut().iter_mut().zip(matrix.elements().iter()).for_each(|(entry, x)| entry.read_from(ring, x));
    }
}
