//! The Jacobian of y² = f in genus 2, for an odd p, on a model where f is a sextic whose leading coefficient is no square.
//!
//! That model has no rational point at infinity. So each class but zero is, in one way only, two affine points less the
//! two at infinity, and one formula serves all. The two points are the zeros of u(x) and y − v(x), with u monic of
//! degree 2 and v linear. To add, take the cubic y = l(x) through all four points. It meets the curve in two more, and
//! their mirror images are the sum. This fails only where the four points lie on no such cubic, about once in q times.

use rand_core::Rng;

use crate::algebra::inline_field::{InlineElement, InlineField};
use crate::algebra::{Fq, Poly};
use crate::method::bsgs::{Exceptional, Group, Probe};

/// How many values of x are tried for one that can be moved to infinity. About half can.
const TRIES: usize = 16;

/// A polynomial of degree below 2, constant term first.
type Linear<const N: usize> = [InlineElement<N>; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct PointPair<const N: usize> {
    /// u − x².
    u: Linear<N>,
    v: Linear<N>,
}

/// `None` is zero.
type Class<const N: usize> = Option<PointPair<N>>;

pub(super) struct SexticGroup<'a, const N: usize> {
    field: InlineField<'a, N>,
    f: [InlineElement<N>; 7],
}

/// The cubic through two pairs, before its division. It is v + u·`numerator`/`resultant`, with u and v of the first.
#[derive(Clone, Copy)]
struct Chord<const N: usize> {
    numerator: Linear<N>,
    resultant: InlineElement<N>,
    /// The leading coefficient of f − l², times the square of the resultant. It is not zero, since f₆ is no square.
    leading: InlineElement<N>,
}

/// A random class of y² = f or of its twist. The unknown is a₂, and the orders are L(1) and L(−1).
///
/// No square root is needed. With w = f(x), the point (x, w) lies on the twist y² = w·f, and the class is that point twice.
pub(super) fn probe<'a, const N: usize>(
    f: &Poly,
    fq: &'a Fq,
    q: i128,
    a1: i128,
    rng: &mut impl Rng,
) -> Option<Probe<SexticGroup<'a, N>>> {
    let x = fq.random(rng);
    let w = f.evaluate(&x, fq);
    let twisted = f.scale(&w, fq);
    let pole = (0..TRIES).map(|_| fq.random(rng)).find(|pole| !fq.is_square(&twisted.evaluate(pole, fq)))?;
    // The new coordinates are z = 1/(x − pole) and y·z³.
    let (sextic, z) = (twisted.translate(&pole, fq).reverse(6, fq), fq.inv(&fq.sub(&x, &pole))?);
    let y = fq.mul(&w, &fq.pow_u64(&z, 3));
    let tangent = fq.div(&sextic.derivative(fq).evaluate(&z, fq), &fq.mul_integer(&y, 2))?;
    let field = InlineField::new(fq);
    let [z, y, tangent] = [z, y, tangent].map(|a| field.element(&a));
    let u = [field.mul(z, z), field.neg(field.double(z))];
    let element = Some(PointPair { u, v: [field.sub(y, field.mul(tangent, z)), tangent] });
    let group = SexticGroup { field, f: std::array::from_fn(|i| field.element(&sextic.coefficients()[i])) };
    let a1 = if fq.is_square(&w) { a1 } else { -a1 };
    Some(Probe { group, element, constant: q * q + 1 + (q + 1) * a1, slope: 1 })
}

