//! The value of Frobenius at 1 over Z_p, one side at a time.
//!
//! The solution of F′ + F·G = p·Γ^(p−1)·G(Γ^p)·F is F = A(Γ^p)·F(0)·B(Γ), where A′ = G·A and B′ = −B·G start at the
//! identity. The poles of F are cleared by a(Γ)·ρ(Γ^p)^j, so to the precision wanted
//!
//! ```text
//! K = ρ(Γ^p)^j·A(Γ^p) · a(Γ)·F(0)·B(Γ)
//!     └─ left side ─┘   └─ right side ─┘
//! ```
//!
//! is a polynomial. The left side has one term for each *block* of p terms, so K(1) needs only the partial sums of the
//! right side at the ends of the blocks. Against the [two-sided solver](super::value_at_one) that halves the work, and no
//! window of p terms is kept. The price is precision: A and B have denominators, which cancel only in the product.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`bounds`], [`choice`] | The blocks and the digits, and whether this solver is the better one |
//! | [`lines`], [`loops`] | Exact arithmetic on Z_p in floating point, for weights that are small integers |
//! | [`side`] | A circuit as a tight loop |
//! | [`left`], [`right`] | The two factors of K |
//! | [`products`], [`pass`] | Their product, and the saved state |

mod bounds;
mod choice;
mod left;
mod lines;
mod loops;
mod pass;
mod products;
mod right;
mod side;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use self::bounds::SidePrecision;
pub(crate) use self::bounds::{Extent, Request};
pub(crate) use self::choice::cost_if_chosen;
use self::lines::{Combination, Divisor, LANES, LineShape};
use self::loops::LineRing;
use self::pass::Pass;
use self::products::{ProductSums, product_mass};
use self::right::horner_mass;
use self::side::{DIVISION_OPERATIONS, Schedule, TERM_OPERATIONS, denominators_too_large};
use super::{Graph, require_tail};
use crate::algebra::local_ring::Residues;
use crate::algebra::zq::{Number, Zq};
use crate::algebra::{FqElement, balanced};
use crate::error::{Error, ErrorKind};
use crate::kernel::backend::HAS_DOUBLES;
use crate::kernel::solver::circuit::PulledBack;
use crate::kernel::{Backend, Engine};
use crate::runtime::{Context, Cost, StateFormat, fingerprint, seconds_per_operation};

/// The most steps in a pass, so that they can be counted on every target.
const MAX_STEPS: usize = i32::MAX as usize;
/// The vector operations from one call of the monitor to the next: about a tenth of a millisecond.
const REPORT_OPERATIONS: f64 = 2e5;

/// The time of one vector operation in this solver's loops.
///
/// They load a vector for each product, where the kernel's transforms work in registers. So they gain less from AVX-512
/// than the kernel does. The factor is fitted on the processor of docs/performance.md.
fn seconds_per_line_operation(backend: Backend) -> f64 {
    seconds_per_operation(backend) * if backend.resolve() == Some(Backend::Avx512) { 1.35 } else { 1.0 }
}

/// The integers of least absolute value above some elements of F_p. Small weights allow long words.
pub(crate) fn small_lift(residues: &[FqElement], p: u32) -> Vec<i64> {
    residues.iter().map(|residue| balanced(residue.coefficients()[0], p)).collect()
}

/// The polynomial a(Γ)·ρ(Γ^p)^j that clears the finite poles, by its factors. Both have a unit as their value at 1.
#[derive(Clone, Copy)]
pub(crate) struct SplitClearing<'a> {
    /// ρ, with the constant term 1. It matters only modulo p, and is a [`small_lift`].
    pub(crate) rho: &'a [i64],
    /// a, which is right to the digits of F(1).
    pub(crate) exact: &'a [BigInt],
}

/// What the parts of a pass share.
#[derive(Clone, Copy, Debug)]
struct Sizes {
    p: usize,
    /// Those of F.
    rows: usize,
    columns: usize,
    /// All blocks, with those of the tail.
    blocks: usize,
    /// The partial sums of K that must agree, and the blocks from one to the next. The last is that of all blocks.
    ends: usize,
    gap: usize,
    /// The degree of ρ with its roots at infinity, and j.
    degree: usize,
    order: usize,
    exact_length: usize,
    /// The digits of F(1).
    digits: usize,
    steps_per_report: usize,
}

