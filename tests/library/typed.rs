//! Fields, elements, varieties and families without text.

use hyperzeta::{BigInt, Error, ErrorKind, Family, Field, FieldElement, Kind, Method, Options, Variety, zeta};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

pub fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, kind: ErrorKind, words: &str) {
    let error = result.expect_err(words);
    assert!(error.kind() == kind && error.to_string().contains(words), "expected `{words}`, got {error:?}");
}

/// Terms with integer coefficients.
fn terms(field: &Field, terms: &[(i64, &[u32])]) -> Vec<(FieldElement, Vec<u32>)> {
    terms.iter().map(|(c, exponents)| (field.integer(*c), exponents.to_vec())).collect()
}

#[test]
fn a_field_is_built_from_its_modulus() {
    let field = Field::from_modulus(3, &[-1, 3, 2]).unwrap();
    assert_eq!(field.modulus_coefficients(), [1, 0, 1]);
    assert_eq!(Field::parse("9", Some("t^2 + 1")), Ok(field));
    assert_refused(Field::from_modulus(3, &[2, 0, 1]), ErrorKind::Field, "reducible");
    assert_refused(Field::from_modulus(3, &[1, 0, 1, 3]), ErrorKind::Field, "last coefficient");
    assert_refused(Field::from_modulus(3, &[1]), ErrorKind::Field, "at least 1");
    assert_refused(Field::from_modulus(3, &[0; 0]), ErrorKind::Field, "at least 1");
    assert_refused(Field::from_modulus(0, &[0, 1]), ErrorKind::Field, "not prime");
    assert_refused(Field::from_modulus(65541, &[0, 1]), ErrorKind::Field, "not prime");
}

#[test]
fn arithmetic_agrees_with_pari() {
    let field = Field::from_modulus(3, &[1, 0, 2, 0, 0, 0, 0, 1]).unwrap();
    let a = field.element(&[1, -1, 0, 0, 0, 4]);
    let found = [a.pow(-1), a.pow(1000), a.frobenius(), &a * field.element(&[2, 0, 0, 0, 1, 0, 1])];
    assert_eq!(found.map(|b| b.to_string()), ["2*t^5+t^2+2*t+2", "2*t^5+t^3+1", "t^5+t+1", "2*t^6+t^5+t^4+t^2+t"]);
}

#[test]
fn elements_obey_the_laws_of_a_field_and_convert_both_ways() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for size in ["2", "2^67", "GF(3^5,'a')", "65521^3"] {
        let field: Field = size.parse().unwrap();
        let (p, q) = (field.characteristic(), field.order());
        assert!(field.element(field.modulus_coefficients()).is_zero());
        assert_eq!(field.integer(BigInt::from(p).pow(40) - 1), -field.one());
        assert_eq!((field.element_at(q.clone()), field.zero().inverse()), (None, None));
        assert_eq!(field.zero().pow(0), field.one());
        for _ in 0..8 {
            let [a, b] = [(); 2].map(|()| field.random_element(&mut rng));
            assert_eq!((&a + &b) * (&a - &b), a.pow(2) + -b.pow(2));
            assert_eq!((a.frobenius(), a.pow(q.clone())), (a.pow(p), a.clone()));
            let conjugates = std::iter::successors(Some(a.clone()), |c| Some(c.frobenius())).take(field.degree());
            assert_eq!(conjugates.fold(field.zero(), |sum, c| sum + c), field.integer(a.trace()));
            if let Some(inverse) = b.inverse() {
                let mut c = a.clone();
                c += &b;
                c /= &b;
                c -= field.one();
                c *= inverse.pow(-1);
                assert_eq!(c, a);
            }
            assert_eq!(field.element(a.coefficients()), a);
            assert_eq!(field.element_at(a.index()).as_ref(), Some(&a));
            assert_eq!(field.parse_element(&a.to_string()), Ok(a));
        }
    }
    let binary = Field::new(2, 8).unwrap();
    assert_eq!(binary.element_at(0x53u32), binary.parse_element("0x53").ok());
}

