//! The solver, on typed matrices.

use core::marker::PhantomData;

use crypto_bigint::Choice;

use super::{Padic, PadicMatrix, PadicParams};
use crate::fixed::Error;
use crate::fixed::ring::Context;
use crate::fixed::solver::{Polynomials, Solution};

/// A·K'·B + A·K·X + Y·K·B = 0, for matrix polynomials in Γ that are listed from the constant term up.
pub struct PadicEquation<'e, R: PadicParams, const D: usize>(Polynomials<'e, PadicMatrix<R, D>>);

impl<'e, R: PadicParams, const D: usize> PadicEquation<'e, R, D> {
    /// For A₀ and B₀ whose determinants are units. X and Y may be empty.
    pub const fn new(
        a: &'e [PadicMatrix<R, D>],
        b: &'e [PadicMatrix<R, D>],
        x: &'e [PadicMatrix<R, D>],
        y: &'e [PadicMatrix<R, D>],
    ) -> Self {
        Self(Polynomials::new(a, b, x, y))
    }

    /// For any other invertible A₀ and B₀: gives p^scale·A₀⁻¹ and p^scale·B₀⁻¹, where p^scale is below 2^63.
    #[must_use]
    pub const fn with_inverses(self, a: &'e PadicMatrix<R, D>, b: &'e PadicMatrix<R, D>, scale: u32) -> Self {
        Self(self.0.with_inverses(a, b, scale))
    }
}

impl<R: PadicParams, const D: usize> Clone for PadicEquation<'_, R, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: PadicParams, const D: usize> Copy for PadicEquation<'_, R, D> {}

/// The power series K, one term at a time, with the value of the terms so far at 1 or at a point γ.
///
/// It keeps only a window of terms. Arithmetic is fixed point: each division by an index drops its remainder, so
/// multiply K₀ by a power of p that clears the denominators of the terms, and [`shift`](super::PadicRing::shift) it off
/// the results. [`working_digits`](crate::fixed::working_digits) tells how many digits the ring needs.
///
/// ```
/// use hyperzeta::Backend;
/// use hyperzeta::fixed::{Padic, PadicEquation, PadicMatrix, PadicRing, Workspace, working_digits};
///
/// // (1 + Γ)·K' − 10·K = 0 has the solution (1 + Γ)^10, which is 1024 at Γ = 1.
/// hyperzeta::padic_ring!(struct Z7 { p: 7, n: 1, digits: working_digits(7, 5, 11, 0, 0, 0), modulus: [0, 1] });
///
/// let mut tables = Workspace::<{ PadicRing::<Z7>::WORKSPACE_WORDS }>::new();
/// let mut ring = PadicRing::<Z7>::new(Backend::Auto, &mut tables)?;
/// let one = PadicMatrix::IDENTITY;
/// let (a, b, y) = ([one, one], [one], [PadicMatrix([[Padic::integer(-10)]])]);
///
/// let mut workspace = Workspace::<{ PadicRing::<Z7>::solver_words(2) }>::new();
/// let mut solver = ring.solver(&PadicEquation::new(&a, &b, &[], &y), &one, None, &mut workspace)?;
/// solver.advance(11);
/// assert_eq!(ring.truncate(&solver.value().0[0][0], 5), Padic::integer(1024));
/// # Ok::<(), hyperzeta::fixed::Error>(())
/// ```
pub struct PadicSolver<'a, R: PadicParams, const D: usize>(Solution<'a>, PhantomData<fn() -> R>);

impl<'a, R: PadicParams, const D: usize> PadicSolver<'a, R, D> {
    /// `context` is that of the ring R.
    pub(super) fn start(
        context: &Context<'_>,
        equation: &PadicEquation<'_, R, D>,
        initial: &PadicMatrix<R, D>,
        point: Option<&Padic<R>>,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        Ok(Self(Solution::start(context, &equation.0, initial, point, workspace)?, PhantomData))
    }

    /// Whether A₀ and B₀ could be inverted. If not, the terms mean nothing.
    pub fn is_valid(&self) -> Choice {
        self.0.is_invertible
    }

    /// The index of the current term.
    pub fn index(&self) -> usize {
        self.0.index()
    }

    /// The current term.
    pub fn term(&self) -> PadicMatrix<R, D> {
        let mut term = PadicMatrix::ZERO;
        self.0.term(&mut term);
        term
    }

    /// The sum of Kᵢ·γⁱ over the terms before the current one.
    pub fn value(&self) -> PadicMatrix<R, D> {
        let mut value = PadicMatrix::ZERO;
        self.0.value(&mut value);
        value
    }

    /// Moves `terms` terms on, up to index 2^31.
    pub fn advance(&mut self, terms: usize) {
        self.0.advance(terms);
    }
}
