//! The untrusted search for proofs. It works on frozen terms and records what the kernel checks.

mod backward;
mod case;
mod case_search;
mod detours;
mod division;
mod effort;
mod forward;
mod guess;
mod height;
mod inference;
mod limits;
mod naming;
mod pattern;
mod record;
mod samples;
mod scope;
mod size;
mod split;
mod structural;
mod swap;
mod toolkit;
mod tree;

pub(crate) use effort::{Effort, Limits};
pub(crate) use inference::Inference;
pub(crate) use samples::sample_cases;
pub(crate) use swap::permutation_cases;
pub(crate) use toolkit::{Hypothesis, Library};
pub(crate) use tree::Tree;
