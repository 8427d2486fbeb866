//! Curves in the forms of other systems. The L-polynomials are PARI's, and each other form must give that of the plain one.

use serde_json::{Value, json};

use crate::run;

fn answer(record: Value) -> Value {
    run("zeta --input - --json", record.to_string()).records().remove(0)
}

fn l_polynomial(record: Value) -> Value {
    let found = answer(record.clone());
    found.get("l_polynomial").unwrap_or_else(|| panic!("{record}: {found}")).clone()
}

#[test]
fn the_stored_forms_give_their_answers() {
    for line in include_str!("../data/notation.jsonl").lines() {
        let record: Value = serde_json::from_str(line).unwrap();
        let found = answer(record.clone());
        assert_eq!(found["l_polynomial"], record["l_polynomial"], "{line}: {found}");
        assert_eq!(l_polynomial(found), record["l_polynomial"], "the output for {line} is not valid input");
    }
}

#[test]
fn every_spelling_of_a_curve_gives_its_answer() {
    #[rustfmt::skip]
    let spellings: [(&str, &[&str]); 5] = [
        ("y^2 + (x^2 + 1)*y = x^5 + 4*x^2 + 3*x + 1", &[
            "(x^5 + 4*x^2 + 3*x + 1, x^2 + 1)",
            "hyperellcharpoly([Mod(1,13)*(x^5 + 4*x^2 + 3*x + 1), x^2 + 1])",
            "HyperellipticCurve(t^5 + 4*t^2 + 3*t + 1, h=t^2 + 1)",
            "[[1, 3, 4, 0, 0, 1], [1, 0, 1]]",
            "[Pol([1, 0, 0, 4, 3, 1]), Polrev([1, 0, 1])]",
            "R<x> := PolynomialRing(Rationals()); C := HyperellipticCurve(R![1, 3, 4, 0, 0, 1], R![1, 0, 1]);",
            "R.<x> = PolynomialRing(QQ); C = HyperellipticCurve(R([1, 3, 4, 0, 0, 1]), R([1, 0, 1]));",
            "sage: X = HyperellipticCurve(x**5 + 4*x**2 + 3*x + 1, x**2 + 1)",
            "C1: s^2 + (r^2 + 1)*s = r^5 + 4*r^2 + 3*r + 1",
            "Hyperelliptic Curve defined by y^2 + (x^2 + 1)*y = x^5 + 4*x^2 + 3*x + 1 over GF(13)",
            "Hyperelliptic Curve over Rational Field defined by y^2 + (x^2 + 1)*y = x^5 + 4*x^2 + 3*x + 1",
            "y^2 + (x^2*z + z^3)*y = x^5*z + 4*x^2*z^4 + 3*x*z^5 + z^6",
        ]),
        ("y^2 = x^5 + 3*x + 1", &["f(x) = x^5 + 3*x + 1", "[[1,3,0,0,0,1],[]]", "y^2 = t^5 + 3*t + 1", "$.1^5 + 3*$.1 + 1", "1/x + 3/x^5 + 1/x^6"]),
        ("y^2 + x*y + 3*y = x^3 + 2*x^2 + 4*x + 5", &[
            "[1, 2, 3, 4, 5]", "(1, 2, 3, 4, 5)", "E = ellinit([1,2,3,4,5], 13);", "ellinit([1,2,3,4,5]*Mod(1,13))",
            "EllipticCurve(GF(13), [1,2,3,4,5])", "EllipticCurve([GF(13) | 1, 2, 3, 4, 5]);",
            "Elliptic Curve defined by y^2 + x*y + 3*y = x^3 + 2*x^2 + 4*x + 5 over Finite Field of size 13",
        ]),
        ("y^3 = x^6 + x + 1", &["CyclicCover(3, x^6 + x + 1)", "Cyclic Cover of P^1 over Finite Field of size 13 defined by y^3 = x^6 + x + 1"]),
        ("x^3*y + y^3*z + 2*z^3*x", &[
            "Curve(x^3*y + y^3*z + 2*z^3*x)", "Curve(P2, a^3*b + b^3*c + 2*c^3*a)", "F(x,y,z) = x^3*y + y^3*z + 2*z^3*x = 0",
            "Projective Plane Curve over Finite Field of size 13 defined by x0^3*x1 + x1^3*x2 + 2*x0*x2^3",
            "Curve over GF(13) defined by\n$.1^3*$.2 + $.2^3*$.3 + 2*$.1*$.3^3", "x^3*y + y^3 + 2*x",
        ]),
    ];
    for (plain, others) in spellings {
        let expected = l_polynomial(json!({"p": 13, "equation": plain}));
        others.iter().for_each(|text| assert_eq!(l_polynomial(json!({"p": 13, "equation": text})), expected, "{text}"));
    }
}

