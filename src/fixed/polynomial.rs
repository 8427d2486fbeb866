//! The result of a count.

use crypto_bigint::{Choice, CtEq, CtOption, CtSelect, Int, Limb};

use crate::kernel::norm::Integers;

/// L(T) = det(1 − T·Frobenius), with at most CAPACITY coefficients.
///
/// The coefficients are secret, and their number is public. `==` goes through [`CtEq`], so it reveals only its answer.
/// In a comparison or a [selection](CtSelect) between two lengths, the shorter polynomial is padded with zeros. With the
/// `zeroize` feature it implements `Zeroize`, which leaves the default polynomial, with no coefficients.
#[derive(Clone, Debug, Default)]
pub struct LPolynomial<const LIMBS: usize, const CAPACITY: usize>(heapless::Vec<Int<LIMBS>, CAPACITY>);

impl<const LIMBS: usize, const CAPACITY: usize> LPolynomial<LIMBS, CAPACITY> {
    /// The 2g + 1 coefficients, from the constant term up.
    pub fn coefficients(&self) -> &[Int<LIMBS>] {
        &self.0
    }

    /// L(1), the order of the Jacobian.
    pub fn jacobian_order(&self) -> Int<LIMBS> {
        self.0.iter().fold(Int::ZERO, |sum, coefficient| sum.wrapping_add(coefficient))
    }

    /// The coefficients of both side by side, as far as the longer one goes.
    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = [&'a Int<LIMBS>; 2]> {
        let pair = move |index| [self, other].map(|l| l.0.get(index).unwrap_or(&Int::ZERO));
        (0..self.0.len().max(other.0.len())).map(pair)
    }

    /// Lends `recover` the output and the scratch space that [`Weil::recover`] needs. The genus is positive.
    ///
    /// [`Weil::recover`]: crate::kernel::norm::Weil::recover
    pub(super) fn recovered(
        genus: usize,
        recover: impl FnOnce(Integers<'_>, Integers<'_>) -> Choice,
    ) -> CtOption<Self> {
        let [mut out, mut scratch] = [[[Limb::ZERO; LIMBS]; CAPACITY]; 2];
        let out = &mut out[..2 * genus + 1];
        let is_valid =
            recover(Integers::new(out.as_flattened_mut(), LIMBS), Integers::new(scratch.as_flattened_mut(), LIMBS));
        CtOption::new(Self(out.iter().copied().map(Int::new).collect()), is_valid)
    }
}

impl<const LIMBS: usize, const CAPACITY: usize> CtEq for LPolynomial<LIMBS, CAPACITY> {
    fn ct_eq(&self, other: &Self) -> Choice {
        self.pairs(other).fold(Choice::TRUE, |is_equal, [a, b]| is_equal & a.ct_eq(b))
    }
}

impl<const LIMBS: usize, const CAPACITY: usize> PartialEq for LPolynomial<LIMBS, CAPACITY> {
    fn eq(&self, other: &Self) -> bool {
        self.ct_eq(other).to_bool()
    }
}

impl<const LIMBS: usize, const CAPACITY: usize> Eq for LPolynomial<LIMBS, CAPACITY> {}

impl<const LIMBS: usize, const CAPACITY: usize> CtSelect for LPolynomial<LIMBS, CAPACITY> {
    fn ct_select(&self, other: &Self, choice: Choice) -> Self {
        Self(self.pairs(other).map(|[a, b]| a.ct_select(b, choice)).collect())
    }
}

#[cfg(feature = "zeroize")]
impl<const LIMBS: usize, const CAPACITY: usize> zeroize::Zeroize for LPolynomial<LIMBS, CAPACITY> {
    fn zeroize(&mut self) {
        // The spare places may still hold a longer polynomial that this one was assigned over.
        while self.0.push(Int::ZERO).is_ok() {}
        self.0.iter_mut().for_each(|coefficient| coefficient.as_mut_words().zeroize());
        self.0.clear();
    }
}
