//! Arithmetic modulo a prime below 2^32, and polynomials over F_p as slices, constant term first.

use super::packed;

/// Below this a product of two residues fits in 32 bits, and so a loop over residues fills more lanes of a vector.
const HALF_WORD: u32 = 1 << 16;

/// The field of a prime below 2^32. Its elements are bare residues, so it allocates less than an `Fq` of degree 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fp {
    pub p: u32,
    /// ⌊(2^64 − 1)/p⌋, for Barrett's reduction.
    reciprocal: u64,
}

/// The distinct prime factors of `n`, in increasing order.
pub(crate) fn prime_factors(mut n: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    let mut d = 2;
    while d * d <= n {
        if n.is_multiple_of(d) {
            factors.push(d);
            while n.is_multiple_of(d) {
                n /= d;
            }
        }
        d += 1 + d % 2;
    }
    factors.extend((n > 1).then_some(n));
    factors
}

/// Miller and Rabin's test. No composite number below 2^32 passes it for these three bases (Jaeschke).
pub fn is_prime(n: u32) -> bool {
    if n < 3 || n.is_multiple_of(2) {
        return n == 2;
    }
    let (ring, twos) = (Fp::new(n), (n - 1).trailing_zeros());
    [2, 7, 61].into_iter().filter(|&base| base != n).all(|base| {
        let odd_power = ring.pow(base % n, (n - 1) >> twos);
        let squares = std::iter::successors(Some(odd_power), |&x| Some(ring.mul(x, x)));
        odd_power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The representative of a residue modulo p of least absolute value.
pub(crate) fn balanced(residue: u32, p: u32) -> i64 {
    i64::from(residue) - if residue > p / 2 { i64::from(p) } else { 0 }
}

/// `a` without its leading zeros.
pub(super) fn trimmed(a: &[u32]) -> &[u32] {
    // Long runs of zeros are common, and a whole vector of them is tested at once.
    let zeros =
        a.as_rchunks::<16>().1.iter().rev().take_while(|run| run.iter().fold(0, |bits, c| bits | c) == 0).count();
    &a[..a[..a.len() - 16 * zeros].iter().rposition(|&c| c != 0).map_or(0, |i| i + 1)]
}

fn trim(a: &mut Vec<u32>) {
    a.truncate(trimmed(a).len());
}

impl Fp {
    pub fn new(p: u32) -> Self {
        debug_assert!(p >= 2);
        Self { p, reciprocal: u64::MAX / u64::from(p) }
    }

    #[inline]
    pub fn reduce(self, x: u64) -> u32 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = x.wrapping_sub(quotient.wrapping_mul(u64::from(self.p)));
        rest.min(rest.wrapping_sub(self.p.into())) as u32
    }

    /// Reduces a value below 2p, for p below [`HALF_WORD`].
    #[inline]
    fn fold(self, x: u32) -> u32 {
        let lowered = x.wrapping_sub(self.p);
        lowered.wrapping_add(((lowered as i32) >> 31) as u32 & self.p)
    }

    #[inline]
    pub fn add(self, a: u32, b: u32) -> u32 {
        self.sub(a, self.p.wrapping_sub(b))
    }

    #[inline]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        a.wrapping_sub(b).wrapping_add(if a < b { self.p } else { 0 })
    }

    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    pub fn pow(self, a: u32, exponent: u32) -> u32 {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    /// The inverse of a nonzero residue.
    pub fn inv(self, a: u32) -> u32 {
        self.pow(a, self.p - 2)
    }

    /// `target += c·source`, on their common length.
    pub fn add_multiple(self, target: &mut [u32], c: u32, source: &[u32]) {
        let pairs = target.iter_mut().zip(source);
        if self.p >= HALF_WORD {
            pairs.for_each(|(t, &s)| *t = self.reduce(u64::from(*t) + u64::from(c) * u64::from(s)));
        } else if c == 1 {
            pairs.for_each(|(t, &s)| *t = self.fold(t.wrapping_add(s)));
        } else if c == self.p - 1 {
            pairs.for_each(|(t, &s)| *t = self.fold(t.wrapping_add(self.p).wrapping_sub(s)));
        } else if c != 0 {
            // Shoup's product: the estimated quotient is short by at most one.
            let scaled = (c << 16) / self.p;
            pairs.for_each(|(t, &s)| {
                let quotient = s.wrapping_mul(scaled) >> 16;
                let product = self.fold(s.wrapping_mul(c).wrapping_sub(quotient.wrapping_mul(self.p)));
                *t = self.fold(t.wrapping_add(product));
            });
        }
    }

    /// The product of two polynomials; leading zeros of the factors are dropped.
    pub fn product(self, a: &[u32], b: &[u32]) -> Vec<u32> {
        self.dot([(a, b)])
    }

    /// Σ a·b over pairs of polynomials.
    pub fn dot<'a>(self, pairs: impl IntoIterator<Item = (&'a [u32], &'a [u32])>) -> Vec<u32> {
        let (mut sum, mut long_pairs) = (Vec::new(), Vec::new());
        for (a, b) in pairs {
            let (a, b) = (trimmed(a), trimmed(b));
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            if short.len() > 4 {
                long_pairs.push((short, long));
            } else if !short.is_empty() {
                sum.resize(sum.len().max(a.len() + b.len() - 1), 0);
                short.iter().enumerate().for_each(|(i, &c)| self.add_multiple(&mut sum[i..], c, long));
            }
        }
        let mut rest = packed::dot(self.p, |x| self.reduce(x), &long_pairs);
        if rest.len() > sum.len() {
            std::mem::swap(&mut sum, &mut rest);
        }
        self.add_multiple(&mut sum, 1, &rest);
        sum
    }

    /// The monic gcd d of `modulus` and `a`, and if `cofactor` is set the u with u·a ≡ d.
    pub fn euclid(self, modulus: &[u32], a: &[u32], cofactor: bool) -> (Vec<u32>, Vec<u32>) {
        if self.p == 2 {
            return packed::binary_euclid(modulus, a);
        }
        let (mut r, mut s) = (trimmed(modulus).to_vec(), trimmed(a).to_vec());
        let (mut u, mut v) = (Vec::new(), if cofactor { vec![1] } else { Vec::new() });
        while let Some(&leading) = s.last() {
            let factor = self.p - self.inv(leading);
            while r.len() >= s.len() {
                let (shift, c) = (r.len() - s.len(), self.mul(r[r.len() - 1], factor));
                self.add_multiple(&mut r[shift..], c, &s);
                trim(&mut r);
                if cofactor {
                    u.resize(u.len().max(v.len() + shift), 0);
                    self.add_multiple(&mut u[shift..], c, &v);
                }
            }
            (r, s, u, v) = (s, r, v, u);
        }
        let scale = [self.inv(r[r.len() - 1])];
        (self.product(&r, &scale), self.product(&u, &scale))
    }

    /// The product of the values of `a` at the roots of the monic `modulus`.
    pub fn resultant(self, modulus: &[u32], a: &[u32]) -> u32 {
        let (mut r, mut s) = (modulus.to_vec(), trimmed(a).to_vec());
        let mut resultant = 1;
        while s.len() > 1 {
            let (leading, length) = (s[s.len() - 1], r.len());
            let factor = self.p - self.inv(leading);
            while r.len() >= s.len() {
                let (shift, c) = (r.len() - s.len(), self.mul(r[r.len() - 1], factor));
                self.add_multiple(&mut r[shift..], c, &s);
                trim(&mut r);
            }
            resultant = self.mul(resultant, self.pow(leading, (length - r.len()) as u32));
            if length % 2 == 0 && s.len() % 2 == 0 {
                resultant = self.sub(0, resultant);
            }
            (r, s) = (s, r);
        }
        s.first().map_or(0, |&c| self.mul(resultant, self.pow(c, r.len() as u32 - 1)))
    }
}
