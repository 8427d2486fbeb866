//! Hyperelliptic curves of one genus over one field.

use core::marker::PhantomData;

use crypto_bigint::{Choice, CtOption};

use super::ring::checked_ring;
use super::workspace::{claim, workspace_words};
use super::{Error, LPolynomial};
use crate::kernel::integer::{P_LIMIT, is_prime};
use crate::kernel::norm::Weil;
use crate::kernel::{Backend, Engine, Memory, Packing, Reduction, Serial, Shape};
use crate::variety::hyperelliptic::{Count, CountPlan, CurveCoefficients, Goal, Length, Lift, Pencil, centred_top};

/// A finite field F_p\[t\]/(modulus), named by a type. [`curves!`](crate::curves) implements it.
pub trait FiniteField {
    /// The characteristic, a prime below 2^16.
    const P: u32;
    /// A monic irreducible polynomial, constant term first, with coefficients below p.
    const MODULUS: &'static [u32];
}

/// The limbs that an [`LPolynomial`] needs on this target, for a positive genus over F_(p^n).
pub const fn polynomial_limbs(p: u32, n: usize, genus: usize) -> usize {
    if p < 2 || n == 0 { 0 } else { Weil::new(p, n, genus).limbs() }
}

/// The plan for the curves of one genus over F, which must have degree `n`. It is evaluated at compile time.
pub(super) const fn plan<F: FiniteField>(goal: Goal, n: usize, genus: usize) -> CountPlan {
    assert!(F::P < P_LIMIT && is_prime(F::P), "p must be a prime below 65536");
    assert!(
        n > 0 && F::MODULUS.len() == n + 1 && F::MODULUS[n] == 1,
        "the modulus needs n + 1 coefficients, the last one 1"
    );
    assert!(genus > 0, "the genus must be positive");
    // Centring the curve saves a coefficient, but would change the basis of a matrix.
    let moving = if matches!(goal, Goal::Polynomial) { centred_top(F::P, 2 * genus + 1) } else { 2 * genus };
    let plan = CountPlan::lean(goal, Pencil::new(F::P, 2 * genus + 1, moving), n, Reduction::of(F::MODULUS));
    assert!(plan.is_supported(), "the field or the genus is too large for the kernel");
    assert!(workspace_words(plan.need()) < usize::MAX, "the workspace is too large for this target");
    plan
}

/// Checks the public arguments of a count, and gives its back end and its memory.
pub(super) fn prepare<'a, F: FiniteField, const N: usize>(
    plan: &CountPlan,
    h: &[[u32; N]],
    f: &[[u32; N]],
    backend: Backend,
    workspace: &'a mut [u64],
) -> Result<(Engine, &'a mut Memory), Error> {
    if f.len() != plan.pencil.degree || h.len() > if F::P == 2 { plan.pencil.genus() + 1 } else { 0 } {
        return Err(Error::Length);
    }
    let (engine, memory) = (Engine::new(backend).ok_or(Error::Backend)?, claim(workspace, plan.need())?);
    checked_ring(Shape::packed(Packing::FIXED, F::P, N, 1, plan.shape.reduction), engine, F::MODULUS, memory)?;
    Ok((engine, memory))
}

/// The curves y² + h·y = f over the field F of degree N, with f monic of degree LENGTH = 2g + 1 and deg h ≤ g.
///
/// [`curves!`](crate::curves) fills in the parameters. LIMBS is the width of the coefficients of L.
pub struct Curves<F, const N: usize, const LIMBS: usize, const LENGTH: usize>(PhantomData<F>);

/// A count in progress. With the `zeroize` feature, dropping or finishing it wipes the secrets in its workspace.
pub struct Counter<'a, const LIMBS: usize, const LENGTH: usize>(Count<'a>);

impl<F: FiniteField, const N: usize, const LIMBS: usize, const LENGTH: usize> Curves<F, N, LIMBS, LENGTH> {
    const PLAN: CountPlan = {
        assert!(LENGTH >= 3 && LENGTH % 2 == 1, "the genus must be positive, and LENGTH is 2·genus + 1");
        let plan = plan::<F>(Goal::Polynomial, N, LENGTH / 2);
        assert!(LIMBS >= plan.weil.limbs(), "LIMBS is too small: use hyperzeta::fixed::polynomial_limbs");
        plan
    };

    /// The length of the workspace, in 64-bit words.
    pub const WORKSPACE_WORDS: usize = workspace_words(Self::PLAN.need());

    /// The number of terms that a count takes, ℓ.
    pub const TERMS: usize = Self::PLAN.summation.terms();

    /// Starts a count. `f` has the 2g + 1 coefficients below its leading 1, from the constant term up. `h` has at most
    /// g + 1 if p = 2, and none otherwise. Each is a polynomial in t, whose coefficients are read modulo p.
    pub fn start<'a>(
        h: &[[u32; N]],
        f: &[[u32; N]],
        backend: Backend,
        workspace: &'a mut [u64],
    ) -> Result<Counter<'a, LIMBS, LENGTH>, Error> {
        let (engine, workspace) = prepare::<F, N>(&Self::PLAN, h, f, backend, workspace)?;
        let [h, f] =
            [h, f].map(|polynomial| move |at: usize| polynomial.get(at).map_or(&[][..], |element| &element[..]));
        Ok(Counter(Count::start(
            &Self::PLAN,
            engine,
            F::MODULUS,
            Lift::Cheapest(CurveCoefficients { h: &h, f: &f }),
            Length::Planned,
            workspace,
        )?))
    }
}

