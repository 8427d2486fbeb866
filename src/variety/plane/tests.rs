//! Curves of every kind behind birational maps, curves whose genus is known, and equations that are not one curve.

use rand_core::Rng;

use crate::algebra::tests::{first_of, random_poly, sample_size};
use crate::algebra::{Fq, MultiPoly, seeded_rng};
use crate::text::Equation;
use crate::{Error, ErrorKind, Field, Kind, Method, Notation, Options, Variety, zeta};

fn parse(field: &str, equation: &str, normalize: bool) -> Result<Variety, Error> {
    Variety::parse_with(&field.parse().unwrap(), equation, &Notation::new().normalize(normalize))
}

fn count(variety: &Variety, method: Method) -> Vec<num_bigint::BigInt> {
    let zeta = zeta(variety, &Options::new().threads(1).method(method));
    zeta.unwrap_or_else(|error| panic!("{variety:?}: {error}")).l_polynomial().to_vec()
}

/// Adds a polynomial in one coordinate to the other, and then inverts one of them.
fn hide(polynomial: &MultiPoly, y: usize, field: &Fq, rng: &mut impl Rng) -> MultiPoly {
    let mut images = [0, 1].map(|variable| MultiPoly::variable(2, variable, field));
    images[y] = images[y].add(&MultiPoly::from_coefficients_in(y, &[random_poly(2 + y, field, rng)], field), field);
    let (sheared, inverted) = (polynomial.substitute(&images, field), rng.next_u32() as usize % 2);
    let top = sheared.degree_in(inverted).unwrap();
    sheared.map_exponents(|e| (0..2).map(|i| if i == inverted { top - e[i] } else { e[i] }).collect(), field)
}

#[test]
fn a_birational_map_changes_nothing() {
    let mut rng = seeded_rng();
    let curves = [
        ("2", "y^2 + x*y = x^5 + x^3 + 1"),
        ("2^2", "y^2 + y = x^5 + t*x^3"),
        ("3", "y^3 - y = x^4 + x^2"),
        ("5", "y^3 = x^6 + x + 2"),
        ("3^2", "y^2 = t*x^6 + x + 1"),
        ("2", "x^3*y + y^3 + x"),
        ("7", "y^3 + x*y = x^4 + 1"),
        ("2^3", "y^4 + y = x^3 + t"),
        ("3", "y^4 = x^6 + x + 2"),
        ("11", "x^2 + y^2 = 1"),
    ];
    for (field, equation) in curves {
        let curve = parse(field, equation, false).unwrap();
        let (field, expected): (&Field, _) = (curve.field(), count(&curve, Method::Auto));
        let terms = curve.terms().into_iter().map(|(c, e)| (e, field.arithmetic.element(c.coefficients())));
        let polynomial = MultiPoly::from_terms(2, terms, &field.arithmetic);
        for _ in 0..sample_size(2, 20) {
            let hidden = [1, 0].into_iter().fold(polynomial.clone(), |f, y| hide(&f, y, &field.arithmetic, &mut rng));
            let hidden = Equation::with_standard_names(hidden, field, false).unwrap();
            let hidden = Variety::with_notices(field, hidden, true, Vec::new()).unwrap();
            assert_eq!(count(&hidden, Method::Auto), expected, "{equation} as {hidden}");
        }
    }
}

#[test]
fn the_trace_formula_agrees_with_direct_counts() {
    let curves = [
        ("2", "(x^3 + x + 1)*y^3 + x^2*y^2 + x*y + x^2"),
        ("31", "(x^2 + 3)*y^3 + (x + 5)*y + 7*x^3 + x + 2"),
        ("2^3", "y^3 + t*x*y + t*x^2*y^2 + x^3 + x^2*y"),
        ("3^2", "y^3 + t*x*y + x^3 + x^2*y^2 + y^2"),
        ("5^3", "y^3 + t*x*y + x^3 + x^2*y^2"),
        ("101", "(x^2 + y^2)^2 + 3*x^2*y - y^3 + x^2"),
    ];
    for (field, equation) in first_of(4, curves) {
        let curve = parse(field, equation, true).unwrap();
        assert_eq!(curve.kind(), Kind::Plane, "{equation}");
        assert_eq!(count(&curve, Method::Trace), count(&curve, Method::Naive), "{equation}");
    }
}

