//! Every way of taking the steps against direct counts, and a count that is stopped and taken up again.

use std::sync::Mutex;

use rand_core::Rng;

use super::giant::Stride;
use super::strategy::Way;
use super::*;
use crate::algebra::seeded_rng;
use crate::algebra::tests::{dense_field, first_of, random_poly};
use crate::kernel::Backend;
use crate::method::direct::{DirectCount, Points};
use crate::runtime::{Monitor, Snapshot};

fn squarefree(degree: usize, field: &Fq, rng: &mut impl Rng) -> Poly {
    let mut all = std::iter::repeat_with(|| random_poly(degree + 1, field, rng));
    all.find(|f| f.degree() == Some(degree) && f.is_squarefree(field)).unwrap()
}

fn directly(cover: Cover<'_>) -> Answer {
    let points = Points::Cyclic { exponent: cover.exponent, f: cover.f };
    DirectCount::curve(cover.field, points, cover.genus()).l_polynomial(&Context::default(), &|_| Ok(()))
}

fn by(way: Way, cover: Cover<'_>, backend: Backend) -> Answer {
    cover.count(Some(Strategy { along_rows: way, across_rows: way }), &Context { backend, ..Context::default() })
}

#[test]
fn single_steps_agree_with_direct_counts() {
    let mut rng = seeded_rng();
    // p, n, m and d. Among them p < d, p | d, p < m, p = 2, and every gcd of m and d.
    let shapes = [
        (3, 1, 2, 9),
        (3, 2, 2, 6),
        (2, 1, 3, 6),
        (2, 2, 3, 4),
        (7, 1, 3, 3),
        (5, 1, 4, 4),
        (3, 1, 4, 6),
        (5, 3, 2, 4),
        (2, 1, 7, 3),
        (5, 1, 6, 3),
        (11, 1, 5, 2),
        (3, 5, 2, 5),
        (3, 1, 5, 5),
        (13, 2, 3, 3),
        (3, 1, 2, 20),
        (2, 3, 5, 3),
        (7, 1, 2, 7),
        (5, 1, 6, 4),
    ];
    for (p, n, exponent, degree) in first_of(12, shapes) {
        let field = &dense_field(p, n, &mut rng);
        for _ in 0..2 {
            let cover = Cover { field, exponent, f: &squarefree(degree, field, &mut rng) };
            let expected = directly(cover);
            assert_eq!(by(Way::Ring, cover, Backend::Auto), expected, "{cover:?}");
            for backend in [Backend::Portable, Backend::Avx2, Backend::Avx512].into_iter().filter(|b| b.is_available())
            {
                assert_eq!(by(Way::Tight, cover, backend), expected, "{cover:?} on {backend:?}");
            }
        }
    }
}

#[test]
fn giant_steps_of_every_stride_agree_with_direct_counts() {
    let mut rng = seeded_rng();
    for (p, n, exponent, degree) in
        [(29, 1, 2, 7), (331, 1, 2, 6), (83, 1, 3, 4), (37, 3, 2, 3), (101, 2, 3, 3), (43, 1, 6, 3)]
    {
        let field = &dense_field(p, n, &mut rng);
        let cover = Cover { field, exponent, f: &squarefree(degree, field, &mut rng) };
        let expected = directly(cover);
        for stride in Stride::candidates(p.into()) {
            assert_eq!(by(Way::Giant(stride), cover, Backend::Auto), expected, "{cover:?} with {stride:?}");
        }
    }
}

/// y² = x³ + x is supersingular if p ≡ 3 modulo 4, and y³ = x³ + 1 if p ≡ 2 modulo 3.
#[test]
fn supersingular_curves_over_the_largest_primes() {
    for (p, exponent, f) in first_of(1, [(16777259, 3, [1, 0, 0, 1]), (4294967291, 2, [0, 1, 0, 1])]) {
        let field = &Fq::prime(p).unwrap();
        let cover = Cover { field, exponent, f: &Poly::from_integers(&f, field) };
        assert_eq!(cover.count(None, &Context::default()), Ok([1, 0, p].map(Into::into).to_vec()));
    }
}

#[test]
fn too_few_digits_or_too_low_a_scale_are_noticed() {
    let (field, context) = (&Fq::prime(3).unwrap(), Context::default());
    let cover = Cover { field, exponent: 2, f: &squarefree(9, field, &mut seeded_rng()) };
    let right = Precision::new(&cover, 0);
    for precision in [
        Precision { working_scale: 0, ..right },
        Precision { working_digits: right.working_scale + 4, ..right },
        Precision { rows: right.rows / 2, ..right },
    ] {
        for way in [Way::Tight, Way::Ring] {
            let attempt = |_| {
                let (lift, strategy) =
                    (Lift::new(cover, precision, &context)?, Strategy { along_rows: way, across_rows: way });
                Ok((frobenius(&lift, strategy, &context)?, CoverRecovery::new(cover, &precision)))
            };
            assert_eq!(
                pipeline::count(field, &context, attempt).unwrap_err().kind(),
                ErrorKind::Check,
                "{precision:?}"
            );
        }
    }
}

/// Saves and cancels as soon as one more step is done than in the state that it has.
#[derive(Default)]
struct Impatient(Mutex<Option<Snapshot>>);

impl Monitor for Impatient {
    fn resume(&self, fingerprint: u64) -> Option<Snapshot> {
        self.0.lock().unwrap().clone().filter(|state| state.fingerprint == fingerprint)
    }

    fn advanced(&self, done: usize, total: usize, snapshot: &dyn Fn() -> Option<Snapshot>) -> Result<(), Error> {
        assert!(done <= total);
        let mut saved = self.0.lock().unwrap();
        match snapshot().filter(|new| new.term > saved.as_ref().map_or(0, |old| old.term)) {
            Some(new) => *saved = Some(new),
            None => return Ok(()),
        }
        Err(Error::new(ErrorKind::Cancelled, ""))
    }
}

#[test]
fn a_count_goes_on_from_every_saved_state_and_refuses_a_damaged_one() {
    let (field, monitor) = (&Fq::with_degree(5, 2).unwrap(), Impatient::default());
    let cover = Cover { field, exponent: 3, f: &squarefree(4, field, &mut seeded_rng()) };
    let context = Context { monitor: &monitor, ..Context::default() };
    let stages = 2 * (Precision::new(&cover, 0).rows + 1);
    for stage in 0..stages {
        // A state does not depend on the way that made it.
        let way = [Way::Tight, Way::Ring][stage % 2];
        let stopped = cover.count(Some(Strategy { along_rows: way, across_rows: way }), &context);
        assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Cancelled);
    }
    assert_eq!(cover.count(None, &context), directly(cover));
    monitor.0.lock().unwrap().as_mut().unwrap().words.pop();
    assert_eq!(cover.count(None, &context).unwrap_err().kind(), ErrorKind::Checkpoint);
}
