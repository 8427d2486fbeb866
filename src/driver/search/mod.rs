//! The search for hyperelliptic curves whose Jacobian has a large subgroup of prime order.

mod candidates;
mod order;
#[cfg(test)]
mod tests;
mod weakness;

use std::sync::{Mutex, PoisonError};

use num_bigint::{BigInt, BigUint};

use self::candidates::Line;
use self::order::{embedding_degree, split};
use super::{Family, Field, Options, Zeta, plan};
use crate::algebra::weil;
use crate::error::{Error, ErrorKind};
use crate::limits;

/// The values of the parameter in one round.
const ROUND: u64 = 16;
/// The rounds of the first family. Each later one serves twice as many, so a barren one costs a bounded share.
const FIRST_ROUNDS: u64 = 32;
/// A field with fewer bits has too few fibres in a family over F_p, so each curve is drawn by itself.
const FAMILY_BITS: u64 = 20;

/// What a [`Search`] looks for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Criteria {
    /// The genus of the curves.
    pub genus: usize,
    /// The order of the Jacobian is a prime times at most this. The limit is 2^20.
    pub max_cofactor: u32,
    /// Whether the same must hold for the quadratic twist.
    pub twist: bool,
    /// Chooses the candidates.
    pub seed: u64,
}

impl Criteria {
    /// No condition on the twist, and the seed 0.
    pub fn new(genus: usize, max_cofactor: u32) -> Self {
        Self { genus, max_cofactor, twist: false, seed: 0 }
    }
}

/// A curve that meets the [`Criteria`]. Its zeta function has passed [`Zeta::verify`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The curve and its zeta function.
    pub zeta: Zeta,
    /// The largest prime factor of the order of the Jacobian, by the Baillie–PSW test.
    pub prime: BigUint,
    /// The order divided by that prime.
    pub cofactor: u32,
    /// The same for the quadratic twist, if its order also meets the criteria.
    pub twist_cofactor: Option<u32>,
    /// The least k for which the prime divides q^k − 1, unless it is above [`Self::EMBEDDING_BOUND`].
    pub embedding_degree: Option<u32>,
}

impl Found {
    /// The largest embedding degree that is looked for.
    pub const EMBEDDING_BOUND: u32 = 1000;
}

/// A sequence of rounds, each of which tries a few curves. A round depends only on field, criteria and its number, so
/// threads and machines can share them out.
///
/// ```
/// use hyperzeta::{Criteria, Field, Options, Search};
///
/// let options = Options::new();
/// let search = Search::new(&Field::new(3, 13)?, Criteria::new(2, 1), &options)?;
/// let found = (0..).find_map(|round| search.round(round, &options).transpose()).unwrap()?;
/// assert_eq!(found.zeta.jacobian_order(), Some(found.prime.into()));
/// # Ok::<(), hyperzeta::Error>(())
/// ```
#[derive(Debug)]
pub struct Search {
    field: Field,
    criteria: Criteria,
    /// The latest families, with their numbers.
    prepared: Mutex<Vec<(u32, Family)>>,
}

/// Why no curve that the search tries can meet the criteria.
fn obstacle(p: u32, &Criteria { genus, max_cofactor, twist, .. }: &Criteria) -> Option<(ErrorKind, String)> {
    let impossible = |cause: &str, least: u32| {
        (max_cofactor < least)
            .then(|| (ErrorKind::Unsupported, format!("{cause}: allow a cofactor of at least {least}")))
    };
    let most = (limits::DEGREE - 1) / 2;
    match (p, genus, twist) {
        (_, 0, _) => Some((ErrorKind::Unsupported, "a curve of genus 0 has a trivial Jacobian".into())),
        _ if genus > most => Some((ErrorKind::Limit, format!("the genus is past the limit of {most}"))),
        _ if max_cofactor > order::MAX_COFACTOR => {
            Some((ErrorKind::Limit, format!("the cofactor is past the limit of {}", order::MAX_COFACTOR)))
        }
        (2, _, true) => impossible("the order of a binary curve y^2 + x*y = f, or of its twist, is a multiple of 4", 4),
        (2, _, _) => impossible("binary curves of positive 2-rank, ordinary ones included, have even order", 2),
        (3, 1, true) => impossible(
            "in characteristic 3 the order of an ordinary elliptic curve, or of its twist, is a multiple of 3",
            3,
        ),
        _ => impossible("a cofactor is positive", 1),
    }
}

impl Search {
    /// Starts a search.
    ///
    /// # Errors
    ///
    /// If the curves that it tries cannot meet the criteria, or a count of one is past a limit of `options`.
    pub fn new(field: &Field, criteria: Criteria, options: &Options) -> Result<Self, Error> {
        if let Some((kind, cause)) = obstacle(field.characteristic(), &criteria) {
            return Err(Error::new(kind, cause));
        }
        let search = Self { field: field.clone(), criteria, prepared: Mutex::default() };
        let mut rng = search.rng(0, false);
        let sample = std::iter::repeat_with(|| {
            Line::over_field(field, search.criteria.genus, &mut rng).curve(&field.arithmetic.random(&mut rng))
        });
        let is_singular = |curve: &Result<_, Error>| matches!(curve, Err(error) if error.kind() == ErrorKind::Singular);
        if let Some(curve) = sample.take(64).find(|curve| !is_singular(curve)) {
            options.admit(&plan(&curve?, options)?.cost())?;
        }
        Ok(search)
    }

