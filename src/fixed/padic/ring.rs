//! The operations that need tables or scratch space.

use core::marker::PhantomData;

use crypto_bigint::CtOption;
use rand_core::Rng;

use super::{Checked, Padic, PadicEquation, PadicMatrix, PadicParams, PadicSolver};
use crate::fixed::norm::{checked_weil, norm_words};
use crate::fixed::ring::{Context, context_words};
use crate::fixed::solver::solver_words;
use crate::fixed::{Error, LPolynomial};
use crate::kernel::{Backend, Shape};

/// The tables and the scratch space of the ring that R names, for its elements and its D × D matrices.
///
/// They are in the caller's workspace. With the `zeroize` feature, dropping it wipes the secrets there. Elements do not
/// borrow from it, and may pass between any two contexts of the same R.
///
/// ```
/// use hyperzeta::Backend;
/// use hyperzeta::fixed::{Padic, PadicMatrix, PadicRing, Workspace};
///
/// hyperzeta::padic_ring!(struct Z7 { p: 7, n: 1, digits: 30, modulus: [0, 1] });
///
/// let mut workspace = Workspace::<{ PadicRing::<Z7, 2>::WORKSPACE_WORDS }>::new();
/// let mut ring = PadicRing::<Z7, 2>::new(Backend::Auto, &mut workspace)?;
/// let matrix = PadicMatrix([[1, 2], [3, 4]].map(|row| row.map(Padic::integer)));
/// let inverse = ring.invert_matrix(&matrix).expect("the determinant, −2, is a unit");
/// assert_eq!(ring.mul_matrices(&matrix, &inverse), PadicMatrix::IDENTITY);
/// assert_eq!((inverse + inverse).trace(), Padic::integer(-5));
/// # Ok::<(), hyperzeta::fixed::Error>(())
/// ```
pub struct PadicRing<'a, R: PadicParams, const D: usize = 1>(Context<'a>, PhantomData<fn() -> R>);

impl<'a, R: PadicParams, const D: usize> PadicRing<'a, R, D> {
    /// The shape for products of its matrices.
    const SHAPE: Shape = {
        assert!(D > 0, "a matrix needs at least one row");
        let shape = Checked::<R>::SHAPE.with_bounds(D, 1);
        assert!(shape.is_supported(), "D is too large for the kernel");
        shape
    };

    /// The length of the workspace of [`new`](Self::new).
    pub const WORKSPACE_WORDS: usize = context_words(&Self::SHAPE, D);

    /// The length of the workspace of [`norm`](Self::norm) and [`l_polynomial`](Self::l_polynomial).
    pub const NORM_WORDS: usize = norm_words(&Self::SHAPE, D);

    /// The length of the workspace of [`solver`](Self::solver), if each of A, B, X, Y has at most `length` coefficients.
    pub const fn solver_words(length: usize) -> usize {
        solver_words(&Self::SHAPE, D, length)
    }

    /// Computes the tables, and checks that the modulus is irreducible.
    pub fn new(backend: Backend, workspace: &'a mut [u64]) -> Result<Self, Error> {
        Ok(Self(Context::new(&Self::SHAPE, D, R::MODULUS, backend, workspace)?, PhantomData))
    }

    /// A random element, within 2^−64 of uniform in each coefficient.
    pub fn random<G: Rng + ?Sized>(&mut self, rng: &mut G) -> Padic<R> {
        self.0.random(rng)
    }

    /// a·b.
    pub fn mul(&mut self, a: &Padic<R>, b: &Padic<R>) -> Padic<R> {
        self.0.mul(a, b)
    }

    /// a to a public power.
    pub fn pow(&mut self, a: &Padic<R>, exponent: u64) -> Padic<R> {
        self.0.pow(a, exponent)
    }

    /// 1/a, if a is not a multiple of p.
    pub fn invert(&mut self, a: &Padic<R>) -> CtOption<Padic<R>> {
        self.0.invert(a)
    }

    /// a·p^digits. For a negative `digits` the remainder is dropped, which takes a scale off a fixed-point value.
    pub fn shift(&mut self, a: &Padic<R>, digits: isize) -> Padic<R> {
        self.0.shift(a, digits)
    }

    /// a modulo p^digits.
    pub fn truncate(&mut self, a: &Padic<R>, digits: usize) -> Padic<R> {
        self.0.truncate(a, digits)
    }

    /// σ(a), for the automorphism σ that lifts the p-th power.
    pub fn frobenius(&mut self, a: &Padic<R>) -> Padic<R> {
        self.0.frobenius(a)
    }

    /// The root of X^q = X that is congruent to a.
    pub fn teichmuller(&mut self, a: &Padic<R>) -> Padic<R> {
        self.0.teichmuller(a)
    }

    /// a·b.
    pub fn mul_matrices(&mut self, a: &PadicMatrix<R, D>, b: &PadicMatrix<R, D>) -> PadicMatrix<R, D> {
        let mut product = *a;
        self.0.mul_matrices(&mut product, b);
        product
    }

    /// a⁻¹, if the determinant of a is not a multiple of p.
    pub fn invert_matrix(&mut self, a: &PadicMatrix<R, D>) -> CtOption<PadicMatrix<R, D>> {
        let mut inverse = *a;
        let is_invertible = self.0.invert_matrix(&mut inverse);
        CtOption::new(inverse, is_invertible)
    }

    /// Starts to solve `equation` from K₀ = `initial`. The value is taken at `point`, or else at 1.
    pub fn solver<'w>(
        &self,
        equation: &PadicEquation<'_, R, D>,
        initial: &PadicMatrix<R, D>,
        point: Option<&Padic<R>>,
        workspace: &'w mut [u64],
    ) -> Result<PadicSolver<'w, R, D>, Error> {
        PadicSolver::start(&self.0, equation, initial, point, workspace)
    }

    /// p^scale·F^(σ^(n−1))·…·F^σ·F from p^scale·F, in at most 2·log₂ n matrix products.
    ///
    /// It is none unless p^scale cleared the denominators of every partial product. Each of them loses `scale` top digits.
    pub fn norm(
        &self,
        matrix: &PadicMatrix<R, D>,
        scale: usize,
        workspace: &mut [u64],
    ) -> Result<CtOption<PadicMatrix<R, D>>, Error> {
        let mut norm = *matrix;
        let is_bounded = self.0.norm(&mut norm, scale, workspace)?;
        Ok(CtOption::new(norm, is_bounded))
    }

    /// The L-polynomial of a curve of genus D/2, from p^scale times the matrix of its p-th power Frobenius, of which
    /// `digits` digits are right. It is none if a denominator passes p^scale, or if the result breaks the Weil bounds.
    ///
    /// WIDTH is at least [`polynomial_limbs`](crate::fixed::polynomial_limbs), and CAPACITY is above D.
    pub fn l_polynomial<const WIDTH: usize, const CAPACITY: usize>(
        &self,
        frobenius: &PadicMatrix<R, D>,
        scale: usize,
        digits: usize,
        workspace: &mut [u64],
    ) -> Result<CtOption<LPolynomial<WIDTH, CAPACITY>>, Error> {
        let weil = const { checked_weil(&Self::SHAPE, D, WIDTH, CAPACITY) };
        self.0.l_polynomial(weil, frobenius, scale, digits, workspace)
    }
}
