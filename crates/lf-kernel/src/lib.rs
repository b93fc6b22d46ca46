//! Certificates about sequent calculi, and the small checker that accepts them.
