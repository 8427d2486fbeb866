//! Many varieties at once: an equation with a parameter.

#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use super::zeta::Origin;
use super::{Field, FieldElement, Kind, Method, Options, Variety, Zeta, plan, terms, zeta};
use crate::algebra::{Embedding, Fq, FqElement, MultiPoly, Poly, seeded_rng, sparse_model};
use crate::error::{Error, ErrorKind, Message, Noticed};
use crate::method::deformation::require_small_characteristic;
use crate::method::route::if_applicable;
use crate::text::{self, Equation, Generator, Input, Interpretation, Notation};
use crate::variety::hyperelliptic::curve::HyperellipticCurve;
use crate::variety::hyperelliptic::family::{self as hyperelliptic, Fibres, Times, product};

/// How many random fibres are tried for one whose count can be planned.
const SAMPLES: usize = 8;

/// An equation that is a polynomial in one parameter. It is prepared once, and then counts its fibres quickly.
///
/// ```
/// use hyperzeta::{Family, Field, Options};
///
/// let options = Options::new();
/// let mut family = Family::parse(&Field::new(3, 20)?, "y^2 = x^5 + x^2 + s*x + 1", "s")?;
/// family.prepare(1000, &options)?;
/// let zetas = family.zetas(&["t", "t^7 + 2"], &options);
/// assert_eq!(zetas[0], hyperzeta::zeta(&family.fibre("t")?, &options));
/// # Ok::<(), hyperzeta::Error>(())
/// ```
#[derive(Clone)]
pub struct Family {
    field: Field,
    /// Its last variable is the parameter.
    equation: Equation,
    notices: Vec<Message>,
    normalize: bool,
    solved: Option<Arc<Solved>>,
}

/// A solution over an isomorphic field, and the map into that field.
struct Solved {
    fibres: Fibres,
    map: Embedding,
}

/// A member of a family, with the value of the parameter if that lies in the field of the family.
pub(super) type Member = (Option<FqElement>, Variety);

impl Family {
    /// Reads an equation as [`Variety::parse`] does, with one more name: that of the parameter.
    ///
    /// So [`Self::field`] may have another modulus than `field`, and there may be [`Self::notices`].
    ///
    /// # Errors
    ///
    /// If the text cannot be read, or the parameter does not occur in it or is the generator of the field.
    pub fn parse(field: &Field, equation: &str, parameter: &str) -> Result<Self, Error> {
        Self::parse_with(field, equation, parameter, &Notation::new())
    }

    /// [`Self::parse`], with other names for the coordinates, or for the smooth models of singular fibres.
    ///
    /// # Errors
    ///
    /// Those of [`Self::parse`].
    pub fn parse_with(field: &Field, equation: &str, parameter: &str, notation: &Notation) -> Result<Self, Error> {
        let Input { field, equation, notices, normalize } =
            Input::parse(equation, field, notation, &[&text::name(parameter)?])?;
        Ok(Self { notices, normalize, ..Self::checked(&field, equation)? })
    }

    /// The family on which a sum of terms vanishes. The terms are those of [`Variety::from_terms`], and each has one
    /// more exponent at its end: that of the parameter.
    ///
    /// # Errors
    ///
    /// If [`Variety::from_terms`] would refuse the terms whatever kind they define, or none has the parameter.
    pub fn from_terms(field: &Field, terms: &[(FieldElement, impl AsRef<[u32]>)]) -> Result<Self, Error> {
        Self::checked(field, terms::equation(field, terms, true)?)
    }

    fn checked(field: &Field, equation: Equation) -> Result<Self, Error> {
        let last = equation.variables.len() - 1;
        if equation.polynomial.degree_in(last) == Some(0) {
            let message =
                format!("the equation does not depend on the parameter {} in {field}", equation.variables[last]);
            return Err(Error::new(ErrorKind::Syntax, message));
        }
        Ok(Self::new(field, equation))
    }

    pub(super) fn new(field: &Field, equation: Equation) -> Self {
        Self { field: field.clone(), equation, notices: Vec::new(), normalize: false, solved: None }
    }

    /// The field of the coefficients and of the values.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// What [`Self::parse`] assumed, as [`Variety::notices`] has it. A fibre has these, and those of its value.
    pub fn notices(&self) -> Vec<String> {
        self.messages().iter().map(Message::to_string).collect()
    }

    /// The variety at one value of the parameter, which is an element of the field such as `t^2 + 1`.
    ///
    /// If the coefficients of the family lie in F_p, the value may use the generator of Sage or Magma, as in
    /// [`Variety::parse`]. The fibre may then have another modulus than the family.
    ///
    /// # Errors
    ///
    /// If the value cannot be read, or [`Variety::parse`] would refuse the fibre.
    pub fn fibre(&self, value: &str) -> Result<Variety, Error> {
        self.read(value).map(|(_, fibre)| fibre)
    }

