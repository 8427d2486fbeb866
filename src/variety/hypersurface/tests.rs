//! Hypersurfaces against direct counts and closed forms.

use num_bigint::BigInt;
use rand_core::Rng;

use super::itinerary::Itinerary;
use super::space::FormSpace;
use super::{check, plan};
use crate::algebra::tests::{dense_field, first_of, sample_size};
use crate::algebra::weil::{HodgeRecovery, base_change, power_sums};
use crate::algebra::{Fq, MultiPoly, seeded_rng};
use crate::error::{Error, ErrorKind, UNWATCHED};
use crate::method::ceiling::Trial;
use crate::method::direct::Points;
use crate::runtime::{Context, Cost};

fn cost(field: &Fq, equation: &MultiPoly, context: &Context) -> Result<Cost, Error> {
    plan(field, equation, false, context).map(|plan| plan.cost)
}

fn l_polynomial(field: &Fq, equation: &MultiPoly, context: &Context) -> Result<Vec<BigInt>, Error> {
    plan(field, equation, false, context)?.run(context)
}

fn form(field: &Fq, terms: &[(&[u32], i64)]) -> MultiPoly {
    MultiPoly::from_terms(terms[0].0.len(), terms.iter().map(|(m, c)| (m.to_vec(), field.integer(*c))), field)
}

fn diagonal(space: FormSpace, field: &Fq) -> MultiPoly {
    let power = |i| MultiPoly::variable(space.variables, i, field).pow(space.degree, field);
    (0..space.variables).fold(MultiPoly::zero(space.variables), |sum, i| sum.add(&power(i), field))
}

/// A smooth form with every monomial, or with `extra` more terms than a smooth form must have.
fn random_smooth(space: FormSpace, extra: Option<usize>, field: &Fq, rng: &mut impl Rng) -> MultiPoly {
    let monomials = space.monomials(space.degree.into());
    let mut draw = || {
        let mut chosen = monomials.clone();
        if let Some(extra) = extra {
            let mut pick = |least: u32, i: usize| {
                let fitting: Vec<_> = monomials.iter().filter(|m| m[i] >= least).collect();
                fitting[rng.next_u32() as usize % fitting.len()].clone()
            };
            chosen = (0..space.variables).map(|i| pick(space.degree - 1, i)).collect();
            chosen.extend((0..extra).map(|_| pick(0, 0)));
        }
        let mut coefficient = || std::iter::repeat_with(|| field.random(rng)).find(|c| extra.is_none() || !c.is_zero());
        MultiPoly::from_terms(space.variables, chosen.into_iter().map(|m| (m, coefficient().unwrap())), field)
    };
    std::iter::repeat_with(&mut draw).find(|f| !f.is_zero() && check(field, f, UNWATCHED).is_ok()).unwrap()
}

/// Compares with direct counts over the first extensions, and returns the polynomial.
fn assert_counts(field: &Fq, equation: &MultiPoly, extensions: usize) -> Vec<BigInt> {
    let polynomial = l_polynomial(field, equation, &Context::default());
    let polynomial = polynomial.unwrap_or_else(|error| panic!("{error}: {field:?}, {equation:?}"));
    let dimension = equation.variables() - 2;
    for (sum, k) in power_sums(&polynomial, extensions).into_iter().zip(1..) {
        let linear: BigInt = (0..=dimension).map(|i| BigInt::from(field.order().pow((i * k) as u32))).sum();
        let count = if dimension.is_multiple_of(2) { linear + sum } else { linear - sum };
        assert_eq!(
            count,
            Points::Projective(equation).count(field, k, UNWATCHED).unwrap().into(),
            "{field:?}, {equation:?}"
        );
    }
    polynomial
}

/// Variables, degree, p, n, the extra terms if it is sparse, and the extensions to count over.
type Sample = (usize, u32, u32, usize, Option<usize>, usize);

fn assert_random_counts(cases: &[Sample], each: usize) {
    let mut rng = seeded_rng();
    for &(variables, degree, p, n, extra, extensions) in cases {
        let field = dense_field(p, n, &mut rng);
        let forms: Vec<_> = (0..each)
            .map(|_| random_smooth(FormSpace { variables, degree, is_double: false }, extra, &field, &mut rng))
            .collect();
        for form in first_of(1, forms) {
            assert_counts(&field, &form, extensions);
        }
    }
}

