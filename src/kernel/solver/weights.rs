//! The coefficients of the polynomial that annihilates the tail of a series with known poles.
//!
//! If ρ^M·F is a polynomial of degree below M·deg ρ + c, then Σ yᵢ·Fᵢ = 0 for y(z) = z^c·ρ*(z)^M, where ρ* is ρ with
//! its coefficients reversed. Here y is scaled so that y(1) = 1.
//!
//! ρ matters only modulo p, where ρ* = z^e·ρ₁ with ρ₁(0) = 1. The powers of ρ₁ satisfy
//! y_j = (M + 1)/j·Σ i·ρ₁ᵢ·y_(j−i) − Σ ρ₁ᵢ·y_(j−i). The shift e is secret, so each step selects its j among all shifts.

use crypto_bigint::Choice;

use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Batch, Element, ElementsMut, FactorSize, FactorsMut, Ring, Shape};

/// Streams the yᵢ. Constant-time in ρ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weights {
    /// A bound on deg ρ, which is 0 only [for a polynomial](Self::of_polynomial). The ring's dot products have this many terms.
    pub(crate) degree: usize,
    /// The order of the poles, M.
    pub(crate) order: usize,
    /// The order of the pole at infinity, c.
    pub(crate) excess: usize,
    /// How many coefficients past the degree bound are checked: at least 2. For a series in Γ^e, at least e.
    pub(crate) tail: usize,
}

/// The memory of [`Weights`].
struct Parts<'a> {
    /// e, which is secret.
    shift: &'a mut u64,
    /// The first weight that is not zero, 1/ρ₁(1)^M. Its index is c + e·M.
    first: &'a mut Element,
    /// The last `degree` weights, by their indices modulo that.
    window: ElementsMut<'a>,
    /// ρ₁ᵢ for i from 1 to `degree`, and then i·ρ₁ᵢ.
    factors: FactorsMut<'a>,
}

impl Weights {
    /// For a series that ends within `blocks` blocks. Each has the weight 1, so none is computed, and there is no ρ.
    pub(crate) const fn of_polynomial(blocks: usize, tail: usize) -> Self {
        Self { degree: 0, order: 0, excess: blocks, tail }
    }

    /// Whether there are any weights to compute.
    pub(crate) const fn clear_poles(&self) -> bool {
        self.degree > 0
    }

    /// How many blocks of F an [`Evaluation`](super::Evaluation) needs. It saturates.
    pub(crate) const fn terms(&self) -> usize {
        self.degree.saturating_mul(self.order).saturating_add(self.excess).saturating_add(self.tail)
    }

    /// A bound on the coefficients of its small factors.
    pub(crate) const fn small_bound(&self, p: u32) -> u64 {
        p as u64 * self.degree as u64
    }

    /// The fields of [`Parts`].
    const fn part_needs(&self, shape: &Shape) -> [Need; 4] {
        let factors = shape.factors(FactorSize::Small, 2 * self.degree);
        [Need::words(1), shape.elements(1), shape.elements(self.degree), factors]
    }

    fn parts<'m>(&self, ring: &Ring<'_>, memory: &'m mut Memory) -> Parts<'m> {
        let ([shift, first, window, factors], _) = memory.parts(self.part_needs(&ring.shape));
        Parts {
            shift: &mut shift.records(1).0[0],
            first: first.element(ring).0,
            window: window.as_elements(ring),
            factors: factors.factors(ring, FactorSize::Small, 2 * self.degree).0,
        }
    }

    /// The memory that it keeps.
    pub(crate) const fn need(&self, shape: &Shape) -> Need {
        Need::all(&self.part_needs(shape))
    }

    pub(crate) const fn scratch_need(&self, shape: &Shape) -> Need {
        let products = shape.batch_need(FactorSize::Small, self.degree, 2).or(shape.sum_need());
        shape.elements(2).and(shape.divisor_need().times(2).and(products).or(shape.power_need()))
    }

    /// Prepares `memory` from the `degree + 1` coefficients of ρ, which it destroys. ρ(0) is a unit.
    /// Tells whether ρ(1) is one too.
    pub(crate) fn start(
        &self,
        ring: &Ring<'_>,
        mut rho: ElementsMut<'_>,
        memory: &mut Memory,
        scratch: &mut Memory,
    ) -> Choice {
        let (degree, Parts { shift, first, mut window, mut factors }) = (self.degree, self.parts(ring, memory));
        debug_assert!(degree > 0 && rho.len() == degree + 1);
        let ([lead, zero], scratch) = scratch.within(|| self.scratch_need(&ring.shape)).temporaries(ring);
        zero.clear();
        *shift = 0;
        // ρ is multiplied by Γ for as long as its top coefficient vanishes modulo p. Its reverse is then ρ₁, up to a unit.
        for _ in 0..degree {
            let vanishes = ring.is_divisible(&rho[degree], 1);
            *shift = shift.wrapping_add(vanishes.to_u8().into());
            for index in (1..=degree).rev() {
                let (below, coefficient) = rho.before_and_at(index);
                coefficient.select(&below[index - 1], vanishes);
            }
            rho[0].select(zero, vanishes);
        }
        lead.copy_from(&rho[degree]);
        // It is a unit, since ρ(0) is.
        let _ = ring.invert(lead, scratch);
        first.clear();
        for (index, coefficient) in rho.iter_mut().rev().enumerate() {
            ring.mul(coefficient, lead, scratch);
            ring.truncate(coefficient, 1);
            ring.add(first, coefficient);
            if index > 0 {
                factors.set(ring, index - 1, coefficient, scratch);
                ring.scale(coefficient, index as i64, scratch);
                factors.set(ring, degree + index - 1, coefficient, scratch);
            }
        }
        window.clear();
        let is_unit = ring.invert(first, scratch);
        ring.pow(first, self.order as u64, scratch);
        is_unit
    }

    /// Computes weight number `index`. The indices must come in order.
    pub(crate) fn next<'m>(
        &self,
        ring: &Ring<'_>,
        index: usize,
        memory: &'m mut Memory,
        scratch: &mut Memory,
    ) -> &'m Element {
        let (degree, Parts { shift, first, window, factors }) = (self.degree, self.parts(ring, memory));
        let ([plain, weighted], scratch) = scratch.within(|| self.scratch_need(&ring.shape)).temporaries(ring);
        // Find j = index − c − e·M. Before the first weight the window is zero, and any divisor will do.
        let (divisor, scratch) = scratch.divisor(ring, 1);
        let (candidate, scratch) = scratch.divisor(ring, 1);
        let mut is_first = Choice::FALSE;
        for guess in 0..=degree {
            let Some(j) = index.checked_sub(self.excess + guess * self.order) else { break };
            let is_right = Choice::from_u64_eq(guess as u64, *shift);
            if j == 0 {
                is_first = is_right;
            } else {
                candidate.set(ring, j as u64);
                divisor.select(candidate, is_right);
            }
        }
        let earlier = window.view();
        let batch = Batch {
            operands: degree,
            operand: &|back| earlier.get((index + degree - 1 - back) % degree),
            factors: factors.view(),
            results: 2,
            terms: &|result, terms| (0..degree).for_each(|back| terms.push(back, result * degree + back)),
        };
        let mut products = ring.multiply(&batch, scratch);
        products.write(0, plain);
        products.write(1, weighted);
        ring.scale(weighted, self.order as i64 + 1, scratch);
        ring.divide_secretly(weighted, divisor, scratch);
        ring.sub(weighted, plain);
        weighted.select(first, is_first);
        let weight = window.into_element(index % degree);
        weight.copy_from(weighted);
        weight
    }
}