impl<const N: usize> SexticGroup<'_, N> {
    /// total − a·b.
    fn less(&self, total: InlineElement<N>, a: InlineElement<N>, b: InlineElement<N>) -> InlineElement<N> {
        self.field.sub(total, self.field.mul(a, b))
    }

    /// Divides by x² + `u`, in place. The first two coefficients become the remainder, and the others the quotient.
    fn divide(&self, polynomial: &mut [InlineElement<N>], u: Linear<N>) {
        for top in (2..polynomial.len()).rev() {
            polynomial[top - 1] = self.less(polynomial[top - 1], polynomial[top], u[1]);
            polynomial[top - 2] = self.less(polynomial[top - 2], polynomial[top], u[0]);
        }
    }

    /// The chord through two pairs, or `None` if their sum is zero.
    fn chord(&self, a: &PointPair<N>, b: &PointPair<N>) -> Result<Option<Chord<N>>, Exceptional> {
        let field = &self.field;
        // The cubic is v + u·s, where s = target/divisor modulo the u of the second pair.
        let (target, divisor) = if a.u != b.u {
            ([0, 1].map(|i| field.sub(b.v[i], a.v[i])), [0, 1].map(|i| field.sub(a.u[i], b.u[i])))
        } else if a.v == b.v.map(|v| field.neg(v)) {
            return Ok(None);
        } else if a.v == b.v {
            // Tangents at both points: 2·v·s = (f − v²)/u. The lower terms of v² reach only the remainder.
            let mut rest = self.f;
            rest[2] = self.less(rest[2], a.v[1], a.v[1]);
            self.divide(&mut rest, a.u);
            self.divide(&mut rest[2..], a.u);
            ([rest[2], rest[3]], a.v.map(|v| field.double(v)))
        } else {
            return Err(Exceptional);
        };
        // The divisor times its conjugate, c₀ − divisor₁·x, is the resultant.
        let c0 = self.less(divisor[0], divisor[1], b.u[1]);
        let resultant = field.add(field.mul(divisor[0], c0), field.mul(field.mul(divisor[1], divisor[1]), b.u[0]));
        if resultant == InlineField::ZERO {
            return Err(Exceptional);
        }
        let middle = self.less(field.mul(target[1], c0), target[0], divisor[1]);
        let mut product = [field.mul(target[0], c0), middle, self.less(InlineField::ZERO, target[1], divisor[1])];
        self.divide(&mut product, b.u);
        let leading = self.less(field.mul(self.f[6], field.mul(resultant, resultant)), product[1], product[1]);
        Ok(Some(Chord { numerator: [product[0], product[1]], resultant, leading }))
    }

    /// The sum, given the inverse of the product of the resultant and the leading coefficient of the chord.
    fn sum(&self, a: &PointPair<N>, b: &PointPair<N>, chord: &Chord<N>, inverse: InlineElement<N>) -> PointPair<N> {
        let (field, Chord { numerator, resultant, leading }) = (&self.field, *chord);
        let over_resultant = field.mul(inverse, leading);
        let over_leading = field.mul(field.mul(inverse, resultant), field.mul(resultant, resultant));
        let [s0, s1] = numerator.map(|c| field.mul(c, over_resultant));
        let linear = field.add(field.mul(s1, a.u[0]), field.mul(s0, a.u[1]));
        let constant = field.add(a.v[0], field.mul(s0, a.u[0]));
        let mut cubic = [constant, field.add(a.v[1], linear), field.add(s0, field.mul(s1, a.u[1])), s1];
        // The new u is f − l², made monic and divided by both old ones. Only the top three coefficients matter.
        let twice_top = field.double(s1);
        let fifth = field.mul(self.less(self.f[5], twice_top, cubic[2]), over_leading);
        let fourth = field.mul(self.less(self.less(self.f[4], twice_top, cubic[1]), cubic[2], cubic[2]), over_leading);
        let old = [field.add(field.add(a.u[0], b.u[0]), field.mul(a.u[1], b.u[1])), field.add(a.u[1], b.u[1])];
        let u1 = field.sub(fifth, old[1]);
        let u = [self.less(field.sub(fourth, old[0]), u1, old[1]), u1];
        self.divide(&mut cubic, u);
        PointPair { u, v: [field.neg(cubic[0]), field.neg(cubic[1])] }
    }
}

impl<const N: usize> Group for SexticGroup<'_, N> {
    type Element = Class<N>;
    const ZERO: Class<N> = None;

    fn neg(&self, a: &Class<N>) -> Class<N> {
        a.map(|PointPair { u, v }| PointPair { u, v: v.map(|v| self.field.neg(v)) })
    }

    fn add_to_all(&self, classes: &mut [Class<N>], addend: &Class<N>) -> Result<(), Exceptional> {
        let (field, Some(addend)) = (&self.field, addend) else { return Ok(()) };
        let mut chords = Vec::with_capacity(classes.len());
        for class in &*classes {
            chords.push(class.as_ref().map_or(Ok(None), |pair| self.chord(pair, addend))?);
        }
        let denominator = |chord: Chord<N>| field.mul(chord.resultant, chord.leading);
        let denominators: Vec<_> = chords.iter().map(|chord| chord.map_or(InlineField::ONE, denominator)).collect();
        for ((class, chord), inverse) in classes.iter_mut().zip(chords).zip(field.inverses(&denominators)) {
            *class = class.map_or(Some(*addend), |pair| Some(self.sum(&pair, addend, &chord?, inverse)));
        }
        Ok(())
    }

    fn key<'a>(&self, a: &'a Class<N>) -> &'a [u32] {
        a.as_ref().map_or(&[], |pair| pair.u.as_flattened())
    }
}
