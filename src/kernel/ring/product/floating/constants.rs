//! The table of a ring that multiplies in floating point. All of it is public.

use core::f64::consts::FRAC_PI_2;

use bytemuck::TransparentWrapper;

use super::row;
use super::sizes::Floating;
use crate::kernel::integer::max;
use crate::kernel::memory::{Memory, Need, lines};
use crate::kernel::ring::{Element, Shape};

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
    /// The memory of the [`Constants`], in the order of their fields.
    pub(crate) const fn table_need(&self, shape: &Shape) -> Need {
        let terms = shape.fold_terms();
        Need::all(&[
            Need::words(self.points()).times(3),
            Need::words(2 * (self.branches + 1) * self.branches + terms),
            Need::words(shape.stride).times(max(terms, 2) + 1),
        ])
    }

    #[inline(always)]
    pub(super) fn constants<'a>(&self, shape: &Shape, table: &'a Memory) -> Constants<'a> {
        let (twiddles, rest) = Memory::peel_ref(table).split_at(3 * self.points());
        let (powers, terms) = (2 * (self.branches + 1) * self.branches, shape.fold_terms());
        Constants {
            twiddles: [
                row(twiddles, self.points(), 0),
                row(twiddles, self.points(), 1),
                row(twiddles, self.points(), 2),
            ],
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

    /// Writes the [`Constants`], given the lower coefficients of the modulus.
    pub(crate) fn write_table(&self, shape: &Shape, modulus: &Element, table: &mut Memory) {
        table.clear();
        let (table, modulus) = (Memory::peel_mut(table), modulus.plane(shape, 0));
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
            terms.take(shape.fold_terms()).zip(exponents).zip(diagonals.chunks_exact_mut(shape.stride))
        {
            *out = exponent as u64;
            diagonal[exponent..shape.degree].fill((-(coefficient as f64)).to_bits());
        }
    }
}
