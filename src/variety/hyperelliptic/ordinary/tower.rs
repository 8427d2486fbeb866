//! Z_q with a generator t that is a Teichmüller lift, at precisions that double.
//!
//! There σ(t) = t^p, so σ and its inverse each cost about p products, and a polynomial over Z_p has its value at t as a
//! remainder. The modulus φ is the lift with φ(t^p) ≡ 0, found by Newton's iteration as in Harley's algorithm.

use super::contraction::{PartMap, fixed_point, gather, precisions};
use super::graeffe;
use crate::algebra::Fq;
use crate::algebra::zq::{Buffer, Multipliers, Number, Numbers, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::{Backend, Engine, FactorSize, Need, Reduction, Shape};

/// The ring at one precision.
pub(crate) struct Floor {
    pub(crate) zq: Zq,
    /// φ − t^n.
    lower: Number,
    /// t^n, as a factor.
    wrap: Multipliers,
    /// σ⁻¹(t) and σ⁻¹. The top floor has none.
    root: Option<(Number, PartMap)>,
}

/// The shape of a floor.
pub(crate) fn tower_shape(p: u32, degree: usize, digits: usize) -> Shape {
    let parts = degree.min(p as usize);
    Shape::new(p, degree, digits, Reduction::Dense).with_bounds(parts, 1).with_floating_products(parts.isqrt())
}

/// The memory of a tower, and of an iteration in it that keeps `numbers` numbers of the top floor.
pub(crate) fn tower_need(top: &Shape, numbers: usize) -> Need {
    let digits = top.radix.digits;
    let [ground, half] = [1, digits.div_ceil(2)].map(|digits| tower_shape(top.radix.p, top.degree, digits));
    // A floor has its ring and t^n, and the coefficients of σ⁻¹ and of one contraction.
    let floor = |shape: &Shape| shape.ring_need().and(shape.factors(FactorSize::Full, 2 * shape.dot_terms + 2));
    Need::all(&[
        // The floors below the top take as much again as the largest of them, and then a word's worth each.
        floor(&half).times(2),
        floor(&ground).times(digits.ilog2() as usize),
        half.elements(3 * half.dot_terms).and(PartMap::scratch_need(&half)),
        top.ring_need().times(2),
        Need::all(&[top.elements(numbers), top.factors(FactorSize::Full, 4), top.power_need()]),
    ])
}

impl Floor {
    fn new(zq: Zq) -> Self {
        let lower = zq.number(zq.ring().modulus());
        Self { wrap: zq.prepare(&[zq.combine([(-1, &lower)])]), root: None, lower, zq }
    }

    pub(super) fn digits(&self) -> usize {
        self.zq.digits()
    }

    /// Prepares `x` for [`Self::times`].
    pub(crate) fn factor(&self, x: &Number) -> Multipliers {
        self.zq.prepare(std::slice::from_ref(x))
    }

    pub(crate) fn times(&self, x: Number, factor: &Multipliers) -> Number {
        self.zq.update(x, |ring, x, scratch| ring.mul_factor(x, self.zq.factors(factor).get(0), scratch))
    }

    /// x·t^n.
    pub(crate) fn wrapped(&self, x: Number) -> Number {
        self.times(x, &self.wrap)
    }

    /// The polynomial x + leading·t^n at t^p.
    fn spread(&self, x: &Number, leading: i64) -> Number {
        let (p, degree) = (self.zq.shape().radix.p as usize, self.zq.shape().degree);
        (0..p).rfold(self.zq.integer(leading), |high, part| {
            let slots = (part * degree).div_ceil(p)..((part + 1) * degree).div_ceil(p);
            let high = if part + 1 == p && leading == 0 { high } else { self.wrapped(high) };
            self.zq.add(&high, &gather(&self.zq, x, slots.map(|slot| (slot * p - part * degree, slot))))
        })
    }

    /// σ(x).
    pub(super) fn frobenius(&self, x: &Number) -> Number {
        self.spread(x, 0)
    }

    /// The first multiples of `first` by the powers of `root`, one for each part.
    fn progression(&self, first: Number, root: &Number) -> Vec<Number> {
        let (factor, mut terms) = (self.factor(root), vec![first]);
        for j in 1..self.zq.shape().dot_terms {
            terms.push(self.times(terms[j - 1].clone(), &factor));
        }
        terms
    }

    /// σ⁻¹(x) is Σ σ⁻¹(t)^j·x_j, for the parts x_j of x.
    fn set_root(&mut self, root: &Number) {
        let root = self.zq.convert(root);
        let map = PartMap::new(&self.zq, &self.progression(self.zq.integer(1), &root));
        self.root = Some((root, map));
    }

    fn root(&self) -> &(Number, PartMap) {
        self.root.as_ref().expect("each floor below the top has σ⁻¹")
    }

    /// φ'(t).
    pub(super) fn derivative(&self) -> Number {
        let mut coefficients = self.zq.coefficients(&self.lower);
        coefficients.push(1.into());
        self.zq.element(&coefficients.iter().enumerate().skip(1).map(|(i, c)| c * i).collect::<Vec<_>>())
    }
}

/// The floors, from the ground up. Each has at most twice the digits of the one below.
pub(crate) struct Tower<'a> {
    pub(super) field: &'a Fq,
    pub(crate) floors: Vec<Floor>,
    scratch: Buffer,
}

