//! Finite fields: construction and ring operations.

use std::fmt;
use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use rand_core::Rng;

use super::newton;
use super::prime::{Fp, is_prime, trimmed};
use super::quotient::QuotientRing;
use crate::error::{Error, ErrorKind};

/// The finite field F_p\[t\]/(m) with p^n elements. Cloning is cheap.
#[derive(Clone)]
pub(crate) struct Fq(Arc<Shared>);

struct Shared {
    ring: QuotientRing,
    /// The traces of 1, t, …, t^(n−1).
    traces: OnceLock<Vec<u32>>,
    /// An isomorphic field with a sparser modulus, if one is wanted. Several routes ask, and the search is slow.
    sparser: OnceLock<Option<Fq>>,
}

/// An element of a [`Fq`], which does all arithmetic on it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FqElement(pub(super) Vec<u32>);

impl FqElement {
    /// The n coefficients on 1, t, …, t^(n−1), each below p.
    pub(crate) fn coefficients(&self) -> &[u32] {
        &self.0
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.iter().all(|&c| c == 0)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.in_prime_field() == Some(1)
    }

    /// The residue modulo p, if this element lies in F_p.
    pub(crate) fn in_prime_field(&self) -> Option<u32> {
        self.0[1..].iter().all(|&c| c == 0).then_some(self.0[0])
    }
}

impl PartialEq for Fq {
    fn eq(&self, other: &Self) -> bool {
        self.p() == other.p() && self.modulus() == other.modulus()
    }
}

impl Eq for Fq {}

impl fmt::Debug for Fq {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fq").field("p", &self.p()).field("modulus", &self.modulus()).finish()
    }
}

