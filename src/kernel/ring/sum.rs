//! Linear combinations with coefficients in Z_p, carried once at the end. Constant-time in elements and scalars.
//!
//! A sum has a signed 64-bit *column* in the place of each word. A term with a small integer weight is simply added to
//! the columns. A product of two words has 96 bits, so it is kept in two parts: `low` has it modulo 2^64, and `high` an
//! estimate of its quotient by B that is at most 2 short. Then low − B·high is exact and below 2B, and `high` is carried.
//!
//! The loops in this file are for lanes. Those for limbs are in [`limb_sums`], and need no `high`.

use super::radix::{Radix, ScalarWord};
use super::{Element, Ring, Shape, limb_sums};
use crate::kernel::backend::{Engine, Lanes, Routine};
use crate::kernel::memory::{Memory, Need};

/// A sum holds this much in absolute values of integer weights, and half as many products of words.
/// With words below 2^48, a column and its carry then stay below 2^63.
const CAPACITY: u64 = 1 << 13;
/// The most words of a scalar that go into one pass. They fill half of the capacity, so they fit after a carry.
const PASS_WORDS: usize = CAPACITY as usize / 4;

/// Carries from each word to the next, in one vector of slots.
pub(super) struct Carrier<'a, L: Lanes> {
    lanes: L,
    radix: &'a Radix,
    carry: L::Vector,
}

impl<'a, L: Lanes> Carrier<'a, L> {
    #[inline(always)]
    pub(super) fn new(lanes: L, radix: &'a Radix) -> Self {
        Self { lanes, radix, carry: lanes.splat(0) }
    }

    /// Adds x times a word with its ratio to a sum, kept as its value modulo 2^64 and an estimate of its quotient by B.
    #[inline(always)]
    pub(super) fn mul_add(&self, [low, high]: [L::Vector; 2], x: L::Vector, by: ScalarWord) -> [L::Vector; 2] {
        let lanes = self.lanes;
        [
            lanes.add(low, lanes.mul_low(x, lanes.splat(by.word))),
            lanes.add(high, lanes.mul_high(x, lanes.splat(by.ratio))),
        ]
    }

    /// The next word of the result, from a signed column.
    #[inline(always)]
    fn settle(&mut self, column: L::Vector, word: usize) -> L::Vector {
        let (lanes, radix) = (self.lanes, self.radix);
        let positive = lanes.add(lanes.add(column, lanes.splat(CAPACITY * radix.base)), self.carry);
        let [quotient, rest] = radix.carry(lanes, positive);
        self.carry = lanes.sub(quotient, lanes.splat(CAPACITY));
        if word + 1 == radix.words { radix.top.divide(lanes, rest)[1] } else { rest }
    }

    /// The next word of the result, from a column made by [`mul_add`](Self::mul_add).
    #[inline(always)]
    pub(super) fn settle_wide(&mut self, [low, high]: [L::Vector; 2], word: usize) -> L::Vector {
        let lanes = self.lanes;
        let result = self.settle(lanes.sub(low, lanes.mul_low(high, lanes.splat(self.radix.base))), word);
        self.carry = lanes.add(self.carry, high);
        result
    }
}

/// A sum of multiples of elements, not yet carried.
pub(crate) struct Sum<'a> {
    shape: &'a Shape,
    engine: Engine,
    low: &'a mut [u64],
    high: &'a mut [u64],
    /// Room for a weight that is too large to multiply the columns by.
    scalar: &'a mut [ScalarWord],
    /// How much of [`CAPACITY`] is used. `low` is not initialised while this is zero.
    load: u64,
    /// Whether `high` is in use.
    wide: bool,
}

impl Shape {
    /// The scratch space of a [`Sum`].
    pub(crate) const fn sum_need(&self) -> Need {
        self.elements(2).and(Need::records::<ScalarWord>(self.radix.words))
    }
}

impl Ring<'_> {
    /// An empty sum.
    pub(crate) fn sum<'a>(&'a self, scratch: &'a mut Memory) -> Sum<'a> {
        let shape = &self.shape;
        let (columns, scratch) = scratch.records(2 * shape.element_words());
        let (low, high) = columns.split_at_mut(shape.columns());
        let (scalar, _) = scratch.records(shape.radix.words);
        Sum { shape, engine: self.engine, low, high, scalar, load: 0, wide: false }
    }

    /// x ← weight·x, for a public weight.
    pub(crate) fn scale(&self, x: &mut Element, weight: i64, scratch: &mut Memory) {
        self.sum(scratch).add(x, weight).finish(x);
    }

    /// total ← total + weight·x, for a public weight.
    pub(crate) fn add_multiple(&self, total: &mut Element, x: &Element, weight: i64, scratch: &mut Memory) {
        self.sum(scratch).add(total, 1).add(x, weight).finish(total);
    }
}

