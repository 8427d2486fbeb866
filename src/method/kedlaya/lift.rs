//! The curve over Z_q, and the rows into which Frobenius sends its forms.
//!
//! The reduction runs on the monic multiple of f, lifted with coordinates below p. The leading coefficient c only
//! multiplies each block by a power of its Teichmüller lift.

use num_bigint::BigInt;
use num_integer::Integer;

use super::Cover;
use super::forms::Descent;
use super::precision::Precision;
use crate::algebra::zq::{Number, Numbers, Zq, ZqPolynomial};
use crate::algebra::{FqElement, Poly};
use crate::error::{Error, ErrorKind, Poll};
use crate::kernel::integer::ceil_log;
use crate::runtime::Context;

pub(super) struct Lift<'a> {
    pub(super) cover: Cover<'a>,
    pub(super) precision: Precision,
    /// Its dot products have d + 1 terms.
    pub(super) zq: Zq,
    /// The monic multiple of f, over the field.
    pub(super) monic: Poly,
    /// Its lift, from the constant term up.
    pub(super) f: Vec<Number>,
}

/// One row of a block.
pub(super) struct Row {
    pub(super) pole_order: u64,
    /// The constant multiple of (f^σ)^j, with the working scale.
    pub(super) numerator: Numbers,
}

/// α and β with xⁱ = α·f + β·f′, for each i < d − 1. A step of the second phase needs them.
pub(super) struct Splitting {
    /// Row i has the d − 1 coefficients of α.
    pub(super) alpha: Vec<Number>,
    /// Row i has those of β but the constant one, which the step differentiates away.
    pub(super) beta: Vec<Number>,
}

impl<'a> Lift<'a> {
    pub(super) fn new(cover: Cover<'a>, precision: Precision, context: &Context<'_>) -> Result<Self, Error> {
        let zq = Zq::for_dot_products(cover.field, precision.working_digits, cover.degree() + 1, context.backend)?;
        let monic = cover.f.monic(cover.field);
        Ok(Self { cover, precision, f: zq.lift_polynomial(&monic), monic, zq })
    }

    /// The forms in a block, and the coefficients in a reduced numerator: d − 1.
    pub(super) fn width(&self) -> usize {
        self.cover.degree() - 1
    }

    pub(super) fn p(&self) -> u64 {
        self.cover.field.p().into()
    }

    pub(super) fn m(&self) -> u64 {
        self.cover.exponent as u64
    }

    pub(super) fn descent(&self, block: usize) -> Descent {
        Descent { first_row: self.p() * (block as u64 + self.m()), basis: self.cover.image(block) as u64 + self.m() }
    }

    /// The rows of a block, from the lowest pole order up.
    pub(super) fn rows(&self, block: usize) -> impl Iterator<Item = Row> {
        let (zq, m, first_row) = (&self.zq, self.m(), self.descent(block).first_row);
        let conjugate = ZqPolynomial::new(zq, &zq.frobenius(&self.f));
        let start = zq.shift(&self.twist(block), 1 + self.precision.working_scale as isize);
        // The series is that of z^α at z = f^σ(x^p)/f^p, with α = −(k + m)/m. Cut after N terms, it is the polynomial
        // in α that agrees with z^α at α = 0, …, N − 1.
        let weights = lagrange_weights(zq, -(block as i64 + m as i64), m, self.precision.rows);
        let mut power = zq.join(&[start]);
        weights.into_iter().enumerate().map(move |(j, weight)| {
            if j > 0 {
                power = conjugate.times(&power);
            }
            let mut numerator = power.clone();
            zq.scale_all(&mut numerator, &weight);
            Row { pole_order: first_row + j as u64 * self.p() * m, numerator }
        })
    }

    /// With y^m = c·f, and p·k = k′ + m·h, the image of block k has the factor c^(−h).
    fn twist(&self, block: usize) -> Number {
        let field = self.cover.field;
        let inverse = self.cover.f.leading().and_then(|c| field.inv(c)).unwrap_or_else(|| field.one());
        let factor: FqElement = field.pow_u64(&inverse, self.p() * block as u64 / self.m());
        if factor.is_one() { self.zq.integer(1) } else { self.zq.teichmuller(&self.zq.lift(factor.coefficients())) }
    }

