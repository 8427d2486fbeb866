//! Z_q/p^ε on const-generic limbs.

use crypto_bigint::{CtOption, Limb, Uint};
use rand_core::Rng;

use super::Error;
use super::workspace::{Secret, claim, workspace_words};
use crate::kernel::integer::{P_LIMIT, is_prime, power_bits};
use crate::kernel::ring::PIECE_BITS;
use crate::kernel::{self, Backend, Engine, MatrixMut, MatrixRef, Memory, Need, Reduction, Shape, Substitution};

/// An element of Z_q/p^ε: its coefficients in the generator t, constant term first. Z/p^ε is the case N = 1.
///
/// Arguments are read modulo p^ε, and results are below it.
pub type Element<const N: usize, const LIMBS: usize> = [Uint<LIMBS>; N];

/// A D × D matrix, as its rows.
pub type Matrix<const D: usize, const N: usize, const LIMBS: usize> = [[Element<N, LIMBS>; D]; D];

/// The limbs that hold a number below p^digits on this target.
pub const fn limbs(p: u32, digits: usize) -> usize {
    power_bits(1, p, digits).div_ceil(Limb::BITS as usize)
}

/// Z_p\[t\]/(f, p^DIGITS), for a monic f of degree N that is irreducible modulo P, sparse or dense.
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
pub struct Ring<'a, const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize> {
    ring: kernel::Ring<'a>,
    pub(super) engine: Engine,
    pub(super) modulus: &'a [u32],
    pub(super) sigma: &'a kernel::Element,
    scratch: Secret<'a>,
}

/// Builds the ring at the front of `memory`, if the modulus is sound. The rest, which is returned, has room for
/// [`Shape::power_need`].
pub(super) fn checked_ring<'a>(
    shape: Shape,
    engine: Engine,
    modulus: &[u32],
    memory: &'a mut Memory,
) -> Result<(kernel::Ring<'a>, &'a mut Memory), Error> {
    let is_monic = modulus.len() == shape.degree + 1 && modulus.last() == Some(&1);
    if !is_monic || modulus.iter().any(|&coefficient| coefficient >= shape.radix.p) {
        return Err(Error::Modulus);
    }
    let (ring, rest) = kernel::Ring::build(shape, engine, modulus, memory);
    if ring.is_unramified_field(rest) { Ok((ring, rest)) } else { Err(Error::Modulus) }
}

impl<'a, const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize> Ring<'a, P, N, DIGITS, LIMBS> {
    /// The shape for a dense modulus, which every workspace is sized for.
    pub(super) const DENSE: Shape = {
        assert!(P < P_LIMIT && is_prime(P), "P must be a prime below 65536");
        assert!(N > 0 && DIGITS > 0, "N and DIGITS must be positive");
        assert!(
            LIMBS >= limbs(P, DIGITS),
            "LIMBS is too small to hold P^DIGITS: use hyperzeta::fixed::limbs(P, DIGITS)"
        );
        let shape = Shape::new(P, N, DIGITS, Reduction::Dense);
        assert!(shape.is_supported(), "N or DIGITS is too large for the kernel");
        shape
    };

    /// The length of the workspace of [`new`](Self::new), for any modulus.
    pub const WORKSPACE_WORDS: usize = {
        let words = workspace_words(Self::need(&Self::DENSE));
        assert!(words < usize::MAX, "the workspace is too large for this target");
        words
    };

    /// The ring and σ(t), and then two arguments with the scratch space of any operation.
    const fn need(shape: &Shape) -> Need {
        let work = shape.elements(2).and(shape.substitution_need().or(shape.power_need()));
        Need::all(&[shape.ring_need(), shape.elements(1), work.or(shape.frobenius_need())])
    }

    /// The shape for dot products of this length: the sparse one, if the modulus is sparse and `need` is no larger.
    pub(super) fn shape(modulus: &[u32], dot_terms: usize, need: impl Fn(&Shape) -> Need) -> Result<Shape, Error> {
        let [own, dense] = [Reduction::of(modulus), Reduction::Dense]
            .map(|way| Shape::new(P, N, DIGITS, way).with_bounds(dot_terms, 1));
        let shape = if need(&own) <= need(&dense) { own } else { dense };
        shape.is_supported().then_some(shape).ok_or(Error::TooLarge)
    }

    /// Makes the ring. `modulus` has the N + 1 coefficients of f, each below P, constant term first.
    pub fn new(modulus: &'a [u32], backend: Backend, workspace: &'a mut [u64]) -> Result<Self, Error> {
        let engine = Engine::new(backend).ok_or(Error::Backend)?;
        let memory = claim(workspace, Self::need(&Self::DENSE))?;
        if modulus.iter().any(|&coefficient| coefficient >= P) {
            return Err(Error::Modulus);
        }
        let (ring, memory) = checked_ring(Self::shape(modulus, 1, Self::need)?, engine, modulus, memory)?;
        let (sigma, scratch) = memory.element(&ring);
        ring.write_frobenius(sigma, scratch);
        Ok(Self { ring, engine, modulus, sigma, scratch: Secret(scratch) })
    }

