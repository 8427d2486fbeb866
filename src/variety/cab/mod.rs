//! C_{a,b} curves, in every characteristic. docs/cab.md has the method.

mod base;
mod curve;
mod family;
mod model;
mod path;
mod pencil;
mod poles;
mod system;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::curve::CabCurve;
use self::family::CabFamily;
pub(super) use self::model::recognize;
use self::path::{CabPrecision, Path};
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::floor_log;
use crate::kernel::norm::Weil;
use crate::method::ceiling::Bound;
use crate::method::pipeline::{curve_polynomial, norm_cost, with_margins};
use crate::method::route::{RoutePlan, fastest};
use crate::runtime::{Context, Cost};

/// The largest genus.
const MAX_GENUS: usize = 100;

fn singular() -> Error {
    Error::new(ErrorKind::Singular, "the C_{a,b} curve is singular")
}

fn smooth_curve(field: &Fq, equation: &MultiPoly) -> Result<CabCurve, Error> {
    let curve = CabCurve::recognize(field, equation)
        .ok_or_else(|| Error::new(ErrorKind::Unsupported, "the equation is not that of a C_{a,b} curve"))?;
    if curve.genus() > MAX_GENUS {
        let message = format!("the C_{{a,b}} curve has genus {}, and the limit is {MAX_GENUS}", curve.genus());
        return Err(Error::new(ErrorKind::Limit, message));
    }
    curve.is_smooth(field).then_some(curve).ok_or_else(singular)
}

/// The plan to deform a C_{a,b} curve. It refuses a singular one.
fn plan<'a>(field: &Fq, equation: &MultiPoly, context: &Context<'_>) -> Result<RoutePlan<'a>, Error> {
    let ((way, cost), field) = (Way::fastest(field, equation, context)?, field.clone());
    Ok(RoutePlan::new(cost, move |context| with_margins(|margin| way.l_polynomial(&field, margin, context))))
}

/// A way from the trinomial curve to the given one.
enum Way {
    Pencil(Path),
    Family(Box<CabFamily>),
}

impl Way {
    fn fastest(field: &Fq, equation: &MultiPoly, context: &Context<'_>) -> Result<(Self, Cost), Error> {
        let curve = smooth_curve(field, equation)?;
        let family = CabFamily::through(field, &curve)?.map(|family| Self::Family(Box::new(family)));
        let pencil = Self::Pencil(Path::cheapest(field, &[curve.depressed(field), curve])?);
        let priced = |way: Self| way.cost(field, context).map(|cost| (way, cost));
        fastest(family.into_iter().chain([pencil]).map(priced), |&(_, cost)| cost)
    }

    /// How the L-polynomial is recovered, and what that asks of Frobenius.
    fn precision(&self, field: &Fq, margin: usize) -> (Weil, CabPrecision) {
        let (base, lost) = match self {
            Self::Pencil(path) => (path.pencil.base, path.lost),
            Self::Family(family) => (family.approach.pencil.base, family.lost.max(family.approach.lost)),
        };
        let (p, mut weil) = (field.p(), Weil::new(field.p(), field.degree(), base.rank() / 2));
        weil.digits += margin;
        let scale = Bound::Scale.capped(floor_log(p, base.rank() - 1) + lost as usize + margin);
        (weil, CabPrecision { p, scale, digits: weil.digits + scale, margin })
    }

    fn cost(&self, field: &Fq, context: &Context<'_>) -> Result<Cost, Error> {
        let (weil, precision) = self.precision(field, 0);
        let solver = match self {
            Self::Pencil(path) => path.deformation(precision).cost(field, context)?,
            Self::Family(family) => family.cost(field, precision, context)?,
        };
        Ok(solver.then(norm_cost(field, solver.working_digits, (2 * weil.genus, 1), weil.genus, context)?))
    }

    fn l_polynomial(&self, field: &Fq, margin: usize, context: &Context<'_>) -> Result<Vec<BigInt>, Error> {
        let (weil, precision) = self.precision(field, margin);
        let (zq, matrix) = match self {
            Self::Pencil(path) => path.frobenius(field, precision, context)?,
            Self::Family(family) => family.frobenius(field, precision, context)?,
        };
        curve_polynomial(&zq, &matrix, precision.scale, &weil)
    }
}
