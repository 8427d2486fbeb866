//! Where Frobenius has poles along a pencil, in the form that the solver takes.

use rand_core::Rng;

use super::apparent;
use super::level::Level;
use super::matrix::convert;
use super::pencil::{Basis, HypersurfacePencil};
use super::singular::{LARGEST_BLOCK, annihilator};
use crate::algebra::Fp;
use crate::algebra::determinant::trimmed;
use crate::algebra::zq::{Number, Zq};
use crate::algebra::{FqElement, Poly, seeded_rng};
use crate::error::{Error, Poll, UNWATCHED};
use crate::runtime::Context;

/// Two primes that stand in for characteristic 0. One of them is not p.
const MODEL_PRIMES: [u32; 2] = [65521, 65519];

/// How many singular fibres a pencil has.
#[derive(Clone, Copy, Debug)]
pub(super) struct PoleCounts {
    /// The degree of ρ with all its roots at infinity.
    pub(super) formal: usize,
    /// The same without the roots at infinity, if none of them is finite in characteristic 0.
    pub(super) likely: usize,
}

impl PoleCounts {
    /// A guess that solves no system of more than `largest_block` unknowns, and none over F_q.
    pub(super) fn estimate(pencil: &HypersurfacePencil, largest_block: usize) -> Result<Self, Error> {
        let degree = generic_degree(pencil, largest_block, UNWATCHED)?.unwrap_or(pencil.space.discriminant_degree());
        Ok(Self { formal: degree, likely: degree })
    }
}

/// The singular fibres modulo p.
pub(super) struct SingularFibres {
    /// ρ, with constant term 1.
    pub(super) polynomial: Poly,
    pub(super) degrees: PoleCounts,
}

/// The number of singular fibres in characteristic 0, judged modulo a large prime with random coefficients in the place
/// of those outside F_p. `None` if that takes a larger block than `largest_block`.
fn generic_degree(pencil: &HypersurfacePencil, largest_block: usize, poll: Poll) -> Result<Option<usize>, Error> {
    let ring = Fp::new(MODEL_PRIMES[usize::from(pencil.field.p() == MODEL_PRIMES[0])]);
    let mut rng = seeded_rng();
    let direction = pencil.direction_in(&ring, |_| rng.next_u32() % ring.p);
    let level = Level::macaulay(pencil.space, pencil.field.p());
    let polynomial = annihilator(&ring, &level, &pencil.start_in(&ring), &direction, largest_block, poll)?;
    Ok(polynomial.map(|polynomial| trimmed(&ring, polynomial).len() - 1))
}

impl SingularFibres {
    pub(super) fn new(pencil: &HypersurfacePencil, poll: Poll) -> Result<Self, Error> {
        let (field, level) = (&pencil.field, Level::macaulay(pencil.space, pencil.field.p()));
        let coefficients = if field.degree() == 1 {
            let ring = Fp::new(field.p());
            let direction = pencil.direction_in(&ring, |c| c.coefficients()[0]);
            let residues = annihilator(&ring, &level, &pencil.start_in(&ring), &direction, LARGEST_BLOCK, poll)?;
            residues.map(|residues| residues.into_iter().map(|c| field.integer(c.into())).collect())
        } else {
            let direction = pencil.direction_in(field, FqElement::clone);
            annihilator(field, &level, &pencil.start_in(field), &direction, LARGEST_BLOCK, poll)?
        };
        let coefficients: Vec<FqElement> = coefficients.ok_or_else(HypersurfacePencil::degenerate)?;
        let (formal, polynomial) = (coefficients.len() - 1, Poly::new(coefficients));
        let finite = polynomial.degree().unwrap_or(0);
        let stay_at_infinity = finite < formal && generic_degree(pencil, LARGEST_BLOCK, poll)? == Some(finite);
        let likely = if stay_at_infinity { finite } else { formal };
        Ok(Self { polynomial, degrees: PoleCounts { formal, likely } })
    }
}

/// The polynomial that clears the apparent poles, modulo p^`digits`, and its ring.
pub(super) fn apparent(
    pencil: &HypersurfacePencil,
    basis: &Basis,
    digits: usize,
    context: &Context,
) -> Result<(Zq, Vec<Number>), Error> {
    let (ring, poll) = (|digits| Zq::above(&pencil.field, digits, context.backend), &|| context.poll());
    let (wide_digits, zq) = (digits + apparent::lost_digits(pencil), ring(digits)?);
    let polynomial = if let Some((words, direction)) = pencil.direction_in_words(wide_digits) {
        let polynomial = apparent::determinant(&words, pencil, &direction, basis, poll)?;
        polynomial.into_iter().map(|c| zq.element(&[c.into()])).collect()
    } else {
        let wide = ring(wide_digits)?;
        let direction = pencil.direction_in(&wide, |c| wide.lift(c.coefficients()));
        convert(&apparent::determinant(&wide, pencil, &direction, basis, poll)?, &wide, &zq)
    };
    let polynomial = trimmed(&zq, polynomial);
    Ok((zq, polynomial))
}
