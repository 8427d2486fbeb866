//! The three ways to take the steps, what each costs, and the choice among them for each phase.
//!
//! The constants are nanoseconds with AVX2, fitted on the processor of docs/performance.md. All ways give the same answer.

use std::rc::Rc;

use super::Cover;
use super::forms::{AcrossRows, AlongRows, Forms};
use super::giant::{GiantSteps, Stride};
use super::lift::Lift;
use super::precision::Precision;
use super::steps::{RingAcrossRows, RingAlongRows};
use super::tight::{Layout, TightAcrossRows, TightAlongRows, lanes_per_vector};
use crate::error::{Error, ErrorKind, Poll};
use crate::kernel::{Backend, Engine, FactorSize, Reduction, Shape};
use crate::method::pipeline::norm_cost;
use crate::method::route::fastest;
use crate::runtime::{Context, Cost, product_operations, seconds_per_operation};

/// Finding a light modulus is left to the run, so a plan takes this one: a trinomial with small coefficients.
const ASSUMED_REDUCTION: Reduction = Reduction::Fold { terms: 2, top_exponent: 1, weight: 4 };
/// The most rows. Beyond it a count would take years, and its integers could overflow.
const MAX_ROWS: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    /// In floating point.
    Tight,
    /// On the kernel's ring, one step at a time.
    Ring,
    /// On the kernel's ring, a stretch at a time.
    Giant(Stride),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Strategy {
    pub(super) along_rows: Way,
    pub(super) across_rows: Way,
}

/// The two phases, ready to run.
type Phases<'a> = (Box<dyn AlongRows + 'a>, Box<dyn AcrossRows + 'a>);

impl Strategy {
    /// The cost of the whole count, by the strategy that is likely to be chosen.
    pub(super) fn estimate(cover: &Cover<'_>, precision: &Precision, context: &Context<'_>) -> Result<Cost, Error> {
        let (field, d, n) = (cover.field, cover.degree(), cover.field.degree());
        if precision.rows > MAX_ROWS {
            return Err(Error::new(ErrorKind::Limit, format!("Kedlaya's series would need over {MAX_ROWS} terms")));
        }
        let shape = Shape::new(field.p(), n, precision.working_digits, ASSUMED_REDUCTION).with_bounds(d + 1, 1);
        shape.require_supported()?;
        let mass_of_f = (d * n) as f64 * f64::from(field.p() - 1) * if n == 1 { 0.5 } else { 1.0 };
        let (_, mut cost) = Sizes::new(cover, precision, shape, mass_of_f, context)?.fastest(context)?;
        let norm_digits = precision.weil.digits + 3 * precision.scale;
        for orbit in cover.orbits() {
            cost = cost.then(norm_cost(field, norm_digits, orbit.len() * (d - 1), 1, cover.genus(), context)?);
        }
        Ok(cost)
    }

    pub(super) fn choose(lift: &Lift<'_>, context: &Context<'_>) -> Result<Self, Error> {
        Ok(Sizes::of(lift, context)?.fastest(context)?.0)
    }

    pub(super) fn phases<'a>(self, lift: &'a Lift<'a>, context: &Context<'_>, poll: Poll) -> Result<Phases<'a>, Error> {
        let (sizes, engine) = (Sizes::of(lift, context)?, Engine::require(context.backend)?);
        let stride = [self.along_rows, self.across_rows].into_iter().find_map(|way| match way {
            Way::Giant(stride) => Some(stride),
            _ => None,
        });
        let giant = stride.map(|stride| GiantSteps::new(&lift.zq, stride, poll)).transpose()?.map(Rc::new);
        let giant_for = |way: Way| giant.clone().filter(|_| way != Way::Ring);
        let along_rows: Box<dyn AlongRows> = match self.along_rows {
            Way::Tight => Box::new(TightAlongRows::new(lift, engine, sizes.layout_along_rows()?)),
            way => Box::new(RingAlongRows::new(lift, giant_for(way))),
        };
        let splitting = lift.splitting(poll)?;
        let across_rows: Box<dyn AcrossRows> = match self.across_rows {
            Way::Tight => Box::new(TightAcrossRows::new(lift, &splitting, engine, sizes.layout_across_rows()?)),
            way => Box::new(RingAcrossRows::new(lift, splitting, giant_for(way))),
        };
        Ok((along_rows, across_rows))
    }
}

