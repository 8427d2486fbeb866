//! The loops on lines: a sparse sum, a division that carries, and a product lane by lane.
//!
//! Every integer that they form is at most 2^53, so they are exact whether or not a product is rounded before it is added.

use super::lines::{Combination, Divisor, LANES, LineShape, Word};
use crate::kernel::Engine;
use crate::kernel::backend::{Floats, Lanes, Routine};

/// The most vectors in a word. The narrowest back end has two lanes.
const VECTORS: usize = LANES / 2;

/// The first `length` lines of some memory, read from `origin` on and around the end.
#[derive(Clone, Copy)]
pub(super) struct Circle {
    pub(super) origin: usize,
    pub(super) length: usize,
}

/// Arithmetic on the lines of one shape.
#[derive(Clone, Copy)]
pub(super) struct LineRing {
    pub(super) shape: LineShape,
    pub(super) engine: Engine,
}

impl LineRing {
    /// Sets the lines from `target` on, one for each row of the matrix, to `keep` times themselves plus that row's sum.
    /// They are left unreduced.
    pub(super) fn combine(&self, matrix: &Combination, memory: &mut [Word], circle: Circle, target: usize, keep: u64) {
        self.engine.run(Sums { words: self.shape.words, matrix, memory, circle, target, keep: keep as f64 });
    }

    /// Divides each line by its divisor and reduces it. The divisors repeat if there are fewer than lines.
    /// Returns whether every division by a power of p left no remainder.
    #[must_use]
    pub(super) fn divide(&self, lines: &mut [Word], divisors: &[Divisor]) -> bool {
        let mut is_exact = true;
        self.engine.run(Division { shape: self.shape, lines, divisors, is_exact: &mut is_exact });
        is_exact
    }

    pub(super) fn reduce(&self, lines: &mut [Word]) {
        let _ = self.divide(lines, &[Divisor::ONE]);
    }

    /// Cuts each word of reduced lines into `count` pieces in the radix `piece`, whose power `count` is at least b.
    /// No piece is larger than `piece` + 1.
    pub(super) fn cut(&self, lines: &[Word], piece: u64, count: usize, pieces: &mut [Word]) {
        self.engine.run(Cut { lines, piece: piece as f64, count, pieces });
    }

    /// Adds xᵢ·yⱼ, lane by lane, to line (i, j) of `sums`, which are left unreduced.
    ///
    /// `pieces` has each xᵢ as [`cut`](Self::cut) leaves it. `multiples` has each yⱼ from its highest word down, and for
    /// each word that of yⱼ times the `count` powers of the radix of the pieces.
    pub(super) fn add_products(&self, pieces: &[Word], multiples: &[Word], count: usize, sums: &mut [Word]) {
        self.engine.run(Products { words: self.shape.words, pieces, multiples, count, sums });
    }
}

/// Where each vector of a word starts.
#[inline(always)]
fn vectors<F: Floats>() -> impl Iterator<Item = (usize, usize)> {
    (0..LANES / F::WIDTH).map(|vector| (vector, vector * F::WIDTH))
}

/// The q nearest to x/modulus, and x − q·modulus. Rounding can make the rest larger than half the modulus by x/2^52.
#[inline(always)]
fn split<F: Floats>(floats: F, x: F::Vector, modulus: F::Vector, reciprocal: F::Vector) -> [F::Vector; 2] {
    let quotient = floats.round(floats.mul(x, reciprocal));
    [quotient, floats.sub_mul(x, quotient, modulus)]
}

struct Sums<'a> {
    words: usize,
    matrix: &'a Combination,
    memory: &'a mut [Word],
    circle: Circle,
    target: usize,
    keep: f64,
}

impl Routine for Sums<'_> {
    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        let mut word = 0;
        while word < self.words {
            // Four words are eight registers of AVX2. A single word would wait for each of its additions.
            word += match self.words - word {
                1 => self.tile::<_, 1>(lanes.floats(), word),
                2 => self.tile::<_, 2>(lanes.floats(), word),
                3 | 5 | 6 => self.tile::<_, 3>(lanes.floats(), word),
                _ => self.tile::<_, 4>(lanes.floats(), word),
            };
        }
    }
}

impl Sums<'_> {
    /// Does `WORDS` words of every row, from `first` on, with the sums in registers.
    #[inline(always)]
    fn tile<F: Floats, const WORDS: usize>(&mut self, floats: F, first: usize) -> usize {
        let Self { words, matrix, circle: Circle { origin, length }, target, keep, .. } = *self;
        let (memory, mut start) = (&mut self.memory[first..], 0);
        for (row, &end) in matrix.ends.iter().enumerate() {
            let mut tile = [[floats.splat(0.0); VECTORS]; WORDS];
            for (&source, &weight) in matrix.sources[start..end].iter().zip(&matrix.weights[start..end]) {
                let line = origin + source as usize;
                let at = line.min(line.wrapping_sub(length)) * words;
                for (sums, word) in tile.iter_mut().zip(&memory[at..][..WORDS]) {
                    for (vector, lane) in vectors::<F>() {
                        sums[vector] = floats.add_mul(sums[vector], floats.splat(weight), floats.load(&word.0[lane..]));
                    }
                }
            }
            for (sums, word) in tile.iter().zip(&mut memory[(target + row) * words..][..WORDS]) {
                for (vector, lane) in vectors::<F>() {
                    let place = &mut word.0[lane..];
                    floats.store(place, floats.add_mul(sums[vector], floats.splat(keep), floats.load(place)));
                }
            }
            start = end;
        }
        WORDS
    }
}