impl<const LIMBS: usize, const LENGTH: usize> Counter<'_, LIMBS, LENGTH> {
    /// Does at most `terms` more terms, each in the same time, and returns how many remain.
    pub fn advance(&mut self, terms: usize) -> usize {
        self.0.advance(terms, &Serial);
        self.0.terms() - self.0.done()
    }

    /// Whether the curve is smooth.
    pub fn is_smooth(&self) -> Choice {
        self.0.is_smooth()
    }

    /// Does the remaining terms and the norm. The result is none if the curve is singular or a self-check fails.
    pub fn finish(self) -> CtOption<LPolynomial<LIMBS, LENGTH>> {
        LPolynomial::recovered(LENGTH / 2, |out, spare| {
            let verdict = self.0.finish(&Serial, out, spare);
            verdict.is_smooth & verdict.is_checked()
        })
    }
}

/// Declares a type that counts points on the hyperelliptic curves of one genus over one field, with no heap.
///
/// The type has the constants and the `start` of [`Curves`](crate::fixed::Curves), and `l_polynomial(h, f, workspace)`
/// for a whole count in one call. It counts by the deformation, unless the declaration ends in `method: cartier`. That
/// [method](crate::fixed::cartier) is several times faster and smaller, and all of its work is done in steps.
///
/// ```
/// use hyperzeta::crypto_bigint::Int;
/// use hyperzeta::fixed::Workspace;
///
/// hyperzeta::curves! {
///     /// Genus 2 over F_9 = F_3[t]/(t² + 2t + 2).
///     struct Genus2 { p: 3, n: 2, genus: 2, modulus: [2, 2, 1] }
/// }
///
/// // y² = x⁵ + (2t + 1)·x² + (t + 1)·x
/// let f = [[0, 0], [1, 1], [1, 2], [0, 0], [0, 0]];
/// let mut workspace = Workspace::<{ Genus2::WORKSPACE_WORDS }>::new();
/// let l = Genus2::l_polynomial(&[], &f, &mut workspace)?.expect("the curve is smooth");
/// assert_eq!(l.coefficients(), [1, 1, 4, 9, 81].map(Int::from_i32));
/// # Ok::<(), hyperzeta::fixed::Error>(())
/// ```
#[macro_export]
macro_rules! curves {
    ($(#[$meta:meta])* $vis:vis struct $name:ident { p: $p:expr, n: $n:expr, genus: $genus:expr, modulus: $modulus:expr $(, method: deformation)? $(,)? }) => {
        $crate::curves!(@declare [] $(#[$meta])* $vis struct $name $p, $n, $genus, $modulus);
    };
    ($(#[$meta:meta])* $vis:vis struct $name:ident { p: $p:expr, n: $n:expr, genus: $genus:expr, modulus: $modulus:expr, method: cartier $(,)? }) => {
        $crate::curves!(@declare [cartier] $(#[$meta])* $vis struct $name $p, $n, $genus, $modulus);
    };
    (@declare [$($module:ident)?] $(#[$meta:meta])* $vis:vis struct $name:ident $p:expr, $n:expr, $genus:expr, $modulus:expr) => {
        $(#[$meta])*
        $vis struct $name;

        impl $crate::fixed::FiniteField for $name {
            const P: u32 = $p;
            const MODULUS: &'static [u32] = &$modulus;
        }

        const _: () = {
            const HYPERZETA_LIMBS: usize = $crate::fixed::polynomial_limbs($p, $n, $genus);
            type HyperzetaCurves = $crate::fixed::$($module::)?Curves<$name, { $n }, HYPERZETA_LIMBS, { 2 * $genus + 1 }>;

            #[allow(dead_code, reason = "a program needs only some of these")]
            impl $name {
                /// The length of the workspace, in 64-bit words.
                pub const WORKSPACE_WORDS: usize = HyperzetaCurves::WORKSPACE_WORDS;
                /// The number of terms that a count takes.
                pub const TERMS: usize = HyperzetaCurves::TERMS;
                /// The limbs in a coefficient of the L-polynomial.
                pub const LIMBS: usize = HYPERZETA_LIMBS;

                /// Starts a count of y² + h·y = f, given f without its leading 1.
                pub fn start<'a>(
                    h: &[[u32; $n]],
                    f: &[[u32; $n]],
                    backend: $crate::Backend,
                    workspace: &'a mut [u64],
                ) -> ::core::result::Result<$crate::fixed::$($module::)?Counter<'a, HYPERZETA_LIMBS, { 2 * $genus + 1 }>, $crate::fixed::Error> {
                    HyperzetaCurves::start(h, f, backend, workspace)
                }

                /// The L-polynomial of y² + h·y = f, given f without its leading 1. It is none for a singular curve.
                pub fn l_polynomial(
                    h: &[[u32; $n]],
                    f: &[[u32; $n]],
                    workspace: &mut [u64],
                ) -> ::core::result::Result<
                    $crate::crypto_bigint::CtOption<$crate::fixed::LPolynomial<HYPERZETA_LIMBS, { 2 * $genus + 1 }>>,
                    $crate::fixed::Error,
                > {
                    Self::start(h, f, $crate::Backend::Auto, workspace).map($crate::fixed::$($module::)?Counter::finish)
                }
            }
        };
    };
}
