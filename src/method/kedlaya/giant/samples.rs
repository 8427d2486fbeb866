//! Many steps side by side: the values of a matrix over Z_q, and of its divisor, at a row of places.
//!
//! Each coordinate of each entry is a *series*: one element of the kernel that has a number of Z_p in each slot, one for
//! each place. So a vector instruction works on several places at once.

use super::Step;
use crate::algebra::zq::{Number, Numbers, Zq};
use crate::error::{Error, ErrorKind, Poll};
use crate::kernel::ring::ScalarWord;
use crate::kernel::{Element, Ring};

pub(super) struct Samples<'a> {
    zq: &'a Zq,
    /// The rows of the matrix.
    dimension: usize,
    places: usize,
    /// By row, column and power of t. The last is the divisor.
    pub(super) series: Numbers,
}

impl<'a> Samples<'a> {
    fn zeros(zq: &'a Zq, dimension: usize, places: usize) -> Self {
        let count = dimension * dimension * zq.shape().degree + 1;
        Self { zq, dimension, places, series: Numbers::zeros(zq.shape().scalars(places.max(1)), count) }
    }

    /// Zeros for the same matrix at another number of places.
    pub(super) fn blank(&self, places: usize) -> Self {
        Self::zeros(self.zq, self.dimension, places)
    }

    pub(super) fn len(&self) -> usize {
        self.places
    }

    /// The ring of a series.
    pub(super) fn ring(&self) -> Ring<'static> {
        self.zq.ring().scalars(self.places.max(1))
    }

    /// Fills the places from `start` on with these places of `source`.
    fn copy(&mut self, start: usize, source: &Samples<'_>, places: impl Iterator<Item = usize> + Clone) {
        let (shape, from) = (self.ring().shape, source.ring().shape);
        for (x, y) in self.series.view_mut().iter_mut().zip(source.series.view().iter()) {
            x.copy_slots(&shape, start, y, &from, places.clone());
        }
    }

    /// Its first `count` places, followed by the first `more` of another.
    pub(super) fn joined(&self, count: usize, next: &Samples<'_>, more: usize) -> Self {
        let mut joined = self.blank(count + more);
        joined.copy(0, self, 0..count);
        joined.copy(count, next, 0..more);
        joined
    }

    /// At each place, this step followed by the other.
    pub(super) fn times(&self, later: &Self, poll: Poll) -> Result<Self, Error> {
        debug_assert_eq!(self.places, later.places);
        let (ring, n, size) = (self.ring(), self.zq.shape().degree, self.dimension);
        let (a, b, mut product) = (self.series.view(), later.series.view(), self.blank(self.places));
        // t^n is minus this polynomial.
        let modulus = self.zq.residue(&self.zq.number(self.zq.ring().modulus()));
        let (mut high, mut scratch) = (Numbers::zeros(ring.shape, n - 1), ring.shape.sum_buffer());
        let (mut sum, mut out) = (ring.sum(&mut scratch), product.series.view_mut());
        for (row, column) in (0..size).flat_map(|row| (0..size).map(move |column| (row, column))) {
            if column == 0 {
                poll()?;
            }
            // From the highest power of t down, so that each takes in what the higher ones are reduced to.
            for power in (0..2 * n - 1).rev() {
                for (inner, left) in (0..size).flat_map(|i| (power.saturating_sub(n - 1)..n).map(move |j| (i, j))) {
                    if let Some(right) = power.checked_sub(left) {
                        let factor = b.get((inner * size + column) * n + right);
                        sum.add_slotwise(a.get((row * size + inner) * n + left), factor);
                    }
                }
                for excess in (power + 1).saturating_sub(n)..(power + 1).min(n - 1) {
                    sum.add(high.view().get(excess), -i64::from(modulus[power - excess]));
                }
                match power.checked_sub(n) {
                    Some(excess) => sum.finish(high.view_mut().into_element(excess)),
                    None => sum.finish(&mut out[(row * size + column) * n + power]),
                }
            }
        }
        let divisor = a.len() - 1;
        sum.add_slotwise(a.get(divisor), b.get(divisor)).finish(&mut out[divisor]);
        Ok(product)
    }

    /// The product of the steps at all places, in order, divided by that of their divisors.
    pub(super) fn product(mut self, poll: Poll) -> Result<Numbers, Error> {
        if self.places == 0 {
            self.set_identity(0);
        }
        while self.places > 1 {
            let pairs = self.places.div_ceil(2);
            let [mut even, mut odd] = [(); 2].map(|()| self.blank(pairs));
            even.copy(0, &self, (0..self.places).step_by(2));
            odd.copy(0, &self, (1..self.places).step_by(2));
            if self.places % 2 == 1 {
                odd.set_identity(pairs - 1);
            }
            self = even.times(&odd, poll)?;
        }
        let (zq, shape, series) = (self.zq, self.ring().shape, self.series.view());
        let number = |first: usize, coordinates: usize| {
            let mut x = zq.zero();
            for slot in 0..coordinates {
                x.set_coefficient(zq.shape(), slot, series.get(first + slot).coefficient(&shape, 0));
            }
            x
        };
        let n = zq.shape().degree;
        let mut matrix = zq.join(&(0..self.dimension.pow(2)).map(|entry| number(entry * n, n)).collect::<Vec<_>>());
        let not_a_unit = || Error::new(ErrorKind::Check, "a divisor inside a stretch of steps is a multiple of p");
        zq.scale_all(&mut matrix, &zq.invert(&number(series.len() - 1, 1)).ok_or_else(not_a_unit)?);
        Ok(matrix)
    }

    /// Puts a step that does nothing in a place that holds zeros.
    fn set_identity(&mut self, place: usize) {
        let (shape, size, n) = (self.ring().shape, self.dimension, self.zq.shape().degree);
        for index in (0..size).map(|i| i * (size + 1) * n).chain([size * size * n]) {
            self.series.view_mut()[index].set_coefficient(&shape, place, [1]);
        }
    }
}

