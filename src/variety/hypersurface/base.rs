//! The fibre that a deformation starts from, and its Frobenius matrix in closed form.
//!
//! It is a Delsarte form Σ aᵢ·mᵢ with mᵢ = xᵢ^(d−1)·x_t(i): a sum of Fermat terms, chains and loops. Write
//! x^u·x₁⋯x_N = Π mᵢ^λᵢ with rational λ. The relations say that raising λᵢ by 1 multiplies a class by −λᵢ/aᵢ, and
//! Frobenius sends λ to pλ with a product of values of Morita's gamma function.
//!
//! A double cover has one more monomial, w², whose coefficient is −1 and whose λ is always 1/2.

use std::collections::{BTreeSet, HashMap};

use num_bigint::BigInt;
use num_integer::Integer;

use super::matrix::BlockMatrix;
use super::space::{Form, FormSpace, Monomial};
use crate::algebra::local_ring::{LocalRing, Residues};
use crate::algebra::zq::Zq;
use crate::algebra::{MultiPoly, balanced};
use crate::error::{Error, ErrorKind};
use crate::variety::boyarsky::BaseEntry;
use crate::variety::gamma::gammas;

/// A Delsarte form that is smooth modulo p.
#[derive(Clone)]
pub(super) struct Base {
    space: FormSpace,
    p: u32,
    pub(super) form: Form<i64>,
}

