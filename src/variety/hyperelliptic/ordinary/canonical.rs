//! The curve y² + xy = x³ + s over F_q, for p = 2, through its canonical lift (Satoh, Mestre, Gaudry, Harley).
//!
//! That is the one lift to which Frobenius lifts as an isogeny of degree 2. Write a curve as y² = x·(x − 1)·(x − λ²), with
//! λ = 1 + 8X. Such an isogeny is a step of the arithmetic-geometric mean, which takes X to the Y with
//!
//! ```text
//! E(X, Y) = S² + Y·(1 + 4X) = 0,    where S = X + 2Y·(1 + 4X).
//! ```
//!
//! So the canonical lift has the X ≡ s with E(X, σ(X)) = 0. The isogeny multiplies the invariant differential by 1 + 4X,
//! and the unit root is the inverse of the norm of that.

use super::logarithm::Logarithm;
use super::tower::{Tower, tower_need, tower_shape};
use crate::algebra::zq::{Number, Zq};
use crate::algebra::{Fq, FqElement};
use crate::error::Error;
use crate::kernel::norm::Weil;
use crate::method::route::Answer;
use crate::runtime::{Context, Cost};

/// The time for each working digit that goes to making rings and numbers, on any back end.
const SET_UP_SECONDS: f64 = 8e-6;

/// The sizes of a count. All of its bounds are proved, so it never makes a second attempt.
pub(crate) struct CanonicalLift<'a> {
    field: &'a Fq,
    weil: Weil,
    logarithm: Logarithm,
}

/// The modular equation at a point.
struct Equation {
    /// S.
    sum: Number,
    /// S² + 4XY, which is E − Y.
    rest: Number,
}

impl Equation {
    fn at(zq: &Zq, x: &Number, y: &Number) -> Self {
        let product = zq.mul(x, y);
        let sum = zq.combine([(1, x), (2, y), (8, &product)]);
        Self { rest: zq.combine([(1, &zq.mul(&sum, &sum)), (4, &product)]), sum }
    }
}

/// 1 + weight·x.
fn one_plus(zq: &Zq, weight: i64, x: &Number) -> Number {
    zq.combine([(1, &zq.integer(1)), (weight, x)])
}

impl<'a> CanonicalLift<'a> {
    /// The least n that it is offered for.
    pub(crate) const MIN_DEGREE: usize = 3;

    pub(crate) fn new(field: &'a Fq) -> Self {
        let weil = Weil::new(2, field.degree(), 1);
        Self { field, weil, logarithm: Logarithm::new(2, weil.digits) }
    }

    pub(crate) fn cost(&self, context: &Context<'_>) -> Result<Cost, Error> {
        let (degree, digits) = (self.field.degree(), self.logarithm.working_digits);
        let [ground, top] = [1, digits].map(|digits| tower_shape(2, degree, digits));
        top.require_supported()?;
        // A step keeps about a dozen numbers, and the logarithm its baby steps.
        let workspace_bytes = context.require_memory(tower_need(&top, 12 + digits.isqrt()).bytes())?;
        // The steps take about as long as two dozen products at the top, and each digit takes two on the ground floor.
        let seconds = top.seconds(24 + self.logarithm.products(), 2 * degree, context.backend)
            + ground.seconds(2 * digits, 0, context.backend)
            + SET_UP_SECONDS * digits as f64;
        Ok(Cost { terms: self.weil.digits, working_digits: digits, workspace_bytes, seconds })
    }

    /// The L-polynomial of the curve with this s, which is not zero.
    pub(crate) fn l_polynomial(&self, s: &FqElement, context: &Context<'_>) -> Answer {
        let mut tower = Tower::new(self.field, self.logarithm.working_digits, context.backend, &|| context.poll())?;
        let x = self.parameter(&mut tower, s, context)?;
        let (floor, backend) = (tower.top(), context.backend);
        self.logarithm.inverse_norm(floor, one_plus(&floor.zq, 4, &x), 1, 1, backend)?.l_polynomial(&self.weil)
    }

    /// X on the top floor, or one of its conjugates, which has the same norm.
    fn parameter(&self, tower: &mut Tower<'_>, s: &FqElement, context: &Context<'_>) -> Result<Number, Error> {
        // On the ground floor, Y ← Y − E(σ⁻¹(Y), Y) gains a digit each time.
        let ground = tower.floors[0].zq.clone();
        let mut x = ground.lift(s.coefficients());
        for _ in 1..ground.digits() {
            x = ground.sub(&ground.zero(), &Equation::at(&ground, &tower.root(0, &x), &x).rest);
        }
        // This follows 1/(∂E/∂Y), which is 1 modulo 4.
        let (mut inverse, mut inverse_digits) = (ground.integer(1), 2);
        // 1 + 4X has two digits more than X.
        let wanted = self.weil.digits - 2;
        for level in 0..tower.floors.len() - 1 {
            let [narrow, wide] = [level, level + 1].map(|level| tower.floors[level].zq.clone());
            let (known, digits) = (narrow.digits(), wide.digits().min(wanted));
            context.monitor.advanced(known.min(wanted), self.weil.digits, &|| None)?;
            x = wide.convert(&x);
            let y = tower.floors[level + 1].frobenius(&x);
            let Equation { sum, rest } = Equation::at(&wide, &x, &y);
            let error = wide.shift(&wide.combine([(-1, &rest), (-1, &y)]), -(known as isize));

            // Newton's step δ solves ∂E/∂Y·σ(δ) + ∂E/∂X·δ = −E.
            let [low, y, sum, error] = [&x, &y, &sum, &error].map(|x| narrow.convert(x));
            let by_y = narrow.mul(&one_plus(&narrow, 4, &low), &one_plus(&narrow, 4, &sum));
            let minus_by_x = narrow.combine([(-2, &narrow.mul(&sum, &one_plus(&narrow, 8, &y))), (-4, &y)]);
            (inverse, inverse_digits) = (narrow.refine_inverse(narrow.convert(&inverse), inverse_digits, &by_y), known);
            let [slope, offset] = [minus_by_x, error].map(|x| narrow.mul(&x, &inverse));
            let step = tower.solve(level, digits.saturating_sub(known), &slope, &offset);
            x = wide.add(&x, &wide.shift(&wide.convert(&step), known as isize));
        }
        context.monitor.advanced(self.weil.digits, self.weil.digits, &|| None)?;
        Ok(x)
    }
}
