//! The ways of counting, as far as they are common to all varieties.
//!
//! | Module | Job |
//! | --- | --- |
//! | `route` | The one interface through which a variety offers a way to count it |
//! | `direct` | Counting the points one by one |
//! | `bsgs` | Baby and giant steps in a Jacobian |
//! | `kedlaya` | Finding a matrix of Frobenius by Kedlaya's reduction, for y^m = f |
//! | `deformation` | Finding a matrix of Frobenius by Hubrechts' deformation |
//! | `trace` | Harvey's trace formula, for any plane curve |
//! | `pipeline` | From any matrix of Frobenius to the answer: the norm, the recovery of integers, and further attempts |
//! | `ceiling` | Holding a bound too low in a test. It is the only part that the `no_std` front uses |

#[cfg(feature = "std")]
pub(crate) mod bsgs;
pub(crate) mod ceiling;
#[cfg(feature = "std")]
pub(crate) mod deformation;
#[cfg(feature = "std")]
pub(crate) mod direct;
#[cfg(feature = "std")]
pub(crate) mod kedlaya;
#[cfg(feature = "std")]
pub(crate) mod pipeline;
#[cfg(feature = "std")]
pub(crate) mod route;
#[cfg(feature = "std")]
pub(crate) mod trace;
