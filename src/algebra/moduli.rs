//! Conway polynomials, and the default moduli: Conway's for small p, and a sparse polynomial elsewhere.

use std::cmp::Ordering;

use super::Fq;
use super::fq::check_size;
use super::prime::{Fp, prime_factors};
use super::quotient::QuotientRing;
use crate::error::{Error, ErrorKind};

/// Frank Lübeck's table of Conway polynomials, for every p below 2^16. Its first line gives the format.
const CONWAY: &str = include_str!("conway.txt");

/// From this p on, the default modulus of an extension is sparse even where the table has Conway's. Equations that
/// users have stored depend on the default, so this bound must not move.
const SPARSE_FROM: u32 = 256;

/// The search for a sparse modulus stops at fields of this many bits, where it takes up to a minute.
const MAX_SEARCH_BITS: usize = 12_000;

impl Fq {
    /// The field with p^n elements and its default modulus.
    ///
    /// That is the Conway polynomial if n = 1, or if p < 256 and one is tabulated. Elsewhere it is the
    /// irreducible t^n + r(t), with deg r ≤ n/2 and coefficients from 0 to p − 1, that has the fewest terms; among
    /// those, the least largest coefficient; and among those, the least integer r(p). This rule will not change.
    ///
    /// # Errors
    ///
    /// If p is not prime, n is zero or above [`Self::MAX_DEGREE`], or p^n is above 2^12000.
    pub(crate) fn with_degree(p: u32, n: usize) -> Result<Self, Error> {
        let prime = check_size(p, n)?;
        let tabulated = conway(prime, n).filter(|_| n == 1 || p < SPARSE_FROM);
        let ring = tabulated.map(|modulus| QuotientRing::new(prime, modulus)).or_else(|| sparse(prime, n));
        ring.map(Self::from_ring).ok_or_else(|| {
            let message = format!("{p}^{n} is past the limit of 2^{MAX_SEARCH_BITS} for a default modulus: give one");
            Error::new(ErrorKind::Limit, message)
        })
    }

    /// The field with p^n elements whose modulus is the Conway polynomial, or `None` if that is not tabulated.
    ///
    /// # Errors
    ///
    /// If p is not prime, or n is zero or above [`Self::MAX_DEGREE`].
    pub(crate) fn conway(p: u32, n: usize) -> Result<Option<Self>, Error> {
        let prime = check_size(p, n)?;
        Ok(conway(prime, n).map(|modulus| Self::from_ring(QuotientRing::new(prime, modulus))))
    }

    /// Whether the modulus is a tabulated Conway polynomial. Those of degree 1 count as tabulated for every p.
    pub(crate) fn is_conway(&self) -> bool {
        conway(self.ring().prime, self.degree()).is_some_and(|modulus| modulus == self.modulus())
    }
}

fn conway(prime: Fp, n: usize) -> Option<Vec<u32>> {
    let p = prime.p;
    if n == 1 {
        let factors = prime_factors((p - 1).into());
        let root = (1..p).find(|&root| factors.iter().all(|&factor| prime.pow(root, (p - 1) / factor as u32) != 1))?;
        return Some(vec![p - root, 1]);
    }
    let mut modulus = table_row(p, n)?;
    modulus.resize(n, 0);
    modulus.push(1);
    Some(modulus)
}

/// The coefficients that the table lists for p^n. The search bisects the text itself, so nothing is parsed in advance.
fn table_row(p: u32, n: usize) -> Option<Vec<u32>> {
    let (_, mut lines) = CONWAY.split_once('\n')?;
    while !lines.is_empty() {
        let start = lines[..lines.len() / 2].rfind('\n').map_or(0, |newline| newline + 1);
        let (line, after) = lines[start..].split_once('\n')?;
        let mut numbers = line.split_ascii_whitespace().map_while(|word| word.parse::<u32>().ok());
        match (numbers.next()?, numbers.next()? as usize).cmp(&(p, n)) {
            Ordering::Less => lines = after,
            Ordering::Equal => return Some(numbers.collect()),
            Ordering::Greater => lines = &lines[..start],
        }
    }
    None
}

/// The first irreducible polynomial of degree n in the order that [`Fq::with_degree`] states, within its limit.
pub(super) fn sparse(prime: Fp, n: usize) -> Option<QuotientRing> {
    if n as f64 * f64::from(prime.p).log2() > MAX_SEARCH_BITS as f64 {
        return None;
    }
    let p = prime.p as usize;
    // Irreducible binomials exist only in this case (Lidl and Niederreiter, Theorem 3.75).
    let binomials = prime_factors(n as u64).iter().all(|&factor| (p - 1).is_multiple_of(factor as usize))
        && (!n.is_multiple_of(4) || p % 4 == 1);
    // Over F_2, 1 is a root if the number of terms is even, and no trinomial is irreducible if 8 divides n (Swan).
    let possible = |&middle_terms: &usize| match middle_terms {
        0 => binomials,
        1 => p > 2 || !n.is_multiple_of(8),
        _ => p > 2 || middle_terms % 2 == 1,
    };
    let mut modulus = vec![0; n + 1];
    modulus[n] = 1;
    (0..=n / 2).filter(possible).find_map(|middle_terms| {
        (1..prime.p).find_map(|height| complete(prime, &mut modulus, middle_terms, n / 2, height))
    })
}

/// Tries, in increasing order, each way to add `terms` terms of degree 1 to `top` and a constant term to `modulus`
/// that makes its largest coefficient `height`.
fn complete(prime: Fp, modulus: &mut [u32], terms: usize, top: usize, height: u32) -> Option<QuotientRing> {
    if terms == 0 {
        let least = if modulus[1..].contains(&height) { 1 } else { height };
        return (least..=height).find_map(|constant| {
            modulus[0] = constant;
            irreducible(prime, modulus)
        });
    }
    (terms..=top).find_map(|exponent| {
        let found = (1..=height).find_map(|c| {
            modulus[exponent] = c;
            complete(prime, modulus, terms - 1, exponent - 1, height)
        });
        modulus[exponent] = 0;
        found
    })
}

fn irreducible(prime: Fp, modulus: &[u32]) -> Option<QuotientRing> {
    // A polynomial in t^p is a p-th power.
    modulus.iter().enumerate().find(|&(i, &c)| c != 0 && !i.is_multiple_of(prime.p as usize))?;
    if prime.p > 2 && !has_odd_factor_count(prime, modulus) {
        return None;
    }
    let ring = QuotientRing::new(prime, modulus.to_vec());
    let sieve = modulus.len().isqrt();
    (!ring.has_small_factor(sieve) && ring.is_field()).then_some(ring)
}

/// Whether a monic polynomial is squarefree with an odd number of factors, for odd p. By Stickelberger's theorem the
/// quadratic character of its discriminant tells, and that is quick to find if it is sparse.
fn has_odd_factor_count(prime: Fp, modulus: &[u32]) -> bool {
    let n = modulus.len() - 1;
    let derivative: Vec<u32> = (1..=n).map(|i| prime.mul(i as u32, modulus[i])).collect();
    let resultant = prime.resultant(modulus, &derivative);
    let discriminant = if n % 4 < 2 { resultant } else { prime.sub(0, resultant) };
    prime.pow(discriminant, prime.p / 2) == if n % 2 == 1 { 1 } else { prime.p - 1 }
}
