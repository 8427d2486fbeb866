//! One suite of laws, against the model, on every ring and every back end.

use num_bigint::BigInt;
use rand_core::Rng;

use super::*;
use crate::kernel::testing::{Exact, FIELDS, Fixture, Model, rings, rings_of, rng, shapes, with_memory};

/// Numbers of one digit, of exactly one word, of a word and a digit, and of many words, in lanes and in limbs.
const PRECISIONS: [(u32, usize); 13] = [
    (2, 1),
    (3, 19),
    (46337, 5),
    (2, 48),
    (2, 150),
    (3, 31),
    (3, 72),
    (7, 140),
    (4099, 5),
    (65521, 7),
    (65537, 5),
    (16777259, 3),
    (4294967291, 4),
];
/// A modulus whose elements take two vectors. Only products care whether it is irreducible.
const NONIC: [u32; 10] = [1, 1, 0, 0, 0, 0, 0, 0, 0, 1];

fn mul(fixture: &Fixture, a: &Exact, b: &Exact) -> Exact {
    fixture.apply_to_pair(a, b, |ring, x, y, scratch| ring.mul(x, y, scratch))
}

/// The sum of `terms` times x·factor, as one dot product.
fn dot(fixture: &Fixture, size: FactorSize, terms: usize, x: &Exact, factor: &Exact) -> Exact {
    let shape = &fixture.shape;
    fixture.apply_to_pair(x, factor, |ring, x, factor, scratch| {
        with_memory(shape.factors(size, 1).and(shape.batch_need(size, 1, 1)), |memory| {
            let (mut factors, rest) = memory.factors(ring, size, 1);
            factors.set(ring, 0, factor, scratch);
            let terms = &|_, list: &mut product::TermList<'_>| (0..terms).for_each(|_| list.push(0, 0));
            let batch = Batch { operands: 1, operand: &|_| x, factors: factors.view(), results: 1, terms };
            ring.multiply(&batch, rest).write(0, x);
        });
    })
}

/// Products need no irreducibility, so this covers every length of transform with sparse and dense moduli.
#[test]
fn products_match_the_model_in_every_degree() {
    let mut rng = rng();
    for n in (1..=66).chain([72, 88, 100, 120, 129]) {
        let (p, digits) = PRECISIONS[n % PRECISIONS.len()];
        for top in [n / 2, n - 1] {
            let mut modulus = vec![0; n + 1];
            (modulus[0], modulus[top / 2], modulus[top], modulus[n]) = (p - 1, rng.next_u32() % p, p - 1, 1);
            let model = Model::new(p, &modulus, digits);
            let pairs = [(model.random(&mut rng), model.random(&mut rng)), (model.largest(), model.largest())];
            let expected = pairs.each_ref().map(|(a, b)| model.mul(a, b));
            for fixture in shapes(p, &modulus, digits).flat_map(|shape| rings_of(shape, &modulus)) {
                let products = pairs.each_ref().map(|(a, b)| mul(&fixture, a, b));
                assert_eq!(products, expected, "p = {p}, {digits} digits, {modulus:?}");
            }
        }
    }
}

/// A scalar of this many words does not fit in the columns of a sum at once.
#[test]
fn numbers_of_thousands_of_words_multiply_rightly() {
    let model = Model::new(65521, &[0, 1], 12300);
    let (a, b) = (model.largest(), model.random(&mut rng()));
    for fixture in rings(65521, &[0, 1], 12300) {
        assert!(mul(&fixture, &a, &a) == model.integer(1) && mul(&fixture, &b, &a) == model.mul(&a, &b));
    }
}

