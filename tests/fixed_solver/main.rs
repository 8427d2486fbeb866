//! The public solver and norm against exact rational arithmetic.

mod counts;
mod sizes;
mod typed;

use hyperzeta::Backend;
use hyperzeta::crypto_bigint::{Choice, CtEq, CtSelect, Int, Uint};
use hyperzeta::fixed::{
    Element, Equation, Error, LPolynomial, Matrix, Padic, PadicEquation, PadicMatrix, PadicRing, Ring, limbs,
    polynomial_limbs,
};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const DIGITS: usize = 150;
const LIMBS: usize = limbs(3, DIGITS);
const SCALE: u32 = 70;
/// Z_9 = Z_3[i].
type Z9<'a> = Ring<'a, 3, 2, DIGITS, LIMBS>;
const MODULUS: [u32; 3] = [1, 0, 1];
hyperzeta::padic_ring!(struct Gaussian { p: 3, n: 2, digits: DIGITS, modulus: MODULUS });

/// A 2 × 2 matrix over Q(i), as a 4 × 4 rational matrix of blocks [[a, b], [−b, a]].
type Exact = [[BigRational; 4]; 4];

fn rational(value: i64) -> BigRational {
    BigRational::from_integer(value.into())
}

fn exact(entries: [[[i64; 2]; 2]; 2]) -> Exact {
    std::array::from_fn(|i| {
        std::array::from_fn(|j| {
            rational(entries[i / 2][j / 2][(i + j) % 2] * if (i % 2, j % 2) == (1, 0) { -1 } else { 1 })
        })
    })
}

fn product(a: &Exact, b: &Exact) -> Exact {
    std::array::from_fn(|i| std::array::from_fn(|j| (0..4).map(|k| &a[i][k] * &b[k][j]).sum()))
}

fn add_multiple(sum: &mut Exact, factor: &BigRational, a: &Exact) {
    sum.as_flattened_mut().iter_mut().zip(a.as_flattened()).for_each(|(sum, a)| *sum += factor * a);
}

fn inverse(a: &Exact) -> Exact {
    // Faddeev and LeVerrier.
    let (identity, mut adjugate) = (exact(IDENTITY), exact(IDENTITY));
    for k in 1..4 {
        adjugate = product(a, &adjugate);
        let trace: BigRational = (0..4).map(|i| &adjugate[i][i]).sum();
        add_multiple(&mut adjugate, &(-trace / rational(k)), &identity);
    }
    let scale = product(a, &adjugate)[0][0].recip();
    adjugate.map(|row| row.map(|entry| entry * &scale))
}

const IDENTITY: [[[i64; 2]; 2]; 2] = [[[1, 0], [0, 0]], [[0, 0], [1, 0]]];

/// 3^scale times an exact matrix, modulo 3^digits.
fn reduced(a: &Exact, scale: u32, digits: u32) -> Matrix<2, 2, LIMBS> {
    let modulus = BigInt::from(3).pow(digits);
    let coefficient = |value: &BigRational| {
        let value = value * BigRational::from_integer(BigInt::from(3).pow(scale));
        let residue = (value.numer() * value.denom().modinv(&modulus).unwrap() % &modulus + &modulus) % &modulus;
        let (sign, mut bytes) = residue.to_bytes_le();
        assert_ne!(sign, Sign::Minus);
        bytes.resize(Uint::<LIMBS>::BYTES, 0);
        Uint::from_le_slice(&bytes)
    };
    std::array::from_fn(|i| std::array::from_fn(|j| [0, 1].map(|part| coefficient(&a[2 * i][2 * j + part]))))
}