impl Sum<'_> {
    /// Adds `weight`·x. The weight is public.
    pub(crate) fn add(&mut self, x: &Element, weight: i64) -> &mut Self {
        self.shape.check(x);
        if weight.unsigned_abs() > CAPACITY / 2 {
            let (radix, scalar) = (&self.shape.radix, core::mem::take(&mut self.scalar));
            radix.write_scalar(scalar, radix.integer_words(weight));
            let used = if (0..radix.base as i64).contains(&weight) { 1 } else { scalar.len() };
            self.add_scaled(x, &scalar[..used]);
            self.scalar = scalar;
        } else if weight != 0 {
            let fresh = self.reserve(weight.unsigned_abs());
            if self.shape.has_limbs() {
                limb_sums::add_multiple(self.limb_columns(fresh), x, weight as i32);
            } else {
                self.engine.run(AddMultiple { sum: self.low, x: &x.0, weight, fresh });
            }
        }
        self
    }

    /// Adds scalar·x, for a scalar from [`Radix::write_scalar`]. High words that are zero may be left out.
    pub(crate) fn add_scaled(&mut self, x: &Element, scalar: &[ScalarWord]) -> &mut Self {
        self.shape.check(x);
        debug_assert!(scalar.len() <= self.shape.radix.words, "a scalar of another ring");
        for (pass, scalar) in scalar.chunks(PASS_WORDS).enumerate() {
            let fresh = self.reserve(2 * scalar.len() as u64);
            if self.shape.has_limbs() {
                limb_sums::add_scaled(self.shape, self.limb_columns(fresh), x, scalar, pass * PASS_WORDS);
                continue;
            }
            if !fresh && !self.wide {
                self.high.fill(0);
            }
            self.wide = true;
            // The words of a later pass stand for multiples of a power of B, so the planes below that stay as they are.
            let skipped = pass * PASS_WORDS * self.shape.stride;
            let (low, high) = (&mut self.low[skipped..], &mut self.high[skipped..]);
            self.engine.run(AddScaled { shape: self.shape, low, high, x: &x.0, scalar, fresh });
        }
        self
    }

    /// Adds x times the coefficient in `slot` of `source`.
    pub(crate) fn add_times_slot(&mut self, x: &Element, source: &Element, slot: usize) -> &mut Self {
        let scalar = core::mem::take(&mut self.scalar);
        self.shape.radix.write_scalar(scalar, source.coefficient(self.shape, slot));
        self.add_scaled(x, scalar);
        self.scalar = scalar;
        self
    }

    /// Adds to each slot the product of that slot of x and that slot of y.
    #[cfg(feature = "std")]
    pub(crate) fn add_slotwise(&mut self, x: &Element, y: &Element) -> &mut Self {
        self.shape.check(x);
        self.shape.check(y);
        if self.reserve(2 * self.shape.radix.words as u64) {
            self.low.fill(0);
        }
        if !core::mem::replace(&mut self.wide, true) {
            self.high.fill(0);
        }
        let ratio = (1u128 << 104) / u128::from(self.shape.radix.base);
        let ratio_of_one = [(ratio >> 52) as u64, ratio as u64 & ((1 << 52) - 1)];
        self.engine.run(AddSlotwise {
            shape: self.shape,
            low: self.low,
            high: self.high,
            x: &x.0,
            y: &y.0,
            ratio_of_one,
        });
        self
    }

    /// Writes the sum, and empties it.
    pub(crate) fn finish(&mut self, out: &mut Element) {
        self.shape.check(out);
        if self.load == 0 {
            out.clear();
        } else {
            self.settle(Some(out));
        }
        self.load = 0;
    }

    /// Makes room for `load` more, and tells whether the sum was empty.
    fn reserve(&mut self, load: u64) -> bool {
        debug_assert!(load <= CAPACITY / 2);
        if self.load + load >= CAPACITY {
            self.settle(None);
            self.load = 1;
        }
        self.load += load;
        self.load == load
    }

    /// The columns of a sum in limbs, which start as zeros.
    fn limb_columns(&mut self, fresh: bool) -> &mut [i64] {
        if fresh {
            self.low.fill(0);
        }
        bytemuck::cast_slice_mut(self.low)
    }

    /// Carries, and writes the reduced words to `out` or back into the columns.
    fn settle(&mut self, out: Option<&mut Element>) {
        if self.shape.has_limbs() {
            limb_sums::settle(self.shape, self.limb_columns(false));
            return out.into_iter().for_each(|out| limb_sums::write(out, self.limb_columns(false)));
        }
        let out = out.map(|out| &mut out.0);
        self.engine.run(Settle { shape: self.shape, low: self.low, high: self.wide.then_some(self.high), out });
        self.wide = false;
    }
}

