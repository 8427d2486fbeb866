//! Sums and products in the ring, a solver step, the norm and the whole count, for genus 2 over F_(3^50), on each back end.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use hyperzeta::Backend;
use hyperzeta::fixed::{FiniteField, Matrix, Padic, PadicRing, Ring, limbs};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// t⁵⁰ + 2t⁶ + 1
const MODULUS: [u32; 51] = {
    let mut modulus = [0; 51];
    (modulus[0], modulus[6], modulus[50]) = (1, 2, 1);
    modulus
};

hyperzeta::curves!(struct Genus2 { p: 3, n: 50, genus: 2, modulus: MODULUS });

/// The working precision of that count.
const DIGITS: usize = 74;
type Zq<'a> = Ring<'a, 3, 50, DIGITS, { limbs(3, DIGITS) }>;

hyperzeta::padic_ring!(struct Typed { p: 3, n: 50, digits: DIGITS, modulus: MODULUS });

/// The typed elements, on the fastest back end.
fn typed(criterion: &mut Criterion) {
    let (mut rng, mut tables) = (ChaCha8Rng::seed_from_u64(1), vec![0; PadicRing::<Typed>::WORKSPACE_WORDS]);
    let mut ring = PadicRing::<Typed>::new(Backend::Auto, &mut tables).expect("the modulus is irreducible");
    let [mut a, b]: [Padic<Typed>; 2] = [(); 2].map(|()| ring.random(&mut rng));
    let mut group = criterion.benchmark_group("typed");
    group.bench_function("addition", |bencher| bencher.iter(|| black_box(&a) + black_box(&b)));
    group.bench_function("addition in place", |bencher| bencher.iter(|| *black_box(&mut a) += black_box(&b)));
    group.bench_function("product", |bencher| bencher.iter(|| ring.mul(&a, &b)));
}

fn kernel(criterion: &mut Criterion) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let f: [[u32; 50]; 5] = [(); 5].map(|()| [(); 50].map(|()| rng.next_u32() % 3));
    let (mut tables, mut for_norm) = (vec![0; Zq::WORKSPACE_WORDS], vec![0; Zq::norm_words(4)]);
    let mut workspace = vec![0; Genus2::WORKSPACE_WORDS];
    for backend in [Backend::Avx512, Backend::Avx2, Backend::Portable].into_iter().filter(|b| b.is_available()) {
        let mut group = criterion.benchmark_group(format!("{backend:?}"));
        let mut ring = Zq::new(Genus2::MODULUS, backend, &mut tables).expect("the modulus is irreducible");
        let mut matrix: Matrix<4, 50, _> = [(); 4].map(|()| [(); 4].map(|()| ring.random(&mut rng)));
        group.bench_function("addition", |bencher| bencher.iter(|| ring.add(&matrix[0][0], &matrix[0][1])));
        group.bench_function("product", |bencher| bencher.iter(|| ring.mul(&matrix[0][0], &matrix[0][1])));
        group.bench_function("norm", |bencher| bencher.iter(|| ring.norm(&mut matrix, 0, &mut for_norm)));
        group.sample_size(10);
        group.bench_function("solver step", |bencher| {
            bencher.iter_custom(|steps| {
                let slices = (0..steps as usize).step_by(Genus2::TERMS);
                let timed = |done: usize| {
                    let mut counter = Genus2::start(&[], &f, backend, &mut workspace).expect("sound arguments");
                    let start = std::time::Instant::now();
                    counter.advance(steps as usize - done);
                    start.elapsed()
                };
                slices.map(timed).sum()
            });
        });
        group.bench_function("count", |bencher| {
            bencher.iter(|| Genus2::start(&[], &f, backend, &mut workspace).map(|counter| counter.finish()));
        });
    }
}

criterion_group!(benches, typed, kernel);
criterion_main!(benches);
