//! Z_q/p^ε with owned elements, for set-up code where convenience matters more than speed.

mod buffer;
mod matrix;
mod number;
mod polynomial;

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

pub(crate) use buffer::Buffer;
pub(crate) use matrix::uniformiser_power;
pub(crate) use number::{Multipliers, Number, Numbers};
pub(crate) use polynomial::ZqPolynomial;

use super::{Fq, Poly};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::ceil_log;
use crate::kernel::ring::Excess;
use crate::kernel::{Backend, Element, Engine, Memory, Need, Reduction, Ring, Shape, Substitution};

/// Z_p\[t\]/(f, p^ε). Cheap to clone.
#[derive(Clone)]
pub(crate) struct Zq {
    shape: Shape,
    engine: Engine,
    tables: Arc<Buffer>,
    sigma: Arc<OnceLock<Number>>,
}

/// Lends scratch space that is kept between calls. `work` must not ask for it again.
fn with_scratch<T>(need: Need, work: impl FnOnce(&mut Memory) -> T) -> T {
    thread_local!(static SCRATCH: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) });
    SCRATCH.with_borrow_mut(|scratch| {
        scratch.resize(scratch.len().max(need.and(Need::ALIGNMENT).to_words()), 0);
        work(Memory::aligned(scratch))
    })
}

impl Engine {
    /// The back end, or an error that says the processor lacks it.
    pub(crate) fn require(backend: Backend) -> Result<Self, Error> {
        let missing =
            || Error::new(ErrorKind::Unsupported, format!("this processor cannot run the {backend:?} back end"));
        Self::new(backend).ok_or_else(missing)
    }
}

impl Shape {
    /// The shape of the ring above a field.
    pub(crate) fn above(field: &Fq, digits: usize) -> Self {
        Self::new(field.p(), field.degree(), digits, Reduction::of(field.modulus()))
    }

    /// An error that names the limit of the kernel that this ring is past, if any.
    pub(crate) fn require_supported(&self) -> Result<(), Error> {
        let (digits, terms) = (self.radix.digits, self.dot_terms);
        let cause = match self.excess() {
            None => return Ok(()),
            Some(Excess::Degree) => format!("products in degree {}", self.degree),
            Some(Excess::Digits | Excess::DotTerms) => {
                format!("dot products of {terms} terms with {digits} p-adic digits")
            }
            Some(Excess::SmallBound) => format!("small factors of up to {}", self.small_bound),
        };
        Err(Error::new(ErrorKind::Limit, format!("{cause} are past the limit of the kernel")))
    }
}

impl Zq {
    /// For a monic modulus that is irreducible modulo p, constant term first. `[0, 1]` gives Z/p^ε.
    pub(crate) fn new(p: u32, modulus: &[u32], digits: usize, backend: Backend) -> Result<Self, Error> {
        Self::with_shape(Shape::new(p, modulus.len() - 1, digits, Reduction::of(modulus)), backend, modulus)
    }

    /// The same with a given shape.
    pub(crate) fn with_shape(shape: Shape, backend: Backend, modulus: &[u32]) -> Result<Self, Error> {
        shape.require_supported()?;
        let (engine, mut lower) = (Engine::require(backend)?, Buffer::new(shape.elements(1))?);
        let linear = Ring::linear(shape, engine);
        let (lower, _) = lower.element(&linear);
        linear.set_residue(lower, modulus);
        Self::with_modulus(shape, engine, lower)
    }

    /// The unramified ring above a field.
    pub(crate) fn above(field: &Fq, digits: usize, backend: Backend) -> Result<Self, Error> {
        Self::new(field.p(), field.modulus(), digits, backend)
    }

    /// The same, for dot products of up to `terms` terms.
    pub(crate) fn for_dot_products(field: &Fq, digits: usize, terms: usize, backend: Backend) -> Result<Self, Error> {
        Self::with_shape(Shape::above(field, digits).with_bounds(terms, 1), backend, field.modulus())
    }

    /// The ring of the same p, precision and back end with another monic modulus. Products do not need it irreducible.
    pub(crate) fn with_other_modulus(&self, modulus: &[u32]) -> Result<Self, Error> {
        Self::new(self.shape.radix.p, modulus, self.digits(), self.engine.backend())
    }

    /// For the modulus t^n + `lower`, which may have another precision. If the shape's reduction is dense, its
    /// coefficients may be any numbers.
    pub(crate) fn with_modulus(shape: Shape, engine: Engine, lower: &Element) -> Result<Self, Error> {
        shape.require_supported()?;
        let mut tables = Buffer::new(shape.ring_need())?;
        with_scratch(shape.basic_need(), |scratch| Ring::write(shape, engine, lower, &mut tables, scratch));
        Ok(Self { shape, engine, tables: Arc::new(tables), sigma: Arc::default() })
    }

