//! Tokens to a syntax tree.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive, Zero};

use super::lexer::{Token, tokens};
use super::source::Source;
use crate::error::{Error, ErrorKind};
use crate::limits;

/// A part of a text, and the index of the character that stands for it in messages.
pub(super) struct Expression {
    pub(super) at: usize,
    pub(super) node: Node,
}

pub(super) enum Node {
    Integer(BigUint),
    Hexadecimal(BigUint),
    /// An index into [`Tree::names`].
    Name(usize),
    Negation(Box<Expression>),
    Sum(Vec<Expression>),
    Product(Vec<Expression>),
    /// A quotient is a product with a power −1.
    Power(Box<Expression>, BigInt),
    /// PARI's `Mod(value, modulus)`.
    Residue(Box<[Expression; 2]>),
}

/// One expression, an equation as its left side minus its right, or several parts of a text as their sum.
pub(super) struct Tree {
    pub(super) root: Expression,
    pub(super) is_equation: bool,
    has_one_part: bool,
    /// The distinct names, each with the place of its first use.
    pub(super) names: Vec<(String, usize)>,
}

/// No text with more distinct names than this has a meaning, and the first few tell why.
const NAMES: usize = 4 * limits::COORDINATES;

impl Tree {
    /// See [`tokens`] for `known` and `binary`.
    pub(super) fn parse(source: &Source, known: &[&str], binary: bool) -> Result<Self, Error> {
        Self::parse_parts(source, std::slice::from_ref(&(0..source.chars().len())), known, binary)
    }

    /// The same for some stretches of the text.
    pub(super) fn parse_parts(
        source: &Source,
        parts: &[Range<usize>],
        known: &[&str],
        binary: bool,
    ) -> Result<Self, Error> {
        let mut parser = Parser { source, tokens: Vec::new(), names: Vec::new(), depth: 0 };
        let (mut expressions, mut is_equation) = (Vec::new(), false);
        for part in parts {
            parser.tokens = tokens(source, part.clone(), known, binary)?;
            parser.tokens.reverse();
            if parser.tokens.is_empty() && part.len() == source.chars().len() {
                return Err(Error::new(ErrorKind::Syntax, format!("the {} is empty", source.role())));
            } else if parser.tokens.is_empty() {
                return Err(source.syntax(part.start, "a number or a polynomial is missing"));
            }
            let mut expression = parser.sum()?;
            let at = parser.at();
            if parser.take('=') {
                (expression, is_equation) =
                    (Expression { at, node: Node::Sum(vec![expression, negation(parser.sum()?)]) }, true);
            }
            expressions.push(expression);
            let cause = match parser.peek() {
                None => continue,
                Some(Token::Symbol('=')) => "there is more than one equals sign",
                Some(Token::Symbol(',')) => "a comma has no meaning here: give one equation at a time",
                Some(_) => "this bracket was not opened",
            };
            return Err(source.syntax(parser.at(), cause));
        }
        let has_one_part = expressions.len() == 1;
        let root =
            if has_one_part { expressions.remove(0) } else { Expression { at: 0, node: Node::Sum(expressions) } };
        Ok(Self { root, is_equation, has_one_part, names: parser.names })
    }

    pub(super) fn parts(&self) -> &[Expression] {
        match &self.root.node {
            Node::Sum(parts) if !self.has_one_part => parts,
            _ => std::slice::from_ref(&self.root),
        }
    }

    /// Where a name is first used.
    pub(super) fn place_of(&self, name: &str) -> usize {
        self.names.iter().find(|(known, _)| known == name).map_or(usize::MAX, |(_, at)| *at)
    }
}

fn negation(inner: Expression) -> Expression {
    Expression { at: inner.at, node: Node::Negation(Box::new(inner)) }
}

fn reciprocal(inner: Expression) -> Expression {
    Expression { at: inner.at, node: Node::Power(Box::new(inner), -BigInt::one()) }
}

/// The only part, or all of them under `node`.
fn joined(mut parts: Vec<Expression>, node: fn(Vec<Expression>) -> Node) -> Expression {
    if parts.len() == 1 { parts.remove(0) } else { Expression { at: parts[0].at, node: node(parts) } }
}

struct Parser<'a> {
    source: &'a Source<'a>,
    /// The tokens that are left, the next one last.
    tokens: Vec<(usize, Token)>,
    names: Vec<(String, usize)>,
    depth: usize,
}

