//! The Sylvester system of the base curve, solved in closed form. All is public.
//!
//! Q₀ has two terms, so each power of x is a combination of Q₀ and P₀ with at most three small coefficients. With c the
//! multiple of f in Q, which is 4 for p = 2 and 1 otherwise, and κ·P₀ = Q₀', there are two cases.
//!
//! **Q₀ = c·x^N + 1.** Here P₀ = D·x^(N−1), for the denominator D = c·N/κ.
//!
//! ```text
//! D·x^k = x^(k−N+1)·P₀                    for k ≥ N − 1
//! D·x^k = D·x^k·Q₀ − c·x^(k+1)·P₀         below that
//! ```
//!
//! **Q₀ = x^N + c·x.** Here κ·P₀ = N·x^(N−1) + c, and D = c·(N − 1).
//!
//! ```text
//! D·x^k = −c·x^(k−N)·Q₀ + κ·c·x^(k−N+1)·P₀                        for k ≥ N
//! D·x^k = N·x^(k−1)·Q₀ − κ·x^k·P₀                                 for 0 < k < N
//! D     = −(N²/c)·x^(N−2)·Q₀ + κ·(N − 1 + (N/c)·x^(N−1))·P₀
//! ```
//!
//! For p = 2 the second case has an even N, so N²/c and κ·N/c are integers.

use super::{Pencil, Polynomial, Unknown};
use crate::kernel::integer::split_valuation;

/// The denominator D of the inverse of the base system, in two factors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Denominator {
    /// The part that is prime to p. The table of the pencil is divided by it.
    pub(crate) unit: u64,
    /// The power of p. The equation of the solver is multiplied by it. It is 1 for odd p.
    pub(crate) power_of_p: u64,
}

impl Pencil {
    const fn whole_denominator(&self) -> u64 {
        let (c, degree) = (self.weight_of_f() as u64, self.degree as u64);
        if self.base_exponent() == 0 { c * degree / self.derivative_divisor() } else { c * (degree - 1) }
    }

    pub(crate) const fn denominator(&self) -> Denominator {
        let unit = split_valuation(self.p, self.whole_denominator()).1;
        Denominator { unit, power_of_p: self.whole_denominator() / unit }
    }

    /// Solves D·x^k = a·Q₀ + b·P₀, for k below 2N − 1. Visits each nonzero coefficient of a and b with its value.
    ///
    /// It visits at most two, and one more for k = 0. The bound on the edges of the connection counts on that.
    pub(crate) fn solve_base(&self, k: usize, visit: &mut dyn FnMut(Unknown, i64)) {
        debug_assert!(k < self.unknowns());
        let (degree, n) = (self.degree, self.degree as i64);
        let (c, kappa) = (self.weight_of_f(), self.derivative_divisor() as i64);
        let a = |exponent: usize| Unknown { multiplies: Polynomial::Curve, exponent };
        let b = |exponent: usize| Unknown { multiplies: Polynomial::Derivative, exponent };
        match (self.base_exponent(), k) {
            (0, _) if k + 1 >= degree => visit(b(k + 1 - degree), 1),
            (0, _) => {
                visit(a(k), self.whole_denominator() as i64);
                visit(b(k + 1), -c);
            }
            (_, _) if k >= degree => {
                visit(a(k - degree), -c);
                visit(b(k + 1 - degree), kappa * c);
            }
            (_, 1..) => {
                visit(a(k - 1), n);
                visit(b(k), -kappa);
            }
            (_, 0) => {
                visit(a(degree - 2), -n * n / c);
                visit(b(0), kappa * (n - 1));
                visit(b(degree - 1), kappa * n / c);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Multiplies each solution out, with Q₀ taken from the table of base curves.
    #[test]
    fn each_solution_gives_its_power_of_x() {
        for (p, degree) in [2, 3, 5, 7].into_iter().flat_map(|p| (3..16).map(move |degree| (p, degree))) {
            let (pencil, mut curve) = (Pencil::new(p, degree, 1), vec![0; degree + 1]);
            match (p, degree % p as usize) {
                (2, 0) => (curve[degree], curve[1]) = (1, 4),
                (2, _) => (curve[degree], curve[0]) = (4, 1),
                (_, 0) => (curve[degree], curve[1]) = (1, 1),
                _ => (curve[degree], curve[0]) = (1, 1),
            }
            let derivative: Vec<i64> = (1..=degree).map(|i| i as i64 * curve[i] / if p == 2 { 2 } else { 1 }).collect();
            let Denominator { unit, power_of_p } = pencil.denominator();
            for k in 0..pencil.unknowns() {
                let mut sum = vec![0; pencil.unknowns()];
                pencil.solve_base(k, &mut |unknown, value| {
                    let polynomial = if unknown.multiplies == Polynomial::Curve { &curve } else { &derivative };
                    polynomial.iter().enumerate().for_each(|(i, c)| sum[unknown.exponent + i] += value * c);
                });
                sum[k] -= (unit * power_of_p) as i64;
                assert!(sum.iter().all(|&c| c == 0), "p = {p}, N = {degree}, k = {k}");
            }
        }
    }
}