/// The first terms of the solution, from the coefficients of the equation itself.
fn solve([a, b, x, y]: &[Vec<Exact>; 4], initial: Exact, count: usize) -> Vec<Exact> {
    let mut terms = vec![initial];
    for k in 0..count - 1 {
        let mut sum = exact([[[0; 2]; 2]; 2]);
        for (left, right, derived) in [(a, b, 1), (a, x, 0), (y, b, 0)] {
            for (i, j) in (0..left.len()).flat_map(|i| (0..right.len()).map(move |j| (i, j))) {
                if let Some(index) = (k + derived).checked_sub(i + j).filter(|&index| index <= k) {
                    let factor = rational(if derived == 1 { index as i64 } else { 1 });
                    add_multiple(&mut sum, &factor, &product(&product(&left[i], &terms[index]), &right[j]));
                }
            }
        }
        let next = product(&product(&inverse(&a[0]), &sum), &inverse(&b[0]));
        terms.push(next.map(|row| row.map(|entry| entry / rational(-1 - k as i64))));
    }
    terms
}

fn random(rng: &mut ChaCha8Rng) -> Exact {
    exact([(); 2].map(|()| [(); 2].map(|()| [(); 2].map(|()| i64::from(rng.next_u32() % 11) - 5))))
}

fn to_typed(matrix: &Matrix<2, 2, LIMBS>) -> PadicMatrix<Gaussian, 2> {
    PadicMatrix(matrix.map(|row| row.map(|entry| Padic::from_uints(&entry))))
}

/// Runs the solver on arrays and on typed matrices side by side.
fn check(polynomials: &[Vec<Exact>; 4], inverse_scale: Option<u32>, backend: Backend, rng: &mut ChaCha8Rng) {
    let (mut tables, mut workspace) = (vec![0; Z9::WORKSPACE_WORDS], vec![u64::MAX; Z9::solver_words(2, 3)]);
    let mut ring = Z9::new(&MODULUS, backend, &mut tables).unwrap();
    let terms = solve(polynomials, random(rng), 14);
    let [a, b, x, y] =
        polynomials.each_ref().map(|p| p.iter().map(|c| reduced(c, 0, DIGITS as u32)).collect::<Vec<_>>());
    let inverses =
        [0, 1].map(|side| reduced(&inverse(&polynomials[side][0]), inverse_scale.unwrap_or(0), DIGITS as u32));
    let equation = Equation::new(&a, &b, &x, &y);
    let equation = inverse_scale.map_or(equation, |scale| equation.with_inverses(&inverses[0], &inverses[1], scale));

    type TypedRing<'a> = PadicRing<'a, Gaussian, 2>;
    let [mut typed_tables, mut typed_workspace] =
        [TypedRing::WORKSPACE_WORDS, TypedRing::solver_words(3)].map(|words| vec![u64::MAX; words]);
    let mut typed_ring = TypedRing::new(backend, &mut typed_tables).unwrap();
    let [typed_a, typed_b, typed_x, typed_y] = [&a, &b, &x, &y].map(|p| p.iter().map(to_typed).collect::<Vec<_>>());
    let [left, right] = inverses.each_ref().map(to_typed);
    let typed_equation = PadicEquation::new(&typed_a, &typed_b, &typed_x, &typed_y);
    let typed_equation =
        inverse_scale.map_or(typed_equation, |scale| typed_equation.with_inverses(&left, &right, scale));

    let gamma = exact([[[2, 1], [0, 0]], [[0, 0], [2, 1]]]);
    for point in [None, Some(reduced(&gamma, 0, DIGITS as u32)[0][0])] {
        let initial = reduced(&terms[0], SCALE, DIGITS as u32);
        let mut solver = ring.solver(&equation, &initial, point.as_ref(), &mut workspace).unwrap();
        let typed_point = point.as_ref().map(Padic::from_uints);
        let mut typed_solver = typed_ring
            .solver(&typed_equation, &to_typed(&initial), typed_point.as_ref(), &mut typed_workspace)
            .unwrap();
        assert!(solver.is_valid().to_bool() && typed_solver.is_valid().to_bool());
        let (mut got, mut sum, mut power) = (initial, exact([[[0; 2]; 2]; 2]), exact(IDENTITY));
        let mut truncated = |m: Matrix<2, 2, LIMBS>| m.map(|row| row.map(|entry| ring.truncate(&entry, 90)));
        for (index, term) in terms.iter().enumerate() {
            solver.term(&mut got);
            assert_eq!((solver.index(), truncated(got)), (index, reduced(term, SCALE, 90)));
            let typed_term = typed_solver.term().map(|entry| typed_ring.truncate(entry, 90));
            assert_eq!((typed_solver.index(), typed_term), (index, to_typed(&reduced(term, SCALE, 90))));
            add_multiple(&mut sum, &rational(1), &product(term, &power));
            power = if point.is_some() { product(&power, &gamma) } else { power };
            solver.advance(1);
            typed_solver.advance(1);
        }
        solver.value(&mut got);
        assert_eq!(truncated(got), reduced(&sum, SCALE, 90));
        assert_eq!(
            typed_solver.value().map(|entry| typed_ring.truncate(entry, 90)),
            to_typed(&reduced(&sum, SCALE, 90))
        );
    }
}

