//! Products, as batches of dot products: each operand is transformed once, and each result reduced once.
//!
//! One side of each product is a [`Factor`], which is prepared in advance. The shape of the ring and the size of the
//! factors choose among the ways of multiplying, which all give the same results.
//!
//! | [`Way`] | Serves | A factor is |
//! | --- | --- | --- |
//! | [`scalar`] | Degree 1 | A scalar |
//! | [`schoolbook`] | Elements in limbs | Its words, in pieces of 16 bits |
//! | [`floating`] | The sizes of factors that the shape asks it for, where doubles are in hardware | A complex transform of each piece |
//! | [`modular`] | All else | A transform modulo each of some primes |
//!
//! This file is the only one that matches on the way, with [`prepare`] and [`history`] for the preparation. Inside
//! the folder of a way, words are passed as plain slices, in layouts that each file explains.

mod barrett;
mod batch;
mod factor;
pub(super) mod floating;
mod history;
pub(super) mod modular;
mod prepare;
mod scalar;
pub(super) mod schoolbook;

pub(crate) use batch::Batch;
#[cfg(test)]
pub(super) use batch::TermList;
pub(crate) use factor::{Factor, Factors, FactorsMut};
pub(crate) use history::History;

use bytemuck::TransparentWrapper;

use super::{Element, FactorSize, Ring, Shape};
use crate::kernel::memory::{Memory, Need};
use floating::Floating;

/// A way of multiplying.
#[derive(Clone, Copy)]
enum Way {
    Scalar,
    Schoolbook,
    Floating(Floating),
    Modular,
}

/// The constants of each way. They are public.
#[derive(Clone, Copy)]
pub(super) struct ProductTables<'a> {
    /// For the transform primes.
    primes: &'a Memory,
    /// For a dense modulus, the two factors of Barrett's reduction.
    barrett: &'a Memory,
    /// For the complex transform, if there is one.
    floating: &'a Memory,
}

impl<'a> ProductTables<'a> {
    /// Those of a ring in which nothing but scalars is multiplied.
    #[inline]
    pub(super) fn none() -> Self {
        let nothing = Memory::wrap_ref(&[]);
        Self { primes: nothing, barrett: nothing, floating: nothing }
    }

    pub(super) fn attach(shape: &Shape, memory: &'a Memory) -> Self {
        let [primes, barrett, floating] = memory.parts_ref(shape.product_table_parts());
        Self { primes, barrett, floating }
    }
}

impl Shape {
    const fn way(&self, size: FactorSize) -> Way {
        match self.floating_for(size) {
            Some(floating) => Way::Floating(floating),
            None if self.degree == 1 => Way::Scalar,
            None if self.has_limbs() => Way::Schoolbook,
            None => Way::Modular,
        }
    }

    /// A transform in floating point, if the ring has any. They all have the same constants.
    const fn any_floating(&self) -> Option<Floating> {
        if let Some(floating) = self.floating() { Some(floating) } else { self.floating_for(FactorSize::Full) }
    }

    /// The fields of [`ProductTables`].
    const fn product_table_parts(&self) -> [Need; 3] {
        if self.degree == 1 || self.has_limbs() {
            return [Need::NOTHING; 3];
        }
        let floating = if let Some(floating) = self.any_floating() { floating.table_need(self) } else { Need::NOTHING };
        [self.prime_tables_need(), self.barrett_factors_need(), floating]
    }

    pub(super) const fn product_tables_need(&self) -> Need {
        Need::all(&self.product_table_parts())
    }

    /// The memory of one result of a batch, before it is reduced.
    const fn result_need(&self, size: FactorSize) -> Need {
        match self.way(size) {
            Way::Scalar | Way::Schoolbook | Way::Floating(_) => self.elements(if self.is_dense() { 2 } else { 1 }),
            Way::Modular => self.residues_need(size),
        }
    }

    /// What a way needs beside the results.
    const fn work_need(&self, size: FactorSize, operands: usize, results: usize) -> Need {
        match self.way(size) {
            Way::Scalar => self.sum_need(),
            Way::Schoolbook => self.columns_need(),
            Way::Floating(floating) => floating.batch_need(self, operands, results),
            Way::Modular => self.transforms_need(operands, results),
        }
    }

    /// The scratch space of [`Ring::multiply`].
    pub(crate) const fn batch_need(&self, size: FactorSize, operands: usize, results: usize) -> Need {
        self.result_need(size).times(results).and(self.work_need(size, operands, results).or(self.reduction_need()))
    }

    /// The scratch space of [`Ring::mul_window`].
    const fn window_need(&self) -> Need {
        self.result_need(FactorSize::Full).and(self.work_need(FactorSize::Full, 1, 1))
    }
}

/// The results of a batch, not yet reduced.
pub(crate) struct Products<'a> {
    ring: &'a Ring<'a>,
    size: FactorSize,
    /// [`Shape::result_need`] for each.
    results: &'a [u64],
    scratch: &'a mut Memory,
}

