//! Proof search in any sequent calculus, steered by its metatheory.

mod limits;

pub use limits::Limits;

use lf_kernel::{Calculus, Lemma, Sequent};
use lf_report::{GoalReport, GoalVerdict, Stop};

/// Searches for a derivation of `goal`.
pub fn prove(_calculus: &Calculus, _lemmas: &[Lemma], goal: &Sequent, _: &Limits) -> GoalReport {
    let stop = Stop::Unsupported("the search is not written yet".into());
    GoalReport::new(goal.clone(), GoalVerdict::Open(stop))
}
