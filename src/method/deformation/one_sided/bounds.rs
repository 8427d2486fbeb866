//! How many blocks and how many digits a one-sided solution takes. docs/hypersurfaces.md derives the digits.

use num_integer::Integer;

use crate::kernel::integer::floor_log;
use crate::method::ceiling::Bound;
use crate::method::deformation::Poles;
use crate::method::deformation::value::TAIL;

/// All that decides the length of the series.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub(super) p: u32,
    pub(super) poles: Poles,
    /// The number of coefficients of a, at least 1.
    pub(super) exact_length: usize,
    /// ρ is a polynomial in Γ to this power.
    pub(super) gap: usize,
}

impl Extent {
    /// An estimate may leave `rho` empty.
    pub(crate) fn new(p: u32, poles: Poles, rho: &[i64], exact_length: usize) -> Self {
        let powers = (1..rho.len()).filter(|&power| rho[power] != 0);
        Self { p, poles: poles.capped(), exact_length, gap: powers.fold(0, |gap, power| power.gcd(&gap)).max(1) }
    }

    /// j. Modulo p, ρ(Γ^p) is ρ^p.
    pub(super) fn order(&self) -> usize {
        self.poles.order.div_ceil(self.p as usize)
    }

    /// The tail has this many parts of `gap` blocks each, and the sum of each part must vanish.
    ///
    /// If poles are left, the errors of the partial sums obey a recurrence with the roots of ρ, none of which is 1. So they
    /// can be periodic, and one sum over the whole tail could vanish. But they cannot be constant for longer than the
    /// order of the recurrence. The parts reach further than the two-sided solver's tail.
    pub(super) fn tail_parts(&self) -> usize {
        TAIL.div_ceil(self.gap.saturating_mul(self.p as usize)) + 1
    }

    /// The number of blocks. It saturates.
    pub(super) fn blocks(&self) -> usize {
        let excess = self.poles.excess.saturating_add(self.exact_length - 1).div_ceil(self.p as usize);
        let tail = self.tail_parts() * self.gap;
        self.order().saturating_mul(self.poles.degree).saturating_add(excess).saturating_add(tail)
    }
}

/// What a kind knows of its matrix F, and what it wants of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    /// The distance from the least Hodge slope to the greatest, h.
    pub(crate) width: usize,
    /// F is given times p to this power. It is 0 only for a basis of the crystalline lattice, in a first attempt.
    pub(crate) scale: usize,
    /// The digits of F(1) that must be right, with that scale.
    pub(crate) digits: usize,
    /// 0 at first, and more after each failed check.
    pub(crate) margin: usize,
}

impl Request {
    /// On the crystalline lattice, term k of a one-sided solution has at most h·⌊log_p k⌋ digits in its denominator.
    /// The bounds that follow are then proved, and are reached. For another basis each gets the scale of F as well, and
    /// each run checks that this suffices.
    pub(super) fn precision(&self, extent: &Extent) -> SidePrecision {
        // As for the two-sided solver, a unit of margin adds an eighth. The scale of F has the fixed part.
        let raised = |digits: usize| digits + self.margin * (digits / 8) + self.scale;
        // The left side has a term for each block. The right side has no larger denominators, since it is B(Γ^p)·F.
        let logarithm = floor_log(extent.p, extent.blocks());
        let scale = Bound::SideScale.capped(raised(self.width * logarithm));
        // An error enters at a division by the index of a term, and spreads by a solution. A block has p terms.
        let guard = Bound::GuardDigits.capped(raised((self.width + 1) * (logarithm + 1)));
        SidePrecision { digits: self.digits, scale, working_digits: self.digits + 2 * scale + guard }
    }

    /// The digits of all arithmetic, to which F(0) and the circuit must be right.
    pub(crate) fn working_digits(&self, extent: &Extent) -> usize {
        self.precision(extent).working_digits
    }
}

/// The digits of a one-sided solution.
#[derive(Clone, Copy, Debug)]
pub(super) struct SidePrecision {
    /// Those of the request.
    pub(super) digits: usize,
    /// Each side is stored times p to this power, which clears its denominators.
    pub(super) scale: usize,
    /// The digits, both scales, and the guard digits that rounding may spoil.
    pub(super) working_digits: usize,
}
