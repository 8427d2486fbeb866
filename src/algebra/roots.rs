//! Roots of polynomials, separated by the traces of random linear forms.

use rand_core::Rng;

use super::{Fq, FqElement, Poly, seeded_rng};

/// The p-th power map of F_q\[x\]/(f).
struct Frobenius<'a> {
    field: &'a Fq,
    /// The residues of x^(pj), for j below deg f.
    powers: Vec<Poly>,
}

impl<'a> Frobenius<'a> {
    fn new(f: &Poly, field: &'a Fq) -> Self {
        let step = Poly::from_integers(&[0, 1], field).pow_mod(&field.p().into(), f, field);
        let one = Poly::constant(field.one());
        let powers = std::iter::successors(Some(one), |power| Some(step.mul(power, field).rem(f, field)));
        Self { field, powers: powers.take(f.degree().unwrap_or(0)).collect() }
    }

    fn apply(&self, a: &Poly) -> Poly {
        let a = a.map(|c| self.field.frobenius(c));
        let terms = a.coefficients().iter().zip(&self.powers);
        (0..self.powers.len())
            .map(|i| self.field.dot(terms.clone().filter_map(|(c, power)| Some((c, power.coefficients().get(i)?)))))
            .collect()
    }
}

/// A proper monic factor of `f`, a product of two or more distinct linear factors.
///
/// `trace(β)` is a polynomial whose value at each root α is Tr(β·α).
pub(super) fn split(f: &Poly, trace: impl Fn(&FqElement) -> Poly, field: &Fq, rng: &mut impl Rng) -> Poly {
    let p = field.p();
    loop {
        // Any two roots get independent uniform values in F_p.
        let offset = Poly::constant(field.element(&[rng.next_u32()]));
        let mut values = trace(&field.random(rng)).add(&offset, field).rem(f, field);
        if p > 3 && Some(p as usize) > f.degree() {
            values = values.pow_mod(&(p / 2).into(), f, field).sub(&Poly::constant(field.one()), field);
        }
        let factor = f.gcd(&values, field);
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
        let mut pending = vec![f.gcd(&power.sub(&x, field), field)];
        let (mut roots, mut rng) = (Vec::new(), seeded_rng());
        while let Some(f) = pending.pop() {
            if f.degree() <= Some(1) {
                roots.extend((f.degree() == Some(1)).then(|| field.neg(&f.coefficients()[0])));
                continue;
            }
            let frobenius = Frobenius::new(&f, field);
            let trace = |beta: &FqElement| {
                let form = Self::monomial(beta.clone(), 1, field);
                (1..field.degree()).fold(form.clone(), |sum, _| frobenius.apply(&sum).add(&form, field))
            };
            let factor = split(&f, trace, field, &mut rng);
            pending.extend([f.div(&factor, field), factor]);
        }
        roots.sort();
        roots
    }
}
