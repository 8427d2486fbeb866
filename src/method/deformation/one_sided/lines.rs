//! Numbers of Z_p as a few doubles, eight side by side, and the constants of their arithmetic.
//!
//! A number is known modulo b^words, for a radix b that is a power of p. Each of its *words* is an integer in a double.
//! A *line* holds eight numbers, one in each lane:
//!
//! ```text
//! word 0 of lanes 0 … 7 │ word 1 of lanes 0 … 7 │ …
//! ```
//!
//! A line is *reduced* if its words are at most b in absolute value. A sum of reduced lines with integer weights is formed
//! word by word, without carries. It is exact if its *mass*, the sum of the absolute values of the weights, is at most
//! 2^52/b. So b is chosen from the largest mass, and with small weights it is far above the square root of 2^52.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::error::{Error, ErrorKind};
use crate::kernel::integer::{inverse_mod, split_valuation};

/// The numbers in a line. They fill whole vectors of every back end, so a saved state does not depend on which one ran.
pub(super) const LANES: usize = 8;
/// The bound on a word of a sum. It leaves one bit of a double for the carry that comes in.
const MAX_SUM: u64 = 1 << 52;
/// Within these bounds on the radix, every quotient that a division rounds is far enough below 2^51.
const RADICES: std::ops::RangeInclusive<u64> = 16..=1 << 48;

/// The same word of each number of a line, as the bits of doubles.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Word(pub(super) [u64; LANES]);

/// The sizes of a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineShape {
    pub(super) p: u32,
    pub(super) digits_per_word: usize,
    /// b.
    pub(super) radix: u64,
    pub(super) words: usize,
}

impl LineShape {
    /// The fewest words that hold `digits` digits and allow sums of this mass, and the least radix for that many.
    pub(super) fn new(p: u32, digits: usize, mass: u64) -> Option<Self> {
        let most = (MAX_SUM / mass.max(1)).min(*RADICES.end()).checked_ilog(p.into())? as usize;
        let least = (RADICES.start() - 1).ilog(p.into()) as usize + 1;
        (least <= most).then(|| {
            let words = digits.div_ceil(most);
            let digits_per_word = digits.div_ceil(words).max(least);
            Self { p, digits_per_word, radix: u64::from(p).pow(digits_per_word as u32), words }
        })
    }

    /// The largest power of p whose `mass` is allowed, and its exponent. The mass of p itself must be allowed.
    pub(super) fn largest_piece(&self, mass: impl Fn(u64, usize) -> u64) -> (u64, usize) {
        let pieces = (1..=self.digits_per_word).rev().map(|digits| (u64::from(self.p).pow(digits as u32), digits));
        let mut allowed = pieces.filter(|&(piece, digits)| mass(piece, digits) <= MAX_SUM / self.radix);
        allowed.next().expect("the radix was chosen for pieces of one digit")
    }

    pub(super) fn bytes(&self, lines: usize) -> u64 {
        (lines as u64).saturating_mul((self.words * size_of::<Word>()) as u64)
    }

    /// So many lines of zeros, unless the system refuses the memory.
    pub(super) fn zeros(&self, lines: usize) -> Result<Vec<Word>, Error> {
        let (mut words, count) = (Vec::new(), lines.saturating_mul(self.words));
        words.try_reserve_exact(count).map_err(|_| {
            Error::new(ErrorKind::Limit, format!("the system refused {} bytes of workspace", self.bytes(lines)))
        })?;
        words.resize(count, Word::default());
        Ok(words)
    }

    /// Sets one number of a line.
    pub(super) fn write(&self, line: &mut [Word], lane: usize, value: &BigInt) {
        for (word, piece) in line.iter_mut().zip(balanced_pieces(value, self.radix)) {
            word.0[lane] = (piece as f64).to_bits();
        }
    }

    /// The sum of the eight numbers of a reduced line.
    pub(super) fn sum_of_lanes(&self, line: &[Word]) -> BigInt {
        let sum = |word: &Word| word.0.iter().map(|&bits| f64::from_bits(bits) as i64).sum::<i64>();
        line.iter().rfold(BigInt::ZERO, |high, word| high * self.radix + sum(word))
    }

    /// Prepares to divide by a positive integer, whose [`Divisor::mass`] must be allowed.
    pub(super) fn divisor(&self, value: u64) -> Divisor {
        let unit = split_valuation(self.p, value).1;
        let inverse = if unit == 1 { 0 } else { inverse_mod(self.radix, unit) };
        let radix_inverse = inverse as f64 - if 2 * inverse > unit { unit as f64 } else { 0.0 };
        Divisor { power: (value / unit) as f64, unit: unit as f64, over_unit: 1.0 / unit as f64, radix_inverse }
    }
}

/// A positive integer p^v·u, ready to divide by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    pub(super) power: f64,
    pub(super) unit: f64,
    pub(super) over_unit: f64,
    /// 1/b modulo u, from −u/2 to u/2.
    pub(super) radix_inverse: f64,
}

impl Divisor {
    /// Dividing by it only carries.
    pub(super) const ONE: Self = Self { power: 1.0, unit: 1.0, over_unit: 1.0, radix_inverse: 0.0 };

    /// A division by u forms integers up to (u/2 + 2)·b, which may take all 53 bits. So it counts as a sum of this mass.
    pub(super) fn mass(value: u64) -> u64 {
        value / 3 + 2
    }
}

/// The digits of an integer in any radix, from the lowest up, each at most half of that in absolute value. They never end.
pub(super) fn balanced_pieces(value: &BigInt, radix: u64) -> impl Iterator<Item = i64> + use<> {
    let (mut rest, half) = (value.clone(), radix as i64 / 2);
    std::iter::from_fn(move || {
        let piece;
        (rest, piece) = (&rest + half).div_mod_floor(&radix.into());
        Some(piece.to_i64()? - half)
    })
}

/// A sparse matrix of small integers, whose columns stand for the lines of a circular buffer.
#[derive(Clone, Default)]
pub(super) struct Combination {
    /// For each row, where its terms end.
    pub(super) ends: Vec<usize>,
    /// For each term, how many lines past the origin of the buffer it reads.
    pub(super) sources: Vec<u32>,
    pub(super) weights: Vec<f64>,
    /// The largest mass of a row.
    pub(super) mass: u64,
}

impl Combination {
    pub(super) fn push_row(&mut self, terms: impl IntoIterator<Item = (usize, i64)>) {
        let mut mass = 0u64;
        for (source, weight) in terms.into_iter().filter(|term| term.1 != 0) {
            self.sources.push(u32::try_from(source).expect("a circuit has fewer than 2^32 lines"));
            self.weights.push(weight as f64);
            mass = mass.saturating_add(weight.unsigned_abs());
        }
        self.ends.push(self.sources.len());
        self.mass = self.mass.max(mass);
    }

    /// Multiplies a series of vectors with `ports` entries by a polynomial. The terms of the series follow each other in
    /// the buffer, and its origin is at the one that meets the last coefficient.
    pub(super) fn filter(coefficients: &[i64], ports: usize) -> Self {
        let mut filter = Self::default();
        for port in 0..ports {
            filter.push_row(coefficients.iter().rev().enumerate().map(|(term, &c)| (term * ports + port, c)));
        }
        filter
    }

    /// The bytes of a matrix with so many terms.
    pub(super) fn bytes(terms: usize) -> u64 {
        terms as u64 * (size_of::<u32>() + size_of::<f64>()) as u64
    }
}
