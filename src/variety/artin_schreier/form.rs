//! The right side of z^p − z = f, split into its diagonal leading form and the rest.

use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::{Error, ErrorKind};

/// The exponents of the variables.
pub(super) type Monomial = Vec<u32>;

/// f = Σ aᵢ·xᵢ^d + R, where p ∤ d, no aᵢ is zero, and R has lower degree.
pub(super) struct DiagonalForm {
    pub(super) degree: u32,
    pub(super) leading: Vec<FqElement>,
    pub(super) rest: Vec<(Monomial, FqElement)>,
}

impl DiagonalForm {
    pub(super) fn new(field: &Fq, f: &MultiPoly) -> Result<Self, Error> {
        let (p, degree) = (field.p(), f.degree().unwrap_or(0));
        let refuse = |cause: String| {
            let rule =
                format!("z^{p} - z = f needs a diagonal leading form, of degree prime to {p} and in every variable");
            Err(Error::new(ErrorKind::Unsupported, format!("{rule}: {cause}")))
        };
        let terms = f.terms().rev().map(|(exponents, c)| (exponents.to_vec(), c.clone()));
        let (top, rest): (Vec<_>, Vec<_>) = terms.partition(|(exponents, _)| exponents.iter().sum::<u32>() == degree);
        if degree.is_multiple_of(p) {
            refuse(format!("the degree of f is {degree}"))
        } else if top.iter().any(|(exponents, _)| !exponents.contains(&degree)) {
            refuse(format!("f has a mixed term of degree {degree}"))
        } else if top.len() < f.variables() {
            refuse(format!("only {} of the {} variables have a term of degree {degree}", top.len(), f.variables()))
        } else {
            Ok(Self { degree, leading: top.into_iter().map(|(_, c)| c).collect(), rest })
        }
    }

    /// The dimension of the hypersurface, k.
    pub(super) fn variables(&self) -> usize {
        self.leading.len()
    }

    /// The dimension of the cohomology of one character, (d − 1)^k.
    pub(super) fn rank(&self) -> usize {
        (self.degree as usize - 1).saturating_pow(self.variables() as u32)
    }

    /// The monomials with all exponents below d − 1, in the order of [`index`](Self::index).
    pub(super) fn basis(&self) -> impl Iterator<Item = Monomial> {
        let base = self.degree - 1;
        (0..self.rank() as u32)
            .map(move |index| (0..self.variables() as u32).map(|i| index / base.pow(i) % base).collect())
    }

    /// The place of a monomial in the basis.
    pub(super) fn index(&self, monomial: &[u32]) -> Option<usize> {
        let base = self.degree - 1;
        monomial.iter().rev().try_fold(0, |high, &e| (e < base).then_some(high * base as usize + e as usize))
    }

    /// The degree of x^u·x₁⋯x_k. Divided by d, those of the basis are the Hodge slopes.
    pub(super) fn weight(&self, monomial: &[u32]) -> usize {
        monomial.iter().sum::<u32>() as usize + self.variables()
    }

    /// The power of π that a monomial is multiplied by, to keep the connection integral.
    pub(super) fn level(&self, monomial: &[u32]) -> usize {
        self.weight(monomial) / self.degree as usize
    }
}
