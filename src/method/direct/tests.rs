//! The counts of points against a plain enumeration.

use super::{Points, trace_counts};
use crate::algebra::tests::{dense_field, random_poly};
use crate::algebra::{MultiPoly, seeded_rng};
use crate::error::UNWATCHED;

#[test]
fn direct_counts_match_enumeration() {
    let mut rng = seeded_rng();
    for (p, n, k) in [(2, 1, 1), (2, 1, 6), (2, 2, 3), (3, 1, 1), (3, 2, 2), (5, 1, 2), (7, 2, 1), (67, 1, 1)] {
        let field = dense_field(p, n, &mut rng);
        let (large, map) = field.extension(k).unwrap();
        let (h, f) = (random_poly(2, &field, &mut rng), random_poly(4, &field, &mut rng));
        // The cubic f(x) − h(x)·y − y², and its projective closure.
        let mut terms = vec![(vec![0, 2], field.integer(-1))];
        terms.extend(h.coefficients().iter().zip(0..).map(|(c, i)| (vec![i, 1], field.neg(c))));
        terms.extend(f.coefficients().iter().zip(0..).map(|(c, i)| (vec![i, 0], c.clone())));
        let affine = MultiPoly::from_terms(2, terms.iter().map(|(e, c)| (vec![e[1], e[0]], c.clone())), &field);
        let closure = terms.iter().map(|(e, c)| (vec![3 - e[0] - e[1], e[1], e[0]], c.clone()));
        let projective = MultiPoly::from_terms(3, closure, &field);

        let (mut zeros, mut traces, lifted) = (0, vec![0; p as usize], affine.map(|c| map.apply(c)));
        for point in large.elements().flat_map(|x| large.elements().map(move |y| [x.clone(), y])) {
            let value = lifted.evaluate(&point, &large);
            zeros += u64::from(value.is_zero());
            traces[large.trace(&value) as usize] += 1;
        }
        let at_infinity = if f.degree() == Some(3) { 1 } else { large.elements().count() as u64 + 1 };
        assert_eq!(Points::Affine(&affine).count(&field, k, UNWATCHED), Ok(zeros));
        assert_eq!(Points::Projective(&projective).count(&field, k, UNWATCHED), Ok(zeros + at_infinity));
        assert_eq!(Points::Hyperelliptic { h: &h, f: &f, genus: 1 }.count(&field, k, UNWATCHED), Ok(zeros + 1));
        assert_eq!(trace_counts(&affine, &field, k, UNWATCHED), Ok(traces));
    }
}
