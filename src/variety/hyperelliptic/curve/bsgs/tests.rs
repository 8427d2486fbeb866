use super::*;
use crate::algebra::{Fq, Poly};

fn by_steps(curve: &HyperellipticCurve) -> Result<Vec<BigInt>, ErrorKind> {
    let context = Context::default();
    curve.plan_bsgs(&context).and_then(|plan| plan.run(&context)).map_err(|error| error.kind())
}

fn curve(field: &Fq, f: &[i64]) -> HyperellipticCurve {
    HyperellipticCurve::new(field, Poly::zero(), Poly::from_integers(f, field)).unwrap()
}

#[test]
fn steps_give_what_a_direct_count_gives() {
    let mut rng = seeded_rng();
    for (p, modulus) in [(101, &[0, 1][..]), (163, &[0, 1]), (11, &[7, 1, 1]), (5, &[1, 1, 0, 1])] {
        let field = Fq::new(p, modulus).unwrap();
        for degree in (3..=6).cycle().take(24) {
            let f = (0..=degree).map(|_| field.random(&mut rng)).collect();
            let Ok(curve) = HyperellipticCurve::new(&field, Poly::zero(), f) else { continue };
            let expected = curve.direct_count().l_polynomial(&Context::default(), &|_| Ok(())).unwrap();
            assert_eq!(by_steps(&curve), Ok(expected), "{curve:?}");
        }
    }
}

#[test]
fn the_twist_decides_where_the_curve_has_a_small_exponent() {
    // For p ≡ 3 modulo 4, y² = x³ + x has the group (Z/(p + 1))² over F_{p²}.
    let field = Fq::new(1019, &[1, 0, 1]).unwrap();
    assert_eq!(by_steps(&curve(&field, &[0, 1, 0, 1])), Ok([1, 2 * 1019, 1019 * 1019].map(BigInt::from).into()));
}

#[test]
fn an_ambiguous_curve_is_left_to_another_method() {
    // For p ≡ 5 modulo 6, y² = x⁶ + 1 has L = (1 + p·T²)², and p + 1 kills its Jacobian and that of its twist.
    assert_eq!(by_steps(&curve(&Fq::prime(1013).unwrap(), &[1, 0, 0, 0, 0, 0, 1])), Err(ErrorKind::Limit));
}
