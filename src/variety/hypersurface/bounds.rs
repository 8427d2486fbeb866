//! How many p-adic digits and how many terms of the series a hypersurface takes.
//!
//! The solver finds the matrix F(Γ) of Frobenius along a pencil as a power series, in fixed point modulo a power of p.
//! Logarithms are to base p, and w, d and N are the dimension, the degree and the number of variables.
//!
//! # The digits
//!
//! F has denominators, so p^s·F is stored. From the lowest digit up, a stored number has these parts:
//!
//! ```text
//! │ scale s │ digits that determine L │ lattice digits δ │ guard digits │
//!           ├──────────────── `digits`, m ───────────────┤
//! ├──────────────────── `stored_digits` ─────────────────┤
//! ├──────────────────────── `working_digits`, ε ────────────────────────┤
//! ```
//!
//! Rounding errors enter at the top and creep down. The guard digits are there to be spoiled.
//!
//! # The terms
//!
//! F has poles at the singular fibres, which are the roots of a polynomial ρ, so its series does not converge at Γ = 1.
//! But modulo p^m the poles have a finite *order* M, and ρ^M·F is a polynomial. It has M·deg ρ terms, and an *excess* for
//! the pole at infinity. See [`Poles`]. The solver adds the 16 terms whose vanishing it checks, and one for each pole
//! that is only [apparent](super::apparent).
//!
//! # What is proved
//!
//! Only the digits that determine L are proved, in [`HodgeRecovery`](crate::algebra::weil::HodgeRecovery). For each bound
//! in this file an argument gives the shape of the formula, but its constants are chosen to suffice in practice. So each
//! run checks them:
//!
//! | If this is too low | The run fails because |
//! | --- | --- |
//! | The scale | F(0), or a product in the norm, has a larger denominator |
//! | The order or the excess | The terms after the last one, the *tail*, do not vanish |
//! | The guard digits | The tail does not vanish, or L breaks the Weil bounds or the functional equation |
//!
//! A tail that does not vanish with the *likely* poles is first tried again with the *worst* ones, at the same precision.
//! After any other failure the count is repeated with a *margin*, which is 0 at first, then 2 and then 8, and which raises
//! every bound.
//!
//! Over F_p the series is mostly solved [one side at a time](super::sides). That takes the poles, the scale and the
//! stored digits from here, and has guard digits of its own.
//!
//! # Changing a bound
//!
//! Raising a bound costs time and memory. Lowering one risks further attempts, which the unit tests forbid, so they show it.
//! Either way the count is no longer the one that a stored checkpoint belongs to, and starts again from its first term.
//! docs/hypersurfaces.md lists the formulas too, and writes m + δ for the m of this file.

use super::poles::PoleCounts;
use super::space::{FormSpace, valuation};
use crate::kernel::integer::{ceil_log, floor_log, saturated};
use crate::method::ceiling::Bound;
use crate::method::deformation::Poles;

/// How well one attempt must know F.
#[derive(Clone, Copy)]
pub(super) struct HypersurfacePrecision {
    /// The digits of F that must be right, m.
    pub(super) digits: usize,
    /// F is stored times p to this power, s.
    pub(super) scale: usize,
    /// 0 at first, and more after each failed check.
    pub(super) margin: usize,
}

impl HypersurfacePrecision {
    /// `determining_digits` are those that determine L, if F is written in a basis of the crystalline lattice.
    pub(super) fn new(space: FormSpace, p: u32, determining_digits: usize, margin: usize) -> Self {
        let lattice_digits = Bound::Scale.capped(lattice_digits(space, p) + margin);
        // The change of basis gives F denominators of δ digits, and makes an error in F larger by as many. Torsion among
        // the relations can add a division by d to F itself.
        let scale = lattice_digits + space.torsion_digits(p);
        Self { digits: determining_digits + lattice_digits, scale, margin }
    }

    /// The digits of p^s·F that must be right.
    pub(super) fn stored_digits(self) -> usize {
        self.digits + self.scale
    }
}

