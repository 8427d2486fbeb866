//! The radix of the words in floating point, and the way between them and the kernel's words.

use crate::algebra::Fp;
use crate::kernel::backend::{Floats, Lanes, Routine};
use crate::kernel::integer::{inverse_mod, split_valuation};
use crate::kernel::{Engine, Shape};
use crate::method::kedlaya::forms::Forms;

/// A sum of products stays below this. That leaves one bit of a double for a carry, and one for the division.
const MAX_SUM: f64 = (1u64 << 51) as f64;
/// A division multiplies two words, each of about half the radix.
const MAX_RADIX: f64 = (1u64 << 26) as f64;
/// With a smaller radix, a carry could be rounded to the wrong integer.
const MIN_RADIX: u64 = 16;

/// The doubles in a vector of this back end.
pub(in crate::method::kedlaya) fn lanes_per_vector(engine: Engine) -> usize {
    struct Width<'a>(&'a mut usize);
    impl Routine for Width<'_> {
        fn run<L: Lanes>(self, _: L) {
            *self.0 = L::Floats::WIDTH;
        }
    }
    let mut width = 1;
    engine.run(Width(&mut width));
    width
}

/// The sizes of a line.
#[derive(Clone, Copy, Debug)]
pub(in crate::method::kedlaya) struct Layout {
    p: u32,
    digits_per_word: usize,
    /// b.
    pub(super) radix: u64,
    pub(in crate::method::kedlaya) words: usize,
    /// The forms, rounded up to whole vectors.
    pub(in crate::method::kedlaya) lanes: usize,
}

/// A positive integer p^v·u, ready to divide by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    pub(super) power: f64,
    pub(super) unit: f64,
    /// 1/u modulo b, between −b/2 and b/2.
    pub(super) inverse: f64,
}

impl Divisor {
    /// Dividing by it only carries.
    pub(super) const ONE: Self = Self { power: 1.0, unit: 1.0, inverse: 1.0 };
}

impl Layout {
    /// For the first phase, where the factors of a sum, with the divisor, add up to at most `mass` in absolute value.
    pub(in crate::method::kedlaya) fn for_small_factors(shape: &Shape, lanes: usize, mass: f64) -> Option<Self> {
        Self::largest(shape, lanes, |radix, _| mass * radix)
    }

    /// For the second phase, where a sum has `terms` products of numbers. Their words are at most b/2 + 2, and the divisors
    /// and the integer weights at most `weight`.
    pub(in crate::method::kedlaya) fn for_full_factors(
        shape: &Shape,
        lanes: usize,
        terms: usize,
        weight: f64,
    ) -> Option<Self> {
        Self::largest(shape, lanes, |radix, words| terms as f64 * words * (radix / 2.0 + 2.0).powi(2) + weight * radix)
    }

    /// With the largest radix for which `sum`, a bound in terms of the radix and the words, is within [`MAX_SUM`].
    fn largest(shape: &Shape, lanes: usize, sum: impl Fn(f64, f64) -> f64) -> Option<Self> {
        let p = shape.radix.p;
        let with = |digits_per_word: usize| {
            let (radix, words) =
                (u64::from(p).pow(digits_per_word as u32), shape.radix.digits.div_ceil(digits_per_word));
            Self { p, digits_per_word, radix, words, lanes }
        };
        let mut layouts = (1..=(MAX_RADIX as u64).ilog(p.into()) as usize).rev().map(with);
        layouts.find(|layout| layout.radix >= MIN_RADIX && sum(layout.radix as f64, layout.words as f64) <= MAX_SUM)
    }

    /// The doubles in a line.
    pub(in crate::method::kedlaya) fn line(&self) -> usize {
        self.words * self.lanes
    }

    /// Prepares some divisors, at the price of one inversion and three products for each.
    pub(super) fn divisors(&self, values: impl Iterator<Item = u64>) -> Vec<Divisor> {
        let (ring, radix, mut running) = (Fp::new(self.radix as u32), self.radix as f64, 1);
        let prime = Fp::new(self.p);
        let prepare = |value: u64| {
            let unit = if prime.reduce(value) == 0 { split_valuation(self.p, value).1 } else { value };
            // For now, `inverse` is the product of the units before this one.
            let divisor = Divisor { power: value as f64 / unit as f64, unit: unit as f64, inverse: running.into() };
            running = ring.mul(running, ring.reduce(unit));
            divisor
        };
        let mut divisors: Vec<_> = values.map(prepare).collect();
        running = inverse_mod(running.into(), self.radix) as u32;
        for divisor in divisors.iter_mut().rev() {
            let inverse = f64::from(ring.mul(divisor.inverse as u32, running));
            divisor.inverse = if 2.0 * inverse > radix { inverse - radix } else { inverse };
            running = ring.mul(running, ring.reduce(divisor.unit as u64));
        }
        divisors
    }
}

