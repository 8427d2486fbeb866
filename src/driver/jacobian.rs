//! The public Jacobian of a hyperelliptic curve, and its elements.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::operators::{binary_operator, negation};
use super::{FieldElement, Kind, Variety, terms};
use crate::algebra::Poly;
use crate::error::{Error, ErrorKind};
use crate::variety::hyperelliptic::curve::HyperellipticCurve;
use crate::variety::hyperelliptic::curve::jacobian::MumfordDivisor;
use crate::variety::hyperelliptic::curve::jacobian::classes::{ClassGroup, Coordinates};

/// The rational divisor classes of degree zero on a hyperelliptic curve of positive genus. Cloning is cheap.
///
/// It has [`Zeta::jacobian_order`](crate::Zeta::jacobian_order) elements. The arithmetic is Cantor's, and is not
/// constant-time. All coordinates refer to the equation y² + h·y = f of [`Self::curve`], as it stands.
///
/// ```
/// use hyperzeta::{Field, Jacobian, Variety};
///
/// let field = Field::new(101, 1)?;
/// let jacobian = Jacobian::new(&Variety::parse(&field, "y^2 + x*y + 3*y = x^3 + 2*x^2 + 4*x + 6")?)?;
/// // The point (x₀, y₀) has u = x − x₀ and v = y₀.
/// let point = jacobian.class(&[field.one(), field.one()], &[field.one()])?;
/// let double = &point + &point;
/// assert_eq!((-&double.u()[0], &double.v()[0]), (field.integer(26), &field.integer(7)));
/// assert!(point.times(120).is_identity());
/// # Ok::<(), hyperzeta::Error>(())
/// ```
#[derive(Clone)]
pub struct Jacobian(Arc<CurveAndGroup>);

struct CurveAndGroup {
    curve: Variety,
    /// The h and f of the curve.
    model: [Poly; 2],
    group: ClassGroup,
}

/// An element of a [`Jacobian`], which it knows. It has `+` and `-`, for values and references.
///
/// Its Mumford coordinates are a monic polynomial u, and a polynomial v of lower degree, such that u divides
/// v² + h·v − f. They stand for the effective divisor D on which u(x) = 0 and y = v(x). The class is then:
///
/// | Rational points at infinity | Class | deg u |
/// | --- | --- | --- |
/// | One, ∞ | D − deg u·∞ | At most g |
/// | None; ∞ and ∞′ are conjugate | D − (deg u/2)·(∞ + ∞′) | Even, at most g + 1 |
/// | Two, ∞₁ and ∞₂ | D − deg u·∞₁ + [`weight`](Self::weight)·(∞₂ − ∞₁) | At most g + 1 |
///
/// At each of two rational points at infinity, y is a Laurent series in 1/x. The point ∞₁ is the one at which its
/// coefficient of x^(g+1) has the smaller [`index`](FieldElement::index). For y² = x^(2g+2) + … that coefficient is 1.
///
/// With one point at infinity the coordinates of a class are unique. Otherwise they need not be, and `==` still
/// compares the classes.
///
/// # Panics
///
/// An operator panics if its operands belong to different Jacobians.
#[derive(Clone)]
pub struct DivisorClass {
    jacobian: Jacobian,
    divisor: MumfordDivisor,
}

