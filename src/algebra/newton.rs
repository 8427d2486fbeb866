//! Newton's identities, between a polynomial Π(1 − α·T) = 1 + a₁·T + a₂·T² + … and the power sums sₖ = Σ αᵏ:
//!
//! ```text
//! k·aₖ + sₖ + s₁·aₖ₋₁ + … + sₖ₋₁·a₁ = 0
//! ```
//!
//! Coefficients are listed from a₀ = 1, and sums from s₁. The kernel has a constant-time form of its own.

use std::collections::VecDeque;

use num_bigint::BigInt;

use super::Fp;

/// What the identities need of a commutative ring.
pub(crate) trait NewtonRing {
    type Value: Clone;

    fn natural(&self, k: usize) -> Self::Value;

    /// −Σ a·b over the pairs.
    fn negated_dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Value, &'a Self::Value)>) -> Self::Value
    where
        Self::Value: 'a;
}

/// s₁, s₂, … without end. Only as many are kept as the degree of the polynomial.
pub(crate) fn power_sums<'a, R: NewtonRing>(
    ring: &'a R,
    coefficients: &'a [R::Value],
) -> impl Iterator<Item = R::Value> + 'a {
    let mut latest_first = VecDeque::new();
    (1..).map(move |k| {
        // Up to the degree, k stands in the place of s₀ and gives the term k·aₖ. Past it the coefficients run out first.
        let index = ring.natural(k);
        let sum = ring.negated_dot(coefficients[1..].iter().zip(latest_first.iter().chain([&index])));
        latest_first.push_front(sum.clone());
        latest_first.truncate(coefficients.len() - 1);
        sum
    })
}

/// k·aₖ, from a₀ … aₖ₋₁ and s₁ … sₖ. If sₖ is not among the sums, this gives k·aₖ + sₖ.
pub(crate) fn next_multiple<R: NewtonRing>(ring: &R, known: &[R::Value], sums: &[R::Value]) -> R::Value {
    debug_assert!(sums.len() + 1 >= known.len());
    ring.negated_dot(sums.iter().zip(known.iter().rev()))
}

/// a₀ … aₘ from s₁ … sₘ. `divide` takes k·aₖ and k to aₖ.
pub(crate) fn coefficients<R: NewtonRing>(
    ring: &R,
    sums: &[R::Value],
    divide: impl Fn(R::Value, usize) -> R::Value,
) -> Vec<R::Value> {
    let mut known = vec![ring.natural(1)];
    for k in 1..=sums.len() {
        known.push(divide(next_multiple(ring, &known, sums), k));
    }
    known
}

/// The ring Z.
pub(crate) struct ExactIntegers;

impl NewtonRing for ExactIntegers {
    type Value = BigInt;

    fn natural(&self, k: usize) -> BigInt {
        k.into()
    }

    fn negated_dot<'a>(&self, pairs: impl Iterator<Item = (&'a BigInt, &'a BigInt)>) -> BigInt {
        -pairs.map(|(a, b)| a * b).sum::<BigInt>()
    }
}

impl NewtonRing for Fp {
    type Value = u32;

    fn natural(&self, k: usize) -> u32 {
        self.reduce(k as u64)
    }

    fn negated_dot<'a>(&self, pairs: impl Iterator<Item = (&'a u32, &'a u32)>) -> u32 {
        let sum: u128 = pairs.map(|(&a, &b)| u128::from(u64::from(a) * u64::from(b))).sum();
        self.sub(0, (sum % u128::from(self.p)) as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_roots_give_their_sums_and_their_polynomial() {
        // (1 − 2T)(1 + 3T)(1 − 5T)
        let polynomial = [1, -4, -11, 30].map(BigInt::from);
        let expected: Vec<BigInt> =
            (1..=8).map(|k| [2, -3, 5].map(|root| BigInt::from(root).pow(k)).iter().sum()).collect();
        assert_eq!(Vec::from_iter(power_sums(&ExactIntegers, &polynomial).take(8)), expected);
        let padded = [&polynomial[..], &vec![BigInt::ZERO; 5]].concat();
        assert_eq!(coefficients(&ExactIntegers, &expected, |multiple, k| multiple / k), padded);

        let modulo_7 = |integers: &[BigInt]| crate::algebra::residues(integers, 7);
        assert_eq!(Vec::from_iter(power_sums(&Fp::new(7), &modulo_7(&polynomial)).take(8)), modulo_7(&expected));
        assert_eq!(Vec::from_iter(power_sums(&Fp::new(7), &[1]).take(3)), [0; 3]);
    }
}
