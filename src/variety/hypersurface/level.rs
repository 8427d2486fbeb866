//! The numerators of one degree, and the Griffiths–Dwork relations among them.
//!
//! A monomial x^u of degree κd − N stands for the form (−1)^κ·(κ − 1)!·x^u·Ω/P^κ. With this scale the relations are
//! g·∂P/∂xᵢ + ∂g/∂xᵢ ≡ 0 and g·P + κ(g)·g ≡ 0, and differentiating along P + Γ·R is multiplying by R.
//!
//! On a double cover the degree is κd − N − d/2, and the second relation is 2·g·P + (2κ − 1)·g ≡ 0.

use std::collections::HashMap;

use super::space::{Form, FormSpace, Monomial, product};
use crate::algebra::echelon::{Echelon, Row};
use crate::algebra::local_ring::LocalRing;
use crate::error::{Error, Poll};

/// The relation that begins with g·∂P/∂xᵢ, or with g·P if there is no variable.
pub(super) struct Relation {
    variable: Option<usize>,
    multiplier: Monomial,
    /// The integer by which g·P is multiplied.
    scale: i64,
}

impl Relation {
    /// What one monomial of P contributes to the leading part.
    pub(super) fn leading(&self, monomial: &[u32]) -> Option<(Monomial, i64)> {
        let (factor, weight) =
            self.variable.map_or(Some((monomial.to_vec(), self.scale)), |i| derivative(monomial, i))?;
        Some((product(&factor, &self.multiplier), weight))
    }

    /// The part whose pole order is one less.
    pub(super) fn trailing(&self, space: FormSpace) -> Option<(Monomial, i64)> {
        match self.variable {
            Some(i) => derivative(&self.multiplier, i),
            None => Some((
                self.multiplier.clone(),
                self.scale * i64::from(space.order_of(&self.multiplier)) - (self.scale - 1),
            )),
        }
    }
}

fn derivative(monomial: &[u32], variable: usize) -> Option<(Monomial, i64)> {
    let mut lowered = monomial.to_vec();
    lowered[variable] = lowered[variable].checked_sub(1)?;
    Some((lowered, monomial[variable].into()))
}

/// The columns and rows of a Macaulay matrix.
pub(super) struct Level {
    pub(super) monomials: Vec<Monomial>,
    pub(super) relations: Vec<Relation>,
    columns: HashMap<Monomial, usize>,
    /// The rank of the relations on a smooth fibre.
    rank: usize,
}

impl Level {
    /// The forms with a pole of this order. Elimination leaves the `preferred` ones as the basis if it can.
    pub(super) fn of_order(space: FormSpace, p: u32, order: u32, preferred: &[Monomial]) -> Self {
        let degree = space.numerator_degree(order);
        let mut monomials = space.monomials(degree);
        monomials.sort_by_cached_key(|monomial| preferred.contains(monomial));
        let rank = monomials.len() - space.hodge_number(order);
        Self::new(space, p, monomials, &vec![0; space.variables], degree, rank)
    }

    /// The multiples of `factor` by the monomials of a degree in which the relations span everything.
    pub(super) fn saturated(space: FormSpace, p: u32, factor: &[u32], degree: i64) -> Self {
        let monomials: Vec<_> = space.monomials(degree).iter().map(|monomial| product(monomial, factor)).collect();
        let rank = monomials.len();
        Self::new(space, p, monomials, factor, degree, rank)
    }

    /// The forms of Macaulay's degree, which the relations span exactly if the fibre is smooth.
    pub(super) fn macaulay(space: FormSpace, p: u32) -> Self {
        Self::saturated(space, p, &vec![0; space.variables], space.saturation_degree(p))
    }

    fn new(space: FormSpace, p: u32, monomials: Vec<Monomial>, factor: &[u32], degree: i64, rank: usize) -> Self {
        let scale = 1 + i64::from(space.is_double);
        let generators = (0..space.variables).map(Some).chain(space.is_wild(p).then_some(None));
        let relations = generators.flat_map(|variable| {
            let multipliers = space.monomials(degree - i64::from(space.degree) + i64::from(variable.is_some()));
            multipliers.into_iter().map(move |g| Relation { variable, multiplier: product(&g, factor), scale })
        });
        let columns = monomials.iter().cloned().zip(0..).collect();
        Self { relations: relations.collect(), monomials, columns, rank }
    }

    pub(super) fn column(&self, monomial: &[u32]) -> usize {
        self.columns[monomial]
    }

    /// The leading part of a relation, for this form in the place of P.
    pub(super) fn row<R: LocalRing>(&self, ring: &R, relation: usize, form: &Form<R::Element>) -> Row<R::Element> {
        let entries = form.iter().filter_map(|(monomial, c)| {
            let (image, weight) = self.relations[relation].leading(monomial)?;
            Some((self.column(&image), ring.mul(c, &ring.integer(weight))))
        });
        entries.filter(|(_, c)| !ring.is_zero(c)).collect()
    }

    /// Eliminates the relations of a fibre. `None` if their rank is too low, as on a singular fibre.
    pub(super) fn eliminate<R: LocalRing>(
        &self,
        ring: &R,
        fibre: &Form<R::Element>,
        poll: Poll,
    ) -> Result<Option<Echelon<R::Element>>, Error> {
        let rows = (0..self.relations.len()).map(|relation| self.row(ring, relation, fibre));
        Echelon::new(ring, self.monomials.len(), rows, self.rank, poll)
    }
}
