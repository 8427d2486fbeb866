//! The matrix M_s, from the coefficients of G = F^k with k = (p − 1)·s.
//!
//! Write F = Σ F_b(x)·y^b, with F₀ = 1. Comparing coefficients in F·∂G = k·G·∂F gives each row of G from the last few:
//!
//! ```text
//! j·G_j = Σ_(b ≥ 1) (k·b − (j − b))·F_b·G_(j−b)
//! ```
//!
//! A row is stored with its coefficients side by side in the slots of the kernel, one element for each power of t. The
//! division by j loses at most log_p j digits in all, since the equation is of first order and G is a unit.

use super::polygon::Polygon;
use crate::algebra::zq::{Buffer, Number, Numbers, Zq};
use crate::algebra::{Fq, MultiPoly};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::split_valuation;
use crate::kernel::ring::ScalarWord;
use crate::kernel::{Reduction, Shape};
use crate::runtime::{Context, Cost, seconds_per_operation};

/// The time and the memory of one matrix.
pub(super) fn cost(field: &Fq, polygon: &Polygon, s: usize, digits: usize, context: &Context<'_>) -> Cost {
    let words = Shape::new(field.p(), 1, digits, Reduction::Dense).radix.words as f64;
    let (exponent, n) = (f64::from(field.p() - 1) * s as f64, field.degree() as f64);
    let (rows, slots) = (exponent * polygon.height() as f64, exponent * polygon.width() as f64);
    let passes =
        polygon.terms.len() as f64 * n * (words + 1.0) / 2.0 + 3.0 * (polygon.height() + polygon.width()) as f64;
    let seconds = rows * n * passes * (40.0 + 1.2 * words * slots) * seconds_per_operation(context.backend);
    let workspace_bytes = (8.0 * words * slots * (2.0 * n * polygon.height() as f64 + 4.0)) as u64;
    Cost { terms: 0, working_digits: digits, workspace_bytes, seconds }
}

/// One term of F, as a matrix over Z_p.
struct Term {
    row: usize,
    /// For each coordinate of a product by it, the scalar that multiplies each coordinate of the other factor.
    scalars: Vec<Vec<Vec<ScalarWord>>>,
}

/// A lift of F over Z_q, divided by its term at the origin.
pub(super) struct Terms<'a> {
    zq: &'a Zq,
    polygon: &'a Polygon,
    /// The other terms, by column.
    columns: Vec<Vec<Term>>,
}

impl<'a> Terms<'a> {
    pub(super) fn new(zq: &'a Zq, field: &Fq, polynomial: &MultiPoly, polygon: &'a Polygon) -> Self {
        let placed = || polynomial.terms().map(|(_, c)| c).zip(&polygon.terms);
        let unit = placed()
            .find(|(_, place)| **place == [0, 0])
            .and_then(|(c, _)| field.inv(c))
            .expect("the origin is a vertex");
        let (shape, generator) = (zq.shape(), zq.lift(field.generator().coefficients()));
        let mut columns: Vec<Vec<Term>> = (0..=polygon.width()).map(|_| Vec::new()).collect();
        for (c, &[column, row]) in placed().filter(|(_, place)| **place != [0, 0]) {
            let lift = zq.lift(field.mul(c, &unit).coefficients());
            let multiples: Vec<_> =
                std::iter::successors(Some(lift), |x| Some(zq.mul(x, &generator))).take(shape.degree).collect();
            let scalar = |x: &Number, slot: usize| {
                let mut words: Vec<_> = x.coefficient(shape, slot).map(|word| shape.radix.scalar_word(word)).collect();
                while words.pop_if(|word| *word == ScalarWord::default()).is_some() {}
                words
            };
            let scalars = (0..shape.degree).map(|slot| multiples.iter().map(|x| scalar(x, slot)).collect()).collect();
            columns[column as usize].push(Term { row: row as usize, scalars });
        }
        Self { zq, polygon, columns }
    }

