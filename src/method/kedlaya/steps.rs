//! Both phases of the reduction on the kernel's ring, which serves every p and every field.
//!
//! The state is a matrix with a row for each form. A step multiplies it by a matrix that is linear in the number of the
//! step, and divides by an integer. Only every p-th divisor is a multiple of p. With [`GiantSteps`], the steps between two
//! of those are taken at once.

use std::rc::Rc;

use super::forms::{AcrossRows, AlongRows, Descent, Forms, inexact_division};
use super::giant::{GiantSteps, Step, Stretches};
use super::lift::{Lift, Splitting};
use crate::algebra::zq::{Number, Numbers, ZqPolynomial};
use crate::error::{Error, Poll};
use crate::kernel::integer::split_valuation;
use crate::kernel::{Element, Ring};

/// Fails unless x is a multiple of the power of p in the divisor.
fn require_divisible(ring: &Ring<'_>, x: &Element, divisor: u64) -> Result<(), Error> {
    let (valuation, _) = split_valuation(ring.p(), divisor);
    if valuation == 0 || ring.is_divisible(x, valuation).to_bool() { Ok(()) } else { Err(inexact_division()) }
}

/// The first phase. The state holds a window on each numerator: its d highest coefficients, the lowest of them first.
///
/// A step is named by its *height* E, which is one more than the degree that it removes. It adds a multiple of the exact
/// form x^(u−1)·Σ (m·u − (a − m)·i)·fᵢ·xⁱ·dx/y^a with u = E − d, whose top coefficient is m·E − a·d.
pub(super) struct RingAlongRows<'a> {
    lift: &'a Lift<'a>,
    f: ZqPolynomial<'a>,
    giant: Option<Rc<GiantSteps>>,
}

impl<'a> RingAlongRows<'a> {
    pub(super) fn new(lift: &'a Lift<'a>, giant: Option<Rc<GiantSteps>>) -> Self {
        Self { lift, f: ZqPolynomial::new(&lift.zq, &lift.f[..lift.cover.degree()]), giant }
    }

    fn divisor(&self, pole_order: u64, height: u64) -> u64 {
        pole_order * self.lift.cover.degree() as u64 - self.lift.m() * height
    }

    /// The integer by which the exact form multiplies fᵢ.
    fn weight(&self, pole_order: u64, height: u64, i: usize) -> i64 {
        let (m, d) = (self.lift.m() as i64, self.lift.cover.degree() as i64);
        m * (height as i64 - d) - (pole_order as i64 - m) * i as i64
    }

    fn step(&self, windows: &mut Numbers, pole_order: u64, height: u64) -> Result<(), Error> {
        let (zq, d, divisor) = (&self.lift.zq, self.lift.cover.degree(), self.divisor(pole_order, height));
        for mut window in windows.view_mut().deal(d - 1) {
            require_divisible(&zq.ring(), &window[d - 1], divisor)?;
            let multiples = self.f.times(&zq.join(&[zq.divide(&zq.number(&window[d - 1]), divisor)]));
            zq.with_scratch(|ring, scratch| {
                let mut sum = ring.sum(scratch);
                for i in (0..d).rev() {
                    if i > 0 {
                        sum.add(&window[i - 1], 1);
                    }
                    sum.add(multiples.view().get(i), self.weight(pole_order, height, i)).finish(&mut window[i]);
                }
            });
        }
        Ok(())
    }

    /// The same step as a matrix.
    fn matrix(&self, pole_order: u64, height: u64) -> Step {
        let (zq, d, divisor) = (&self.lift.zq, self.lift.cover.degree(), self.divisor(pole_order, height) as i64);
        let entry = |(row, i): (usize, usize)| match row + 1 {
            next if next == d => zq.combine([(self.weight(pole_order, height, i), &self.lift.f[i])]),
            next => zq.integer(if next == i { divisor } else { 0 }),
        };
        Step { matrix: (0..d * d).map(|index| entry((index / d, index % d))).collect(), divisor }
    }
}

