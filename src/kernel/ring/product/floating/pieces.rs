//! From the words of a number to its pieces, and from sums of products of pieces back to words. All of it is exact.
//!
//! With j digits to a piece and D = p^j, a number is Σ pieceᵢ·Dⁱ modulo p^ε. A *cut* is a multiple of j digits, or ε. It
//! lies in the word that has the digit below it, and its *quotient* is the part of that word above the cut, rounded to the
//! nearest integer, with a half going up. A piece is what lies between two cuts:
//!
//! ```text
//! both in one word w      quotient − D·quotient′
//! in w and in the next    quotient + p^a·(w′ − p^b·quotient′),    where a + b = j digits
//! ```
//!
//! So each piece follows from two words, with no carry. The first kind is within D/2 + 1 of zero. In the second the
//! quotient is from 0 to p^a, and the bracket within (p^b − 1)/2 of zero, or for p = 2 from −p^b/2 to p^b/2 − 1. That
//! makes (D + p^a)/2 at most, and D/2 for p = 2.

use super::sizes::Floating;
use crate::kernel::backend::Floats;
use crate::kernel::ring::{Element, Shape};

/// Division by a power of p.
#[derive(Clone, Copy)]
struct Power<F: Floats> {
    value: F::Vector,
    inverse: F::Vector,
}

impl<F: Floats> Power<F> {
    #[inline(always)]
    fn new(f: F, value: u64) -> Self {
        // Through a signed integer, since only those convert in one instruction.
        let value = value as i64 as f64;
        Self { value: f.splat(value), inverse: f.splat(1.0 / value) }
    }
}

/// A place between two digits, above the lowest.
#[derive(Clone, Copy)]
struct Cut<F: Floats> {
    word: usize,
    /// The digits of that word below the cut, and that power of p.
    digits: usize,
    power: Power<F>,
}

impl<F: Floats> Cut<F> {
    #[inline(always)]
    fn at(f: F, shape: &Shape, digit: usize) -> Self {
        let word = (digit - 1) / shape.radix.digits_per_word;
        let digits = digit - word * shape.radix.digits_per_word;
        Self { word, digits, power: Power::new(f, shape.radix.power(digits)) }
    }

    /// A quarter breaks the ties, and is more than the rounding errors of a word below 2^48.
    #[inline(always)]
    fn quotient(&self, f: F, word: F::Vector) -> F::Vector {
        f.round_product(f.add(word, f.splat(0.25)), self.power.inverse)
    }
}

/// Cuts one piece out of elements.
#[derive(Clone, Copy)]
pub(super) struct Cutter<F: Floats> {
    floats: F,
    /// The first piece has no cut below it.
    below: Option<Cut<F>>,
    above: Cut<F>,
    /// D if both cuts are in one word, and else p^a.
    weight: F::Vector,
}

impl<F: Floats> Cutter<F> {
    #[inline(always)]
    pub(super) fn new(floats: F, sizes: &Floating, shape: &Shape, piece: usize) -> Self {
        let (radix, start) = (&shape.radix, piece * sizes.piece_digits);
        let above = Cut::at(floats, shape, radix.digits.min(start + sizes.piece_digits));
        let (below, digits) = if piece == 0 {
            (None, 0)
        } else {
            let below = Cut::at(floats, shape, start);
            (Some(below), if below.word == above.word { above.digits } else { radix.digits_per_word } - below.digits)
        };
        Self { floats, below, above, weight: floats.splat(radix.power(digits) as i64 as f64) }
    }

    /// Writes the piece of each coefficient to the first stride of `out`.
    #[inline(always)]
    pub(super) fn cut(&self, shape: &Shape, x: &Element, out: &mut [u64]) {
        let (f, above) = (self.floats, self.above);
        let slots =
            out[..shape.stride].chunks_exact_mut(F::WIDTH).zip(x.plane(shape, above.word).chunks_exact(F::WIDTH));
        match self.below {
            None => {
                for (out, word) in slots {
                    let word = f.load_integers(word);
                    f.store(out, f.sub_mul(word, above.quotient(f, word), above.power.value));
                }
            }
            Some(below) if below.word == above.word => {
                for (out, word) in slots {
                    let word = f.load_integers(word);
                    f.store(out, f.sub_mul(below.quotient(f, word), above.quotient(f, word), self.weight));
                }
            }
            Some(below) => {
                for ((out, word), lower) in slots.zip(x.plane(shape, below.word).chunks_exact(F::WIDTH)) {
                    let word = f.load_integers(word);
                    let rest = f.sub_mul(word, above.quotient(f, word), above.power.value);
                    f.store(out, f.add_mul(below.quotient(f, f.load_integers(lower)), rest, self.weight));
                }
            }
        }
    }
}

