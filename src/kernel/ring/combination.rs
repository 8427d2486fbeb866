//! Short linear combinations with small integer weights, in one pass. Constant-time in the elements.
//!
//! The solver forms dozens of them at every step, and a [`Sum`](super::sum::Sum) would take a pass for each term.

use super::radix::{Radix, SHORT_CAPACITY};
use super::{Element, Ring};
use crate::kernel::backend::{Lanes, Routine};
use crate::kernel::memory::Memory;

/// The most terms in one pass. Each number of terms is compiled on its own, and the circuits rarely have more.
const MAX_TERMS: usize = 4;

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
        if terms.len() > MAX_TERMS || self.shape.has_limbs() {
            return terms.fold(&mut self.sum(scratch), |sum, (x, weight)| sum.add(x, weight)).finish(out);
        }
        let terms: heapless::Vec<Multiple<'a>, MAX_TERMS> = terms.collect();
        let load: u64 = terms.iter().map(|(_, weight)| weight.unsigned_abs().min(SHORT_CAPACITY)).sum();
        match (load < SHORT_CAPACITY, &terms[..]) {
            (true, &[(x, 1)]) => out.copy_from(x),
            (true, &[a]) => self.combine_short(out, [a]),
            (true, &[a, b]) => self.combine_short(out, [a, b]),
            (true, &[a, b, c]) => self.combine_short(out, [a, b, c]),
            (true, &[a, b, c, d]) => self.combine_short(out, [a, b, c, d]),
            _ => terms.iter().fold(&mut self.sum(scratch), |sum, &(x, weight)| sum.add(x, weight)).finish(out),
        }
    }

    #[inline]
    fn combine_short<const COUNT: usize>(&self, out: &mut Element, terms: [Multiple<'_>; COUNT]) {
        self.shape.check(out);
        terms.iter().for_each(|(x, _)| self.shape.check(x));
        let (radix, stride) = (&self.shape.radix, self.shape.stride);
        if !self.combine_in_doubles(out, &terms) {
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
