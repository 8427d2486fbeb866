//! The loops against integers at the edge of their bounds, and the whole solver against a closed form.

use num_bigint::BigInt;
use num_integer::Integer;
use rand_core::Rng;

use super::lines::{Combination, Divisor, LANES, LineShape, Word};
use super::loops::{Circle, LineRing};
use super::{Extent, OneSided, Request, SplitClearing};
use crate::algebra::zq::Zq;
use crate::algebra::{Fp, seeded_rng};
use crate::error::ErrorKind;
use crate::kernel::integer::split_valuation;
use crate::kernel::solver::circuit::{Edge, Weight};
use crate::kernel::{Backend, Engine};
use crate::method::deformation::{Graph, Poles};
use crate::runtime::Context;

fn number(shape: &LineShape, line: &[Word], lane: usize) -> BigInt {
    line.iter().rfold(BigInt::ZERO, |high, word| high * shape.radix + f64::from_bits(word.0[lane]) as i64)
}

/// The first two lanes have the largest words that a reduced line may have, and the others random ones.
fn extreme_line(shape: &LineShape, rng: &mut impl Rng) -> Vec<Word> {
    let radix = shape.radix as i64;
    let mut entry = |lane| [radix, -radix].get(lane).copied().unwrap_or_else(|| rng.next_u64() as i64 % radix);
    (0..shape.words).map(|_| Word(std::array::from_fn(|lane| (entry(lane) as f64).to_bits()))).collect()
}

#[test]
fn the_largest_sums_and_divisors_are_exact_on_every_back_end() {
    let mut rng = seeded_rng();
    let engines = [Backend::Portable, Backend::Avx2, Backend::Avx512].into_iter().filter_map(Engine::new);
    // Each radix is a whole word, and the numbers of words take every size of tile.
    let shapes = [(2, 48, 1), (2, 4, 7), (3, 30, 2), (13, 11, 3), (101, 5, 4), (65521, 1, 5), (65521, 2, 2)];
    for (engine, (p, digits_per_word, words)) in engines.flat_map(|engine| shapes.map(|shape| (engine, shape))) {
        let mass = (1 << 52) / u64::from(p).pow(digits_per_word as u32);
        let shape = LineShape::new(p, digits_per_word * words, mass).unwrap();
        assert_eq!((shape.digits_per_word, shape.words), (digits_per_word, words));
        let (ring, modulus) = (LineRing { shape, engine }, BigInt::from(shape.radix).pow(words as u32));
        let largest = 3 * (mass - 2) + 2;
        assert_eq!(Divisor::mass(largest), mass);
        for divisor in [1, 2, 3, p.into(), 2 * u64::from(p), largest - 2, largest - 1, largest] {
            let mut memory = [(); 3].map(|()| extreme_line(&shape, &mut rng)).concat();
            let (mut matrix, weights) = (Combination::default(), [mass as i64 - 2, 1]);
            // From the origin 1, the sources 1 and 0 are the lines 0 and 1. The target is kept once.
            matrix.push_row([(1, weights[0]), (0, weights[1])]);
            let sum = |lane| {
                memory.chunks(words).zip([weights[0], weights[1], 1]).map(move |(x, c)| number(&shape, x, lane) * c)
            };
            let sums: Vec<BigInt> = (0..LANES).map(|lane| sum(lane).sum()).collect();
            ring.combine(&matrix, &mut memory, Circle { origin: 1, length: 2 }, 2, 1);
            let line = &mut memory[2 * words..];
            let is_exact = ring.divide(line, &[shape.divisor(divisor)]);

            let (power, unit) = (divisor / split_valuation(p, divisor).1, split_valuation(p, divisor).1);
            assert_eq!(is_exact, sums.iter().all(|sum| sum.is_multiple_of(&power.into())));
            assert!(line.iter().flat_map(|word| word.0).all(|x| f64::from_bits(x).abs() <= shape.radix as f64));
            for (lane, sum) in sums.iter().enumerate() {
                // What is dropped is u times a remainder modulo p^v.
                let dropped =
                    (sum - number(&shape, line, lane) * divisor) * BigInt::from(unit).modinv(&modulus).unwrap();
                assert!((dropped + power / 2).mod_floor(&modulus) <= (power / 2 * 2).into(), "{shape:?}, {divisor}");
            }
        }
    }
}

/// G = λ/(2·(1 + λΓ)) on each port, which is the connection of the two points y² = 1 + λΓ.
fn square_root_connection(ports: usize, lambda: i64) -> Graph {
    let edge = |from, to, delay, weight| Edge { from, to, delay, weight: Weight::Integer(weight) };
    let edges = (0..ports).flat_map(|input| {
        let (node, output) = (ports + input, 2 * ports + input);
        [edge(input, node, 0, 1), edge(node, node, 1, -2 * lambda), edge(node, output, 0, lambda)]
    });
    Graph { ports, divisors: [1, 2, 1].map(|divisor| vec![divisor; ports]).concat(), edges: edges.collect() }
}

/// There F is F(0)·√((1 + λΓ^p)/(1 + λΓ)), so F(1) is F(0) times the quadratic character of 1 + λ. The polynomial for
/// exact poles is arbitrary, since there are none.
#[test]
fn frobenius_on_two_points_is_the_quadratic_character() {
    let mut rng = seeded_rng();
    // Nine rows are two groups, and 40 digits are several words.
    for (p, lambda, digits, rows, columns) in [(3, 1, 40, 1, 1), (7, 1, 5, 9, 2), (7, 2, 5, 2, 9), (1009, 10, 2, 1, 3)]
    {
        let circuits = [rows, columns].map(|ports| square_root_connection(ports, lambda));
        let (modulus, exact) = (BigInt::from(p).pow(digits as u32), [1, 123_456 * p, -5 * p].map(BigInt::from));
        let initial: Vec<BigInt> = (0..rows * columns).map(|_| rng.next_u64().into()).collect();
        let solve = |order: usize| {
            let poles = Poles { degree: 1, order: order * p as usize, excess: p as usize };
            let clearing = SplitClearing { rho: &[1, lambda], exact: &exact };
            let extent = Extent::new(p as u32, poles, clearing.rho, exact.len());
            let request = Request { width: 0, scale: 0, digits, margin: 0 };
            let zq = Zq::new(p as u32, &[0, 1], request.working_digits(&extent), Backend::Auto)?;
            let initial: Vec<_> = initial.iter().map(|x| zq.element(std::slice::from_ref(x))).collect();
            let solver = OneSided::new(circuits.each_ref(), extent, request)?;
            let value = solver.value_at_one(&zq, &initial, clearing, &Context::default());
            value.map(|value| value.iter().flat_map(|x| zq.coefficients(x)).collect::<Vec<_>>())
        };
        let character = if Fp::new(p as u32).pow(1 + lambda as u32, p as u32 / 2) == 1 { 1 } else { -1 };
        let expected: Vec<_> = initial.iter().map(|x| (x * BigInt::from(character)).mod_floor(&modulus)).collect();
        assert_eq!(solve(digits + 1).unwrap(), expected);
        assert_eq!(solve(digits / 4).unwrap_err().kind(), ErrorKind::Check);
        // An order that is just too low leaves an error in the last digit. For λ = 1 its period is two blocks.
        for order in digits.saturating_sub(4)..=digits {
            solve(order).map_or_else(|error| assert_eq!(error.kind(), ErrorKind::Check), |x| assert_eq!(x, expected));
        }
    }
}
