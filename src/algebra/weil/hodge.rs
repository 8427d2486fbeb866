//! The exact L-polynomial from an approximate Frobenius matrix, using the Hodge polygon.
//!
//! Let h₁ ≤ h₂ ≤ … be the Hodge slopes. If the p-power Frobenius is known modulo p^m on the crystalline lattice,
//! the coefficient aᵢ of the L-polynomial over F_q is known modulo q^(h₁ + … + hᵢ)·p^(m − hᵢ).

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::algebra::local_ring::{LocalRing, Residues, centred, polynomial_product};
use crate::algebra::newton::{self, ExactIntegers};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::split_valuation;

/// In odd weight the upper half of the coefficients is computed as a check while q^(bw/2) has at most this many bits.
/// Beyond that the first coefficients have many digits to spare.
const CHECKED_BITS: u64 = 128;
/// An elliptic curve has no such coefficients, so its trace gets a modulus this many times larger than it needs.
const ELLIPTIC_SPARE: u32 = 256;

/// Recovers the L-polynomials that have one Hodge polygon, over one field.
pub(crate) struct HodgeRecovery {
    p: u32,
    field_degree: usize,
    weight: usize,
    slopes: Vec<usize>,
    /// m: the least that is above every slope, determines the polynomial and tells the two signs apart.
    pub(crate) digits: usize,
}

impl HodgeRecovery {
    /// For cohomology of this weight. The Hodge slopes are in increasing order, one for each basis element.
    pub(crate) fn new(slopes: Vec<usize>, weight: usize, p: u32, field_degree: usize) -> Self {
        let digits = slopes[slopes.len() - 1] + 1 + usize::from(p == 2);
        let mut weil = Self { p, field_degree, weight, slopes, digits };
        weil.digits += weil.missing_digits();
        weil
    }

    /// q^(halves·w/2).
    fn scale(&self, halves: usize) -> BigInt {
        BigInt::from(self.p).pow((self.field_degree * halves * self.weight / 2) as u32)
    }

    /// The square of the Weil bound on the power sum sᵢ.
    fn squared_bound(&self, i: usize) -> BigInt {
        self.scale(2 * i) * self.slopes.len().pow(2)
    }

    /// The digits of aᵢ that m digits of Frobenius give.
    fn known_digits(&self, i: usize) -> usize {
        self.field_degree * self.slopes[..i].iter().sum::<usize>() + self.digits - self.slopes[i - 1]
    }

    /// The number of coefficients to compute. In even weight the last coefficient gives the sign.
    fn computed(&self) -> usize {
        let rank = self.slopes.len();
        if self.weight.is_multiple_of(2) || rank == 2 || self.scale(rank).bits() <= CHECKED_BITS {
            rank
        } else {
            rank / 2
        }
    }

    /// How many more digits the Weil bounds ask for.
    fn missing_digits(&self) -> usize {
        let rank = self.slopes.len();
        let needed = |i: usize| {
            // Once the earlier ones are known, Newton's identity gives sᵢ modulo i times the modulus of aᵢ.
            let quotient: BigInt =
                (self.squared_bound(i) * 4u32).sqrt() * if rank == 2 { ELLIPTIC_SPARE } else { 1 } / i;
            let mut digits = ((quotient.bits().max(2) - 2) as f64 / f64::from(self.p).log2()) as usize;
            while BigInt::from(self.p).pow(digits as u32) <= quotient {
                digits += 1;
            }
            digits.saturating_sub(self.known_digits(i))
        };
        (1..=rank / 2).map(needed).fold(0, usize::max)
    }

    /// How many power sums a diagonal block of this size needs, and to how many digits.
    pub(crate) fn power_sums(&self, size: usize) -> (usize, usize) {
        // The block's own Hodge polygon ends below the sum of the largest slopes, and its coefficients are multiplied
        // by those of the other blocks.
        let own = self.field_degree * self.slopes.iter().rev().take(size).sum::<usize>() + self.digits;
        let count = size.min(self.computed());
        let lost: usize = (1..=count as u64).map(|i| split_valuation(self.p, i).0).sum();
        (count, own.min(self.known_digits(self.computed())) + lost)
    }

    /// The first coefficients of the polynomial of a block, from the power sums of its approximation taken as exact.
    pub(crate) fn block(&self, sums: &[BigInt], digits: usize) -> Vec<BigInt> {
        let (ring, lost) = (Residues::new(self.p, digits), |i: usize| split_valuation(self.p, i as u64).0);
        newton::coefficients(&ExactIntegers, sums, |multiple, i| {
            let unit = ring.invert(&ring.shift_down(&i.into(), lost(i)));
            ring.mul(&ring.shift_down(&multiple, lost(i)), &unit)
        })
    }

    /// det(1 − T·Frobenius), from the polynomials of all the blocks. Everything that is known twice has to agree.
    pub(crate) fn recover(&self, blocks: &[Vec<BigInt>]) -> Result<Vec<BigInt>, Error> {
        let failure = |what| Error::new(ErrorKind::Check, format!("the Frobenius matrix violates the {what}"));
        let (rank, count) = (self.slopes.len(), self.computed());
        let ring = Residues::new(self.p, self.known_digits(count));
        let mut approximate = vec![BigInt::one()];
        for block in blocks {
            approximate = polynomial_product(&ring, &approximate, block);
            approximate.truncate(count + 1);
        }
        let modulus = |i| BigInt::from(self.p).pow(self.known_digits(i) as u32);

        let (mut exact, mut exact_sums) = (vec![BigInt::one()], Vec::new());
        for (i, near) in approximate.iter().enumerate().take(rank / 2 + 1).skip(1) {
            let (centre, step) = (newton::next_multiple(&ExactIntegers, &exact, &exact_sums), modulus(i) * i);
            let sum = centred(&(&centre - near * i), &step);
            if &sum * &sum > self.squared_bound(i) {
                return Err(failure("Weil bounds"));
            }
            exact.push((centre - &sum) / i);
            exact_sums.push(sum);
        }

        // In odd weight the cup product is alternating, so the sign is +.
        let signs = if self.weight.is_multiple_of(2) { [1, -1].as_slice() } else { &[1] };
        let complete = |&sign: &i32| -> Vec<BigInt> {
            let coefficient = |i: usize| match (2 * i).checked_sub(rank) {
                Some(halves) => &exact[rank - i] * self.scale(halves) * sign,
                None => exact[i].clone(),
            };
            (0..=rank).map(coefficient).collect()
        };
        let agrees = |candidate: &Vec<BigInt>| {
            candidate.starts_with(&exact)
                && (1..=count).all(|i| ((&candidate[i] - &approximate[i]) % modulus(i)).is_zero())
        };
        signs.iter().map(complete).find(agrees).ok_or_else(|| failure("functional equation"))
    }
}
