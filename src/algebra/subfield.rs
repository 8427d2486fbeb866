//! The subfield that some elements generate.

use super::prime::prime_factors;
use super::quotient::{Composition, QuotientRing};
use super::{Fq, FqElement, Poly, VectorSpan, seeded_rng};

/// A subfield F_p(γ) of a larger field.
pub(crate) struct Subfield {
    /// Its modulus is the minimal polynomial of γ.
    field: Fq,
    /// `None` if it is the larger field itself.
    span: Option<VectorSpan>,
}

/// The span of 1, γ, γ², … and the minimal polynomial of γ, unless its degree is above `bound`.
fn span_of_powers(generator: &FqElement, bound: usize, outer: &Fq) -> Option<(VectorSpan, Fq)> {
    let (prime, mut power) = (outer.ring().prime, outer.one());
    let mut span = VectorSpan::new(prime);
    while span.dimension() <= bound {
        if let Some(modulus) = span.insert(&power.0) {
            return Some((span, Fq::from_ring(QuotientRing::new(prime, modulus))));
        }
        power = outer.mul(&power, generator);
    }
    None
}

impl Subfield {
    /// The smallest subfield of `outer` that holds the elements. If that is all of it, it keeps its modulus.
    pub fn generated_by<'a>(elements: impl IntoIterator<Item = &'a FqElement>, outer: &Fq) -> Self {
        // The span takes time n³ and memory n², so it is left out where it would only come to nothing.
        let span = |a: &FqElement| (!outer.is_generated_by(a)).then(|| span_of_powers(a, outer.degree() / 2, outer))?;
        let generated = |generator: &FqElement| match span(generator) {
            Some((span, field)) => Self { field, span: Some(span) },
            None => Self { field: outer.clone(), span: None },
        };
        let (mut generator, mut rng) = (outer.zero(), seeded_rng());
        let mut subfield = generated(&generator);
        for a in elements {
            // A random u + v·a, with u and v in the subfield so far, is likely to generate it together with a.
            while subfield.restrict(a).is_none() {
                let inclusion = Composition::new(outer.ring(), &generator.0, subfield.field.degree().isqrt());
                let mut random = || FqElement(inclusion.apply(outer.ring(), &subfield.field.random(&mut rng).0));
                let candidate = outer.add(&random(), &outer.mul(&random(), a));
                let larger = generated(&candidate);
                if larger.restrict(&generator).is_some() {
                    (subfield, generator) = (larger, candidate);
                }
            }
        }
        subfield
    }

    /// The same if it is smaller than `outer`, with the degree of `outer` over it.
    pub fn proper<'a>(elements: impl IntoIterator<Item = &'a FqElement>, outer: &Fq) -> Option<(Self, usize)> {
        let subfield = Self::generated_by(elements, outer);
        let degree = outer.degree() / subfield.field.degree();
        (degree > 1).then_some((subfield, degree))
    }

    pub fn field(&self) -> &Fq {
        &self.field
    }

    /// An element of the larger field as one of the subfield, if it lies there.
    pub fn restrict(&self, a: &FqElement) -> Option<FqElement> {
        self.span.as_ref().map_or_else(|| Some(a.clone()), |span| span.coordinates(&a.0).map(FqElement))
    }

    /// The same for each coefficient of a polynomial.
    pub fn restrict_polynomial(&self, polynomial: &Poly) -> Option<Poly> {
        polynomial.coefficients().iter().map(|c| self.restrict(c)).collect()
    }
}

impl Fq {
    /// Whether `a` lies outside F_p and outside every other proper subfield.
    fn is_generated_by(&self, a: &FqElement) -> bool {
        let (ring, n) = (self.ring(), self.degree());
        let conjugate = |k: usize| Composition::new(ring, &ring.conjugate_of_generator(k), n.isqrt()).apply(ring, &a.0);
        a.in_prime_field().is_none()
            && prime_factors(n as u64).iter().all(|&index| conjugate(n / index as usize) != a.0)
    }

    /// F_p(a), with the minimal polynomial of `a` as its modulus.
    pub(crate) fn generated_by(&self, a: &FqElement) -> Self {
        span_of_powers(a, self.degree(), self).expect("no element has a degree above n").1
    }
}
