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

use core::ops::Range;

use crypto_bigint::Choice;

pub(crate) use weil::{Integers, Weil};

use super::fork::{Fork, Serial};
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

    /// The scratch space of any method, for one worker.
    pub(crate) const fn scratch_need(&self, shape: &Shape) -> Need {
        self.shared_need(shape, 1)
    }

    /// That of [`advance`](Self::advance), which serves the other methods too.
    pub(crate) const fn shared_need(&self, shape: &Shape, workers: usize) -> Need {
        let substitution = shape.substitution_need().and(shape.substitution_scratch_need().times(workers - 1));
        let work = substitution.or(matrix::shared_product_need(shape, self.dimensions(), workers));
        Need::all(&[shape.matrix(self.dimensions()).times(2), shape.elements(1), work])
    }

    fn remove_scale(&self, ring: &Ring<'_>, mut elements: ElementsMut<'_>) -> Choice {
        let is_exact = ring.are_divisible(elements.view(), self.scale);
        elements.iter_mut().for_each(|x| ring.shift_down(x, self.scale));
        is_exact
    }

    /// The steps of a round: one to prepare a substitution, one to apply it to each row, and one for the product.
    const fn round_steps(&self) -> usize {
        self.dimension + 2
    }

    /// The number of steps. There are at most 2·log₂ n rounds.
    pub(crate) const fn steps(&self, shape: &Shape) -> usize {
        (shape.degree.ilog2() + shape.degree.count_ones() - 1) as usize * self.round_steps()
    }

    /// Replaces `matrix` by its norm. `sigma` is σ(t), or the image of t under another generator of the automorphisms.
    pub(crate) fn apply(
        &self,
        ring: &Ring<'_>,
        sigma: &Element,
        matrix: MatrixMut<'_>,
        scratch: &mut Memory,
    ) -> Choice {
        self.advance(ring, (&Serial, 1), 0..self.steps(&ring.shape), sigma, matrix, scratch)
    }

    /// Some steps of [`apply`](Self::apply), with the rows shared among workers. `memory` is kept from call to call.
    pub(crate) fn advance(
        &self,
        ring: &Ring<'_>,
        (fork, workers): (&impl Fork, usize),
        steps: Range<usize>,
        sigma: &Element,
        mut matrix: MatrixMut<'_>,
        memory: &mut Memory,
    ) -> Choice {
        // `product` is that of the first k conjugates, and `image` is σ^k(t), where k is the leading bits of n.
        let memory = memory.within(|| self.shared_need(&ring.shape, workers));
        let (mut product, scratch) = memory.matrix(ring, self.dimensions());
        let (mut before, scratch) = scratch.matrix(ring, self.dimensions());
        let (image, scratch) = scratch.element(ring);
        if steps.start == 0 {
            product.copy_from(matrix.view());
            image.copy_from(sigma);
        }
        // For each further bit of n, one round goes from k to 2k. If the bit is set, another goes from k to k + 1.
        let (degree, mut is_bounded) = (ring.shape.degree, Choice::TRUE);
        let rounds = (0..degree.ilog2()).rev().flat_map(|bit| (0..=degree >> bit & 1).map(|round| round == 0));
        for (first, doubles) in (0..).step_by(self.round_steps()).zip(rounds) {
            if steps.contains(&first) {
                before.copy_from(if doubles { product.view() } else { matrix.view() });
                let (conjugate, scratch) = Substitution::new(ring, if doubles { image } else { sigma }, scratch);
                conjugate.apply(image.into(), scratch);
            }
            let (conjugate, rest) = Substitution::attach(ring, scratch);
            let rows = (first + 1..).zip(product.rows()).filter(|(step, _)| steps.contains(step));
            fork.for_each(workers, rows, rest, |(_, row), scratch| conjugate.apply(row, scratch));
            if steps.contains(&(first + self.dimension + 1)) {
                matrix::multiply_shared(ring, fork, workers, product.reborrow(), before.view(), scratch);
                is_bounded &= self.remove_scale(ring, product.elements());
            }
        }
        if steps.end == self.steps(&ring.shape) {
            matrix.copy_from(product.view());
        }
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
        let count = sums.len() / self.components;
        let checks = sums.deal(count).enumerate().map(|(index, sum)| self.power_sum(ring, index, matrix, sum, scratch));
        checks.fold(Choice::TRUE, |all, is_bounded| all & is_bounded)
    }

    /// One step of [`power_sums`](Self::power_sums), whose scratch space is kept from step to step.
    pub(crate) fn power_sum(
        &self,
        ring: &Ring<'_>,
        index: usize,
        matrix: MatrixRef<'_>,
        mut sum: ElementsMut<'_>,
        memory: &mut Memory,
    ) -> Choice {
        let (mut power, scratch) = memory.within(|| self.scratch_need(&ring.shape)).matrix(ring, self.dimensions());
        let mut is_bounded = Choice::TRUE;
        if index == 0 {
            power.copy_from(matrix);
        } else {
            matrix::multiply(ring, power.reborrow(), matrix, scratch);
            is_bounded = self.remove_scale(ring, power.elements());
        }
        power.view().write_trace(ring, sum.reborrow(), scratch);
        is_bounded & self.remove_scale(ring, sum)
    }
}
