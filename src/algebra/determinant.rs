//! The determinant of a pencil of matrices, whose roots are poles of a connection.

use super::local_ring::LocalRing;
use crate::error::{Error, Poll};

/// det(I + Γ·A) without trailing zeros, through a Hessenberg form. Pivots of least valuation lose no digits.
pub(crate) fn pencil_determinant<R: LocalRing>(
    ring: &R,
    mut matrix: Vec<Vec<R::Element>>,
    poll: Poll,
) -> Result<Vec<R::Element>, Error> {
    let size = matrix.len();
    let negative = |a: &R::Element| ring.mul(a, &ring.integer(-1));
    for column in 0..size.saturating_sub(2) {
        poll()?;
        let next = column + 1;
        let nonzero = (next..size).filter(|&i| !ring.is_zero(&matrix[i][column]));
        let Some((digits, found)) = nonzero.map(|i| (ring.valuation(&matrix[i][column]), i)).min() else { continue };
        matrix.swap(next, found);
        matrix.iter_mut().for_each(|row| row.swap(next, found));
        let (pivot, inverse) = (matrix[next].clone(), ring.invert(&ring.shift_down(&matrix[next][column], digits)));
        let mut multiples = Vec::new();
        for (i, row) in matrix.iter_mut().enumerate().skip(next + 1).filter(|(_, row)| !ring.is_zero(&row[column])) {
            let multiple = ring.mul(&ring.shift_down(&row[column], digits), &inverse);
            let entries = row.iter_mut().zip(&pivot).filter(|(_, c)| !ring.is_zero(c));
            entries.for_each(|(x, c)| ring.subtract_product(x, &multiple, c));
            multiples.push((i, negative(&multiple)));
        }
        for row in &mut matrix {
            let (low, high) = row.split_at_mut(next + 1);
            let entries = multiples.iter().map(|(i, c)| (&high[i - next - 1], c)).filter(|(x, _)| !ring.is_zero(x));
            entries.for_each(|(x, c)| ring.subtract_product(&mut low[next], x, c));
        }
    }

    // Expand each leading minor along its last column.
    let mut minors = vec![vec![ring.integer(1)]];
    for last in 0..size {
        poll()?;
        let mut minor = minors[last].clone();
        minor.push(ring.integer(0));
        let mut chain = ring.integer(-1);
        for row in (0..=last).rev() {
            let weight = ring.mul(&chain, &matrix[row][last]);
            if !ring.is_zero(&weight) {
                let entries = minor[last + 1 - row..].iter_mut().zip(&minors[row]);
                entries.for_each(|(x, c)| ring.subtract_product(x, &weight, c));
            }
            if row == 0 || ring.is_zero(&matrix[row][row - 1]) {
                break;
            }
            chain = negative(&ring.mul(&chain, &matrix[row][row - 1]));
        }
        minors.push(minor);
    }
    Ok(trimmed(ring, minors.swap_remove(size)))
}

/// A polynomial with a nonzero constant term, without its trailing zeros.
pub(crate) fn trimmed<R: LocalRing>(ring: &R, mut polynomial: Vec<R::Element>) -> Vec<R::Element> {
    polynomial.truncate(polynomial.iter().rposition(|c| !ring.is_zero(c)).map_or(1, |degree| degree + 1));
    polynomial
}
