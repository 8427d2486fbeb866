//! The points of y² = f over a prime field, with no product for each of them.
//!
//! The values of f along an arithmetic progression come from its table of differences, by additions alone. [`LANES`]
//! interleaved progressions cover the field, so that the compiler can add them as vectors. A bitmap tells the squares.

use crate::algebra::Fp;
use crate::error::{Error, Poll};

/// The bitmap takes p/8 bytes, and the sum of two residues must fit a signed lane.
pub(super) const P_LIMIT: u32 = 1 << 30;
const LANES: usize = 32;
/// The values from one poll to the next.
const POLLED_VALUES: u32 = 1 << 22;

type Row = [u32; LANES];

/// Calls `visit` with the values of a polynomial at 0, 1, …, count − 1, a few at a time.
fn tabulate(
    prime: Fp,
    coefficients: &[u32],
    count: u32,
    poll: Poll,
    mut visit: impl FnMut(&[u32]),
) -> Result<(), Error> {
    let value = |x: usize| {
        let x = prime.reduce(x as u64);
        coefficients.iter().rev().fold(0, |value, &c| prime.add(prime.mul(value, x), c))
    };
    // A difference of a higher order than the number of rounds never reaches a value.
    let orders = coefficients.len().min((count as usize).div_ceil(LANES)).max(1);
    let mut rows: Vec<Row> = (0..orders).map(|row| std::array::from_fn(|lane| value(row * LANES + lane))).collect();
    for order in 1..orders {
        for row in (order..orders).rev() {
            rows[row] = std::array::from_fn(|lane| prime.sub(rows[row][lane], rows[row - 1][lane]));
        }
    }
    for start in (0..count).step_by(LANES) {
        if start > 0 && start.is_multiple_of(POLLED_VALUES) {
            poll()?;
        }
        visit(&rows[0][..LANES.min((count - start) as usize)]);
        for row in 1..orders {
            let difference = rows[row];
            for (value, difference) in rows[row - 1].iter_mut().zip(difference) {
                let lowered = value.wrapping_add(difference).wrapping_sub(prime.p);
                *value = lowered.wrapping_add((lowered as i32 >> 31) as u32 & prime.p);
            }
        }
    }
    Ok(())
}

/// The number of pairs (x, y) in F_p with y² = f(x), for an odd p. The coefficients go from the constant term up.
pub(super) fn affine_points(prime: Fp, f: &[u32], poll: Poll) -> Result<u64, Error> {
    debug_assert!(prime.p % 2 == 1 && prime.p < P_LIMIT);
    let mut squares = vec![0u32; (prime.p as usize).div_ceil(32)];
    tabulate(prime, &[0, 0, 1], prime.p.div_ceil(2), poll, |values| {
        values.iter().for_each(|&square| squares[square as usize / 32] |= 1 << (square % 32));
    })?;
    let mut points = 0u64;
    tabulate(prime, f, prime.p, poll, |values| {
        let is_square = |&value: &u32| squares[value as usize / 32] >> (value % 32) & 1;
        let [squares, zeros] = [
            values.iter().map(is_square).fold(0, u32::wrapping_add),
            values.iter().map(|&value| u32::from(value == 0)).fold(0, u32::wrapping_add),
        ];
        // Zero is a square with only one root.
        points += u64::from(2 * squares - zeros);
    })?;
    Ok(points)
}

/// The time of [`affine_points`].
pub(super) fn seconds(p: u32, degree: usize) -> f64 {
    // A look-up slows down as the bitmap leaves each level of the cache.
    let look_up = match p.ilog2() {
        ..22 => 1.2e-9,
        22..25 => 3e-9,
        _ => 12e-9,
    };
    f64::from(p) * (look_up + 0.1e-9 * degree as f64)
}

#[cfg(test)]
mod tests {
    use rand_core::Rng;

    use super::*;
    use crate::algebra::seeded_rng;

    #[test]
    fn the_points_are_those_of_a_search_through_all_pairs() {
        let mut rng = seeded_rng();
        for (p, length) in [3, 5, 31, 37, 67, 257, 331].into_iter().flat_map(|p| [0, 1, 2, 6, 13].map(|l| (p, l))) {
            let f: Vec<u32> = (0..length).map(|_| rng.next_u32() % p).collect();
            let roots = |x| {
                let value = f.iter().rev().fold(0, |value, c| (value * x + c) % p);
                (0..p).filter(|y| y * y % p == value).count() as u64
            };
            assert_eq!(affine_points(Fp::new(p), &f, &|| Ok(())), Ok((0..p).map(roots).sum()), "{f:?} modulo {p}");
        }
    }
}
