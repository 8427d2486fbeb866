//! Z_q with a generator t that is a Teichmüller lift, at precisions that double.
//!
//! There σ(t) = t^p, so σ and its inverse each cost about p products, and a polynomial over Z_p has its value at t as a
//! remainder. The modulus φ is the lift with φ(t^p) ≡ 0, found by Newton's iteration as in Harley's algorithm.

use crate::algebra::Fq;
use crate::algebra::zq::{Buffer, Multipliers, Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::{Backend, Batch, Engine, FactorSize, Memory, Reduction, Shape};

/// The ring at one precision.
pub(super) struct Floor {
    pub(super) zq: Zq,
    /// φ − t^n.
    lower: Number,
    /// t^n, as a factor.
    wrap: Multipliers,
    /// The first powers of σ⁻¹(t), as factors. The top floor has none.
    roots: Multipliers,
}

/// The shape of a floor.
pub(super) fn shape(p: u32, degree: usize, digits: usize) -> Shape {
    Shape::new(p, degree, digits, Reduction::Dense).with_bounds(degree.min(p as usize), 1)
}

impl Floor {
    fn new(zq: Zq) -> Self {
        let lower = zq.number(zq.ring().modulus());
        Self { wrap: zq.prepare(&[zq.combine([(-1, &lower)])]), roots: zq.prepare(&[]), lower, zq }
    }

    pub(super) fn digits(&self) -> usize {
        self.zq.digits()
    }

    /// Prepares `x` for [`Self::times`].
    pub(super) fn factor(&self, x: &Number) -> Multipliers {
        self.zq.prepare(std::slice::from_ref(x))
    }

    pub(super) fn times(&self, x: Number, factor: &Multipliers) -> Number {
        self.zq.update(x, |ring, x, scratch| ring.mul_factor(x, self.zq.factors(factor).get(0), scratch))
    }

    /// x·t^n.
    pub(super) fn wrapped(&self, x: Number) -> Number {
        self.times(x, &self.wrap)
    }

    /// The element with the coefficients of `x` in the slots of `moves`, which are pairs (to, from).
    fn gather(&self, x: &Number, moves: impl Iterator<Item = (usize, usize)>) -> Number {
        let (mut out, shape) = (self.zq.zero(), self.zq.shape());
        moves.for_each(|(to, from)| out.set_coefficient(shape, to, x.coefficient(shape, from)));
        out
    }

    /// The polynomial x + leading·t^n at t^p.
    fn spread(&self, x: &Number, leading: i64) -> Number {
        let (p, degree) = (self.zq.shape().radix.p as usize, self.zq.shape().degree);
        (0..p).rfold(self.zq.integer(leading), |high, part| {
            let slots = (part * degree).div_ceil(p)..((part + 1) * degree).div_ceil(p);
            let high = if part + 1 == p && leading == 0 { high } else { self.wrapped(high) };
            self.zq.add(&high, &self.gather(x, slots.map(|slot| (slot * p - part * degree, slot))))
        })
    }

    /// σ(x).
    pub(super) fn frobenius(&self, x: &Number) -> Number {
        self.spread(x, 0)
    }

    /// σ⁻¹(x) = Σ σ⁻¹(t)^j·x_j(t), where x = Σ t^j·x_j(t^p).
    fn root(&self, x: &Number, scratch: &mut Memory) -> Number {
        let (shape, ring) = (self.zq.shape(), self.zq.ring());
        let part = |first: usize| self.gather(x, (first..shape.degree).step_by(shape.radix.p as usize).enumerate());
        let (parts, mut root): (Vec<_>, _) = ((0..shape.dot_terms).map(part).collect(), self.zq.zero());
        let batch = Batch {
            operands: parts.len(),
            operand: &|index| &parts[index],
            factors: self.zq.factors(&self.roots),
            results: 1,
            terms: &|_, terms| (0..parts.len()).for_each(|index| terms.push(index, index)),
        };
        ring.multiply(&batch, scratch).write(0, &mut root);
        root
    }

    fn set_root(&mut self, root: &Number) {
        let factor = self.factor(root);
        let powers = std::iter::successors(Some(self.zq.integer(1)), |power| Some(self.times(power.clone(), &factor)));
        self.roots = self.zq.prepare(&powers.take(self.zq.shape().dot_terms).collect::<Vec<_>>());
    }

    /// φ'(t).
    pub(super) fn derivative(&self) -> Number {
        let mut coefficients = self.zq.coefficients(&self.lower);
        coefficients.push(1.into());
        self.zq.element(&coefficients.iter().enumerate().skip(1).map(|(i, c)| c * i).collect::<Vec<_>>())
    }
}

/// The floors, from one digit up. Each has at most twice the digits of the one below.
pub(super) struct Tower<'a> {
    pub(super) field: &'a Fq,
    pub(super) floors: Vec<Floor>,
    scratch: Buffer,
}