    pub(super) fn splitting(&self, poll: Poll) -> Result<Splitting, Error> {
        let (zq, field, d) = (&self.zq, self.cover.field, self.cover.degree());
        let derivative: Vec<_> = (1..=d).map(|i| zq.combine([(i as i64, &self.f[i])])).collect();
        let (gcd, inverse) = self.monic.derivative(field).gcd_cofactor(&self.monic, field);
        if gcd.degree() != Some(0) {
            return Err(Error::new(ErrorKind::Singular, "the curve is singular: f in y^m = f has a repeated root"));
        }
        let (f, by_derivative) = (ZqPolynomial::new(zq, &self.f), ZqPolynomial::new(zq, &derivative));
        // Newton's iteration lifts β = 1/f′ modulo f. Then β·f′ = 1 − α·f.
        let mut beta = zq.lift_polynomial(&inverse.rem(&self.monic, field));
        beta.resize(d, zq.zero());
        for _ in 0..ceil_log(2, zq.digits()) {
            poll()?;
            let [_, product] = f.divide(&by_derivative.times(&zq.join(&beta)));
            let [_, correction] = f.divide(&ZqPolynomial::new(zq, &beta).times(&zq.join(&product)));
            beta = beta.iter().zip(&correction).map(|(b, c)| zq.combine([(2, b), (-1, c)])).collect();
        }
        let [quotient, _] = f.divide(&by_derivative.times(&zq.join(&beta)));
        let mut alpha: Vec<_> = quotient.iter().map(|c| zq.combine([(-1, c)])).collect();

        let mut splitting = Splitting { alpha: Vec::new(), beta: Vec::new() };
        for _ in 0..d - 1 {
            poll()?;
            splitting.alpha.extend_from_slice(&alpha);
            splitting.beta.extend_from_slice(&beta[1..]);
            // Multiply by x, and move top·f·f′ from one side to the other, so that the degree of β stays below d.
            let top = beta[d - 1].clone();
            let lower = |part: &[Number], i: usize| if i > 0 { part[i - 1].clone() } else { zq.zero() };
            alpha = (0..d - 1).map(|i| zq.add(&lower(&alpha, i), &zq.mul(&top, &derivative[i]))).collect();
            beta = (0..d).map(|i| zq.sub(&lower(&beta, i), &zq.mul(&top, &self.f[i]))).collect();
        }
        Ok(splitting)
    }
}

/// The weights that take the values of a polynomial of degree below `count`, at 0, 1, …, to its value at a fraction.
///
/// The denominator is prime to p, and the fraction is none of those points. The weights are p-adic integers, since each
/// is a product of two binomial coefficients.
pub(super) fn lagrange_weights(zq: &Zq, numerator: i64, denominator: u64, count: usize) -> Vec<Number> {
    let (p, last) = (BigInt::from(zq.shape().radix.p), count - 1);
    let distance = |point: usize| BigInt::from(numerator) - BigInt::from(denominator) * point;
    // Weight j is ±binom(last, j)·Π distance(i) over the other points i, divided by last!·denominator^last.
    let (mut unit, mut power) =
        ((1..=last).map(|i| BigInt::from(denominator) * i).product::<BigInt>(), BigInt::from(1));
    while unit.is_multiple_of(&p) {
        (unit, power) = (unit / &p, power * &p);
    }
    let modulus = p.pow(zq.digits() as u32);
    let inverse = unit.modinv(&modulus).expect("the factors p have been removed");
    let all: BigInt = (0..count).map(distance).product();
    let mut binomial = BigInt::from(if last % 2 == 0 { 1 } else { -1 });
    let weight = |j: usize| {
        let weight = (&all / distance(j) * &binomial / &power * &inverse).mod_floor(&modulus);
        binomial = -(&binomial * (last - j)) / (j + 1);
        zq.element(&[weight])
    };
    (0..count).map(weight).collect()
}