fn monomial(space: FormSpace, variable: usize, target: usize) -> Monomial {
    (0..space.variables).map(|i| u32::from(i == variable) * (space.degree - 1) + u32::from(i == target)).collect()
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
struct TargetSearch {
    space: FormSpace,
    p: u32,
    /// For each variable, the price of each target, cheapest first.
    prices: Vec<Vec<(usize, usize)>>,
    best: (usize, Vec<usize>),
}

impl TargetSearch {
    /// The form is smooth modulo p if no two other variables share a target and p does not divide det(exponents)/d.
    fn extend(&mut self, targets: &mut Vec<usize>, price: usize) {
        let variable = targets.len();
        if price + self.prices[variable..].iter().map(|options| options[0].0).sum::<usize>() >= self.best.0 {
            return;
        }
        if variable == self.space.variables {
            let monomials: Vec<_> = targets.iter().enumerate().map(|(i, &t)| monomial(self.space, i, t)).collect();
            if adjugate(monomials.iter()).0 / i64::from(self.space.degree) % i64::from(self.p) != 0 {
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
    pub(super) fn nearest(space: FormSpace, p: u32, equation: &MultiPoly) -> Self {
        // Fermat terms make the smallest circuit, which matters more than a term or two in a dense equation.
        let link = if equation.terms().len() <= 3 * space.variables { 1 } else { 9 };
        let price = |variable, target| {
            let coefficient = equation.coefficient(&monomial(space, variable, target));
            let difference = coefficient.map_or(8, |c| if c.in_prime_field().is_some() { 0 } else { 4 });
            difference + if target == variable && !space.is_wild(p) { 0 } else { link }
        };
        let options = |variable| {
            let mut options: Vec<_> = (0..space.variables).map(|target| (price(variable, target), target)).collect();
            options.sort_unstable();
            options
        };
        let prices = (0..space.variables).map(options).collect();
        let mut search = TargetSearch { space, p, prices, best: (usize::MAX, Vec::new()) };
        search.extend(&mut Vec::new(), 0);
        let term = |(variable, target)| {
            let monomial = monomial(space, variable, target);
            let residue = equation.coefficient(&monomial).and_then(|c| c.in_prime_field());
            (monomial, residue.map_or(1, |residue| balanced(residue, p)))
        };
        Self { space, p, form: search.best.1.into_iter().enumerate().map(term).collect() }
    }

    /// The numerators of the λ of each basis element, and their common denominator.
    fn exponents(&self, basis: &[Monomial]) -> (Vec<Vec<i64>>, i64) {
        let (determinant, adjugate) = adjugate(self.form.iter().map(|term| &term.0));
        // This divides the degree of every x^u·x₁⋯x_N.
        let common = i64::from(if self.space.is_double { self.space.degree / 2 } else { self.space.degree });
        let entry = |u: &Monomial, j: usize| u.iter().zip(&adjugate).map(|(&e, row)| i64::from(e + 1) * row[j]).sum();
        let half = self.space.is_double.then_some(determinant / common / 2);
        let numerators =
            |u: &Monomial| (0..u.len()).map(|j| entry(u, j)).map(|sum: i64| sum / common).chain(half).collect();
        (basis.iter().map(numerators).collect(), determinant / common)
    }

    /// The aᵢ, in the order of the λᵢ.
    fn coefficients(&self) -> impl Iterator<Item = i64> {
        self.form.iter().map(|term| term.1).chain(self.space.is_double.then_some(-1))
    }

    /// The basis element that Frobenius sends each one to.
    pub(super) fn images(&self, basis: &[Monomial]) -> Result<Vec<usize>, Error> {
        let (lambdas, denominator) = self.exponents(basis);
        // Two classes are proportional if their λ agree modulo Z, and Γ has poles at the same places.
        let key = |lambda: &[i64], factor: i64| -> Vec<(i64, bool)> {
            lambda.iter().map(|&l| ((l * factor).rem_euclid(denominator), l <= 0 && l % denominator == 0)).collect()
        };
        let columns: HashMap<_, usize> = lambdas.iter().map(|lambda| key(lambda, 1)).zip(0..).collect();
        let images = lambdas.iter().map(|lambda| columns.get(&key(lambda, self.p.into())).copied());
        let failure = || Error::new(ErrorKind::Check, "Frobenius on the base fibre does not permute the basis");
        images.collect::<Option<_>>().ok_or_else(failure)
    }

    /// The matrix of Frobenius on a monomial basis, times p^`scale`.
    pub(super) fn frobenius(&self, zq: &Zq, basis: &[Monomial], scale: usize) -> Result<BlockMatrix, Error> {
        let (ring, p, (lambdas, denominator)) = (Residues::of(zq), i64::from(self.p), self.exponents(basis));
        // Γ_p(1 − pλ)·a^((p−1)λ), once for each λ and a that occur together.
        let pairs = lambdas.iter().flat_map(|lambda| lambda.iter().copied().zip(self.coefficients()));
        let pairs: BTreeSet<(i64, i64)> = pairs.collect();
        let arguments: Vec<i64> = pairs.iter().map(|(l, _)| denominator - p * l).collect();
        let inverse = ring.invert(&denominator.into());
        let factor = |((l, a), gamma): ((i64, i64), BigInt)| {
            let power = (l * &inverse).mod_floor(&ring.modulus) * (p - 1);
            ((l, a), if a.abs() == 1 { gamma } else { gamma * BigInt::from(a).modpow(&power, &ring.modulus) })
        };
        let factors: HashMap<_, _> = pairs.into_iter().zip(gammas(zq, &arguments, denominator)).map(factor).collect();

        let mut matrix = BlockMatrix::zero(zq, basis.len());
        for (row, column) in self.images(basis)?.into_iter().enumerate() {
            let (variables, order) = (self.space.coordinates() as i64, i64::from(self.space.order_of(&basis[row])));
            let sign = if (variables + p * order) % 2 == 0 { 1 } else { -1 };
            let mut entry = BaseEntry::new(&ring, sign, scale as isize + (variables - 1 - order) as isize);
            for ((&from, &to), a) in lambdas[row].iter().zip(&lambdas[column]).zip(self.coefficients()) {
                entry.multiply(&factors[&(from, a)]);
                entry.shift(p * from, to, denominator, a);
            }
            matrix.fill(&[row], &[column], [entry.finish(zq)?]);
        }
        Ok(matrix)
    }
}
