//! Exact algebra over finite fields, in variable time.
