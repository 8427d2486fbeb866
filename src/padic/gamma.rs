//! Morita's gamma function Γ_p at rational numbers. Everything here is public.
//!
//! For 0 ≤ r < p, Γ_p(pz − r) = Σ_k p^k·b_(pk+r)·(z)_k, where exp(x + x^p/p) = Σ b_n·x^n (Dwork).
//! Write b_n = u_n/p^v(n!). Then u_n is integral, and term k is u_(pk+r) times (z)_k/p^v(k!), which is integral too.
//! So nothing is lost to division.

use super::arena::{item, item_mut, take, take_zeroed};
use super::integer::{inverse_mod, split_valuation};
use super::ring::Ring;
use super::shape::Shape;

impl Shape {
    /// The scratch space of [`Ring::write_gammas`].
    pub(crate) const fn gamma_words(&self, count: usize) -> usize {
        let scalars = self.scalars(1);
        (self.radix.p as usize + count + 3) * scalars.element_words()
            + count.next_multiple_of(8)
            + scalars.scratch_words()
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
        out: &mut [u64],
        numerator: &dyn Fn(usize) -> i64,
        denominator: u64,
        mut scratch: &mut [u64],
    ) {
        let (words, p, digits) = (self.words(), self.p() as usize, self.shape.radix.digits);
        let count = out.len() / words;
        // The last p of the u_n. For each argument: the unit part of (z)_k, and the valuation of (z)_k/k!.
        let window = take_zeroed(&mut scratch, p * words);
        let (units, valuations) = (take(&mut scratch, count * words), take_zeroed(&mut scratch, count));
        let (current, term) = (take(&mut scratch, words), take(&mut scratch, words));
        units.chunks_exact_mut(words).for_each(|unit| self.set_integer(unit, 1));
        out.fill(0);
        self.set_integer(current, 1);
        // v(b_n) ≥ −n(2p − 1)/(p²(p − 1)) and v(k!) > k/(p − 1) − log_p(k) − 1 make term k vanish from here on.
        let blocks = (digits + super::integer::ceil_log(self.p(), digits) + 6) * p / (p - 1) + 1;
        for k in 0..blocks {
            let lag = if k == 0 { 0 } else { split_valuation(self.p(), k as u64).0 };
            for r in (0..p).filter(|&r| k + r > 0) {
                if k > 0 {
                    let weight = if r == 0 { 1 } else { (p as i64).pow(1 + lag as u32) };
                    self.sum(scratch).add(current, 1).add(item(window, words, r), weight).finish(current);
                }
                self.divide(current, split_valuation(self.p(), (p * k + r) as u64).1, scratch);
                item_mut(window, words, r).copy_from_slice(current);
            }
            if k == 0 {
                self.set_integer(item_mut(window, words, 0), 1);
            }
            for (index, (total, unit)) in out.chunks_exact_mut(words).zip(units.chunks_exact_mut(words)).enumerate() {
                let r = digit_below(self.p(), numerator(index), denominator);
                term.copy_from_slice(item(window, words, r as usize));
                self.mul(term, unit, scratch);
                self.shift_up(term, valuations[index] as usize, scratch);
                self.sum(scratch).add(total, 1).add(term, 1).finish(total);
                // The next factor of the rising factorial is z + k = factor/denominator.
                let factor = (numerator(index) + r * denominator as i64) / p as i64 + k as i64 * denominator as i64;
                let (gained, part) = split_valuation(self.p(), factor.unsigned_abs());
                self.sum(scratch).add(unit, factor.signum() * part as i64).finish(unit);
                self.divide(unit, denominator, scratch);
                let lost = split_valuation(self.p(), k as u64 + 1).0;
                valuations[index] = (valuations[index] + gained as u64).saturating_sub(lost as u64);
            }
        }
    }
}
