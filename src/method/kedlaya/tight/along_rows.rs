//! The first phase in floating point.
//!
//! Instead of the numerator it keeps the last d *multiples*: q_u is the multiple of the exact form of x^u that has been
//! added. With A the given numerator, the coefficient of x^(E−1) is then
//!
//! ```text
//! A_(E−1) + Σ_(i<d) (m·E − a·i)·fᵢ·q_(E−i)
//! ```
//!
//! For E ≥ d, dividing that by a·d − m·E gives the next multiple, q_(E−d). For E < d it is a coefficient of the result.

use super::MAX_RUN;
use super::layout::{Converter, Divisor, Layout, add};
use super::lines::{Factors, Lines};
use crate::algebra::zq::Numbers;
use crate::error::{Error, Poll};
use crate::kernel::Engine;
use crate::kernel::backend::{Floats, Lanes, Routine};
use crate::method::kedlaya::forms::{AlongRows, Forms, inexact_division};
use crate::method::kedlaya::lift::Lift;

/// The steps between two polls take about this many products of words.
const POLLED_PRODUCTS: usize = 1 << 24;

pub(in crate::method::kedlaya) struct TightAlongRows<'a> {
    lift: &'a Lift<'a>,
    engine: Engine,
    layout: Layout,
    converter: Converter,
    /// For each i < d and each power t^c, the n coordinates of fᵢ·t^c as integers.
    multiples: Vec<f64>,
}

/// The coordinates of fᵢ·t^c over the integers. The modulus is light, so they stay small.
fn multiples_of_f(lift: &Lift<'_>) -> Vec<f64> {
    let (modulus, mut multiples) = (lift.cover.field.modulus(), Vec::new());
    for coefficient in &lift.monic.coefficients()[..lift.cover.degree()] {
        let mut product: Vec<f64> = coefficient.coefficients().iter().map(|&c| c.into()).collect();
        for _ in 0..product.len() {
            multiples.extend_from_slice(&product);
            product.rotate_right(1);
            let top = std::mem::take(&mut product[0]);
            product.iter_mut().zip(modulus).for_each(|(x, &c)| *x -= top * f64::from(c));
        }
    }
    multiples
}

impl<'a> TightAlongRows<'a> {
    /// The largest sum of the absolute values in a row of the matrices of all fᵢ.
    pub(in crate::method::kedlaya) fn mass_of_f(lift: &Lift<'_>) -> f64 {
        let (multiples, n) = (multiples_of_f(lift), lift.cover.field.degree());
        let mass = |row: usize| multiples[row..].iter().step_by(n).map(|x| x.abs()).sum::<f64>();
        // An overflow may have left no number at all.
        (0..n).map(mass).map(|mass| if mass.is_nan() { f64::INFINITY } else { mass }).fold(0.0, f64::max)
    }

    pub(in crate::method::kedlaya) fn new(lift: &'a Lift<'a>, engine: Engine, layout: Layout) -> Self {
        let converter = Converter::new(lift.zq.shape(), layout);
        Self { lift, engine, layout, converter, multiples: multiples_of_f(lift) }
    }
}

/// The state of one row.
struct Sweep<'a> {
    phase: &'a TightAlongRows<'a>,
    /// The words of A, by power of x^p, power of t and word.
    numerator: Vec<f64>,
    /// The next E.
    height: u64,
    /// `multiples`, with those of fᵢ times m·E − a·i.
    factors: Vec<f64>,
    /// A ring of d multiples, each of n lines.
    window: Vec<u64>,
    /// The place of q_E in the ring. The later multiples follow it.
    oldest: usize,
    sums: Vec<u64>,
    /// n lines for each power of x.
    result: Vec<u64>,
    is_exact: bool,
}

