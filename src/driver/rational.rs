//! An equation over the rationals, and its reduction at each prime.

use rand_core::Rng;

use super::{Field, Notation, Variety};
use crate::algebra::{is_prime, seeded_rng};
use crate::error::{Error, ErrorKind, Message, Noticed};

/// The random primes of 31 bits at which an equation is reduced to learn its genus. It would have to be bad at them all.
const SAMPLES: usize = 3;

/// An equation whose coefficients are rational numbers.
///
/// ```
/// use hyperzeta::{Notation, RationalVariety};
///
/// let curve = RationalVariety::parse("y^2 = x^5 - x + 1", &Notation::new())?;
/// assert_eq!(curve.reduce(17)?.and_then(|reduction| reduction.genus()), Some(2));
/// assert_eq!(curve.reduce(19)?, None);
/// # Ok::<(), hyperzeta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RationalVariety {
    /// It is read again at each prime. That takes microseconds, and needs no arithmetic of polynomials over Q.
    text: String,
    notation: Notation,
    /// A reduction at a good prime.
    sample: Variety,
}

impl RationalVariety {
    /// Reads an equation as [`Variety::parse_with`] does. It has no generator, so every name is a coordinate.
    ///
    /// # Errors
    ///
    /// If [`Variety::parse_with`] would refuse it over every large prime field, or it names a finite field.
    pub fn parse(equation: &str, notation: &Notation) -> Result<Self, Error> {
        if let Some(size) = crate::text::field_named_in(equation)? {
            let message = format!("the equation is over a field of characteristic {}, not over the rationals", size.p);
            return Err(Error::new(ErrorKind::Field, message));
        }
        let mut rng = seeded_rng();
        let primes = std::iter::repeat_with(|| rng.next_u32() >> 1 | 1 << 30).filter(|&p| is_prime(p)).take(SAMPLES);
        let samples = primes.map(|p| Variety::parse_with(&Field::without_generator(p)?, equation, notation));
        let best =
            samples.max_by_key(|sample| sample.as_ref().ok().map(|variety| (variety.genus(), variety.terms().len())));
        Ok(Self { text: equation.into(), notation: notation.clone(), sample: best.expect("there are samples")? })
    }

    /// The genus, if this is a curve.
    pub fn genus(&self) -> Option<usize> {
        self.sample.genus()
    }

    /// As [`Variety::notices`] has them. Each reduction has them too.
    pub fn notices(&self) -> Vec<String> {
        self.sample.notices()
    }

    /// The variety over F_p, or `None` if p divides a denominator, or the equation is singular or loses genus there.
    ///
    /// As for [`Variety::parse`], some singular varieties are only refused when they are counted.
    ///
    /// # Errors
    ///
    /// If p is not prime, or the reduction is past a limit.
    pub fn reduce(&self, p: u32) -> Result<Option<Variety>, Error> {
        match Variety::parse_with(&Field::without_generator(p)?, &self.text, &self.notation) {
            Ok(variety) => {
                Ok(Some(variety).filter(|v| (v.dimension(), v.genus()) == (self.sample.dimension(), self.genus())))
            }
            // The text was read at other primes, so these are about this one.
            Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Singular | ErrorKind::Unsupported) => {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }
}

impl Noticed for RationalVariety {
    fn messages(&self) -> &[Message] {
        self.sample.messages()
    }
}
