//! The forms in which a curve is given: an equation, a list, or the call that builds it in another system.
//!
//! A form names the stretches of the text that are expressions, its *parts*, and says how they make one polynomial.

use std::ops::Range;

use super::field_size::FieldSize;
use super::source::Source;
use super::span::Span;
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::limits;

pub(super) struct Form {
    pub(super) parts: Vec<Range<usize>>,
    pub(super) shape: Shape,
    /// What was assumed about a list that has no name.
    pub(super) notice: Option<&'static str>,
}

pub(super) enum Shape {
    /// An equation, a polynomial that vanishes, or in one coordinate the f of y² = f.
    Equation,
    /// The same without that last reading.
    Zeros,
    /// y^m + h·y = f, where h and f are sums of the terms.
    Cover { exponent: u32, terms: Vec<Term> },
}

/// A part times powers of x and y.
pub(super) struct Term {
    /// `None` stands for 1.
    part: Option<usize>,
    /// The power of x, if the part is a coefficient. Otherwise it is a polynomial in x.
    power: Option<u32>,
    is_in_h: bool,
}

impl Form {
    pub(super) fn equation(range: Range<usize>) -> Self {
        Self { parts: vec![range], shape: Shape::Equation, notice: None }
    }

    pub(super) fn zeros(range: Range<usize>) -> Self {
        Self { shape: Shape::Zeros, ..Self::equation(range) }
    }

    /// The form of a list or a call, and the field that it names. `None` for any other text.
    pub(super) fn parse(text: Span<'_>, source: &Source<'_>) -> Result<Option<(Self, Option<FieldSize>)>, Error> {
        let mut builder = Builder { source, parts: Vec::new(), terms: Vec::new(), field: None };
        let form = match (text.call(), text.inside('[', ']').or(text.inside('(', ')'))) {
            (Some((name, arguments)), _) => builder.call(&name, arguments, text)?,
            (None, Some(inner)) => builder.bare_list(inner)?,
            (None, None) => None,
        };
        Ok(form.map(|form| (form, builder.field)))
    }

    /// Whether a part must be a constant.
    pub(super) fn is_coefficient(&self, part: usize) -> bool {
        let is_its_term = |term: &Term| term.part == Some(part) && term.power.is_some();
        matches!(&self.shape, Shape::Cover { terms, .. } if terms.iter().any(is_its_term))
    }

    /// Whether it is made of coefficients alone, and so needs no coordinate.
    pub(super) fn has_only_coefficients(&self) -> bool {
        matches!(&self.shape, Shape::Cover { terms, .. } if terms.iter().all(|term| term.power.is_some()))
    }
}

/// y^exponent + h·y − f, given the values of the parts and the indices of x and y.
pub(super) fn cover(
    exponent: u32,
    terms: &[Term],
    values: &[MultiPoly],
    [x, y]: [MultiPoly; 2],
    field: &Fq,
) -> MultiPoly {
    terms.iter().fold(y.pow(exponent, field), |sum, term| {
        let power = x.pow(term.power.unwrap_or(0), field);
        let value = term.part.map_or_else(|| power.clone(), |part| values[part].mul(&power, field));
        if term.is_in_h { sum.add(&value.mul(&y, field), field) } else { sum.sub(&value, field) }
    })
}

struct Builder<'a> {
    source: &'a Source<'a>,
    parts: Vec<Range<usize>>,
    terms: Vec<Term>,
    field: Option<FieldSize>,
}

/// Whether an argument builds a field, or is a name that can only stand for one or for an ambient space.
fn is_setting(argument: Span<'_>) -> bool {
    let builders = ["GF", "FiniteField", "GaloisField", "Zmod", "Integers", "Rationals", "RationalField"];
    argument.is_name() || argument.call().is_some_and(|(name, _)| builders.contains(&name.as_str()))
}

