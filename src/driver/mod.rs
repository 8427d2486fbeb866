//! From an equation to its zeta function: parsing, models, the choice of method, verification.