/// One piece of a result, as it goes into the words.
#[derive(Clone, Copy)]
struct Place<F: Floats> {
    /// What a unit of the piece is worth in the word in which it starts.
    weight: F::Vector,
    /// How many of them make the modulus of that word.
    capacity: Power<F>,
    /// The planes before this index of an element get nothing from later pieces.
    complete: usize,
}

impl<F: Floats> Place<F> {
    #[inline(always)]
    fn new(f: F, sizes: &Floating, shape: &Shape, piece: usize) -> Self {
        let (radix, start) = (&shape.radix, piece * sizes.piece_digits);
        let (word, offset) = (start / radix.digits_per_word, start % radix.digits_per_word);
        let room = (radix.digits - start).min(radix.digits_per_word - offset);
        let complete =
            if piece + 1 == sizes.pieces { radix.words } else { word + usize::from(sizes.piece_digits >= room) };
        let (weight, capacity) = (f.splat(radix.power(offset) as i64 as f64), Power::new(f, radix.power(room)));
        Self { weight, capacity, complete: complete * shape.stride }
    }
}

/// Adds `H` pieces of a result to its words. The first two words that are not complete hold *columns*, in doubles.
#[derive(Clone, Copy)]
pub(super) struct Joiner<F: Floats, const H: usize> {
    floats: F,
    stride: usize,
    /// The index of the plane in which the first piece starts.
    start: usize,
    /// Whether earlier pieces have left columns.
    continues: bool,
    places: [Place<F>; H],
    /// The modulus of a word, and that of the last one.
    base: Power<F>,
    top: Power<F>,
}

impl<F: Floats, const H: usize> Joiner<F, H> {
    #[inline(always)]
    pub(super) fn new(floats: F, sizes: &Floating, shape: &Shape, first: usize) -> Self {
        let (radix, mut places) = (&shape.radix, [Place::new(floats, sizes, shape, first); H]);
        for (index, place) in places.iter_mut().enumerate().skip(1) {
            *place = Place::new(floats, sizes, shape, first + index);
        }
        let start = first * sizes.piece_digits / radix.digits_per_word * shape.stride;
        let (base, top) = (Power::new(floats, radix.base), Power::new(floats, radix.top.value));
        Self { floats, stride: shape.stride, start, continues: first > 0, places, base, top }
    }

    /// Adds one vector of each piece, from `slot` on, to the element `out`.
    #[inline(always)]
    pub(super) fn add(&self, pieces: [F::Vector; H], slot: usize, out: &mut [u64]) {
        let (f, stride, zero) = (self.floats, self.stride, self.floats.splat(0.0));
        let (mut at, mut columns) = (self.start + slot, [zero; 2]);
        if self.continues {
            for (index, column) in columns.iter_mut().enumerate() {
                if let Some(words) = out.get(at + index * stride..at + index * stride + F::WIDTH) {
                    *column = f.load(words);
                }
            }
        }
        for (piece, place) in pieces.into_iter().zip(&self.places) {
            let high = f.round_product(piece, place.capacity.inverse);
            let low = f.sub_mul(piece, high, place.capacity.value);
            columns = [f.add_mul(columns[0], low, place.weight), f.add(columns[1], high)];
            while at < place.complete {
                let modulus = if at + stride < out.len() { &self.base } else { &self.top };
                let [carry, word] = f.divide(columns[0], modulus.value, modulus.inverse);
                f.store_integers(&mut out[at..at + F::WIDTH], word);
                (at, columns) = (at + stride, [f.add(columns[1], carry), zero]);
            }
        }
        for (index, column) in columns.into_iter().enumerate() {
            if let Some(words) = out.get_mut(at + index * stride..at + index * stride + F::WIDTH) {
                f.store(words, column);
            }
        }
    }
}
