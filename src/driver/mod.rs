//! From an equation to its zeta function: text → variety → route → zeta function.

#[cfg(any(test, feature = "arbitrary"))]
mod arbitrary;
#[cfg(test)]
mod check_tests;
mod checks;
mod counts;
mod element;
mod family;
mod frobenius;
mod invariants;
mod jacobian;
mod kloosterman;
mod operators;
mod options;
mod progress;
mod rational;
mod route;
mod search;
#[cfg(feature = "serde")]
mod serialize;
mod terms;
mod variety;
mod zeta;

pub use self::checks::Check;
pub use self::counts::{Solutions, point_counts};
pub use self::element::FieldElement;
pub use self::family::Family;
pub use self::frobenius::{FrobeniusMatrix, frobenius_matrix};
pub use self::jacobian::{DivisorClass, Jacobian};
pub use self::kloosterman::{Kloosterman, kloosterman, kloosterman_at};
pub use self::options::Options;
#[cfg(feature = "cli")]
pub use self::options::in_words;
pub use self::progress::{Progress, SavedState};
pub use self::rational::RationalVariety;
#[cfg(feature = "cli")]
pub use self::route::{Job, PreparedJob};
pub use self::route::{Plan, plan, zeta};
pub use self::search::{Criteria, Found, Search};
pub use self::variety::Variety;
pub use self::zeta::Zeta;
pub use crate::method::route::Method;
pub use crate::text::{Basis, Field, Notation};
pub use crate::variety::kinds::Kind;
