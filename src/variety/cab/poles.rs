//! Where the pencil is singular modulo p.

use std::collections::BTreeMap;

use super::pencil::Pencil;
use super::system::{System, Unknown};
use crate::algebra::series::common_denominator;
use crate::algebra::{Element, Field, Poly, seeded_rng};
use crate::error::Error;

/// A prime that stands in for characteristic 0. It divides no divisor of a curve within the limits.
const LARGE_PRIME: u32 = 65521;

impl Pencil {
    /// The least ρ(Γ) in the ideal (Q, Q_x, Q_y) of F_q\[Γ, x, y\]. Its roots are the singular fibres.
    ///
    /// The first stage solves u·Q + v·Q_x + w·Q_y = 1 in a square system whose determinant is the resultant of
    /// the three, with no extraneous factor. So ρ is the denominator of its solution.
    pub(super) fn poles(&self, field: &Field) -> Poly {
        self.denominator(field, &self.coefficients)
    }

    /// The degree of ρ for a general R with these monomials in characteristic 0. It counts the poles of the lifted
    /// pencil that reduce to infinity.
    pub(super) fn general_pole_count(&self) -> Result<usize, Error> {
        let field = Field::prime(LARGE_PRIME)?;
        let mut rng = seeded_rng();
        let coefficients: Vec<_> = self.support.iter().map(|_| field.random(&mut rng)).collect();
        Ok(self.denominator(&field, &coefficients).degree().unwrap_or(0))
    }

    fn denominator(&self, field: &Field, coefficients: &[Element]) -> Poly {
        let system = System::bezout(&self.base, &self.support);
        let length = 2 * system.divisors.len();
        let mut incoming: BTreeMap<Unknown, Vec<_>> = BTreeMap::new();
        for link in &system.links {
            let weight = link.term.map_or(field.one(), |term| coefficients[term].clone());
            let inverse = field.inv(&field.integer(system.divisors[&link.to])).expect("the base fibre is smooth");
            let weight = field.mul(&field.mul_integer(&weight, link.factor), &inverse);
            incoming.entry(link.to).or_default().push((link.from, usize::from(link.term.is_some()), weight));
        }
        let mut series: BTreeMap<_, _> = incoming.keys().map(|&unknown| (unknown, Vec::new())).collect();
        series.insert(Unknown::Input(0), vec![field.one()]);
        for k in 0..length {
            for (unknown, links) in &incoming {
                let known = links
                    .iter()
                    .filter_map(|(from, delay, weight)| Some((weight, series[from].get(k.checked_sub(*delay)?)?)));
                let value = field.dot(known);
                series.entry(*unknown).or_default().push(value);
            }
        }
        series.remove(&Unknown::Input(0));
        common_denominator(series.into_values(), field)
    }
}
