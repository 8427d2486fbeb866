//! The Frobenius matrix of the base curve, F(0). Everything here is public.
//!
//! The base curve is a quotient of a Fermat curve, and the class of xⁱ·Y^k dx is a beta integral Γ(A)·Γ(B)/Γ(A + B).
//! Frobenius multiplies A and B by p, so each row has one entry. By Boyarsky's principle, writing x = pz − r with
//! 0 ≤ r < p, a factor Γ(x) turns into p^z·Γ_p(x)·Γ(z).

use super::pencil::Pencil;
use crate::kernel::integer::split_valuation;
use crate::kernel::ring::digit_below;
use crate::kernel::{MatrixMut, Memory, Need, Ring, Shape};

/// The arguments of the beta integrals, over a common denominator.
#[derive(Clone, Copy)]
struct Betas {
    pencil: Pencil,
    /// The power of Y in the basis, k. It is −1 if p = 2.
    power: i64,
}

impl Betas {
    fn denominator(self) -> i64 {
        (self.pencil.degree - self.pencil.base_exponent()) as i64 * if self.pencil.p == 2 { 1 } else { 2 }
    }

    /// The numerators of A, B and A + B for a basis element.
    fn arguments(self, index: usize) -> [i64; 3] {
        let (index, low) = (index as i64, self.pencil.base_exponent() as i64);
        if self.pencil.p == 2 {
            let a = if low == 0 { index + 1 } else { self.pencil.genus() as i64 - index };
            [a, a, 2 * a]
        } else {
            let (a, sum) = (2 * (index + 1) + self.power * low, -self.power * self.denominator() / 2);
            [a, sum - a, sum]
        }
    }

    /// The basis element that Frobenius sends this one to.
    fn image(self, index: usize) -> usize {
        let target = self.arguments(index)[0] * i64::from(self.pencil.p);
        (0..self.pencil.dimension())
            .find(|&other| (self.arguments(other)[0] - target) % self.denominator() == 0)
            .unwrap_or(index)
    }
}

/// The scratch space of [`write()`]: three values of Γ_p for each row, and what computing or inverting them takes.
pub(super) const fn scratch_need(pencil: Pencil, shape: &Shape) -> Need {
    let (scalars, count) = (shape.scalars(1), 3 * pencil.dimension());
    scalars.elements(count).and(shape.gamma_need(count).or(scalars.power_need()))
}

/// Writes p^scale·F(0) on the forms xⁱ·Y^power_of_y dx into a zero matrix, and tells whether that is integral.
pub(super) fn write(
    pencil: Pencil,
    power_of_y: i64,
    ring: &Ring<'_>,
    scale: usize,
    mut matrix: MatrixMut<'_>,
    scratch: &mut Memory,
) -> bool {
    let (betas, scalars, p, dimension) =
        (Betas { pencil, power: power_of_y }, ring.scalars(1), i64::from(pencil.p), pencil.dimension());
    let denominator = betas.denominator();
    let (mut gammas, scratch) = scratch.within(|| scratch_need(pencil, &ring.shape)).elements(&scalars, 3 * dimension);
    scalars.write_gammas(
        gammas.reborrow(),
        &|at| betas.arguments(betas.image(at / 3))[at % 3],
        denominator as u64,
        scratch,
    );
    for (row, gammas) in gammas.deal(dimension).enumerate() {
        let column = betas.image(row);
        // The entry starts as Γ_p(A + B)/(Γ_p(A)·Γ_p(B)).
        let (entry, others) = gammas.split_at(1);
        let entry = entry.into_element(0);
        scalars.mul(entry, &others[0], scratch);
        // Γ_p takes only unit values.
        let _ = scalars.invert(entry, scratch);
        scalars.mul(entry, &others[1], scratch);
        let (mut valuation, mut exponents) = (1 + scale as i64, 0);
        let mut apply = |factor: i64, power: i64| {
            let (digits, unit) = split_valuation(pencil.p, factor.unsigned_abs());
            valuation += power * digits as i64;
            let multiplier = factor.signum() * if power > 0 { unit as i64 } else { 1 };
            scalars.scale(entry, multiplier, scratch);
            scalars.divide(entry, if power > 0 { 1 } else { unit }, scratch);
        };
        for ((source, target), power) in betas.arguments(row).into_iter().zip(betas.arguments(column)).zip([1, 1, -1]) {
            let z = (target + digit_below(pencil.p, target, denominator as u64) * denominator) / p;
            exponents += power * z;
            // Γ(source)/Γ(z) is a rising factorial or its inverse.
            let power = if source > z { power } else { -power };
            // Its factors are gathered into words, each of which then takes one pass.
            let (mut factors, mut denominators) = (1i64, 1i64);
            for factor in (source.min(z)..source.max(z)).step_by(denominator as usize) {
                for (word, factor, power) in [(&mut factors, factor, power), (&mut denominators, denominator, -power)] {
                    *word = word.checked_mul(factor).unwrap_or_else(|| {
                        apply(*word, power);
                        factor
                    });
                }
            }
            apply(factors, power);
            apply(denominators, -power);
        }
        // For p = 2 the substitution x ↦ −x brings the curve to Fermat's form.
        apply(if p == 2 && (row + column) % 2 == 1 { -1 } else { 1 }, 1);
        let Ok(valuation) = usize::try_from(valuation - exponents / denominator) else { return false };
        scalars.shift_up(entry, valuation, scratch);
        matrix[(row, column)].set_coefficient(&ring.shape, 0, entry.coefficient(&scalars.shape, 0));
    }
    true
}
