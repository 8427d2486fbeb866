//! FROZEN: never edit. The released API that needs no feature.

use hyperzeta::Backend;
use hyperzeta::crypto_bigint::{Choice, CtOption, Int, Limb, Uint};
use hyperzeta::fixed::{
    Counter, Curves, Element, Equation, Error, FiniteField, LPolynomial, Matrix, Ring, Solver, Workspace, limbs,
    polynomial_limbs, working_digits,
};
use hyperzeta::rand_core::{Rng, SeedableRng};

hyperzeta::curves! {
    /// Genus 2 over F_9.
    pub struct Genus2 { p: 3, n: 2, genus: 2, modulus: [2, 2, 1] }
}

hyperzeta::curves!(struct Binary { p: 2, n: 1, genus: 1, modulus: [1, 1], });

/// y² = x⁵ + (2t + 1)·x² + (t + 1)·x, and its L-polynomial by PARI.
const F: [[u32; 2]; 5] = [[0, 0], [1, 1], [1, 2], [0, 0], [0, 0]];
const L: [i32; 5] = [1, 1, 4, 9, 81];

/// A field that is declared without the macro: the trait must gain no required item.
struct Nine;

impl FiniteField for Nine {
    const P: u32 = 3;
    const MODULUS: &'static [u32] = &[2, 2, 1];
}

#[test]
fn back_ends() {
    assert_eq!(Backend::default(), Backend::Auto);
    assert_eq!(Backend::Portable.resolve(), Some(Backend::Portable));
    assert!(Backend::Auto.resolve().is_some_and(|backend| backend != Backend::Auto));
    let all = [Backend::Auto, Backend::Portable, Backend::Avx2, Backend::Avx512];
    assert!(all.iter().all(|backend| backend.is_available() == backend.resolve().is_some()));
    assert_eq!(all.map(|backend| backend as u8), [0, 1, 2, 3]);
}

#[test]
fn workspaces_and_errors() {
    static ZEROS: Workspace<3> = Workspace::new();
    let mut workspace = Workspace::<3>::default();
    workspace[1] = 7;
    assert_eq!((&*ZEROS, &*workspace), (&[0u64; 3][..], &[0u64, 7, 0][..]));
    #[cfg(feature = "zeroize")]
    {
        zeroize::Zeroize::zeroize(&mut workspace);
        assert_eq!(*workspace, [0; 3]);
    }
    let needed: usize = Genus2::WORKSPACE_WORDS;
    assert_eq!(Genus2::l_polynomial(&[], &F, &mut workspace).err(), Some(Error::Workspace { needed }));
    for error in [Error::Modulus, Error::Backend, Error::Length, Error::Precision, Error::TooLarge] {
        assert!(!error.to_string().is_empty());
    }
}

#[test]
fn curves() -> Result<(), Error> {
    const LIMBS: usize = polynomial_limbs(3, 2, 2);
    type ByHand = Curves<Nine, 2, LIMBS, 5>;
    const TERMS: [usize; 2] = [Genus2::TERMS, ByHand::TERMS];
    assert_eq!((Genus2::P, Genus2::MODULUS, Genus2::LIMBS, LIMBS), (3, &[2, 2, 1][..], 1, 1));

    let mut workspace = Workspace::<{ Genus2::WORKSPACE_WORDS }>::new();
    let l: CtOption<LPolynomial<{ Genus2::LIMBS }, 5>> = Genus2::l_polynomial(&[], &F, &mut workspace)?;
    let l = l.expect("the curve is smooth");
    let coefficients: &[Int<LIMBS>] = l.coefficients();
    assert_eq!((coefficients, l.jacobian_order()), (&L.map(Int::from_i32)[..], Int::from_i32(96)));
    assert!(l != LPolynomial::default() && LPolynomial::<1, 5>::default().coefficients().is_empty());

    let mut words = vec![0u64; ByHand::WORKSPACE_WORDS];
    let mut counter: Counter<'_, LIMBS, 5> = ByHand::start(&[], &F, Backend::Portable, &mut words)?;
    let is_smooth: Choice = counter.is_smooth();
    assert!(is_smooth.to_bool());
    assert_eq!([counter.advance(0), counter.advance(3) + 3], TERMS);
    assert_eq!(counter.finish().into_option(), Some(l));

    let singular = Genus2::start(&[], &[[0; 2]; 5], Backend::Auto, &mut workspace)?;
    assert!(!singular.is_smooth().to_bool() && singular.finish().into_option().is_none());
    assert_eq!(Genus2::l_polynomial(&[], &F[1..], &mut workspace).err(), Some(Error::Length));

    // y² + x·y = x³ + 1 has 4 points over F_2.
    let l = Binary::l_polynomial(&[[0], [1]], &[[1], [0], [0]], &mut vec![0; Binary::WORKSPACE_WORDS])?;
    assert_eq!(l.expect("the curve is smooth").coefficients(), [1, 1, 2].map(Int::from_i32));
    Ok(())
}

const LIMBS: usize = limbs(3, 20);
/// Z_3[t]/(t² + 2t + 2, 3²⁰). The conjugate of t is −2 − t.
type Z9<'a> = Ring<'a, 3, 2, 20, LIMBS>;

/// An element is an array of crypto-bigint's integers, and a matrix is an array of rows.
fn element(constant: u32, linear: u32) -> Element<2, LIMBS> {
    [Uint::from(constant), Uint::from(linear)]
}

