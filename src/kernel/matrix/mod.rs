//! Matrices over the ring, or over a totally ramified extension of it. Constant-time in the entries.
//!
//! The extension is Z_q\[π\] with π^e = −p. Dwork's π has e = p − 1, and its square has half of that. With e = 1 it is
//! Z_q itself. An entry is e *components*, the coefficients of 1, π, …, π^(e−1), and a matrix is stored row by row:
//!
//! ```text
//! row 0:  entry 0 (component 0 … e − 1) │ entry 1 (component 0 … e − 1) │ …
//! row 1:  …
//! ```
//!
//! σ fixes π. So σ, sums, and multiples by Z_q act on each element alone, and only products need to know of π.

mod inverse;
mod product;
#[cfg(test)]
mod tests;

use core::ops::{Index, IndexMut};

pub(crate) use inverse::{inverse_need, invert};
pub(crate) use product::{multiply, multiply_shared, product_need, shared_product_need};

use super::memory::{Memory, Need};
use super::ring::{Element, Elements, ElementsMut, Ring, Shape};

/// The shape of a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dimensions {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    /// The elements in an entry: the ramification index, e.
    pub(crate) components: usize,
}

impl Dimensions {
    /// A square matrix over the unramified ring.
    pub(crate) const fn square(dimension: usize) -> Self {
        Self { rows: dimension, columns: dimension, components: 1 }
    }

    /// The elements in a row.
    pub(crate) const fn width(&self) -> usize {
        self.columns.saturating_mul(self.components)
    }

    /// The elements in a column.
    pub(crate) const fn height(&self) -> usize {
        self.rows.saturating_mul(self.components)
    }

    /// The elements in all.
    pub(crate) const fn elements(&self) -> usize {
        self.rows.saturating_mul(self.width())
    }

    /// Where an element is stored, given its row and its place in that row.
    #[inline]
    fn position(&self, row: usize, place: usize) -> usize {
        debug_assert!(row < self.rows && place < self.width(), "outside the matrix");
        row * self.width() + place
    }
}

/// A view of a matrix. It is indexed by a row and a place in that row, which over the unramified ring is the column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MatrixRef<'a> {
    elements: Elements<'a>,
    dimensions: Dimensions,
}

/// [`MatrixRef`], for writing.
#[derive(Debug)]
pub(crate) struct MatrixMut<'a> {
    elements: ElementsMut<'a>,
    dimensions: Dimensions,
}

impl<'a> MatrixRef<'a> {
    #[inline]
    pub(crate) fn new(elements: Elements<'a>, dimensions: Dimensions) -> Self {
        debug_assert_eq!(elements.len(), dimensions.elements(), "the elements do not fill the matrix");
        Self { elements, dimensions }
    }

    /// All its elements, row by row.
    #[inline]
    pub(crate) fn elements(self) -> Elements<'a> {
        self.elements
    }

    /// Like indexing, but the element outlives the view.
    #[inline]
    pub(crate) fn get(self, row: usize, place: usize) -> &'a Element {
        self.elements.get(self.dimensions.position(row, place))
    }

    #[inline]
    pub(crate) fn row(self, row: usize) -> Elements<'a> {
        let width = self.dimensions.width();
        self.elements.range(row * width..(row + 1) * width)
    }

    /// Writes the components of the trace of a square matrix.
    pub(crate) fn write_trace(self, ring: &Ring<'_>, mut out: ElementsMut<'_>, scratch: &mut Memory) {
        let Dimensions { rows, columns, components } = self.dimensions;
        debug_assert!(rows == columns && out.len() == components);
        for (component, out) in out.iter_mut().enumerate() {
            ring.combine(out, (0..rows).map(|row| (self.get(row, row * components + component), 1)), scratch);
        }
    }
}

impl<'a> MatrixMut<'a> {
    #[inline]
    pub(crate) fn new(elements: ElementsMut<'a>, dimensions: Dimensions) -> Self {
        debug_assert_eq!(elements.len(), dimensions.elements(), "the elements do not fill the matrix");
        Self { elements, dimensions }
    }

