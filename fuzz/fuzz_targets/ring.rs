//! A short program of ring operations gives the big-integer model's values, on every back end.

#![no_main]

use arbitrary::{Result, Unstructured};
use hyperzeta::fixed::{Element, Ring, limbs};
use hyperzeta_fuzz::{Bench, Luck, Operation, element, from_limbs, to_limbs};

fn apply<const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize>(
    ring: &mut Ring<P, N, DIGITS, LIMBS>,
    operation: Operation,
    [a, b]: &[Element<N, LIMBS>; 2],
) -> Option<Element<N, LIMBS>> {
    Some(match operation {
        Operation::Mul => ring.mul(a, b),
        Operation::Add => ring.add(a, b),
        Operation::Sub => ring.sub(a, b),
        Operation::Integer(value) => ring.integer(value),
        Operation::Pow(exponent) => ring.pow(a, exponent.into()),
        Operation::Shift(digits) => ring.shift(a, digits),
        Operation::Truncate(digits) => ring.truncate(a, digits),
        Operation::Invert => ring.invert(a).into_option()?,
        Operation::Frobenius => ring.frobenius(a),
        Operation::Teichmuller => ring.teichmuller(a),
    })
}

fn check<const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize>(
    u: &mut Unstructured,
    luck: Luck,
) -> Result<()> {
    Bench::<P, N, DIGITS, LIMBS>::with(u, luck.one_in(101), |u, Bench { model, rings }| {
        let mut last = to_limbs(&element(u, model)?);
        for _ in 0..u.int_in_range(1..=3)? {
            let (operation, mut arguments) = (Operation::draw(u, DIGITS, luck)?, [last, to_limbs(&element(u, model)?)]);
            arguments.rotate_left(u.choose_index(2)?);
            let results: Vec<_> = rings.iter_mut().map(|ring| apply(ring, operation, &arguments)).collect();
            assert!(results.iter().all(|result| *result == results[0]), "the back ends disagree on {operation:?}");
            operation.judge(model, arguments.map(|x| from_limbs(&x)), results[0].map(|x| from_limbs(&x)));
            last = results[0].unwrap_or(last);
        }
        Ok(())
    })
}

macro_rules! rings {
    ($(($p:expr, $n:expr, $digits:expr)),*) => { [$(check::<$p, $n, $digits, { limbs($p, $digits) }>),*] };
}

/// (p, n, ε), on both sides of the lengths of a word and of a vector.
const RINGS: [fn(&mut Unstructured, Luck) -> Result<()>; 14] = rings![
    (2, 1, 1),
    (2, 3, 48),
    (2, 8, 97),
    (2, 17, 64),
    (2, 25, 20),
    (3, 1, 181),
    (3, 2, 30),
    (3, 9, 31),
    (3, 12, 61),
    (5, 5, 81),
    (7, 16, 1),
    (251, 4, 13),
    (65521, 1, 3),
    (65521, 7, 10)
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut u = Unstructured::new(bytes);
    u.choose(&RINGS).and_then(|check| check(&mut u, Luck::of(bytes))).expect("bytes that run out are read as zeros");
});
