//! The fixed front: the same answers as the driver, and no allocation.
#![cfg(feature = "std")]

use hyperzeta::crypto_bigint::{Int, Uint};
use hyperzeta::fixed::{Error, FiniteField, Frobenius, cartier};
use hyperzeta::{Backend, BigInt, ErrorKind, Field, Method, Options, Variety};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// The monic polynomial of degree LENGTH − 1 with these lower terms.
const fn monic<const LENGTH: usize>(terms: &[(usize, u32)]) -> [u32; LENGTH] {
    let (mut modulus, mut index) = ([0; LENGTH], 0);
    while index < terms.len() {
        modulus[terms[index].0] = terms[index].1;
        index += 1;
    }
    modulus[LENGTH - 1] = 1;
    modulus
}

hyperzeta::curves!(struct Ternary { p: 3, n: 7, genus: 2, modulus: [1, 0, 2, 0, 0, 0, 0, 1] });
hyperzeta::curves!(struct TernaryGenus4 { p: 3, n: 1, genus: 4, modulus: [0, 1] });
hyperzeta::curves!(struct DenseQuinary { p: 5, n: 3, genus: 2, modulus: [1, 1, 3, 1] });
hyperzeta::curves!(struct Large { p: 101, n: 2, genus: 1, modulus: [2, 97, 1] });
hyperzeta::curves!(struct Binary { p: 2, n: 9, genus: 2, modulus: monic::<10>(&[(0, 1), (4, 1)]) });
hyperzeta::curves!(struct BinaryGenus3 { p: 2, n: 1, genus: 3, modulus: [0, 1] });
hyperzeta::curves!(struct Bench { p: 3, n: 50, genus: 2, modulus: monic::<51>(&[(0, 1), (6, 2)]) });

hyperzeta::curves!(struct CartierTernary { p: 3, n: 7, genus: 2, modulus: [1, 0, 2, 0, 0, 0, 0, 1], method: cartier });
hyperzeta::curves!(struct CartierGenus4 { p: 3, n: 1, genus: 4, modulus: [0, 1], method: cartier });
hyperzeta::curves!(struct CartierQuinary { p: 5, n: 3, genus: 2, modulus: [1, 1, 3, 1], method: cartier });
hyperzeta::curves!(struct CartierLarge { p: 101, n: 2, genus: 1, modulus: [2, 97, 1], method: cartier });
hyperzeta::curves!(struct CartierBinary { p: 2, n: 9, genus: 2, modulus: monic::<10>(&[(0, 1), (4, 1)]), method: cartier });
hyperzeta::curves!(struct CartierOverF4 { p: 2, n: 2, genus: 3, modulus: [1, 1, 1], method: cartier });
hyperzeta::curves!(struct CartierOverF2 { p: 2, n: 1, genus: 1, modulus: [1, 1], method: cartier });
hyperzeta::curves!(struct CartierBench { p: 3, n: 50, genus: 2, modulus: monic::<51>(&[(0, 1), (6, 2)]), method: cartier });

fn big<const LIMBS: usize>(x: &Int<LIMBS>) -> BigInt {
    BigInt::from_signed_bytes_le(&x.as_words().iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>())
}

fn by_driver<F: FiniteField, const N: usize>(h: &[[u32; N]], f: &[[u32; N]], method: Method) -> Option<Vec<BigInt>> {
    let field = Field::from_modulus(F::P, F::MODULUS).unwrap();
    let elements = |polynomial: &[[u32; N]]| Vec::from_iter(polynomial.iter().map(|c| field.element(c)));
    match Variety::hyperelliptic(&field, &elements(h), &[elements(f), vec![field.one()]].concat())
        .and_then(|curve| hyperzeta::zeta(&curve, &Options::default().method(method)))
    {
        Ok(zeta) => Some(zeta.l_polynomial().to_vec()),
        Err(error) if error.kind() == ErrorKind::Singular || h.as_flattened().iter().all(|&c| c == 0) => None,
        Err(error) => panic!("{h:?} {f:?}: {error}"),
    }
}