/// Adds a small multiple of `x` to the columns, or overwrites them if they are `fresh`.
struct AddMultiple<'a> {
    sum: &'a mut [u64],
    x: &'a [u64],
    weight: i64,
    fresh: bool,
}

impl Routine for AddMultiple<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let weight = lanes.splat(self.weight as u64);
        for (sum, x) in self.sum.chunks_exact_mut(L::WIDTH).zip(self.x.chunks_exact(L::WIDTH)) {
            let term = lanes.mul_low(lanes.load(x), weight);
            lanes.store(sum, if self.fresh { term } else { lanes.add(lanes.load(sum), term) });
        }
    }
}

/// Adds scalar·x by the schoolbook method, without the words past the precision.
struct AddScaled<'a> {
    shape: &'a Shape,
    low: &'a mut [u64],
    high: &'a mut [u64],
    x: &'a [u64],
    scalar: &'a [ScalarWord],
    fresh: bool,
}

impl Routine for AddScaled<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (stride, carrier) = (self.shape.stride, Carrier::new(lanes, &self.shape.radix));
        let columns = self.low.chunks_exact_mut(L::WIDTH).zip(self.high.chunks_exact_mut(L::WIDTH));
        for (index, (low, high)) in columns.enumerate() {
            let mut sum = if self.fresh { [lanes.splat(0); 2] } else { [lanes.load(low), lanes.load(high)] };
            let mut at = index * L::WIDTH;
            for &word in self.scalar {
                sum = carrier.mul_add(sum, lanes.load(&self.x[at..at + L::WIDTH]), word);
                if at < stride {
                    break;
                }
                at -= stride;
            }
            lanes.store(low, sum[0]);
            lanes.store(high, sum[1]);
        }
    }
}

/// [`AddScaled`], with another scalar in each slot.
#[cfg(feature = "std")]
struct AddSlotwise<'a> {
    shape: &'a Shape,
    low: &'a mut [u64],
    high: &'a mut [u64],
    x: &'a [u64],
    y: &'a [u64],
    /// 2^52/B: its whole part, and the first 52 bits of the rest.
    ratio_of_one: [u64; 2],
}

#[cfg(feature = "std")]
impl Routine for AddSlotwise<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (stride, [whole, fraction]) = (self.shape.stride, self.ratio_of_one);
        for (word, plane) in self.y.chunks_exact(stride).enumerate() {
            for (vector, y) in plane.chunks_exact(L::WIDTH).enumerate() {
                let (y, mut at) = (lanes.load(y), vector * L::WIDTH);
                let ratio = lanes.add(lanes.mul_low(y, lanes.splat(whole)), lanes.mul_high(y, lanes.splat(fraction)));
                while at + word * stride < self.x.len() {
                    let x = lanes.load(&self.x[at..]);
                    let (low, high) = (&mut self.low[at + word * stride..], &mut self.high[at + word * stride..]);
                    lanes.store(low, lanes.add(lanes.load(low), lanes.mul_low(x, y)));
                    lanes.store(high, lanes.add(lanes.load(high), lanes.mul_high(x, ratio)));
                    at += stride;
                }
            }
        }
    }
}

/// Turns columns into words.
struct Settle<'a> {
    shape: &'a Shape,
    low: &'a mut [u64],
    high: Option<&'a [u64]>,
    /// Where the result goes, if not back into `low`.
    out: Option<&'a mut [u64]>,
}

impl Routine for Settle<'_> {
    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        let (radix, stride) = (&self.shape.radix, self.shape.stride);
        for slot in (0..stride).step_by(L::WIDTH) {
            let mut carrier = Carrier::new(lanes, radix);
            for word in 0..radix.words {
                let at = word * stride + slot;
                let low = lanes.load(&self.low[at..]);
                let result = match self.high {
                    Some(high) => carrier.settle_wide([low, lanes.load(&high[at..])], word),
                    None => carrier.settle(low, word),
                };
                lanes.store(&mut self.out.as_deref_mut().unwrap_or(self.low)[at..], result);
            }
        }
    }
}