#[test]
fn a_simple_step_leads_to_a_faster_kind() {
    for (field, singular, smooth) in [
        ("7", "y^2 = (x + 1)^2*(x^5 + x + 3)", "y^2 = x^5 + x + 3"),
        ("7", "y^3 = 2*x^3*(x^4 + x + 1)^2", "y^3 = 4*(x^4 + x + 1)"),
        ("7", "(x^6 + x + 2)*y^3 = 1", "y^3 = x^6 + x + 2"),
        ("5", "y^2*z^3 = x^5 + x*z^4 + z^5", "y^2 = x^5 + x + 1"),
        ("2^3", "y^2 + y = t/x^5 + 1/x^6", "y^2 + y = t*x^5 + x^3"),
        ("2^3", "y^2 + (x + t)^2*x*y = (x + t)^4*(x^5 + t)", "y^2 + x*y = x^5 + t"),
    ] {
        let [singular, smooth] =
            [(singular, true), (smooth, false)].map(|(text, normalize)| parse(field, text, normalize).unwrap());
        assert!(singular.is_normalized() && !smooth.is_normalized());
        assert_eq!(
            (singular.kind(), count(&singular, Method::Auto)),
            (smooth.kind(), count(&smooth, Method::Naive)),
            "{singular}"
        );
    }
}

#[test]
fn the_genus_is_that_of_the_formulas_for_covers() {
    for (field, equation, genus) in [
        // Artin–Schreier: (p − 1)/2 times the sum of one more than each order of a pole, less 2.
        ("3", "y^3 - y = x^4 + 1/(x^2 + 1)^5", 15),
        ("2", "y^4 + y = x^3 + 1/x^5", 12),
        // Kummer, by Riemann and Hurwitz. The first is Klein's quartic.
        ("2", "y^7 = x^2*(x + 1)", 3),
        ("5", "y^6 = x^2*(x + 1)^3*(x^2 + 2)", 6),
        // Inseparable in y, and so rational.
        ("3", "y^3 = x^7 + x^2 + x", 0),
        ("2", "y^2 = x^5 + x + 1", 0),
    ] {
        assert_eq!(parse(field, equation, true).unwrap().genus(), Some(genus), "{equation}");
    }
}

#[test]
fn what_is_not_one_curve_is_refused_by_its_name() {
    for (field, equation, name) in [
        ("5", "(y^3 + x^4 + 1)*(y^2 + x*y + x^5 + 2)", "reducible"),
        ("2", "(y^2 + x)*(x^2 + y^3 + y)", "reducible"),
        ("2", "(y^2 + x^3 + 1)*(y + x^2)", "reducible"),
        ("7", "(x + 1)*(y^3 + x^4 + 1)", "reducible"),
        ("7", "(y^2 + 1)*(y^3 + x^5 + 1)", "reducible"),
        ("7", "z*(x^3 + y^3 + z^3)", "reducible"),
        ("7", "y^2 = (x^3 + 1)^2", "reducible"),
        ("7", "z^2*(x^3 + y^3 + z^3)", "not reduced"),
        ("3", "(y^2 + x^3 + x)^2*(x + y)", "not reduced"),
        ("3", "(y^2 + x^3 + x)^3", "not reduced"),
        ("7", "(y^2 + x^3)^2 + (x*y + 1)^2", "splits over an extension"),
        ("7", "y^2 = 3*(x^3 + 1)^2", "splits over an extension"),
        ("2^3", "(x + y^2)^2 + (x + y^2)*(x*y + t) + (x*y + t)^2", "splits over an extension"),
    ] {
        let error = parse(field, equation, true).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(name), "{equation}: {error}");
    }
}

#[test]
fn only_a_singular_affine_curve_needs_the_setting() {
    let trigonal = parse("2", "(x^4 + x^3 + 1)*y^3 + (x^4 + 1)*y^2 + x*y + x^4 + x^3 + 1", false).unwrap();
    assert_eq!((trigonal.kind(), trigonal.genus()), (Kind::Plane, Some(6)));
    for equation in ["y^2 = x^3 + x^2", "y^3 = x^4 + x^2", "y^4 + x*y + x^5*y^2", "x^4 + y^4 + x^2*z^2"] {
        let error = parse("5", equation, false).and_then(|curve| zeta(&curve, &Options::new())).unwrap_err();
        assert!(error.kind() == ErrorKind::Singular && error.to_string().contains("normalize"), "{equation}: {error}");
    }
}
