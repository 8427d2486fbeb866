//! Short linear combinations with small integer weights, in one pass. Constant-time in the elements.
//!
//! The solver forms dozens of them at every step, and a [`Sum`](super::sum::Sum) would take a pass for each term.

use super::backend::{Kernel, Lanes};
use super::radix::{Radix, SHORT_CAPACITY};
use super::ring::Ring;

impl Ring<'_> {
    /// Writes the sum of the `count` multiples that `term` gives, with public weights.
    #[inline]
    pub(crate) fn combine<'a>(
        &self,
        out: &mut [u64],
        count: usize,
        term: impl Fn(usize) -> (&'a [u64], i64),
        scratch: &mut [u64],
    ) {
        let is_done = match count {
            1 => self.combine_short::<1>(out, &term),
            2 => self.combine_short::<2>(out, &term),
            3 => self.combine_short::<3>(out, &term),
            4 => self.combine_short::<4>(out, &term),
            _ => false,
        };
        if !is_done {
            (0..count).map(term).fold(&mut self.sum(scratch), |sum, (x, weight)| sum.add(x, weight)).finish(out);
        }
    }

    /// Tells whether the weights were small enough.
    #[inline]
    fn combine_short<'a, const COUNT: usize>(
        &self,
        out: &mut [u64],
        term: &impl Fn(usize) -> (&'a [u64], i64),
    ) -> bool {
        let terms: [_; COUNT] = core::array::from_fn(term);
        let is_short = terms.iter().map(|term| term.1.unsigned_abs().min(SHORT_CAPACITY)).sum::<u64>() < SHORT_CAPACITY;
        if let [(x, 1)] = terms[..] {
            out.copy_from_slice(x);
        } else if is_short {
            self.engine.run(Combination { radix: &self.shape.radix, stride: self.shape.stride, terms: &terms, out });
        }
        is_short
    }
}

struct Combination<'a, const COUNT: usize> {
    radix: &'a Radix,
    stride: usize,
    terms: &'a [(&'a [u64], i64); COUNT],
    out: &'a mut [u64],
}

impl<const COUNT: usize> Kernel for Combination<'_, COUNT> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (out, stride, [lower, top]) = (self.out, self.stride, self.radix.short_carries);
        // Slices of one length share their checks.
        let mut terms = [(&[][..], lanes.splat(0)); COUNT];
        for (term, &(x, weight)) in terms.iter_mut().zip(self.terms) {
            *term = (&x[..out.len()], lanes.splat(weight as u64));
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
