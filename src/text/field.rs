//! The public finite field: the arithmetic, and what equations call its generator.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, BigUint};

use super::{FieldSize, Generator, field_size, print};
use crate::algebra::{Fq, residues};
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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub(crate) arithmetic: Fq,
    pub(crate) generator: Generator,
}

impl Field {
    /// The field with p^n elements and generator `t`.
    ///
    /// The modulus is the Conway polynomial if n = 1, or if p < 256 and one is tabulated. Otherwise it is a sparse one
    /// chosen by a fixed rule. [`Self::conway`] gives the field of Sage and Magma for larger p too.
    ///
    /// # Errors
    ///
    /// If p is not prime, n is zero, or either is past its limit.
    pub fn new(p: u32, n: usize) -> Result<Self, Error> {
        Ok(Self { arithmetic: Fq::with_degree(p, n)?, generator: Generator::Default })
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
        Ok(Self { arithmetic, generator: Generator::Free })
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
        Ok(Self { arithmetic: Fq::new(p, &modulus)?, generator: Generator::Named("t".into()) })
    }

    /// Reads a field from its size, such as `9`, `3^2` or `GF(9,'a')`, and a modulus such as `a^2 + 1`.
    ///
    /// With a modulus the size may be just p, and the variable of the modulus names the generator. If that is x or y,
    /// each equation may choose another name. The modulus `conway` is that of [`Self::conway`].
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
        let (p, n) = (size.p, size.degree.unwrap_or(1));
        let Some(modulus) = modulus else {
            let Some(name) = size.generator else { return Self::new(p, n) };
            let arithmetic = Fq::conway(p, n)?.map_or_else(|| Fq::with_degree(p, n), Ok)?;
            return Ok(Self { arithmetic, generator: Generator::Sage(name) });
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
        Ok(Self { arithmetic: Fq::new(size.p, &coefficients)?, generator })
    }

    /// The same field, with the name that a text chose for its generator.
    pub(crate) fn with_generator(&self, name: &str) -> Self {
        Self { arithmetic: self.arithmetic.clone(), generator: Generator::Named(name.into()) }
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
