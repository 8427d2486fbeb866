//! Models, deformation and the group law, each against direct counts.

use std::collections::HashMap;

use rand_core::Rng;

use super::jacobian::GroupLaw;
use super::*;
use crate::algebra::MultiPoly;
use crate::algebra::seeded_rng;
use crate::algebra::tests::{dense_field, first_of, random_poly, sample_size};
use crate::algebra::weil;
use crate::error::UNWATCHED;
use crate::method::route::Answer;
use crate::variety::model::twist_if;

fn by_method(curve: &dyn Model, method: Method) -> Answer {
    let (context, routes) = (Context::default(), curve.routes());
    routes.iter().find(|route| route.method() == method).unwrap().plan(&context)?.run(&context)
}

fn counted(curve: &dyn Model) -> Vec<BigInt> {
    by_method(curve, Method::Naive).unwrap()
}

/// A smooth curve of the given genus, in a model of either parity, with h of any degree.
fn random_curve(field: &Fq, genus: usize, rng: &mut impl Rng) -> HyperellipticCurve {
    loop {
        let h =
            random_poly(genus + 2 - (rng.next_u32() as usize % (2 * genus + 4)).saturating_sub(genus + 1), field, rng);
        let f = random_poly(2 * genus + 2 + rng.next_u32() as usize % 2, field, rng);
        if let Some(curve) = HyperellipticCurve::new(field, h, f).ok().filter(|curve| curve.genus == genus) {
            return curve;
        }
    }
}

/// `count` curves of each of the genera over each of the fields.
fn sample(fields: &[(u32, usize)], genera: &[usize], count: usize) -> Vec<HyperellipticCurve> {
    let (mut rng, mut curves) = (seeded_rng(), Vec::new());
    for &(p, n) in fields {
        let field = dense_field(p, n, &mut rng);
        for &genus in genera {
            curves.extend((0..count).map(|_| random_curve(&field, genus, &mut rng)));
        }
    }
    curves
}

/// Every pair (h, f) over F_2 with deg h ≤ 3 and deg f ≤ 6.
fn binary_equations(field: &Fq) -> impl Iterator<Item = (Poly, Poly)> {
    let poly = |bits: i64| (0..7).map(|i| field.integer(bits >> i)).collect::<Poly>();
    (0..1 << 11).map(move |bits| (poly(bits >> 7), poly(bits & 127)))
}

const SMALL_FIELDS: [(u32, usize); 7] = [(2, 1), (3, 1), (2, 2), (5, 1), (7, 1), (2, 3), (3, 2)];

#[test]
fn the_cartier_operator_agrees_with_direct_counts() {
    let small = sample(&SMALL_FIELDS, &[1, 2, 3, 4], sample_size(2, 12));
    let larger = sample(&[(2, 7), (2, 8), (3, 5), (5, 3), (13, 2), (211, 1)], &[1, 2], sample_size(2, 12));
    for curve in small.into_iter().chain(larger) {
        match by_method(&curve, Method::Cartier) {
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                assert!(curve.field.p() == 2 && 1 << curve.field.degree() <= curve.genus, "{curve:?}");
            }
            answer => assert_eq!(answer, Ok(counted(&curve)), "{curve:?}"),
        }
    }
}

#[test]
fn the_canonical_lift_agrees_with_direct_counts_and_refuses_supersingular_curves() {
    let mut refused = 0;
    for curve in sample(&[(2, 3), (2, 4), (2, 5), (2, 6), (2, 9), (2, 12)], &[1], sample_size(6, 40)) {
        // The coefficient of x in h is the Hasse invariant.
        if curve.h.coefficient(1, &curve.field).is_zero() {
            assert_eq!(by_method(&curve, Method::Canonical).unwrap_err().kind(), ErrorKind::Unsupported);
            refused += 1;
        } else {
            assert_eq!(by_method(&curve, Method::Canonical), Ok(counted(&curve)), "{curve:?}");
        }
    }
    assert!(refused > 0);
}

#[test]
fn the_canonical_lift_passes_verification_over_large_fields() {
    let mut rng = seeded_rng();
    for n in first_of(6, [17, 36, 47, 64, 100, 163, 283, 409]) {
        let field = dense_field(2, n, &mut rng);
        let curve = HyperellipticCurve::new(&field, random_poly(2, &field, &mut rng), random_poly(4, &field, &mut rng));
        let curve = curve.unwrap();
        assert_eq!(curve.verify(&by_method(&curve, Method::Canonical).unwrap(), &mut rng), Ok(()), "n = {n}");
    }
}

