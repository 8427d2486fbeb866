//! Lauder's hypersurfaces z^p − z = f, where f has a diagonal leading form. docs/exponential-sums.md has the method.

mod base;
mod connection;
mod form;
mod model;
mod precision;
mod recovery;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::connection::DworkConnection;
use self::form::DiagonalForm;
pub(super) use self::model::{recognize, right_side};
use self::precision::ArtinSchreierPrecision;
use self::recovery::CharacterRecovery;
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::method::pipeline::{self, ScaledFrobenius, norm_cost};
use crate::method::route::RoutePlan;
use crate::runtime::{Context, Cost};

/// The largest degree of the L-polynomial.
const MAX_DEGREE: usize = 4000;
/// The most variables of f: the connection keeps one bit of a word for each.
const MAX_VARIABLES: usize = 64;

/// The plan to find det(1 − T·Frobenius) on the middle cohomology with compact support, for all characters but the
/// trivial one. It refuses a leading form that is not diagonal.
pub(super) fn plan<'a>(field: &Fq, f: &MultiPoly, context: &Context<'_>) -> Result<RoutePlan<'a>, Error> {
    let Some(pencil) = ArtinSchreierPencil::new(field, f)? else {
        return Ok(RoutePlan::closed_form(|| vec![1.into()]));
    };
    let (precision, rank) = (ArtinSchreierPrecision::new(field, &pencil.form, 0), pencil.form.rank());
    let solver = precision.deformation(&pencil.connection).cost(field, context)?;
    let norm = norm_cost(field, precision.norm_digits, rank, field.p() as usize - 1, rank, context)?;
    let (cost, field) = (Cost { working_digits: solver.working_digits, ..solver.then(norm) }, field.clone());
    Ok(RoutePlan::new(cost, move |context| {
        pipeline::count(&field, context, |margin| pencil.attempt(&field, margin, context))
    }))
}

/// The pencil from the leading form to f.
struct ArtinSchreierPencil {
    form: DiagonalForm,
    connection: DworkConnection,
}

impl ArtinSchreierPencil {
    /// `None` if f is linear, and so has no cohomology.
    fn new(field: &Fq, f: &MultiPoly) -> Result<Option<Self>, Error> {
        let form = DiagonalForm::new(field, f)?;
        if form.rank() == 0 {
            return Ok(None);
        } else if form.rank().saturating_mul(field.p() as usize - 1) > MAX_DEGREE || form.variables() > MAX_VARIABLES {
            let message = format!(
                "the deformation of z^p - z = f needs (p - 1)(d - 1)^k at most {MAX_DEGREE} and k at most \
                 {MAX_VARIABLES}, but f has degree d = {} in k = {} variables",
                form.degree,
                form.variables()
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(Some(Self { connection: DworkConnection::new(field.p(), &form)?, form }))
    }

    /// One attempt at the matrix of Frobenius for one character.
    fn attempt(
        &self,
        field: &Fq,
        margin: usize,
        context: &Context<'_>,
    ) -> Result<(ScaledFrobenius, CharacterRecovery), Error> {
        let Self { form, connection } = self;
        let (p, precision) = (field.p(), ArtinSchreierPrecision::new(field, form, margin));
        let deformation = precision.deformation(connection);
        let zq = deformation.ring(field, context)?;
        let invert = |a: &[u32]| zq.invert(&zq.teichmuller(&zq.lift(a))).expect("a coefficient is not zero");
        let inverses: Vec<_> = form.leading.iter().map(|a| invert(a.coefficients())).collect();
        let (table, initial) = (connection.coefficients(form, &zq, &inverses), form.diagonal_frobenius(&zq, &inverses));
        let matrix = deformation.solve(&zq, &table, &initial, &[zq.integer(1)], context)?;
        let frobenius = ScaledFrobenius { zq, blocks: vec![matrix], components: p as usize - 1, scale: 0 };
        let weight = BigInt::from(field.order()).pow(form.variables() as u32);
        Ok((frobenius, CharacterRecovery { p, precision, weight }))
    }
}
