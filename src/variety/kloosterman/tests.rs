//! Kloosterman sums against their definition, and against elliptic curves.

use super::*;
use crate::algebra::tests::dense_field;
use crate::algebra::{Poly, seeded_rng, sparse_model};
use crate::variety::hyperelliptic::curve::HyperellipticCurve;

/// The unit tests make no second try, which would hide a bound that is too low.
fn first_try(field: &Fq, a: &FqElement) -> Vec<BigInt> {
    deformed_counts(field, a, &Context::default()).unwrap()
}

#[test]
fn both_methods_match_the_definition() {
    let mut rng = seeded_rng();
    let fields = [(2, 1), (2, 2), (2, 11), (3, 1), (3, 7), (5, 1), (5, 5), (7, 2), (7, 4), (13, 3), (53, 2), (101, 1)];
    for (p, n) in fields {
        let field = dense_field(p, n, &mut rng);
        for a in [field.one(), field.random(&mut rng), field.random(&mut rng)].iter().filter(|a| !a.is_zero()) {
            let mut counts = vec![BigInt::ZERO; p as usize];
            for sum in field.elements().filter_map(|x| Some(field.add(&x, &field.div(a, &x)?))) {
                counts[field.trace(&sum) as usize] += 1;
            }
            assert_eq!(first_try(&field, a), counts, "{a:?} over {p}^{n}");
            assert_eq!(direct_counts(&field, a, &Context::default()).unwrap(), counts);
        }
    }
}

/// y² + xy = x³ + a over F_(2^n) (Lachaud and Wolfmann) and y² = x³ + x² − a over F_(3^n) (Katz and Livné) have
/// q + 1 + K(a) points.
#[test]
fn large_fields_agree_with_elliptic_curves() {
    let mut rng = seeded_rng();
    for (p, n) in [(2, 127), (3, 61)] {
        let field = sparse_model(&Fq::with_degree(p, n).unwrap()).0;
        let a = field.random(&mut rng);
        let (h, f): (&[i64], &[i64]) = if p == 2 { (&[0, 1], &[0, 0, 0, 1]) } else { (&[], &[0, 0, 1, 1]) };
        let f = Poly::from_integers(f, &field).sub(&Poly::constant(a.clone()), &field);
        let curve = HyperellipticCurve::new(&field, Poly::from_integers(h, &field), f).unwrap();
        let (counts, context) = (first_try(&field, &a), Context::default());
        assert_eq!(&counts[0] - &counts[1], curve.plan_deformation(&context).unwrap().run(&context).unwrap()[1]);
        assert_eq!(counts.iter().sum::<BigInt>() + 1, field.order().into());
    }
}
