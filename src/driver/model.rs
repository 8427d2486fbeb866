//! Which kind of variety an equation defines, and the form in which that kind is counted.

use super::curve::Curve;
use crate::algebra::{Fq, FqElement, MultiPoly, Poly};
use crate::error::{Error, ErrorKind};
use crate::limits;
use crate::text::Equation;
use crate::variety::cab;

#[derive(Clone, Debug)]
pub(crate) enum Model {
    Hyperelliptic(Curve),
    Polynomial(Shape, MultiPoly),
}

/// What the polynomial of a model means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// An affine C_{a,b} curve of this genus, which has one more point at infinity.
    Cab { genus: usize },
    /// A form in three or more variables.
    Projective,
    /// The form of a plane curve that was given by an affine equation.
    Closure,
    /// The f of z^p − z = f.
    ArtinSchreier,
}

impl Model {
    /// The model, and the variable that the equation is best solved for when it is printed.
    pub(crate) fn recognize(equation: &Equation, field: &Fq) -> Result<(Self, Option<usize>), Error> {
        let polynomial = &equation.polynomial;
        if polynomial.variables() == 2 {
            return plane_curve(polynomial, field).map(|(model, subject)| (model, Some(subject)));
        }
        if polynomial.is_homogeneous() {
            return Ok((Self::Polynomial(Shape::Projective, polynomial.clone()), None));
        }
        // In characteristic 2 several variables may fit, and any of them will do.
        let named_z = equation.variables.iter().position(|name| name.eq_ignore_ascii_case("z"));
        let mut candidates = named_z.into_iter().chain(0..polynomial.variables());
        let found = candidates.find_map(|z| {
            Some((Self::Polynomial(Shape::ArtinSchreier, artin_schreier(polynomial, z, field)?), Some(z)))
        });
        found.ok_or_else(|| {
            let message = format!(
                "an equation in the coordinates {} must be homogeneous, or have the form z^{} - z = f; \
                 the generator of the field is {}",
                equation.variables.join(", "),
                field.p(),
                equation.generator,
            );
            Error::new(ErrorKind::Unsupported, message)
        })
    }

    pub(crate) fn dimension(&self) -> usize {
        match self {
            Self::Hyperelliptic(_) | Self::Polynomial(Shape::Cab { .. }, _) => 1,
            Self::Polynomial(Shape::Projective | Shape::Closure, form) => form.variables() - 2,
            Self::Polynomial(Shape::ArtinSchreier, f) => f.variables(),
        }
    }

    /// The genus, if this is a curve.
    pub(crate) fn genus(&self) -> Option<usize> {
        match self {
            Self::Hyperelliptic(curve) => Some(curve.genus()),
            Self::Polynomial(Shape::Cab { genus }, _) => Some(*genus),
            Self::Polynomial(_, form) => {
                let degree = form.degree()? as usize;
                (self.dimension() == 1).then(|| (degree - 1) * degree.saturating_sub(2) / 2)
            }
        }
    }
}

/// Either variable may play y. Of two faults, the first says more.
fn plane_curve(polynomial: &MultiPoly, field: &Fq) -> Result<(Model, usize), Error> {
    let most = (limits::CURVE_SIZE / field.degree()).isqrt();
    if polynomial.degree() > Some(most as u32) {
        let message = format!("the degree is past the limit of {most} for a curve over a field of this size");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let mut fault = None;
    let quadratics = [1, 0].map(|y| (y, polynomial.degree_in(y).filter(|&degree| degree <= 2)));
    let quadratics =
        quadratics.iter().filter_map(|&(y, degree)| degree.map(|_| (y, polynomial.coefficients_in(y, field))));
    for (y, coefficients) in quadratics {
        match (hyperelliptic(&coefficients, field), coefficients.as_slice()) {
            (Ok(curve), _) => return Ok((Model::Hyperelliptic(curve), y)),
            (Err(error), [_, _, leading]) if leading.degree() == Some(0) => fault = fault.or(Some(error)),
            (Err(_), _) => {}
        }
    }
    if let Some(error) = fault {
        return Err(error);
    }
    Ok(match cab::Curve::recognize(field, polynomial) {
        Some(curve) => (Model::Polynomial(Shape::Cab { genus: curve.genus() }, polynomial.clone()), 1),
        None => (Model::Polynomial(Shape::Closure, homogenized(polynomial, field)), 1),
    })
}

/// A curve that is birational to c + b·y + a·y² = 0, given as [c, b, a] or [c, b].
fn hyperelliptic(coefficients: &[Poly], field: &Fq) -> Result<Curve, Error> {
    match coefficients {
        // Y = a·y satisfies Y² + b·Y = −a·c. That model is singular if a, b and c have a common factor.
        [c, b, a] => match a.degree().filter(|&degree| degree == 0).and(a.leading()).and_then(|a| field.inv(a)) {
            Some(scale) => Curve::new(field, b.scale(&scale, field), c.scale(&field.neg(&scale), field)),
            None => Curve::new(field, b.clone(), a.mul(c, field).neg(field)),
        },
        // The graph of a rational function is a line, and so is y² + y = x.
        [c, b] if b.gcd(c, field).degree() == Some(0) => {
            Curve::new(field, Poly::constant(field.one()), Poly::monomial(field.one(), 1, field))
        }
        _ => Err(Error::new(ErrorKind::Unsupported, "the curve is reducible")),
    }
}

fn homogenized(polynomial: &MultiPoly, field: &Fq) -> MultiPoly {
    let degree = polynomial.degree().unwrap_or(0);
    let term = |(e, c): (&[u32], &FqElement)| (vec![e[0], e[1], degree - e[0] - e[1]], c.clone());
    MultiPoly::from_terms(3, polynomial.terms().map(term), field)
}

/// The f for which the polynomial is a multiple of z^p − z − f, where z is the variable with that index.
pub(super) fn artin_schreier(polynomial: &MultiPoly, z: usize, field: &Fq) -> Option<MultiPoly> {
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