#[test]
fn terms_and_values_are_those_of_the_exact_solution() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let backends = [Backend::Portable, Backend::Avx2, Backend::Avx512].into_iter().filter(|b| b.is_available()).cycle();
    for (lengths, backend) in [[3, 3, 3, 3], [1, 2, 3, 0], [2, 1, 0, 1], [1, 1, 0, 0]].into_iter().zip(backends) {
        let mut polynomials = lengths.map(|length| (0..length).map(|_| random(&mut rng)).collect::<Vec<_>>());
        // Units as determinants, and in A₀ no unit where the first pivot is looked for.
        polynomials[0][0] = exact([[[3, 0], [1, 1]], [[2, 1], [4, 3]]]);
        polynomials[1][0] = exact([[[1, 2], [3, 0]], [[5, 1], [0, 1]]]);
        check(&polynomials, None, backend, &mut rng);
        polynomials[0][0] = exact([[[3, 0], [1, 1]], [[0, 0], [1, 0]]]);
        check(&polynomials, Some(1), backend, &mut rng);
    }
}

#[test]
fn bad_arguments_are_errors() {
    let mut tables = vec![0; Z9::WORKSPACE_WORDS];
    for modulus in [&[2, 0, 1][..], &[1, 2, 1], &[1, 0, 2], &[4, 0, 1], &[1, 1], &[], &[1, 2, 0, 1]] {
        assert_eq!(Z9::new(modulus, Backend::Auto, &mut tables).err(), Some(Error::Modulus), "{modulus:?}");
    }
    let needed = Z9::WORKSPACE_WORDS;
    assert_eq!(Z9::new(&MODULUS, Backend::Auto, &mut tables[1..]).err(), Some(Error::Workspace { needed }));
    let mut ring = Z9::new(&MODULUS, Backend::Auto, &mut tables).unwrap();
    let ([one, three], mut workspace) =
        ([1, 3].map(|value| [[[ring.integer(value)]]]), vec![0; Z9::solver_words(1, 1)]);
    let mut start = |a: &[Matrix<1, 2, LIMBS>], words: usize| {
        ring.solver(&Equation::new(a, &one, &one, &one), &one[0], None, &mut workspace[..words])
            .map(|s| s.is_valid().to_bool())
    };
    assert_eq!(start(&[], Z9::solver_words(1, 1)), Err(Error::Length));
    assert!(matches!(start(&one, 10), Err(Error::Workspace { .. })));
    assert_eq!(start(&three, Z9::solver_words(1, 1)), Ok(false));
}

/// There are (1/6)·(2⁶ − 2³ − 2² + 2) = 9 irreducible sextics over F_2.
#[test]
fn exactly_the_irreducible_moduli_are_accepted() {
    type Z64<'a> = Ring<'a, 2, 6, 9, 1>;
    let mut tables = vec![0; Z64::WORKSPACE_WORDS];
    let is_accepted =
        |&bits: &u32| Z64::new(&[0, 1, 2, 3, 4, 5, 6].map(|i| bits >> i & 1), Backend::Auto, &mut tables).is_ok();
    assert_eq!((64..128).filter(is_accepted).count(), 9);
}

