//! Default moduli: Conway polynomials where they are tabulated, and a sparse polynomial elsewhere.

use super::Field;
use super::field::check_size;
use super::prime::{Prime, prime_factors};
use super::quotient::Quotient;
use crate::error::Error;

/// Frank Lübeck's table of Conway polynomials.
const CONWAY: &str = include_str!("conway.txt");

impl Field {
    /// The field with p^n elements and its default modulus.
    ///
    /// That is the Conway polynomial where one is tabulated, which [`Self::is_conway`] tells. Elsewhere it is the
    /// irreducible t^n + r(t), with deg r ≤ n/2 and coefficients from 0 to p − 1, that has the fewest terms; among
    /// those, the least largest coefficient; and among those, the least integer r(p). This rule will not change.
    ///
    /// # Errors
    ///
    /// If p is not a prime below 2^16, or n is zero or above [`Self::MAX_DEGREE`].
    pub fn with_degree(p: u32, n: usize) -> Result<Self, Error> {
        let prime = check_size(p, n)?;
        Ok(Self::from_ring(conway(prime, n).map_or_else(|| sparse(prime, n), |modulus| Quotient::new(prime, modulus))))
    }

    /// Whether the modulus is a tabulated Conway polynomial. Those of degree 1 count as tabulated for every p.
    pub fn is_conway(&self) -> bool {
        conway(self.ring().prime, self.degree()).is_some_and(|modulus| modulus == self.modulus())
    }
}

fn conway(prime: Prime, n: usize) -> Option<Vec<u32>> {
    let p = prime.p;
    if n == 1 {
        let factors = prime_factors((p - 1).into());
        let root = (1..p).find(|&root| factors.iter().all(|&factor| prime.pow(root, (p - 1) / factor as u32) != 1))?;
        return Some(vec![p - root, 1]);
    }
    let key = format!("{p} {n} ");
    let line = CONWAY.lines().find_map(|line| line.strip_prefix(&key))?;
    let mut modulus = line.split(' ').map(|c| c.parse().ok()).collect::<Option<Vec<u32>>>()?;
    modulus.resize(n, 0);
    modulus.push(1);
    Some(modulus)
}

/// The first irreducible polynomial of degree n in the order that [`Field::with_degree`] states.
pub(super) fn sparse(prime: Prime, n: usize) -> Quotient {
    let p = prime.p as usize;
    // Irreducible binomials exist only in this case (Lidl and Niederreiter, Theorem 3.75).
    let binomials = prime_factors(n as u64).iter().all(|&factor| (p - 1).is_multiple_of(factor as usize))
        && (!n.is_multiple_of(4) || p % 4 == 1);
    let mut modulus = vec![0; n + 1];
    modulus[n] = 1;
    // The second bound is a safeguard: some irreducible polynomial of degree n always exists.
    [n / 2, n - 1]
        .into_iter()
        .flat_map(|top| (usize::from(!binomials)..=top).map(move |middle_terms| (top, middle_terms)))
        .flat_map(|(top, middle_terms)| (1..prime.p).map(move |height| (top, middle_terms, height)))
        .find_map(|(top, middle_terms, height)| complete(prime, &mut modulus, middle_terms, top, height))
        .expect("an irreducible polynomial of every degree exists")
}

/// Tries, in increasing order, each way to add `terms` terms of degree 1 to `top` and a constant term to `modulus`
/// that makes its largest coefficient `height`.
fn complete(prime: Prime, modulus: &mut [u32], terms: usize, top: usize, height: u32) -> Option<Quotient> {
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

fn irreducible(prime: Prime, modulus: &[u32]) -> Option<Quotient> {
    let ring = Quotient::new(prime, modulus.to_vec());
    let sieve = (modulus.len().ilog(prime.p as usize) as usize).max(modulus.len().isqrt() / 4) + 1;
    (!ring.has_small_factor(sieve) && ring.is_field()).then_some(ring)
}
