//! The weights of a value at 1, corrected for poles that a known polynomial clears exactly.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use super::{Number, Zq};

/// Multiplies a stream of weights y(z) by a*(z)/a(1), where a* is the polynomial a with its coefficients reversed.
pub(super) struct Filter {
    /// The nonzero coefficients of a*(z)/a(1), with their exponents.
    taps: Vec<(usize, Number)>,
    /// What the weights so far add to the current one and the following ones.
    pending: Mutex<VecDeque<Number>>,
}

impl Filter {
    /// `None` if a(1) is not a unit.
    pub(super) fn new(zq: &Zq, polynomial: &[Number]) -> Option<Self> {
        let (inverse, zero) = (zq.invert(&zq.combine(polynomial.iter().map(|c| (1, c))))?, zq.zero());
        let taps = polynomial.iter().rev().map(|c| zq.mul(c, &inverse)).enumerate().filter(|(_, c)| *c != zero);
        Some(Self { taps: taps.collect(), pending: Mutex::new(vec![zero; polynomial.len()].into()) })
    }

    /// Changes the next weight.
    pub(super) fn apply(&self, zq: &Zq, weight: &mut [u64]) {
        let mut pending = self.pending.lock().unwrap_or_else(PoisonError::into_inner);
        pending[0].0.fill(0);
        pending.rotate_left(1);
        for (delay, tap) in &self.taps {
            pending[*delay] = zq.update(tap.clone(), |ring, x, scratch| {
                ring.mul(x, weight, scratch);
                ring.sum(scratch).add(x, 1).add(&pending[*delay].0, 1).finish(x);
            });
        }
        weight.copy_from_slice(&pending[0].0);
    }
}
