//! The stated limits. Each is checked before the work or the memory that it guards is spent.

use std::time::Duration;

/// The largest total degree of an equation or of any part of it.
pub(crate) const DEGREE: usize = 1024;
/// The largest value of d²·n for a curve of degree d in two coordinates over F_{p^n}. Smoothness costs about that.
pub(crate) const CURVE_SIZE: usize = 1 << 22;
/// The most coordinates in one equation.
pub(crate) const COORDINATES: usize = 16;
/// The deepest nesting of brackets.
pub(crate) const NESTING: usize = 256;
/// The longest equation, modulus or record, in bytes.
pub const TEXT_BYTES: usize = 4 << 20;
/// The most digits in one number.
pub(crate) const DIGITS: usize = 20_000;
/// The most terms in an equation, or in any part of it, once it is multiplied out.
const TERMS: usize = 50_000;
/// The most residues modulo p that those terms may hold together.
const RESIDUES: usize = 30_000_000;
/// The longest estimated time of a count, unless the caller says otherwise.
pub(crate) const COST: Duration = Duration::from_secs(24 * 3600);
/// The largest workspace in bytes, unless the caller gives a cap.
pub(crate) const WORKSPACE_BYTES: u64 = 16 << 30;

/// The most terms in a polynomial over a field of this degree.
pub(crate) fn terms(field_degree: usize) -> usize {
    TERMS.min(RESIDUES / field_degree)
}
