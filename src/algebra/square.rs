//! Squares and square roots.

use num_bigint::BigUint;

use super::{Fq, FqElement, seeded_rng};

impl Fq {
    /// The norm to F_p.
    pub(crate) fn norm(&self, a: &FqElement) -> u32 {
        self.ring().prime.resultant(self.modulus(), &a.0)
    }

    /// Whether `a` is a square; zero is one.
    pub(crate) fn is_square(&self, a: &FqElement) -> bool {
        let prime = self.ring().prime;
        prime.p == 2 || a.is_zero() || prime.pow(self.norm(a), prime.p / 2) == 1
    }

    /// An element c that defines the quadratic extension: a non-square for odd p, one of trace 1 for p = 2.
    /// It is in F_p if n is odd.
    pub(crate) fn quadratic_nonresidue(&self) -> FqElement {
        let fits = |c: &FqElement| if self.p() == 2 { self.trace(c) == 1 } else { !self.is_square(c) };
        let mut rng = seeded_rng();
        let constants = if self.degree() % 2 == 1 { self.p() } else { 0 };
        (1..constants)
            .map(|c| self.element(&[c]))
            .chain(std::iter::repeat_with(|| self.random(&mut rng)))
            .find(fits)
            .expect("the search is endless")
    }

    /// A square root, if there is one.
    pub(crate) fn sqrt(&self, a: &FqElement) -> Option<FqElement> {
        if self.p() == 2 || a.is_zero() {
            return Some(self.pth_root(a));
        }
        if !self.is_square(a) {
            return None;
        }
        // Tonelli and Shanks: root² = a·error throughout, and the order of the error falls.
        let units = self.order() - 1u32;
        let mut level = units.trailing_zeros()?;
        let odd: BigUint = units >> level;
        let half = self.pow(a, &(&odd >> 1));
        let mut root = self.mul(a, &half);
        let mut error = self.mul(&root, &half);
        let mut unity = if error.is_one() { self.one() } else { self.pow(&self.quadratic_nonresidue(), &odd) };
        let square = |x: &FqElement| self.mul(x, x);
        while !error.is_one() {
            let order = std::iter::successors(Some(error.clone()), |x| Some(square(x))).position(|x| x.is_one())?;
            let step = (order as u64 + 1..level).fold(unity, |x, _| square(&x));
            (root, unity, level) = (self.mul(&root, &step), square(&step), order as u64);
            error = self.mul(&error, &unity);
        }
        Some(root)
    }
}
