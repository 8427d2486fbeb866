//! Seeded curves against direct counts.

use num_bigint::BigInt;
use rand_core::Rng;

use super::*;
use crate::algebra::tests::{dense_field, first_of};
use crate::algebra::weil;
use crate::algebra::{FqElement, seeded_rng};
use crate::error::UNWATCHED;
use crate::method::direct::Points;

/// A random equation of type (a, b), not monic, whose lower terms come from `lower(i, j)`.
fn equation(field: &Fq, (a, b): (u32, u32), mut lower: impl FnMut(u32, u32) -> FqElement) -> MultiPoly {
    let monomials = (0..=b).flat_map(|i| (0..=a).map(move |j| (i, j))).filter(|(i, j)| a * i + b * j <= a * b);
    MultiPoly::from_terms(2, monomials.map(|(i, j)| (vec![i, j], lower(i, j))), field)
}

/// The first smooth curve among the equations of type (a, b).
fn smooth(field: &Fq, (a, b): (u32, u32), mut lower: impl FnMut(u32, u32) -> FqElement) -> MultiPoly {
    let has_type = |f: &MultiPoly| f.coefficient(&[b, 0]).and(f.coefficient(&[0, a])).is_some();
    let mut equations = std::iter::repeat_with(|| equation(field, (a, b), &mut lower)).take(1000);
    equations.find(|f| has_type(f) && smooth_curve(field, f).is_ok()).unwrap()
}

/// Compares the counts over each extension of at most 2^12 elements, up to the genus.
fn assert_counts(field: &Fq, f: &MultiPoly, l_polynomial: &[BigInt]) {
    let order = |k: usize| BigInt::from(field.order()).pow(k as u32);
    for (sum, k) in weil::power_sums(l_polynomial, l_polynomial.len() / 2).iter().zip(1..) {
        if k == 1 || order(k).bits() <= 12 {
            assert_eq!(
                order(k) - sum,
                Points::Affine(f).count(field, k, UNWATCHED).unwrap().into(),
                "{f:?} over degree {k}"
            );
        }
    }
}

fn cost(field: &Fq, f: &MultiPoly, context: &Context) -> Result<Cost, Error> {
    plan(field, f, context).map(|plan| plan.cost)
}

/// The unit tests make no second try, which would hide a bound that is too low.
fn first_try(itinerary: &CabItinerary, field: &Fq, f: &MultiPoly) -> Vec<BigInt> {
    let failure = |error| panic!("{error}: {:?} for {f:?}", itinerary.precision(field, 0).1);
    itinerary.l_polynomial(field, &Context::default()).unwrap_or_else(failure)
}

fn assert_deformation_counts(field: &Fq, f: &MultiPoly) {
    let (itinerary, _) = CabItinerary::fastest(field, f, &Context::default()).unwrap();
    assert_counts(field, f, &first_try(&itinerary, field, f));
}

#[test]
fn dense_curves_match_direct_counts() {
    let mut rng = seeded_rng();
    let small = [(2, 1), (2, 3), (3, 1), (3, 2), (5, 1), (7, 1), (13, 1)].map(|field| ((3, 4), field));
    let large = [((5, 3), (2, 2)), ((3, 5), (3, 7)), ((3, 5), (5, 1)), ((4, 5), (2, 1)), ((5, 4), (3, 1))];
    for (degrees, (p, n)) in first_of(6, [((2, 3), (2, 5)), ((2, 5), (5, 2))].into_iter().chain(small).chain(large)) {
        let field = dense_field(p, n, &mut rng);
        assert_deformation_counts(&field, &smooth(&field, degrees, |_, _| field.random(&mut rng)));
    }
}

#[test]
fn superelliptic_and_sparse_curves_match_direct_counts() {
    let mut rng = seeded_rng();
    let cases = [((3, 4), (2, 3)), ((3, 4), (7, 2)), ((3, 5), (5, 2)), ((4, 3), (3, 2)), ((5, 4), (2, 2))];
    for ((a, b), (p, n)) in first_of(1, cases) {
        let field = dense_field(p, n, &mut rng);
        let superelliptic = |_, j| if j == 0 || j == a { field.random(&mut rng) } else { field.zero() };
        assert_deformation_counts(&field, &smooth(&field, (a, b), superelliptic));
        let sparse = |_, _| if rng.next_u32() % 5 < 2 { field.random(&mut rng) } else { field.zero() };
        assert_deformation_counts(&field, &smooth(&field, (a, b), sparse));
    }
}

