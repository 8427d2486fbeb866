//! The public variety: an equation over a field, recognised as one of the kinds.

use std::fmt;
use std::sync::Arc;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::{FieldElement, terms};
use crate::algebra::{FqElement, MultiPoly, Poly};
use crate::error::{Error, ErrorKind, Message, Noticed};
use crate::limits;
use crate::text::{Equation, Field, Generator, Input, Notation, are_found_unaided};
use crate::variety::kinds::Kind;
use crate::variety::model::{Candidate, Model, Recognized};
use crate::variety::recognition::{Recognition, recognize, without_the_axis};

/// A curve or a hypersurface over a finite field. Cloning is cheap.
///
/// It prints as an equation that [`Variety::parse_with`] reads back over [`Variety::field`], with [`Variety::notation`].
///
/// ```
/// use hyperzeta::{Field, Kind, Variety};
///
/// let curve = Variety::parse(&Field::new(3, 5)?, "x(x² − t)(x² + 1) == y**2;")?;
/// assert_eq!((curve.kind(), curve.genus()), (Kind::Hyperelliptic, Some(2)));
/// assert_eq!(curve.to_string(), "y^2 = x^5 + (2*t+1)*x^3 + 2*t*x");
/// # Ok::<(), hyperzeta::Error>(())
/// ```
#[derive(Clone)]
pub struct Variety(Arc<Parts>);

struct Parts {
    field: Field,
    equation: Equation,
    kind: Kind,
    model: Box<dyn Model>,
    /// The variable whose terms are printed on the left.
    subject: Option<usize>,
    is_normalized: bool,
    notices: Vec<Message>,
}

impl Variety {
    /// Reads an equation as people write it for PARI, Sage, Magma or a paper.
    ///
    /// An equation in two coordinates means the smooth projective model of that curve, and a bare f(x) means y² = f.
    /// A homogeneous one in three or more means a projective hypersurface, and z^p − z = f an affine one.
    ///
    /// It may also be a list such as `[f, h]`, a call such as `EllipticCurve([0, 1])`, or a curve as Sage or Magma print it.
    ///
    /// If the field was given no modulus, Sage's `z2` and Magma's `F.1` or `$.1` mean the generator that they have in
    /// those systems, so [`Self::field`] may have another modulus than `field`. See also [`Self::notices`].
    ///
    /// # Errors
    ///
    /// If the text cannot be read, is ambiguous, is past a limit, or defines none of the [`Kind`]s. A singular
    /// hyperelliptic curve is refused here, and any other singular variety when it is counted.
    pub fn parse(field: &Field, equation: &str) -> Result<Self, Error> {
        Self::parse_with(field, equation, &Notation::new())
    }

    /// [`Self::parse`], with other names for the coordinates, or for the smooth model of a singular curve.
    ///
    /// # Errors
    ///
    /// Those of [`Self::parse`]. A curve that is to be normalized must be irreducible over the algebraic closure.
    pub fn parse_with(field: &Field, equation: &str, notation: &Notation) -> Result<Self, Error> {
        let Input { field, equation, notices, normalize } = Input::parse(equation, field, notation, &[])?;
        Self::with_notices(&field, equation, normalize, notices)
    }

    /// The smooth projective model of y² + h·y = f, from the coefficients of h and f, constant term first.
    ///
    /// ```
    /// use hyperzeta::{Field, Variety};
    ///
    /// let field = Field::new(3, 5)?;
    /// let f = [field.generator(), field.integer(-1), field.zero(), field.one()];
    /// assert_eq!(Variety::hyperelliptic(&field, &[], &f)?, Variety::parse(&field, "y^2 = x^3 - x + t")?);
    /// # Ok::<(), hyperzeta::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a coefficient belongs to another field, or [`Self::parse`] would refuse the equation.
    pub fn hyperelliptic(field: &Field, h: &[FieldElement], f: &[FieldElement]) -> Result<Self, Error> {
        Self::new(field, terms::hyperelliptic(field, h, f)?)
    }

    /// The variety on which a sum of terms vanishes. Each term is a coefficient, and one exponent for each coordinate.
    ///
    /// The kind is recognised as by [`Self::parse`]. So two exponents give an affine equation of a curve, which means
    /// its smooth projective model, even if it is homogeneous. Three or more give a projective hypersurface, or
    /// z^p − z = f. Terms with the same exponents are added. [`Self::variables`] has the names that are printed.
    ///
    /// ```
    /// use hyperzeta::{Field, Variety};
    ///
    /// let field = Field::new(5, 4)?;
    /// let (one, t) = (|| field.one(), field.generator());
    /// let cubic = Variety::from_terms(&field, &[(one(), [3, 0, 0]), (one(), [0, 3, 0]), (t, [0, 0, 3])])?;
    /// assert_eq!(cubic.to_string(), "x^3 + y^3 + t*z^3 = 0");
    /// # Ok::<(), hyperzeta::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a coefficient belongs to another field, the terms differ in their number of exponents, there are fewer than
    /// two coordinates, one of them occurs in no nonzero term, or [`Self::parse`] would refuse the equation.
    pub fn from_terms(field: &Field, terms: &[(FieldElement, impl AsRef<[u32]>)]) -> Result<Self, Error> {
        Self::new(field, terms::equation(field, terms, false)?)
    }

