//! The field that a root of an irreducible polynomial generates, as a field over F_p.

use super::quotient::QuotientRing;
use super::span::VectorSpan;
use super::{Embedding, Fq, FqElement, Poly, seeded_rng};
use crate::error::Error;

/// A field, the map into it from a smaller one, and a root there.
pub(crate) struct Adjunction {
    pub(crate) map: Embedding,
    pub(crate) root: FqElement,
}

impl Fq {
    /// The extension by a root of a monic irreducible polynomial. It fails only if that is past the limit on degree.
    ///
    /// Its modulus is the minimal polynomial of a random element of F_q\[z\]/(polynomial), which is likely to generate it.
    pub(crate) fn adjoin(&self, polynomial: &Poly) -> Result<Adjunction, Error> {
        let (prime, degree) = (self.ring().prime, polynomial.degree().unwrap_or(0));
        let size = degree * self.degree();
        super::fq::check_size(self.p(), size)?;
        if degree == 1 {
            return Ok(Adjunction { map: Embedding::new(self, self), root: self.neg(&polynomial.coefficients()[0]) });
        }
        let flatten = |a: &Poly| {
            let mut residues: Vec<u32> = a.coefficients().iter().flat_map(FqElement::coefficients).copied().collect();
            residues.resize(size, 0);
            residues
        };
        let (z, mut rng) = (Poly::from_integers(&[0, 1], self), seeded_rng());
        // Over F_p the root itself will do, and z + t has short products.
        let mut generator = if self.degree() == 1 { z.clone() } else { z.add(&Poly::constant(self.generator()), self) };
        loop {
            let (mut span, mut power) = (VectorSpan::new(prime), Poly::constant(self.one()));
            let modulus = loop {
                match span.insert(&flatten(&power)) {
                    Some(relation) => break relation,
                    None => power = power.mul(&generator, self).rem(polynomial, self),
                }
            };
            if span.dimension() == size {
                let field = Self::from_ring(QuotientRing::new(prime, modulus));
                let [root, image] = [z, Poly::constant(self.generator())]
                    .map(|a| FqElement(span.coordinates(&flatten(&a)).expect("the span is everything")));
                return Ok(Adjunction { map: Embedding::sending(self, &field, &image), root });
            }
            generator = (0..degree).map(|_| self.random(&mut rng)).collect();
        }
    }
}
