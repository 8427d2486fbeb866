//! The public variety: an equation over a field, recognised as one of the kinds.

use std::fmt;
use std::sync::Arc;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::model::{Model, Shape};
use crate::algebra::{Element, MultiPoly};
use crate::error::{Error, ErrorKind, Message};
use crate::limits;
use crate::text::{Equation, Field, Interpretation};

/// The kinds of variety that can be counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// The smooth projective model of y² + h·y = f, of any genus.
    Hyperelliptic,
    /// The smooth projective model of a C_{a,b} curve.
    Cab,
    /// A smooth projective hypersurface; plane curves are among them.
    Hypersurface,
    /// The affine hypersurface z^p − z = f, with f in two or more variables.
    ArtinSchreier,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Hyperelliptic => "hyperelliptic",
            Self::Cab => "cab",
            Self::Hypersurface => "hypersurface",
            Self::ArtinSchreier => "artin-schreier",
        })
    }
}

/// A curve or a hypersurface over a finite field. Cloning is cheap.
///
/// It prints as an equation that [`Variety::parse`] reads back over [`Variety::field`].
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
    model: Model,
    /// The variable whose terms are printed on the left.
    subject: Option<usize>,
    notices: Vec<Message>,
}

impl Variety {
    /// Reads an equation as people write it for PARI, Sage, Magma or a paper.
    ///
    /// An equation in two coordinates means the smooth projective model of that curve, and a bare f(x) means y² = f.
    /// A homogeneous one in three or more means a projective hypersurface, and z^p − z = f an affine one.
    ///
    /// If the field was given no modulus, Sage's `z2` and Magma's `F.1` or `$.1` mean the generator that they have in
    /// those systems, so [`Self::field`] may have another modulus than `field`. See also [`Self::notices`].
    ///
    /// # Errors
    ///
    /// If the text cannot be read, is ambiguous, is past a limit, or defines none of the [`Kind`]s. A singular
    /// hyperelliptic curve is refused here, and any other singular variety when it is counted.
    pub fn parse(field: &Field, equation: &str) -> Result<Self, Error> {
        let Interpretation { field, notices } = Interpretation::new(field, equation, None);
        Self::with_notices(&field, Equation::parse(equation, &field.arithmetic, &field.generator, &[])?, notices)
    }

    /// The variety of an equation without parameters.
    pub(crate) fn new(field: &Field, equation: Equation) -> Result<Self, Error> {
        Self::with_notices(field, equation, Vec::new())
    }

    fn with_notices(field: &Field, mut equation: Equation, notices: Vec<Message>) -> Result<Self, Error> {
        let arithmetic = &field.arithmetic;
        let (model, subject) = Model::recognize(&equation, arithmetic)?;
        // So that an equation prints the same with its sides swapped.
        let leading = subject.and_then(|y| equation.polynomial.terms().max_by_key(|(exponents, _)| exponents[y]));
        if let Some(scale) = leading.filter(|(_, c)| c.in_prime_field().is_some()).and_then(|(_, c)| arithmetic.inv(c))
        {
            equation.polynomial = equation.polynomial.scale(&scale, arithmetic);
        }
        let field = field.with_generator(&equation.generator);
        Ok(Self(Arc::new(Parts { field, equation, model, subject, notices })))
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
            let mut monic = |degree: u32, y: u32, sign: i64| -> Vec<(Vec<u32>, Element)> {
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

    pub(crate) fn model(&self) -> &Model {
        &self.0.model
    }

    /// The field, with the name that the equation gave its generator.
    pub fn field(&self) -> &Field {
        &self.0.field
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
        self.0.notices.iter().map(Message::to_string).collect()
    }

    /// The kind that the equation was recognised as.
    pub fn kind(&self) -> Kind {
        match self.model() {
            Model::Hyperelliptic(_) => Kind::Hyperelliptic,
            Model::Polynomial(Shape::Cab { .. }, _) => Kind::Cab,
            Model::Polynomial(Shape::Projective | Shape::Closure, _) => Kind::Hypersurface,
            Model::Polynomial(Shape::ArtinSchreier, _) => Kind::ArtinSchreier,
        }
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

/// [`Variety::notices`], for a program that has its own names for the settings.
#[cfg(feature = "cli")]
pub fn notices_of(variety: &Variety) -> &[Message] {
    &variety.0.notices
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
