use super::*;
use crate::driver::{Method, zeta};

fn options() -> Options {
    Options::new().threads(1)
}

fn is_prime_by_trial(n: u64) -> bool {
    n > 1 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}

#[test]
fn orders_split_as_trial_division_says() {
    for (order, max_cofactor) in (1..600u64).flat_map(|order| [1, 2, 7, 30].map(|most| (order, most))) {
        let expected =
            (1..=max_cofactor).find(|&c| order % u64::from(c) == 0 && is_prime_by_trial(order / u64::from(c)));
        let expected = expected.map(|c| (BigUint::from(order / u64::from(c)), c));
        assert_eq!(split(&order.into(), max_cofactor), expected, "{order} with {max_cofactor}");
    }
    let mersenne = |exponent: u32| (BigUint::from(1u8) << exponent) - 1u8;
    assert_eq!(split(&(mersenne(521) * 12u8), 12), Some((mersenne(521), 12)));
    assert_eq!(split(&mersenne(523), 12), None);
    assert_eq!(embedding_degree(&2u8.into(), &mersenne(521), 1000), Some(521));
    assert_eq!(embedding_degree(&2u8.into(), &mersenne(521), 520), None);
}

#[test]
fn found_curves_meet_the_criteria_by_an_independent_count() {
    for (field, genus, max_cofactor, twist) in [
        ("3^13", 2, 1, false),
        ("2^23", 2, 2, false),
        ("2^21", 1, 4, true),
        ("3^14", 1, 3, true),
        ("5^9", 1, 1, true),
        ("7^2", 3, 1, false),
        ("2^4", 2, 2, false),
    ] {
        let (field, criteria) = (field.parse().unwrap(), Criteria { genus, max_cofactor, twist, seed: 7 });
        let search = Search::new(&field, criteria, &options()).unwrap();
        let found = (0..500).find_map(|round| search.round(round, &options()).unwrap()).unwrap();
        let (curve, prime) = (found.zeta.variety(), u64::try_from(&found.prime).unwrap());
        assert_eq!(zeta(curve, &options()).unwrap(), found.zeta);
        assert_eq!(curve.genus(), Some(genus));
        assert!(is_prime_by_trial(prime) && found.cofactor <= max_cofactor, "{curve:?}");
        assert_eq!(found.zeta.jacobian_order(), Some((prime * u64::from(found.cofactor)).into()));
        if twist {
            let order = u64::try_from(found.zeta.twist_order().unwrap()).unwrap();
            assert!(is_prime_by_trial(order / u64::from(found.twist_cofactor.unwrap())), "{curve:?}");
        }
    }
}

#[test]
fn a_round_depends_only_on_the_seed_and_its_number() {
    let field = "3^13".parse().unwrap();
    let rounds = |seed: u64, numbers: [u64; 3], options: &Options| {
        let search = Search::new(&field, Criteria { seed, ..Criteria::new(1, 100) }, options).unwrap();
        numbers.map(|number| search.round(number, options).unwrap().unwrap())
    };
    let [first, second, third] = rounds(1, [0, 40, 1], &options());
    assert_ne!(first, third);
    assert_ne!(first, rounds(2, [0, 40, 1], &options())[0]);
    assert_eq!([third, second, first], rounds(1, [1, 40, 0], &Options::new().method(Method::Deformation)));
}

#[test]
fn impossible_requests_are_refused_at_once() {
    for (field, genus, max_cofactor, twist, cause) in [
        ("2^83", 2, 1, false, "even order"),
        ("2^83", 2, 3, true, "at least 4"),
        ("3^53", 1, 2, true, "at least 3"),
        ("3^53", 0, 1, false, "genus 0"),
        ("3^53", 2, 0, false, "positive"),
        ("3^53", 2, u32::MAX, false, "limit"),
        ("3^53", 200, 1, false, "limit"),
    ] {
        let refusal =
            Search::new(&field.parse().unwrap(), Criteria { genus, max_cofactor, twist, seed: 0 }, &options());
        assert!(refusal.as_ref().is_err_and(|error| error.to_string().contains(cause)), "{cause}: {refusal:?}");
    }
}

#[test]
fn weak_choices_are_named() {
    let warnings = |field: &str, genus| weakness::warnings(&field.parse().unwrap(), genus).join("; ");
    assert_eq!(warnings("2^131", 2), "");
    for (field, genus, word) in [
        ("3^100", 2, "composite"),
        ("2^127", 2, "small order"),
        ("3^53", 3, "genus 3"),
        ("3^53", 1, "2^42"),
        ("251^7", 2, "degree only 7"),
    ] {
        assert!(warnings(field, genus).contains(word), "{field}: {}", warnings(field, genus));
    }
}
