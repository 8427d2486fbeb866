//! A text whose parts and names have a meaning, and the equation that it multiplies out to.

use super::any_names::Naming;
use super::expand::Expansion;
use super::form::{self, Shape};
use super::names::{self, Generator, Names};
use super::source::Source;
use super::statement::Statement;
use super::tree::Tree;
use super::{Equation, Field, lost_coordinate};
use crate::algebra::MultiPoly;
use crate::error::{Error, ErrorKind, Message};
use crate::limits;

pub(super) struct Reading<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) statement: Statement,
    /// The field that the caller gave, with what the statement adds to it.
    pub(super) field: Field,
    pub(super) tree: Tree,
    pub(super) names: Names,
    /// The last of the variables that are parameters.
    pub(super) parameters: usize,
    /// Whether the coordinates were found by their standard names.
    pub(super) has_standard_names: bool,
    pub(super) notice_on_names: Option<Message>,
}

/// Which names may be coordinates.
#[derive(Clone, Copy)]
pub(super) enum Coordinates<'a> {
    Standard,
    /// The standard ones, or failing that any that leave no doubt.
    Any,
    Listed(&'a [&'a str]),
}

impl<'a> Reading<'a> {
    pub(super) fn new(
        source: &'a Source<'a>,
        statement: Statement,
        field: &Field,
        coordinates: Coordinates<'_>,
        parameters: &[&str],
    ) -> Result<Self, Error> {
        let mut field = statement.field.as_ref().map_or_else(|| Ok(field.clone()), |named| field.reconcile(named))?;
        let mut known = [parameters, if let Coordinates::Listed(listed) = coordinates { listed } else { &[] }].concat();
        known.extend(field.generator.known_names());
        let is_binary = field.characteristic() == 2 && !field.generator.is_rational();
        let tree = Tree::parse_parts(source, &statement.form.parts, &known, is_binary)?;
        if statement.is_printout && field.degree() > 1 {
            field = field.as_printed(&tree, statement.has_standard_coordinates);
        }
        let shape = &statement.form.shape;
        let takes_one = !tree.is_equation && !matches!(shape, Shape::Zeros);
        let (generator, degree, takes_more) = (&field.generator, field.degree(), !matches!(shape, Shape::Cover { .. }));
        let naming = Naming { tree: &tree, source, generator, degree, parameters, takes_one, takes_more };
        let standard = || Names::resolve(&tree, source, generator, degree, parameters);
        let is_enough = |names: &Names| names.variables.len() - parameters.len() >= if takes_one { 1 } else { 2 };
        let ((names, notice_on_names), has_standard_names) = match coordinates {
            Coordinates::Listed(listed) => ((naming.listed(listed)?, None), false),
            Coordinates::Any if !statement.form.has_only_coefficients() => match standard() {
                Ok(names) if is_enough(&names) => ((names, None), true),
                standard => match naming.guessed()? {
                    Some(guessed) => (guessed, false),
                    None => ((standard?, None), true),
                },
            },
            _ => ((standard()?, None), true),
        };
        let parameters = parameters.len();
        Ok(Self { source, statement, field, tree, names, parameters, has_standard_names, notice_on_names })
    }

    /// The name of the generator, if the text uses it.
    pub(super) fn used_generator(&self) -> Option<&str> {
        self.tree.names.iter().map(|(name, _)| name.as_str()).find(|name| *name == self.names.generator)
    }

    /// The coordinates that are written, so without the y of a bare f(x).
    pub(super) fn coordinates(&self) -> &[String] {
        &self.names.variables[..self.names.variables.len() - self.parameters]
    }

