//! The norm F^(σ^(n−1))·…·F^σ·F, by doubling, and the traces of its powers.

use crypto_bigint::Choice;

use crate::matrix;
use crate::padic::arena::{max, take};
use crate::padic::{Ramified, Ring, Shape, Substitution};

/// The norm of a matrix that is stored multiplied by p^scale, as are all products. Constant-time in the matrix.
///
/// Each method tells whether the denominators stayed within p^scale. If so, an error in F reaches the traces with at
/// most `scale` more digits lost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Norm {
    pub(crate) dimension: usize,
    /// The elements in an entry: more than one over a [`Ramified`] ring.
    pub(crate) components: usize,
    pub(crate) scale: usize,
}

impl Norm {
    pub(crate) const fn scratch_words(&self, shape: &Shape) -> usize {
        let substitute = shape.substitution_words() + shape.substitution_scratch_words();
        let work = max(substitute, matrix::multiply_words(shape, self.dimension, self.components));
        (2 * self.dimension * self.dimension * self.components + 1) * shape.element_words() + work
    }

    fn over<'a>(&self, base: &'a Ring<'a>) -> Ramified<'a> {
        Ramified { base, components: self.components }
    }

    fn multiply(&self, ring: &Ring<'_>, a: &mut [u64], b: &[u64], scratch: &mut [u64]) -> Choice {
        matrix::multiply(self.over(ring), self.dimension, a, b, scratch);
        let is_bounded = ring.is_divisible(a, self.scale);
        a.chunks_exact_mut(ring.words()).for_each(|entry| ring.shift_down(entry, self.scale));
        is_bounded
    }

    /// Replaces `matrix` by its norm, in at most 2·log₂ n products. `sigma` is σ(t).
    pub(crate) fn apply(&self, ring: &Ring<'_>, sigma: &[u64], matrix: &mut [u64], mut scratch: &mut [u64]) -> Choice {
        // The product of the first k conjugates, followed by σ^k(t), so that one substitution maps both.
        let (state, copy) = (take(&mut scratch, matrix.len() + sigma.len()), take(&mut scratch, matrix.len()));
        state[..matrix.len()].copy_from_slice(matrix);
        state[matrix.len()..].copy_from_slice(sigma);
        let (degree, mut is_bounded) = (ring.shape.degree, Choice::TRUE);
        for bit in (0..degree.ilog2()).rev() {
            copy.copy_from_slice(&state[..matrix.len()]);
            let mut memory = &mut *scratch;
            Substitution::new(ring, &state[matrix.len()..], &mut memory).apply(state, memory);
            is_bounded &= self.multiply(ring, &mut state[..matrix.len()], copy, scratch);
            if degree >> bit & 1 == 1 {
                let mut memory = &mut *scratch;
                Substitution::new(ring, sigma, &mut memory).apply(state, memory);
                is_bounded &= self.multiply(ring, &mut state[..matrix.len()], matrix, scratch);
            }
        }
        matrix.copy_from_slice(&state[..matrix.len()]);
        is_bounded
    }

    /// Fills `sums` with the traces of the first powers of `matrix`, without the scale.
    pub(crate) fn power_sums(
        &self,
        ring: &Ring<'_>,
        matrix: &[u64],
        sums: &mut [u64],
        mut scratch: &mut [u64],
    ) -> Choice {
        let (power, mut is_bounded) = (take(&mut scratch, matrix.len()), Choice::TRUE);
        power.copy_from_slice(matrix);
        for (index, sum) in sums.chunks_exact_mut(self.over(ring).words()).enumerate() {
            if index > 0 {
                is_bounded &= self.multiply(ring, power, matrix, scratch);
            }
            matrix::trace(self.over(ring), self.dimension, power, sum, scratch);
            is_bounded &= ring.is_divisible(sum, self.scale);
            sum.chunks_exact_mut(ring.words()).for_each(|part| ring.shift_down(part, self.scale));
        }
        is_bounded
    }
}