    /// The same matrix, for reading.
    #[inline]
    pub(crate) fn view(&self) -> MatrixRef<'_> {
        MatrixRef { elements: self.elements.view(), dimensions: self.dimensions }
    }

    /// The same matrix, for a shorter time.
    #[inline]
    pub(crate) fn reborrow(&mut self) -> MatrixMut<'_> {
        MatrixMut { elements: self.elements.reborrow(), dimensions: self.dimensions }
    }

    #[inline]
    pub(crate) fn dimensions(&self) -> Dimensions {
        self.dimensions
    }

    /// All its elements, row by row.
    #[inline]
    pub(crate) fn elements(&mut self) -> ElementsMut<'_> {
        self.elements.reborrow()
    }

    #[inline]
    pub(crate) fn row(&mut self, row: usize) -> ElementsMut<'_> {
        let width = self.dimensions.width();
        self.elements().split_at(row * width).1.split_at(width).0
    }

    #[inline]
    pub(crate) fn rows(&mut self) -> impl ExactSizeIterator<Item = ElementsMut<'_>> {
        self.elements.reborrow().deal(self.dimensions.rows)
    }

    /// The first `rows` rows, and the others.
    pub(crate) fn split_rows(self, rows: usize) -> (Self, Self) {
        let (dimensions, (above, below)) = (self.dimensions, self.elements.split_at(rows * self.dimensions.width()));
        (
            Self::new(above, Dimensions { rows, ..dimensions }),
            Self::new(below, Dimensions { rows: dimensions.rows - rows, ..dimensions }),
        )
    }

    /// The row before number `row`, and that one. A recurrence reads the first to write the second.
    pub(crate) fn previous_and_row(&mut self, row: usize) -> (Elements<'_>, ElementsMut<'_>) {
        let width = self.dimensions.width();
        let (previous, rest) = self.elements().split_at((row - 1) * width).1.split_at(width);
        (previous.into_view(), rest.split_at(width).0)
    }

    pub(crate) fn copy_from(&mut self, other: MatrixRef<'_>) {
        debug_assert_eq!(self.dimensions, other.dimensions);
        self.elements.copy_from(other.elements);
    }

    /// Becomes an integer multiple of the identity, or of as much of it as fits.
    pub(crate) fn set_diagonal(&mut self, ring: &Ring<'_>, value: i64) {
        let Dimensions { rows, columns, components } = self.dimensions;
        self.elements.clear();
        (0..rows.min(columns)).for_each(|row| ring.set_integer(&mut self[(row, row * components)], value));
    }
}

impl Index<(usize, usize)> for MatrixRef<'_> {
    type Output = Element;

    #[inline]
    fn index(&self, (row, place): (usize, usize)) -> &Element {
        self.get(row, place)
    }
}

impl Index<(usize, usize)> for MatrixMut<'_> {
    type Output = Element;

    #[inline]
    fn index(&self, (row, place): (usize, usize)) -> &Element {
        self.view().get(row, place)
    }
}

impl IndexMut<(usize, usize)> for MatrixMut<'_> {
    #[inline]
    fn index_mut(&mut self, (row, place): (usize, usize)) -> &mut Element {
        &mut self.elements[self.dimensions.position(row, place)]
    }
}

impl Shape {
    /// The memory of a matrix.
    pub(crate) const fn matrix(&self, dimensions: Dimensions) -> Need {
        self.elements(dimensions.rows).times(dimensions.columns).times(dimensions.components)
    }
}

impl Memory {
    /// Splits off a matrix.
    #[inline]
    pub(crate) fn matrix(&mut self, ring: &Ring<'_>, dimensions: Dimensions) -> (MatrixMut<'_>, &mut Self) {
        let (elements, rest) = self.elements(ring, dimensions.elements());
        (MatrixMut::new(elements, dimensions), rest)
    }

    /// The matrix at the front, for reading.
    #[inline]
    pub(crate) fn matrix_ref(&self, ring: &Ring<'_>, dimensions: Dimensions) -> MatrixRef<'_> {
        MatrixRef::new(self.elements_ref(ring, dimensions.elements()), dimensions)
    }
}
