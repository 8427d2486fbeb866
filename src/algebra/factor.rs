//! The factors of a polynomial over F_q: by multiplicity, then by degree, then one by one (Cantor and Zassenhaus).

use super::roots::{Frobenius, split};
use super::{Fq, Poly, seeded_rng};

impl Poly {
    /// Monic squarefree polynomials that are prime to each other, each with an exponent. The product of their powers is
    /// this nonzero polynomial, made monic.
    pub(crate) fn squarefree_parts(&self, field: &Fq) -> Vec<(Self, usize)> {
        let (mut parts, mut rest, mut scale) = (Vec::new(), self.monic(field), 1usize);
        while rest.degree() > Some(0) {
            // The factors whose exponent is prime to p go one by one, and leave a p-th power.
            let repeated = rest.gcd(&rest.derivative(field), field);
            let (mut radical, mut exponent) = (rest.div(&repeated, field), scale);
            rest = repeated;
            while radical.degree() > Some(0) {
                let higher = radical.gcd(&rest, field);
                parts.push((radical.div(&higher, field), exponent));
                (rest, radical, exponent) = (rest.div(&higher, field), higher, exponent + scale);
            }
            rest = rest.coefficients().iter().step_by(field.p() as usize).map(|c| field.pth_root(c)).collect();
            scale = scale.saturating_mul(field.p() as usize);
        }
        parts.retain(|(part, _)| part.degree() > Some(0));
        parts
    }

    /// The product of its distinct monic factors.
    pub(crate) fn radical(&self, field: &Fq) -> Self {
        self.squarefree_parts(field)
            .iter()
            .fold(Self::constant(field.one()), |product, (part, _)| product.mul(part, field))
    }

    /// For a monic squarefree polynomial, each degree of an irreducible factor with the product of those factors.
    pub(crate) fn parts_by_degree(&self, field: &Fq) -> Vec<(usize, Self)> {
        let (mut parts, mut rest) = (Vec::new(), self.clone());
        if self.degree() > Some(1) {
            let (frobenius, x) = (Frobenius::new(self, field), Self::from_integers(&[0, 1], field));
            let (mut power, mut degree) = (x.clone(), 1);
            while rest.degree() >= Some(2 * degree) {
                power = (0..field.degree()).fold(power, |power, _| frobenius.apply(&power));
                let part = rest.gcd(&power.sub(&x, field), field);
                rest = rest.div(&part, field);
                parts.extend((part.degree() > Some(0)).then_some((degree, part)));
                degree += 1;
            }
        }
        parts.extend(rest.degree().filter(|&degree| degree > 0).map(|degree| (degree, rest)));
        parts
    }

    /// The monic irreducible factors of a monic squarefree polynomial, by increasing degree.
    pub(crate) fn irreducible_factors(&self, field: &Fq) -> Vec<Self> {
        self.parts_by_degree(field)
            .into_iter()
            .flat_map(|(degree, part)| part.factors_of_degree(degree, field))
            .collect()
    }

    /// The factors of a monic squarefree polynomial all of whose irreducible factors have this degree.
    pub(super) fn factors_of_degree(self, degree: usize, field: &Fq) -> Vec<Self> {
        let (mut pending, mut factors, mut rng) = (vec![self], Vec::new(), seeded_rng());
        while let Some(f) = pending.pop() {
            let Some(length) = f.degree().filter(|&length| length > degree) else {
                factors.extend((f.degree() == Some(degree)).then_some(f));
                continue;
            };
            let frobenius = Frobenius::new(&f, field);
            let trace = |rng: &mut _| {
                let element: Self = (0..length).map(|_| field.random(rng)).collect();
                (1..degree * field.degree()).fold(element.clone(), |sum, _| frobenius.apply(&sum).add(&element, field))
            };
            let factor = split(&f, trace, field, &mut rng);
            pending.extend([f.div(&factor, field), factor]);
        }
        factors
    }

    /// Whether it has a positive degree and no proper factor.
    pub(crate) fn is_irreducible(&self, field: &Fq) -> bool {
        let degree = self.degree().unwrap_or(0);
        degree > 0 && self.is_squarefree(field) && self.monic(field).parts_by_degree(field)[0].0 == degree
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::tests::{dense_field, random_poly};

    /// x^(q^k) − x is the product of all monic irreducibles whose degree divides k, and Gauss's formula counts those.
    #[test]
    fn the_irreducible_polynomials_are_as_many_as_gauss_says() {
        for (p, n, k, counts) in
            [(2, 1, 6, [2, 1, 2, 9].as_slice()), (3, 1, 4, &[3, 3, 18]), (2, 2, 3, &[4, 20]), (7, 1, 2, &[7, 21])]
        {
            let field = &Fq::with_degree(p, n).unwrap();
            let all = Poly::monomial(field.one(), (p as usize).pow(n as u32 * k), field)
                .sub(&Poly::from_integers(&[0, 1], field), field);
            let factors = all.irreducible_factors(field);
            assert_eq!(
                factors.chunk_by(|a, b| a.degree() == b.degree()).map(<[Poly]>::len).collect::<Vec<_>>(),
                counts
            );
            assert_eq!(
                factors.iter().fold(Poly::constant(field.one()), |product, factor| product.mul(factor, field)),
                all
            );
        }
    }

    #[test]
    fn the_squarefree_parts_multiply_back_and_are_prime_to_each_other() {
        let mut rng = seeded_rng();
        for (p, n) in [(2, 1), (2, 3), (3, 2), (5, 1), (65537, 1)] {
            let field = &dense_field(p, n, &mut rng);
            let product = |parts: &[(Poly, usize)]| {
                let factors = parts.iter().flat_map(|(part, exponent)| std::iter::repeat_n(part, *exponent));
                factors.fold(Poly::constant(field.one()), |product, factor| product.mul(factor, field))
            };
            let monic = |exponent| {
                (random_poly(2, field, &mut rng).add(&Poly::monomial(field.one(), 2, field), field), exponent)
            };
            let f = product(&[1, 2, 3, 4, 6, 10].map(monic));
            assert_eq!(product(&f.squarefree_parts(field)), f);
            assert!(f.radical(field).is_squarefree(field));
        }
    }
}
