//! The public element of a finite field, and the ways to get one from a [`Field`].

use std::fmt;
use std::hash::{Hash, Hasher};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;
use rand_core::Rng;

use super::operators::{binary_operator, negation};
use crate::algebra::{FqElement, residues};
use crate::error::{Error, ErrorKind};
use crate::text::{self, Field};

/// An element of a [`Field`], which it knows. Its arithmetic is not constant-time.
///
/// It has `+`, `-`, `*` and `/`, for values and references. It prints as a polynomial in the generator.
///
/// Two fields are the same to their elements if they have the same characteristic and modulus, whatever they call the
/// generator. Elements of different fields are never equal, even if the fields are isomorphic.
///
/// ```
/// use hyperzeta::Field;
///
/// let field = Field::from_modulus(3, &[1, 0, 1])?; // t² + 1
/// let a = field.generator() + field.integer(2);
/// assert_eq!(&a * &a, field.element(&[0, 1]));
/// assert_eq!((field.one() / &a).to_string(), "t+1");
/// assert_eq!(a.frobenius(), field.parse_element("2 - t")?);
/// # Ok::<(), hyperzeta::Error>(())
/// ```
///
/// # Panics
///
/// An operator panics if its operands belong to different fields, and `/` if the divisor is zero.
/// [`Field::contains`] and [`Self::inverse`] tell beforehand.
#[derive(Clone)]
pub struct FieldElement {
    field: Field,
    value: FqElement,
}

impl Field {
    /// The element 0.
    pub fn zero(&self) -> FieldElement {
        self.wrap(self.arithmetic.zero())
    }

    /// The element 1.
    pub fn one(&self) -> FieldElement {
        self.wrap(self.arithmetic.one())
    }

    /// The class of t, which is a root of the modulus. It need not generate the multiplicative group.
    pub fn generator(&self) -> FieldElement {
        self.wrap(self.arithmetic.generator())
    }

    /// An integer modulo p. To number all the elements, see [`Self::element_at`].
    pub fn integer(&self, value: impl Into<BigInt>) -> FieldElement {
        self.wrap(self.arithmetic.big_integer(&value.into()))
    }

    /// The element c₀ + c₁·t + c₂·t² + …, for any number of integers of any size and sign.
    pub fn element(&self, coefficients: &[impl Clone + Into<BigInt>]) -> FieldElement {
        self.wrap(self.arithmetic.element(&residues(coefficients, self.characteristic())))
    }

    /// The element whose coefficients are the digits of `index` in base p, or `None` unless `index` is below q.
    ///
    /// For p = 2, bit i is the coefficient of tⁱ, as in a hexadecimal element.
    pub fn element_at(&self, index: impl Into<BigUint>) -> Option<FieldElement> {
        let (mut rest, p) = (index.into(), BigUint::from(self.characteristic()));
        let mut digits = Vec::with_capacity(self.degree());
        for _ in 0..self.degree() {
            let digit;
            (rest, digit) = rest.div_rem(&p);
            digits.push(digit);
        }
        rest.is_zero().then(|| self.element(&digits))
    }

    /// Reads an element, such as `t^2 + 1` or `1/t`, in the syntax of the coefficients of an equation.
    ///
    /// # Errors
    ///
    /// If the text cannot be read or is past a limit. Sage's `z2` and Magma's `F.1` are refused if they mean a root of
    /// another modulus than that of this field.
    pub fn parse_element(&self, text: &str) -> Result<FieldElement, Error> {
        text::element(text, self).map(|(value, _)| self.wrap(value))
    }

    /// A uniformly random element.
    pub fn random_element<R: Rng + ?Sized>(&self, rng: &mut R) -> FieldElement {
        self.wrap(self.arithmetic.random(rng))
    }

    /// Whether the element's field has the same characteristic and modulus as this one.
    pub fn contains(&self, element: &FieldElement) -> bool {
        self.arithmetic == element.field.arithmetic
    }

    /// The public form of an element that is known to belong to this field.
    pub(super) fn wrap(&self, value: FqElement) -> FieldElement {
        debug_assert_eq!(value.coefficients().len(), self.degree());
        FieldElement { field: self.clone(), value }
    }

