use super::*;
use crate::algebra::tests::first_of;
use crate::method::ceiling::{Bound, Trial};

fn options() -> Options {
    Options::new().threads(1)
}

fn deformation() -> Options {
    options().method(Method::Deformation)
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
            let expected = zeta(&family.fibre_at(&field.wrap(value.clone())).unwrap(), &self::options()).unwrap();
            assert_eq!(l_polynomial.as_deref(), Ok(expected.l_polynomial()), "{equation} over {field} at {value:?}");
        }
    }
    found.iter().flatten().count()
}

#[test]
fn odd_families_agree_with_single_counts() {
    let families = [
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
    ];
    for (field, equation) in first_of(3, families) {
        assert!(agreeing(field, equation, &deformation(), 8) >= 5, "{equation}");
    }
}

#[test]
fn binary_families_agree_with_single_counts() {
    let families = [
        ("2^11", "y^2 + s*y = x^3 + x"),
        ("2^13", "y^2 + x*y = x^5 + x^3 + s"),
        ("2^10", "y^2 + (x^2 + s*x + t)*y = x^5 + t^3*s*x^3 + s + t^7"),
        ("2^11", "y^2 + y = x^7 + s*x^5 + x^3"),
        ("2^9", "y^2 + (x^2 + x + 1)*y = s*x^5 + x + s^2"),
        ("2^12", "y^2 + (s*x^3 + x + 1)*y = x^6 + s*x^3 + 1"),
        ("2^9", "y^2 + (x^2 + t)*y = t*s*x^4 + x + 1"),
    ];
    for (field, equation) in first_of(2, families) {
        assert!(agreeing(field, equation, &deformation(), 8) >= 5, "{equation}");
    }
}

#[test]
fn a_cap_on_memory_runs_the_series_for_each_pass() {
    let (field, equation) = ("3^16", "y^2 = x^5 + x^2 + t*s*x + 1");
    let family = Family::parse(&field.parse().unwrap(), equation, "s").unwrap();
    let curves = curves(&family.equation.polynomial, &family.field.arithmetic.sparse_field()).unwrap();
    let bytes = |cap: usize| {
        curves.times(&deformation().memory(cap).context()).map(|times| times.setup.workspace_bytes as usize)
    };
    let caps: Vec<_> = std::iter::successors(bytes(usize::MAX).ok(), |cap| bytes(cap - 1).ok()).collect();
    assert!(caps.len() >= 3, "{caps:?}");
    assert!(agreeing(field, equation, &deformation().memory(caps[caps.len() - 1]), 4) >= 3);
}

#[test]
fn special_fibres_get_the_answer_or_the_error_of_zeta() {
    let field: Field = "5^4".parse().unwrap();
    // At 0 the genus drops, at 1 the curve is singular, and at 2 the leading coefficient vanishes.
    for equation in
        ["y^2 = s*(s - 2)*x^6 + s*x^5 + x^3 + x^2 + (s - 1)*(x + 1)", "s*y^2 = x^3 + x + s", "y^3 = x^4 + s*x + 1"]
    {
        let mut family = Family::parse(&field, equation, "s").unwrap();
        assert_eq!(family.prepare(1, &deformation()), Ok(!equation.starts_with("y^3")));
        let values = ["0", "1", "2", "t", "x", "t^3 + 1"];
        let single =
            |value: &str| zeta(&Variety::parse(&field, &equation.replace('s', &format!("({value})")))?, &options());
        for (value, found) in values.iter().zip(family.zetas(&values, &Options::new())) {
            let [found, expected] =
                [found, single(value)].map(|zeta| zeta.ok().map(|zeta| zeta.l_polynomial().to_vec()));
            assert_eq!(found, expected.filter(|_| *value != "x"), "{equation} at {value}");
        }
    }
}

#[test]
fn a_family_is_solved_only_if_that_pays() {
    let solves = |field: &str, fibres: u64, options: &Options| {
        Family::parse(&field.parse().unwrap(), "y^2 = x^5 + s*x + t", "s").unwrap().prepare(fibres, options)
    };
    assert_eq!(solves("3^12", 1, &options()), Ok(false));
    assert_eq!(solves("3^12", 1000, &options()), Ok(true));
    assert_eq!(solves("3^12", 1000, &options().memory(1000)), Ok(false));
    assert_eq!(solves("3^2", 1000, &options()), Ok(false));
    let cancelled = solves("3^12", 1000, &options().on_progress(|_| std::ops::ControlFlow::Break(())));
    assert_eq!(cancelled.map_err(|error| error.kind()), Err(ErrorKind::Cancelled));
}

