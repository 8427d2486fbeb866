//! Bounds on what multiplying out a tree takes, found without doing it.

use num_traits::{Signed, ToPrimitive};

use super::names::Role;
use super::source::Source;
use super::tree::{Expression, Node};
use crate::algebra::Fq;
use crate::error::{Error, ErrorKind};
use crate::limits;

/// The most work that an expansion may take, in rough nanoseconds.
pub(super) const WORK: f64 = 2e10;

/// Checks the limits on degree, terms and work. With `divides`, a denominator may have a variable, and counts as a factor.
pub(super) fn check(
    root: &Expression,
    source: &Source<'_>,
    roles: &[Role],
    field: &Fq,
    degree_limit: usize,
    divides: bool,
) -> Result<(), Error> {
    let n = field.degree() as f64;
    let order_bits = n * f64::from(field.p()).log2();
    Gauge { source, roles, degree_limit: degree_limit as f64, divides, n, order_bits, work: 0.0 }.size(root).map(drop)
}

/// Upper bounds for one polynomial.
#[derive(Clone, Copy)]
struct Size {
    degree: f64,
    /// One bit for each variable that occurs.
    variables: u64,
    terms: f64,
    /// Whether a coefficient may lie outside F_p.
    extended: bool,
}

const CONSTANT: Size = Size { degree: 0.0, variables: 0, terms: 1.0, extended: false };

/// The number of monomials of degree at most `degree` in that many variables.
fn monomials(variables: f64, degree: f64) -> f64 {
    (1..=variables.min(degree) as u32).map(|i| (variables.max(degree) + f64::from(i)) / f64::from(i)).product()
}

impl Size {
    fn with(self, other: Self, degree: f64, terms: f64) -> Self {
        let variables = self.variables | other.variables;
        let terms = terms.min(monomials(variables.count_ones().into(), degree));
        Self { degree, variables, terms, extended: self.extended || other.extended }
    }

    fn power(self, exponent: f64) -> Self {
        self.with(self, self.degree * exponent, monomials(self.terms - 1.0, exponent))
    }
}

struct Gauge<'a> {
    source: &'a Source<'a>,
    roles: &'a [Role],
    degree_limit: f64,
    divides: bool,
    n: f64,
    order_bits: f64,
    work: f64,
}

impl Gauge<'_> {
    fn linear(&self) -> f64 {
        150.0 + self.n
    }

    fn product(&self, a: Size, b: Size) -> f64 {
        a.terms * b.terms * if a.extended && b.extended { self.linear() + self.n.powf(1.7) } else { self.linear() }
    }

    fn size(&mut self, expression: &Expression) -> Result<Size, Error> {
        let size = match &expression.node {
            Node::Integer(_) => CONSTANT,
            Node::Hexadecimal(_) => Size { extended: true, ..CONSTANT },
            Node::Name(name) => match self.roles[*name] {
                Role::Generator | Role::Element(_) => Size { extended: true, ..CONSTANT },
                Role::Variable(index) => Size { degree: 1.0, variables: 1 << index, ..CONSTANT },
            },
            Node::Negation(inner) => self.size(inner)?,
            Node::Residue(parts) => self.size(&parts[1]).and_then(|_| self.size(&parts[0]))?,
            Node::Sum(terms) => terms.iter().try_fold(Size { terms: 0.0, ..CONSTANT }, |sum, term| {
                let size = self.size(term)?;
                self.checked(sum.with(size, sum.degree.max(size.degree), sum.terms + size.terms), term.at)
            })?,
            Node::Product(factors) => factors.iter().try_fold(CONSTANT, |product, factor| {
                let size = self.size(factor)?;
                self.work += self.product(product, size);
                self.checked(product.with(size, product.degree + size.degree, product.terms * size.terms), factor.at)
            })?,
            Node::Power(base, exponent) => {
                let size = self.size(base)?;
                if size.variables != 0 && exponent.is_negative() && !self.divides {
                    let cause =
                        "only constants can divide, except in the equation of one plane curve: clear this denominator";
                    return Err(self.source.syntax(base.at, cause));
                }
                let exponent = exponent.to_f64().unwrap_or(f64::INFINITY);
                self.power(size, if size.variables == 0 { exponent } else { exponent.abs() }, base)?
            }
        };
        self.work += size.terms * self.linear();
        self.checked(size, expression.at)
    }

    fn power(&mut self, size: Size, exponent: f64, base: &Expression) -> Result<Size, Error> {
        if size.variables == 0 {
            let is_basis_element = matches!(base.node, Node::Name(name) if self.roles[name] == Role::Generator)
                && (0.0..self.n).contains(&exponent);
            if !is_basis_element {
                self.work += 2.0 * (exponent.abs() + 1.0).log2().min(self.order_bits) * self.product(size, size);
                self.work += if exponent < 0.0 { self.n * self.n } else { 0.0 };
            }
            return Ok(size);
        }
        self.checked(Size { degree: size.degree * exponent, ..size }, base.at)?;
        let (half, whole) = (size.power((exponent / 2.0).floor()), size.power(exponent));
        self.work += 2.0 * (self.product(half, half) + self.product(whole, size));
        Ok(whole)
    }

    fn checked(&self, size: Size, at: usize) -> Result<Size, Error> {
        let terms = limits::terms(self.n as usize) as f64;
        let cause = if size.degree > self.degree_limit {
            format!("the degree is past the limit of {}", self.degree_limit)
        } else if size.terms > terms {
            format!("multiplied out, this could have more terms than the limit of {terms}")
        } else if self.work > WORK {
            "multiplying this out is past the limit on work: give the polynomial term by term".into()
        } else {
            return Ok(size);
        };
        Err(self.source.error(ErrorKind::Limit, at, cause))
    }
}
