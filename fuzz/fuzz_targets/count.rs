//! Every method gives the L-polynomial that a direct count gives, in the fixed front and in the driver.

#![no_main]

use std::time::Duration;

use arbitrary::{Arbitrary, Result, Unstructured};
use hyperzeta::fixed::{Curves, FiniteField, polynomial_limbs};
use hyperzeta::{Backend, BigInt, Error, ErrorKind, Kind, Method, Options, Variety};
use hyperzeta_fuzz::{Luck, backends, direct_count, signed};

fn count(variety: &Variety, options: Options) -> Result<Vec<BigInt>, Error> {
    hyperzeta::zeta(variety, &options.threads(1)).map(|zeta| zeta.l_polynomial().to_vec())
}

/// Any kind of variety. A method may find it too costly or unsupported, but no self-check may fail.
fn check_driver(u: &mut Unstructured, backend: Backend, luck: Luck) -> Result<()> {
    let variety = Variety::arbitrary(u)?;
    let limit = Some(Duration::from_millis(if luck.one_in(256) { 100 } else { 1 }));
    let answer = |method| match count(&variety, Options::new().method(method).backend(backend).cost_limit(limit)) {
        Ok(polynomial) => Some(Ok(polynomial)),
        Err(error) if error.kind() == ErrorKind::Singular => Some(Err(error.kind())),
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Unsupported) => None,
        Err(error) => panic!("{variety:?}: {error}"),
    };
    let Some(direct) = answer(Method::Naive) else { return Ok(()) };
    // For the other kinds, merely planning a deformation takes long.
    let deformation = (variety.kind() == Kind::Hyperelliptic || luck.one_in(16)).then_some(Method::Deformation);
    for method in
        [Method::Auto, Method::Bsgs, Method::Kedlaya, Method::Trace, Method::Cartier].into_iter().chain(deformation)
    {
        if let Some(found) = answer(method) {
            assert_eq!(found, direct, "{variety:?} by {method:?}");
        }
    }
    match direct {
        Ok(expected) if variety.variables().len() == 2 && luck.one_in(8) => check_hidden(u, &variety, &expected),
        _ => Ok(()),
    }
}

/// A plane curve keeps its L-polynomial behind a birational map.
fn check_hidden(u: &mut Unstructured, curve: &Variety, expected: &[BigInt]) -> Result<()> {
    let [a, b, c] = u.arbitrary::<[u8; 3]>()?.map(|byte| byte % 4);
    let (x, y) = (format!("({a} + 1/X)"), format!("(Y/X^{b} + {c}*X^2 + X)"));
    let hidden = curve.to_string().replace('x', &x).replace('y', &y);
    let options = Options::new().cost_limit(Some(Duration::from_millis(20)));
    match Variety::parse(curve.field(), &hidden).and_then(|hidden| count(&hidden, options)) {
        Err(error) if error.kind() == ErrorKind::Limit => {}
        // A rational curve may become the line Y = 0, and an equation from which a coordinate cancels is refused.
        Err(error) if expected.len() == 1 && error.to_string().contains("nothing is left of") => {}
        found => assert_eq!(found.as_deref(), Ok(expected), "{curve:?} as {hidden}"),
    }
    Ok(())
}

/// A monic model of odd degree. The result must be none exactly if it is singular.
fn check_fixed<F: FiniteField, const N: usize, const LIMBS: usize, const LENGTH: usize>(
    u: &mut Unstructured,
    backend: Backend,
    luck: Luck,
) -> Result<()> {
    // The larger counts are made as rarely as they are slow. The divisor is about a millisecond of work.
    if !luck.one_in((Curves::<F, N, LIMBS, LENGTH>::TERMS * LENGTH * LENGTH * N).div_ceil(1000)) {
        return check_driver(u, backend, luck);
    }
    let h_length = if F::P == 2 { LENGTH.div_ceil(2) } else { 0 };
    let [h, f] = [h_length, LENGTH]
        .map(|length| (0..length).map(|_| Ok(u.arbitrary::<[u8; N]>()?.map(u32::from))).collect::<Result<Vec<_>>>());
    let (h, f, mut workspace) = (h?, f?, vec![u64::MAX; Curves::<F, N, LIMBS, LENGTH>::WORKSPACE_WORDS]);
    let result = Curves::<F, N, LIMBS, LENGTH>::start(&h, &f, backend, &mut workspace).unwrap().finish().into_option();
    let result = result.map(|l| Vec::from_iter(l.coefficients().iter().map(|c| signed(c.as_words()))));
    let direct = direct_count(F::P, F::MODULUS, h.as_flattened(), f.as_flattened());
    assert_eq!(result, direct, "h = {h:?} and f = {f:?} over F_{}[t]/{:?}", F::P, F::MODULUS);
    Ok(())
}

macro_rules! fixed {
    ($p:expr, $modulus:expr, genus $genus:expr) => {{
        struct Field;
        impl FiniteField for Field {
            const P: u32 = $p;
            const MODULUS: &[u32] = &$modulus;
        }
        const N: usize = Field::MODULUS.len() - 1;
        check_fixed::<Field, N, { polynomial_limbs($p, N, $genus) }, { 2 * $genus + 1 }>
    }};
}

type Check = fn(&mut Unstructured, Backend, Luck) -> Result<()>;

const FIXED: [Check; 12] = [
    fixed!(2, [0, 1], genus 2),
    fixed!(2, [0, 1], genus 3),
    fixed!(2, [0, 1], genus 4),
    fixed!(2, [1, 1, 1], genus 2),
    fixed!(2, [1, 0, 1, 0, 0, 1], genus 1),
    fixed!(3, [0, 1], genus 3),
    fixed!(3, [0, 1], genus 4),
    fixed!(3, [2, 2, 1], genus 2),
    fixed!(3, [2, 0, 0, 2, 1], genus 1),
    fixed!(5, [2, 4, 1], genus 2),
    fixed!(7, [0, 1], genus 3),
    fixed!(31, [0, 1], genus 1),
];

fn check(u: &mut Unstructured, luck: Luck) -> Result<()> {
    let all = Vec::from_iter(backends());
    let backend = all[luck.backend(u.choose_index(all.len())?)];
    if u.arbitrary()? { check_driver(u, backend, luck) } else { u.choose(&FIXED)?(u, backend, luck) }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // An error means that the bytes describe no variety.
    check(&mut Unstructured::new(bytes), Luck::of(bytes)).unwrap_or(());
});
