//! The arithmetic of a group order.

use crypto_bigint::BoxedUint;
use crypto_primes::{Flavor, is_prime};
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// The largest cofactor that trial division looks for.
pub(super) const MAX_COFACTOR: u32 = 1 << 20;

/// The largest prime factor of `order` and its cofactor, unless that is above `max_cofactor`.
pub(super) fn split(order: &BigUint, max_cofactor: u32) -> Option<(BigUint, u32)> {
    let (mut rest, mut cofactor, mut divisor) = (order.clone(), 1, 2);
    while divisor <= max_cofactor / cofactor && rest > divisor.into() {
        if (&rest % divisor).is_zero() {
            (rest, cofactor) = (rest / divisor, cofactor * divisor);
        } else {
            divisor += 1 + divisor % 2;
        }
    }
    is_prime(Flavor::Any, &BoxedUint::from_be_slice_vartime(&rest.to_bytes_be())).then_some((rest, cofactor))
}

/// The order of q modulo the prime, if it is at most `bound`.
pub(super) fn embedding_degree(q: &BigUint, prime: &BigUint, bound: u32) -> Option<u32> {
    let powers = std::iter::successors(Some(q % prime), |power| Some(power * q % prime));
    (1..=bound).zip(powers).find_map(|(degree, power)| power.is_one().then_some(degree))
}
