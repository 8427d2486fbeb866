//! The paper's Theorem 2 for the user's own equation, with matrices of any [form](super::form).

use crypto_bigint::Choice;

use super::Error;
use super::form::{ElementForm, MatrixForm};
use super::ring::{Context, fitting_shape};
use super::workspace::{Secret, claim, workspace_words};
use crate::kernel::integer::{ceil_log, max};
use crate::kernel::solver::{self, Layout, MAX_TERMS, Operator, Quotient, Side};
use crate::kernel::{self, Dimensions, FactorSize, MatrixMut, Need, Serial, Shape, matrix};

/// The paper's working precision ε = m + (5γ + 1)·⌈log_p ℓ⌉ + 5(α + δ), which gives ℓ terms of K modulo p^m.
///
/// α bounds the denominators of A, B, K and their inverses. The solutions of A·C' + Y·C = 0 and D'·B + D·X = 0 that are
/// 1 at Γ = 0, and their inverses, have term i of valuation at least −γ·⌈log_p(i + 1)⌉ − δ.
/// If K₀ is multiplied by a scale p^s, add s. The result is 0 for p < 2.
pub const fn working_digits(p: u32, m: usize, terms: usize, alpha: usize, gamma: usize, delta: usize) -> usize {
    if p < 2 {
        return 0;
    }
    let growth = gamma.saturating_mul(5).saturating_add(1).saturating_mul(ceil_log(p, terms));
    m.saturating_add(growth).saturating_add(alpha.saturating_add(delta).saturating_mul(5))
}