/// The most digits that the primes allow, with the longest dot product of the largest elements.
#[test]
fn the_largest_supported_ring_multiplies_rightly() {
    let (modulus, terms) = ([65520, 65520, 1], product::modular::MAX_DOT_TERMS);
    let shape = |digits| Shape::new(65521, 2, digits, Reduction::of(&modulus)).with_bounds(terms, 1);
    let digits = (600..).find(|&digits| !shape(digits + 1).is_supported()).unwrap();
    assert_eq!(shape(digits + 1).excess(), Some(shape::Excess::Digits));
    assert_eq!(shape(digits).primes(FactorSize::Full), product::modular::MAX_PRIMES);
    for fixture in rings_of(shape(digits), &modulus) {
        let (model, x) = (&fixture.model, fixture.model.largest());
        let expected = model.add(&model.integer(0), terms as i64, &model.mul(&x, &x));
        assert!(dot(&fixture, FactorSize::Full, terms, &x, &x) == expected);
    }
}

#[test]
fn each_limit_is_enforced_where_the_size_is_chosen() {
    let shape = Shape::new(3, 2, 40, Reduction::Dense);
    assert_eq!(shape.with_bounds(4000, shape.radix.base / 2).excess(), None);
    assert_eq!(shape.with_bounds(4001, 1).excess(), Some(shape::Excess::DotTerms));
    assert_eq!(shape.with_bounds(1, shape.radix.base / 2 + 1).excess(), Some(shape::Excess::SmallBound));
    assert_eq!(Shape::new(3, (1 << 23) + 1, 1, Reduction::Dense).excess(), Some(shape::Excess::Degree));
    // A term of a dot product reaches 2^32 words into the factors, and into the transforms of the operands.
    let reach = (1 << 30) / (shape.factors(FactorSize::Full, 1).to_words() / 4);
    assert!(shape.factors(FactorSize::Full, reach - 1) < Need::IMPOSSIBLE);
    assert_eq!(shape.factors(FactorSize::Full, reach + 1), Need::IMPOSSIBLE);
    assert_eq!(shape.batch_need(FactorSize::Full, 1 << 28, 1), Need::IMPOSSIBLE);
}

/// Every length of the complex transform, with the largest factors that its error bound allows.
#[test]
fn products_in_floating_point_are_exact_at_their_limit() {
    let (mut rng, terms) = (rng(), 5);
    for n in (2..=34).chain([47, 48, 50, 64, 65, 81, 100, 112, 113, 160, 190, 224, 225, 450]) {
        let (p, digits) = [(2, 48), (2, 150), (3, 9), (3, 31), (3, 74), (3, 80), (7, 51), (251, 11)][n % 8];
        let mut modulus = vec![0; n + 1];
        [0, n / 2, n / 3, 1][..1 + n % 4].iter().for_each(|&exponent| modulus[exponent] = (p - 1).min(6));
        modulus[n] = 1;
        let shape = Shape::new(p, n, digits, Reduction::of(&modulus));
        let with_bound = |bound: u64| shape.with_bounds(terms, bound).with_small_sums(terms, terms as u64 * bound);
        // The first bound is the largest at which there are as few pieces as there can be.
        let limit = |fits: &dyn Fn(Shape) -> bool| {
            (0..24).rev().fold(0, |b, bit| b | u64::from(fits(with_bound(b | 1 << bit))) << bit)
        };
        let bounds = [
            limit(&|s| s.product_cost(FactorSize::Small) == with_bound(1).product_cost(FactorSize::Small)),
            limit(&|s| s.floating().is_some()),
        ];
        let model = Model::new(p, &modulus, digits);
        let sign = if shape.radix.words > 1 { -1 } else { 1 };
        for bound in bounds {
            let top = bound.min(u64::from(p).saturating_pow(digits as u32) - 1) as i64;
            let factors =
                [vec![top; n], (0..n).map(|_| if rng.next_u32() % 2 == 0 { top } else { sign * top }).collect()];
            for (factor, x) in factors.into_iter().zip([model.largest(), model.random(&mut rng)]) {
                let factor = model.reduce(factor.into_iter().map(BigInt::from).collect());
                let expected = model.add(&model.integer(0), terms as i64, &model.mul(&x, &factor));
                for fixture in rings_of(with_bound(bound), &modulus) {
                    let product = dot(&fixture, FactorSize::Small, terms, &x, &factor);
                    assert_eq!(product, expected, "p = {p}, n = {n}, bound {bound}");
                }
            }
        }
    }
}

