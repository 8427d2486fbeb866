//! The kernel's rings against a big-integer model, on every back end.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use rand_core::Rng;

use super::*;
use crate::algebra::ramified::RamifiedRing;
use crate::algebra::seeded_rng;
use crate::algebra::tests::dense_field;
use crate::kernel::{Batch, FactorSize};

/// Z\[t\]/(f, p^ε), by schoolbook arithmetic.
struct Model {
    modulus: Vec<u32>,
    power: BigInt,
}

impl Model {
    fn reduce(&self, mut x: Vec<BigInt>) -> Vec<BigInt> {
        let n = self.modulus.len() - 1;
        while x.len() > n {
            let (top, at) = (x.pop().unwrap(), x.len() - n);
            (0..n).for_each(|i| x[at + i] -= &top * self.modulus[i]);
        }
        x.iter().map(|c| c.mod_floor(&self.power)).collect()
    }

    fn mul(&self, a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
        let mut product = vec![BigInt::ZERO; 2 * a.len() - 1];
        for (i, a) in a.iter().enumerate() {
            b.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
        }
        self.reduce(product)
    }

    fn random(&self, rng: &mut impl Rng) -> Vec<BigInt> {
        let mut bytes = vec![0; self.power.bits() as usize / 8 + 2];
        let mut draw = |_| {
            rng.fill_bytes(&mut bytes);
            BigInt::from_bytes_le(Sign::Plus, &bytes)
        };
        self.reduce((1..self.modulus.len()).map(&mut draw).collect())
    }

    fn largest(&self) -> Vec<BigInt> {
        vec![&self.power - 1; self.modulus.len() - 1]
    }
}

pub(crate) fn backends() -> impl Iterator<Item = Backend> {
    [Backend::Portable, Backend::Avx2, Backend::Avx512].into_iter().filter(|backend| backend.is_available())
}

fn each_ring(p: u32, modulus: &[u32], digits: usize, mut check: impl FnMut(&Zq, &Model)) {
    let model = Model { modulus: modulus.to_vec(), power: BigInt::from(p).pow(digits as u32) };
    backends().for_each(|backend| check(&Zq::new(p, modulus, digits, backend).unwrap(), &model));
}

const PRECISIONS: [(u32, usize); 8] = [(2, 1), (2, 48), (2, 150), (3, 31), (3, 72), (7, 140), (4099, 5), (65521, 7)];

/// Products need no irreducibility, so this covers every length of transform with sparse and dense moduli.
#[test]
fn products_match_the_model_in_every_degree() {
    let mut rng = seeded_rng();
    for n in (1..=66).chain([72, 88, 100, 120, 129]) {
        let (p, digits) = PRECISIONS[n % PRECISIONS.len()];
        for top in [n / 2, n - 1] {
            let mut modulus = vec![0; n + 1];
            (modulus[0], modulus[top / 2], modulus[top], modulus[n]) = (p - 1, rng.next_u32() % p, p - 1, 1);
            each_ring(p, &modulus, digits, |zq, model| {
                for (a, b) in [(model.random(&mut rng), model.random(&mut rng)), (model.largest(), model.largest())] {
                    let product = zq.mul(&zq.element(&a), &zq.element(&b));
                    assert_eq!(product, zq.element(&model.mul(&a, &b)), "p = {p}, {digits} digits, {modulus:?}");
                }
            });
        }
    }
}

/// Z_q\[π\] against polynomials in π over the model, folded by π^e = −p. That gives all the laws of a ring.
#[test]
fn ramified_products_match_the_model() {
    let mut rng = seeded_rng();
    for ((p, digits), e) in PRECISIONS.into_iter().zip([1, 3, 1, 2, 2, 6, 9, 4]) {
        for modulus in [&[1, 1][..], &[p - 1, 1, 0, 0, 0, 1], &[1; 10]] {
            each_ring(p, modulus, digits, |zq, model| {
                let mut random = || (0..e).map(|_| model.random(&mut rng)).collect::<Vec<_>>();
                for [a, b] in [[random(), random()], [(); 2].map(|()| vec![model.largest(); e])] {
                    let mut expected = vec![zq.zero(); e];
                    for (i, j) in (0..e).flat_map(|i| (0..e).map(move |j| (i, j))) {
                        let (total, term) = (&mut expected[(i + j) % e], zq.element(&model.mul(&a[i], &b[j])));
                        *total = zq.combine([(1, &*total), (if i + j < e { 1 } else { -i64::from(p) }, &term)]);
                    }
                    let [a, b] = [a, b].map(|x| x.iter().map(|c| zq.element(c)).collect::<Vec<_>>());
                    assert_eq!(
                        RamifiedRing::new(&zq, b.len()).unwrap().mul(&a, &b),
                        expected,
                        "p = {p}, e = {e}, {modulus:?}"
                    );
                }
            });
        }
    }
}

