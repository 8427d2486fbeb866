//! Combinations with small weights, and division by a small unit, in doubles. Constant-time in the elements.
//!
//! A fused multiply-add of doubles does in one instruction what takes several on 64-bit integers. All values are exact,
//! so the results are those of the general routines, which take over where the numbers are too large for that.

use bytemuck::{Pod, Zeroable};

use super::{Element, Ring, Shape};
use crate::kernel::backend::{Floats, HAS_DOUBLES, Lanes, Routine};
use crate::kernel::integer::{inverse_mod, pow_mod};
use crate::kernel::memory::Memory;

/// Every integer up to this is a double.
const EXACT: u64 = 1 << 53;
/// A unit is small below this. Then a product of two remainders, and a word, stay within what [`Floats::divide`] takes.
const SMALL_UNITS: u64 = 1 << 24;

impl Shape {
    const fn takes_doubles(&self) -> bool {
        HAS_DOUBLES && !self.has_limbs()
    }
}

/// A public unit u of Z_p to divide by, or zeros if it is not small.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct SmallUnit {
    value: u32,
    /// −1/p^ε modulo u.
    multiplier: u32,
}

impl SmallUnit {
    pub(super) fn new(shape: &Shape, unit: u64) -> Self {
        if !shape.takes_doubles() || unit >= SMALL_UNITS {
            return Self::zeroed();
        }
        let inverse = inverse_mod(pow_mod(shape.radix.p.into(), shape.radix.digits as u64, unit), unit);
        Self { value: unit as u32, multiplier: (unit - inverse % unit) as u32 }
    }
}

impl Ring<'_> {
    /// Writes the sum of some multiples, and tells whether it could. The weights add up to less than 2^13.
    #[inline]
    pub(super) fn combine_in_doubles<const COUNT: usize>(
        &self,
        out: &mut Element,
        terms: &[(&Element, i64); COUNT],
    ) -> bool {
        // A column has the multiples and a carry, and the multiple of B that is taken off it can be one more.
        let load = terms.iter().fold(2, |load: u64, (_, weight)| load.saturating_add(weight.unsigned_abs()));
        let is_exact = self.shape.takes_doubles() && load.saturating_mul(self.shape.radix.base) <= EXACT;
        if is_exact {
            self.engine.run(Combination { shape: &self.shape, terms, out: &mut out.0 });
        }
        is_exact
    }

    /// x ← x/u, and tells whether it could. It takes an element of scratch space.
    pub(super) fn divide_in_doubles(&self, x: &mut Element, unit: SmallUnit, scratch: &mut Memory) -> bool {
        let is_small = self.shape.takes_doubles() && unit.value != 0;
        if is_small && unit.value > 1 {
            let (remainders, _) = scratch.records(self.shape.stride);
            self.engine.run(Division { shape: &self.shape, unit, x: &mut x.0, remainders });
        }
        is_small
    }
}

struct Combination<'a, const COUNT: usize> {
    shape: &'a Shape,
    terms: &'a [(&'a Element, i64); COUNT],
    out: &'a mut [u64],
}

impl<const COUNT: usize> Routine for Combination<'_, COUNT> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (Self { shape, out, .. }, f, width) = (&self, lanes.floats(), L::Floats::WIDTH);
        let (base, top) = (shape.radix.base as i64 as f64, shape.radix.top.value as i64 as f64);
        let (base, top) = ([f.splat(base), f.splat(1.0 / base)], [f.splat(top), f.splat(1.0 / top)]);
        // Slices of one length share their checks.
        let (stride, length, mut terms) = (shape.stride, out.len(), [(&[][..], f.splat(0.0)); COUNT]);
        for (term, &(x, weight)) in terms.iter_mut().zip(self.terms) {
            *term = (&x.0[..length], f.splat(weight as f64));
        }
        for vector in 0..stride / width {
            let (mut at, mut carry) = (vector * width, f.splat(0.0));
            while let Some(out) = self.out.get_mut(at..at + width) {
                let is_last = at + stride >= length;
                let ([modulus, inverse], mut column) = (if is_last { top } else { base }, f.splat(0.0));
                for &(x, weight) in &terms {
                    column = f.add_mul(column, f.load_integers(&x[at..at + width]), weight);
                }
                // The nearest multiple leaves about half the modulus at most, on either side of zero. A carry is far
                // below B/2, so only the last word must wait for it.
                let column = if is_last { f.add(column, carry) } else { column };
                let nearest = f.round_product(column, inverse);
                let rest = f.sub_mul(column, nearest, modulus);
                let rest = if is_last { rest } else { f.add(rest, carry) };
                let borrow = f.is_negative(rest);
                f.store_integers(out, f.add_mul(rest, borrow, modulus));
                (at, carry) = (at + stride, f.sub(nearest, borrow));
            }
        }
    }
}

/// Finds the k below u for which u divides x + k·p^ε, and then does that long division.
struct Division<'a> {
    shape: &'a Shape,
    unit: SmallUnit,
    x: &'a mut [u64],
    /// A plane.
    remainders: &'a mut [u64],
}

impl Routine for Division<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (Self { shape, unit, x, remainders }, f, width) = (self, lanes.floats(), L::Floats::WIDTH);
        let (value, inverse) = (f.splat(unit.value.into()), f.splat(1.0 / f64::from(unit.value)));
        let unit_value = u64::from(unit.value);
        let (base, top) = (shape.radix.base, shape.radix.top.value);
        let [base, top] = [[base / unit_value, base % unit_value], [top / unit_value, top % unit_value]];

        // x modulo u, by Horner's rule.
        let shift = f.splat(base[1] as i64 as f64);
        for (index, plane) in x.rchunks_exact(shape.stride).enumerate() {
            for (word, remainder) in plane.chunks_exact(width).zip(remainders.chunks_exact_mut(width)) {
                let word = f.load_integers(word);
                let sum = if index == 0 { word } else { f.add_mul(word, f.load(remainder), shift) };
                f.store(remainder, f.sub_mul(sum, f.round_product(sum, inverse), value));
            }
        }
        for remainder in remainders.chunks_exact_mut(width) {
            f.store(remainder, f.divide(f.mul(f.load(remainder), f.splat(unit.multiplier.into())), value, inverse)[1]);
        }

        // A remainder times the modulus of the word below is too long, so that modulus is divided by u beforehand.
        for (index, plane) in x.rchunks_exact_mut(shape.stride).enumerate() {
            let [whole, part] = if index == 0 { top } else { base };
            let (whole, part) = (f.splat(whole as i64 as f64), f.splat(part as i64 as f64));
            for (word, remainder) in plane.chunks_exact_mut(width).zip(remainders.chunks_exact_mut(width)) {
                let above = f.load(remainder);
                let [quotient, rest] = f.divide(f.add_mul(f.load_integers(word), above, part), value, inverse);
                f.store_integers(word, f.add_mul(quotient, above, whole));
                f.store(remainder, rest);
            }
        }
    }
}
