//! The Frobenius matrix of the trinomial curve, in closed form.
//!
//! Write s·x^(i+1)·y^(j+1) = Π (s·m)^λ over the three monomials m of Q₀. The λ are not integers, and add up to 1.
//! In Dwork's cohomology raising one λ by 1 multiplies a class by −λ/π, and Frobenius sends λ to pλ with the factor
//! p/Γ_p(pλ) (Boyarsky's principle). So each row has one entry, and the powers of π add up to a power of −p.

use std::collections::HashMap;

use super::pencil::{PlaneMonomial, Trinomial};
use crate::algebra::local_ring::Residues;
use crate::algebra::zq::{Number, Zq};
use crate::error::Error;
use crate::variety::boyarsky::BaseEntry;
use crate::variety::gamma::gammas;

impl Trinomial {
    /// The common denominator of the λ. It is prime to p.
    fn denominator(&self) -> i64 {
        self.a * (self.b - self.e)
    }

    /// The numerators of the λ.
    fn exponents(&self, [i, j]: PlaneMonomial) -> [i64; 3] {
        let (of_y, of_x) = ((j + 1) * (self.b - self.e), self.a * (i + 1) - self.e * (self.a - j - 1));
        [of_y, of_x, self.denominator() - of_y - of_x]
    }

    /// p^scale·F(0), row by row.
    pub(super) fn frobenius(&self, zq: &Zq, scale: usize) -> Result<Vec<Number>, Error> {
        let (p, denominator) = (i64::from(zq.ring().p()), self.denominator());
        let exponents: Vec<_> = self.basis().map(|monomial| self.exponents(monomial)).collect();
        let class = |exponents: &[i64; 3], factor: i64| exponents.map(|e| (factor * e).rem_euclid(denominator));
        let columns: HashMap<_, _> = exponents.iter().map(|e| class(e, 1)).zip(0..).collect();
        // Γ_p may be taken at pλ − k for any k from 0 to p − 1. The one nearest to the column needs the fewest steps.
        let paths: Vec<(usize, [i64; 3])> = (exponents.iter())
            .map(|from| {
                let column: usize = columns[&class(from, p)];
                (
                    column,
                    [0, 1, 2].map(|m| exponents[column][m].clamp(p * from[m] - (p - 1) * denominator, p * from[m])),
                )
            })
            .collect();
        let gammas = gammas(zq, &paths.iter().flat_map(|path| path.1).collect::<Vec<_>>(), denominator);
        let (ring, mut matrix) = (Residues::of(zq), vec![zq.zero(); self.rank() * self.rank()]);
        for ((row, (column, starts)), gammas) in matrix.chunks_mut(self.rank()).zip(paths).zip(gammas.chunks(3)) {
            let mut entry = BaseEntry::new(&ring, -1, 1 + scale as isize);
            for ((start, end), gamma) in starts.into_iter().zip(exponents[column]).zip(gammas) {
                entry.divide(gamma);
                entry.shift(start, end, denominator, 1);
            }
            row[column] = entry.finish(zq)?;
        }
        Ok(matrix)
    }
}