impl Jacobian {
    /// The Jacobian of a variety of [`Kind::Hyperelliptic`].
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`] for any other kind, and for genus 0. [`ErrorKind::Limit`] if [`Self::curve`] would be
    /// past a limit.
    pub fn new(variety: &Variety) -> Result<Self, Error> {
        if variety.kind() != Kind::Hyperelliptic || variety.genus() == Some(0) {
            let cause = "there is arithmetic only in the Jacobians of hyperelliptic curves of positive genus";
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        let model = match variety.is_normalized() || variety.variables().len() > 2 {
            true => variety.model().downcast().map(HyperellipticCurve::coefficients),
            false => variety.subject().and_then(|y| variety.monic_model(y)),
        };
        let (field, model) = (variety.field(), model.expect("a curve of this kind is quadratic in its subject"));
        let [h, f] = model.each_ref().map(|polynomial| terms::coefficients(field, polynomial));
        let curve = match variety.hyperelliptic_coefficients() {
            Some(_) if !variety.is_normalized() => variety.clone(),
            _ => Variety::hyperelliptic(field, &h, &f)?,
        };
        let group = ClassGroup::new(&field.arithmetic, &model[0], &model[1])?;
        Ok(Self(Arc::new(CurveAndGroup { curve, model, group })))
    }

    /// The curve y² + h·y = f that coordinates refer to. [`Variety::hyperelliptic_coefficients`] gives its h and f.
    ///
    /// If the variety was given in that form, this is the variety itself. Otherwise its equation is a·w² + b·w + c = 0
    /// in one of its variables w, the second if that gives a smooth model, and the other variable becomes x. If a is
    /// constant, y = w. If not, y = a·w, where a is taken from the equation as it prints. A normalized or
    /// homogenized curve has a smooth model of its own.
    pub fn curve(&self) -> &Variety {
        &self.0.curve
    }

    /// The class of the zero divisor.
    pub fn identity(&self) -> DivisorClass {
        self.wrap(self.0.group.zero())
    }

    /// A random class: the sum of a few random points of small degree. It is not exactly uniform.
    pub fn random_class<R: Rng + ?Sized>(&self, rng: &mut R) -> DivisorClass {
        // The caller's generator gives only a seed, so the search for points ends whatever it gives.
        self.wrap(self.0.group.random(&mut ChaCha8Rng::from_rng(rng)))
    }

    /// The class with the Mumford coordinates u and v, from the constant term up, and with weight 0.
    ///
    /// They may have any degree, and u need not be monic. See [`DivisorClass`] for their meaning.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Field`] if a coefficient belongs to another field. [`ErrorKind::Argument`] if u is zero or does not
    /// divide v² + h·v − f, or if its degree is odd and there is no rational point at infinity.
    pub fn class(&self, u: &[FieldElement], v: &[FieldElement]) -> Result<DivisorClass, Error> {
        let field = self.curve().field();
        let coordinates = Coordinates { u: terms::polynomial(field, u)?, v: terms::polynomial(field, v)?, weight: 0 };
        self.0.group.class(coordinates).map(|divisor| self.wrap(divisor))
    }

    /// The class of ∞₂ − ∞₁, if there are two rational points at infinity. See [`DivisorClass`] for which is which.
    pub fn class_at_infinity(&self) -> Option<DivisorClass> {
        let (group, one) = (&self.0.group, Poly::constant(self.curve().field().arithmetic.one()));
        let divisor = group.is_split().then(|| group.class(Coordinates { u: one, v: Poly::zero(), weight: 1 }))?;
        Some(self.wrap(divisor.expect("1 divides every polynomial")))
    }

    fn wrap(&self, divisor: MumfordDivisor) -> DivisorClass {
        DivisorClass { jacobian: self.clone(), divisor }
    }
}

/// Equality of the characteristic, the modulus, h and f. Names do not matter.
impl PartialEq for Jacobian {
    fn eq(&self, other: &Self) -> bool {
        self.curve().field().arithmetic == other.curve().field().arithmetic && self.0.model == other.0.model
    }
}

impl Eq for Jacobian {}

impl fmt::Debug for Jacobian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Jacobian").field(self.curve()).finish()
    }
}

impl DivisorClass {
    /// The group that it belongs to.
    pub fn jacobian(&self) -> &Jacobian {
        &self.jacobian
    }

    /// The coefficients of u, from the constant term up to the leading 1.
    pub fn u(&self) -> Vec<FieldElement> {
        terms::coefficients(self.jacobian.curve().field(), &self.coordinates().u)
    }

    /// The coefficients of v, from the constant term up to the leading one. There are none if v is zero.
    pub fn v(&self) -> Vec<FieldElement> {
        terms::coefficients(self.jacobian.curve().field(), &self.coordinates().v)
    }

    /// The multiple of [`Jacobian::class_at_infinity`] that is added to the class of u and v. It is 0 if there is none.
    pub fn weight(&self) -> i64 {
        self.coordinates().weight
    }

    /// Whether it is the class of the zero divisor.
    pub fn is_identity(&self) -> bool {
        self.group().is_zero(&self.divisor)
    }

    /// The multiple by any integer.
    #[must_use]
    pub fn times(&self, scalar: impl Into<BigInt>) -> Self {
        self.jacobian.wrap(self.group().multiple(&self.divisor, &scalar.into()))
    }

    fn group(&self) -> &ClassGroup {
        &self.jacobian.0.group
    }

    fn coordinates(&self) -> Coordinates {
        self.group().coordinates(&self.divisor)
    }

    #[track_caller]
    fn sum(&self, other: &Self) -> Self {
        let (own, others) = (&self.jacobian, &other.jacobian);
        assert!(own == others, "classes of different Jacobians cannot be added: {own:?} and {others:?}");
        own.wrap(self.group().add(&self.divisor, &other.divisor))
    }

    #[track_caller]
    fn difference(&self, other: &Self) -> Self {
        self.sum(&other.opposite())
    }

    fn opposite(&self) -> Self {
        self.jacobian.wrap(self.group().neg(&self.divisor))
    }
}

binary_operator!(DivisorClass, Add::add, AddAssign::add_assign, DivisorClass::sum);
binary_operator!(DivisorClass, Sub::sub, SubAssign::sub_assign, DivisorClass::difference);
negation!(DivisorClass, DivisorClass::opposite);

/// Equality of classes, at the cost of one addition. Classes of different Jacobians are never equal.
impl PartialEq for DivisorClass {
    fn eq(&self, other: &Self) -> bool {
        self.jacobian == other.jacobian && self.difference(other).is_identity()
    }
}

impl Eq for DivisorClass {}

impl fmt::Debug for DivisorClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("DivisorClass");
        fields.field("u", &self.u()).field("v", &self.v()).field("weight", &self.weight()).finish()
    }
}
