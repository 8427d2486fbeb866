//! From an equation to its zeta function: parsing, models, the choice of method, verification.

pub(crate) mod curve;
pub(crate) mod direct;
pub(crate) mod invariants;
pub(crate) mod weil;
