//! Coq export of the proofs that lframe has checked.