#[test]
fn fields_do_not_mix() {
    let [field, renamed, other] = ["t^2 + 1", "a^2 + 1", "t^2 + t + 2"].map(|m| Field::parse("9", Some(m)).unwrap());
    assert_eq!(field.generator(), renamed.generator());
    assert_ne!(field.generator(), other.generator());
    assert_eq!(field.generator() * renamed.generator(), field.integer(-1));
    let panic = std::panic::catch_unwind(|| field.one() + other.one()).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("modulus t^2+t+2 is used where"));
    assert!(std::panic::catch_unwind(|| field.one() / field.zero()).is_err());
    assert!(std::panic::catch_unwind(|| field.zero().pow(-1)).is_err());

    let f = [field.one(), other.generator(), field.zero(), field.one()];
    assert_refused(Variety::hyperelliptic(&field, &[], &f), ErrorKind::Field, "t^2+t+2");
    assert_refused(Variety::from_terms(&field, &[(other.one(), [1, 1])]), ErrorKind::Field, "t^2+t+2");
    let family = Family::parse(&field, "x^3 + s*x + 1", "s").unwrap();
    assert_refused(family.fibre_at(&other.one()), ErrorKind::Field, "t^2+t+2");
    assert_refused(Field::new(257, 2).unwrap().parse_element("z2"), ErrorKind::Field, "Field::conway");
}

#[test]
fn terms_are_recognised_as_their_text_is() {
    let field = Field::new(5, 3).unwrap();
    for (kind, text, list) in [
        (Kind::Hyperelliptic, "y^2 = x^5 + x", &[(1, &[0, 2][..]), (-1, &[5, 0]), (2, &[1, 0]), (-3, &[1, 0])][..]),
        (Kind::Hyperelliptic, "x^2 = y^3 + 1", &[(2, &[2, 0]), (-2, &[0, 3]), (-2, &[0, 0])]),
        (Kind::Cab, "y^3 = x^4 + 1", &[(1, &[0, 3]), (-1, &[4, 0]), (-1, &[0, 0])]),
        (Kind::Hypersurface, "x^4 + y^4 = 1", &[(1, &[0, 4]), (1, &[4, 0]), (-1, &[0, 0])]),
        (Kind::Hypersurface, "x^3 + 2y^3 + 3z^3", &[(1, &[3, 0, 0]), (2, &[0, 3, 0]), (3, &[0, 0, 3])]),
        (
            Kind::ArtinSchreier,
            "z^5 - z = x^2 + y^2",
            &[(1, &[0, 0, 5]), (4, &[0, 0, 1]), (4, &[2, 0, 0]), (4, &[0, 2, 0])],
        ),
    ] {
        let variety = Variety::from_terms(&field, &terms(&field, list)).unwrap();
        assert_eq!((variety.kind(), Ok(&variety)), (kind, Variety::parse(&field, text).as_ref()));
        assert_eq!(Variety::from_terms(&field, &variety.terms()), Ok(variety));
    }
}

#[test]
fn the_names_of_coordinates_avoid_the_generator_and_keep_their_order() {
    for generator in ["t", "x", "Y", "z", "z2", "x_1", "s"] {
        let field = Field::parse(&format!("GF(49,'{generator}')"), None).unwrap();
        for count in [3, 5, 6, 7, 16] {
            let square =
                |i: usize| (field.generator().pow(i), Vec::from_iter((0..count).map(|j| 2 * u32::from(i == j))));
            let quadric = Variety::from_terms(&field, &Vec::from_iter((0..count).map(square))).unwrap();
            assert_eq!(quadric.variables().len(), count);
            assert_eq!(Variety::parse(&field, &quadric.to_string()), Ok(quadric));
        }
    }
}

#[test]
fn terms_that_the_parser_would_refuse_or_misread_are_refused() {
    let field = Field::new(5, 1).unwrap();
    for (list, kind, words) in [
        (&[][..], ErrorKind::Argument, "no terms"),
        (&[(1, &[0, 2][..]), (1, &[3])], ErrorKind::Argument, "term 1 has 1 exponents"),
        (&[(1, &[3]), (1, &[0])], ErrorKind::Syntax, "two or more coordinates"),
        // Without z this form would be read as an affine curve.
        (&[(1, &[3, 0, 0]), (1, &[0, 3, 0]), (5, &[0, 0, 3])], ErrorKind::Syntax, "no nonzero term has z"),
        (&[(1, &[1; 17])], ErrorKind::Limit, "limit of 16"),
        (&[(1, &[u32::MAX, 2])], ErrorKind::Limit, "limit of 1024"),
        (&[(1, &[0, 2]), (1, &[3, 0])], ErrorKind::Singular, "repeated root"),
        (&[(1, &[1, 1, 1]), (1, &[0, 0, 0])], ErrorKind::Unsupported, "must be homogeneous"),
    ] {
        assert_refused(Variety::from_terms(&field, &terms(&field, list)), kind, words);
    }
    let many: Vec<_> = (0..50_001).map(|i| (field.one(), [i % 250, i / 250])).collect();
    assert_refused(Variety::from_terms(&field, &many), ErrorKind::Limit, "limit of 50000");
    assert_refused(Variety::hyperelliptic(&field, &[], &[field.one()]), ErrorKind::Syntax, "no nonzero term has x");
    assert_refused(Family::from_terms(&field, &[(field.one(), [1, 1])]), ErrorKind::Syntax, "one for the parameter");
    assert_refused(Family::from_terms(&field, &[(field.one(), [1, 1, 0])]), ErrorKind::Syntax, "does not depend");
}

