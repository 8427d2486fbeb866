//! Smooth projective hypersurfaces, by Griffiths–Dwork reduction along a pencil from a Delsarte fibre.
//!
//! docs/hypersurfaces.md describes the method. The equation is homogeneous and nonzero, in three or more variables.

mod apparent;
mod axes;
mod base;
mod bounds;
mod connection;
mod level;
mod matrix;
mod netlist;
mod pencil;
mod poles;
mod quadric;
mod route;
mod setup;
mod shape;
mod singular;
#[cfg(test)]
mod tests;
mod transport;

use num_bigint::BigInt;

use self::level::Level;
use self::route::Route;
use self::shape::Shape;
use crate::algebra::Fp;
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind, Poll};
use crate::method::deformation::faster;
use crate::runtime::{Context, Cost};

/// The most monomials in Macaulay's degree.
const MAX_MONOMIALS: usize = 30_000;
/// The most entries in Macaulay's matrix.
const MAX_ENTRIES: usize = 5_000_000;
/// Up to this many entries, times the degree of the field, a cost estimate also decides smoothness.
const CHEAP_ENTRIES: usize = 5_000;

/// The shape of an equation and the entries in its Macaulay matrix, or an error if that is too large.
fn measure(field: &Fq, equation: &MultiPoly) -> Result<(Shape, usize), Error> {
    let (variables, degree) = (equation.variables(), equation.degree().unwrap_or(0));
    let shape = Shape { variables, degree };
    let monomials = shape.monomial_count(shape.saturation_degree(field.p()));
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
    Ok((shape, entries.ok_or_else(|| Error::new(ErrorKind::Limit, message()))?))
}

/// Whether the equation and its partial derivatives have no common zero over the algebraic closure.
fn is_smooth(shape: Shape, field: &Fq, equation: &MultiPoly, poll: Poll) -> Result<bool, Error> {
    let level = Level::saturated(shape, field.p(), &vec![0; shape.variables], shape.saturation_degree(field.p()));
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
pub(crate) fn check(field: &Fq, equation: &MultiPoly, poll: Poll) -> Result<(), Error> {
    is_smooth(measure(field, equation)?.0, field, equation, poll)?.then_some(()).ok_or_else(singular)
}

/// The multiple of an equation with the most coefficients in F_p, among those that could leave only one outside.
fn normalise(field: &Fq, equation: &MultiPoly) -> MultiPoly {
    let outside = |form: &MultiPoly| form.terms().filter(|(_, c)| c.in_prime_field().is_none()).count();
    let multiples = equation.terms().take(2).filter_map(|(_, c)| Some(equation.scale(&field.inv(c)?, field)));
    multiples.fold(equation.clone(), |best, form| if outside(&form) < outside(&best) { form } else { best })
}

/// The cheaper of the straight route and the one over F_p.
fn choose(shape: Shape, field: &Fq, equation: &MultiPoly, context: &Context) -> Result<(Route, Cost), Error> {
    let family = (field.degree() > 1).then(|| Route::over_prime_field(shape, field, equation)).flatten();
    faster(Route::straight(shape, field, equation), family, |route| route.cost(context))
}

/// What [`l_polynomial`] takes. It refuses a singular equation where that is cheap to see; [`check`] refuses them all.
pub(crate) fn cost(field: &Fq, equation: &MultiPoly, context: &Context) -> Result<Cost, Error> {
    if axes::finds_singular_point(field, equation, &|| context.poll())? {
        return Err(singular());
    }
    let (shape, entries) = measure(field, equation)?;
    if entries * field.degree() <= CHEAP_ENTRIES {
        check(field, equation, &|| context.poll())?;
    }
    if shape.degree <= 2 {
        return Ok(Cost::default());
    }
    Ok(choose(shape, field, &normalise(field, equation), context)?.1)
}

/// det(1 − T·Frobenius) on the primitive middle cohomology.
pub(crate) fn l_polynomial(field: &Fq, equation: &MultiPoly, context: &Context) -> Result<Vec<BigInt>, Error> {
    check(field, equation, &|| context.poll())?;
    let shape = measure(field, equation)?.0;
    match shape.degree {
        0 | 1 => return Ok(vec![1.into()]),
        2 => return Ok(quadric::l_polynomial(field, equation)),
        _ => {}
    }
    let equation = normalise(field, equation);
    match choose(shape, field, &equation, context)?.0.l_polynomial(context)? {
        Some(polynomial) => Ok(polynomial),
        None => Route::straight(shape, field, &equation).l_polynomial(context)?.ok_or_else(pencil::Pencil::degenerate),
    }
}