    /// The inner form of an element, or an error if it belongs to another field.
    pub(super) fn admit<'a>(&self, element: &'a FieldElement) -> Result<&'a FqElement, Error> {
        if self.contains(element) {
            return Ok(&element.value);
        }
        let [expected, found] = [self, &element.field].map(|field| format!("{field} with modulus {}", field.modulus()));
        Err(Error::new(ErrorKind::Field, format!("an element of {found} is used where one of {expected} is needed")))
    }
}

impl FieldElement {
    /// The field that it belongs to.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The n coefficients of 1, t, …, t^(n−1), each below p.
    pub fn coefficients(&self) -> &[u32] {
        self.value.coefficients()
    }

    /// The integer below q whose digits in base p are the coefficients. It undoes [`Field::element_at`].
    ///
    /// An element of F_p has its residue as its index, and no other index is below p.
    pub fn index(&self) -> BigUint {
        self.coefficients().iter().rfold(BigUint::ZERO, |high, &digit| high * self.field.characteristic() + digit)
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.value.is_zero()
    }

    /// The inverse, or `None` for 0.
    pub fn inverse(&self) -> Option<Self> {
        self.field.arithmetic.inv(&self.value).map(|inverse| self.field.wrap(inverse))
    }

    /// A power, with 0⁰ = 1.
    ///
    /// # Panics
    ///
    /// If the element is 0 and the exponent is negative.
    #[must_use]
    #[track_caller]
    pub fn pow(&self, exponent: impl Into<BigInt>) -> Self {
        let exponent = exponent.into();
        let power = self.field.wrap(self.field.arithmetic.pow(&self.value, exponent.magnitude()));
        if exponent < BigInt::ZERO { self.field.one() / power } else { power }
    }

    /// The p-th power.
    #[must_use]
    pub fn frobenius(&self) -> Self {
        self.field.wrap(self.field.arithmetic.frobenius(&self.value))
    }

    /// The trace to F_p, as a residue below p.
    pub fn trace(&self) -> u32 {
        self.field.arithmetic.trace(&self.value)
    }

    /// The inner form of the other operand of an operator.
    #[track_caller]
    fn operand<'a>(&self, other: &'a Self) -> &'a FqElement {
        match self.field.admit(other) {
            Ok(value) => value,
            Err(error) => panic!("{error}"),
        }
    }

    #[track_caller]
    fn sum(&self, other: &Self) -> Self {
        self.field.wrap(self.field.arithmetic.add(&self.value, self.operand(other)))
    }

    #[track_caller]
    fn difference(&self, other: &Self) -> Self {
        self.field.wrap(self.field.arithmetic.sub(&self.value, self.operand(other)))
    }

    #[track_caller]
    fn product(&self, other: &Self) -> Self {
        self.field.wrap(self.field.arithmetic.mul(&self.value, self.operand(other)))
    }

    #[track_caller]
    fn quotient(&self, other: &Self) -> Self {
        let quotient = self.field.arithmetic.div(&self.value, self.operand(other));
        self.field.wrap(quotient.expect("division by zero in a finite field"))
    }

    fn opposite(&self) -> Self {
        self.field.wrap(self.field.arithmetic.neg(&self.value))
    }
}

binary_operator!(FieldElement, Add::add, AddAssign::add_assign, FieldElement::sum);
binary_operator!(FieldElement, Sub::sub, SubAssign::sub_assign, FieldElement::difference);
binary_operator!(FieldElement, Mul::mul, MulAssign::mul_assign, FieldElement::product);
binary_operator!(FieldElement, Div::div, DivAssign::div_assign, FieldElement::quotient);
negation!(FieldElement, FieldElement::opposite);

impl PartialEq for FieldElement {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && self.field.contains(other)
    }
}

impl Eq for FieldElement {}

impl Hash for FieldElement {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl fmt::Display for FieldElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&text::residues(self.coefficients(), self.field.generator.name()))
    }
}

impl fmt::Debug for FieldElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}", self.field)
    }
}
