//! The typed elements and matrices against schoolbook arithmetic on big integers.

use hyperzeta::Backend;
use hyperzeta::crypto_bigint::{Choice, CtEq, CtSelect, Int, U64, U256, Uint};
use hyperzeta::fixed::{
    Error, LPolynomial, Padic, PadicEquation, PadicMatrix, PadicParams, PadicRing, padic_words, polynomial_limbs,
};
use num_bigint::{BigInt, Sign};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::Gaussian;

// A dense modulus with more coefficients than a vector has lanes, and digits that exactly fill two words.
hyperzeta::padic_ring!(struct Binary { p: 2, n: 10, digits: 96, modulus: [1; 11] });
// The largest prime, with one digit in the last word.
hyperzeta::padic_ring!(struct Prime { p: 65521, n: 1, digits: 7, modulus: [5, 1] });

/// The coefficients of an element, constant term first.
type Model = Vec<BigInt>;

/// The remainder of a polynomial by the modulus and by p^digits.
fn reduce<R: PadicParams>(mut polynomial: Model, digits: usize) -> Model {
    let (degree, power) = (R::MODULUS.len() - 1, BigInt::from(R::P).pow(digits as u32));
    while polynomial.len() > degree {
        let top = polynomial.pop().unwrap();
        let start = polynomial.len() - degree;
        polynomial[start..].iter_mut().zip(R::MODULUS).for_each(|(coefficient, lower)| *coefficient -= &top * lower);
    }
    polynomial.resize(degree, BigInt::ZERO);
    polynomial.iter().map(|coefficient| (coefficient % &power + &power) % &power).collect()
}

/// Σ a·b over the pairs.
fn dot<R: PadicParams>(pairs: &[(&Model, &Model)]) -> Model {
    let mut sum = vec![BigInt::ZERO; 2 * R::MODULUS.len()];
    for (a, b) in pairs {
        a.iter().enumerate().for_each(|(i, a)| b.iter().enumerate().for_each(|(j, b)| sum[i + j] += a * b));
    }
    reduce::<R>(sum, R::DIGITS)
}

fn power<R: PadicParams>(a: &Model, exponent: u64) -> Model {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(dot::<R>(&[(&constant(1), &constant(1))]), |power, bit| {
        let square = dot::<R>(&[(&power, &power)]);
        if exponent >> bit & 1 == 1 { dot::<R>(&[(&square, a)]) } else { square }
    })
}

fn constant(value: impl Into<BigInt>) -> Model {
    vec![value.into()]
}

fn big(number: &U256) -> BigInt {
    BigInt::from_bytes_le(Sign::Plus, &number.to_le_bytes())
}

fn model<R: PadicParams, const N: usize>(x: &Padic<R>) -> Model {
    x.to_uints::<N, { U256::LIMBS }>().iter().map(big).collect()
}

/// Elements that carry through every word, a multiple of p, and some from numbers that are larger than p^ε.
fn samples<R: PadicParams, const N: usize>(rng: &mut ChaCha8Rng) -> Vec<Padic<R>> {
    let largest = Uint::from_u32(R::P).wrapping_pow_vartime(&U64::from_u64(R::DIGITS as u64)).wrapping_sub(&U256::ONE);
    let mut arrays = [U256::ZERO, U256::ONE, U256::from_u32(R::P), largest, U256::MAX].map(|x| [x; N]).to_vec();
    arrays.extend((0..4).map(|_| [(); N].map(|()| U256::from_words(std::array::from_fn(|_| rng.next_u64() as _)))));
    let convert = |array: &[U256; N]| {
        let x = Padic::from_uints(array);
        assert_eq!(model::<R, N>(&x), reduce::<R>(array.iter().map(big).collect(), R::DIGITS));
        x
    };
    arrays.iter().map(convert).collect()
}