    /// The same ring, with the same elements, for longer dot products. See [`Shape::with_bounds`].
    pub(crate) fn with_bounds(&self, dot_terms: usize, small_bound: u64) -> Result<Self, Error> {
        let ring =
            Self::with_modulus(self.shape.with_bounds(dot_terms, small_bound), self.engine, self.ring().modulus())?;
        Ok(Self { sigma: self.sigma.clone(), ..ring })
    }

    pub(crate) fn ring(&self) -> Ring<'_> {
        Ring::attach(self.shape, self.engine, &self.tables)
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The precision, ε.
    pub(crate) fn digits(&self) -> usize {
        self.shape.radix.digits
    }

    /// Lends the kernel's ring, and the scratch space of a power. `work` must not call another method that does so.
    pub(crate) fn with_scratch<T>(&self, work: impl FnOnce(&Ring<'_>, &mut Memory) -> T) -> T {
        with_scratch(self.shape.power_need(), |scratch| work(&self.ring(), scratch))
    }

    /// Applies a kernel operation to `x`, as [`with_scratch`](Self::with_scratch) does.
    #[track_caller]
    pub(crate) fn update(&self, mut x: Number, operation: impl FnOnce(&Ring<'_>, &mut Element, &mut Memory)) -> Number {
        self.own(&x);
        self.with_scratch(|ring, scratch| operation(ring, &mut x, scratch));
        x
    }

    pub(crate) fn integer(&self, value: i64) -> Number {
        self.update(self.zero(), |ring, x, _| ring.set_integer(x, value))
    }

    /// The lift with coefficients below p.
    pub(crate) fn lift(&self, coefficients: &[u32]) -> Number {
        self.update(self.zero(), |ring, x, _| ring.set_residue(x, coefficients))
    }

    /// The [`lift`](Self::lift) of each coefficient of a polynomial over F_q or F_p.
    pub(crate) fn lift_polynomial(&self, polynomial: &Poly) -> Vec<Number> {
        polynomial.coefficients().iter().map(|c| self.lift(c.coefficients())).collect()
    }

    /// The coefficients modulo p. The number may have any precision.
    pub(crate) fn residue(&self, x: &Number) -> Vec<u32> {
        let (x, p) = (self.convert(x), u64::from(self.shape.radix.p));
        let lowest_words = (0..self.shape.degree).flat_map(|slot| x.coefficient(&self.shape, slot).take(1));
        lowest_words.map(|word| (word % p) as u32).collect()
    }

    /// The element with these coefficients, constant term first.
    pub(crate) fn element(&self, coefficients: &[BigInt]) -> Number {
        let (mut x, base) = (self.zero(), BigInt::from(self.shape.radix.base));
        for (slot, coefficient) in coefficients.iter().enumerate().take(self.shape.degree) {
            let mut rest = coefficient.clone();
            let words = std::iter::from_fn(|| {
                let word;
                (rest, word) = rest.div_mod_floor(&base);
                word.to_u64()
            });
            x.set_coefficient(&self.shape, slot, words);
        }
        self.truncate(&x, self.digits())
    }

    /// The coefficients, from 0 up to p^ε.
    pub(crate) fn coefficients(&self, x: &Number) -> Vec<BigInt> {
        let (x, base) = (self.own(x), self.shape.radix.base);
        let horner =
            |slot: usize| x.coefficient(&self.shape, slot).rfold(BigInt::ZERO, |high, word| high * base + word);
        (0..self.shape.degree).map(horner).collect()
    }

    /// Σ weight·x.
    pub(crate) fn combine<'a>(&self, terms: impl IntoIterator<Item = (i64, &'a Number)>) -> Number {
        let terms: Vec<_> = terms.into_iter().collect();
        self.update(self.zero(), |ring, out, scratch| {
            let mut sum = ring.sum(scratch);
            terms.iter().fold(&mut sum, |sum, (weight, x)| sum.add(self.own(x), *weight)).finish(out);
        })
    }

    pub(crate) fn add(&self, a: &Number, b: &Number) -> Number {
        self.update(a.clone(), |ring, x, _| ring.add(x, self.own(b)))
    }

    pub(crate) fn sub(&self, a: &Number, b: &Number) -> Number {
        self.update(a.clone(), |ring, x, _| ring.sub(x, self.own(b)))
    }

    pub(crate) fn mul(&self, a: &Number, b: &Number) -> Number {
        self.update(a.clone(), |ring, x, scratch| ring.mul(x, self.own(b), scratch))
    }

