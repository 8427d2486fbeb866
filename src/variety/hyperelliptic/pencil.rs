//! The pencil Q = Q₀ + Γ·Q₁ + Γ²·Q₂ from a base curve Q₀ = α·x^N + β·x^e to the given curve.
//!
//! For odd p, Q₀ is x^N + 1, or x^N + x if p divides N, and Q₂ = 0. For p = 2 both h and f move linearly, from
//! y² + y = x^N if N is odd and from y² + x^(N/2)·y = x if it is even.

use crate::padic::arena::{item, item_mut, take};
use crate::padic::integer::{inverse_mod, split_valuation};
use crate::padic::{Reduction, Ring, Shape, Size};

/// The public shape of a pencil.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pencil {
    pub(crate) p: u32,
    /// The degree of Q, N. At least 3.
    pub(crate) degree: usize,
    /// For odd p, a bound on the degree of Q₁: at least 1, and below N. Otherwise N − 1.
    pub(crate) moving: usize,
}

/// The coefficient of xⁱ in a polynomial over F_q, as its coefficients in t. A short slice is padded with zeros.
pub(crate) type Coefficients<'a> = &'a dyn Fn(usize) -> &'a [u32];

impl Pencil {
    /// For curves in which no term between x^moving and x^degree occurs.
    pub(crate) const fn new(p: u32, degree: usize, moving: usize) -> Self {
        let moving = if p == 2 || moving >= degree { degree - 1 } else { moving };
        Self { p, degree, moving: if moving == 0 { 1 } else { moving } }
    }

    pub(crate) const fn genus(&self) -> usize {
        (self.degree - 1) / 2
    }

    pub(crate) const fn dimension(&self) -> usize {
        self.degree - 1
    }

    /// The degree of Q in Γ.
    pub(super) const fn order(&self) -> usize {
        if self.p == 2 { 2 } else { 1 }
    }

    /// The low exponent of the base curve, e.
    pub(super) const fn low(&self) -> usize {
        self.degree.is_multiple_of(self.p as usize) as usize
    }

    /// A bound on the degree of the discriminant r(Γ). For p = 2 it counts how the roots of Q part as Γ grows.
    pub(super) const fn pole_degree(&self) -> usize {
        if self.p == 2 { 7 * self.genus() + 2 * self.low() } else { self.degree - 1 + self.moving }
    }

    /// The common denominator of [`solve_base`](Self::solve_base).
    pub(super) const fn denominator(&self) -> u64 {
        let factor = if self.p == 2 { 2 << self.low() } else { 1 };
        factor * (self.degree - self.low()) as u64
    }

    /// The part of that denominator that is prime to p, and the rest of it.
    pub(super) const fn split_denominator(&self) -> (u64, u64) {
        let unit = split_valuation(self.p, self.denominator()).1;
        (unit, self.denominator() / unit)
    }

    /// With P = ∂Q/∂x, halved if p = 2, writes denominator·x^power = a·Q₀ + b·P₀. Visits each nonzero coefficient with
    /// its index among those of a (the first N − 1) and b (the next N).
    pub(super) fn solve_base(&self, power: usize, visit: &mut dyn FnMut(usize, i64)) {
        let (degree, n) = (self.degree, self.degree as i64);
        let (kappa, four) = if self.p == 2 { (2, 4) } else { (1, 1) };
        let b = |index: usize| degree - 1 + index;
        if self.low() == 0 && power + 1 >= degree {
            visit(b(power + 1 - degree), 1);
        } else if self.low() == 0 {
            visit(power, self.denominator() as i64);
            visit(b(power + 1), -four);
        } else if power >= degree {
            visit(power - degree, -four);
            visit(b(power + 1 - degree), kappa * four);
        } else if power > 0 {
            visit(power - 1, n);
            visit(b(power), -kappa);
        } else {
            visit(degree - 2, -n * n / four);
            visit(b(0), kappa * (n - 1));
            visit(b(degree - 1), kappa * n / four);
        }
    }

    /// The table holds, for each power of Γ, the coefficients of Q and then those of P.
    pub(super) const fn coefficients(&self) -> usize {
        self.order() * (2 * self.moving + 1)
    }

    /// Where the coefficient of Γ^power·x^exponent is, in Q or in P.
    pub(super) const fn index(&self, power: usize, in_derivative: bool, exponent: usize) -> usize {
        (power - 1) * (2 * self.moving + 1) + if in_derivative { self.moving + 1 } else { 0 } + exponent
    }

