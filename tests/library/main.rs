//! The library: here its hooks and options, and in the modules its typed values.

#![cfg(feature = "std")]

mod hypersurfaces;
mod jacobian;
mod large_p;
mod typed;

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use hyperzeta::{BigInt, ErrorKind, Field, Method, Options, SavedState, Variety, zeta};

fn curve(text: &str) -> Variety {
    Variety::parse(&Field::new(3, 20).unwrap(), text).unwrap()
}

/// The positions that a hook saw, and the state that it saved.
type Seen = Arc<Mutex<(Vec<usize>, Vec<u8>)>>;

/// Options that note each position, and stop with the saved state once that fraction is done.
fn watched(stop: f64) -> (Options, Seen) {
    let seen = Arc::new(Mutex::new((Vec::new(), Vec::new())));
    let shared = Arc::clone(&seen);
    let options = Options::new().on_progress(move |progress| {
        let (positions, state) = &mut *shared.lock().unwrap();
        positions.push(progress.done());
        if (progress.done() as f64) < stop * progress.total() as f64 {
            return ControlFlow::Continue(());
        }
        *state = progress.save().unwrap().to_bytes();
        ControlFlow::Break(())
    });
    (options, seen)
}

#[test]
fn a_cancelled_count_resumes_where_it_stopped() {
    let first = curve("x^5 + t*x^2 + (t^7 + 1)*x + 2");
    let (options, seen) = watched(0.5);
    assert_eq!(zeta(&first, &options.threads(1)).unwrap_err().kind(), ErrorKind::Cancelled);
    let (before, bytes) = seen.lock().unwrap().clone();
    assert_eq!(SavedState::from_bytes(&bytes[1..]).unwrap_err().kind(), ErrorKind::Checkpoint);
    let state = SavedState::from_bytes(&bytes).unwrap();

    let (options, seen) = watched(2.0);
    let resumed = zeta(&first, &options.resume(state.clone())).unwrap();
    // By PARI's hyperellcharpoly.
    assert_eq!(resumed.l_polynomial()[..3], [1, 206839, 17529873436i64].map(BigInt::from));
    assert!(before.len() > 2 && seen.lock().unwrap().0.first() > before.last());

    let (options, seen) = watched(2.0);
    zeta(&curve("x^5 + t*x^2 + (t^7 + 1)*x + 1"), &options.resume(state)).unwrap();
    // The state of another curve is not used.
    assert!(seen.lock().unwrap().0[0] < before[before.len() - 1]);
}

/// A state that lost a term would fail a check and be computed again, so the answer alone would not show it.
#[test]
fn a_state_saved_within_a_batch_leads_to_the_same_last_state() {
    let cases = [
        (7, 9, "y^2 = x^5 + t*x^2 + (t^7 + 1)*x + 2"),
        (2, 9, "y^2 + (x^2 + t)*y = x^5 + t^2*x^2 + t"),
        (3, 4, "y^3 + t*x*y + t^2*y = x^4 + t*x^2 + 1"),
        (5, 4, "x^3 + y^3 + z^3 + t*x*y*z + t^2*x^2*y + t^3*y*z^2 = 0"),
    ];
    let cartier = cases[..2].iter().map(|case| (case, Method::Cartier));
    for (&(p, n, text), method) in cases.iter().map(|case| (case, Method::Deformation)).chain(cartier) {
        let variety = Variety::parse(&Field::new(p, n).unwrap(), text).unwrap();
        // The first state that is saved once `stop` steps are done.
        let state_at = |stop: usize, options: Options| {
            let saved = Arc::new(Mutex::new(None));
            let slot = saved.clone();
            let options = options.method(method).on_progress(move |progress| {
                let state = (progress.done() >= stop.min(progress.total())).then(|| progress.save()).flatten();
                state.map_or(ControlFlow::Continue(()), |state| {
                    *slot.lock().unwrap() = Some(state);
                    ControlFlow::Break(())
                })
            });
            assert_eq!(zeta(&variety, &options).unwrap_err().kind(), ErrorKind::Cancelled, "{text}");
            saved.lock().unwrap().take().unwrap()
        };
        let (middle, last) = (state_at(150, Options::new()), state_at(usize::MAX, Options::new().threads(1)));
        assert!(middle != last && middle.pass() == last.pass(), "{text}");
        assert!(state_at(usize::MAX, Options::new().resume(middle)) == last, "{text}");
    }
}

#[test]
fn the_methods_agree_on_models_that_the_parser_transforms() {
    // The Edwards curve has the Jacobian of y² = x³ + 2(1 + d)·x² + (1 − d)²·x, and a graph is a line.
    let field = Field::new(7, 3).unwrap();
    let count = |text, method| zeta(&Variety::parse(&field, text).unwrap(), &Options::new().method(method)).unwrap();
    let montgomery = count("y^2 = x^3 + 2(1 + t)x^2 + (1 - t)^2 x", Method::Naive);
    for method in [Method::Auto, Method::Deformation, Method::Naive] {
        assert_eq!(count("x^2 + y^2 = 1 + t x^2 y^2", method).l_polynomial(), montgomery.l_polynomial());
        assert_eq!(count("x^3 y = x + t", method).point_counts(2), [344, 117650].map(BigInt::from));
    }
}