struct Division<'a> {
    shape: LineShape,
    lines: &'a mut [Word],
    divisors: &'a [Divisor],
    is_exact: &'a mut bool,
}

impl Routine for Division<'_> {
    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        // A carry takes long to reach the next word, so one word of all lines is done before the next.
        for word in 0..self.shape.words {
            self.by_units(lanes.floats(), word);
        }
        if self.divisors.iter().any(|divisor| divisor.power != 1.0) {
            self.by_powers(lanes.floats());
        }
    }
}

impl Division<'_> {
    /// Hensel's division by u: a word is written as quotient·u + carry·b, and the carry goes to the next word.
    ///
    /// An ordinary carry leaves about b/2. The further carry that makes the rest a multiple of u is found modulo u, not
    /// modulo b, so that no product of two words is needed. The quotient is about b/2 + b/2u at most.
    #[inline(always)]
    fn by_units<F: Floats>(&mut self, floats: F, word: usize) {
        let [radix, over_radix] = [self.shape.radix as f64, 1.0 / self.shape.radix as f64];
        let [radix, over_radix] = [floats.splat(radix), floats.splat(over_radix)];
        for (line, divisor) in self.lines.chunks_exact_mut(self.shape.words).zip(self.divisors.iter().cycle()) {
            let Some((current, higher)) = line[word..].split_first_mut() else { continue };
            for (_, lane) in vectors::<F>() {
                let [mut carry, mut rest] = split(floats, floats.load(&current.0[lane..]), radix, over_radix);
                if divisor.unit != 1.0 {
                    let [unit, over_unit] = [floats.splat(divisor.unit), floats.splat(divisor.over_unit)];
                    let [_, more] =
                        split(floats, floats.mul(rest, floats.splat(divisor.radix_inverse)), unit, over_unit);
                    rest = floats.round(floats.mul(floats.sub_mul(rest, more, radix), over_unit));
                    carry = floats.add(carry, more);
                }
                floats.store(&mut current.0[lane..], rest);
                if let Some(next) = higher.first_mut() {
                    let place = &mut next.0[lane..];
                    floats.store(place, floats.add(floats.load(place), carry));
                }
            }
        }
    }

    /// Long division by p^v, from the highest word down. The top v digits of the quotient mean nothing.
    #[inline(always)]
    fn by_powers<F: Floats>(&mut self, floats: F) {
        let (radix, mut squares) = (floats.splat(self.shape.radix as f64), floats.splat(0.0));
        for (line, divisor) in self.lines.chunks_exact_mut(self.shape.words).zip(self.divisors.iter().cycle()) {
            let [power, over_power] = [floats.splat(divisor.power), floats.splat(1.0 / divisor.power)];
            for (_, lane) in vectors::<F>() {
                let mut remainder = floats.splat(0.0);
                for word in line.iter_mut().rev() {
                    let place = &mut word.0[lane..];
                    let [quotient, rest] =
                        split(floats, floats.add_mul(floats.load(place), remainder, radix), power, over_power);
                    floats.store(place, quotient);
                    remainder = rest;
                }
                squares = floats.add_mul(squares, remainder, remainder);
            }
        }
        let mut word = Word::default();
        floats.store(&mut word.0, squares);
        *self.is_exact = word.0.iter().all(|&bits| f64::from_bits(bits) == 0.0);
    }
}

struct Cut<'a> {
    lines: &'a [Word],
    piece: f64,
    count: usize,
    pieces: &'a mut [Word],
}

impl Routine for Cut<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let floats = lanes.floats();
        let [piece, over_piece] = [floats.splat(self.piece), floats.splat(1.0 / self.piece)];
        for (word, pieces) in self.lines.iter().zip(self.pieces.chunks_exact_mut(self.count)) {
            let Some((top, lower)) = pieces.split_last_mut() else { continue };
            for (_, lane) in vectors::<L::Floats>() {
                let mut high = floats.load(&word.0[lane..]);
                for place in lower.iter_mut() {
                    let [quotient, rest] = split(floats, high, piece, over_piece);
                    floats.store(&mut place.0[lane..], rest);
                    high = quotient;
                }
                floats.store(&mut top.0[lane..], high);
            }
        }
    }
}

struct Products<'a> {
    words: usize,
    pieces: &'a [Word],
    multiples: &'a [Word],
    count: usize,
    sums: &'a mut [Word],
}

impl Routine for Products<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (floats, length) = (lanes.floats(), self.words * self.count);
        let mut sums = self.sums.iter_mut();
        for x in self.pieces.chunks_exact(length) {
            for y in self.multiples.chunks_exact(length) {
                // Word k of the product has the words 0 … k of x, and k … 0 of y.
                for (unused, sum) in (0..self.words).rev().zip(&mut sums) {
                    let mut tile = [floats.splat(0.0); VECTORS];
                    for (x, y) in x.iter().zip(&y[unused * self.count..]) {
                        for (vector, lane) in vectors::<L::Floats>() {
                            let [x, y] = [floats.load(&x.0[lane..]), floats.load(&y.0[lane..])];
                            tile[vector] = floats.add_mul(tile[vector], x, y);
                        }
                    }
                    for (vector, lane) in vectors::<L::Floats>() {
                        let place = &mut sum.0[lane..];
                        floats.store(place, floats.add(floats.load(place), tile[vector]));
                    }
                }
            }
        }
    }
}
