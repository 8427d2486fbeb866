//! The matrix of the Cartier operator on Y² = Q(x), by three short recurrences. Constant-time in the coefficients.
//!
//! The Cartier operator ψ keeps every p-th term of a series, and is p times the inverse of Frobenius. It maps the forms
//! of a *source* curve R to those of a *target* Q with Q(x^p) ≡ R(x)^p modulo p. Both are monic of degree d. For a large
//! enough half-integer s, it does so without raising the order of the poles:
//!
//! ```text
//! ψ(xⁱ dx/R^s) = A dx/Q^s,    where x·A = ψ(x^(i+1)·Z),    and Z = Q(x^p)^s/R(x)^s is a polynomial modulo p^N.
//! ```
//!
//! Z obeys a differential equation of order 1, which gives its terms from the top down. Subtracting the differential of
//! H/Q^(s−1) removes the terms of A from the top down too. That [`reduction`] leaves row i of the matrix. So each term
//! of Z is used as it appears, and only these [windows](window) are kept:
//!
//! | Window | Holds | Divides by |
//! | --- | --- | --- |
//! | Source | Z/R | R, whose coefficients are full |
//! | Target | Z/Q(x^p) | Q, whose coefficients are small |
//! | Primitives | H, for each of the d − 1 forms | Q |
//!
//! docs/cartier.md has the derivation.

mod bounds;
mod reduction;
mod window;

use crypto_bigint::Choice;

pub(crate) use bounds::{Bounds, polynomial_order};
use reduction::{Coefficient, Forms};
pub(crate) use window::Taps;
use window::{Window, WindowMemory};

use super::ring::{Factors, FactorsMut};
use super::{Dimensions, Elements, ElementsMut, FactorSize, Fork, MatrixMut, Memory, Need, Ring, Shape};

/// The sizes of the recurrences.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cartier {
    pub(crate) p: u32,
    /// The coefficient of x^(d−i) is tap i.
    pub(crate) taps: Taps,
    pub(crate) bounds: Bounds,
    /// How many windows may run at the same time. It changes only the scratch space.
    pub(crate) workers: usize,
}

/// The memory that is kept from term to term. The matrix lies at its front.
struct Parts<'a> {
    matrix: MatrixMut<'a>,
    /// The last d − 1 terms of Z, in a circle.
    recent: ElementsMut<'a>,
    /// The source, the target and the primitives.
    windows: [WindowMemory<'a>; 3],
    source: FactorsMut<'a>,
    target: FactorsMut<'a>,
}

/// The work that goes into one term, and that of the term before which was left for later.
enum Task<'a, 'b> {
    Sums { window: Window, factors: Factors<'a>, memory: &'a mut WindowMemory<'b>, sums: ElementsMut<'a> },
    Reduction(Coefficient, Forms<'a, 'b>),
}

impl<'b> Parts<'b> {
    /// The windows of the source and the target with their factors, and what the reduction takes.
    fn divide(&mut self) -> ([(&mut WindowMemory<'b>, Factors<'_>); 2], Forms<'_, 'b>) {
        let ([over_source, over_target, primitives], target) = (&mut self.windows, self.target.view());
        let forms = Forms { matrix: self.matrix.reborrow(), recent: self.recent.view(), primitives, target };
        ([(over_source, self.source.view()), (over_target, target)], forms)
    }
}

impl Cartier {
    /// The forms, d − 1.
    pub(crate) const fn dimension(&self) -> usize {
        self.taps.last - 1
    }

    /// The terms of Z, and d more that must vanish. It is `usize::MAX` if the counters cannot reach them.
    pub(crate) const fn terms(&self) -> usize {
        let terms = self.bounds.degree.saturating_add(self.taps.last as u64 + 1);
        if terms < 1 << 30 { terms as usize } else { usize::MAX }
    }

    /// The ring for its products, if the coefficients of the target are from 0 up to `bound`.
    pub(crate) const fn ring(&self, shape: Shape, bound: u64) -> Shape {
        let d = self.taps.last;
        shape.with_bounds(d, d as u64 * bound).with_small_sums(d, bound * d as u64 * (d as u64 + 1) / 2)
    }

    const fn windows(&self) -> [Window; 3] {
        let small = Window { taps: self.taps, spacing: 1, width: 1, size: FactorSize::Small };
        [
            Window { size: FactorSize::Full, ..small },
            Window { spacing: self.p as usize, ..small },
            Window { width: self.dimension(), ..small },
        ]
    }

    /// The fields of [`Parts`]. The first five are the state, and the others follow from it and from the curve.
    const fn part_needs(&self, shape: &Shape) -> [Need; 10] {
        let ([source, target, primitives], factors) = (self.windows(), 2 * self.taps.count());
        [
            shape.matrix(Dimensions::square(self.dimension())),
            shape.elements(self.dimension()),
            source.terms_need(shape),
            target.terms_need(shape),
            primitives.terms_need(shape),
            source.transforms_need(shape),
            target.transforms_need(shape),
            primitives.transforms_need(shape),
            shape.factors(FactorSize::Full, factors),
            shape.factors(FactorSize::Small, factors),
        ]
    }

    /// The front of the memory, which holds elements only. It is all that must be saved besides the number of terms.
    pub(crate) const fn state_need(&self, shape: &Shape) -> Need {
        Need::all(self.part_needs(shape).split_at(5).0)
    }

