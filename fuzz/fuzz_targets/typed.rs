//! The typed API: p-adic elements give the big-integer model's values, and divisor classes obey the laws of a group
//! whose order a direct count gives.

#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use arbitrary::{Arbitrary, Result, Unstructured};
use hyperzeta::crypto_bigint::{Choice, CtSelect};
use hyperzeta::fixed::{Padic, PadicParams, PadicRing};
use hyperzeta::{Backend, Field, FieldElement, Jacobian, Method, Options, Variety};
use hyperzeta_fuzz::{Luck, Model, Operation, Value, backends, element, from_limbs, to_limbs};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

hyperzeta::padic_ring!(struct Binary { p: 2, n: 3, digits: 97, modulus: [1, 1, 0, 1] });
hyperzeta::padic_ring!(struct Ternary { p: 3, n: 9, digits: 31, modulus: [1, 1, 2, 2, 0, 0, 0, 0, 0, 1] });
hyperzeta::padic_ring!(struct Prime { p: 65521, n: 1, digits: 7, modulus: [0, 1] });

fn load<R: PadicParams, const N: usize, const LIMBS: usize>(element: &Padic<R>) -> Value {
    from_limbs(&element.to_uints::<N, LIMBS>())
}

fn with_ring<R: PadicParams, T>(backend: Backend, work: impl FnOnce(&mut PadicRing<R>) -> T) -> T {
    work(&mut PadicRing::new(backend, &mut vec![u64::MAX; PadicRing::<R>::WORKSPACE_WORDS]).unwrap())
}

fn model<R: PadicParams, const N: usize, const LIMBS: usize>() -> Model {
    let model = Model::new(R::P, R::DIGITS, R::MODULUS.to_vec());
    let generator = Padic::<R>::from_uints::<N, LIMBS>(&to_limbs(&model.generator()));
    model.with_sigma(&load::<R, N, LIMBS>(&with_ring(Backend::Auto, |ring| ring.frobenius(&generator))))
}

fn check_padic<R: PadicParams, const N: usize, const LIMBS: usize>(
    u: &mut Unstructured,
    model: &Model,
    luck: Luck,
) -> Result<()> {
    let (backend, operation) = (*u.choose(&backends().collect::<Vec<_>>())?, Operation::draw(u, R::DIGITS, luck)?);
    let values = [element(u, model)?, element(u, model)?];
    let [a, b] = values.each_ref().map(|value| Padic::<R>::from_uints::<N, LIMBS>(&to_limbs(value)));
    assert_eq!(a == b, model.reduce(values[0].clone()) == model.reduce(values[1].clone()));
    assert_eq!([a.ct_select(&b, Choice::FALSE), a.ct_select(&b, Choice::TRUE), -a + b], [a, b, b - a]);
    let result = match operation {
        Operation::Add => Some(a + b),
        Operation::Sub => Some(a - b),
        Operation::Integer(value) => Some(Padic::integer(value)),
        Operation::Mul => Some(with_ring(backend, |ring| ring.mul(&a, &b))),
        Operation::Pow(exponent) => Some(with_ring(backend, |ring| ring.pow(&a, exponent.into()))),
        Operation::Shift(digits) => Some(with_ring(backend, |ring| ring.shift(&a, digits))),
        Operation::Truncate(digits) => Some(with_ring(backend, |ring| ring.truncate(&a, digits))),
        Operation::Invert => with_ring(backend, |ring| ring.invert(&a).into_option()),
        Operation::Frobenius => Some(with_ring(backend, |ring| ring.frobenius(&a))),
        Operation::Teichmuller => Some(with_ring(backend, |ring| ring.teichmuller(&a))),
    };
    operation.judge(model, values, result.as_ref().map(load::<R, N, LIMBS>));
    Ok(())
}

fn elements(u: &mut Unstructured, field: &Field, most: usize) -> Result<Vec<FieldElement>> {
    let element = |u: &mut Unstructured| Ok(field.element(&u.arbitrary::<[i8; 3]>()?));
    (0..u.int_in_range(0..=most)?).map(|_| element(u)).collect()
}

fn check_jacobian(u: &mut Unstructured, luck: Luck) -> Result<()> {
    let field = Field::arbitrary(u)?;
    let Ok(curve) = Variety::hyperelliptic(&field, &elements(u, &field, 4)?, &elements(u, &field, 7)?) else {
        return Ok(());
    };
    let jacobian = Jacobian::new(&curve);
    if curve.genus() == Some(0) {
        assert!(jacobian.is_err(), "{curve:?}");
        return Ok(());
    }
    let (jacobian, mut rng) = (jacobian.unwrap(), ChaCha8Rng::seed_from_u64(u.arbitrary::<u8>()?.into()));
    let [a, b] = [(); 2].map(|()| jacobian.random_class(&mut rng));
    // Most pairs of polynomials are no divisor, and must be refused without a panic.
    let c = jacobian.class(&elements(u, &field, 3)?, &elements(u, &field, 2)?).unwrap_or_else(|_| a.clone());
    assert_eq!((&a + &b) + &c, &a + (&c + &b), "{curve:?}");
    assert!((-&c + &c).is_identity(), "{curve:?}");
    let options = Options::new().threads(1).method(Method::Naive).cost_limit(Some(Duration::from_millis(1)));
    if luck.one_in(4)
        && let Ok(zeta) = hyperzeta::zeta(&curve, &options)
    {
        assert!((b + c).times(zeta.jacobian_order().unwrap()).is_identity(), "{curve:?}");
    }
    Ok(())
}

fn check(u: &mut Unstructured, luck: Luck) -> Result<()> {
    static MODELS: LazyLock<[Model; 3]> =
        LazyLock::new(|| [model::<Binary, 3, 2>(), model::<Ternary, 9, 1>(), model::<Prime, 1, 2>()]);
    match u.int_in_range(0..=3)? {
        0 => check_padic::<Binary, 3, 2>(u, &MODELS[0], luck),
        1 => check_padic::<Ternary, 9, 1>(u, &MODELS[1], luck),
        2 => check_padic::<Prime, 1, 2>(u, &MODELS[2], luck),
        _ => check_jacobian(u, luck),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(&mut Unstructured::new(bytes), Luck::of(bytes)).expect("bytes that run out are read as zeros");
});