#[test]
fn frobenius_is_an_automorphism_of_a_ramified_ring() {
    let mut rng = seeded_rng();
    for (p, n, digits) in [(3, 9, 40), (5, 4, 33), (11, 1, 8)] {
        each_ring(p, dense_field(p, n, &mut rng).modulus(), digits, |zq, model| {
            let [a, b] = [(); 2].map(|()| (1..p).map(|_| zq.element(&model.random(&mut rng))).collect::<Vec<_>>());
            let product = RamifiedRing::new(&zq, b.len()).unwrap().mul(&zq.frobenius(&a), &zq.frobenius(&b));
            assert_eq!(product, zq.frobenius(&RamifiedRing::new(&zq, b.len()).unwrap().mul(&a, &b)));
        });
    }
}

/// The sum of `terms` times x·factor, as one dot product.
fn dot(zq: &Zq, size: FactorSize, terms: usize, [x, factor]: [&[BigInt]; 2]) -> Vec<BigInt> {
    let (ring, shape, x, mut out) = (zq.ring(), zq.shape(), zq.element(x), zq.zero());
    let mut memory = Buffer::small(shape.factors(size, 1).and(shape.basic_need().or(shape.batch_need(size, 1, 1))));
    let (mut factors, scratch) = memory.factors(&ring, size, 1);
    factors.set(&ring, 0, &zq.element(factor), scratch);
    let batch = Batch {
        operands: 1,
        operand: &|_| &x,
        factors: factors.view(),
        results: 1,
        terms: &|_, list| (0..terms).for_each(|_| list.push(0, 0)),
    };
    ring.multiply(&batch, scratch).write(0, &mut out);
    zq.coefficients(&out)
}

/// Every length of the complex transform, with the largest factors that its error bound allows.
#[test]
fn products_in_floating_point_are_exact_at_their_limit() {
    let (mut rng, terms) = (seeded_rng(), 5);
    for n in (2..=34).chain([47, 48, 50, 64, 65, 81, 100, 112, 113, 160, 190, 224, 225, 450]) {
        let (p, digits) = [(2, 48), (2, 150), (3, 9), (3, 31), (3, 74), (3, 80), (7, 51), (251, 11)][n % 8];
        let mut modulus = vec![0; n + 1];
        [0, n / 2, n / 3, 1][..1 + n % 4].iter().for_each(|&exponent| modulus[exponent] = (p - 1).min(6));
        modulus[n] = 1;
        let shape = Shape::new(p, n, digits, Reduction::of(&modulus));
        let with_bound = |bound: u64| shape.with_bounds(terms, bound).with_small_sums(terms, terms as u64 * bound);
        // The first bound is the largest at which the last word stays whole, if it ever does.
        let limit = |fits: &dyn Fn(Shape) -> bool| {
            (0..24).rev().fold(0, |b, bit| b | u64::from(fits(with_bound(b | 1 << bit))) << bit)
        };
        let bounds = [limit(&|s| s.small_cost() == with_bound(1).small_cost()), limit(&|s| s.floating().is_some())];
        let model = Model { modulus: modulus.clone(), power: BigInt::from(p).pow(digits as u32) };
        let sign = if shape.radix.words > 1 { -1 } else { 1 };
        for bound in bounds {
            let top = bound.min(u64::from(p).saturating_pow(digits as u32) - 1) as i64;
            let factors =
                [vec![top; n], (0..n).map(|_| if rng.next_u32() % 2 == 0 { top } else { sign * top }).collect()];
            for (factor, x) in factors.into_iter().zip([model.largest(), model.random(&mut rng)]) {
                let factor = model.reduce(factor.into_iter().map(BigInt::from).collect());
                let expected = model.reduce(model.mul(&x, &factor).iter().map(|c| c * terms).collect());
                for backend in backends() {
                    let zq = Zq::with_shape(with_bound(bound), backend, &modulus).unwrap();
                    assert_eq!(
                        dot(&zq, FactorSize::Small, terms, [&x, &factor]),
                        expected,
                        "p = {p}, n = {n}, bound {bound}"
                    );
                }
            }
        }
    }
}

#[test]
fn short_combinations_match_the_model() {
    let mut rng = seeded_rng();
    let weights: [&[i64]; 8] =
        [&[], &[1], &[8191], &[-8191], &[4096, -4096], &[-3, -8000, -188], &[5, -1, 0, 8185], &[1; 5]];
    for (p, digits) in PRECISIONS.into_iter().chain([(2, 49), (3, 61)]) {
        each_ring(p, &[1, 1, 0, 0, 0, 0, 0, 0, 0, 1], digits, |zq, model| {
            for (weights, is_largest) in weights.into_iter().flat_map(|weights| [(weights, false), (weights, true)]) {
                let values: Vec<_> =
                    weights.iter().map(|_| if is_largest { model.largest() } else { model.random(&mut rng) }).collect();
                let expected = (0..9).map(|slot| values.iter().zip(weights).map(|(x, w)| &x[slot] * w).sum()).collect();
                let elements: Vec<_> = values.iter().map(|x| zq.element(x)).collect();
                let sum = zq.update(zq.integer(1), |ring, out, scratch| {
                    ring.combine(out, elements.iter().map(|x| &**x).zip(weights.iter().copied()), scratch);
                });
                assert_eq!(sum, zq.element(&model.reduce(expected)), "p = {p}, {digits} digits, {weights:?}");
            }
        });
    }
}