    /// The memory that it keeps, and its scratch space after that.
    pub(crate) const fn need(&self, shape: &Shape) -> Need {
        let [source, target, primitives] = self.windows();
        let (sums, linear) = (source.scratch_need(shape).or(target.scratch_need(shape)), shape.division_need());
        let reduction = primitives.scratch_need(shape).or(shape.divisor_need().and(linear));
        let reduction = shape.elements(2 * self.dimension()).and(reduction);
        let tasks = if self.workers > 1 { sums.or(reduction).times(self.workers) } else { sums };
        let (term, start) = (shape.elements(4).and(tasks.or(linear)), shape.elements(1).and(shape.basic_need()));
        Need::all(&self.part_needs(shape)).and(term.or(reduction).or(start))
    }

    fn parts<'a>(&self, ring: &Ring<'_>, memory: &'a mut Memory) -> (Parts<'a>, &'a mut Memory) {
        let (parts, scratch) = memory.within(|| self.need(&ring.shape)).parts(self.part_needs(&ring.shape));
        let [matrix, recent, z_over_r, z_over_q, primitives, first, second, third, source, target] = parts;
        let window = |terms: &'a mut Memory, transforms| WindowMemory { terms: terms.as_elements(ring), transforms };
        let parts = Parts {
            matrix: matrix.matrix(ring, Dimensions::square(self.dimension())).0,
            recent: recent.as_elements(ring),
            windows: [window(z_over_r, first), window(z_over_q, second), window(primitives, third)],
            source: source.factors(ring, FactorSize::Full, 2 * self.taps.count()).0,
            target: target.factors(ring, FactorSize::Small, 2 * self.taps.count()).0,
        };
        (parts, scratch)
    }

    /// Prepares `memory`, given the taps of the two curves.
    pub(crate) fn start(&self, ring: &Ring<'_>, [source, target]: [Elements<'_>; 2], memory: &mut Memory) {
        memory.split(self.state_need(&ring.shape)).0.clear();
        let (parts, scratch) = self.parts(ring, memory);
        self.taps.write_factors(ring, parts.source, source, scratch);
        self.taps.write_factors(ring, parts.target, target, scratch);
    }

    /// Does some terms, and tells whether those past the end of Z vanish. `first` is the term with which this run began,
    /// after [`start`](Self::start) or from a saved state. In the end the front of the memory holds p^scale times the
    /// matrix, whose row i is the image of xⁱ dx/R^s.
    pub(crate) fn advance(
        &self,
        ring: &Ring<'_>,
        fork: &impl Fork,
        terms: core::ops::Range<usize>,
        first: usize,
        memory: &mut Memory,
    ) -> Choice {
        let (mut parts, scratch) = self.parts(ring, memory);
        let (p, forms, mut has_ended) = (self.p as usize, self.dimension(), Choice::TRUE);
        let mut waiting = None;
        for k in terms.clone() {
            self.write_term(ring, fork, (k, k == first), waiting, &mut parts, scratch);
            if k as u64 > self.bounds.degree {
                has_ended &= ring.is_divisible(&parts.recent[k % forms], self.bounds.exact_digits);
            }
            // Term k has the exponent deg Z − k. The last form is the last to get its coefficient of x^exponent in A.
            let shifted = (self.bounds.degree as usize + forms).saturating_sub(k);
            waiting = (shifted > 0 && shifted.is_multiple_of(p)).then(|| Coefficient {
                term: k,
                is_first: k < first + p,
                exponent: shifted / p - 1,
            });
            // With several workers its reduction waits, to run beside the sums of the next term.
            if let Some(coefficient) = waiting.take_if(|_| self.workers == 1 || k + 1 == terms.end) {
                self.reduce_forms(ring, coefficient, parts.divide().1, scratch);
            }
        }
        has_ended
    }

    /// Finds term k of Z. In u = 1/x its equation is u·Z' = s·p·u^p·Q'(u^p)·Z/Q(u^p) − s·u·R'·Z/R.
    fn write_term(
        &self,
        ring: &Ring<'_>,
        fork: &impl Fork,
        at: (usize, bool),
        waiting: Option<Coefficient>,
        parts: &mut Parts<'_>,
        scratch: &mut Memory,
    ) {
        let (k, [source, target, _], order) = (at.0, self.windows(), self.bounds.order as i64);
        let (mut sums, scratch) = scratch.elements(ring, 4);
        let (series, forms) = parts.divide();
        let tasks = [source, target].into_iter().zip(series).zip(sums.reborrow().deal(2));
        let tasks = tasks.map(|((window, (memory, factors)), sums)| Task::Sums { window, factors, memory, sums });
        let tasks = tasks.chain(waiting.map(|coefficient| Task::Reduction(coefficient, forms)));
        fork.for_each(self.workers, tasks, scratch, |task, scratch| match task {
            Task::Sums { window, factors, memory, sums } => window.write_sums(ring, at, factors, memory, sums, scratch),
            Task::Reduction(coefficient, forms) => self.reduce_forms(ring, coefficient, forms, scratch),
        });
        let ([over_source, over_target, _], (of_source, of_target)) = (&mut parts.windows, sums.split_at(2));
        let term = &mut parts.recent[k % self.dimension()];
        if k == 0 {
            ring.set_integer(term, 1);
        } else {
            ring.combine(
                term,
                [(&of_target[1], order * i64::from(self.p)), (&of_source[1], -order)].into_iter(),
                scratch,
            );
            ring.divide(term, 2 * k as u64, scratch);
        }
        for (window, memory, sums) in [(source, over_source, of_source), (target, over_target, of_target)] {
            let quotient = window.slot(k, memory).into_element(0);
            quotient.copy_from(term);
            ring.sub(quotient, &sums[0]);
        }
    }
}
