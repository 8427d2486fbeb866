//! The subjects that use the typed elements. Their operators always run on the fastest back end; the sums of the
//! subject `ring` run the same loop on the others.

use hyperzeta::Backend;
use hyperzeta::crypto_bigint::{Choice, CtEq, CtSelect};
use hyperzeta::fixed::{Padic, PadicEquation, PadicMatrix, PadicParams, PadicRing, padic_words};

use super::{Binary3, DenseBinary18, Prime65521, Subject, Ternary2, Ternary20, digest, element};

/// Gives each field, of the degree in brackets, a precision.
macro_rules! rings {
    ($($field:ident($n:expr): $digits:expr),+) => {
        $(impl PadicParams for $field {
            const DIGITS: usize = $digits;
            type Words = [u64; padic_words(<$field as hyperzeta::fixed::FiniteField>::P, $n, $digits)];
        })+
    };
}

rings!(Ternary2(2): 40, Binary3(3): 60, Ternary20(20): 61, DenseBinary18(18): 100, Prime65521(1): 40);

/// Elements, matrices, and the solver with the norm, for an odd p and for p = 2.
pub fn small_subjects(backend: Backend) -> Vec<Subject> {
    layers::<Ternary2, 2, 1>(backend).into_iter().chain(layers::<Binary3, 3, 1>(backend)).collect()
}

/// A long transform, a dense modulus and a prime field.
pub fn large_subjects(backend: Backend) -> Vec<Subject> {
    vec![
        elements::<Ternary20, 20, 2>(backend),
        matrices::<DenseBinary18, 18, 2>(backend),
        elements::<Prime65521, 1, 10>(backend),
    ]
}

fn layers<R: PadicParams + 'static, const N: usize, const LIMBS: usize>(backend: Backend) -> [Subject; 3] {
    [elements::<R, N, LIMBS>(backend), matrices::<R, N, LIMBS>(backend), solver::<R, N, LIMBS>(backend)]
}

/// A ring that lives as long as the process, and the name of a subject over it.
fn named_ring<R: PadicParams>(subject: &str, backend: Backend) -> (String, PadicRing<'static, R, 2>) {
    let workspace = vec![0; PadicRing::<R, 2>::WORKSPACE_WORDS].leak();
    let name = format!("typed {subject}, q = {}^{}, {} digits", R::P, R::MODULUS.len() - 1, R::DIGITS);
    (name, PadicRing::new(backend, workspace).unwrap())
}

fn matrix<R: PadicParams, const N: usize, const LIMBS: usize>(secret: &mut &[u64]) -> PadicMatrix<R, 2> {
    PadicMatrix([(); 2].map(|()| [(); 2].map(|()| Padic::from_uints(&element::<N, LIMBS>(secret)))))
}

fn typed_digest<R: PadicParams, const N: usize, const LIMBS: usize>(elements: &[Padic<R>], flag: Choice) -> u64 {
    elements.iter().fold(0, |sum, x| sum.rotate_left(1) ^ digest(&[x.to_uints::<N, LIMBS>()], flag))
}

fn elements<R: PadicParams + 'static, const N: usize, const LIMBS: usize>(backend: Backend) -> Subject {
    let (name, mut ring) = named_ring::<R>("elements", backend);
    let run = move |mut secret: &[u64]| {
        let [a, b] = [(); 2].map(|()| Padic::from_uints(&element::<N, LIMBS>(&mut secret)));
        let inverse = ring.invert(&a);
        let results = [
            a + b,
            a - b,
            -a,
            a.ct_select(&b, a.ct_eq(&b)),
            ring.mul(&a, &b),
            ring.pow(&a, 11),
            ring.shift(&a, 7),
            ring.shift(&a, -7),
            ring.truncate(&a, 7),
            ring.frobenius(&a),
            ring.teichmuller(&a),
            inverse.unwrap_or(b),
        ];
        typed_digest::<R, N, LIMBS>(&results, inverse.is_some()) ^ u64::from(a == b)
    };
    Subject { name, run: Box::new(run) }
}

fn matrices<R: PadicParams + 'static, const N: usize, const LIMBS: usize>(backend: Backend) -> Subject {
    let (name, mut ring) = named_ring::<R>("matrices", backend);
    let run = move |mut secret: &[u64]| {
        let [a, b] = [(); 2].map(|()| matrix::<R, N, LIMBS>(&mut secret));
        let inverse = ring.invert_matrix(&a);
        let results = [a + b, a - b, -a, ring.mul_matrices(&a, &b), inverse.unwrap_or(b)];
        typed_digest::<R, N, LIMBS>(&results.map(|result| result.trace()), inverse.is_some()) ^ u64::from(a == b)
    };
    Subject { name, run: Box::new(run) }
}

fn solver<R: PadicParams + 'static, const N: usize, const LIMBS: usize>(backend: Backend) -> Subject {
    let (name, ring) = named_ring::<R>("solver and norm", backend);
    let mut workspace = vec![0; PadicRing::<R, 2>::solver_words(2).max(PadicRing::<R, 2>::NORM_WORDS)];
    let run = move |mut secret: &[u64]| {
        let [a, b, x] = [(); 3].map(|()| [(); 2].map(|()| matrix::<R, N, LIMBS>(&mut secret)));
        let equation = PadicEquation::new(&a, &b, &x[..1], &x[1..]);
        let mut solver = ring.solver(&equation, &b[1], Some(&a[1].trace()), &mut workspace).unwrap();
        solver.advance(10);
        let (result, is_valid) = (solver.value() + solver.term(), solver.is_valid());
        drop(solver);
        let norm = ring.norm(&result, 1, &mut workspace).unwrap();
        let l = ring.l_polynomial::<2, 3>(&result, 1, R::DIGITS, &mut workspace).unwrap();
        typed_digest::<R, N, LIMBS>(norm.as_inner_unchecked().0.as_flattened(), is_valid & norm.is_some())
            ^ digest(&[[*l.as_inner_unchecked().jacobian_order().as_uint()]], l.is_some())
    };
    Subject { name, run: Box::new(run) }
}
