//! The paper's Theorem 2: a first-order matrix equation, solved term by term.

pub(crate) mod circuit;
