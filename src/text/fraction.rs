//! A syntax tree with denominators in one coordinate, to a polynomial over a denominator in lowest terms.

use num_traits::{Signed, ToPrimitive};

use super::expand::Expansion;
use super::size::{self, WORK};
use super::tree::{Expression, Node};
use crate::algebra::{MultiPoly, Poly};
use crate::error::{Error, ErrorKind};
use crate::limits;

/// The numerator is in both coordinates of a plane curve, and the denominator in one.
#[derive(Clone)]
struct Fraction {
    numerator: MultiPoly,
    denominator: Poly,
}

impl Expansion<'_> {
    /// The index of the first coordinate that occurs in a denominator.
    pub(super) fn divided_coordinate(&self, expression: &Expression) -> Option<usize> {
        let in_denominator = |part: &Expression| part.denominator().and_then(|below| self.first_variable(below));
        expression.find(&|part| in_denominator(part).is_some()).and_then(in_denominator)
    }

    /// The numerator and the denominator of a rational function on the plane, whose denominators have only coordinate `x`.
    pub(super) fn expand_fraction(&self, root: &Expression, x: usize) -> Result<[MultiPoly; 2], Error> {
        debug_assert_eq!(self.variables, 2);
        size::check(root, self.source, self.roles, self.field, limits::DEGREE, true)?;
        let mut calculator = Calculator { expansion: self, x, work: 0.0 };
        let Fraction { numerator, denominator } = calculator.value(root)?;
        let (field, rows) = (self.field, numerator.coefficients_in(1 - x, self.field));
        let common = rows.iter().fold(denominator.clone(), |common, row| common.gcd(row, field));
        let rows: Vec<_> = rows.iter().map(|row| row.div(&common, field)).collect();
        Ok([rows, vec![denominator.div(&common, field)]]
            .map(|rows| MultiPoly::from_coefficients_in(1 - x, &rows, field)))
    }
}

/// Common denominators make the size of the result hard to foresee, so each product is checked before it is made.
struct Calculator<'a> {
    expansion: &'a Expansion<'a>,
    x: usize,
    /// In rough nanoseconds.
    work: f64,
}

impl Calculator<'_> {
    fn lift(&self, polynomial: &Poly) -> MultiPoly {
        MultiPoly::from_coefficients_in(1 - self.x, std::slice::from_ref(polynomial), self.expansion.field)
    }

    fn product(&mut self, a: &Fraction, b: &Fraction, at: usize) -> Result<Fraction, Error> {
        let field = self.expansion.field;
        let degree =
            |a: &Fraction| (a.numerator.degree().unwrap_or(0) as usize).max(a.denominator.degree().unwrap_or(0));
        let terms = |a: &Fraction| (a.numerator.terms().len() + a.denominator.coefficients().len()) as f64;
        self.work += terms(a) * terms(b) * (150.0 + (field.degree() as f64).powf(1.7));
        if degree(a) + degree(b) > limits::DEGREE || self.work > WORK {
            let cause = format!(
                "over a common denominator, this is past the limit of {} on the degree or that on work",
                limits::DEGREE
            );
            return Err(self.expansion.source.error(ErrorKind::Limit, at, cause));
        }
        Ok(Fraction {
            numerator: a.numerator.mul(&b.numerator, field),
            denominator: a.denominator.mul(&b.denominator, field),
        })
    }

    fn sum(&mut self, a: &Fraction, b: &Fraction, at: usize) -> Result<Fraction, Error> {
        let field = self.expansion.field;
        let common = a.denominator.gcd(&b.denominator, field);
        let [a, b] = [(a, b), (b, a)].map(|(own, other)| {
            let denominator = other.denominator.div(&common, field);
            self.product(own, &Fraction { numerator: self.lift(&denominator), denominator }, at)
        });
        let (a, b) = (a?, b?);
        Ok(Fraction { numerator: a.numerator.add(&b.numerator, field), denominator: a.denominator })
    }

    fn value(&mut self, expression: &Expression) -> Result<Fraction, Error> {
        let (expansion, field) = (self.expansion, self.expansion.field);
        let whole = |numerator| Fraction { numerator, denominator: Poly::constant(field.one()) };
        let one = || whole(MultiPoly::constant(2, field.one()));
        match &expression.node {
            _ if expansion.divided_coordinate(expression).is_none() => expansion.value(expression).map(whole),
            Node::Negation(inner) => self.value(inner).map(|a| Fraction { numerator: a.numerator.neg(field), ..a }),
            Node::Sum(terms) => terms.iter().try_fold(whole(MultiPoly::zero(2)), |sum, term| {
                let value = self.value(term)?;
                self.sum(&sum, &value, term.at)
            }),
            Node::Product(factors) => factors.iter().try_fold(one(), |product, factor| {
                let value = self.value(factor)?;
                self.product(&product, &value, factor.at)
            }),
            Node::Power(base, exponent) => {
                let mut value = self.value(base)?;
                if exponent.is_negative() {
                    value = self.reciprocal(&value, base.at)?;
                }
                // The size check has bounded the exponent of everything that has a coordinate.
                (0..exponent.magnitude().to_usize().unwrap_or(0))
                    .try_fold(one(), |power, _| self.product(&power, &value, base.at))
            }
            _ => Err(expansion.source.syntax(expression.at, "a coordinate cannot divide inside Mod")),
        }
    }

    fn reciprocal(&self, value: &Fraction, at: usize) -> Result<Fraction, Error> {
        let Expansion { source, field, .. } = self.expansion;
        match &value.numerator.coefficients_in(1 - self.x, field)[..] {
            [] => Err(self.expansion.division_by_zero(at)),
            [denominator] => {
                Ok(Fraction { numerator: self.lift(&value.denominator), denominator: denominator.clone() })
            }
            _ => Err(source.syntax(at, "only one of the coordinates can occur in denominators: clear this one")),
        }
    }
}
