//! Which equations have the form z^p − z = f, and the routes to their L-polynomials.

use super::form::DiagonalForm;
use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::Error;
use crate::method::direct::{DirectCount, Points};
use crate::method::route::{Method, Route};
use crate::runtime::Context;
use crate::variety::model::{Candidate, Descent, FieldPolynomial, Model, Recognized};

/// The affine hypersurface z^p − z = f, given by f.
struct ArtinSchreierModel(FieldPolynomial);

pub(crate) fn recognize(
    Candidate { field, polynomial, variables }: Candidate<'_>,
) -> Result<Option<Recognized>, Error> {
    // In characteristic 2 several variables may fit, and any of them will do.
    let named_z = variables.iter().position(|name| name.eq_ignore_ascii_case("z"));
    Ok(named_z.into_iter().chain(0..polynomial.variables()).find_map(|z| {
        let f = FieldPolynomial::new(field, right_side(polynomial, z, field)?);
        Some(Recognized { model: Box::new(ArtinSchreierModel(f)), subject: Some(z) })
    }))
}

/// The f for which the polynomial is a multiple of z^p − z − f, where z is the variable with that index.
pub(crate) fn right_side(polynomial: &MultiPoly, z: usize, field: &Fq) -> Option<MultiPoly> {
    let power = |exponent: u32| -> Vec<u32> {
        (0..polynomial.variables()).map(|i| if i == z { exponent } else { 0 }).collect()
    };
    let (top, linear) = (polynomial.coefficient(&power(field.p()))?, polynomial.coefficient(&power(1))?);
    let rest: Vec<_> = polynomial.terms().filter(|(exponents, _)| exponents[z] == 0).collect();
    if *linear != field.neg(top) || rest.len() + 2 != polynomial.terms().len() {
        return None;
    }
    let scale = field.inv(linear)?;
    let term = |(e, c): (&[u32], &FqElement)| ([&e[..z], &e[z + 1..]].concat(), field.mul(c, &scale));
    Some(MultiPoly::from_terms(polynomial.variables() - 1, rest.into_iter().map(term), field))
}

/// The direct count of z^p − z = f, where f has a smooth leading form of degree d prime to p.
pub(super) fn direct_count<'a>(field: &'a Fq, f: &'a MultiPoly) -> DirectCount<'a> {
    let (dimension, degree) = (f.variables() as u32, f.degree().unwrap_or(1).max(1) as usize);
    DirectCount {
        field,
        points: Points::ArtinSchreier(f),
        correction: &[],
        dimension,
        is_affine: true,
        // Each of the p − 1 characters has (d − 1)^dimension eigenvalues, by Deligne's theorem.
        rank: (degree - 1).saturating_pow(dimension).saturating_mul(field.p() as usize - 1),
        // For odd p the eigenvalues of a character and of its inverse are complex conjugates.
        has_plus_sign: field.p() > 2 || dimension % 2 == 1,
    }
}

impl Model for ArtinSchreierModel {
    fn dimension(&self) -> usize {
        self.0.polynomial.variables()
    }

    fn is_affine(&self) -> bool {
        true
    }

    fn routes(&self) -> Vec<Route<'_>> {
        let FieldPolynomial { field, polynomial: f } = &self.0;
        vec![
            direct_count(field, f).route(|context| self.require_smooth(context)),
            Route::new(Method::Deformation, |context| {
                let FieldPolynomial { field, polynomial: f } = self.0.with_sparse_modulus();
                super::plan(&field, &f, context)
            }),
        ]
    }

    fn to_count_directly(&self) -> Option<DirectCount<'_>> {
        Some(direct_count(&self.0.field, &self.0.polynomial))
    }

    fn require_smooth(&self, _: &Context<'_>) -> Result<(), Error> {
        DiagonalForm::new(&self.0.field, &self.0.polynomial).map(drop)
    }

    fn descend(&self) -> Option<Descent> {
        self.0.descend(Self)
    }
}
