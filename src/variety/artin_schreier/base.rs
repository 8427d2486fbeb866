//! The Frobenius matrix of the diagonal form, a tensor product of monomial matrices.
//!
//! For a·x^d with a Teichmüller coefficient, write p·(u + 1) = k·d + v + 1 with 0 ≤ v < d − 1. Frobenius sends x^u to
//! x^v times −π^(p−1−k)·a^(−k)/Γ_p((v + 1)/d).

use super::form::{DiagonalForm, Monomial};
use crate::algebra::zq::{Number, Zq, uniformiser_power};

impl DiagonalForm {
    /// F(0) row by row, with p − 1 components in each entry, given the inverses of the lifted aᵢ.
    pub(super) fn diagonal_frobenius(&self, zq: &Zq, inverses: &[Number]) -> Vec<Number> {
        let (p, d, rank) = (u64::from(zq.ring().p()), u64::from(self.degree), self.rank());
        let components = p as usize - 1;
        let gammas = zq.gammas(&(1..d as i64).collect::<Vec<_>>(), d);
        let reciprocals: Vec<_> = gammas.iter().map(|gamma| zq.invert(gamma).expect("Γ_p is a unit")).collect();
        let mut matrix = vec![zq.zero(); rank * rank * components];
        for (row, u) in matrix.chunks_mut(rank * components).zip(self.basis()) {
            let (mut v, mut unit, mut power) = (Monomial::new(), zq.integer(1), self.level(&u));
            for (&exponent, inverse) in u.iter().zip(inverses) {
                let raised = p * u64::from(exponent + 1);
                let (k, image) = (raised / d, (raised % d) as usize - 1);
                unit = zq.mul(&zq.mul(&unit, &reciprocals[image]), &zq.pow(inverse, k));
                power += components - k as usize;
                v.push(image as u32);
            }
            let (component, wraps) = uniformiser_power(power - self.level(&v), components);
            let sign = if (self.variables() + wraps as usize).is_multiple_of(2) { 1 } else { -1 };
            let column = self.index(&v).expect("p is prime to d");
            row[column * components + component] = zq.shift(&zq.combine([(sign, &unit)]), wraps as isize);
        }
        matrix
    }
}
