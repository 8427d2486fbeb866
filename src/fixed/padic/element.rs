//! One element, and all that needs no tables.

use core::fmt;

use bytemuck::TransparentWrapper;
use crypto_bigint::{Choice, CtEq, CtSelect, Uint};

use super::sealed::WordArray;
use super::{Checked, PadicParams};
use crate::fixed::form::ElementForm;
use crate::fixed::limbs;
use crate::fixed::workspace::Secret;
use crate::kernel::backend::Portable;
use crate::kernel::{self, Backend, Engine, Memory};

/// The scratch space of a conversion from limbs, in elements: three, and a scalar. That is never longer than one more in
/// lanes, but in the limb back end it is as long as four elements of degree 1.
const CONVERSION_ELEMENTS: usize = if kernel::Packing::FIXED.is_limbs() { 7 } else { 4 };

/// An element of the ring that R names. It is always reduced, and is an array of [`padic_words`](super::padic_words)
/// words.
///
/// `+`, `-` and their assigning forms take values or references, and run on the fastest back end. The assigning forms
/// copy nothing. All else needs tables, and is a method of [`PadicRing`](super::PadicRing).
///
/// `==` goes through [`CtEq`], so it reveals only its answer. `Debug` reveals all. With the `zeroize` feature it
/// implements `Zeroize`.
///
/// Elements of two rings do not mix, even if they have the same size:
///
/// ```compile_fail,E0277
/// use hyperzeta::fixed::Padic;
///
/// hyperzeta::padic_ring!(struct First { p: 3, n: 2, digits: 50, modulus: [2, 2, 1] });
/// hyperzeta::padic_ring!(struct Second { p: 3, n: 2, digits: 50, modulus: [1, 0, 1] });
/// let sum = Padic::<First>::ONE + Padic::<Second>::ONE;
/// ```
// The vector back ends are slower on words that straddle two cache lines.
#[cfg_attr(target_arch = "x86_64", repr(align(64)))]
pub struct Padic<R: PadicParams>(R::Words);

/// The back end of the operations that have no [`PadicRing`](super::PadicRing) to choose one.
#[inline]
fn fastest_engine() -> Engine {
    Engine::new(Backend::Auto).unwrap_or_else(|| Engine::Portable(Portable::new()))
}

impl<R: PadicParams> Padic<R> {
    /// 0.
    pub const ZERO: Self = Self::checked(R::Words::ZEROS);

    /// 1.
    pub const ONE: Self = Self::checked(R::Words::UNIT);

    /// Every element starts here, so that none exists unless R is sound.
    const fn checked(words: R::Words) -> Self {
        let _ = Checked::<R>::SHAPE.degree;
        Self(words)
    }

    /// A public integer. For a secret one, use [`from_uints`](Self::from_uints).
    pub fn integer(value: i64) -> Self {
        let mut result = Self::ZERO;
        Self::linear_ring().set_integer(result.view_mut(), value);
        result
    }

    /// The element with these coefficients in the generator t, constant term first. They are read modulo p^ε.
    ///
    /// An N other than the degree of the ring is a compile error. The conversion takes the stack space of a few elements.
    pub fn from_uints<const N: usize, const LIMBS: usize>(coefficients: &[Uint<LIMBS>; N]) -> Self {
        const {
            let shape = &Checked::<R>::SHAPE;
            assert!(N == shape.degree, "N must be the degree of the ring");
            assert!(shape.pieces_need().bytes() <= shape.elements(CONVERSION_ELEMENTS).bytes());
        }
        let (mut result, mut words) = (Self::ZERO, [R::Words::ZEROS; CONVERSION_ELEMENTS]);
        let scratch = Secret(Memory::wrap_mut(R::Words::flatten_mut(&mut words)));
        coefficients.write_to(&Self::linear_ring(), result.view_mut(), scratch.0);
        result
    }

