//! An estimate of the time of the linear algebra that comes before the series along a pencil.
//!
//! The constants were fitted on the processor of docs/performance.md.

use num_traits::ToPrimitive;

use super::apparent::lost_digits;
use super::pencil::HypersurfacePencil;
use crate::kernel::Shape;
use crate::runtime::Context;

/// The seconds for each monomial of Macaulay's degree to list the relations and build the circuits.
const MONOMIAL: f64 = 5e-5;
/// The seconds of a product in F_p, or in Z_p to a precision that fits in a word.
const WORD_PRODUCT: f64 = 2e-9;
/// The seconds to allocate and to add a product in F_q or in Z_q.
const OWNED_PRODUCT: f64 = 1e-7;
/// The seconds for each coefficient of a product in F_q.
const COEFFICIENT: f64 = 7e-9;

/// For a pencil whose symmetries split each system into `blocks` parts, and apparent poles to `digits` digits.
pub(super) fn seconds(pencil: &HypersurfacePencil, blocks: usize, digits: usize, context: &Context) -> f64 {
    let (space, field) = (pencil.space, &pencil.field);
    let monomials = |degree| space.monomial_count(degree).to_f64().unwrap_or(f64::MAX);
    let macaulay = monomials(space.saturation_degree(field.p()));
    if pencil.direction.is_empty() {
        return macaulay * MONOMIAL;
    }
    // Each elimination takes about as many products as the cube of its size.
    let products = |size: f64| size.powi(3) / (blocks as f64).powi(2);
    let residue = if field.degree() == 1 { WORD_PRODUCT } else { OWNED_PRODUCT + COEFFICIENT * field.degree() as f64 };
    let ring = Shape::above(field, digits);
    let apparent: f64 = space.orders().map(|order| products(monomials(space.numerator_degree(order)))).sum();
    let number = match pencil.direction_in_words(digits + lost_digits(pencil)) {
        Some(_) => WORD_PRODUCT,
        None => OWNED_PRODUCT + ring.seconds(1, 0, context.backend),
    };
    macaulay * MONOMIAL + products(macaulay) * residue + apparent * number
}