/// The matrix polynomials of A·K'·B + A·K·X + Y·K·B = 0.
#[derive(Clone, Copy)]
pub(super) struct Polynomials<'e, M> {
    /// Numerator and denominator on the left, then on the right.
    sides: [[&'e [M]; 2]; 2],
    /// p^scale·A₀⁻¹ and p^scale·B₀⁻¹ with that scale, if the caller has given them.
    inverses: Option<([&'e M; 2], u32)>,
}

impl<'e, M> Polynomials<'e, M> {
    pub(super) const fn new(a: &'e [M], b: &'e [M], x: &'e [M], y: &'e [M]) -> Self {
        Self { sides: [[y, a], [x, b]], inverses: None }
    }

    pub(super) const fn with_inverses(self, a: &'e M, b: &'e M, scale: u32) -> Self {
        Self { inverses: Some(([a, b], scale)), ..self }
    }
}

/// An equation that is being solved. [`Solver`](super::Solver) and [`PadicSolver`](super::PadicSolver) wrap it, and
/// document its methods.
pub(super) struct Solution<'a> {
    ring: kernel::Ring<'a>,
    solver: solver::Solver,
    /// The value, the point and its current power, the solver's memory, and scratch space.
    memory: Secret<'a>,
    has_point: bool,
    pub(super) is_invertible: Choice,
}

const fn layout(circuits: &[Quotient; 2]) -> Layout {
    const fn side(circuit: &Quotient) -> Side {
        let coefficients = circuit.matrices().saturating_mul(Dimensions::square(circuit.dimension).elements());
        Side { network: circuit.size(), coefficients, size: FactorSize::Full, weight: -1 }
    }
    let dimensions = Dimensions::square(circuits[0].dimension);
    Layout { dimensions, left: side(&circuits[0]), right: side(&circuits[1]), denominator: 1, workers: 1 }
}

const fn dot_terms(layout: &Layout) -> usize {
    max(layout.dot_terms(), layout.dimensions.rows)
}

/// What a solver keeps: the value, the point and its current power, and the memory of the series.
const fn parts(shape: &Shape, layout: &Layout) -> [Need; 3] {
    [shape.matrix(layout.dimensions), shape.elements(2), layout.need(shape)]
}

const fn need(shape: &Shape, layout: &Layout) -> Need {
    let dimensions = layout.dimensions;
    let tables = shape.elements(layout.left.coefficients).and(shape.elements(layout.right.coefficients));
    let divide = matrix::inverse_need(shape, dimensions.rows).or(matrix::product_need(shape, dimensions));
    let start = Need::all(&[tables, shape.matrix(dimensions), divide]);
    Need::all(&[shape.ring_need(), Need::all(&parts(shape, layout)), start.or(layout.scratch_need(shape))])
}

/// The length of the workspace of [`Solution::start`], if each polynomial has at most `length` coefficients.
pub(super) const fn solver_words(sized_for: &Shape, dimension: usize, length: usize) -> usize {
    let layout = layout(&[Quotient { dimension, lengths: [length, max(length, 1)], divisor: 1 }; 2]);
    workspace_words(need(&sized_for.with_bounds(dot_terms(&layout), 1), &layout))
}

impl<'a> Solution<'a> {
    pub(super) fn start<M: MatrixForm>(
        context: &Context<'_>,
        equation: &Polynomials<'_, M>,
        initial: &M,
        point: Option<&M::Entry>,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let dimension = M::DIMENSION;
        if dimension == 0 || equation.sides.iter().any(|[_, denominator]| denominator.is_empty()) {
            return Err(Error::Length);
        }
        let scale = equation.inverses.map_or(0, |(_, scale)| scale);
        let divisor = i64::from(context.sized_for.radix.p).checked_pow(scale).ok_or(Error::TooLarge)? as u64;
        let circuits = equation.sides.map(|side| Quotient { dimension, lengths: side.map(<[_]>::len), divisor });
        let layout = layout(&circuits);
        let shape =
            fitting_shape(context.sized_for, context.modulus, dot_terms(&layout), |shape| need(shape, &layout))?;
        let (ring, memory) =
            kernel::Ring::build(shape, context.engine, context.modulus, claim(workspace, need(&shape, &layout))?);
        let memory = Secret(memory);

        let ([value, powers, series], scratch) = memory.0.parts(parts(&shape, &layout));
        let (tables, scratch) =
            scratch.parts([layout.left, layout.right].map(|side| shape.elements(side.coefficients)));
        let mut tables = tables.map(|table| table.as_elements(&ring));
        let ((mut inverse, scratch), mut is_invertible) = (scratch.matrix(&ring, layout.dimensions), Choice::TRUE);
        for (index, (table, [numerator, denominator])) in tables.iter_mut().zip(equation.sides).enumerate() {
            // The left side is applied to columns, so its matrices are transposed.
            let (given, transposed) = (equation.inverses.map(|(inverses, _)| inverses[index]), index == 0);
            given.unwrap_or(&denominator[0]).write_to(&ring, inverse.reborrow(), transposed, scratch);
            if given.is_none() {
                is_invertible &= matrix::invert(&ring, inverse.reborrow(), scratch);
            }
            let signed =
                numerator.iter().map(|matrix| (matrix, 1)).chain(denominator[1..].iter().map(|matrix| (matrix, -1)));
            for (out, (coefficient, sign)) in table.reborrow().deal(circuits[index].matrices()).zip(signed) {
                let mut out = MatrixMut::new(out, layout.dimensions);
                coefficient.write_to(&ring, out.reborrow(), transposed, scratch);
                matrix::multiply(&ring, out.reborrow(), inverse.view(), scratch);
                out.elements().iter_mut().for_each(|entry| ring.scale(entry, sign, scratch));
            }
        }
        let sides = [0, 1].map(|index| Operator { circuit: &circuits[index], coefficients: tables[index].view() });
        let solver = solver::Solver::new(&ring, layout, sides, series, scratch)?;
        initial.write_to(&ring, solver.term_mut(&ring, series), false, scratch);
        value.clear();
        let ([base, power], _) = powers.temporaries(&ring);
        ring.set_integer(power, 1);
        point.inspect(|point| point.write_to(&ring, base, scratch));
        Ok(Self { ring, solver, memory, has_point: point.is_some(), is_invertible })
    }

    pub(super) fn index(&self) -> usize {
        self.solver.index
    }

    pub(super) fn term(&self, out: &mut impl MatrixForm) {
        let [value, powers, _] = parts(&self.ring.shape, &self.solver.layout);
        out.read_from(&self.ring, self.solver.term(&self.ring, self.memory.0.split_ref(value.and(powers)).1));
    }

    pub(super) fn value(&self, out: &mut impl MatrixForm) {
        out.read_from(&self.ring, self.memory.0.matrix_ref(&self.ring, self.solver.layout.dimensions));
    }

    pub(super) fn advance(&mut self, terms: usize) {
        let ring = &self.ring;
        let ([value, powers, series], scratch) = self.memory.0.parts(parts(&ring.shape, &self.solver.layout));
        let (mut value, ([base, power], _)) = (value.as_elements(ring), powers.temporaries(ring));
        for _ in (self.solver.index..MAX_TERMS).take(terms) {
            for (total, entry) in value.iter_mut().zip(self.solver.term(ring, series).elements().iter()) {
                if self.has_point { ring.add_product(total, 1, entry, power, scratch) } else { ring.add(total, entry) }
            }
            if self.has_point {
                ring.mul(power, base, scratch);
            }
            self.solver.step(ring, &Serial, series, scratch);
        }
    }
}
