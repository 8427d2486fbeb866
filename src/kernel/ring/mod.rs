//! Z_q/p^ε = Z_p\[t\]/(f, p^ε), for a monic f of degree n that is irreducible modulo p.
//!
//! | Type | Is |
//! | --- | --- |
//! | [`Radix`] | How a number of Z/p^ε is split into words |
//! | [`Packing`] | How those words lie in memory: in vector lanes, or in the limbs of a small processor |
//! | [`Shape`] | All sizes of the ring, known at compile time if p, n and ε are |
//! | [`Ring`] | A shape with a back end and its tables. The operations are its methods |
//! | [`Element`], [`Elements`] | Reduced elements |
//! | [`Factors`] | Elements that are transformed, ready for many products |
//! | [`Sum`](sum::Sum), [`Products`](product::Products) | Results that are not yet reduced |
//!
//! Operations work in place, and take their scratch space last. Unless it names another need, an operation takes
//! [`Shape::basic_need`] of it.

mod addition;
mod automorphism;
mod combination;
mod digits;
mod divisor;
mod element;
mod elements;
mod gamma;
mod in_doubles;
mod limb_sums;
mod limbs;
mod packing;
mod power;
mod product;
mod radix;
mod residue_inverse;
mod root;
mod shape;
mod sum;
#[cfg(test)]
mod tests;

pub(crate) use automorphism::Substitution;
pub(crate) use element::Element;
pub(crate) use elements::{Elements, ElementsMut};
pub(crate) use gamma::digit_below;
pub(crate) use limbs::{PIECE_BITS, mul_add_limbs};
pub(crate) use packing::Packing;
pub(crate) use product::{Batch, Factor, Factors, FactorsMut, History};
#[cfg(feature = "std")]
pub(crate) use radix::WORD_BITS;
pub(crate) use radix::{Radix, ScalarWord};
#[cfg(feature = "std")]
pub(crate) use shape::Excess;
pub(crate) use shape::{FactorSize, Reduction, Shape};

use super::backend::Engine;
use super::memory::{Memory, Need};
use product::ProductTables;

/// The ring, ready to compute in. All that it holds is public.
#[derive(Clone, Copy)]
pub(crate) struct Ring<'a> {
    pub(crate) shape: Shape,
    engine: Engine,
    /// f − t^n.
    modulus: &'a Element,
    tables: ProductTables<'a>,
}

impl Shape {
    /// The memory that a [`Ring`] keeps: the modulus, and then the tables of its products.
    pub(crate) const fn ring_need(&self) -> Need {
        self.elements(1).and(self.product_tables_need())
    }

    /// Enough scratch space for a sum, a division, a single product, or making the ring.
    pub(crate) const fn basic_need(&self) -> Need {
        let product = self.factors(FactorSize::Full, 1).and(self.batch_need(FactorSize::Full, 1, 1));
        product.or(self.elements(3).and(self.division_need()))
    }
}

impl<'a> Ring<'a> {
    /// Makes the ring at the front of `memory`, and returns the rest, which it has used as scratch space. The modulus
    /// is monic, with coefficients below p from the constant term up.
    pub(crate) fn build(
        shape: Shape,
        engine: Engine,
        modulus: &[u32],
        memory: &'a mut Memory,
    ) -> (Self, &'a mut Memory) {
        debug_assert_eq!(modulus.len(), shape.degree + 1);
        let (kept, scratch) = memory.split(shape.ring_need());
        let linear = Ring::linear(shape, engine);
        linear.set_residue(kept.element(&linear).0, modulus);
        Self::complete(shape, engine, kept, scratch);
        (Self::attach(shape, engine, kept), scratch)
    }

    /// Writes all that the ring with the modulus t^n + `lower` keeps, for [`attach`](Self::attach). If the reduction
    /// is dense, the coefficients of `lower` may be any numbers. It may have another precision.
    #[cfg(feature = "std")]
    pub(crate) fn write(shape: Shape, engine: Engine, lower: &Element, kept: &mut Memory, scratch: &mut Memory) {
        let linear = Ring::linear(shape, engine);
        linear.set_converted(kept.element(&linear).0, lower);
        Self::complete(shape, engine, kept, scratch);
    }

    /// Writes the tables, after the modulus.
    fn complete(shape: Shape, engine: Engine, kept: &mut Memory, scratch: &mut Memory) {
        debug_assert_eq!(shape.excess(), None);
        let (modulus, tables) = kept.element(&Ring::linear(shape, engine));
        let ring = Ring { modulus, ..Ring::linear(shape, engine) };
        ring.write_product_tables(tables, scratch.within(|| shape.basic_need()));
    }

    /// The ring whose memory [`write`](Self::write) filled, for the same shape and back end.
    pub(crate) fn attach(shape: Shape, engine: Engine, kept: &'a Memory) -> Self {
        let (modulus, tables) = kept.records_ref(shape.element_words());
        Self { shape, engine, modulus: Element::from_words(modulus), tables: ProductTables::attach(&shape, tables) }
    }

    /// The ring without its modulus and tables. It does all that is linear over Z_p, and in degree 1 products too.
    #[inline]
    pub(crate) fn linear(shape: Shape, engine: Engine) -> Ring<'static> {
        Ring { shape, engine, modulus: Element::from_words(&[]), tables: ProductTables::none() }
    }

    /// Z/p^ε with `count` numbers side by side in each element. See [`Shape::scalars`].
    pub(crate) fn scalars(&self, count: usize) -> Ring<'static> {
        Ring::linear(self.shape.scalars(count), self.engine)
    }

    pub(crate) fn p(&self) -> u32 {
        self.shape.radix.p
    }

    /// f − t^n.
    #[cfg(feature = "std")]
    pub(crate) fn modulus(&self) -> &'a Element {
        self.modulus
    }
}
