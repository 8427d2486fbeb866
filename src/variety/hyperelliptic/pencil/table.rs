//! The secret part of a pencil: the coefficients of what moves, as the table of the connection's circuit.
//!
//! ```text
//! Γ¹:  Q₁ (x⁰ … x^moving) │ P₁ (x⁰ … x^(moving−1))
//! Γ²:  Q₂                 │ P₂                         only for p = 2
//! ```
//!
//! The circuit would have to divide by the [denominator](super::base_system) at every step. So the table is divided by
//! its unit part u once. That would make the coefficients large, were the lift of the curve not ours to choose: it is
//!
//! ```text
//! f = f₀ + Γ·u·f₁,    where f₁ is the lift, with coefficients below p, of (f − f₀)/u modulo p,
//! ```
//!
//! and h likewise. Then the table holds f₁ itself for odd p, and products by it are cheap. The L-polynomial does not
//! depend on the lift. The matrix of Frobenius does, so for that the caller gives the lift, and the table is not small.
//!
//! Three things outside this folder rest on that choice of f₁.
//!
//! - [`SmallFactors`](super::super::factors::SmallFactors) sizes the ring for its coefficients. They may be negative only
//!   where [`FactorSize::Small`] allows it.
//! - A count cuts the conjugate table to its first digits. Over Z_p it has no transport to make up for that, and counts on
//!   the coefficients being from 0 to p − 1, so that nothing is cut.
//! - A saved state belongs to one lift, but its fingerprint hashes only the curve. Another lift needs another fingerprint.

use core::ops::{Index, IndexMut};

use super::{Pencil, Polynomial};
use crate::kernel::{Element, Elements, ElementsMut, FactorSize, Memory, Need, Reduction, Ring, Shape};
use crate::variety::hyperelliptic::translation::{lower_terms_need, write_lower_terms};

/// A curve y² + h·y = f over F_q. Each function takes an exponent of x, and gives that coefficient as a polynomial in t.
/// A short slice is padded with zeros. The leading terms are those of the base curve, and are not read.
#[derive(Clone, Copy)]
pub(crate) struct CurveCoefficients<'a> {
    /// It is read only for p = 2.
    pub(crate) h: &'a dyn Fn(usize) -> &'a [u32],
    pub(crate) f: &'a dyn Fn(usize) -> &'a [u32],
}

/// Writes the coefficient of a power of x in a polynomial over Z_q, given its exponent.
pub(crate) type LiftedCoefficient<'a> = &'a dyn Fn(usize, &Ring<'_>, &mut Element);

/// The curve over Z_q that the pencil ends at.
#[derive(Clone, Copy)]
pub(crate) enum Lift<'a> {
    /// The lift of this curve that makes the table small. It is centred, if the pencil has no room for its second term.
    Cheapest(CurveCoefficients<'a>),
    /// This very one. As in a [`CurveCoefficients`], the leading terms are not read, nor h for odd p.
    Given { h: LiftedCoefficient<'a>, f: LiftedCoefficient<'a> },
}

/// The coefficient of Γ^power·x^exponent in Q or in P. The power is 1 or 2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) power: usize,
    pub(crate) of: Polynomial,
    pub(crate) exponent: usize,
}

impl Entry {
    const fn curve(power: usize, exponent: usize) -> Self {
        Self { power, of: Polynomial::Curve, exponent }
    }
}

impl Pencil {
    /// How many coefficients of a polynomial the table has for each power of Γ.
    pub(crate) const fn moving_terms(&self, of: Polynomial) -> usize {
        match of {
            Polynomial::Curve => self.moving + 1,
            Polynomial::Derivative => self.moving,
        }
    }

    /// The entries for one power of Γ.
    const fn row_length(&self) -> usize {
        self.moving_terms(Polynomial::Curve) + self.moving_terms(Polynomial::Derivative)
    }

    pub(crate) const fn table_length(&self) -> usize {
        self.order() * self.row_length()
    }

    pub(crate) const fn table_index(&self, Entry { power, of, exponent }: Entry) -> usize {
        debug_assert!(power >= 1 && power <= self.order() && exponent < self.moving_terms(of));
        let before = if matches!(of, Polynomial::Curve) { 0 } else { self.moving_terms(Polynomial::Curve) };
        (power - 1) * self.row_length() + before + exponent
    }

    /// A bound on the coefficients in the table of the [cheapest lift](Lift::Cheapest), if they are small.
    ///
    /// For odd p it only tells that they are. The ring is then sized by the conjugate table, whose entries are larger.
    pub(crate) const fn table_bound(&self, shape: &Shape) -> Option<u64> {
        let degree = self.degree as u64;
        if self.p != 2 {
            // An entry of Q₁ is below p, and one of P₁ is that times an exponent.
            return Some(self.p as u64 * degree);
        }
        // An entry of Q₂ is u, which is at most N, times a sum of fewer than N products, and one of P₂ has an exponent
        // as a third such factor. The products stay small only under a sparse modulus. They can be negative, which a
        // small factor may be only in an extension whose numbers have several words.
        let bound = shape.reduction.terms(shape.degree).saturating_mul(degree.saturating_pow(3));
        let is_folded = matches!(shape.reduction, Reduction::Fold { .. }) && shape.degree > 1;
        if is_folded && shape.radix.words > 1 && bound <= shape.radix.base / 2 { Some(bound) } else { None }
    }

    pub(crate) const fn table_size(&self, shape: &Shape) -> FactorSize {
        if self.table_bound(shape).is_some() { FactorSize::Small } else { FactorSize::Full }
    }

