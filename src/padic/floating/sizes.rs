//! When products can be done in floating point, and the sizes and constants of their transform.

use core::f64::consts::FRAC_PI_2;

use crate::padic::arena::{LINE, item, lines, max};
use crate::padic::backend::HALF_BITS;
use crate::padic::shape::{Reduction, Shape};

/// Whether doubles are in hardware, with a time that does not depend on their values unless these are subnormal.
const HAS_DOUBLES: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));
/// The largest odd part of the length of a transform.
const MAX_BRANCHES: usize = 7;
/// The shortest block: one leaf of the widest back end.
pub(super) const MIN_BLOCK: usize = 16;

/// The transform of a ring: the values of a real polynomial at the roots of t^N − i, where N ≥ n. Modulo that, the
/// coefficients of a product from N on are the imaginary parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floating {
    /// The first stage splits t^N − i into this many factors.
    pub(super) branches: usize,
    /// Their degree, a power of two from 16 on.
    pub(super) block: usize,
    /// The most terms in a dot product.
    pub(super) terms: usize,
    /// Whether the last word of a number is small enough not to be split.
    pub(super) has_short_top: bool,
}

impl Floating {
    /// For dot products of `terms` terms, in which the bounds on the coefficients of the factors add up to `mass`.
    /// None if a result might not be exact.
    pub(crate) const fn new(shape: &Shape, terms: usize, mass: u64) -> Option<Self> {
        let block = shape.degree.div_ceil(MAX_BRANCHES).next_multiple_of(MIN_BLOCK).next_power_of_two();
        // The error of a coefficient, in units of 2^−53 times the bound on an operand, must stay below 1/2.
        let error = shape.degree as u128 * (110 + 36 * block.ilog2() as u128 + 3 * terms as u128);
        // After the fold, a coefficient must stay below 2^51.
        let growth = 2 * shape.reduction.terms(shape.degree) as u128;
        let room = (1 << 52) / (if error > growth { error } else { growth }).saturating_mul(mass as u128 + 1);
        if shape.degree == 1 || matches!(shape.reduction, Reduction::Dense) || room <= 1 << HALF_BITS {
            return None;
        }
        let has_short_top = room > shape.radix.top.value as u128;
        Some(Self { branches: shape.degree.div_ceil(block), block, terms, has_short_top })
    }

    /// N.
    pub(crate) const fn points(&self) -> usize {
        self.branches * self.block
    }

    /// The real polynomials in an element.
    pub(crate) const fn planes(&self, shape: &Shape) -> usize {
        2 * shape.radix.words - self.has_short_top as usize
    }

    pub(crate) const fn table_words(&self, shape: &Shape) -> usize {
        let terms = shape.fold_terms();
        3 * self.points() + lines(2 * (self.branches + 1) * self.branches + terms) + (max(terms, 2) + 1) * shape.stride
    }
}

impl Shape {
    /// The transform for its small factors, if they have one on this target.
    pub(crate) const fn floating(&self) -> Option<Floating> {
        if HAS_DOUBLES { self.floating } else { None }
    }
}

/// The constants of a transform and of the fold by the modulus.
#[derive(Clone, Copy)]
pub(super) struct Constants<'a> {
    /// The twiddles' cosines, sines and tangents. The branches start at index `branches`, and node k has children 2k, 2k + 1.
    pub(super) twiddles: [&'a [u64]; 3],
    /// For each branch t^block − ω, the powers of ω. Then the roots of unity whose order divides the number of branches.
    pub(super) powers: &'a [[u64; 2]],
    /// Of the lower terms of the modulus.
    pub(super) exponents: &'a [u64],
    /// A stride with 1 in each slot below n, and then for each term one with its negated coefficient in the slots from
    /// its exponent to n. Strides of zeros follow if there are fewer than two terms.
    pub(super) diagonals: &'a [u64],
}

impl Floating {
    #[inline(always)]
    pub(super) fn constants<'a>(&self, shape: &Shape, table: &'a [u64]) -> Constants<'a> {
        let (twiddles, rest) = table.split_at(3 * self.points());
        let (powers, terms) = (2 * (self.branches + 1) * self.branches, shape.fold_terms());
        Constants {
            twiddles: [0, 1, 2].map(|row| item(twiddles, self.points(), row)),
            powers: rest[..powers].as_chunks().0,
            exponents: &rest[powers..powers + terms],
            diagonals: &rest[lines(powers + terms)..],
        }
    }

    /// exp(2πi·angle/4N), within 6·2^−53. The axes are exact, so that no tiny number arises.
    fn root(&self, angle: usize) -> [u64; 2] {
        let (sin, cos) = libm::sincos(FRAC_PI_2 * (angle % self.points()) as f64 / self.points() as f64);
        [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]][angle / self.points() % 4].map(f64::to_bits)
    }

    /// Writes the [`Constants`] into a zeroed table, given the lower coefficients of the modulus.
    pub(crate) fn write_table(&self, shape: &Shape, modulus: &[u64], table: &mut [u64]) {
        let (points, branches) = (self.points(), self.branches);
        let (real, rest) = table.split_at_mut(points);
        let (imaginary, rest) = rest.split_at_mut(points);
        let (tangents, rest) = rest.split_at_mut(points);
        for node in branches..points {
            // The node is t^(2h) − w², for a twiddle w whose angle is kept until the children have read it.
            let square = match node / 2 {
                parent if parent < branches => (1 + 4 * (node - branches)) * self.block,
                parent => real[parent] as usize + node % 2 * 2 * points,
            };
            real[node] = square as u64 / 2;
        }
        for ((real, imaginary), tangent) in real.iter_mut().zip(imaginary).zip(tangents) {
            [*real, *imaginary] = self.root(*real as usize);
            // An even power of a twiddle is i, so its cosine is not zero.
            *tangent = (f64::from_bits(*imaginary) / f64::from_bits(*real)).to_bits();
        }
        let (front, diagonals) = rest.split_at_mut(lines(2 * (branches + 1) * branches + shape.fold_terms()));
        let (powers, exponents) = front.split_at_mut(2 * (branches + 1) * branches);
        for (index, power) in powers.as_chunks_mut().0.iter_mut().enumerate() {
            let quarters = if index < branches * branches { 1 + 4 * (index / branches) } else { 4 };
            *power = self.root(quarters * (index % branches) * self.block);
        }
        let (ones, diagonals) = diagonals.split_at_mut(shape.stride);
        ones[..shape.degree].fill(1f64.to_bits());
        let terms = modulus[..shape.degree].iter().enumerate().filter(|&(_, &coefficient)| coefficient != 0);
        for (((exponent, &coefficient), out), diagonal) in
            terms.zip(exponents).zip(diagonals.chunks_exact_mut(shape.stride))
        {
            *out = exponent as u64;
            diagonal[exponent..shape.degree].fill((-(coefficient as f64)).to_bits());
        }
    }

    /// The distance between the transforms of two operands, or the coefficients of two results.
    pub(super) const fn pitch(&self) -> usize {
        4 * self.points() + 3 * LINE
    }

    /// How many results are folded together. One alone would wait for its own stores.
    pub(super) const fn group(&self, results: usize) -> usize {
        let group = if self.points() <= 256 { 256 / self.points() } else { 1 };
        if results < group { results } else { group }
    }

    /// The scratch space of a batch.
    pub(crate) const fn batch_words(&self, operands: usize, results: usize) -> usize {
        lines(results * (self.terms + 1)) + (results + max(operands, max(self.group(results), 1))) * self.pitch()
    }
}
