//! Laws that the arithmetic must obey, and counts against plain enumeration.

use super::prime::Fp;
use super::*;
use crate::error::ErrorKind;
use rand_core::Rng;

/// The size of a sample: `quick` in a plain `cargo test`, and `thorough` if `HYPERZETA_THOROUGH` is set, as in CI.
pub(crate) fn sample_size(quick: usize, thorough: usize) -> usize {
    if std::env::var_os("HYPERZETA_THOROUGH").is_some() { thorough } else { quick }
}

/// The first `quick` of these cases, or all of them in a thorough run. So a list starts with its cheap cases.
pub(crate) fn first_of<T>(quick: usize, cases: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    cases.into_iter().take(sample_size(quick, usize::MAX))
}

/// A field with a random modulus.
pub(crate) fn dense_field(p: u32, n: usize, rng: &mut impl Rng) -> Fq {
    let field = Fq::with_degree(p, n).unwrap();
    std::iter::repeat_with(|| field.generated_by(&field.random(rng))).find(|field| field.degree() == n).unwrap()
}

pub(crate) fn random_poly(length: usize, field: &Fq, rng: &mut impl Rng) -> Poly {
    (0..length).map(|_| field.random(rng)).collect()
}

fn fields() -> Vec<Fq> {
    let sizes =
        [(2, 1), (2, 2), (2, 8), (2, 64), (2, 67), (3, 1), (3, 2), (3, 36), (5, 9), (17, 4), (257, 6), (65521, 7)];
    let large = [(65537, 2), (2147483659, 1), (4294967291, 1), (4294967291, 6)];
    let mut rng = seeded_rng();
    sizes
        .into_iter()
        .chain(large)
        .flat_map(|(p, n)| [Fq::with_degree(p, n).unwrap(), dense_field(p, n, &mut rng)])
        .collect()
}

#[test]
fn packed_products_match_the_definition() {
    let mut rng = seeded_rng();
    for p in [2, 3, 5, 251, 65521, 1073741827, 4294967291] {
        for (m, k) in [(1, 9), (5, 5), (16, 64), (63, 65), (64, 64), (128, 129), (700, 900)] {
            for extreme in [false, true] {
                let mut draw = |n| (0..n).map(|_| if extreme { p - 1 } else { rng.next_u32() % p }).collect();
                let (a, b): (Vec<u32>, Vec<u32>) = (draw(m), draw(k));
                let mut expected = vec![0; m + k - 1];
                for (i, j) in (0..m).flat_map(|i| (0..k).map(move |j| (i, j))) {
                    expected[i + j] = ((u128::from(expected[i + j]) + u128::from(a[i]) * u128::from(b[j]) * 3)
                        % u128::from(p)) as u32;
                }
                assert_eq!(prime::trimmed(&Fp::new(p).dot([(&a[..], &b[..]); 3])), prime::trimmed(&expected));
            }
        }
    }
}

#[test]
fn fields_obey_their_laws() {
    let mut rng = seeded_rng();
    for field in fields() {
        assert!(Fq::new(field.p(), field.modulus()).is_ok());
        assert!(field.inv(&field.zero()).is_none());
        for _ in 0..8 {
            let [a, b, c] = [(); 3].map(|()| field.random(&mut rng));
            assert_eq!(field.mul(&field.mul(&a, &b), &c), field.mul(&a, &field.mul(&b, &c)));
            assert_eq!(field.mul(&field.add(&a, &b), &c), field.dot([(&a, &c), (&b, &c)]));
            assert_eq!(field.pow(&a, &field.order()), a);
            assert_eq!(field.frobenius(&a), field.pow_u64(&a, field.p().into()));
            assert!(a.is_zero() || field.mul(&a, &field.inv(&a).unwrap()).is_one());
            let trace = (0..field.degree()).fold(field.zero(), |sum, _| field.add(&field.frobenius(&sum), &a));
            assert_eq!(trace.in_prime_field(), Some(field.trace(&a)));
            let euler = field.p() == 2 || a.is_zero() || field.pow(&a, &(field.order() >> 1)).is_one();
            assert_eq!(field.sqrt(&a).map(|root| field.mul(&root, &root)), euler.then_some(a));
        }
    }
}

