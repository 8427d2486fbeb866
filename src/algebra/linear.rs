//! Linear algebra over a finite field. A matrix is a list of rows.

use super::{Element, Field};

/// Brings the matrix to reduced row echelon form, and returns the pivot columns.
pub(crate) fn row_reduce(matrix: &mut [Vec<Element>], field: &Field) -> Vec<usize> {
    eliminate(matrix, true, field).0
}

/// Gaussian elimination: the pivot columns, and the signed product of the pivots.
fn eliminate(matrix: &mut [Vec<Element>], clear_above: bool, field: &Field) -> (Vec<usize>, Element) {
    let (mut pivots, mut product) = (Vec::new(), field.one());
    for column in 0..matrix.first().map_or(0, Vec::len) {
        let rank = pivots.len();
        let Some(found) = (rank..matrix.len()).find(|&i| !matrix[i][column].is_zero()) else { continue };
        matrix.swap(rank, found);
        let mut row = std::mem::take(&mut matrix[rank]);
        product = field.mul_integer(&field.mul(&product, &row[column]), if found == rank { 1 } else { -1 });
        let inverse = field.inv(&row[column]).expect("the pivot is nonzero");
        let support: Vec<usize> = (column..row.len()).filter(|&j| !row[j].is_zero()).collect();
        support.iter().for_each(|&j| row[j] = field.mul(&row[j], &inverse));
        for other in &mut matrix[if clear_above { 0 } else { rank }..] {
            if let Some(factor) = other.get(column).filter(|c| !c.is_zero()).cloned() {
                support.iter().for_each(|&j| field.add_multiple(&mut other[j], -1, &field.mul(&factor, &row[j])));
            }
        }
        matrix[rank] = row;
        pivots.push(column);
    }
    (pivots, product)
}

pub(crate) fn rank(mut matrix: Vec<Vec<Element>>, field: &Field) -> usize {
    eliminate(&mut matrix, false, field).0.len()
}

/// The determinant of a square matrix.
pub(crate) fn determinant(mut matrix: Vec<Vec<Element>>, field: &Field) -> Element {
    let (pivots, product) = eliminate(&mut matrix, false, field);
    if pivots.len() == matrix.len() { product } else { field.zero() }
}

/// Some column x with matrix·x = target, if there is one.
pub(crate) fn solve(mut matrix: Vec<Vec<Element>>, target: &[Element], field: &Field) -> Option<Vec<Element>> {
    let mut solution = vec![field.zero(); matrix.first().map_or(0, Vec::len)];
    matrix.iter_mut().zip(target).for_each(|(row, c)| row.push(c.clone()));
    for (column, mut row) in row_reduce(&mut matrix, field).into_iter().zip(matrix) {
        *solution.get_mut(column)? = row.pop()?;
    }
    Some(solution)
}