impl Parser<'_> {
    fn peek(&self) -> Option<&Token> {
        self.tokens.last().map(|(_, token)| token)
    }

    fn at(&self) -> usize {
        self.tokens.last().map_or(usize::MAX, |(at, _)| *at)
    }

    fn take(&mut self, symbol: char) -> bool {
        self.tokens.pop_if(|(_, token)| *token == Token::Symbol(symbol)).is_some()
    }

    fn sum(&mut self) -> Result<Expression, Error> {
        let mut terms = vec![self.product()?];
        while matches!(self.peek(), Some(Token::Symbol('+' | '-'))) {
            terms.push(self.product()?);
        }
        Ok(joined(terms, Node::Sum))
    }

    fn product(&mut self) -> Result<Expression, Error> {
        let mut factors = vec![self.signed(Self::power)?];
        let mut after_division = false;
        loop {
            let divides = self.take('/');
            if !divides && !self.take('*') && !self.implicit_product(after_division)? {
                return Ok(joined(factors, Node::Product));
            }
            let factor = self.signed(Self::power)?;
            factors.push(if divides { reciprocal(factor) } else { factor });
            after_division = divides;
        }
    }

    /// Whether a factor follows with no operator before it.
    fn implicit_product(&self, after_division: bool) -> Result<bool, Error> {
        let cause = match self.peek() {
            None | Some(Token::Symbol('+' | '-' | '=' | ',' | ')' | ']' | '}')) => return Ok(false),
            Some(Token::Integer(_) | Token::Hexadecimal(_)) => {
                "it is ambiguous whether this number is a factor or an exponent: put * or ^ before it"
            }
            _ if after_division => "it is ambiguous whether this factor is in the denominator: add brackets or *",
            _ => return Ok(true),
        };
        Err(self.source.syntax(self.at(), cause))
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Expression, Error>) -> Result<Expression, Error> {
        let mut negative = false;
        while let Some((_, sign)) = self.tokens.pop_if(|(_, token)| matches!(token, Token::Symbol('+' | '-'))) {
            negative ^= sign == Token::Symbol('-');
        }
        operand(self).map(|value| if negative { negation(value) } else { value })
    }

    fn power(&mut self) -> Result<Expression, Error> {
        let base = self.atom()?;
        if !self.take('^') {
            return Ok(base);
        }
        let exponent = self.signed(Self::atom)?;
        if self.peek() == Some(&Token::Symbol('^')) {
            return Err(self.source.syntax(self.at(), "a power of a power is ambiguous: write (a^b)^c or a^(b^c)"));
        }
        Ok(Expression { at: base.at, node: Node::Power(Box::new(base), exponent.integer(self.source)?) })
    }

    fn atom(&mut self) -> Result<Expression, Error> {
        let at = self.at();
        let node = match self.tokens.pop().map(|(_, token)| token) {
            Some(Token::Integer(value)) => Node::Integer(value),
            Some(Token::Hexadecimal(value)) => Node::Hexadecimal(value),
            Some(Token::Name(name)) => Node::Name(self.number_of(name, at)?),
            Some(Token::Symbol('(')) => self.enclosed(at, ')')?.node,
            Some(Token::Symbol('[')) => self.enclosed(at, ']')?.node,
            Some(Token::Symbol('{')) => self.enclosed(at, '}')?.node,
            Some(Token::Fraction) => Node::Product(vec![self.argument()?, reciprocal(self.argument()?)]),
            Some(Token::Residue) if self.take('(') => {
                Node::Residue(Box::new([self.enclosed(at, ',')?, self.enclosed(at, ')')?]))
            }
            _ => return Err(self.source.syntax(at, "a number, a name or an opening bracket is missing")),
        };
        Ok(Expression { at, node })
    }

    fn argument(&mut self) -> Result<Expression, Error> {
        let at = self.at();
        if self.take('{') { self.enclosed(at, '}') } else { Err(self.source.syntax(at, "write \\frac{a}{b}")) }
    }

    /// What stands between the bracket at `opened` and `close`.
    fn enclosed(&mut self, opened: usize, close: char) -> Result<Expression, Error> {
        if self.depth == limits::NESTING {
            let cause = format!("brackets are nested deeper than the limit of {}", limits::NESTING);
            return Err(self.source.error(ErrorKind::Limit, opened, cause));
        }
        self.depth += 1;
        let inner = self.sum()?;
        self.depth -= 1;
        if self.take(close) {
            Ok(inner)
        } else if self.peek() == Some(&Token::Symbol(',')) {
            Err(self
                .source
                .syntax(self.at(), "a comma has no meaning here: write a curve as y^2 + h*y = f, or as [f, h]"))
        } else {
            Err(self.source.syntax(opened, format!("a bracket is not closed: `{close}` is missing")))
        }
    }

    fn number_of(&mut self, name: String, at: usize) -> Result<usize, Error> {
        if let Some(number) = self.names.iter().position(|(known, _)| *known == name) {
            return Ok(number);
        }
        if self.names.len() == NAMES {
            let cause = format!("there are more names than the limit of {} coordinates", limits::COORDINATES);
            return Err(self.source.error(ErrorKind::Limit, at, cause));
        }
        self.names.push((name, at));
        Ok(self.names.len() - 1)
    }
}

impl Expression {
    /// The value in Z, as an exponent needs it.
    pub(super) fn integer(&self, source: &Source) -> Result<BigInt, Error> {
        const BITS: u64 = limits::DIGITS as u64 * 10 / 3;
        let too_large = || {
            let cause = format!("a number has more digits than the limit of {}", limits::DIGITS);
            source.error(ErrorKind::Limit, self.at, cause)
        };
        let bounded = |value: BigInt| if value.bits() <= BITS { Ok(value) } else { Err(too_large()) };
        match &self.node {
            Node::Integer(value) | Node::Hexadecimal(value) => Ok(value.clone().into()),
            Node::Negation(inner) => Ok(-inner.integer(source)?),
            Node::Sum(terms) => terms.iter().map(|term| term.integer(source)).sum(),
            Node::Product(factors) => factors.iter().try_fold(BigInt::one(), |product, factor| match &factor.node {
                Node::Power(divisor, exponent) if *exponent == -BigInt::one() => match divisor.integer(source)? {
                    divisor if !divisor.is_zero() && (&product % &divisor).is_zero() => Ok(product / divisor),
                    _ => Err(source.syntax(self.at, "expected an integer")),
                },
                _ => bounded(product * factor.integer(source)?),
            }),
            Node::Power(base, exponent) if *exponent >= BigInt::zero() => {
                let base = base.integer(source)?;
                let fits = |exponent: &u32| base.bits().saturating_sub(1) * u64::from(*exponent) <= BITS;
                bounded(base.pow(exponent.to_u32().filter(fits).ok_or_else(too_large)?))
            }
            _ => Err(source.syntax(self.at, "expected an integer")),
        }
    }
}
