//! The precision and the memory of a count, as a `const fn` of the public parameters.
//! docs/algorithm.md has the argument for each bound.

use super::connection::{Sylvester, poles_words};
use super::transport::Transport;
use super::{Pencil, base};
use crate::frobenius::{Norm, Weil};
use crate::padic::arena::{LINE, max};
use crate::padic::integer::{ceil_log, floor_log};
use crate::padic::{Reduction, Shape, Size};
use crate::solver::{Dimensions, Evaluation, Layout, MAX_BATCH, Side, Summation, Weights};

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

/// The bounds that every deformation of a hyperelliptic curve shares. `margin` adds digits to each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub(super) p: u32,
    pub(super) dimension: usize,
    pub(super) margin: usize,
}

impl Bounds {
    /// s.
    pub(super) const fn scale(self) -> usize {
        floor_log(self.p, self.dimension) + if self.p == 2 { 2 } else { 0 } + self.margin
    }

    /// The order of the poles of F over p, M/p, for `digits` digits of F.
    pub(super) const fn order(self, digits: usize) -> usize {
        digits + floor_log(self.p, 2 * digits) + self.margin
    }

    /// The digits that a series of `terms` terms loses.
    pub(super) const fn lost(self, terms: usize) -> usize {
        2 * (ceil_log(self.p, terms) + floor_log(self.p, self.dimension))
            + if self.p == 2 { 7 } else { 2 }
            + self.margin
    }
}

/// The ring for the small factors of the right side, of the weights, and of a left side that keeps `digits` digits.
const fn with_small_factors(
    shape: Shape,
    pencil: Pencil,
    (layout, weights): (&Layout, &Weights),
    digits: usize,
) -> Shape {
    const fn triangle(count: usize) -> u64 {
        (count * (count + 1) / 2) as u64
    }
    let (p, terms) = (pencil.p as u64, max(layout.dot_terms(), weights.degree));
    // Each coefficient of P is that of Q times its exponent, and a product on the left takes only one of the two.
    let (bound, mass) = match pencil.table_bound(&shape) {
        None => (0, 0),
        Some(bound) if p == 2 => (bound, bound.saturating_mul(terms as u64)),
        Some(_) => {
            let (power, moving) = (p.pow(digits as u32), pencil.moving);
            let left = power.saturating_mul(larger(triangle(moving), moving as u64 + 1));
            (power.saturating_mul(moving as u64), larger(left, p * triangle(moving + 1)))
        }
    };
    // The bound on dot products is that of the largest batch, so that every strategy has the same primes.
    shape
        .with_bounds(max(terms, MAX_BATCH * pencil.dimension()), larger(bound, weights.small_bound(pencil.p)))
        .with_small_sums(terms, larger(mass, p * triangle(weights.degree)))
}

const fn larger(a: u64, b: u64) -> u64 {
    if a > b { a } else { b }
}

/// The most digits that the left side can keep, for odd p, with products as cheap as those of the right side.
const fn free_digits(shape: Shape, pencil: Pencil, sizes: (&Layout, &Weights)) -> usize {
    let (radix, cost, mut digits) = (shape.radix, with_small_factors(shape, pencil, sizes, 1).small_cost(), 1);
    while digits + 1 < radix.digits_per_word
        && radix.power(digits + 1) <= radix.base / 2 / pencil.moving as u64
        && digits + 1 + ceil_log(pencil.p, pencil.degree) < radix.digits
        && with_small_factors(shape, pencil, sizes, digits + 1).small_cost() == cost
    {
        digits += 1;
    }
    digits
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
        let (bounds, mut weil) = (Bounds { p, dimension, margin }, Weil::new(p, degree, pencil.genus()));
        weil.digits += margin;
        let (scale, block) = (bounds.scale(), p as usize);
        // F(1) has weil.digits + scale digits, m, and is stored with its scale.
        let (order, accurate_digits) = (bounds.order(weil.digits + scale), weil.digits + 2 * scale);
        let excess = ((block + 1) * (pencil.genus() * pencil.order() + margin)).div_ceil(block);
        let weights = Weights { degree: pencil.pole_degree(), order, excess, tail: 2 };
        let pole_scale = if p == 2 { 6 + margin } else { 0 };

        let shape = Shape::new(p, degree, accurate_digits + bounds.lost(block * weights.terms()), reduction);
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
                Some(Transport::new(pencil, kept_digits, accurate_digits + 2 * scale, workers))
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