    /// The scratch space of [`PencilTable::write`]: h₁ and a product, or the centring of f.
    pub(crate) const fn table_scratch_need(&self, shape: &Shape) -> Need {
        shape.elements(self.genus() + 2).and(shape.basic_need()).or(lower_terms_need(shape, self.degree))
    }
}

/// A view of the table of a pencil, or of its conjugate. Constant-time in the curve.
pub(crate) struct PencilTable<'a> {
    pencil: Pencil,
    entries: ElementsMut<'a>,
}

impl<'a> PencilTable<'a> {
    pub(crate) fn new(pencil: Pencil, entries: ElementsMut<'a>) -> Self {
        debug_assert_eq!(entries.len(), pencil.table_length());
        Self { pencil, entries }
    }

    /// The whole table, in the order of [`Pencil::table_index`].
    pub(crate) fn entries(&self) -> Elements<'_> {
        self.entries.view()
    }

    pub(crate) fn entries_mut(&mut self) -> ElementsMut<'_> {
        self.entries.reborrow()
    }

    /// The coefficients of Q₁/u.
    pub(crate) fn linear_part(&self) -> Elements<'_> {
        self.entries().range(0..self.pencil.moving_terms(Polynomial::Curve))
    }

    /// Writes the table of the pencil that ends at `lift`.
    pub(crate) fn write(&mut self, ring: &Ring<'_>, lift: Lift<'_>, scratch: &mut Memory) {
        let pencil = self.pencil;
        let scratch = scratch.within(|| pencil.table_scratch_need(&ring.shape));
        self.entries.clear();
        // The exponent of the lower term of f₀. The base curve y² + y = x^N has none.
        let lower_term = (pencil.p != 2 || pencil.base_exponent() == 1).then_some(pencil.base_exponent());
        let mut lower = self.entries.reborrow().split_at(pencil.moving_terms(Polynomial::Curve)).0;
        match lift {
            Lift::Cheapest(curve) => write_lower_terms(ring, curve, pencil.degree, lower.reborrow(), scratch),
            Lift::Given { f, .. } => lower.iter_mut().enumerate().for_each(|(at, out)| f(at, ring, out)),
        }
        for (exponent, entry) in lower.iter_mut().enumerate() {
            lift.make_slope(pencil, ring, entry, lower_term == Some(exponent), scratch);
            ring.scale(entry, pencil.weight_of_f(), scratch);
        }
        if pencil.p == 2 {
            self.add_square_of_h(ring, lift, scratch);
        }
        self.write_derivatives(ring, scratch);
    }

    /// With h = h₀ + Γ·u·h₁, the square h² adds 2·h₀·h₁ to Q₁/u, and u·h₁² is Q₂/u.
    fn add_square_of_h(&mut self, ring: &Ring<'_>, lift: Lift<'_>, scratch: &mut Memory) {
        let pencil = self.pencil;
        // h₀ is the single power of x with this exponent.
        let base_power = if pencil.base_exponent() == 0 { 0 } else { pencil.degree / 2 };
        let (mut slope, scratch) = scratch.elements(ring, pencil.genus() + 1);
        for (exponent, coefficient) in slope.iter_mut().enumerate() {
            lift.write_h(exponent, ring, coefficient);
            lift.make_slope(pencil, ring, coefficient, exponent == base_power, scratch);
        }
        for (i, left) in slope.view().iter().enumerate() {
            ring.add_multiple(&mut self[Entry::curve(1, base_power + i)], left, 2, scratch);
            for (j, right) in slope.view().iter().enumerate() {
                let unit = pencil.denominator().unit as i64;
                ring.add_product(&mut self[Entry::curve(2, i + j)], unit, left, right, scratch);
            }
        }
    }

    /// Writes the coefficients of P from those of Q.
    pub(crate) fn write_derivatives(&mut self, ring: &Ring<'_>, scratch: &mut Memory) {
        let pencil = self.pencil;
        for power in 1..=pencil.order() {
            for exponent in 0..pencil.moving_terms(Polynomial::Derivative) {
                let mut sum = ring.sum(scratch);
                sum.add(&self[Entry::curve(power, exponent + 1)], exponent as i64 + 1);
                let entry = &mut self[Entry { power, of: Polynomial::Derivative, exponent }];
                sum.finish(entry);
                ring.divide(entry, pencil.derivative_divisor(), scratch);
            }
        }
    }
}

impl Lift<'_> {
    /// Writes the coefficient of x^exponent in h. For the cheapest lift it is right only modulo p.
    fn write_h(self, exponent: usize, ring: &Ring<'_>, out: &mut Element) {
        match self {
            Self::Cheapest(model) => ring.set_residue(out, (model.h)(exponent)),
            Self::Given { h, .. } => h(exponent, ring, out),
        }
    }

    /// Turns a coefficient x of f or h into that of f₁ or h₁: (x − base)/u, where the base curve has 1 or 0 in its place.
    fn make_slope(self, pencil: Pencil, ring: &Ring<'_>, x: &mut Element, is_in_base: bool, scratch: &mut Memory) {
        let (base, scratch) = scratch.element(ring);
        ring.set_integer(base, is_in_base.into());
        ring.sub(x, base);
        ring.divide(x, pencil.denominator().unit, scratch);
        if let Self::Cheapest(_) = self {
            ring.truncate(x, 1);
        }
    }
}

impl Index<Entry> for PencilTable<'_> {
    type Output = Element;

    fn index(&self, entry: Entry) -> &Element {
        &self.entries[self.pencil.table_index(entry)]
    }
}

impl IndexMut<Entry> for PencilTable<'_> {
    fn index_mut(&mut self, entry: Entry) -> &mut Element {
        &mut self.entries[self.pencil.table_index(entry)]
    }
}
