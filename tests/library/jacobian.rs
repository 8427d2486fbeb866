//! Arithmetic in Jacobians, in the coordinates of the equation that was given.

use hyperzeta::{DivisorClass, ErrorKind, Field, FieldElement, Jacobian, Method, Options, Variety, zeta};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use crate::typed::assert_refused;

fn jacobian(size: &str, equation: &str) -> Jacobian {
    Jacobian::new(&Variety::parse(&size.parse().unwrap(), equation).unwrap()).expect(equation)
}

fn integers(field: &Field, values: &[i64]) -> Vec<FieldElement> {
    values.iter().map(|&value| field.integer(value)).collect()
}

fn elements(field: &Field) -> impl Iterator<Item = FieldElement> {
    (0u32..).map_while(|index| field.element_at(index))
}

fn value(polynomial: &[FieldElement], x: &FieldElement) -> FieldElement {
    polynomial.iter().rfold(x.field().zero(), |high, c| high * x + c)
}

/// Curves with the number of their rational points at infinity. Some have terms that cancel there.
const CURVES: [(&str, &str, usize); 13] = [
    ("9", "y^2 + (x^2 + t)*y = t*x^5 + x + 1", 1),
    ("7", "y^2 + 2*x^4*y = -x^8 + x^5 + 3*x + 1", 1),
    ("7", "y^2 = x^6 + x + 3", 2),
    ("11", "y^2 + (5*x^2 + 1)*y = 3*x^4 + x + 3", 2),
    ("5", "y^2 + (x^4 + x)*y = 2*x^8 + x^3 + 1", 2),
    ("7", "y^2 + x*y = 3*x^6 + x + 1", 0),
    ("5", "y^2 = 2*x^8 + x + 1", 0),
    ("8", "y^2 + x*y = x^5 + t", 1),
    ("8", "y^2 + (x + 1)*y = t*x^8 + x^6 + x^5 + t^2", 1),
    ("8", "y^2 + (x^3 + x + t)*y = t*x^6 + x^5 + x + 1", 2),
    ("4", "y^2 + (t*x^2 + 1)*y = x^6 + t*x^5 + x^3 + x + t", 2),
    ("2", "y^2 + (x^3 + x + 1)*y = x^6 + x", 0),
    ("2", "y^2 + (x^4 + x + 1)*y = x^7 + x", 2),
];

#[test]
fn multiples_of_a_point_are_those_of_pari() {
    let jacobian = jacobian("101", "y^2 + x*y + 3*y = x^3 + 2*x^2 + 4*x + 6");
    let field = jacobian.curve().field();
    let point = jacobian.class(&integers(field, &[-100, 1]), &integers(field, &[1])).unwrap();
    for (scalar, x, y) in [(2, 26, 7), (-17, 18, 92)] {
        let multiple = point.times(scalar);
        assert_eq!((multiple.u(), multiple.v()), (integers(field, &[-x, 1]), integers(field, &[y])));
    }
}

#[test]
fn classes_form_a_group_of_the_counted_order_on_every_model() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (size, equation, at_infinity) in CURVES {
        let jacobian = jacobian(size, equation);
        assert_eq!(jacobian.class_at_infinity().is_some(), at_infinity == 2, "{equation}");
        let order = zeta(jacobian.curve(), &Options::new().method(Method::Naive)).unwrap().jacobian_order().unwrap();
        let classes: Vec<DivisorClass> = (0..12).map(|_| jacobian.random_class(&mut rng)).collect();
        assert!(classes.iter().any(|class| *class != classes[0]), "{equation}");
        for [a, b, c] in classes.as_chunks().0 {
            assert_eq!((a + b) + c, a + (c + b), "{equation}");
            assert_eq!(a.times(-3), jacobian.identity() - a - a + -a, "{equation}");
            assert!(a.times(order.clone()).is_identity(), "{equation}");
        }
        for class in classes {
            let most = jacobian.curve().genus().unwrap() + usize::from(at_infinity != 1);
            assert!(class.v().len() < class.u().len() && class.u().len() <= most + 1, "{equation}");
            let rest = jacobian.class_at_infinity().unwrap_or(jacobian.identity()).times(class.weight());
            assert_eq!(jacobian.class(&class.u(), &class.v()).unwrap() + rest, class, "{equation}");
        }
    }
}

