//! The integers modulo a power of p that fits in a word. Linear algebra over Z_p is far faster here than in a `Zq`.

use super::Fp;
use super::local_ring::LocalRing;
use crate::kernel::integer::{inverse_mod, mul_mod, split_valuation};

/// An element is a residue from 0 up to the modulus.
pub(crate) struct WordResidues {
    p: u32,
    modulus: u64,
    /// If the modulus is below 2^32, this reduces without a division. That does not need a prime.
    short: Option<Fp>,
}

impl WordResidues {
    /// `None` unless p^`digits` is below 2^63.
    pub(crate) fn new(p: u32, digits: usize) -> Option<Self> {
        let modulus = i64::from(p).checked_pow(digits.try_into().ok()?)?.unsigned_abs();
        Some(Self { p, modulus, short: u32::try_from(modulus).ok().map(Fp::new) })
    }
}

impl LocalRing for WordResidues {
    type Element = u64;

    fn integer(&self, value: i64) -> u64 {
        value.rem_euclid(self.modulus as i64) as u64
    }

    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.short.map_or_else(|| mul_mod(*a, *b, self.modulus), |short| short.reduce(a * b).into())
    }

    #[inline]
    fn subtract_product(&self, target: &mut u64, a: &u64, b: &u64) {
        let difference = target.wrapping_sub(self.mul(a, b));
        *target = difference.min(difference.wrapping_add(self.modulus));
    }

    fn invert(&self, unit: &u64) -> u64 {
        inverse_mod(*unit, self.modulus)
    }

    fn valuation(&self, a: &u64) -> usize {
        split_valuation(self.p, *a).0
    }

    fn shift_down(&self, a: &u64, digits: usize) -> u64 {
        (0..digits).fold(*a, |a, _| a / u64::from(self.p))
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_integer::Integer;
    use rand_core::Rng;

    use super::*;
    use crate::algebra::seeded_rng;

    #[test]
    fn the_arithmetic_is_that_of_the_integers() {
        let mut rng = seeded_rng();
        assert!(WordResidues::new(2, 63).is_none());
        for (p, digits) in [(2, 1), (2, 31), (2, 32), (2, 62), (3, 39), (65521, 2), (65521, 3)] {
            let (ring, modulus) = (WordResidues::new(p, digits).unwrap(), BigInt::from(p).pow(digits as u32));
            for _ in 0..200 {
                let [a, b, c] = [(); 3].map(|()| rng.next_u64() as i64);
                let mut x = ring.integer(a);
                ring.subtract_product(&mut x, &ring.integer(b), &ring.integer(c));
                assert_eq!(BigInt::from(x), (a - BigInt::from(b) * c).mod_floor(&modulus));
                if x != 0 {
                    let unit = ring.shift_down(&x, ring.valuation(&x));
                    assert_eq!(BigInt::from(unit) * ring.invert(&unit) % &modulus, 1.into());
                }
            }
        }
    }
}
