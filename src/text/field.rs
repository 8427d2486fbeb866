//! The public finite field: the arithmetic, and what equations call its generator.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

use super::names::{is_magma_name, is_standard};
use super::tree::Tree;
use super::{Basis, FieldSize, Generator, field_size, print};
use crate::algebra::{Fq, FqElement, residues};
use crate::error::{Error, ErrorKind, Setting};

/// A finite field F_p\[t\]/(modulus) with p < 2^32 and degree at most 4096. Cloning is cheap.
///
/// Its elements are [`FieldElement`](crate::FieldElement)s.
///
/// ```
/// use hyperzeta::Field;
///
/// let field: Field = "GF(3^2)".parse()?;
/// assert_eq!(field.modulus(), "t^2+2*t+2");
/// assert_eq!(Field::parse("3", Some("2a^2 + 2"))?.modulus(), "a^2+1");
/// # Ok::<(), hyperzeta::Error>(())
/// ```
#[derive(Clone, Debug, Eq)]
pub struct Field {
    pub(crate) arithmetic: Fq,
    pub(crate) generator: Generator,
    /// t, t², t⁴ and so on, if hexadecimal elements are written in that basis.
    pub(super) normal_basis: Option<Arc<[FqElement]>>,
}

/// The [`Basis`] only says how text is read, so it makes no difference.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.arithmetic == other.arithmetic && self.generator == other.generator
    }
}

impl Field {
    pub(super) fn with(arithmetic: Fq, generator: Generator) -> Self {
        Self { arithmetic, generator, normal_basis: None }
    }

    /// The field with p^n elements and generator `t`.
    ///
    /// The modulus is the Conway polynomial if n = 1, or if p < 256 and one is tabulated. Otherwise it is a sparse one
    /// chosen by a fixed rule. [`Self::conway`] gives the field of Sage and Magma for larger p too.
    ///
    /// # Errors
    ///
    /// If p is not prime, n is zero, or either is past its limit.
    pub fn new(p: u32, n: usize) -> Result<Self, Error> {
        Ok(Self::with(Fq::with_degree(p, n)?, Generator::Default))
    }

    /// The field with p^n elements whose modulus is the Conway polynomial, as in Sage, Magma and GAP.
    ///
    /// Each equation may choose the name of the generator.
    ///
    /// ```
    /// assert_eq!(hyperzeta::Field::conway(257, 2)?.modulus(), "t^2+251*t+3");
    /// # Ok::<(), hyperzeta::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If p is not prime, n is zero, either is past its limit, or Frank Lübeck's table has no such polynomial.
    pub fn conway(p: u32, n: usize) -> Result<Self, Error> {
        let arithmetic = Fq::conway(p, n)?.ok_or_else(|| {
            let cause = format!("no Conway polynomial is tabulated for GF({p}^{n}): give the modulus as a polynomial");
            Error::new(ErrorKind::Field, cause).with_setting(Setting::Modulus(None))
        })?;
        Ok(Self::with(arithmetic, Generator::Free))
    }

    /// The field F_p\[t\]/(m) with generator `t`, from the integer coefficients of m, constant term first.
    ///
    /// The modulus is reduced modulo p and made monic. `[0, 1]` gives F_p.
    ///
    /// # Errors
    ///
    /// If p is not prime, the modulus is reducible or constant, its last coefficient vanishes modulo p, or the field is
    /// past a limit.
    pub fn from_modulus(p: u32, modulus: &[impl Clone + Into<BigInt>]) -> Result<Self, Error> {
        let modulus = residues(modulus, Fq::prime(p)?.p());
        if modulus.last() == Some(&0) {
            let cause = format!("the last coefficient of the modulus is 0 modulo {p}, so its degree is in doubt");
            return Err(Error::new(ErrorKind::Field, cause));
        }
        Ok(Self::with(Fq::new(p, &modulus)?, Generator::Named("t".into())))
    }

