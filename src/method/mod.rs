//! The ways of counting, as far as they are common to all varieties.

pub(crate) mod deformation;
