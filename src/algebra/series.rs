//! Rational functions, recovered from their power series.

use super::{Element, Field, Poly};

/// The least common denominator of rational functions, with constant term 1.
///
/// Each is given by the start of its series. That needs 2k terms, where the functions can be written with one
/// denominator of degree at most k and numerators of degree below k.
pub(crate) fn common_denominator(series: impl IntoIterator<Item = Vec<Element>>, field: &Field) -> Poly {
    series.into_iter().fold(Poly::constant(field.one()), |denominator, terms| {
        let cleared: Vec<_> = (0..terms.len()).map(|k| convolution(&denominator, &terms[..=k], field)).collect();
        denominator.mul(&shortest_recurrence(&cleared, field), field)
    })
}

/// The last coefficient of the product that the terms determine.
fn convolution(polynomial: &Poly, terms: &[Element], field: &Field) -> Element {
    field.dot(polynomial.coefficients().iter().zip(terms.iter().rev()))
}

/// The denominator of one series, by Berlekamp and Massey's algorithm.
fn shortest_recurrence(terms: &[Element], field: &Field) -> Poly {
    let mut current = Poly::constant(field.one());
    // The recurrence before the length last grew, divided by its discrepancy, and the terms since then.
    let (mut previous, mut gap) = (current.clone(), 0);
    let mut length = 0;
    for k in 0..terms.len() {
        gap += 1;
        let discrepancy = convolution(&current, &terms[..=k], field);
        if discrepancy.is_zero() {
            continue;
        }
        let shifted = std::iter::repeat_n(field.zero(), gap).chain(previous.coefficients().iter().cloned());
        let corrected = current.sub(&Poly::new(shifted.collect()).scale(&discrepancy, field), field);
        if 2 * length <= k {
            previous = current.scale(&field.inv(&discrepancy).expect("it is not zero"), field);
            (length, gap) = (k + 1 - length, 0);
        }
        current = corrected;
    }
    current
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::seeded_rng;

    #[test]
    fn the_denominator_of_partial_fractions_is_their_product() {
        let field = Field::new(3, &[1, 2, 0, 0, 0, 1]).unwrap();
        let mut rng = seeded_rng();
        let roots: Vec<_> = (1..5).map(|index| field.nth(7 * index)).collect();
        // Σ c/(1 − root·Γ) over two roots, plus a polynomial of degree 1.
        let series = roots.windows(2).map(|pair| {
            let term = |k| field.add(&field.pow_u64(&pair[0], k), &field.pow_u64(&pair[1], k + 1));
            (0..12).map(|k| if k < 2 { field.random(&mut rng) } else { term(k) }).collect()
        });
        let factors = roots.iter().map(|root| Poly::new(vec![field.one(), field.neg(root)]));
        let product = factors.reduce(|a, b| a.mul(&b, &field)).unwrap();
        assert_eq!(common_denominator(series, &field), product);
    }
}