impl Sizes {
    fn terms(&self) -> usize {
        self.blocks.saturating_mul(self.p)
    }

    fn groups(&self) -> usize {
        self.rows.div_ceil(LANES)
    }

    /// The lanes that are in use in the group that starts at this row.
    fn lanes_from(&self, first: usize) -> usize {
        self.rows.saturating_sub(first).min(LANES)
    }

    fn left_lines(&self) -> usize {
        (self.degree + self.blocks).saturating_mul(self.rows)
    }

    fn window_lines(&self) -> usize {
        (self.exact_length + 1) * self.columns
    }

    /// The radix in which a coefficient of a is cut, and its pieces.
    fn exact_pieces(&self, shape: &LineShape) -> (u64, usize) {
        let (piece, digits) = shape.largest_piece(|piece, _| horner_mass(self.exact_length, piece));
        (piece, self.digits.div_ceil(digits))
    }
}

/// A solver for one block of F, with its circuits compiled and its sizes chosen.
pub(crate) struct OneSided {
    left: Schedule,
    right: Schedule,
    sizes: Sizes,
    shape: LineShape,
    precision: SidePrecision,
}

impl OneSided {
    /// The circuits apply G to rows: the first on the rows of the block, and the second on its columns.
    ///
    /// It is [`ErrorKind::Unsupported`] unless their weights are integers that are small enough for doubles.
    pub(crate) fn new([left, right]: [&Graph; 2], extent: Extent, request: Request) -> Result<Self, Error> {
        let unsupported = || Error::new(ErrorKind::Unsupported, "this series cannot be solved one side at a time");
        // Pulling back by the first power only reverses the edges.
        let left = Schedule::new(&PulledBack { circuit: left, p: 1, components: 1 }, 1).ok_or_else(unsupported)?;
        let right = Schedule::new(right, -1).ok_or_else(unsupported)?;
        let precision = request.precision(&extent);
        let (p, digits) = (extent.p, precision.working_digits);
        let mut sizes = Sizes {
            p: p as usize,
            rows: left.ports,
            columns: right.ports,
            blocks: extent.blocks(),
            ends: extent.tail_parts() + 1,
            gap: extent.gap,
            degree: extent.poles.degree,
            order: extent.order(),
            exact_length: extent.exact_length,
            digits: precision.digits,
            steps_per_report: 1,
        };
        let masses = [
            left.mass(),
            right.mass(),
            Divisor::mass(sizes.terms() as u64),
            horner_mass(sizes.degree.max(sizes.exact_length), p.into()),
            // Whole words hold less than twice the digits, or are the one smallest word, of at most four.
            product_mass(2 * digits + 4, p.into()),
        ];
        let is_possible = HAS_DOUBLES && sizes.terms().saturating_mul(sizes.groups()) <= MAX_STEPS;
        let shape = LineShape::new(p, digits, masses.into_iter().fold(0, u64::max));
        let shape = shape.filter(|_| is_possible).ok_or_else(unsupported)?;
        sizes.steps_per_report = (REPORT_OPERATIONS / right.operations(&shape)).ceil() as usize;
        Ok(Self { left, right, sizes, shape, precision })
    }