    /// [`Self::fibre`], at an element.
    ///
    /// # Errors
    ///
    /// If the value belongs to another field, or [`Variety::parse`] would refuse the fibre.
    pub fn fibre_at(&self, value: &FieldElement) -> Result<Variety, Error> {
        self.specialize(self.field.admit(value)?, &self.equation.generator, &[])
    }

    fn read(&self, text: &str) -> Result<Member, Error> {
        let Interpretation { field: meant, notices } = Interpretation::of_element(&self.field, text);
        // An equation with the generator fixes its name and its modulus. Any other leaves them to each value.
        let uses_generator = self.equation.polynomial.terms().any(|(_, c)| c.in_prime_field().is_none());
        let is_tower = matches!(self.field.generator, Generator::Tower(_));
        let field =
            if uses_generator && !is_tower { self.field.with_generator(&self.equation.generator) } else { meant };
        let (value, generator) = text::element(text, &field)?;
        let generator = if is_tower { self.equation.generator.clone() } else { generator };
        if self.equation.variables.contains(&generator) && value.in_prime_field().is_none() {
            let message = format!("{generator} is a variable of the equation, so a value cannot contain it");
            return Err(Error::new(ErrorKind::Syntax, message));
        }
        if field.arithmetic == self.field.arithmetic {
            let fibre = self.specialize(&value, &generator, &notices)?;
            return Ok((Some(value), fibre));
        }
        // The coefficients lie in F_p, so they are the same vectors of residues for every modulus of this degree.
        let moved = Self { field, solved: None, ..self.clone() };
        Ok((None, moved.specialize(&value, &generator, &notices)?))
    }

    /// The fibre at a value, given the name that the value has for the generator, and its notices.
    fn specialize(&self, value: &FqElement, generator: &str, notices: &[Message]) -> Result<Variety, Error> {
        let (field, count) = (&self.field.arithmetic, self.equation.variables.len() - 1);
        let term =
            |(e, c): (&[u32], &FqElement)| (e[..count].to_vec(), field.mul(c, &field.pow_u64(value, e[count].into())));
        let polynomial = MultiPoly::from_terms(count, self.equation.polynomial.terms().map(term), field);
        let variables = self.equation.variables[..count].to_vec();
        if let Some(name) = text::lost_coordinate(&polynomial, &variables) {
            return Err(Error::new(ErrorKind::Singular, format!("the fibre is degenerate: nothing is left of {name}")));
        }
        let further = notices.iter().filter(|notice| !self.notices.contains(notice));
        let notices = self.notices.iter().chain(further).cloned().collect();
        Variety::with_notices(
            &self.field,
            Equation { polynomial, variables, generator: generator.into() },
            self.normalize,
            notices,
        )
    }

    /// Solves the differential equation of the family, if that pays for `fibres` more fibres, and tells whether it is
    /// solved. With [`Method::Deformation`] it is solved whatever their number.
    ///
    /// Only families of hyperelliptic curves are solved. The answers do not depend on whether a family is.
    ///
    /// # Errors
    ///
    /// If a hook cancels it, or a self-check of the solution fails.
    pub fn prepare(&mut self, fibres: u64, options: &Options) -> Result<bool, Error> {
        if self.solved.is_none() && may_deform(options) {
            self.solved = if_applicable(self.solve(fibres, options))?.flatten().map(Arc::new);
        }
        Ok(self.solved.is_some())
    }

    fn solve(&self, fibres: u64, options: &Options) -> Result<Option<Solved>, Error> {
        let (context, arithmetic) = (options.context(), &self.field.arithmetic);
        require_small_characteristic(arithmetic)?;
        // The estimate depends on which coefficients vanish or lie in F_p, so it needs no isomorphism.
        let Some(mut outline) = curves(&self.equation.polynomial, arithmetic) else { return Ok(None) };
        outline.assume_modulus(&arithmetic.sparse_field());
        let times = outline.times(&context)?;
        if options.method == Method::Auto && !self.pays(&times, fibres, options)? {
            return Ok(None);
        }
        options.admit(&times.setup)?;
        let (field, map) = sparse_model(arithmetic);
        let family = curves(&self.equation.polynomial.map(|c| map.apply(c)), &field);
        family.map(|family| Ok(Solved { fibres: family.solve(&context)?, map })).transpose()
    }

