//! Counts by the Cartier operator: the fastest and smallest way to an L-polynomial, in steps of bounded length.
//!
//! The curves are y² + h·y = f, with f monic of degree 2g + 1. For odd p, h is zero, and for p = 2 its degree is at most
//! g. [`curves!`](crate::curves) with `method: cartier` fixes the field and the genus at compile time, and is the usual
//! way in. [`Plan`] takes them at run time, still with no heap.
//!
//! ```
//! use hyperzeta::Backend;
//! use hyperzeta::crypto_bigint::Limb;
//! use hyperzeta::fixed::cartier::Plan;
//!
//! // y² = x⁵ + (2t + 1)·x² + (t + 1)·x over F_3[t]/(t² + 2t + 2)
//! let plan = Plan::new(3, &[2, 2, 1], 2)?;
//! let (mut workspace, mut l) = (vec![0; plan.workspace_words()], vec![Limb::ZERO; plan.result_limbs()]);
//! let mut count = plan.start(&[], &[0, 0, 1, 1, 1, 2, 0, 0, 0, 0], Backend::Auto, &mut workspace)?;
//! while count.advance(1) > 0 {}
//! assert!(count.finish(&mut l)?.to_bool());
//! assert!(l.chunks(plan.limbs()).take(5).map(|limbs| limbs[0].0).eq([1, 1, 4, 9, 81]));
//! # Ok::<(), hyperzeta::fixed::Error>(())
//! ```

use core::marker::PhantomData;

use crypto_bigint::{Choice, CtOption, Limb};

use super::ring::checked_ring;
use super::workspace::{claim, workspace_words};
use super::{Error, FiniteField, LPolynomial};
use crate::kernel::integer::{P_LIMIT, is_prime};
use crate::kernel::norm::Integers;
use crate::kernel::{Backend, Engine, Need, Packing, Reduction, Serial};
use crate::variety::hyperelliptic::{CurveCoefficients, cartier, centred_top};

/// No workspace could hold a larger field or genus. Up to these, no size overflows on a 32-bit target.
const MAX_DEGREE: usize = 1 << 14;
const MAX_GENUS: usize = 1 << 8;

/// The sizes of a count, for one field and one genus. All of it is public.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'m> {
    sizes: cartier::Plan,
    modulus: &'m [u32],
    need: Need,
}

/// A count in progress. With the `zeroize` feature, dropping or finishing it wipes the secrets in its workspace.
pub struct Count<'a> {
    count: cartier::Count<'a>,
    is_smooth: Choice,
}

impl<'m> Plan<'m> {
    /// For the field F_p\[t\]/(modulus). The modulus is monic, with coefficients below p from the constant term up.
    ///
    /// # Errors
    ///
    /// - [`Error::Characteristic`] unless p is a prime below 2^16.
    /// - [`Error::Modulus`] for a modulus of another form. [`start`](Self::start) tests whether it is irreducible.
    /// - [`Error::Genus`] for genus 0, and for p = 2 unless the field has more elements than the genus.
    /// - [`Error::TooLarge`] if no workspace on this target would do.
    pub const fn new(p: u32, modulus: &'m [u32], genus: usize) -> Result<Self, Error> {
        if p >= P_LIMIT || !is_prime(p) {
            return Err(Error::Characteristic);
        }
        let [lower @ .., 1] = modulus else { return Err(Error::Modulus) };
        let (degree, mut reduced) = (lower.len(), 0);
        while reduced < degree && lower[reduced] < p {
            reduced += 1;
        }
        if degree == 0 || reduced < degree {
            return Err(Error::Modulus);
        }
        if degree > MAX_DEGREE || genus > MAX_GENUS {
            return Err(Error::TooLarge);
        }
        if genus == 0 {
            return Err(Error::Genus);
        }
        let model = cartier::Model { p, degree: 2 * genus + 1, moving: centred_top(p, 2 * genus + 1) };
        if !model.fits_field(degree) {
            return Err(Error::Genus);
        }
        let sizes = cartier::Plan::new(Packing::FIXED, model, degree, Reduction::of(modulus));
        if !sizes.is_supported() {
            return Err(Error::TooLarge);
        }
        // Before the count, the modulus and the curve are tested over F_q.
        let field = &sizes.coarse_shape(1);
        let need =
            sizes.need().or(field.ring_need().and(field.power_need().or(cartier::smoothness_need(field, genus))));
        if workspace_words(need) < usize::MAX { Ok(Self { sizes, modulus, need }) } else { Err(Error::TooLarge) }
    }

    /// The genus.
    pub const fn genus(&self) -> usize {
        self.sizes.weil.genus
    }

    /// The length of the workspace, in 64-bit words.
    pub const fn workspace_words(&self) -> usize {
        workspace_words(self.need)
    }

    /// The number of steps that a count takes.
    pub const fn steps(&self) -> usize {
        self.sizes.steps()
    }

    /// The limbs in a coefficient of the L-polynomial.
    pub const fn limbs(&self) -> usize {
        self.sizes.weil.limbs()
    }

    /// The length of the buffer of [`Count::finish`]: the 2g + 1 coefficients, and room to find them.
    pub const fn result_limbs(&self) -> usize {
        result_limbs(&self.sizes)
    }

