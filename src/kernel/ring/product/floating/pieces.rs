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
use crate::kernel::memory::{LINE, Line};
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
    /// The word in which the piece starts, and its modulus.
    word: usize,
    modulus: Power<F>,
    /// What a unit of the piece is worth in that word.
    weight: F::Vector,
    /// How many of them make the modulus.
    capacity: Power<F>,
    /// Whether that word gets nothing from later pieces.
    completes: bool,
}

#[inline(always)]
fn word_modulus<F: Floats>(f: F, shape: &Shape, word: usize) -> Power<F> {
    Power::new(f, if word + 1 == shape.radix.words { shape.radix.top.value } else { shape.radix.base })
}

/// The sums in doubles that will become a word and the next one.
type Columns<F> = [<F as Floats>::Vector; 2];

impl<F: Floats> Place<F> {
    #[inline(always)]
    fn new(f: F, sizes: &Floating, shape: &Shape, piece: usize) -> Self {
        let (radix, start) = (&shape.radix, piece * sizes.piece_digits);
        let (word, offset) = (start / radix.digits_per_word, start % radix.digits_per_word);
        let room = (radix.digits - start).min(radix.digits_per_word - offset);
        Self {
            word,
            modulus: word_modulus(f, shape, word),
            weight: f.splat(radix.power(offset) as i64 as f64),
            capacity: Power::new(f, radix.power(room)),
            completes: piece + 1 == sizes.pieces || sizes.piece_digits >= room,
        }
    }

    #[inline(always)]
    fn add(&self, f: F, piece: F::Vector, [own, next]: Columns<F>) -> Columns<F> {
        let high = f.round_product(piece, self.capacity.inverse);
        [f.add_mul(own, f.sub_mul(piece, high, self.capacity.value), self.weight), f.add(next, high)]
    }

    /// Writes the first column, as a word if it is complete, and gives the second.
    #[inline(always)]
    fn write(&self, f: F, [own, next]: Columns<F>, out: &mut [u64]) -> F::Vector {
        if !self.completes {
            f.store(out, own);
            return next;
        }
        let [carry, word] = f.divide(own, self.modulus.value, self.modulus.inverse);
        f.store_integers(out, word);
        f.add(next, carry)
    }
}

/// Adds `H` pieces of a result to its words. From one pair of pieces to the next, [`Columns`] wait in place of their words.
#[derive(Clone, Copy)]
pub(super) struct Joiner<F: Floats, const H: usize> {
    floats: F,
    places: [Place<F>; H],
    /// How many columns the earlier pieces have left.
    waiting: usize,
    is_last: bool,
}

/// The three planes of a result that a [`Joiner`] can reach. Those past the last word are empty.
pub(super) struct Reach<'a>([&'a mut [Line]; 3]);

impl<F: Floats, const H: usize> Joiner<F, H> {
    #[inline(always)]
    pub(super) fn new(floats: F, sizes: &Floating, shape: &Shape, first: usize) -> Self {
        let mut places = [Place::new(floats, sizes, shape, first); H];
        if H == 2 {
            places[H - 1] = Place::new(floats, sizes, shape, first + 1);
        }
        let starts_word = first * sizes.piece_digits % shape.radix.digits_per_word < sizes.piece_digits;
        let waiting = if first == 0 { 0 } else { 2 - usize::from(starts_word) };
        Self { floats, places, waiting, is_last: first + H == sizes.pieces }
    }

    #[inline(always)]
    pub(super) fn reach<'a>(&self, lines: usize, out: &'a mut [Line]) -> Reach<'a> {
        let (first, rest) = out[self.places[0].word * lines..].split_at_mut(lines);
        let (second, rest) = rest.split_at_mut(lines.min(rest.len()));
        Reach([first, second, rest])
    }

    /// Adds one vector of each piece, at a slot of a line.
    #[inline(always)]
    pub(super) fn add(
        &self,
        pieces: [F::Vector; H],
        line: usize,
        slot: usize,
        Reach([first, second, third]): &mut Reach<'_>,
    ) {
        let (f, zero) = (self.floats, self.floats.splat(0.0));
        let (mut own, mut next, mut columns) = (&mut first[line], second.get_mut(line), [zero; 2]);
        if self.waiting > 0 {
            columns[0] = f.load(&own[slot..]);
            if let (2, Some(next)) = (self.waiting, &next) {
                columns[1] = f.load(&next[slot..]);
            }
        }
        columns = self.places[0].add(f, pieces[0], columns);
        if H == 2 {
            if self.places[0].completes {
                columns = [self.places[0].write(f, columns, &mut own[slot..]), zero];
                (own, next) = (&mut second[line], third.get_mut(line));
            }
            columns = self.places[H - 1].add(f, pieces[H - 1], columns);
        }
        let rest = self.places[H - 1].write(f, columns, &mut own[slot..]);
        if let Some(next) = next {
            f.store(&mut next[slot..], rest);
        }
    }

    /// After the last piece, turns the column that it has left into a word. Any words above that are not wanted.
    #[inline(always)]
    pub(super) fn close(&self, shape: &Shape, out: &mut [Line]) {
        let (f, word, lines) = (self.floats, self.places[H - 1].word + 1, shape.stride / LINE);
        if self.is_last && word < shape.radix.words {
            let (modulus, (columns, unwanted)) =
                (word_modulus(f, shape, word), out[word * lines..].split_at_mut(lines));
            for column in columns.as_flattened_mut().chunks_exact_mut(F::WIDTH) {
                f.store_integers(column, f.divide(f.load(column), modulus.value, modulus.inverse)[1]);
            }
            if !unwanted.is_empty() {
                unwanted.fill([0; LINE]);
            }
        }
    }
}