    fn pays(&self, times: &Times, fibres: u64, options: &Options) -> Result<bool, Error> {
        let (mut rng, alone) = (seeded_rng(), options.clone().threads(1));
        for _ in 0..SAMPLES {
            let fibre = self.fibre_at(&self.field.random_element(&mut rng));
            let single = match fibre.and_then(|fibre| plan(&fibre, &alone)) {
                Err(error) if error.kind() == ErrorKind::Singular => None,
                single => if_applicable(single)?,
            };
            if let Some(single) = single {
                return Ok(fibres as f64 * (single.estimated_seconds - times.seconds_per_fibre) > times.setup.seconds);
            }
        }
        Ok(false)
    }

    /// The zeta function of the fibre at each value. A few dozen values at a time are cheaper than one by one.
    ///
    /// An entry is an error where [`Self::fibre`] or [`zeta()`] would give one, or where a self-check of the solution
    /// fails.
    pub fn zetas(&self, values: &[impl AsRef<str>], options: &Options) -> Vec<Result<Zeta, Error>> {
        self.count(values.iter().map(|value| self.read(value.as_ref())).collect(), options)
    }

    /// [`Self::zetas`], at elements.
    pub fn zetas_at(&self, values: &[FieldElement], options: &Options) -> Vec<Result<Zeta, Error>> {
        let member = |value| Ok((Some(self.field.admit(value)?.clone()), self.fibre_at(value)?));
        self.count(values.iter().map(member).collect(), options)
    }

    /// Takes from the solution what it gives, and counts the other fibres by themselves.
    pub(super) fn count(&self, fibres: Vec<Result<Member, Error>>, options: &Options) -> Vec<Result<Zeta, Error>> {
        let evaluate = |Solved { fibres: solution, map }: &Solved| {
            let values: Vec<_> =
                fibres.iter().flatten().filter_map(|(value, _)| Some(map.apply(value.as_ref()?))).collect();
            solution.l_polynomials(&values, &options.context())
        };
        let solved = self.solved.as_deref().filter(|_| may_deform(options));
        let mut known = match if_applicable(solved.map(evaluate).transpose()) {
            Ok(known) => known.flatten().unwrap_or_default().into_iter(),
            Err(error) => return vec![Err(error); fibres.len()],
        };
        let finish = |member: Result<Member, Error>| {
            let (value, fibre) = member?;
            match value.and_then(|_| known.next().flatten()) {
                Some(l_polynomial) if fibre.kind() == Kind::Hyperelliptic && !fibre.is_normalized() => {
                    Ok(Zeta::new(fibre, l_polynomial?)
                        .found_by(Origin { method: Some(Method::Deformation), seconds: 0.0 }))
                }
                _ => zeta(&fibre, options),
            }
        };
        fibres.into_iter().map(finish).collect()
    }
}

/// A family is solved by deformation. With any other method its fibres are counted one by one.
fn may_deform(options: &Options) -> bool {
    matches!(options.method, Method::Auto | Method::Deformation)
}

/// The family y² + h·y = f that is birational to a polynomial in two coordinates and a parameter, if there is one.
fn curves(polynomial: &MultiPoly, field: &Fq) -> Option<hyperelliptic::HyperellipticFamily> {
    let y = [1, 0].into_iter().find(|&y| polynomial.variables() == 3 && polynomial.degree_in(y) == Some(2))?;
    let [c, b, a] = [0, 1, 2].map(|power| {
        let terms = polynomial.terms().filter(|(e, _)| e[y] == power).map(|(e, c)| (vec![e[1 - y], e[2]], c.clone()));
        MultiPoly::from_terms(2, terms, field).coefficients_in(0, field)
    });
    // Y = a·y satisfies Y² + b·Y = −a·c. Dividing by a leading coefficient first keeps a family over F_p there.
    let scale = field.inv(a.last()?.leading()?)?;
    let scaled = |terms: &[Poly], scale: &FqElement| terms.iter().map(|c| c.scale(scale, field)).collect::<Vec<_>>();
    let model = [scaled(&b, &scale), product(&scaled(&a, &scale), &scaled(&c, &field.neg(&scale)), field)];
    let [h, f] = model.clone();
    hyperelliptic::HyperellipticFamily::new(field, h, f, |value| {
        let [h, f] = model.each_ref().map(|terms| terms.iter().map(|c| c.evaluate(value, field)).collect());
        HyperellipticCurve::new(field, h, f).is_ok()
    })
}

impl Noticed for Family {
    fn messages(&self) -> &[Message] {
        &self.notices
    }
}

impl fmt::Debug for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Family")
            .field("field", &self.field)
            .field("equation", &self.equation.print(None, &self.field.arithmetic))
            .field("is_solved", &self.solved.is_some())
            .finish()
    }
}