macro_rules! agrees_with_driver {
    ($test:ident, $curves:ty, $genus:expr, $count:expr, $method:expr) => {
        #[test]
        fn $test() {
            let (mut rng, p) = (ChaCha8Rng::seed_from_u64(7), <$curves>::P);
            let mut workspace = vec![u64::MAX; <$curves>::WORKSPACE_WORDS];
            let mut smooth = 0;
            for round in 0..$count {
                // Zero coefficients lower the degree of the discriminant, which moves the weights.
                let mut draw = |count: usize| -> Vec<_> {
                    let mut element = |at: usize| {
                        std::array::from_fn(|_| if round >> (count - 1 - at) & 1 == 0 { rng.next_u32() % p } else { 0 })
                    };
                    (0..count).map(&mut element).collect()
                };
                let (h, f) = (draw(if p == 2 { $genus + 1 } else { 0 }), draw(2 * $genus + 1));
                let mut result = None;
                let allocations = allocation_counter::measure(|| {
                    result = <$curves>::l_polynomial(&h, &f, &mut workspace).unwrap().into_option()
                });
                assert_eq!(allocations.count_total, 0);
                smooth += usize::from(result.is_some());
                assert_eq!(
                    result.map(|l| l.coefficients().iter().map(big).collect()),
                    by_driver::<$curves, _>(&h, &f, $method),
                    "{h:?} {f:?}"
                );
            }
            assert!(smooth > 0);
        }
    };
}

agrees_with_driver!(ternary, Ternary, 2, 16, Method::Deformation);
agrees_with_driver!(ternary_genus_4, TernaryGenus4, 4, 8, Method::Naive);
agrees_with_driver!(dense_modulus_and_p_divides_the_degree, DenseQuinary, 2, 8, Method::Naive);
agrees_with_driver!(large_characteristic, Large, 1, 4, Method::Naive);
agrees_with_driver!(binary, Binary, 2, 7, Method::Naive);
agrees_with_driver!(binary_genus_3, BinaryGenus3, 3, 12, Method::Naive);
agrees_with_driver!(bench_size, Bench, 2, 1, Method::Deformation);
agrees_with_driver!(cartier_ternary, CartierTernary, 2, 32, Method::Deformation);
agrees_with_driver!(cartier_genus_4, CartierGenus4, 4, 40, Method::Naive);
agrees_with_driver!(cartier_dense_modulus, CartierQuinary, 2, 32, Method::Naive);
agrees_with_driver!(cartier_large_characteristic, CartierLarge, 1, 8, Method::Naive);
agrees_with_driver!(cartier_binary, CartierBinary, 2, 8, Method::Naive);
agrees_with_driver!(cartier_with_few_places_to_move_to, CartierOverF4, 3, 64, Method::Naive);
agrees_with_driver!(cartier_smallest_field, CartierOverF2, 1, 40, Method::Naive);
agrees_with_driver!(cartier_bench_size, CartierBench, 2, 1, Method::Deformation);

#[test]
fn a_cartier_count_is_the_same_in_steps_of_any_length() {
    let (f, mut workspace) =
        ([[1, 2, 3], [4, 0, 1], [0, 0, 2], [3, 3, 0], [1, 0, 4]], vec![0; CartierQuinary::WORKSPACE_WORDS]);
    let expected = by_driver::<CartierQuinary, 3>(&[], &f, Method::Naive);
    for steps in [1, 2, 7] {
        let mut counter = CartierQuinary::start(&[], &f, Backend::Auto, &mut workspace).unwrap();
        assert_eq!((counter.advance(0), counter.advance(3)), (CartierQuinary::TERMS, CartierQuinary::TERMS - 3));
        while counter.advance(steps) > 0 {}
        assert_eq!(Some(counter.finish().unwrap().coefficients().iter().map(big).collect()), expected);
    }
}

#[test]
fn bad_parameters_at_run_time_are_errors() {
    let plans: [(u32, &[u32], usize, Error); 10] = [
        (0, &[0, 1], 1, Error::Characteristic),
        (9, &[0, 1], 1, Error::Characteristic),
        (65537, &[0, 1], 1, Error::Characteristic),
        (3, &[], 1, Error::Modulus),
        (3, &[1], 1, Error::Modulus),
        (3, &[1, 2], 1, Error::Modulus),
        (3, &[3, 1], 1, Error::Modulus),
        (3, &[0, 1], 0, Error::Genus),
        (2, &[1, 1, 1], 4, Error::Genus),
        (3, &[0, 1], usize::MAX, Error::TooLarge),
    ];
    for (p, modulus, genus, error) in plans {
        assert_eq!(cartier::Plan::new(p, modulus, genus).err(), Some(error));
    }
    let [plan, reducible] = [&[2, 2, 1], &[2, 0, 1]].map(|modulus| cartier::Plan::new(3, modulus, 1).unwrap());
    let (needed, mut workspace) =
        (plan.workspace_words(), vec![0; reducible.workspace_words() + plan.workspace_words()]);
    assert_eq!(reducible.start(&[], &[1; 6], Backend::Auto, &mut workspace).err(), Some(Error::Modulus));
    assert_eq!(plan.start(&[], &[1; 5], Backend::Auto, &mut workspace).err(), Some(Error::Length));
    assert_eq!(plan.start(&[1; 2], &[1; 6], Backend::Auto, &mut workspace).err(), Some(Error::Length));
    assert_eq!(
        plan.start(&[], &[1; 6], Backend::Auto, &mut workspace[..needed - 1]).err(),
        Some(Error::Workspace { needed })
    );
    assert_eq!(
        plan.start(&[], &[1; 6], Backend::Auto, &mut workspace).unwrap().finish(&mut []).err(),
        Some(Error::Length)
    );
}

