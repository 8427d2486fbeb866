//! The solver, on plain arrays of limbs.

use crypto_bigint::Choice;

use super::{Element, Matrix, Ring};
use crate::fixed::Error;
use crate::fixed::solver::{Polynomials, Solution, solver_words};

/// A·K'·B + A·K·X + Y·K·B = 0, for matrix polynomials in Γ that are listed from the constant term up.
#[derive(Clone, Copy)]
pub struct Equation<'e, const D: usize, const N: usize, const LIMBS: usize>(Polynomials<'e, Matrix<D, N, LIMBS>>);

impl<'e, const D: usize, const N: usize, const LIMBS: usize> Equation<'e, D, N, LIMBS> {
    /// For A₀ and B₀ whose determinants are units. X and Y may be empty.
    pub const fn new(
        a: &'e [Matrix<D, N, LIMBS>],
        b: &'e [Matrix<D, N, LIMBS>],
        x: &'e [Matrix<D, N, LIMBS>],
        y: &'e [Matrix<D, N, LIMBS>],
    ) -> Self {
        Self(Polynomials::new(a, b, x, y))
    }

    /// For any other invertible A₀ and B₀: gives p^scale·A₀⁻¹ and p^scale·B₀⁻¹, where p^scale is below 2^63.
    #[must_use]
    pub const fn with_inverses(self, a: &'e Matrix<D, N, LIMBS>, b: &'e Matrix<D, N, LIMBS>, scale: u32) -> Self {
        Self(self.0.with_inverses(a, b, scale))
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
pub struct Solver<'a, const D: usize, const N: usize, const LIMBS: usize>(Solution<'a>);

impl<const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize> Ring<'_, P, N, DIGITS, LIMBS> {
    /// The length of the workspace of [`solver`](Self::solver), if each of A, B, X, Y has at most `length` coefficients.
    pub const fn solver_words(dimension: usize, length: usize) -> usize {
        solver_words(&Self::DENSE, dimension, length)
    }

    /// Starts to solve `equation` from K₀ = `initial`. The value is taken at `point`, or else at 1.
    pub fn solver<'w, const D: usize>(
        &self,
        equation: &Equation<'_, D, N, LIMBS>,
        initial: &Matrix<D, N, LIMBS>,
        point: Option<&Element<N, LIMBS>>,
        workspace: &'w mut [u64],
    ) -> Result<Solver<'w, D, N, LIMBS>, Error> {
        Solution::start(&self.0, &equation.0, initial, point, workspace).map(Solver)
    }
}

impl<const D: usize, const N: usize, const LIMBS: usize> Solver<'_, D, N, LIMBS> {
    /// Whether A₀ and B₀ could be inverted. If not, the terms mean nothing.
    pub fn is_valid(&self) -> Choice {
        self.0.is_invertible
    }

    /// The index of the current term.
    pub fn index(&self) -> usize {
        self.0.index()
    }

    /// Writes the current term.
    pub fn term(&self, out: &mut Matrix<D, N, LIMBS>) {
        self.0.term(out);
    }

    /// Writes the sum of Kᵢ·γⁱ over the terms before the current one.
    pub fn value(&self, out: &mut Matrix<D, N, LIMBS>) {
        self.0.value(out);
    }

    /// Moves `terms` terms on, up to index 2^31.
    pub fn advance(&mut self, terms: usize) {
        self.0.advance(terms);
    }
}
