//! What the kernel's tests share: a ring on each back end, beside a model of it in schoolbook arithmetic on big integers.

use bytemuck::TransparentWrapper;
use num_bigint::{BigInt, Sign};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::integer::P_LIMIT;
use super::{
    Backend, Dimensions, Element, Elements, ElementsMut, Engine, MatrixMut, Memory, Need, Packing, Reduction, Ring,
    Shape,
};

/// An element of the model: its n coefficients, from 0 up to p^ε.
pub(crate) type Exact = Vec<BigInt>;

/// Irreducible moduli with their p: prime fields, and sparse and dense extensions.
pub(crate) const FIELDS: [(u32, &[u32]); 6] = [
    (2, &[1, 1]),
    (7, &[0, 1]),
    (3, &[2, 2, 1]),
    (5, &[1, 1, 3, 1]),
    (2, &[1, 1, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1]),
    (3, &[1; 17]),
];

pub(crate) fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(0)
}

pub(crate) fn backends() -> impl Iterator<Item = Backend> {
    [Backend::Portable, Backend::Avx2, Backend::Avx512].into_iter().filter(|backend| backend.is_available())
}

/// Lends exactly `need` of memory that is full of rubbish, since no routine may count on its contents.
pub(crate) fn with_memory<T>(need: Need, work: impl FnOnce(&mut Memory) -> T) -> T {
    work(Memory::wrap_mut(&mut vec![0xdead_beef_dead_beef; need.to_words()]))
}

/// Z\[t\]/(f, p^ε).
#[derive(Clone)]
pub(crate) struct Model {
    modulus: Vec<u32>,
    power: BigInt,
}

impl Model {
    pub(crate) fn new(p: u32, modulus: &[u32], digits: usize) -> Self {
        Self { modulus: modulus.to_vec(), power: BigInt::from(p).pow(digits as u32) }
    }

    /// The remainder of any polynomial.
    pub(crate) fn reduce(&self, mut x: Vec<BigInt>) -> Exact {
        let n = self.modulus.len() - 1;
        while x.len() > n {
            let (top, at) = (x.pop().unwrap(), x.len() - n);
            (0..n).for_each(|i| x[at + i] -= &top * self.modulus[i]);
        }
        x.resize(n, BigInt::ZERO);
        x.iter().map(|c| (c % &self.power + &self.power) % &self.power).collect()
    }

    pub(crate) fn integer(&self, value: impl Into<BigInt>) -> Exact {
        self.reduce(vec![value.into()])
    }

    /// a + weight·b.
    pub(crate) fn add(&self, a: &Exact, weight: i64, b: &Exact) -> Exact {
        self.reduce(a.iter().zip(b).map(|(a, b)| a + b * weight).collect())
    }

    pub(crate) fn mul(&self, a: &Exact, b: &Exact) -> Exact {
        let mut product = vec![BigInt::ZERO; 2 * a.len() - 1];
        for (i, a) in a.iter().enumerate() {
            b.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
        }
        self.reduce(product)
    }

    pub(crate) fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Exact, &'a Exact)>) -> Exact {
        pairs.fold(self.integer(0), |sum, (a, b)| self.add(&sum, 1, &self.mul(a, b)))
    }

    /// The product of matrices that are given row by row, where a has `inner` columns.
    pub(crate) fn mul_matrices(&self, a: &[Exact], b: &[Exact], inner: usize) -> Vec<Exact> {
        let columns = b.len() / inner;
        let entry = |row: &[Exact], column: usize| self.dot(row.iter().zip(b[column..].iter().step_by(columns)));
        a.chunks(inner).flat_map(|row| (0..columns).map(move |column| entry(row, column))).collect()
    }

    pub(crate) fn random(&self, rng: &mut impl Rng) -> Exact {
        let mut bytes = vec![0; self.power.bits() as usize / 8 + 2];
        let mut draw = |_| {
            rng.fill_bytes(&mut bytes);
            BigInt::from_bytes_le(Sign::Plus, &bytes)
        };
        self.reduce((1..self.modulus.len()).map(&mut draw).collect())
    }

    pub(crate) fn randoms(&self, count: usize, rng: &mut impl Rng) -> Vec<Exact> {
        (0..count).map(|_| self.random(rng)).collect()
    }

    /// The element whose words are all as large as they can be.
    pub(crate) fn largest(&self) -> Exact {
        vec![&self.power - 1; self.modulus.len() - 1]
    }
}

/// A ring of the kernel, with its model.
pub(crate) struct Fixture {
    pub(crate) shape: Shape,
    pub(crate) model: Model,
    engine: Engine,
    kept: Vec<u64>,
}

/// Elements in the kernel's form.
pub(crate) struct Loaded(Shape, Vec<u64>);

