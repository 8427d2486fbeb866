//! An entry of the Frobenius matrix of a base fibre, by Boyarsky's principle.
//!
//! A class is a product of the monomials m of the fibre to rational powers λ. Frobenius sends λ to pλ with values of
//! Morita's Γ_p, and raising one λ by 1 multiplies a class by −λ/a, where a is the coefficient of m.

use num_bigint::BigInt;

use crate::algebra::local_ring::{LocalRing, Residues};
use crate::algebra::zq::{Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::split_valuation;

/// A power of p times the quotient of two units.
pub(super) struct BaseEntry<'a> {
    ring: &'a Residues,
    valuation: isize,
    units: [BigInt; 2],
}

impl<'a> BaseEntry<'a> {
    /// `sign`·p^`valuation`.
    pub(super) fn new(ring: &'a Residues, sign: i64, valuation: isize) -> Self {
        Self { ring, valuation, units: [sign.into(), 1.into()] }
    }

    pub(super) fn multiply(&mut self, unit: &BigInt) {
        self.units[0] = self.ring.mul(&self.units[0], unit);
    }

    pub(super) fn divide(&mut self, unit: &BigInt) {
        self.units[1] = self.ring.mul(&self.units[1], unit);
    }

    /// Rewrites the class with λ = `from`/`denominator` as a multiple of that with λ = `to`/`denominator`.
    pub(super) fn shift(&mut self, from: i64, to: i64, denominator: i64, coefficient: i64) {
        let (side, sign) = if from > to { (0, 1) } else { (1, -1) };
        for step in (from.min(to)..from.max(to)).step_by(denominator as usize) {
            let (digits, unit) = split_valuation(self.ring.p, step.unsigned_abs());
            self.valuation += sign * digits as isize;
            self.units[side] = self.ring.mul(&self.units[side], &(-step.signum() * unit as i64).into());
            self.units[1 - side] = self.ring.mul(&self.units[1 - side], &(denominator * coefficient).into());
        }
    }

    /// The entry in Z_q, if it is integral.
    pub(super) fn finish(self, zq: &Zq) -> Result<Number, Error> {
        if self.valuation < 0 {
            let message = "the denominators of the base Frobenius are larger than their bound";
            return Err(Error::new(ErrorKind::Check, message));
        }
        Ok(zq.shift(&zq.element(&[&self.units[0] * self.ring.invert(&self.units[1])]), self.valuation))
    }
}
