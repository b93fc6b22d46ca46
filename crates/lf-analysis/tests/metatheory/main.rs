//! The analyses as their callers see them.

mod conjectures;
mod counterexamples;
mod lemmas;
mod options;
mod permutations;
mod shapes;
mod standard;
mod support;
mod tidy;
mod verdicts;
