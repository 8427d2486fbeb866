//! Hypersurfaces over F_p, which the deformation solves one side at a time.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use hyperzeta::{Backend, BigInt, Error, ErrorKind, Field, Method, Options, SavedState, Variety, plan, zeta};

const QUARTIC: &str = "x^4 + 3*x^3*y - 7*x^3*z + 2*x^2*y^2 + 11*x^2*y*z - 5*x^2*z^2 + 8*x*y^3 - 13*x*y^2*z + 4*x*y*z^2 \
                       + 9*x*z^3 - 6*y^4 + 10*y^3*z + 12*y^2*z^2 - 14*y*z^3 + 15*z^4 = 0";
/// Its genus is 6, so it takes two groups of eight rows.
const QUINTIC: &str = "x^5 + y^5 + z^5 + x^3*y*z + 2*x^2*y^3 + x*z^4 - y^2*z^3 = 0";

fn variety(p: u32, equation: &str) -> Variety {
    Variety::parse(&Field::new(p, 1).unwrap(), equation).unwrap()
}

fn deformation() -> Options {
    Options::new().method(Method::Deformation)
}

/// The L-polynomial, and the state at each report that has one, with the steps that are done there.
type Record = (Vec<BigInt>, Vec<(usize, SavedState)>);

fn recorded(variety: &Variety, options: Options) -> Result<Record, Error> {
    let states = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&states);
    let options = options.on_progress(move |progress| {
        seen.lock().unwrap().extend(progress.save().map(|state| (progress.done(), state)));
        ControlFlow::Continue(())
    });
    let l_polynomial = zeta(variety, &options)?.l_polynomial().to_vec();
    Ok((l_polynomial, std::mem::take(&mut states.lock().unwrap())))
}

#[test]
fn a_dense_quartic_agrees_with_a_direct_count() {
    let curve = variety(31, QUARTIC);
    let [found, counted] =
        [Method::Deformation, Method::Naive].map(|method| zeta(&curve, &Options::new().method(method)));
    assert_eq!(found.unwrap().l_polynomial(), counted.unwrap().l_polynomial());
}

#[test]
fn the_workspace_does_not_grow_in_proportion_to_p() {
    for p in [101, 1009, 10007, 65521] {
        let curve = variety(p, QUARTIC);
        let bytes = plan(&curve, &deformation()).unwrap().workspace_bytes;
        assert!(bytes < 400_000, "{bytes} bytes for p = {p}");
        // A window of p terms would not fit, so that is the minimum.
        assert_eq!(plan(&curve, &deformation().memory(bytes)).unwrap().workspace_bytes, bytes);
        let error = plan(&curve, &deformation().memory(bytes - 1)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Limit && error.to_string().contains(&format!("is {bytes} bytes")),
            "{error}"
        );
    }
}

/// A count that misread a state would fail a check and run again, so the reports are watched too.
#[test]
fn a_count_goes_on_in_either_group_and_on_another_back_end() {
    let curve = variety(3, QUINTIC);
    let (answer, states) = recorded(&curve, deformation()).unwrap();
    assert_eq!(answer, zeta(&curve, &Options::new().method(Method::Naive)).unwrap().l_polynomial());
    assert!(states.is_sorted_by_key(|(done, _)| *done));
    let total = states[states.len() - 1].0;
    for least in [total / 4, total / 2, 3 * total / 4, total] {
        let (start, state) = states.iter().find(|(done, _)| *done >= least).unwrap();
        let (found, later) = recorded(&curve, deformation().backend(Backend::Portable).resume(state.clone())).unwrap();
        assert!(found == answer && !later.is_empty());
        assert!(later.iter().all(|(done, next)| done >= start && next.pass() == state.pass()));
    }

    let bytes = states[states.len() / 2].1.to_bytes();
    let with_word = |at: usize| [&bytes[..8 * at], &(1u64 << 60).to_le_bytes(), &bytes[8 * at + 8..]].concat();
    for damaged in [bytes[..bytes.len() - 8].to_vec(), with_word(1), with_word(3)] {
        let options = deformation().resume(SavedState::from_bytes(&damaged).unwrap());
        assert_eq!(recorded(&curve, options).unwrap_err().kind(), ErrorKind::Checkpoint);
    }
}

/// Version 0.1.0 saved this state after 104 terms. The trace is by PARI's ellap.
#[test]
fn a_state_of_the_two_sided_solver_goes_on() {
    let state = SavedState::from_bytes(include_bytes!("../data/two-sided-states/plane-cubic")).unwrap();
    let curve = variety(11, "x^3 + y^3 + z^3 + 3*x*y*z + 5*x^2*y + 2*y*z^2 = 0");
    assert!(recorded(&curve, deformation()).unwrap().1.iter().all(|(_, own)| own.pass() != state.pass()));
    let (found, later) = recorded(&curve, Options::new().resume(state.clone())).unwrap();
    assert_eq!(found, [1, 5, 11].map(BigInt::from));
    assert!(!later.is_empty() && later.iter().all(|(done, next)| *done > 104 && next.pass() == state.pass()));
}
