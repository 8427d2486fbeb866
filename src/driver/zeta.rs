//! The result of a count, and all that follows from it.

use num_bigint::BigInt;
use num_traits::One;
use rand_core::Rng;

use super::invariants::Invariants;
use super::{Method, Variety};
use crate::algebra::weil;
use crate::error::Error;

/// The zeta function of a [`Variety`].
///
/// ```
/// use hyperzeta::{Field, Options, Variety};
/// use rand_core::SeedableRng;
///
/// let curve = Variety::parse(&Field::new(3, 2)?, "y^2 = x^5 + (2*t+1)*x^2 + (t+1)*x")?;
/// let zeta = hyperzeta::zeta(&curve, &Options::new())?;
/// assert_eq!(zeta.jacobian_order(), Some(96.into()));
/// assert_eq!(zeta.point_counts(2), [11.into(), 89.into()]);
/// zeta.verify(&mut rand_chacha::ChaCha8Rng::seed_from_u64(1))?;
/// # Ok::<(), hyperzeta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Zeta {
    variety: Variety,
    l_polynomial: Vec<BigInt>,
    pub(super) origin: Origin,
}

/// How a result was found, which decides what is an independent check of it, and what is a cheap one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Origin {
    /// `None` for a result that was stored, or derived from another.
    pub(super) method: Option<Method>,
    /// The estimated time of the count.
    pub(super) seconds: f64,
}

/// Results are equal however they were found.
impl PartialEq for Zeta {
    fn eq(&self, other: &Self) -> bool {
        self.variety == other.variety && self.l_polynomial == other.l_polynomial
    }
}

impl Eq for Zeta {}

impl Zeta {
    pub(crate) fn new(variety: Variety, l_polynomial: Vec<BigInt>) -> Self {
        Self { variety, l_polynomial, origin: Origin::default() }
    }

    pub(super) fn found_by(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// The variety that was counted.
    pub fn variety(&self) -> &Variety {
        &self.variety
    }

    /// det(1 − T·Frobenius) on the primitive middle cohomology, from the constant term up.
    ///
    /// Read from the top down, this is the characteristic polynomial of Frobenius.
    pub fn l_polynomial(&self) -> &[BigInt] {
        &self.l_polynomial
    }

    /// The eigenvalues outside the primitive cohomology: 1, q, …, q^d, or only q^d on an affine variety.
    fn trivial_eigenvalues(&self) -> Vec<BigInt> {
        let (q, dimension) = (BigInt::from(self.variety.field().order()), self.variety.dimension() as u32);
        let lowest = if self.variety.model().is_affine() { dimension } else { 0 };
        (lowest..=dimension).map(|i| q.pow(i)).collect()
    }

    fn has_odd_dimension(&self) -> bool {
        self.variety.dimension() % 2 == 1
    }

    /// The factors of the numerator of the zeta function, each from the constant term up: L in odd dimension.
    pub fn numerator(&self) -> Vec<Vec<BigInt>> {
        self.has_odd_dimension().then(|| self.l_polynomial.clone()).into_iter().collect()
    }

    /// The factors of the denominator: some 1 − q^i·T, and then L in even dimension.
    pub fn denominator(&self) -> Vec<Vec<BigInt>> {
        let linear = self.trivial_eigenvalues().into_iter().map(|eigenvalue| vec![BigInt::one(), -eigenvalue]);
        linear.chain((!self.has_odd_dimension()).then(|| self.l_polynomial.clone())).collect()
    }

    /// The number of points over the extensions of degree 1 to `count`. An Artin–Schreier hypersurface is affine.
    pub fn point_counts(&self, count: usize) -> Vec<BigInt> {
        let (trivial, sign) = (self.trivial_eigenvalues(), if self.has_odd_dimension() { -1 } else { 1 });
        let points =
            |(sum, k): (BigInt, u32)| trivial.iter().map(|eigenvalue| eigenvalue.pow(k)).sum::<BigInt>() + sign * sum;
        weil::power_sums(&self.l_polynomial, count).into_iter().zip(1..).map(points).collect()
    }

    fn invariants(&self) -> Invariants<'_> {
        let field = self.variety.field();
        Invariants { p: field.characteristic(), n: field.degree(), l_polynomial: &self.l_polynomial }
    }

    fn of_curve(&self) -> Option<Invariants<'_>> {
        (self.variety.dimension() == 1).then(|| self.invariants())
    }

    /// The valuations of the eigenvalues of Frobenius, with v(q) = 1, in increasing order as reduced fractions.
    pub fn newton_slopes(&self) -> Vec<(usize, usize)> {
        self.invariants().newton_slopes()
    }

    /// For a curve, the order L(1) of its Jacobian.
    pub fn jacobian_order(&self) -> Option<BigInt> {
        self.of_curve().map(|curve| curve.jacobian_order())
    }

    /// For a curve, the order L(−1) of the quadratic twist of its Jacobian.
    pub fn twist_order(&self) -> Option<BigInt> {
        self.of_curve().map(|curve| curve.twist_order())
    }

    /// For a curve, the p-rank of its Jacobian.
    pub fn p_rank(&self) -> Option<usize> {
        self.of_curve().map(|curve| curve.p_rank())
    }

    /// For a curve, whether its p-rank is its genus.
    pub fn is_ordinary(&self) -> Option<bool> {
        self.of_curve().map(|curve| curve.is_ordinary())
    }

    /// For a curve, whether every Newton slope is 1/2.
    pub fn is_supersingular(&self) -> Option<bool> {
        self.of_curve().map(|curve| curve.is_supersingular())
    }

    /// For a curve of positive genus over at most 1024 elements, the LMFDB label of the isogeny class of its Jacobian.
    pub fn lmfdb_label(&self) -> Option<String> {
        self.of_curve()?.lmfdb_label()
    }

    /// For a projective surface, the number of eigenvalues on H² that are q times a root of unity.
    ///
    /// It bounds the geometric Picard number, and equals it if the Tate conjecture holds.
    pub fn picard_bound(&self) -> Option<usize> {
        self.variety.model().picard_bound(&self.l_polynomial)
    }

    /// Checks that L(1) kills random divisors of a hyperelliptic curve, and L(−1) those of its twist.
    ///
    /// The check shares no p-adic code with the count. [`Self::cross_check`] adds others, for every kind of variety.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Check`](crate::ErrorKind::Check) if the check fails, and
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) for another kind of variety.
    pub fn verify<R: Rng + ?Sized>(&self, mut rng: &mut R) -> Result<(), Error> {
        self.variety.model().verify(&self.l_polynomial, &mut rng)
    }
}