#[test]
fn an_equation_over_a_subfield_is_counted_there() {
    // The Conway generator of GF(3^12) to the power (3^12 − 1)/8 generates GF(9).
    let field = Field::new(3, 12).unwrap();
    for text in ["y^2 = x^5 + c*x^2 + x + 1", "y^2*z = x^3 + c*x^2*z + z^3"] {
        let small = Variety::parse(&field, &text.replace('c', "t^((3^12-1)/8)")).unwrap();
        let (auto, deformation) = (Options::new(), Options::new().method(Method::Deformation));
        assert_eq!(zeta(&small, &auto).unwrap(), zeta(&small, &deformation).unwrap());
        assert!(hyperzeta::plan(&small, &auto).unwrap().workspace_bytes <= 12 * 81);
    }
}

#[test]
fn a_hook_is_heard_in_long_work_that_is_not_a_series() {
    let quartic = "x^4 + y^4 + z^4 + w^4 + x*y*z*w + x^3*y + y*z^2*w";
    for (method, field, text) in [(Method::Deformation, "3", quartic), (Method::Naive, "5^9", "y^2 = x^3 + t*x + 1")] {
        let (variety, calls) = (Variety::parse(&field.parse().unwrap(), text).unwrap(), Arc::new(Mutex::new(0)));
        let seen = Arc::clone(&calls);
        // Only the calls before the first step of a pass count.
        let options = Options::new().method(method).on_progress(move |progress| {
            let calls = &mut *seen.lock().unwrap();
            *calls += usize::from(progress.done() == 0);
            if *calls == 20 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!(zeta(&variety, &options).unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(*calls.lock().unwrap(), 20);
    }
}

#[test]
fn the_counts_for_a_hidden_sign_obey_the_cost_limit() {
    // Its L-polynomial is 1 ± 5⁶·T⁶, so the sign shows only over F_(5^6), which takes a minute.
    let text = "x^3 + y^3 + z^3 + w^3 + x^2*z + x*y*w + y*z*w";
    let surface = Variety::parse(&Field::new(5, 1).unwrap(), text).unwrap();
    let auto = Options::new().cost_limit(Some(Duration::from_millis(500)));
    let naive = auto.clone().method(Method::Naive);
    assert!(hyperzeta::plan(&surface, &naive).unwrap().estimated_seconds < 0.1);
    assert_eq!(zeta(&surface, &naive).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(zeta(&surface, &auto).unwrap().l_polynomial(), [1, 0, 0, 0, 0, 0, -15625].map(BigInt::from));
}

/// Work that uses threads in each of the ways that the library has: a pass, a series, and the fibres of a family.
fn threaded_work(number: usize, options: &Options) {
    let (field, options) = (Field::new(3, 5).unwrap(), options.clone().method(Method::Deformation));
    let mut family = hyperzeta::Family::parse(&field, "y^2 = x^5 + x^2 + s*x + 1", "s").unwrap();
    let zetas = if number.is_multiple_of(4) {
        assert!(family.prepare(2, &options).unwrap());
        family.zetas(&["t^2", "t^6"], &options)
    } else {
        vec![zeta(&family.fibre("t^2").unwrap(), &options)]
    };
    // By PARI. The two values are conjugate.
    zetas.into_iter().for_each(|zeta| assert_eq!(zeta.unwrap().l_polynomial()[..3], [1, 5, -25].map(BigInt::from)));
}

#[test]
fn a_thread_that_is_inside_a_count_starts_no_other_job_of_its_pool() {
    thread_local!(static IS_COUNTING: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
    rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().scope(|scope| {
        for number in 0..24 {
            scope.spawn(move |_| {
                assert!(!IS_COUNTING.replace(true), "a count started inside another");
                threaded_work(number, &Options::new());
                IS_COUNTING.set(false);
            });
        }
    });
}

#[test]
fn a_panic_in_a_hook_reaches_the_caller() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let options = Options::new().on_progress(|_| std::panic::resume_unwind(Box::new(7)));
    let count = std::panic::AssertUnwindSafe(|| pool.install(|| zeta(&curve("x^5 + t*x + 1"), &options)));
    assert_eq!(std::panic::catch_unwind(count).unwrap_err().downcast_ref(), Some(&7));
    pool.install(|| threaded_work(1, &Options::new()));
}

/// The test runs itself again in a process where each new thread asks for a stack that no machine has.
#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn counts_go_on_if_no_thread_can_be_started() {
    const HUGE_STACK: &str = "1000000000000000000";
    if std::env::var("RUST_MIN_STACK").as_deref() != Ok(HUGE_STACK) {
        for start in ["by the library", "by the caller", "with small stacks"] {
            let mut command = std::process::Command::new(std::env::current_exe().unwrap());
            command.args(["--exact", "counts_go_on_if_no_thread_can_be_started", "--test-threads=1"]);
            let result = command.env("RUST_MIN_STACK", HUGE_STACK).env("START_POOL", start).output().unwrap();
            let output = String::from_utf8_lossy(&result.stdout);
            assert!(result.status.success() && output.contains("1 passed"), "{start}: {output}");
        }
        return;
    }
    let builder = rayon::ThreadPoolBuilder::new().num_threads(2);
    match std::env::var("START_POOL").unwrap().as_str() {
        "by the caller" => assert!(builder.build_global().is_err()),
        "with small stacks" => builder.stack_size(1 << 20).build_global().unwrap(),
        _ => {}
    }
    (0..2).for_each(|number| threaded_work(number, &Options::new()));
}