/// A run of digits that lies in one word of each radix.
struct Piece {
    /// p to the number of its digits.
    size: u64,
    /// In the kernel's radix and in that of the layout: its word, and the value of its lowest digit there.
    places: [(usize, u64); 2],
}

/// Takes numbers from the kernel's words to those of a [`Layout`], and back.
pub(super) struct Converter {
    layout: Layout,
    kernel_words: usize,
    pieces: Vec<Piece>,
}

impl Converter {
    pub(super) fn new(shape: &Shape, layout: Layout) -> Self {
        let (lengths, digits) = ([shape.radix.digits_per_word, layout.digits_per_word], shape.radix.digits);
        let (mut pieces, mut start) = (Vec::new(), 0);
        while start < digits {
            let end = lengths.iter().fold(digits, |end, length| end.min((start / length + 1) * length));
            let places = lengths.map(|length| (start / length, shape.radix.power(start % length)));
            pieces.push(Piece { size: shape.radix.power(end - start), places });
            start = end;
        }
        Self { layout, kernel_words: shape.radix.words, pieces }
    }

    /// Visits each word of a number with its index. The words are at most b/2 in absolute value.
    pub(super) fn import(&self, mut words: impl Iterator<Item = u64>, mut visit: impl FnMut(usize, f64)) {
        let (radix, mut rest, mut word) = (self.layout.radix as i64, 0, 0);
        for (index, &Piece { size, places: [(_, from), (place, to)] }) in self.pieces.iter().enumerate() {
            if from == 1 {
                rest = words.next().unwrap_or(0);
            }
            word += (rest % size * to) as i64;
            rest /= size;
            if self.pieces.get(index + 1).is_none_or(|next| next.places[1].0 > place) {
                let carry = i64::from(2 * word > radix);
                visit(place, (word - carry * radix) as f64);
                word = carry;
            }
        }
    }

    /// Adds some forms to lines, which are ordered by power of x and power of t.
    pub(super) fn add_forms(&self, forms: &Forms, lines: &mut [u64]) {
        let (Layout { lanes, .. }, line, count) = (self.layout, self.layout.line(), lines.len() / self.layout.line());
        for (form, numbers) in forms.0.chunks_exact(count * self.kernel_words).enumerate() {
            for (number, line) in numbers.chunks_exact(self.kernel_words).zip(lines.chunks_exact_mut(line)) {
                self.import(number.iter().copied(), |word, value| add(&mut line[word * lanes + form], value));
            }
        }
    }

    /// The forms in the first lanes of some lines, whose words are less than b − 1 in absolute value.
    pub(super) fn export(&self, lines: &[u64], forms: usize) -> Forms {
        let Layout { lanes, radix, .. } = self.layout;
        let mut out = vec![0; forms * lines.len() / self.layout.line() * self.kernel_words];
        let sources = (0..forms).flat_map(|form| lines.chunks_exact(self.layout.line()).map(move |line| &line[form..]));
        for (number, source) in out.chunks_exact_mut(self.kernel_words).zip(sources) {
            let (mut rest, mut borrow) = (0, 0);
            for &Piece { size, places: [(place, to), (word, from)] } in &self.pieces {
                if from == 1 {
                    let signed = f64::from_bits(source[word * lanes]) as i64 - borrow;
                    borrow = i64::from(signed < 0);
                    rest = (signed + borrow * radix as i64) as u32;
                }
                number[place] += u64::from(rest % size as u32) * to;
                rest /= size as u32;
            }
        }
        Forms(out)
    }
}

/// Adds to a double that is stored as its bits, as [`Floats`] loads it.
#[inline(always)]
pub(super) fn add(bits: &mut u64, value: f64) {
    *bits = (f64::from_bits(*bits) + value).to_bits();
}
