//! Z_q/p^ε with owned elements, for set-up code where convenience matters more than speed.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Context, Words};
use crate::algebra::{Field, Poly};
use crate::error::{Error, ErrorKind};
use crate::padic::arena::{LINE, aligned};
use crate::padic::{Backend, Engine, Reduction, Ring, Shape, Substitution};

/// An element of a [`Zq`], in the kernel's layout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Number(pub(crate) Vec<u64>);

/// Z_p\[t\]/(f, p^ε). Cheap to clone.
#[derive(Clone)]
pub(crate) struct Zq {
    shape: Shape,
    engine: Engine,
    tables: Arc<Words>,
    sigma: Arc<OnceLock<Number>>,
}

/// Lends scratch space that is kept between calls. `work` must not ask for it again.
fn with_scratch<T>(words: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    thread_local!(static SCRATCH: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) });
    SCRATCH.with_borrow_mut(|scratch| {
        scratch.resize(scratch.len().max(words + LINE), 0);
        work(aligned(scratch))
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
    /// An error if the products of this ring are beyond the kernel.
    pub(crate) fn require_supported(&self) -> Result<(), Error> {
        let (digits, terms) = (self.radix.digits, self.dot_terms);
        let message =
            || format!("dot products of {terms} terms with {digits} p-adic digits are past the limit of the kernel");
        self.is_supported().then_some(()).ok_or_else(|| Error::new(ErrorKind::Limit, message()))
    }
}

impl Zq {
    /// For a monic modulus that is irreducible modulo p, constant term first. `[0, 1]` gives Z/p^ε.
    pub(crate) fn new(p: u32, modulus: &[u32], digits: usize, backend: Backend) -> Result<Self, Error> {
        let shape = Shape::new(p, modulus.len() - 1, digits, Reduction::of(modulus));
        let mut lower = vec![0; shape.element_words()];
        lower[..shape.degree].iter_mut().zip(modulus).for_each(|(word, &coefficient)| *word = coefficient.into());
        Self::with_modulus(shape, Engine::require(backend)?, &lower)
    }

    /// The unramified ring above a field.
    pub(crate) fn above(field: &Field, digits: usize, context: &Context<'_>) -> Result<Self, Error> {
        Self::new(field.p(), field.modulus(), digits, context.backend)
    }

    /// For the modulus t^n + `lower`. If the shape's reduction is dense, its coefficients may be any numbers.
    pub(crate) fn with_modulus(shape: Shape, engine: Engine, lower: &[u64]) -> Result<Self, Error> {
        shape.require_supported()?;
        let mut tables = Words::new(shape.table_words())?;
        tables[..lower.len()].copy_from_slice(lower);
        with_scratch(shape.scratch_words(), |scratch| Ring::write_tables(&shape, engine, &mut tables, scratch));
        Ok(Self { shape, engine, tables: Arc::new(tables), sigma: Arc::default() })
    }

    /// The same ring, with the same elements, for longer dot products. See [`Shape::with_bounds`].
    pub(crate) fn with_bounds(&self, dot_terms: usize, small_bound: u64) -> Result<Self, Error> {
        let lower = &self.tables[..self.shape.element_words()];
        let ring = Self::with_modulus(self.shape.with_bounds(dot_terms, small_bound), self.engine, lower)?;
        Ok(Self { sigma: self.sigma.clone(), ..ring })
    }

    pub(crate) fn ring(&self) -> Ring<'_> {
        Ring::from_tables(self.shape, self.engine, &self.tables)
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The elements in a buffer of the kernel's.
    pub(crate) fn split(&self, elements: &[u64]) -> Vec<Number> {
        elements.chunks_exact(self.shape.element_words()).map(|words| Number(words.to_vec())).collect()
    }

    /// A buffer of the kernel's.
    pub(crate) fn join(numbers: &[Number]) -> Vec<u64> {
        numbers.iter().flat_map(|number| number.0.iter().copied()).collect()
    }

    /// Applies a kernel operation to `x`, with the scratch space of a power.
    pub(crate) fn update(&self, mut x: Number, operation: impl FnOnce(&Ring<'_>, &mut [u64], &mut [u64])) -> Number {
        with_scratch(self.shape.power_words(), |scratch| operation(&self.ring(), &mut x.0, scratch));
        x
    }

    pub(crate) fn zero(&self) -> Number {
        Number(vec![0; self.shape.element_words()])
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

    /// The coefficients modulo p.
    pub(crate) fn residue(&self, x: &Number) -> Vec<u32> {
        x.0[..self.shape.degree].iter().map(|word| (word % u64::from(self.shape.radix.p)) as u32).collect()
    }

    /// The element with these coefficients, constant term first.
    pub(crate) fn element(&self, coefficients: &[BigInt]) -> Number {
        let (mut x, base) = (self.zero(), BigInt::from(self.shape.radix.base));
        for (slot, coefficient) in coefficients.iter().enumerate().take(self.shape.degree) {
            let mut rest = coefficient.clone();
            for plane in x.0.chunks_exact_mut(self.shape.stride) {
                let word;
                (rest, word) = rest.div_mod_floor(&base);
                plane[slot] = word.to_u64().unwrap_or(0);
            }
        }
        self.truncate(&x, self.shape.radix.digits)
    }

    /// The coefficients, from 0 up to p^ε.
    pub(crate) fn coefficients(&self, x: &Number) -> Vec<BigInt> {
        let planes = x.0.rchunks_exact(self.shape.stride);
        let horner =
            |slot: usize| planes.clone().fold(BigInt::ZERO, |high, plane| high * self.shape.radix.base + plane[slot]);
        (0..self.shape.degree).map(horner).collect()
    }

    /// Σ weight·x.
    pub(crate) fn combine<'a>(&self, terms: impl IntoIterator<Item = (i64, &'a Number)>) -> Number {
        let terms: Vec<_> = terms.into_iter().collect();
        self.update(self.zero(), |ring, out, scratch| {
            let mut sum = ring.sum(scratch);
            terms.iter().fold(&mut sum, |sum, (weight, x)| sum.add(&x.0, *weight)).finish(out);
        })
    }

    pub(crate) fn add(&self, a: &Number, b: &Number) -> Number {
        self.combine([(1, a), (1, b)])
    }

    pub(crate) fn sub(&self, a: &Number, b: &Number) -> Number {
        self.combine([(1, a), (-1, b)])
    }

    pub(crate) fn mul(&self, a: &Number, b: &Number) -> Number {
        self.update(a.clone(), |ring, x, scratch| ring.mul(x, &b.0, scratch))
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
        self.ring().is_divisible(&a.0, digits).to_bool()
    }

    pub(crate) fn teichmuller(&self, a: &Number) -> Number {
        self.update(a.clone(), |ring, x, scratch| ring.teichmuller(x, scratch))
    }

    /// σ(t).
    pub(crate) fn sigma(&self) -> &Number {
        self.sigma.get_or_init(|| {
            let mut root = self.zero();
            self.ring().write_frobenius(&mut root.0, aligned(&mut vec![0; self.shape.frobenius_words() + LINE]));
            root
        })
    }

    /// σ of each number.
    pub(crate) fn frobenius(&self, numbers: &[Number]) -> Vec<Number> {
        let (ring, mut elements) = (self.ring(), Self::join(numbers));
        let mut memory = vec![0; self.shape.substitution_words() + self.shape.substitution_scratch_words() + LINE];
        let mut scratch = aligned(&mut memory);
        Substitution::new(&ring, &self.sigma().0, &mut scratch).apply(&mut elements, scratch);
        self.split(&elements)
    }

    /// Morita's Γ_p(numerator/denominator) for each numerator. The denominator is prime to p.
    pub(crate) fn gammas(&self, numerators: &[i64], denominator: u64) -> Vec<Number> {
        let (ring, scalars) = (self.ring(), self.ring().scalars(1));
        let mut values = vec![0; numerators.len() * scalars.words()];
        let mut scratch = vec![0; self.shape.gamma_words(numerators.len())];
        scalars.write_gammas(&mut values, &|index| numerators[index], denominator, &mut scratch);
        let embed = |value: &[u64]| self.update(self.zero(), |_, x, _| ring.copy_slot(x, 0, &scalars, value, 0));
        values.chunks_exact(scalars.words()).map(embed).collect()
    }

    /// An element of the same ring at another precision, cut short or padded with zeros.
    pub(crate) fn convert(&self, words: &[u64]) -> Number {
        let mut x = self.zero();
        x.0.iter_mut().zip(words).for_each(|(to, from)| *to = *from);
        self.update(x, |ring, x, _| ring.truncate(x, self.shape.radix.digits))
    }

    /// 1/a, from an inverse that is right to `known` digits.
    pub(crate) fn refine_inverse(&self, inverse: Number, known: usize, a: &Number) -> Number {
        let steps = crate::padic::integer::ceil_log(2, self.shape.radix.digits.div_ceil(known));
        self.update(inverse, |ring, x, scratch| (0..steps).for_each(|_| ring.refine_inverse(x, &a.0, scratch)))
    }
}
