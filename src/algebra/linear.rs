//! Linear algebra over a finite field. A matrix is a list of rows.

use super::{Fq, FqElement};

/// The determinant of a square matrix, by Gaussian elimination.
pub(crate) fn determinant(mut matrix: Vec<Vec<FqElement>>, field: &Fq) -> FqElement {
    let mut product = field.one();
    for column in 0..matrix.len() {
        let pivot = (column..matrix.len()).find_map(|i| Some((i, field.inv(&matrix[i][column])?)));
        let Some((found, inverse)) = pivot else { return field.zero() };
        matrix.swap(column, found);
        let row = std::mem::take(&mut matrix[column]);
        product = field.mul_integer(&field.mul(&product, &row[column]), if found == column { 1 } else { -1 });
        for other in matrix[column + 1..].iter_mut().filter(|other| !other[column].is_zero()) {
            let factor = field.mul(&other[column], &inverse);
            other
                .iter_mut()
                .zip(&row)
                .skip(column)
                .for_each(|(a, b)| field.add_multiple(a, -1, &field.mul(&factor, b)));
        }
    }
    product
}
