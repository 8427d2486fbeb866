//! Seeded hypersurfaces against direct counts and base change.

use rand_core::Rng;

use super::*;
use crate::algebra::tests::{dense_field, first_of};
use crate::algebra::weil;
use crate::algebra::{FqElement, seeded_rng, sparse_model};
use crate::error::UNWATCHED;
use crate::method::direct::Points;

/// A form with a random diagonal top, and each lower monomial with a chance of `density` in 4.
fn random_form(field: &Fq, (degree, variables): (u32, u32), density: u32, rng: &mut impl Rng) -> MultiPoly {
    let mut f = MultiPoly::zero(variables as usize);
    for index in 0..(degree + 1).pow(variables) {
        let exponents: Vec<u32> = (0..variables).map(|i| index / (degree + 1).pow(i) % (degree + 1)).collect();
        let total: u32 = exponents.iter().sum();
        if total == degree && exponents.contains(&degree) || total < degree && rng.next_u32() % 4 < density {
            let unit = std::iter::repeat_with(|| field.random(rng)).find(|c| total < degree || !c.is_zero());
            f.add_term(exponents, unit.unwrap(), field);
        }
    }
    f
}

fn cost(field: &Fq, f: &MultiPoly, context: &Context) -> Result<Cost, Error> {
    plan(field, f, context).map(|plan| plan.cost)
}

fn l_polynomial(field: &Fq, f: &MultiPoly, context: &Context) -> Result<Vec<BigInt>, Error> {
    plan(field, f, context)?.run(context)
}

/// The unit tests make no second try, which would hide a bound that is too low.
fn first_try(field: &Fq, f: &MultiPoly) -> Vec<BigInt> {
    l_polynomial(field, f, &Context::default()).unwrap()
}

#[test]
fn random_hypersurfaces_match_direct_counts() {
    let mut rng = seeded_rng();
    let surfaces = [(2, 1, 3), (2, 3, 3), (3, 1, 2), (7, 1, 3), (2, 2, 5), (3, 2, 4), (3, 1, 5), (5, 2, 3), (11, 1, 2)];
    let others = [(2, 2, (3, 3)), (3, 2, (2, 3)), (5, 1, (2, 4)), (3, 3, (5, 1))];
    for (p, n, shape) in first_of(4, surfaces.map(|(p, n, degree)| (p, n, (degree, 2))).into_iter().chain(others)) {
        let field = dense_field(p, n, &mut rng);
        for density in [4, 1, 0] {
            let f = random_form(&field, shape, density, &mut rng);
            for (sum, k) in weil::power_sums(&first_try(&field, &f), 8).into_iter().zip(1..) {
                let affine = BigInt::from(field.order()).pow(k as u32 * shape.1);
                if affine.bits() <= 17 {
                    let expected = BigInt::from(Points::ArtinSchreier(&f).count(&field, k, UNWATCHED).unwrap());
                    assert_eq!(affine + sum * (-1i32).pow(shape.1), expected, "{f:?} over degree {k}");
                }
            }
        }
    }
}

#[test]
fn a_large_field_agrees_with_base_change() {
    let mut rng = seeded_rng();
    for (p, n, degree) in first_of(1, [(3, 30, 2), (2, 41, 3), (3, 12, 4)]) {
        let (small, large) = (Fq::prime(p).unwrap(), sparse_model(&dense_field(p, n, &mut rng)).0);
        let f = random_form(&small, (degree, 2), 4, &mut rng);
        let over_small = match degree {
            4 => first_try(&small, &f),
            _ => model::direct_count(&small, &f).l_polynomial(&Context::default(), &|_| Ok(())).unwrap(),
        };
        // An affine change of each variable keeps the count, and takes the coefficients out of F_p.
        let moved = |i| {
            let scaled = MultiPoly::variable(2, i, &large).scale(&large.random(&mut rng), &large);
            scaled.add(&MultiPoly::constant(2, large.random(&mut rng)), &large)
        };
        let g = f.map(|c: &FqElement| large.element(c.coefficients())).substitute(&[0, 1].map(moved), &large);
        assert_eq!(first_try(&large, &g), weil::base_change(&over_small, n));
    }
}

#[test]
fn other_leading_forms_are_refused_by_name() {
    let field = Fq::prime(3).unwrap();
    let form = |terms: &[[u32; 2]]| MultiPoly::from_terms(2, terms.iter().map(|e| (e.to_vec(), field.one())), &field);
    let refused: [(&[[u32; 2]], &str); 3] = [
        (&[[3, 0], [0, 3], [1, 1]], "the degree of f is 3"),
        (&[[4, 0], [0, 4], [1, 3]], "a mixed term of degree 4"),
        (&[[4, 0], [0, 2]], "only 1 of the 2 variables"),
    ];
    for (terms, cause) in refused {
        let error = l_polynomial(&field, &form(terms), &Context::default()).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(cause), "{error}");
    }
    assert_eq!(l_polynomial(&field, &form(&[[1, 0], [0, 1]]), &Context::default()), Ok(vec![1.into()]));
    assert_eq!(cost(&field, &form(&[[50, 0], [0, 50]]), &Context::default()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_workspace_is_quadratic_in_the_degree_of_the_field() {
    let mut rng = seeded_rng();
    let [small, large] = [128, 512].map(|n| {
        let field = Fq::with_degree(2, n).unwrap();
        cost(&field, &random_form(&field, (3, 2), 4, &mut rng), &Context::default()).unwrap().workspace_bytes
    });
    assert!((8 * small..17 * small).contains(&large), "{small} and {large} bytes");
}
