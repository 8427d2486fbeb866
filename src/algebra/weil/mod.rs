//! Operations on L-polynomials L(T) = Π(1 − α·T), given from the constant term up.

mod hodge;

use num_bigint::BigInt;

pub(crate) use self::hodge::HodgeRecovery;
use super::newton::{self, ExactIntegers};

/// The sums of the k-th powers of the α, for k = 1 … `count`.
pub(crate) fn power_sums(l_polynomial: &[BigInt], count: usize) -> Vec<BigInt> {
    newton::power_sums(&ExactIntegers, l_polynomial).take(count).collect()
}

/// The coefficients of T^0 … T^k from the first k power sums; `None` if they are not integers.
pub(crate) fn from_power_sums(sums: &[BigInt]) -> Option<Vec<BigInt>> {
    let coefficients = newton::coefficients(&ExactIntegers, sums, |multiple, k| multiple / k);
    // A division that left a remainder changes the sums.
    (power_sums(&coefficients, sums.len()) == sums).then_some(coefficients)
}

/// The L-polynomial of the same variety over the extension of the given degree.
pub(crate) fn base_change(l_polynomial: &[BigInt], degree: usize) -> Vec<BigInt> {
    let sums = newton::power_sums(&ExactIntegers, l_polynomial).skip(degree - 1).step_by(degree);
    let sums: Vec<_> = sums.take(l_polynomial.len() - 1).collect();
    from_power_sums(&sums).expect("powers of algebraic integers are algebraic integers")
}

/// L(−T), which belongs to the quadratic twist.
pub(crate) fn twist(l_polynomial: &[BigInt]) -> Vec<BigInt> {
    l_polynomial.iter().enumerate().map(|(i, a)| if i % 2 == 0 { a.clone() } else { -a }).collect()
}

/// Whether α ↦ weight/α permutes the inverse roots of a polynomial of even degree.
pub(crate) fn has_functional_equation(polynomial: &[BigInt], weight: &BigInt) -> bool {
    let middle = polynomial.len() / 2;
    let mirrors = |sign: i32| {
        (0..=middle).all(|k| polynomial[middle + k] == sign * weight.pow(k as u32) * &polynomial[middle - k])
    };
    mirrors(1) || mirrors(-1)
}
