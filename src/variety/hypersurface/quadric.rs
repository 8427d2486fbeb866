//! Quadrics, whose primitive cohomology has rank at most one.

use num_bigint::BigInt;

use crate::algebra::{Fq, FqElement, MultiPoly, linear};

/// The L-polynomial of a smooth quadric: 1 in odd dimension, and otherwise 1 ∓ q^(dimension/2)·T as it is split or not.
pub(super) fn l_polynomial(field: &Fq, equation: &MultiPoly) -> Vec<BigInt> {
    let variables = equation.variables();
    if variables % 2 == 1 {
        return vec![1.into()];
    }
    let eigenvalue = BigInt::from(field.order().pow(variables as u32 / 2 - 1));
    vec![1.into(), if is_split(field, equation) { -eigenvalue } else { eigenvalue }]
}

/// Whether the form is a sum of hyperbolic planes, by its discriminant or its Arf invariant.
fn is_split(field: &Fq, equation: &MultiPoly) -> bool {
    let size = equation.variables();
    let coefficient = |i: usize, j: usize| {
        let monomial: Vec<u32> = (0..size).map(|k| u32::from(k == i) + u32::from(k == j)).collect();
        equation.coefficient(&monomial).cloned().unwrap_or_else(|| field.zero())
    };
    let polar = |i, j| field.mul_integer(&coefficient(i, j), if i == j { 2 } else { 1 });
    let mut gram: Vec<Vec<FqElement>> = (0..size).map(|i| (0..size).map(|j| polar(i, j)).collect()).collect();
    if field.p() != 2 {
        let sign = if size.is_multiple_of(4) { 1 } else { -1 };
        return field.is_square(&field.mul_integer(&linear::determinant(gram, field), sign));
    }
    let mut values: Vec<FqElement> = (0..size).map(|i| coefficient(i, i)).collect();
    let (mut remaining, mut arf): (Vec<usize>, _) = ((0..size).collect(), field.zero());
    while let Some(e) = remaining.pop() {
        let partner = remaining.iter().enumerate().find_map(|(at, &f)| Some((at, field.inv(&gram[e][f])?)));
        let (at, inverse) = partner.expect("the polar form of a smooth quadric of even dimension is nondegenerate");
        let f = remaining.remove(at);
        arf = field.add(&arf, &field.mul(&field.mul(&values[e], &values[f]), &field.mul(&inverse, &inverse)));
        // Replace each other basis vector v by v + a·e + b·f, which is orthogonal to the plane of e and f.
        for &v in &remaining {
            let (a, b) = (field.mul(&gram[v][f], &inverse), field.mul(&gram[v][e], &inverse));
            let squares = [field.mul(&a, &a), field.mul(&b, &b), field.mul(&a, &b)];
            values[v] = field.add(&values[v], &field.dot(squares.iter().zip([&values[e], &values[f], &gram[e][f]])));
            for &w in &remaining {
                gram[v][w] = field.add(&gram[v][w], &field.dot([(&a, &gram[e][w]), (&b, &gram[f][w])]));
            }
        }
    }
    field.trace(&arf) == 0
}