#[test]
fn bad_equations_name_their_fault() {
    let cases: [(u32, &[i64], &[i64], &str); 8] = [
        (5, &[], &[1, 0, 0, 0, 0, 1], "singular"),
        (3, &[0, 2], &[0, 0, -1], "singular"),
        (2, &[0, 1], &[0, 0, 0, 1, 0, 1], "singular"),
        (2, &[0, 1], &[], "singular"),
        (2, &[], &[1, 1, 0, 0, 0, 1], "characteristic 2"),
        (5, &[], &[1, 10, 0, 0, 0, 5], "nothing is left of x"),
        (2, &[1], &[1, 1, 0, 0, 1], "reducible"),
        (3, &[0, 2], &[2, 0, -1], "reducible"),
    ];
    for (p, h, f, cause) in cases {
        let field = Fq::prime(p).unwrap();
        let error = HyperellipticCurve::new(&field, Poly::from_integers(h, &field), Poly::from_integers(f, &field))
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn genus_and_smoothness_fit_the_points_of_the_given_equation() {
    let field = Fq::prime(2).unwrap();
    let (large, map) = field.extension(6).unwrap();
    for (h, f) in binary_equations(&field).filter(|(h, _)| !h.is_zero()) {
        // Every root of h lies in F_64.
        let [big_h, big_f] = [&h, &f].map(|a| a.map(|c| map.apply(c)));
        let singular = big_h.roots(&large).iter().any(|x| {
            let y = large.sqrt(&big_f.evaluate(x, &large)).unwrap();
            large.mul(&big_h.derivative(&large).evaluate(x, &large), &y) == big_f.derivative(&large).evaluate(x, &large)
        });
        let curve = HyperellipticCurve::new(&field, h.clone(), f.clone());
        assert_eq!(singular, curve.as_ref().is_err_and(|error| error.kind() == ErrorKind::Singular));
        let Ok(curve) = curve else { continue };
        let rows = [&f, &h, &Poly::constant(field.one())].map(|a| a.coefficients().to_vec());
        let terms = rows.into_iter().zip(0..).flat_map(|(row, j)| (0..).zip(row).map(move |(i, c)| (vec![i, j], c)));
        let affine = Points::Affine(&MultiPoly::from_terms(2, terms, &field)).count(&field, 6, UNWATCHED).unwrap();
        let at_infinity = if curve.has_odd_degree() { 1 } else { 2 };
        assert_eq!(65 - &weil::power_sums(&counted(&curve), 6)[5], (affine + at_infinity).into());
    }
}

#[test]
fn monic_models_are_the_curve_or_its_twist() {
    for curve in sample(&SMALL_FIELDS, &[1, 2, 3], 20) {
        let expected = counted(&curve);
        for Monic { curve: model, twisted } in [Monic::new(&curve), Monic::cheapest(&curve)] {
            assert_eq!(twist_if(twisted, counted(&model)), expected);
            let even_binary = model.field.p() == 2 && !model.has_odd_degree();
            assert!(if even_binary { &model.h } else { &model.f }.leading().unwrap().is_one());
            assert!(!even_binary || model.f.degree() <= Some(2 * model.genus + 1));
        }
    }
}

#[test]
fn descent_agrees_with_a_count_over_the_large_field() {
    for (curve, k) in sample(&[(2, 1), (2, 2), (3, 1), (3, 2)], &[1, 2], 6).into_iter().zip([2, 3].into_iter().cycle())
    {
        let (large, map) = curve.field.extension(k).unwrap();
        let extended =
            HyperellipticCurve::new(&large, curve.h.map(|c| map.apply(c)), curve.f.map(|c| map.apply(c))).unwrap();
        let descent = extended.descend().unwrap();
        assert_eq!(descent.lift(&counted(&*descent.model)), counted(&extended));
        if let Some(descent) = extended.twist().descend() {
            assert_eq!(descent.lift(&counted(&*descent.model)), counted(&extended.twist()));
        }
    }
}

#[test]
fn the_group_law_accepts_true_orders_and_rejects_their_neighbours() {
    let mut rng = seeded_rng();
    for curve in sample(&SMALL_FIELDS, &[1, 2, 3, 4], sample_size(1, 6)) {
        let l_polynomial = counted(&curve);
        assert_eq!(curve.verify(&l_polynomial, &mut rng), Ok(()), "{curve:?}");
        // Only the trivial group is killed by its order plus one.
        let (jacobian, order) = (GroupLaw::new(&curve), l_polynomial.iter().sum::<BigInt>().into_parts().1 + 1u32);
        let killed = (0..40).all(|_| jacobian.is_zero(&jacobian.multiple(&jacobian.random(&mut rng), &order)));
        assert_eq!(killed, order == 2u32.into(), "{curve:?}");
    }
}

#[test]
fn an_order_off_by_one_fails_over_large_fields() {
    let mut rng = seeded_rng();
    for (p, k, genus) in [(2, 127, 2), (2, 59, 3), (3, 41, 2), (5, 20, 1)] {
        let small = random_curve(&Fq::prime(p).unwrap(), genus, &mut rng);
        let (large, map) = small.field.extension(k).unwrap();
        let curve =
            HyperellipticCurve::new(&large, small.h.map(|c| map.apply(c)), small.f.map(|c| map.apply(c))).unwrap();
        let mut l_polynomial = weil::base_change(&counted(&small), k);
        assert_eq!(curve.verify(&l_polynomial, &mut rng), Ok(()));
        // The middle coefficient moves the order without breaking the functional equation.
        l_polynomial[genus] += 1;
        assert!(curve.verify(&l_polynomial, &mut rng).unwrap_err().to_string().contains("L(1) does not kill"));
    }
}

/// Deforms the model that the driver picks, and the one of even degree too where that is another.
fn assert_deformation_matches_counts(curve: &HyperellipticCurve) {
    let (context, expected) = (Context::default(), Ok(counted(curve)));
    assert_eq!(by_method(curve, Method::Deformation), expected, "{curve:?}");
    if curve.genus > 0 && curve.cheapest().curve.has_odd_degree() != curve.has_odd_degree() {
        let model = Monic::new(curve);
        let plan = model.plan(|model| run::route_plan(model, &context)).unwrap();
        assert_eq!(plan.run(&context), expected, "even model of {curve:?}");
    }
}

#[test]
fn deformation_matches_counts_on_every_model_over_f2() {
    let (field, mut models, mut deformed) = (Fq::prime(2).unwrap(), [0; 3], HashMap::new());
    for curve in binary_equations(&field).filter_map(|(h, f)| HyperellipticCurve::new(&field, h, f).ok()) {
        models[curve.genus] += 1;
        if curve.genus > 0 {
            // Many equations lead to the same monic model, which is deformed once.
            let Monic { curve: model, twisted } = curve.cheapest();
            let is_sampled = deformed.len().is_multiple_of(sample_size(16, 1));
            let method = if is_sampled { Method::Deformation } else { Method::Naive };
            let entry = deformed.entry((model.h.clone(), model.f.clone()));
            let l_polynomial = entry.or_insert_with(|| by_method(model, method).unwrap());
            assert_eq!(twist_if(*twisted, l_polynomial.clone()), counted(&curve), "{curve:?}");
        }
    }
    // There are q^(2g−1) curves of genus g, weighted by their automorphisms, and |GL₂(F_q)|·q^(g+2) changes of model.
    assert_eq!(models[2], 8 * 6 * 16);
    assert!(models[0] > 0 && models[1] > 0);
}

#[test]
fn deformation_matches_counts_over_small_fields() {
    sample(&SMALL_FIELDS[1..], &[1, 2], sample_size(1, 10)).iter().for_each(assert_deformation_matches_counts);
    sample(&SMALL_FIELDS[..sample_size(2, 7)], &[3], 1).iter().for_each(assert_deformation_matches_counts);
    sample(&SMALL_FIELDS[sample_size(1, 0)..2], &[4, 5], 1).iter().for_each(assert_deformation_matches_counts);
}

/// The terms in the raised basis depend on the gap below the leading term, and the base curve on whether p divides N.
#[test]
fn deformation_matches_counts_for_each_gap_below_the_leading_term() {
    let mut rng = seeded_rng();
    for field in
        first_of(2, vec![dense_field(3, 2, &mut rng), dense_field(5, 1, &mut rng), dense_field(7, 2, &mut rng)])
    {
        for (degree, moving) in (3..=7).flat_map(|degree| (1..degree).map(move |moving| (degree, moving))) {
            let leading = Poly::monomial(field.one(), degree, &field);
            let curves = std::iter::repeat_with(|| random_poly(moving + 1, &field, &mut rng).add(&leading, &field));
            let curve = curves.filter_map(|f| HyperellipticCurve::new(&field, Poly::zero(), f).ok()).next().unwrap();
            assert_deformation_matches_counts(&curve);
        }
    }
}

/// With two workers the transport has its own memory, and a reduction of the Cartier method waits for the next term.
#[test]
fn two_threads_pass_verification() {
    let (mut rng, context) = (seeded_rng(), Context { threads: 2, ..Context::default() });
    for (method, n) in [(Method::Deformation, 19), (Method::Cartier, 101)] {
        let curve = random_curve(&Fq::with_degree(3, n).unwrap(), 2, &mut rng);
        // A route keeps its first plan.
        let routes = [(); 2].map(|()| curve.routes().into_iter().find(|route| route.method() == method).unwrap());
        let (alone, shared) = (routes[0].plan(&Context::default()).unwrap(), routes[1].plan(&context).unwrap());
        assert!(shared.cost.workspace_bytes > alone.cost.workspace_bytes, "{method:?} takes one worker");
        assert_eq!(curve.verify(&shared.run(&context).unwrap(), &mut rng), Ok(()), "{curve:?}");
    }
}

#[test]
fn deformation_passes_verification_over_large_fields() {
    let curves = [sample(&[(13, 7), (3, 31), (2, 41)], &[1, 2], 1), sample(&[(2, 11), (5, 7)], &[3], 1)];
    for curve in first_of(5, curves.concat()) {
        let l_polynomial = by_method(&curve, Method::Deformation).unwrap();
        assert_eq!(curve.verify(&l_polynomial, &mut seeded_rng()), Ok(()), "{curve:?}");
    }
}