#[expect(clippy::op_ref, reason = "each form of an operator is tested")]
fn check_elements<R: PadicParams, const N: usize>(ring: &mut PadicRing<'_, R, 3>, samples: &[Padic<R>]) {
    let (model, one, minus_one) = (model::<R, N>, constant(1), constant(-1));
    for (x, value) in [(Padic::ZERO, 0), (Padic::ONE, 1), (Padic::integer(i64::MIN), i64::MIN)] {
        assert_eq!(model(&x), reduce::<R>(constant(value), R::DIGITS));
    }
    for (&x, &y) in samples.iter().flat_map(|x| samples.iter().map(move |y| (x, y))) {
        let (a, b, mut sums, mut differences) = (model(&x), model(&y), [x; 2], [x; 2]);
        sums[0] += y;
        sums[1] += &y;
        differences[0] -= y;
        differences[1] -= &y;
        assert_eq!(model(&(x + y)), dot::<R>(&[(&a, &one), (&b, &one)]));
        assert_eq!(model(&(x - y)), dot::<R>(&[(&a, &one), (&b, &minus_one)]));
        assert_eq!([x + &y, &x + y, &x + &y, sums[0], sums[1]], [x + y; 5]);
        assert_eq!([x - &y, &x - y, &x - &y, differences[0], differences[1], x + -y, x + -&y], [x - y; 7]);
        assert_eq!([x == y, x.ct_eq(&y).to_bool()], [a == b; 2]);
        assert_eq!([x.ct_select(&y, Choice::FALSE), x.ct_select(&y, Choice::TRUE)], [x, y]);
        let product = ring.mul(&x, &y);
        assert_eq!(model(&product), dot::<R>(&[(&a, &b)]));
        // σ is the only map that respects sums and products and is the p-th power modulo p.
        let [left, right] = [x, y].map(|factor| ring.frobenius(&factor));
        assert_eq!([ring.frobenius(&(x + y)), ring.frobenius(&product)], [left + right, ring.mul(&left, &right)]);
        assert_eq!(reduce::<R>(model(&left), 1), reduce::<R>(power::<R>(&a, R::P.into()), 1));
    }
    assert_ne!(ring.shift(&Padic::ONE, R::DIGITS as isize - 1), Padic::ZERO);
    for x in samples {
        let (a, residue) = (model(x), reduce::<R>(model(x), 1));
        for exponent in [0, 1, 11, u64::MAX] {
            assert_eq!(model(&ring.pow(x, exponent)), power::<R>(&a, exponent));
        }
        match ring.invert(x).into_option() {
            Some(inverse) => assert_eq!(dot::<R>(&[(&a, &model(&inverse))]), model(&Padic::ONE)),
            None => assert_eq!(residue, model(&Padic::ZERO)),
        }
        for digits in [0, 1, 5, R::DIGITS - 1, R::DIGITS, R::DIGITS + 50] {
            let scale = BigInt::from(R::P).pow(digits as u32);
            assert_eq!(model(&ring.shift(x, -(digits as isize))), a.iter().map(|c| c / &scale).collect::<Model>());
            assert_eq!(model(&ring.shift(x, digits as isize)), dot::<R>(&[(&a, &constant(scale))]));
            assert_eq!(model(&ring.truncate(x, digits)), reduce::<R>(a.clone(), digits));
        }
        assert_eq!([ring.shift(x, isize::MIN), ring.shift(x, isize::MAX)], [Padic::ZERO; 2]);
        assert_eq!(ring.truncate(x, usize::MAX), *x);
        let root = model(&ring.teichmuller(x));
        assert_eq!(power::<R>(&root, u64::from(R::P).pow(N as u32)), root);
        assert_eq!(reduce::<R>(root, 1), residue);
    }
}

fn check_matrices<R: PadicParams, const N: usize>(ring: &mut PadicRing<'_, R, 3>, rng: &mut ChaCha8Rng) {
    let model = |matrix: &PadicMatrix<R, 3>| matrix.0.map(|row| row.map(|entry| model::<R, N>(&entry)));
    let product = |a: &PadicMatrix<R, 3>, b: &PadicMatrix<R, 3>| {
        let b = model(b);
        model(a).map(|row| [0, 1, 2].map(|j| dot::<R>(&[0, 1, 2].map(|k| (&row[k], &b[k][j])))))
    };
    let [mut a, b] = [(); 2].map(|()| PadicMatrix::ZERO.map(|_| ring.random(rng)));
    // The first pivot is no unit.
    a.0[0][0] = ring.shift(&a.0[0][0], 1);
    let largest = PadicMatrix::ZERO.map(|_| Padic::from_uints(&[U64::ONE; N])).map(|entry| -entry);
    for (a, b) in [(&a, &b), (&largest, &largest)] {
        assert_eq!(model(&ring.mul_matrices(a, b)), product(a, b));
    }
    let inverse = ring.invert_matrix(&a).expect("the seed gives a unit as the determinant");
    assert_eq!(product(&a, &inverse), model(&PadicMatrix::IDENTITY));
    assert_eq!(product(&b, &PadicMatrix::IDENTITY), model(&b));
    let singular = PadicMatrix([a.0[0], a.0[1], [0, 1, 2].map(|j| a.0[0][j] + ring.shift(&a.0[2][j], 1))]);
    assert!(ring.invert_matrix(&singular).is_none().to_bool());

    assert_eq!(a.trace(), a.0[0][0] + a.0[1][1] + a.0[2][2]);
    for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
        let (x, y, mut changed) = (a.0[i][j], b.0[i][j], a);
        assert_eq!([a + b, a - b, -a].map(|matrix| matrix.0[i][j]), [x + y, x - y, -x]);
        changed.0[i][j] = y;
        assert_ne!(changed, a);
    }
    assert_eq!([a.ct_select(&b, Choice::FALSE), a.ct_select(&b, Choice::TRUE)], [a, b]);

    let (mut conjugate, mut expected) = (a, a);
    for _ in 1..N {
        conjugate = conjugate.map(|entry| ring.frobenius(entry));
        expected = ring.mul_matrices(&conjugate, &expected);
    }
    let mut workspace = vec![u64::MAX; PadicRing::<R, 3>::NORM_WORDS];
    assert_eq!(ring.norm(&a, 0, &mut workspace).unwrap().into_option(), Some(expected));
    assert_eq!(ring.norm(&a, usize::MAX, &mut workspace).unwrap().is_some().to_bool(), N == 1);
}