#[test]
fn irreducible_polynomials_are_as_many_as_gauss_says() {
    for (p, n, expected) in [(2, 1, 2), (2, 6, 9), (2, 12, 335), (3, 6, 116), (5, 4, 150), (11, 3, 440)] {
        let field = Fq::with_degree(p, n).unwrap();
        let accepted = field.elements().filter(|low| Fq::new(p, &[low.coefficients(), &[1]].concat()).is_ok());
        assert_eq!(accepted.count(), expected);
    }
}

#[test]
fn the_test_for_primes_agrees_with_trial_division() {
    for n in (0..5000).chain(u32::MAX - 300..=u32::MAX) {
        assert_eq!(is_prime(n), prime::prime_factors(n.into()) == [u64::from(n)], "{n}");
    }
}

#[test]
fn bad_fields_are_refused() {
    let kind = |field: Result<Fq, crate::Error>| field.unwrap_err().kind();
    // 3215031751 is a strong pseudoprime to the bases 2, 3, 5 and 7.
    for p in [0, 1, 15, 49, 65521 * 65521, 3215031751, u32::MAX] {
        assert_eq!(kind(Fq::prime(p)), ErrorKind::Field);
    }
    assert_eq!(kind(Fq::new(3, &[1, 3])), ErrorKind::Field);
    assert_eq!(kind(Fq::with_degree(3, 0)), ErrorKind::Field);
    assert_eq!(kind(Fq::with_degree(3, 4097)), ErrorKind::Limit);
    assert_eq!(kind(Fq::with_degree(65519, 4096)), ErrorKind::Limit);
}

#[test]
fn default_moduli_are_the_published_ones() {
    let exponents = |modulus: &[u32]| (0..modulus.len()).filter(|&i| modulus[i] != 0).collect::<Vec<_>>();
    assert_eq!(Fq::with_degree(3, 2).unwrap().modulus(), [2, 2, 1]);
    assert_eq!(Fq::with_degree(7, 1).unwrap().modulus(), [4, 1]);
    assert!(Fq::with_degree(2, 409).unwrap().is_conway());
    // The rule for sparse moduli gives the reduction polynomials of SEC 2.
    assert_eq!(exponents(&moduli::sparse(Fp::new(2), 163).unwrap().modulus), [0, 3, 6, 7, 163]);
    assert_eq!(exponents(&moduli::sparse(Fp::new(2), 233).unwrap().modulus), [0, 74, 233]);
    let field = Fq::with_degree(2, 571).unwrap();
    assert!(!field.is_conway());
    assert_eq!(exponents(field.modulus()), [0, 2, 5, 10, 571]);
}