impl AlongRows for TightAlongRows<'_> {
    fn lower_degree(&self, pole_order: u64, numerator: &Numbers, poll: Poll) -> Result<Forms, Error> {
        let (shape, m, d) = (self.lift.zq.shape(), self.lift.m(), self.lift.cover.degree());
        let (n, height) = (shape.degree, self.lift.p() * (numerator.view().len() + d - 2) as u64);
        let mut words = Vec::new();
        for (x, slot) in numerator.view().iter().flat_map(|x| (0..n).map(move |slot| (x, slot))) {
            self.converter.import(x.coefficient(shape, slot), |_, word| words.push(word));
        }
        let weight = |index: usize| (m * height) as f64 - (pole_order * (index / (n * n)) as u64) as f64;
        let factors = self.multiples.iter().enumerate().map(|(index, x)| x * weight(index)).collect();
        let [window, sums, result] = [d, 1, d - 1].map(|numbers| vec![0; numbers * n * self.layout.line()]);
        let mut sweep =
            Sweep { phase: self, numerator: words, height, factors, window, oldest: 0, sums, result, is_exact: true };

        let run = (POLLED_PRODUCTS / (sweep.window.len() * n)).clamp(1, MAX_RUN);
        let divisor = |height: u64| if height < d as u64 { 1 } else { pole_order * d as u64 - m * height };
        while sweep.height > 0 {
            poll()?;
            let divisors = self.layout.divisors((1..=sweep.height).rev().take(run).map(divisor));
            self.engine.run(Steps { sweep: &mut sweep, divisors: &divisors });
        }
        if sweep.is_exact { Ok(self.converter.export(&sweep.result, d - 1)) } else { Err(inexact_division()) }
    }
}

impl Sweep<'_> {
    /// At the height p·w, form i has coefficient number w − 1 − i of A.
    #[inline(always)]
    fn add_terms(&mut self, w: usize) {
        let (Layout { words, lanes, .. }, lift) = (self.phase.layout, self.phase.lift);
        let size = lift.cover.field.degree() * words;
        for form in 0..w.min(lift.width()) {
            let Some(term) = self.numerator.get((w - 1 - form) * size..(w - form) * size) else { continue };
            term.iter().enumerate().for_each(|(index, &word)| add(&mut self.sums[index * lanes + form], word));
        }
    }
}

/// One step for each divisor.
struct Steps<'a, 'b> {
    sweep: &'a mut Sweep<'b>,
    divisors: &'a [Divisor],
}

impl Routine for Steps<'_, '_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (phase, sweep) = (self.sweep.phase, self.sweep);
        let lines = Lines { floats: lanes.floats(), layout: phase.layout };
        let (p, d, n) = (phase.lift.p(), phase.lift.cover.degree(), phase.lift.cover.field.degree());
        let (m, line, size) = (phase.lift.m() as f64, phase.layout.line(), sweep.sums.len());
        let (mut remainders, mut next_term) = (lines.floats.splat(0.0), sweep.height / p * p);
        for &divisor in self.divisors {
            if sweep.height == next_term {
                sweep.add_terms((next_term / p) as usize);
                next_term -= p;
            }
            let (newer, older) = sweep.window.split_at(sweep.oldest * size);
            let (for_older, for_newer) = sweep.factors.split_at((d - sweep.oldest) * n * n);
            for (entries, multiples) in [(for_older, older), (for_newer, newer)] {
                lines.add_product(&mut sweep.sums, Factors { entries, rows: n }, multiples, 0);
            }
            for row in 0..n {
                lines.divide(&mut sweep.sums[row * line..][..line], divisor, &mut remainders);
            }
            let multiple = &mut sweep.window[sweep.oldest * size..][..size];
            if sweep.height < d as u64 {
                multiple.fill(0);
                sweep.result[(sweep.height as usize - 1) * size..][..size].copy_from_slice(&sweep.sums);
                sweep.sums.fill(0);
            } else {
                multiple.iter_mut().zip(&mut sweep.sums).for_each(|(out, sum)| *out = std::mem::take(sum));
            }
            sweep.factors.iter_mut().zip(&phase.multiples).for_each(|(factor, x)| *factor -= m * x);
            sweep.oldest = if sweep.oldest + 1 == d { 0 } else { sweep.oldest + 1 };
            sweep.height -= 1;
        }
        sweep.is_exact &= lines.is_zero(remainders);
    }
}
