//! A line of hypersurfaces P₀ + Γ·R over Z_q, and a basis of its cohomology.

use std::collections::BTreeMap;

use super::level::Level;
use super::space::{Form, FormSpace, Monomial};
use crate::algebra::echelon::Echelon;
use crate::algebra::local_ring::LocalRing;
use crate::algebra::word_residues::WordResidues;
use crate::algebra::{Fq, FqElement, MultiPoly, balanced};
use crate::error::{Error, ErrorKind, Poll, UNWATCHED};

/// An element of Z_q.
#[derive(Clone)]
pub(super) enum PencilCoefficient {
    Integer(i64),
    /// The lift with coefficients in 0..p of an element outside F_p.
    Lifted(FqElement),
}

/// P₀ + Γ·R, where P₀ has integer coefficients and is smooth modulo p.
pub(super) struct HypersurfacePencil {
    pub(super) space: FormSpace,
    pub(super) field: Fq,
    pub(super) start: Form<i64>,
    pub(super) direction: Form<PencilCoefficient>,
}

/// The basis (1 − Γ)·start + Γ·end. Both lists are monomial bases, of the fibres at 0 and at 1.
pub(super) struct Basis {
    pub(super) start: Vec<Monomial>,
    pub(super) end: Vec<Monomial>,
}

/// The lift with the smallest coefficients of the terms of an equation that lie in F_p.
pub(super) fn integer_terms(equation: &MultiPoly, p: u32) -> Form<i64> {
    equation.terms().filter_map(|(monomial, c)| Some((monomial.to_vec(), balanced(c.in_prime_field()?, p)))).collect()
}

impl HypersurfacePencil {
    /// The pencil from `start` to a lift of `equation`. Over F_p, that lift is [`integer_terms`].
    pub(super) fn towards(space: FormSpace, field: &Fq, start: Form<i64>, equation: &MultiPoly) -> Self {
        let mut integers: BTreeMap<Monomial, i64> = integer_terms(equation, field.p()).into_iter().collect();
        start.iter().for_each(|(monomial, c)| *integers.entry(monomial.clone()).or_default() -= c);
        let mut direction = Vec::new();
        for (monomial, c) in equation.terms().filter(|(_, c)| c.in_prime_field().is_none()) {
            let shift = field.integer(integers.remove(monomial).unwrap_or(0));
            direction.push((monomial.to_vec(), PencilCoefficient::Lifted(field.add(c, &shift))));
        }
        direction
            .extend(integers.into_iter().filter(|term| term.1 != 0).map(|(m, c)| (m, PencilCoefficient::Integer(c))));
        Self { space, field: field.clone(), start, direction }
    }

    /// The error for relations of a rank that no smooth fibre has.
    pub(super) fn degenerate() -> Error {
        Error::new(ErrorKind::Check, "the relations among the forms on a smooth fibre do not have the expected rank")
    }

    pub(super) fn start_in<R: LocalRing>(&self, ring: &R) -> Form<R::Element> {
        self.start.iter().map(|(monomial, c)| (monomial.clone(), ring.integer(*c))).collect()
    }

    /// R, given the image of the coefficients outside F_p.
    pub(super) fn direction_in<R: LocalRing>(
        &self,
        ring: &R,
        mut lift: impl FnMut(&FqElement) -> R::Element,
    ) -> Form<R::Element> {
        let term = |(monomial, c): &(Monomial, PencilCoefficient)| match c {
            PencilCoefficient::Integer(value) => (monomial.clone(), ring.integer(*value)),
            PencilCoefficient::Lifted(value) => (monomial.clone(), lift(value)),
        };
        self.direction.iter().map(term).collect()
    }

    /// For a pencil over F_p: the integers modulo p^`digits` as words, if they fit, and R in them.
    pub(super) fn direction_in_words(&self, digits: usize) -> Option<(WordResidues, Form<u64>)> {
        let ring = WordResidues::new(self.field.p(), digits).filter(|_| self.field.degree() == 1)?;
        let direction = self.direction_in(&ring, |c| c.coefficients()[0].into());
        Some((ring, direction))
    }

    pub(super) fn eliminate_start<R: LocalRing>(&self, ring: &R, level: &Level) -> Result<Echelon<R::Element>, Error> {
        level.eliminate(ring, &self.start_in(ring), UNWATCHED)?.ok_or_else(Self::degenerate)
    }

    /// A monomial basis of a fibre, sorted by pole order, with as many as possible of `preferred` in their places.
    /// The ring has more digits than the torsion.
    pub(super) fn monomial_basis<R: LocalRing>(
        &self,
        ring: &R,
        fibre: &Form<R::Element>,
        preferred: &[Monomial],
        poll: Poll,
    ) -> Result<Vec<Monomial>, Error> {
        let mut found = Vec::new();
        for order in self.space.orders() {
            let level = Level::of_order(self.space, self.field.p(), order, preferred);
            let echelon = level.eliminate(ring, fibre, poll)?.ok_or_else(Self::degenerate)?;
            found.extend(echelon.free_columns().map(|column| level.monomials[column].clone()));
        }
        let mut basis = if preferred.is_empty() { found.clone() } else { preferred.to_vec() };
        let vacant = basis.iter_mut().filter(|monomial| !found.contains(monomial));
        vacant
            .zip(found.iter().filter(|monomial| !preferred.contains(monomial)))
            .for_each(|(old, new)| old.clone_from(new));
        Ok(basis)
    }

    /// The fibre P₀ + R, given R.
    pub(super) fn end_in<R: LocalRing>(&self, ring: &R, direction: Form<R::Element>) -> Form<R::Element> {
        let mut terms: BTreeMap<_, _> = direction.into_iter().collect();
        for (monomial, c) in self.start_in(ring) {
            ring.subtract_product(terms.entry(monomial).or_insert_with(|| ring.integer(0)), &c, &ring.integer(-1));
        }
        terms.into_iter().collect()
    }
}
