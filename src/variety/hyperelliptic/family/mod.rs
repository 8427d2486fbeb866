//! Families y² + h·y = f whose coefficients are polynomials in a parameter: the paper's Theorem 7.
//!
//! The Frobenius matrix of the family is a series in Γ, the parameter less its value at a smooth fibre. That series is
//! solved once, and its value at the Teichmüller lift of Γ is the matrix of a fibre. docs/families.md has the bounds.

mod connection;
mod elliptic;
mod fibres;
mod solution;

pub(crate) use self::elliptic::Elliptic;
pub(crate) use self::fibres::{Fibres, Times};
use super::Pencil;
use crate::algebra::{Fq, FqElement, Poly, seeded_rng};

/// How many of the first elements, and then how many random ones, are tried as the start of the series.
const ORIGINS: usize = 64;

/// A family whose general fibre has positive genus.
#[derive(Clone, Debug)]
pub(crate) struct HyperellipticFamily {
    field: Fq,
    /// The degree of Y² = Q in x, N.
    degree: usize,
    /// The coefficients of each power of x, as polynomials in Γ. For odd p, h is empty.
    h: Vec<Poly>,
    f: Vec<Poly>,
    /// The parameter at Γ = 0.
    origin: FqElement,
}

/// The product of two polynomials in x whose coefficients are polynomials in the parameter.
pub(crate) fn product(a: &[Poly], b: &[Poly], field: &Fq) -> Vec<Poly> {
    let mut product = vec![Poly::zero(); (a.len() + b.len()).saturating_sub(1)];
    for ((i, a), (j, b)) in a.iter().enumerate().flat_map(|a| b.iter().enumerate().map(move |b| (a, b))) {
        product[i + j] = product[i + j].add(&a.mul(b, field), field);
    }
    product
}

impl HyperellipticFamily {
    /// `h` and `f` hold the coefficient of each power of x. `is_smooth` tells whether the affine curve at a value is.
    ///
    /// `None` if the genus is 0, the model is singular at infinity, or no smooth fibre of full degree was found.
    pub(crate) fn new(
        field: &Fq,
        mut h: Vec<Poly>,
        mut f: Vec<Poly>,
        is_smooth: impl Fn(&FqElement) -> bool,
    ) -> Option<Self> {
        if field.p() > 2 {
            let half: Vec<_> =
                h.drain(..).map(|c| c.scale(&field.integer((field.p() / 2 + 1).into()), field)).collect();
            f.resize(f.len().max(2 * half.len()), Poly::zero());
            f.iter_mut().zip(product(&half, &half, field)).for_each(|(c, square)| *c = c.add(&square, field));
        }
        let [h_degree, f_degree] = [&h, &f].map(|a| a.iter().rposition(|c| !c.is_zero()).unwrap_or(0));
        let degree = f_degree.max(2 * h_degree);
        if degree < 3 || (field.p() == 2 && degree % 2 == 0 && degree > 2 * h_degree) {
            return None;
        }
        h.resize(if field.p() == 2 { degree / 2 + 1 } else { 0 }, Poly::zero());
        f.resize(degree + 1, Poly::zero());
        let leading = if field.p() == 2 && degree % 2 == 0 { &h[degree / 2] } else { &f[degree] };
        let mut rng = seeded_rng();
        let mut values = field.elements().take(ORIGINS).chain((0..ORIGINS).map(|_| field.random(&mut rng)));
        let origin = values.find(|value| !leading.evaluate(value, field).is_zero() && is_smooth(value))?;
        let [h, f] = [h, f].map(|a| a.iter().map(|c| c.translate(&origin, field)).collect());
        Some(Self { field: field.clone(), degree, h, f, origin })
    }

    /// Makes estimates hold for the same family over an isomorphic field. It must not be solved after this.
    pub(crate) fn assume_modulus(&mut self, field: &Fq) {
        self.field = field.clone();
    }

    /// The pencil from the base curve to a dense fibre, for its sizes.
    fn pencil(&self) -> Pencil {
        Pencil::new(self.field.p(), self.degree, self.degree)
    }

    fn is_over_prime_field(&self) -> bool {
        self.h.iter().chain(&self.f).flat_map(Poly::coefficients).all(|c| c.in_prime_field().is_some())
    }

    /// The modulus of the field over which the series runs.
    fn series_modulus(&self) -> &[u32] {
        if self.is_over_prime_field() { &[0, 1] } else { self.field.modulus() }
    }

    /// The degree of Q in Γ.
    fn order(&self) -> usize {
        let degree = |a: &[Poly]| a.iter().filter_map(Poly::degree).max().unwrap_or(0);
        degree(&self.f).max(2 * degree(&self.h))
    }

    /// The sign of the eigenvalue ±q that the two points at infinity of a fibre add, or 0 if there is only one.
    fn sign_at_infinity(&self, gamma: &FqElement) -> i64 {
        let field = &self.field;
        let leading = self.f[self.degree].evaluate(gamma, field);
        let are_rational = match self.h.last().map(|c| c.evaluate(gamma, field)) {
            _ if self.degree % 2 == 1 => return 0,
            Some(h) => field.div(&leading, &field.mul(&h, &h)).is_some_and(|c| field.trace(&c) == 0),
            None => field.is_square(&leading),
        };
        if are_rational { 1 } else { -1 }
    }
}