/// All that the costs depend on.
struct Sizes {
    shape: Shape,
    backend: Backend,
    /// The doubles in a vector.
    vector: usize,
    p: f64,
    m: f64,
    d: usize,
    rows: f64,
    /// See [`TightAlongRows::mass_of_f`].
    mass_of_f: f64,
}

fn cost(nanoseconds: f64, bytes: f64) -> Cost {
    Cost { seconds: nanoseconds * 1e-9, workspace_bytes: bytes as u64, ..Cost::default() }
}

/// The cost of two things that are in memory together.
fn both(a: Cost, b: Cost) -> Cost {
    Cost { workspace_bytes: a.workspace_bytes.saturating_add(b.workspace_bytes), ..a.then(b) }
}

fn too_large_for_doubles() -> Error {
    Error::new(ErrorKind::Unsupported, "the words do not fit in doubles")
}

impl Sizes {
    fn new(
        cover: &Cover<'_>,
        precision: &Precision,
        shape: Shape,
        mass_of_f: f64,
        context: &Context<'_>,
    ) -> Result<Self, Error> {
        let (backend, vector) = (context.backend, lanes_per_vector(Engine::require(context.backend)?));
        let (p, m, rows) = (cover.field.p().into(), cover.exponent as f64, precision.rows as f64);
        Ok(Self { shape, backend, vector, p, m, d: cover.degree(), rows, mass_of_f })
    }

    fn of(lift: &Lift<'_>, context: &Context<'_>) -> Result<Self, Error> {
        Self::new(&lift.cover, &lift.precision, *lift.zq.shape(), TightAlongRows::mass_of_f(lift), context)
    }

    fn fastest(&self, context: &Context<'_>) -> Result<(Strategy, Cost), Error> {
        // A stretch along a row must end before the degree is below d.
        let strides = Stride::candidates(self.p as u64).filter(|_| self.p > self.d as f64 + 1.0);
        let giant_seconds = |&stride: &Stride| self.stretches(stride, self.d, self.shape.radix.digits as f64).seconds;
        let stride = strides.min_by(|a, b| giant_seconds(a).total_cmp(&giant_seconds(b)));
        let ways = || [Way::Tight].into_iter().chain(stride.map(Way::Giant)).chain([Way::Ring]);
        let strategies =
            ways().flat_map(|along_rows| ways().map(move |across_rows| Strategy { along_rows, across_rows }));
        let priced: Vec<_> = strategies.filter_map(|strategy| Some((strategy, self.cost(strategy).ok()?))).collect();
        let least = priced.iter().map(|(_, cost)| cost.workspace_bytes).min().unwrap_or(0);
        context.require_memory(least)?;
        fastest(priced.into_iter().filter(|(_, cost)| context.allows(cost.workspace_bytes)).map(Ok), |&(_, cost)| cost)
    }

    fn cost(&self, Strategy { along_rows, across_rows }: Strategy) -> Result<Cost, Error> {
        let mut total = both(self.common(), both(self.along_rows(along_rows)?, self.across_rows(across_rows)?));
        if let (Way::Giant(stride), _) | (_, Way::Giant(stride)) = (along_rows, across_rows) {
            total = both(total, self.shift_constants(stride));
        }
        Ok(Cost { terms: self.rows as usize, working_digits: self.shape.radix.digits, ..total })
    }

    fn lanes(&self) -> usize {
        (self.d - 1).next_multiple_of(self.vector)
    }

    fn highest_pole_order(&self) -> f64 {
        self.p * self.m * (self.rows + 1.0)
    }

