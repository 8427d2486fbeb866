//! What depends only on the degree and the number of variables.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::binomial;

use crate::algebra::MultiPoly;
use crate::kernel::integer::split_valuation;

/// The exponent of each variable.
pub(super) type Monomial = Vec<u32>;

/// A homogeneous polynomial, as a list of terms with distinct monomials.
pub(super) type Form<C> = Vec<(Monomial, C)>;

pub(super) fn product(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(i, j)| i + j).collect()
}

/// Hypersurfaces P = 0 of degree d in N variables, or the double covers w² = P.
///
/// A double cover is a hypersurface in one more variable, of weight d/2. The relations remove that variable from every
/// numerator, so it only shifts the degrees of those, and no monomial has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct FormSpace {
    pub(super) variables: usize,
    pub(super) degree: u32,
    pub(super) is_double: bool,
}

impl FormSpace {
    /// That of the zeros of a form.
    pub(super) fn of(form: &MultiPoly) -> Self {
        Self { variables: form.variables(), degree: form.degree().unwrap_or(0), is_double: false }
    }

    /// The number of coordinates: N, and one more for a double cover.
    pub(super) fn coordinates(self) -> usize {
        self.variables + usize::from(self.is_double)
    }

    /// The sum W of their weights.
    pub(super) fn total_weight(self) -> u32 {
        self.variables as u32 + if self.is_double { self.degree / 2 } else { 0 }
    }

    /// The dimension, which is the weight of the middle cohomology.
    pub(super) fn dimension(self) -> usize {
        self.coordinates() - 2
    }

    /// The degree κd − W of the numerator of a form with a pole of order κ.
    pub(super) fn numerator_degree(self, order: u32) -> i64 {
        i64::from(order) * i64::from(self.degree) - i64::from(self.total_weight())
    }

    /// The pole order κ of the form with this numerator.
    pub(super) fn order_of(self, numerator: &[u32]) -> u32 {
        (numerator.iter().sum::<u32>() + self.total_weight()) / self.degree
    }

    /// The pole orders that occur in a basis of the cohomology.
    pub(super) fn orders(self) -> RangeInclusive<u32> {
        let lowest = self.total_weight().div_ceil(self.degree);
        lowest..=self.coordinates() as u32 - lowest
    }

    /// The dimension of the primitive cohomology: ((d − 1)^N + (−1)^N·(d − 1))/d, and for a double cover
    /// ((d − 1)^N − (−1)^N)/d.
    pub(super) fn rank(self) -> usize {
        let degree = self.degree.max(1) as usize;
        let (power, excess) =
            ((degree - 1).saturating_pow(self.variables as u32), if self.is_double { 1 } else { degree - 1 });
        (if self.dimension().is_multiple_of(2) { power.saturating_add(excess) } else { power - excess }) / degree
    }

    /// Whether p divides d. Then P is not in the ideal of its partial derivatives modulo p.
    pub(super) fn is_wild(self, p: u32) -> bool {
        self.degree.is_multiple_of(p)
    }

    /// The valuation of the torsion among the relations: Z/d in odd dimension. There is none in even dimension, or
    /// for a double cover, whose numerators have other degrees than the torsion.
    pub(super) fn torsion_digits(self, p: u32) -> usize {
        if self.dimension().is_multiple_of(2) || self.is_double { 0 } else { valuation(self.degree.into(), p) }
    }

    /// A hypersurface is smooth exactly if P and its derivatives generate all forms of this degree (Macaulay).
    pub(super) fn saturation_degree(self, p: u32) -> i64 {
        self.variables as i64 * (i64::from(self.degree) - 2) + 1 + i64::from(self.is_wild(p))
    }

    /// The number of singular fibres in a general pencil.
    pub(super) fn discriminant_degree(self) -> usize {
        self.variables * (self.degree as usize - 1).pow(self.variables as u32 - 1)
    }

    /// The number of monomials of a degree.
    pub(super) fn monomial_count(self, degree: i64) -> BigUint {
        let rest = self.variables as u64 - 1;
        u64::try_from(degree).map_or(BigUint::ZERO, |degree| binomial((degree + rest).into(), rest.into()))
    }

    /// The monomials of a degree, in decreasing lexicographic order.
    pub(super) fn monomials(self, degree: i64) -> Vec<Monomial> {
        let Ok(degree) = u32::try_from(degree) else { return Vec::new() };
        let mut monomials = vec![vec![degree]];
        for _ in 1..self.variables {
            let split = |monomial: Monomial| {
                let last = monomial[monomial.len() - 1];
                (0..=last).map(move |moved| [&monomial[..monomial.len() - 1], &[last - moved, moved]].concat())
            };
            monomials = monomials.into_iter().flat_map(split).collect();
        }
        monomials
    }

    /// The number of basis elements with a pole of this order: the monomials with no exponent above d − 2.
    pub(super) fn hodge_number(self, order: u32) -> usize {
        let mut counts = vec![1usize];
        for _ in 0..self.variables {
            let mut next = vec![0; counts.len() + self.degree as usize - 2];
            for (degree, count) in counts.iter().enumerate() {
                next[degree..degree + self.degree as usize - 1].iter_mut().for_each(|sum| *sum += count);
            }
            counts = next;
        }
        usize::try_from(self.numerator_degree(order)).ok().and_then(|degree| counts.get(degree).copied()).unwrap_or(0)
    }

    /// The slopes of the Hodge polygon in increasing order, one for each basis element.
    pub(super) fn hodge_slopes(self) -> Vec<usize> {
        let slopes = |order| std::iter::repeat_n(self.coordinates() - 1 - order as usize, self.hodge_number(order));
        self.orders().rev().flat_map(slopes).collect()
    }
}

/// The exponent of p in a nonzero integer.
pub(super) fn valuation(value: u64, p: u32) -> usize {
    split_valuation(p, value).0
}