/// The digits by which our basis of monomials may differ from a basis of the crystalline lattice, δ.
///
/// On that lattice Frobenius is integral, and so are all products of its conjugates. That is why δ does not grow with n.
/// The formula is checked, not proved. It gives 0 if p > w and p does not divide d.
fn lattice_digits(space: FormSpace, p: u32) -> usize {
    // A basis element has a pole of order at most w + 1. Lowering an order from i + 1 to i divides by i. The basis also
    // carries the factorial of the order, which has the same factor i once more. And an integral class may need a
    // division by one integer up to i to be written with a pole of that order.
    let for_order = |i: usize| 2 * valuation(i as u64, p) + floor_log(p, i);
    (1..=space.dimension()).map(for_order).sum::<usize>() + space.torsion_digits(p)
}

/// The sizes of the solver along one pencil.
pub(super) struct SeriesBounds {
    pub(super) precision: HypersurfacePrecision,
    /// The poles to try first. `None` after a failed attempt.
    pub(super) likely: Option<Poles>,
    /// The poles to try if the tail does not vanish with those.
    pub(super) worst: Poles,
    /// The precision of all arithmetic, ε. It suffices for the worst poles, so both tries share one ring.
    pub(super) working_digits: usize,
}

impl SeriesBounds {
    pub(super) fn new(space: FormSpace, p: u32, counts: PoleCounts, precision: HypersurfacePrecision) -> Self {
        let HypersurfacePrecision { digits, margin, .. } = precision;
        let steps = frobenius_steps(space, p, digits);
        let likely = Poles { degree: counts.likely, order: likely_order(p, steps), excess: likely_excess(space, p) };
        let worst = Poles {
            degree: counts.formal,
            order: worst_order(p, steps, margin),
            excess: worst_excess(space, p, margin),
        };
        let working_digits = precision.stored_digits() + guard_digits(space, p, worst.terms(), margin);
        Self { precision, likely: (margin == 0).then_some(likely), worst, working_digits }
    }

    pub(super) fn first_try(&self) -> Poles {
        self.likely.unwrap_or(self.worst)
    }

    /// The same, under any ceiling that a test has put on the guard digits of this pencil.
    pub(super) fn capped(self, guard: Bound) -> Self {
        let stored = self.precision.stored_digits();
        Self { working_digits: stored + guard.capped(self.working_digits - stored), ..self }
    }

    /// The precision that F(0) must have. An error there spreads as a rounding error does, so the guard digits must be
    /// right too.
    pub(super) fn initial(&self) -> HypersurfacePrecision {
        HypersurfacePrecision { digits: self.working_digits - self.precision.scale, ..self.precision }
    }
}

/// How many terms of the expansion of Frobenius matter for `digits` digits of F. Both orders of the poles follow from this,
/// and nothing else does.
///
/// Frobenius sends 1/P to 1/(P^p + p·E), for some form E. Term j of the expansion in powers of p·E/P^p is a multiple of
/// p^j, and has a pole of order about p·j. So without losses the first `digits` terms would do.
fn frobenius_steps(space: FormSpace, p: u32, digits: usize) -> u64 {
    // Reducing the pole of term j to the basis takes back about log j digits, and j stays below twice the digits.
    let lost_in_reduction = floor_log(p, 2 * digits);
    // This is nothing for curves and surfaces, w from threefolds on, and 2w from w = 6 on, as the reduction has more
    // orders to pass.
    // No argument gives its size.
    let allowance = space.dimension() / 3 * space.dimension();
    (digits + lost_in_reduction + allowance) as u64
}

/// The order of the poles if the singular fibres stay apart modulo p. Reducing a pole of order p·j along P divides by ρ
/// once for each order.
fn likely_order(p: u32, steps: u64) -> usize {
    saturated(steps * u64::from(p))
}