    /// Nothing in it can give way to a cap on memory.
    pub(crate) fn cost(&self, backend: Backend) -> Cost {
        let Self { left, right, sizes, shape, .. } = self;
        let Sizes { rows, columns, ends, degree, order, exact_length, .. } = *sizes;
        let (exact_pieces, words) = (sizes.exact_pieces(shape).1, shape.words as f64);
        let lines = sizes.left_lines().saturating_add(sizes.window_lines() + ProductSums::lines(sizes, shape));
        let filters = Combination::bytes(degree * rows + exact_pieces * exact_length * columns);
        let bytes = [shape.bytes(lines), filters, left.bytes(shape), right.bytes(shape)];
        let workspace_bytes = bytes.into_iter().fold(0, u64::saturating_add);

        let sum = |terms: usize| terms as f64 * (TERM_OPERATIONS + words) + words * DIVISION_OPERATIONS;
        let product = words * ((words + 1.0) * products::pieces(shape).1 as f64 + DIVISION_OPERATIONS);
        let block = sizes.p as f64 * right.operations(shape)
            + left.operations(shape)
            + order as f64 * rows as f64 * sum(degree)
            + (exact_pieces * columns) as f64 * sum(exact_length)
            + (ends * rows * columns) as f64 * product;
        let seconds = (sizes.groups() * sizes.blocks) as f64 * block * seconds_per_line_operation(backend);
        Cost { terms: sizes.terms(), working_digits: self.precision.working_digits, workspace_bytes, seconds }
    }

    /// F(1) from F(0), both row by row. `zq` has at least the working digits.
    ///
    /// Fails with [`ErrorKind::Check`] if the tail of K does not vanish or a side has too large a denominator.
    pub(crate) fn value_at_one(
        &self,
        zq: &Zq,
        initial: &[Number],
        clearing: SplitClearing<'_>,
        context: &Context<'_>,
    ) -> Result<Vec<Number>, Error> {
        let (Self { sizes, shape, precision, .. }, p) = (self, self.shape.p);
        debug_assert!(clearing.rho[0] == 1 && clearing.exact.len() == sizes.exact_length);
        context.require_memory(self.cost(context.backend).workspace_bytes)?;
        debug_assert!(zq.shape().degree == 1 && zq.digits() >= precision.working_digits);
        let initial: Vec<BigInt> = initial.iter().flat_map(|x| zq.coefficients(x)).collect();
        let mut rho = clearing.rho.to_vec();
        rho.resize(sizes.degree + 1, 0);
        let clearing = SplitClearing { rho: &rho, ..clearing };

        let modulus = Residues::new(p, precision.digits).modulus;
        let at_one = BigInt::from(rho.iter().sum::<i64>()).modpow(&sizes.order.into(), &modulus)
            * clearing.exact.iter().sum::<BigInt>();
        let pole = || Error::new(ErrorKind::Singular, "the connection has a pole at the end of the pencil");
        let inverse = at_one.modinv(&modulus).ok_or_else(pole)?;

        let ring = LineRing { shape: *shape, engine: Engine::require(context.backend)? };
        let (unit, fingerprint) = (BigInt::from(p).pow(precision.scale as u32), self.fingerprint(&initial, clearing));
        let mut value = Pass::run(self, ring, clearing, (&initial, &unit), fingerprint, context)?;
        let earlier = value.split_off(initial.len());
        let scale = &unit * &unit;
        let known = &scale * &modulus;
        require_tail(value.iter().cycle().zip(&earlier).all(|(a, b)| (a - b).is_multiple_of(&known)))?;
        let finish = |entry: BigInt| {
            let (quotient, remainder) = entry.div_rem(&scale);
            remainder
                .is_zero()
                .then(|| zq.element(&[(quotient * &inverse).mod_floor(&modulus)]))
                .ok_or_else(denominators_too_large)
        };
        value.into_iter().map(finish).collect()
    }

    /// A hash of all that a state depends on. Stored states are found by it, so it must not change.
    fn fingerprint(&self, initial: &[BigInt], clearing: SplitClearing<'_>) -> u64 {
        let Self { sizes, shape, precision, .. } = self;
        let sizes = [sizes.blocks, sizes.ends, sizes.gap, sizes.order, shape.words, precision.digits, precision.scale];
        let numbers = initial.iter().chain(clearing.exact).flat_map(|x| x.iter_u64_digits().chain([x.bits()]));
        let words = StateFormat::OneSided.mark().into_iter().chain([shape.radix]).chain(sizes.map(|size| size as u64));
        let words = words.chain(self.left.words()).chain(self.right.words());
        fingerprint(words.chain(clearing.rho.iter().map(|&c| c as u64)).chain(numbers))
    }
}
