//! Z_q/p^ε: a shape, a back end and their tables.

use super::arena::{item, max, take, take_zeroed};
use super::backend::Engine;
use super::shape::{Reduction, Shape, Size};
use super::tables::{Build, Tables};

/// Z_p\[t\]/(f, p^ε), for a monic f that is irreducible modulo p.
///
/// Elements are slices of [`Shape::element_words`] words. Unless its name ends in `_vartime`, no method has a branch,
/// an address or a division that depends on an element. One that takes `scratch` needs [`Shape::scratch_words`] of
/// it, unless it has a twin that says otherwise.
#[derive(Clone, Copy)]
pub(crate) struct Ring<'a> {
    pub(crate) shape: Shape,
    pub(super) engine: Engine,
    tables: &'a [u64],
}

impl Shape {
    /// What follows the tables of the primes: Barrett's factors, or the constants of the floating-point transform.
    const fn extra_words(&self) -> usize {
        match (self.reduction, self.floating()) {
            (Reduction::Dense, _) => 2 * self.factor_words(Size::Full),
            (_, Some(floating)) => floating.table_words(self),
            _ => 0,
        }
    }

    /// The memory that a [`Ring`] keeps.
    pub(crate) const fn table_words(&self) -> usize {
        self.element_words() + self.transform_table_words() + self.extra_words()
    }

    /// Enough scratch space for a sum, a single product, or [`Ring::write_tables`].
    pub(crate) const fn scratch_words(&self) -> usize {
        let product = self.factor_words(Size::Full) + self.batch_words(Size::Full, 1, 1);
        max(product, 3 * self.element_words() + self.sum_words())
    }
}

impl<'a> Ring<'a> {
    /// Makes the ring in `memory`, for a monic modulus with the constant term first. It keeps
    /// [`Shape::table_words`], and the rest is scratch space.
    pub(crate) fn build(shape: Shape, engine: Engine, modulus: &[u32], memory: &mut &'a mut [u64]) -> Self {
        let tables = take_zeroed(memory, shape.table_words());
        tables[..shape.degree].iter_mut().zip(modulus).for_each(|(word, &coefficient)| *word = coefficient.into());
        Self::write_tables(&shape, engine, tables, memory);
        Self::from_tables(shape, engine, tables)
    }

    /// A view of tables that [`write_tables`](Self::write_tables) made for the same shape and back end.
    pub(crate) fn from_tables(shape: Shape, engine: Engine, tables: &'a [u64]) -> Self {
        Self { shape, engine, tables }
    }

    /// Completes `tables`, whose first element holds the lower coefficients of the modulus. They may be any numbers
    /// if the reduction is dense.
    pub(crate) fn write_tables(shape: &Shape, engine: Engine, tables: &mut [u64], mut scratch: &mut [u64]) {
        if shape.degree == 1 {
            return;
        }
        let (front, extra) = tables.split_at_mut(shape.element_words() + shape.transform_table_words());
        let (modulus, words) = front.split_at_mut(shape.element_words());
        engine.run(Build { shape, modulus, words });
        if let Some(floating) = shape.floating() {
            floating.write_table(shape, modulus, extra);
        } else if shape.reduction == Reduction::Dense {
            let ring = Ring::from_tables(*shape, engine, front);
            let words = shape.element_words();
            let (reciprocal, negated) = (take_zeroed(&mut scratch, words), take(&mut scratch, words));
            ring.sum(scratch).add(ring.modulus(), -1).finish(negated);
            ring.write_reciprocal(reciprocal, negated, scratch);
            let (first, second) = extra.split_at_mut(shape.factor_words(Size::Full));
            ring.write_factor(Size::Full, first, reciprocal, scratch);
            ring.write_factor(Size::Full, second, negated, scratch);
        }
    }

    /// ⌊t^(2n−2)/f⌋, by long division. `negated` is t^n − f.
    fn write_reciprocal(&self, out: &mut [u64], negated: &[u64], mut scratch: &mut [u64]) {
        let (degree, stride) = (self.shape.degree, self.shape.stride);
        let power = take_zeroed(&mut scratch, self.shape.element_words());
        power[degree - 1] = 1;
        let mut sum = self.sum(scratch);
        for slot in (0..degree - 1).rev() {
            sum.add_times_slot(negated, power, degree - 1);
            for (plane, out) in power.chunks_exact_mut(stride).zip(out.chunks_exact_mut(stride)) {
                out[slot] = plane[degree - 1];
                plane.copy_within(..degree - 1, 1);
                plane[0] = 0;
            }
            sum.add(power, 1).finish(power);
        }
    }

    /// See [`Shape::scalars`].
    pub(crate) fn scalars(&self, count: usize) -> Ring<'static> {
        Ring { shape: self.shape.scalars(count), engine: self.engine, tables: &[] }
    }

    /// The size of an element.
    pub(crate) fn words(&self) -> usize {
        self.shape.element_words()
    }

    pub(crate) fn p(&self) -> u32 {
        self.shape.radix.p
    }

    /// f − t^n.
    pub(super) fn modulus(&self) -> &'a [u64] {
        &self.tables[..self.words()]
    }

    pub(super) fn transforms(&self) -> Tables<'_> {
        Tables { shape: &self.shape, words: &self.tables[self.words()..] }
    }

    pub(super) fn extra_table(&self) -> &'a [u64] {
        &self.tables[self.words() + self.shape.transform_table_words()..]
    }

    /// As factors: ⌊t^(2n−2)/f⌋ and t^n − f.
    pub(super) fn barrett_factors(&self) -> [&'a [u64]; 2] {
        [0, 1].map(|index| item(self.extra_table(), self.shape.factor_words(Size::Full), index))
    }
}