/// A step as a function of its number.
pub(super) struct LinearStep<'a> {
    zq: &'a Zq,
    dimension: usize,
    /// For each series, its value at s = 0 and its slope.
    lines: Vec<[Vec<ScalarWord>; 2]>,
}

impl<'a> LinearStep<'a> {
    /// Given the steps s = 0 and s = 1.
    pub(super) fn new(zq: &'a Zq, [zero, one]: [Step; 2]) -> Self {
        let shape = zq.shape();
        let scalar = |x: &Element, slot| x.coefficient(shape, slot).map(|word| shape.radix.scalar_word(word)).collect();
        let lines = |at_zero: &Number, at_one: &Number, coordinates: usize| {
            let (value, slope) = (at_zero.clone(), zq.sub(at_one, at_zero));
            (0..coordinates).map(move |slot| [scalar(&value, slot), scalar(&slope, slot)])
        };
        let entries = zero.matrix.iter().zip(&one.matrix).flat_map(|(a, b)| lines(a, b, shape.degree));
        let lines = entries.chain(lines(&zq.integer(zero.divisor), &zq.integer(one.divisor), 1)).collect();
        Self { zq, dimension: zero.matrix.len().isqrt(), lines }
    }

    /// The steps s = first, first + distance, and so on.
    pub(super) fn at(&self, first: i64, distance: i64, places: usize) -> Samples<'a> {
        let mut samples = Samples::zeros(self.zq, self.dimension, places);
        let ring = samples.ring();
        let series = |value: &dyn Fn(i64) -> i64| {
            let mut x = Numbers::zeros(ring.shape, 1);
            for place in 0..places {
                let words = ring.shape.radix.integer_words(value(place as i64));
                x.view_mut()[0].set_coefficient(&ring.shape, place, words);
            }
            ring.truncate(&mut x.view_mut()[0], self.zq.digits());
            x
        };
        let (ones, numbers) = (series(&|_| 1), series(&|place| first + distance * place));
        let mut scratch = ring.shape.sum_buffer();
        let mut sum = ring.sum(&mut scratch);
        for (out, [value, slope]) in samples.series.view_mut().iter_mut().zip(&self.lines) {
            sum.add_scaled(ones.view().get(0), value).add_scaled(numbers.view().get(0), slope).finish(out);
        }
        samples
    }
}
