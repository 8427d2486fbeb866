//! The sum and the difference of two elements, in one pass and with no scratch space. Constant-time.
//!
//! Both operands are reduced, so the carry out of a word is 0 or 1, and one comparison finds it.

use super::radix::Radix;
use super::{Element, Ring, Shape, limb_sums};
use crate::kernel::backend::{Engine, Lanes, Routine};

impl Ring<'_> {
    /// x ← x + y.
    #[inline]
    pub(crate) fn add(&self, x: &mut Element, y: &Element) {
        self.shape.add_or_subtract::<false>(self.engine, x, y);
    }

    /// x ← x − y.
    #[inline]
    pub(crate) fn sub(&self, x: &mut Element, y: &Element) {
        self.shape.add_or_subtract::<true>(self.engine, x, y);
    }
}

impl Shape {
    /// x ← x ± y, for a caller that has no [`Ring`]. Even a [linear](Ring::linear) one is a copy of the shape, which
    /// is slow to make beside one addition.
    #[inline]
    pub(crate) fn add_or_subtract<const SUBTRACTS: bool>(&self, engine: Engine, x: &mut Element, y: &Element) {
        self.check(x);
        self.check(y);
        if self.has_limbs() {
            return limb_sums::add_or_subtract(self, x, y, SUBTRACTS);
        }
        engine.run(Addition::<SUBTRACTS> { radix: &self.radix, stride: self.stride, x: &mut x.0, y: &y.0 });
    }
}

struct Addition<'a, const SUBTRACTS: bool> {
    radix: &'a Radix,
    stride: usize,
    x: &'a mut [u64],
    y: &'a [u64],
}

impl<const SUBTRACTS: bool> Routine for Addition<'_, SUBTRACTS> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (x, stride, one) = (self.x, self.stride, lanes.splat(1));
        let (y, last_plane) = (&self.y[..x.len()], x.len() - stride);
        let (base, top) = (lanes.splat(self.radix.base), lanes.splat(self.radix.top.value));
        for vector in 0..stride / L::WIDTH {
            // −y is the complement of each word, plus 1.
            let (mut at, mut carry) = (vector * L::WIDTH, lanes.splat(SUBTRACTS.into()));
            while at < x.len() {
                let modulus = if at < last_plane { base } else { top };
                let (largest, y) = (lanes.sub(modulus, one), lanes.load(&y[at..at + L::WIDTH]));
                let (x, addend) = (&mut x[at..at + L::WIDTH], if SUBTRACTS { lanes.sub(largest, y) } else { y });
                let column = lanes.add(lanes.add(lanes.load(x), addend), carry);
                carry = lanes.shift_right(lanes.sub(largest, column), 63);
                lanes.store(x, lanes.reduce_once(column, modulus));
                at += stride;
            }
        }
    }
}
