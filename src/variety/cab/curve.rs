//! The equation of a C_{a,b} curve: its shape, its monic models and its smoothness.

use num_integer::Integer;

use crate::algebra::{Fq, FqElement, MultiPoly};

/// A curve Q(x, y) = y^a + x^b + Σ c_ij·x^i·y^j = 0, where gcd(a, b) = 1, a·i + b·j < a·b and p ∤ a.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CabCurve {
    pub(super) a: u32,
    pub(super) b: u32,
    /// Q, in the variables (x, y).
    pub(super) equation: MultiPoly,
}

impl CabCurve {
    /// A monic model of `equation` = 0, if that has the shape of a C_{a,b} curve with a, b ≥ 2. It may be singular.
    pub(crate) fn recognize(field: &Fq, equation: &MultiPoly) -> Option<Self> {
        if equation.variables() != 2 {
            return None;
        }
        let (a, b) = (equation.degree_in(1)?, equation.degree_in(0)?);
        let curve = Self { a, b, equation: equation.clone() };
        let below_the_line = equation.terms().all(|(e, _)| curve.weight(e) <= u64::from(a) * u64::from(b));
        if a < 2 || b < 2 || a.gcd(&b) != 1 || !below_the_line {
            return None;
        }
        // Of the degrees prime to p the smaller one becomes a, since completing that power removes more terms.
        let exchange = a.is_multiple_of(field.p()) || (b < a && !b.is_multiple_of(field.p()));
        if exchange { curve.exchanged(field) } else { curve }.monic(field)
    }

    pub(crate) fn genus(&self) -> usize {
        (self.a as usize - 1) * (self.b as usize - 1) / 2
    }

    /// The order of the pole of a monomial at infinity.
    fn weight(&self, exponents: &[u32]) -> u64 {
        u64::from(self.a) * u64::from(exponents[0]) + u64::from(self.b) * u64::from(exponents[1])
    }

    fn exchanged(&self, field: &Fq) -> Self {
        Self { a: self.b, b: self.a, equation: self.equation.transposed(field) }
    }

    /// Scales x by r^s and y by r^t, where r is the ratio of the two top coefficients and a·t − b·s = 1.
    fn monic(&self, field: &Fq) -> Option<Self> {
        let (a, b) = (u64::from(self.a), u64::from(self.b));
        let top = self.equation.coefficient(&[0, self.a])?;
        let ratio = field.div(self.equation.coefficient(&[self.b, 0])?, top)?;
        let s = (0..a).find(|s| (b * s + 1).is_multiple_of(a))?;
        let t = (b * s + 1) / a;
        let unit = field.inv(&field.mul(top, &field.pow_u64(&ratio, a * t)))?;
        let terms = self.equation.terms().map(|(e, c)| {
            let scale = field.pow_u64(&ratio, s * u64::from(e[0]) + t * u64::from(e[1]));
            (e.to_vec(), field.mul(&field.mul(c, &unit), &scale))
        });
        Some(Self { equation: MultiPoly::from_terms(2, terms, field), ..*self })
    }

    /// The model without terms in y^(a−1), nor x^(b−1) if p ∤ b.
    pub(super) fn depressed(&self, field: &Fq) -> Self {
        let mut equation = self.equation.clone();
        for (variable, degree) in [(1, self.a), (0, self.b)] {
            let Some(factor) = field.inv(&field.integer(-i64::from(degree))) else { continue };
            let mut images = [0, 1].map(|index| MultiPoly::variable(2, index, field));
            for (exponents, c) in equation.terms().filter(|(e, _)| e[variable] == degree - 1) {
                let mut exponents = exponents.to_vec();
                exponents[variable] = 0;
                images[variable].add_term(exponents, field.mul(c, &factor), field);
            }
            equation = equation.substitute(&images, field);
        }
        Self { equation, ..*self }
    }

    /// Whether Q and its two derivatives have no common zero over the algebraic closure.
    ///
    /// The coordinate ring is free over F_q\[x\] on 1, y, …, y^(a−1). The derivatives generate a submodule, which
    /// is reduced to one generator for each power of y in the leading term. It is everything if 1 turns up.
    pub(crate) fn is_smooth(&self, field: &Fq) -> bool {
        let mut generators: Vec<Option<(u32, MultiPoly)>> = vec![None; self.a as usize];
        let mut pending: Vec<MultiPoly> = (0..self.a)
            .flat_map(|j| [0, 1].map(|v| shifted(&self.equation.derivative(v, field), [0, j], &field.one(), field)))
            .collect();
        while let Some(mut element) = pending.pop() {
            while let Some(([i, j], c)) = self.leading_term(&element) {
                let multiple = match generators.get_mut(j as usize) {
                    None => shifted(&self.equation, [i, j - self.a], &c, field),
                    Some(Some((degree, generator))) if *degree <= i => shifted(generator, [i - *degree, 0], &c, field),
                    Some(_) if [i, j] == [0, 0] => return true,
                    Some(slot) => {
                        let inverse = field.inv(&c).expect("a leading coefficient is not zero");
                        pending.extend(slot.replace((i, element.scale(&inverse, field))).map(|(_, old)| old));
                        break;
                    }
                };
                element = element.sub(&multiple, field);
            }
        }
        false
    }

    /// The greatest term: first those that Q reduces, then by weight.
    fn leading_term(&self, polynomial: &MultiPoly) -> Option<([u32; 2], FqElement)> {
        let term = polynomial.terms().max_by_key(|(e, _)| (e[1].max(self.a - 1), self.weight(e)));
        term.map(|(e, c)| ([e[0], e[1]], c.clone()))
    }
}

/// c·x^i·y^j times the polynomial.
fn shifted(polynomial: &MultiPoly, [i, j]: [u32; 2], c: &FqElement, field: &Fq) -> MultiPoly {
    polynomial.mul(&MultiPoly::from_terms(2, [(vec![i, j], c.clone())], field), field)
}
