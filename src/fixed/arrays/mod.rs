//! Z_q/p^ε on plain arrays of limbs. Each operation converts its arguments to the kernel's form, and its result back.

mod solver;

use crypto_bigint::{Choice, CtOption, Limb, Uint};
use rand_core::Rng;

pub use solver::{Equation, Solver};

use super::form::{ElementForm, MatrixForm};
use super::norm::{checked_weil, norm_words};
use super::ring::{Context, checked_shape, context_words};
use super::{Error, LPolynomial};
use crate::kernel::integer::power_bits;
use crate::kernel::{self, Backend, Memory, Reduction, Shape};

/// An element of Z_q/p^ε: its coefficients in the generator t, constant term first. Z/p^ε is the case N = 1.
///
/// Arguments are read modulo p^ε, and results are below it. The `==` of arrays stops at the first difference, so compare
/// secrets with [`CtEq`](crypto_bigint::CtEq), or use a [`Padic`](super::Padic).
pub type Element<const N: usize, const LIMBS: usize> = [Uint<LIMBS>; N];

/// A D × D matrix, as its rows.
pub type Matrix<const D: usize, const N: usize, const LIMBS: usize> = [[Element<N, LIMBS>; D]; D];

impl<const N: usize, const LIMBS: usize> ElementForm for Element<N, LIMBS> {
    const ZERO: Self = [Uint::ZERO; N];

    fn write_to(&self, ring: &kernel::Ring<'_>, out: &mut kernel::Element, scratch: &mut Memory) {
        ring.write_limbs(out, self, scratch);
    }

    fn read_from(&mut self, ring: &kernel::Ring<'_>, x: &kernel::Element) {
        self.iter_mut()
            .enumerate()
            .for_each(|(slot, coefficient)| ring.read_limbs(x, slot, coefficient.as_mut_limbs()));
    }
}

impl<const D: usize, const N: usize, const LIMBS: usize> MatrixForm for Matrix<D, N, LIMBS> {
    type Entry = Element<N, LIMBS>;
    const DIMENSION: usize = D;

    fn entries(&self) -> &[Self::Entry] {
        self.as_flattened()
    }

    fn entries_mut(&mut self) -> &mut [Self::Entry] {
        self.as_flattened_mut()
    }
}

/// The limbs that hold a number below p^digits on this target.
pub const fn limbs(p: u32, digits: usize) -> usize {
    power_bits(1, p, digits).div_ceil(Limb::BITS as usize)
}

/// Z_p\[t\]/(f, p^DIGITS), for a monic f of degree N that is irreducible modulo P, sparse or dense.
///
/// The modulus is given at run time, and the elements are plain arrays. If it is known at compile time,
/// [`PadicRing`](super::PadicRing) is faster and keeps the elements of different rings apart.
///
/// ```
/// use hyperzeta::Backend;
/// use hyperzeta::fixed::{Ring, Workspace, limbs};
///
/// type Z9<'a> = Ring<'a, 3, 2, 50, { limbs(3, 50) }>;
///
/// let mut workspace = Workspace::<{ Z9::WORKSPACE_WORDS }>::new();
/// let mut ring = Z9::new(&[2, 2, 1], Backend::Auto, &mut workspace)?;
/// let root = ring.teichmuller(&[0u8.into(), 1u8.into()]);
/// assert_eq!(ring.pow(&root, 4), ring.integer(-1));
/// assert_eq!(ring.frobenius(&root), ring.pow(&root, 3));
/// # Ok::<(), hyperzeta::fixed::Error>(())
/// ```
///
/// Too few limbs, or a P that is not a prime below 2^16, is a compile error:
///
/// ```compile_fail,E0080
/// let _ = hyperzeta::fixed::Workspace::<{ hyperzeta::fixed::Ring::<3, 2, 50, 1>::WORKSPACE_WORDS }>::new();
/// ```
pub struct Ring<'a, const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize>(Context<'a>);

impl<'a, const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize> Ring<'a, P, N, DIGITS, LIMBS> {
    /// The shape for a dense modulus, which every workspace is sized for.
    const DENSE: Shape = {
        let shape = checked_shape(P, N, DIGITS, Reduction::Dense);
        assert!(
            LIMBS >= limbs(P, DIGITS),
            "LIMBS is too small to hold P^DIGITS: use hyperzeta::fixed::limbs(P, DIGITS)"
        );
        shape
    };

