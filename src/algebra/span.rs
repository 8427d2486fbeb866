//! The span of some vectors over F_p, which grows one vector at a time.

use super::Fp;

/// An echelon basis. Each row is a pivot column, and a vector with coefficient 1 there, followed by minus its coordinates
/// on the vectors that were inserted.
pub(crate) struct VectorSpan {
    prime: Fp,
    rows: Vec<(usize, Vec<u32>)>,
}

impl VectorSpan {
    pub(crate) fn new(prime: Fp) -> Self {
        Self { prime, rows: Vec::new() }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// What is left of a vector outside the span, followed by the coordinates of the rest.
    fn reduce(&self, vector: &[u32]) -> Vec<u32> {
        let mut row = vector.to_vec();
        row.resize(vector.len() + self.rows.len(), 0);
        for (pivot, basis) in &self.rows {
            let c = self.prime.sub(0, row[*pivot]);
            self.prime.add_multiple(&mut row, c, basis);
        }
        row
    }

    /// The coordinates of a vector on those that were inserted, if it lies in their span. All have the same length.
    pub(crate) fn coordinates(&self, vector: &[u32]) -> Option<Vec<u32>> {
        let mut row = self.reduce(vector);
        let coordinates = row.split_off(vector.len());
        row.iter().all(|&c| c == 0).then_some(coordinates)
    }

    /// Inserts a vector. If it lies in the span already, this gives the relation instead: the coefficients, with 1 as the
    /// last, of a combination of the earlier vectors and this one that is zero.
    pub(crate) fn insert(&mut self, vector: &[u32]) -> Option<Vec<u32>> {
        let (prime, mut row) = (self.prime, self.reduce(vector));
        row.push(prime.p - 1);
        let Some(pivot) = row[..vector.len()].iter().position(|&c| c != 0) else {
            return Some(prime.product(&row[vector.len()..], &[prime.p - 1]));
        };
        self.rows.push((pivot, prime.product(&row, &[prime.inv(row[pivot])])));
        None
    }
}
