//! From p-adic power sums to the integers that they determine.

use crypto_bigint::Limb;
use num_bigint::BigInt;

use super::PowerSums;
use crate::algebra::weil::HodgeRecovery;
use crate::error::{Error, ErrorKind};
use crate::kernel::norm::{Integers, Weil};
use crate::kernel::{ElementsMut, Ring};
use crate::method::route::Answer;
use crate::runtime::Context;

/// What a [`Recovery`] needs of one diagonal block of Frobenius.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demand {
    /// The number of power sums.
    pub(crate) count: usize,
    /// The digits to compute them to, or `None` to stay in the ring of the matrix. If they are more than the matrix has,
    /// it is padded with zeros. The recovery must then know that the wrong digits do not reach what it reads.
    pub(crate) digits: Option<usize>,
}

/// What is known of an answer beforehand, such as the Weil bounds, which lets finitely many digits determine it.
pub(crate) trait Recovery {
    /// For a block with this many rows.
    fn demand(&self, dimension: usize) -> Demand;

    /// The answer, from the power sums of each block. It fails with [`ErrorKind::Check`] if they fit none.
    fn answer(&self, blocks: &[PowerSums], context: &Context<'_>) -> Answer;
}

/// For a curve of genus g, the first g power sums determine the L-polynomial. The matrix is a single block.
impl Recovery for Weil {
    fn demand(&self, dimension: usize) -> Demand {
        debug_assert_eq!(dimension, 2 * self.genus);
        Demand { count: self.genus, digits: None }
    }

    fn answer(&self, blocks: &[PowerSums], context: &Context<'_>) -> Answer {
        let (zp, sums) = blocks[0].in_ring(context.backend)?;
        recover(self, &zp.ring(), zp.join(&sums).view_mut())
    }
}

/// For a variety of any dimension whose Hodge polygon is known.
impl Recovery for &HodgeRecovery {
    fn demand(&self, dimension: usize) -> Demand {
        let (count, digits) = self.power_sums(dimension);
        Demand { count, digits: Some(digits) }
    }

    fn answer(&self, blocks: &[PowerSums], _: &Context<'_>) -> Answer {
        let polynomial = |sums: &PowerSums| self.block(&sums.values, self.power_sums(sums.dimension).1);
        self.recover(&blocks.iter().map(polynomial).collect::<Vec<_>>())
    }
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