#[test]
fn a_curve_gives_back_its_coefficients() {
    let field = Field::new(3, 4).unwrap();
    let (t, [zero, one]) = (field.generator(), [0, 1].map(|c| field.integer(c)));
    let (h, f) = (vec![t.clone(), one.clone()], vec![one.clone(), t, zero.clone(), zero.clone(), -one]);
    let curve = Variety::hyperelliptic(&field, &h, &[&f[..], &[zero]].concat()).unwrap();
    let parsed = |text| Variety::parse(&field, text).unwrap();
    assert_eq!(curve, parsed("y^2 + (x + t)*y = 1 + t*x - x^4"));
    for curve in [curve, parsed("t*(1 + t*x - x^4) = t*y*(y + x + t)")] {
        assert_eq!(curve.hyperelliptic_coefficients(), Some((h.clone(), f.clone())));
    }
    for text in ["x^2 = y^3 + y", "x*y^2 = x^3 + x + 1", "y^2*z = x^3 + x*z^2"] {
        assert_eq!(parsed(text).hyperelliptic_coefficients(), None, "{text}");
    }
}

#[test]
fn a_family_from_terms_counts_its_fibres() {
    let (field, options) = (Field::new(3, 5).unwrap(), Options::new().method(Method::Deformation));
    let list = [(-1, &[0, 2, 0][..]), (1, &[5, 0, 0]), (1, &[2, 0, 0]), (1, &[1, 0, 1]), (1, &[0, 0, 0])];
    let mut family = Family::from_terms(&field, &terms(&field, &list)).unwrap();
    assert!(family.prepare(2, &options).unwrap());
    let value = field.generator().pow(2);
    assert_eq!(family.fibre_at(&value), Variety::parse(&field, "y^2 = x^5 + x^2 + t^2*x + 1"));
    let mut zetas = family.zetas_at(&[Field::new(3, 4).unwrap().one(), value], &options);
    assert_refused(zetas.remove(0), ErrorKind::Field, "GF(3^4)");
    // By PARI.
    assert_eq!(zetas.remove(0).unwrap().l_polynomial()[..3], [1, 5, -25].map(BigInt::from));
}

/// The expected values are PARI's. Over the default field t² = −3, and the first curve has a₁ = 3.
#[test]
fn families_and_sums_read_the_generator_of_sage_and_tell_their_guesses() {
    let (default, conway) = (Field::new(257, 2).unwrap(), Field::conway(257, 2).unwrap());
    let (options, a1) =
        (Options::new(), |zeta: Result<hyperzeta::Zeta, Error>| zeta.unwrap().l_polynomial()[1].clone());
    let family = Family::parse(&default, "x^3 + z2*x + s", "s").unwrap();
    assert!(family.field().is_conway() && family.notices().is_empty());
    assert_eq!(a1(zeta(&family.fibre_at(&conway.one()).unwrap(), &options)), BigInt::from(-425));

    let mut family = Family::parse(&default, "x^3 + s*x + 1", "s").unwrap();
    assert!(family.prepare(3, &options.clone().method(Method::Deformation)).unwrap());
    let found = family.zetas(&["z2", "t", "F.1"], &options).into_iter().map(a1);
    assert_eq!(Vec::from_iter(found), [-425, 3, -425].map(BigInt::from));
    assert_eq!(["1", "z2", "t"].map(|value| family.fibre(value).unwrap().notices().len()), [0, 0, 1]);
    let guessed = Family::parse(&default, "x^3 + t*x + s", "s").unwrap();
    assert!(guessed.notices()[0].contains("Field::conway"));
    assert_eq!(guessed.fibre("t").unwrap().notices(), guessed.notices());
    assert!(guessed.fibre("z2").is_err());

    let sum = hyperzeta::kloosterman(&default, "z2", &options).unwrap();
    assert_eq!(sum.trace_counts()[..4], [256, 228, 286, 264].map(BigInt::from));
    assert_eq!((sum.element(), sum.notices()), (&conway.generator(), Vec::new()));
    assert_eq!(hyperzeta::kloosterman_at(&conway.generator(), &options), Ok(sum));
    assert!(hyperzeta::kloosterman(&default, "t", &options).unwrap().notices()[0].contains("Field::conway"));
}
