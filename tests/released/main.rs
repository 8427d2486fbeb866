//! FROZEN: never edit the files of this folder. A failure here is a broken promise, and the fault is in the crate.
//!
//! This is a user's program, written against release 0.1.0 (commit 249cab7), on which it passes. It uses all that the
//! release made public, and resumes what the release stored. A later release adds a file of its own for what it adds.
//!
//! It asserts only what was promised: no wording of a message, no estimate, and no size of a workspace.

#![allow(deprecated, reason = "a deprecated item must still work")]
#![allow(clippy::all, reason = "a new lint must not call for an edit")]

#[cfg(feature = "cli")]
mod command_line;
#[cfg(feature = "std")]
mod driver;
mod kernel;
// Other processors lay the solver's window out differently, so its fingerprint differs.
#[cfg(all(feature = "std", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod stored;
mod traits;
