//! Which equations are those of projective hypersurfaces, and the routes to their L-polynomials.

use num_bigint::BigInt;

use super::space::FormSpace;
use super::{check, picard};
use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::method::deformation::require_small_characteristic;
use crate::method::direct::{DirectCount, Points};
use crate::method::route::{Method, Route};
use crate::runtime::Context;
use crate::variety::cyclic::CyclicCover;
use crate::variety::model::{Candidate, Descent, FieldPolynomial, Model, Recognized, with_remedy_for_a_curve};

/// What the form of a model stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Zeros,
    /// The same, where the user gave an affine plane curve of which this is the projective closure.
    Closure,
    /// The double cover that is branched along its zeros.
    DoubleCover,
}

/// A form in three or more variables. Whether its zeros are smooth is found when it is counted.
struct HypersurfaceModel {
    form: FieldPolynomial,
    meaning: Meaning,
    /// The same variety, if it is a curve y^m = f.
    cover: Option<CyclicCover>,
}

impl HypersurfaceModel {
    fn new(form: FieldPolynomial, meaning: Meaning) -> Self {
        let cover =
            (meaning != Meaning::DoubleCover).then(|| CyclicCover::of_form(&form.field, &form.polynomial)).flatten();
        Self { form, meaning, cover }
    }

    fn space(&self) -> FormSpace {
        FormSpace { is_double: self.meaning == Meaning::DoubleCover, ..FormSpace::of(&self.form.polynomial) }
    }

    fn direct_count(&self) -> DirectCount<'_> {
        let (FieldPolynomial { field, polynomial }, space) = (&self.form, self.space());
        let points = if space.is_double { Points::DoubleCover(polynomial) } else { Points::Projective(polynomial) };
        let (dimension, rank) = (space.dimension() as u32, space.rank());
        DirectCount {
            field,
            points,
            correction: &[],
            dimension,
            is_affine: false,
            rank,
            has_plus_sign: dimension % 2 == 1,
        }
    }
}

/// The model of w² = form, for an odd p and a form of even degree above 2.
pub(in crate::variety) fn double_cover(form: FieldPolynomial) -> Box<dyn Model> {
    Box::new(HypersurfaceModel::new(form, Meaning::DoubleCover))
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
    let model = HypersurfaceModel::new(
        FieldPolynomial::new(field, form),
        if is_closure { Meaning::Closure } else { Meaning::Zeros },
    );
    Ok(Some(Recognized { model: Box::new(model), subject: is_closure.then_some(1) }))
}

fn homogenized(polynomial: &MultiPoly, field: &Fq) -> MultiPoly {
    let degree = polynomial.degree().unwrap_or(0);
    let term = |(e, c): (&[u32], &FqElement)| (vec![e[0], e[1], degree - e[0] - e[1]], c.clone());
    MultiPoly::from_terms(3, polynomial.terms().map(term), field)
}

impl Model for HypersurfaceModel {
    fn dimension(&self) -> usize {
        self.space().dimension()
    }

    fn genus(&self) -> Option<usize> {
        let degree = self.form.polynomial.degree()? as usize;
        (self.dimension() == 1).then(|| (degree - 1) * degree.saturating_sub(2) / 2)
    }

    fn routes(&self) -> Vec<Route<'_>> {
        let field = &self.form.field;
        let mut routes = match &self.cover {
            Some(cover) => cover.routes(),
            None => vec![self.direct_count().route(|context| self.require_smooth(context))],
        };
        routes.push(Route::new(Method::Deformation, |context| {
            // Up to degree 2 there is a formula, which needs no solver.
            if self.space().degree > 2 {
                require_small_characteristic(field)?;
            }
            let FieldPolynomial { field, polynomial } = self.form.with_sparse_modulus();
            super::plan(&field, &polynomial, self.space().is_double, context)
        }));
        routes
    }

    fn to_count_directly(&self) -> Option<DirectCount<'_>> {
        Some(self.direct_count())
    }

    fn require_smooth(&self, context: &Context<'_>) -> Result<(), Error> {
        if self.cover.is_some() { Ok(()) } else { check(&self.form.field, &self.form.polynomial, &|| context.poll()) }
    }

    fn descend(&self) -> Option<Descent> {
        self.form.descend(|form| Self::new(form, self.meaning))
    }

    fn explain(&self, error: Error) -> Error {
        match error.kind() {
            ErrorKind::Singular if self.meaning == Meaning::Closure => {
                with_remedy_for_a_curve(Error::new(ErrorKind::Singular, "the curve is singular"))
            }
            ErrorKind::Singular if self.meaning == Meaning::DoubleCover => {
                Error::new(ErrorKind::Singular, "the double cover is singular, because f = 0 in w^2 = f is")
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
