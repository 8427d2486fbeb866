//! The group of divisor classes of degree zero, by Cantor's algorithm, for every shape of the curve at infinity.

pub(crate) mod classes;

use num_bigint::BigUint;
use rand_core::Rng;

use super::HyperellipticCurve;
use crate::algebra::{Fq, Poly};

/// What lies above x = ∞.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Infinity {
    /// One rational point.
    Ramified,
    /// Two conjugate points. The affine part of a divisor has even degree.
    Inert,
    /// Two rational points. The model has deg f ≤ g < deg h, so y vanishes at one, ∞₊, and has a pole at ∞₋.
    Split,
}

pub(crate) struct GroupLaw<'a> {
    field: &'a Fq,
    h: Poly,
    f: Poly,
    genus: i64,
    infinity: Infinity,
}

/// The affine divisor u(x) = 0, y = v(x), less a divisor of the same degree at infinity.
#[derive(Clone)]
pub(crate) struct MumfordDivisor {
    u: Poly,
    v: Poly,
    /// The order of the pole at ∞₊. It means nothing unless infinity is split.
    pole: i64,
}

fn degree(a: &Poly) -> i64 {
    a.coefficients().len() as i64 - 1
}

impl MumfordDivisor {
    /// The order of the pole at ∞₋.
    fn other_pole(&self) -> i64 {
        degree(&self.u) - self.pole
    }
}

impl<'a> GroupLaw<'a> {
    /// For a curve of positive genus.
    pub fn new(curve: &'a HyperellipticCurve) -> Self {
        let (field, genus) = (&curve.field, curve.genus);
        let (h, f) = (curve.h.clone(), curve.f.clone());
        let mut jacobian = Self { field, h, f, genus: genus as i64, infinity: Infinity::Ramified };
        if curve.has_odd_degree() {
            return jacobian;
        }
        let top =
            [field.neg(&curve.f.coefficient(2 * genus + 2, field)), curve.h.coefficient(genus + 1, field), field.one()];
        jacobian.infinity = Infinity::Inert;
        if let Some(root) = Poly::new(top.to_vec()).roots(field).pop() {
            // Subtract from y the polynomial part of its expansion at one of the two points.
            jacobian.infinity = Infinity::Split;
            let mut shift = Poly::monomial(root, genus + 1, field);
            loop {
                jacobian.f = jacobian.norm(&shift);
                jacobian.h = jacobian.h.add(&shift.add(&shift, field), field);
                if degree(&jacobian.f) <= jacobian.genus {
                    break;
                }
                shift = jacobian.f.div(&jacobian.h, field);
            }
        }
        jacobian
    }

    /// f − h·v − v², whose roots are where the curve meets y = v(x).
    fn norm(&self, v: &Poly) -> Poly {
        self.f.sub(&v.mul(&v.add(&self.h, self.field), self.field), self.field)
    }

    fn zero(&self) -> MumfordDivisor {
        MumfordDivisor { u: Poly::constant(self.field.one()), v: Poly::zero(), pole: 0 }
    }

    /// Whether a reduced divisor is principal. Its poles are too small for a function that involves y.
    pub fn is_zero(&self, a: &MumfordDivisor) -> bool {
        degree(&a.u) == 0 && (self.infinity != Infinity::Split || a.pole == 0)
    }

    /// The image under the hyperelliptic involution, which is the opposite class.
    fn opposite(&self, a: MumfordDivisor) -> MumfordDivisor {
        let v = a.v.add(&self.h, self.field).rem(&a.u, self.field).neg(self.field);
        MumfordDivisor { pole: a.other_pole(), u: a.u, v }
    }