    /// M_s, row by row. `report` is told how many rows of G are done, and how many there are.
    pub(super) fn matrix(
        &self,
        s: usize,
        report: &dyn Fn(usize, usize) -> Result<(), Error>,
    ) -> Result<Vec<Number>, Error> {
        let (zq, p, points) = (self.zq, i64::from(self.zq.ring().p()), self.polygon.points(s));
        let (exponent, size) = ((p as usize - 1) * s, points.len());
        let (last_row, mut power) = (exponent * self.polygon.height(), Rows::new(self, exponent)?);
        // The entries that are coefficients of G, in the order in which their rows are made.
        let place = |entry: usize| [0, 1].map(|axis| p * points[entry / size][axis] - points[entry % size][axis]);
        let is_inside = |[column, row]: [i64; 2]| (0..power.slots as i64).contains(&column) && row >= 0;
        let mut entries: Vec<usize> = (0..size * size).filter(|&entry| is_inside(place(entry))).collect();
        entries.sort_by_key(|&entry| place(entry)[1]);
        let (mut entries, mut matrix) = (entries.into_iter().peekable(), vec![zq.zero(); size * size]);
        for row in 0..=last_row {
            if row > 0 {
                report(row, last_row)?;
                power.advance(row)?;
            }
            while let Some(entry) = entries.next_if(|&entry| place(entry)[1] == row as i64) {
                power.read(row, place(entry)[0] as usize, &mut matrix[entry]);
            }
        }
        Ok(matrix)
    }
}

/// The last rows of G.
struct Rows<'a> {
    terms: &'a Terms<'a>,
    exponent: usize,
    /// The coefficients in a row.
    slots: usize,
    /// A ring of rows, each of n elements. Row j is at j modulo the height of the polygon.
    window: Numbers,
    /// The same rows with their integer weights, from the latest back.
    weighted: Numbers,
    /// Two elements for Horner's rule in x.
    partial: Numbers,
    scratch: Buffer,
}

impl<'a> Rows<'a> {
    fn new(terms: &'a Terms<'a>, exponent: usize) -> Result<Self, Error> {
        let (slots, n) = (exponent * terms.polygon.width() + 1, terms.zq.shape().degree);
        let shape = terms.zq.shape().scalars(slots);
        let [mut window, weighted, partial] =
            [n * terms.polygon.height(), n * terms.polygon.height(), 2].map(|count| Numbers::zeros(shape, count));
        window.view_mut()[0].set_coefficient(&shape, 0, [1]);
        Ok(Self { terms, exponent, slots, window, weighted, partial, scratch: Buffer::new(shape.division_need())? })
    }

    fn start_of(&self, row: usize) -> usize {
        row % self.terms.polygon.height() * self.terms.zq.shape().degree
    }

    fn read(&self, row: usize, column: usize, out: &mut Number) {
        let shape = self.terms.zq.shape();
        for slot in 0..shape.degree {
            let series = self.window.view().get(self.start_of(row) + slot);
            out.set_coefficient(shape, slot, series.coefficient(&shape.scalars(self.slots), column));
        }
    }

    fn advance(&mut self, row: usize) -> Result<(), Error> {
        let (ring, n) = (self.terms.zq.ring().scalars(self.slots), self.terms.zq.shape().degree);
        for (back, slot) in (1..=self.terms.polygon.height().min(row)).flat_map(|b| (0..n).map(move |slot| (b, slot))) {
            let (earlier, weight) =
                (self.window.view().get(self.start_of(row - back) + slot), (self.exponent + 1) * back);
            let out = self.weighted.view_mut().into_element((back - 1) * n + slot);
            ring.sum(&mut self.scratch).add(earlier, weight as i64 - row as i64).finish(out);
        }
        for slot in 0..n {
            let (start, weighted) = (self.start_of(row), self.weighted.view());
            let (out, mut partial) = (self.window.view_mut().into_element(start + slot), self.partial.view_mut());
            let mut sum = ring.sum(&mut self.scratch);
            for (column, terms) in self.terms.columns.iter().enumerate().rev() {
                for Term { row: back, scalars } in terms {
                    let operands = weighted.range((back - 1) * n..back * n).iter();
                    operands.zip(&scalars[slot]).for_each(|(x, scalar)| _ = sum.add_scaled(x, scalar));
                }
                if column == 0 {
                    sum.finish(out);
                } else {
                    sum.finish(&mut partial[0]);
                    let (done, shifted) = partial.before_and_at(1);
                    shifted.copy_slots(&ring.shape, 1, done.get(0), &ring.shape, 0..self.slots - 1);
                    sum.add(shifted, 1);
                }
            }
            let (valuation, _) = split_valuation(ring.p(), row as u64);
            if valuation > 0 && !ring.is_divisible(out, valuation).to_bool() {
                return Err(Error::new(ErrorKind::Check, "a division in the power of the polynomial left a remainder"));
            }
            ring.divide(out, row as u64, &mut self.scratch);
        }
        Ok(())
    }
}
