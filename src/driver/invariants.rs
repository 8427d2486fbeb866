//! What the L-polynomial of a curve says about the curve and its Jacobian.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::algebra::weil;

/// The largest field for which the LMFDB lists isogeny classes.
const LMFDB_MAX_ORDER: u32 = 1024;

/// The L-polynomial of a curve over F_{p^n}, from the constant term up.
#[derive(Clone, Copy)]
pub(crate) struct Invariants<'a> {
    pub p: u32,
    pub n: usize,
    pub l_polynomial: &'a [BigInt],
}

/// The exponent of `base` in a nonzero integer, and the rest. It takes a logarithmic number of divisions.
fn split(a: BigInt, base: &BigInt) -> (usize, BigInt) {
    let (quotient, remainder) = a.div_rem(base);
    if !remainder.is_zero() {
        return (0, a);
    }
    let (pairs, rest) = split(quotient, &(base * base));
    match rest.div_rem(base) {
        (quotient, remainder) if remainder.is_zero() => (2 * pairs + 2, quotient),
        _ => (2 * pairs + 1, rest),
    }
}

impl Invariants<'_> {
    fn genus(&self) -> usize {
        self.l_polynomial.len() / 2
    }

    /// L(1).
    pub fn jacobian_order(&self) -> BigInt {
        self.l_polynomial.iter().sum()
    }

    /// L(−1), the order of the Jacobian of the quadratic twist.
    pub fn twist_order(&self) -> BigInt {
        weil::twist(self.l_polynomial).into_iter().sum()
    }

    /// The degree of L modulo p.
    pub fn p_rank(&self) -> usize {
        self.l_polynomial.iter().rposition(|a| !(a % self.p).is_zero()).unwrap_or(0)
    }

    pub fn is_ordinary(&self) -> bool {
        self.p_rank() == self.genus()
    }

    pub fn is_supersingular(&self) -> bool {
        self.newton_slopes().iter().all(|&slope| slope == (1, 2))
    }

    /// The valuations of the eigenvalues in increasing order, with v(q) = 1, each as a reduced fraction.
    /// This holds for a variety of any dimension.
    pub fn newton_slopes(&self) -> Vec<(usize, usize)> {
        let nonzero = self.l_polynomial.iter().enumerate().filter(|(_, a)| !a.is_zero());
        let points: Vec<(usize, usize)> = nonzero.map(|(i, a)| (i, split(a.clone(), &self.p.into()).0)).collect();
        let (mut slopes, mut height) = (Vec::new(), 0);
        loop {
            let start = slopes.len();
            let edges = points.iter().filter(|&&(i, _)| i > start).map(|&(i, v)| (v - height, i - start));
            let Some((rise, run)) = edges.min_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1))) else { return slopes };
            let common = rise.gcd(&(run * self.n));
            slopes.extend(std::iter::repeat_n((rise / common, run * self.n / common), run));
            height += rise;
        }
    }

    /// The label of the Jacobian's isogeny class in the scheme of the LMFDB, for positive genus and q ≤ 1024.
    pub fn lmfdb_label(&self) -> Option<String> {
        let genus = self.genus();
        let q = self.p.checked_pow(self.n as u32).filter(|&q| q <= LMFDB_MAX_ORDER && genus > 0)?;
        // Base 26 with digits a … z; a leading a marks a negative number.
        let encode = |a: &BigInt| -> String {
            let digits = a.is_negative().then_some(0).into_iter().chain(a.magnitude().to_radix_be(26));
            digits.map(|digit| char::from(b'a' + digit)).collect()
        };
        Some(format!("{genus}.{q}.{}", self.l_polynomial[1..=genus].iter().map(encode).collect::<Vec<_>>().join("_")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integers(values: &[i64]) -> Vec<BigInt> {
        values.iter().map(|&a| a.into()).collect()
    }

    #[test]
    fn a_surface_of_p_rank_one() {
        // (1 − T + 9T²)(1 + 3T + 9T²): an ordinary curve times a supersingular one.
        let curve = Invariants { p: 3, n: 2, l_polynomial: &integers(&[1, 2, 15, 18, 81]) };
        assert_eq!(curve.newton_slopes(), [(0, 1), (1, 2), (1, 2), (1, 1)]);
        assert_eq!((curve.p_rank(), curve.is_ordinary(), curve.is_supersingular()), (1, false, false));
        assert_eq!([curve.jacobian_order(), curve.twist_order()], *integers(&[9 * 13, 11 * 7]));
    }

    #[test]
    fn p_rank_zero_is_not_supersingular_in_genus_three() {
        // y² + y = x⁷.
        let curve = Invariants { p: 2, n: 1, l_polynomial: &integers(&[1, 0, 0, -2, 0, 0, 8]) };
        assert_eq!(curve.newton_slopes(), [[(1, 3); 3], [(2, 3); 3]].concat());
        assert_eq!((curve.p_rank(), curve.is_supersingular()), (0, false));
        assert_eq!(curve.lmfdb_label().unwrap(), "3.2.a_a_ac");
        assert!(Invariants { p: 2, n: 1, l_polynomial: &integers(&[1, 2, 2]) }.is_supersingular());
    }

    #[test]
    fn every_power_is_split_off() {
        for exponent in (0..40).chain([100_000]) {
            assert_eq!(split(BigInt::from(3).pow(exponent) * -10, &3.into()), (exponent as usize, (-10).into()));
        }
    }

    #[test]
    fn labels_use_base_26_and_only_small_fields() {
        let label = |n, l: &[i64]| Invariants { p: 2, n, l_polynomial: &integers(l) }.lmfdb_label();
        assert_eq!(label(10, &[1, -27, 1024]).unwrap(), "1.1024.abb");
        assert_eq!(label(11, &[1, 1, 2048]), None);
    }
}
