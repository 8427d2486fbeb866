//! Roots of polynomials, separated by the traces of random linear forms.

use rand_core::Rng;

use super::{Fq, FqElement, Poly, euclid};

/// The p-th power map of F_q\[x\]/(f).
pub(super) struct Frobenius<'a> {
    field: &'a Fq,
    /// The residues of x^(pj), for j below deg f.
    powers: Vec<Poly>,
}

impl<'a> Frobenius<'a> {
    pub(super) fn new(f: &Poly, field: &'a Fq) -> Self {
        let step = Poly::from_integers(&[0, 1], field).pow_mod(&field.p().into(), f, field);
        let one = Poly::constant(field.one());
        let powers = std::iter::successors(Some(one), |power| Some(step.mul(power, field).rem(f, field)));
        Self { field, powers: powers.take(f.degree().unwrap_or(0)).collect() }
    }

    pub(super) fn apply(&self, a: &Poly) -> Poly {
        let a = a.map(|c| self.field.frobenius(c));
        let terms = a.coefficients().iter().zip(&self.powers);
        (0..self.powers.len())
            .map(|i| self.field.dot(terms.clone().filter_map(|(c, power)| Some((c, power.coefficients().get(i)?)))))
            .collect()
    }
}

/// A proper monic factor of `f`, a product of two or more distinct irreducible factors.
///
/// `trace` gives a polynomial whose value at each root is the trace of a random element of the field of that root.
pub(super) fn split<R: Rng>(f: &Poly, trace: impl Fn(&mut R) -> Poly, field: &Fq, rng: &mut R) -> Poly {
    let p = field.p();
    loop {
        // Any two factors get independent uniform values in F_p.
        let offset = Poly::constant(field.element(&[rng.next_u32()]));
        let mut values = trace(rng).add(&offset, field);
        if p > 3 && Some(p as usize) > f.degree() {
            values = values.rem(f, field).pow_mod(&(p / 2).into(), f, field).sub(&Poly::constant(field.one()), field);
        }
        let factor = euclid::gcd(&values, f, field);
        if factor.degree() > Some(0) && factor.degree() < f.degree() {
            return factor;
        }
    }
}

impl Poly {
    /// The distinct roots in the field, sorted. The zero polynomial gives none.
    pub fn roots(&self, field: &Fq) -> Vec<FqElement> {
        if self.degree() <= Some(0) {
            return Vec::new();
        }
        let f = self.monic(field);
        let x = Self::from_integers(&[0, 1], field).rem(&f, field);
        let frobenius = Frobenius::new(&f, field);
        let power = (0..field.degree()).fold(x.clone(), |power, _| frobenius.apply(&power));
        let linear = f.gcd(&power.sub(&x, field), field).factors_of_degree(1, field);
        let mut roots: Vec<_> = linear.iter().map(|factor| field.neg(&factor.coefficients()[0])).collect();
        roots.sort();
        roots
    }
}
