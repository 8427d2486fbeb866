//! The precision and the memory of a count, as a `const fn` of the public parameters.
//! docs/algorithm.md has the argument for each bound.

use super::connection::{Sylvester, poles_words};
use super::{Pencil, base};
use crate::frobenius::{Norm, Weil};
use crate::padic::arena::{LINE, max};
use crate::padic::integer::{ceil_log, floor_log};
use crate::padic::{Reduction, Shape, Size};
use crate::solver::{Dimensions, Evaluation, Layout, MAX_BATCH, Side, Weights};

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
    pub(crate) weights: Weights,
    pub(super) layout: Layout,
    pub(super) evaluation: Evaluation,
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
        let (p, dimension) = (pencil.p, pencil.dimension());
        let mut weil = Weil::new(p, degree, pencil.genus());
        weil.digits += margin;
        let scale = floor_log(p, dimension) + if p == 2 { 2 } else { 0 } + margin;
        // The digits of F(1), m.
        let digits = weil.digits + scale;
        let order = p as usize * (digits + floor_log(p, 2 * digits) + margin);
        let excess = (p as usize + 1) * (pencil.genus() * pencil.order() + margin);
        let weights = Weights { degree: pencil.pole_degree(), order, excess, tail: 2 };
        let pole_scale = if p == 2 { 6 + margin } else { 0 };
        let lost = 2 * (ceil_log(p, weights.terms()) + floor_log(p, dimension)) + if p == 2 { 7 } else { 2 };
        let accurate_digits = digits + scale;
        let working_digits = accurate_digits + lost + margin;

        let shape = Shape::new(p, degree, working_digits, reduction);
        let (circuit, dimensions) = (Sylvester { pencil, as_connection: true }, Dimensions::square(dimension));
        let workers = if degree == 1 {
            1
        } else if strategy.workers < dimension {
            strategy.workers
        } else {
            dimension
        };
        // With O = −2·denominator·G, the equation is 2·denominator·F' = F·O − p·Γ^(p−1)·O^σ(Γ^p)·F.
        let coefficients = pencil.coefficients();
        let layout = Layout {
            dimensions,
            left: Side { network: circuit.pulled_back_size(), coefficients, size: Size::Short, weight: -(p as i64) },
            right: Side { network: circuit.size(), coefficients, size: pencil.table_size(&shape), weight: 1 },
            denominator: 2 * pencil.denominator(),
            workers,
        };
        let evaluation =
            Evaluation { dimensions, batch: strategy.batch, workers, digits: accurate_digits, tail: weights.tail };
        // The bound on dot products is that of the largest batch, so that every strategy has the same primes.
        let dot_terms = max(max(layout.dot_terms(), weights.degree), MAX_BATCH * dimension);
        let small_bound = match pencil.table_bound(&shape) {
            Some(bound) if bound > weights.small_bound(p) => bound,
            _ => weights.small_bound(p),
        };
        let shape = shape
            .with_bounds(dot_terms, small_bound)
            .with_short_factors(pencil.degree as u64, accurate_digits + pole_scale);
        Self {
            pencil,
            shape,
            weil,
            norm: Norm { dimension, components: 1, scale },
            pole_scale,
            weights,
            layout,
            evaluation,
        }
    }

    /// Whether the kernel's counters and products can hold it.
    pub(crate) const fn is_supported(&self) -> bool {
        self.shape.is_supported() && self.weights.terms() < 1 << 31
    }

    /// What lasts from start to finish: the ring's tables and σ(t).
    pub(super) const fn constant_words(&self) -> usize {
        self.shape.table_words() + self.shape.element_words()
    }

    /// What the recurrence keeps between terms.
    pub(super) const fn running_words(&self) -> usize {
        self.evaluation.words(&self.shape) + self.layout.words(&self.shape) + self.weights.words(&self.shape)
    }

    /// What the start hands to the recurrence: the table, its conjugate, and the poles.
    pub(super) const fn input_words(&self) -> usize {
        (2 * self.pencil.coefficients() + self.weights.degree + 1) * self.shape.element_words()
    }

    /// The size of the workspace, in 64-bit words. The phases take turns in it.
    pub(crate) const fn words(&self) -> usize {
        let shape = &self.shape;
        let prepare =
            max(max(shape.frobenius_words(), self.pencil.scratch_words(shape)), poles_words(self.pencil, shape));
        let load = max(self.weights.scratch_words(shape), base::scratch_words(self.pencil, shape));
        let start = self.input_words() + max(prepare, self.running_words() + load);
        let step = max(self.layout.scratch_words(shape), self.evaluation.scratch_words(shape));
        let run = self.running_words() + max(step, self.weights.scratch_words(shape));
        let sums = (self.weil.genus + 1) * shape.element_words();
        let finish = self.layout.term_words(shape) + sums + self.norm.scratch_words(shape);
        LINE + self.constant_words() + max(max(start, run), finish)
    }
}
