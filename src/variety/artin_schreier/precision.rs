//! The digits and the terms that an Artin–Schreier hypersurface takes. docs/exponential-sums.md has the bounds.

use super::connection::DworkConnection;
use super::form::DiagonalForm;
use crate::algebra::Fq;
use crate::algebra::cyclotomic::digits_for;
use crate::kernel::integer::{ceil_log, saturated};
use crate::method::ceiling::Bound;
use crate::method::deformation::{Deformation, Poles};

/// The sizes of one attempt. The digits are proved. The terms and the guard digits are checked in each run, by the tail of
/// the series and by the spare digits of the coefficients.
pub(super) struct ArtinSchreierPrecision {
    /// log₂ of the absolute value of an eigenvalue.
    pub(super) root_bits: f64,
    /// log₂ of a bound on each coefficient of the L-function of one character.
    pub(super) coefficient_bits: Vec<f64>,
    /// The precision of the norm.
    pub(super) norm_digits: usize,
    /// Added to every bound, after a failed check.
    pub(super) margin: usize,
    components: usize,
    /// The digits of F(1), m.
    digits: usize,
    terms: usize,
    working_digits: usize,
}

impl ArtinSchreierPrecision {
    pub(super) fn new(field: &Fq, form: &DiagonalForm, margin: usize) -> Self {
        let (p, rank, variables) = (field.p(), form.rank(), form.variables());
        // By Deligne's theorem every eigenvalue has the absolute value q^(k/2), for k variables.
        let root_bits = (field.degree() * variables) as f64 * f64::from(p).log2() / 2.0;
        // Coefficient j is a sum of C(rank, j) products of j eigenvalues.
        let mut coefficient_bits = vec![0.0];
        for j in 1..=rank {
            coefficient_bits.push(coefficient_bits[j - 1] + root_bits + ((rank + 1 - j) as f64 / j as f64).log2());
        }
        let digits = frobenius_digits(field, form, &coefficient_bits, margin);
        let terms = series_terms(p, form, digits + margin);
        // A rounding error grows by log_p ℓ digits for each unit by which the Hodge slopes differ, which is less than k.
        // One more logarithm pays for dividing a term by its index.
        let guard_digits = Bound::GuardDigits.capped((variables + 1) * ceil_log(p, terms) + margin);
        // The norm must hold the largest coefficient. Newton's identities divide by rank!, which has at most
        // rank/(p − 1) factors p.
        let components = p as usize - 1;
        let largest = digits_for(p, coefficient_bits.iter().copied().fold(0.0, f64::max)) + margin;
        let (norm_digits, working_digits) = (largest + rank / components, digits + guard_digits);
        Self { root_bits, coefficient_bits, norm_digits, margin, components, digits, terms, working_digits }
    }

    /// The connection has no finite pole, so F itself is a polynomial to this precision.
    pub(super) fn deformation<'a>(&self, connection: &'a DworkConnection) -> Deformation<'a> {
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

/// The least m for which m digits of F(1) determine every coefficient.
///
/// Let h₁ ≤ h₂ ≤ … be the Hodge slopes. Then coefficient j is known to m + n·(h₁ + … + h_j) − h_j − 1 digits: an error in
/// one of the n conjugates replaces one slope by m. The last digit pays for rounding the slopes to powers of π.
fn frobenius_digits(field: &Fq, form: &DiagonalForm, coefficient_bits: &[f64], margin: usize) -> usize {
    // A weight is d times a slope.
    let mut weights: Vec<u64> = form.basis().map(|monomial| form.weight(&monomial) as u64).collect();
    weights.sort_unstable();
    let (mut total_weight, mut digits) = (0, 0);
    for (weight, &bits) in weights.into_iter().zip(&coefficient_bits[1..]) {
        total_weight += field.degree() as u64 * weight;
        let gained = saturated((total_weight - weight) / u64::from(form.degree));
        digits = digits.max((digits_for(field.p(), bits) + margin + 1).saturating_sub(gained));
    }
    digits
}

/// The terms after which the series of F vanishes to this many digits.
fn series_terms(p: u32, form: &DiagonalForm, digits: usize) -> usize {
    let (p, degree) = (u64::from(p), u64::from(form.degree));
    // F is a series in the critical values of the pencil. Dwork's exponential gains (p − 1)/p² digits with each power of
    // those. The p further powers for each variable are room for the degrees of the basis.
    let powers = digits as u64 * p * p / (p - 1) + p * form.variables() as u64;
    // The critical values grow like Γ^(d/gap), where the gap is between the degrees of the leading form and the rest.
    let gap = degree - form.rest.iter().map(|(w, _)| u64::from(w.iter().sum::<u32>())).max().unwrap_or(0);
    saturated((degree * powers).div_ceil(gap))
}
