//! The norm of a Frobenius matrix, and the results of the kernel as big integers.

use crypto_bigint::Limb;
use num_bigint::BigInt;

use super::time::{product_operations, seconds_per_operation};
use super::{Context, Cost, Number, Words, Zq};
use crate::algebra::Field;
use crate::error::{Error, ErrorKind};
use crate::frobenius::Norm;
use crate::padic::{Reduction, Shape, Size};

/// The traces of the first `count` powers of the norm of F, given p^scale·F row by row. They are in Z_p, and are
/// returned from 0 up to p^ε. If p^scale·F is right to A digits, they are right to A − 2·scale.
///
/// Fails if a denominator passes p^scale.
pub(crate) fn power_sums(zq: &Zq, matrix: &[Number], scale: usize, count: usize) -> Result<Vec<BigInt>, Error> {
    ramified_power_sums(zq, matrix, Norm { dimension: matrix.len().isqrt(), components: 1, scale }, count)
}

/// [`power_sums`] over Z_q\[π\]: the components of each trace in turn.
pub(crate) fn ramified_power_sums(zq: &Zq, matrix: &[Number], norm: Norm, count: usize) -> Result<Vec<BigInt>, Error> {
    let (zq, count) = (zq.with_bounds(norm.dimension * norm.components, 1)?, count * norm.components);
    let (ring, mut matrix) = (zq.ring(), Zq::join(matrix));
    let (mut sums, mut scratch) = (vec![0; count * ring.words()], Words::new(norm.scratch_words(zq.shape()))?);
    let is_bounded = norm.apply(&ring, &zq.sigma().0, &mut matrix, &mut scratch)
        & norm.power_sums(&ring, &matrix, &mut sums, &mut scratch);
    if !is_bounded.to_bool() {
        return Err(Error::new(ErrorKind::Check, "the denominators of Frobenius are larger than their bound"));
    }
    Ok(zq.split(&sums).iter().map(|sum| zq.coefficients(sum).swap_remove(0)).collect())
}

/// The cost of [`ramified_power_sums`], or an error that names the minimum if the cap on memory is too low.
pub(crate) fn norm_cost(
    field: &Field,
    working_digits: usize,
    (dimension, components): (usize, usize),
    count: usize,
    context: &Context<'_>,
) -> Result<Cost, Error> {
    let (n, width) = (field.degree(), dimension * components);
    let shape = Shape::new(field.p(), n, working_digits, Reduction::of(field.modulus())).with_bounds(width, 1);
    shape.require_supported()?;
    let matrices = (2 * dimension * width + count * components) * shape.element_words();
    let words = shape.table_words() + matrices + Norm { dimension, components, scale: 0 }.scratch_words(&shape);
    let workspace_bytes = context.fit(1, |_, _| 8 * words, |bytes| *bytes)?;
    // The substitutions, and as much again for a single element to find σ. Then the products of matrices.
    let chain = |dimension| Norm { dimension, components: 1, scale: 0 }.seconds(&shape, context.backend);
    let entries = (3 * n.ilog2() as usize / 2 + count) * dimension * width;
    let products = product_operations(&shape, Size::Full, 3 * entries, entries * width);
    let seconds = components as f64 * chain(dimension) + chain(1) + products * seconds_per_operation(context.backend);
    Ok(Cost { terms: 0, working_digits, workspace_bytes, seconds })
}

/// Two's complement numbers of `width` limbs each.
pub(crate) fn signed_integers(limbs: &[Limb], width: usize) -> Vec<BigInt> {
    let bytes = |number: &[Limb]| number.iter().flat_map(|limb| limb.0.to_le_bytes()).collect::<Vec<u8>>();
    limbs.chunks_exact(width).map(|number| BigInt::from_signed_bytes_le(&bytes(number))).collect()
}
