//! From a matrix of Frobenius to the answer, whichever method found that matrix.
//!
//! ```text
//! margin → matrix of the p-th power Frobenius → its norm → power sums → integers
//!    ↑                                                                     │
//!    └──────────────────────── a check has failed ─────────────────────────┘
//! ```
//!
//! A kind of variety gives the two ends: a [`ScaledFrobenius`], and a [`Recovery`] that says what is known of the answer.
//! [`count`] does the rest. The hyperelliptic curves run the same steps through the functions that it is made of,
//! because they keep the matrix in a workspace of their own.

mod norm;
mod recovery;
mod retry;

use std::collections::hash_map::{Entry, HashMap};

pub(crate) use norm::{PowerSums, norm_cost, write_power_sums};
pub(crate) use recovery::{Demand, Recovery, recover, with_integers};
pub(crate) use retry::with_margins;

use super::route::Answer;
use crate::algebra::Fq;
use crate::algebra::zq::{Number, Zq};
use crate::error::Error;
use crate::kernel::norm::Norm;
use crate::runtime::Context;

/// p^scale·F, where F is a block diagonal matrix of the p-th power Frobenius, over Z_q or a ramified extension of it.
pub(crate) struct ScaledFrobenius {
    pub(crate) zq: Zq,
    /// The entries of each block, row by row. The norm of each block is taken alone.
    pub(crate) blocks: Vec<Vec<Number>>,
    /// The numbers in an entry: 1 over Z_q, and otherwise the degree of the extension.
    pub(crate) components: usize,
    /// p^scale clears the denominators of F and of all products of its conjugates. The norm checks that.
    pub(crate) scale: usize,
}

impl ScaledFrobenius {
    /// A matrix over Z_q that is a single block.
    pub(crate) fn dense(zq: Zq, entries: Vec<Number>, scale: usize) -> Self {
        Self { zq, blocks: vec![entries], components: 1, scale }
    }

    /// The power sums of each block that `recovery` asks for.
    fn power_sums(&self, field: &Fq, recovery: &impl Recovery, context: &Context<'_>) -> Result<Vec<PowerSums>, Error> {
        let Self { zq, components, scale, .. } = self;
        // A ring computes σ once, which for a small block is most of the work. So blocks of one precision share a ring.
        let mut rings = HashMap::new();
        let mut sums = Vec::new();
        for entries in &self.blocks {
            if !sums.is_empty() {
                context.poll()?;
            }
            let norm = Norm { dimension: (entries.len() / components).isqrt(), components: *components, scale: *scale };
            debug_assert_eq!(entries.len(), norm.dimensions().elements(), "a block is not square");
            let Demand { count, digits } = recovery.demand(norm.dimension);
            let Some(digits) = digits else {
                sums.push(PowerSums::new(zq, entries, norm, count)?);
                continue;
            };
            let ring = match rings.entry(digits) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(Zq::above(field, digits + 2 * scale, context.backend)?),
            };
            let entries: Vec<_> = entries.iter().map(|entry| ring.convert(entry)).collect();
            sums.push(PowerSums::new(ring, &entries, norm, count)?);
        }
        Ok(sums)
    }
}

/// The answer over `field`, from the first attempt that passes every check.
///
/// `attempt` gets a margin, which it adds to each of its bounds that is not proved. The first margin is 0.
pub(crate) fn count<R: Recovery>(
    field: &Fq,
    context: &Context<'_>,
    attempt: impl Fn(usize) -> Result<(ScaledFrobenius, R), Error>,
) -> Answer {
    with_margins(|margin| {
        let (frobenius, recovery) = attempt(margin)?;
        recovery.answer(&frobenius.power_sums(field, &recovery, context)?, context)
    })
}