fn check<R: PadicParams, const N: usize>() {
    let (mut rng, mut tables) = (ChaCha8Rng::seed_from_u64(3), vec![u64::MAX; PadicRing::<R, 3>::WORKSPACE_WORDS]);
    for backend in [Backend::Portable, Backend::Avx2, Backend::Avx512].into_iter().filter(|b| b.is_available()) {
        let mut ring = PadicRing::<R, 3>::new(backend, &mut tables).unwrap();
        check_elements::<R, N>(&mut ring, &samples::<R, N>(&mut rng));
        check_matrices::<R, N>(&mut ring, &mut ChaCha8Rng::seed_from_u64(4));
    }
}

#[test]
fn every_operation_agrees_with_big_integers() {
    check::<Gaussian, 2>();
    check::<Binary, 10>();
    check::<Prime, 1>();
}

/// The roots of X² − 2X + 3 are 1 ± √−2, and their squares add up to −2.
#[test]
fn the_polynomial_is_that_of_the_norm_and_nothing_allocates() {
    type Ring<'a> = PadicRing<'a, Gaussian, 2>;
    let (mut tables, mut workspace) = (vec![0; Ring::WORKSPACE_WORDS], vec![0; Ring::NORM_WORDS]);
    let allocations = allocation_counter::measure(|| {
        let ring = Ring::new(Backend::Auto, &mut tables).unwrap();
        let scaled = PadicMatrix([[0, 9], [-27, 18]].map(|row| row.map(Padic::integer)));
        let l: LPolynomial<{ polynomial_limbs(3, 2, 1) }, 3> =
            ring.l_polynomial(&scaled, 2, 30, &mut workspace).unwrap().expect("a Weil polynomial");
        assert_eq!(l.coefficients(), [1, 2, 9].map(Int::from_i32));
        assert_eq!(ring.l_polynomial::<1, 3>(&scaled, 2, 4, &mut workspace).err(), Some(Error::Precision));
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn bad_arguments_are_errors() {
    hyperzeta::padic_ring!(struct Reducible { p: 3, n: 2, digits: 5, modulus: [2, 0, 1] });
    let mut tables = vec![0; PadicRing::<Reducible>::WORKSPACE_WORDS];
    assert_eq!(PadicRing::<Reducible>::new(Backend::Auto, &mut tables).err(), Some(Error::Modulus));

    type Ring<'a> = PadicRing<'a, Gaussian, 2>;
    let (needed, mut tables) = (Ring::WORKSPACE_WORDS, vec![0; Ring::WORKSPACE_WORDS]);
    assert_eq!(Ring::new(Backend::Auto, &mut tables[1..]).err(), Some(Error::Workspace { needed }));
    let (ring, one) = (Ring::new(Backend::Auto, &mut tables).unwrap(), [PadicMatrix::IDENTITY]);
    assert_eq!(ring.norm(&one[0], 0, &mut []).err(), Some(Error::Workspace { needed: Ring::NORM_WORDS }));
    let start = |equation: PadicEquation<'_, Gaussian, 2>, words: usize| {
        ring.solver(&equation, &one[0], None, &mut vec![0; words]).map(|solver| solver.is_valid().to_bool())
    };
    let (sound, words) = (PadicEquation::new(&one, &one, &one, &one), Ring::solver_words(1));
    assert_eq!(start(sound, words), Ok(true));
    assert_eq!(start(sound, words - 1), Err(Error::Workspace { needed: words }));
    assert_eq!(start(sound.with_inverses(&one[0], &one[0], 40), words), Err(Error::TooLarge));
    assert_eq!(start(PadicEquation::new(&one, &[], &one, &one), words), Err(Error::Length));
    assert_eq!(start(PadicEquation::new(&[PadicMatrix::ZERO], &one, &one, &one), words), Ok(false));

    assert_eq!([padic_words(1, 1, 1), padic_words(1 << 16, 1, 1), padic_words(3, 1, 0)], [0; 3]);
    assert_eq!([padic_words(3, usize::MAX, usize::MAX), Ring::solver_words(usize::MAX)], [usize::MAX; 2]);
}

#[test]
#[cfg(not(feature = "limbs"))]
fn an_element_is_its_words_and_prints_as_their_sum() {
    assert_eq!(size_of::<Padic<Binary>>(), 2 * 16 * size_of::<u64>());
    let x = Padic::<Gaussian>::from_uints(&[5 + 2 * 3u64.pow(30), 1].map(U64::from_u64));
    assert_eq!(format!("{x:?}"), "Padic[5 + 2*3^30, 1]");
}