    /// Known weaknesses of the discrete logarithm in these Jacobians, one sentence each. None is no promise of safety.
    pub fn warnings(&self) -> Vec<String> {
        weakness::warnings(&self.field, self.criteria.genus)
    }

    /// A rough estimate of the rounds for each curve that is found.
    pub fn expected_rounds(&self) -> f64 {
        let Criteria { genus, max_cofactor, twist, .. } = self.criteria;
        let logarithm = (genus * self.field.degree()) as f64 * f64::from(self.field.characteristic()).ln();
        // A random integer is a prime times c with a chance of 1/(c·log); small primes divide these orders more often.
        let orders = (2.0 * logarithm / (1.0 + f64::from(max_cofactor).ln())).max(1.0);
        (if twist { orders * orders } else { orders / 2.0 } / ROUND as f64).max(1.0)
    }

    /// The first curve of a round that meets the criteria, if there is one.
    ///
    /// # Errors
    ///
    /// If a hook cancels it, or a count or its verification fails.
    pub fn round(&self, number: u64, options: &Options) -> Result<Option<Found>, Error> {
        let (field, genus, mut rng) = (&self.field, self.criteria.genus, self.rng(number, false));
        let draws = if field.order().bits() > FAMILY_BITS { 1 } else { ROUND };
        for _ in 0..draws {
            let (line, family) = match draws {
                1 => self.family((number / FIRST_ROUNDS + 1).ilog2(), options)?,
                _ => {
                    let line = Line::over_field(field, genus, &mut rng);
                    (line.clone(), line.family())
                }
            };
            let values = std::iter::repeat_with(|| field.arithmetic.random(&mut rng)).take((ROUND / draws) as usize);
            let hopeful = values.filter(|value| self.criteria.max_cofactor > 1 || !line.has_even_order(value));
            let curves: Vec<_> =
                hopeful.filter_map(|value| line.curve(&value).ok().map(|curve| (value, curve))).collect();
            let zetas =
                family.count(curves.iter().cloned().map(|(value, curve)| Ok((Some(value), curve))).collect(), options);
            for ((value, _), zeta) in curves.iter().zip(zetas) {
                let zeta = zeta?;
                let twist = Zeta::new(line.twist(value)?, weil::twist(zeta.l_polynomial()));
                if let Some(found) = [zeta, twist].into_iter().find_map(|zeta| self.judge(zeta)) {
                    return found.zeta.verify(&mut rng).map(|()| Some(found));
                }
            }
        }
        Ok(None)
    }

    /// The generator of a round, or of a family.
    fn rng(&self, number: u64, is_family: bool) -> rand_chacha::ChaCha8Rng {
        let mut key = [u8::from(is_family); 32];
        key[..8].copy_from_slice(&self.criteria.seed.to_le_bytes());
        key[8..16].copy_from_slice(&number.to_le_bytes());
        rand_core::SeedableRng::from_seed(key)
    }

    fn family(&self, number: u32, options: &Options) -> Result<(Line, Family), Error> {
        let line = Line::over_prime_field(&self.field, self.criteria.genus, &mut self.rng(number.into(), true));
        let mut prepared = self.prepared.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, family)) = prepared.iter().find(|(known, _)| *known == number) {
            return Ok((line, family.clone()));
        }
        // On one thread it never waits for the pool, whose threads may be waiting for this lock.
        let mut family = line.family();
        family.prepare((self.expected_rounds() * ROUND as f64) as u64, &options.clone().threads(1))?;
        prepared.truncate(1);
        prepared.insert(0, (number, family.clone()));
        Ok((line, family))
    }

    fn judge(&self, zeta: Zeta) -> Option<Found> {
        let Criteria { max_cofactor, twist, .. } = self.criteria;
        // A subgroup of order p has an easy logarithm, and no embedding degree.
        let factors = |order: BigInt| {
            split(order.magnitude(), max_cofactor).filter(|(prime, _)| *prime != self.field.characteristic().into())
        };
        let (prime, cofactor) = factors(zeta.jacobian_order()?)?;
        let twist_cofactor = factors(zeta.twist_order()?).map(|(_, cofactor)| cofactor);
        let embedding_degree = embedding_degree(&self.field.order(), &prime, Found::EMBEDDING_BOUND);
        (!twist || twist_cofactor.is_some()).then_some(Found {
            zeta,
            prime,
            cofactor,
            twist_cofactor,
            embedding_degree,
        })
    }
}
