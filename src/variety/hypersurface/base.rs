//! The fibre that a deformation starts from, and its Frobenius matrix in closed form.
//!
//! It is a Delsarte form Σ aᵢ·mᵢ with mᵢ = xᵢ^(d−1)·x_t(i): a sum of Fermat terms, chains and loops. Write
//! x^u·x₁⋯x_N = Π mᵢ^λᵢ with rational λ. The relations say that raising λᵢ by 1 multiplies a class by −λᵢ/aᵢ, and
//! Frobenius sends λ to pλ with a product of values of Morita's gamma function.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_integer::Integer;

use super::matrix::Matrix;
use super::shape::{Form, Monomial, Shape, valuation};
use crate::algebra::MultiPoly;
use crate::error::{Error, ErrorKind};
use crate::heap::Zq;
use crate::variety::local_ring::{LocalRing, Residues};

/// A Delsarte form that is smooth modulo p.
#[derive(Clone)]
pub(super) struct Base {
    shape: Shape,
    p: u32,
    pub(super) form: Form<i64>,
}

/// The representative of a residue modulo p of least absolute value.
pub(super) fn balanced(residue: u32, p: u32) -> i64 {
    i64::from(residue) - if residue > p / 2 { i64::from(p) } else { 0 }
}

fn monomial(shape: Shape, variable: usize, target: usize) -> Monomial {
    (0..shape.variables).map(|i| u32::from(i == variable) * (shape.degree - 1) + u32::from(i == target)).collect()
}

/// The determinant and the adjugate of an exponent matrix, which is diagonally dominant and so needs no row swaps.
fn adjugate<'a>(monomials: impl ExactSizeIterator<Item = &'a Monomial>) -> (i64, Vec<Vec<i64>>) {
    let size = monomials.len();
    let augment =
        |(i, m): (usize, &Monomial)| m.iter().map(|&e| e.into()).chain((0..size).map(|j| (i == j).into())).collect();
    let mut rows: Vec<Vec<i64>> = monomials.enumerate().map(augment).collect();
    let mut determinant = 1;
    for k in 0..size {
        let pivot = rows[k].clone();
        for row in rows.iter_mut().enumerate().filter(|(i, _)| *i != k).map(|(_, row)| row) {
            let factor = row[k];
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x = (*x * pivot[k] - factor * y) / determinant);
        }
        determinant = pivot[k];
    }
    (determinant, rows.into_iter().map(|row| row[size..].to_vec()).collect())
}

/// A branch-and-bound search for the targets t(i).
struct Search {
    shape: Shape,
    p: u32,
    /// For each variable, the price of each target, cheapest first.
    prices: Vec<Vec<(usize, usize)>>,
    best: (usize, Vec<usize>),
}

impl Search {
    /// The form is smooth modulo p if no two other variables share a target and p does not divide det(exponents)/d.
    fn extend(&mut self, targets: &mut Vec<usize>, price: usize) {
        let variable = targets.len();
        if price + self.prices[variable..].iter().map(|options| options[0].0).sum::<usize>() >= self.best.0 {
            return;
        }
        if variable == self.shape.variables {
            let monomials: Vec<_> = targets.iter().enumerate().map(|(i, &t)| monomial(self.shape, i, t)).collect();
            if adjugate(monomials.iter()).0 / i64::from(self.shape.degree) % i64::from(self.p) != 0 {
                self.best = (price, targets.clone());
            }
            return;
        }
        for (added, target) in self.prices[variable].clone() {
            if target == variable || targets.iter().enumerate().all(|(i, &t)| t != target || t == i) {
                targets.push(target);
                self.extend(targets, price + added);
                targets.pop();
            }
        }
    }
}

impl Base {
    /// The base that differs from an equation of degree at least 3 in the fewest terms.
    ///
    /// There always is one: the Fermat form, or a single chain if p divides d.
    pub(super) fn nearest(shape: Shape, p: u32, equation: &MultiPoly) -> Self {
        // Fermat terms make the smallest circuit, which matters more than a term or two in a dense equation.
        let link = if equation.terms().len() <= 3 * shape.variables { 1 } else { 9 };
        let price = |variable, target| {
            let coefficient = equation.coefficient(&monomial(shape, variable, target));
            let difference = coefficient.map_or(8, |c| if c.in_prime_field().is_some() { 0 } else { 4 });
            difference + if target == variable && !shape.is_wild(p) { 0 } else { link }
        };
        let options = |variable| {
            let mut options: Vec<_> = (0..shape.variables).map(|target| (price(variable, target), target)).collect();
            options.sort_unstable();
            options
        };
        let prices = (0..shape.variables).map(options).collect();
        let mut search = Search { shape, p, prices, best: (usize::MAX, Vec::new()) };
        search.extend(&mut Vec::new(), 0);
        let term = |(variable, target)| {
            let monomial = monomial(shape, variable, target);
            let residue = equation.coefficient(&monomial).and_then(|c| c.in_prime_field());
            (monomial, residue.map_or(1, |residue| balanced(residue, p)))
        };
        Self { shape, p, form: search.best.1.into_iter().enumerate().map(term).collect() }
    }

