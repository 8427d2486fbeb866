//! The functions of the header. Each checks what it can of its arguments, and its caller vouches for the rest: a pointer
//! that is not null leads to what the documentation says, and buffers do not overlap.

#![allow(clippy::missing_safety_doc, reason = "the contract is the same for all, and the comments go into the header")]

mod counter;
mod types;

use core::ffi::{c_char, c_void};

pub use counter::Counter;
use types::checked;
pub use types::{Curve, Parameters, Sizes, Status};

fn status(call: impl FnOnce() -> Result<(), Status>) -> Status {
    call().err().unwrap_or(Status::Ok)
}

/// Writes the sizes of a count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hyperzeta_get_sizes(parameters: *const Parameters, sizes: *mut Sizes) -> Status {
    // SAFETY: see the top of this file.
    status(|| unsafe {
        checked(sizes)?.write(counter::sizes(&types::plan(parameters)?)?);
        Ok(())
    })
}

/// Starts a count in the workspace, which takes about as long as a few steps, and sets `*counter`. On an error that is
/// null. The parameters and the curve are not needed afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hyperzeta_start(
    parameters: *const Parameters,
    curve: *const Curve,
    workspace: *mut c_void,
    workspace_bytes: usize,
    counter: *mut *mut Counter,
) -> Status {
    // SAFETY: see the top of this file.
    status(|| unsafe {
        checked(counter)?.write(core::ptr::null_mut());
        let (plan, Curve { h, h_length, f, f_length }) = (types::plan(parameters)?, checked(curve)?.read());
        let (h, f) = (types::numbers(h, h_length)?, types::numbers(f, f_length)?);
        counter.write(Counter::start(&plan, h, f, workspace.cast(), workspace_bytes)?);
        Ok(())
    })
}

/// Does at most `steps` more steps, and writes how many remain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hyperzeta_step(counter: *mut Counter, steps: usize, remaining: *mut usize) -> Status {
    // SAFETY: see the top of this file.
    status(|| unsafe {
        let remaining = checked(remaining)?;
        remaining.write(Counter::running(counter)?.advance(steps));
        Ok(())
    })
}

/// Does the remaining steps, ends the count, and wipes its secrets. After a bad argument the count is still running.
///
/// The result is the 2g + 1 coefficients of the L-polynomial from the constant term up, and then the order of the
/// Jacobian. Each has `integer_words` words, lowest first, in two's complement. It is all zeros if the curve is singular
/// or a check fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hyperzeta_finish(counter: *mut Counter, result: *mut u32, result_words: usize) -> Status {
    // SAFETY: see the top of this file. Each index is below the length that is checked first.
    let finish = || unsafe {
        let (counter, result) = (Counter::running(counter)?, checked(result)?);
        if result_words < counter.result_words() {
            return Err(Status::ShortResult);
        }
        counter.finish(|index, word| result.add(index).write(word))
    };
    finish().unwrap_or_else(|status| status)
}

/// Ends a count without a result, and wipes its secrets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hyperzeta_cancel(counter: *mut Counter) -> Status {
    // SAFETY: see the top of this file.
    status(|| unsafe { Counter::running(counter).map(Counter::end) })
}

/// A whole count: `hyperzeta_start`, and then `hyperzeta_finish`. It leaves no count running.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hyperzeta_count(
    parameters: *const Parameters,
    curve: *const Curve,
    workspace: *mut c_void,
    workspace_bytes: usize,
    result: *mut u32,
    result_words: usize,
) -> Status {
    let mut counter = core::ptr::null_mut();
    // SAFETY: the contract is theirs.
    unsafe {
        let started = hyperzeta_start(parameters, curve, workspace, workspace_bytes, &raw mut counter);
        if started != Status::Ok {
            return started;
        }
        let finished = hyperzeta_finish(counter, result, result_words);
        hyperzeta_cancel(counter);
        finished
    }
}

/// A short text in English for a status. It is never null, and is not to be freed.
#[unsafe(no_mangle)]
pub extern "C" fn hyperzeta_message(status: i32) -> *const c_char {
    usize::try_from(status).ok().and_then(|status| types::MESSAGES.get(status)).unwrap_or(&c"unknown status").as_ptr()
}
