//! The curves that a search tries.

use rand_core::Rng;

use crate::algebra::{Fq, FqElement, MultiPoly, Poly};
use crate::driver::{Family, Field, Variety};
use crate::error::Error;
use crate::text::Equation;

/// The curves y² = f + s·x for odd p, and y² + x·y = f + s for p = 2, where f is monic of degree 2g + 1.
///
/// Their discriminant has a low degree in s, so the series is short. The binary ones have one point of order 2.
#[derive(Clone)]
pub(super) struct Line {
    field: Field,
    f: Poly,
}

impl Line {
    pub(super) fn over_field(field: &Field, genus: usize, rng: &mut impl Rng) -> Self {
        Self::new(field, genus, || field.arithmetic.random(rng))
    }

    pub(super) fn over_prime_field(field: &Field, genus: usize, rng: &mut impl Rng) -> Self {
        Self::new(field, genus, || field.arithmetic.element(&[rng.next_u32() % field.characteristic()]))
    }

    fn new(field: &Field, genus: usize, mut random: impl FnMut() -> FqElement) -> Self {
        let (arithmetic, p, degree) = (&field.arithmetic, field.characteristic() as usize, 2 * genus + 1);
        let coefficient = |exponent: usize| match exponent {
            _ if exponent == degree => arithmetic.one(),
            _ if exponent == 1 || (p == 2 && exponent.is_multiple_of(2)) => arithmetic.zero(),
            // Otherwise x would divide f, or f could be additive and the curves supersingular.
            _ if exponent == 0 || (exponent == degree - 1 && degree % p == 0) => {
                Some(random()).filter(|c| !c.is_zero()).unwrap_or_else(|| arithmetic.one())
            }
            _ => random(),
        };
        Self { field: field.clone(), f: (0..=degree).map(coefficient).collect() }
    }

    fn arithmetic(&self) -> &Fq {
        &self.field.arithmetic
    }

    /// The power of x that the parameter multiplies.
    fn moving(&self) -> usize {
        usize::from(self.arithmetic().p() > 2)
    }

    fn at(&self, value: &FqElement) -> Poly {
        self.f.add(&Poly::monomial(value.clone(), self.moving(), self.arithmetic()), self.arithmetic())
    }

    /// The equation with this right side, in x, y and, if there are three variables, s.
    fn equation(&self, f: &Poly, variables: usize) -> Equation {
        let (field, minus_one) = (self.arithmetic(), self.arithmetic().integer(-1));
        let mut terms = vec![([0, 2, 0], field.one()), ([1, 1, 0], field.integer((field.p() == 2).into()))];
        terms.extend((0..).zip(f.coefficients()).map(|(exponent, c)| ([exponent, 0, 0], field.neg(c))));
        terms.extend((variables == 3).then_some(([self.moving() as u32, 0, 1], minus_one)));
        let terms = terms.into_iter().map(|(exponents, c)| (exponents[..variables].to_vec(), c));
        Equation {
            polynomial: MultiPoly::from_terms(variables, terms, field),
            variables: ["x", "y", "s"][..variables].iter().map(|&name| name.into()).collect(),
            generator: self.field.generator.name().into(),
        }
    }

    pub(super) fn family(&self) -> Family {
        Family::new(&self.field, self.equation(&self.f, 3))
    }

    pub(super) fn curve(&self, value: &FqElement) -> Result<Variety, Error> {
        Variety::new(&self.field, self.equation(&self.at(value), 2))
    }

    /// The quadratic twist of [`Self::curve`], also with a monic f.
    pub(super) fn twist(&self, value: &FqElement) -> Result<Variety, Error> {
        let (field, f, c) = (self.arithmetic(), self.at(value), self.arithmetic().quadratic_nonresidue());
        let twisted = if field.p() == 2 {
            f.add(&Poly::monomial(c, 2, field), field)
        } else {
            let weights = (0..f.coefficients().len() as u64).rev();
            f.coefficients().iter().zip(weights).map(|(a, weight)| field.mul(a, &field.pow_u64(&c, weight))).collect()
        };
        Variety::new(&self.field, self.equation(&twisted, 2))
    }

    /// Whether a root of f gives the curve and its twist a point of order 2, which is cheaper to see than to count.
    pub(super) fn has_even_order(&self, value: &FqElement) -> bool {
        !self.at(value).roots(self.arithmetic()).is_empty()
    }
}