#[test]
fn plane_curves_match_direct_counts() {
    let cubics = [(3, 3, 2, 5, None, 1), (3, 3, 3, 3, None, 1), (3, 3, 5, 2, None, 1), (3, 3, 101, 1, None, 1)];
    assert_random_counts(&cubics, 3);
    assert_random_counts(&[(3, 4, 2, 1, None, 3), (3, 4, 3, 1, None, 3), (3, 4, 7, 1, Some(2), 3)], 6);
    assert_random_counts(
        &[(3, 4, 3, 2, Some(1), 3), (3, 4, 2, 2, None, 3), (3, 5, 2, 1, None, 6)][..sample_size(1, 3)],
        1,
    );
    assert_random_counts(&[(3, 5, 5, 1, Some(1), 6), (3, 6, 2, 1, Some(2), 10), (3, 6, 3, 1, Some(1), 8)], 1);
}

#[test]
fn surfaces_match_direct_counts() {
    assert_random_counts(&[(4, 3, 2, 1, None, 6), (4, 3, 3, 1, None, 4), (4, 3, 2, 2, Some(2), 3)], 3);
    assert_random_counts(&[(4, 4, 3, 1, Some(2), 5), (4, 4, 2, 1, Some(1), 7), (4, 4, 5, 1, Some(1), 3)], 2);
    assert_random_counts(&[(4, 5, 2, 1, Some(1), 7)], 1);
}

/// The bounds of a first attempt are too low for this surface.
#[test]
fn a_surface_that_fails_its_first_attempt_passes_a_later_one() {
    let field = Fq::prime(2).unwrap();
    let terms: [&[u32]; 5] = [&[0, 0, 1, 3], &[0, 1, 0, 3], &[0, 3, 1, 0], &[1, 0, 3, 0], &[3, 0, 0, 1]];
    let surface = form(&field, &terms.map(|exponents| (exponents, 1)));
    assert_eq!(l_polynomial(&field, &surface, &Context::default()).unwrap_err().kind(), ErrorKind::Check);
    Trial::REAL.run(|| assert_counts(&field, &surface, 7));
}

#[test]
fn higher_dimensions_match_direct_counts() {
    assert_random_counts(&[(5, 3, 2, 1, Some(2), 5), (5, 3, 3, 1, Some(1), 3), (6, 3, 5, 1, Some(1), 2)], 1);
}

#[test]
fn lines_conics_and_quadrics_match_direct_counts() {
    for (p, n) in [(2, 1), (2, 2), (3, 1), (5, 1)] {
        let cases =
            [(3, 1), (4, 1), (3, 2), (4, 2), (5, 2), (6, 2)].map(|(size, degree)| (size, degree, p, n, None, 1));
        assert_random_counts(&cases, 8);
    }
}

/// A quadric surface has (q + 1)² points if its discriminant is a square, and otherwise q² + 1. Both primes are 3 modulo 4.
#[test]
fn a_quadric_is_counted_past_the_limit_of_the_deformation() {
    for p in [65539, 4294967291] {
        let count = |equation| {
            let quadric = crate::Variety::parse(&crate::Field::new(p, 1).unwrap(), equation).unwrap();
            crate::zeta(&quadric, &crate::Options::new()).map(|zeta| zeta.point_counts(1)).map_err(|error| error.kind())
        };
        let q = BigInt::from(p);
        assert_eq!(count("x^2 + y^2 + z^2 + w^2"), Ok(vec![(&q + 1) * (&q + 1)]));
        assert_eq!(count("x^2 + y^2 + z^2 - w^2"), Ok(vec![&q * &q + 1]));
        assert_eq!(count("(x + y + z)^2 + (y - z)^2 + (w + 2*x)^2"), Err(ErrorKind::Singular));
    }
}

#[test]
fn both_signs_of_the_functional_equation_occur() {
    let (mut rng, field) = (seeded_rng(), Fq::prime(5).unwrap());
    let mut determinant = |_| {
        let equation =
            random_smooth(FormSpace { variables: 4, degree: 3, is_double: false }, Some(2), &field, &mut rng);
        assert_counts(&field, &equation, 3).swap_remove(6)
    };
    let determinants: std::collections::BTreeSet<_> = (0..10).map(&mut determinant).collect();
    assert_eq!(determinants, [-15625, 15625].map(BigInt::from).into());
}

