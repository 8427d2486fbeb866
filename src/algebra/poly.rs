//! Dense polynomials in one variable over a finite field.

use num_bigint::BigUint;

use super::{Fq, FqElement};

/// A polynomial over a [`Fq`], which every operation takes as its last argument.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Poly(Vec<FqElement>);

impl Poly {
    /// From the constant term up; leading zeros are dropped.
    pub fn new(mut coefficients: Vec<FqElement>) -> Self {
        while coefficients.last().is_some_and(FqElement::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn zero() -> Self {
        Self::default()
    }

    pub fn constant(c: FqElement) -> Self {
        Self::new(vec![c])
    }

    /// c·x^degree.
    pub fn monomial(c: FqElement, degree: usize, field: &Fq) -> Self {
        let mut coefficients = vec![field.zero(); degree];
        coefficients.push(c);
        Self::new(coefficients)
    }

    /// From integer coefficients, constant term first.
    pub fn from_integers(coefficients: &[i64], field: &Fq) -> Self {
        coefficients.iter().map(|&c| field.integer(c)).collect()
    }

    /// From the constant term up to the leading one; empty for zero.
    pub fn coefficients(&self) -> &[FqElement] {
        &self.0
    }

    /// The coefficient of x^i, for any i.
    pub fn coefficient(&self, i: usize, field: &Fq) -> FqElement {
        self.0.get(i).cloned().unwrap_or_else(|| field.zero())
    }

    /// `None` for zero, which therefore compares below every other degree.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    pub fn leading(&self) -> Option<&FqElement> {
        self.0.last()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Applies a map to each coefficient.
    pub fn map(&self, map: impl FnMut(&FqElement) -> FqElement) -> Self {
        self.0.iter().map(map).collect()
    }

    fn combination(&self, c: i64, other: &Self, field: &Fq) -> Self {
        let mut sum = self.0.clone();
        sum.resize_with(sum.len().max(other.0.len()), || field.zero());
        sum.iter_mut().zip(&other.0).for_each(|(a, b)| field.add_multiple(a, c, b));
        Self::new(sum)
    }

    /// The terms of degree below `length`.
    pub fn truncated(&self, length: usize) -> Self {
        self.0.iter().take(length).cloned().collect()
    }

    pub fn add(&self, other: &Self, field: &Fq) -> Self {
        self.combination(1, other, field)
    }

    pub fn sub(&self, other: &Self, field: &Fq) -> Self {
        self.combination(-1, other, field)
    }

    pub fn neg(&self, field: &Fq) -> Self {
        self.map(|a| field.neg(a))
    }

    pub fn scale(&self, c: &FqElement, field: &Fq) -> Self {
        self.map(|a| field.mul(a, c))
    }

    /// Divided by its leading coefficient; zero stays zero.
    pub fn monic(&self, field: &Fq) -> Self {
        self.leading().and_then(|c| field.inv(c)).map_or_else(Self::zero, |c| self.scale(&c, field))
    }

    pub fn mul(&self, other: &Self, field: &Fq) -> Self {
        let (a, b) = (&self.0, &other.0);
        if a.is_empty() || b.is_empty() {
            return Self::zero();
        }
        if a.len().min(b.len()) < 8 * field.degree().min(4) {
            let terms =
                |k: usize| ((k + 1).saturating_sub(b.len())..a.len().min(k + 1)).map(move |i| (&a[i], &b[k - i]));
            return (0..a.len() + b.len() - 1).map(|k| field.dot(terms(k))).collect();
        }
        // Kronecker substitution: x becomes t^(2n−1).
        let (ring, stride) = (field.ring(), 2 * field.degree() - 1);
        let flatten = |a: &[FqElement]| {
            let mut flat = vec![0; a.len() * stride];
            flat.chunks_mut(stride).zip(a).for_each(|(slot, c)| slot[..c.0.len()].copy_from_slice(&c.0));
            flat
        };
        ring.prime
            .product(&flatten(a), &flatten(b))
            .chunks(stride)
            .map(|c| FqElement(ring.reduce(c.to_vec())))
            .collect()
    }

    /// The quotient. Panics if `divisor` is zero.
    pub fn div(&self, divisor: &Self, field: &Fq) -> Self {
        let inverse = divisor.leading().and_then(|c| field.inv(c)).expect("a nonzero divisor");
        let degree = divisor.0.len() - 1;
        let mut quotient = vec![field.zero(); self.0.len().saturating_sub(degree)];
        for i in (0..quotient.len()).rev() {
            let known = field.dot(quotient[i + 1..].iter().zip(divisor.0[..degree].iter().rev()));
            quotient[i] = field.mul(&field.sub(&self.0[i + degree], &known), &inverse);
        }
        Self::new(quotient)
    }

    /// The quotient and the remainder. Panics if `divisor` is zero.
    pub fn div_rem(&self, divisor: &Self, field: &Fq) -> (Self, Self) {
        let quotient = self.div(divisor, field);
        let remainder = (self.0.iter().take(divisor.0.len() - 1).enumerate())
            .map(|(k, c)| field.sub(c, &field.dot(quotient.0.iter().zip(divisor.0[..=k].iter().rev()))))
            .collect();
        (quotient, remainder)
    }

    /// The remainder. Panics if `divisor` is zero.
    pub fn rem(&self, divisor: &Self, field: &Fq) -> Self {
        self.div_rem(divisor, field).1
    }

    pub fn pow_mod(&self, exponent: &BigUint, modulus: &Self, field: &Fq) -> Self {
        (0..exponent.bits()).rev().fold(Self::constant(field.one()).rem(modulus, field), |power, bit| {
            let square = power.mul(&power, field).rem(modulus, field);
            if exponent.bit(bit) { square.mul(self, field).rem(modulus, field) } else { square }
        })
    }

    pub fn derivative(&self, field: &Fq) -> Self {
        self.0.iter().enumerate().skip(1).map(|(i, c)| field.mul_integer(c, i as i64)).collect()
    }

    pub fn evaluate(&self, x: &FqElement, field: &Fq) -> FqElement {
        self.0.iter().rev().fold(field.zero(), |value, c| field.add(&field.mul(&value, x), c))
    }

    /// f(x + shift).
    pub fn translate(&self, shift: &FqElement, field: &Fq) -> Self {
        let mut c = self.0.clone();
        for start in 1..c.len() {
            for i in (start..c.len()).rev() {
                c[i - 1] = field.add(&c[i - 1], &field.mul(&c[i], shift));
            }
        }
        Self(c)
    }

    /// x^degree·f(1/x), where `degree` is at least that of f.
    pub fn reverse(&self, degree: usize, field: &Fq) -> Self {
        debug_assert!(self.degree() <= Some(degree));
        (0..=degree).rev().map(|i| self.coefficient(i, field)).collect()
    }

    /// The monic gcd; zero if both are zero.
    pub fn gcd(&self, other: &Self, field: &Fq) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            (b, a) = (a.rem(&b, field), b);
        }
        a.monic(field)
    }

    /// The monic gcd d, and u with u·self ≡ d modulo `other`.
    pub fn gcd_cofactor(&self, other: &Self, field: &Fq) -> (Self, Self) {
        let (mut a, mut b) = (self.clone(), other.clone());
        let (mut u, mut v) = (Self::constant(field.one()), Self::zero());
        while !b.is_zero() {
            if b.degree() == Some(0) {
                (a, u) = (b, v);
                break;
            }
            let (quotient, remainder) = a.div_rem(&b, field);
            (v, u) = (u.sub(&quotient.mul(&v, field), field), v);
            (a, b) = (b, remainder);
        }
        let scale = a.leading().and_then(|c| field.inv(c)).unwrap_or_else(|| field.zero());
        (a.scale(&scale, field), u.scale(&scale, field))
    }

    /// Whether it is nonzero and has no repeated root in the algebraic closure.
    pub fn is_squarefree(&self, field: &Fq) -> bool {
        self.gcd(&self.derivative(field), field).degree() == Some(0)
    }
}

impl FromIterator<FqElement> for Poly {
    fn from_iter<I: IntoIterator<Item = FqElement>>(coefficients: I) -> Self {
        Self::new(coefficients.into_iter().collect())
    }
}
