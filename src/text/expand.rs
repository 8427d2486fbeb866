//! A syntax tree to a polynomial.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use super::names::Role;
use super::size;
use super::source::Source;
use super::tree::{Expression, Node};
use crate::algebra::{Fq, FqElement, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::limits;

/// Where the names and numbers of a tree take their values.
pub(super) struct Expansion<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) field: &'a Fq,
    /// What the bits of a hexadecimal element stand for, from the first on, unless that is the powers of the generator.
    pub(super) normal_basis: Option<&'a [FqElement]>,
    /// Whether the text is over the rationals. Every number is then an integer, and p is none of the writer's choosing.
    pub(super) is_rational: bool,
    pub(super) roles: &'a [Role],
    pub(super) variables: usize,
}

/// The binary digits of a number, from the lowest up.
pub(super) fn bits(value: &BigUint) -> Vec<u32> {
    (0..value.bits()).map(|bit| value.bit(bit).into()).collect()
}

impl<'a> Expansion<'a> {
    /// For a modulus, which is a polynomial in one variable over `field`.
    pub(super) fn of_modulus(source: &'a Source<'a>, field: &'a Fq, roles: &'a [Role]) -> Self {
        Self { source, field, normal_basis: None, is_rational: false, roles, variables: 1 }
    }

    /// Multiplies a tree out, once it is known to stay within the limits.
    pub(super) fn expand(&self, root: &Expression, degree_limit: usize) -> Result<MultiPoly, Error> {
        size::check(root, self.source, self.roles, self.field, degree_limit, false)?;
        self.value(root)
    }

    /// The same for each part of a root, which together must stay within the limits.
    pub(super) fn expand_parts(&self, root: &Expression, parts: &[Expression]) -> Result<Vec<MultiPoly>, Error> {
        size::check(root, self.source, self.roles, self.field, limits::DEGREE, false)?;
        parts.iter().map(|part| self.value(part)).collect()
    }

    /// The index of the first variable that is written in an expression.
    pub(super) fn first_variable(&self, expression: &Expression) -> Option<usize> {
        let index = |part: &Expression| match part.node {
            Node::Name(name) => {
                if let Role::Variable(index) = self.roles[name] {
                    Some(index)
                } else {
                    None
                }
            }
            _ => None,
        };
        expression.find(&|part| index(part).is_some()).and_then(index)
    }

    pub(super) fn division_by_zero(&self, at: usize) -> Error {
        let place = format!(" in the field, whose characteristic is {}", self.field.p());
        self.source.syntax(at, format!("division by zero{}", if self.is_rational { "" } else { &place }))
    }

    fn constant(&self, c: FqElement) -> MultiPoly {
        MultiPoly::constant(self.variables, c)
    }

    pub(super) fn value(&self, expression: &Expression) -> Result<MultiPoly, Error> {
        let field = self.field;
        match &expression.node {
            Node::Integer(value) => Ok(self.constant(field.big_integer(&value.clone().into()))),
            Node::Hexadecimal(value) => self.hexadecimal(value, expression.at).map(|c| self.constant(c)),
            Node::Name(name) => Ok(match &self.roles[*name] {
                Role::Generator => self.constant(field.generator()),
                Role::Element(value) => self.constant(value.clone()),
                Role::Variable(index) => MultiPoly::variable(self.variables, *index, field),
            }),
            Node::Negation(inner) => Ok(self.value(inner)?.neg(field)),
            Node::Sum(terms) => terms.iter().try_fold(MultiPoly::zero(self.variables), |mut sum, term| {
                self.value(term)?.terms().for_each(|(exponents, c)| sum.add_term(exponents.to_vec(), c.clone(), field));
                Ok(sum)
            }),
            Node::Product(factors) => factors[1..]
                .iter()
                .try_fold(self.value(&factors[0])?, |product, factor| Ok(product.mul(&self.value(factor)?, field))),
            Node::Power(base, exponent) => self.power(base, exponent),
            Node::Residue(parts) if self.value(&parts[1])?.is_zero() => self.value(&parts[0]),
            Node::Residue(parts) => Err(self.source.syntax(parts[1].at, "this modulus is not that of the field")),
        }
    }

    fn hexadecimal(&self, value: &BigUint, at: usize) -> Result<FqElement, Error> {
        let n = self.field.degree();
        match self.field.p() {
            p if self.is_rational || (p > 2 && n == 1) => Ok(self.field.big_integer(&value.clone().into())),
            2 if value.bits() <= n as u64 => Ok(match self.normal_basis {
                None => self.field.element(&bits(value)),
                Some(basis) => {
                    let chosen = basis.iter().rev().zip(bits(value)).filter(|(_, bit)| *bit == 1);
                    chosen.fold(self.field.zero(), |sum, (element, _)| self.field.add(&sum, element))
                }
            }),
            2 => Err(self.source.syntax(at, format!("this number has {} bits, but the field has {n}", value.bits()))),
            _ => Err(self.source.syntax(at, "a hexadecimal element is ambiguous outside characteristic 2")),
        }
    }

    fn power(&self, base: &Expression, exponent: &BigInt) -> Result<MultiPoly, Error> {
        let field = self.field;
        let is_generator = matches!(base.node, Node::Name(name) if self.roles[name] == Role::Generator);
        if let Some(k) = exponent.to_usize().filter(|&k| is_generator && k < field.degree()) {
            let unit: Vec<u32> = (0..=k).map(|i| u32::from(i == k)).collect();
            return Ok(self.constant(field.element(&unit)));
        }
        let value = self.value(base)?;
        if value.degree().is_some_and(|degree| degree > 0) {
            let too_large = || self.source.error(ErrorKind::Limit, base.at, "the degree is past the limit");
            return Ok(value.pow(exponent.to_u32().ok_or_else(too_large)?, field));
        }
        let mut c = value.terms().next().map_or_else(|| field.zero(), |(_, c)| c.clone());
        if exponent.is_negative() {
            c = field.inv(&c).ok_or_else(|| self.division_by_zero(base.at))?;
        }
        // The exponent matters modulo q − 1, but must stay positive in case the base is zero.
        let exponent = exponent.magnitude();
        let reduced = if exponent.is_zero() { BigUint::ZERO } else { (exponent - 1u8) % (field.order() - 1u8) + 1u8 };
        Ok(self.constant(field.pow(&c, &reduced)))
    }
}