#[test]
fn ring() -> Result<(), Error> {
    assert_eq!(limbs(3, 100), 159usize.div_ceil(Limb::BITS as usize));
    let mut tables = Workspace::<{ Z9::WORKSPACE_WORDS }>::new();
    assert_eq!(Z9::new(&[2, 0, 1], Backend::Auto, &mut tables).err(), Some(Error::Modulus));
    let mut ring = Z9::new(&[2, 2, 1], Backend::Auto, &mut tables)?;
    let (t, one, minus_two) = (element(0, 1), ring.integer(1), ring.integer(-2i64));
    assert_eq!(minus_two, element(3u32.pow(20) - 2, 0));
    assert_eq!(ring.add(&t, &one), element(1, 1));
    assert_eq!(ring.sub(&element(5, 3), &t), element(5, 2));
    assert_eq!(ring.mul(&t, &element(2, 1)), minus_two);
    assert_eq!(ring.pow(&t, 8u64), element(16, 0));
    let inverse: CtOption<Element<2, LIMBS>> = ring.invert(&t);
    assert_eq!(ring.mul(&inverse.expect("t is a unit"), &t), one);
    assert!(ring.invert(&element(3, 6)).into_option().is_none());
    assert_eq!([2isize, -1].map(|digits| ring.shift(&element(7, 3), digits)), [element(63, 27), element(2, 1)]);
    assert_eq!(ring.truncate(&element(10, 26), 2usize), element(1, 8));
    assert_eq!(ring.frobenius(&t), ring.sub(&minus_two, &t));
    let root = ring.teichmuller(&t);
    assert_eq!((ring.truncate(&root, 1), ring.pow(&root, 4)), (t, ring.integer(-1)));
    let rng: &mut dyn Rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let random = ring.random(rng);
    assert!(random != ring.random(rng) && random == ring.truncate(&random, 20));
    Ok(())
}

#[test]
fn norm() -> Result<(), Error> {
    let mut tables = Workspace::<{ Z9::WORKSPACE_WORDS }>::new();
    let mut ring = Z9::new(&[2, 2, 1], Backend::Auto, &mut tables)?;
    let mut workspace = Workspace::<{ Z9::norm_words(2) }>::new();
    let mut matrix: Matrix<1, 2, LIMBS> = [[element(0, 1)]];
    let is_bounded: Choice = ring.norm::<1>(&mut matrix, 0usize, &mut workspace)?;
    assert!(is_bounded.to_bool() && matrix == [[element(2, 0)]]);

    // The roots of T² − T + 3 have squares whose sum is −5.
    let frobenius = [[0, -3], [1, 1]].map(|row| row.map(|entry| ring.integer(entry)));
    let l = ring.l_polynomial::<2, 1, 3>(&frobenius, 0usize, 20usize, &mut workspace)?;
    assert_eq!(l.expect("it is a Weil polynomial").coefficients(), [1, 5, 9].map(Int::from_i32));
    assert_eq!(ring.l_polynomial::<2, 1, 3>(&frobenius, 0, 1, &mut workspace).err(), Some(Error::Precision));
    Ok(())
}

#[test]
fn solver() -> Result<(), Error> {
    const DIGITS: usize = working_digits(7, 5, 11, 1, 1, 1);
    const EMPTY: Equation<'_, 1, 2, LIMBS> =
        Equation::new(&[], &[], &[], &[]).with_inverses(&[[[Uint::ONE; 2]]], &[[[Uint::ONE; 2]]], 0u32);
    assert_eq!(DIGITS, 5 + 6 * 2 + 5 * 2);
    let mut tables = Workspace::<{ Z9::WORKSPACE_WORDS }>::new();
    let mut ring = Z9::new(&[2, 2, 1], Backend::Auto, &mut tables)?;
    let mut workspace = Workspace::<{ Z9::solver_words(1, 2) }>::new();
    let [one, three, minus_ten, minus_thirty] = [1, 3, -10, -30].map(|value| [[ring.integer(value)]]);
    assert_eq!(ring.solver(&EMPTY, &one, None, &mut workspace).err(), Some(Error::Length));

    // (1 + Γ)·K' − 10·K = 0 has the solution (1 + Γ)^10, and so has three times that equation.
    let (a, b, y, tripled_a, tripled_y) = ([one, one], [one], [minus_ten], [three, three], [minus_thirty]);
    let tripled = Equation::new(&tripled_a, &b, &[], &tripled_y);
    assert!(!ring.solver(&tripled, &one, None, &mut workspace)?.is_valid().to_bool());
    let two = element(2, 0);
    let cases =
        [(Equation::new(&a, &b, &[], &y), None, 1024), (tripled.with_inverses(&one, &three, 1), Some(&two), 59049)];
    for (equation, point, value) in cases {
        let mut solver: Solver<'_, 1, 2, LIMBS> = ring.solver::<1>(&equation, &one, point, &mut workspace)?;
        let mut out = one;
        solver.advance(2usize);
        solver.term(&mut out);
        assert_eq!((solver.is_valid().to_bool(), solver.index()), (true, 2usize));
        assert_eq!(ring.truncate(&out[0][0], 5), element(45, 0));
        solver.advance(9);
        solver.value(&mut out);
        assert_eq!(ring.truncate(&out[0][0], 5), element(value % 243, 0));
    }
    Ok(())
}
