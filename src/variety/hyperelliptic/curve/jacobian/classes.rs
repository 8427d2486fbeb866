//! Divisor classes in the coordinates of any smooth affine model y² + h·y = f.
//!
//! Cantor's algorithm runs on a working model that suits it. The two models differ only by y = Y + s(x), so a divisor
//! has the same u in both, and its v differs by s modulo u.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Signed;
use rand_core::Rng;

use super::{GroupLaw, HyperellipticCurve, Infinity, MumfordDivisor, degree};
use crate::algebra::{Fq, Poly};
use crate::error::{Error, ErrorKind};

/// The group of divisor classes of degree zero. Its [`MumfordDivisor`]s are reduced, and lie on the working model.
pub(crate) struct ClassGroup {
    field: Fq,
    /// The working model is Y² + h·Y = f.
    h: Poly,
    f: Poly,
    genus: i64,
    infinity: Infinity,
    /// The s of y = Y + s(x).
    shift: Poly,
    /// Whether the ∞₊ of the working model is ∞₂ of the given one, and not ∞₁. See [`Coordinates`].
    is_exchanged: bool,
}

/// The class of div(u, v) − deg u·∞ + weight·(∞₂ − ∞₁) on the given model.
///
/// If there are two rational points at infinity, ∞₁ is the one at which the coefficient of x^(g+1) in y comes first in
/// the order of [`Fq::nth`], and ∞ is ∞₁. Otherwise the weight is zero.
pub(crate) struct Coordinates {
    pub(crate) u: Poly,
    pub(crate) v: Poly,
    pub(crate) weight: i64,
}

impl ClassGroup {
    /// For a model of positive genus. A singular one is refused.
    pub(crate) fn new(field: &Fq, h: &Poly, f: &Poly) -> Result<Self, Error> {
        let curve = HyperellipticCurve::new(field, h.clone(), f.clone())?;
        debug_assert!(curve.genus > 0);
        let GroupLaw { h: working_h, f: working_f, genus, infinity, .. } = GroupLaw::new(&curve);
        let shift = match field.inv(&field.integer(2)) {
            // The substitution turns h into h + 2s, and f into f − s·(s + h).
            Some(half) => working_h.sub(h, field).scale(&half, field),
            None => binary_root(field, h, f.sub(&working_f, field)),
        };
        debug_assert_eq!(f.sub(&shift.mul(&shift.add(h, field), field), field), working_f);
        // Y vanishes at ∞₊, and Y + h at ∞₋.
        let [at_plus, at_minus] =
            [&shift, &shift.sub(&working_h, field)].map(|y| y.coefficient(curve.genus + 1, field));
        let is_exchanged = at_plus.coefficients().iter().rev().gt(at_minus.coefficients().iter().rev());
        Ok(Self { field: field.clone(), h: working_h, f: working_f, genus, infinity, shift, is_exchanged })
    }

    fn law(&self) -> GroupLaw<'_> {
        let (h, f) = (self.h.clone(), self.f.clone());
        GroupLaw { field: &self.field, h, f, genus: self.genus, infinity: self.infinity }
    }

    /// Whether there are two rational points at infinity.
    pub(crate) fn is_split(&self) -> bool {
        self.infinity == Infinity::Split
    }

    /// The class with these coordinates, which need not be reduced. Fails if they are not those of a divisor.
    pub(crate) fn class(&self, Coordinates { u, v, weight }: Coordinates) -> Result<MumfordDivisor, Error> {
        debug_assert!(weight == 0 || self.is_split());
        let (field, refuse) = (&self.field, |cause: &str| Err(Error::new(ErrorKind::Argument, cause)));
        if u.is_zero() {
            return refuse("u is zero, so it defines no divisor");
        }
        let (u, v) = (u.monic(field), v.sub(&self.shift, field).rem(&u, field));
        if !self.law().norm(&v).rem(&u, field).is_zero() {
            return refuse("the divisor is not on the curve: u does not divide v^2 + h*v - f");
        }
        if self.infinity == Infinity::Inert && degree(&u) % 2 == 1 {
            return refuse("the curve has no rational point at infinity, so u must have an even degree");
        }
        let pole = if self.is_exchanged { -weight } else { degree(&u) + weight };
        Ok(self.law().reduce(MumfordDivisor { u, v, pole }))
    }

    pub(crate) fn coordinates(&self, a: &MumfordDivisor) -> Coordinates {
        let pole_at_second = if self.is_exchanged { a.pole } else { a.other_pole() };
        let weight = if self.is_split() { -pole_at_second } else { 0 };
        Coordinates { u: a.u.clone(), v: a.v.add(&self.shift, &self.field).rem(&a.u, &self.field), weight }
    }

    pub(crate) fn zero(&self) -> MumfordDivisor {
        self.law().zero()
    }

    pub(crate) fn is_zero(&self, a: &MumfordDivisor) -> bool {
        self.law().is_zero(a)
    }

    pub(crate) fn add(&self, a: &MumfordDivisor, b: &MumfordDivisor) -> MumfordDivisor {
        self.law().add(a, b)
    }

    pub(crate) fn neg(&self, a: &MumfordDivisor) -> MumfordDivisor {
        let law = self.law();
        law.reduce(law.opposite(a.clone()))
    }

    pub(crate) fn multiple(&self, a: &MumfordDivisor, scalar: &BigInt) -> MumfordDivisor {
        let multiple = self.law().multiple(a, scalar.magnitude());
        if scalar.is_negative() { self.neg(&multiple) } else { multiple }
    }

    pub(crate) fn random(&self, rng: &mut impl Rng) -> MumfordDivisor {
        self.law().random(rng)
    }
}

/// One of the two polynomials s with s² + h·s = `rest` in characteristic 2, which the caller knows to exist.
fn binary_root(field: &Fq, h: &Poly, mut rest: Poly) -> Poly {
    let (h_degree, h_leading) = h.degree().zip(h.leading()).expect("a smooth binary model has a nonzero h");
    let mut root = Poly::zero();
    // The map s ↦ s² + h·s is additive. The leading term c·x^k of s gives that of the rest: through its square if
    // k > deg h, through its product with h if k < deg h, and through both if they are equal.
    while let Some((top, leading)) = rest.degree().zip(rest.leading()) {
        let (c, k) = match top.cmp(&(2 * h_degree)) {
            Ordering::Greater => (field.sqrt(leading), top / 2),
            Ordering::Less => (field.div(leading, h_leading), top - h_degree),
            Ordering::Equal => {
                (Poly::new(vec![leading.clone(), h_leading.clone(), field.one()]).roots(field).pop(), h_degree)
            }
        };
        let term = Poly::monomial(c.expect("the two models are isomorphic"), k, field);
        rest = rest.add(&term.mul(&term.add(h, field), field), field);
        root = root.add(&term, field);
    }
    root
}