    /// [`Self::from_terms`], where a singular plane curve means its smooth projective model.
    ///
    /// # Errors
    ///
    /// Those of [`Self::from_terms`] and of [`Self::parse_with`].
    pub fn normalized_from_terms(field: &Field, terms: &[(FieldElement, impl AsRef<[u32]>)]) -> Result<Self, Error> {
        Self::with_notices(field, terms::equation(field, terms, false)?, true, Vec::new())
    }

    /// The variety of an equation without parameters.
    pub(crate) fn new(field: &Field, equation: Equation) -> Result<Self, Error> {
        Self::with_notices(field, equation, false, Vec::new())
    }

    pub(crate) fn with_notices(
        field: &Field,
        mut equation: Equation,
        normalize: bool,
        mut notices: Vec<Message>,
    ) -> Result<Self, Error> {
        let arithmetic = &field.arithmetic;
        if let Some(polynomial) = without_the_axis(&equation.polynomial, arithmetic).filter(|_| normalize) {
            let x = &equation.variables[0];
            let text =
                format!("the equation is reducible: its factor {x} is dropped, so the line {x} = 0 is not counted");
            notices.push(Message { text, setting: None });
            equation.polynomial = polynomial;
        }
        let candidate =
            Candidate { field: arithmetic, polynomial: &equation.polynomial, variables: &equation.variables };
        let Recognition { kind, recognized: Recognized { model, subject }, is_normalized } =
            recognize(candidate, normalize)?.ok_or_else(|| of_no_kind(&equation, field))?;
        // So that an equation prints the same with its sides swapped.
        let leading = subject.and_then(|y| equation.polynomial.terms().max_by_key(|(exponents, _)| exponents[y]));
        if let Some(scale) = leading.filter(|(_, c)| c.in_prime_field().is_some()).and_then(|(_, c)| arithmetic.inv(c))
        {
            equation.polynomial = equation.polynomial.scale(&scale, arithmetic);
        }
        let field = field.with_generator(&equation.generator);
        Ok(Self(Arc::new(Parts { field, equation, kind, model, subject, is_normalized, notices })))
    }

