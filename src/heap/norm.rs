//! The norm of a Frobenius matrix, and the results of the kernel as big integers.

use crypto_bigint::Limb;
use num_bigint::BigInt;

use super::{Number, Words, Zq};
use crate::error::{Error, ErrorKind};
use crate::frobenius::Norm;

/// The traces of the first `count` powers of the norm of F, given p^scale·F row by row. They are in Z_p, and are
/// returned from 0 up to p^ε. If p^scale·F is right to A digits, they are right to A − 2·scale.
///
/// Over Z_q\[π\], pass the matrix of the same map over Z_q. Fails if a denominator passes p^scale.
pub(crate) fn power_sums(zq: &Zq, matrix: &[Number], scale: usize, count: usize) -> Result<Vec<BigInt>, Error> {
    let norm = Norm { dimension: matrix.len().isqrt(), scale };
    let zq = zq.with_bounds(norm.dimension, 1)?;
    let (ring, mut matrix) = (zq.ring(), Zq::join(matrix));
    let (mut sums, mut scratch) = (vec![0; count * ring.words()], Words::new(norm.scratch_words(zq.shape()))?);
    let is_bounded = norm.apply(&ring, &zq.sigma().0, &mut matrix, &mut scratch)
        & norm.power_sums(&ring, &matrix, &mut sums, &mut scratch);
    if !is_bounded.to_bool() {
        return Err(Error::new(ErrorKind::Check, "the denominators of Frobenius are larger than their bound"));
    }
    Ok(zq.split(&sums).iter().map(|sum| zq.coefficients(sum).swap_remove(0)).collect())
}

/// Two's complement numbers of `width` limbs each.
pub(crate) fn signed_integers(limbs: &[Limb], width: usize) -> Vec<BigInt> {
    let bytes = |number: &[Limb]| number.iter().flat_map(|limb| limb.0.to_le_bytes()).collect::<Vec<u8>>();
    limbs.chunks_exact(width).map(|number| BigInt::from_signed_bytes_le(&bytes(number))).collect()
}
