//! Maps from one field into another: extensions, and isomorphic fields with sparse moduli.

use super::quotient::Composition;
use super::{Fq, FqElement, Poly, moduli, roots, seeded_rng};
use crate::error::Error;

/// A modulus with more lower terms is worth replacing, since each costs a pass in every product.
const KEPT_TERMS: usize = 4;
/// The largest sum of the coefficients of a modulus that counts as light.
const KEPT_WEIGHT: u64 = 8;

/// A homomorphism of fields.
#[derive(Clone, Debug)]
pub(crate) struct Embedding {
    target: Fq,
    /// `None` is the identity.
    substitution: Option<Composition>,
}

impl Embedding {
    /// Some embedding of `source` in `target`, whose degree is a multiple of that of `source`.
    pub(super) fn new(source: &Fq, target: &Fq) -> Self {
        if source == target {
            return Self { target: target.clone(), substitution: None };
        }
        Self::sending(source, target, &root_of_modulus(source, target))
    }

    /// The one that sends the generator to `image`, which is a root of its modulus.
    pub(super) fn sending(source: &Fq, target: &Fq, image: &FqElement) -> Self {
        let substitution = Some(Composition::new(target.ring(), &image.0, 2 * source.degree().isqrt()));
        Self { target: target.clone(), substitution }
    }

    pub(crate) fn target(&self) -> &Fq {
        &self.target
    }

    /// The image of an element. Use [`Poly::map`] for a polynomial.
    pub fn apply(&self, a: &FqElement) -> FqElement {
        self.substitution.as_ref().map_or_else(|| a.clone(), |map| FqElement(map.apply(self.target.ring(), &a.0)))
    }
}

/// A root in `target` of the modulus m of `source`, in about n² products.
fn root_of_modulus(source: &Fq, target: &Fq) -> FqElement {
    // The residues of x^(p^i) modulo m have their coefficients in F_p, so Tr(β·x) needs no products.
    let conjugates: Vec<FqElement> =
        std::iter::successors(Some(source.generator()), |x| Some(source.frobenius(x))).take(source.degree()).collect();
    let trace = |rng: &mut _| {
        let mut sum = vec![target.zero(); source.degree()];
        let mut beta = target.random(rng);
        for conjugate in conjugates.iter().cycle().take(target.degree()) {
            for (term, &c) in sum.iter_mut().zip(&conjugate.0) {
                target.ring().prime.add_multiple(&mut term.0, c, &beta.0);
            }
            beta = target.frobenius(&beta);
        }
        Poly::new(sum)
    };
    let mut factor: Poly = source.modulus().iter().map(|&c| target.element(&[c])).collect();
    let mut rng = seeded_rng();
    while factor.degree() > Some(1) {
        factor = roots::split(&factor, trace, target, &mut rng);
    }
    target.neg(&factor.coefficients()[0])
}

/// An isomorphic field whose modulus has few terms below t^n, all of degree at most n/2, and the map into it.
///
/// That is the field itself if it has at most four such terms, or is too large for a default modulus.
pub(crate) fn sparse_model(field: &Fq) -> (Fq, Embedding) {
    let model = field.sparse_field();
    let map = Embedding::new(field, &model);
    (model, map)
}

/// [`sparse_model`], with coefficients that are also as small as they can be, unless they are small already.
pub(crate) fn light_model(field: &Fq) -> (Fq, Embedding) {
    let weight: u64 = field.modulus().iter().map(|&c| u64::from(c)).sum();
    let is_light = field.degree() == 1 || (field.ring().is_sparse() && weight <= KEPT_WEIGHT);
    let lighter = if is_light { None } else { moduli::sparse(field.ring().prime, field.degree()) };
    let model = lighter.map_or_else(|| field.clone(), Fq::from_ring);
    let map = Embedding::new(field, &model);
    (model, map)
}

impl Fq {
    /// The field of [`sparse_model`], without the cost of finding the map.
    pub(crate) fn sparse_field(&self) -> Self {
        let (ring, terms) = (self.ring(), self.modulus().iter().filter(|&&c| c != 0).count() - 1);
        if ring.is_sparse() && terms <= KEPT_TERMS {
            return self.clone();
        }
        let sparser = self.sparser().get_or_init(|| moduli::sparse(ring.prime, self.degree()).map(Self::from_ring));
        sparser.as_ref().unwrap_or(self).clone()
    }

    /// The extension of degree k, as a field over F_p, and the map into it.
    pub(crate) fn extension(&self, k: usize) -> Result<(Self, Embedding), Error> {
        let target = if k == 1 { self.clone() } else { Self::with_degree(self.p(), self.degree().saturating_mul(k))? };
        let map = Embedding::new(self, &target);
        Ok((target, map))
    }

    /// The conjugates t, t^p, t^(p²) and so on, if they are a basis.
    pub(crate) fn normal_basis(&self) -> Option<Vec<FqElement>> {
        let conjugates = std::iter::successors(Some(self.generator()), |x| Some(self.frobenius(x)));
        let (basis, prime) = (conjugates.take(self.degree()).collect::<Vec<_>>(), self.ring().prime);
        // They are a basis exactly if the circulant matrix of the traces of their products is invertible, which is when
        // its first row, as a polynomial, is prime to x^n − 1.
        let traces: Vec<u32> = basis.iter().map(|x| self.trace(&self.mul(x, &basis[0]))).collect();
        let mut cycle = vec![0; self.degree() + 1];
        (cycle[0], cycle[self.degree()]) = (prime.p - 1, 1);
        (prime.resultant(&cycle, &traces) != 0).then_some(basis)
    }
}
