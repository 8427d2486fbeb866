//! Combinations with small weights, and division by a small unit, in doubles. Constant-time in the elements.
//!
//! A fused multiply-add of doubles does in one instruction what takes several on 64-bit integers. All values are exact,
//! so the results are those of the general routines, which take over where the numbers are too large for that.

use bytemuck::{Pod, Zeroable};

use super::{Element, Ring, Shape};
use crate::kernel::backend::{Floats, HAS_DOUBLES, Lanes, Routine};
use crate::kernel::integer::{inverse_mod, pow_mod};
use crate::kernel::memory::{LINE, Line, Memory};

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
    /// Writes the sum of some multiples, and tells whether it could. The absolute values of the weights add up to `load`,
    /// which is below 2^13.
    #[inline]
    pub(super) fn combine_in_doubles<const COUNT: usize>(
        &self,
        out: &mut Element,
        terms: &[(&Element, i64); COUNT],
        load: u64,
    ) -> bool {
        // A column has the multiples and a carry, and the multiple of B that is taken off it can be one more.
        let is_exact = self.shape.takes_doubles() && (load + 2) * self.shape.radix.base <= EXACT;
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
        let (shape, f, out) = (self.shape, lanes.floats(), self.out.as_chunks_mut::<LINE>().0);
        let (base, top) = (shape.radix.base as i64 as f64, shape.radix.top.value as i64 as f64);
        let (base, top) = ([f.splat(base), f.splat(1.0 / base)], [f.splat(top), f.splat(1.0 / top)]);
        // Slices of one length share their checks.
        let (lines, mut terms) = (shape.stride / LINE, [(&[][..], f.splat(0.0)); COUNT]);
        for (term, &(x, weight)) in terms.iter_mut().zip(self.terms) {
            *term = (&x.0.as_chunks().0[..out.len()], f.splat(weight as f64));
        }
        let last_plane = out.len() - lines;
        for line in 0..lines {
            for vector in 0..LINE / L::Floats::WIDTH {
                let (slot, mut at, mut carry) = (vector * L::Floats::WIDTH, line, f.splat(0.0));
                // A carry is far below B/2, so only the last word must wait for it before it is divided.
                while at < last_plane {
                    let [nearest, rest] = nearest_multiple(f, column(f, &terms, at, slot), base);
                    carry = f.sub(nearest, write_word(f, f.add(rest, carry), base[0], &mut out[at][slot..]));
                    at += lines;
                }
                let [_, rest] = nearest_multiple(f, f.add(column(f, &terms, at, slot), carry), top);
                write_word(f, rest, top[0], &mut out[at][slot..]);
            }
        }
    }
}

/// The sum of the multiples of one vector of words.
#[inline(always)]
fn column<F: Floats>(f: F, terms: &[(&[Line], F::Vector)], line: usize, slot: usize) -> F::Vector {
    let mut sum = f.splat(0.0);
    for &(x, weight) in terms {
        sum = f.add_mul(sum, f.load_integers(&x[line][slot..]), weight);
    }
    sum
}

/// The quotient by a modulus, and a remainder within about half of it on either side of zero.
#[inline(always)]
fn nearest_multiple<F: Floats>(f: F, x: F::Vector, [modulus, inverse]: [F::Vector; 2]) -> [F::Vector; 2] {
    let quotient = f.round_product(x, inverse);
    [quotient, f.sub_mul(x, quotient, modulus)]
}

/// Writes a number that is within the modulus of zero as a word, and gives the borrow.
#[inline(always)]
fn write_word<F: Floats>(f: F, x: F::Vector, modulus: F::Vector, out: &mut [u64]) -> F::Vector {
    let borrow = f.is_negative(x);
    f.store_integers(out, f.add_mul(x, borrow, modulus));
    borrow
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
