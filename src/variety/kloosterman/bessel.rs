//! The Frobenius structure of the Bessel equation, a series in Γ over Z_p\[π²\].
//!
//! On the basis dx/x, π·dx of the cohomology of x + Γ/x, the connection is G = (0, 1/Γ; π², 0). The pole at Γ = 0
//! has a nilpotent residue, and F(0) = (p, 2p·Γ_p'(0); 0, 1).

use num_bigint::BigInt;
use num_integer::Integer;

use crate::algebra::cyclotomic::digits_for;
use crate::algebra::zq::{Number, Zq, uniformiser_power};
use crate::algebra::{Fq, FqElement};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::{ceil_log, saturated};
use crate::kernel::solver::circuit::{Edge, Weight};
use crate::method::ceiling::Bound;
use crate::method::deformation::{Coupling, Deformation, Graph, Poles, Series, value_at};
use crate::runtime::{Context, Cost};

/// The largest characteristic: the dot products of the norm have p − 1 terms.
const MAX_P: u32 = 4001;

/// The equation and its precision.
pub(super) struct Bessel {
    p: u32,
    /// The degree of π² over Q_p.
    pub(super) components: usize,
    /// The part of G without a pole.
    circuit: Graph,
    /// log₂ of Weil's bound 2√q.
    pub(super) sum_bits: f64,
    /// F is stored times p^scale, so that each part of a term can be divided by its index.
    pub(super) scale: usize,
    terms: usize,
    accurate_digits: usize,
    working_digits: usize,
}

impl Bessel {
    pub(super) fn new(field: &Fq, margin: usize) -> Result<Self, Error> {
        let (p, size) = (field.p(), field.p() as usize);
        if p > MAX_P {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("a Kloosterman sum by deformation needs p at most {MAX_P}"),
            ));
        }
        // For odd p, π² is a root of ϖ^((p−1)/2) = −p. For p = 2 it is the square of such a root, −2.
        let (components, power) = if p == 2 { (1, 2) } else { (size / 2, 1) };
        let edge = |component: usize| {
            let (image, wraps) = uniformiser_power(component + power, components);
            let weight = Weight::Integer((-i64::from(p)).pow(wraps));
            Edge { from: components + component, to: 2 * components + image, delay: 0, weight }
        };
        let edges = (0..components).map(edge).collect();
        let circuit = Graph { ports: 2 * components, divisors: vec![1; 4 * components], edges };

        // Weil's bound proves these digits. The bounds after them are checked in each run, by the tail of the series and
        // by the spare digits of the sum.
        let sum_bits = 1.0 + field.degree() as f64 * f64::from(p).log2() / 2.0;
        let digits = digits_for(p, sum_bits) + margin;
        // Dwork's exponential gains (p − 1)/p² digits with each power of the critical values ±2√Γ, so each term in Γ gains
        // twice that. The two further digits are room to spare.
        let terms_for = |digits: usize| {
            let p = u64::from(p);
            saturated((digits + 2 + margin) as u64 * p * p / (2 * (p - 1)))
        };
        // The scale clears a division by any index. It lengthens the series itself, but by less than a factor of two.
        let scale = Bound::Scale.capped(ceil_log(p, terms_for(digits).saturating_mul(2)) + margin);
        // An error in F reaches the trace through a product of conjugates, which costs one scale. F is stored with another.
        let (terms, accurate_digits) = (terms_for(digits + scale), digits + 2 * scale);
        // The solutions of the two one-sided equations spread a rounding error. Each has a logarithm at Γ = 0, and is
        // allowed two divisions by an index.
        let working_digits = accurate_digits + Bound::FamilyGuardDigits.capped(4 * scale);
        Ok(Self { p, components, circuit, sum_bits, scale, terms, accurate_digits, working_digits })
    }

    fn deformation(&self) -> Deformation<'_> {
        let Self { components, accurate_digits, working_digits, .. } = *self;
        let (circuit, poles) = (&self.circuit, Poles { degree: 0, order: 0, excess: self.terms });
        Deformation { circuit, coefficients: 0, denominator: 1, components, poles, accurate_digits, working_digits }
    }

    /// The cost of [`frobenius`](Self::frobenius).
    pub(super) fn cost(&self, field: &Fq, context: &Context<'_>) -> Result<Cost, Error> {
        self.deformation().cost_at_point(field, context)
    }

    /// p^scale·F at the Teichmüller lift of a, and its ring.
    pub(super) fn frobenius(
        &self,
        field: &Fq,
        a: &FqElement,
        context: &Context<'_>,
    ) -> Result<(Zq, Vec<Number>), Error> {
        let (deformation, p, e) = (self.deformation(), i64::from(self.p), self.components);
        let (zp, zq) = (deformation.ring(&Fq::prime(self.p)?, context)?, deformation.ring(field, context)?);
        let mut initial = vec![zp.zero(); 4 * e];
        for (entry, value) in [(0, zp.integer(p)), (1, zp.combine([(2, &euler_constant(&zp))])), (3, zp.integer(1))] {
            initial[entry * e] = zp.shift(&value, self.scale as isize);
        }
        // The residue N adds (p·N·F − F·N)/Γ to F'. The entries are numbered row by row.
        let couplings = [(2, 0, p), (2, 3, -1), (3, 1, p), (0, 1, -1)].into_iter().flat_map(|(from, to, weight)| {
            (0..e).map(move |component| Coupling { from: from * e + component, to: to * e + component, weight })
        });
        let series = Series::new(&zp, &deformation.equation(&zp, &[]), &initial, context)?.with_residue(couplings);
        let point = zq.teichmuller(&zq.lift(a.coefficients()));
        // The left side of the equation is in Γ^p, so the tail that is checked is longer than one such gap.
        let tail = self.p as usize + 1;
        let matrix = value_at(series, self.terms, tail, &zq, &point, self.accurate_digits, context)?;
        Ok((zq, matrix))
    }
}

/// p·Γ_p'(0), from the finite differences Δ^k of z ↦ Γ_p(pz) at 0: it is Σ (−1)^(k−1)·Δ^k/k.
/// Δ^k has more than k·(p − 1)/p digits, so the division by k is exact, and loses as many digits as it takes.
fn euler_constant(zp: &Zq) -> Number {
    let (p, digits) = (u64::from(zp.ring().p()), zp.shape().radix.digits as u64);
    let modulus = BigInt::from(p).pow(digits as u32);
    // Γ_p(x + 1) = −x·Γ_p(x), without the factor x if p divides it.
    let next = |value: &mut BigInt, z: u64| {
        let following = (1..p).fold(-&*value, |product, j| (-product * (p * z + j)).mod_floor(&modulus));
        Some(std::mem::replace(value, following))
    };
    let mut differences: Vec<BigInt> = (0..digits * p / (p - 1) + 2).scan(BigInt::from(1), next).collect();
    (1..differences.len()).fold(zp.zero(), |sum, k| {
        for index in (k..differences.len()).rev() {
            let (lower, upper) = differences.split_at_mut(index);
            upper[0] -= &lower[index - 1];
        }
        let term = zp.divide(&zp.element(&differences[k..=k]), k as u64);
        zp.combine([(1, &sum), (if k % 2 == 1 { 1 } else { -1 }, &term)])
    })
}