impl<'a> Tower<'a> {
    /// For the generator of `field`, whose degree is at least 2. `pause` is called between floors, and may stop the work.
    pub(crate) fn new(
        field: &'a Fq,
        digits: usize,
        backend: Backend,
        pause: &dyn Fn() -> Result<(), Error>,
    ) -> Result<Self, Error> {
        // A ring with fewer digits can need more scratch space, if it multiplies in another way.
        let below_top = std::iter::successors(Some(digits.div_ceil(2)), |&k| (k > 1).then(|| k.div_ceil(2)));
        let needs = below_top.map(|digits| PartMap::scratch_need(&tower_shape(field.p(), field.degree(), digits)));
        let scratch = Buffer::new(needs.fold(Need::NOTHING, Need::or))?;
        let mut tower = Self { field, floors: Vec::new(), scratch };
        match field.p() {
            2 => tower.build_binary(digits, backend, pause)?,
            _ => tower.build_by_floors(digits, backend, pause)?,
        }
        Ok(tower)
    }

    /// For p = 2 the modulus is found first, without any ring that has it.
    fn build_binary(
        &mut self,
        digits: usize,
        backend: Backend,
        pause: &dyn Fn() -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (degree, engine) = (self.field.degree(), Engine::require(backend)?);
        let shape = |digits: usize| tower_shape(2, degree, digits);
        let modulus = graeffe::teichmuller_modulus(self.field, digits, backend, pause)?;
        // In a ring of degree n the leading coefficient has no slot.
        let mut lower = Numbers::zeros(shape(digits), 1);
        modulus.write(0..degree, &shape(digits), &mut lower.view_mut()[0]);
        for digits in precisions(digits.div_ceil(2), shape).into_iter().chain([digits]) {
            pause()?;
            self.floors.push(Floor::new(Zq::with_modulus(shape(digits), engine, &lower.view()[0])?));
        }
        // σ⁻¹ turns φ(t) = φ₀(t²) + t·φ₁(t²) = 0 into φ₀(t) + σ⁻¹(t)·φ₁(t) = 0.
        let (level, top) = (self.floors.len() - 2, &self.top().zq);
        let zq = &self.floors[level].zq;
        let [even, odd] = [0, 1].map(|first| {
            let mut part = top.zero();
            modulus.write((first..=degree).step_by(2), top.shape(), &mut part);
            zq.convert(&part)
        });
        let root = zq.sub(&zq.zero(), &zq.mul(&even, &self.invert(level, &odd)?));
        self.floors[..=level].iter_mut().for_each(|floor| floor.set_root(&root));
        Ok(())
    }

