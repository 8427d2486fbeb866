//! The norm of a matrix of Frobenius, and the traces of its powers.
//!
//! The norm is the product of the n conjugates of the matrix of the p-th power Frobenius. It is the matrix of the q-th
//! power Frobenius, so the traces of its powers are the power sums of the eigenvalues in the L-polynomial.

use num_bigint::BigInt;

use crate::algebra::Fq;
use crate::algebra::zq::{Buffer, Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::norm::Norm;
use crate::kernel::{Backend, ElementsMut, FactorSize, MatrixMut, Memory, Need, Shape};
use crate::runtime::{Context, Cost, product_operations, seconds_per_operation};

/// The traces of the first powers of the norm of a matrix F. If p^scale·F is right to A digits, they are right to
/// A − 2·scale.
pub(crate) struct PowerSums {
    /// The rows of F.
    pub(crate) dimension: usize,
    /// The components of each trace in turn. They lie in Z_p, and are given from 0 up to p^digits.
    pub(crate) values: Vec<BigInt>,
    p: u32,
    digits: usize,
}

impl PowerSums {
    /// The first `count`, given p^scale·F row by row. Fails if a denominator passes p^scale.
    pub(crate) fn new(zq: &Zq, matrix: &[Number], norm: Norm, count: usize) -> Result<Self, Error> {
        let zq = zq.with_bounds(norm.dimension * norm.components, 1)?;
        let (mut matrix, mut sums) = (zq.join(matrix), zq.zeros(count * norm.components));
        let mut scratch = Buffer::new(norm.scratch_need(zq.shape()))?;
        if !write_power_sums(&zq, &norm, matrix.as_matrix(norm.dimensions()), sums.view_mut(), &mut scratch) {
            return Err(Error::new(ErrorKind::Check, "the denominators of Frobenius are larger than their bound"));
        }
        let values = zq.split(sums.view()).iter().map(|sum| zq.coefficients(sum).swap_remove(0)).collect();
        Ok(Self { dimension: norm.dimension, values, p: zq.shape().radix.p, digits: zq.digits() })
    }

    /// Z_p to their precision, and the values as its elements.
    pub(crate) fn in_ring(&self, backend: Backend) -> Result<(Zq, Vec<Number>), Error> {
        let zp = Zq::new(self.p, &[0, 1], self.digits, backend)?;
        let values = self.values.iter().map(|value| zp.element(std::slice::from_ref(value))).collect();
        Ok((zp, values))
    }
}

/// Replaces p^scale·F by its norm, and fills `sums` with the traces of the powers of that. It allocates nothing.
///
/// The result tells whether every denominator stayed within p^scale. If not, the sums are meaningless.
#[must_use]
pub(crate) fn write_power_sums(
    zq: &Zq,
    norm: &Norm,
    mut matrix: MatrixMut<'_>,
    sums: ElementsMut<'_>,
    scratch: &mut Memory,
) -> bool {
    let ring = zq.ring();
    let is_bounded = norm.apply(&ring, zq.sigma(), matrix.reborrow(), scratch);
    (is_bounded & norm.power_sums(&ring, matrix.view(), sums, scratch)).to_bool()
}

/// The cost of `count` [`PowerSums`] of one block, or an error that names the minimum if the cap on memory is too low.
pub(crate) fn norm_cost(
    field: &Fq,
    working_digits: usize,
    dimension: usize,
    components: usize,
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
    let products = match (n, components) {
        // The rows of a matrix over Z_p share the lanes.
        (1, 1) => product_operations(&shape.scalars(dimension), FactorSize::Full, 0, entries) * 3.0,
        _ => product_operations(&shape, FactorSize::Full, entries.saturating_mul(3), entries.saturating_mul(width)),
    };
    let seconds = components as f64 * chain(dimension) + chain(1) + products * seconds_per_operation(context.backend);
    Ok(Cost { terms: 0, working_digits, workspace_bytes, seconds })
}