/// The order of the poles if singular fibres meet modulo p. Then the pole can grow as fast as that of Dwork's
/// exponential, by p²/(p − 1) for each digit in place of p.
fn worst_order(p: u32, steps: u64, margin: usize) -> usize {
    let (p, margin) = (u64::from(p), margin as u64);
    // The further step is room to spare.
    let order = ((steps + 1 + margin) * p * p).div_ceil(p - 1);
    // If the rate itself is too low, a few more steps are no help. So each unit of margin also adds a quarter.
    saturated(order * (4 + margin) / 4)
}

/// The terms that the pole at Γ = ∞ adds.
///
/// A basis element has a pole of order up to w + 1 along P, and is linear in Γ. So w + 2 is taken for the power of Γ by
/// which the periods can grow. The right side of the differential equation adds that growth, and the left side, which
/// is in Γ^p, adds p times as much.
fn likely_excess(space: FormSpace, p: u32) -> usize {
    (p as usize + 1) * (space.dimension() + 2)
}

/// A tail that does not vanish does not tell whether the order or the excess was short. So the second try doubles the
/// excess too, which is cheap, and each unit of margin adds that much again.
fn worst_excess(space: FormSpace, p: u32, margin: usize) -> usize {
    2 * likely_excess(space, p) * (1 + margin)
}

/// The digits that rounding may spoil in a series of `terms` terms.
///
/// A rounding error spreads by the solutions of the differential equation. The denominators of their first ℓ terms have
/// a multiple of log ℓ digits, and the multiple grows with the dimension.
fn guard_digits(space: FormSpace, p: u32, terms: usize, margin: usize) -> usize {
    let (dimension, degree) = (space.dimension(), space.degree as usize);
    // One logarithm is allowed for each of the w + 1 Hodge slopes. Beyond the Calabi–Yau degree, d = N, errors were seen
    // to grow faster: a dense quintic surface needs one more.
    let is_general_type = dimension >= 2 && space.degree > space.total_weight();
    let logarithms = dimension + 1 + usize::from(is_general_type);
    // Curves get two and a half in place of their two, so the logarithms are counted in halves.
    let halves = (2 * logarithms).max(5);
    let spread = halves * ceil_log(p, terms) / 2;
    // Each of the two sides of the equation is in a basis that may be off by log d digits, and may divide by the torsion.
    let lost = spread + floor_log(p, degree * degree) + 2 * space.torsion_digits(p);
    // As with the order, a unit of margin adds a fixed part and a share: one digit, and an eighth.
    lost + margin * (1 + lost / 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are worked out from the table in docs/hypersurfaces.md.
    #[test]
    fn a_quartic_surface_in_characteristic_two_has_the_documented_bounds() {
        let space = FormSpace { variables: 4, degree: 4, is_double: false };
        // δ = 2·v(2) + ⌊log 2⌋ = 3, and there is no torsion in even dimension.
        let precision = HypersurfacePrecision::new(space, 2, 10, 0);
        assert_eq!((precision.digits, precision.scale), (13, 3));
        let bounds = SeriesBounds::new(space, 2, PoleCounts { formal: 108, likely: 100 }, precision);
        // There are 13 + ⌊log 26⌋ = 17 steps.
        let likely = bounds.likely.unwrap();
        assert_eq!((likely.order, likely.terms()), (2 * 17, 34 * 100 + 3 * 4 + 16));
        assert_eq!((bounds.worst.order, bounds.worst.terms()), (4 * 18, 72 * 108 + 24 + 16));
        // 7816 terms have ⌈log ℓ⌉ = 13, and log d² is 4.
        assert_eq!(bounds.working_digits, 16 + 3 * 13 + 4);
    }

    #[test]
    fn the_order_for_the_largest_prime_does_not_wrap() {
        assert_eq!(worst_order(65521, 9, 0), 10 * 65522 + 1);
        assert_eq!(likely_order(65521, 1 << 20) as u64, (65521 << 20).min(usize::MAX as u64));
    }
}