    /// The sum, with conjugate points cancelled but not reduced.
    fn compose(&self, a: &MumfordDivisor, b: &MumfordDivisor) -> MumfordDivisor {
        let field = self.field;
        let (mut common, inverse) = a.u.gcd_cofactor(&b.u, field);
        let mut slope = inverse.mul(&b.v.sub(&a.v, field), field);
        if degree(&common) > 0 {
            let sum = a.v.add(&b.v, field).add(&self.h, field);
            let (cancelled, of_sum) = sum.gcd_cofactor(&common, field);
            let of_common = cancelled.sub(&of_sum.mul(&sum, field), field).div(&common, field);
            slope = slope.mul(&of_common, field).add(&of_sum.mul(&self.norm(&a.v).div(&a.u, field), field), field);
            common = cancelled;
        }
        let (left, right) = (a.u.div(&common, field), b.u.div(&common, field));
        let u = left.mul(&right, field);
        let v = a.v.add(&left.mul(&slope.rem(&right, field), field), field).rem(&u, field);
        MumfordDivisor { u, v, pole: a.pole + b.pole - degree(&common) }
    }

    /// The equivalent divisor that the function y − v leads to.
    fn step(&self, a: &MumfordDivisor) -> MumfordDivisor {
        let field = self.field;
        let u = self.norm(&a.v).div(&a.u, field).monic(field);
        let pole_of_function = if a.v.is_zero() { degree(&self.f) - self.genus - 1 } else { degree(&a.v) };
        let pole = if self.infinity == Infinity::Split { a.pole - pole_of_function + degree(&u) } else { 0 };
        MumfordDivisor { v: a.v.add(&self.h, field).rem(&u, field).neg(field), u, pole }
    }

    /// The reduced divisor of the same class. A pole that means nothing is dropped, so that it cannot grow.
    fn reduce(&self, mut a: MumfordDivisor) -> MumfordDivisor {
        while degree(&a.u) > self.genus + i64::from(self.infinity != Infinity::Ramified) {
            a = self.step(&a);
        }
        // From here a step lowers the pole at ∞₋ and leaves none at ∞₊.
        while self.infinity == Infinity::Split && a.pole.max(a.other_pole()) > self.genus {
            a = if a.pole > self.genus { self.opposite(self.step(&self.opposite(a))) } else { self.step(&a) };
        }
        if self.infinity == Infinity::Split { a } else { MumfordDivisor { pole: 0, ..a } }
    }

    /// The sum, reduced.
    fn add(&self, a: &MumfordDivisor, b: &MumfordDivisor) -> MumfordDivisor {
        self.reduce(self.compose(a, b))
    }

    /// `scalar` times `a`, reduced.
    pub fn multiple(&self, a: &MumfordDivisor, scalar: &BigUint) -> MumfordDivisor {
        (0..scalar.bits()).rev().fold(self.zero(), |sum, bit| {
            let double = self.add(&sum, &sum);
            if scalar.bit(bit) { self.add(&double, a) } else { double }
        })
    }

    /// A random class: a sum of points of small degree at which the curve meets random graphs y = v(x).
    pub fn random(&self, rng: &mut impl Rng) -> MumfordDivisor {
        let (field, order) = (self.field, self.field.order());
        // Points over a field of this size generate the group, and by Weil's bound there are many.
        let enough = BigUint::from((8 * self.genus as u64).pow(2));
        let max_degree = (1..).find(|&d| order.pow(d) > enough).expect("the powers are unbounded");
        let x = Poly::from_integers(&[0, 1], field);
        let (mut sum, mut parts) = (self.zero(), 0);
        while parts < 3 || (self.infinity == Infinity::Inert && degree(&sum.u) % 2 == 1) {
            let v: Poly = (0..max_degree.max(self.genus as u32 + 1)).map(|_| field.random(rng)).collect();
            let norm = self.norm(&v).monic(field);
            let power = x.pow_mod(&order.pow(1 + rng.next_u32() % max_degree), &norm, field);
            let u = norm.gcd(&power.sub(&x, field), field);
            if degree(&u) > 0 {
                let pole = degree(&u) / 2 + i64::from(rng.next_u32() % 2);
                sum = self.compose(&sum, &MumfordDivisor { v: v.rem(&u, field), u, pole });
                parts += 1;
            }
        }
        self.reduce(sum)
    }
}
