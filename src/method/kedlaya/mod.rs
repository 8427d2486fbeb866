//! Kedlaya's method in sparse form, for the curves y^m = f(x). docs/kedlaya.md has the formulas and their proofs.
//!
//! Let f have degree d. A *form* is A(x)·dx/y^a, and a is its *pole order*. The cohomology has a block for each k from 1
//! to m − 1, with the basis xⁱ·dx/y^(k+m) for i < d − 1. Frobenius sends a basis form to a short sum of *rows*:
//!
//! ```text
//! Σ_j  c_j · p · x^(p(i+1) − 1) · f^σ(x^p)^j · dx / y^(p(k + m + mj))
//! ```
//!
//! Subtracting exact forms brings that back to the basis, one step at a time and in two phases:
//!
//! 1. Along each row, a step lowers the degree of the numerator by 1, until that is below d − 1.
//! 2. From the last row to the first, a step lowers the pole order by m, and the rows are added on the way.
//!
//! All d − 1 forms of a block take these steps together. A step divides by an integer, so numbers are in fixed point.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`precision`] | The number of rows and of digits |
//! | [`lift`] | The curve over Z_q, and the numerators of its rows |
//! | [`forms`] | What a phase gives, and the interface of the phases |
//! | [`steps`] | Both phases on the kernel's ring |
//! | [`giant`] | For those, p steps at a time in about √p operations |
//! | [`tight`] | Both phases in floating point, for a small p and a small degree of the field |
//! | [`strategy`] | The cost of each of these ways, and the choice among them |
//! | [`ledger`] | Progress, and the state that can be saved |
//! | [`recovery`] | What the points at infinity add to the traces |

mod forms;
mod giant;
mod ledger;
mod lift;
mod precision;
mod recovery;
mod steps;
mod strategy;
#[cfg(test)]
mod tests;
mod tight;

use num_integer::Integer;

use self::forms::Forms;
use self::ledger::Ledger;
use self::lift::Lift;
use self::precision::Precision;
use self::recovery::CoverRecovery;
use self::strategy::Strategy;
use super::pipeline::{self, ScaledFrobenius};
use super::route::{Answer, Method, Route, RoutePlan};
use crate::algebra::zq::Number;
use crate::algebra::{Fq, Poly, light_model};
use crate::error::{Error, ErrorKind};
use crate::runtime::{Context, Pulse};

/// The smooth projective model of y^m = f, for a squarefree f and an m that is prime to p.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cover<'a> {
    pub(crate) field: &'a Fq,
    /// m.
    pub(crate) exponent: usize,
    pub(crate) f: &'a Poly,
}

impl<'a> Cover<'a> {
    /// The degree of f, which is d.
    fn degree(&self) -> usize {
        self.f.degree().unwrap_or(0)
    }

    /// The number of points at infinity over the algebraic closure.
    fn ends(&self) -> usize {
        self.exponent.gcd(&self.degree())
    }

    /// By the formula of Riemann and Hurwitz.
    pub(crate) fn genus(&self) -> usize {
        ((self.exponent - 1) * self.degree().saturating_sub(1) + 1).saturating_sub(self.ends()) / 2
    }

    pub(crate) fn route(self) -> Route<'a> {
        Route::new(Method::Kedlaya, move |context| self.plan(context))
    }

    pub(crate) fn plan(self, context: &Context<'_>) -> Result<RoutePlan<'a>, Error> {
        debug_assert!(!self.exponent.is_multiple_of(self.field.p() as usize) && self.degree() > 0);
        if self.genus() == 0 {
            return Ok(RoutePlan::closed_form(|| vec![1.into()]));
        }
        let cost = Strategy::estimate(&self, &Precision::new(&self, 0), context)?;
        Ok(RoutePlan::new(cost, move |context| self.count(None, context)))
    }

    /// The L-polynomial, by the fastest strategy unless one is given.
    fn count(&self, strategy: Option<Strategy>, context: &Context<'_>) -> Answer {
        let (field, map) = light_model(self.field);
        let cover = Cover { field: &field, exponent: self.exponent, f: &self.f.map(|c| map.apply(c)) };
        pipeline::count(&field, context, |margin| {
            let precision = Precision::new(&cover, margin);
            let lift = Lift::new(cover, precision, context)?;
            let strategy = strategy.map_or_else(|| Strategy::choose(&lift, context), Ok)?;
            Ok((frobenius(&lift, strategy, context)?, CoverRecovery::new(cover, &precision)))
        })
    }

    /// The block to which Frobenius sends block k.
    fn image(&self, block: usize) -> usize {
        (u64::from(self.field.p()) * block as u64 % self.exponent as u64) as usize
    }

    /// The cycles in which Frobenius permutes the blocks.
    fn orbits(&self) -> Vec<Vec<usize>> {
        let orbit = |first: usize| -> Vec<usize> {
            std::iter::successors(Some(first), |&block| Some(self.image(block)).filter(|&next| next != first)).collect()
        };
        (1..self.exponent).map(orbit).filter(|orbit| orbit.iter().min() == orbit.first()).collect()
    }
}

/// The matrix of the p-th power Frobenius. Row i holds the image of basis form i.
fn frobenius(lift: &Lift<'_>, strategy: Strategy, context: &Context<'_>) -> Result<ScaledFrobenius, Error> {
    let Lift { cover, precision, zq, .. } = lift;
    let (mut ledger, pulse) = (Ledger::open(lift, context)?, Pulse::start());
    let (along_rows, across_rows) = strategy.phases(lift, context, &|| pulse.when_due(|| ledger.report(true)))?;
    for block in ledger.images().len() + 1..cover.exponent {
        for row in lift.rows(block).skip(ledger.rows().len()) {
            let poll = || pulse.when_due(|| ledger.report(true));
            ledger.add_row(along_rows.lower_degree(row.pole_order, &row.numerator, &poll)?);
            pulse.now(|| ledger.report(false))?;
        }
        let poll = || pulse.when_due(|| ledger.report(true));
        ledger.close_block(across_rows.lower_poles(&lift.descent(block), ledger.rows(), &poll)?);
        pulse.now(|| ledger.report(false))?;
    }
    let matrix = |orbit: &Vec<usize>| orbit_matrix(lift, orbit, ledger.images());
    let blocks = cover.orbits().iter().map(matrix).collect::<Result<_, _>>()?;
    Ok(ScaledFrobenius { zq: zq.clone(), blocks, components: 1, scale: precision.scale })
}

/// The part of the matrix that belongs to one orbit of blocks, at the scale of the norm.
fn orbit_matrix(lift: &Lift<'_>, orbit: &[usize], images: &[Forms]) -> Result<Vec<Number>, Error> {
    let (zq, width, surplus) = (&lift.zq, lift.width(), lift.precision.working_scale - lift.precision.scale);
    let size = orbit.len() * width;
    let mut matrix = vec![zq.zero(); size * size];
    for (place, &block) in orbit.iter().enumerate() {
        let (image, corner) = (images[block - 1].unpack(zq), (place * size + (place + 1) % orbit.len()) * width);
        if !zq.ring().are_divisible(image.view(), surplus).to_bool() {
            return Err(Error::new(ErrorKind::Check, "the denominators of Frobenius are larger than their bound"));
        }
        for (index, entry) in image.view().iter().enumerate() {
            let entry = zq.update(zq.number(entry), |ring, x, _| ring.shift_down(x, surplus));
            matrix[corner + index / width * size + index % width] = entry;
        }
    }
    Ok(matrix)
}