/// By Sage's `frobenius_polynomial`, for y² = x⁵ + a·x² + (a + 1)·x + 1 over `GF(257^2, 'a')`.
#[test]
fn a_printout_names_its_field_and_its_generator() {
    for text in [
        "Hyperelliptic Curve over Finite Field in a of size 257^2 defined by y^2 = x^5 + a*x^2 + (a + 1)*x + 1",
        "Hyperelliptic Curve over Finite Field in z2 of size 257^2 defined by y^2 = x^5 + z2*x^2 + (z2 + 1)*x + 1",
        "Hyperelliptic Curve defined by y^2 = x^5 + w*x^2 + (w + 1)*x + 1 over GF(257^2)",
        "Hyperelliptic Curve defined by y^2 = x^5 + F.1*x^2 + (F.1 + 1)*x + 1 over GF(257^2)",
    ] {
        for field in ["", "--field 257^2"] {
            let found = run(&format!("zeta --json {field} '{text}'"), "").records().remove(0);
            assert_eq!(found["l_polynomial"][1], "33", "{text}: {found}");
            assert!(found["notices"][0].as_str().unwrap().contains("Conway"), "{found}");
        }
        assert!(run(&format!("zeta --field 257 '{text}'"), "").messages.contains("make them agree"));
    }
    for field in [
        "Finite Field in a of size 257^2",
        "F.<a> = GF(257^2)",
        "K<a> := GF(257, 2);",
        "GF(257)[a]/(a^2 + 251*a + 3)",
        "GF(257^2, name='a', modulus=x^2 - 6*x + 3)",
    ] {
        assert_eq!(
            l_polynomial(json!({"field": field, "equation": "x^5 + a*x^2 + (a + 1)*x + 1"}))[1],
            "33",
            "{field}"
        );
    }
}

#[test]
fn a_typo_or_an_ambiguity_is_refused_with_its_remedy() {
    for (field, equation, remedy) in [
        ("13", "y^2 = x^5 + c + 1", "--variables"),
        ("13", "y^2 = c^5 + x + 1", "--variables"),
        ("13", "x^3 + y^3 + a^3", "--variables"),
        ("13", "y2 = x^5 + 1", "y^2"),
        ("13", "x0:3 + x1^3 + x2^3", "colon"),
        ("9", "x^5 + a*x + 1", "GF(q,'a')"),
        ("9", "a^3 + b^3 + t^3", "ambiguous"),
        ("9", "HyperellipticCurve(x^5 + z*x + 1)", "GF(q,'z')"),
        ("13", "[1, 2, 3, 4]", "[[f0, f1, ...], []]"),
        ("13", "[1, x, 3, 4, 5]", "cannot have a coordinate"),
        ("13", "Curve(x^5 + 1)", "two or more coordinates"),
        ("13", "Curve([x*y - z*w, x^2 + y^2 + z^2])", "one equation"),
        ("13", "EllipticCurve('11a1')", "a-invariants"),
        ("13", "y^2 = x + 1/(x*y + 1)", "denominators"),
        ("Zmod(9)", "x^3 + x", "no field"),
        ("GF(4)[u]/(u^2 + u + 1)", "y^2 + y = x^3", "reducible"),
    ] {
        let found = answer(json!({"field": field, "equation": equation}));
        assert!(found["error"].as_str().is_some_and(|error| error.contains(remedy)), "{equation}: {found}");
    }
    let listed = run("zeta --json --field 13 --variables x,y,a 'x^3 + y^3 + a^3'", "").records().remove(0);
    assert_eq!((&listed["variables"], &listed["genus"]), (&json!(["x", "y", "a"]), &json!(1)));
    assert_eq!(l_polynomial(listed), l_polynomial(json!({"p": 13, "equation": "x^3 + y^3 + z^3"})));
}

#[test]
fn hexadecimal_elements_in_a_normal_basis() {
    // The roots of this modulus are the optimal normal basis of type II.
    let curve = |equation: &str, basis: &str| json!({"p": 2, "modulus": "t^5 + t^4 + t^2 + t + 1", "equation": equation, "basis": basis});
    let normal = answer(curve("y^2 + x*y = x^3 + 0x1f*x^2 + 0x14", "normal"));
    assert_eq!(normal["equation"], answer(curve("y^2 + x*y = x^3 + x^2 + t + t^4", "polynomial"))["equation"]);
    let dependent = run("zeta --field 2 --modulus 't^3 + t + 1' --basis normal 'y^2 + x*y = x^3 + 0x3'", "");
    assert!(dependent.messages.contains("no normal basis"), "{}", dependent.messages);
}

