//! The precision, the steps and the memory of a count, as a `const fn` of the public parameters.
//!
//! A workspace has a part that lasts from start to finish, and a part in which the phases take turns. τ is the inverse of
//! the automorphism σ.
//!
//! ```text
//! lasting   the ring │ τ(t) │ the taps of Q │ those of τ(Q)
//! start     a ring of few digits │ scratch space
//! root      powers of t, and then Newton's iteration
//! terms     the matrix │ the rest of the recurrences
//! norm      the matrix │ the power sums │ scratch space
//! ```

use super::Model;
use crate::kernel::cartier::{Bounds, Cartier};
use crate::kernel::norm::{Norm, Weil};
use crate::kernel::{Need, Packing, Reduction, Shape};

/// Everything about a count that is known before the coefficients are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) model: Model,
    pub(crate) shape: Shape,
    pub(crate) weil: Weil,
    pub(super) cartier: Cartier,
    pub(super) norm: Norm,
}

/// The phases of a count, after its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// A step is a p-th power. Modulo p, τ(t) is t^(p^(n−1)).
    Residue,
    /// A step doubles the digits of τ(t).
    Root,
    /// One step conjugates the curve.
    Load,
    /// A step is a term of the recurrences.
    Terms,
    /// See [`Norm::advance`].
    Norm,
    /// A step finds one power sum.
    Sums,
}

impl Plan {
    /// For a field of this degree. Ask [`is_supported`](Self::is_supported) before using it.
    pub(crate) const fn new(packing: Packing, model: Model, degree: usize, reduction: Reduction) -> Self {
        let (p, taps, weil) = (model.p, model.taps(), Weil::new(model.p, degree, model.genus()));
        let cartier = Cartier { p, taps, bounds: Bounds::new(p, taps.last, weil.digits), workers: 1 };
        let shape = Shape::packed(packing, p, degree, cartier.bounds.working_digits, reduction);
        let shape = cartier.ring(shape, (p as u64).pow(model.digits() as u32) - 1);
        let norm = Norm { dimension: cartier.dimension(), components: 1, scale: cartier.bounds.scale };
        Self { model, shape, weil, cartier, norm }
    }

    /// The same for several workers, which takes more memory.
    #[cfg(feature = "std")]
    pub(super) const fn with_workers(mut self, workers: usize) -> Self {
        self.cartier.workers = workers;
        self
    }

    /// Whether the kernel's counters and products can hold it.
    pub(crate) const fn is_supported(&self) -> bool {
        self.shape.is_supported() && self.cartier.terms() < usize::MAX
    }

    /// The same field with this many digits.
    pub(crate) const fn coarse_shape(&self, digits: usize) -> Shape {
        Shape::packed(self.shape.radix.packing, self.model.p, self.shape.degree, digits, self.shape.reduction)
    }

    /// Each phase with its number of steps, in order.
    pub(super) const fn phases(&self) -> [(Phase, usize); 6] {
        [
            (Phase::Residue, self.shape.degree - 1),
            (Phase::Root, self.shape.root_steps()),
            (Phase::Load, 1),
            (Phase::Terms, self.cartier.terms()),
            (Phase::Norm, self.norm.steps(&self.shape)),
            (Phase::Sums, self.weil.genus),
        ]
    }

    /// The number of steps in all.
    pub(crate) const fn steps(&self) -> usize {
        let [residue, root, load, terms, norm, sums] = self.phases();
        residue.1 + root.1 + load.1 + terms.1 + norm.1 + sums.1
    }

    /// The lasting parts, after the ring.
    pub(super) const fn lasting_parts(&self) -> [Need; 3] {
        let taps = self.shape.elements(self.cartier.taps.count());
        [self.shape.elements(1), taps, taps]
    }

    /// The size of the workspace.
    pub(crate) const fn need(&self) -> Need {
        let (shape, coarse) = (&self.shape, &self.coarse_shape(self.model.digits()));
        let model = coarse.elements(self.cartier.taps.count()).and(self.model.scratch_need(coarse));
        let start = coarse.ring_need().and(model);
        let norm = [
            shape.matrix(self.norm.dimensions()),
            shape.elements(self.weil.genus),
            self.norm.shared_need(shape, self.cartier.workers),
        ];
        let phases = start.or(shape.frobenius_need()).or(self.cartier.need(shape)).or(Need::all(&norm));
        Need::all(&[shape.ring_need(), Need::all(&self.lasting_parts()), phases])
    }
}