#[test]
fn a_fibre_on_which_the_first_basis_degenerates_is_counted() {
    let (mut rng, space) = (seeded_rng(), FormSpace { variables: 3, degree: 4, is_double: false });
    for field in [2, 3, 5].map(|p| Fq::prime(p).unwrap()) {
        let moves = |equation: &MultiPoly| {
            let basis = Itinerary::straight(space, &field, equation).basis(&Context::default()).unwrap();
            basis.start != basis.end
        };
        let equation = (0..100).map(|_| random_smooth(space, None, &field, &mut rng)).find(moves).unwrap();
        assert_counts(&field, &equation, 3);
    }
}

#[test]
fn a_family_agrees_with_the_straight_route() {
    let (mut rng, context) = (seeded_rng(), Context::default());
    for (variables, degree, p, n, extra) in
        first_of(1, [(3, 3, 3, 11, None), (3, 4, 2, 7, Some(2)), (4, 3, 5, 7, Some(2))])
    {
        let (space, field) = (FormSpace { variables, degree, is_double: false }, dense_field(p, n, &mut rng));
        for monomial in space.monomials(degree.into()).into_iter().step_by(6) {
            let fibre = random_smooth(space, extra, &Fq::prime(p).unwrap(), &mut rng);
            let mut equation = fibre.map(|c| field.element(c.coefficients()));
            equation.add_term(monomial, field.generator(), &field);
            let family = Itinerary::over_prime_field(space, &field, &equation).unwrap().l_polynomial(&context).unwrap();
            assert_eq!(family, Itinerary::straight(space, &field, &equation).l_polynomial(&context).unwrap());
        }
    }
}

#[test]
fn one_coefficient_outside_the_prime_field_takes_the_family_route() {
    let (space, field) =
        (FormSpace { variables: 4, degree: 4, is_double: false }, dense_field(3, 5, &mut seeded_rng()));
    let mut equation = diagonal(space, &field);
    equation.add_term(vec![1; 4], field.generator(), &field);
    let (context, scaled) = (Context::default(), equation.scale(&field.generator(), &field));
    let family = Itinerary::over_prime_field(space, &field, &equation).unwrap();
    assert_eq!(cost(&field, &scaled, &context), family.cost(&context));
    assert_counts(&field, &scaled, 1);
}

#[test]
fn a_change_of_coordinates_over_a_large_field_keeps_the_polynomial() {
    let mut rng = seeded_rng();
    for (p, n) in first_of(1, [(3, 14), (2, 21)]) {
        let (small, field) = (Fq::prime(p).unwrap(), dense_field(p, n, &mut rng));
        let cubic = random_smooth(FormSpace { variables: 3, degree: 3, is_double: false }, None, &small, &mut rng);
        let line = FormSpace { variables: 3, degree: 1, is_double: false };
        let images: Vec<_> = (0..3).map(|_| random_smooth(line, None, &field, &mut rng)).collect();
        let moved = cubic.map(|c| field.element(c.coefficients())).substitute(&images, &field);
        let expected = base_change(&assert_counts(&small, &cubic, 1), n);
        assert_eq!(l_polynomial(&field, &moved, &Context::default()).unwrap(), expected);
    }
}

/// There are q·|GL₃(F_q)| smooth cubic forms in three variables. Over F_3 only one of ±P is tried.
#[test]
fn the_number_of_smooth_cubics_is_right() {
    let monomials = FormSpace { variables: 3, degree: 3, is_double: false }.monomials(3);
    for (p, expected) in first_of(1, [(2u32, 2 * 168), (3, 3 * 11232 / 2)]) {
        let field = Fq::prime(p).unwrap();
        let is_smooth = |index: &u32| {
            let terms = monomials.iter().zip(0..).map(|(m, i)| (m.clone(), field.integer((index / p.pow(i)).into())));
            check(&field, &MultiPoly::from_terms(3, terms, &field), UNWATCHED).is_ok()
        };
        assert_eq!((0..10).flat_map(|top| p.pow(top)..2 * p.pow(top)).filter(is_smooth).count(), expected);
    }
}