impl AlongRows for RingAlongRows<'_> {
    fn lower_degree(&self, pole_order: u64, numerator: &Numbers, poll: Poll) -> Result<Forms, Error> {
        let (zq, p, d, numerator) = (&self.lift.zq, self.lift.p(), self.lift.cover.degree(), numerator.view());
        let first_steps = || [p - 1, p - 2].map(|height| self.matrix(pole_order, height));
        let giant = self.giant.as_deref();
        let count = numerator.len() + d - 2;
        let stretches =
            giant.map(|giant| Stretches::new(giant, zq, first_steps(), count, p - d as u64, poll)).transpose()?;
        let mut windows = zq.zeros((d - 1) * d);
        // At the height p·w, form i has coefficient number w − 1 − i of the numerator.
        let add_terms = |windows: &mut Numbers, w: usize, place: usize| {
            for (form, mut window) in windows.view_mut().deal(d - 1).enumerate().take(w) {
                if w - 1 - form < numerator.len() {
                    zq.ring().add(&mut window[place], numerator.get(w - 1 - form));
                }
            }
        };
        let mut height = p * count as u64;
        while height >= d as u64 {
            poll()?;
            if height.is_multiple_of(p) {
                add_terms(&mut windows, (height / p) as usize, d - 1);
            } else if let Some(stretches) = &stretches {
                stretches.apply(&mut windows, (height / p) as usize)?;
                height -= (p - 1).min(height + 1 - d as u64);
                continue;
            }
            self.step(&mut windows, pole_order, height)?;
            height -= 1;
        }
        // Place E of a window now holds the coefficient of x^(E−1). If p < d, some terms had so low a degree at the start.
        (1..=(d - 1) / p as usize).for_each(|w| add_terms(&mut windows, w, w * p as usize));
        let reduced = windows.view().iter().enumerate().filter(|(index, _)| index % d > 0);
        Ok(Forms::pack(zq, &zq.join(&reduced.map(|(_, x)| zq.number(x)).collect::<Vec<_>>())))
    }
}

/// The second phase. If A = α·f + β·f′, then A·dx/y^a is equivalent to (α + m·β′/(a − m))·dx/y^(a−m).
pub(super) struct RingAcrossRows<'a> {
    lift: &'a Lift<'a>,
    splitting: Splitting,
    giant: Option<Rc<GiantSteps>>,
}

impl<'a> RingAcrossRows<'a> {
    pub(super) fn new(lift: &'a Lift<'a>, splitting: Splitting, giant: Option<Rc<GiantSteps>>) -> Self {
        Self { lift, splitting, giant }
    }

    /// The integer by which m·β′ multiplies the coefficient that lands in this entry.
    fn weight(&self, index: usize) -> i64 {
        self.lift.m() as i64 * (index % self.lift.width() + 1) as i64
    }

    /// β is divided before it is differentiated. So a rounding error is one in a multiple of an exact form.
    fn step(&self, state: &mut Numbers, pole_order: u64) -> Result<(), Error> {
        let (zq, divisor, mut beta) = (&self.lift.zq, pole_order - self.lift.m(), state.clone());
        zq.multiply_rows(state, &zq.join(&self.splitting.alpha))?;
        zq.multiply_rows(&mut beta, &zq.join(&self.splitting.beta))?;
        zq.with_scratch(|ring, scratch| {
            let (prepared, scratch) = scratch.divisor(ring, divisor);
            for (index, (total, beta)) in state.view_mut().iter_mut().zip(beta.view_mut().iter_mut()).enumerate() {
                require_divisible(ring, beta, divisor)?;
                ring.divide_prepared(beta, prepared, scratch);
                ring.add_multiple(total, beta, self.weight(index), scratch);
            }
            Ok(())
        })
    }

    /// The same step as a matrix.
    fn matrix(&self, pole_order: i64) -> Step {
        let (Splitting { alpha, beta }, divisor) = (&self.splitting, pole_order - self.lift.m() as i64);
        let entry = |(index, (alpha, beta)): (usize, (&Number, &Number))| {
            self.lift.zq.combine([(divisor, alpha), (self.weight(index), beta)])
        };
        Step { matrix: alpha.iter().zip(beta).enumerate().map(entry).collect(), divisor }
    }
}

impl AcrossRows for RingAcrossRows<'_> {
    fn lower_poles(&self, descent: &Descent, rows: &[Forms], poll: Poll) -> Result<Forms, Error> {
        let (zq, p, m) = (&self.lift.zq, self.lift.p(), self.lift.m());
        // Stretch 0 starts p steps below the first row.
        let origin = descent.first_row - p * m;
        let first_steps = || [0, m as i64].map(|less| self.matrix(origin as i64 - less));
        let giant = self.giant.as_deref();
        let (count, short_length) = (rows.len() + 1, origin.saturating_sub(descent.basis) / m);
        let stretches =
            giant.map(|giant| Stretches::new(giant, zq, first_steps(), count, short_length, poll)).transpose()?;
        let (mut state, mut pole_order) = (zq.zeros(self.lift.width().pow(2)), origin + rows.len() as u64 * p * m);
        while pole_order > descent.basis {
            poll()?;
            if pole_order.is_multiple_of(p) {
                let stretch = ((pole_order - origin) / (p * m)) as usize;
                if let Some(row) = stretch.checked_sub(1).map(|row| rows[row].unpack(zq)) {
                    state.view_mut().iter_mut().zip(row.view().iter()).for_each(|(x, y)| zq.ring().add(x, y));
                }
                if let Some(stretches) = &stretches {
                    stretches.apply(&mut state, stretch)?;
                    pole_order -= ((p - 1) * m).min(pole_order - descent.basis);
                    continue;
                }
            }
            self.step(&mut state, pole_order)?;
            pole_order -= m;
        }
        Ok(Forms::pack(zq, &state))
    }
}
