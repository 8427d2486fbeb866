//! The precision and the memory of a count, as a `const fn` of the public parameters.

use super::bounds::Bounds;
use super::connection::{Sylvester, poles_words};
use super::factors::{free_digits, with_small_factors};
use super::transport::Transport;
use super::{Pencil, base};
use crate::ceiling::{Bound, Ceiling};
use crate::frobenius::{Norm, Weil};
use crate::padic::arena::{LINE, max};
use crate::padic::{Reduction, Shape, Size};
use crate::solver::{Dimensions, Evaluation, Layout, Side, Summation, Weights};

/// Choices that change time and memory, but not the numbers computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Strategy {
    pub(crate) workers: usize,
    /// See [`Evaluation::batch`].
    pub(crate) batch: usize,
}

impl Strategy {
    /// The least memory.
    pub(crate) const LEAN: Self = Self { workers: 1, batch: 1 };
}

/// Everything about a count that is known before the coefficients are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) pencil: Pencil,
    pub(crate) shape: Shape,
    pub(crate) weil: Weil,
    /// Its scale, s, clears the denominators of F and of all products of its conjugates.
    pub(super) norm: Norm,
    /// Clears the denominators of the Sylvester system.
    pub(super) pole_scale: usize,
    /// The digits of σ(Q) that the left side of the recurrence keeps.
    pub(super) conjugate_digits: usize,
    /// Makes up for the other digits, unless they are too small to matter.
    pub(super) transport: Option<Transport>,
    pub(super) layout: Layout,
    pub(crate) summation: Summation,
}

impl Plan {
    /// `margin` adds digits to every bound, for another try after a failed check.
    pub(crate) const fn new(
        pencil: Pencil,
        degree: usize,
        reduction: Reduction,
        strategy: Strategy,
        margin: usize,
    ) -> Self {
        Self::under(Ceiling(None), pencil, degree, reduction, strategy, margin)
    }

    /// [`Self::new`], with a ceiling on one of the bounds.
    pub(super) const fn under(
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
        let (scale, block) = (ceiling.on(Bound::Scale, bounds.scale()), p as usize);
        // F(1) has weil.digits + scale digits, m, and is stored with its scale.
        let (order, accurate_digits) = (bounds.order(weil.digits + scale), weil.digits + 2 * scale);
        let excess = ((block + 1) * (pencil.genus() * pencil.order() + margin)).div_ceil(block);
        let (order, excess) = (ceiling.on(Bound::PoleOrder, order), ceiling.on(Bound::Excess, excess));
        let weights = Weights { degree: pencil.pole_degree(), order, excess, tail: 2 };
        let pole_scale = if p == 2 { 6 + margin } else { 0 };

        let guard_digits = ceiling.on(Bound::GuardDigits, bounds.lost(block * weights.terms()));
        let shape = Shape::new(p, degree, accurate_digits + guard_digits, reduction);
        let (circuit, dimensions) = (Sylvester { pencil, as_connection: true }, Dimensions::square(dimension));
        let workers = if degree == 1 {
            1
        } else if strategy.workers < dimension {
            strategy.workers
        } else {
            dimension
        };
        // With O = −2e·G, the equation is 2e·F' = F·O − p·Γ^(p−1)·O^σ(Γ^p)·F.
        let (coefficients, size) = (pencil.coefficients(), if p == 2 { Size::Short } else { Size::Small });
        let layout = Layout {
            dimensions,
            left: Side { network: circuit.pulled_back_size(), coefficients, size, weight: -(p as i64) },
            right: Side { network: circuit.size(), coefficients, size: pencil.table_size(&shape), weight: 1 },
            denominator: 2 * pencil.split_denominator().1,
            workers,
        };
        let evaluation = Evaluation {
            dimensions,
            block,
            batch: strategy.batch,
            workers,
            digits: accurate_digits,
            tail: weights.tail,
        };
        let short_digits = accurate_digits + pole_scale;
        let kept_digits = if p == 2 { short_digits } else { free_digits(shape, pencil, (&layout, &weights)) };
        Self {
            pencil,
            shape: with_small_factors(shape, pencil, (&layout, &weights), kept_digits)
                .with_short_factors(pencil.degree as u64, short_digits),
            weil,
            norm: Norm { dimension, components: 1, scale },
            pole_scale,
            conjugate_digits: kept_digits,
            transport: if p == 2 || degree == 1 {
                None
            } else {
                Some(Transport::new(pencil, kept_digits, accurate_digits + 2 * scale, workers).under(ceiling))
            },
            layout,
            summation: Summation::new(weights, evaluation),
        }
    }

    /// Whether the kernel's counters and products can hold it.
    pub(crate) const fn is_supported(&self) -> bool {
        self.shape.is_supported() && self.summation.terms() < 1 << 31
    }

    /// The conjugates of Q, which the transport needs at the end.
    pub(super) const fn conjugate_words(&self) -> usize {
        if self.transport.is_some() { (self.pencil.moving + 1) * self.shape.element_words() } else { 0 }
    }

    /// What the recurrence keeps between terms: the memory of the evaluation, the solver and the weights.
    pub(super) const fn running_words(&self) -> [usize; 3] {
        let (shape, summation) = (&self.shape, &self.summation);
        [summation.evaluation.words(shape), self.layout.words(shape), summation.weights.words(shape)]
    }

    /// What the start hands to the recurrence: the table, its conjugate, and the poles.
    pub(super) const fn input_words(&self) -> usize {
        (2 * self.pencil.coefficients() + self.summation.weights.degree + 1) * self.shape.element_words()
    }

    /// The size of the workspace, in 64-bit words. The phases take turns in it.
    pub(crate) const fn words(&self) -> usize {
        let shape = &self.shape;
        let prepare =
            max(max(shape.frobenius_words(), self.pencil.scratch_words(shape)), poles_words(self.pencil, shape));
        let [evaluation, series, weights] = self.running_words();
        let running = evaluation + series + weights;
        let load = max(self.summation.weights.scratch_words(shape), base::scratch_words(self.pencil, shape));
        let start = self.input_words() + max(prepare, running + load);
        let run = running + self.summation.scratch_words(&self.layout, shape);
        let norm = (self.weil.genus + 1) * shape.element_words() + self.norm.scratch_words(shape);
        let transport = if let Some(transport) = &self.transport { transport.scratch_words(shape) } else { 0 };
        let finish = self.layout.term_words(shape) + max(norm, transport);
        // The ring's tables, σ(t) and the conjugates last from start to finish.
        let lasting = shape.table_words() + shape.element_words() + self.conjugate_words();
        LINE + lasting + max(max(start, run), finish)
    }
}
