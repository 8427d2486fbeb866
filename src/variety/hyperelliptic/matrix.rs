//! The matrix of the p-th power Frobenius on the natural lift of any model y² + h·y = f.
//!
//! The *natural lift* reads each coefficient as an integer from 0 to p − 1. The deformation takes only monic models, so
//! that lift is made monic over Z_q, and the matrix is carried back. With Y = y for odd p and Y = 2y + h for p = 2:
//!
//! - **Odd degree.** If c is the leading coefficient of f, then x ↦ x/c and y ↦ y/c^g give a monic model. Basis element i
//!   is c^(g−1−i) times that of the monic model.
//! - **Even degree.** If κ is the leading coefficient of Q = Y², then Q/κ is monic, and each basis element is 1/√κ times
//!   that of the monic model. That root need not be in Z_q, but λ = √κ/σ(√κ) is, and it multiplies the whole matrix.

use num_bigint::BigInt;

use super::given::GivenCurve;
use super::run::Planner;
use super::{Count, CountPlan, Goal, Length, Lift, Pencil};
use crate::algebra::zq::{Buffer, Number, Zq};
use crate::algebra::{Fq, Poly};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::ceil_log;
use crate::kernel::{Element, Engine, Ring};
use crate::method::deformation::require_tail;
use crate::method::pipeline::with_margins;
use crate::method::route::Admit;
use crate::runtime::{Context, Cost, Recurrence, Threads, fingerprint};

/// The matrix, as the caller gets it.
pub(crate) struct ScaledMatrix {
    /// The least s for which p^s times the matrix is integral.
    pub(crate) scale: usize,
    /// That multiple modulo p^(digits + s): for each row and column, the coefficients of the entry. Column j is the image
    /// of basis element j.
    pub(crate) entries: Vec<Vec<Vec<BigInt>>>,
}

/// The request for a matrix. The model has positive genus g, deg h ≤ g + 1 and deg f ≤ 2g + 2, and is smooth at infinity
/// too. For odd p, h is zero.
pub(crate) struct MatrixProblem<'a> {
    pub(crate) field: &'a Fq,
    pub(crate) h: &'a Poly,
    pub(crate) f: &'a Poly,
    pub(crate) digits: usize,
}

/// A monic model over Z_q, and what each of its basis elements is multiplied by on the way back.
struct MonicLift {
    h: Vec<Number>,
    f: Vec<Number>,
    /// The image of basis element i is multiplied by `sources[i]`, and its coordinate j then by `targets[j]`.
    sources: Vec<Number>,
    targets: Vec<Number>,
}

impl MatrixProblem<'_> {
    /// Computes the matrix, unless `admit` refuses its cost.
    pub(crate) fn solve(&self, context: &Context<'_>, admit: Admit<'_>) -> Result<ScaledMatrix, Error> {
        with_margins(|margin| {
            let (goal, curve) =
                (Goal::Matrix { digits: self.digits }, GivenCurve { field: self.field, h: self.h, f: self.f });
            let plan = Planner::new(goal, self.field, curve, margin).fastest(context)?;
            let (terms, block, shape) = (plan.summation.terms(), self.field.p() as usize, &plan.shape);
            let seconds = plan.summation.layout.seconds_in_blocks(shape, terms, block, context.backend);
            admit(&Cost { terms, working_digits: shape.radix.digits, workspace_bytes: plan.need().bytes(), seconds })?;
            self.attempt(&plan, context)
        })
    }

    fn attempt(&self, plan: &CountPlan, context: &Context<'_>) -> Result<ScaledMatrix, Error> {
        let (field, dimension) = (self.field, plan.pencil.dimension());
        let zq = Zq::above(field, plan.shape.radix.digits, context.backend)?;
        let [h, f] = [self.h, self.f].map(|polynomial| zq.lift_polynomial(polynomial));
        let monic = match plan.pencil.degree % 2 {
            1 => MonicLift::of_odd_degree(&zq, plan.pencil, &h, &f),
            _ => MonicLift::of_even_degree(&zq, plan.pencil, &h, &f),
        };
        let monic = monic.ok_or_else(|| Error::new(ErrorKind::Check, "a leading coefficient is no unit"))?;
        let images = monic.images(&zq, field, plan, context)?;

        // The plan's scale serves every curve. This one may need less, and often none.
        let images: Vec<_> = images.iter().map(|entry| zq.truncate(entry, self.digits + plan.norm.scale)).collect();
        let is_spare = |&digits: &usize| images.iter().all(|entry| zq.is_divisible(entry, digits));
        let spare = (1..=plan.norm.scale).take_while(is_spare).count();
        let entry = |row: usize, column: usize| {
            zq.coefficients(&zq.shift(&images[column * dimension + row], -(spare as isize)))
        };
        let entries = (0..dimension).map(|row| (0..dimension).map(|column| entry(row, column)).collect()).collect();
        Ok(ScaledMatrix { scale: plan.norm.scale - spare, entries })
    }
}

