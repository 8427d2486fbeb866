//! Short linear combinations with small integer weights, in one pass. Constant-time in the elements.
//!
//! The solver forms dozens of them at every step, and a [`Sum`](super::sum::Sum) would take a pass for each term.

use super::radix::{Radix, SHORT_CAPACITY};
use super::{Element, Ring};
use crate::kernel::backend::{Lanes, Routine};
use crate::kernel::memory::Memory;

/// An element and its public weight.
type Multiple<'a> = (&'a Element, i64);

impl Ring<'_> {
    /// Writes the sum of some multiples.
    #[inline]
    pub(crate) fn combine<'a>(
        &self,
        out: &mut Element,
        terms: impl ExactSizeIterator<Item = Multiple<'a>>,
        scratch: &mut Memory,
    ) {
        match terms.len() {
            _ if self.shape.has_limbs() => self.combine_long(out, terms, scratch),
            1 => self.combine_short::<1>(out, terms, scratch),
            2 => self.combine_short::<2>(out, terms, scratch),
            3 => self.combine_short::<3>(out, terms, scratch),
            4 => self.combine_short::<4>(out, terms, scratch),
            _ => self.combine_long(out, terms, scratch),
        }
    }

    fn combine_long<'a>(&self, out: &mut Element, terms: impl Iterator<Item = Multiple<'a>>, scratch: &mut Memory) {
        terms.fold(&mut self.sum(scratch), |sum, (x, weight)| sum.add(x, weight)).finish(out);
    }

    /// Each number of terms is compiled on its own. The circuits rarely have more than four.
    #[inline(always)]
    fn combine_short<'a, const COUNT: usize>(
        &self,
        out: &mut Element,
        mut given: impl Iterator<Item = Multiple<'a>>,
        scratch: &mut Memory,
    ) {
        let (mut terms, mut load) = ([(Element::from_words(&[]), 0); COUNT], 0);
        for term in &mut terms {
            let Some((x, weight)) = given.next() else { break };
            self.shape.check(x);
            (*term, load) = ((x, weight), load + weight.unsigned_abs().min(SHORT_CAPACITY));
        }
        self.shape.check(out);
        if let [(x, 1)] = terms[..] {
            out.copy_from(x);
        } else if load >= SHORT_CAPACITY {
            self.combine_long(out, terms.into_iter(), scratch);
        } else if !self.combine_in_doubles(out, &terms, load) {
            let (radix, stride) = (&self.shape.radix, self.shape.stride);
            self.engine.run(Combination { radix, stride, terms: &terms, out: &mut out.0 });
        }
    }
}

struct Combination<'a, const COUNT: usize> {
    radix: &'a Radix,
    stride: usize,
    terms: &'a [Multiple<'a>; COUNT],
    out: &'a mut [u64],
}

impl<const COUNT: usize> Routine for Combination<'_, COUNT> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (out, stride, [lower, top]) = (self.out, self.stride, self.radix.short_carries);
        // Slices of one length share their checks.
        let mut terms = [(&[][..], lanes.splat(0)); COUNT];
        for (term, &(x, weight)) in terms.iter_mut().zip(self.terms) {
            *term = (&x.0[..out.len()], lanes.splat(weight as u64));
        }
        macro_rules! word {
            ($carrier:expr, $at:expr, $carry:expr) => {{
                let (out, mut column) = (&mut out[$at..$at + L::WIDTH], $carry);
                for &(x, weight) in &terms {
                    column = lanes.add(column, lanes.mul_low(lanes.load(&x[$at..$at + L::WIDTH]), weight));
                }
                let [carry, word] = $carrier.split(lanes, column);
                lanes.store(out, word);
                carry
            }};
        }
        let last = out.len() - stride;
        for vector in 0..stride / L::WIDTH {
            let (mut at, mut carry) = (vector * L::WIDTH, lanes.splat(0));
            while at < last {
                carry = word!(lower, at, carry);
                at += stride;
            }
            word!(top, at, carry);
        }
    }
}
