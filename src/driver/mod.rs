//! From an equation to its zeta function: text → variety → route → zeta function.

#[cfg(any(test, feature = "arbitrary"))]
mod arbitrary;
#[cfg(test)]
mod check_tests;
pub(crate) mod curve;
pub(crate) mod direct;
mod element;
mod engines;
mod family;
mod invariants;
mod kloosterman;
mod model;
mod operators;
mod options;
mod picard;
mod progress;
mod route;
mod search;
#[cfg(feature = "serde")]
mod serialize;
mod terms;
mod variety;
mod zeta;

pub use self::element::FieldElement;
pub use self::family::Family;
pub use self::kloosterman::{Kloosterman, kloosterman, kloosterman_at};
#[cfg(feature = "cli")]
pub use self::options::in_words;
pub use self::options::{Method, Options};
pub use self::progress::{Progress, SavedState};
pub use self::route::{Plan, plan, zeta};
pub use self::search::{Criteria, Found, Search};
pub use self::variety::{Kind, Variety};
pub use self::zeta::Zeta;
pub use crate::text::Field;