    /// Each floor gives the modulus of the next.
    fn build_by_floors(
        &mut self,
        digits: usize,
        backend: Backend,
        pause: &dyn Fn() -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (field, engine) = (self.field, Engine::require(backend)?);
        let (p, degree) = (field.p(), field.degree());
        let mut precisions: Vec<_> = std::iter::successors(Some(digits), |&k| (k > 1).then(|| k.div_ceil(2))).collect();
        let ground = tower_shape(p, degree, precisions.pop().unwrap_or(1));
        let mut ground = Floor::new(Zq::with_shape(ground, backend, field.modulus())?);
        let mut root = ground.zq.lift(field.conjugate_of_generator(degree - 1).coefficients());
        ground.set_root(&root);
        self.floors.push(ground);
        while let Some(digits) = precisions.pop() {
            pause()?;
            let (level, shape) = (self.floors.len() - 1, tower_shape(p, degree, digits));
            let (below, known) = (&self.floors[level], self.floors[level].digits() as isize);
            let (draft, zq) = (Floor::new(Zq::with_modulus(shape, engine, &below.lower)?), below.zq.clone());
            // With φ + p^k·e·φ' for φ, the condition becomes σ(e) = p·t^(p−1)·e − φ(t^p)/(p^k·σ(φ')).
            let (error, derivative) = (draft.zq.shift(&draft.spread(&draft.lower, 1), -known), below.derivative());
            let offset = zq.mul(&zq.convert(&error), &below.frobenius(&self.invert(level, &derivative)?));
            let slope = zq.shift(&zq.pow(&zq.lift(&[0, 1]), u64::from(p - 1)), 1);
            let step = self.solve(level, digits - known as usize, &slope, &zq.combine([(-1, &offset)]));
            let step = draft.zq.shift(&draft.zq.convert(&zq.mul(&step, &derivative)), known);
            let mut floor = Floor::new(Zq::with_modulus(shape, engine, &draft.zq.add(&draft.lower, &step))?);
            if !precisions.is_empty() {
                let wide = &floor.zq;
                root = wide.convert(&root);
                let error = wide.shift(&wide.sub(&wide.lift(&[0, 1]), &floor.frobenius(&root)), -known);
                let step = self.root(level, &zq.convert(&error));
                root = wide.add(&root, &wide.shift(&wide.convert(&step), known));
                floor.set_root(&root);
            }
            self.floors.push(floor);
        }
        Ok(())
    }

    pub(crate) fn top(&self) -> &Floor {
        &self.floors[self.floors.len() - 1]
    }

    /// 1/x on a floor.
    pub(crate) fn invert(&self, level: usize, x: &Number) -> Result<Number, Error> {
        let ground = &self.floors[0].zq;
        let inverse = self.field.inv(&self.field.element(&ground.residue(x)));
        let inverse = inverse.ok_or_else(|| Error::new(ErrorKind::Check, "a number that must be a unit is not"))?;
        let (mut inverse, mut known) = (ground.lift(inverse.coefficients()), 1);
        for Floor { zq, .. } in &self.floors[..=level] {
            (inverse, known) = (zq.refine_inverse(zq.convert(&inverse), known, &zq.convert(x)), zq.digits());
        }
        Ok(inverse)
    }

    /// σ⁻¹(x), on a floor below the top.
    pub(super) fn root(&mut self, level: usize, x: &Number) -> Number {
        self.floors[level].root().1.apply(x, &mut self.scratch)
    }

    /// The x with σ(x) = slope·x + offset modulo p^digits, on a floor below the top. `slope` is a multiple of p.
    pub(super) fn solve(&mut self, level: usize, digits: usize, slope: &Number, offset: &Number) -> Number {
        let [slope, offset] = [slope, offset].map(|x| self.root(level, x));
        let floor = &self.floors[level];
        let (rings, coefficients) = (self.floors[..=level].iter(), floor.progression(slope, &floor.root().0));
        fixed_point(rings.map(|floor| &floor.zq), &coefficients, &offset, digits, &mut self.scratch)
    }
}