#[test]
fn each_prime_of_a_range_gets_a_record() {
    let call = "zeta --json --primes 2..20 'y^2 = x^5 - x/3 + 1'";
    let whole = run(call, "");
    let (records, number) = (whole.records(), |record: &Value| record["p"].as_u64().unwrap());
    assert_eq!((whole.status, records.iter().map(number).collect()), (Some(0), vec![2, 3, 5, 7, 11, 13, 17, 19]));
    // The discriminant is 759119/243, whose numerator has no factor below 20.
    assert_eq!(records[..2], [2, 3].map(|p| json!({"p": p, "bad_reduction": true})));
    for record in &records[2..] {
        assert_eq!(record["l_polynomial"], l_polynomial(json!({"p": record["p"], "equation": "y^2 = x^5 - x/3 + 1"})));
    }
    let shard = run(&format!("{call} --shard 2/3"), "").records();
    assert_eq!(shard.iter().map(number).collect::<Vec<_>>(), [3, 11, 19]);

    let is_bad = |equation: &str| {
        let records = run(&format!("zeta --json --primes 2..7 '{equation}'"), "").records();
        records.iter().map(|record| record["bad_reduction"] == true).collect::<Vec<_>>()
    };
    // The genus drops at 5, Klein's quartic is singular at 7, and the curve 11a3 has good reduction at 2.
    assert_eq!(is_bad("y^2 = 5*x^5 + x^3 + x"), [true, false, true, false]);
    assert_eq!(is_bad("x^3*y + y^3*z + z^3*x"), [false, false, false, true]);
    assert_eq!(is_bad("[0, -1, 1, 0, 0]"), [false; 4]);
}

#[test]
fn a_number_over_the_rationals_is_an_integer_at_2_too() {
    for number in ["16", "016", "0x10"] {
        // y² + y = x³ has the points (0, 0), (0, 1) and ∞ over F_2.
        let records = run(&format!("zeta --json --primes 2..2 'y^2 + y = x^3 + {number}'"), "").records();
        assert_eq!(records[0]["jacobian_order"], "3", "{number}");
    }
}

#[test]
fn a_refusal_over_the_rationals_names_no_prime() {
    for (equation, cause) in [
        ("y^2 = x^5 + t*x + 1", "rational"),
        ("y^2 = x^3 + x^2", "singular"),
        ("y^2 = x^3 + 1/0", "division by zero"),
        ("y^2 = x^3 + 1/(x - x)", "division by zero"),
        ("y^2 - y^2 = x^3", "nothing is left of y"),
        ("x*y*z + x^2 = 1", "homogeneous"),
    ] {
        let refusal = run(&format!("zeta --primes 2..7 '{equation}'"), "");
        assert!(refusal.status == Some(1) && refusal.messages.contains(cause), "{}", refusal.messages);
        let names_a_prime = refusal.messages.split(|c: char| !c.is_ascii_digit()).any(|number| number.len() > 3);
        assert!(!names_a_prime && !refusal.messages.contains("generator"), "{}", refusal.messages);
    }
}

#[test]
fn only_the_counts() {
    let counts = |arguments: &str| {
        let record = run(&format!("zeta --json --counts-only {arguments}"), "").records().remove(0);
        assert!(record.get("l_polynomial").is_none());
        (record["kind"].clone(), record["point_counts"].clone())
    };
    // x ↦ x^7 is a bijection of this field.
    assert_eq!(counts("--field 49999 'y^2 = x^7 + 1' --counts 1"), (json!("hyperelliptic"), json!(["50000"])));
    let whole = run("zeta --json --field 3^9 'y^2 = x^5 + t*x + 1' --counts 3", "").records().remove(0);
    assert_eq!(counts("--field 3^9 'y^2 = x^5 + t*x + 1' --counts 3").1, whole["point_counts"]);
    // The point at infinity counts, whether or not the method applies.
    for method in ["auto", "cartier", "canonical", "trace"] {
        let found = counts(&format!("--field 5 'y^2 = x^3 + 1' --method {method}"));
        assert_eq!(found, (json!("hyperelliptic"), json!(["6"])), "{method}");
    }
    // A cusp has q points, x·y·z = 1 has (q − 1)², and three lines in the plane have 3q.
    assert_eq!(counts("--field 5 'y^2 = x^3'"), (json!("affine"), json!(["5", "25", "125"])));
    assert_eq!(counts("--field 5 'y^3 = x^4' --counts 1"), (json!("affine"), json!(["5"])));
    assert_eq!(counts("--field 5 'x*y*z = 1' --counts 2"), (json!("affine"), json!(["16", "576"])));
    assert_eq!(counts("--field 5 'x*y*z' --counts 2"), (json!("projective"), json!(["15", "75"])));
}