/// With pieces as wide as their bound allows, for both kinds of modulus.
#[test]
fn full_products_in_floating_point_are_exact() {
    let (mut rng, terms) = (rng(), 3);
    for (index, n) in [2, 3, 9, 16, 17, 21, 32, 33, 52, 67, 84, 100, 113, 131].into_iter().enumerate() {
        let (p, digits) = [(2, 1), (2, 48), (3, 74), (2, 97), (7, 51), (3, 31), (251, 11)][index % 7];
        for top in [n / 2, n - 1] {
            let mut modulus = vec![0; n + 1];
            (modulus[0], modulus[top / 2], modulus[top], modulus[n]) = (1, 1, (p - 1).min(6), 1);
            let shape =
                Shape::new(p, n, digits, Reduction::of(&modulus)).with_bounds(terms, 1).with_floating_products(1);
            assert_eq!(shape.floating_for(FactorSize::Full).is_some(), crate::kernel::backend::HAS_DOUBLES);
            let model = Model::new(p, &modulus, digits);
            // Each digit of half the modulus is about p/2, so its pieces are as far from zero as they can be.
            let half: Exact = model.largest().iter().map(|c| c / (2 + u32::from(p == 2))).collect();
            for (x, y) in [
                (model.random(&mut rng), model.random(&mut rng)),
                (model.largest(), half.clone()),
                (half.clone(), half),
            ] {
                let expected = model.add(&model.integer(0), terms as i64, &model.mul(&x, &y));
                for fixture in rings_of(shape, &modulus) {
                    assert_eq!(dot(&fixture, FactorSize::Full, terms, &x, &y), expected, "p = {p}, {modulus:?}");
                }
            }
        }
    }
}

#[test]
fn long_dot_products_of_the_largest_elements_do_not_overflow() {
    let terms = product::modular::MAX_DOT_TERMS;
    for (p, digits) in PRECISIONS {
        for modulus in [&[1, 1][..], &[p - 1, p - 1, 0, 0, 1], &[1, 1, 1, 1]] {
            for fixture in
                shapes(p, modulus, digits).flat_map(|shape| rings_of(shape.with_bounds(terms, 1000), modulus))
            {
                let (shape, model, x) = (fixture.shape, &fixture.model, fixture.model.largest());
                let constant = |value: i32| model.reduce(vec![value.into(); shape.degree]);
                let negative = if shape.degree > 1 && shape.radix.words > 1 { -999 } else { 1 };
                let small = [999, negative].map(|value| (FactorSize::Small, constant(value)));
                for (size, factor) in small.into_iter().chain([(FactorSize::Full, x.clone())]) {
                    let expected = model.add(&model.integer(0), terms as i64, &model.mul(&x, &factor));
                    assert_eq!(dot(&fixture, size, terms, &x, &factor), expected);
                }
            }
        }
    }
}

/// In limbs a small factor has one piece, or two, or is treated as full.
#[test]
fn small_factors_in_limbs_are_right_at_each_of_their_bounds() {
    for (p, bound) in [(3, 32767), (3, 32768), (3, 3i64.pow(19) / 2), (2, 1 << 29), (46337, 1 << 30), (65521, 65520)] {
        let shape = Shape::packed(Packing::Limbs, p, 9, 45, Reduction::of(&NONIC)).with_bounds(3, bound as u64);
        let fixture = rings_of(shape, &NONIC).next().unwrap();
        let (model, x) = (&fixture.model, fixture.model.largest());
        for value in [bound, 1 - bound] {
            let factor = model.reduce(vec![value.into(); 9]);
            let expected = model.add(&model.integer(0), 3, &model.mul(&x, &factor));
            assert_eq!(dot(&fixture, FactorSize::Small, 3, &x, &factor), expected, "p = {p}, {value}");
        }
    }
}

