//! The Frobenius norm of the user's own matrix, of any [form](super::form), and the integer polynomial that it determines.

use crypto_bigint::{Choice, CtOption};

use super::form::MatrixForm;
use super::ring::{Context, fitting_shape};
use super::workspace::{Secret, claim, workspace_words};
use super::{Error, LPolynomial, polynomial_limbs};
use crate::kernel::norm::{Norm, Weil};
use crate::kernel::{self, Dimensions, Need, Shape};

/// The ring, the matrix, its power sums, and the scratch space of the norm.
const fn need(shape: &Shape, dimension: usize) -> Need {
    let norm = Norm { dimension, components: 1, scale: 0 };
    Need::all(&[
        shape.ring_need(),
        shape.matrix(norm.dimensions()),
        shape.elements(dimension / 2),
        norm.scratch_need(shape),
    ])
}

/// The length of the workspace of [`Context::norm`] and [`Context::l_polynomial`].
pub(super) const fn norm_words(sized_for: &Shape, dimension: usize) -> usize {
    workspace_words(need(&sized_for.with_bounds(dimension, 1), dimension))
}

/// The bounds on the polynomial of a matrix, which must fit an [`LPolynomial`] of this width and capacity. It is for
/// constants, in which its assertions are compile errors.
pub(super) const fn checked_weil(shape: &Shape, dimension: usize, width: usize, capacity: usize) -> Weil {
    assert!(dimension.is_multiple_of(2) && capacity > dimension, "D must be even, and CAPACITY above it");
    assert!(
        width >= polynomial_limbs(shape.radix.p, shape.degree, dimension / 2),
        "WIDTH is too small: use hyperzeta::fixed::polynomial_limbs"
    );
    Weil::new(shape.radix.p, shape.degree, dimension / 2)
}

impl Context<'_> {
    /// The ring for matrices of this size, and the rest of the workspace with the norm of `matrix` at its front.
    fn take_norm<'w, M: MatrixForm>(
        &self,
        matrix: &M,
        scale: usize,
        workspace: &'w mut [u64],
    ) -> Result<(kernel::Ring<'w>, Secret<'w>, Choice), Error> {
        const { assert!(M::DIMENSION > 0, "a matrix needs at least one row") };
        let dimension = M::DIMENSION;
        let shape = fitting_shape(self.sized_for, self.modulus, dimension, |shape| need(shape, dimension))?;
        let memory = claim(workspace, need(&shape, dimension))?;
        let (ring, memory) = kernel::Ring::build(shape, self.engine, self.modulus, memory);
        let (mut entries, scratch) = memory.matrix(&ring, Dimensions::square(dimension));
        matrix.write_to(&ring, entries.reborrow(), false, scratch);
        let is_bounded = Norm { dimension, components: 1, scale }.apply(&ring, self.sigma, entries, scratch);
        Ok((ring, Secret(memory), is_bounded))
    }

    /// Replaces `matrix` by its norm, and tells whether the denominators stayed within p^scale.
    pub(super) fn norm<M: MatrixForm>(
        &self,
        matrix: &mut M,
        scale: usize,
        workspace: &mut [u64],
    ) -> Result<Choice, Error> {
        let (ring, memory, is_bounded) = self.take_norm(matrix, scale, workspace)?;
        matrix.read_from(&ring, memory.0.matrix_ref(&ring, Dimensions::square(M::DIMENSION)));
        Ok(is_bounded)
    }

    /// The polynomial of a matrix of which `digits` digits are right. `weil` is from [`checked_weil`].
    pub(super) fn l_polynomial<M: MatrixForm, const WIDTH: usize, const CAPACITY: usize>(
        &self,
        weil: Weil,
        frobenius: &M,
        scale: usize,
        digits: usize,
        workspace: &mut [u64],
    ) -> Result<CtOption<LPolynomial<WIDTH, CAPACITY>>, Error> {
        if digits.min(self.sized_for.radix.digits) < weil.digits.saturating_add(scale.saturating_mul(2)) {
            return Err(Error::Precision);
        }
        let norm = Norm { dimension: M::DIMENSION, components: 1, scale };
        let (ring, memory, is_bounded) = self.take_norm(frobenius, scale, workspace)?;
        let (matrix, rest) = memory.0.matrix(&ring, norm.dimensions());
        let (mut sums, scratch) = rest.elements(&ring, weil.genus);
        let is_bounded = is_bounded & norm.power_sums(&ring, matrix.view(), sums.reborrow(), scratch);
        Ok(LPolynomial::recovered(weil.genus, |out, spare| is_bounded & weil.recover(&ring, sums, out, spare)))
    }
}