    /// A weight and a divisor are at most a·d. The two more are for the divisor and for a term of the numerator.
    fn layout_along_rows(&self) -> Result<Layout, Error> {
        let mass = self.highest_pole_order() * self.d as f64 * (self.mass_of_f + 2.0);
        Layout::for_small_factors(&self.shape, self.lanes(), mass).ok_or_else(too_large_for_doubles)
    }

    fn layout_across_rows(&self) -> Result<Layout, Error> {
        let (terms, weight) = ((self.d - 1) * self.shape.degree, self.highest_pole_order() + self.m * self.d as f64);
        Layout::for_full_factors(&self.shape, self.lanes(), terms, weight).ok_or_else(too_large_for_doubles)
    }

    /// The nanoseconds of a batch of dot products in the kernel's ring.
    fn products(&self, shape: &Shape, transforms: f64, terms: f64) -> f64 {
        let [transform, term] = [(1, 0), (0, 1)].map(|(a, b)| product_operations(shape, FactorSize::Full, a, b));
        (transforms * transform + terms * term) * seconds_per_operation(self.backend) * 1e9
    }

    /// The nanoseconds of one operation on an owned number that is linear over Z_p.
    fn linear(&self) -> f64 {
        50.0 + 0.6 * (self.shape.radix.words * self.shape.element_words()) as f64
    }

    /// The nanoseconds of a product of the state by a square matrix.
    fn matrix_product(&self, size: f64) -> f64 {
        self.products(&self.shape, 3.0 * size * size, size.powi(3)) + size * size * self.linear()
    }

    fn element_bytes(&self) -> f64 {
        8.0 * self.shape.element_words() as f64
    }

    /// The blocks times the rows.
    fn all_rows(&self) -> f64 {
        (self.m - 1.0) * self.rows
    }

    /// The mean number of stretches in a row.
    fn row_length(&self) -> f64 {
        self.d as f64 * (self.rows + 1.0) / 2.0 - 1.0
    }

    /// The numerators, the splitting, and the rows that wait for the second phase.
    fn common(&self) -> Cost {
        let (d, coefficients) = (self.d as f64, self.all_rows() * self.row_length());
        let numerators =
            self.products(&self.shape, 2.2 * coefficients, d * coefficients) + coefficients * self.linear();
        let products = d * d * (2.0 + 3.0 * (self.shape.radix.digits as f64).log2().ceil());
        let splitting = self.products(&self.shape, 1.5 * products, products) + products * self.linear();
        let forms = 8.0 * Forms::words(&self.shape, self.d - 1) as f64 * (self.rows + self.m);
        cost(2e4 + numerators + splitting, forms + (3.0 * d * self.rows + 4.0 * d * d) * self.element_bytes())
    }

    /// Taking the words of one row to doubles or back.
    fn conversion(&self, layout: &Layout) -> f64 {
        ((self.d - 1).pow(2) * self.shape.degree) as f64 * 9.0 * (layout.words + self.shape.radix.words) as f64
    }

    fn along_rows(&self, way: Way) -> Result<Cost, Error> {
        let (d, n, stretches) = (self.d as f64, self.shape.degree as f64, self.all_rows() * self.row_length());
        let ring_step = (d - 1.0) * (self.products(&self.shape, d + 1.0, d) + (d + 8.0) * self.linear());
        let state = 2.0 * d * d * self.element_bytes();
        Ok(match way {
            Way::Tight => {
                let layout = self.layout_along_rows()?;
                let vectors = n * (layout.line() / self.vector) as f64;
                let per_product = if n == 1.0 { 0.3 } else { 0.26 };
                let step =
                    40.0 + 12.0 * n * layout.words as f64 + vectors * (3.0 + d * n * per_product) + 0.2 * d * n * n;
                let bytes = 8.0 * (2.0 * d * n * layout.line() as f64 + 2.0 * d * n * n);
                cost(stretches * self.p * step + self.all_rows() * self.conversion(&layout), bytes)
            }
            Way::Ring => cost(stretches * self.p * ring_step, state),
            Way::Giant(stride) => {
                let digits = self.shape.radix.digits as f64;
                let row = self.stretches(stride, self.d, self.row_length().min(digits));
                let between = ring_step + self.matrix_product(d) + d * d * digits * 0.5 * self.linear();
                let bytes = row.workspace_bytes as f64 + state * digits;
                cost(self.all_rows() * row.seconds * 1e9 + stretches * between, bytes)
            }
        })
    }

