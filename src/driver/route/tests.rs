//! What a plan refuses, and what the direct route finds.

use std::ops::ControlFlow;

use super::*;
use crate::method::route::RoutePlan;

fn variety(field: &str, equation: &str) -> Variety {
    Variety::parse(&field.parse().unwrap(), equation).unwrap()
}

/// Its singular point, (1 : 1 : 1), is on no coordinate line, so only the full test finds it.
const NODAL_SEPTIC: &str = "(x - z)*(y - z)*(x^5 + 2*y^5 + z^5 + x*y*z^3) + (x - z)^7 + 3*(y - z)^7";

#[test]
fn a_plan_refuses_a_singular_variety_as_a_count_does() {
    for (field, equation) in [
        ("7", "y^5 + (x^9 + x + 1)*y^3 + (x^8 + 2*x^3 + 2)*y^2 + x^15 + 3*x^2"),
        // These two are also past a limit: that on a dense system, and that on monomials.
        ("7", "y^5 + (x^19 + x + 1)*y^3 + (x^8 + 2*x^3 + 2)*y^2 + x^30 + 3*x^2"),
        ("7", "y^4 + x*y + x^100"),
        ("11", NODAL_SEPTIC),
        ("2", "x^3 + y^3 + x*y*z"),
        ("2", "y^3 + x^4 + x^2 + 1"),
        ("5^9", "y^3 = (x^2 + t)^2"),
        ("3", "x*y + z^2 + 2*z*w + w^2"),
        // The Dwork pencil is singular at (1 : 1 : 1 : 1).
        ("7^40", "x^4 + y^4 + z^4 + t^4*w^4 - 4*t*x*y*z*w"),
    ] {
        let variety = variety(field, equation);
        for method in [Method::Auto, Method::Deformation, Method::Naive] {
            let options = Options::new().threads(1).method(method).cost_limit(None);
            let refusal = plan(&variety, &options).expect_err(equation);
            assert_eq!(zeta(&variety, &options), Err(refusal.clone()), "{equation}");
            let is_out_of_reach = method == Method::Naive && refusal.to_string().contains("a direct count");
            assert!(refusal.kind() == ErrorKind::Singular || is_out_of_reach, "{equation}: {refusal}");
        }
    }
}

#[test]
fn a_plan_refuses_a_leading_form_that_a_direct_count_refuses() {
    let (variety, options) = (variety("3", "z^3 - z = x^2*y^2 + x"), Options::new().method(Method::Naive));
    assert_eq!(plan(&variety, &options).unwrap_err(), zeta(&variety, &options).unwrap_err());
}

#[test]
fn a_plan_can_be_cancelled_whichever_route_it_would_take() {
    let options = Options::new().on_progress(|_| ControlFlow::Break(()));
    for (field, equation) in [("11", NODAL_SEPTIC), ("31", "x^4 + y^4 + z^4 + x*y*z^2")] {
        assert_eq!(plan(&variety(field, equation), &options).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}

#[test]
fn a_route_is_not_planned_if_an_earlier_one_rules_it_out() {
    use Method::{Canonical, Cartier, Deformation, Naive};

    // The second route is free, so it is chosen exactly if it is planned.
    let is_planned = |earlier, seconds: Option<f64>, later| {
        let first = Route::new(earlier, move |_| match seconds {
            Some(seconds) => Ok(RoutePlan::new(Cost { seconds, ..Cost::default() }, |_| Ok(Vec::new()))),
            None => Err(Error::new(ErrorKind::Unsupported, "")),
        });
        let second = Route::new(later, |_| Ok(RoutePlan::closed_form(Vec::new)));
        choose(&[first, second], &Context::default()).unwrap().0 == 1
    };
    assert!(is_planned(Naive, Some(2e-3), Deformation) && !is_planned(Naive, Some(5e-4), Deformation));
    assert!(is_planned(Naive, Some(5e-4), Cartier) && !is_planned(Naive, Some(1e-4), Cartier));
    assert!(is_planned(Canonical, None, Cartier) && !is_planned(Canonical, Some(60.0), Cartier));
}

#[test]
fn direct_counts_of_diagonal_varieties_have_their_closed_forms() {
    let cases: [(&str, &str, &[i64]); 6] = [
        // A quadric surface has the eigenvalue ±q, by the character of its discriminant.
        ("3", "x^2 + y^2 + z^2 + w^2", &[1, -3]),
        ("3", "x^2 + y^2 + z^2 + 2*w^2", &[1, 3]),
        ("3", "x^2 + y^2 + z^2", &[1]),
        // The Hermitian quartic has (1 + 3T²)³, and the Fermat cubic surface (1 − 4T²)³, where the sign is −.
        ("3", "x^4 + y^4 + z^4", &[1, 0, 9, 0, 27, 0, 27]),
        ("2", "x^3 + y^3 + z^3 + w^3", &[1, 0, -12, 0, 48, 0, -64]),
        // The square of a quadratic Gauss sum over F_3 is −3.
        ("3", "z^3 - z = x^2 + y^2", &[1, 6, 9]),
    ];
    for (field, equation, expected) in cases {
        let found = zeta(&variety(field, equation), &Options::new().method(Method::Naive)).unwrap();
        assert_eq!(found.l_polynomial(), expected.iter().map(|&a| a.into()).collect::<Vec<_>>(), "{equation}");
    }
}