impl MonicLift {
    fn of_odd_degree(zq: &Zq, pencil: Pencil, h: &[Number], f: &[Number]) -> Option<Self> {
        let (genus, leading) = (pencil.genus() as i64, f.last()?);
        let inverse = zq.invert(leading)?;
        let power = |exponent: i64| zq.pow(if exponent < 0 { &inverse } else { leading }, exponent.unsigned_abs());
        let rescale =
            |a: &[Number], weight: i64| a.iter().zip(0..).map(|(c, i)| zq.mul(c, &power(weight - i))).collect();
        let factors = |sign: i64| (0..2 * genus).map(|i| power(sign * (genus - 1 - i))).collect::<Vec<_>>();
        Some(Self {
            h: rescale(h, genus),
            f: rescale(f, 2 * genus),
            sources: zq.frobenius(&factors(1)),
            targets: factors(-1),
        })
    }

    fn of_even_degree(zq: &Zq, pencil: Pencil, h: &[Number], f: &[Number]) -> Option<Self> {
        let conjugate_ratio = |x: &Number| Some(zq.mul(x, &zq.invert(&zq.frobenius(std::slice::from_ref(x))[0])?));
        let divided =
            |a: &[Number], by: &Number| zq.invert(by).map(|by| a.iter().map(|c| zq.mul(c, &by)).collect::<Vec<_>>());
        let (mut f, top) = (f.to_vec(), f.get(pencil.degree).cloned().unwrap_or_else(|| zq.zero()));
        // `root` is λ modulo 2p, which decides between the two square roots of κ/σ(κ).
        let (h, leading, mut root) = if pencil.p == 2 {
            // With a the leading coefficient of h, Q/κ = (h/a)² + 4·(f − top·(h/a)²)/κ. And κ = a²·(1 + 4c), where the
            // square root of the second factor is 1 + 2w with w² + w = c, and σ(w) ≡ w².
            let (a, h) = (h.last()?, divided(h, h.last()?)?);
            f.resize(pencil.degree + 1, zq.zero());
            for (i, j) in (0..h.len()).flat_map(|i| (0..h.len()).map(move |j| (i, j))) {
                f[i + j] = zq.sub(&f[i + j], &zq.mul(&top, &zq.mul(&h[i], &h[j])));
            }
            let square = zq.mul(a, a);
            let twist = zq.combine([(1, &zq.integer(1)), (2, &zq.mul(&top, &zq.invert(&square)?))]);
            (h, zq.combine([(1, &square), (4, &top)]), zq.mul(&conjugate_ratio(a)?, &twist))
        } else {
            // σ(√κ) ≡ √κ^p.
            let root = zq.pow(&zq.invert(&top)?, u64::from(pencil.p / 2));
            (Vec::new(), top, root)
        };
        let ratio = conjugate_ratio(&leading)?;
        for _ in 0..ceil_log(2, zq.digits()) {
            root = zq.divide(&zq.add(&root, &zq.mul(&ratio, &zq.invert(&root)?)), 2);
        }
        let (sources, targets) = (vec![root; pencil.dimension()], vec![zq.integer(1); pencil.dimension()]);
        Some(Self { h, f: divided(&f, &leading)?, sources, targets })
    }

    /// p^scale times the images of the basis of the original model, one in each row.
    fn images(&self, zq: &Zq, field: &Fq, plan: &CountPlan, context: &Context<'_>) -> Result<Vec<Number>, Error> {
        let [h, f] = [&self.h, &self.f].map(|polynomial| {
            move |exponent: usize, _: &Ring<'_>, out: &mut Element| match polynomial.get(exponent) {
                Some(coefficient) => out.copy_from(coefficient),
                None => out.clear(),
            }
        });
        let (engine, mut workspace) = (Engine::require(context.backend)?, Buffer::new(plan.need())?);
        let lift = Lift::Given { h: &h, f: &f };
        let mut count = Count::start(plan, engine, field.modulus(), lift, Length::Planned, &mut workspace)?;

        let terms = count.terms();
        let sizes = [field.p().into(), terms as u64, zq.digits() as u64, self.h.len() as u64, self.f.len() as u64];
        let curve = self.h.iter().chain(&self.f).flat_map(|coefficient| coefficient.as_words().iter().copied());
        let fingerprint = fingerprint(sizes.into_iter().chain(field.modulus().iter().map(|&c| c.into())).chain(curve));
        // A given lift has no transport.
        let (summation, ring, memory, _) = count.recurrence();
        Recurrence { summation, ring, memory, filter: &mut |_| (), terms, fingerprint }.run(context)?;

        let mut images = Vec::new();
        let verdict = count.finish_matrix(&Threads, |_, matrix| images = zq.split(matrix.elements()));
        if !verdict.is_smooth.to_bool() {
            return Err(Error::new(ErrorKind::Singular, "the curve is singular"));
        }
        require_tail(verdict.tail_vanishes.to_bool())?;
        let factors = self.sources.iter().flat_map(|source| self.targets.iter().map(|target| zq.mul(source, target)));
        Ok(images.iter().zip(factors).map(|(entry, factor)| zq.mul(entry, &factor)).collect())
    }
}
