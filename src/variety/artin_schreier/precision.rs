//! The digits and the terms that an Artin–Schreier hypersurface takes. docs/exponential-sums.md has the bounds.

use super::connection::Connection;
use super::form::DiagonalForm;
use crate::algebra::Fq;
use crate::algebra::cyclotomic::digits_for;
use crate::kernel::integer::ceil_log;
use crate::method::ceiling::Bound;
use crate::method::deformation::{Deformation, Poles};

pub(super) struct ArtinSchreierPrecision {
    /// log₂ of the absolute value of an eigenvalue.
    pub(super) root_bits: f64,
    /// log₂ of a bound on each coefficient of the L-function of one character.
    pub(super) bounds: Vec<f64>,
    /// The precision of the norm.
    pub(super) norm_digits: usize,
    components: usize,
    /// The digits of F(1), m.
    digits: usize,
    terms: usize,
    working_digits: usize,
}

impl ArtinSchreierPrecision {
    pub(super) fn new(field: &Fq, form: &DiagonalForm, margin: usize) -> Self {
        let (p, n, d) = (field.p() as usize, field.degree(), form.degree as usize);
        let (rank, variables) = (form.rank(), form.variables());
        let root_bits = (n * variables) as f64 * (p as f64).log2() / 2.0;
        let mut weights: Vec<usize> = form.basis().map(|monomial| form.weight(&monomial)).collect();
        weights.sort_unstable();
        // Coefficient k is a sum of C(rank, k) products of k eigenvalues. It is known to m + n·(h₁ + … + h_k) − h_k − 1
        // digits, where the h are the Hodge slopes in order. The last digit pays for rounding the levels.
        let (mut bounds, mut hodge, mut digits) = (vec![0.0], 0, 0);
        for (k, weight) in (1..).zip(weights) {
            let bits = bounds[k - 1] + root_bits + ((rank + 1 - k) as f64 / k as f64).log2();
            hodge += n * weight;
            digits = digits.max((digits_for(field.p(), bits) + margin + 1).saturating_sub((hodge - weight) / d));
            bounds.push(bits);
        }
        let largest = digits_for(field.p(), bounds.iter().copied().fold(0.0, f64::max)) + margin;
        // Dwork's exponential gains (p − 1)/p² digits with each power of the critical values, which grow like Γ^(d/gap).
        let gap = d - form.rest.iter().map(|(w, _)| w.iter().sum::<u32>() as usize).max().unwrap_or(0);
        let terms = (d * ((digits + margin) * p * p / (p - 1) + p * variables)).div_ceil(gap);
        let working_digits = digits + Bound::GuardDigits.capped((variables + 1) * ceil_log(field.p(), terms) + margin);
        Self {
            root_bits,
            bounds,
            norm_digits: largest + rank / (p - 1),
            components: p - 1,
            digits,
            terms,
            working_digits,
        }
    }

    /// The connection has no finite pole, so F itself is a polynomial to this precision.
    pub(super) fn deformation<'a>(&self, connection: &'a Connection) -> Deformation<'a> {
        Deformation {
            circuit: &connection.circuit,
            coefficients: connection.table_length(),
            denominator: 1,
            components: self.components,
            poles: Poles { degree: 0, order: 0, excess: self.terms },
            accurate_digits: self.digits,
            working_digits: self.working_digits,
        }
    }
}
