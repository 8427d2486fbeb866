//! Sparse polynomials in several variables over a finite field.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::{Fq, FqElement, Poly};

/// A map from exponent vectors, one entry for each variable, to nonzero coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MultiPoly {
    variables: usize,
    terms: BTreeMap<Vec<u32>, FqElement>,
}

impl MultiPoly {
    pub fn zero(variables: usize) -> Self {
        Self { variables, terms: BTreeMap::new() }
    }

    /// The sum of the terms; exponent vectors may repeat.
    pub fn from_terms(variables: usize, terms: impl IntoIterator<Item = (Vec<u32>, FqElement)>, field: &Fq) -> Self {
        let mut sum = Self::zero(variables);
        terms.into_iter().for_each(|(exponents, c)| sum.add_term(exponents, c, field));
        sum
    }

    pub fn constant(variables: usize, c: FqElement) -> Self {
        Self { variables, terms: (!c.is_zero()).then(|| (vec![0; variables], c)).into_iter().collect() }
    }

    /// The variable with the given index.
    pub fn variable(variables: usize, index: usize, field: &Fq) -> Self {
        Self::from_terms(variables, [((0..variables).map(|i| u32::from(i == index)).collect(), field.one())], field)
    }

    pub fn add_term(&mut self, exponents: Vec<u32>, c: FqElement, field: &Fq) {
        debug_assert_eq!(exponents.len(), self.variables);
        match self.terms.entry(exponents) {
            Entry::Vacant(_) if c.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(c)),
            Entry::Occupied(mut entry) => {
                field.add_multiple(entry.get_mut(), 1, &c);
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The nonzero terms, in lexicographic order of their exponents.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &FqElement)> + ExactSizeIterator + Clone {
        self.terms.iter().map(|(exponents, c)| (exponents.as_slice(), c))
    }

    /// `None` if the coefficient is zero.
    pub fn coefficient(&self, exponents: &[u32]) -> Option<&FqElement> {
        self.terms.get(exponents)
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The total degree; `None` for zero.
    pub fn degree(&self) -> Option<u32> {
        self.terms.keys().map(|exponents| exponents.iter().sum()).max()
    }

    /// The degree in one variable; `None` for zero.
    pub fn degree_in(&self, variable: usize) -> Option<u32> {
        self.terms.keys().map(|exponents| exponents[variable]).max()
    }

    pub fn is_homogeneous(&self) -> bool {
        let degree = self.degree();
        self.terms.keys().all(|exponents| Some(exponents.iter().sum()) == degree)
    }

    /// Applies a map to each coefficient.
    pub fn map(&self, mut map: impl FnMut(&FqElement) -> FqElement) -> Self {
        let terms = self.terms.iter().map(|(exponents, c)| (exponents.clone(), map(c)));
        Self { variables: self.variables, terms: terms.filter(|(_, c)| !c.is_zero()).collect() }
    }

    pub fn add(&self, other: &Self, field: &Fq) -> Self {
        let mut sum = self.clone();
        other.terms().for_each(|(exponents, c)| sum.add_term(exponents.to_vec(), c.clone(), field));
        sum
    }

    pub fn sub(&self, other: &Self, field: &Fq) -> Self {
        self.add(&other.neg(field), field)
    }

    pub fn neg(&self, field: &Fq) -> Self {
        self.map(|c| field.neg(c))
    }

    pub fn scale(&self, c: &FqElement, field: &Fq) -> Self {
        self.map(|a| field.mul(a, c))
    }

    pub fn mul(&self, other: &Self, field: &Fq) -> Self {
        let products = self.terms().flat_map(|(u, a)| {
            other.terms().map(move |(v, b)| (u.iter().zip(v).map(|(i, j)| i + j).collect(), field.mul(a, b)))
        });
        Self::from_terms(self.variables, products, field)
    }

    pub fn pow(&self, exponent: u32, field: &Fq) -> Self {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(
            Self::constant(self.variables, field.one()),
            |power, bit| {
                let square = power.mul(&power, field);
                if exponent >> bit & 1 == 1 { square.mul(self, field) } else { square }
            },
        )
    }

    pub fn derivative(&self, variable: usize, field: &Fq) -> Self {
        let terms = self.terms().filter(|(exponents, _)| exponents[variable] > 0).map(|(exponents, c)| {
            let mut lowered = exponents.to_vec();
            lowered[variable] -= 1;
            (lowered, field.mul_integer(c, exponents[variable].into()))
        });
        Self::from_terms(self.variables, terms, field)
    }

    #[cfg(test)]
    pub fn evaluate(&self, point: &[FqElement], field: &Fq) -> FqElement {
        self.terms().fold(field.zero(), |sum, (exponents, c)| {
            let powers = point.iter().zip(exponents).map(|(x, &e)| field.pow_u64(x, e.into()));
            field.add(&sum, &powers.fold(c.clone(), |term, power| field.mul(&term, &power)))
        })
    }

    /// Replaces each variable by its image. The images share one set of variables.
    pub fn substitute(&self, images: &[Self], field: &Fq) -> Self {
        let variables = images.first().map_or(0, Self::variables);
        self.terms().fold(Self::zero(variables), |sum, (exponents, c)| {
            let powers = images.iter().zip(exponents).map(|(image, &e)| image.pow(e, field));
            sum.add(&powers.fold(Self::constant(variables, c.clone()), |term, power| term.mul(&power, field)), field)
        })
    }

    /// The polynomial with other exponents, for as many variables.
    pub fn map_exponents(&self, map: impl Fn(&[u32]) -> Vec<u32>, field: &Fq) -> Self {
        Self::from_terms(self.variables, self.terms().map(|(exponents, c)| (map(exponents), c.clone())), field)
    }

    /// For a polynomial in two variables: the same with the two exchanged.
    pub fn transposed(&self, field: &Fq) -> Self {
        debug_assert_eq!(self.variables, 2);
        self.map_exponents(|e| vec![e[1], e[0]], field)
    }

    /// The polynomial in the other variables when one of them is 1.
    pub fn at_one(&self, variable: usize, field: &Fq) -> Self {
        let terms = self.terms().map(|(e, c)| ([&e[..variable], &e[variable + 1..]].concat(), c.clone()));
        Self::from_terms(self.variables - 1, terms, field)
    }

    /// The same polynomial, if it has one variable.
    pub fn to_univariate(&self, field: &Fq) -> Poly {
        debug_assert_eq!(self.variables, 1);
        let coefficient = |exponent: u32| self.coefficient(&[exponent]).cloned().unwrap_or_else(|| field.zero());
        (0..=self.degree().unwrap_or(0)).map(coefficient).collect()
    }

    /// The inverse of [`Self::coefficients_in`].
    pub fn from_coefficients_in(outer: usize, rows: &[Poly], field: &Fq) -> Self {
        let exponents = |row: u32, column: u32| if outer == 0 { vec![row, column] } else { vec![column, row] };
        let terms = (0..)
            .zip(rows)
            .flat_map(|(j, row)| (0..).zip(row.coefficients()).map(move |(i, c)| (exponents(j, i), c.clone())));
        Self::from_terms(2, terms, field)
    }

    /// For a polynomial in two variables: the coefficients of the powers of `outer`, as polynomials in the other.
    pub fn coefficients_in(&self, outer: usize, field: &Fq) -> Vec<Poly> {
        debug_assert_eq!(self.variables, 2);
        let mut rows = vec![Vec::new(); self.degree_in(outer).map_or(0, |degree| degree as usize + 1)];
        for (exponents, c) in self.terms() {
            let (row, inner) = (&mut rows[exponents[outer] as usize], exponents[1 - outer] as usize);
            row.resize(row.len().max(inner + 1), field.zero());
            row[inner] = c.clone();
        }
        rows.into_iter().map(Poly::new).collect()
    }
}
