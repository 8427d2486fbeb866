//! The paper's Theorem 2 for the user's own equation.

use crypto_bigint::Choice;

use super::ring::{read_matrix, write_matrix};
use super::workspace::{Secret, claim, workspace_words};
use super::{Element, Error, Matrix, Ring};
use crate::kernel::integer::{ceil_log, max};
use crate::kernel::solver::{self, Layout, MAX_TERMS, Operator, Quotient, Serial, Side};
use crate::kernel::{self, Dimensions, FactorSize, MatrixMut, Need, Shape, matrix};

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

/// A·K'·B + A·K·X + Y·K·B = 0, for matrix polynomials in Γ that are listed from the constant term up.
#[derive(Clone, Copy)]
pub struct Equation<'e, const D: usize, const N: usize, const LIMBS: usize> {
    /// Numerator and denominator on the left, then on the right.
    sides: [[&'e [Matrix<D, N, LIMBS>]; 2]; 2],
    inverses: Option<([&'e Matrix<D, N, LIMBS>; 2], u32)>,
}

impl<'e, const D: usize, const N: usize, const LIMBS: usize> Equation<'e, D, N, LIMBS> {
    /// For A₀ and B₀ whose determinants are units. X and Y may be empty.
    pub const fn new(
        a: &'e [Matrix<D, N, LIMBS>],
        b: &'e [Matrix<D, N, LIMBS>],
        x: &'e [Matrix<D, N, LIMBS>],
        y: &'e [Matrix<D, N, LIMBS>],
    ) -> Self {
        Self { sides: [[y, a], [x, b]], inverses: None }
    }

    /// For any other invertible A₀ and B₀: gives p^scale·A₀⁻¹ and p^scale·B₀⁻¹, where p^scale is below 2^63.
    #[must_use]
    pub const fn with_inverses(self, a: &'e Matrix<D, N, LIMBS>, b: &'e Matrix<D, N, LIMBS>, scale: u32) -> Self {
        Self { inverses: Some(([a, b], scale)), ..self }
    }
}

/// The power series K, one term at a time, with the value of the terms so far at 1 or at a point γ.
///
/// It keeps only a window of terms. Arithmetic is fixed point: each division by an index drops its remainder, so
/// multiply K₀ by a power of p that clears the denominators of the terms, and [`Ring::shift`] it off the results.
///
/// ```
/// use hyperzeta::Backend;
/// use hyperzeta::fixed::{Equation, Ring, Workspace, limbs, working_digits};
///
/// // (1 + Γ)·K' − 10·K = 0 has the solution (1 + Γ)^10, which is 1024 at Γ = 1.
/// const DIGITS: usize = working_digits(7, 5, 11, 0, 0, 0);
/// type Z7<'a> = Ring<'a, 7, 1, DIGITS, { limbs(7, DIGITS) }>;
///
/// let mut tables = Workspace::<{ Z7::WORKSPACE_WORDS }>::new();
/// let mut ring = Z7::new(&[0, 1], Backend::Auto, &mut tables)?;
/// let [one, minus_ten] = [1, -10].map(|value| [[ring.integer(value)]]);
/// let (a, b, y) = ([one, one], [one], [minus_ten]);
///
/// let mut workspace = Workspace::<{ Z7::solver_words(1, 2) }>::new();
/// let mut solver = ring.solver(&Equation::new(&a, &b, &[], &y), &one, None, &mut workspace)?;
/// solver.advance(11);
/// let mut value = one;
/// solver.value(&mut value);
/// assert_eq!(ring.truncate(&value[0][0], 5), ring.integer(1024));
/// # Ok::<(), hyperzeta::fixed::Error>(())
/// ```
pub struct Solver<'a, const D: usize, const N: usize, const LIMBS: usize> {
    ring: kernel::Ring<'a>,
    solver: solver::Solver,
    /// The value, the point and its current power, the solver's memory, and scratch space.
    memory: Secret<'a>,
    has_point: bool,
    is_invertible: Choice,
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

impl<const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize> Ring<'_, P, N, DIGITS, LIMBS> {
    /// The length of the workspace of [`solver`](Self::solver), if each of A, B, X, Y has at most `length` coefficients.
    pub const fn solver_words(dimension: usize, length: usize) -> usize {
        let layout = layout(&[Quotient { dimension, lengths: [length, max(length, 1)], divisor: 1 }; 2]);
        workspace_words(need(&Self::DENSE.with_bounds(dot_terms(&layout), 1), &layout))
    }

    /// Starts to solve `equation` from K₀ = `initial`. The value is taken at `point`, or else at 1.
    pub fn solver<'w, const D: usize>(
        &self,
        equation: &Equation<'_, D, N, LIMBS>,
        initial: &Matrix<D, N, LIMBS>,
        point: Option<&Element<N, LIMBS>>,
        workspace: &'w mut [u64],
    ) -> Result<Solver<'w, D, N, LIMBS>, Error> {
        if D == 0 || equation.sides.iter().any(|[_, denominator]| denominator.is_empty()) {
            return Err(Error::Length);
        }
        let scale = equation.inverses.map_or(0, |(_, scale)| scale);
        let divisor = i64::from(P).checked_pow(scale).ok_or(Error::TooLarge)? as u64;
        let circuits = equation.sides.map(|side| Quotient { dimension: D, lengths: side.map(<[_]>::len), divisor });
        let layout = layout(&circuits);
        let shape = Self::shape(self.modulus, dot_terms(&layout), |shape| need(shape, &layout))?;
        let (ring, memory) =
            kernel::Ring::build(shape, self.engine, self.modulus, claim(workspace, need(&shape, &layout))?);
        let memory = Secret(memory);

        let ([value, powers, series], scratch) = memory.0.parts(parts(&shape, &layout));
        let (tables, scratch) =
            scratch.parts([layout.left, layout.right].map(|side| shape.elements(side.coefficients)));
        let mut tables = tables.map(|table| table.as_elements(&ring));
        let ((mut inverse, scratch), mut is_invertible) = (scratch.matrix(&ring, layout.dimensions), Choice::TRUE);
        for (index, (table, [numerator, denominator])) in tables.iter_mut().zip(equation.sides).enumerate() {
            // The left side is applied to columns, so its matrices are transposed.
            let (given, transposed) = (equation.inverses.map(|(inverses, _)| inverses[index]), index == 0);
            write_matrix(&ring, inverse.reborrow(), given.unwrap_or(&denominator[0]), transposed, scratch);
            if given.is_none() {
                is_invertible &= matrix::invert(&ring, inverse.reborrow(), scratch);
            }
            let signed =
                numerator.iter().map(|matrix| (matrix, 1)).chain(denominator[1..].iter().map(|matrix| (matrix, -1)));
            for (out, (coefficient, sign)) in table.reborrow().deal(circuits[index].matrices()).zip(signed) {
                let mut out = MatrixMut::new(out, layout.dimensions);
                write_matrix(&ring, out.reborrow(), coefficient, transposed, scratch);
                matrix::multiply(&ring, out.reborrow(), inverse.view(), scratch);
                out.elements().iter_mut().for_each(|entry| ring.scale(entry, sign, scratch));
            }
        }
        let sides = [0, 1].map(|index| Operator { circuit: &circuits[index], coefficients: tables[index].view() });
        let solver = solver::Solver::new(&ring, layout, sides, series, scratch)?;
        write_matrix(&ring, solver.term_mut(&ring, series), initial, false, scratch);
        value.clear();
        let ([base, power], _) = powers.temporaries(&ring);
        ring.set_integer(power, 1);
        point.inspect(|point| ring.write_limbs(base, *point, scratch));
        Ok(Solver { ring, solver, memory, has_point: point.is_some(), is_invertible })
    }
}

impl<const D: usize, const N: usize, const LIMBS: usize> Solver<'_, D, N, LIMBS> {
    /// Whether A₀ and B₀ could be inverted. If not, the terms mean nothing.
    pub fn is_valid(&self) -> Choice {
        self.is_invertible
    }

    /// The index of the current term.
    pub fn index(&self) -> usize {
        self.solver.index
    }

    /// Writes the current term.
    pub fn term(&self, out: &mut Matrix<D, N, LIMBS>) {
        let [value, powers, _] = parts(&self.ring.shape, &self.solver.layout);
        read_matrix(&self.ring, self.solver.term(&self.ring, self.memory.0.split_ref(value.and(powers)).1), out);
    }

    /// Writes the sum of Kᵢ·γⁱ over the terms before the current one.
    pub fn value(&self, out: &mut Matrix<D, N, LIMBS>) {
        read_matrix(&self.ring, self.memory.0.matrix_ref(&self.ring, Dimensions::square(D)), out);
    }

    /// Moves `terms` terms on, up to index 2^31.
    pub fn advance(&mut self, terms: usize) {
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
