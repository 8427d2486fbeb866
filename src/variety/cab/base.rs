//! The Frobenius matrix of the trinomial curve, in closed form.
//!
//! Write s·x^(i+1)·y^(j+1) = Π (s·m)^λ over the three monomials m of Q₀. The λ are not integers, and add up to 1.
//! In Dwork's cohomology raising one λ by 1 multiplies a class by −λ/π, and Frobenius sends λ to pλ with the factor
//! p/Γ_p(pλ) (Boyarsky's principle). So each row has one entry, and the powers of π add up to a power of −p.

use std::collections::HashMap;

use super::pencil::{Monomial, Trinomial};
use crate::error::{Error, ErrorKind};
use crate::heap::{Number, Zq};
use crate::padic::integer::split_valuation;

impl Trinomial {
    /// The common denominator of the λ. It is prime to p.
    fn denominator(&self) -> i64 {
        self.a * (self.b - self.e)
    }

    /// The numerators of the λ.
    fn exponents(&self, [i, j]: Monomial) -> [i64; 3] {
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
        let gammas = zq.gammas(&paths.iter().flat_map(|path| path.1).collect::<Vec<_>>(), denominator as u64);
        let mut matrix = vec![zq.zero(); self.rank() * self.rank()];
        for ((row, (column, starts)), gammas) in matrix.chunks_mut(self.rank()).zip(paths).zip(gammas.chunks(3)) {
            // The entry is p^valuation times the quotient of two units.
            let mut units = [zq.integer(-1), gammas.iter().fold(zq.integer(1), |product, g| zq.mul(&product, g))];
            let mut valuation = 1 + scale as isize;
            for (start, end) in starts.into_iter().zip(exponents[column]) {
                let (side, sign) = if start > end { (0, 1) } else { (1, -1) };
                for step in (start.min(end)..start.max(end)).step_by(denominator as usize) {
                    let (digits, unit) = split_valuation(p as u32, step.unsigned_abs());
                    valuation += sign * digits as isize;
                    units[side] = zq.combine([(-step.signum() * unit as i64, &units[side])]);
                    units[1 - side] = zq.combine([(denominator, &units[1 - side])]);
                }
            }
            let inverse = zq.invert(&units[1]).filter(|_| valuation >= 0).ok_or_else(|| {
                Error::new(ErrorKind::Check, "the denominators of the base Frobenius are larger than their bound")
            })?;
            row[column] = zq.shift(&zq.mul(&units[0], &inverse), valuation);
        }
        Ok(matrix)
    }
}
