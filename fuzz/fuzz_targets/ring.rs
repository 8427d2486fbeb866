//! A short program of ring operations gives the big-integer model's values, on every back end.

#![no_main]

use arbitrary::{Result, Unstructured};
use hyperzeta::Backend;
use hyperzeta::fixed::{Element, Error, Ring, limbs};
use hyperzeta_fuzz::{Model, Value, backends, element, from_limbs, modulus, to_limbs};

#[derive(Clone, Copy, Debug)]
enum Operation {
    Mul,
    Add,
    Sub,
    Integer(i64),
    Pow(u8),
    Shift(isize),
    Truncate(usize),
    Invert,
    Frobenius,
    Teichmuller,
}

fn operation(u: &mut Unstructured, digits: usize) -> Result<Operation> {
    Ok(match u.int_in_range(0..=9)? {
        0 => Operation::Mul,
        1 => Operation::Add,
        2 => Operation::Sub,
        3 => Operation::Integer(u.arbitrary()?),
        4 => Operation::Pow(u.arbitrary()?),
        5 => Operation::Shift(u.int_in_range(-2 * digits as isize..=2 * digits as isize)?),
        6 => Operation::Truncate(u.int_in_range(0..=2 * digits)?),
        7 => Operation::Invert,
        8 => Operation::Frobenius,
        _ => Operation::Teichmuller,
    })
}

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

/// `sigma` is σ(t). An inverse and a Teichmüller lift are checked by the equations that define them.
fn judge(model: &Model, sigma: &Value, operation: Operation, arguments: [Value; 2], result: Option<Value>) {
    let [a, b] = arguments.map(|argument| model.reduce(argument));
    let Some(result) = result else { return assert!(!model.is_unit(&a), "a unit has no inverse") };
    let expected = match operation {
        Operation::Mul => model.mul(&a, &b),
        Operation::Add => model.add(&a, 1, &b),
        Operation::Sub => model.add(&a, -1, &b),
        Operation::Integer(value) => model.integer(value),
        Operation::Pow(exponent) => model.pow(&a, exponent.into()),
        Operation::Shift(digits @ 0..) => model.mul(&a, &model.integer(model.power_of_p(digits as usize))),
        Operation::Shift(digits) => a.iter().map(|c| c / model.power_of_p(digits.unsigned_abs())).collect(),
        Operation::Truncate(digits) => model.truncate(&a, digits),
        Operation::Frobenius => model.evaluate(&a, sigma),
        Operation::Invert => {
            assert_eq!(model.mul(&a, &result), model.integer(1));
            model.reduce(result.clone())
        }
        Operation::Teichmuller => {
            assert_eq!(model.truncate(&result, 1), model.truncate(&a, 1));
            assert_eq!(model.evaluate(&result, sigma), model.pow(&result, model.p.into()));
            model.reduce(result.clone())
        }
    };
    assert_eq!(result, expected, "{operation:?} of {a:?} and {b:?}");
}

fn check<const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize>(u: &mut Unstructured) -> Result<()> {
    let [drawn, modulus] = modulus(u, P, N)?;
    let mut workspaces = vec![vec![u64::MAX; Ring::<P, N, DIGITS, LIMBS>::WORKSPACE_WORDS]; 3];
    if drawn != modulus {
        let refusal = Ring::<P, N, DIGITS, LIMBS>::new(&drawn, Backend::Auto, &mut workspaces[0]).err();
        assert_eq!(refusal, Some(Error::Modulus), "{drawn:?} is reducible");
    }
    let model = Model { p: P, digits: DIGITS, modulus };
    let mut rings: Vec<Ring<P, N, DIGITS, LIMBS>> = (backends().zip(&mut workspaces))
        .map(|(backend, workspace)| Ring::new(&model.modulus, backend, workspace).unwrap())
        .collect();
    let sigma = from_limbs(&rings[0].frobenius(&to_limbs(&model.generator())));
    model.assert_is_conjugate_generator(&sigma);

    let mut last = to_limbs(&element(u, &model)?);
    for _ in 0..u.int_in_range(1..=6)? {
        let (operation, mut arguments) = (operation(u, DIGITS)?, [last, to_limbs(&element(u, &model)?)]);
        arguments.rotate_left(u.choose_index(2)?);
        let results: Vec<_> = rings.iter_mut().map(|ring| apply(ring, operation, &arguments)).collect();
        assert!(results.iter().all(|result| *result == results[0]), "the back ends disagree on {operation:?}");
        judge(&model, &sigma, operation, arguments.map(|x| from_limbs(&x)), results[0].map(|x| from_limbs(&x)));
        last = results[0].unwrap_or(last);
    }
    Ok(())
}

macro_rules! rings {
    ($(($p:expr, $n:expr, $digits:expr)),*) => { [$(check::<$p, $n, $digits, { limbs($p, $digits) }>),*] };
}

/// (p, n, ε), on both sides of the lengths of a word and of a vector.
const RINGS: [fn(&mut Unstructured) -> Result<()>; 14] = rings![
    (2, 1, 1),
    (2, 3, 48),
    (2, 8, 97),
    (2, 17, 64),
    (2, 33, 20),
    (3, 1, 700),
    (3, 2, 30),
    (3, 9, 31),
    (3, 20, 61),
    (5, 5, 200),
    (7, 16, 1),
    (251, 4, 13),
    (65521, 1, 3),
    (65521, 7, 10)
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut u = Unstructured::new(bytes);
    u.choose(&RINGS).and_then(|check| check(&mut u)).expect("bytes that run out are read as zeros");
});