    /// A random smooth curve y² + h·y = f, with f monic of degree 2g + 1.
    ///
    /// In characteristic 2, h is monic of degree g. Otherwise it is zero.
    ///
    /// # Errors
    ///
    /// If 2g + 1 is past the limit on degree.
    pub fn random_curve<R: Rng + ?Sized>(field: &Field, genus: usize, rng: &mut R) -> Result<Self, Error> {
        if genus > (limits::DEGREE - 1) / 2 {
            let message = format!("the degree 2g + 1 is past the limit of {}", limits::DEGREE);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let (arithmetic, genus) = (&field.arithmetic, genus as u32);
        // The caller's generator gives only a seed, so the search ends whatever it gives.
        let mut rng = ChaCha8Rng::from_rng(rng);
        loop {
            let mut monic = |degree: u32, y: u32, sign: i64| -> Vec<(Vec<u32>, FqElement)> {
                let mut coefficient =
                    |i| if i == degree { arithmetic.integer(sign) } else { arithmetic.random(&mut rng) };
                (0..=degree).map(|i| (vec![i, y], coefficient(i))).collect()
            };
            let h = if arithmetic.p() == 2 { monic(genus, 1, 1) } else { Vec::new() };
            let polynomial =
                MultiPoly::from_terms(2, [monic(0, 2, 1), h, monic(2 * genus + 1, 0, -1)].concat(), arithmetic);
            let equation = Equation {
                polynomial,
                variables: vec!["x".into(), "y".into()],
                generator: field.generator.name().into(),
            };
            match Self::new(field, equation) {
                Err(error) if error.kind() == ErrorKind::Singular => {}
                result => return result,
            }
        }
    }

    pub(crate) fn model(&self) -> &dyn Model {
        &*self.0.model
    }

    /// The field, with the name that the equation gave its generator.
    pub fn field(&self) -> &Field {
        &self.0.field
    }

    /// The names of the coordinates, in the order of the exponents of [`Self::terms`].
    pub fn variables(&self) -> &[String] {
        &self.0.equation.variables
    }

    /// The nonzero terms of the left side less the right side of the equation as it prints, in increasing lexicographic
    /// order of their exponents. That is the polynomial that was given, times a nonzero element of F_p.
    pub fn terms(&self) -> Vec<(FieldElement, Vec<u32>)> {
        let terms = self.0.equation.polynomial.terms();
        terms.map(|(exponents, c)| (self.field().wrap(c.clone()), exponents.to_vec())).collect()
    }

    /// The coefficients of h and of f, if the equation is a constant multiple of y² + h·y = f, where x and y are its two
    /// [`variables`](Self::variables) in that order. They run from the constant term up to the leading one.
    pub fn hyperelliptic_coefficients(&self) -> Option<(Vec<FieldElement>, Vec<FieldElement>)> {
        let has_constant_leading = self.0.equation.polynomial.terms().all(|(e, _)| e[1] < 2 || e[0] == 0);
        let [h, f] = self.monic_model(1).filter(|_| has_constant_leading)?;
        Some((terms::coefficients(self.field(), &h), terms::coefficients(self.field(), &f)))
    }

    /// The equation as it prints, with x, y and so on in the place of coordinates that would have to be listed.
    #[cfg(feature = "serde")]
    pub(super) fn in_standard_names(&self) -> String {
        let renamed = (!are_found_unaided(self.variables())).then(|| self.0.equation.polynomial.clone());
        let renamed =
            renamed.and_then(|polynomial| Equation::with_standard_names(polynomial, self.field(), false).ok());
        renamed.as_ref().unwrap_or(&self.0.equation).print(self.0.subject, &self.field().arithmetic)
    }

    /// The variable that the equation was solved for when it was recognised.
    pub(super) fn subject(&self) -> Option<usize> {
        self.0.subject
    }

    /// h and f of a model y² + h·y = f, if the equation is a·w² + b·w + c = 0 in the variable w with this index, and has
    /// one other variable. The model has y = w if a is constant, and y = a·w if not.
    pub(super) fn monic_model(&self, w: usize) -> Option<[Poly; 2]> {
        let (field, polynomial) = (&self.field().arithmetic, &self.0.equation.polynomial);
        let by_power = (polynomial.variables() == 2).then(|| polynomial.coefficients_in(w, field))?;
        let [c, b, a] = by_power.as_slice() else { return None };
        Some(match a.degree() {
            Some(0) => [b.div(a, field), c.div(a, field).neg(field)],
            _ => [b.clone(), a.mul(c, field).neg(field)],
        })
    }

    /// Where [`Self::parse`] chose between two likely readings: what it assumed, and how to say the other. Show these to
    /// whoever wrote the equation. An ordinary one has none.
    ///
    /// ```
    /// use hyperzeta::{Field, Variety};
    ///
    /// let curve = Variety::parse(&Field::new(23, 3)?, "x^3 + z*x + 4")?;
    /// assert!(curve.notices()[0].starts_with("z is taken as a coordinate"));
    /// # Ok::<(), hyperzeta::Error>(())
    /// ```
    pub fn notices(&self) -> Vec<String> {
        self.messages().iter().map(Message::to_string).collect()
    }

    /// Whether the curve of the equation is singular, if only at infinity, and none of the kinds reads it as smooth. All
    /// results are then about its smooth projective model.
    pub fn is_normalized(&self) -> bool {
        self.0.is_normalized
    }

    /// The notation with which [`Self::parse_with`] reads back what this prints.
    pub fn notation(&self) -> Notation {
        let variables = Some(self.variables().to_vec()).filter(|names| !are_found_unaided(names));
        Notation { variables, normalize: self.is_normalized() }
    }

    /// The kind that the equation was recognised as.
    pub fn kind(&self) -> Kind {
        self.0.kind
    }

    /// 1 for a curve, 2 for a surface, and so on.
    pub fn dimension(&self) -> usize {
        self.model().dimension()
    }

    /// The genus, if this is a curve.
    pub fn genus(&self) -> Option<usize> {
        self.model().genus()
    }
}

impl Noticed for Variety {
    fn messages(&self) -> &[Message] {
        &self.0.notices
    }
}

fn of_no_kind(equation: &Equation, field: &Field) -> Error {
    let artin_schreier = format!("z^{} - z = f, or ", field.characteristic());
    let generator = format!("; the generator of the field is {}", equation.generator);
    let message = format!(
        "an equation in the coordinates {} must be homogeneous, or have the form {}\
         w^2 = f with f homogeneous of even degree{}",
        equation.variables.join(", "),
        if field.generator.is_rational() { "" } else { &artin_schreier },
        if matches!(field.generator, Generator::Tower(_)) { "" } else { &generator },
    );
    Error::new(ErrorKind::Unsupported, message)
}

/// Equality of the field and the equation, not isomorphism.
impl PartialEq for Variety {
    fn eq(&self, other: &Self) -> bool {
        self.0.field == other.0.field && self.0.equation == other.0.equation
    }
}

impl Eq for Variety {}

impl fmt::Display for Variety {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.equation.print(self.0.subject, &self.0.field.arithmetic))
    }
}

impl fmt::Debug for Variety {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Variety").field("field", self.field()).field("equation", &self.to_string()).finish()
    }
}
