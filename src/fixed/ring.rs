//! Z_q/p^ε in the caller's workspace, for elements of any [form](super::form).

use crypto_bigint::{Choice, CtOption};
use rand_core::Rng;

use super::Error;
use super::form::{ElementForm, MatrixForm};
use super::workspace::{Secret, claim, workspace_words};
use crate::kernel::integer::{P_LIMIT, is_prime, power_bits};
use crate::kernel::ring::PIECE_BITS;
use crate::kernel::{self, Backend, Dimensions, Engine, Memory, Need, Packing, Reduction, Shape, Substitution, matrix};

/// The shape of a ring. It is for constants, in which its assertions are compile errors.
pub(super) const fn checked_shape(p: u32, degree: usize, digits: usize, reduction: Reduction) -> Shape {
    assert!(p < P_LIMIT && is_prime(p), "P must be a prime below 65536");
    assert!(degree > 0 && digits > 0, "N and DIGITS must be positive");
    let shape = Shape::packed(Packing::FIXED, p, degree, digits, reduction);
    assert!(shape.is_supported(), "N or DIGITS is too large for the kernel");
    shape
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

/// The shape for dot products of this length. It reduces in the modulus's own way, unless that takes more memory than
/// the way of `sized_for`, from which the length of the workspace was computed.
pub(super) fn fitting_shape(
    sized_for: &Shape,
    modulus: &[u32],
    dot_terms: usize,
    need: impl Fn(&Shape) -> Need,
) -> Result<Shape, Error> {
    let (radix, degree) = (&sized_for.radix, sized_for.degree);
    let [own, sized] = [Reduction::of(modulus), sized_for.reduction]
        .map(|way| Shape::packed(Packing::FIXED, radix.p, degree, radix.digits, way).with_bounds(dot_terms, 1));
    let shape = if need(&own) <= need(&sized) { own } else { sized };
    shape.is_supported().then_some(shape).ok_or(Error::TooLarge)
}

/// The ring with its tables and its scratch space. [`Ring`](super::Ring) and [`PadicRing`](super::PadicRing) wrap it,
/// and document its operations.
pub(super) struct Context<'a> {
    ring: kernel::Ring<'a>,
    /// The shape from which the lengths of all workspaces are computed.
    pub(super) sized_for: &'static Shape,
    pub(super) engine: Engine,
    pub(super) modulus: &'a [u32],
    /// σ(t).
    pub(super) sigma: &'a kernel::Element,
    scratch: Secret<'a>,
}

/// The ring and σ(t), and then two arguments with the scratch space of any operation. The arguments are elements, or
/// matrices of this dimension if it is not 0.
const fn need(shape: &Shape, dimension: usize) -> Need {
    let mut work = shape.elements(2).and(shape.substitution_need().or(shape.power_need()));
    if dimension > 0 {
        let square = Dimensions::square(dimension);
        let product = shape.matrix(square).and(matrix::product_need(shape, square));
        work = work.or(shape.matrix(square).and(product.or(matrix::inverse_need(shape, dimension))));
    }
    Need::all(&[shape.ring_need(), shape.elements(1), work.or(shape.frobenius_need())])
}

/// The length of the workspace of [`Context::new`]. It is for constants, like [`checked_shape`].
pub(super) const fn context_words(sized_for: &Shape, dimension: usize) -> usize {
    let words = workspace_words(need(sized_for, dimension));
    assert!(words < usize::MAX, "the workspace is too large for this target");
    words
}

impl<'a> Context<'a> {
    /// Makes the ring, with room for matrices of this dimension. `sized_for` allows dot products as long as their rows.
    pub(super) fn new(
        sized_for: &'static Shape,
        dimension: usize,
        modulus: &'a [u32],
        backend: Backend,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        debug_assert!(dimension <= sized_for.dot_terms);
        let engine = Engine::new(backend).ok_or(Error::Backend)?;
        let memory = claim(workspace, need(sized_for, dimension))?;
        if modulus.iter().any(|&coefficient| coefficient >= sized_for.radix.p) {
            return Err(Error::Modulus);
        }
        let shape = fitting_shape(sized_for, modulus, dimension, |shape| need(shape, dimension))?;
        let (ring, memory) = checked_ring(shape, engine, modulus, memory)?;
        let (sigma, scratch) = memory.element(&ring);
        ring.write_frobenius(sigma, scratch);
        Ok(Self { ring, sized_for, engine, modulus, sigma, scratch: Secret(scratch) })
    }