impl<'a> Tower<'a> {
    /// For the generator of `field`, whose degree is at least 2. `pause` is called between floors, and may stop the work.
    pub(super) fn new(
        field: &'a Fq,
        digits: usize,
        backend: Backend,
        pause: &dyn Fn() -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let (p, degree, engine) = (field.p(), field.degree(), Engine::require(backend)?);
        let mut precisions: Vec<_> = std::iter::successors(Some(digits), |&k| (k > 1).then(|| k.div_ceil(2))).collect();
        let scratch = shape(p, degree, digits.div_ceil(2));
        let scratch = Buffer::new(scratch.batch_need(FactorSize::Full, scratch.dot_terms, 1))?;
        let mut ground =
            Floor::new(Zq::with_shape(shape(p, degree, precisions.pop().unwrap_or(1)), backend, field.modulus())?);
        let mut root = ground.zq.lift(field.conjugate_of_generator(degree - 1).coefficients());
        ground.set_root(&root);
        let mut tower = Self { field, floors: vec![ground], scratch };
        while let Some(digits) = precisions.pop() {
            pause()?;
            let (level, shape) = (tower.floors.len() - 1, shape(p, degree, digits));
            let (below, known) = (&tower.floors[level], tower.floors[level].digits() as isize);
            let (draft, zq) = (Floor::new(Zq::with_modulus(shape, engine, &below.lower)?), below.zq.clone());
            // With φ + p^k·e·φ' for φ, the condition becomes σ(e) = p·t^(p−1)·e − φ(t^p)/(p^k·σ(φ')).
            let (error, derivative) = (draft.zq.shift(&draft.spread(&draft.lower, 1), -known), below.derivative());
            let offset = zq.mul(&zq.convert(&error), &below.frobenius(&tower.invert(level, &derivative)?));
            let slope = zq.shift(&zq.pow(&zq.lift(&[0, 1]), u64::from(p - 1)), 1);
            let step = tower.solve(level, digits - known as usize, &slope, &zq.combine([(-1, &offset)]));
            let step = draft.zq.shift(&draft.zq.convert(&zq.mul(&step, &derivative)), known);
            let mut floor = Floor::new(Zq::with_modulus(shape, engine, &draft.zq.add(&draft.lower, &step))?);
            if !precisions.is_empty() {
                let wide = &floor.zq;
                root = wide.convert(&root);
                let error = wide.shift(&wide.sub(&wide.lift(&[0, 1]), &floor.frobenius(&root)), -known);
                let step = tower.floors[level].root(&zq.convert(&error), &mut tower.scratch);
                root = wide.add(&root, &wide.shift(&wide.convert(&step), known));
                floor.set_root(&root);
            }
            tower.floors.push(floor);
        }
        Ok(tower)
    }

    pub(super) fn top(&self) -> &Floor {
        &self.floors[self.floors.len() - 1]
    }

    /// 1/x on a floor.
    pub(super) fn invert(&self, level: usize, x: &Number) -> Result<Number, Error> {
        let ground = &self.floors[0].zq;
        let inverse = self.field.inv(&self.field.element(&ground.residue(x)));
        let inverse = inverse.ok_or_else(|| Error::new(ErrorKind::Check, "a number that must be a unit is not"))?;
        Ok(self.floors[..=level].windows(2).fold(ground.lift(inverse.coefficients()), |inverse, pair| {
            let zq = &pair[1].zq;
            zq.refine_inverse(zq.convert(&inverse), pair[0].digits(), &zq.convert(x))
        }))
    }

    /// The x with σ(x) = slope·x + offset modulo p^digits, on a floor below the top. `slope` is a multiple of p.
    pub(super) fn solve(&mut self, level: usize, digits: usize, slope: &Number, offset: &Number) -> Number {
        let slopes: Vec<_> = self.floors[..=level].iter().map(|floor| floor.factor(&floor.zq.convert(slope))).collect();
        solve_by_halves(&self.floors[..=level], &slopes, digits, offset, &mut self.scratch)
    }
}

/// Finds the low digits on the floor below, and then the high ones from what those leave over.
fn solve_by_halves(
    floors: &[Floor],
    slopes: &[Multipliers],
    digits: usize,
    offset: &Number,
    scratch: &mut Memory,
) -> Number {
    let (level, floor) = (floors.len() - 1, &floors[floors.len() - 1]);
    let (zq, offset) = (&floor.zq, floor.zq.convert(offset));
    let Some(known) = floors[..level].last().map(Floor::digits) else { return floor.root(&offset, scratch) };
    let low = zq.convert(&solve_by_halves(&floors[..level], slopes, digits.min(known), &offset, scratch));
    if digits <= known {
        return low;
    }
    let image = floor.times(low.clone(), &slopes[level]);
    let rest = zq.combine([(1, &image), (1, &offset), (-1, &floor.frobenius(&low))]);
    let high = solve_by_halves(&floors[..level], slopes, digits - known, &zq.shift(&rest, -(known as isize)), scratch);
    zq.add(&low, &zq.shift(&zq.convert(&high), known as isize))
}
