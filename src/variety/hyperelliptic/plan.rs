//! The precision and the memory of a count, as a `const fn` of the public parameters.
//!
//! A workspace has a part that lasts from start to finish, and a part in which the phases take turns:
//!
//! ```text
//! lasting   the ring │ σ(t) │ the conjugates, for the transport │ the transport, if there are several workers
//! prepare   scratch space                          │ the inputs: the table, its conjugate, the poles
//! load      the summation │ scratch space          │ the inputs
//! run       the summation │ scratch space
//! finish    F(1) │ the transport, or the power sums and the norm
//! ```

use super::basis::{Basis, Series, Wanted};
use super::bounds::Bounds;
use super::connection::{Output, Sylvester};
use super::factors::SmallFactors;
use super::poles::Discriminant;
use super::transport::Transport;
use super::{Pencil, base};
use crate::kernel::integer::{ceil_log, max, min};
use crate::kernel::norm::{Norm, Weil};
use crate::kernel::solver::{Evaluation, Layout, Side, SummationPlan};
use crate::kernel::{Dimensions, FactorSize, Need, Packing, Reduction, Shape};
use crate::method::ceiling::Ceiling;

/// A matrix is computed to at least this many bits, however few are asked for. The check of the tail is all that guards
/// it, and modulo a small power of p a wrong tail could vanish by chance.
const CHECKED_BITS: u32 = 20;

/// What a count is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The L-polynomial, from the [cheapest lift](super::Lift::Cheapest).
    Polynomial,
    /// The matrix of the p-th power Frobenius modulo p^digits, on a [given lift](super::Lift::Given).
    Matrix { digits: usize },
}

/// Choices that change time and memory, but not the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Strategy {
    /// For [`Goal::Matrix`] it is the classical one.
    pub(crate) basis: Basis,
    pub(crate) workers: usize,
    /// See [`Evaluation::batch`].
    pub(crate) batch: usize,
    /// The digits of σ(Q) to keep before a transport, if a saved state has decided them.
    pub(crate) conjugate_digits: Option<usize>,
    pub(crate) packing: Packing,
}

impl Strategy {
    /// For the fixed front. On a microcontroller it gives up more time for memory.
    const LEAN: Self = Self {
        basis: Basis::Classical,
        workers: 1,
        batch: if Packing::FIXED.is_limbs() { 0 } else { 1 },
        conjugate_digits: None,
        packing: Packing::FIXED,
    };
}

/// Everything about a count that is known before the coefficients are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CountPlan {
    pub(super) goal: Goal,
    pub(crate) pencil: Pencil,
    pub(crate) shape: Shape,
    pub(crate) weil: Weil,
    /// The power of Y in the basis.
    pub(super) power: i64,
    /// Its scale, s, clears the denominators of F and of all products of its conjugates.
    pub(crate) norm: Norm,
    pub(super) discriminant: Discriminant,
    /// The digits of σ(Q) that the left side of the recurrence keeps.
    pub(super) conjugate_digits: usize,
    /// Makes up for the other digits, unless they are too small to matter.
    pub(super) transport: Option<Transport>,
    pub(crate) summation: SummationPlan,
}

impl CountPlan {
    /// The plan with the least memory, for the first try.
    pub(crate) const fn lean(goal: Goal, pencil: Pencil, degree: usize, reduction: Reduction) -> Self {
        Self::new(goal, Ceiling(None), pencil, degree, reduction, Strategy::LEAN, 0)
    }

    /// For a field of this degree. `margin` adds digits to every bound, for another try after a failed check.
    pub(super) const fn new(
        goal: Goal,
        ceiling: Ceiling,
        pencil: Pencil,
        degree: usize,
        reduction: Reduction,
        strategy: Strategy,
        margin: usize,
    ) -> Self {
        let (p, dimension) = (pencil.p, pencil.dimension());
        let (bounds, mut weil) = (Bounds { p, dimension, margin }, Weil::new(p, degree, pencil.genus()));
        weil.digits += margin;
        let wanted = match goal {
            Goal::Polynomial => Wanted::Traces(weil.digits),
            Goal::Matrix { digits } => Wanted::Matrix(max(digits, ceil_log(p, 1 << CHECKED_BITS)) + margin),
        };
        let series = Series::new(strategy.basis, pencil, bounds, wanted, ceiling);
        let Series { power, scale, stored_digits, guard_digits, weights } = series;
        let is_cheapest_lift = matches!(goal, Goal::Polynomial);
        let shape = Shape::packed(strategy.packing, p, degree, stored_digits + guard_digits, reduction);

        // Over Z_p all rows share one lane, so there is nothing to divide.
        let workers = if degree == 1 { 1 } else { min(strategy.workers, dimension) };
        let layout = layout(pencil, power, &shape, is_cheapest_lift, workers);
        let (dimensions, block, tail) = (layout.dimensions, p as usize, weights.tail);
        let batch = if weights.clear_poles() { strategy.batch } else { 0 };
        let evaluation = Evaluation { dimensions, block, batch, workers, digits: stored_digits, tail };

        let discriminant = Discriminant { pencil, scale: bounds.sylvester_scale(), size: layout.right.size };
        // For p = 2 the left side keeps enough digits to need no transport: those of F(1), and of the system's inverse.
        let short_digits = stored_digits + discriminant.scale;
        let factors = SmallFactors { pencil, layout, weights };
        let small_digits = match strategy.conjugate_digits {
            _ if p == 2 || !is_cheapest_lift => 1,
            Some(digits) => digits,
            None => factors.best_digits(shape, stored_digits),
        };
        let conjugate_digits = match (is_cheapest_lift, p) {
            (false, _) => shape.radix.digits,
            (true, 2) => short_digits,
            (true, _) => small_digits,
        };
        // Over Z_p, σ(Q) is Q, whose coefficients have one digit.
        let transport = if p == 2 || degree == 1 || !is_cheapest_lift {
            None
        } else {
            Some(Transport::new(pencil, series, conjugate_digits, workers).under(ceiling))
        };
        // A coefficient of P is one of Q times an exponent, which is below N.
        let shape = factors.ring(shape, small_digits).with_short_factors(pencil.degree as u64, short_digits);
        // Full factors in floating point pay in the transport and the norm. In the recurrence they would not: it has more
        // products for each transform. And a strategy that saves the memory of a batch saves theirs too.
        let takes_floating_products = matches!(layout.left.size, FactorSize::Small) && strategy.batch > 1;
        Self {
            goal,
            pencil,
            shape: if takes_floating_products { shape.with_floating_products(dimension) } else { shape },
            weil,
            power,
            norm: Norm { dimension, components: 1, scale },
            discriminant,
            conjugate_digits,
            transport,
            summation: SummationPlan { layout, weights, evaluation },
        }
    }