/// Checks that F_{p^n} exists and is within the limits.
pub(super) fn check_size(p: u32, degree: usize) -> Result<Fp, Error> {
    if !is_prime(p) {
        return Err(Error::new(ErrorKind::Field, format!("{p} is not prime")));
    }
    if degree == 0 {
        return Err(Error::new(ErrorKind::Field, "the degree of a field, and of its modulus, must be at least 1"));
    }
    if degree > Fq::MAX_DEGREE {
        let message = format!("the field degree n = {degree} is past the limit of {}", Fq::MAX_DEGREE);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(Fp::new(p))
}

/// The residues of integers modulo p, which is not zero.
pub(crate) fn residues(integers: &[impl Clone + Into<BigInt>], p: u32) -> Vec<u32> {
    let modulus = BigInt::from(p);
    integers.iter().map(|c| c.clone().into().mod_floor(&modulus).iter_u32_digits().next().unwrap_or(0)).collect()
}

impl Fq {
    /// The largest supported degree n over F_p.
    pub(crate) const MAX_DEGREE: usize = 4096;

    /// The field F_p\[t\]/(m), given the coefficients of m from the constant term up.
    ///
    /// The modulus is reduced modulo p and made monic.
    ///
    /// # Errors
    ///
    /// If p is not prime, or m is constant, reducible or of degree above [`Self::MAX_DEGREE`].
    pub(crate) fn new(p: u32, modulus: &[u32]) -> Result<Self, Error> {
        check_size(p, 1)?;
        let reduced: Vec<u32> = modulus.iter().map(|c| c % p).collect();
        let modulus = trimmed(&reduced);
        let prime = check_size(p, modulus.len().saturating_sub(1))?;
        let ring = QuotientRing::new(prime, prime.product(modulus, &[prime.inv(modulus[modulus.len() - 1])]));
        if !ring.is_field() {
            return Err(Error::new(ErrorKind::Field, format!("the modulus is reducible over F_{p}")));
        }
        Ok(Self::from_ring(ring))
    }

    /// The prime field F_p, with modulus t.
    ///
    /// # Errors
    ///
    /// If p is not prime.
    pub(crate) fn prime(p: u32) -> Result<Self, Error> {
        Self::new(p, &[0, 1])
    }

    /// The caller knows the modulus to be irreducible.
    pub(super) fn from_ring(ring: QuotientRing) -> Self {
        Self(Arc::new(Shared { ring, traces: OnceLock::new(), sparser: OnceLock::new() }))
    }

    pub(super) fn ring(&self) -> &QuotientRing {
        &self.0.ring
    }

    pub(super) fn sparser(&self) -> &OnceLock<Option<Self>> {
        &self.0.sparser
    }

    /// The characteristic.
    pub(crate) fn p(&self) -> u32 {
        self.ring().prime.p
    }

    /// The degree n over F_p.
    pub(crate) fn degree(&self) -> usize {
        self.ring().degree()
    }

    /// The n + 1 coefficients of the monic modulus, from the constant term up.
    pub(crate) fn modulus(&self) -> &[u32] {
        &self.ring().modulus
    }

    /// The number of elements, q = p^n.
    pub(crate) fn order(&self) -> BigUint {
        BigUint::from(self.p()).pow(self.degree() as u32)
    }

    pub(crate) fn zero(&self) -> FqElement {
        FqElement(vec![0; self.degree()])
    }

    pub(crate) fn one(&self) -> FqElement {
        self.integer(1)
    }

    /// The class of t.
    pub(crate) fn generator(&self) -> FqElement {
        self.element(&[0, 1])
    }

    pub(crate) fn integer(&self, value: i64) -> FqElement {
        self.element(&[value.rem_euclid(self.p().into()) as u32])
    }

    pub(crate) fn big_integer(&self, value: &BigInt) -> FqElement {
        self.element(&value.mod_floor(&self.p().into()).to_u32_digits().1)
    }

    /// The class of a polynomial in t of any degree, given from the constant term up.
    pub(crate) fn element(&self, coefficients: &[u32]) -> FqElement {
        let prime = self.ring().prime;
        FqElement(self.ring().reduce(coefficients.iter().map(|&c| prime.reduce(c.into())).collect()))
    }

    /// The element whose coefficients are the digits of `index` in base p.
    pub(crate) fn nth(&self, mut index: u64) -> FqElement {
        let p = u64::from(self.p());
        let mut digit = || {
            let digit = index % p;
            index /= p;
            digit as u32
        };
        FqElement((0..self.degree()).map(|_| digit()).collect())
    }

    /// All elements, lazily, in the order of [`Self::nth`].
    pub(crate) fn elements(&self) -> impl Iterator<Item = FqElement> + '_ {
        (0..u64::try_from(self.order()).unwrap_or(u64::MAX)).map(|index| self.nth(index))
    }

    pub(crate) fn random<R: Rng + ?Sized>(&self, rng: &mut R) -> FqElement {
        FqElement((0..self.degree()).map(|_| self.ring().prime.reduce(rng.next_u64())).collect())
    }

    /// `target += c·a` for an integer c.
    pub(crate) fn add_multiple(&self, target: &mut FqElement, c: i64, a: &FqElement) {
        debug_assert!(target.0.len() == self.degree() && a.0.len() == self.degree());
        self.ring().prime.add_multiple(&mut target.0, c.rem_euclid(self.p().into()) as u32, &a.0);
    }

    fn combination(&self, mut a: FqElement, c: i64, b: &FqElement) -> FqElement {
        self.add_multiple(&mut a, c, b);
        a
    }

    pub(crate) fn add(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.combination(a.clone(), 1, b)
    }

    pub(crate) fn sub(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.combination(a.clone(), -1, b)
    }

    pub(crate) fn neg(&self, a: &FqElement) -> FqElement {
        self.mul_integer(a, -1)
    }

    pub(crate) fn mul_integer(&self, a: &FqElement, c: i64) -> FqElement {
        self.combination(self.zero(), c, a)
    }

    pub(crate) fn mul(&self, a: &FqElement, b: &FqElement) -> FqElement {
        debug_assert!(a.0.len() == self.degree() && b.0.len() == self.degree());
        FqElement(self.ring().mul(&a.0, &b.0))
    }

    /// Σ a·b over the pairs, with a single reduction.
    pub(crate) fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a FqElement, &'a FqElement)>) -> FqElement {
        let pairs = pairs.into_iter().map(|(a, b)| (a.coefficients(), b.coefficients()));
        FqElement(self.ring().reduce(self.ring().prime.dot(pairs)))
    }

    /// The inverse, or `None` for zero.
    pub(crate) fn inv(&self, a: &FqElement) -> Option<FqElement> {
        if let Some(c) = a.in_prime_field() {
            return (c != 0).then(|| self.element(&[self.ring().prime.inv(c)]));
        }
        let (gcd, inverse) = self.ring().prime.euclid(self.modulus(), &a.0, true);
        (gcd.len() == 1).then(|| FqElement(self.ring().reduce(inverse)))
    }

    /// a/b, or `None` if b is zero.
    pub(crate) fn div(&self, a: &FqElement, b: &FqElement) -> Option<FqElement> {
        Some(self.mul(a, &self.inv(b)?))
    }

    pub(crate) fn pow(&self, a: &FqElement, exponent: &BigUint) -> FqElement {
        FqElement(self.ring().pow(&a.0, (0..exponent.bits()).rev().map(|bit| exponent.bit(bit))))
    }

    pub(crate) fn pow_u64(&self, a: &FqElement, exponent: u64) -> FqElement {
        self.pow(a, &exponent.into())
    }

    /// The p-th power.
    pub(crate) fn frobenius(&self, a: &FqElement) -> FqElement {
        FqElement(self.ring().frobenius(&a.0))
    }

    /// The element whose p-th power this is.
    pub(crate) fn pth_root(&self, a: &FqElement) -> FqElement {
        (1..self.degree()).fold(a.clone(), |power, _| self.frobenius(&power))
    }

    /// The (p^k)-th power of the generator.
    pub(crate) fn conjugate_of_generator(&self, k: usize) -> FqElement {
        FqElement(self.ring().conjugate_of_generator(k))
    }

    /// The trace to F_p.
    pub(crate) fn trace(&self, a: &FqElement) -> u32 {
        let prime = self.ring().prime;
        let traces = self.0.traces.get_or_init(|| {
            // The trace of tᵏ is the k-th power sum of the roots of the modulus.
            let reversed: Vec<u32> = self.modulus().iter().rev().copied().collect();
            let of_one = prime.reduce(self.degree() as u64);
            [of_one].into_iter().chain(newton::power_sums(&prime, &reversed)).take(self.degree()).collect()
        });
        prime.reduce(a.0.iter().zip(traces).map(|(&c, &trace)| u64::from(prime.mul(c, trace))).sum())
    }
}
