//! A toy kind of variety, to copy from: the affine sphere x² + y² + z² = c, for c ≠ 0 and odd p.
//!
//! This file and its row in [`kinds`](super::kinds) are all there is to it. Both are compiled only into the unit tests.
//!
//! The sphere has q² + χ(−c)·q points, where χ is the quadratic character. So its L-polynomial is 1 − χ(−c)·q·T.

use num_bigint::BigInt;

use super::model::{Candidate, Descent, FieldPolynomial, Model, Recognized};
use crate::error::{Error, ErrorKind};
use crate::method::direct::{DirectCount, Points};
use crate::method::route::{Method, Route, RoutePlan};

const SQUARES: [[u32; 3]; 3] = [[2, 0, 0], [0, 2, 0], [0, 0, 2]];
const CONSTANT: [u32; 3] = [0; 3];

/// Its polynomial is x² + y² + z² − c.
struct Sphere(FieldPolynomial);

/// `Ok(None)` leaves the equation to the other kinds. An error says that it is of this kind, but cannot be counted.
pub(super) fn recognize(Candidate { field, polynomial, .. }: Candidate<'_>) -> Result<Option<Recognized>, Error> {
    let has_squares = SQUARES.iter().all(|square| polynomial.coefficient(square) == Some(&field.one()));
    if !has_squares || polynomial.coefficient(&CONSTANT).is_none() || polynomial.terms().len() != 4 {
        return Ok(None);
    }
    if field.p() == 2 {
        return Err(Error::new(ErrorKind::Singular, "in characteristic 2 a sphere is a double plane"));
    }
    Ok(Some(Recognized { model: Box::new(Sphere(FieldPolynomial::new(field, polynomial.clone()))), subject: None }))
}

impl Model for Sphere {
    fn dimension(&self) -> usize {
        2
    }

    fn is_affine(&self) -> bool {
        true
    }

    fn routes(&self) -> Vec<Route<'_>> {
        let FieldPolynomial { field, polynomial } = &self.0;
        let direct = DirectCount {
            field,
            points: Points::Affine(polynomial),
            correction: &[],
            dimension: 2,
            is_affine: true,
            rank: 1,
            has_plus_sign: false,
        };
        let formula = move || {
            let is_split = polynomial.coefficient(&CONSTANT).is_some_and(|minus_c| field.is_square(minus_c));
            vec![BigInt::from(1), BigInt::from(field.order()) * if is_split { -1 } else { 1 }]
        };
        // A formula goes by the name of the deformation, the method that never counts points, as it does for quadrics.
        vec![direct.route(|_| Ok(())), Route::new(Method::Deformation, move |_| Ok(RoutePlan::closed_form(formula)))]
    }

    fn descend(&self) -> Option<Descent> {
        self.0.descend(Self)
    }
}

/// These see the kind as a user would, through the public names alone.
#[cfg(test)]
mod tests {
    use crate::{BigInt, ErrorKind, Field, Method, Options, Variety, plan, zeta};

    #[test]
    fn every_route_counts_the_points_of_a_sphere() {
        for (p, n, c) in [(3, 1, 1), (3, 1, 2), (7, 1, 1), (7, 1, 3), (5, 1, 2), (3, 2, 1), (3, 3, 1)] {
            let sphere = Variety::parse(&Field::new(p, n).unwrap(), &format!("x^2 + y^2 + z^2 = {c}")).unwrap();
            assert_eq!((sphere.kind().to_string(), sphere.dimension()), ("sphere".into(), 2));
            // An element of F_p is a square in F_q if it is one in F_p, or if n is even.
            let is_square = n % 2 == 0 || (1..p).any(|x| (x * x + c) % p == 0);
            let q = BigInt::from(p).pow(n as u32);
            let expected = if is_square { &q * &q + &q } else { &q * &q - &q };
            for method in [Method::Auto, Method::Naive, Method::Deformation] {
                let counts = zeta(&sphere, &Options::new().method(method)).unwrap().point_counts(1);
                assert_eq!(counts, std::slice::from_ref(&expected), "{sphere:?} by {method:?}");
            }
        }
    }

    #[test]
    fn the_driver_chooses_among_the_routes_of_a_sphere() {
        let method = |field: &str, equation: &str, wanted| {
            let sphere = Variety::parse(&field.parse().unwrap(), equation)?;
            plan(&sphere, &Options::new().method(wanted)).map(|plan| plan.method)
        };
        // The first sphere descends to F_3, where a direct count is negligible.
        assert_eq!(method("3^40", "x^2 + y^2 + z^2 = 1", Method::Auto), Ok(Method::Naive));
        assert_eq!(method("3^40", "x^2 + y^2 + z^2 = t", Method::Auto), Ok(Method::Deformation));
        assert_eq!(method("3^40", "x^2 + y^2 + z^2 = t", Method::Naive).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(method("2^3", "x^2 + y^2 + z^2 = t", Method::Auto).unwrap_err().kind(), ErrorKind::Singular);
    }
}