    /// Runs `work` with the values of the names, over the field that the text means.
    pub(super) fn expand<T>(&self, field: &Field, names: &Names, work: impl FnOnce(&Expansion<'_>) -> T) -> T {
        let (roles, normal_basis) = (names.roles(&self.tree, &field.generator), field.normal_basis.as_deref());
        let (source, is_rational, variables) = (self.source, field.generator.is_rational(), names.variables.len());
        work(&Expansion { source, field: &field.arithmetic, normal_basis, is_rational, roles: &roles, variables })
    }

    /// The names with those that the form implies, and the indices of x and y if it is solved for y.
    fn completed_names(&self) -> Result<(Names, Option<[usize; 2]>), Error> {
        let (mut names, shape) = (self.names.clone(), &self.statement.form.shape);
        let is_written = |name: &String| self.tree.names.iter().any(|(written, _)| written == name);
        let is_cover = matches!(shape, Shape::Cover { .. });
        if self.tree.is_equation && is_cover {
            return Err(self.source.syntax(self.tree.root.at, "expected a polynomial here, not an equation"));
        }
        if self.tree.is_equation || matches!(shape, Shape::Zeros) {
            return Ok((names, None));
        }
        if is_cover && self.coordinates().is_empty() {
            names.variables.insert(0, if names.generator.eq_ignore_ascii_case("x") { "u" } else { "x" }.into());
        }
        match &names.variables[..names.variables.len() - self.parameters] {
            [_] => {
                let y = names.add_ordinate();
                Ok((names, Some([1 - y, y])))
            }
            [_, y] if !is_written(y) => Ok((names, Some([0, 1]))),
            several if is_cover => {
                let cause = format!(
                    "f and h are polynomials in one variable, but they have {}: if one of these generates the field, \
                     name it there, as in GF(q,'{}')",
                    several.join(" and "),
                    several[several.len() - 1],
                );
                Err(Error::new(ErrorKind::Syntax, cause))
            }
            _ => Ok((names, None)),
        }
    }

    /// The equation over `field`, and whether it had denominators.
    pub(super) fn equation(&self, field: &Field) -> Result<(Equation, bool), Error> {
        let (names, axes) = self.completed_names()?;
        let (polynomial, had_denominators) =
            self.expand(field, &names, |expansion| self.polynomial(expansion, axes))?;
        let Names { generator, variables } = names;
        let coordinates = &variables[..variables.len() - self.parameters];
        let is_ambiguous = |name: &String| self.has_standard_names && names::has_attached_index(name);
        let cause = if coordinates.len() < 2 && matches!(field.generator, Generator::Tower(_)) {
            "an equation needs two or more coordinates such as x and y".into()
        } else if coordinates.len() < 2 {
            format!("an equation needs two or more coordinates such as x and y, besides the generator {generator}")
        } else if let Some(name) = lost_coordinate(&polynomial, coordinates) {
            match field.generator.is_rational() {
                true => format!("nothing is left of {name}"),
                false => format!("nothing is left of {name} modulo {}", field.characteristic()),
            }
        } else if polynomial.degree() == Some(1) && coordinates.iter().any(is_ambiguous) {
            "digits after a letter are ambiguous here: write x^2 for a power, or x_2 for a coordinate".into()
        } else {
            return Ok((Equation { polynomial, variables, generator }, had_denominators));
        };
        Err(Error::new(ErrorKind::Syntax, cause))
    }

    fn polynomial(&self, expansion: &Expansion<'_>, axes: Option<[usize; 2]>) -> Result<(MultiPoly, bool), Error> {
        let (field, root, form) = (expansion.field, &self.tree.root, &self.statement.form);
        let axes = axes.map(|axes| axes.map(|index| MultiPoly::variable(expansion.variables, index, field)));
        if let (Shape::Cover { exponent, terms }, Some(axes)) = (&form.shape, axes.clone()) {
            let parts = self.tree.parts();
            let is_misplaced = |&(index, part): &(usize, _)| {
                form.is_coefficient(index) && expansion.first_variable(part).is_some_and(|v| v < 2)
            };
            if let Some((_, part)) = parts.iter().enumerate().find(is_misplaced) {
                return Err(self.source.syntax(part.at, "a coefficient in a list cannot have a coordinate"));
            }
            let values = expansion.expand_parts(root, parts)?;
            return Ok((form::cover(*exponent, terms, &values, axes, field), false));
        }
        let divided = expansion.divided_coordinate(root).filter(|_| expansion.variables == 2 && self.parameters == 0);
        let [numerator, denominator] = match divided {
            Some(x) => expansion.expand_fraction(root, x)?,
            None => [expansion.expand(root, limits::DEGREE)?, MultiPoly::constant(expansion.variables, field.one())],
        };
        let polynomial = match axes {
            Some([_, y]) => y.pow(2, field).mul(&denominator, field).sub(&numerator, field),
            None => numerator,
        };
        Ok((polynomial, divided.is_some()))
    }
}