    /// Reads a field from its size, such as `9`, `3^2` or `GF(9,'a')`, and a modulus such as `a^2 + 1`.
    ///
    /// With a modulus the size may be just p, and the variable of the modulus names the generator. If that is x or y,
    /// each equation may choose another name. The modulus `conway` is that of [`Self::conway`].
    ///
    /// Several polynomials with commas between them give a tower, such as `z^7 + z + 1, u^2 + u + 1`. Texts over it use
    /// those names, and results have one modulus for the whole field.
    ///
    /// Without a modulus, `GF(9,'a')` is the field of Sage, whose modulus is Conway's. If none is tabulated, a text
    /// that uses `a` is refused. Any other size has the modulus of [`Self::new`].
    ///
    /// # Errors
    ///
    /// If a text cannot be read, the two disagree, the modulus is reducible, or the field is past a limit.
    pub fn parse(size: &str, modulus: Option<&str>) -> Result<Self, Error> {
        FieldSize::parse(size)?.field(modulus)
    }

    pub(super) fn from_size(size: FieldSize, modulus: Option<&str>) -> Result<Self, Error> {
        let mut steps = field_size::moduli(modulus.unwrap_or_default())?;
        if !steps.is_empty() && size.modulus.is_some() {
            return Err(Error::new(ErrorKind::Field, "the field has a modulus of its own, so it takes no other"));
        }
        steps.extend(size.modulus.iter().chain(&size.quotients).cloned());
        // In `GF(2^7)[u]` with one polynomial, that is the modulus of u, and the base has its default.
        let has_default_base = steps.is_empty() || (size.degree > Some(1) && steps.len() == size.adjoined);
        let first = (!has_default_base).then(|| steps.remove(0));
        if steps.is_empty() {
            // An empty modulus is an error.
            return Self::in_one_step(size, first.as_deref().or(modulus));
        }
        let is_conway = first.as_deref().is_some_and(|first| first.eq_ignore_ascii_case("conway"));
        let degree = size.degree.filter(|_| has_default_base || is_conway);
        let base = Self::in_one_step(FieldSize { degree, ..size.clone() }, first.as_deref())?;
        let base = if is_conway { base.with_generator(base.generator.name()) } else { base };
        let field = steps.iter().try_fold(base.clone(), |field, step| field.adjoin(step))?;
        match size.degree.filter(|n| ![base.degree(), field.degree()].contains(n)) {
            Some(n) => Err(Error::new(
                ErrorKind::Field,
                format!("n = {n} and the tower disagree: its degree is {}", field.degree()),
            )),
            None => Ok(field),
        }
    }

    fn in_one_step(size: FieldSize, modulus: Option<&str>) -> Result<Self, Error> {
        let (p, n) = (size.p, size.degree.unwrap_or(1));
        let Some(modulus) = modulus else {
            let Some(name) = size.generator else { return Self::new(p, n) };
            let arithmetic = Fq::conway(p, n)?.map_or_else(|| Fq::with_degree(p, n), Ok)?;
            return Ok(Self::with(arithmetic, Generator::Sage(name)));
        };
        if modulus.trim().eq_ignore_ascii_case("conway") {
            let generator = size.generator.map_or(Generator::Free, Generator::Named);
            return Ok(Self { generator, ..Self::conway(p, n)? });
        }
        let disagree = |cause: String| Err(Error::new(ErrorKind::Field, cause));
        let (coefficients, generator) = field_size::modulus(modulus, &Fq::prime(size.p)?)?;
        let degree = coefficients.len().saturating_sub(1);
        if let Some(n) = size.degree.filter(|&n| n != degree) {
            return disagree(format!("n = {n} and the modulus disagree: modulo {} its degree is {degree}", size.p));
        }
        let generator = match (size.generator, generator) {
            (Some(name), Generator::Named(other)) if name != other => {
                return disagree(format!("the field calls its generator {name}, but the modulus calls it {other}"));
            }
            (name, generator) => name.map_or(generator, Generator::Named),
        };
        Ok(Self::with(Fq::new(size.p, &coefficients)?, generator))
    }

