//! Inverses modulo p, by a Euclidean algorithm whose steps do not depend on the element (Bernstein and Yang).
//!
//! The polynomials are reversed, so each step cancels a constant term and divides by t. After 2n − 1 steps the gcd is
//! a constant, and the cofactor of the element is its inverse times that constant.

use crypto_bigint::Choice;

use super::radix::Reciprocal;
use super::{Element, Ring, Shape};
use crate::kernel::backend::Portable;
use crate::kernel::memory::{Memory, Need};

impl Shape {
    /// The scratch space of [`Ring::invert_residue`].
    pub(super) const fn residue_inverse_need(&self) -> Need {
        Need::words(self.degree + 1).times(4)
    }
}

impl Ring<'_> {
    /// Writes an inverse of `x` modulo p, if it has one, in a ring of degree above 1.
    pub(super) fn invert_residue(&self, out: &mut Element, x: &Element, scratch: &mut Memory) {
        let (p, degree, lanes) = (u64::from(self.p()), self.shape.degree, Portable::new());
        let reciprocal = Reciprocal::new(p);
        let reduce = |x: u64| reciprocal.divide(lanes, x)[1];
        // a·b + c·d modulo p. For a large p that is too long for `reduce`, so b and d are taken in two halves.
        let dot = |[a, b]: [u64; 2], [c, d]: [u64; 2]| {
            let sum = |b: u64, d: u64| a.wrapping_mul(b).wrapping_add(c.wrapping_mul(d));
            if p >> 24 == 0 {
                reduce(sum(b, d))
            } else {
                reduce((reduce(sum(b >> 16, d >> 16)) << 16).wrapping_add(sum(b & 0xffff, d & 0xffff)))
            }
        };
        let mul = |a: u64, b: u64| dot([a, b], [0, 0]);
        // f and g start as the modulus and the element. v and r are their cofactors of the element.
        let [f, g, v, r] = scratch.parts([Need::words(degree + 1); 4]).0.map(|part| {
            part.clear();
            part.records::<u64>(degree + 1).0
        });
        (f[0], r[0]) = (1, 1);
        for slot in 0..degree {
            [f[degree - slot], g[degree - 1 - slot]] = [self.modulus, x].map(|x| reduce(x.word(&self.shape, 0, slot)));
        }
        // The degree that f stands for, minus that of g.
        let mut gap = 1u64;
        for _ in 0..2 * degree - 1 {
            v.copy_within(..degree, 1);
            v[0] = 0;
            let swaps = Choice::from_u64_lsb(gap.wrapping_neg() >> 63) & Choice::from_u64_nz(g[0]);
            let mask = core::hint::black_box(swaps.to_u64_mask());
            gap = (gap ^ mask & (gap ^ gap.wrapping_neg())).wrapping_add(1);
            let leads = mask & (f[0] ^ g[0]);
            let (own, other) = (f[0] ^ leads, p.wrapping_sub(g[0] ^ leads));
            for (kept, reduced) in f.iter_mut().zip(&mut *g).chain(v.iter_mut().zip(&mut *r)) {
                let difference = mask & (*kept ^ *reduced);
                *kept ^= difference;
                *reduced = dot([*reduced ^ difference, own], [*kept, other]);
            }
            g.copy_within(1.., 0);
            g[degree] = 0;
        }
        // The inverse of the gcd, as its power p − 2.
        let scale = (0..=p.ilog2())
            .rev()
            .fold(1u64, |power, bit| mul(mul(power, power), if (p - 2) >> bit & 1 == 1 { f[0] } else { 1 }));
        out.clear();
        for (slot, &coefficient) in v[..degree].iter().rev().enumerate() {
            out.set_word(&self.shape, 0, slot, mul(coefficient, scale));
        }
    }
}