#[test]
fn the_classes_of_degree_one_are_the_points_of_the_equation_as_given() {
    for (size, equation, at_infinity) in CURVES {
        let jacobian = jacobian(size, equation);
        let (field, (h, f)) = (jacobian.curve().field(), jacobian.curve().hyperelliptic_coefficients().unwrap());
        for (x, y) in elements(field).flat_map(|x| elements(field).map(move |y| (x.clone(), y))) {
            let (u, conjugate) = ([-&x, field.one()], -value(&h, &x) - &y);
            let is_point = -(&y * &conjugate) == value(&f, &x);
            let class = jacobian.class(&u, std::slice::from_ref(&y));
            if !is_point || at_infinity == 0 {
                assert_refused(class, ErrorKind::Argument, if is_point { "even degree" } else { "not on the curve" });
                continue;
            }
            let class = class.unwrap();
            assert_eq!((class.u(), value(&class.v(), &x), class.weight()), (u.to_vec(), y, 0), "{equation}");
            // The divisor of x − x₀ is P + P′ − ∞₁ − ∞₂.
            let expected = jacobian.class_at_infinity().unwrap_or(jacobian.identity());
            assert_eq!(class + jacobian.class(&u, &[conjugate]).unwrap(), expected, "{equation}");
        }
    }
}

/// On (y − a·x³)·(y − b·x³ − 1) = x the function y − a·x³ has one affine zero, the origin. It has a double zero at the
/// point at infinity where y/x³ is a, and a triple pole at the other. So its divisor shows which point is the first.
#[test]
fn the_first_point_at_infinity_has_the_smaller_leading_coefficient() {
    for size in ["7", "25", "8"] {
        let (field, mut checked): (Field, _) = (size.parse().unwrap(), 0);
        for (a, b) in elements(&field).take(7).flat_map(|a| elements(&field).take(7).map(move |b| (a.clone(), b))) {
            let (mut h, mut f) = (integers(&field, &[-1, 0, 0, 0]), integers(&field, &[0, 1, 0, 0, 0, 0, 0]));
            (h[3], f[3], f[6]) = (-(&a + &b), -&a, -(&a * &b));
            let Some(curve) = Variety::hyperelliptic(&field, &h, &f).ok().filter(|_| a != b) else { continue };
            checked += 1;
            let jacobian = Jacobian::new(&curve).unwrap();
            let origin = jacobian.class(&integers(&field, &[0, 1]), &[]).unwrap();
            let multiple = if a.index() < b.index() { 3 } else { -2 };
            assert_eq!(origin, jacobian.class_at_infinity().unwrap().times(multiple), "{curve:?}");
        }
        assert!(checked >= 20, "{size}");
    }
}

#[test]
fn other_forms_of_the_equation_name_their_model() {
    for (given, model) in [
        ("3*y^2 = x^3 + 1", "3*y^2 = x^3 + 1"),
        ("x^2 + y*x = y^5 + 2", "y^2 + x*y = x^5 + 2"),
        ("x*y^2 + y = x^4 + 2", "y^2 + y = x^5 + 2*x"),
    ] {
        let jacobian = jacobian("7", given);
        assert_eq!(Ok(jacobian.curve()), Variety::parse(jacobian.curve().field(), model).as_ref());
    }
}

#[test]
fn what_is_no_class_of_a_jacobian_is_refused() {
    let field = Field::new(7, 1).unwrap();
    for equation in ["y^3 = x^4 + 1", "y^2 = x^2 + 1", "x^3*y = x + 1"] {
        assert_refused(Jacobian::new(&Variety::parse(&field, equation).unwrap()), ErrorKind::Unsupported, "genus");
    }
    let [first, renamed, second] = ["y^2 = x^3 + 1", "v^2 = u^3 + 1", "y^2 = x^3 + 2"].map(|text| jacobian("7", text));
    assert_refused(first.class(&[field.zero()], &[]), ErrorKind::Argument, "u is zero");
    assert_refused(first.class(&[Field::new(5, 1).unwrap().one()], &[]), ErrorKind::Field, "GF(5)");
    assert_eq!(first.identity(), renamed.identity());
    assert_ne!(first.identity(), second.identity());
    assert!(std::panic::catch_unwind(|| first.identity() + second.identity()).is_err());
}