    /// The same field, in whose texts hexadecimal elements are written in this basis.
    ///
    /// ```
    /// use hyperzeta::{Basis, Field};
    ///
    /// let field = Field::parse("2", Some("t^3 + t^2 + 1"))?.with_basis(Basis::Normal)?;
    /// assert_eq!(field.parse_element("0x6")?, field.parse_element("t + t^2")?);
    /// # Ok::<(), hyperzeta::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// For a normal basis, if p is odd, the field is a tower, or the conjugates of the generator are no basis.
    pub fn with_basis(self, basis: Basis) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Error::new(ErrorKind::Field, cause));
        match basis {
            Basis::Polynomial => Ok(Self { normal_basis: None, ..self }),
            Basis::Normal if self.characteristic() != 2 || matches!(self.generator, Generator::Tower(_)) => {
                refuse("a normal basis is for hexadecimal elements of a binary field that has one modulus".into())
            }
            Basis::Normal => match self.arithmetic.normal_basis() {
                Some(basis) => Ok(Self { normal_basis: Some(basis.into()), ..self }),
                None => refuse(format!(
                    "the roots of {} are linearly dependent, so they are no normal basis: give the modulus of that basis",
                    self.modulus()
                )),
            },
        }
    }

    /// The basis in which hexadecimal elements are written.
    pub fn basis(&self) -> Basis {
        if self.normal_basis.is_some() { Basis::Normal } else { Basis::Polynomial }
    }

    /// The field that a text means if it is read over this one, and names another way to write it.
    pub(super) fn reconcile(&self, named: &FieldSize) -> Result<Self, Error> {
        let has_modulus = matches!(self.generator, Generator::Named(_) | Generator::Free | Generator::Tower(_));
        let names_modulus = named.modulus.is_some() || named.adjoined > 0;
        let field = match &named.generator {
            _ if names_modulus => named.clone().field(None)?,
            _ if (named.p, named.degree.unwrap_or(1)) != (self.characteristic(), self.degree()) => {
                Self::new(named.p, named.degree.unwrap_or(1))?
            }
            Some(name) if has_modulus => self.with_generator(name),
            Some(_) => named.clone().field(None)?,
            None => self.clone(),
        };
        if field.order() != self.order() {
            return Err(Error::new(
                ErrorKind::Field,
                format!("the equation is over {field}, but the field is {self}: make them agree"),
            ));
        }
        if has_modulus && self.degree() > 1 && field.arithmetic != self.arithmetic {
            let cause =
                format!("the equation has the modulus {}, but the field has {}", field.modulus(), self.modulus());
            return Err(Error::new(ErrorKind::Field, cause));
        }
        field.with_basis(self.basis())
    }

    /// Magma prints a field without the name of its generator, so that is the name which is left in the equation.
    pub(super) fn as_printed(&self, tree: &Tree, has_standard_coordinates: bool) -> Self {
        let is_coordinate =
            |name: &str| if has_standard_coordinates { ["x", "y"].contains(&name) } else { is_standard(name) };
        let others: Vec<_> = tree.names.iter().map(|(name, _)| name).filter(|name| !is_coordinate(name)).collect();
        match (&others[..], &self.generator) {
            ([name], Generator::Default) if !is_magma_name(name) => {
                let arithmetic = Fq::conway(self.characteristic(), self.degree()).ok().flatten();
                Self::with(arithmetic.unwrap_or_else(|| self.arithmetic.clone()), Generator::Sage(name.to_string()))
            }
            ([name], Generator::Free) => self.with_generator(name),
            _ => self.clone(),
        }
    }

    /// The same field, with the name that a text chose for its generator.
    pub(crate) fn with_generator(&self, name: &str) -> Self {
        Self { generator: Generator::Named(name.into()), ..self.clone() }
    }

    /// The characteristic p.
    pub fn characteristic(&self) -> u32 {
        self.arithmetic.p()
    }

    /// The degree n over F_p.
    pub fn degree(&self) -> usize {
        self.arithmetic.degree()
    }

    /// The number of elements, q = p^n.
    pub fn order(&self) -> BigUint {
        self.arithmetic.order()
    }

    /// The monic modulus, written in the generator.
    pub fn modulus(&self) -> String {
        print::residues(self.arithmetic.modulus(), self.generator.name())
    }

    /// The n + 1 coefficients of the monic modulus, from the constant term up, each below p.
    pub fn modulus_coefficients(&self) -> &[u32] {
        self.arithmetic.modulus()
    }

    /// Whether the modulus is a tabulated Conway polynomial, so that Sage, Magma and GAP have the same generator.
    pub fn is_conway(&self) -> bool {
        self.arithmetic.is_conway()
    }
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(size: &str) -> Result<Self, Error> {
        Self::parse(size, None)
    }
}

/// The size alone, as in `GF(3^50)`.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.characteristic(), self.degree()) {
            (p, 1) => write!(f, "GF({p})"),
            (p, n) => write!(f, "GF({p}^{n})"),
        }
    }
}
