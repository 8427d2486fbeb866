//! The two loops on lines: a product by a matrix, and a division that carries.

use super::layout::{Divisor, Layout};
use crate::kernel::backend::Floats;

/// A matrix of doubles, stored column by column.
#[derive(Clone, Copy)]
pub(super) struct Factors<'a> {
    pub(super) entries: &'a [f64],
    pub(super) rows: usize,
}

/// Arithmetic on lines, with the vectors of one back end.
#[derive(Clone, Copy)]
pub(super) struct Lines<F> {
    pub(super) floats: F,
    pub(super) layout: Layout,
}

impl<F: Floats> Lines<F> {
    /// Adds b^shift·factors·operands to `sums`, without the words that fall past the end of a line. There is an operand
    /// for each column, and a sum for each row.
    #[inline(always)]
    pub(super) fn add_product(self, sums: &mut [u64], factors: Factors<'_>, operands: &[u64], shift: usize) {
        let line = self.layout.line();
        debug_assert_eq!(sums.len(), factors.rows * line);
        debug_assert_eq!(factors.entries.len() * line, factors.rows * operands.len());
        // Three rows of four vectors, with their factors and one operand, fill the 16 registers of AVX2.
        let mut row = 0;
        while row < factors.rows {
            let sums = &mut sums[row * line + shift * self.layout.lanes..];
            row += match factors.rows - row {
                1 => self.add_rows::<1>(sums, factors, row, operands, shift),
                2 | 4 => self.add_rows::<2>(sums, factors, row, operands, shift),
                _ => self.add_rows::<3>(sums, factors, row, operands, shift),
            };
        }
    }

    #[inline(always)]
    fn add_rows<const ROWS: usize>(
        self,
        sums: &mut [u64],
        factors: Factors<'_>,
        row: usize,
        operands: &[u64],
        shift: usize,
    ) -> usize {
        let (end, mut at) = (self.layout.line() - shift * self.layout.lanes, 0);
        while at < end {
            at += match (end - at) / F::WIDTH {
                1 => self.add_tile::<ROWS, 1>(sums, factors, row, operands, at),
                2 => self.add_tile::<ROWS, 2>(sums, factors, row, operands, at),
                3 | 5 | 6 => self.add_tile::<ROWS, 3>(sums, factors, row, operands, at),
                8.. if ROWS == 1 => self.add_tile::<ROWS, 8>(sums, factors, row, operands, at),
                _ => self.add_tile::<ROWS, 4>(sums, factors, row, operands, at),
            };
        }
        ROWS
    }

    /// Some vectors of some sums, which stay in registers. Returns the doubles in those vectors.
    #[inline(always)]
    fn add_tile<const ROWS: usize, const VECTORS: usize>(
        self,
        sums: &mut [u64],
        factors: Factors<'_>,
        row: usize,
        operands: &[u64],
        at: usize,
    ) -> usize {
        let (floats, line, width) = (self.floats, self.layout.line(), VECTORS * F::WIDTH);
        let mut tile = [[floats.splat(0.0); VECTORS]; ROWS];
        let (mut columns, mut operands) = (factors.entries, operands);
        // Walking by splits needs no division to count the steps, which a short sum would notice.
        while let (Some((column, later_columns)), Some((operand, later_operands))) =
            (columns.split_at_checked(factors.rows), operands.split_at_checked(line))
        {
            let (column, operand) = (&column[row..][..ROWS], &operand[at..][..width]);
            for vector in 0..VECTORS {
                let operand = floats.load(&operand[vector * F::WIDTH..]);
                for (sums, &factor) in tile.iter_mut().zip(column) {
                    sums[vector] = floats.add_mul(sums[vector], floats.splat(factor), operand);
                }
            }
            (columns, operands) = (later_columns, later_operands);
        }
        for (index, vectors) in tile.iter().enumerate() {
            let sum = &mut sums[index * line + at..][..width];
            for (vector, &value) in vectors.iter().enumerate() {
                let place = &mut sum[vector * F::WIDTH..];
                floats.store(place, floats.add(floats.load(place), value));
            }
        }
        width
    }

    /// Divides a line of sums, which leaves words of at most b/2 + 2 if the divisor is a unit, and less than b if not.
    /// What a division by a power of p leaves over is squared and added to `remainders`.
    #[inline(always)]
    pub(super) fn divide(self, line: &mut [u64], divisor: Divisor, remainders: &mut F::Vector) {
        let (floats, Layout { words, lanes, radix, .. }) = (self.floats, self.layout);
        let [radix, over_radix] = [floats.splat(radix as f64), floats.splat(1.0 / radix as f64)];
        let [unit, inverse] = [floats.splat(divisor.unit), floats.splat(divisor.inverse)];
        // Hensel's division, from the lowest word up. The carry out of a word is added to the next in place, so that the
        // vectors of one word do not wait for each other.
        for word in 0..words {
            for at in (word * lanes..(word + 1) * lanes).step_by(F::WIDTH) {
                let sum = floats.load(&line[at..]);
                let low = floats.sub_mul(sum, floats.round(floats.mul(sum, over_radix)), radix);
                let product = floats.mul(low, inverse);
                let quotient = floats.sub_mul(product, floats.round(floats.mul(product, over_radix)), radix);
                floats.store(&mut line[at..], quotient);
                if word + 1 < words {
                    let carry = floats.round(floats.mul(floats.sub_mul(sum, quotient, unit), over_radix));
                    let next = &mut line[at + lanes..];
                    floats.store(next, floats.add(floats.load(next), carry));
                }
            }
        }
        if divisor.power == 1.0 {
            return;
        }
        // Long division, from the highest word down.
        let [power, over_power] = [floats.splat(divisor.power), floats.splat(1.0 / divisor.power)];
        for lane in (0..lanes).step_by(F::WIDTH) {
            let mut rest = floats.splat(0.0);
            for word in (0..words).rev() {
                let place = &mut line[word * lanes + lane..];
                let value = floats.add_mul(floats.load(place), rest, radix);
                let quotient = floats.round(floats.mul(value, over_power));
                rest = floats.sub_mul(value, quotient, power);
                floats.store(place, quotient);
            }
            *remainders = floats.add_mul(*remainders, rest, rest);
        }
    }

    /// Whether all lanes are zero.
    #[inline(always)]
    pub(super) fn is_zero(self, vector: F::Vector) -> bool {
        let mut bits = [0; 8];
        self.floats.store(&mut bits, vector);
        bits.iter().all(|&bits| f64::from_bits(bits) == 0.0)
    }
}