impl Loaded {
    pub(crate) fn view(&self) -> Elements<'_> {
        Elements::from_words(&self.0, &self.1)
    }

    pub(crate) fn view_mut(&mut self) -> ElementsMut<'_> {
        ElementsMut::from_words(&self.0, &mut self.1)
    }

    pub(crate) fn matrix(&mut self, dimensions: Dimensions) -> MatrixMut<'_> {
        MatrixMut::new(self.view_mut(), dimensions)
    }
}

/// The shape in lanes, and in limbs if they hold p.
pub(crate) fn shapes(p: u32, modulus: &[u32], digits: usize) -> impl Iterator<Item = Shape> {
    let packings = [Packing::Lanes, Packing::Limbs].into_iter().take(if p < P_LIMIT { 2 } else { 1 });
    packings.map(move |packing| Shape::packed(packing, p, modulus.len() - 1, digits, Reduction::of(modulus)))
}

/// The ring on each back end, for dot products of up to 64 terms and small factors up to 1000.
pub(crate) fn rings(p: u32, modulus: &[u32], digits: usize) -> impl Iterator<Item = Fixture> {
    shapes(p, modulus, digits).flat_map(|shape| rings_of(shape.with_bounds(64, 1000), modulus))
}

/// The ring of this shape on each back end.
pub(crate) fn rings_of(shape: Shape, modulus: &[u32]) -> impl Iterator<Item = Fixture> {
    let model = Model::new(shape.radix.p, modulus, shape.radix.digits);
    backends().take(if shape.has_limbs() { 1 } else { usize::MAX }).filter_map(Engine::new).map(move |engine| {
        let kept = with_memory(shape.ring_need().and(shape.basic_need()), |memory| {
            Ring::build(shape, engine, modulus, memory);
            Memory::peel_ref(memory.split(shape.ring_need()).0).to_vec()
        });
        Fixture { shape, model: model.clone(), engine, kept }
    })
}

impl Fixture {
    pub(crate) fn ring(&self) -> Ring<'_> {
        Ring::attach(self.shape, self.engine, Memory::wrap_ref(&self.kept))
    }

    pub(crate) fn load(&self, values: &[Exact]) -> Loaded {
        let (shape, base) = (&self.shape, self.shape.radix.base);
        let mut loaded = Loaded(*shape, vec![0; values.len() * shape.element_words()]);
        for (x, value) in loaded.view_mut().iter_mut().zip(values) {
            for (slot, coefficient) in value.iter().enumerate() {
                let quotients = core::iter::successors(Some(coefficient.clone()), |rest| Some(rest / base));
                x.set_coefficient(shape, slot, quotients.map(|rest| u64::try_from(rest % base).unwrap()));
            }
        }
        loaded
    }

    /// The coefficients of an element, which must be reduced.
    pub(crate) fn read(&self, x: &Element) -> Exact {
        let base = self.shape.radix.base;
        let horner = |high: BigInt, word: u64| {
            assert!(word < base, "a word is not carried");
            high * base + word
        };
        let slots = (0..self.shape.stride).map(|slot| x.coefficient(&self.shape, slot).rfold(BigInt::ZERO, horner));
        let mut coefficients: Vec<_> = slots.collect();
        assert!(coefficients.drain(self.shape.degree..).all(|c| c == BigInt::ZERO), "a spare slot is in use");
        coefficients
    }

    pub(crate) fn read_all(&self, elements: Elements<'_>) -> Vec<Exact> {
        elements.iter().map(|x| self.read(x)).collect()
    }

    /// Applies an operation to `x`, with the scratch space of a power.
    pub(crate) fn apply(&self, x: &Exact, operation: impl FnOnce(&Ring<'_>, &mut Element, &mut Memory)) -> Exact {
        let mut loaded = self.load(core::slice::from_ref(x));
        with_memory(self.shape.power_need(), |scratch| operation(&self.ring(), &mut loaded.view_mut()[0], scratch));
        self.read(&loaded.view()[0])
    }

    /// Applies an operation to `x` and `y`.
    pub(crate) fn apply_to_pair(
        &self,
        x: &Exact,
        y: &Exact,
        operation: impl FnOnce(&Ring<'_>, &mut Element, &Element, &mut Memory),
    ) -> Exact {
        let y = self.load(core::slice::from_ref(y));
        self.apply(x, |ring, x, scratch| operation(ring, x, &y.view()[0], scratch))
    }

    /// σ(t).
    pub(crate) fn sigma(&self) -> Exact {
        let root = |ring: &Ring<'_>, x: &mut Element, _: &mut Memory| {
            with_memory(self.shape.frobenius_need(), |scratch| ring.write_frobenius(x, scratch));
        };
        self.apply(&self.model.integer(0), root)
    }

    /// The value of `x` at `image`, by Horner's rule in the model.
    pub(crate) fn substitute(&self, x: &Exact, image: &Exact) -> Exact {
        let model = &self.model;
        x.iter().rfold(model.integer(0), |high, c| model.add(&model.mul(&high, image), 1, &model.integer(c.clone())))
    }
}
