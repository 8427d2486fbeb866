//! The second phase in floating point. A step takes A = α·f + β·f′ at the pole order a to α + m·(β/(a − m))′.

use super::MAX_RUN;
use super::layout::{Converter, Divisor, Layout};
use super::lines::{Factors, Lines};
use crate::error::{Error, Poll};
use crate::kernel::Engine;
use crate::kernel::backend::{Floats, Lanes, Routine};
use crate::method::kedlaya::forms::{AcrossRows, Descent, Forms, inexact_division};
use crate::method::kedlaya::lift::{Lift, Splitting};

/// The steps between two polls take about this many products of words.
const POLLED_PRODUCTS: usize = 1 << 26;

pub(in crate::method::kedlaya) struct TightAcrossRows<'a> {
    lift: &'a Lift<'a>,
    engine: Engine,
    layout: Layout,
    converter: Converter,
    /// For each word, the matrix that takes the (d − 1)·n coordinates of A to those of α and then those of β.
    splitting: Vec<Vec<f64>>,
}

impl<'a> TightAcrossRows<'a> {
    pub(in crate::method::kedlaya) fn new(
        lift: &'a Lift<'a>,
        split: &Splitting,
        engine: Engine,
        layout: Layout,
    ) -> Self {
        let (zq, width, n) = (&lift.zq, lift.width(), lift.cover.field.degree());
        let (converter, generator) =
            (Converter::new(zq.shape(), layout), zq.lift(lift.cover.field.generator().coefficients()));
        let mut splitting = vec![Vec::with_capacity(2 * (width * n).pow(2)); layout.words];
        for (alpha, beta) in split.alpha.chunks_exact(width).zip(split.beta.chunks_exact(width)) {
            let mut column = [alpha, beta].concat();
            for power in 0..n {
                if power > 0 {
                    column.iter_mut().for_each(|x| *x = zq.mul(x, &generator));
                }
                for (x, slot) in column.iter().flat_map(|x| (0..n).map(move |slot| (x, slot))) {
                    converter.import(x.coefficient(zq.shape(), slot), |word, value| splitting[word].push(value));
                }
            }
        }
        Self { lift, engine, layout, converter, splitting }
    }
}

impl AcrossRows for TightAcrossRows<'_> {
    fn lower_poles(&self, descent: &Descent, rows: &[Forms], poll: Poll) -> Result<Forms, Error> {
        let (p, m) = (self.lift.p(), self.lift.m());
        let size = self.lift.width() * self.lift.cover.field.degree() * self.layout.line();
        let (mut state, mut parts, mut is_exact) = (vec![0; size], vec![0; 2 * size], true);
        let run =
            (POLLED_PRODUCTS / (self.splitting[0].len() * self.layout.words * self.layout.line())).clamp(1, MAX_RUN);
        for (index, row) in rows.iter().enumerate().rev() {
            self.converter.add_forms(row, &mut state);
            let mut pole_order = descent.first_row + index as u64 * p * m;
            let end = if index == 0 { descent.basis } else { pole_order - p * m };
            while pole_order > end {
                poll()?;
                let count = ((pole_order - end) / m).min(run as u64);
                let divisors = self.layout.divisors((1..=count).map(|step| pole_order - step * m));
                let (state, parts, is_exact) = (&mut state[..], &mut parts[..], &mut is_exact);
                self.engine.run(Steps { phase: self, divisors: &divisors, state, parts, is_exact });
                pole_order -= count * m;
            }
        }
        if is_exact { Ok(self.converter.export(&state, self.lift.width())) } else { Err(inexact_division()) }
    }
}

/// One step for each divisor.
struct Steps<'a> {
    phase: &'a TightAcrossRows<'a>,
    divisors: &'a [Divisor],
    /// A, with n lines for each power of x.
    state: &'a mut [u64],
    /// Room for α and β.
    parts: &'a mut [u64],
    is_exact: &'a mut bool,
}

impl Routine for Steps<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (Self { phase, divisors, state, parts, is_exact }, floats) = (self, lanes.floats());
        let (lines, line) = (Lines { floats, layout: phase.layout }, phase.layout.line());
        let (n, rows, mut remainders) = (phase.lift.cover.field.degree(), parts.len() / line, floats.splat(0.0));
        // A row may just have been added, without carries.
        for number in state.chunks_exact_mut(line) {
            lines.divide(number, Divisor::ONE, &mut remainders);
        }
        for &divisor in divisors {
            parts.fill(0);
            for (word, entries) in phase.splitting.iter().enumerate() {
                lines.add_product(parts, Factors { entries, rows }, state, word);
            }
            let (alpha, beta) = parts.split_at_mut(state.len());
            for (index, number) in state.chunks_exact_mut(line).enumerate() {
                let (alpha, beta) = (&alpha[index * line..][..line], &mut beta[index * line..][..line]);
                let weight = floats.splat((phase.lift.m() * (index / n + 1) as u64) as f64);
                lines.divide(beta, divisor, &mut remainders);
                for at in (0..line).step_by(L::Floats::WIDTH) {
                    let sum = floats.add_mul(floats.load(&alpha[at..]), weight, floats.load(&beta[at..]));
                    floats.store(&mut number[at..], sum);
                }
                lines.divide(number, Divisor::ONE, &mut remainders);
            }
        }
        *is_exact &= lines.is_zero(remainders);
    }
}
