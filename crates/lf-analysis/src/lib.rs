//! Admissibility, invertibility, cut, identity and permutation for sequent calculi.

#[allow(dead_code)]
mod refute;
