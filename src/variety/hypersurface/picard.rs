//! The bound on the Picard number of a surface that its Frobenius polynomial gives.

use num_bigint::BigInt;
use num_traits::{One, Zero};

/// The number of reciprocal roots of `l_polynomial` that are q times a root of unity, with multiplicity.
pub(super) fn cyclotomic_degree(l_polynomial: &[BigInt], q: &BigInt) -> usize {
    let degree = l_polynomial.len() - 1;
    // q^degree · L(T/q) has integer coefficients, and those roots are its roots of unity.
    let mut rest: Vec<BigInt> = l_polynomial.iter().enumerate().map(|(i, c)| c * q.pow((degree - i) as u32)).collect();
    let mut cyclotomic: Vec<(usize, Vec<BigInt>)> = Vec::new();
    // m < 8·φ(m) for every m below 10^30.
    for order in (1..8 * degree).filter(|&order| totient(order) <= degree) {
        let mut binomial = vec![BigInt::zero(); order + 1];
        (binomial[0], binomial[order]) = (-BigInt::one(), BigInt::one());
        let divisors = cyclotomic.iter().filter(|(divisor, _)| order % divisor == 0);
        let factor = divisors.fold(binomial, |product, (_, factor)| quotient(&product, factor).unwrap_or(product));
        while let Some(smaller) = quotient(&rest, &factor) {
            rest = smaller;
        }
        cyclotomic.push((order, factor));
    }
    degree + 1 - rest.len()
}

fn totient(n: usize) -> usize {
    (1..=n).filter(|&k| num_integer::gcd(k, n) == 1).count()
}

/// The quotient by a monic polynomial, if it is exact.
fn quotient(dividend: &[BigInt], divisor: &[BigInt]) -> Option<Vec<BigInt>> {
    let degree = divisor.len() - 1;
    let steps = dividend.len().checked_sub(degree).filter(|&steps| steps > 0)?;
    let mut work = dividend.to_vec();
    for shift in (0..steps).rev() {
        let (low, high) = work[shift..].split_at_mut(degree);
        low.iter_mut().zip(divisor).for_each(|(c, d)| *c -= &high[0] * d);
    }
    let quotient = work.split_off(degree);
    work.iter().all(BigInt::is_zero).then_some(quotient)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(coefficients: &[i64], q: i64) -> usize {
        cyclotomic_degree(&coefficients.iter().map(|&c| c.into()).collect::<Vec<_>>(), &q.into())
    }

    #[test]
    fn counts_roots_of_unity_with_multiplicity() {
        // (1 − 2T)(1 − 32T^5), the polynomial of a cubic surface over F_2.
        assert_eq!(count(&[1, -2, 0, 0, 0, -32, 64], 2), 6);
        // (1 + 3T)^2 (1 − T + 9T^2)
        assert_eq!(count(&[1, 5, 12, 45, 81], 3), 2);
        // The thirtieth cyclotomic polynomial has the largest order for degree 8.
        assert_eq!(count(&[1, 1, 0, -1, -1, -1, 0, 1, 1], 1), 8);
        assert_eq!(count(&[1], 5), 0);
    }
}
