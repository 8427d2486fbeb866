//! From a matrix of Frobenius to integers: its norm, the power sums, and the polynomial of a curve.

use crypto_bigint::Limb;
use num_bigint::BigInt;

use crate::algebra::Fq;
use crate::algebra::zq::{Buffer, Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::norm::{Integers, Norm, Weil};
use crate::kernel::{ElementsMut, FactorSize, Need, Ring, Shape};
use crate::runtime::{Context, Cost, product_operations, seconds_per_operation};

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
    let (ring, mut matrix, mut sums) = (zq.ring(), zq.join(matrix), zq.zeros(count));
    let (mut matrix, mut scratch) = (matrix.as_matrix(norm.dimensions()), Buffer::new(norm.scratch_need(zq.shape()))?);
    let is_bounded = norm.apply(&ring, zq.sigma(), matrix.reborrow(), &mut scratch)
        & norm.power_sums(&ring, matrix.view(), sums.view_mut(), &mut scratch);
    if !is_bounded.to_bool() {
        return Err(Error::new(ErrorKind::Check, "the denominators of Frobenius are larger than their bound"));
    }
    Ok(zq.split(sums.view()).iter().map(|sum| zq.coefficients(sum).swap_remove(0)).collect())
}

/// The cost of [`ramified_power_sums`], or an error that names the minimum if the cap on memory is too low.
pub(crate) fn norm_cost(
    field: &Fq,
    working_digits: usize,
    (dimension, components): (usize, usize),
    count: usize,
    context: &Context<'_>,
) -> Result<Cost, Error> {
    let (n, width) = (field.degree(), dimension * components);
    let shape = Shape::above(field, working_digits).with_bounds(width, 1);
    shape.require_supported()?;
    let norm = Norm { dimension, components, scale: 0 };
    let matrices = shape.matrix(norm.dimensions()).times(2).and(shape.elements(count).times(components));
    let workspace_bytes =
        context.require_memory(Need::all(&[shape.ring_need(), matrices, norm.scratch_need(&shape)]).bytes())?;
    // The substitutions, and as much again for a single element to find σ. Then the products of matrices.
    let chain = |dimension| Norm { dimension, components: 1, scale: 0 }.seconds(&shape, context.backend);
    let entries = (3 * n.ilog2() as usize / 2 + count).saturating_mul(norm.dimensions().elements());
    let products =
        product_operations(&shape, FactorSize::Full, entries.saturating_mul(3), entries.saturating_mul(width));
    let seconds = components as f64 * chain(dimension) + chain(1) + products * seconds_per_operation(context.backend);
    Ok(Cost { terms: 0, working_digits, workspace_bytes, seconds })
}

/// The L-polynomial of a curve, given p^scale times the matrix of its p-th power Frobenius, row by row.
pub(crate) fn curve_polynomial(zq: &Zq, matrix: &[Number], scale: usize, weil: &Weil) -> Result<Vec<BigInt>, Error> {
    let sums: Vec<_> = power_sums(zq, matrix, scale, weil.genus)?.into_iter().map(|sum| zq.element(&[sum])).collect();
    recover(weil, &zq.ring(), zq.join(&sums).view_mut())
}

/// The L-polynomial of a curve with these power sums, which are destroyed. Fails if they break the Weil bounds.
pub(crate) fn recover(weil: &Weil, ring: &Ring<'_>, sums: ElementsMut<'_>) -> Result<Vec<BigInt>, Error> {
    match with_integers(weil, |out, spare| weil.recover(ring, sums, out, spare).to_bool()) {
        (l_polynomial, true) => Ok(l_polynomial),
        (_, false) => Err(Error::new(ErrorKind::Check, "the traces of Frobenius break the Weil bounds")),
    }
}

/// Lends `work` the output and the scratch space of [`Weil::recover`], and reads that output.
pub(crate) fn with_integers<T>(weil: &Weil, work: impl FnOnce(Integers<'_>, Integers<'_>) -> T) -> (Vec<BigInt>, T) {
    let width = weil.limbs();
    let [mut out, mut spare] = [2 * weil.genus + 1, weil.scratch_integers()].map(|n| vec![Limb::ZERO; n * width]);
    let result = work(Integers::new(&mut out, width), Integers::new(&mut spare, width));
    let bytes = |integer: &[Limb]| integer.iter().flat_map(|limb| limb.0.to_le_bytes()).collect::<Vec<u8>>();
    (out.chunks_exact(width).map(|integer| BigInt::from_signed_bytes_le(&bytes(integer))).collect(), result)
}