/// A σ-conjugate of a matrix over Z has the characteristic polynomial of that matrix's n-th power.
#[test]
fn the_norm_is_the_product_of_the_conjugates() {
    const WIDTH: usize = limbs(5, 30);
    type Zq<'a> = Ring<'a, 5, 7, 30, WIDTH>;
    let (mut tables, mut workspace) = (vec![0; Zq::WORKSPACE_WORDS], vec![0; Zq::norm_words(2)]);
    let mut ring = Zq::new(&[3, 3, 0, 0, 0, 0, 0, 1], Backend::Auto, &mut tables).unwrap();
    fn times(ring: &mut Zq<'_>, a: &Matrix<2, 7, WIDTH>, b: &Matrix<2, 7, WIDTH>) -> Matrix<2, 7, WIDTH> {
        a.map(|row| {
            [0, 1].map(|j| {
                let terms = [0, 1].map(|k| ring.mul(&row[k], &b[k][j]));
                ring.add(&terms[0], &terms[1])
            })
        })
    }
    let shift: Element<7, WIDTH> = ring.random(&mut ChaCha8Rng::seed_from_u64(2));
    let [zero, one, two, five] = [0, 1, 2, -5].map(|value| ring.integer(value));
    let (left, right) = ([[one, ring.frobenius(&shift)], [zero, one]], [[one, ring.sub(&zero, &shift)], [zero, one]]);
    let partial = times(&mut ring, &left, &[[zero, one], [five, two]]);
    let frobenius = times(&mut ring, &partial, &right);

    let (mut expected, mut conjugate, mut norm) = (frobenius, frobenius, frobenius);
    for _ in 1..7 {
        conjugate = conjugate.map(|row| row.map(|entry| ring.frobenius(&entry)));
        expected = times(&mut ring, &conjugate, &expected);
    }
    assert!(ring.norm(&mut norm, 0, &mut workspace).unwrap().to_bool());
    assert_eq!(norm, expected);

    // The roots of X² − 2X + 5 are 1 ± 2i, and (1 + 2i)⁷ = 29 + 278i.
    type L = LPolynomial<{ polynomial_limbs(5, 7, 1) }, 3>;
    let l: L = ring.l_polynomial(&frobenius, 0, 30, &mut workspace).unwrap().expect("a Weil polynomial");
    assert_eq!(l.coefficients(), [1, -58, 78125].map(Int::from_i32));
    assert_eq!(l.jacobian_order(), Int::from_i32(78068));
    let not_weil = ring.l_polynomial(&[[shift, one], [one, one]], 0, 30, &mut workspace).unwrap();
    assert_eq!(not_weil.into_option(), None::<L>);
    assert_eq!(
        ring.l_polynomial(&frobenius, 0, 4, &mut workspace).map(|l| l.into_option()),
        Err::<Option<L>, _>(Error::Precision)
    );
}

#[test]
fn polynomials_are_compared_and_selected_by_all_their_coefficients() {
    let (mut tables, mut workspace) = (vec![0; Z9::WORKSPACE_WORDS], vec![0; Z9::norm_words(2)]);
    let mut ring = Z9::new(&MODULUS, Backend::Auto, &mut tables).unwrap();
    // The square of this matrix has the trace a² − 6, so the two polynomials differ only in the middle.
    let [first, second]: [LPolynomial<1, 5>; 2] = [1, 2].map(|a| {
        let frobenius = [[0, 1], [-3, a]].map(|row| row.map(|entry| ring.integer(entry)));
        ring.l_polynomial(&frobenius, 0, DIGITS, &mut workspace).unwrap().expect("a Weil polynomial")
    });
    assert_eq!([first.coefficients(), second.coefficients()], [[1, 5, 9], [1, 2, 9]].map(|l| l.map(Int::from_i32)));
    let all = [first, second, LPolynomial::default()];
    for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
        let (a, b) = (&all[i], &all[j]);
        assert_eq!([a == b, a.ct_eq(b).to_bool()], [i == j; 2]);
        assert_eq!([&a.ct_select(b, Choice::FALSE), &a.ct_select(b, Choice::TRUE)], [a, b]);
    }
    // The length must not tell which one was chosen.
    assert_eq!(all[0].ct_select(&all[2], Choice::TRUE).coefficients(), [Int::ZERO; 3]);
}