impl Builder<'_> {
    fn refuse<T>(&self, at: Span<'_>, cause: &str) -> Result<T, Error> {
        Err(self.source.syntax(at.start(), cause))
    }

    fn finish(&mut self, exponent: u32, notice: Option<&'static str>) -> Option<Form> {
        let shape = Shape::Cover { exponent, terms: std::mem::take(&mut self.terms) };
        Some(Form { parts: std::mem::take(&mut self.parts), shape, notice })
    }

    fn add(&mut self, part: Option<Span<'_>>, power: Option<u32>, is_in_h: bool) {
        self.terms.push(Term { part: part.map(|_| self.parts.len()), power, is_in_h });
        self.parts.extend(part.map(Span::range));
    }

    fn set_field(&mut self, text: Span<'_>) -> Result<(), Error> {
        self.field = field_clause(text)?.or(self.field.take());
        Ok(())
    }

    /// The entries of a list, which in Magma may start with their field and a bar.
    fn entries<'s>(&mut self, inner: Span<'s>) -> Result<Vec<Span<'s>>, Error> {
        let entries = match inner.split("|")[..] {
            [field, entries] => self.set_field(field).map(|()| entries.split(","))?,
            _ => inner.split(","),
        };
        if entries.len() > limits::DEGREE + 1 {
            let cause = format!("the list is longer than the limit of {} on the degree allows", limits::DEGREE);
            return Err(self.source.error(ErrorKind::Limit, inner.start(), cause));
        }
        Ok(entries)
    }

    fn call(&mut self, name: &str, arguments: Vec<Span<'_>>, whole: Span<'_>) -> Result<Option<Form>, Error> {
        let mut positional = Vec::new();
        for argument in arguments {
            match argument.keyword() {
                Some((keyword, _)) if ["check_squarefree", "check_smooth", "names"].contains(&keyword.as_str()) => {}
                Some((keyword, h)) if keyword == "h" && positional.len() == 1 => positional.push(h),
                _ => positional.push(argument),
            }
        }
        match (name, &positional[..]) {
            ("HyperellipticCurve" | "hyperellcharpoly", &[only]) if only.inside('[', ']').is_some() => {
                match only.inside('[', ']').map(|inner| inner.split(",")).as_deref() {
                    Some(pair @ [_, _]) => self.hyperelliptic(pair),
                    _ => {
                        self.refuse(only, "give f, or [f, h], where a list of coefficients is written R![c0, c1, ...]")
                    }
                }
            }
            ("HyperellipticCurve" | "hyperellcharpoly", [_] | [_, _]) => self.hyperelliptic(&positional),
            ("HyperellipticCurve" | "hyperellcharpoly", _) => {
                self.refuse(whole, "give f, or f and h, for y^2 + h*y = f")
            }
            ("EllipticCurve" | "ellinit", _) => self.elliptic(&positional, whole),
            ("CyclicCover", &[exponent, f]) => match exponent.text().parse() {
                Ok(exponent @ 2..) if exponent as usize <= limits::DEGREE => {
                    self.polynomial(f, false).map(|()| self.finish(exponent, None))
                }
                _ => self.refuse(exponent, &format!("the order of a cover is an integer from 2 to {}", limits::DEGREE)),
            },
            ("CyclicCover", _) => self.refuse(whole, "give m and f, for y^m = f"),
            ("Curve" | "Scheme" | "Surface", _) => self.zeros(&positional, whole),
            _ => Ok(None),
        }
    }

    fn zeros(&mut self, arguments: &[Span<'_>], whole: Span<'_>) -> Result<Option<Form>, Error> {
        let mut polynomials = Vec::new();
        for &argument in arguments.iter().filter(|argument| !argument.is_name()) {
            match argument.call() {
                Some((name, inner)) if name.ends_with("Space") => {
                    inner.into_iter().filter(|&inner| is_setting(inner)).try_for_each(|field| self.set_field(field))?;
                }
                _ => polynomials.extend(argument.inside('[', ']').unwrap_or(argument).split(",")),
            }
        }
        match polynomials[..] {
            [polynomial] => Ok(Some(Form::zeros(polynomial.range()))),
            [] => self.refuse(whole, "names are not looked up: write the polynomial itself in the call"),
            _ => self.refuse(polynomials[1], "only a variety with one equation can be counted: give a plane model"),
        }
    }

    /// f or h: an expression, or its coefficients from the constant term up as `[…]`, `R![…]`, `R([…])` or `Polrev([…])`.
    fn polynomial(&mut self, text: Span<'_>, is_in_h: bool) -> Result<(), Error> {
        let (list, is_descending) = match (text.call(), text.name()) {
            (Some((name, arguments)), _) if arguments.len() == 1 => (arguments[0], name == "Pol"),
            (_, Some((_, rest))) => (rest.after("!").unwrap_or(text), false),
            _ => (text, false),
        };
        let Some(inner) = list.inside('[', ']') else {
            self.add(Some(text), None, is_in_h);
            return Ok(());
        };
        let mut entries = self.entries(inner)?;
        if is_descending {
            entries.reverse();
        }
        (0..).zip(entries).for_each(|(power, entry)| self.add(Some(entry), Some(power), is_in_h));
        Ok(())
    }

    fn hyperelliptic(&mut self, f_and_h: &[Span<'_>]) -> Result<Option<Form>, Error> {
        f_and_h.iter().zip([false, true]).try_for_each(|(&text, is_in_h)| self.polynomial(text, is_in_h))?;
        Ok(self.finish(2, None))
    }

    fn elliptic(&mut self, arguments: &[Span<'_>], whole: Span<'_>) -> Result<Option<Form>, Error> {
        let is_list = |argument: &Span<'_>| argument.bracket('[', ']').is_some();
        let Some(place) = arguments.iter().position(is_list) else {
            return match arguments {
                [only] if only.after("'").or(only.after("\"")).or(only.after("j =")).is_some() => self.refuse(
                    *only,
                    "a label or a j-invariant is not looked up: give the a-invariants, as E.ainvs() does",
                ),
                [only] => Ok(Some(Form::equation(only.range()))),
                [_, _] => self.hyperelliptic(arguments),
                _ => self.refuse(whole, "give the a-invariants as a list: [a1, a2, a3, a4, a6] or [a4, a6]"),
            };
        };
        // The field is another argument, or in PARI a factor Mod(1, p).
        let (inner, factor) = arguments[place].bracket('[', ']').expect("it is a list");
        for (index, &argument) in arguments.iter().enumerate() {
            let field = if index == place { factor.trim("*") } else { argument };
            match field.call() {
                Some((name, parts)) if name == "Mod" && parts.len() == 2 && parts[0].text() == "1" => {
                    self.set_field(parts[1])?
                }
                _ if field.is_empty() || (index != place && field.text() == "1") => {}
                _ if index == place => return self.refuse(field, "only Mod(1, p) can multiply the list"),
                _ => self.set_field(field)?,
            }
        }
        let entries = self.entries(inner)?;
        match self.invariants(&entries, None) {
            None => self.refuse(inner, "an elliptic curve has five a-invariants, or only a4 and a6"),
            form => Ok(form),
        }
    }

    fn invariants(&mut self, entries: &[Span<'_>], notice: Option<&'static str>) -> Option<Form> {
        // The power of x that each multiplies, and whether it is in h.
        let places: &[(u32, bool)] = match entries.len() {
            2 => &[(1, false), (0, false)],
            5 => &[(1, true), (2, false), (0, true), (1, false), (0, false)],
            _ => return None,
        };
        self.add(None, Some(3), false);
        entries.iter().zip(places).for_each(|(&entry, &(power, is_in_h))| self.add(Some(entry), Some(power), is_in_h));
        self.finish(2, notice)
    }

    fn bare_list(&mut self, inner: Span<'_>) -> Result<Option<Form>, Error> {
        let entries = self.entries(inner)?;
        let is_integer = |entry: &Span<'_>| entry.chars().iter().all(|c| c.is_ascii_digit() || "+-/ ".contains(*c));
        match entries.len() {
            0 | 1 => Ok(None),
            2 if entries.iter().all(is_integer) => Ok(self.invariants(&entries, Some(TWO_INVARIANTS))),
            2 => self.hyperelliptic(&entries),
            5 => Ok(self.invariants(&entries, Some(FIVE_INVARIANTS))),
            _ => self.refuse(inner, NO_LIST),
        }
    }
}

/// The finite field that a text names, or `None` for the rationals and for a mere name.
pub(super) fn field_clause(text: Span<'_>) -> Result<Option<FieldSize>, Error> {
    let rationals = ["Rational Field", "Rationals()", "RationalField()", "Integer Ring", "Integers()", "IntegerRing()"];
    if text.is_name() || rationals.iter().any(|name| text.after(name).is_some_and(Span::is_empty)) {
        return Ok(None);
    }
    FieldSize::parse(&text.text()).map(Some)
}

const FIVE_INVARIANTS: &str = "the list is taken as the a-invariants [a1, a2, a3, a4, a6] of an elliptic curve: \
    if it has the coefficients of f in y^2 = f, write [[f0, f1, f2, f3, f4], []]";
const TWO_INVARIANTS: &str = "the list is taken as the a-invariants [a4, a6] of y^2 = x^3 + a4*x + a6: \
    if it is [f, h], it has no x";
const NO_LIST: &str = "a list is [f, h], five a-invariants, or [[f0, f1, ...], [h0, h1, ...]] with the constant terms \
    first: for y^2 = f from its coefficients, write [[f0, f1, ...], []]";