#[test]
fn long_dot_products_of_the_largest_elements_do_not_overflow() {
    for (p, digits) in PRECISIONS {
        for modulus in [&[1, 1][..], &[p - 1, p - 1, 0, 0, 1], &[1, 1, 1, 1]] {
            each_ring(p, modulus, digits, |zq, model| {
                let constant = |value: i32| model.reduce(vec![value.into(); modulus.len() - 1]);
                let negative = if modulus.len() > 2 && zq.shape().radix.words > 1 { -999 } else { 1 };
                for (size, factor) in [
                    (FactorSize::Full, model.largest()),
                    (FactorSize::Small, constant(999)),
                    (FactorSize::Small, constant(negative)),
                ] {
                    let (terms, x) = (4000, model.largest());
                    let expected = model.mul(&x, &factor).iter().map(|c| c * terms).collect();
                    assert_eq!(
                        dot(&zq.with_bounds(terms, 1000).unwrap(), size, terms, [&x, &factor]),
                        model.reduce(expected)
                    );
                }
            });
        }
    }
}

#[test]
fn sums_shifts_and_quotients_match_the_model() {
    let mut rng = seeded_rng();
    for (p, digits) in PRECISIONS {
        each_ring(p, &[1, 1, 0, 0, 0, 0, 0, 0, 0, 1], digits, |zq, model| {
            let weights = [1, -1, 4096, -4096, -4096, 4095, 4097, -4097, 1 << 40, i64::MIN + 1, 0, 3];
            for a in [model.random(&mut rng), model.largest()] {
                let x = zq.element(&a);
                let map = |f: &dyn Fn(&BigInt) -> BigInt| model.reduce(a.iter().map(f).collect());
                for count in 0..=weights.len() {
                    let total: BigInt = weights[..count].iter().map(|&w| BigInt::from(w)).sum();
                    assert_eq!(
                        zq.coefficients(&zq.combine(weights[..count].iter().map(|&w| (w, &x)))),
                        map(&|c| c * &total)
                    );
                }
                for shift in 0..digits + 2 {
                    let power = BigInt::from(p).pow(shift as u32);
                    assert_eq!(zq.coefficients(&zq.shift(&x, shift as isize)), map(&|c| c * &power));
                    assert_eq!(zq.coefficients(&zq.shift(&x, -(shift as isize))), map(&|c| c / &power));
                    assert_eq!(zq.coefficients(&zq.truncate(&x, shift)), map(&|c| c % &power));
                }
                let unit = 1_000_003;
                let back = zq.combine([(unit, &zq.divide(&x, unit as u64 * u64::from(p)))]);
                assert_eq!(zq.coefficients(&back), map(&|c| c / p));
            }
        });
    }
}

#[test]
fn frobenius_inverses_and_teichmuller_lifts_obey_their_laws() {
    let mut rng = seeded_rng();
    for (p, n, digits) in [(2, 1, 9), (2, 13, 70), (3, 2, 1), (3, 17, 40), (5, 4, 33), (251, 3, 8)] {
        let field = dense_field(p, n, &mut rng);
        each_ring(p, field.modulus(), digits, |zq, model| {
            let (a, b) = (zq.element(&model.random(&mut rng)), zq.element(&model.random(&mut rng)));
            let images = zq.frobenius(&[a.clone(), b.clone(), zq.mul(&a, &b)]);
            assert_eq!(zq.mul(&images[0], &images[1]), images[2]);
            assert_eq!(zq.residue(&images[0]), zq.residue(&zq.pow(&a, p.into())));
            assert_eq!((0..n).fold(vec![a.clone()], |x, _| zq.frobenius(&x))[0], a);
            let lift = zq.teichmuller(&a);
            assert_eq!(zq.residue(&lift), zq.residue(&a));
            assert_eq!(zq.frobenius(std::slice::from_ref(&lift))[0], zq.pow(&lift, p.into()));
            let unit = if zq.is_divisible(&a, 1) { zq.add(&a, &zq.integer(1)) } else { a };
            assert_eq!(zq.mul(&unit, &zq.invert(&unit).unwrap()), zq.integer(1));
            assert_eq!(zq.invert(&zq.shift(&b, 1)), None);
        });
    }
}

/// Γ_p(k) = (−1)^k·Π j over j < k prime to p, and Γ_p is 1-Lipschitz (but for one digit at p = 2).
#[test]
fn gamma_matches_its_definition() {
    for (p, digits) in [(2u32, 14), (3, 9), (5, 6), (31, 3)] {
        let (zq, power) = (Zq::new(p, &[0, 1], digits, Backend::Auto).unwrap(), i64::from(p).pow(digits as u32));
        let numerators: Vec<i64> = (-9..16).collect();
        for (numerator, value) in numerators.iter().zip(zq.gammas(&numerators, 7)) {
            let k = (0..power).find(|k| (7 * k - numerator) % power == 0).unwrap();
            let product = (0..k).fold(1, |product, j| -product * if j % i64::from(p) == 0 { 1 } else { j } % power);
            assert_eq!(value, zq.integer(product), "Γ_{p}({numerator}/7)");
        }
    }
}
