//! Equations whose singular points can be removed by a substitution for y.

use num_integer::Integer;

use crate::algebra::{Fq, MultiPoly, Poly};

/// For a quadratic or a binomial in y, given by its coefficients, a birational equation that is monic in y and smooth in
/// the affine plane. `None` for any other, and for one that is not a single curve.
pub(super) fn smooth_equation(rows: &[Poly], field: &Fq) -> Option<MultiPoly> {
    if rows.iter().fold(Poly::zero(), |content, row| content.gcd(row, field)).degree() != Some(0) {
        return None;
    }
    let (exponent, h, f) = match rows {
        // Y = a·y satisfies Y² + b·Y = −a·c.
        [c, b, a] if field.p() == 2 => artin_schreier(b.clone(), a.mul(c, field), field).map(|[h, f]| (2, h, f))?,
        [c, b, a] => {
            let discriminant = b.mul(b, field).sub(&a.mul(c, field).scale(&field.integer(4), field), field);
            (2, Poly::zero(), kummer(2, &discriminant, &Poly::constant(field.one()), field)?)
        }
        [c, between @ .., a] if !between.is_empty() && between.iter().all(Poly::is_zero) => {
            (rows.len() - 1, Poly::zero(), kummer(rows.len() - 1, &c.neg(field), a, field)?)
        }
        _ => return None,
    };
    let mut rows = vec![Poly::zero(); exponent + 1];
    (rows[0], rows[1], rows[exponent]) = (f.neg(field), h, Poly::constant(field.one()));
    Some(MultiPoly::from_coefficients_in(1, &rows, field))
}

/// A squarefree f for which y^m = f is birational to y^m = numerator/denominator, whose two parts have no common factor.
///
/// Powers with the exponent m drop out. What is left must be c·g^k, with k prime to m, and then f = c^(1/k)·g.
fn kummer(m: usize, numerator: &Poly, denominator: &Poly, field: &Fq) -> Option<Poly> {
    let constant =
        field.div(numerator.leading()?, denominator.leading()?).filter(|_| !m.is_multiple_of(field.p() as usize))?;
    let above = numerator.squarefree_parts(field).into_iter().map(|(part, exponent)| (part, exponent % m));
    let below = denominator.squarefree_parts(field).into_iter().map(|(part, exponent)| (part, (m - exponent % m) % m));
    let parts: Vec<_> = above.chain(below).filter(|&(_, exponent)| exponent > 0).collect();
    let k = parts.first().map(|&(_, k)| k).filter(|&k| k.gcd(&m) == 1 && parts.iter().all(|part| part.1 == k))?;
    let inverse = (1..m).find(|inverse| inverse * k % m == 1)?;
    Some(parts.iter().fold(Poly::constant(field.pow_u64(&constant, inverse as u64)), |f, (part, _)| f.mul(part, field)))
}

/// h and f of a smooth curve that is birational to y² + h·y = f, in characteristic 2.
fn artin_schreier(mut h: Poly, mut f: Poly, field: &Fq) -> Option<[Poly; 2]> {
    let square = |a: &Poly| a.mul(a, field);
    // Every polynomial is even² + x·odd².
    let halves = |a: &Poly| {
        [0, 1].map(|start| -> Poly {
            a.coefficients().iter().skip(start).step_by(2).map(|c| field.pth_root(c)).collect()
        })
    };
    while !h.is_zero() {
        let obstruction = square(&h.derivative(field)).mul(&f, field).add(&square(&f.derivative(field)), field);
        let singular = h.gcd(&obstruction, field).radical(field);
        if singular.degree() == Some(0) {
            return Some([h, f]);
        }
        // At the singular points y = √f, where √x is the ratio of the halves of the polynomial that has their x as roots.
        let ([even, odd], [above, below]) = (halves(&f), halves(&singular));
        let root_of_x = above.mul(&below.gcd_cofactor(&singular, field).1, field);
        let shift = even.add(&root_of_x.mul(&odd, field), field).rem(&singular, field);
        f = f.add(&shift.mul(&shift.add(&h, field), field), field).div(&square(&singular), field);
        h = h.div(&singular, field);
    }
    None
}
