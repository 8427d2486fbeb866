//! Cyclic covers of the line: the smooth projective model of y^m = f(x), for a squarefree f and an m that is prime to p.
//!
//! Some of these are hyperelliptic, C_{a,b} or smooth plane curves, and keep that kind. Those kinds borrow the routes of
//! a [`CyclicCover`]. This kind takes the others, such as y³ = sextic.

use crate::algebra::{Fq, MultiPoly, Poly, Subfield};
use crate::error::Error;
use crate::method::direct::{DirectCount, Points};
use crate::method::kedlaya::Cover;
use crate::method::route::Route;
use crate::variety::model::{Candidate, Descent, Model, Recognized};

/// It was checked when it was made, so its routes have nothing left to check.
#[derive(Clone, Debug)]
pub(super) struct CyclicCover {
    field: Fq,
    /// m.
    exponent: usize,
    f: Poly,
    /// The variable that plays y.
    subject: usize,
}

/// Leaves a cover whose projective closure is smooth to the hypersurfaces.
pub(crate) fn recognize(Candidate { field, polynomial, .. }: Candidate<'_>) -> Result<Option<Recognized>, Error> {
    let cover = CyclicCover::of(field, polynomial).filter(|cover| cover.exponent.abs_diff(cover.degree()) > 1);
    Ok(cover.map(|cover| Recognized { subject: Some(cover.subject), model: Box::new(cover) }))
}

impl CyclicCover {
    /// The cover on which a polynomial in two variables vanishes, if it is one. Either variable may play y.
    pub(super) fn of(field: &Fq, polynomial: &MultiPoly) -> Option<Self> {
        let with_subject = |subject: usize| {
            let exponent = polynomial.degree_in(subject).filter(|&m| m >= 2 && !m.is_multiple_of(field.p()))?;
            let is_plain = |e: &[u32]| e[subject] == 0 || (e[subject], e[1 - subject]) == (exponent, 0);
            if !polynomial.terms().all(|(exponents, _)| is_plain(exponents)) {
                return None;
            }
            let coefficients = polynomial.coefficients_in(subject, field);
            let f = coefficients[0].scale(&field.inv(&field.neg(coefficients.last()?.leading()?))?, field);
            let is_smooth = f.degree() > Some(0) && f.is_squarefree(field);
            is_smooth.then(|| Self { field: field.clone(), exponent: exponent as usize, f, subject })
        };
        [1, 0].into_iter().filter(|_| polynomial.variables() == 2).find_map(with_subject)
    }

    /// The same for a form in three variables, in the first affine chart where it is a cover.
    pub(super) fn of_form(field: &Fq, form: &MultiPoly) -> Option<Self> {
        let chart = |dropped: usize| {
            let polynomial = form.at_one(dropped, field);
            // Otherwise the curve is singular or reducible at infinity.
            let fills_the_plane =
                |cover: &Self| cover.exponent.abs_diff(cover.degree()) <= 1 && polynomial.degree() == form.degree();
            Self::of(field, &polynomial).filter(fills_the_plane)
        };
        [2, 1, 0].into_iter().filter(|_| form.variables() == 3).find_map(chart)
    }

    fn degree(&self) -> usize {
        self.f.degree().unwrap_or(0)
    }

    fn cover(&self) -> Cover<'_> {
        Cover { field: &self.field, exponent: self.exponent, f: &self.f }
    }

    fn direct_count(&self) -> DirectCount<'_> {
        DirectCount::curve(&self.field, Points::Cyclic { exponent: self.exponent, f: &self.f }, self.cover().genus())
    }
}

impl Model for CyclicCover {
    fn dimension(&self) -> usize {
        1
    }

    fn genus(&self) -> Option<usize> {
        Some(self.cover().genus())
    }

    fn routes(&self) -> Vec<Route<'_>> {
        vec![self.direct_count().route(|_| Ok(())), self.cover().route()]
    }

    fn to_count_directly(&self) -> Option<DirectCount<'_>> {
        Some(self.direct_count())
    }

    fn descend(&self) -> Option<Descent> {
        let (subfield, degree) = Subfield::proper(self.f.coefficients(), &self.field)?;
        let f = subfield.restrict_polynomial(&self.f)?;
        Some(Descent { model: Box::new(Self { field: subfield.field().clone(), f, ..*self }), degree, twisted: false })
    }
}