    /// The length of the workspace of [`new`](Self::new), for any modulus.
    pub const WORKSPACE_WORDS: usize = context_words(&Self::DENSE, 0);

    /// Makes the ring. `modulus` has the N + 1 coefficients of f, each below P, constant term first.
    pub fn new(modulus: &'a [u32], backend: Backend, workspace: &'a mut [u64]) -> Result<Self, Error> {
        Context::new(&Self::DENSE, 0, modulus, backend, workspace).map(Self)
    }

    /// A public integer.
    pub fn integer(&mut self, value: i64) -> Element<N, LIMBS> {
        self.0.apply(&[], |ring, x, _, _| ring.set_integer(x, value))
    }

    /// A random element, within 2^−64 of uniform in each coefficient.
    pub fn random<R: Rng + ?Sized>(&mut self, rng: &mut R) -> Element<N, LIMBS> {
        self.0.random(rng)
    }

    /// a + b.
    pub fn add(&mut self, a: &Element<N, LIMBS>, b: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        self.0.apply(&[a, b], |ring, x, y, _| ring.add(x, y))
    }

    /// a − b.
    pub fn sub(&mut self, a: &Element<N, LIMBS>, b: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        self.0.apply(&[a, b], |ring, x, y, _| ring.sub(x, y))
    }

    /// a·b.
    pub fn mul(&mut self, a: &Element<N, LIMBS>, b: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        self.0.mul(a, b)
    }

    /// a to a public power.
    pub fn pow(&mut self, a: &Element<N, LIMBS>, exponent: u64) -> Element<N, LIMBS> {
        self.0.pow(a, exponent)
    }

    /// 1/a, if a is not a multiple of p.
    pub fn invert(&mut self, a: &Element<N, LIMBS>) -> CtOption<Element<N, LIMBS>> {
        self.0.invert(a)
    }

    /// a·p^digits. For a negative `digits` the remainder is dropped, which takes a scale off a fixed-point value.
    pub fn shift(&mut self, a: &Element<N, LIMBS>, digits: isize) -> Element<N, LIMBS> {
        self.0.shift(a, digits)
    }

    /// a modulo p^digits.
    pub fn truncate(&mut self, a: &Element<N, LIMBS>, digits: usize) -> Element<N, LIMBS> {
        self.0.truncate(a, digits)
    }

    /// σ(a), for the automorphism σ that lifts the p-th power.
    pub fn frobenius(&mut self, a: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        self.0.frobenius(a)
    }

    /// The root of X^q = X that is congruent to a.
    pub fn teichmuller(&mut self, a: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        self.0.teichmuller(a)
    }

    /// The length of the workspace of [`norm`](Self::norm) and [`l_polynomial`](Self::l_polynomial).
    pub const fn norm_words(dimension: usize) -> usize {
        norm_words(&Self::DENSE, dimension)
    }

    /// Replaces p^scale·F by p^scale·F^(σ^(N−1))·…·F^σ·F, in at most 2·log₂ N matrix products.
    ///
    /// Tells whether p^scale cleared the denominators of every partial product. Each of them loses `scale` top digits.
    pub fn norm<const D: usize>(
        &self,
        matrix: &mut Matrix<D, N, LIMBS>,
        scale: usize,
        workspace: &mut [u64],
    ) -> Result<Choice, Error> {
        self.0.norm(matrix, scale, workspace)
    }

    /// The L-polynomial of a curve of genus D/2, from p^scale times the matrix of its p-th power Frobenius, of which
    /// `digits` digits are right. It is none if a denominator passes p^scale, or if the result breaks the Weil bounds.
    ///
    /// WIDTH is at least [`polynomial_limbs`](crate::fixed::polynomial_limbs), and CAPACITY is above D.
    pub fn l_polynomial<const D: usize, const WIDTH: usize, const CAPACITY: usize>(
        &self,
        frobenius: &Matrix<D, N, LIMBS>,
        scale: usize,
        digits: usize,
        workspace: &mut [u64],
    ) -> Result<CtOption<LPolynomial<WIDTH, CAPACITY>>, Error> {
        let weil = const { checked_weil(&Self::DENSE, D, WIDTH, CAPACITY) };
        self.0.l_polynomial(weil, frobenius, scale, digits, workspace)
    }
}