#[test]
fn the_rule_for_sparse_moduli_does_not_change() {
    // From an exhaustive search in PARI/GP: p, n and the terms below t^n.
    let cases: [(u32, usize, &[_]); 8] = [
        (3, 100, &[(0, 2), (25, 1)]),
        (3, 500, &[(0, 2), (39, 1)]),
        (5, 100, &[(0, 2), (28, 3)]),
        (7, 80, &[(0, 1), (33, 1)]),
        (257, 2, &[(0, 3)]),
        (257, 3, &[(0, 1), (1, 1)]),
        (263, 4, &[(0, 2), (1, 2)]),
        (65519, 12, &[(0, 4), (3, 4)]),
    ];
    for (p, n, expected) in cases {
        let field = Fq::with_degree(p, n).unwrap();
        let terms = field.modulus()[..n].iter().copied().enumerate().filter(|&(_, c)| c != 0);
        assert_eq!(terms.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn every_tabulated_modulus_is_found_and_irreducible() {
    let mut defaults = 0;
    for line in include_str!("conway.txt").lines().skip(1) {
        let row: Vec<u32> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        let (p, n) = (row[0], row[1] as usize);
        let field = Fq::conway(p, n).unwrap().expect(line);
        assert!(field.modulus().starts_with(&row[2..]) && field.is_conway() && field.ring().is_field(), "{line}");
        if p < 256 {
            assert_eq!(Fq::with_degree(p, n), Ok(field));
            defaults += 1;
        }
    }
    // One more row for p < 256 would change a default modulus.
    assert_eq!(defaults, 1904);
    for (p, n) in [(2, 571), (257, 14), (65521, 5)] {
        assert_eq!(Fq::conway(p, n), Ok(None));
    }
}

#[test]
fn embeddings_are_homomorphisms_and_subfields_undo_them() {
    let mut rng = seeded_rng();
    for field in fields() {
        let (sparse, map) = sparse_model(&field);
        assert!(sparse.ring().is_sparse());
        for (target, map) in [(sparse, map), field.extension(3).unwrap()] {
            let [a, b] = [(); 2].map(|()| field.random(&mut rng));
            assert_eq!(map.apply(&field.mul(&a, &b)), target.mul(&map.apply(&a), &map.apply(&b)));
            let images = [&a, &b, &field.generator(), &field.mul(&a, &b)].map(|c| map.apply(c));
            let subfield = Subfield::generated_by(&images, &target);
            assert_eq!(subfield.field().degree(), field.degree());
            let [a, b, _, product] = images.map(|c| subfield.restrict(&c).unwrap());
            assert_eq!(subfield.field().mul(&a, &b), product);
        }
    }
    let field = Fq::with_degree(2, 30).unwrap();
    let of_degree = |m: u32| field.pow_u64(&field.generator(), ((1 << 30) - 1) / ((1 << m) - 1));
    assert_eq!(Subfield::generated_by(&[of_degree(2), of_degree(5)], &field).field().degree(), 10);
}

#[test]
fn roots_and_division_agree_with_factors() {
    let mut rng = seeded_rng();
    for field in fields() {
        let mut roots: Vec<FqElement> = (0..4).map(|_| field.random(&mut rng)).collect();
        let linear = |root: &FqElement| Poly::new(vec![field.neg(root), field.one()]);
        let f = roots.iter().fold(Poly::constant(field.one()), |f, root| f.mul(&linear(root), &field));
        let [g, long] = [40, 45].map(|length| random_poly(length, &field, &mut rng));
        assert_eq!(g.mul(&long, &field).add(&f, &field).div_rem(&long, &field), (g, f.clone()));
        roots.sort();
        roots.dedup();
        assert_eq!(f.is_squarefree(&field), roots.len() == 4);
        let rootless = Poly::new(vec![
            field.neg(&field.quadratic_nonresidue()),
            field.integer((field.p() == 2).into()),
            field.one(),
        ]);
        assert_eq!(f.mul(&rootless, &field).roots(&field), roots);
    }
}

#[test]
fn elimination_finds_the_vandermonde_determinant() {
    let field = Fq::with_degree(3, 7).unwrap();
    let nodes = [0, 5, 77, 300].map(|index| field.nth(index));
    let matrix: Vec<Vec<_>> = nodes.iter().map(|x| (0..4).rev().map(|e| field.pow_u64(x, e)).collect()).collect();
    let differences = (0..4).flat_map(|j| (0..j).map(move |i| (i, j))).map(|(i, j)| field.sub(&nodes[i], &nodes[j]));
    assert_eq!(linear::determinant(matrix.clone(), &field), differences.fold(field.one(), |a, b| field.mul(&a, &b)));
    let [zero, one] = [0, 1].map(|c| field.integer(c));
    assert_eq!(linear::determinant(vec![matrix[1].clone(); 4], &field), zero);
    assert_eq!(linear::determinant(vec![vec![zero.clone(), one.clone()], vec![one, zero]], &field), field.integer(-1));
}
