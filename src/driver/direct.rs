//! L-polynomials from direct counts over small fields.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::algebra::count::Points;
use crate::algebra::weil;
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind, Poll};
use crate::runtime::{Context, Cost};

/// A variety to count directly. The caller has checked that it is smooth.
pub(crate) struct Direct<'a> {
    field: &'a Fq,
    points: Points<'a>,
    /// The dimension w; the eigenvalues have absolute value q^(w/2).
    dimension: u32,
    /// The degree of the L-polynomial.
    rank: usize,
    /// Whether the sign of the functional equation is known to be +.
    symplectic: bool,
    /// Rational points of the complete curve that `points` leaves out.
    missing: u64,
}

impl<'a> Direct<'a> {
    /// A smooth complete curve, made of `points` and `missing` further rational points.
    pub fn curve(field: &'a Fq, points: Points<'a>, missing: u64, genus: usize) -> Self {
        Self { field, points, dimension: 1, rank: 2 * genus, symplectic: true, missing }
    }

    /// The projective hypersurface f = 0, in three or more variables.
    pub fn hypersurface(field: &'a Fq, f: &'a MultiPoly) -> Self {
        let (variables, degree) = (f.variables() as u32, f.degree().unwrap_or(1).max(1) as usize);
        let power = (degree - 1).saturating_pow(variables);
        let rank = if variables % 2 == 0 { power.saturating_add(degree - 1) } else { power - (degree - 1) } / degree;
        let (points, dimension) = (Points::Projective(f), variables - 2);
        Self { field, points, dimension, rank, symplectic: dimension % 2 == 1, missing: 0 }
    }

    /// The affine hypersurface z^p − z = f, where f has a smooth leading form of degree prime to p.
    pub fn artin_schreier(field: &'a Fq, f: &'a MultiPoly) -> Self {
        let (dimension, degree) = (f.variables() as u32, f.degree().unwrap_or(1).max(1) as usize);
        let rank = (degree - 1).saturating_pow(dimension).saturating_mul(field.p() as usize - 1);
        // For odd p the eigenvalues of a character and of its inverse are complex conjugates.
        let symplectic = field.p() > 2 || dimension % 2 == 1;
        Self { field, points: Points::ArtinSchreier(f), dimension, rank, symplectic, missing: 0 }
    }

    /// The number of extensions to count over, unless the sign of the functional equation is hard to see.
    fn extensions(&self) -> usize {
        self.rank.div_ceil(2)
    }

    /// The cost, or the reason why a direct count is out of reach.
    pub fn cost(&self, context: &Context) -> Result<Cost, Error> {
        self.cost_up_to(self.extensions(), context)
    }

    fn cost_up_to(&self, extensions: usize, context: &Context) -> Result<Cost, Error> {
        let mut cost = Cost::default();
        for k in (1..=extensions).rev() {
            let effort = self.points.effort(self.field, k)?;
            cost.seconds += effort.seconds;
            cost.workspace_bytes = cost.workspace_bytes.max(effort.bytes);
        }
        if !context.allows(cost.workspace_bytes) {
            let message = format!("a direct count needs a memory cap of at least {} bytes", cost.workspace_bytes);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(cost)
    }

    /// The k-th power sum of the eigenvalues, by the trace formula.
    fn power_sum(&self, k: usize, poll: Poll) -> Result<BigInt, Error> {
        let order = BigInt::from(self.field.order()).pow(k as u32);
        let lowest = if matches!(self.points, Points::ArtinSchreier(_)) { self.dimension } else { 0 };
        let main_term: BigInt = (lowest..=self.dimension).map(|i| order.pow(i)).sum();
        let excess = self.points.count(self.field, k, poll)? + self.missing - main_term;
        Ok(if self.dimension.is_multiple_of(2) { excess } else { -excess })
    }

    /// The L-polynomial, from as few counts as its functional equation allows.
    ///
    /// The sign can take more counts than [`Self::cost`] foresees. `admit` may refuse the cost of each further one.
    pub fn l_polynomial(
        &self,
        context: &Context,
        admit: &dyn Fn(&Cost) -> Result<(), Error>,
    ) -> Result<Vec<BigInt>, Error> {
        self.cost(context)?;
        let inconsistent = || Error::new(ErrorKind::Check, "the direct counts fit no L-polynomial of a smooth variety");
        // a_i = ±q^(w·(i − rank/2))·a_(rank − i), with one sign for all i.
        let weight = BigInt::from(self.field.order()).pow(self.dimension);
        let mirror = |known: &[BigInt], i: usize| weight.pow((2 * i - self.rank) as u32).sqrt() * &known[self.rank - i];
        let mut sums = Vec::new();
        loop {
            let (k, mut known) = (sums.len(), weil::from_power_sums(&sums).ok_or_else(inconsistent)?);
            if 2 * k >= self.rank {
                let expected = mirror(&known, k);
                if expected.abs() != known[k].abs() {
                    return Err(inconsistent());
                }
                if self.symplectic || !expected.is_zero() {
                    let sign = if expected == known[k] { 1 } else { -1 };
                    (k + 1..=self.rank).for_each(|i| known.push(sign * mirror(&known, i)));
                    return Ok(known);
                }
            }
            if k >= self.extensions() {
                admit(&self.cost_up_to(k + 1, context)?)?;
            }
            let poll = || context.monitor.advanced(k, self.extensions().max(k + 1), &|| None);
            poll()?;
            sums.push(self.power_sum(k + 1, &poll)?);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diagonal(field: &Fq, coefficients: &[i64], degree: u32) -> MultiPoly {
        let n = coefficients.len();
        let term =
            |i: usize| ((0..n).map(|j| if i == j { degree } else { 0 }).collect(), field.integer(coefficients[i]));
        MultiPoly::from_terms(n, (0..n).map(term), field)
    }

    fn assert_l_polynomial(direct: Direct, expected: &[i64]) {
        assert_eq!(
            direct.l_polynomial(&Context::default(), &|_| Ok(())),
            Ok(expected.iter().map(|&a| a.into()).collect())
        );
    }

    #[test]
    fn diagonal_varieties_have_their_closed_forms() {
        let [f2, f3] = [2, 3].map(|p| Fq::prime(p).unwrap());
        // A quadric surface has the eigenvalue ±q, by the character of its discriminant.
        assert_l_polynomial(Direct::hypersurface(&f3, &diagonal(&f3, &[1, 1, 1, 1], 2)), &[1, -3]);
        assert_l_polynomial(Direct::hypersurface(&f3, &diagonal(&f3, &[1, 1, 1, 2], 2)), &[1, 3]);
        assert_l_polynomial(Direct::hypersurface(&f3, &diagonal(&f3, &[1, 1, 1], 2)), &[1]);
        // The Hermitian quartic has (1 + 3T²)³, and the Fermat cubic surface (1 − 4T²)³, where the sign is −.
        assert_l_polynomial(Direct::hypersurface(&f3, &diagonal(&f3, &[1; 3], 4)), &[1, 0, 9, 0, 27, 0, 27]);
        assert_l_polynomial(Direct::hypersurface(&f2, &diagonal(&f2, &[1; 4], 3)), &[1, 0, -12, 0, 48, 0, -64]);
        // The square of a quadratic Gauss sum over F_3 is −3.
        assert_l_polynomial(Direct::artin_schreier(&f3, &diagonal(&f3, &[1, 1], 2)), &[1, 6, 9]);
    }
}