    /// Multiplies each of the numbers by a `factor` that lies in Z_p.
    pub(crate) fn scale_all(&self, numbers: &mut Numbers, factor: &Number) {
        let words = self.own(factor).coefficient(&self.shape, 0);
        let scalar: Vec<_> = words.map(|word| self.shape.radix.scalar_word(word)).collect();
        self.with_scratch(|ring, scratch| {
            let mut sum = ring.sum(scratch);
            numbers.view_mut().iter_mut().for_each(|x| sum.add_scaled(x, &scalar).finish(x));
        });
    }

    pub(crate) fn pow(&self, a: &Number, exponent: u64) -> Number {
        self.update(a.clone(), |ring, x, scratch| ring.pow(x, exponent, scratch))
    }

    /// The value of a polynomial that is given from the constant term up.
    pub(crate) fn evaluate(&self, polynomial: &[Number], point: &Number) -> Number {
        polynomial.iter().rfold(self.zero(), |high, c| self.add(&self.mul(&high, point), c))
    }

    /// The inverse of a unit.
    pub(crate) fn invert(&self, a: &Number) -> Option<Number> {
        let mut is_unit = false;
        let inverse = self.update(a.clone(), |ring, x, scratch| is_unit = ring.invert(x, scratch).to_bool());
        is_unit.then_some(inverse)
    }

    /// a/divisor, dropping the remainder by the divisor's power of p.
    pub(crate) fn divide(&self, a: &Number, divisor: u64) -> Number {
        self.update(a.clone(), |ring, x, scratch| ring.divide(x, divisor, scratch))
    }

    /// a·p^digits, dropping the remainder if `digits` is negative.
    pub(crate) fn shift(&self, a: &Number, digits: isize) -> Number {
        self.update(a.clone(), |ring, x, scratch| ring.shift(x, digits, scratch))
    }

    /// a modulo p^digits.
    pub(crate) fn truncate(&self, a: &Number, digits: usize) -> Number {
        self.update(a.clone(), |ring, x, _| ring.truncate(x, digits))
    }

    pub(crate) fn is_divisible(&self, a: &Number, digits: usize) -> bool {
        self.ring().is_divisible(self.own(a), digits).to_bool()
    }

    pub(crate) fn teichmuller(&self, a: &Number) -> Number {
        self.update(a.clone(), |ring, x, scratch| ring.teichmuller(x, scratch))
    }

    /// σ(t).
    pub(crate) fn sigma(&self) -> &Number {
        self.sigma.get_or_init(|| {
            let mut root = self.zero();
            self.ring().write_frobenius(&mut root, &mut Buffer::small(self.shape.frobenius_need()));
            root
        })
    }

    /// σ of each number.
    pub(crate) fn frobenius(&self, numbers: &[Number]) -> Vec<Number> {
        let (ring, mut elements, mut memory) =
            (self.ring(), self.join(numbers), Buffer::small(self.shape.substitution_need()));
        let (conjugate, scratch) = Substitution::new(&ring, self.sigma(), &mut memory);
        conjugate.apply(elements.view_mut(), scratch);
        self.split(elements.view())
    }

    /// Morita's Γ_p(numerator/denominator) for each numerator. The denominator is prime to p.
    pub(crate) fn gammas(&self, numerators: &[i64], denominator: u64) -> Vec<Number> {
        let (scalars, count) = (self.ring().scalars(1), numerators.len());
        let mut memory = Buffer::small(scalars.shape.elements(count).and(self.shape.gamma_need(count)));
        let (mut values, scratch) = memory.elements(&scalars, count);
        scalars.write_gammas(values.reborrow(), &|index| numerators[index], denominator, scratch);
        let embed = |value: &Element| {
            let mut x = self.zero();
            x.set_coefficient(&self.shape, 0, value.coefficient(&scalars.shape, 0));
            x
        };
        values.view().iter().map(embed).collect()
    }

    /// An element of the same ring at another precision, cut short or padded with zeros.
    pub(crate) fn convert(&self, other: &Element) -> Number {
        self.update(self.zero(), |ring, x, _| ring.set_converted(x, other))
    }

    /// 1/a, from an inverse that is right to `known` digits.
    pub(crate) fn refine_inverse(&self, inverse: Number, known: usize, a: &Number) -> Number {
        let steps = ceil_log(2, self.shape.radix.digits.div_ceil(known));
        self.update(inverse, |ring, x, scratch| (0..steps).for_each(|_| ring.refine_inverse(x, self.own(a), scratch)))
    }
}
