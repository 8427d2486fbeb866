//! The coefficients of the polynomial that annihilates the tail of a series with known poles.
//!
//! If ρ^M·F is a polynomial of degree below M·deg ρ + c, then Σ yᵢ·Fᵢ = 0 for y(z) = z^c·ρ*(z)^M, where ρ* is ρ with
//! its coefficients reversed. Here y is scaled so that y(1) = 1.
//!
//! ρ matters only modulo p, where ρ* = z^e·ρ₁ with ρ₁(0) = 1. The powers of ρ₁ satisfy
//! y_j = (M + 1)/j·Σ i·ρ₁ᵢ·y_(j−i) − Σ ρ₁ᵢ·y_(j−i). The shift e is secret, so each step selects its j among all shifts.

use crypto_bigint::Choice;

use crate::padic::arena::{LINE, item, item_mut, max, take, take_zeroed};
use crate::padic::{Batch, Ring, Shape, Size, select};

/// Streams the yᵢ. Constant-time in ρ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weights {
    /// A bound on deg ρ, at least 1. The ring's dot products have this many terms.
    pub(crate) degree: usize,
    /// The order of the poles, M.
    pub(crate) order: usize,
    /// The order of the pole at infinity, c.
    pub(crate) excess: usize,
    /// How many coefficients past the degree bound are checked: at least 2. For a series in Γ^e, at least e.
    pub(crate) tail: usize,
}

impl Weights {
    /// How many blocks of F an [`Evaluation`](super::Evaluation) needs.
    pub(crate) const fn terms(&self) -> usize {
        self.degree * self.order + self.excess + self.tail
    }

    /// A bound on the coefficients of its small factors.
    pub(crate) const fn small_bound(&self, p: u32) -> u64 {
        p as u64 * self.degree as u64
    }

    /// The memory that it keeps: e, the first nonzero weight, a window of weights, and two factors for each ρ₁ᵢ.
    pub(crate) const fn words(&self, shape: &Shape) -> usize {
        LINE + (self.degree + 1) * shape.element_words() + 2 * self.degree * shape.factor_words(Size::Small)
    }

    pub(crate) const fn scratch_words(&self, shape: &Shape) -> usize {
        let step = 2 * shape.divisor_words() + shape.batch_words(Size::Small, self.degree, 2);
        2 * shape.element_words() + max(step, shape.power_words())
    }

    /// Prepares `memory` from the `degree + 1` coefficients of ρ, which it destroys. ρ(0) is a unit.
    /// Tells whether ρ(1) is one too.
    pub(crate) fn start(
        &self,
        ring: &Ring<'_>,
        rho: &mut [u64],
        mut memory: &mut [u64],
        mut scratch: &mut [u64],
    ) -> Choice {
        let (words, degree) = (ring.words(), self.degree);
        let (shift, first) = (take_zeroed(&mut memory, 1), take_zeroed(&mut memory, words));
        take_zeroed(&mut memory, degree * words);
        let (lead, zero) = (take(&mut scratch, words), take_zeroed(&mut scratch, words));
        let rho = &mut rho[..(degree + 1) * words];
        for _ in 0..degree {
            let vanishes = ring.is_divisible(item(rho, words, degree), 1);
            shift[0] = shift[0].wrapping_add(vanishes.to_u8().into());
            for index in (1..=degree).rev() {
                let (below, above) = rho.split_at_mut(index * words);
                select(&mut above[..words], item(below, words, index - 1), vanishes);
            }
            select(&mut rho[..words], zero, vanishes);
        }
        lead.copy_from_slice(item(rho, words, degree));
        let _ = ring.invert(lead, scratch);
        let factor_words = ring.shape.factor_words(Size::Small);
        for (index, coefficient) in rho.rchunks_exact_mut(words).enumerate() {
            ring.mul(coefficient, lead, scratch);
            ring.truncate(coefficient, 1);
            ring.sum(scratch).add(first, 1).add(coefficient, 1).finish(first);
            if index > 0 {
                ring.write_factor(Size::Small, item_mut(memory, factor_words, index - 1), coefficient, scratch);
                ring.sum(scratch).add(coefficient, index as i64).finish(coefficient);
                ring.write_factor(
                    Size::Small,
                    item_mut(memory, factor_words, degree + index - 1),
                    coefficient,
                    scratch,
                );
            }
        }
        let is_unit = ring.invert(first, scratch);
        ring.pow(first, self.order as u64, scratch);
        is_unit
    }

    /// Computes weight number `index`. The indices must come in order.
    pub(crate) fn next<'a>(
        &self,
        ring: &Ring<'_>,
        index: usize,
        mut memory: &'a mut [u64],
        mut scratch: &mut [u64],
    ) -> &'a [u64] {
        let (words, degree) = (ring.words(), self.degree);
        let (shift, first, window) =
            (take(&mut memory, 1)[0], take(&mut memory, words), take(&mut memory, degree * words));
        let (plain, weighted) = (take(&mut scratch, words), take(&mut scratch, words));
        let divisor_words = ring.shape.divisor_words();
        let (divisor, candidate) = (take(&mut scratch, divisor_words), take_zeroed(&mut scratch, divisor_words));
        ring.write_divisor(divisor, 1);
        let mut is_first = Choice::FALSE;
        for guess in 0..=degree {
            let Some(step) = index.checked_sub(self.excess + guess * self.order) else { break };
            let is_right = Choice::from_u64_eq(guess as u64, shift);
            if step == 0 {
                is_first = is_right;
            } else {
                ring.write_divisor(candidate, step as u64);
                select(divisor, candidate, is_right);
            }
        }
        let batch = Batch {
            size: Size::Small,
            operands: degree,
            operand: &|back| item(window, words, (index + degree - 1 - back) % degree),
            factors: memory,
            results: 2,
            terms: &|result, terms| (0..degree).for_each(|back| terms.push(back, result * degree + back)),
        };
        let mut products = ring.multiply(&batch, scratch);
        products.write(0, plain);
        products.write(1, weighted);
        ring.sum(scratch).add(weighted, self.order as i64 + 1).finish(weighted);
        ring.divide_secretly(weighted, divisor, scratch);
        let weight = item_mut(window, words, index % degree);
        ring.sum(scratch).add(weighted, 1).add(plain, -1).finish(weight);
        select(weight, first, is_first);
        weight
    }
}