#[test]
fn genus_2_over_3_to_the_50_fits_in_512_kib() {
    const { assert!(Bench::WORKSPACE_WORDS * 8 <= 512 << 10) };
}

#[test]
fn a_count_can_be_done_in_slices() {
    let (f, mut workspace) = ([[1, 1], [5, 0], [0, 7]], vec![0; Large::WORKSPACE_WORDS]);
    let whole = Large::l_polynomial(&[], &f, &mut workspace).unwrap().expect("smooth");
    let mut counter = Large::start(&[], &f, Backend::Portable, &mut workspace).unwrap();
    assert_eq!((counter.advance(0), counter.advance(7)), (Large::TERMS, Large::TERMS - 7));
    while counter.advance(100) > 0 {}
    assert!(counter.is_smooth().to_bool());
    assert_eq!(counter.finish().into_option(), Some(whole));
}

#[test]
fn bad_arguments_are_errors() {
    hyperzeta::curves!(struct Reducible { p: 3, n: 2, genus: 1, modulus: [2, 0, 1] });
    let (f, mut workspace) = ([[1, 0]; 3], vec![0; Large::WORKSPACE_WORDS]);
    assert_eq!(Reducible::l_polynomial(&[], &f, &mut workspace).err(), Some(Error::Modulus));
    assert_eq!(Large::l_polynomial(&[], &f[1..], &mut workspace).err(), Some(Error::Length));
    assert_eq!(Large::l_polynomial(&f[..1], &f, &mut workspace).err(), Some(Error::Length));
    assert_eq!(Large::l_polynomial(&[], &f, &mut []).err(), Some(Error::Workspace { needed: Large::WORKSPACE_WORDS }));
}

/// The driver's matrix is checked against PARI and against direct counts.
#[test]
fn the_matrix_of_frobenius_agrees_with_the_driver() {
    fn check<F: FiniteField, const N: usize>(h: &[[u32; N]], f: &[[u32; N]]) {
        let (mut matrix, mut workspace) =
            ([[[Uint::<2>::ZERO; N]; 4]; 4], vec![u64::MAX; Frobenius::<F, 2, 9>::WORKSPACE_WORDS]);
        assert!(Frobenius::<F, 2, 9>::matrix(h, f, Backend::Auto, &mut matrix, &mut workspace).unwrap().to_bool());
        let field = Field::from_modulus(F::P, F::MODULUS).unwrap();
        let [h, mut f] = [h, f].map(|polynomial| polynomial.iter().map(|c| field.element(c)).collect::<Vec<_>>());
        f.push(field.one());
        let expected =
            hyperzeta::frobenius_matrix(&Variety::hyperelliptic(&field, &h, &f).unwrap(), 9, &Options::new()).unwrap();
        let factor = BigInt::from(F::P).pow((Frobenius::<F, 2, 9>::SCALE - expected.scale()) as u32);
        let expected: Vec<_> = expected.entries().iter().flatten().flatten().map(|c| c * &factor).collect();
        assert_eq!(matrix.as_flattened().as_flattened().iter().map(|c| big(c.as_int())).collect::<Vec<_>>(), expected);

        let singular = Frobenius::<F, 2, 9>::matrix(&[], &[[0; N]; 5], Backend::Auto, &mut matrix, &mut workspace);
        assert!(!singular.unwrap().to_bool());
    }
    check::<DenseQuinary, 3>(&[], &[[1, 2, 3], [4, 0, 1], [0, 0, 2], [3, 3, 0], [1, 0, 4]]);
    let element = |bits: u32| std::array::from_fn(|i| bits >> i & 1);
    check::<Binary, 9>(&[5, 300, 77].map(element), &[19, 0, 402, 1, 255].map(element));
}