    /// Starts a count, which takes about as long as a few steps.
    ///
    /// `f` has the 2g + 1 coefficients below its leading 1, from the constant term up. `h` has at most g + 1 if p = 2, and
    /// none otherwise. Each is n numbers: those of a polynomial in t, from the constant term up and read modulo p.
    ///
    /// # Errors
    ///
    /// If a polynomial has another length, the modulus is reducible, the workspace is too short, or this processor cannot
    /// run the back end.
    pub fn start<'a>(
        &self,
        h: &[u32],
        f: &[u32],
        backend: Backend,
        workspace: &'a mut [u64],
    ) -> Result<Count<'a>, Error> {
        let (sizes, n, genus) = (&self.sizes, self.sizes.shape.degree, self.sizes.model.genus());
        let longest_h = if sizes.model.p == 2 { genus + 1 } else { 0 };
        if f.len() != n * (2 * genus + 1) || h.len() > n * longest_h || !h.len().is_multiple_of(n) {
            return Err(Error::Length);
        }
        let (engine, memory) = (Engine::new(backend).ok_or(Error::Backend)?, claim(workspace, self.need)?);
        let [h, f] = [h, f].map(|polynomial| move |at: usize| polynomial.get(at * n..(at + 1) * n).unwrap_or_default());
        let curve = CurveCoefficients { h: &h, f: &f };
        let (field, scratch) = checked_ring(sizes.coarse_shape(1), engine, self.modulus, memory)?;
        let is_smooth = cartier::is_smooth(&field, genus, curve, scratch);
        // The count wipes only the memory that it uses itself.
        #[cfg(feature = "zeroize")]
        zeroize::Zeroize::zeroize(scratch);
        Ok(Count { count: cartier::Count::start(sizes, engine, self.modulus, curve, memory), is_smooth })
    }
}

const fn result_limbs(sizes: &cartier::Plan) -> usize {
    (2 * sizes.weil.genus + 1 + sizes.weil.scratch_integers()) * sizes.weil.limbs()
}

impl Count<'_> {
    /// Does at most `steps` more steps, and returns how many remain. The longest step is one product of matrices.
    pub fn advance(&mut self, steps: usize) -> usize {
        self.count.advance(steps, &Serial);
        self.count.remaining()
    }

    /// Whether the curve is smooth.
    pub fn is_smooth(&self) -> Choice {
        self.is_smooth
    }

    /// Does the remaining steps, and writes the coefficients of L to the front of `out`, from the constant term up. Each
    /// has [`Plan::limbs`] limbs, lowest first, in two's complement. The rest of
    /// [`Plan::result_limbs`] becomes zero. The answer is false, and the coefficients mean
    /// nothing, if the curve is singular or a self-check fails.
    ///
    /// # Errors
    ///
    /// [`Error::Length`] if `out` is shorter than [`Plan::result_limbs`].
    pub fn finish(self, out: &mut [Limb]) -> Result<Choice, Error> {
        let (weil, length) = (self.count.plan.weil, result_limbs(&self.count.plan));
        let (out, spare) =
            out.get_mut(..length).ok_or(Error::Length)?.split_at_mut((2 * weil.genus + 1) * weil.limbs());
        let is_checked =
            self.count.finish(&Serial, Integers::new(out, weil.limbs()), Integers::new(spare, weil.limbs()));
        spare.fill(Limb::ZERO);
        Ok(self.is_smooth & is_checked)
    }
}

/// [`fixed::Curves`](super::Curves), by this method. [`curves!`](crate::curves) fills in the parameters.
pub struct Curves<F, const N: usize, const LIMBS: usize, const LENGTH: usize>(PhantomData<F>);

/// A [`Count`] whose result has a type.
pub struct Counter<'a, const LIMBS: usize, const LENGTH: usize>(Count<'a>);

impl<F: FiniteField, const N: usize, const LIMBS: usize, const LENGTH: usize> Curves<F, N, LIMBS, LENGTH> {
    const PLAN: Plan<'static> = match Plan::new(F::P, F::MODULUS, LENGTH / 2) {
        Ok(plan) => {
            assert!(F::MODULUS.len() == N + 1, "the modulus needs n + 1 coefficients");
            assert!(LENGTH % 2 == 1, "LENGTH is 2·genus + 1");
            assert!(LIMBS >= plan.limbs(), "LIMBS is too small: use hyperzeta::fixed::polynomial_limbs");
            plan
        }
        Err(Error::Characteristic) => panic!("p must be a prime below 65536"),
        Err(Error::Modulus) => panic!("the modulus must be monic, with coefficients below p"),
        Err(Error::Genus) => panic!("the genus must be positive, and for p = 2 below the size of the field"),
        Err(_) => panic!("the field or the genus is too large for this target"),
    };

    /// The length of the workspace, in 64-bit words.
    pub const WORKSPACE_WORDS: usize = Self::PLAN.workspace_words();

    /// The number of steps that a count takes.
    pub const TERMS: usize = Self::PLAN.steps();

    /// Starts a count, as [`Plan::start`] does.
    pub fn start<'a>(
        h: &[[u32; N]],
        f: &[[u32; N]],
        backend: Backend,
        workspace: &'a mut [u64],
    ) -> Result<Counter<'a, LIMBS, LENGTH>, Error> {
        Self::PLAN.start(h.as_flattened(), f.as_flattened(), backend, workspace).map(Counter)
    }
}

impl<const LIMBS: usize, const LENGTH: usize> Counter<'_, LIMBS, LENGTH> {
    /// See [`Count::advance`].
    pub fn advance(&mut self, steps: usize) -> usize {
        self.0.advance(steps)
    }

    /// Whether the curve is smooth.
    pub fn is_smooth(&self) -> Choice {
        self.0.is_smooth
    }

    /// Does the remaining steps. The result is none if the curve is singular or a self-check fails.
    pub fn finish(self) -> CtOption<LPolynomial<LIMBS, LENGTH>> {
        LPolynomial::recovered(LENGTH / 2, |out, spare| self.0.is_smooth & self.0.count.finish(&Serial, out, spare))
    }
}
