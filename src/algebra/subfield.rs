//! The subfield that some elements generate.

use super::prime::prime_factors;
use super::quotient::{Composition, QuotientRing};
use super::{Fq, FqElement, seeded_rng};

/// A subfield F_p(γ) of a larger field.
pub(crate) struct Subfield {
    /// Its modulus is the minimal polynomial of γ.
    field: Fq,
    /// `None` if it is the larger field itself.
    span: Option<Span>,
}

/// An echelon basis of the span of 1, γ, γ², …. Each row is a pivot column, and an element with coefficient 1
/// there followed by minus its coordinates on the powers of γ.
struct Span {
    outer: Fq,
    rows: Vec<(usize, Vec<u32>)>,
}

impl Span {
    /// What is left of `a` outside the span, followed by the coordinates of the rest.
    fn reduce(&self, a: &FqElement) -> Vec<u32> {
        let prime = self.outer.ring().prime;
        let mut row = a.0.clone();
        row.resize(a.0.len() + self.rows.len(), 0);
        for (pivot, basis) in &self.rows {
            let c = prime.sub(0, row[*pivot]);
            prime.add_multiple(&mut row, c, basis);
        }
        row
    }

    /// The span of the powers of `generator` and its minimal polynomial, unless its degree is above `bound`.
    fn of_powers(generator: &FqElement, bound: usize, outer: &Fq) -> Option<(Self, Fq)> {
        let (prime, n) = (outer.ring().prime, outer.degree());
        let (mut span, mut power) = (Self { outer: outer.clone(), rows: Vec::new() }, outer.one());
        while span.rows.len() <= bound {
            let mut row = span.reduce(&power);
            row.push(prime.p - 1);
            let Some(pivot) = row[..n].iter().position(|&c| c != 0) else {
                let modulus = prime.product(&row[n..], &[prime.p - 1]);
                return Some((span, Fq::from_ring(QuotientRing::new(prime, modulus))));
            };
            span.rows.push((pivot, prime.product(&row, &[prime.inv(row[pivot])])));
            power = outer.mul(&power, generator);
        }
        None
    }
}

impl Subfield {
    /// The smallest subfield of `outer` that holds the elements. If that is all of it, it keeps its modulus.
    pub fn generated_by<'a>(elements: impl IntoIterator<Item = &'a FqElement>, outer: &Fq) -> Self {
        // The span takes time n³ and memory n², so it is left out where it would only come to nothing.
        let span =
            |a: &FqElement| (!outer.is_generated_by(a)).then(|| Span::of_powers(a, outer.degree() / 2, outer))?;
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

    pub fn field(&self) -> &Fq {
        &self.field
    }

    /// An element of the larger field as one of the subfield, if it lies there.
    pub fn restrict(&self, a: &FqElement) -> Option<FqElement> {
        let Some(span) = &self.span else { return Some(a.clone()) };
        let mut row = span.reduce(a);
        let coordinates = row.split_off(a.0.len());
        row.iter().all(|&c| c == 0).then_some(FqElement(coordinates))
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
        Span::of_powers(a, self.degree(), self).expect("no element has a degree above n").1
    }
}
