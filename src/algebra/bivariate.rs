//! Polynomials in y whose coefficients are polynomials in x: their common factors, and the elimination of y.

use super::{Embedding, Fq, FqElement, MultiPoly, Poly};

/// The coefficient of each power of y, without zeros at the end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bivariate(Vec<Poly>);

impl Bivariate {
    fn new(mut rows: Vec<Poly>) -> Self {
        while rows.pop_if(|row| row.is_zero()).is_some() {}
        Self(rows)
    }

    /// With y as the second of its two variables.
    pub(crate) fn of(polynomial: &MultiPoly, field: &Fq) -> Self {
        Self::new(polynomial.coefficients_in(1, field))
    }

    pub(crate) fn rows(&self) -> &[Poly] {
        &self.0
    }

    /// The monic gcd of the coefficients.
    pub(crate) fn content(&self, field: &Fq) -> Poly {
        self.0.iter().fold(Poly::zero(), |content, row| content.gcd(row, field))
    }

    /// The polynomial in y at an x in the field into which `map` leads.
    pub(crate) fn at(&self, x: &FqElement, map: &Embedding) -> Poly {
        self.0.iter().map(|row| row.map(|c| map.apply(c)).evaluate(x, map.target())).collect()
    }

    fn divided(&self, divisor: &Poly, field: &Fq) -> Self {
        Self(self.0.iter().map(|row| row.div(divisor, field)).collect())
    }

    /// The remainder of c^(k+1) times this by a nonzero divisor, whose leading coefficient is c and degree k less.
    fn pseudo_remainder(&self, divisor: &Self, field: &Fq) -> Self {
        let (mut rest, (leading, lower)) = (self.0.clone(), divisor.0.split_last().expect("a nonzero divisor"));
        while rest.len() > lower.len() {
            let top = rest.pop().expect("it is longer than another");
            let shift = rest.len() - lower.len();
            rest.iter_mut().for_each(|row| *row = row.mul(leading, field));
            rest[shift..].iter_mut().zip(lower).for_each(|(row, other)| *row = row.sub(&other.mul(&top, field), field));
        }
        Self::new(rest)
    }

    /// The last subresultant that is not zero, of this nonzero polynomial and one of at most its degree in y.
    ///
    /// It lies in their ideal, and is their gcd times a polynomial in x. So if they have no common factor in y, it is a
    /// polynomial in x that vanishes below each common zero.
    pub(crate) fn last_subresultant(&self, other: &Self, field: &Fq) -> Self {
        debug_assert!(self.0.len() >= other.0.len() && !self.0.is_empty());
        let power = |base: &Poly, exponent: usize| {
            (0..exponent).fold(Poly::constant(field.one()), |power, _| power.mul(base, field))
        };
        // Collins's sequence: each remainder is divided by a factor that it is known to have.
        let (mut a, mut b) = (self.clone(), other.clone());
        let [mut leading, mut principal] = [(); 2].map(|()| Poly::constant(field.one()));
        while b.0.len() > 1 {
            let gap = a.0.len() - b.0.len();
            let next = a.pseudo_remainder(&b, field).divided(&leading.mul(&power(&principal, gap), field), field);
            leading = b.0[b.0.len() - 1].clone();
            principal = power(&leading, gap).mul(&principal, field).div(&power(&principal, gap), field);
            (a, b) = (b, next);
        }
        if b.0.is_empty() { a } else { b }
    }
}
