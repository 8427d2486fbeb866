//! The ring F_p\[t\]/(m) for any monic m, and the test that it is a field.

use super::prime::{Fp, prime_factors, trimmed};

/// A modulus is sparse if it has at most this many lower terms, all in the lower half.
const SPARSE_TERMS: usize = 8;

#[derive(Debug)]
enum RemainderMethod {
    /// t^n as a list of (exponent, coefficient).
    Sparse(Vec<(usize, u32)>),
    /// Barrett's constant ⌊t^(2n−1)/m⌋.
    Dense(Vec<u32>),
}

/// F_p\[t\]/(m). Residues are vectors of length n = deg m.
#[derive(Debug)]
pub(super) struct QuotientRing {
    pub prime: Fp,
    pub modulus: Vec<u32>,
    reduction: RemainderMethod,
}

/// The ring map that sends t to a given residue, by Brent and Kung's baby and giant steps.
#[derive(Clone, Debug)]
pub(super) struct Composition {
    baby_steps: Vec<Vec<u32>>,
    giant_step: Vec<u32>,
}

impl Composition {
    /// Keeps the first `steps` powers of `image`.
    pub fn new(ring: &QuotientRing, image: &[u32], steps: usize) -> Self {
        let mut baby_steps = Vec::with_capacity(steps);
        let mut power = ring.reduce(vec![1]);
        for _ in 0..steps.max(1) {
            let next = ring.mul(&power, image);
            baby_steps.push(std::mem::replace(&mut power, next));
        }
        Self { baby_steps, giant_step: power }
    }

    /// The polynomial `a` at the image of t.
    pub fn apply(&self, ring: &QuotientRing, a: &[u32]) -> Vec<u32> {
        trimmed(a).chunks(self.baby_steps.len()).rev().fold(vec![0; ring.degree()], |sum, block| {
            let mut sum = ring.mul(&sum, &self.giant_step);
            for (&c, power) in block.iter().zip(&self.baby_steps) {
                ring.prime.add_multiple(&mut sum, c, power);
            }
            sum
        })
    }
}

