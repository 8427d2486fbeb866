//! A Frobenius matrix, kept sparse because the symmetries of a sparse equation split it into blocks.

use std::collections::BTreeMap;

use crate::algebra::echelon::blocks;
use crate::algebra::local_ring::LocalRing;
use crate::algebra::zq::{Number, Zq};

/// The same numbers at another precision, or numbers of Z_p in Z_q.
pub(super) fn convert(numbers: &[Number], from: &Zq, to: &Zq) -> Vec<Number> {
    numbers.iter().map(|x| to.element(&from.coefficients(x))).collect()
}

/// A square matrix over Z_q.
pub(super) struct BlockMatrix {
    pub(super) zq: Zq,
    size: usize,
    entries: BTreeMap<(usize, usize), Number>,
}

fn places<'a>(rows: &'a [usize], columns: &'a [usize]) -> impl Iterator<Item = (usize, usize)> + 'a {
    rows.iter().flat_map(move |&i| columns.iter().map(move |&j| (i, j)))
}

impl BlockMatrix {
    pub(super) fn zero(zq: &Zq, size: usize) -> Self {
        Self { zq: zq.clone(), size, entries: BTreeMap::new() }
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// A submatrix, row by row.
    pub(super) fn part(&self, rows: &[usize], columns: &[usize]) -> Vec<Number> {
        places(rows, columns).map(|place| self.entries.get(&place).cloned().unwrap_or_else(|| self.zq.zero())).collect()
    }

    /// Fills a submatrix that was zero.
    pub(super) fn fill(&mut self, rows: &[usize], columns: &[usize], values: impl IntoIterator<Item = Number>) {
        self.entries.extend(places(rows, columns).zip(values).filter(|(_, x)| !self.zq.is_zero(x)));
    }

    /// The row and column of each nonzero entry.
    pub(super) fn support(&self) -> impl Iterator<Item = (usize, usize)> {
        self.entries.keys().copied()
    }

    /// The indices of each diagonal block.
    pub(super) fn blocks(&self) -> Vec<Vec<usize>> {
        blocks(self.size, self.support().map(|(i, j)| [i, j]))
    }

    /// The same matrix in a ring of lower precision.
    pub(super) fn reduced(&self, zq: &Zq) -> Self {
        let mut matrix = Self::zero(zq, self.size);
        for (&(i, j), x) in &self.entries {
            matrix.fill(&[i], &[j], convert(std::slice::from_ref(x), &self.zq, zq));
        }
        matrix
    }
}
