//! Admissibility, invertibility, cut, identity and permutation for sequent calculi.
