//! The matrix of Frobenius of a hyperelliptic curve.

use core::marker::PhantomData;

use crypto_bigint::Choice;

use super::curves::{plan, prepare};
use super::workspace::workspace_words;
use super::{Error, FiniteField, Matrix, limbs};
use crate::kernel::{self, Backend, Serial};
use crate::variety::hyperelliptic::{Count, CountPlan, Goal, Length, Lift};

/// The matrix M of the p-th power Frobenius modulo p^DIGITS, for the curves of [`Curves`](super::Curves) over F.
///
/// - **Lift.** The coefficients of the modulus, of h and of f are read as integers from 0 to p − 1.
/// - **Basis.** xⁱ dx/Y for i below 2·GENUS, where Y is y for odd p, and 2y + h for p = 2. Column j is the image of
///   basis element j, as in PARI's `hyperellpadicfrobenius` and in Sage. The map is σ-linear.
/// - **Scale.** M may have denominators, so the entries are those of p^[`SCALE`](Self::SCALE)·M. The scale is 0 for
///   p > 2·GENUS, if p is odd.
/// - **Precision.** They are given modulo p^(DIGITS + SCALE), and all their digits are right.
///
/// ```
/// use hyperzeta::Backend;
/// use hyperzeta::crypto_bigint::Uint;
/// use hyperzeta::fixed::{Frobenius, Workspace};
///
/// hyperzeta::curves!(struct Elliptic { p: 3, n: 1, genus: 1, modulus: [0, 1] });
/// type ToThreeDigits = Frobenius<Elliptic, 1, 3>;
///
/// // y² = x³ + x + 2
/// let mut matrix = [[[Uint::<{ ToThreeDigits::LIMBS }>::ZERO]; 2]; 2];
/// let mut workspace = Workspace::<{ ToThreeDigits::WORKSPACE_WORDS }>::new();
/// let is_valid = ToThreeDigits::matrix(&[], &[[2], [1], [0]], Backend::Auto, &mut matrix, &mut workspace)?;
/// assert!(is_valid.to_bool());
/// assert_eq!(matrix, [[15, 5], [3, 12]].map(|row| row.map(|entry| [Uint::from_u8(entry)])));
/// # Ok::<(), hyperzeta::fixed::Error>(())
/// ```
pub struct Frobenius<F, const GENUS: usize, const DIGITS: usize>(PhantomData<F>);

impl<F: FiniteField, const GENUS: usize, const DIGITS: usize> Frobenius<F, GENUS, DIGITS> {
    const PLAN: CountPlan = {
        assert!(DIGITS > 0, "DIGITS must be positive");
        plan::<F>(Goal::Matrix { digits: DIGITS }, F::MODULUS.len().saturating_sub(1), GENUS)
    };

    /// The length of the workspace, in 64-bit words.
    pub const WORKSPACE_WORDS: usize = workspace_words(Self::PLAN.need());

    /// The entries are multiplied by p to this power.
    pub const SCALE: usize = Self::PLAN.norm.scale;

    /// The limbs that a coefficient of an entry needs on this target.
    pub const LIMBS: usize = limbs(F::P, DIGITS + Self::SCALE);

    /// Writes the matrix of y² + h·y = f, where h and f are as for [`Curves::start`](super::Curves::start).
    ///
    /// Tells whether the curve is smooth and the self-check passed. If not, the matrix means nothing.
    pub fn matrix<const D: usize, const N: usize, const LIMBS: usize>(
        h: &[[u32; N]],
        f: &[[u32; N]],
        backend: Backend,
        out: &mut Matrix<D, N, LIMBS>,
        workspace: &mut [u64],
    ) -> Result<Choice, Error> {
        const {
            assert!(
                D == 2 * GENUS && N == Self::PLAN.shape.degree,
                "the matrix has 2·GENUS rows, over a field of degree N"
            );
            assert!(LIMBS >= Self::LIMBS, "LIMBS is too small: use Frobenius::LIMBS");
        }
        let (engine, workspace) = prepare::<F, N>(&Self::PLAN, h, f, backend, workspace)?;
        let [h, f] = [h, f].map(|polynomial| {
            move |exponent: usize, ring: &kernel::Ring<'_>, out: &mut kernel::Element| {
                ring.set_residue(out, polynomial.get(exponent).map_or(&[], |coefficient| coefficient));
            }
        });
        let count =
            Count::start(&Self::PLAN, engine, F::MODULUS, Lift::Given { h: &h, f: &f }, Length::Planned, workspace)?;
        let verdict = count.finish_matrix(&Serial, |ring, images| {
            for (index, entry) in out.as_flattened_mut().iter_mut().enumerate() {
                // Inside the crate the images are rows.
                let image = &images[(index % D, index / D)];
                entry
                    .iter_mut()
                    .enumerate()
                    .for_each(|(slot, limbs)| ring.read_limbs(image, slot, limbs.as_mut_limbs()));
            }
        });
        Ok(verdict.is_smooth & verdict.is_checked())
    }
}
