//! A curve that is given at run time, as the deformation and the Cartier method both take it.

use std::sync::LazyLock;

use super::CurveCoefficients;
use crate::algebra::{Fq, Poly, sparse_model};
use crate::runtime::with_work_ahead;

/// y² + h·y = f, of positive genus.
///
/// For a count it is a *monic model*. For odd p, h is zero and f is monic. For p = 2, either f is monic of degree 2g + 1
/// and deg h ≤ g, or h is monic of degree g + 1 and deg f ≤ 2g + 1.
#[derive(Clone, Copy)]
pub(super) struct GivenCurve<'a> {
    pub(super) field: &'a Fq,
    pub(super) h: &'a Poly,
    pub(super) f: &'a Poly,
}

impl GivenCurve<'_> {
    /// The degree of h² + 4f.
    pub(super) fn degree(self) -> usize {
        self.f.degree().unwrap_or(0).max(2 * self.h.degree().unwrap_or(0))
    }

    /// The highest exponent below that degree at which f has a term.
    pub(super) fn moving(self) -> usize {
        self.f.coefficients().iter().take(self.degree()).rposition(|coefficient| !coefficient.is_zero()).unwrap_or(0)
    }

    /// Runs `count` on the same curve over [`Fq::sparse_field`], where products are cheaper.
    ///
    /// The search for the isomorphism takes time. No plan needs it, since a plan depends only on which coefficients vanish.
    /// Nor does `count` until it first reads a coefficient, so another thread may search meanwhile.
    pub(super) fn over_sparse_field<T>(self, count: impl FnOnce(&Fq, CurveCoefficients<'_>) -> T) -> T {
        let images = &LazyLock::new(|| {
            let (_, map) = sparse_model(self.field);
            [self.h, self.f].map(|polynomial| polynomial.map(|coefficient| map.apply(coefficient)))
        });
        let [h, f] = [0, 1].map(|which| {
            move |at: usize| images[which].coefficients().get(at).map_or(&[][..], |element| element.coefficients())
        });
        let search = || {
            LazyLock::force(images);
            false
        };
        with_work_ahead(search, || count(&self.field.sparse_field(), CurveCoefficients { h: &h, f: &f }))
    }
}

/// The field and the first `length` coefficients of h and f, for the fingerprint of a saved state. It must not change.
pub(super) fn curve_words(field: &Fq, curve: CurveCoefficients<'_>, length: usize) -> Vec<u64> {
    let coefficients = (0..length).flat_map(|at| [(curve.h)(at), &[u32::MAX], (curve.f)(at), &[u32::MAX]]).flatten();
    [field.p()].iter().chain(field.modulus()).chain(coefficients).map(|&word| word.into()).collect()
}
