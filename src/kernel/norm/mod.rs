//! From the matrix F of the p-th power Frobenius to the integer polynomial of the q-th power one.
//!
//! The matrix of the latter is the *norm* F^(σ^(n−1))·…·F^σ·F. The traces of its powers are the power sums of its
//! eigenvalues, and [`Weil`] turns those into the polynomial.
//!
//! F may have denominators. It is stored multiplied by p^scale, and so is every product: after each multiplication one
//! factor p^scale is divided out again, and it is checked that this was exact.

#[cfg(test)]
mod tests;
mod weil;

use crypto_bigint::Choice;

pub(crate) use weil::{Integers, Weil};

use super::matrix::{self, Dimensions, MatrixMut, MatrixRef};
use super::memory::{Memory, Need};
use super::ring::{Element, ElementsMut, Ring, Shape, Substitution};

/// The sizes of a norm. The ring's dot products have `dimension`·`components` terms. Constant-time in the matrix.
///
/// Each method tells whether the denominators stayed within p^scale. If so, an error in F reaches the traces with at
/// most `scale` more digits lost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Norm {
    pub(crate) dimension: usize,
    /// See [`Dimensions::components`].
    pub(crate) components: usize,
    pub(crate) scale: usize,
}

impl Norm {
    pub(crate) const fn dimensions(&self) -> Dimensions {
        Dimensions { rows: self.dimension, columns: self.dimension, components: self.components }
    }

    /// The scratch space of either method.
    pub(crate) const fn scratch_need(&self, shape: &Shape) -> Need {
        let work = shape.substitution_need().or(matrix::product_need(shape, self.dimensions()));
        Need::all(&[shape.matrix(self.dimensions()).times(2), shape.elements(1), work])
    }

    /// a ← a·b/p^scale.
    fn multiply(&self, ring: &Ring<'_>, mut a: MatrixMut<'_>, b: MatrixRef<'_>, scratch: &mut Memory) -> Choice {
        matrix::multiply(ring, a.reborrow(), b, scratch);
        self.remove_scale(ring, a.elements())
    }

    fn remove_scale(&self, ring: &Ring<'_>, mut elements: ElementsMut<'_>) -> Choice {
        let is_exact = ring.are_divisible(elements.view(), self.scale);
        elements.iter_mut().for_each(|x| ring.shift_down(x, self.scale));
        is_exact
    }

    /// Replaces `matrix` by its norm, in at most 2·log₂ n products. `sigma` is σ(t).
    pub(crate) fn apply(
        &self,
        ring: &Ring<'_>,
        sigma: &Element,
        mut matrix: MatrixMut<'_>,
        scratch: &mut Memory,
    ) -> Choice {
        let scratch = scratch.within(|| self.scratch_need(&ring.shape));
        // `product` is that of the first k conjugates, and `image` is σ^k(t), where k is the leading bits of n.
        let (mut product, scratch) = scratch.matrix(ring, self.dimensions());
        let (mut before, scratch) = scratch.matrix(ring, self.dimensions());
        let (image, scratch) = scratch.element(ring);
        product.copy_from(matrix.view());
        image.copy_from(sigma);
        let (degree, mut is_bounded) = (ring.shape.degree, Choice::TRUE);
        for bit in (0..degree.ilog2()).rev() {
            // From k to 2k.
            before.copy_from(product.view());
            let (conjugate, rest) = Substitution::new(ring, image, scratch);
            conjugate.apply(product.elements(), rest);
            conjugate.apply(image.into(), rest);
            is_bounded &= self.multiply(ring, product.reborrow(), before.view(), scratch);
            if degree >> bit & 1 == 1 {
                // From k to k + 1.
                let (conjugate, rest) = Substitution::new(ring, sigma, scratch);
                conjugate.apply(product.elements(), rest);
                conjugate.apply(image.into(), rest);
                is_bounded &= self.multiply(ring, product.reborrow(), matrix.view(), scratch);
            }
        }
        matrix.copy_from(product.view());
        is_bounded
    }

    /// Fills `sums` with the traces of the first powers of `matrix`, without the scale: the components of each in turn.
    pub(crate) fn power_sums(
        &self,
        ring: &Ring<'_>,
        matrix: MatrixRef<'_>,
        sums: ElementsMut<'_>,
        scratch: &mut Memory,
    ) -> Choice {
        let (mut power, scratch) = scratch.within(|| self.scratch_need(&ring.shape)).matrix(ring, self.dimensions());
        power.copy_from(matrix);
        let (count, mut is_bounded) = (sums.len() / self.components, Choice::TRUE);
        for (index, mut sum) in sums.deal(count).enumerate() {
            if index > 0 {
                is_bounded &= self.multiply(ring, power.reborrow(), matrix, scratch);
            }
            power.view().write_trace(ring, sum.reborrow(), scratch);
            is_bounded &= self.remove_scale(ring, sum);
        }
        is_bounded
    }
}
