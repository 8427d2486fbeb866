//! Morita's gamma function Γ_p at rational numbers. Everything here is public.
//!
//! For 0 ≤ r < p, Γ_p(pz − r) = Σ_k p^k·b_(pk+r)·(z)_k, where exp(x + x^p/p) = Σ b_n·x^n (Dwork).
//! Write b_n = u_n/p^v(n!). Then u_n is integral, and term k is u_(pk+r) times (z)_k/p^v(k!), which is integral too.
//! So nothing is lost to division.

use super::{ElementsMut, Ring, Shape};
use crate::kernel::integer::{ceil_log, inverse_mod, split_valuation};
use crate::kernel::memory::{Memory, Need};

impl Shape {
    /// The scratch space of [`Ring::write_gammas`], for `count` values.
    pub(crate) const fn gamma_need(&self, count: usize) -> Need {
        let scalars = self.scalars(1);
        Need::all(&[scalars.elements(self.radix.p as usize + count + 2), Need::words(count), scalars.basic_need()])
    }
}

/// The r with 0 ≤ r < p for which numerator/denominator + r is a multiple of p.
pub(crate) fn digit_below(p: u32, numerator: i64, denominator: u64) -> i64 {
    let inverse = inverse_mod(denominator, p.into()) as i64;
    ((-numerator).rem_euclid(p.into()) * inverse) % i64::from(p)
}

impl Ring<'_> {
    /// Writes Γ_p(numerator(i)/denominator) to element i of `out`. The ring is [`scalars(1)`](Self::scalars), and the
    /// denominator is prime to p.
    pub(crate) fn write_gammas(
        &self,
        mut out: ElementsMut<'_>,
        numerator: &dyn Fn(usize) -> i64,
        denominator: u64,
        scratch: &mut Memory,
    ) {
        debug_assert!(self.shape.degree == 1 && !denominator.is_multiple_of(self.p().into()));
        let (p, digits, count) = (self.p() as usize, self.shape.radix.digits, out.len());
        // The last p of the u_n, by n modulo p.
        let (mut window, scratch) = scratch.within(|| self.shape.gamma_need(count)).elements(self, p);
        // For each argument: the unit part of (z)_k, and the valuation of (z)_k/k!.
        let (mut units, scratch) = scratch.elements(self, count);
        let (valuations, scratch) = scratch.records::<u64>(count);
        let ([current, term], scratch) = scratch.temporaries(self);
        units.iter_mut().for_each(|unit| self.set_integer(unit, 1));
        valuations.fill(0);
        out.clear();
        self.set_integer(current, 1);
        window[0].copy_from(current);
        // v(b_n) ≥ −n(2p − 1)/(p²(p − 1)) and v(k!) > k/(p − 1) − log_p(k) − 1 make term k vanish from here on.
        let blocks = digits + ceil_log(self.p(), digits) + 6;
        for k in 0..blocks + blocks / (p - 1) + 1 {
            // n·b_n = b_(n−1) + b_(n−p), in terms of the u_n.
            let lag = if k == 0 { 0 } else { split_valuation(self.p(), k as u64).0 };
            for r in (0..p).filter(|&r| k + r > 0) {
                if k > 0 {
                    let weight = if r == 0 { 1 } else { (p as i64).pow(1 + lag as u32) };
                    self.add_multiple(current, &window[r], weight, scratch);
                }
                self.divide(current, split_valuation(self.p(), p as u64 * k as u64 + r as u64).1, scratch);
                window[r].copy_from(current);
            }
            for (index, (total, unit)) in out.iter_mut().zip(units.iter_mut()).enumerate() {
                let r = digit_below(self.p(), numerator(index), denominator);
                term.copy_from(&window[r as usize]);
                self.mul(term, unit, scratch);
                self.shift_up(term, valuations[index] as usize, scratch);
                self.add(total, term);
                // The next factor of the rising factorial is z + k = factor/denominator.
                let factor = (numerator(index) + r * denominator as i64) / p as i64 + k as i64 * denominator as i64;
                let (gained, part) = split_valuation(self.p(), factor.unsigned_abs());
                self.scale(unit, factor.signum() * part as i64, scratch);
                self.divide(unit, denominator, scratch);
                let lost = split_valuation(self.p(), k as u64 + 1).0;
                valuations[index] = (valuations[index] + gained as u64).saturating_sub(lost as u64);
            }
        }
    }
}
