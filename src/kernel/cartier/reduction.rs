//! The reduction of the images A dx/Q^s to the basis, one coefficient of each A at a time, from the top down.

use super::Cartier;
use super::window::WindowMemory;
use crate::kernel::ring::Factors;
use crate::kernel::{Elements, MatrixMut, Memory, Ring};

/// A term of Z after which each A has a further coefficient.
#[derive(Clone, Copy)]
pub(super) struct Coefficient {
    pub(super) term: usize,
    /// Whether it is the first of this run.
    pub(super) is_first: bool,
    /// Its power of x.
    pub(super) exponent: usize,
}

/// What the reduction of the forms works on.
pub(super) struct Forms<'a, 'b> {
    pub(super) matrix: MatrixMut<'a>,
    pub(super) recent: Elements<'a>,
    pub(super) primitives: &'a mut WindowMemory<'b>,
    pub(super) target: Factors<'a>,
}

impl Cartier {
    /// Takes in the coefficient of x^exponent in each A, once term k of Z is known.
    ///
    /// In the differential of H/Q^(s−1) that coefficient is s·S₂ − e·(S₁ + the next term of H), where
    /// e = s·d − exponent − 1. While H has a next term, it is chosen to cancel A. After that, what is left is an entry.
    pub(super) fn reduce_forms(
        &self,
        ring: &Ring<'_>,
        coefficient: Coefficient,
        mut parts: Forms<'_, '_>,
        scratch: &mut Memory,
    ) {
        let Coefficient { term: k, is_first, exponent } = coefficient;
        let (window, forms, order) = (self.windows()[2], self.dimension(), self.bounds.order as i64);
        let (index, memory) = (k / self.p as usize, parts.primitives);
        let (mut sums, scratch) = scratch.elements(ring, 2 * forms);
        window.write_sums(ring, (index, is_first), parts.target, memory, sums.reborrow(), scratch);
        // Everything is doubled, to make s an integer, and A gets the scale.
        let twice_e = order * self.taps.last as i64 - 2 * (exponent as i64 + 1);
        let scale = 2 * i64::from(self.p).pow(self.bounds.scale as u32);
        let (divisor, scratch) = scratch.divisor(ring, if exponent < forms { 2 } else { twice_e as u64 });
        for (form, primitive) in window.slot(index, memory).iter_mut().enumerate() {
            let (a, plain, weighted) = (&parts.recent[(k + 1 + form) % forms], &sums[2 * form], &sums[2 * form + 1]);
            if exponent < forms {
                let entry = &mut parts.matrix[(form, exponent)];
                ring.combine(entry, [(a, scale), (plain, twice_e), (weighted, -order)].into_iter(), scratch);
                ring.divide_prepared(entry, divisor, scratch);
                primitive.clear();
            } else {
                ring.combine(primitive, [(weighted, order), (a, -scale)].into_iter(), scratch);
                ring.divide_prepared(primitive, divisor, scratch);
                ring.sub(primitive, plain);
            }
        }
    }
}
