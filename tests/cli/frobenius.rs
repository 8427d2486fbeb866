//! `--frobenius`, against PARI where it has the matrix, and against the point counts elsewhere.

use hyperzeta::BigInt;
use serde_json::Value;

use super::run;

fn integers(list: &Value) -> Vec<BigInt> {
    list.as_array().unwrap().iter().map(|x| x.as_str().unwrap().parse().unwrap()).collect()
}

#[test]
fn the_matrix_is_that_of_pari() {
    let vectors = include_str!("../data/frobenius.jsonl");
    let run = run("zeta --input - --json --frobenius 6", vectors);
    assert_eq!((run.status, run.records().len()), (Some(0), vectors.lines().count()), "{}", run.output);
    for (answer, line) in run.records().iter().zip(vectors.lines()) {
        let expected: Value = serde_json::from_str(line).unwrap();
        assert_eq!(answer["frobenius_matrix"], expected["matrix"], "{}", expected["equation"]);
        assert_eq!([&answer["frobenius_scale"], &answer["frobenius_precision"]], [0, 6]);
        assert_eq!(answer["frobenius_lift"], answer["equation"]);
    }
}

/// Over an extension PARI gives the q-th power Frobenius, which in degree 2 is M·σ(M).
#[test]
fn over_a_quadratic_field_its_norm_is_the_matrix_of_pari() {
    let vectors = include_str!("../data/frobenius-quadratic.jsonl");
    let run = run("zeta --input - --json --frobenius 6", vectors);
    let entries = |matrix: &Value| -> Vec<Vec<_>> {
        matrix.as_array().unwrap().iter().map(|row| row.as_array().unwrap().iter().map(integers).collect()).collect()
    };
    assert_eq!(run.records().len(), 3);
    // The moduli are t² + b·t + c, so σ(t) = −b − t, and t·σ(t) = c.
    for ((answer, line), [p, b, c]) in run.records().iter().zip(vectors.lines()).zip([[5, 4, 2], [7, 6, 3], [7, 6, 3]])
    {
        let (matrix, expected) = (entries(&answer["frobenius_matrix"]), serde_json::from_str::<Value>(line).unwrap());
        for (row, expected) in matrix.iter().zip(entries(&expected["matrix"])) {
            for (column, mut rest) in expected.into_iter().enumerate() {
                for (x, y) in row.iter().zip(matrix.iter().map(|row| &row[column])) {
                    rest[0] -= &x[0] * (&y[0] - &y[1] * b) + &x[1] * &y[1] * c;
                    rest[1] -= &x[1] * &y[0] - &x[0] * &y[1];
                }
                assert!(rest.iter().all(|c| c % BigInt::from(p).pow(6) == BigInt::ZERO), "{}", answer["equation"]);
            }
        }
    }
}

/// Over F_p the trace of M^k is p^k + 1 less the points over F_(p^k). In even degree it also has the eigenvalue ±p of the
/// points at infinity, whose sign says whether they are rational.
#[test]
fn small_characteristics_give_the_traces_of_direct_counts() {
    let curves = [
        (2, "y^2 + y = x^5 + x^3", 0),
        (2, "y^2 + (x^2 + x)*y = x^7 + x^4 + x", 0),
        (2, "y^2 + (x^3 + x + 1)*y = x^5 + x", 1),
        (2, "y^2 + (x^3 + x + 1)*y = x^6 + x^5 + x", -1),
        (3, "y^2 = 2*x^9 + x^4 + x + 1", 0),
        (3, "y^2 + x*y = 2*x^8 + x^3 + x + 2", -1),
    ];
    let mut scales = Vec::new();
    for (p, equation, sign) in curves {
        let run = run(&format!("zeta --field {p} '{equation}' --json --frobenius 30 --method naive --counts 3"), "");
        let answer = &run.records()[0];
        assert_eq!(run.status, Some(0), "{answer}");
        let matrix: Vec<_> = answer["frobenius_matrix"].as_array().unwrap().iter().map(integers).collect();
        let (p, scale, size) = (BigInt::from(p), answer["frobenius_scale"].as_u64().unwrap() as u32, matrix.len());
        let mut power = matrix.clone();
        for (k, points) in (1..).zip(integers(&answer["point_counts"])) {
            let expected: BigInt = p.pow(k) + 1 - points + (&p * BigInt::from(sign)).pow(k);
            let trace: BigInt = (0..size).map(|i| &power[i][i]).sum();
            assert_eq!((trace - expected * p.pow(k * scale)) % p.pow(30 + scale), BigInt::ZERO, "{equation}, k = {k}");
            let times =
                |row: &Vec<BigInt>| (0..size).map(|j| (0..size).map(|i| &row[i] * &matrix[i][j]).sum()).collect();
            power = power.iter().map(times).collect();
        }
        scales.push(scale);
    }
    assert!(scales.iter().any(|&scale| scale > 0), "no curve has a denominator");
}

#[test]
fn other_varieties_are_refused_by_name() {
    for equation in ["x^4 + y^4 + z^4", "y^2 = x"] {
        let run = run(&format!("zeta --field 7 '{equation}' --frobenius 3"), "");
        assert_eq!(run.status, Some(1));
        assert!(run.messages.contains("only for hyperelliptic curves of positive genus"), "{}", run.messages);
    }
}
