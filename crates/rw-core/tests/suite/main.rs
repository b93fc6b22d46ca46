//! Tests through the public interface, mostly against naive oracles on seeded random inputs.

mod canonical;
mod fixtures;
mod matching;
mod random;
mod unification;