    /// Whether the kernel's counters and products can hold it.
    pub(crate) const fn is_supported(&self) -> bool {
        self.shape.is_supported() && self.summation.layout.can_reach(self.summation.terms())
    }

    /// The conjugates of Q₁ that the transport needs at the end.
    pub(super) const fn kept_conjugates(&self) -> usize {
        if self.transport.is_some() { self.pencil.moving + 1 } else { 0 }
    }

    /// Whether a transport has memory of its own, so that another worker can run it beside the recurrence.
    pub(super) const fn sets_transport_aside(&self) -> bool {
        self.summation.layout.workers > 1
    }

    const fn transport_need(&self) -> Need {
        if let Some(transport) = &self.transport { transport.need(&self.shape) } else { Need::NOTHING }
    }

    /// The lasting memory of the transport.
    pub(super) const fn own_transport_need(&self) -> Need {
        if self.sets_transport_aside() { self.transport_need() } else { Need::NOTHING }
    }

    /// What the start hands to the recurrence: the table, its conjugate, and the poles.
    pub(super) const fn input_parts(&self) -> [Need; 3] {
        let table = self.shape.elements(self.pencil.table_length());
        [table, table, self.shape.elements(self.summation.weights.degree + 1)]
    }

    pub(super) const fn input_need(&self) -> Need {
        Need::all(&self.input_parts())
    }

    /// The size of the workspace.
    pub(crate) const fn need(&self) -> Need {
        let (shape, pencil, summation) = (&self.shape, self.pencil, &self.summation);
        let lasting =
            Need::all(&[shape.ring_need(), shape.elements(1 + self.kept_conjugates()), self.own_transport_need()]);
        let poles = if summation.weights.clear_poles() { self.discriminant.scratch_need(shape) } else { Need::NOTHING };
        let prepare = shape.frobenius_need().or(pencil.table_scratch_need(shape)).or(poles);
        let load = summation.start_need(shape).or(summation.kept_need(shape).and(base::scratch_need(pencil, shape)));
        let start = prepare.or(load).and(self.input_need());
        let norm = shape.elements(self.weil.genus).and(self.norm.shared_need(shape, summation.layout.workers));
        let transport = if self.sets_transport_aside() { Need::NOTHING } else { self.transport_need() };
        let finish = shape.matrix(summation.layout.dimensions).and(norm.or(transport));
        lasting.and(start.or(summation.need(shape)).or(finish))
    }
}

/// The equation of Frobenius. The circuit gives O = −2e·G, where e is the power of p in the pencil's denominator, so it
/// reads 2e·F' = F·O − p·Γ^(p−1)·O^σ(Γ^p)·F.
const fn layout(pencil: Pencil, power: i64, shape: &Shape, is_cheapest_lift: bool, workers: usize) -> Layout {
    let (circuit, coefficients) = (Sylvester { pencil, output: Output::Connection { power } }, pencil.table_length());
    let (left_size, right_size) = match (is_cheapest_lift, pencil.p) {
        (false, _) => (FactorSize::Full, FactorSize::Full),
        (true, 2) => (FactorSize::Short, pencil.table_size(shape)),
        (true, _) => (FactorSize::Small, pencil.table_size(shape)),
    };
    Layout {
        dimensions: Dimensions::square(pencil.dimension()),
        left: Side { network: circuit.pulled_back_size(), coefficients, size: left_size, weight: -(pencil.p as i64) },
        right: Side { network: circuit.size(), coefficients, size: right_size, weight: 1 },
        denominator: 2 * pencil.denominator().power_of_p,
        workers,
    }
}
