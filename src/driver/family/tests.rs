use super::*;

fn deformation() -> Options {
    Options::new().method(Method::Deformation).threads(1)
}

/// Compares the solution with the count of each fibre by itself, and returns how many fibres the solution gave.
fn agreeing(field: &str, equation: &str, options: &Options, count: usize) -> usize {
    let field: Field = field.parse().unwrap();
    let (arithmetic, mut rng) = (&field.arithmetic, seeded_rng());
    let family = Family::parse(&field, equation, "s").unwrap();
    let Solved { fibres, map } =
        family.solve(1, options).unwrap_or_else(|e| panic!("{equation}: {e}")).expect(equation);
    let values: Vec<_> = arithmetic.elements().take(3).chain((3..count).map(|_| arithmetic.random(&mut rng))).collect();
    let mapped: Vec<_> = values.iter().map(|value| map.apply(value)).collect();
    let found = fibres.l_polynomials(&mapped, &options.context()).unwrap();
    for (value, l_polynomial) in values.iter().zip(&found) {
        if let Some(l_polynomial) = l_polynomial {
            let expected = zeta(&family.fibre_at(value, "t".into()).unwrap(), &Options::new().threads(1)).unwrap();
            assert_eq!(l_polynomial, expected.l_polynomial(), "{equation} over {field} at {value:?}");
        }
    }
    found.iter().flatten().count()
}

#[test]
fn odd_families_agree_with_single_counts() {
    for (field, equation) in [
        ("3^9", "y^2 = x^5 + x^2 + s*x + 1"),
        ("3^8", "y^2 = x^5 + (t*s + 1)*x^4 + t^5*s*x^3 + (t^3 + s)*x + t^7*s + t"),
        ("5^6", "y^2 = x^5 + s*x^2 + s"),
        ("7^5", "y^2 = s*x^5 + 3*x^4 + s^2*x + 2"),
        ("3^7", "y^2 = (s + 2)*x^6 + x^5 + s*x + 1"),
        ("5^4", "t*y^2 + (x + s)*y = x^4 + t*x + 1"),
        ("3^6", "(y + s)*x^2 = y^3 + y + s^3"),
        ("3^5", "y^2 = x^7 + s*x^3 + x + 2*s"),
        ("11^4", "y^2 = (x + s)^5 + 1"),
        ("101", "y^2 = x^3 + s*x + 3"),
        // No fibre over F_3 is smooth.
        ("3^7", "y^2 = x^3 + x^2 + s^3 - s"),
    ] {
        assert!(agreeing(field, equation, &deformation(), 8) >= 5, "{equation}");
    }
}

#[test]
fn binary_families_agree_with_single_counts() {
    for (field, equation) in [
        ("2^13", "y^2 + x*y = x^5 + x^3 + s"),
        ("2^10", "y^2 + (x^2 + s*x + t)*y = x^5 + t^3*s*x^3 + s + t^7"),
        ("2^11", "y^2 + y = x^7 + s*x^5 + x^3"),
        ("2^9", "y^2 + (x^2 + x + 1)*y = s*x^5 + x + s^2"),
        ("2^12", "y^2 + (s*x^3 + x + 1)*y = x^6 + s*x^3 + 1"),
        ("2^9", "y^2 + (x^2 + t)*y = t*s*x^4 + x + 1"),
        ("2^11", "y^2 + s*y = x^3 + x"),
    ] {
        assert!(agreeing(field, equation, &deformation(), 8) >= 5, "{equation}");
    }
}
