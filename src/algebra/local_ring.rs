//! One interface for the rings over which linear algebra is done: F_p, F_q, Z/p^m and Z_q.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::zq::{Number, Zq};
use super::{Fp, Fq, FqElement};

/// A field, or Z_q modulo a power of p.
pub(crate) trait LocalRing {
    type Element: Clone + PartialEq;

    fn integer(&self, value: i64) -> Self::Element;

    fn is_zero(&self, a: &Self::Element) -> bool;

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `target −= a·b`.
    fn subtract_product(&self, target: &mut Self::Element, a: &Self::Element, b: &Self::Element);

    /// The inverse of a unit.
    fn invert(&self, unit: &Self::Element) -> Self::Element;

    /// The valuation of a nonzero element.
    fn valuation(&self, _a: &Self::Element) -> usize {
        0
    }

    /// Some quotient of a multiple of p^digits by that power.
    fn shift_down(&self, a: &Self::Element, _digits: usize) -> Self::Element {
        a.clone()
    }
}

pub(crate) fn polynomial_product<R: LocalRing>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let (mut product, minus_one) = (vec![ring.integer(0); a.len() + b.len() - 1], ring.integer(-1));
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !ring.is_zero(x)) {
        let negated = ring.mul(x, &minus_one);
        product[i..].iter_mut().zip(b).for_each(|(sum, y)| ring.subtract_product(sum, &negated, y));
    }
    product
}

impl LocalRing for Fq {
    type Element = FqElement;

    fn integer(&self, value: i64) -> FqElement {
        Fq::integer(self, value)
    }

    fn is_zero(&self, a: &FqElement) -> bool {
        a.is_zero()
    }

    fn mul(&self, a: &FqElement, b: &FqElement) -> FqElement {
        Fq::mul(self, a, b)
    }

    fn subtract_product(&self, target: &mut FqElement, a: &FqElement, b: &FqElement) {
        self.add_multiple(target, -1, &Fq::mul(self, a, b));
    }

    fn invert(&self, unit: &FqElement) -> FqElement {
        self.inv(unit).expect("a unit is not zero")
    }
}

impl LocalRing for Zq {
    type Element = Number;

    fn integer(&self, value: i64) -> Number {
        Zq::integer(self, value)
    }

    fn is_zero(&self, a: &Number) -> bool {
        a.is_zero()
    }

    fn mul(&self, a: &Number, b: &Number) -> Number {
        Zq::mul(self, a, b)
    }

    fn subtract_product(&self, target: &mut Number, a: &Number, b: &Number) {
        self.with_scratch(|ring, scratch| ring.add_product(target, -1, a, b, scratch));
    }

    fn invert(&self, unit: &Number) -> Number {
        Zq::invert(self, unit).expect("a unit is not a multiple of p")
    }

    fn valuation(&self, a: &Number) -> usize {
        (1..self.shape().radix.digits).take_while(|&digits| self.is_divisible(a, digits)).count()
    }

    fn shift_down(&self, a: &Number, digits: usize) -> Number {
        self.shift(a, -(digits as isize))
    }
}

impl LocalRing for Fp {
    type Element = u32;

    fn integer(&self, value: i64) -> u32 {
        value.rem_euclid(self.p.into()) as u32
    }

    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }

    fn mul(&self, a: &u32, b: &u32) -> u32 {
        Fp::mul(*self, *a, *b)
    }

    fn subtract_product(&self, target: &mut u32, a: &u32, b: &u32) {
        *target = self.reduce(u64::from(*target) + u64::from(self.p - a) * u64::from(*b));
    }

    fn invert(&self, unit: &u32) -> u32 {
        self.inv(*unit)
    }
}

/// The representative of x in the interval from −modulus/2, inclusive, to modulus/2.
pub(super) fn centred(x: &BigInt, modulus: &BigInt) -> BigInt {
    let half = modulus / 2u32;
    (x + &half).mod_floor(modulus) - half
}

/// The integers modulo a power of p.
pub(crate) struct Residues {
    pub(crate) p: u32,
    pub(crate) modulus: BigInt,
}

impl Residues {
    pub(crate) fn new(p: u32, digits: usize) -> Self {
        Self { p, modulus: BigInt::from(p).pow(digits as u32) }
    }

    /// The integers to the precision of `zq`.
    pub(crate) fn of(zq: &Zq) -> Self {
        Self::new(zq.shape().radix.p, zq.shape().radix.digits)
    }

    /// The representative of least absolute value, and the positive one if there are two.
    pub(crate) fn balanced(&self, a: &BigInt) -> BigInt {
        -centred(&-a, &self.modulus)
    }
}

impl LocalRing for Residues {
    /// Any representative between −modulus and modulus, so that small negative numbers stay small.
    type Element = BigInt;

    fn integer(&self, value: i64) -> BigInt {
        value % &self.modulus
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a * b % &self.modulus
    }

    fn subtract_product(&self, target: &mut BigInt, a: &BigInt, b: &BigInt) {
        *target -= a * b;
        *target %= &self.modulus;
    }

    fn invert(&self, unit: &BigInt) -> BigInt {
        unit.modinv(&self.modulus).expect("a unit is prime to p")
    }

    fn valuation(&self, a: &BigInt) -> usize {
        std::iter::successors(Some(a.clone()), |a| (a % self.p).is_zero().then(|| a / self.p)).count() - 1
    }

    fn shift_down(&self, a: &BigInt, digits: usize) -> BigInt {
        a / BigInt::from(self.p).pow(digits as u32)
    }
}
