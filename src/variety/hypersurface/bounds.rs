//! The precision and the length of the series. docs/hypersurfaces.md says how each bound is proved or checked.

use super::poles::Degrees;
use super::shape::{Shape, valuation};
use crate::kernel::integer::{ceil_log, floor_log};
use crate::method::ceiling::Bound;
use crate::method::deformation::Poles;

/// The precision of one attempt.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// The digits of F that must be right, m.
    pub(super) digits: usize,
    /// F is stored times p to this power, s.
    pub(super) scale: usize,
    /// 0 at first, and more after each failed check.
    pub(super) margin: usize,
}

impl Precision {
    /// For `digits` digits on the crystalline lattice. A change to it from the basis costs δ more.
    pub(super) fn new(shape: Shape, p: u32, digits: usize, margin: usize) -> Self {
        let each = |i: usize| 2 * valuation(i as u64, p) + floor_log(p, i);
        let lattice = (1..=shape.dimension()).map(each).sum::<usize>() + shape.torsion_digits(p) + margin;
        let lattice = Bound::Scale.capped(lattice);
        Self { digits: digits + lattice, scale: lattice + shape.torsion_digits(p), margin }
    }

    /// The digits of p^s·F that must be right.
    pub(super) fn stored_digits(self) -> usize {
        self.digits + self.scale
    }
}

/// The sizes of the solver along one pencil.
pub(super) struct Bounds {
    pub(super) precision: Precision,
    /// The poles to try first, unless an attempt has failed.
    pub(super) likely: Option<Poles>,
    /// The poles to try if the tail does not vanish with those.
    pub(super) worst: Poles,
    /// ε.
    pub(super) working_digits: usize,
}

impl Bounds {
    pub(super) fn new(shape: Shape, p: u32, degrees: Degrees, precision: Precision) -> Self {
        let (Precision { digits, margin, .. }, weight, prime) = (precision, shape.dimension(), p as usize);
        let steps = digits + floor_log(p, 2 * digits) + weight / 3 * weight;
        let excess = (prime + 1) * (weight + 2) * (1 + margin);
        // Where singular fibres meet modulo p, the pole can grow as fast as Dwork's exponential: p²/(p − 1) for a digit.
        let order = ((steps + 1 + margin) * prime * prime).div_ceil(prime - 1) * (4 + margin) / 4;
        let worst = Poles { degree: degrees.formal, order, excess: 2 * excess };
        let likely = (margin == 0).then_some(Poles { degree: degrees.likely, order: steps * prime, excess });

        // Rounding errors grow faster beyond the Calabi–Yau degree: a dense quintic surface needs the further logarithm.
        let is_general_type = weight >= 2 && shape.degree as usize > shape.variables;
        let growth = (2 * (weight + 1 + usize::from(is_general_type))).max(5) * ceil_log(p, worst.terms()) / 2
            + floor_log(p, shape.degree as usize * shape.degree as usize);
        let lost = growth + 2 * shape.torsion_digits(p);
        let working_digits = precision.stored_digits() + lost + margin * (1 + lost / 8);
        Self { precision, likely, worst, working_digits }
    }

    /// The same, under any ceiling that a test has put on the guard digits of this pencil.
    pub(super) fn capped(self, guard: Bound) -> Self {
        let stored = self.precision.stored_digits();
        Self { working_digits: stored + guard.capped(self.working_digits - stored), ..self }
    }

    /// The precision that F(0) must have.
    pub(super) fn initial(&self) -> Precision {
        Precision { digits: self.working_digits - self.precision.scale, ..self.precision }
    }
}