    /// Loads up to two arguments, runs `operation` on them, and reads the first back.
    fn apply(
        &mut self,
        arguments: &[&Element<N, LIMBS>],
        operation: impl FnOnce(&kernel::Ring<'_>, &mut kernel::Element, &kernel::Element, &mut Memory),
    ) -> Element<N, LIMBS> {
        let (ring, mut result) = (&self.ring, [Uint::ZERO; N]);
        let (mut values, scratch) = self.scratch.0.temporaries(ring);
        values.iter_mut().zip(arguments).for_each(|(value, argument)| ring.write_limbs(value, *argument, scratch));
        let [x, y] = values;
        operation(ring, x, y, scratch);
        read_element(ring, x, &mut result);
        result
    }

    /// A public integer.
    pub fn integer(&mut self, value: i64) -> Element<N, LIMBS> {
        self.apply(&[], |ring, x, _, _| ring.set_integer(x, value))
    }

    /// A random element, within 2^−64 of uniform in each coefficient.
    pub fn random<R: Rng + ?Sized>(&mut self, rng: &mut R) -> Element<N, LIMBS> {
        let pieces = (power_bits(1, P, DIGITS).next_multiple_of(PIECE_BITS) + 64) / PIECE_BITS;
        self.apply(&[], |ring, x, _, scratch| ring.write_pieces(x, pieces, &mut |_, _| rng.next_u32(), scratch))
    }

    /// a + b.
    pub fn add(&mut self, a: &Element<N, LIMBS>, b: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        self.apply(&[a, b], |ring, x, y, _| ring.add(x, y))
    }

    /// a − b.
    pub fn sub(&mut self, a: &Element<N, LIMBS>, b: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        self.apply(&[a, b], |ring, x, y, _| ring.sub(x, y))
    }

    /// a·b.
    pub fn mul(&mut self, a: &Element<N, LIMBS>, b: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        self.apply(&[a, b], |ring, x, y, scratch| ring.mul(x, y, scratch))
    }

    /// a to a public power.
    pub fn pow(&mut self, a: &Element<N, LIMBS>, exponent: u64) -> Element<N, LIMBS> {
        self.apply(&[a], |ring, x, _, scratch| ring.pow(x, exponent, scratch))
    }

    /// 1/a, if a is not a multiple of p.
    pub fn invert(&mut self, a: &Element<N, LIMBS>) -> CtOption<Element<N, LIMBS>> {
        let mut is_unit = crypto_bigint::Choice::FALSE;
        let inverse = self.apply(&[a], |ring, x, _, scratch| is_unit = ring.invert(x, scratch));
        CtOption::new(inverse, is_unit)
    }

    /// a·p^digits. For a negative `digits` the remainder is dropped, which takes a scale off a fixed-point value.
    pub fn shift(&mut self, a: &Element<N, LIMBS>, digits: isize) -> Element<N, LIMBS> {
        self.apply(&[a], |ring, x, _, scratch| ring.shift(x, digits, scratch))
    }

    /// a modulo p^digits.
    pub fn truncate(&mut self, a: &Element<N, LIMBS>, digits: usize) -> Element<N, LIMBS> {
        self.apply(&[a], |ring, x, _, _| ring.truncate(x, digits))
    }

    /// σ(a), for the automorphism σ that lifts the p-th power.
    pub fn frobenius(&mut self, a: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        let sigma = self.sigma;
        self.apply(&[a], |ring, x, _, scratch| {
            let (conjugate, scratch) = Substitution::new(ring, sigma, scratch);
            conjugate.apply(x.into(), scratch);
        })
    }

    /// The root of X^q = X that is congruent to a.
    pub fn teichmuller(&mut self, a: &Element<N, LIMBS>) -> Element<N, LIMBS> {
        self.apply(&[a], |ring, x, _, scratch| ring.teichmuller(x, scratch))
    }
}

fn read_element<const N: usize, const LIMBS: usize>(
    ring: &kernel::Ring<'_>,
    x: &kernel::Element,
    out: &mut Element<N, LIMBS>,
) {
    out.iter_mut().enumerate().for_each(|(slot, coefficient)| ring.read_limbs(x, slot, coefficient.as_mut_limbs()));
}

pub(super) fn read_matrix<const D: usize, const N: usize, const LIMBS: usize>(
    ring: &kernel::Ring<'_>,
    matrix: MatrixRef<'_>,
    out: &mut Matrix<D, N, LIMBS>,
) {
    out.as_flattened_mut().iter_mut().zip(matrix.elements().iter()).for_each(|(entry, x)| read_element(ring, x, entry));
}

pub(super) fn write_matrix<const D: usize, const N: usize, const LIMBS: usize>(
    ring: &kernel::Ring<'_>,
    mut out: MatrixMut<'_>,
    matrix: &Matrix<D, N, LIMBS>,
    transposed: bool,
    scratch: &mut Memory,
) {
    for (row, column) in (0..D).flat_map(|row| (0..D).map(move |column| (row, column))) {
        let place = if transposed { (column, row) } else { (row, column) };
        ring.write_limbs(&mut out[place], &matrix[row][column], scratch);
    }
}