    /// The coefficients in the generator t, constant term first, each below p^ε.
    ///
    /// An N other than the degree of the ring is a compile error, and so are fewer limbs than [`limbs`]`(p, ε)`:
    ///
    /// ```compile_fail,E0080
    /// hyperzeta::padic_ring!(struct Z3 { p: 3, n: 1, digits: 50, modulus: [0, 1] });
    /// hyperzeta::fixed::Padic::<Z3>::ONE.to_uints::<1, 1>();
    /// ```
    pub fn to_uints<const N: usize, const LIMBS: usize>(&self) -> [Uint<LIMBS>; N] {
        const {
            assert!(N == Checked::<R>::SHAPE.degree, "N must be the degree of the ring");
            assert!(LIMBS >= limbs(R::P, R::DIGITS), "LIMBS is too small: use hyperzeta::fixed::limbs");
        }
        let mut coefficients = [Uint::ZERO; N];
        coefficients.read_from(&Self::linear_ring(), self.view());
        coefficients
    }

    fn linear_ring() -> kernel::Ring<'static> {
        kernel::Ring::linear(Checked::<R>::SHAPE, fastest_engine())
    }

    fn view(&self) -> &kernel::Element {
        kernel::Element::from_words(self.0.as_ref())
    }

    fn view_mut(&mut self) -> &mut kernel::Element {
        kernel::Element::from_words_mut(self.0.as_mut())
    }

    /// self ← self ± other.
    #[inline]
    pub(super) fn add_or_subtract<const SUBTRACTS: bool>(&mut self, other: &Self) {
        Checked::<R>::SHAPE.add_or_subtract::<SUBTRACTS>(fastest_engine(), self.view_mut(), other.view());
    }

    /// Becomes `other` if `choice` is true, without a branch.
    pub(super) fn select(&mut self, other: &Self, choice: Choice) {
        self.view_mut().select(other.view(), choice);
    }
}

impl<R: PadicParams> ElementForm for Padic<R> {
    const ZERO: Self = Self::ZERO;

    fn write_to(&self, _: &kernel::Ring<'_>, out: &mut kernel::Element, _: &mut Memory) {
        out.copy_from(self.view());
    }

    fn read_from(&mut self, _: &kernel::Ring<'_>, x: &kernel::Element) {
        self.view_mut().copy_from(x);
    }
}

impl<R: PadicParams> Clone for Padic<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: PadicParams> Copy for Padic<R> {}

impl<R: PadicParams> Default for Padic<R> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<R: PadicParams> CtEq for Padic<R> {
    fn ct_eq(&self, other: &Self) -> Choice {
        self.view().ct_eq(other.view())
    }
}

impl<R: PadicParams> PartialEq for Padic<R> {
    fn eq(&self, other: &Self) -> bool {
        self.ct_eq(other).to_bool()
    }
}

impl<R: PadicParams> Eq for Padic<R> {}

impl<R: PadicParams> CtSelect for Padic<R> {
    fn ct_select(&self, other: &Self, choice: Choice) -> Self {
        let mut result = *self;
        result.select(other, choice);
        result
    }
}

#[cfg(feature = "zeroize")]
impl<R: PadicParams> zeroize::Zeroize for Padic<R> {
    fn zeroize(&mut self) {
        self.view_mut().zeroize();
    }
}

/// Each coefficient is written as a sum over its words, such as `Padic[5 + 2*3^30, 1]`.
impl<R: PadicParams> fmt::Debug for Padic<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shape = &Checked::<R>::SHAPE;
        f.write_str("Padic[")?;
        for slot in 0..shape.degree {
            for (index, word) in self.view().coefficient(shape, slot).enumerate() {
                match (index, word) {
                    (0, _) => write!(f, "{}{word}", if slot == 0 { "" } else { ", " })?,
                    (_, 0) => {}
                    _ => write!(f, " + {word}*{}^{}", R::P, index * shape.radix.digits_per_word)?,
                }
            }
        }
        f.write_str("]")
    }
}
