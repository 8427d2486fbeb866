//! C_{a,b} curves, in every characteristic. docs/cab.md has the method.

mod base;
mod curve;
mod family;
mod model;
mod path;
mod pencil;
mod poles;
mod sides;
mod system;
#[cfg(test)]
mod tests;

use self::curve::CabCurve;
use self::family::CabFamily;
pub(super) use self::model::recognize;
use self::path::{CabPrecision, Path};
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::floor_log;
use crate::kernel::norm::Weil;
use crate::method::ceiling::Bound;
use crate::method::pipeline::{self, ScaledFrobenius, norm_cost};
use crate::method::route::{Answer, RoutePlan, fastest};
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
    let ((itinerary, cost), field) = (CabItinerary::fastest(field, equation, context)?, field.clone());
    Ok(RoutePlan::new(cost, move |context| itinerary.l_polynomial(&field, context)))
}

/// A way from the trinomial curve to the given one.
enum CabItinerary {
    Pencil(Path),
    Family(Box<CabFamily>),
}

impl CabItinerary {
    fn fastest(field: &Fq, equation: &MultiPoly, context: &Context<'_>) -> Result<(Self, Cost), Error> {
        let curve = smooth_curve(field, equation)?;
        let family = CabFamily::through(field, &curve)?.map(|family| Self::Family(Box::new(family)));
        let pencil = Self::Pencil(Path::cheapest(field, &[curve.depressed(field), curve])?);
        let priced = |itinerary: Self| itinerary.cost(field, context).map(|cost| (itinerary, cost));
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
        // Reducing a pole at infinity divides by integers below the rank, and the connection has the denominator p^lost.
        // That these two clear the denominators is not proved: the norm checks it.
        let scale = Bound::Scale.capped(floor_log(p, base.rank() - 1) + lost as usize + margin);
        // An error in F reaches a trace through a product of conjugates, which may have a denominator of p^scale.
        (weil, CabPrecision { p, scale, digits: weil.digits + scale, margin })
    }

    fn cost(&self, field: &Fq, context: &Context<'_>) -> Result<Cost, Error> {
        let (weil, precision) = self.precision(field, 0);
        let solver = match self {
            Self::Pencil(path) => match path.cost_by_sides(field, precision, context)? {
                Some(cost) => cost,
                None => path.deformation(precision).cost(field, context)?,
            },
            Self::Family(family) => family.cost(field, precision, context)?,
        };
        Ok(solver.then(norm_cost(field, solver.working_digits, 2 * weil.genus, 1, weil.genus, context)?))
    }

    fn l_polynomial(&self, field: &Fq, context: &Context<'_>) -> Answer {
        pipeline::count(field, context, |margin| {
            let (weil, precision) = self.precision(field, margin);
            let (zq, matrix) = match self {
                Self::Pencil(path) => match path.by_sides(field, precision, context)? {
                    Some(scaled) => scaled,
                    None => path.frobenius(field, precision, context)?,
                },
                Self::Family(family) => family.frobenius(field, precision, context)?,
            };
            Ok((ScaledFrobenius::dense(zq, matrix, precision.scale), weil))
        })
    }
}