#[test]
fn sums_and_differences_match_the_model() {
    let mut rng = rng();
    for fixture in PRECISIONS.into_iter().flat_map(|(p, digits)| rings(p, &NONIC, digits)) {
        let model = &fixture.model;
        let values = [model.integer(0), model.reduce(vec![1.into(); 9]), model.largest(), model.random(&mut rng)];
        for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            assert_eq!(fixture.apply_to_pair(a, b, |ring, x, y, _| ring.add(x, y)), model.add(a, 1, b));
            assert_eq!(fixture.apply_to_pair(a, b, |ring, x, y, _| ring.sub(x, y)), model.add(a, -1, b));
        }
    }
}

#[test]
fn combinations_match_the_model() {
    let mut rng = rng();
    let long = [1, -1, 4096, -4096, -4096, 4095, 4097, -4097, 1 << 40, i64::MIN + 1, 0, 3];
    let short: [&[i64]; 6] = [&[8191], &[-8191], &[4096, -4096], &[-3, -8000, -188], &[5, -1, 0, 8185], &[1; 5]];
    for fixture in PRECISIONS.into_iter().chain([(2, 49), (3, 61)]).flat_map(|(p, digits)| rings(p, &NONIC, digits)) {
        let model = &fixture.model;
        for weights in short.into_iter().chain((0..=long.len()).map(|count| &long[..count])) {
            for values in [model.randoms(weights.len(), &mut rng), vec![model.largest(); weights.len()]] {
                let expected = values.iter().zip(weights).fold(model.integer(0), |sum, (x, &w)| model.add(&sum, w, x));
                let loaded = fixture.load(&values);
                let terms = loaded.view().iter().zip(weights.iter().copied());
                let sum = fixture.apply(&model.integer(1), |ring, out, scratch| ring.combine(out, terms, scratch));
                assert_eq!(sum, expected, "{weights:?}");
            }
        }
    }
}

#[test]
fn shifts_and_quotients_match_the_model() {
    let mut rng = rng();
    for (p, digits) in PRECISIONS {
        for fixture in rings(p, &NONIC, digits) {
            for x in [fixture.model.random(&mut rng), fixture.model.largest()] {
                let map = |f: &dyn Fn(&BigInt) -> BigInt| fixture.model.reduce(x.iter().map(f).collect());
                for shift in 0..digits + 2 {
                    let power = BigInt::from(p).pow(shift as u32);
                    let shifted = |digits| fixture.apply(&x, |ring, x, scratch| ring.shift(x, digits, scratch));
                    assert_eq!(shifted(shift as isize), map(&|c| c * &power));
                    assert_eq!(shifted(-(shift as isize)), map(&|c| c / &power));
                    assert_eq!(fixture.apply(&x, |ring, x, _| ring.truncate(x, shift)), map(&|c| c % &power));
                }
                for unit in [1, 11, 1_000_003, (1 << 24) - 3, i64::MAX / 65521 / 65521 * 2 + 1]
                    .into_iter()
                    .filter(|unit| unit % i64::from(p) != 0 && unit.checked_mul(p.into()).is_some())
                {
                    let quotient =
                        fixture.apply(&x, |ring, x, scratch| ring.divide(x, unit as u64 * u64::from(p), scratch));
                    assert_eq!(fixture.model.add(&fixture.model.integer(0), unit, &quotient), map(&|c| c / p));
                }
            }
        }
    }
}

#[test]
fn inverses_are_right_for_the_largest_primes() {
    for (p, modulus) in [(16777259, &[1, 0, 1][..]), (4294967291, &[1, 0, 1]), (4294967291, &[0, 1])] {
        for fixture in rings(p, modulus, 3) {
            let a = fixture.model.random(&mut rng());
            let inverse = fixture.apply(&a, |ring, x, scratch| assert!(ring.invert(x, scratch).to_bool()));
            assert_eq!(fixture.model.mul(&a, &inverse), fixture.model.integer(1));
        }
    }
}

