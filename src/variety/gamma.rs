//! Morita's gamma function Γ_p at rational numbers, in memory that does not grow with p.
//!
//! The kernel sums Dwork's series Γ_p(pz − r) = Σ_k p^k·b_(pk+r)·(z)_k, and keeps p of the bₙ to do so. Its term k has a
//! valuation above k − 3(k + 1)/p. So if p ≥ 3(ε + 1), it is modulo p^ε a polynomial in z of degree below ε. That is
//! interpolated here from its values at z = 0, −1, …, where Γ_p is the reciprocal of a factorial.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_integer::Integer;

use crate::algebra::local_ring::{LocalRing, Residues};
use crate::algebra::zq::Zq;
use crate::kernel::ring::digit_below;

/// A running product is reduced after this many factors, since a division costs far more than a product by a word.
const UNREDUCED_FACTORS: i64 = 16;

/// Γ_p(numerator/denominator) for each numerator, to the precision of `zq`.
pub(super) fn gammas(zq: &Zq, numerators: &[i64], denominator: i64) -> Vec<BigInt> {
    if zq.shape().radix.p as usize >= 3 * (zq.digits() + 1) {
        return interpolated(&Residues::of(zq), zq.digits(), numerators, denominator.abs());
    }
    zq.gammas(numerators, denominator.unsigned_abs()).iter().map(|x| zq.coefficients(x).swap_remove(0)).collect()
}

fn interpolated(ring: &Residues, digits: usize, numerators: &[i64], denominator: i64) -> Vec<BigInt> {
    let (p, residue) = (i64::from(ring.p), |numerator| digit_below(ring.p, numerator, denominator as u64));
    let residues: BTreeSet<i64> = numerators.iter().copied().map(residue).collect();

    // For each r, the values of y ↦ Γ_p(−py − r). 1/Γ_p(−n) is n! with −1 in the place of each multiple of p.
    let (mut tables, mut factorial) = (BTreeMap::<i64, Vec<BigInt>>::new(), BigInt::from(1));
    for n in 0..p * digits as i64 {
        if n > 0 {
            factorial *= if n % p == 0 { -1 } else { n };
        }
        if n % UNREDUCED_FACTORS == 0 {
            factorial %= &ring.modulus;
        }
        if residues.contains(&(n % p)) {
            tables.entry(n % p).or_default().push(ring.invert(&factorial));
        }
    }
    for differences in tables.values_mut() {
        for done in 1..digits {
            (done..digits).rev().for_each(|k| differences[k] = &differences[k] - &differences[k - 1]);
        }
    }

    // Newton's series Σ Δ^k·C(y, k), by Horner's rule. All its divisors are below p, but for the denominator.
    let inverses: Vec<_> = (1..=digits as i64).map(|k| ring.invert(&(k * denominator).into())).collect();
    let value = |&numerator: &i64| {
        let r = residue(numerator);
        let y_numerator = -(numerator + r * denominator) / p;
        let horner = |higher: BigInt, (k, difference): (usize, &BigInt)| {
            (higher * (y_numerator - k as i64 * denominator) * &inverses[k] + difference).mod_floor(&ring.modulus)
        };
        tables[&r].iter().enumerate().rfold(BigInt::ZERO, horner)
    };
    numerators.iter().map(value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Backend;

    #[test]
    fn interpolation_agrees_with_the_series_down_to_the_least_prime_that_takes_it() {
        let numerators: Vec<i64> = (-30..30).chain([-100_003, 70_001]).collect();
        for (p, digits) in [(7, 1), (11, 2), (13, 3), (37, 11), (1009, 5)] {
            let zq = Zq::new(p, &[0, 1], digits, Backend::Auto).unwrap();
            let series: Vec<_> = zq.gammas(&numerators, 12).iter().flat_map(|x| zq.coefficients(x)).collect();
            assert_eq!(gammas(&zq, &numerators, 12), series, "p = {p}");
        }
    }

    /// Γ_p(1/2)² is (−1)^((p + 1)/2).
    #[test]
    fn the_value_at_one_half_is_a_fourth_root_of_unity() {
        for (p, square) in [(10007, 1), (65521, -1)] {
            let zq = Zq::new(p, &[0, 1], 4, Backend::Auto).unwrap();
            assert_eq!(Residues::of(&zq).balanced(&gammas(&zq, &[1], 2)[0].pow(2)), square.into());
        }
    }
}