    /// The matrix of Frobenius on a monomial basis, times p^`scale`.
    pub(super) fn frobenius(&self, zq: &Zq, basis: &[Monomial], scale: usize) -> Result<Matrix, Error> {
        let (ring, p) = (Residues::new(self.p, zq.shape().radix.digits), i64::from(self.p));
        let (determinant, adjugate) = adjugate(self.form.iter().map(|term| &term.0));
        let degree = i64::from(self.shape.degree);
        let denominator = determinant / degree;
        let inverse = ring.invert(&denominator.into());
        // The numerators of λ.
        let exponents = |u: &Monomial| -> Vec<i64> {
            let entry =
                |j| u.iter().zip(&adjugate).map(|(&e, row): (_, &Vec<i64>)| i64::from(e + 1) * row[j]).sum::<i64>();
            (0..u.len()).map(|j| entry(j) / degree).collect()
        };
        // Two classes are proportional if their λ agree modulo Z, and Γ has poles at the same places.
        let key = |lambda: &[i64], factor: i64| -> Vec<(i64, bool)> {
            lambda.iter().map(|&l| ((l * factor).rem_euclid(denominator), l <= 0 && l % denominator == 0)).collect()
        };
        let lambdas: Vec<Vec<i64>> = basis.iter().map(exponents).collect();
        let columns: HashMap<_, usize> = lambdas.iter().map(|lambda| key(lambda, 1)).zip(0..).collect();
        let mut distinct = lambdas.concat();
        distinct.sort_unstable();
        distinct.dedup();
        let arguments: Vec<i64> = distinct.iter().map(|l| denominator - p * l).collect();
        let values = zq.gammas(&arguments, denominator.unsigned_abs());
        let gammas: HashMap<_, _> =
            distinct.iter().zip(values.iter().map(|x| zq.coefficients(x).swap_remove(0))).collect();
        let failure = |message| Error::new(ErrorKind::Check, format!("Frobenius on the base fibre {message}"));
        let mut matrix = Matrix::zero(zq, basis.len());
        for (row, (u, lambda)) in basis.iter().zip(&lambdas).enumerate() {
            let column = *columns.get(&key(lambda, p)).ok_or_else(|| failure("does not permute the basis"))?;
            let (variables, order) = (self.shape.variables as i64, i64::from(self.shape.order_of(u)));
            let mut exponent = scale as i64 + variables - 1 - order;
            // The unit, as a numerator and a denominator.
            let mut parts = [ring.integer(if (variables + p * order) % 2 == 0 { 1 } else { -1 }), ring.integer(1)];
            for ((&from, &to), (_, a)) in lambda.iter().zip(&lambdas[column]).zip(&self.form) {
                let power = (from * &inverse).mod_floor(&ring.modulus) * (p - 1);
                parts[0] =
                    ring.mul(&ring.mul(&parts[0], &gammas[&from]), &BigInt::from(*a).modpow(&power, &ring.modulus));
                let (side, sign) = if p * from >= to { (0, 1) } else { (1, -1) };
                for step in (to.min(p * from)..to.max(p * from)).step_by(denominator as usize) {
                    let digits = valuation(step.unsigned_abs(), self.p);
                    exponent += sign * digits as i64;
                    parts[side] = &parts[side] * (-step / p.pow(digits as u32)) % &ring.modulus;
                    parts[1 - side] = &parts[1 - side] * (denominator * a) % &ring.modulus;
                }
            }
            if exponent < 0 {
                return Err(failure("has a larger denominator than its bound"));
            }
            let unit = zq.element(&[&parts[0] * ring.invert(&parts[1])]);
            matrix.fill(&[row], &[column], [zq.shift(&unit, exponent as isize)]);
        }
        Ok(matrix)
    }
}
