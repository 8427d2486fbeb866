//! Operations on L-polynomials L(T) = Π(1 − α·T), given from the constant term up.

use std::collections::VecDeque;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The sums of the k-th powers of the α, for k = 1, 2, …. Only as many are kept as the degree of L.
fn stream(l_polynomial: &[BigInt]) -> impl Iterator<Item = BigInt> {
    let mut recent: VecDeque<BigInt> = VecDeque::new();
    (1..).map(move |k: usize| {
        let known: BigInt = l_polynomial.iter().skip(1).zip(&recent).map(|(a, s)| a * s).sum();
        let sum = -known - l_polynomial.get(k).map_or_else(BigInt::zero, |a| a * k);
        recent.push_front(sum.clone());
        recent.truncate(l_polynomial.len() - 1);
        sum
    })
}

/// The sums of the k-th powers of the α, for k = 1 … `count`.
pub(crate) fn power_sums(l_polynomial: &[BigInt], count: usize) -> Vec<BigInt> {
    stream(l_polynomial).take(count).collect()
}

/// The coefficients of T^0 … T^k from the first k power sums; `None` if they are not integers.
pub(crate) fn from_power_sums(sums: &[BigInt]) -> Option<Vec<BigInt>> {
    let mut coefficients = vec![BigInt::one()];
    for k in 1..=sums.len() {
        let total: BigInt = coefficients.iter().rev().zip(sums).map(|(a, s)| a * s).sum();
        let (quotient, remainder) = total.div_rem(&k.into());
        coefficients.push(remainder.is_zero().then_some(-quotient)?);
    }
    Some(coefficients)
}

/// The L-polynomial of the same variety over the extension of the given degree.
pub(crate) fn base_change(l_polynomial: &[BigInt], degree: usize) -> Vec<BigInt> {
    let sums: Vec<_> = stream(l_polynomial).skip(degree - 1).step_by(degree).take(l_polynomial.len() - 1).collect();
    from_power_sums(&sums).expect("powers of algebraic integers are algebraic integers")
}

/// L(−T), which belongs to the quadratic twist.
pub(crate) fn twist(l_polynomial: &[BigInt]) -> Vec<BigInt> {
    l_polynomial.iter().enumerate().map(|(i, a)| if i % 2 == 0 { a.clone() } else { -a }).collect()
}
