//! What other systems put around a curve: declarations, a label, or the sentence in which they print it.
//!
//! All of it is only recognised. Nothing is evaluated, so a name can be declared for a field or a ring, but not for a
//! polynomial.

use super::field_size::FieldSize;
use super::form::{Form, field_clause};
use super::letters::is_coordinate_letter;
use super::source::Source;
use super::span::Span;
use crate::error::Error;

/// How Sage and Magma start to print a variety, and whether its coordinates can only be x and y.
const HEADINGS: [(&str, bool); 11] = [
    ("Hyperelliptic Curve", true),
    ("Elliptic Curve", true),
    ("Cyclic Cover of P^1", true),
    ("Affine Plane Curve", false),
    ("Projective Plane Curve", false),
    ("Projective Conic Curve", false),
    ("Quartic Curve", false),
    ("Closed subscheme of Projective Space", false),
    ("Curve", false),
    ("Surface", false),
    ("Scheme", false),
];

/// A text, taken apart.
pub(super) struct Statement {
    pub(super) form: Form,
    /// The finite field, if the text names one.
    pub(super) field: Option<FieldSize>,
    /// Whether a system has printed it, so that the generator is that system's.
    pub(super) is_printout: bool,
    /// Whether every name but x and y must be the generator.
    pub(super) has_standard_coordinates: bool,
}

impl Statement {
    /// The whole text as one equation or polynomial.
    pub(super) fn plain(source: &Source<'_>) -> Self {
        Self::of(Form::equation(0..source.chars().len()))
    }

    fn of(form: Form) -> Self {
        Self { form, field: None, is_printout: false, has_standard_coordinates: false }
    }

    /// `None` if the text is [plain](Self::plain).
    pub(super) fn parse(source: &Source<'_>) -> Result<Option<Self>, Error> {
        let whole = Span::whole(source);
        let mut lines = whole.after("sage:").or(whole.after(">")).unwrap_or(whole).split(";");
        let Some(last) = lines.pop() else { return Ok(None) };
        let Some(declared) = lines.iter().map(|&line| declaration(line)).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let body = without_label(last).unwrap_or(last);
        let mut statement = match printout(body, source)? {
            Some(statement) => statement,
            None => match Form::parse(body, source)? {
                Some((form, field)) => Self { field, ..Self::of(form) },
                None if body.start() == whole.start() => return Ok(None),
                None => Self::of(Form::equation(body.range())),
            },
        };
        for field in declared.into_iter().flatten() {
            let field = field_clause(field)?;
            statement.field = statement.field.or(field);
        }
        Ok(Some(statement))
    }
}

/// For a line that declares a field, a ring of polynomials or a space, the text of its field if it has one.
fn declaration(line: Span<'_>) -> Option<Option<Span<'_>>> {
    let (_, rest) = line.name()?;
    let rest = rest.after(".").unwrap_or(rest);
    let rest = rest.bracket('<', '>').map_or(rest, |(_, rest)| rest);
    let value = rest.after(":=").or(rest.after("="))?;
    match value.call() {
        Some((name, _)) if ["GF", "FiniteField", "GaloisField"].contains(&name.as_str()) => Some(Some(line)),
        Some((name, arguments))
            if ["PolynomialRing", "polygen", "ProjectiveSpace", "AffineSpace"].contains(&&*name) =>
        {
            Some(arguments.into_iter().find(|argument| argument.call().is_some()))
        }
        // Sage's `QQ[]` and `GF(7)['x']`.
        _ => {
            let (_, after_name) = value.name()?;
            let rest = after_name.bracket('(', ')').map_or(after_name, |(_, rest)| rest);
            rest.inside('[', ']').map(|_| Some(value.before(rest)))
        }
    }
}

/// What follows `f =`, `f(x) =`, `C :=` or `C:`.
fn without_label(text: Span<'_>) -> Option<Span<'_>> {
    let (name, rest) = text.name()?;
    let rest = match rest.bracket('(', ')') {
        Some((arguments, rest)) if arguments.split(",").iter().all(|argument| argument.is_name()) => rest,
        _ => rest.bracket('<', '>').map_or(rest, |(_, rest)| rest),
    };
    if let Some(body) = rest.after(":=") {
        return Some(body);
    }
    // After two digits a colon may be that of a hexadecimal number, and after a coordinate a slip for `^`.
    let is_byte =
        name.chars().len() == 2 && name.chars().iter().chain(rest.chars().get(1)).all(char::is_ascii_hexdigit);
    let is_coordinate = name.chars()[0].is_lowercase() && is_coordinate_letter(name.chars()[0]);
    if let Some(body) = rest.after(":").filter(|_| !is_byte && !is_coordinate) {
        return Some(body);
    }
    let body = rest.after("=").filter(|body| body.after("=").is_none())?;
    // `y2 = x^5 + 1` has lost a superscript, and `a = a^5 + b^2` is an equation.
    let is_unknown = !is_coordinate_letter(name.chars()[0]) && name.text() != "t" && !body.has_word(name);
    let is_no_polynomial = body.call().is_some_and(|(name, _)| name.len() > 4) || body.inside('[', ']').is_some();
    (is_unknown || is_no_polynomial).then_some(body)
}

/// A sentence such as `Elliptic Curve defined by y^2 = x^3 + 1 over Finite Field of size 7`.
fn printout(text: Span<'_>, source: &Source<'_>) -> Result<Option<Statement>, Error> {
    let text = text.after("Jacobian of").unwrap_or(text);
    let heading = HEADINGS.into_iter().find(|(heading, _)| text.after(heading).is_some());
    let (Some((_, has_standard_coordinates)), Some((before, after))) = (heading, text.around("defined by")) else {
        return Ok(None);
    };
    let after = after.trim(":");
    let (equation, field) = match (before.around("over"), after.around("over")) {
        (Some((_, field)), _) => (after, field),
        (None, Some((equation, field))) => (equation, field),
        (None, None) => {
            return Err(source.syntax(after.start(), "the text does not say over which field: it is cut short"));
        }
    };
    let form = if has_standard_coordinates { Form::equation(equation.range()) } else { Form::zeros(equation.range()) };
    Ok(Some(Statement { form, field: field_clause(field.trim("."))?, is_printout: true, has_standard_coordinates }))
}