#[test]
fn singular_hypersurfaces_are_refused() {
    let [f2, f3] = [2, 3].map(|p| Fq::prime(p).unwrap());
    // Two conics that meet in no rational point, a cone, a square, and a quadric cone.
    let conics = form(&f3, &[(&[2, 0, 0], 1), (&[0, 2, 0], 1), (&[0, 0, 2], 1)])
        .mul(&form(&f3, &[(&[2, 0, 0], 1), (&[0, 2, 0], 1), (&[0, 0, 2], 2)]), &f3);
    let cone = form(&f2, &[(&[3, 0, 0, 0], 1), (&[0, 3, 0, 0], 1), (&[0, 0, 3, 0], 1)]);
    let square = diagonal(FormSpace { variables: 3, degree: 4, is_double: false }, &f2);
    let quadric = form(&f2, &[(&[1, 1, 0, 0], 1), (&[0, 0, 2, 0], 1), (&[0, 0, 0, 2], 1)]);
    for (field, equation) in [(&f3, conics), (&f2, cone), (&f2, square), (&f2, quadric)] {
        assert_eq!(cost(field, &equation, &Context::default()).unwrap_err().kind(), ErrorKind::Singular);
        assert_eq!(l_polynomial(field, &equation, &Context::default()).unwrap_err().kind(), ErrorKind::Singular);
    }
}

#[test]
fn a_shape_that_is_too_large_is_refused() {
    let field = Fq::prime(7).unwrap();
    for (variables, degree) in [(3, 1024), (16, 3), (16, 1024)] {
        let error =
            cost(&field, &diagonal(FormSpace { variables, degree, is_double: false }, &field), &Context::default())
                .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_pencil_without_symmetries_in_a_large_shape_is_refused_before_any_work() {
    let (space, field) = (FormSpace { variables: 5, degree: 5, is_double: false }, Fq::prime(7).unwrap());
    let mut equation = diagonal(space, &field);
    // Terms in four or more variables leave the coordinate lines smooth.
    let mixed = space.monomials(5).into_iter().filter(|m| m.iter().filter(|&&e| e > 0).count() >= 4);
    mixed.for_each(|m| equation.add_term(m, field.one(), &field));
    let error = cost(&field, &equation, &Context::default()).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("singular fibres"), "{error}");
}

#[test]
fn an_error_in_the_last_digit_breaks_the_functional_equation() {
    let space = FormSpace { variables: 4, degree: 3, is_double: false };
    let weil = HodgeRecovery::new(space.hodge_slopes(), space.dimension(), 5, 1);
    // (1 − 5T)(1 − 5^5·T^5)
    let polynomial = [1, -5, 0, 0, 0, -3125, 15625].map(BigInt::from).to_vec();
    assert_eq!(weil.recover(std::slice::from_ref(&polynomial)).unwrap(), polynomial);
    for i in [1, 2, 4, 5, 6] {
        let mut wrong = polynomial.clone();
        wrong[i] += BigInt::from(5).pow((i + weil.digits - 2) as u32);
        assert_eq!(weil.recover(&[wrong]).unwrap_err().kind(), ErrorKind::Check);
    }
}

/// Among them p | d, a degree below that of a K3 surface, a threefold, and a family over F_p.
#[test]
fn double_covers_agree_with_direct_counts() {
    let mut rng = seeded_rng();
    let cases = [
        (5, 1, 3, 4, None),
        (3, 1, 3, 6, Some(1)),
        (3, 2, 3, 4, Some(1)),
        (7, 1, 3, 6, Some(1)),
        (3, 1, 4, 4, Some(1)),
        (3, 1, 3, 6, None),
        (5, 1, 3, 8, Some(0)),
        (5, 2, 3, 6, Some(0)),
    ];
    for (p, n, variables, degree, extra) in first_of(4, cases) {
        let field = &dense_field(p, n, &mut rng);
        let form = random_smooth(FormSpace { variables, degree, is_double: true }, extra, field, &mut rng);
        let polynomial = plan(field, &form, true, &Context::default()).and_then(|plan| plan.run(&Context::default()));
        for (sum, k) in power_sums(&polynomial.unwrap(), 2).into_iter().zip(1..) {
            let linear: BigInt = (0..variables).map(|i| BigInt::from(field.order().pow((i * k) as u32))).sum();
            let count = Points::DoubleCover(&form).count(field, k, UNWATCHED).unwrap();
            assert_eq!(if variables % 2 == 1 { linear + sum } else { linear - sum }, count.into(), "{form:?}");
        }
    }
}