    /// Loads up to two arguments, runs `operation` on them, and reads the first back.
    pub(super) fn apply<E: ElementForm>(
        &mut self,
        arguments: &[&E],
        operation: impl FnOnce(&kernel::Ring<'_>, &mut kernel::Element, &kernel::Element, &mut Memory),
    ) -> E {
        let (ring, mut result) = (&self.ring, E::ZERO);
        let (mut values, scratch) = self.scratch.0.temporaries(ring);
        values.iter_mut().zip(arguments).for_each(|(value, argument)| argument.write_to(ring, value, scratch));
        let [x, y] = values;
        operation(ring, x, y, scratch);
        result.read_from(ring, x);
        result
    }

    pub(super) fn random<E: ElementForm, R: Rng + ?Sized>(&mut self, rng: &mut R) -> E {
        // With 64 more bits than p^ε has, the remainder is within 2^−64 of uniform.
        let radix = &self.ring.shape.radix;
        let pieces = (power_bits(1, radix.p, radix.digits) + 64).div_ceil(PIECE_BITS);
        self.apply(&[], |ring, x, _, scratch| ring.write_pieces(x, pieces, |_, _| rng.next_u32(), scratch))
    }

    pub(super) fn mul<E: ElementForm>(&mut self, a: &E, b: &E) -> E {
        self.apply(&[a, b], |ring, x, y, scratch| ring.mul(x, y, scratch))
    }

    pub(super) fn pow<E: ElementForm>(&mut self, a: &E, exponent: u64) -> E {
        self.apply(&[a], |ring, x, _, scratch| ring.pow(x, exponent, scratch))
    }

    pub(super) fn invert<E: ElementForm>(&mut self, a: &E) -> CtOption<E> {
        let mut is_unit = Choice::FALSE;
        let inverse = self.apply(&[a], |ring, x, _, scratch| is_unit = ring.invert(x, scratch));
        CtOption::new(inverse, is_unit)
    }

    pub(super) fn shift<E: ElementForm>(&mut self, a: &E, digits: isize) -> E {
        self.apply(&[a], |ring, x, _, scratch| ring.shift(x, digits, scratch))
    }

    pub(super) fn truncate<E: ElementForm>(&mut self, a: &E, digits: usize) -> E {
        self.apply(&[a], |ring, x, _, _| ring.truncate(x, digits))
    }

    pub(super) fn frobenius<E: ElementForm>(&mut self, a: &E) -> E {
        let sigma = self.sigma;
        self.apply(&[a], |ring, x, _, scratch| {
            let (conjugate, scratch) = Substitution::new(ring, sigma, scratch);
            conjugate.apply(x.into(), scratch);
        })
    }

    pub(super) fn teichmuller<E: ElementForm>(&mut self, a: &E) -> E {
        self.apply(&[a], |ring, x, _, scratch| ring.teichmuller(x, scratch))
    }

    /// a ← a·b, for matrices of the dimension that it was made with.
    pub(super) fn mul_matrices<M: MatrixForm>(&mut self, a: &mut M, b: &M) {
        let (ring, square) = (&self.ring, Dimensions::square(M::DIMENSION));
        let (mut left, scratch) = self.scratch.0.matrix(ring, square);
        let (mut right, scratch) = scratch.matrix(ring, square);
        a.write_to(ring, left.reborrow(), false, scratch);
        b.write_to(ring, right.reborrow(), false, scratch);
        matrix::multiply(ring, left.reborrow(), right.view(), scratch);
        a.read_from(ring, left.view());
    }

    /// a ← a⁻¹, for a matrix of that dimension. Tells whether its determinant was a unit.
    pub(super) fn invert_matrix<M: MatrixForm>(&mut self, a: &mut M) -> Choice {
        let ring = &self.ring;
        let (mut entries, scratch) = self.scratch.0.matrix(ring, Dimensions::square(M::DIMENSION));
        a.write_to(ring, entries.reborrow(), false, scratch);
        let is_invertible = matrix::invert(ring, entries.reborrow(), scratch);
        a.read_from(ring, entries.view());
        is_invertible
    }
}
