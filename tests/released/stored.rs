//! FROZEN: never edit. States that the release saved part of the way through a pass go on from there.
//!
//! A count that ignored a state would give the right answer too. So would one that misread it, since it would fail a
//! check and run again. Hence these tests watch the steps. The answers are by direct counts, or by PARI.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use hyperzeta::{Backend, BigInt, Family, Field, Method, Options, SavedState, Variety, Zeta, zeta};

fn read(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// `l_polynomial` may be only the start of the answer.
fn assert_resumes(bytes: &[u8], l_polynomial: &[i64], count: impl Fn(&Options) -> Zeta) {
    let state = SavedState::from_bytes(bytes).unwrap();
    let term = u64::from_le_bytes(bytes[8..16].try_into().unwrap()) as usize;
    assert!(state.to_bytes() == bytes && term >= 16);
    for (threads, backend) in [(1, Backend::Portable), (2, Backend::Auto)] {
        let reports = Arc::new(Mutex::new(Vec::new()));
        let seen = Arc::clone(&reports);
        let options = Options::new().method(Method::Deformation).threads(threads).backend(backend);
        let found = count(&options.resume(state.clone()).on_progress(move |progress| {
            seen.lock().unwrap().extend(progress.save().map(|state| (state.pass(), progress.done())));
            ControlFlow::Continue(())
        }));
        let expected: Vec<_> = l_polynomial.iter().copied().map(BigInt::from).collect();
        assert_eq!(found.l_polynomial()[..expected.len()], expected);
        let reports = reports.lock().unwrap();
        let goes_on = !reports.is_empty() && reports.iter().all(|&(pass, done)| pass == state.pass() && done > term);
        assert!(goes_on, "pass {} was saved at step {term}, but the reports are {reports:?}", state.pass());
    }
}

/// A test for each file of tests/data/saved-states-1.
macro_rules! resume {
    ($($test:ident: $file:literal, $size:literal, $modulus:expr, $equation:literal, $l_polynomial:expr;)+) => {$(
        #[test]
        fn $test() {
            let variety = Variety::parse(&Field::parse($size, $modulus).unwrap(), $equation).unwrap();
            let bytes = read(concat!("saved-states-1/", $file));
            assert_resumes(&bytes, &$l_polynomial, |options| zeta(&variety, options).unwrap());
        }
    )+};
}

resume! {
    odd_degree: "odd-degree", "3^5", None, "y^2 = x^5 + t*x^2 + (t^3 + 1)*x + 2", [1, 2, -290];
    even_degree: "even-degree", "5^3", None, "y^2 = x^6 + t*x^3 + (t^2 + 1)*x + 2", [1, 3, -28];
    not_monic: "not-monic", "5^3", None, "y^2 = t*x^4 + x^3 + (t^2 + 1)*x + 2", [1, 2, 125];
    binary: "binary", "2^7", None, "y^2 + (x^2 + t)*y = x^5 + t^2*x^2 + t", [1, 7, 208];
    binary_even_degree: "binary-even-degree", "2^5", None, "y^2 + (x^3 + t*x + 1)*y = x^5 + t^2*x^2 + t", [1, -7, 53];
    dense_modulus: "dense-modulus", "3^6", Some("t^6+t^5+t^4+t^3+t^2+t+1"),
        "y^2 = x^5 + t*x^2 + (t^3 + 1)*x + 2", [1, -20, 1462];
    large_dense_modulus: "large-dense-modulus", "3^16",
        Some("t^16+t^15+t^14+t^13+t^12+t^11+t^10+t^9+t^8+t^7+t^6+t^5+t^4+t^3+t^2+t+1"),
        "y^2 = x^3 + t*x^2 + (t^3 + 1)*x + 2", [1, 7811, 43046721];
    cab: "cab", "2^3", None, "y^3 + t*x*y + t^2*y = x^4 + t*x^2 + 1", [1, -1, 8, 8];
    plane_cubic: "plane-cubic", "5^2", None, "x^3 + y^3 + z^3 + t*x*y*z + t^2*x^2*y = 0", [1, 2, 25];
    artin_schreier: "artin-schreier", "2^3", None, "z^2 - z = x^3 + y^3 + t*x*y", [1, 8, 0, -512, -4096];
}

/// A family saves the pass that leads to its first fibre.
#[test]
fn family() {
    assert_resumes(&read("saved-states-1/family"), &[1, 5, -25], |options| {
        let mut family = Family::parse(&Field::new(3, 5).unwrap(), "y^2 = x^5 + x^2 + s*x + 1", "s").unwrap();
        assert!(family.prepare(9, options).unwrap());
        family.zetas(&["t^2"], options).remove(0).unwrap()
    });
}

/// The first state of the solver in a checkpoint of format 1. Eight words lie between the job and its block.
fn solver_state(checkpoint: &[u8]) -> Option<&[u8]> {
    let word = |at: usize| Some(u64::from_le_bytes(checkpoint.get(at..at + 8)?.try_into().ok()?) as usize);
    let block = 32 + word(24)? + 9 * 8;
    checkpoint.get(block + 8..)?.get(..word(block)?)
}

#[test]
fn the_state_in_the_checkpoint() {
    let curve = Variety::parse(&Field::new(3, 20).unwrap(), "y^2 = x^5 + t*x^2 + (t^7 + 1)*x + 2").unwrap();
    let checkpoint = read("checkpoint-1/state");
    let state = solver_state(&checkpoint).unwrap();
    assert_resumes(state, &[1, 206839, 17529873436], |options| {
        zeta(&curve, &options.clone().method(Method::Auto)).unwrap()
    });
}

/// The program saves at every report here, and this reads each save that it can catch.
#[test]
#[cfg(feature = "cli")]
fn the_checkpoint() {
    let position = |checkpoint: &[u8]| {
        let state = solver_state(checkpoint)?;
        Some([0, 8].map(|at| u64::from_le_bytes(state[at..at + 8].try_into().unwrap())))
    };
    let [pass, term] = position(&read("checkpoint-1/state")).unwrap();
    // On a busy machine a run may end before any of its saves is caught.
    let is_seen_to_advance = (0..100).any(|_| {
        let (directory, mut has_advanced) = (tempfile::tempdir().unwrap(), false);
        for name in ["state", "state.journal", "curves.jsonl"] {
            std::fs::write(directory.path().join(name), read(&format!("checkpoint-1/{name}"))).unwrap();
        }
        let call = "zeta --input curves.jsonl --json --checkpoint state --checkpoint-interval 0";
        let mut child = crate::command_line::command(call).current_dir(&directory).spawn().unwrap();
        while child.try_wait().unwrap().is_none() {
            if let Some(saved) = std::fs::read(directory.path().join("state")).ok().and_then(|bytes| position(&bytes)) {
                assert!(saved[0] == pass && saved[1] >= term, "the count started again");
                has_advanced |= saved[1] > term;
            }
            std::thread::sleep(std::time::Duration::from_micros(200));
        }
        let result = child.wait_with_output().unwrap();
        let last = result.stdout.strip_prefix(&read("checkpoint-1/state.journal")[..]).unwrap();
        let last: serde_json::Value = serde_json::from_slice(last).unwrap();
        assert!(result.status.code() == Some(1) && last["l_polynomial"][2] == "17529873436", "{last}");
        has_advanced
    });
    assert!(is_seen_to_advance);
}