#[test]
fn a_failed_check_is_an_error_and_not_a_slower_count() {
    let family = Family::parse(&"3^12".parse().unwrap(), "y^2 = x^5 + s*x + 1", "s").unwrap();
    let short = Bound::FamilyTerms.at_most(20);
    for options in [options(), deformation()] {
        let prepared = Trial { retries: true, ..short }.run(|| family.clone().prepare(1000, &options));
        assert_eq!(prepared.map_err(|error| error.kind()), Err(ErrorKind::Check));
    }
    // A wrong solution that got past its own check is stopped at each fibre.
    let mut wrong = family;
    assert_eq!(Trial { heeds_tail: false, ..short }.run(|| wrong.prepare(1, &deformation())), Ok(true));
    for zeta in wrong.zetas(&["t", "t^5 + 1"], &options()) {
        assert_eq!(zeta.map_err(|error| error.kind()), Err(ErrorKind::Check));
    }
}

/// A failed check is an error, so no fibre may fail one merely because it is special.
fn assert_every_fibre(families: usize, genus: u32) {
    use rand_core::Rng;

    let (mut rng, mut solved) = (seeded_rng(), 0);
    for field in ["2^4", "3^3", "5^2", "2^3", "3^2", "7"].into_iter().cycle().take(families) {
        let field: Field = field.parse().unwrap();
        let mut polynomial = |degree: u32| {
            let term = |i| format!("{}*x^{i}", ["0", "0", "1", "1", "t", "s", "(s + 1)"][rng.next_u32() as usize % 7]);
            (0..=degree).map(term).collect::<Vec<_>>().join(" + ")
        };
        let h = if field.characteristic() == 2 { polynomial(genus + 1) } else { "0".into() };
        let equation = format!("y^2 + ({h})*y = s + {}", polynomial(2 * genus + 2));
        let Ok(mut family) = Family::parse(&field, &equation, "s") else { continue };
        solved += u32::from(family.prepare(1, &deformation()).unwrap_or_else(|e| panic!("{field} {equation}: {e}")));
        let values: Vec<_> = (0u32..).map_while(|index| field.element_at(index)).collect();
        let direct = family.zetas_at(&values, &options().method(Method::Naive));
        assert_eq!(family.zetas_at(&values, &options()), direct, "{field} {equation}");
    }
    assert!(solved as usize >= families / 6, "only {solved} were solved");
}

#[test]
fn every_fibre_of_random_families_passes_its_checks() {
    assert_every_fibre(6, 1);
}

#[test]
#[ignore = "takes minutes"]
fn every_fibre_of_many_random_families_passes_its_checks() {
    assert_every_fibre(120, 1);
    assert_every_fibre(18, 2);
}

/// Direct counts are the reference in small fields, and the group law in the others.
#[test]
fn elliptic_curves_of_every_shape_take_the_family() {
    let mut rng = seeded_rng();
    let fields = ["2^8", "2^11", "3^8", "5^8", "2^40", "2^12", "2^97", "3^9", "3^41", "7^30", "13^9", "37^8"];
    for field in first_of(5, fields) {
        let field: Field = field.parse().unwrap();
        let order = field.order();
        // The last two have j in a subfield if n is even.
        let norm = format!("t^{}", order.sqrt() + 1u8);
        for equation in [
            "y^2 + (t*x + t^3)*y = x^3 + t^5*x^2 + t^2*x + t^7 + 1",
            "y^2 + ((t + 1)*x + 1)*y = t*x^3 + x^2 + t^6",
            "y^2 + (t^4*x^2 + t*x + t^3 + 1)*y = (t^2 + t)*x^4 + t^7*x^3 + t^5*x^2 + x + t",
            "y^2 + (x^2 + t^5*x + t)*y = t^3*x^4 + t^6*x^2 + t^2*x + t^4 + 1",
            &format!("y^2 + x*y = x^3 + {norm}"),
            "y^2 + t*x*y = x^3 + t^6",
        ] {
            let curve = Variety::parse(&field, equation).unwrap_or_else(|error| panic!("{field} {equation}: {error}"));
            // For p = 5 the last curve has j = 1728, which the family leaves out.
            let is_fibre = field.characteristic() != 5 || !equation.ends_with("x^3 + t^6");
            let family = hyperelliptic::Elliptic::new(field.characteristic()).unwrap();
            let expected = family.cost(field.degree(), &options().context()).unwrap();
            assert_eq!(plan(&curve, &deformation()).unwrap().cost() == expected, is_fibre, "{curve:?}");
            // Only the family has a series that this cuts short. A j in a small subfield is counted there instead.
            let is_cut_short = Bound::FamilyTerms.at_most(1).run(|| zeta(&curve, &deformation())).is_err();
            assert!(
                is_cut_short || equation.starts_with("y^2 + x*y") || equation.starts_with("y^2 + t*x*y"),
                "{curve:?}"
            );
            let found = zeta(&curve, &deformation()).unwrap_or_else(|error| panic!("{curve:?}: {error}"));
            if order.bits() <= 15 {
                assert_eq!(found, zeta(&curve, &options().method(Method::Naive)).unwrap());
            } else {
                assert_eq!(found.verify(&mut rng), Ok(()), "{curve:?}");
            }
        }
    }
}
