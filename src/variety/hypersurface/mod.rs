//! Smooth projective hypersurfaces and double covers, by Griffiths–Dwork reduction along a pencil from a Delsarte fibre.
//!
//! docs/hypersurfaces.md describes the method. The equation is homogeneous and nonzero, in three or more variables.

mod apparent;
mod axes;
mod base;
mod bounds;
mod connection;
mod itinerary;
mod level;
mod matrix;
mod model;
mod netlist;
mod pencil;
mod picard;
mod poles;
mod quadric;
mod setup;
mod sides;
mod singular;
mod space;
#[cfg(test)]
mod tests;
mod transport;

use self::itinerary::Itinerary;
use self::level::Level;
pub(super) use self::model::{double_cover, recognize};
use self::space::FormSpace;
use crate::algebra::{Fp, Fq, MultiPoly};
use crate::error::{Error, ErrorKind, Poll};
use crate::method::route::{RoutePlan, fastest};
use crate::runtime::Context;

/// The most monomials in Macaulay's degree.
const MAX_MONOMIALS: usize = 30_000;
/// The most entries in Macaulay's matrix.
const MAX_ENTRIES: usize = 5_000_000;
/// Up to this many entries, times the degree of the field, a cost estimate also decides smoothness.
const CHEAP_ENTRIES: usize = 5_000;

/// The space of forms of an equation and the entries in its Macaulay matrix, or an error if that is too large.
fn measure(field: &Fq, equation: &MultiPoly) -> Result<(FormSpace, usize), Error> {
    let space @ FormSpace { variables, degree, .. } = FormSpace::of(equation);
    let monomials = space.monomial_count(space.saturation_degree(field.p()));
    let count = usize::try_from(&monomials).ok().filter(|&count| count <= MAX_MONOMIALS);
    let entries = count.map(|count| count * equation.terms().len()).filter(|&entries| entries <= MAX_ENTRIES);
    let message = || {
        format!(
            "a hypersurface of degree {degree} in {variables} variables with {} terms is too large: its Jacobian ideal \
             needs {monomials} monomials, and the limits are {MAX_MONOMIALS} monomials and {MAX_ENTRIES} for their \
             product with the terms",
            equation.terms().len()
        )
    };
    Ok((space, entries.ok_or_else(|| Error::new(ErrorKind::Limit, message()))?))
}

/// Whether the equation and its partial derivatives have no common zero over the algebraic closure.
fn is_smooth(space: FormSpace, field: &Fq, equation: &MultiPoly, poll: Poll) -> Result<bool, Error> {
    let level = Level::macaulay(space, field.p());
    let terms = || equation.terms().map(|(monomial, c)| (monomial.to_vec(), c.clone()));
    Ok(match terms().map(|(monomial, c)| Some((monomial, c.in_prime_field()?))).collect() {
        Some(form) => level.eliminate(&Fp::new(field.p()), &form, poll)?.is_some(),
        None => level.eliminate(field, &terms().collect(), poll)?.is_some(),
    })
}

fn singular() -> Error {
    Error::new(ErrorKind::Singular, "the hypersurface is singular")
}

/// Refuses a singular hypersurface.
fn check(field: &Fq, equation: &MultiPoly, poll: Poll) -> Result<(), Error> {
    is_smooth(measure(field, equation)?.0, field, equation, poll)?.then_some(()).ok_or_else(singular)
}

/// The multiple of an equation with the most coefficients in F_p, among those that could leave only one outside.
fn normalise(field: &Fq, equation: &MultiPoly) -> MultiPoly {
    let outside = |form: &MultiPoly| form.terms().filter(|(_, c)| c.in_prime_field().is_none()).count();
    let multiples = equation.terms().take(2).filter_map(|(_, c)| Some(equation.scale(&field.inv(c)?, field)));
    multiples.fold(equation.clone(), |best, form| if outside(&form) < outside(&best) { form } else { best })
}

/// The plan to find det(1 − T·Frobenius) on the primitive middle cohomology of a hypersurface, or of the double cover that
/// is branched along it.
///
/// Planning refuses a singular equation where that is cheap to see. Otherwise it leaves the full test to the plan's check.
fn plan<'a>(field: &Fq, equation: &MultiPoly, is_double: bool, context: &Context) -> Result<RoutePlan<'a>, Error> {
    if axes::finds_singular_point(field, equation, &|| context.poll())? {
        return Err(singular());
    }
    let (space, entries) = measure(field, equation)?;
    let space = FormSpace { is_double, ..space };
    if entries.saturating_mul(field.degree()) <= CHEAP_ENTRIES {
        check(field, equation, &|| context.poll())?;
        return plan_if_smooth(space, field, equation, context);
    }
    let (plan, field, equation) = (plan_if_smooth(space, field, equation, context)?, field.clone(), equation.clone());
    Ok(plan.checking(move |context| check(&field, &equation, &|| context.poll())))
}

/// A formula up to degree 2, and above it the faster of the straight itinerary and the one over F_p.
fn plan_if_smooth<'a>(
    space: FormSpace,
    field: &Fq,
    equation: &MultiPoly,
    context: &Context,
) -> Result<RoutePlan<'a>, Error> {
    if space.degree <= 1 {
        return Ok(RoutePlan::closed_form(|| vec![1.into()]));
    } else if space.degree == 2 {
        let (field, equation) = (field.clone(), equation.clone());
        return Ok(RoutePlan::closed_form(move || quadric::l_polynomial(&field, &equation)));
    }
    // A multiple of its form could be a twist of a double cover.
    let equation = if space.is_double { equation.clone() } else { normalise(field, equation) };
    let straight = Itinerary::straight(space, field, &equation);
    let family = (field.degree() > 1).then(|| Itinerary::over_prime_field(space, field, &equation)).flatten();
    let family_cost = family.as_ref().map(|family| family.cost(context).map(|cost| (cost, true)));
    let straight_cost = std::iter::once_with(|| straight.cost(context).map(|cost| (cost, false)));
    let (cost, takes_family) = fastest(family_cost.into_iter().chain(straight_cost), |&(cost, _)| cost)?;
    let family = family.filter(|_| takes_family);
    Ok(RoutePlan::new(cost, move |context| match family.as_ref().map(|family| family.l_polynomial(context)) {
        // Only the run shows whether the basis of a family degenerates at its point. Then the straight way is left.
        Some(Err(error)) if error.kind() == ErrorKind::Unsupported => straight.l_polynomial(context),
        Some(answer) => answer,
        None => straight.l_polynomial(context),
    }))
}
