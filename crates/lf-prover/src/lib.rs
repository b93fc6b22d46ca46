//! Proof search in any sequent calculus, steered by its metatheory.
