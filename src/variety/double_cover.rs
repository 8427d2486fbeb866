//! Which equations are those of double covers w² = f of projective space. They are counted as hypersurfaces with weights.

use super::hypersurface;
use super::model::{Candidate, FieldPolynomial, Recognized};
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind};

/// Takes w² = f, where f is a form of even degree in three or more other variables.
pub(crate) fn recognize(Candidate { field, polynomial, .. }: Candidate<'_>) -> Result<Option<Recognized>, Error> {
    let covers = (0..polynomial.variables()).filter_map(|w| Some((w, branch_form(polynomial, w, field)?)));
    let Some((w, form)) = covers.into_iter().find(|(_, form)| form.variables() >= 3) else { return Ok(None) };
    if field.p() == 2 {
        let message = "in characteristic 2, w^2 = f is inseparable: a double cover is counted only for an odd p";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    Ok(Some(Recognized { model: hypersurface::double_cover(FieldPolynomial::new(field, form)), subject: Some(w) }))
}

/// The form f for which the polynomial is a multiple of w² − f, where w is the variable with that index.
fn branch_form(polynomial: &MultiPoly, w: usize, field: &Fq) -> Option<MultiPoly> {
    let (with_w, others): (Vec<_>, Vec<_>) = polynomial.terms().partition(|(exponents, _)| exponents[w] > 0);
    let [(exponents, c)] = with_w[..] else { return None };
    let scale = field.inv(&field.neg(c)).filter(|_| exponents[w] == 2 && exponents.iter().sum::<u32>() == 2)?;
    let terms = others.into_iter().map(|(exponents, c)| (exponents.to_vec(), field.mul(c, &scale)));
    let form = MultiPoly::from_terms(polynomial.variables(), terms, field).at_one(w, field);
    (form.is_homogeneous() && form.degree()?.is_multiple_of(2)).then_some(form)
}