impl QuotientRing {
    /// `modulus` is monic, reduced and of positive degree.
    pub fn new(prime: Fp, modulus: Vec<u32>) -> Self {
        let n = modulus.len() - 1;
        let terms: Vec<_> = (0..n).filter(|&i| modulus[i] != 0).map(|i| (i, prime.p - modulus[i])).collect();
        let reduction = if terms.len() <= SPARSE_TERMS && terms.iter().all(|&(i, _)| 2 * i <= n) {
            RemainderMethod::Sparse(terms)
        } else {
            let (mut remainder, mut quotient) = (vec![0; 2 * n], vec![0; n]);
            remainder[2 * n - 1] = 1;
            for i in (0..n).rev() {
                quotient[i] = remainder[i + n];
                prime.add_multiple(&mut remainder[i..], prime.sub(0, quotient[i]), &modulus);
            }
            RemainderMethod::Dense(quotient)
        };
        Self { prime, modulus, reduction }
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn is_sparse(&self) -> bool {
        matches!(self.reduction, RemainderMethod::Sparse(_))
    }

    /// The residue of a polynomial of any degree with coefficients below p.
    pub fn reduce(&self, mut a: Vec<u32>) -> Vec<u32> {
        let n = self.degree();
        while a.len() > n {
            match &self.reduction {
                RemainderMethod::Sparse(terms) => {
                    let start = n.max(a.len() - n.div_ceil(2));
                    let (low, high) = a.split_at_mut(start);
                    for &(exponent, c) in terms {
                        self.prime.add_multiple(&mut low[start - n + exponent..], c, high);
                    }
                    a.truncate(start);
                }
                RemainderMethod::Dense(reciprocal) => {
                    let offset = a.len().saturating_sub(2 * n);
                    // Only as many terms of the reciprocal matter as the quotient has.
                    let length = a.len() - offset - n;
                    let scaled = self.prime.product(&a[offset + n..], &reciprocal[n - length..]);
                    let multiple = self.prime.product(scaled.get(length - 1..).unwrap_or(&[]), &self.modulus[..n]);
                    a.truncate(offset + n);
                    self.prime.add_multiple(&mut a[offset..], self.prime.p - 1, &multiple);
                }
            }
        }
        a.resize(n, 0);
        a
    }

    pub fn mul(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        self.reduce(self.prime.product(a, b))
    }

    /// The power whose exponent has the given bits, highest first.
    pub fn pow(&self, a: &[u32], bits: impl Iterator<Item = bool>) -> Vec<u32> {
        bits.fold(self.reduce(vec![1]), |power, bit| {
            let square = if self.prime.p == 2 { self.frobenius(&power) } else { self.mul(&power, &power) };
            if bit { self.mul(&square, a) } else { square }
        })
    }

    /// Whether a p-th power is best found by spreading out the coefficients and reducing.
    fn spreads(&self) -> bool {
        self.prime.p <= if self.is_sparse() { 31 } else { 5 }
    }

    /// The p-th power.
    pub fn frobenius(&self, a: &[u32]) -> Vec<u32> {
        let (p, a) = (self.prime.p, trimmed(a));
        if a.len() > 1 && !self.spreads() {
            return self.pow(a, (0..=p.ilog2()).rev().map(|bit| p >> bit & 1 == 1));
        }
        let mut spread = vec![0; a.len().saturating_sub(1) * p as usize + 1];
        spread.iter_mut().step_by(p as usize).zip(a).for_each(|(slot, &c)| *slot = c);
        self.reduce(spread)
    }

    /// The (p^k)-th power of t.
    pub fn conjugate_of_generator(&self, k: usize) -> Vec<u32> {
        let n = self.degree();
        // A composition takes 2√n products, and saves k/2 p-th powers.
        let powers_per_composition = match (self.spreads(), self.is_sparse()) {
            (true, true) => 32 * n.isqrt() / self.prime.p as usize,
            (true, false) => 4 * n.isqrt() / self.prime.p as usize,
            (false, _) => n.isqrt() / self.prime.p.ilog2() as usize,
        };
        let (start, remaining) = if k / 2 > powers_per_composition {
            let half = self.conjugate_of_generator(k / 2);
            (Composition::new(self, &half, n.isqrt()).apply(self, &half), k % 2)
        } else {
            (self.reduce(vec![0, 1]), k)
        };
        (0..remaining).fold(start, |power, _| self.frobenius(&power))
    }

    fn minus_generator(&self, mut a: Vec<u32>) -> Vec<u32> {
        a[1] = self.prime.sub(a[1], 1);
        a
    }

    fn is_unit(&self, a: &[u32]) -> bool {
        self.prime.euclid(&self.modulus, a, false).0.len() == 1
    }

    /// Whether the modulus has a proper factor of degree at most `bound`.
    pub fn has_small_factor(&self, bound: usize) -> bool {
        let (n, p) = (self.degree(), self.prime.p as usize);
        let (mut power, mut product, bound) = (self.reduce(vec![0, 1]), vec![1], bound.min(n / 2));
        (1..=bound).any(|degree| {
            power = self.frobenius(&power);
            product = self.mul(&product, &self.minus_generator(power.clone()));
            // A gcd is cheap while t^(p^degree) is short. After that, one serves many degrees.
            let due = degree <= n.ilog(p) as usize || degree.is_power_of_two() || degree == bound;
            due && !self.is_unit(&std::mem::replace(&mut product, vec![1]))
        })
    }

    /// Rabin's irreducibility test.
    pub fn is_field(&self) -> bool {
        let n = self.degree();
        self.conjugate_of_generator(n) == self.reduce(vec![0, 1])
            && prime_factors(n as u64)
                .into_iter()
                .all(|factor| self.is_unit(&self.minus_generator(self.conjugate_of_generator(n / factor as usize))))
    }
}
