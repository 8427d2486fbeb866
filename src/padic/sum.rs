//! Linear combinations with coefficients in Z_p, carried once at the end. Constant-time in elements and scalars.

use super::arena::{lines, take};
use super::backend::{Engine, Kernel, Lanes};
use super::radix::Radix;
use super::ring::Ring;
use super::shape::Shape;

/// A sum holds this much in absolute values of integer weights, and half as many products of words.
/// With words below 2^48, a column and its carry then stay below 2^63.
const CAPACITY: u64 = 1 << 13;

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
    pub(super) fn mul_add(&self, [low, high]: [L::Vector; 2], x: L::Vector, pair: &[u64]) -> [L::Vector; 2] {
        let lanes = self.lanes;
        [
            lanes.add(low, lanes.mul_low(x, lanes.splat(pair[0]))),
            lanes.add(high, lanes.mul_high(x, lanes.splat(pair[1]))),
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
    scalar: &'a mut [u64],
    /// How much of [`CAPACITY`] is used. `low` is not initialised while this is zero.
    load: u64,
    /// Whether `high` is in use.
    wide: bool,
}

impl Shape {
    /// The scratch space of a [`Sum`].
    pub(crate) const fn sum_words(&self) -> usize {
        2 * self.element_words() + lines(self.radix.scalar_words())
    }
}

impl Ring<'_> {
    /// An empty sum.
    pub(crate) fn sum<'a>(&'a self, mut scratch: &'a mut [u64]) -> Sum<'a> {
        let shape = &self.shape;
        let (low, high) = (take(&mut scratch, shape.element_words()), take(&mut scratch, shape.element_words()));
        let scalar = take(&mut scratch, shape.radix.scalar_words());
        Sum { shape, engine: self.engine, low, high, scalar, load: 0, wide: false }
    }
}

impl Sum<'_> {
    /// Adds `weight`·x. The weight is public.
    pub(crate) fn add(&mut self, x: &[u64], weight: i64) -> &mut Self {
        if weight.unsigned_abs() > CAPACITY / 2 {
            let (radix, scalar) = (&self.shape.radix, core::mem::take(&mut self.scalar));
            radix.write_scalar(scalar, radix.integer_words(weight));
            let used = if (0..radix.base as i64).contains(&weight) { 2 } else { scalar.len() };
            self.add_scaled(x, &scalar[..used]);
            self.scalar = scalar;
        } else if weight != 0 {
            let fresh = self.reserve(weight.unsigned_abs());
            self.engine.run(AddMultiple { sum: self.low, x, weight, fresh });
        }
        self
    }

    /// Adds scalar·x, for a scalar from [`Radix::write_scalar`]. High words that are zero may be left out.
    pub(crate) fn add_scaled(&mut self, x: &[u64], scalar: &[u64]) -> &mut Self {
        let scalar = &scalar[..scalar.len().min(self.shape.radix.scalar_words())];
        let fresh = self.reserve(scalar.len() as u64);
        if !fresh && !self.wide {
            self.high.fill(0);
        }
        self.wide = true;
        self.engine.run(AddScaled { shape: self.shape, low: self.low, high: self.high, x, scalar, fresh });
        self
    }

    /// Adds x times the coefficient in `slot` of `source`.
    pub(crate) fn add_times_slot(&mut self, x: &[u64], source: &[u64], slot: usize) -> &mut Self {
        let scalar = core::mem::take(&mut self.scalar);
        self.shape.radix.write_scalar(scalar, source[slot..].iter().step_by(self.shape.stride).copied());
        self.add_scaled(x, scalar);
        self.scalar = scalar;
        self
    }

    /// Writes the sum, and empties it.
    pub(crate) fn finish(&mut self, out: &mut [u64]) {
        if self.load == 0 {
            out.fill(0);
        } else {
            self.settle(Some(out));
        }
        self.load = 0;
    }

    /// Makes room for `load` more, and tells whether the sum was empty.
    fn reserve(&mut self, load: u64) -> bool {
        if self.load + load >= CAPACITY {
            self.settle(None);
            self.load = 1;
        }
        self.load += load;
        self.load == load
    }

    fn settle(&mut self, out: Option<&mut [u64]>) {
        self.engine.run(Settle { shape: self.shape, low: self.low, high: self.wide.then_some(self.high), out });
        self.wide = false;
    }
}

struct AddMultiple<'a> {
    sum: &'a mut [u64],
    x: &'a [u64],
    weight: i64,
    fresh: bool,
}

impl Kernel for AddMultiple<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let weight = lanes.splat(self.weight as u64);
        for (sum, x) in self.sum.chunks_exact_mut(L::WIDTH).zip(self.x.chunks_exact(L::WIDTH)) {
            let term = lanes.mul_low(lanes.load(x), weight);
            lanes.store(sum, if self.fresh { term } else { lanes.add(lanes.load(sum), term) });
        }
    }
}

struct AddScaled<'a> {
    shape: &'a Shape,
    low: &'a mut [u64],
    high: &'a mut [u64],
    x: &'a [u64],
    scalar: &'a [u64],
    fresh: bool,
}

impl Kernel for AddScaled<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (stride, carrier) = (self.shape.stride, Carrier::new(lanes, &self.shape.radix));
        let columns = self.low.chunks_exact_mut(L::WIDTH).zip(self.high.chunks_exact_mut(L::WIDTH));
        for (index, (low, high)) in columns.enumerate() {
            let mut sum = if self.fresh { [lanes.splat(0); 2] } else { [lanes.load(low), lanes.load(high)] };
            let mut at = index * L::WIDTH;
            for pair in self.scalar.chunks_exact(2) {
                sum = carrier.mul_add(sum, lanes.load(&self.x[at..at + L::WIDTH]), pair);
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

struct Settle<'a> {
    shape: &'a Shape,
    low: &'a mut [u64],
    high: Option<&'a [u64]>,
    /// Where the result goes, if not back into `low`.
    out: Option<&'a mut [u64]>,
}

impl Kernel for Settle<'_> {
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
