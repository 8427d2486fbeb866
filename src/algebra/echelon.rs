//! Sparse LU factorisation over a local ring.

use std::collections::{BTreeMap, BTreeSet};

use super::local_ring::LocalRing;
use crate::error::{Error, Poll};

/// The rows from one poll to the next.
const POLLED_ROWS: usize = 16;

/// The nonzero entries of a vector, with their indices.
pub(crate) type Row<E> = Vec<(usize, E)>;

/// One row Uⱼ of the echelon form. It is `scale` times what is left of a given row S: Uⱼ = scale·(S − Σ Lⱼᵢ·Uᵢ).
pub(crate) struct Pivot<E> {
    /// The index of S among the given rows.
    pub(crate) source: usize,
    /// The entry of Uⱼ in this column is 1, or for the last pivot p^[`Echelon::torsion_digits`].
    pub(crate) column: usize,
    /// The other entries of Uⱼ. None is in the column of an earlier pivot.
    pub(crate) upper: Row<E>,
    /// The Lⱼᵢ, indexed by pivot.
    pub(crate) lower: Row<E>,
    pub(crate) scale: E,
}

/// Rows that generate the same module as the given ones, whose cokernel has at most cyclic torsion.
pub(crate) struct Echelon<E> {
    pub(crate) pivots: Vec<Pivot<E>>,
    /// The valuation of the last pivot.
    pub(crate) torsion_digits: usize,
    pivot_of_column: Vec<Option<usize>>,
}

impl<E: Clone> Echelon<E> {
    /// Finds `rank` pivots, each in the first column that can take it. `None` if there are fewer.
    pub(crate) fn new<R>(
        ring: &R,
        columns: usize,
        rows: impl Iterator<Item = Row<E>>,
        rank: usize,
        poll: Poll,
    ) -> Result<Option<Self>, Error>
    where
        R: LocalRing<Element = E>,
    {
        let mut echelon = Self { pivots: Vec::new(), torsion_digits: 0, pivot_of_column: vec![None; columns] };
        let mut divisible = Vec::new();
        for (source, row) in rows.enumerate() {
            if echelon.pivots.len() == rank {
                break;
            }
            if source % POLLED_ROWS == 0 {
                poll()?;
            }
            let (lower, rest) = echelon.reduce(ring, &row);
            match rest.iter().position(|(_, c)| ring.valuation(c) == 0) {
                Some(position) => echelon.push(ring, source, lower, rest, position),
                None if rest.is_empty() => {}
                None => divisible.push((source, row)),
            }
        }
        if echelon.pivots.len() + 1 == rank {
            let candidates = divisible.into_iter().filter_map(|(source, row)| {
                let (lower, rest) = echelon.reduce(ring, &row);
                let least = rest.iter().map(|(_, c)| ring.valuation(c)).zip(0..).min()?;
                Some((least, source, lower, rest))
            });
            let least = candidates.min_by_key(|candidate| candidate.0.0);
            let Some(((digits, position), source, lower, rest)) = least else { return Ok(None) };
            echelon.torsion_digits = digits;
            echelon.push(ring, source, lower, rest, position);
        }
        Ok((echelon.pivots.len() == rank).then_some(echelon))
    }

    fn push<R>(&mut self, ring: &R, source: usize, lower: Row<E>, mut rest: Row<E>, position: usize)
    where
        R: LocalRing<Element = E>,
    {
        let (column, entry) = rest.remove(position);
        let scale = ring.invert(&ring.shift_down(&entry, self.torsion_digits));
        let upper = rest.into_iter().map(|(column, c)| (column, ring.mul(&c, &scale))).collect();
        self.pivot_of_column[column] = Some(self.pivots.len());
        self.pivots.push(Pivot { source, column, upper, lower, scale });
    }

    /// Writes a row as Σ yⱼ·Uⱼ plus a rest in the free columns. With torsion, the row must be a multiple of its order.
    fn reduce<R: LocalRing<Element = E>>(&self, ring: &R, row: &Row<E>) -> (Row<E>, Row<E>) {
        let mut rest: BTreeMap<usize, E> = row.iter().cloned().collect();
        let mut pending: BTreeSet<usize> = rest.keys().filter_map(|&column| self.pivot_of_column[column]).collect();
        let mut multiples = Vec::new();
        while let Some(index) = pending.pop_first() {
            let pivot = &self.pivots[index];
            let Some(mut multiple) = rest.remove(&pivot.column).filter(|c| !ring.is_zero(c)) else { continue };
            if index + 1 == self.pivots.len() {
                multiple = ring.shift_down(&multiple, self.torsion_digits);
            }
            for (column, c) in &pivot.upper {
                let entry = rest.entry(*column).or_insert_with(|| {
                    pending.extend(self.pivot_of_column[*column]);
                    ring.integer(0)
                });
                ring.subtract_product(entry, &multiple, c);
            }
            multiples.push((index, multiple));
        }
        (multiples, rest.into_iter().filter(|(_, c)| !ring.is_zero(c)).collect())
    }

    /// The columns without a pivot. Their unit vectors are a basis of the cokernel modulo torsion.
    pub(crate) fn free_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.pivot_of_column.len()).filter(|&column| self.pivot_of_column[column].is_none())
    }

    /// Writes a row in terms of the pivots' source rows and the free unit vectors, each indexed by its column.
    /// With torsion, the row must be a multiple of its order.
    pub(crate) fn coordinates<R: LocalRing<Element = E>>(&self, ring: &R, row: &Row<E>) -> Row<E> {
        let (multiples, mut coordinates) = self.reduce(ring, row);
        let mut multiples: BTreeMap<usize, E> = multiples.into_iter().collect();
        while let Some((index, multiple)) = multiples.pop_last() {
            let pivot = &self.pivots[index];
            let coordinate = ring.mul(&multiple, &pivot.scale);
            if !ring.is_zero(&coordinate) {
                for (earlier, c) in &pivot.lower {
                    ring.subtract_product(multiples.entry(*earlier).or_insert_with(|| ring.integer(0)), &coordinate, c);
                }
                coordinates.push((pivot.column, coordinate));
            }
        }
        coordinates
    }
}

/// The classes of `0..size` under the finest partition that keeps each group of indices together.
pub(crate) fn blocks<G: IntoIterator<Item = usize>>(size: usize, groups: impl Iterator<Item = G>) -> Vec<Vec<usize>> {
    fn root(parents: &mut [usize], mut index: usize) -> usize {
        while parents[index] != index {
            parents[index] = parents[parents[index]];
            index = parents[index];
        }
        index
    }
    let mut parents: Vec<usize> = (0..size).collect();
    for group in groups {
        group.into_iter().reduce(|a, b| {
            let (a, b) = (root(&mut parents, a), root(&mut parents, b));
            parents[a] = b;
            b
        });
    }
    let mut classes = vec![Vec::new(); size];
    (0..size).for_each(|index| classes[root(&mut parents, index)].push(index));
    classes.retain(|class| !class.is_empty());
    classes
}