#[test]
fn frobenius_inverses_and_teichmuller_lifts_obey_their_laws() {
    let mut rng = rng();
    for ((p, modulus), digits) in FIELDS.into_iter().zip([9, 20, 1, 33, 70, 40]) {
        for fixture in rings(p, modulus, digits) {
            let (model, sigma) = (&fixture.model, fixture.sigma());
            let residue = |x: &Exact| x.iter().map(|c| c % p).collect::<Vec<_>>();
            let pth_power = |x: &Exact| (1..p).fold(x.clone(), |power, _| model.mul(&power, x));
            let conjugate = |x: &Exact| {
                fixture.apply_to_pair(x, &sigma, |ring, x, sigma, _| {
                    with_memory(ring.shape.substitution_need(), |memory| {
                        let (substitution, scratch) = Substitution::new(ring, sigma, memory);
                        substitution.apply(x.into(), scratch);
                    });
                })
            };
            // σ(t) is a root of the modulus, so substituting it is a homomorphism.
            assert_eq!(fixture.substitute(&modulus.iter().map(|&c| c.into()).collect(), &sigma), model.integer(0));
            let a = model.random(&mut rng);
            assert_eq!(conjugate(&a), fixture.substitute(&a, &sigma));
            assert_eq!(residue(&conjugate(&a)), residue(&pth_power(&a)));

            let lift = fixture.apply(&a, |ring, x, scratch| ring.teichmuller(x, scratch));
            assert_eq!((residue(&lift), conjugate(&lift)), (residue(&a), pth_power(&lift)));

            let multiple = model.add(&model.integer(0), p.into(), &a);
            let unit = if residue(&a) == model.integer(0) { model.add(&a, 1, &model.integer(1)) } else { a };
            let inverse = fixture.apply(&unit, |ring, x, scratch| assert!(ring.invert(x, scratch).to_bool()));
            assert_eq!(model.mul(&unit, &inverse), model.integer(1));
            fixture.apply(&multiple, |ring, x, scratch| assert!(!ring.invert(x, scratch).to_bool()));
        }
    }
}

/// Gauss's formula gives 9 irreducible sextics over F_2, and 18 quartics over F_3.
#[test]
fn the_test_for_a_field_finds_every_irreducible_modulus() {
    for (p, degree, expected) in [(2u32, 6, 9), (3, 4, 18)] {
        let is_field = |&code: &u32| {
            let modulus: Vec<_> = (0..degree).map(|i| code / p.pow(i) % p).chain([1]).collect();
            let fixture = rings(p, &modulus, 1).next().unwrap();
            with_memory(fixture.shape.power_need(), |scratch| fixture.ring().is_unramified_field(scratch))
        };
        assert_eq!((0..p.pow(degree)).filter(is_field).count(), expected);
    }
}

/// Γ_p(k) = (−1)^k·Π j over j < k prime to p, and Γ_p is 1-Lipschitz (but for one digit at p = 2).
#[test]
fn gamma_matches_its_definition() {
    for (p, digits) in [(2u32, 14), (3, 9), (5, 6), (31, 3)] {
        let (fixture, power) = (rings(p, &[0, 1], digits).last().unwrap(), i64::from(p).pow(digits as u32));
        let numerators: Vec<i64> = (-9..16).collect();
        let mut values = fixture.load(&vec![fixture.model.largest(); numerators.len()]);
        with_memory(fixture.shape.gamma_need(numerators.len()), |scratch| {
            fixture.ring().write_gammas(values.view_mut(), &|index| numerators[index], 7, scratch);
        });
        for (numerator, value) in numerators.iter().zip(fixture.read_all(values.view())) {
            let k = (0..power).find(|k| (7 * k - numerator) % power == 0).unwrap();
            let product = (0..k).fold(1, |product, j| -product * if j % i64::from(p) == 0 { 1 } else { j } % power);
            assert_eq!(value, fixture.model.integer(product), "Γ_{p}({numerator}/7)");
        }
    }
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "an element of another ring")]
fn an_element_of_another_ring_is_caught() {
    let [narrow, wide] = [10, 100].map(|digits| rings(3, &NONIC, digits).next().unwrap());
    let short = narrow.load(&[narrow.model.largest()]);
    wide.apply(&wide.model.largest(), |ring, x, scratch| ring.add_multiple(x, &short.view()[0], 2, scratch));
}