    fn across_rows(&self, way: Way) -> Result<Cost, Error> {
        let (width, n) = ((self.d - 1) as f64, self.shape.degree as f64);
        let stretches = (self.m - 1.0) * (self.rows + 0.5);
        let ring_step = 2.0 * self.matrix_product(width) + 2.0 * width * width * self.linear();
        let state = 6.0 * width * width * self.element_bytes();
        Ok(match way {
            Way::Tight => {
                let layout = self.layout_across_rows()?;
                let (words, size) = (layout.words as f64, width * n);
                let vectors = size * (layout.line() / self.vector) as f64;
                let step = 40.0 + 24.0 * size * words + vectors * (7.0 + 0.2 * size * (words + 1.0));
                let setup = 2.0 * width * width * (n - 1.0) * self.products(&self.shape, 3.0, 1.0);
                let conversions = (self.all_rows() + 2.0 * n) * self.conversion(&layout);
                let bytes = 8.0 * (2.0 * size * size * words + 3.0 * size * layout.line() as f64);
                cost(stretches * self.p * step + setup + conversions, bytes)
            }
            Way::Ring => cost(stretches * self.p * ring_step, state),
            Way::Giant(stride) => {
                let block = self.stretches(stride, self.d - 1, self.rows + 1.0);
                let between = ring_step + self.matrix_product(width);
                let bytes = block.workspace_bytes as f64 + state * self.rows;
                cost((self.m - 1.0) * block.seconds * 1e9 + stretches * between, bytes)
            }
        })
    }

    /// The ring in which a shift multiplies polynomials of this length.
    fn shift_shape(&self, length: f64) -> Shape {
        let reduction = Reduction::Fold { terms: 1, top_exponent: 0, weight: 2 };
        Shape::new(self.shape.radix.p, length as usize, self.shape.radix.digits, reduction)
    }

    /// `count` stretches of one recurrence, whose matrices have `size` rows.
    fn stretches(&self, stride: Stride, size: usize, count: f64) -> Cost {
        let (steps, n, words) = (stride.steps() as f64, self.shape.degree as f64, self.shape.radix.words as f64);
        let (giant_steps, series) = ((self.p / steps).floor(), (size * size) as f64 * n + 1.0);
        let transform = |length: f64| 1.3 * self.products(&self.shift_shape(length), 1.0, 0.5);
        // Each doubling takes four transforms, and all of them together as much as the last one twice.
        let doublings = if stride.doublings > 0 { 8.0 * transform(steps) } else { 0.0 };
        let shifts = doublings + (count + 1.0) * 1.2 * transform(steps + giant_steps);
        let places = 2.0 * steps + count * (giant_steps + (self.p - 1.0) % steps);
        let passes = stride.seed as f64 + f64::from(stride.doublings) + count * (giant_steps + steps).log2();
        let per_place = (0.35 * words * (words + 3.0)) * seconds_per_operation(self.backend) / 0.55e-9;
        let products = (size as f64 * n + 8.0) * (places * per_place + passes * (20.0 + 8.0 * per_place));
        cost(series * (shifts + products), series * 8.0 * words * (3.0 * steps + (count + 3.0) * giant_steps))
    }

    fn shift_constants(&self, stride: Stride) -> Cost {
        let (steps, starts) = (stride.steps() as f64, self.shape.radix.digits as f64);
        let length = steps + self.p / steps;
        let shape = self.shift_shape(length);
        let tables =
            3.0 * shape.ring_need().bytes() as f64 + shape.factors(FactorSize::Full, 1).bytes() as f64 * (starts + 4.0);
        let numbers = 3.0 * length * (64.0 * self.shape.radix.words as f64 + 48.0);
        cost(f64::from(stride.doublings + 1) * 4e4 + 700.0 * (6.0 * steps + starts * length), tables + numbers)
    }
}
