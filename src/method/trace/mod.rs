//! Harvey's trace formula, for the zeros of any polynomial F in two variables. docs/plane-curves.md has the details.
//!
//! Let Δ be the Newton polygon of F. For lattice points u and v of s·Δ, the matrix M_s has at (v, u) the coefficient of
//! x^(pv − u) in F^((p−1)s). With N_s its norm, the zeros of F over F_(q^r) with no coordinate 0 number
//!
//! ```text
//! (q^r − 1)² · Σ_(s < λ + τ) α_s · trace(N_s^r)    modulo p^λ
//! ```
//!
//! where τ·(p − 1)·n ≥ λ. Singular points do no harm. The time grows like p², and like the sixth power of λ.

mod polygon;
mod power;
mod recovery;

use self::polygon::Polygon;
use self::recovery::TraceRecovery;
use super::direct::ClosedPoints;
use super::pipeline::{self, ScaledFrobenius, norm_cost};
use super::route::{Answer, RoutePlan};
use crate::algebra::zq::Zq;
use crate::algebra::{Fq, MultiPoly, light_model};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::floor_log;
use crate::runtime::{Context, Cost, Pulse};

/// The most rows in a matrix. Its products would take weeks.
const MAX_ROWS: f64 = 1e5;

/// A smooth projective curve of positive genus, given by an affine plane curve and what that lacks.
pub(crate) struct TraceCount {
    field: Fq,
    polynomial: MultiPoly,
    polygon: Polygon,
    genus: usize,
    correction: Vec<ClosedPoints>,
    /// λ.
    digits: usize,
    /// τ.
    surplus: usize,
}

impl TraceCount {
    pub(crate) fn new(field: &Fq, polynomial: &MultiPoly, genus: usize, correction: Vec<ClosedPoints>) -> Self {
        let digits = recovery::digits(field, genus);
        let surplus = digits.div_ceil((field.p() as usize - 1).saturating_mul(field.degree()));
        let (field, polygon) = (field.clone(), Polygon::of(polynomial));
        Self { field, polynomial: polynomial.clone(), polygon, genus, correction, digits, surplus }
    }

    /// The values of s but 0, whose matrix is 1.
    fn multiples(&self) -> std::ops::Range<usize> {
        1..self.digits + self.surplus
    }

    /// The recurrence for a power of F divides by the number of each row.
    fn working_digits(&self) -> usize {
        let exponent = (self.field.p() as usize - 1).saturating_mul(self.multiples().end - 1);
        self.digits + floor_log(self.field.p(), exponent.saturating_mul(self.polygon.height()))
    }

    pub(crate) fn plan<'a>(self, context: &Context<'_>) -> Result<RoutePlan<'a>, Error> {
        let (field, largest) = (&self.field, self.polygon.point_count(self.multiples().end - 1));
        if largest > MAX_ROWS {
            let message =
                format!("the trace formula would take a matrix of {largest:.0} rows, past the limit of {MAX_ROWS}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let (mut cost, mut matrices) = (Cost { seconds: 1e-4, terms: self.multiples().end, ..Cost::default() }, 0.0);
        for s in self.multiples() {
            let size = self.polygon.point_count(s);
            cost = cost.then(power::cost(field, &self.polygon, s, self.working_digits(), context));
            cost = cost.then(norm_cost(field, self.digits, size as usize, 1, self.genus, context)?);
            matrices += size * size;
        }
        // An owned number has a header, and at least one vector of slots.
        let number = 48.0
            + 8.0
                * field.degree().next_multiple_of(8) as f64
                * (f64::from(field.p()).log2() * self.digits as f64 / 40.0).ceil();
        cost.seconds += 2e-7 * matrices;
        cost.workspace_bytes =
            context.require_memory(cost.workspace_bytes.saturating_add((2.0 * matrices * number) as u64))?;
        Ok(RoutePlan::new(cost, move |context| self.l_polynomial(context)))
    }

    /// Every bound is proved, so an attempt needs no margin.
    fn l_polynomial(&self, context: &Context<'_>) -> Answer {
        let (field, map) = light_model(&self.field);
        let (polynomial, pulse) = (self.polynomial.map(|c| map.apply(c)), Pulse::start());
        pipeline::count(&field, context, |_| {
            let zq = Zq::above(&field, self.working_digits(), context.backend)?;
            let terms = power::Terms::new(&zq, &field, &polynomial, &self.polygon);
            let report = |done, total| pulse.when_due(|| context.monitor.advanced(done, total, &|| None));
            let matrix = |s: usize| context.poll().and_then(|()| terms.matrix(s, &report));
            let blocks = self.multiples().map(matrix).collect::<Result<_, _>>()?;
            Ok((ScaledFrobenius { zq: zq.clone(), blocks, components: 1, scale: 0 }, TraceRecovery(self)))
        })
    }
}
