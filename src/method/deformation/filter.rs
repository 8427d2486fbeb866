//! The weights of a value at 1, corrected for poles that a known polynomial clears exactly.

use std::collections::VecDeque;

use crate::algebra::zq::{Number, Zq};
use crate::kernel::Element;

/// Multiplies a stream of weights y(z) by a*(z)/a(1), where a* is the polynomial a with its coefficients reversed.
pub(super) struct WeightFilter {
    /// The nonzero coefficients of a*(z)/a(1), with their exponents.
    taps: Vec<(usize, Number)>,
    /// What the weights so far add to the current one and the following ones.
    pending: VecDeque<Number>,
}

impl WeightFilter {
    /// `None` if a(1) is not a unit.
    pub(super) fn new(zq: &Zq, polynomial: &[Number]) -> Option<Self> {
        let (inverse, zero) = (zq.invert(&zq.combine(polynomial.iter().map(|c| (1, c))))?, zq.zero());
        let taps = polynomial.iter().rev().map(|c| zq.mul(c, &inverse)).enumerate().filter(|(_, c)| *c != zero);
        Some(Self { taps: taps.collect(), pending: vec![zero; polynomial.len()].into() })
    }

    /// Changes the next weight.
    pub(super) fn apply(&mut self, zq: &Zq, weight: &mut Element) {
        self.pending[0].clear();
        self.pending.rotate_left(1);
        zq.with_scratch(|ring, scratch| {
            for (delay, tap) in &self.taps {
                ring.add_product(&mut self.pending[*delay], 1, tap, weight, scratch);
            }
        });
        weight.copy_from(&self.pending[0]);
    }
}
