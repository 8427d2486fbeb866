//! Which equations are those of projective hypersurfaces, and the routes to their L-polynomials.

use num_bigint::BigInt;

use super::{check, picard};
use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::method::deformation::require_small_characteristic;
use crate::method::direct::{DirectCount, Points};
use crate::method::route::{Method, Route};
use crate::runtime::Context;
use crate::variety::cyclic::CyclicCover;
use crate::variety::model::{Candidate, Descent, FieldPolynomial, Model, Recognized, with_remedy_for_a_curve};

/// The zeros of a form in three or more variables. Whether they are smooth is found when they are counted.
struct HypersurfaceModel {
    form: FieldPolynomial,
    /// Whether the user gave an affine plane curve, of which this is the projective closure.
    is_closure: bool,
    /// The same variety, if it is a curve y^m = f.
    cover: Option<CyclicCover>,
}

impl HypersurfaceModel {
    fn new(form: FieldPolynomial, is_closure: bool) -> Self {
        Self { cover: CyclicCover::of_form(&form.field, &form.polynomial), form, is_closure }
    }
}

/// Takes every homogeneous equation, and every plane curve.
pub(crate) fn recognize(candidate: Candidate<'_>) -> Result<Option<Recognized>, Error> {
    let (Candidate { field, polynomial, .. }, is_closure) = (candidate, candidate.is_plane_curve());
    let form = if is_closure {
        homogenized(polynomial, field)
    } else if polynomial.is_homogeneous() {
        polynomial.clone()
    } else {
        return Ok(None);
    };
    let model = HypersurfaceModel::new(FieldPolynomial::new(field, form), is_closure);
    Ok(Some(Recognized { model: Box::new(model), subject: is_closure.then_some(1) }))
}

fn homogenized(polynomial: &MultiPoly, field: &Fq) -> MultiPoly {
    let degree = polynomial.degree().unwrap_or(0);
    let term = |(e, c): (&[u32], &FqElement)| (vec![e[0], e[1], degree - e[0] - e[1]], c.clone());
    MultiPoly::from_terms(3, polynomial.terms().map(term), field)
}

/// The direct count of a smooth hypersurface of degree d in N variables.
pub(super) fn direct_count<'a>(field: &'a Fq, form: &'a MultiPoly) -> DirectCount<'a> {
    let (variables, degree) = (form.variables() as u32, form.degree().unwrap_or(1).max(1) as usize);
    // The primitive cohomology has the dimension ((d − 1)^N + (−1)^N·(d − 1))/d.
    let power = (degree - 1).saturating_pow(variables);
    let rank = if variables % 2 == 0 { power.saturating_add(degree - 1) } else { power - (degree - 1) } / degree;
    let (points, dimension) = (Points::Projective(form), variables - 2);
    DirectCount { field, points, correction: &[], dimension, is_affine: false, rank, has_plus_sign: dimension % 2 == 1 }
}

impl Model for HypersurfaceModel {
    fn dimension(&self) -> usize {
        self.form.polynomial.variables() - 2
    }

    fn genus(&self) -> Option<usize> {
        let degree = self.form.polynomial.degree()? as usize;
        (self.dimension() == 1).then(|| (degree - 1) * degree.saturating_sub(2) / 2)
    }

    fn routes(&self) -> Vec<Route<'_>> {
        let FieldPolynomial { field, polynomial } = &self.form;
        let mut routes = match &self.cover {
            Some(cover) => cover.routes(),
            None => vec![direct_count(field, polynomial).route(|context| self.require_smooth(context))],
        };
        routes.push(Route::new(Method::Deformation, |context| {
            require_small_characteristic(field)?;
            let FieldPolynomial { field, polynomial } = self.form.with_sparse_modulus();
            super::plan(&field, &polynomial, context)
        }));
        routes
    }

    fn to_count_directly(&self) -> Option<DirectCount<'_>> {
        Some(direct_count(&self.form.field, &self.form.polynomial))
    }

    fn require_smooth(&self, context: &Context<'_>) -> Result<(), Error> {
        if self.cover.is_some() { Ok(()) } else { check(&self.form.field, &self.form.polynomial, &|| context.poll()) }
    }

    fn descend(&self) -> Option<Descent> {
        self.form.descend(|form| Self::new(form, self.is_closure))
    }

    fn explain(&self, error: Error) -> Error {
        match error.kind() {
            ErrorKind::Singular if self.is_closure => {
                with_remedy_for_a_curve(Error::new(ErrorKind::Singular, "the curve is singular"))
            }
            _ if self.dimension() == 1 => with_remedy_for_a_curve(error),
            _ => error,
        }
    }

    /// The class of a hyperplane is outside the primitive cohomology, and adds one.
    fn picard_bound(&self, l_polynomial: &[BigInt]) -> Option<usize> {
        (self.dimension() == 2).then(|| 1 + picard::cyclotomic_degree(l_polynomial, &self.form.field.order().into()))
    }
}
