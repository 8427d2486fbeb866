//! From the power sums of one character to the L-polynomial of all characters.

use num_bigint::BigInt;

use super::precision::ArtinSchreierPrecision;
use crate::algebra::cyclotomic::{self, CyclotomicEmbedding};
use crate::algebra::zq::Number;
use crate::algebra::{ramified, weil};
use crate::error::{Error, ErrorKind};
use crate::method::pipeline::{Demand, PowerSums, Recovery};
use crate::method::route::Answer;
use crate::runtime::Context;

/// The L-function of one character has its coefficients in Z\[ζ\]. The L-polynomial is the product of its conjugates.
pub(super) struct CharacterRecovery {
    pub(super) p: u32,
    pub(super) precision: ArtinSchreierPrecision,
    /// q^k, for k variables. The functional equation sends an eigenvalue α to this over α.
    pub(super) weight: BigInt,
}

impl Recovery for CharacterRecovery {
    /// The norm has more digits than F. Any padding will do: the Hodge polygon keeps it out of the result.
    fn demand(&self, dimension: usize) -> Demand {
        Demand { count: dimension, digits: Some(self.precision.norm_digits) }
    }

    fn answer(&self, blocks: &[PowerSums], context: &Context<'_>) -> Answer {
        let ArtinSchreierPrecision { coefficient_bits, root_bits, margin, .. } = &self.precision;
        let (zp, sums) = blocks[0].in_ring(context.backend)?;
        let embedding = CyclotomicEmbedding::new(&zp);
        let coefficients = ramified::from_power_sums(&zp, &sums, self.p as usize - 1)?;
        let recover = |(c, &bits): (&Vec<Number>, &f64)| embedding.recover(c, bits, *margin);
        let factor = coefficients.iter().zip(coefficient_bits).map(recover).collect::<Result<Vec<_>, _>>()?;
        let polynomial = cyclotomic::norm(self.p, &factor, *root_bits);
        let asymmetric = || Error::new(ErrorKind::Check, "the L-polynomial breaks the functional equation");
        weil::has_functional_equation(&polynomial, &self.weight).then_some(polynomial).ok_or_else(asymmetric)
    }
}
