//! The matrix of Frobenius of a hyperelliptic curve.

use num_bigint::BigInt;

use super::{Options, Variety};
use crate::error::{Error, ErrorKind};
use crate::method::deformation::require_small_characteristic;
use crate::variety::hyperelliptic::curve::HyperellipticCurve;
use crate::variety::hyperelliptic::matrix::ScaledMatrix;

/// The most digits that can be asked for. In an extension field the kernel's own limit comes first.
const MAX_DIGITS: usize = 100_000;

/// The matrix M of the p-th power Frobenius on the cohomology of a lifted hyperelliptic curve. See [`frobenius_matrix`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrobeniusMatrix {
    lift: Variety,
    precision: usize,
    scale: usize,
    entries: Vec<Vec<Vec<BigInt>>>,
}

impl FrobeniusMatrix {
    /// The model y² + h·y = f that is lifted, by reading the coefficients of h, of f and of the field's modulus as
    /// integers from 0 to p − 1.
    ///
    /// It is the curve as it was given if that has the form y² = f, or for p = 2 if it is smooth at infinity too.
    /// Otherwise the square was completed, or y was shifted.
    pub fn lift(&self) -> &Variety {
        &self.lift
    }

    /// The rows of p^[`scale`](Self::scale)·M. An entry is its n coefficients in the generator of the field, constant
    /// term first, each from 0 up to p^(precision + scale).
    ///
    /// The basis is x⁰ dx/Y, x¹ dx/Y, …, where Y is y for odd p and 2y + h for p = 2. Column j is the image of basis
    /// element j, and the map is σ-linear. There are 2g of them if Y² has odd degree in x. In even degree there is one
    /// more, for the points at infinity.
    pub fn entries(&self) -> &[Vec<Vec<BigInt>>] {
        &self.entries
    }

    /// The least s for which p^s·M has no denominator. It is 0 if p is odd and at least the degree of f.
    pub fn scale(&self) -> usize {
        self.scale
    }

    /// M is right modulo p to this power.
    pub fn precision(&self) -> usize {
        self.precision
    }
}

/// Computes the matrix of Frobenius of a hyperelliptic curve modulo p^digits, as PARI's `hyperellpadicfrobenius` does
/// over F_p, but for every p and every extension. It always takes the deformation, whatever the method of the options.
///
/// ```
/// use hyperzeta::{Field, Options, Variety};
///
/// let curve = Variety::parse(&Field::new(3, 1)?, "y^2 = x^3 + x + 2")?;
/// let matrix = hyperzeta::frobenius_matrix(&curve, 3, &Options::new())?;
/// assert_eq!(matrix.entries(), [[15, 5], [3, 12]].map(|row| row.map(|entry| [entry.into()])));
/// # Ok::<(), hyperzeta::Error>(())
/// ```
///
/// # Errors
///
/// If the variety is not a hyperelliptic curve of positive genus, `digits` is not from 1 to 100,000, the work is past a
/// limit, a hook cancels it, or its check fails.
pub fn frobenius_matrix(variety: &Variety, digits: usize, options: &Options) -> Result<FrobeniusMatrix, Error> {
    let curve = variety.model().downcast::<HyperellipticCurve>();
    let Some(problem) = curve.and_then(|curve| curve.matrix_problem(digits)) else {
        let message = "the matrix of Frobenius is offered only for hyperelliptic curves of positive genus";
        return Err(Error::new(ErrorKind::Unsupported, message));
    };
    if !(1..=MAX_DIGITS).contains(&digits) {
        let message = format!("the matrix of Frobenius takes from 1 to {MAX_DIGITS} digits, not {digits}");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    require_small_characteristic(problem.field)?;
    let ScaledMatrix { scale, entries } = problem.solve(&options.context(), &|cost| options.admit(cost))?;
    let [h, f] = [problem.h, problem.f].map(|polynomial| {
        polynomial.coefficients().iter().map(|c| variety.field().element(c.coefficients())).collect::<Vec<_>>()
    });
    Ok(FrobeniusMatrix { lift: Variety::hyperelliptic(variety.field(), &h, &f)?, precision: digits, scale, entries })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::seeded_rng;
    use crate::algebra::tests::sample_size;
    use crate::algebra::zq::Zq;
    use crate::kernel::Backend;
    use crate::kernel::norm::Norm;
    use crate::method::pipeline::PowerSums;
    use crate::{Field, Method};

    /// PARI has no matrix for these. The trace of its norm counts the points, with ±q for those at infinity.
    #[test]
    fn the_norm_counts_the_points_of_models_that_are_not_monic_in_small_characteristic() {
        let mut rng = seeded_rng();
        for (p, h_terms, f_terms) in [(2, 3, 6), (2, 4, 6), (2, 4, 7), (3, 0, 6), (3, 0, 7)].repeat(sample_size(1, 3)) {
            let field = Field::new(p, 3).unwrap();
            let mut draw = |count| (0..count).map(|_| field.random_element(&mut rng)).collect::<Vec<_>>();
            let mut curves = std::iter::repeat_with(|| Variety::hyperelliptic(&field, &draw(h_terms), &draw(f_terms)));
            let curve = curves.find_map(|curve| curve.ok().filter(|curve| curve.genus() == Some(2))).unwrap();
            let matrix = frobenius_matrix(&curve, 40, &Options::new().threads(1)).unwrap();

            let (zq, size) = (Zq::above(&field.arithmetic, 40, Backend::Auto).unwrap(), matrix.entries().len());
            // The norm takes the images as rows, and a scale that serves all its products.
            let image =
                |at: usize| zq.shift(&zq.element(&matrix.entries()[at % size][at / size]), 5 - matrix.scale() as isize);
            let (rows, norm): (Vec<_>, _) =
                ((0..size * size).map(image).collect(), Norm { dimension: size, components: 1, scale: 5 });
            let trace = PowerSums::new(&zq, &rows, norm, 1).unwrap().values.remove(0);
            let points = crate::zeta(&curve, &Options::new().method(Method::Naive)).unwrap().point_counts(1).remove(0);
            let (q, signs) = (BigInt::from(field.order()), if size == 4 { &[0][..] } else { &[1, -1] });
            let agrees =
                |&sign: &i32| (&q * (1 + sign) + 1 - &points - &trace) % BigInt::from(p).pow(20) == BigInt::ZERO;
            assert!(signs.iter().any(agrees), "{curve}");
        }
    }
}
