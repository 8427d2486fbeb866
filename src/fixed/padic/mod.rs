//! Elements that are tied to their ring by their type, and stay in the kernel's form.
//!
//! A ring is named by a type that implements [`PadicParams`]. All that the kernel assumes of such a type is asserted in
//! the constant [`Checked::SHAPE`]. Every way to make or use an element reads that constant, so a wrong implementation
//! does not compile. The words of an element are private and only the kernel writes them, so they are always reduced.

mod element;
mod matrix;
mod operators;
mod ring;
mod solver;

use core::marker::PhantomData;

pub use element::Padic;
pub use matrix::PadicMatrix;
pub use ring::PadicRing;
pub use solver::{PadicEquation, PadicSolver};

use super::FiniteField;
use super::ring::checked_shape;
use crate::kernel::integer::P_LIMIT;
use crate::kernel::ring::Packing;
use crate::kernel::{Reduction, Shape};

/// The ring Z_p\[t\]/(modulus, p^DIGITS) over a finite field, named by a type. [`padic_ring!`](crate::padic_ring)
/// implements it.
///
/// ```
/// use hyperzeta::fixed::{FiniteField, Padic, PadicParams, padic_words};
///
/// struct Z9;
/// impl FiniteField for Z9 {
///     const P: u32 = 3;
///     const MODULUS: &[u32] = &[2, 2, 1];
/// }
/// impl PadicParams for Z9 {
///     const DIGITS: usize = 50;
///     type Words = [u64; padic_words(3, 2, 50)];
/// }
/// assert_eq!(-Padic::<Z9>::ONE, Padic::integer(-1));
/// ```
///
/// With words of another length, a P that is not a prime below 2^16, or a modulus that is not monic with coefficients
/// below P, any use of an element is a compile error:
///
/// ```compile_fail,E0080
/// # use hyperzeta::fixed::{FiniteField, Padic, PadicParams, padic_words};
/// # struct Z9;
/// # impl FiniteField for Z9 {
/// #     const P: u32 = 3;
/// #     const MODULUS: &[u32] = &[2, 2, 1];
/// # }
/// impl PadicParams for Z9 {
///     const DIGITS: usize = 50;
///     type Words = [u64; padic_words(3, 2, 20)];
/// }
/// let zero = Padic::<Z9>::ZERO;
/// ```
pub trait PadicParams: FiniteField {
    /// The precision, ε.
    const DIGITS: usize;
    /// `[u64; padic_words(p, n, ε)]`. Stable Rust cannot compute the length of an array from the constants of a trait.
    type Words: sealed::WordArray;
}

/// The 64-bit words in a [`Padic`] of degree n with this many digits. It is 0 if `p` or `digits` is out of range.
///
/// A word holds as many digits as fit in 48 bits, and n is rounded up to a multiple of 8. With the
/// [limb back end](crate::fixed#back-ends) half a word holds 31 bits, and n is not rounded.
pub const fn padic_words(p: u32, n: usize, digits: usize) -> usize {
    if p < 2 || p >= P_LIMIT || digits == 0 {
        return 0;
    }
    if n > isize::MAX as usize {
        return usize::MAX;
    }
    Shape::packed(Packing::FIXED, p, 1, digits, Reduction::Dense).scalars(n).elements(1).to_words()
}

mod sealed {
    /// An array of words. Other crates cannot name this trait, so they cannot implement it for anything else.
    pub trait WordArray: Copy + Send + Sync + Unpin + AsRef<[u64]> + AsMut<[u64]> + 'static {
        const LENGTH: usize;
        const ZEROS: Self;
        /// A 1, and then zeros.
        const UNIT: Self;

        fn flatten_mut(arrays: &mut [Self]) -> &mut [u64];
    }

    impl<const LENGTH: usize> WordArray for [u64; LENGTH] {
        const LENGTH: usize = LENGTH;
        const ZEROS: Self = [0; LENGTH];
        const UNIT: Self = {
            let mut words = Self::ZEROS;
            words[0] = 1;
            words
        };

        fn flatten_mut(arrays: &mut [Self]) -> &mut [u64] {
            arrays.as_flattened_mut()
        }
    }
}

/// Holds what is derived from the parameters R. As a constant of the trait, an implementation could override it.
struct Checked<R>(PhantomData<R>);

impl<R: PadicParams> Checked<R> {
    const SHAPE: Shape = {
        let [lower @ .., 1] = R::MODULUS else { panic!("the last coefficient of the modulus must be 1") };
        let mut index = 0;
        while index < lower.len() {
            assert!(lower[index] < R::P, "the coefficients of the modulus must be below p");
            index += 1;
        }
        let shape = checked_shape(R::P, lower.len(), R::DIGITS, Reduction::of(R::MODULUS));
        assert!(
            <R::Words as sealed::WordArray>::LENGTH == shape.element_words(),
            "Words has the wrong length: use hyperzeta::fixed::padic_words"
        );
        shape
    };
}

/// Declares a type that names the ring Z_p\[t\]/(modulus, p^digits), for [`Padic`](crate::fixed::Padic),
/// [`PadicMatrix`](crate::fixed::PadicMatrix) and [`PadicRing`](crate::fixed::PadicRing).
///
/// The modulus is monic of degree n and irreducible modulo p. Its coefficients are below p, constant term first. For
/// Z/p^digits, take n = 1 and the modulus `[0, 1]`.
///
/// ```
/// use hyperzeta::Backend;
/// use hyperzeta::crypto_bigint::U64;
/// use hyperzeta::fixed::{Padic, PadicRing, Workspace};
///
/// hyperzeta::padic_ring! {
///     /// Z_3[t]/(t² + 2t + 2), to 50 digits.
///     struct Z9 { p: 3, n: 2, digits: 50, modulus: [2, 2, 1] }
/// }
///
/// let mut workspace = Workspace::<{ PadicRing::<Z9>::WORKSPACE_WORDS }>::new();
/// let mut ring = PadicRing::<Z9>::new(Backend::Auto, &mut workspace)?;
/// let t = Padic::from_uints(&[U64::ZERO, U64::ONE]);
/// assert_eq!(ring.mul(&t, &t) + t + t, Padic::integer(-2));
/// let root = ring.teichmuller(&t);
/// assert_eq!(ring.pow(&root, 4), -Padic::ONE);
/// # Ok::<(), hyperzeta::fixed::Error>(())
/// ```
///
/// A reducible modulus is an error of [`PadicRing::new`](crate::fixed::PadicRing::new). Any other mistake in the
/// declaration is a compile error:
///
/// ```compile_fail,E0080
/// hyperzeta::padic_ring!(struct Z9 { p: 3, n: 3, digits: 50, modulus: [2, 2, 1] });
/// ```
#[macro_export]
macro_rules! padic_ring {
    ($(#[$meta:meta])* $vis:vis struct $name:ident { p: $p:expr, n: $n:expr, digits: $digits:expr, modulus: $modulus:expr $(,)? }) => {
        $(#[$meta])*
        $vis struct $name;

        impl $crate::fixed::FiniteField for $name {
            const P: u32 = $p;
            const MODULUS: &'static [u32] = &$modulus;
        }

        impl $crate::fixed::PadicParams for $name {
            const DIGITS: usize = $digits;
            type Words = [u64; $crate::fixed::padic_words($p, $n, $digits)];
        }

        const _: $crate::fixed::Padic<$name> = {
            ::core::assert!(
                <$name as $crate::fixed::FiniteField>::MODULUS.len() == $n + 1,
                "the modulus needs n + 1 coefficients"
            );
            $crate::fixed::Padic::ZERO
        };
    };
}
