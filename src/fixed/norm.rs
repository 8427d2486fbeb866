//! The Frobenius norm of the user's own matrix, and the integer polynomial that it determines.

use crypto_bigint::{Choice, CtOption, Int, Limb};

use super::ring::{read_matrix, write_matrix};
use super::workspace::{Secret, claim, workspace_words};
use super::{Error, Matrix, Ring};
use crate::kernel::norm::{Integers, Norm, Weil};
use crate::kernel::{self, Dimensions, Need, Shape};

/// L(T) = det(1 − T·Frobenius), with at most CAPACITY coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LPolynomial<const LIMBS: usize, const CAPACITY: usize>(heapless::Vec<Int<LIMBS>, CAPACITY>);

impl<const LIMBS: usize, const CAPACITY: usize> LPolynomial<LIMBS, CAPACITY> {
    /// The 2g + 1 coefficients, from the constant term up.
    pub fn coefficients(&self) -> &[Int<LIMBS>] {
        &self.0
    }

    /// L(1), the order of the Jacobian.
    pub fn jacobian_order(&self) -> Int<LIMBS> {
        self.0.iter().fold(Int::ZERO, |sum, coefficient| sum.wrapping_add(coefficient))
    }

    /// Lends `recover` the output and the scratch space that [`Weil::recover`] needs. The genus is positive.
    pub(super) fn recovered(
        genus: usize,
        recover: impl FnOnce(Integers<'_>, Integers<'_>) -> Choice,
    ) -> CtOption<Self> {
        let [mut out, mut scratch] = [[[Limb::ZERO; LIMBS]; CAPACITY]; 2];
        let out = &mut out[..2 * genus + 1];
        let is_valid =
            recover(Integers::new(out.as_flattened_mut(), LIMBS), Integers::new(scratch.as_flattened_mut(), LIMBS));
        CtOption::new(Self(out.iter().copied().map(Int::new).collect()), is_valid)
    }
}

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

impl<const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize> Ring<'_, P, N, DIGITS, LIMBS> {
    /// The length of the workspace of [`norm`](Self::norm) and [`l_polynomial`](Self::l_polynomial).
    pub const fn norm_words(dimension: usize) -> usize {
        workspace_words(need(&Self::DENSE.with_bounds(dimension, 1), dimension))
    }

    /// The ring for matrices of this size, and the rest of the workspace with the norm of `matrix` at its front.
    fn take_norm<'w, const D: usize>(
        &self,
        matrix: &Matrix<D, N, LIMBS>,
        scale: usize,
        workspace: &'w mut [u64],
    ) -> Result<(kernel::Ring<'w>, Secret<'w>, Choice), Error> {
        const { assert!(D > 0, "a matrix needs at least one row") };
        let shape = Self::shape(self.modulus, D, |shape| need(shape, D))?;
        let (ring, memory) = kernel::Ring::build(shape, self.engine, self.modulus, claim(workspace, need(&shape, D))?);
        let (mut entries, scratch) = memory.matrix(&ring, Dimensions::square(D));
        write_matrix(&ring, entries.reborrow(), matrix, false, scratch);
        let is_bounded = Norm { dimension: D, components: 1, scale }.apply(&ring, self.sigma, entries, scratch);
        Ok((ring, Secret(memory), is_bounded))
    }

    /// Replaces p^scale·F by p^scale·F^(σ^(N−1))·…·F^σ·F, in at most 2·log₂ N matrix products.
    ///
    /// Tells whether p^scale cleared the denominators of every partial product. Each of them loses `scale` top digits.
    pub fn norm<const D: usize>(
        &self,
        matrix: &mut Matrix<D, N, LIMBS>,
        scale: usize,
        workspace: &mut [u64],
    ) -> Result<Choice, Error> {
        let (ring, memory, is_bounded) = self.take_norm(matrix, scale, workspace)?;
        read_matrix(&ring, memory.0.matrix_ref(&ring, Dimensions::square(D)), matrix);
        Ok(is_bounded)
    }

    /// The L-polynomial of a curve of genus D/2, from p^scale times the matrix of its p-th power Frobenius, of which
    /// `digits` digits are right. It is none if a denominator passes p^scale, or if the result breaks the Weil bounds.
    ///
    /// WIDTH is at least [`polynomial_limbs`](super::polynomial_limbs), and CAPACITY is above D.
    pub fn l_polynomial<const D: usize, const WIDTH: usize, const CAPACITY: usize>(
        &self,
        frobenius: &Matrix<D, N, LIMBS>,
        scale: usize,
        digits: usize,
        workspace: &mut [u64],
    ) -> Result<CtOption<LPolynomial<WIDTH, CAPACITY>>, Error> {
        let weil = const {
            assert!(D.is_multiple_of(2) && CAPACITY > D, "D must be even, and CAPACITY above it");
            assert!(
                WIDTH >= super::polynomial_limbs(P, N, D / 2),
                "WIDTH is too small: use hyperzeta::fixed::polynomial_limbs"
            );
            Weil::new(P, N, D / 2)
        };
        if digits.min(DIGITS) < weil.digits.saturating_add(scale.saturating_mul(2)) {
            return Err(Error::Precision);
        }
        let (ring, memory, is_bounded) = self.take_norm(frobenius, scale, workspace)?;
        let (norm, rest) = memory.0.matrix(&ring, Dimensions::square(D));
        let (mut sums, scratch) = rest.elements(&ring, weil.genus);
        let is_bounded = is_bounded
            & Norm { dimension: D, components: 1, scale }.power_sums(&ring, norm.view(), sums.reborrow(), scratch);
        Ok(LPolynomial::recovered(weil.genus, |out, spare| is_bounded & weil.recover(&ring, sums, out, spare)))
    }
}