impl Ring<'_> {
    /// Writes the tables of a ring that has only its modulus so far.
    pub(super) fn write_product_tables(&self, memory: &mut Memory, scratch: &mut Memory) {
        if self.shape.degree == 1 || self.shape.has_limbs() {
            return;
        }
        let ([primes, barrett, constants], _) = memory.parts(self.shape.product_table_parts());
        modular::write_tables(self, primes);
        if let Some(floating) = self.shape.any_floating() {
            floating.write_table(&self.shape, self.modulus, constants);
        }
        let ring = Ring { tables: ProductTables { primes, floating: constants, ..ProductTables::none() }, ..*self };
        barrett::write_factors(&ring, barrett, scratch);
    }

    /// x ← the n coefficients of the polynomial x·factor from number `first` on. The modulus is dense.
    fn mul_window(&self, x: &mut Element, factor: Factor<'_>, first: usize, scratch: &mut Memory) {
        let (size, operand) = (FactorSize::Full, &|_| &*x);
        let (batch, (result, scratch)) = (Batch::single(operand, factor), scratch.split(self.shape.result_need(size)));
        if let Way::Floating(floating) = self.shape.way(size) {
            let (window, _) = result.element(self);
            floating.multiply(self, None, &batch, &[first], window.into(), scratch);
            x.copy_from(window);
        } else {
            modular::multiply(self, None, &batch, Memory::peel_mut(result), scratch);
            modular::write_coefficients(self, size, Memory::peel_ref(result), first, x);
        }
    }

    /// Runs a batch, in [`Shape::batch_need`] of scratch space.
    pub(crate) fn multiply<'a>(&'a self, batch: &Batch<'_>, scratch: &'a mut Memory) -> Products<'a> {
        self.multiply_after(None, batch, scratch)
    }

    /// The same, for results that matter only modulo p^digits. Their higher digits depend on the way of multiplying.
    pub(crate) fn multiply_modulo<'a>(
        &'a self,
        digits: usize,
        batch: &Batch<'_>,
        scratch: &'a mut Memory,
    ) -> Products<'a> {
        self.run_batch(None, digits, batch, scratch)
    }

    /// [`multiply`](Self::multiply), with the transforms that earlier batches have left in a history. The scratch space is then that of a
    /// batch with no operands.
    pub(crate) fn multiply_after<'a>(
        &'a self,
        history: Option<History<'_>>,
        batch: &Batch<'_>,
        scratch: &'a mut Memory,
    ) -> Products<'a> {
        self.run_batch(history, self.shape.radix.digits, batch, scratch)
    }

    fn run_batch<'a>(
        &'a self,
        history: Option<History<'_>>,
        digits: usize,
        batch: &Batch<'_>,
        scratch: &'a mut Memory,
    ) -> Products<'a> {
        let (shape, size) = (&self.shape, batch.factors.size);
        debug_assert_eq!(batch.factors.width, shape.factor_words(size), "factors of another ring");
        debug_assert!(batch.is_sound(shape), "a term is out of range, or a dot product is too long");
        let operands = if history.is_some() { 0 } else { batch.operands };
        let scratch = scratch.within(|| shape.batch_need(size, operands, batch.results));
        let (results, scratch) = scratch.split(shape.result_need(size).times(batch.results));
        match shape.way(size) {
            Way::Scalar => scalar::multiply(self, batch, results.as_elements(self), scratch),
            Way::Schoolbook => schoolbook::multiply(self, batch, results.as_elements(self), scratch),
            Way::Floating(floating) => {
                let halves = &[0, shape.degree][..if shape.is_dense() { 2 } else { 1 }];
                floating.modulo(digits).multiply(self, history, batch, halves, results.as_elements(self), scratch);
            }
            Way::Modular => modular::multiply(self, history, batch, Memory::peel_mut(results), scratch),
        }
        Products { ring: self, size, results: Memory::peel_ref(results), scratch }
    }

    /// x ← x·factor.
    pub(crate) fn mul_factor(&self, x: &mut Element, factor: Factor<'_>, scratch: &mut Memory) {
        self.multiply(&Batch::single(&|_| x, factor), scratch).write(0, x);
    }

    /// x ← x·y.
    pub(crate) fn mul(&self, x: &mut Element, y: &Element, scratch: &mut Memory) {
        let (mut factor, scratch) = scratch.factors(self, FactorSize::Full, 1);
        factor.set(self, 0, y, scratch);
        self.mul_factor(x, factor.view().get(0), scratch);
    }

    /// x ← x².
    pub(crate) fn square(&self, x: &mut Element, scratch: &mut Memory) {
        let (mut factor, scratch) = scratch.factors(self, FactorSize::Full, 1);
        factor.set(self, 0, x, scratch);
        self.mul_factor(x, factor.view().get(0), scratch);
    }

    /// total ← total + weight·x·y, for a public weight. It takes one element more than [`Shape::basic_need`].
    pub(crate) fn add_product(&self, total: &mut Element, weight: i64, x: &Element, y: &Element, scratch: &mut Memory) {
        let (product, scratch) = scratch.element(self);
        product.copy_from(x);
        self.mul(product, y, scratch);
        self.add_multiple(total, product, weight, scratch);
    }
}

impl Products<'_> {
    /// Reduces one result into `out`.
    pub(crate) fn write(&mut self, result: usize, out: &mut Element) {
        let (shape, size) = (&self.ring.shape, self.size);
        shape.check(out);
        let words = shape.result_need(size).to_words();
        let result = &self.results[result * words..][..words];
        let write_half = |half: usize, out: &mut Element| match shape.way(size) {
            Way::Scalar | Way::Schoolbook | Way::Floating(_) => {
                out.copy_from(Element::from_words(&result[half * shape.element_words()..][..shape.element_words()]));
            }
            Way::Modular => modular::write_coefficients(self.ring, size, result, half * shape.degree, out),
        };
        write_half(0, out);
        if shape.is_dense() {
            let (high, scratch) = self.scratch.element(self.ring);
            write_half(1, high);
            barrett::reduce_high_half(self.ring, high, scratch);
            self.ring.add(out, high);
        }
    }
}
