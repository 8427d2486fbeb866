//! The transform primes: the largest primes below 2^50 that are one more than a multiple of 2^25. All is public.

use crate::kernel::backend::PRIME_BITS;
use crate::kernel::integer::pow_mod;

/// Each prime is one more than a multiple of two to this power. It is half of [`PRIME_BITS`], as Proth's test requires.
pub(super) const TWO_ADICITY: u32 = 25;

/// The longest transform. Its twiddles have an order that divides the length, and so divides each prime less one.
pub(crate) const MAX_LENGTH: usize = 1 << (TWO_ADICITY - 1);

/// The most primes in a product.
///
/// The Chinese remainder formula divides by 2^50 in the place of each prime, so the primes must stay close to that.
/// The first 400 are within 2^38 of it, and a test shows that their gaps together fit in the room that
/// `Shape::primes_for` leaves.
pub(crate) const MAX_PRIMES: usize = 400;

/// A transform prime.
#[derive(Clone, Copy)]
pub(super) struct TransformPrime {
    pub(super) value: u64,
    /// A root of unity of order 2^[`TWO_ADICITY`].
    pub(super) root: u64,
}

/// The primes, from the largest down.
pub(super) fn primes() -> impl Iterator<Item = TransformPrime> {
    /// Trial divisors, and then candidates for a non-residue. The rare prime that has none among them is passed over.
    const BASES: [u64; 12] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
    (1..1u64 << (PRIME_BITS - TWO_ADICITY)).rev().filter_map(|k| {
        let m = (k << TWO_ADICITY) + 1;
        if BASES.iter().any(|&base| m.is_multiple_of(base)) {
            return None;
        }
        // Proth's theorem: m is prime if some base to the power (m − 1)/2 is −1. That base to the power k is the root.
        let (base, power) = BASES.iter().map(|&base| (base, pow_mod(base, m / 2, m))).find(|&(_, power)| power != 1)?;
        (power == m - 1).then(|| TransformPrime { value: m, root: pow_mod(base, k, m) })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A coefficient x is at most 2/5 of 2^(50k). The formula rounds Σ yᵢ/2^50 in the place of Σ yᵢ/mᵢ, whose distance
    /// from the right integer is |x|/Π. The two errors together must stay below 1/2.
    #[test]
    fn the_primes_are_close_enough_to_a_power_of_two() {
        let gaps: Vec<u64> = primes().take(MAX_PRIMES).map(|prime| (1 << PRIME_BITS) - prime.value).collect();
        assert!(gaps.len() == MAX_PRIMES && gaps.iter().all(|&gap| gap < 1 << 38));
        let relative = gaps.iter().map(|&gap| gap as f64 / (1u64 << PRIME_BITS) as f64);
        let product: f64 = relative.clone().map(|gap| 1.0 - gap).product();
        assert!(0.4 / product + relative.sum::<f64>() < 0.49);
    }

    #[test]
    fn each_root_has_the_full_order() {
        for TransformPrime { value, root } in primes().take(MAX_PRIMES) {
            assert_eq!(pow_mod(root, 1 << (TWO_ADICITY - 1), value), value - 1);
        }
    }
}