    /// A bound on the coefficients in the table, where they are small. For p = 2 the table holds products, and those
    /// stay small only if the modulus is sparse.
    pub(super) const fn table_bound(&self, shape: &Shape) -> Option<u64> {
        let degree = self.degree as u64;
        if self.p != 2 {
            return Some(self.p as u64 * degree);
        }
        let bound = shape.reduction.terms(shape.degree).saturating_mul(degree.saturating_pow(3));
        let is_folded = matches!(shape.reduction, Reduction::Fold { .. }) && shape.degree > 1;
        if is_folded && shape.radix.words > 1 && bound <= shape.radix.base / 2 { Some(bound) } else { None }
    }

    pub(super) const fn table_size(&self, shape: &Shape) -> Size {
        if self.table_bound(shape).is_some() { Size::Small } else { Size::Full }
    }

    pub(super) const fn scratch_words(&self, shape: &Shape) -> usize {
        (self.genus() + 2) * shape.element_words() + shape.scratch_words()
    }

    /// Writes the table, divided by the part of the denominator that is prime to p. The lift of the curve is chosen so
    /// that this quotient is small. Constant-time in `h` and `f`, whose leading terms are not read.
    pub(super) fn write_table(
        &self,
        ring: &Ring<'_>,
        [h, f]: [Coefficients<'_>; 2],
        table: &mut [u64],
        mut scratch: &mut [u64],
    ) {
        let (words, unit) = (ring.words(), self.split_denominator().0);
        let (term, lifted_h) = (take(&mut scratch, words), take(&mut scratch, (self.genus() + 1) * words));
        // The lift of (coefficient − base)/unit.
        let lift = |out: &mut [u64], coefficient: &[u32], in_base: bool, term: &mut [u64], scratch: &mut [u64]| {
            ring.set_residue(out, coefficient);
            ring.set_integer(term, in_base.into());
            let inverse = inverse_mod(unit, self.p.into()) as i64;
            ring.sum(scratch).add(out, inverse).add(term, -inverse).finish(out);
            ring.truncate(out, 1);
        };
        table.fill(0);
        for exponent in 0..=self.moving {
            let in_base = exponent == self.low() && (self.p != 2 || exponent == 1);
            lift(item_mut(table, words, exponent), f(exponent), in_base, term, scratch);
        }
        if self.p == 2 {
            // With h = h₀ + Γ·unit·h₁ and f likewise, Q₁/unit = 2·h₀·h₁ + 4·f₁ and Q₂/unit = unit·h₁².
            for (exponent, out) in lifted_h.chunks_exact_mut(words).enumerate() {
                lift(out, h(exponent), exponent == 0 && self.low() == 0, term, scratch);
            }
            table
                .chunks_exact_mut(words)
                .take(self.moving + 1)
                .for_each(|out| ring.sum(scratch).add(out, 4).finish(out));
            for (i, left) in lifted_h.chunks_exact(words).enumerate() {
                let out = item_mut(table, words, i + self.low() * self.degree / 2);
                ring.sum(scratch).add(out, 1).add(left, 2).finish(out);
                for (j, right) in lifted_h.chunks_exact(words).enumerate() {
                    term.copy_from_slice(left);
                    ring.mul(term, right, scratch);
                    let out = item_mut(table, words, self.index(2, false, i + j));
                    ring.sum(scratch).add(out, 1).add(term, unit as i64).finish(out);
                }
            }
        }
        self.write_derivatives(ring, table, scratch);
    }

    /// Writes the coefficients of P in a table that has those of Q.
    pub(super) fn write_derivatives(&self, ring: &Ring<'_>, table: &mut [u64], scratch: &mut [u64]) {
        let (words, (term, scratch)) = (ring.words(), scratch.split_at_mut(ring.words()));
        for (power, exponent) in
            (1..=self.order()).flat_map(|power| (1..=self.moving).map(move |exponent| (power, exponent)))
        {
            ring.sum(scratch).add(item(table, words, self.index(power, false, exponent)), exponent as i64).finish(term);
            ring.shift_down(term, self.order() - 1);
            item_mut(table, words, self.index(power, true, exponent - 1)).copy_from_slice(term);
        }
    }
}