#[test]
fn each_trinomial_has_the_frobenius_of_its_curve() {
    for (p, (a, b)) in [2, 3, 5, 7, 31].into_iter().flat_map(|p| [(3, 4), (5, 3), (4, 5)].map(|pair| (p, pair))) {
        let field = Fq::prime(p).unwrap();
        for e in (0..2).filter(|e| a % p != 0 && (b - e) % p != 0) {
            let f = equation(&field, (a, b), |i, j| field.integer([(0, a), (b, 0), (e, 0)].contains(&(i, j)).into()));
            assert_deformation_counts(&field, &f);
        }
    }
}

#[test]
fn a_fibre_of_a_family_over_the_prime_field_matches_direct_counts() {
    let mut rng = seeded_rng();
    for (degrees, (p, n), moving) in [((3, 4), (2, 4), (1, 0)), ((3, 4), (3, 3), (1, 1)), ((3, 5), (5, 2), (0, 0))] {
        let field = dense_field(p, n, &mut rng);
        let mut coefficient = |i, j| {
            let slope = if (i, j) == moving || (p, i, j) == (5, 2, 0) { field.generator() } else { field.zero() };
            field.add(&slope, &field.integer((rng.next_u32() % p).into()))
        };
        let (f, family) = std::iter::repeat_with(|| smooth(&field, degrees, &mut coefficient))
            .take(20)
            .find_map(|f| {
                CabFamily::through(&field, &smooth_curve(&field, &f).unwrap()).unwrap().map(|family| (f, family))
            })
            .unwrap();
        assert_counts(&field, &f, &first_try(&CabItinerary::Family(Box::new(family)), &field, &f));
    }
}

#[test]
fn one_coefficient_outside_a_large_prime_field_takes_the_family_route() {
    let field = Fq::new(2, &[vec![1, 1], vec![0; 61], vec![1]].concat()).unwrap();
    let terms = [[0, 3], [4, 0], [1, 1], [0, 0]].map(|exponents| (exponents.to_vec(), field.one()));
    let f = MultiPoly::from_terms(2, terms.into_iter().chain([(vec![1, 0], field.generator())]), &field);
    assert!(matches!(CabItinerary::fastest(&field, &f, &Context::default()), Ok((CabItinerary::Family(_), _))));
}

/// The two tests share no code. The last curve, y³ = (x² + x + 1)², has no singular point over F_2.
#[test]
fn smoothness_agrees_with_the_poles_of_the_pencil() {
    let (mut rng, mut verdicts) = (seeded_rng(), [0; 2]);
    for (p, degrees) in [(2, (3, 4)), (3, (3, 4)), (2, (3, 5)), (5, (4, 5))].into_iter().cycle().take(200) {
        let field = Fq::prime(p).unwrap();
        let is_top = |i, j| [(0, degrees.0), (degrees.1, 0)].contains(&(i, j));
        let f = equation(&field, degrees, |i, j| if is_top(i, j) { field.one() } else { field.random(&mut rng) });
        let curve = CabCurve::recognize(&field, &f).unwrap();
        let rho = pencil::CabPencil::all(&field, &curve)[0].poles(&field, UNWATCHED).unwrap();
        assert_eq!(curve.is_smooth(&field), !rho.evaluate(&field.one(), &field).is_zero(), "{f:?}");
        verdicts[usize::from(curve.is_smooth(&field))] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 40));

    let field = Fq::prime(2).unwrap();
    let f = equation(&field, (3, 4), |i, j| field.integer([(0, 3), (4, 0), (2, 0), (0, 0)].contains(&(i, j)).into()));
    assert_eq!(cost(&field, &f, &Context::default()), Err(singular()));
}

#[test]
fn the_workspace_of_a_dense_curve_is_quadratic_in_the_degree_of_the_field() {
    let mut rng = seeded_rng();
    let [small, large] = [127, 511].map(|n| {
        let mut modulus = vec![0; n + 1];
        (modulus[0], modulus[if n == 127 { 1 } else { 10 }], modulus[n]) = (1, 1, 1);
        let field = Fq::new(2, &modulus).unwrap();
        let f = smooth(&field, (3, 4), |_, _| field.random(&mut rng));
        cost(&field, &f, &Context::default()).unwrap().workspace_bytes
    });
    assert!((8 * small..17 * small).contains(&large), "{small} and {large} bytes");
}

#[test]
fn a_curve_past_a_limit_is_refused_by_name() {
    let (field, mut rng) = (Fq::prime(7).unwrap(), seeded_rng());
    let refusal = |f: &MultiPoly| cost(&field, f, &Context::default()).unwrap_err().to_string();
    assert!(refusal(&smooth(&field, (3, 80), |_, _| field.random(&mut rng))).contains("the limit is 400"));
    assert!(refusal(&equation(&field, (3, 103), |_, _| field.one())).contains("genus 102"));
}
